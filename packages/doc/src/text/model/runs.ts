/** Edits within and between paragraphs. */
import { childOf, childrenOf, type Markup, markup, OdfError, textOf, withAttributes } from "@odfsmith/xml";
import type { AutomaticStyles } from "../../styles/automatic.js";
import { Item } from "./item.js";

/** Stands for an object, such as a picture or a comment, so that each position is one UTF-16 unit. */
const OBJECT = "\ufffc";

function charactersOf({ kind, text }: Item): string {
  if (kind === "text" || kind === "other") return text;
  if (kind === "tab") return "\t";
  return kind === "break" ? "\n" : OBJECT;
}

/** The text of some items, with a character for each position. */
export function positionalText(items: readonly Item[]): string {
  return items.map(charactersOf).join("");
}

/**
 * What a reader sees of an item: paragraphs and rows on lines of their own, and cells parted by tabs. Frames
 * and notes are left out.
 */
export function plainText(item: Item): string {
  const { kind, children } = item;
  if (kind === "field") return textOf(item.tag);
  if (item.tag.name === "text:ruby") return textOf(childOf(item.tag, "text:ruby-base"));
  if (!item.isContainer) return charactersOf(item).replace(OBJECT, "");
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

/**
 * The spans that new text gets: those of what precedes it, or at the start, of what follows. A link does not
 * grow at its ends.
 */
export function chainAt(paragraph: Item, position: number): readonly Markup[] {
  const before = paragraph.children.at(position - 1);
  const after = paragraph.children.at(position);
  const isInside = (tag: Markup): boolean =>
    Boolean(before?.chain.includes(tag) && after?.chain.some((other) => other.attributes === tag.attributes));

  // An empty paragraph may keep its format in an empty span, as `splitParagraph` leaves it.
  const last = paragraph.children.items.at(-1)?.tag;
  const chain = (before ?? after)?.chain ?? (last?.name === "text:span" ? [last] : []);
  return chain.every(({ name }) => name === "text:span")
    ? chain
    : chain.filter((tag) => tag.name === "text:span" || (tag.name !== "draw:a" && isInside(tag)));
}

/** Puts items in before a position, cutting a run if need be. They keep the chains that they have. */
export function insertItems(parent: Item, position: number, items: readonly Item[]): void {
  const children = parent.edit();
  children.splice(children.indexOf(position), 0, items);
}

/** Takes out the positions from `from` up to `to`, and returns their items. Uncounted ones inside the range go too. */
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
    const chain = known.get(item.chain) ?? change(item.chain);
    known.set(item.chain, chain);
    item.chain = chain;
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

/**
 * Takes the content from a position on out of a paragraph, and returns it as a paragraph like it, in a list
 * item of its own.
 */
export function splitParagraph(paragraph: Item, position: number, styles: AutomaticStyles): Item {
  const children = paragraph.edit();
  const isAtEnd = !children.at(position);
  const format = isAtEnd ? children.at(position - 1)?.chain : undefined;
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
  const span = format?.findLast(({ name }) => name === "text:span");
  if (span) rest.children.splice(rest.children.items.length, 0, [new Item("other", { ...span, children: [] })]);
  return rest;
}

/** Joins the paragraph at a position with the next. An empty one takes the format of the next. */
export function mergeParagraphs(parent: Item, position: number): void {
  const blocks = parent.edit();
  const first = blocks.single(position);
  const second = blocks.at(position + 1);
  if (first.kind !== "paragraph" || second?.kind !== "paragraph")
    throw new OdfError("invalid-address", "there are not two paragraphs there");
  if (first.children.length === 0) first.tag = second.tag;
  first.edit().splice(first.children.items.length, 0, second.children.items);
  blocks.splice(blocks.indexOf(position + 1), 1);
}

/**
 * Narrows a replacement to the part that differs, so that what stays the same at either end keeps its own format.
 * One old character always stays in it, to give the new text a format. Positions count from the start of `found`.
 */
function differingPart(found: string, replacement: string): { from: number; to: number; text: string } {
  const old = [...found];
  const next = [...replacement];
  const most = Math.min(old.length - 1, next.length);
  let start = 0;
  while (start < most && old[start] === next[start]) start++;
  let end = 0;
  while (start + end < most && old.at(-1 - end) === next.at(-1 - end)) end++;

  return {
    from: old.slice(0, start).join("").length,
    to: old.slice(0, old.length - end).join("").length,
    text: next.slice(start, next.length - end).join(""),
  };
}

/** Puts text in place of a range. Bookmarks and the like inside it stay, after the new text. */
function replaceRange(paragraph: Item, from: number, to: number, text: string): void {
  const chain = paragraph.children.at(from)?.chain ?? [];
  const children = paragraph.edit();
  const [start, end] = children.span(from, to);
  const marks = children.items.slice(start, end).filter(({ kind }) => kind === "other");
  children.splice(start, end - start, [...textItems(text, chain), ...marks]);
}

/**
 * Replaces matches, which may cross spans, and returns their number. The new text is formatted like the first
 * character of the old. An empty match, or one with an object in it, is passed over.
 */
export function replaceInParagraph(
  paragraph: Item,
  pattern: RegExp,
  replacement: (match: RegExpExecArray) => string,
): number {
  const all = [...positionalText(paragraph.children.items).matchAll(pattern)];
  const matches = all.filter(([found]) => found && !found.includes(OBJECT));
  const texts = matches.map(replacement);

  // From the last to the first, so that the positions of those still to come hold.
  for (const [number, match] of [...matches.entries()].reverse()) {
    const { from, to, text } = differingPart(match[0], texts[number] ?? "");
    replaceRange(paragraph, match.index + from, match.index + to, text);
  }
  return matches.length;
}
