import {
  emptyDocument,
  ensurePart,
  type OdfDocument,
  Spreadsheet,
  STANDARD_PARTS,
  type StandardPart,
} from "@odfsmith/doc";
import { findPart } from "@odfsmith/dom";
import { OdfError } from "@odfsmith/xml";
import { checksumOfResults } from "../apply/results.js";
import { checkDocument } from "../basics/check-document.js";
import type { Change, Changes } from "../operations/change.js";
import { isOnSheet } from "../operations/registry.js";
import { visibleChildren } from "../operations/xml/outline.js";
import { prefixRespellings, saveInfoRespellings, styleRespellings } from "../operations/xml/spelling.js";
import { diffFiles, sameFile } from "./files.js";
import { Recorder } from "./recorder.js";
import { alignBooks, diffSheets } from "./sheet/sheets.js";
import { diffText } from "./text/text.js";
import { diffXml } from "./xml.js";

function checkComparable(a: OdfDocument, b: OdfDocument): void {
  checkDocument(a);
  checkDocument(b);
  if (a.kind !== b.kind)
    throw new OdfError("wrong-kind", `a ${a.kind} document cannot be compared with a ${b.kind} document`);
}

/** The operations that turn `a` into `b`. Neither is changed. */
export function diff(a: OdfDocument, b: OdfDocument): Changes {
  checkComparable(a, b);
  return diffAfter(a, b);
}

/** A document as the operations that build it from nothing. `fromChanges` takes them. */
export function toChanges(document: OdfDocument): Changes {
  checkDocument(document);
  const empty = emptyDocument(document.mediaType);
  return { ...enveloped(record(empty, document, [], true), empty, document), mediaType: document.mediaType };
}

/** Up to this many operations are an edit, unless they are long. */
const MAX_SMALL_EDIT = 8;

/** `diff`. With `moves`, those operations come first, and no other rows or columns are taken for moved. */
export function diffAfter(a: OdfDocument, b: OdfDocument, moves?: readonly Change[]): Changes {
  const isUnrelated = a.metadata.created !== b.metadata.created;
  const rewrite = (): Changes => enveloped(record(a, b, moves, true), a, b);
  if (isUnrelated && styleRespellings(a, b).length > 0) return rewrite();
  const changes = record(a, b, moves, false);
  const size = JSON.stringify(changes.slice(0, 10_000)).length;
  if (changes.length <= MAX_SMALL_EDIT && size < 2000) return enveloped(changes, a, b);
  const styles = styleRespellings(a, b);
  const isRewrite = isUnrelated || (styles.length > 0 && JSON.stringify(styles).length < 4 * size);
  return isRewrite ? rewrite() : enveloped(changes, a, b);
}

/** `diff` without any spelling, however much has changed. */
export function editsBetween(a: OdfDocument, b: OdfDocument): Changes {
  checkComparable(a, b);
  return enveloped(record(a, b, undefined, false), a, b);
}

function record(a: OdfDocument, b: OdfDocument, moves: readonly Change[] | undefined, isRewrite: boolean): Change[] {
  const recorder = new Recorder(a.fork(), isRewrite);
  for (const move of moves ?? []) recorder.attempt(move);
  diffDocuments(recorder, recorder.root, b, moves !== undefined);
  return recorder.changes;
}

function enveloped(changes: readonly Change[], a: OdfDocument, b: OdfDocument): Changes {
  const results = changes.some(isOnSheet) ? checksumOfResults(b) : undefined;
  const isNeeded = results !== undefined && (results !== "0" || checksumOfResults(a) !== "0");
  return { version: 1, mediaType: a.mediaType, changes, ...(isNeeded && { results }) };
}

/** Returns whether the part is dealt with. If not, it is compared as a file. */
function diffPart(
  recorder: Recorder,
  ours: OdfDocument,
  theirs: OdfDocument,
  path: StandardPart,
  hasTextEdits: boolean,
): boolean {
  const [files, wanted] = [ours.package, theirs.package];
  // A working copy that has been edited would have to be written out to be compared as bytes.
  const isEdited = path === "content.xml" && (ours instanceof Spreadsheet || hasTextEdits);
  if (!isEdited && isSame(ours, theirs, path)) return true;
  const [own, other] = [findPart(files, path), findPart(wanted, path)];
  if (!own || !other) {
    const only = own ?? other;
    if (only && visibleChildren(only.root).every((child) => visibleChildren(child).length === 0)) return true;
  }
  if (!other || other.root.name !== (own?.root.name ?? `office:document-${path.replace(".xml", "")}`)) return false;
  diffXml(recorder, ensurePart(files, path), other);
  return true;
}

function isSame({ package: files }: OdfDocument, { package: wanted }: OdfDocument, path: string): boolean {
  return files.has(path) && wanted.has(path) ? sameFile(files, wanted, path) : files.has(path) === wanted.has(path);
}

function diffDocuments(recorder: Recorder, ours: OdfDocument, theirs: OdfDocument, isAligned: boolean): void {
  const [files, wanted] = [ours.package, theirs.package];
  const { mediaType, version } = theirs;
  if (ours.mediaType !== mediaType || files.declaredVersion !== wanted.declaredVersion)
    recorder.make({ name: "setDocumentType", mediaType, ...(version && { version }) });
  const books =
    ours instanceof Spreadsheet && theirs instanceof Spreadsheet && ([ours.workbook, theirs.workbook] as const);
  if (books) alignBooks(recorder, ...books, isAligned);
  // After rows have moved, since the references in styles follow them.
  for (const respellings of recorder.isRewrite ? [prefixRespellings, styleRespellings] : [])
    for (const change of respellings(ours, theirs)) recorder.make(change);
  if (books) diffSheets(recorder, ...books);
  const hasText = ours.kind === "text" && !(isSame(ours, theirs, "content.xml") && isSame(ours, theirs, "styles.xml"));
  if (hasText) diffText(recorder, ours, theirs);
  const compared = new Set<string>(STANDARD_PARTS.filter((path) => diffPart(recorder, ours, theirs, path, hasText)));
  for (const change of recorder.isRewrite && compared.has("meta.xml") && compared.has("settings.xml")
    ? saveInfoRespellings(ours, theirs)
    : [])
    recorder.note(change);

  const others = new Map(theirs.subDocuments.map((child) => [child.package.name, child]));
  for (const { package: child, kind } of ours.subDocuments) {
    if (others.get(child.name)?.kind !== kind) recorder.make({ name: "removeFile", path: `${child.name}/` });
  }
  const kept: string[] = [];
  for (const [path, other] of others) {
    if (!other.package.has("content.xml") && !ours.subDocuments.some((child) => child.package.name === path)) continue;
    const isNew = !ours.subDocuments.some((child) => child.package.name === path);
    if (isNew) {
      if (files.has(path) || files.has(`${path}/`))
        recorder.make({ name: "removeFile", path: files.has(path) ? path : `${path}/` });
      recorder.make({
        name: "addDocument",
        path,
        mediaType: other.mediaType,
        ...(other.version && { version: other.version }),
      });
    }
    diffDocuments(recorder.within(path, isNew), ours.subDocument(path), other, isAligned);
    kept.push(`${path}/`);
  }
  diffFiles(recorder, files, wanted, (path) => compared.has(path) || kept.some((folder) => path.startsWith(folder)));
}
