/** Tells what changed in the words of a document that is no spreadsheet. */
import type { OdfDocument } from "@odfsmith/doc";
import type { Change } from "../operations/change.js";
import { operationOf } from "../operations/registry.js";
import { redlinesOf } from "./redlines.js";
import type { Redline, Section, State } from "./section.js";
import { tally } from "./words.js";

function countWords(redlines: readonly Redline[], wanted: State): number {
  const pieces = redlines.flatMap((redline) => redline.pieces).filter(({ state }) => state === wanted);
  return pieces.reduce((sum, { text }) => sum + (text.match(/\S+/g)?.length ?? 0), 0);
}

/** The changed paragraphs, and the lines of those operations whose effect they cannot show. */
export function textSection(a: OdfDocument, b: OdfDocument, changes: readonly Change[]): Section {
  const redlines = redlinesOf(a, b);
  const notes = changes.flatMap((c) => operationOf(c).line(c) ?? []);
  if (redlines.length + notes.length === 0 && changes.length > 0)
    notes.push({ place: "Text", text: "changed, but not in its words" });

  const counts = [
    ...tally(redlines.length, "paragraph", "changed"),
    ...tally(countWords(redlines, "added"), "word", "added"),
    ...tally(countWords(redlines, "removed"), "word", "removed"),
    ...tally(notes.length, "other change"),
  ];
  return { title: "Text", counts, notes, cells: [], redlines };
}
