/** What `attrs` and `wrap` do to items. */
import {
  type AutomaticStyles,
  type Item,
  type ListPlace,
  listPlaceOf,
  type Sequence,
  setGrid,
  setListPlace,
} from "@odfsmith/doc";
import { childOf, type Markup, markup, OdfError, storableText, withAttributes } from "@odfsmith/xml";
import { type Attrs, applyAttrs, familyIn } from "../../attrs/attrs.js";
import { type Bag, bagOf, ELEMENT_NAME, FAMILIES, STYLINGS, type Styling, tagOf } from "../../attrs/bag.js";
import { fromXml } from "../../basics/carried.js";
import type { Wrap } from "./shapes.js";

export type Adopt = (element: Markup) => Markup;

/** Equal for start tags that are spelled the same. */
export function tagKey({ name, attributes }: Markup): string {
  let key = name;
  for (const attribute in attributes) key += `\0${attribute}\0${attributes[attribute]}`;
  return `${key}\x01`;
}

export function stylingOf({ kind }: Pick<Item, "kind">): Styling | undefined {
  return kind === "comment"
    ? STYLINGS.drawing
    : Object.hasOwn(STYLINGS, kind)
      ? STYLINGS[kind as keyof typeof STYLINGS]
      : undefined;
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
  const relevant = [
    "element",
    ...(styling ? ["styleId", "style", ...Object.keys(FAMILIES), "image", "fill", "line", "shape"] : ["field"]),
  ];
  const own = Object.fromEntries(Object.entries(attrs).filter(([key]) => relevant.includes(key)));
  // In older files of the Toolkit, a paragraph's `character.style` is the style of its text.
  applyAttrs(
    bag,
    "character" in own ? { ...own, character: { ...familyIn(attrs, "character"), style: undefined } } : own,
    adopt,
  );
  const name = String(bag.get(ELEMENT_NAME));
  const fits =
    { paragraph: /^text:[ph]$/, drawing: /^(draw|dr3d):/, field: /^(text:|field:fieldmark$)/ }[
      item.kind as string
    ]?.test(name) ?? name === item.tag.name;
  if (!fits) throw new OdfError("invalid-changes", `a ${item.kind} cannot become ${name}`);
  return { ...tagOf(bag, styling, styles, automaticName), children: item.tag.children };
}

const isLink = ({ name }: Markup): boolean => name === "text:a" || name === "draw:a";

/** All that the spans in a chain say. Inner ones win. */
export function bagOfChain(chain: readonly Markup[], styles: AutomaticStyles): Bag {
  const spans = chain.filter(({ name }) => name === "text:span");
  return new Map([[ELEMENT_NAME, "text:span"], ...spans.flatMap((span) => [...bagOf(span, STYLINGS.span, styles)])]);
}

export function linkIn(chain: readonly Markup[]): string | undefined {
  return chain.findLast(isLink)?.attributes["xlink:href"];
}

/** The chain of some text with `attrs` on it: one link, if any, around one span, if any. */
export function formattedChain(
  chain: readonly Markup[],
  attrs: Attrs | undefined,
  styles: AutomaticStyles,
  adopt: Adopt,
): readonly Markup[] {
  const { url, ...character } = familyIn(attrs, "character");
  let result = chain;
  if (attrs?.styleId !== undefined || attrs?.style !== undefined || Object.keys(character).length > 0) {
    const bag = bagOfChain(chain, styles);
    applyAttrs(bag, { styleId: attrs?.styleId, style: attrs?.style, character }, adopt);
    const span = tagOf(bag, STYLINGS.span, styles);
    result = [
      ...chain.filter(({ name }) => name !== "text:span"),
      ...(Object.keys(span.attributes).length > 0 ? [span] : []),
    ];
  }
  if (url === undefined) return result;
  const link = url
    ? [
        withAttributes(chain.find(({ name }) => name === "text:a") ?? markup("text:a", { "xlink:type": "simple" }), {
          "xlink:href": storableText(String(url)),
        }),
      ]
    : [];
  return [...link, ...result.filter((tag) => !isLink(tag))];
}

export function openedBy({ open = [] }: Wrap, adopt: Adopt): Markup[] {
  return open.map((xml) => ({ ...adopt(fromXml(xml)), children: [] }));
}

/** Gives the item at `index` a chain. The items after it that were in a wrapper which it began stay with it. */
export function rewrap(siblings: Sequence, index: number, keep: number, opened: readonly Markup[]): void {
  const { items } = siblings;
  const [previous, item] = [items[index - 1]?.chain ?? [], items[index]];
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
    for (let next = items[index + 1], at = index + 1; next?.chain[depth] === tag; next = items[++at])
      next.chain = next.chain.with(depth, heir);
  }
}

