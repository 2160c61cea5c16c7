/** Compares two documents from the most to the least specific: sheets or text, other XML, sub-documents, files. */

import { type OdfDocument, Spreadsheet } from "@odfsmith/doc";
import { AutomaticStyles, Parts, type StandardPart } from "@odfsmith/doc/inside";
import { findPart, type XmlPart } from "@odfsmith/dom";
import { hasPages } from "../basics/pages.js";
import { calmNames, calmPart } from "../derived/calm-document.js";
import { calmCharts } from "../derived/previews.js";
import type { Change } from "../operations/change.js";
import { visibleChildren } from "../operations/xml/outline.js";
import { prefixRespellings, saveInfoRespellings, styleRespellings } from "../operations/xml/spelling.js";
import { diffFiles, sameFile } from "./files.js";
import type { Recorder } from "./recorder.js";
import { alignCells, alignSheets } from "./sheet/places.js";
import { diffSheets } from "./sheet/sheets.js";
import { alignSlides } from "./slides.js";
import { diffText } from "./text/text.js";
import { diffDefinitions, diffThings } from "./things.js";
import { diffXml } from "./xml.js";

/**
 * Records what turns `ours`, which is the recorder's working copy or a sub-document of it, into `theirs`.
 * With `isAligned`, no rows or columns are taken for inserted or removed.
 */
export function diffDocuments(recorder: Recorder, ours: OdfDocument, theirs: OdfDocument, isAligned: boolean): void {
  diffType(recorder, ours, theirs);
  const isCalmed = recorder.manner === "edits";
  const changed = Parts.STANDARD_PARTS.filter((path) => !isSame(ours, theirs, path));
  const hasOtherLooks = changed.includes("content.xml") || changed.includes("styles.xml");
  if (isCalmed && hasOtherLooks) calmNames(ours, theirs);

  const areBooks = ours instanceof Spreadsheet && theirs instanceof Spreadsheet;
  if (areBooks) alignSheets(recorder, ours.workbook, theirs.workbook);
  if (areBooks && !isAligned) alignCells(recorder, ours.workbook, theirs.workbook);
  if (hasPages(ours) && isCalmed && hasOtherLooks) alignSlides(recorder, ours, theirs);
  // Styles are respelled after rows have moved, since the references in styles follow them.
  const withheld = recorder.isRewrite ? respell(recorder, ours, theirs) : [];
  const pictured = isCalmed ? calmCharts(ours, theirs) : [];
  if (isCalmed) for (const path of changed) calmPart(ours, theirs, path);
  if (isCalmed && hasOtherLooks) diffThings(recorder, ours, theirs);
  if (areBooks) diffSheets(recorder, ours.workbook, theirs.workbook);

  const hasText = ours.kind === "text" && !(isSame(ours, theirs, "content.xml") && isSame(ours, theirs, "styles.xml"));
  if (hasText) diffText(recorder, ours, theirs);

  if (isCalmed && changed.includes("styles.xml")) diffDefinitions(recorder, ours, theirs);
  const parts = diffParts(recorder, ours, theirs, hasText || ours instanceof Spreadsheet);
  // An automatic style could not get its name while a named style, which has gone now, still had it.
  for (const change of withheld) recorder.note(change);
  const count = recorder.count;
  const folders = diffSubDocuments(recorder, ours, theirs, isAligned);
  const edited = new Set(recorder.changes.slice(count).map(({ document }) => document));
  for (const path of pictured)
    if (edited.has(ours.subDocument(path).path)) recorder.derive({ name: "removePreview", path });
  const isHandled = (path: string): boolean => parts.has(path) || folders.some((folder) => path.startsWith(folder));
  diffFiles(recorder, ours.package, theirs.package, isHandled);
}

function typeOf({ mediaType, version }: OdfDocument): { mediaType: string; version?: string } {
  return version ? { mediaType, version } : { mediaType };
}

function diffType(recorder: Recorder, ours: OdfDocument, theirs: OdfDocument): void {
  if (ours.mediaType === theirs.mediaType && ours.package.declaredVersion === theirs.package.declaredVersion) return;
  recorder.make({ name: "setDocumentType", ...typeOf(theirs) });
}

