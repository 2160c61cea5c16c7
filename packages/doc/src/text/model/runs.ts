/** Edits within and between paragraphs. */
import { childOf, childrenOf, type Markup, markup, OdfError, textOf, withAttributes } from "@odfsmith/xml";
import type { AutomaticStyles } from "../../styles/automatic.js";
import { Item } from "./item.js";

/** Stands for an object, such as a picture or a comment, so that each position is one UTF-16 unit. */
export const OBJECT = "\ufffc";

/** The text of some items, with a character for each position. */
export function positionalText(items: readonly Item[]): string {
  return items
    .map(({ kind, text }) =>
      kind === "tab" ? "\t" : kind === "break" ? "\n" : kind === "text" || kind === "other" ? text : OBJECT,
    )
    .join("");
}

/** What a reader sees of an item: paragraphs and rows on lines of their own, and cells parted by tabs. Frames and notes are left out. */
export function plainText(item: Item): string {
  const { kind, children } = item;
  if (kind === "field") return textOf(item.tag);
  if (!item.isContainer)
    return item.tag.name === "text:ruby"
      ? textOf(childOf(item.tag, "text:ruby-base"))
      : positionalText([item]).replace(OBJECT, "");
  if (kind === "paragraph") return children.items.map((child) => (child.isContainer ? "" : plainText(child))).join("");
  return children.counted.map(plainText).join(kind === "row" ? "\t" : "\n");
}

/** Text as items. Tabs and line feeds are elements. */
export function textItems(text: string, chain: readonly Markup[]): Item[] {
  return text
    .split(/(\t|\r\n?|\n)/)
    .filter(Boolean)
    .map((piece) => {
      if (piece === "\t") return new Item("tab", markup("text:tab"), chain);
      return /^[\r\n]/.test(piece) ? new Item("break", markup("text:line-break"), chain) : Item.text(piece, chain);
    });
}

/** The spans that new text gets: those of what precedes it, or at the start, of what follows. A link does not grow at its ends. */
export function chainAt(paragraph: Item, position: number): readonly Markup[] {
  const [before, after] = [paragraph.children.at(position - 1), paragraph.children.at(position)];
  const isInside = (tag: Markup): boolean =>
    Boolean(before?.chain.includes(tag) && after?.chain.some((other) => other.attributes === tag.attributes));
  const last = paragraph.children.items.at(-1)?.tag;
  const chain = (before ?? after)?.chain ?? (last?.name === "text:span" ? [last] : []);
  return chain.every(({ name }) => name === "text:span")
    ? chain
    : chain.filter((tag) => tag.name === "text:span" || (tag.name !== "draw:a" && isInside(tag)));
}

export function insertItems(parent: Item, position: number, items: readonly Item[]): void {
  const children = parent.edit();
  children.splice(children.indexOf(position), 0, items);
}

/** Uncounted items inside the range go too. */
export function deleteItems(parent: Item, from: number, to: number): Item[] {
  const children = parent.edit();
  const [start, end] = children.span(from, to);
  return children.splice(start, end - start);
}

/** Maps the chain of everything in a range. */
export function rechain(
  paragraph: Item,
  from: number,
  to: number,
  change: (chain: readonly Markup[]) => readonly Markup[],
): void {
  const children = paragraph.edit();
  const known = new Map<readonly Markup[], readonly Markup[]>();
  for (const item of children.items.slice(...children.span(from, to))) {
    known.set(item.chain, known.get(item.chain) ?? change(item.chain));
    item.chain = known.get(item.chain) ?? item.chain;
  }
}

/** A paragraph's tag without the page break before it. */
function withoutBreak(tag: Markup, styles: AutomaticStyles): Markup {
  const [style] = styles.named(tag.attributes["text:style-name"] ?? "");
  const sets = childrenOf(style);
  if (!style?.attributes["style:master-page-name"] && !sets.some(({ attributes }) => attributes["fo:break-before"]))
    return tag;
  const children = sets.map((set) =>
    withAttributes(set, { "fo:break-before": undefined, "style:page-number": undefined }),
  );
  const plain = markup("style:style", { ...style?.attributes, "style:master-page-name": undefined }, children);
  return withAttributes(tag, { "text:style-name": styles.share(plain, "P") });
}

/** Takes the content from a position on out of a paragraph, and returns it as a paragraph like it, in a list item of its own. */
export function splitParagraph(paragraph: Item, position: number, styles: AutomaticStyles): Item {
  const children = paragraph.edit();
  const { chain: format = [] } = children.at(position) ? {} : (children.at(position - 1) ?? {});
  const index = children.indexOf(position);
  const fresh = (tag: Markup): Markup =>
    withAttributes(
      { ...tag, children: [] },
      { "xml:id": undefined, "text:id": undefined, "text:start-value": undefined },
    );
  const last = paragraph.chain.at(-1);
  const rest = new Item(
    "paragraph",
    fresh(withoutBreak(paragraph.tag, styles)),
    last?.name === "text:list-item" ? [...paragraph.chain.slice(0, -1), fresh(last)] : paragraph.chain,
  );
  rest.edit().splice(0, 0, children.splice(index, children.items.length - index));
  // After a split at the end, an empty span holds the format for the text to come.
  const span = format.findLast(({ name }) => name === "text:span");
  if (span) rest.children.splice(rest.children.items.length, 0, [new Item("other", { ...span, children: [] })]);
  return rest;
}

/** Joins the paragraph at a position with the next. An empty one takes the format of the next. */
export function mergeParagraphs(parent: Item, position: number): void {
  const blocks = parent.edit();
  const [first, second] = [blocks.single(position), blocks.at(position + 1)];
  if (first.kind !== "paragraph" || second?.kind !== "paragraph")
    throw new OdfError("invalid-address", "there are not two paragraphs there");
  if (first.children.length === 0) first.tag = second.tag;
  first.edit().splice(first.children.items.length, 0, second.children.items);
  blocks.splice(blocks.indexOf(position + 1), 1);
}

/** Replaces matches, which may cross spans, and returns their number. The new text is formatted like the first character of the old. */
export function replaceInParagraph(
  paragraph: Item,
  pattern: RegExp,
  replacement: (match: RegExpExecArray) => string,
): number {
  const matches = [...positionalText(paragraph.children.items).matchAll(pattern)].filter(
    ([found]) => found && !found.includes(OBJECT),
  );
  const texts = matches.map(replacement);
  for (const [number, { 0: found, index }] of [...matches.entries()].reverse()) {
    const text = texts[number] ?? "";
    // What stays the same at either end keeps its own format.
    let [start, end] = [0, 0];
    const [old, next] = [[...found], [...text]];
    while (start < Math.min(old.length - 1, next.length) && old[start] === next[start]) start++;
    while (start + end < Math.min(old.length - 1, next.length) && old.at(-1 - end) === next.at(-1 - end)) end++;
    const [from, to] = [
      index + old.slice(0, start).join("").length,
      index + old.slice(0, old.length - end).join("").length,
    ];
    const { chain = [] } = paragraph.children.at(from) ?? {};
    const children = paragraph.edit();
    const [first, last] = children.span(from, to);
    const marks = children.items.slice(first, last).filter(({ kind }) => kind === "other");
    children.splice(first, last - first, [
      ...textItems(next.slice(start, next.length - end).join(""), chain),
      ...marks,
    ]);
  }
  return matches.length;
}
