/** Finds the paragraphs that were split or joined, and the blocks and rows that were moved. */
import { type AutomaticStyles, type Item, Meaning, Runs } from "@odfsmith/doc/inside";
import { matchBlocks } from "../../align/blocks.js";
import { movesOf } from "../../align/matching.js";
import { type Split, splitsOf } from "../../align/splits.js";
import { blockOf } from "../../derived/blocks.js";
import { describeRange } from "../../operations/text/site.js";
import type { Path, StoryDiff } from "./story.js";

const textOf = (item: Item): string => (item.kind === "paragraph" ? Runs.positionalText(item.children.items) : "");

/** The splits whose parts stand side by side, by the indexes in the two lists. */
function neighbourSplits(wholes: readonly string[], parts: readonly string[]): Split[] {
  const changedIn = (own: readonly string[], others: readonly string[]): number[] => {
    const known = new Set(others).add("");
    return [...own.keys()].filter((index) => !known.has(own[index] as string));
  };
  const from = changedIn(wholes, parts);
  const to = changedIn(parts, wholes);
  return splitsOf(
    from.map((index) => wholes[index] as string),
    to.map((index) => parts[index] as string),
  )
    .map((split) => ({
      whole: from[split.whole] as number,
      parts: split.parts.map(({ index, start }) => ({ index: to[index] as number, start })),
    }))
    .filter((split) => split.parts.every(({ index }, step) => index === (split.parts[0]?.index ?? 0) + step));
}

/** Goes from the end to the start, so that the positions before each operation stay what they were. */
function splitAndJoin(story: StoryDiff, path: Path, wanted: readonly string[]): void {
  const present = (): string[] => story.at(path).children.counted.map(textOf);
  const joins = neighbourSplits(wanted, present()).flatMap(({ parts }) => parts.slice(0, -1).map(({ index }) => index));
  for (const index of joins.sort((a, b) => b - a)) story.emit({ name: "mergeParagraph", start: [...path, index + 1] });
  for (const { whole, parts } of neighbourSplits(present(), wanted).reverse())
    for (const { start } of parts.slice(1).reverse())
      story.emit({ name: "splitParagraph", start: [...path, whole + 1, start + 1] });
}

/** Makes those operations, so that the comparison that follows meets the blocks in the wanted order. */
export function rearrange(story: StoryDiff, path: Path, wanted: Item): void {
  const next = wanted.children.counted;
  const isSimple = (items: readonly Item[]): boolean => items.length > 0 && items.every(({ width }) => width === 1);
  if (wanted.kind === "row" || !isSimple(next) || !isSimple(story.at(path).children.counted)) return;
  if (wanted.kind !== "table") splitAndJoin(story, path, next.map(textOf));

  const blocksOf = (items: readonly Item[], styles: AutomaticStyles) =>
    items.map((item) => item.toMarkup()).map((element) => blockOf(element, Meaning.meaningOf(element, styles.meaning)));
  const old = blocksOf(story.at(path).children.counted, story.part.ours);
  if (old.length < 2 || old.some(({ kind, key }) => kind === "table:table-row" && key.includes("-rows-spanned")))
    return;
  for (const { at, count, to } of movesOf(matchBlocks({ old, now: blocksOf(next, story.part.theirs) }))) {
    const end = count > 1 ? { end: [...path, at + count] } : {};
    story.emit({
      name: "move",
      start: [...path, at + 1],
      ...end,
      to: [...path, to + 1],
      was: describeRange(story.at(path), at, at + count),
    });
  }
}
