/** Sorts the operations of a diff into sections, by what their entries say that they apply to. */

import { type OdfDocument, Spreadsheet } from "@odfsmith/doc";
import { editsBetween } from "../diff/diff.js";
import type { Change } from "../operations/change.js";
import { effectOf, isOnSheet, operationOf } from "../operations/registry.js";
import { otherSection } from "./other.js";
import { rehearse, type Teller } from "./rehearsal.js";
import type { Section } from "./section.js";
import { sheetSections } from "./sheet.js";
import { textSection } from "./text.js";

/** The sections for one document, without its sub-documents. */
function sectionsOf(old: OdfDocument, now: OdfDocument, changes: readonly Change[], tell: Teller): Section[] {
  const sections: Section[] = [];
  const isInText = (change: Change): boolean => ["story", "pages"].includes(operationOf(change).appliesTo);
  if (old instanceof Spreadsheet && now instanceof Spreadsheet)
    sections.push(...sheetSections(old.workbook, now.workbook, changes.filter(isOnSheet), tell));
  else if (changes.length > 0 && now.kind !== "chart")
    sections.push(textSection(old, now, changes.filter(isInText), tell));

  const others = changes.filter((change) => !isOnSheet(change) && !isInText(change));
  sections.push(otherSection(old, now, others, tell));
  return sections.filter(({ counts }) => counts.length > 0);
}

/** Puts the path of a sub-document before the title and each place. */
function inside(path: string, section: Section): Section {
  const within = <T extends { place: string }>(entries: readonly T[]): T[] =>
    entries.map((entry) => ({ ...entry, place: `${path}: ${entry.place}` }));
  const { title, notes, cells, redlines } = section;
  return {
    ...section,
    title: `${path}: ${title}`,
    notes: within(notes),
    cells: within(cells),
    redlines: within(redlines),
  };
}

/** The folders of the sub-documents that are added, each with "/" at its end. */
function addedFolders(changes: readonly Change[]): string[] {
  return changes.flatMap((change) => {
    const effect = effectOf(change);
    if (effect?.kind !== "newDocument") return [];
    return change.document ? `${change.document}/${effect.path}/` : `${effect.path}/`;
  });
}

/** What differs between two documents, for people. It is empty just if they have no difference. */
export function review(a: OdfDocument, b: OdfDocument): Section[] {
  const { changes: edits, derived = [] } = editsBetween(a, b);
  const tell = rehearse(a, edits);
  const changes = [...edits, ...derived.filter(isOnSheet)];
  const changesIn = (path: string): Change[] => changes.filter(({ document = "" }) => document === path);

  // A new sub-document is one line in its parent's review, whatever fills it.
  const added = addedFolders(changes);
  const isAdded = (path: string): boolean => added.some((folder) => `${path}/`.startsWith(folder));
  const paths = [...new Set(changes.flatMap(({ document }) => document || []))].filter((path) => !isAdded(path));

  const own = sectionsOf(a, b, changesIn(""), tell);
  const inner = paths.flatMap((path) =>
    sectionsOf(a.subDocument(path), b.subDocument(path), changesIn(path), tell).map((section) => inside(path, section)),
  );
  return [...own, ...inner];
}
