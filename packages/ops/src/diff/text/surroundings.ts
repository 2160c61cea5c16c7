/** Compares what positions do not count: elements such as bookmarks, and the lists and sections around blocks. */
import { type AutomaticStyles, type Item, Meaning } from "@odfsmith/doc/inside";
import type { Markup } from "@odfsmith/xml";
import { toXml } from "../../basics/carried.js";
import type { Wrap } from "../../operations/text/shapes.js";
import { checksumOfItems } from "../../operations/text/site.js";
import type { Path, StoryDiff } from "./story.js";

/** How an item's chain follows from that of the item before it: how many of its tags stay open, and which open then. */
interface Wrapping {
  readonly keep: number;
  readonly open: readonly Markup[];
}

/** In a paragraph, each item stands alone. */
function wrappingOf({ kind, children }: Item, index: number): Wrapping {
  const previous = kind === "paragraph" ? undefined : children.items[index - 1]?.chain;
  const own = children.items[index]?.chain ?? [];
  let keep = 0;
  while (keep < own.length && previous?.[keep] === own[keep]) keep++;
  return { keep, open: own.slice(keep).map((tag) => ({ ...tag, children: [] })) };
}

function meaningOfWrapping({ keep, open }: Wrapping, styles: AutomaticStyles): string {
  return `${keep}${Meaning.meaningOfChain(open, styles.meaning)}`;
}

function toWrap({ keep, open }: Wrapping): Wrap {
  return { ...(keep > 0 && { keep }), ...(open.length > 0 && { open: open.map(toXml) }) };
}

interface Uncounted {
  readonly item: Item;
  readonly wrapping: Wrapping;
}

function uncountedBefore(parent: Item, position: number): Uncounted[] {
  const { children } = parent;
  const start = children.indexBefore(position);
  const items = children.items.slice(start, children.indexOf(position));
  return items.map((item, offset) => ({ item, wrapping: wrappingOf(parent, start + offset) }));
}

function meaningOfUncounted(all: readonly Uncounted[], styles: AutomaticStyles): string {
  return all
    .map(({ item, wrapping }) => meaningOfWrapping(wrapping, styles) + Meaning.meaningOf(item.tag, styles.meaning))
    .join();
}

function elementFor({ item, wrapping }: Uncounted): { xml: string; wrap?: Wrap } {
  const xml = toXml(item.tag);
  const wrap = toWrap(wrapping);
  return Object.keys(wrap).length > 0 ? { xml, wrap } : { xml };
}

/** Replaces the `old` uncounted elements before a position, all together, if the wanted ones differ. */
function compareUncounted(story: StoryDiff, path: Path, wanted: Item, position: number, old: Uncounted[]): void {
  const { ours, theirs } = story.part;
  const next = uncountedBefore(wanted, position);
  if (meaningOfUncounted(old, ours) === meaningOfUncounted(next, theirs)) return;

  const removed = old.map(({ item }) => item);
  const context = removed.length > 0 ? { was: checksumOfItems(removed, { styles: ours }) } : {};
  const uses = [...next.map(({ item }) => item.tag), ...next.flatMap(({ wrapping }) => wrapping.open)];
  story.emit({ name: "setXml", start: [...path, position + 1], elements: next.map(elementFor), ...context }, uses);
}

function compareWrapping(story: StoryDiff, path: Path, wanted: Item, position: number): void {
  const { ours, theirs } = story.part;
  const index = wanted.children.indexOf(position);
  const item = wanted.children.items[index];
  if (!item) return;

  const parent = story.at(path);
  const old = wrappingOf(parent, parent.children.indexOf(position));
  const next = wrappingOf(wanted, index);
  if (meaningOfWrapping(old, ours) === meaningOfWrapping(next, theirs)) return;

  const end = item.width > 1 ? { end: [...path, position + item.width] } : {};
  story.emit({ name: "format", start: [...path, position + 1], ...end, wrap: toWrap(next) }, next.open);
}

/** For the blocks from position `from` up to `to`: the uncounted elements before each, and the lists and sections around it. */
export function compareSurroundings(story: StoryDiff, path: Path, wanted: Item, from: number, to: number): void {
  for (let position = from; position < to; position = wanted.children.endOf(position)) {
    compareUncounted(story, path, wanted, position, uncountedBefore(story.at(path), position));
    compareWrapping(story, path, wanted, position);
  }
}

/** Compares the uncounted elements in a paragraph whose text is already the wanted one. */
export function compareMarks(story: StoryDiff, path: Path, wanted: Item): void {
  const positions = new Set([...marksIn(story.at(path)), ...marksIn(wanted)]);
  for (const position of [...positions].sort((a, b) => a - b)) {
    // A paragraph that was filled untried is still empty.
    const paragraph = story.at(path);
    const old = uncountedBefore(paragraph, Math.min(position, paragraph.children.length));
    compareUncounted(story, path, wanted, position, old);
  }
}

/** The positions before which a paragraph has something uncounted. */
function marksIn(paragraph: Item): number[] {
  const positions: number[] = [];
  let position = 0;
  for (const { kind, width } of paragraph.children.items) {
    if (kind === "other") positions.push(position);
    else position += width;
  }
  return positions;
}
