/** What `attrs` and `wrap` do to items. */

import { type AutomaticStyles, Item, type Items, TextTable } from "@odfsmith/doc/inside";
import { childOf, type Markup, markup, OdfError, storableText, withAttributes } from "@odfsmith/xml";
import { type Attrs, applyAttrs, familyIn } from "../../attrs/attrs.js";
import { type Bag, bagOf, ELEMENT_NAME, FAMILIES, STYLINGS, type Styling, tagOf } from "../../attrs/bag.js";
import { fromXml } from "../../basics/carried.js";
import { fromThing } from "../../basics/things.js";
import type { Wrap } from "./shapes.js";

/** Fits an element that uses an operation's `styles` to the part that it goes into. */
export type Adopt = (element: Markup) => Markup;

/** Equal for start tags that are spelled the same. */
export function tagKey({ name, attributes }: Markup): string {
  let key = name;
  for (const attribute in attributes) key += `\0${attribute}\0${attributes[attribute]}`;
  return `${key}\x01`;
}

/** How a kind of item names its style, or undefined if it has none. A comment is styled as a drawing. */
export function stylingOf({ kind }: Pick<Item, "kind">): Styling | undefined {
  if (kind === "comment") return STYLINGS.drawing;
  return Object.hasOwn(STYLINGS, kind) ? STYLINGS[kind as keyof typeof STYLINGS] : undefined;
}

/** The families whose short names each kind of item has. */
export const FAMILIES_OF: Partial<Record<Item["kind"], readonly string[]>> = {
  paragraph: ["paragraph", "character"],
  table: ["table"],
  row: ["row"],
  cell: ["cell", "paragraph", "character"],
  drawing: ["drawing", "image", "fill", "line", "shape", "paragraph", "character"],
  field: ["field"],
};

/** The elements that an item may become and still be of its kind. Other kinds have only one. */
const NAMES_OF: Partial<Record<Item["kind"], RegExp>> = {
  paragraph: /^text:[ph]$/,
  drawing: /^(draw|dr3d):/,
  field: /^(text:|field:fieldmark$)/,
};

const STYLED_KEYS = ["element", "styleId", "style", ...Object.keys(FAMILIES), "image", "fill", "line", "shape"];
const UNSTYLED_KEYS = ["element", "field"];

/** The tag of an item with `attrs` on it. For what has no style, only `element` and `field` count. */
export function formattedTag(
  item: Pick<Item, "kind" | "tag">,
  attrs: Attrs | undefined,
  styles: AutomaticStyles,
  adopt: Adopt,
  automaticName?: string,
): Markup {
  if (!attrs || Object.keys(attrs).length === 0) return item.tag;
  const styling = stylingOf(item);
  const bag = bagOf(item.tag, styling, styles);

  const relevant = styling ? STYLED_KEYS : UNSTYLED_KEYS;
  const own = Object.fromEntries(Object.entries(attrs).filter(([key]) => relevant.includes(key)));
  // In older files of the Toolkit, a paragraph's `character.style` is the style of its text.
  if ("character" in own) own.character = { ...familyIn(attrs, "character"), style: undefined };
  applyAttrs(bag, own, adopt);

  const name = String(bag.get(ELEMENT_NAME));
  const fits = NAMES_OF[item.kind]?.test(name) ?? name === item.tag.name;
  if (!fits) throw new OdfError("invalid-changes", `a ${item.kind} cannot become ${name}`);
  return { ...tagOf(bag, styling, styles, automaticName), children: item.tag.children };
}

const isLink = ({ name }: Markup): boolean => name === "text:a" || name === "draw:a";

/** All that the spans in a chain say. Inner ones win. */
export function bagOfChain(chain: readonly Markup[], styles: AutomaticStyles): Bag {
  const spans = chain.filter(({ name }) => name === "text:span");
  return new Map([[ELEMENT_NAME, "text:span"], ...spans.flatMap((span) => [...bagOf(span, STYLINGS.span, styles)])]);
}

/** The address of the innermost link in a chain. */
export function linkIn(chain: readonly Markup[]): string | undefined {
  return chain.findLast(isLink)?.attributes["xlink:href"];
}

/** All the spans of a chain become one, innermost, or none if that would say nothing. */
function withSpan(chain: readonly Markup[], attrs: Attrs, styles: AutomaticStyles, adopt: Adopt): Markup[] {
  const bag = bagOfChain(chain, styles);
  applyAttrs(bag, attrs, adopt);
  const span = tagOf(bag, STYLINGS.span, styles);
  const others = chain.filter(({ name }) => name !== "text:span");
  return Object.keys(span.attributes).length > 0 ? [...others, span] : others;
}

