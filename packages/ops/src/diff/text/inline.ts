/** Compares two paragraphs, word by word. */
import { type AutomaticStyles, type Item, Meaning, Runs } from "@odfsmith/doc/inside";
import { type Gap, gapsBetween, matchesOutside, wholeOf } from "../../align/sequence.js";
import { addItem } from "./added.js";
import { attrsForText, compareChains, knownFormats, splitSpans } from "./chains.js";
import type { Path, StoryDiff } from "./story.js";
import { compareMarks } from "./surroundings.js";

/** A word, a space or a sign. "4.50" and "2026-03-01" are one word: two edits of one number must not be merged. */
export const WORD = /(?:[\p{L}\p{N}\p{M}]|(?<=\d)[.,:/-](?=\d))+|\s+|./gsu;

/** A whole stretch of text, or one thing that is not text. A new paragraph needs no finer tokens. */
const STRETCH = /[^\t\n\ufffc]+|./gs;

/** A paragraph, cut into the pieces that are added and deleted whole. */
interface Tokens {
  readonly text: string;
  readonly keys: readonly string[];
  /** The position of each token, from 0, and then the length of the text. */
  readonly starts: readonly number[];
}

/** Makes the text, the spans and the marks of the paragraph at `path` those of `wanted`. */
export function compareInline(story: StoryDiff, path: Path, wanted: Item): void {
  const mayGoUntried = story.isSeenOnce && story.at(path).children.items.length === 0;
  const isFilled = mayGoUntried && fillUntried(story, path, wanted);
  if (!isFilled) compareContent(story, path, wanted);

  if (story.part.recorder.isRewrite) story.untried(() => splitSpans(story, path, wanted));
}

function compareContent(story: StoryDiff, path: Path, wanted: Item): void {
  const { ours, theirs } = story.part;
  const isNew = story.at(path).children.length === 0;
  const old = tokensOf(story.at(path), ours, isNew);
  const next = tokensOf(wanted, theirs, isNew);
  const gaps = joinedGaps(gapsBetween(old.keys, next.keys), old.keys);

  // New text goes in before the old is deleted, so the old then stands where the new ends.
  for (const { from, fromEnd, to, toEnd } of gaps) {
    const end = startOf(next, toEnd);
    addStretch(story, path, wanted, { text: next.text, start: startOf(next, to), end }, isNew);
    if (fromEnd > from) story.delete(path, end, startOf(old, fromEnd) - startOf(old, from));
  }

  for (const [, to] of matchesOutside(gaps, wholeOf(old.keys, next.keys))) {
    const position = startOf(next, to);
    const item = wanted.children.at(position);
    if (item?.kind !== "drawing") continue;
    story.compareTag([...path, position + 1], item);
    story.compareChildren([...path, position + 1], item);
  }

  compareChains(story, path, wanted, isNew);
  compareMarks(story, path, wanted);
}

function startOf({ starts }: Tokens, index: number): number {
  return starts[index] ?? 0;
}

function tokensOf({ children }: Item, styles: AutomaticStyles, isNew: boolean): Tokens {
  const text = Runs.positionalText(children.items);
  const keys: string[] = [];
  const starts: number[] = [];
  for (const { 0: word, index } of text.matchAll(isNew ? STRETCH : WORD)) {
    // Tabs and line breaks are items of their own, so white space that has one is taken apart.
    const pieces = /[\t\n]/.test(word) ? [...word] : [word];
    for (const [offset, piece] of pieces.entries()) {
      const item = children.at(index + offset);
      keys.push(!item || item.kind === "text" || isNew ? piece : keyOfItem(item, styles));
      starts.push(index + offset);
    }
  }
  starts.push(text.length);
  return { text, keys, starts };
}

/** No text can equal it. Drawings of one kind match whatever they hold, and are then compared within. */
function keyOfItem(item: Item, styles: AutomaticStyles): string {
  const key = item.kind === "drawing" ? item.tag.name : Meaning.meaningOf(item.toMarkup(), styles.meaning);
  return `\0${key}`;
}

/** Changes that only a space parts are one change. */
function joinedGaps(gaps: readonly Gap[], keys: readonly string[]): Gap[] {
  const joined: Gap[] = [];
  for (const gap of gaps) {
    const last = joined.at(-1);
    if (last && gap.from === last.fromEnd + 1 && keys[last.fromEnd] === " ") {
      joined[joined.length - 1] = { ...last, fromEnd: gap.fromEnd, toEnd: gap.toEnd };
    } else {
      joined.push(gap);
    }
  }
  return joined;
}

/** Adds what `wanted`, whose whole text is `text`, has from `start` up to `end`. Text is one operation across spans. */
function addStretch(
  story: StoryDiff,
  path: Path,
  wanted: Item,
  { text, start, end }: { text: string; start: number; end: number },
  isNew: boolean,
): void {
  const { children } = wanted;
  let position = start;
  while (position < end) {
    const item = children.at(position);
    const at = [...path, position + 1];
    let stop = position + 1;
    if (item?.kind === "text") {
      while (stop < end && children.at(stop)?.kind === "text") stop = Math.min(children.endOf(stop), end);
      const format = isNew ? {} : attrsForText(story, path, wanted, position, stop);
      story.emit({ name: "addText", start: at, text: text.slice(position, stop), ...format });
    } else if (item) {
      addItem(story, at, item);
    }
    position = stop;
  }
}

/**
 * Fills a new paragraph without trying the operations on the working copy, which most of the time of a long
 * text would go into. Returns false, and does nothing, if it has a container or a format that is not tried yet.
 */
function fillUntried(story: StoryDiff, path: Path, wanted: Item): boolean {
  const formats = knownFormats(story, wanted);
  if (!formats) return false;

  story.untried(() => {
    addAll(story, path, wanted.children.items);
    for (const ranges of formats) ranges.emit(story, path, true);
    compareMarks(story, path, wanted);
  });
  return true;
}

function addAll(story: StoryDiff, path: Path, items: readonly Item[]): void {
  let position = 0;
  let text = "";
  const flush = (): void => {
    if (text) story.emit({ name: "addText", start: [...path, position + 1], text });
    position += text.length;
    text = "";
  };

  for (const item of items) {
    text += item.text;
    if (item.kind === "text" || item.kind === "other") continue;
    flush();
    addItem(story, [...path, position + 1], item);
    position++;
  }
  flush();
}