/** Returns the operation for styles.xml again, if one of its styles has not got its name. */
function respell(recorder: Recorder, ours: OdfDocument, theirs: OdfDocument): Change[] {
  const styles = styleRespellings(ours, theirs);
  for (const change of [...prefixRespellings(ours, theirs), ...styles]) recorder.make(change);
  const namesIn = (document: OdfDocument): string[] => {
    const part = findPart(document.package, "styles.xml");
    return part ? [...AutomaticStyles.of(part).names] : [];
  };
  const present = new Set(namesIn(ours));
  return namesIn(theirs).every((name) => present.has(name)) ? [] : styles.filter(({ part }) => part === "styles.xml");
}

/** Whether both have the file with equal bytes, or neither has it. */
function isSame({ package: files }: OdfDocument, { package: wanted }: OdfDocument, path: string): boolean {
  if (files.has(path) !== wanted.has(path)) return false;
  return !files.has(path) || sameFile(files, wanted, path);
}

/** Returns the paths of the standard parts that are dealt with. The others are left to be compared as files. */
function diffParts(recorder: Recorder, ours: OdfDocument, theirs: OdfDocument, isContentEdited: boolean): Set<string> {
  const handled = new Set<string>();
  for (const path of Parts.STANDARD_PARTS) {
    // A working copy that has been edited would have to be written out to be compared as bytes.
    const isEdited = path === "content.xml" && isContentEdited;
    const isEqual = !isEdited && isSame(ours, theirs, path);
    if (isEqual || diffPart(recorder, ours, theirs, path)) handled.add(path);
  }

  if (recorder.isRewrite && handled.has("meta.xml") && handled.has("settings.xml")) {
    for (const change of saveInfoRespellings(ours, theirs)) recorder.note(change);
  }
  return handled;
}

/** A part that has only empty containers means the same as no part. */
function isBlank(part: XmlPart): boolean {
  return visibleChildren(part.root).every((child) => visibleChildren(child).length === 0);
}

/** Returns false, and records nothing, if the part goes or gets another root, which XML operations cannot do. */
function diffPart(recorder: Recorder, ours: OdfDocument, theirs: OdfDocument, path: StandardPart): boolean {
  const old = findPart(ours.package, path);
  const wanted = findPart(theirs.package, path);
  if (!wanted) return old !== undefined && isBlank(old);
  if (!old && isBlank(wanted)) return true;

  const rootName = old?.root.name ?? `office:document-${path.replace(".xml", "")}`;
  if (wanted.root.name !== rootName) return false;
  diffXml(recorder, Parts.ensurePart(ours.package, path), wanted);
  return true;
}

/** Returns the folders that are dealt with. A new one without content.xml is left to be compared as files. */
function diffSubDocuments(recorder: Recorder, ours: OdfDocument, theirs: OdfDocument, isAligned: boolean): string[] {
  const wanted = new Map(theirs.subDocuments.map((child) => [child.package.name, child]));
  for (const { package: child, kind } of ours.subDocuments) {
    if (wanted.get(child.name)?.kind !== kind) recorder.make({ name: "removeFile", path: `${child.name}/` });
  }

  const folders: string[] = [];
  for (const [path, other] of wanted) {
    const isNew = !ours.subDocuments.some((child) => child.package.name === path);
    if (isNew && !other.package.has("content.xml")) continue;
    if (isNew) addSubDocument(recorder, ours, path, other);

    diffDocuments(recorder.within(path, isNew), ours.subDocument(path), other, isAligned);
    folders.push(`${path}/`);
  }
  return folders;
}

function addSubDocument(recorder: Recorder, ours: OdfDocument, path: string, wanted: OdfDocument): void {
  const inTheWay = [path, `${path}/`].find((each) => ours.package.has(each));
  if (inTheWay !== undefined) recorder.make({ name: "removeFile", path: inTheWay });
  recorder.make({ name: "addDocument", path, ...typeOf(wanted) });
}
