/** Compares two paragraphs, word by word. */
import {
  type AutomaticStyles,
  chainAt,
  type Item,
  meaningOf,
  meaningOfChain,
  meaningOfTag,
  positionalText,
} from "@odfsmith/doc";
import type { Markup } from "@odfsmith/xml";
import { type Gap, gapsBetween, matchesOutside } from "../../align/sequence.js";
import { type Attrs, type Difference, withFamily } from "../../attrs/attrs.js";
import { toXml } from "../../basics/carried.js";
import { bagOfChain, linkIn, tagKey } from "../../operations/text/formats.js";
import { describeRange } from "../../operations/text/site.js";
import { addItem } from "./added.js";
import type { ChainFormat, Path, StoryDiff } from "./story.js";
import { compareSurroundings } from "./surroundings.js";

/** A word, a space or a sign. "4.50" and "2026-03-01" are one word: two edits of one number must not be merged. */
export const WORD = /(?:[\p{L}\p{N}\p{M}]|(?<=\d)[.,:/-](?=\d))+|\s+|./gsu;

export function compareInline(story: StoryDiff, path: Path, wanted: Item): void {
  compareContent(story, path, wanted);
  if (story.part.recorder.isRewrite) story.untried(() => splitSpans(story, path, wanted));
}

/** Equal spans side by side are no difference, but LibreOffice keeps them apart. */
function splitSpans(story: StoryDiff, path: Path, { children }: Item): void {
  const { meaning } = story.part.theirs;
  let position = 0;
  let previous: readonly Markup[] = [];
  for (const { chain, width } of children.items) {
    const keep = chain.findIndex((tag, depth) => tag !== previous[depth]);
    const [own, other] = [chain[keep], previous[keep]];
    if (own && other && width > 0 && meaningOfTag(own, meaning) === meaningOfTag(other, meaning))
      story.emit({ name: "splitSpans", start: [...path, position + 1], keep });
    position += width;
    previous = chain;
  }
}

function compareContent(story: StoryDiff, path: Path, wanted: Item): void {
  const { ours, theirs } = story.part;
  const isNew = story.at(path).children.length === 0;
  if (story.isSeenOnce && story.at(path).children.items.length === 0 && fillUntried(story, path, wanted)) return;
  const tokensOf = (paragraph: Item, styles: AutomaticStyles) => {
    const [keys, starts]: [string[], number[]] = [[], []];
    const text = positionalText(paragraph.children.items);
    for (const { 0: word, index } of isNew ? text.matchAll(/[^\t\n\ufffc]+|./gs) : text.matchAll(WORD)) {
      for (const [offset, piece] of (/[\t\n]/.test(word) ? [...word] : [word]).entries()) {
        const item = paragraph.children.at(index + offset);
        const isEntered = item?.kind === "drawing";
        keys.push(
          !item || item.kind === "text" || isNew
            ? piece
            : `\0${isEntered ? item.tag.name : meaningOf(item.toMarkup(), styles.meaning)}`,
        );
        starts.push(index + offset);
      }
    }
    return { keys, starts: [...starts, text.length], text };
  };
  const [old, next] = [tokensOf(story.at(path), ours), tokensOf(wanted, theirs)];
  const gaps = joinedGaps(gapsBetween(old.keys, next.keys), old.keys);
  for (const { from, fromEnd, to, toEnd } of gaps) {
    const [first = 0, end = 0] = [next.starts[to], next.starts[toEnd]];
    for (let at = first; at < end; ) {
      const item = wanted.children.at(at);
      let stop = at + 1;
      while (item?.kind === "text" && stop < end && wanted.children.at(stop)?.kind === "text")
        stop = Math.min(wanted.children.endOf(stop), end);
      if (item?.kind === "text")
        story.emit({
          name: "addText",
          start: [...path, at + 1],
          text: next.text.slice(at, stop),
          ...(!isNew && attrsForText(story, path, at, wanted, stop)),
        });
      else if (item) addItem(story, [...path, at + 1], item);
      at = stop;
    }
    if (fromEnd > from) story.delete(path, end, (old.starts[fromEnd] ?? 0) - (old.starts[from] ?? 0));
  }
  for (const [, to] of isNew
    ? []
    : matchesOutside(gaps, { from: 0, fromEnd: old.keys.length, to: 0, toEnd: next.keys.length })) {
    const at = next.starts[to] ?? 0;
    const item = wanted.children.at(at);
    if (item?.kind !== "drawing") continue;
    story.compareTag([...path, at + 1], item);
    story.compareChildren([...path, at + 1], item);
  }
  compareChains(story, path, wanted, isNew);
  compareSurroundings(story, path, wanted, 0, 0);
}

/** What turns the spans and link of some text into others, if short and qualified names can. */
function chainDifference(story: StoryDiff, old: readonly Markup[], wanted: readonly Markup[]): Difference | undefined {
  const { ours, theirs } = story.part;
  const key = `${old.map(tagKey)} to ${wanted.map(tagKey)}`;
  const found = story.part.differ(key, () => [bagOfChain(old, ours), bagOfChain(wanted, theirs)], ["character"]);
  const url = linkIn(wanted);
  const { element: _, ...attrs } = withFamily(
    found?.attrs ?? {},
    "character",
    url === linkIn(old) ? {} : { url: url ?? null },
  );
  return Object.keys(attrs).length > 0 ? { attrs, uses: found?.uses ?? [] } : undefined;
}

