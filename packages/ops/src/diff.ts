import { OdfDocument, Spreadsheet } from "@odfsmith/doc";
import { findPart } from "@odfsmith/dom";
import { OdfError } from "@odfsmith/xml";
import type { Changes } from "./change.js";
import { diffFiles, sameFile } from "./files/diff.js";
import { Recorder } from "./recorder.js";
import { diffSheets } from "./sheet/diff.js";
import { checksumOfResults } from "./sheet/results.js";
import { diffXml } from "./xml/diff.js";
import { visibleChildren } from "./xml/outline.js";

const XML_PARTS = ["styles.xml", "content.xml", "meta.xml", "settings.xml"];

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

/** Adds what is still needed to turn the recorder's working copy, which began as `a`, into `b`. */
export function completeDiff(recorder: Recorder, a: OdfDocument, b: OdfDocument, isAligned: boolean): Changes {
  diffDocuments(recorder, recorder.root, b, isAligned);
  const { changes } = recorder;
  const results = changes.some((change) => "sheet" in change) ? checksumOfResults(b) : undefined;
  const isNeeded = results !== undefined && (results !== "0" || checksumOfResults(a) !== "0");
  return { version: 1, mediaType: a.mediaType, changes, ...(isNeeded && { results }) };
}

function diffDocuments(recorder: Recorder, ours: OdfDocument, theirs: OdfDocument, isAligned: boolean): void {
  const [files, wanted] = [ours.package, theirs.package];
  const { mediaType, version } = theirs;
  if (ours.mediaType !== mediaType || files.declaredVersion !== wanted.declaredVersion)
    recorder.note({ name: "setDocumentType", mediaType, ...(version && { version }) });
  if (ours instanceof Spreadsheet && theirs instanceof Spreadsheet)
    diffSheets(recorder, ours.workbook, theirs.workbook, isAligned);

  const compared = new Set<string>();
  for (const path of XML_PARTS) {
    if (!files.has(path) || !wanted.has(path)) {
      const only = findPart(files.has(path) ? files : wanted, path);
      if (only && visibleChildren(only.root).every((child) => visibleChildren(child).length === 0)) compared.add(path);
      continue;
    }
    const isSheets = path === "content.xml" && ours instanceof Spreadsheet;
    if (isSheets || !sameFile(files, wanted, path)) {
      const [own, other] = [findPart(files, path), findPart(wanted, path)];
      if (!own?.root.name.startsWith("office:") || own.root.name !== other?.root.name) continue;
      diffXml(recorder, own, other);
    }
    compared.add(path);
  }

  const others = new Map(theirs.subDocuments.map((child) => [child.package.name, child]));
  const [kept, replaced]: [string[], string[]] = [[], []];
  for (const child of ours.subDocuments) {
    const path = child.package.name;
    const other = others.get(path);
    if (other?.kind === child.kind) diffDocuments(recorder.within(path), child, other, isAligned);
    (other?.kind === child.kind ? kept : replaced).push(`${path}/`);
  }
  diffFiles(
    recorder,
    files,
    wanted,
    (path) => compared.has(path) || kept.some((folder) => path.startsWith(folder)),
    replaced,
  );
}
