/** Lists as a property of paragraphs: a level and a style, from which the nesting follows. */
import { type Markup, markup, withAttributes } from "@odfsmith/xml";
import type { Item, Items } from "./item.js";

/** Where a paragraph stands in a list. */
export interface ListPlace {
  /** Counted from 0. */
  readonly level: number;
  readonly style: string | undefined;
  /** Whether it begins a list, although one with the same style comes just before. */
  readonly startsList?: boolean;
  /** Whether it has no bullet or number, as a further paragraph of an item has none. */
  readonly isUnlabelled?: boolean;
  readonly startValue?: number;
  /** Attributes for the list and the item, if they are new. */
  readonly listAttributes?: Readonly<Record<string, string | undefined>>;
  readonly itemAttributes?: Readonly<Record<string, string | undefined>>;
}

const LIST = "text:list";

/** A chain as what lies outside all lists, and the lists with their items. */
function splitChain(chain: readonly Markup[] = []): { outer: Markup[]; lists: Markup[] } {
  const at = chain.findIndex(({ name }) => name === LIST || name === "text:numbered-paragraph");
  return at < 0 ? { outer: [...chain], lists: [] } : { outer: chain.slice(0, at), lists: chain.slice(at) };
}

/** Undefined for a block outside all lists. `previous` is the block before it, which may share its list or item. */
export function listPlaceOf(item: Item, previous: Item | undefined): ListPlace | undefined {
  const own = splitChain(item.chain).lists;
  const lists = own.filter(({ name }) => name === LIST);
  const entry = own.at(-1);
  if (!entry || !lists[0]) return undefined;
  const goesOn = previous?.chain.includes(entry) ?? false;
  const start = goesOn ? undefined : entry.attributes["text:start-value"];
  return {
    level: lists.length - 1,
    style: lists.findLast(({ attributes }) => attributes["text:style-name"])?.attributes["text:style-name"],
    startsList: !previous?.chain.includes(lists[0]),
    isUnlabelled: goesOn || entry.name === "text:list-header",
    startValue: start === undefined ? start : Number(start),
    listAttributes: lists[0].attributes,
    itemAttributes: goesOn ? {} : entry.attributes,
  };
}

/** The chain that a new block gets: the sections, but not the lists, that it lands in. */
export function chainForNew(parent: Item, index: number): Markup[] {
  const { items } = parent.children;
  const before = items[index - 1];
  const after = items[index];
  const { outer } = splitChain((before ?? after)?.chain);
  const shared = before && after ? outer.filter((tag, depth) => after.chain[depth] === tag) : outer;
  if (parent.tag.name !== "draw:frame" || shared.length > 0) return shared.filter(({ name }) => name !== "draw:a");
  // The text of a frame lies in a text box.
  return [before?.chain[0] ?? after?.chain[0] ?? markup("draw:text-box")];
}

/** The lists and items around a neighbour, if a block inside `outer` can join them at `place`. Otherwise none. */
function joinableLists(neighbour: Item | undefined, outer: readonly Markup[], place: ListPlace): Markup[] {
  if (!neighbour || place.startsList) return [];
  const { outer: around, lists } = splitChain(neighbour.chain);
  const isBeside = around.at(-1) === outer.at(-1) && lists[0]?.name === LIST;
  const hasStyle = place.style === undefined || place.style === listPlaceOf(neighbour, undefined)?.style;
  return isBeside && hasStyle ? lists : [];
}

/** The item that directly holds a block at `place`. */
function newEntry({ isUnlabelled, itemAttributes, startValue }: ListPlace): Markup {
  if (isUnlabelled) return markup("text:list-header", itemAttributes);
  return withAttributes(markup("text:list-item", itemAttributes), { "text:start-value": startValue });
}

/** Puts the block at `index` into a list, joining a neighbouring one of the same style, or takes it out of all. */
export function setListPlace(blocks: Items, index: number, place: ListPlace | undefined): void {
  const item = blocks.items[index];
  if (!item) return;
  const { outer } = splitChain(item.chain);
  if (!place || place.level < 0) {
    item.chain = outer;
    return;
  }

  // A chain alternates lists and items, so each level adds two to its length.
  const length = 2 * (place.level + 1);
  const before = joinableLists(blocks.items[index - 1], outer, place);
  const joined = before.length > 0 ? before : joinableLists(blocks.items[index + 1], outer, place).slice(0, 1);
  const sharesEntry = place.isUnlabelled && before.length >= length;
  const lists = joined.slice(0, sharesEntry ? length : length - 1);

  if (lists.length === 0) lists.push(markup(LIST, { ...place.listAttributes, "text:style-name": place.style }));
  while (lists.length < length - 1) lists.push(markup(lists.length % 2 === 0 ? LIST : "text:list-item"));
  if (!sharesEntry) lists.push(newEntry(place));
  item.chain = [...outer, ...lists];
}
