/** Compares the paragraphs and tables of a story, the rows of a table, or the cells of a row. */

import { type AutomaticStyles, type Item, Meaning, Runs } from "@odfsmith/doc/inside";
import { remembering, shareInCommon, wordingOf } from "../../align/likeness.js";
import { type Gap, gapsBetween, matchesOutside, pairByLikeness, wholeOf } from "../../align/sequence.js";
import { addItem } from "./added.js";
import { rearrange } from "./rearranged.js";
import type { Path, StoryDiff } from "./story.js";
import { compareSurroundings } from "./surroundings.js";

/** Blocks to delete and to add. For a pair, which is one block on each side to compare within, it is empty. */
interface Step extends Gap {
  readonly isPair?: boolean;
}

/** A wanted block whose partner now stands at a position, which counts from 0. */
interface Paired {
  readonly position: number;
  readonly item: Item;
}

/** Deletes and adds blocks until the container at `path` has the wanted ones, and then goes into those that changed. */
export function compareBlocks(story: StoryDiff, path: Path, wanted: Item): void {
  const { ours, theirs } = story.part;
  if (!story.part.recorder.isRewrite) rearrange(story, path, wanted);
  const old = story.at(path).children.counted;
  const next = wanted.children.counted;
  const isTable = wanted.kind === "table";

  // The rows of a table that is not new may be compared twice.
  const { isSeenOnce } = story;
  if (isTable && story.at(path).children.length > 0) story.isSeenOnce = false;

  const isOneSided = old.length === 0 || next.length === 0;
  const changed = isOneSided ? [wholeOf(old, next)] : gapsBetween(keysOf(old, ours), keysOf(next, theirs));
  const likeness = likenessOf(old, next);
  const steps = changed.flatMap((gap) => stepsIn(gap, likeness));
  for (const { position, item } of takeSteps(story, path, old, wanted, steps)) {
    story.compareTag([...path, position + 1], item);
    story.compareChildren([...path, position + 1], item);
  }

  // Adding and deleting rows makes spans grow and shrink, which the wanted table may not have done.
  if (isTable && changed.length > 0 && hasRowSpans(old, ours)) compareAllRows(story, path, wanted);
  story.isSeenOnce = isSeenOnce;

  // In a container that was empty, each block got its surroundings as it was added.
  const { length } = wanted.children;
  compareSurroundings(story, path, wanted, old.length === 0 ? length : 0, length + 1);
}

function keysOf(items: readonly Item[], styles: AutomaticStyles): string[] {
  return items.map((item) => Meaning.meaningOf(item.toMarkup(), styles.meaning));
}

function hasRowSpans(rows: readonly Item[], styles: AutomaticStyles): boolean {
  return keysOf(rows, styles).some((key) => key.includes("-rows-spanned"));
}

/** Runs of repeated rows or cells are never paired, and so are replaced whole. */
function canPair(old: Item, wanted: Item): boolean {
  if (old.kind !== wanted.kind || old.width > 1 || wanted.width > 1) return false;
  return old.kind !== "drawing" || old.tag.name === wanted.tag.name;
}

/** The share of words that two blocks have in common, by their indexes. */
function likenessOf(old: readonly Item[], next: readonly Item[]): (from: number, to: number) => number {
  const wordingsOf = (items: readonly Item[]) =>
    remembering((index) => wordingOf(Runs.plainText(items[index] as Item)).words);
  const words = { old: wordingsOf(old), now: wordingsOf(next) };
  return (from, to) => {
    const own = old[from];
    const other = next[to];
    return own && other && canPair(own, other) ? shareInCommon(words.old(from), words.now(to)) : -1;
  };
}

/** The steps for a stretch that differs, in the order of the document. */
function stepsIn(gap: Gap, likeness: (from: number, to: number) => number): Step[] {
  const unpaired = pairByLikeness(gap, likeness);
  const steps: Step[] = [...unpaired];
  for (const [from, to] of matchesOutside(unpaired, gap)) {
    steps.push({ from, fromEnd: from, to, toEnd: to, isPair: true });
  }
  return steps.sort((a, b) => a.to - b.to || a.from - b.from);
}

/** How many positions some blocks take. */
function widthOf(items: readonly Item[]): number {
  return items.reduce((total, { width }) => total + width, 0);
}

/** Goes from the start to the end, so that all before `position` already has the wanted blocks' positions. */
function takeSteps(story: StoryDiff, path: Path, old: readonly Item[], wanted: Item, steps: readonly Step[]): Paired[] {
  const next = wanted.children.counted;
  const paired: Paired[] = [];
  let position = 0;
  let done = 0;
  for (const { from, fromEnd, to, toEnd, isPair } of steps) {
    position += widthOf(next.slice(done, to));
    done = to;

    const item = next[to];
    if (isPair && item) paired.push({ position, item });
    if (fromEnd > from) story.delete(path, position, widthOf(old.slice(from, fromEnd)));

    for (const added of next.slice(to, toEnd)) {
      addItem(story, [...path, position + 1], added, next[done - 1]);
      if (old.length === 0) compareSurroundings(story, path, wanted, position, position + 1);
      position += added.width;
      done++;
    }
  }
  return paired;
}

function compareAllRows(story: StoryDiff, path: Path, table: Item): void {
  let position = 0;
  for (const row of table.children.counted) {
    if (row.width === 1) story.compareChildren([...path, position + 1], row);
    position += row.width;
  }
}
