/** Compares what positions do not count. */
import { type AutomaticStyles, type Item, meaningOf, meaningOfChain } from "@odfsmith/doc";
import type { Markup } from "@odfsmith/xml";
import { toXml } from "../../basics/carried.js";
import type { Wrap } from "../../operations/text/shapes.js";
import { checksumOfItems } from "../../operations/text/site.js";
import type { Path, StoryDiff } from "./story.js";

/** How an item's chain follows from that of the item before it. In a paragraph, each stands alone. */
function wrapOf(items: readonly Item[], index: number, isInline: boolean): { keep: number; open: readonly Markup[] } {
  const [previous, own = []] = [isInline ? undefined : items[index - 1]?.chain, items[index]?.chain];
  let keep = 0;
  while (keep < own.length && previous?.[keep] === own[keep]) keep++;
  return { keep, open: own.slice(keep).map((tag) => ({ ...tag, children: [] })) };
}

/** For the positions from `from` up to `to`: the uncounted elements before each, and the lists and sections around it. */
export function compareSurroundings(story: StoryDiff, path: Path, wanted: Item, from: number, to: number): void {
  const { ours, theirs } = story.part;
  const isInline = wanted.kind === "paragraph";
  const describe = (items: readonly Item[], index: number, styles: AutomaticStyles): string => {
    const { keep, open } = wrapOf(items, index, isInline);
    return `${keep}${meaningOfChain(open, styles.meaning)}`;
  };
  const others = (parent: Item, position: number, styles: AutomaticStyles) => {
    const { children } = parent;
    const [start, end] = [children.indexBefore(position), children.indexOf(position)];
    const indexes = Array.from({ length: end - start }, (_, offset) => start + offset);
    const items = children.items.slice(start, end);
    return {
      indexes,
      items,
      end,
      key: items
        .map(({ tag }, offset) => describe(children.items, start + offset, styles) + meaningOf(tag, styles.meaning))
        .join(),
    };
  };
  const wrapFor = (index: number): { wrap: Wrap; uses: readonly Markup[] } => {
    const { keep, open } = wrapOf(wanted.children.items, index, isInline);
    return { wrap: { ...(keep > 0 && { keep }), ...(open.length > 0 && { open: open.map(toXml) }) }, uses: open };
  };
  for (const position of isInline ? marksIn(story.at(path), wanted) : startsIn(wanted, from, to)) {
    const start = [...path, position + 1];
    // A paragraph that was filled untried is still empty.
    const old = others(story.at(path), Math.min(position, isInline ? story.at(path).children.length : position), ours);
    const next = others(wanted, position, theirs);
    if (old.key !== next.key) {
      const wraps = next.indexes.map(wrapFor);
      const elements = next.items.map(({ tag }, at) => ({
        xml: toXml(tag),
        ...(Object.keys(wraps[at]?.wrap ?? {}).length > 0 && { wrap: wraps[at]?.wrap }),
      }));
      const was = old.items.length > 0 ? { was: checksumOfItems(old.items, { styles: ours }) } : {};
      story.emit({ name: "setXml", start, elements, ...was }, [
        ...next.items.map(({ tag }) => tag),
        ...wraps.flatMap(({ uses }) => uses),
      ]);
    }
    const item = isInline ? undefined : wanted.children.items[next.end];
    const own = story.at(path).children;
    if (!item || describe(own.items, own.indexOf(position), ours) === describe(wanted.children.items, next.end, theirs))
      continue;
    const { wrap, uses } = wrapFor(next.end);
    story.emit({ name: "format", start, ...(item.width > 1 && { end: [...path, position + item.width] }), wrap }, uses);
  }
}

function* startsIn(parent: Item, from: number, to: number): Generator<number> {
  for (let position = from; position < to; position = parent.children.endOf(position)) yield position;
}

/** The positions before which either paragraph has something uncounted. */
function marksIn(...paragraphs: Item[]): number[] {
  const found = new Set<number>();
  for (const { children } of paragraphs)
    children.items.reduce(
      (position, { kind, width }) => (kind === "other" && found.add(position) ? position : position + width),
      0,
    );
  return [...found].sort((a, b) => a - b);
}
