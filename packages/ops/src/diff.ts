import { emptyDocument, ensurePart, OdfDocument, Spreadsheet, STANDARD_PARTS, type StandardPart } from "@odfsmith/doc";
import { findPart } from "@odfsmith/dom";
import { OdfError } from "@odfsmith/xml";
import type { Changes } from "./change.js";
import { diffFiles, sameFile } from "./files/diff.js";
import { Recorder } from "./recorder.js";
import { diffSheets } from "./sheet/diff.js";
import { checksumOfResults } from "./sheet/results.js";
import { copyAutomaticStyles, diffText } from "./text/diff.js";
import { diffXml } from "./xml/diff.js";
import { visibleChildren } from "./xml/outline.js";

export function checkDocument(document: OdfDocument): void {
  if (!(document instanceof OdfDocument))
    throw new OdfError("invalid-argument", "a document is needed; is an await missing?");
}

/** The operations that turn `a` into `b`. Neither is changed. */
export function diff(a: OdfDocument, b: OdfDocument): Changes {
  checkDocument(a);
  checkDocument(b);
  if (a.kind !== b.kind)
    throw new OdfError("wrong-kind", `a ${a.kind} document cannot be compared with a ${b.kind} document`);
  return completeDiff(new Recorder(a.fork()), a, b, false);
}

/** A document as the operations that build it from nothing. `fromChanges` takes them. */
export function toChanges(document: OdfDocument): Changes {
  checkDocument(document);
  const empty = emptyDocument(document.mediaType);
  const recorder = new Recorder(empty.fork());
  copyAutomaticStyles(recorder, document);
  return { ...completeDiff(recorder, empty, document, true), mediaType: document.mediaType };
}

/** Adds what is still needed to turn the recorder's working copy, which began as `a`, into `b`. */
export function completeDiff(recorder: Recorder, a: OdfDocument, b: OdfDocument, isAligned: boolean): Changes {
  diffDocuments(recorder, recorder.root, b, isAligned);
  const { changes } = recorder;
  const results = changes.some((change) => "sheet" in change) ? checksumOfResults(b) : undefined;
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
  if (ours instanceof Spreadsheet && theirs instanceof Spreadsheet)
    diffSheets(recorder, ours.workbook, theirs.workbook, isAligned);
  const hasText = ours.kind === "text" && !(isSame(ours, theirs, "content.xml") && isSame(ours, theirs, "styles.xml"));
  if (hasText) diffText(recorder, ours, theirs);
  const compared = new Set<string>(STANDARD_PARTS.filter((path) => diffPart(recorder, ours, theirs, path, hasText)));

  const others = new Map(theirs.subDocuments.map((child) => [child.package.name, child]));
  for (const { package: child, kind } of ours.subDocuments) {
    if (others.get(child.name)?.kind !== kind) recorder.make({ name: "removeFile", path: `${child.name}/` });
  }
  const kept: string[] = [];
  for (const [path, other] of others) {
    if (!other.package.has("content.xml") && !ours.subDocuments.some((child) => child.package.name === path)) continue;
    if (!ours.subDocuments.some((child) => child.package.name === path)) {
      if (files.has(path) || files.has(`${path}/`))
        recorder.make({ name: "removeFile", path: files.has(path) ? path : `${path}/` });
      recorder.make({
        name: "addDocument",
        path,
        mediaType: other.mediaType,
        ...(other.version && { version: other.version }),
      });
      copyAutomaticStyles(recorder.within(path), other);
    }
    diffDocuments(recorder.within(path), ours.subDocument(path), other, isAligned);
    kept.push(`${path}/`);
  }
  diffFiles(recorder, files, wanted, (path) => compared.has(path) || kept.some((folder) => path.startsWith(folder)));
}