/** New text that is all in one format gets it at once, where it would not inherit it. */
function attrsForText(story: StoryDiff, path: Path, from: number, wanted: Item, to: number): { attrs?: Attrs } {
  const { chain = [] } = wanted.children.at(from) ?? {};
  const found =
    wanted.children.at(to - 1)?.chain === chain
      ? chainDifference(story, chainAt(story.at(path), from), chain)
      : undefined;
  return found && story.part.theirs.usedBy(found.uses).length === 0 ? { attrs: found.attrs } : {};
}

/** Gathers `format` operations, and joins equal ones that meet. */
class Ranges {
  readonly #all: { from: number; to: number; format: ChainFormat }[] = [];

  add(from: number, to: number, format: ChainFormat | undefined): void {
    const last = this.#all.at(-1);
    if (last?.to === from && JSON.stringify(last.format.fields) === JSON.stringify(format?.fields)) last.to = to;
    else if (format) this.#all.push({ from, to, format });
  }

  emit(story: StoryDiff, path: Path, isNew: boolean): void {
    for (const { from, to, format } of this.#all) {
      const was = isNew ? undefined : { was: describeRange(story.at(path), from, to) };
      story.emit(
        { name: "format", start: [...path, from + 1], end: [...path, to], ...format.fields, ...was },
        format.uses,
      );
    }
  }
}

const keyOf = (chain: readonly Markup[]): string =>
  chain.length === 1 && chain[0] ? tagKey(chain[0]) : chain.map(tagKey).join();

/** Gives the text its spans and links: by attributes, and then as XML where those did not do. */
function compareChains(story: StoryDiff, path: Path, wanted: Item, isNew: boolean): void {
  const { ours, theirs, chainFormats } = story.part;
  const pass = (step: number, formatFor: (old: Item, next: Item) => ChainFormat | undefined): boolean => {
    const [ranges, { children }] = [new Ranges(), story.at(path)];
    let isDifferent = false;
    for (
      let at = 0, old = children.at(0), next = wanted.children.at(0);
      old && next;
      old = children.at(at), next = wanted.children.at(at)
    ) {
      const from = at;
      at = Math.min(children.endOf(at), wanted.children.endOf(at));
      if (
        old.chain.length + next.chain.length === 0 ||
        meaningOfChain(old.chain, ours.meaning) === meaningOfChain(next.chain, theirs.meaning)
      )
        continue;
      isDifferent = true;
      const format = formatFor(old, next);
      ranges.add(from, at, format);
      if (isNew && !next.isContainer) {
        const key = keyOf(next.chain);
        chainFormats.set(key, step === 0 ? [format] : [chainFormats.get(key)?.[0], format]);
      }
    }
    ranges.emit(story, path, isNew);
    return isDifferent;
  };
  const byAttrs = (old: Item, next: Item): ChainFormat | undefined => {
    const found = next.isContainer ? undefined : chainDifference(story, old.chain, next.chain);
    return found && { fields: { attrs: found.attrs }, uses: found.uses };
  };
  const byXml = (_: Item, { chain }: Item): ChainFormat => {
    const open = chain.map((tag) => ({ ...tag, children: [] }));
    return { fields: { wrap: { open: open.map(toXml) } }, uses: open };
  };
  if (pass(0, byAttrs)) pass(1, byXml);
}

/**
 * Fills a new paragraph without trying the operations on the working copy, which most of the time of a long
 * text would go into. Returns false, and does nothing, if it has a format that has not been tried yet.
 */
function fillUntried(story: StoryDiff, path: Path, wanted: Item): boolean {
  const { items } = wanted.children;
  const [byAttrs, byXml] = [new Ranges(), new Ranges()];
  let at = 0;
  for (const { chain, width, isContainer } of items) {
    const formats = chain.length === 0 || width === 0 ? [] : story.part.chainFormats.get(keyOf(chain));
    if (!formats || isContainer) return false;
    byAttrs.add(at, at + width, formats[0]);
    byXml.add(at, at + width, formats[1]);
    at += width;
  }
  story.untried(() => {
    let [position, text] = [0, ""];
    const flush = (): void => {
      if (text) story.emit({ name: "addText", start: [...path, position + 1], text });
      position += text.length;
      text = "";
    };
    for (const item of items) {
      text += item.text;
      if (item.kind === "text" || item.kind === "other") continue;
      flush();
      addItem(story, [...path, ++position], item);
    }
    flush();
    byAttrs.emit(story, path, true);
    byXml.emit(story, path, true);
    compareSurroundings(story, path, wanted, 0, 0);
  });
  return true;
}

/** Changes that only a space parts are one change. */
function joinedGaps(gaps: readonly Gap[], keys: readonly string[]): Gap[] {
  const joined: Gap[] = [];
  for (const gap of gaps) {
    const last = joined.at(-1);
    if (last && gap.from === last.fromEnd + 1 && keys[last.fromEnd] === " ")
      joined[joined.length - 1] = { ...last, fromEnd: gap.fromEnd, toEnd: gap.toEnd };
    else joined.push(gap);
  }
  return joined;
}
