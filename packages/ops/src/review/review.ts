/** Sorts the operations of a diff into sections, by what their entries say that they apply to. */
import { type OdfDocument, Spreadsheet } from "@odfsmith/doc";
import { editsBetween } from "../diff/diff.js";
import type { Change } from "../operations/change.js";
import { effectOf, isOnSheet, operationOf } from "../operations/registry.js";
import { otherSection } from "./other.js";
import type { Section } from "./section.js";
import { sheetSections } from "./sheet.js";
import { textSection } from "./text.js";

const isInStory = (change: Change): boolean => operationOf(change).appliesTo === "story";

/** The sections for one document, without its sub-documents. */
function sectionsOf(old: OdfDocument, now: OdfDocument, changes: readonly Change[]): Section[] {
  const sections: Section[] = [];
  if (old instanceof Spreadsheet && now instanceof Spreadsheet)
    sections.push(...sheetSections(old.workbook, now.workbook, changes.filter(isOnSheet)));
  else if (changes.length > 0) sections.push(textSection(old, now, changes.filter(isInStory)));

  const others = changes.filter((change) => !isOnSheet(change) && !isInStory(change));
  sections.push(otherSection(old, now, others));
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
  const { changes } = editsBetween(a, b);
  const changesIn = (path: string): Change[] => changes.filter(({ document = "" }) => document === path);

  // A new sub-document is one line in its parent's review, whatever fills it.
  const added = addedFolders(changes);
  const isAdded = (path: string): boolean => added.some((folder) => `${path}/`.startsWith(folder));
  const paths = [...new Set(changes.flatMap(({ document }) => document || []))].filter((path) => !isAdded(path));

  const own = sectionsOf(a, b, changesIn(""));
  const inner = paths.flatMap((path) =>
    sectionsOf(a.subDocument(path), b.subDocument(path), changesIn(path)).map((section) => inside(path, section)),
  );
  return [...own, ...inner];
}