/** All the links of a chain become one, outermost, or none without a `url`. */
function withLink(chain: readonly Markup[], url: string | undefined): Markup[] {
  const others = chain.filter((tag) => !isLink(tag));
  if (url === undefined) return others;
  const link = chain.find(({ name }) => name === "text:a") ?? markup("text:a", { "xlink:type": "simple" });
  return [withAttributes(link, { "xlink:href": storableText(url) }), ...others];
}

/** The chain of some text with `attrs` on it: one link, if any, around one span, if any. */
export function formattedChain(
  chain: readonly Markup[],
  attrs: Attrs | undefined,
  styles: AutomaticStyles,
  adopt: Adopt,
): readonly Markup[] {
  const { url, ...character } = familyIn(attrs, "character");
  const isStyled = attrs?.styleId !== undefined || attrs?.style !== undefined || Object.keys(character).length > 0;
  const own = { styleId: attrs?.styleId, style: attrs?.style, character };
  const styled = isStyled ? withSpan(chain, own, styles, adopt) : chain;
  return url === undefined ? styled : withLink(styled, url ? String(url) : undefined);
}

/** The start tags of the elements that a `wrap` opens, outermost first. */
export function openedBy({ open = [] }: Wrap, adopt: Adopt): Markup[] {
  return open.map((tag) => ({ ...adopt(typeof tag === "string" ? fromXml(tag) : fromThing(tag, /./)), children: [] }));
}

/** Gives the item at `index` a chain. The items after it that were in a wrapper which it began stay with it. */
export function rewrap(siblings: Items, index: number, keep: number, opened: readonly Markup[]): void {
  const { items } = siblings;
  const previous = items[index - 1]?.chain ?? [];
  const item = items[index];
  if (!item) return;
  if (keep > previous.length)
    throw new OdfError(
      "invalid-changes",
      `wrap.keep is ${keep}, but the previous component is in only ${previous.length} elements`,
    );

  const old = item.chain;
  item.chain = [...previous.slice(0, keep), ...opened];
  for (const [depth, tag] of old.entries()) {
    const heir = item.chain[depth];
    if (previous[depth] === tag || heir?.name !== tag.name) continue;
    for (let at = index + 1; at < items.length; at++) {
      const next = items[at];
      if (next?.chain[depth] !== tag) break;
      next.chain = next.chain.with(depth, heir);
    }
  }
}

/** The picture that `attrs` gives a frame, as a link or as data. Older files have the link under `drawing`. */
function pictureIn(attrs: Attrs | undefined): Markup | undefined {
  const { imageUrl = familyIn(attrs, "drawing").imageUrl, imageData } = familyIn(attrs, "image");
  if (typeof imageUrl === "string" && imageUrl) {
    const link = { "xlink:type": "simple", "xlink:show": "embed", "xlink:actuate": "onLoad" };
    return markup("draw:image", { "xlink:href": storableText(imageUrl), ...link });
  }
  if (typeof imageData !== "string") return undefined;
  const base64 = storableText(imageData.replace(/^data:[^,]*,/, ""));
  return markup("draw:image", {}, [markup("office:binary-data", {}, [base64])]);
}

/** Replaces the child of the same name, or else adds the element at one end. */
function putChild(item: Item, element: Markup, end: "first" | "last"): void {
  const children = item.edit();
  const added = [new Item("other", element)];
  const index = children.items.findIndex(({ tag }) => tag.name === element.name);
  if (index >= 0) children.splice(index, 1, added);
  else children.splice(end === "first" ? 0 : children.items.length, 0, added);
}

/** The attributes that are stored in an item's children: a table's columns, and a frame's picture and description. */
export function applyChildAttrs(item: Item, attrs: Attrs | undefined, styles: AutomaticStyles): void {
  const { tableGrid } = familyIn(attrs, "table");
  if (item.kind === "table" && Array.isArray(tableGrid)) TextTable.setGrid(item, tableGrid.map(Number), styles);
  if (item.kind !== "drawing") return;

  const picture = pictureIn(attrs);
  if (picture) putChild(item, picture, "first");
  const { description } = familyIn(attrs, "drawing");
  if (typeof description === "string") putChild(item, markup("svg:desc", {}, [storableText(description)]), "last");
}

/** The link of a frame's picture. Other items, and pictures stored as data, have none. */
export function imageUrlOf(item: Item): string | undefined {
  return item.kind === "drawing" ? childOf(item.tag, "draw:image")?.attributes["xlink:href"] : undefined;
}
