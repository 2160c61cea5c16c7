/** Lists as a property of paragraphs: a level and a style, from which the nesting follows. */
import { type Markup, markup, withAttributes } from "@odfsmith/xml";
import type { Item, Items } from "./item.js";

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
function splitChain(chain: readonly Markup[] = []): [outer: Markup[], lists: Markup[]] {
  const at = chain.findIndex(({ name }) => name === LIST || name === "text:numbered-paragraph");
  return at < 0 ? [[...chain], []] : [chain.slice(0, at), chain.slice(at)];
}

export function listPlaceOf(item: Item, previous: Item | undefined): ListPlace | undefined {
  const [, own] = splitChain(item.chain);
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
  const [before, after] = [items[index - 1], items[index]];
  const [outer] = splitChain((before ?? after)?.chain);
  const shared = before && after ? outer.filter((tag, depth) => after.chain[depth] === tag) : outer;
  if (parent.tag.name !== "draw:frame" || shared.length > 0) return shared.filter(({ name }) => name !== "draw:a");
  return [before?.chain[0] ?? after?.chain[0] ?? markup("draw:text-box")];
}

/** Puts the block at `index` into a list, joining a neighbouring one of the same style, or takes it out of all. */
export function setListPlace(blocks: Items, index: number, place: ListPlace | undefined): void {
  const [previous, item, next] = [blocks.items[index - 1], blocks.items[index], blocks.items[index + 1]];
  if (!item) return;
  const [outer] = splitChain(item.chain);
  const joinable = (other: Item | undefined): Markup[] => {
    const [around, lists] = splitChain(other?.chain);
    const style = other && listPlaceOf(other, undefined)?.style;
    const fits =
      around.at(-1) === outer.at(-1) &&
      lists[0]?.name === LIST &&
      (place?.style === undefined || place.style === style);
    return fits && !place?.startsList ? lists : [];
  };
  const { level = -1, isUnlabelled, startValue } = place ?? {};
  const before = joinable(previous);
  const goesOn = isUnlabelled && before.length >= 2 * level + 2;
  // A chain alternates lists and items, so the list of a level is at twice the level.
  const lists = (before.length > 0 ? before : joinable(next).slice(0, 1)).slice(
    0,
    Math.max(2 * level + (goesOn ? 2 : 1), 0),
  );
  while (lists.length < 2 * level + 2) {
    const isLast = lists.length === 2 * level + 1;
    const root = { ...place?.listAttributes, "text:style-name": place?.style };
    const entry = markup(
      isLast && isUnlabelled ? "text:list-header" : "text:list-item",
      isLast ? place?.itemAttributes : {},
    );
    if (lists.length % 2 === 0) lists.push(markup(LIST, lists.length === 0 ? root : {}));
    else lists.push(isLast && !isUnlabelled ? withAttributes(entry, { "text:start-value": startValue }) : entry);
  }
  item.chain = [...outer, ...lists];
}