const LIST_KEYS = ["listLevel", "listStyleId", "listStart", "listLabelHidden", "listStartValue"];

/** `styleOf` gives the name here of a list style. */
export function applyListAttrs(
  siblings: Sequence,
  index: number,
  attrs: Attrs | undefined,
  styleOf: (id: string) => string,
): void {
  const given = familyIn(attrs, "paragraph");
  const item = siblings.items[index];
  if (!item || !LIST_KEYS.some((key) => given[key] !== undefined)) return;
  const old = listPlaceOf(item, siblings.items[index - 1]);
  const {
    listLevel = old?.level,
    listStyleId,
    listStart,
    listLabelHidden = old?.isUnlabelled,
    listStartValue = old?.startValue,
    listId,
    listXmlId,
    listItemXmlId,
  } = given;
  const text = (value: unknown): string | undefined =>
    typeof value === "string" && value ? storableText(value) : undefined;
  const level =
    typeof listLevel === "number"
      ? Math.min(Math.floor(listLevel), 50)
      : listLevel === undefined && text(listStyleId)
        ? 0
        : -1;
  const style = listStyleId === undefined ? old?.style : text(listStyleId) && styleOf(String(listStyleId));
  const place: ListPlace = {
    level,
    style,
    startsList: listStart === true,
    isUnlabelled: listLabelHidden === true,
    startValue: typeof listStartValue === "number" && listStartValue >= 0 ? listStartValue : undefined,
    listAttributes: {
      "xml:id": text(listXmlId),
      "text:continue-list": listId === listXmlId ? undefined : text(listId),
    },
    itemAttributes: { "xml:id": text(listItemXmlId) },
  };
  const isSame =
    old &&
    old.level === level &&
    old.style === style &&
    old.isUnlabelled === place.isUnlabelled &&
    old.startValue === place.startValue &&
    !listStart;
  if (!isSame)
    setListPlace(siblings, index, level >= 0 && listStyleId !== null && listStyleId !== "" ? place : undefined);
}

/** The Toolkit's attributes for the place of a paragraph in a list. */
export function listAttrsOf(item: Item, previous: Item | undefined): Record<string, unknown> {
  const place = listPlaceOf(item, previous);
  if (!place) return {};
  const { "xml:id": listXmlId, "text:continue-list": listId = listXmlId } =
    (place.startsList && place.listAttributes) || {};
  const all = {
    listLevel: place.level,
    listStyleId: place.style,
    listStart: place.startsList || undefined,
    listLabelHidden: place.isUnlabelled || undefined,
    listStartValue: place.startValue,
    listId,
    listXmlId,
    listItemXmlId: place.itemAttributes?.["xml:id"],
  };
  return Object.fromEntries(Object.entries(all).filter(([, value]) => value !== undefined));
}

/** The attributes that are stored in an item's children: a table's columns, and a frame's picture and description. */
export function applyChildAttrs(
  item: Item,
  attrs: Attrs | undefined,
  styles: AutomaticStyles,
  make: (element: Markup) => Item,
): void {
  const { tableGrid } = familyIn(attrs, "table");
  if (item.kind === "table" && Array.isArray(tableGrid)) setGrid(item, tableGrid.map(Number), styles);
  if (item.kind !== "drawing") return;
  const put = (element: Markup, isFirst: boolean): void => {
    const children = item.edit();
    const index = children.items.findIndex(({ tag }) => tag.name === element.name);
    children.splice(index >= 0 ? index : isFirst ? 0 : children.items.length, Number(index >= 0), [make(element)]);
  };
  const { description, imageUrl: older } = familyIn(attrs, "drawing");
  const { imageUrl = older, imageData } = familyIn(attrs, "image");
  const link = { "xlink:type": "simple", "xlink:show": "embed", "xlink:actuate": "onLoad" };
  if (typeof imageUrl === "string" && imageUrl)
    put(markup("draw:image", { "xlink:href": storableText(imageUrl), ...link }), true);
  else if (typeof imageData === "string")
    put(
      markup("draw:image", {}, [
        markup("office:binary-data", {}, [storableText(imageData.replace(/^data:[^,]*,/, ""))]),
      ]),
      true,
    );
  if (typeof description === "string") put(markup("svg:desc", {}, [storableText(description)]), false);
}

export function imageUrlOf(item: Item): string | undefined {
  return item.kind === "drawing" ? childOf(item.tag, "draw:image")?.attributes["xlink:href"] : undefined;
}
