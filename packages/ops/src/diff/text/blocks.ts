/** Compares the paragraphs and tables of a story, the rows of a table, or the cells of a row. */
import { type AutomaticStyles, type Item, meaningOf, plainText } from "@odfsmith/doc";
import { gapsBetween, matchesOutside, pairByLikeness } from "../../align/sequence.js";
import { addItem } from "./added.js";
import type { Path, StoryDiff } from "./story.js";
import { compareSurroundings } from "./surroundings.js";

function wordsOf(item: Item): Set<string> {
  return new Set(plainText(item).slice(0, 2000).split(/\s+/));
}

export function compareBlocks(story: StoryDiff, path: Path, wanted: Item): void {
  const { ours, theirs } = story.part;
  const { isSeenOnce } = story;
  story.isSeenOnce &&= wanted.kind !== "table" || story.at(path).children.length === 0;
  const [old, next] = [story.at(path).children.counted, wanted.children.counted];
  const keysOf = (items: readonly Item[], styles: AutomaticStyles): string[] =>
    items.map((item) => meaningOf(item.toMarkup(), styles.meaning));
  const words = new Map<Item | undefined, Set<string>>();
  const likeness = (from: number, to: number): number => {
    const [a, b] = [old[from], next[to]];
    if (!a || a.kind !== b?.kind || a.width > 1 || b.width > 1 || (a.kind === "drawing" && a.tag.name !== b.tag.name))
      return -1;
    const [own = new Set(), other = new Set()] = [a, b].map(
      (item) => words.get(item) ?? words.set(item, wordsOf(item)).get(item),
    );
    return [...own].filter((word) => other.has(word)).length / Math.max(own.size, other.size);
  };
  const whole = { from: 0, fromEnd: old.length, to: 0, toEnd: next.length };
  const changed = old.length > 0 && next.length > 0 ? gapsBetween(keysOf(old, ours), keysOf(next, theirs)) : [whole];
  const sum = (items: readonly Item[], from: number, to: number): number =>
    items.slice(from, to).reduce((total, { width }) => total + width, 0);
  const paired: [position: number, item: Item][] = [];
  let [position, done] = [0, 0];
  const passTo = (to: number): void => {
    position += sum(next, done, to);
    done = to;
  };
  for (const gap of changed) {
    const rest = pairByLikeness(gap, likeness);
    const steps = [
      ...rest,
      ...[...matchesOutside(rest, gap)].map(([from, to]) => ({ from, fromEnd: from, to, toEnd: to, isPair: true })),
    ];
    for (const step of steps.sort((a, b) => a.to - b.to || a.from - b.from)) {
      passTo(step.to);
      const item = next[step.to];
      if ("isPair" in step && item) paired.push([position, item]);
      if (step.fromEnd > step.from) story.delete(path, position, sum(old, step.from, step.fromEnd));
      for (const added of next.slice(step.to, step.toEnd)) {
        addItem(story, [...path, position + 1], added, next[done - 1]);
        if (old.length === 0) compareSurroundings(story, path, wanted, position, position + 1);
        passTo(done + 1);
      }
    }
  }
  for (const [at, item] of paired) {
    story.compareTag([...path, at + 1], item);
    story.compareChildren([...path, at + 1], item);
  }
  // Adding and deleting rows makes spans grow and shrink, which the wanted table may not have done.
  const isReshaped =
    wanted.kind === "table" && old.length > 0 && changed.length > 0 && /-rows-spanned/.test(keysOf(old, ours).join());
  for (let at = 0, row = wanted.children.at(0); isReshaped && row; at += row.width, row = wanted.children.at(at)) {
    if (row.width === 1) story.compareChildren([...path, at + 1], row);
  }
  story.isSeenOnce = isSeenOnce;
  compareSurroundings(story, path, wanted, old.length === 0 ? wanted.children.length : 0, wanted.children.length + 1);
}
