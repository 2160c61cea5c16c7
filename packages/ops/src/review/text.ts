/** Tells what changed in the words of a document that is no spreadsheet. */
import type { OdfDocument } from "@odfsmith/doc";
import { perform } from "../apply/perform.js";
import type { Change } from "../operations/change.js";
import { startRun } from "../operations/operation.js";
import { effectOf } from "../operations/registry.js";
import { redlinesOf } from "./redlines.js";
import type { Teller } from "./rehearsal.js";
import type { Redline, Section, State } from "./section.js";
import { tally } from "./words.js";

function countWords(redlines: readonly Redline[], wanted: State): number {
  const pieces = redlines.flatMap((redline) => redline.pieces).filter(({ state }) => state === wanted);
  return pieces.reduce((sum, { text }) => sum + (text.match(/\S+/g)?.length ?? 0), 0);
}

/** The old version with its slides in their new order, so that each is compared with itself. */
function withSlidesInPlace(old: OdfDocument, changes: readonly Change[]): OdfDocument {
  const moves = changes.filter((change) => effectOf(change)?.kind === "slides");
  const copy = moves.length > 0 ? old.fork() : old;
  for (const change of moves) perform({ ...change, document: undefined }, copy, startRun("exact"));
  return copy;
}

/** The changed paragraphs, and the lines of those operations whose effect they cannot show. */
export function textSection(a: OdfDocument, b: OdfDocument, changes: readonly Change[], tell: Teller): Section {
  const redlines = redlinesOf(withSlidesInPlace(a, changes), b);
  const notes = changes.flatMap(tell).map(({ place, text }) => ({ place, text }));
  if (redlines.length + notes.length === 0 && changes.length > 0)
    notes.push({ place: "Text", text: "a field, an empty row or a shape without words was added or removed" });

  const counts = [
    ...tally(
      redlines.filter(({ pieces }) => pieces.some(({ state }) => state !== "same")).length,
      "paragraph",
      "changed",
    ),
    ...tally(redlines.filter(({ from }) => from).length, "paragraph", "moved"),
    ...tally(countWords(redlines, "added"), "word", "added"),
    ...tally(countWords(redlines, "removed"), "word", "removed"),
    ...tally(notes.length, "other change"),
  ];
  return { title: b.kind === "presentation" ? "Slides" : "Text", counts, notes, cells: [], redlines };
}
