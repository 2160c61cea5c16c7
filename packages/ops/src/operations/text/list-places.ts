/** The place of a paragraph in a list, to and from the Toolkit's attributes of paragraphs. */
import { type Item, type Items, type ListPlace, Lists } from "@odfsmith/doc/inside";
import { storableText } from "@odfsmith/xml";
import { type Attrs, familyIn } from "../../attrs/attrs.js";

type Given = ReturnType<typeof familyIn>;

const LIST_KEYS = ["listLevel", "listStyleId", "listStart", "listLabelHidden", "listStartValue"];

/** Each level is two more elements around the paragraph, so a number must not make thousands. */
const DEEPEST_LEVEL = 50;
const NO_LEVEL = -1;

function textIn(value: unknown): string | undefined {
  return typeof value === "string" && value ? storableText(value) : undefined;
}

/** Counted from 0. A list style alone puts a paragraph at the top of a list. */
function levelOf(given: Given, old: ListPlace | undefined): number {
  const { listLevel = old?.level, listStyleId } = given;
  if (typeof listLevel === "number") return Math.min(Math.floor(listLevel), DEEPEST_LEVEL);
  return listLevel === undefined && textIn(listStyleId) ? 0 : NO_LEVEL;
}

/** The given attributes on top of the old place. */
function placeWith(given: Given, old: ListPlace | undefined, styleOf: (id: string) => string): ListPlace {
  const { listStyleId, listStart, listId, listXmlId, listItemXmlId } = given;
  const { listLabelHidden = old?.isUnlabelled, listStartValue = old?.startValue } = given;
  const styleId = textIn(listStyleId);
  return {
    level: levelOf(given, old),
    style: listStyleId === undefined ? old?.style : styleId && styleOf(styleId),
    startsList: listStart === true,
    isUnlabelled: listLabelHidden === true,
    startValue: typeof listStartValue === "number" && listStartValue >= 0 ? listStartValue : undefined,
    listAttributes: {
      "xml:id": textIn(listXmlId),
      "text:continue-list": listId === listXmlId ? undefined : textIn(listId),
    },
    itemAttributes: { "xml:id": textIn(listItemXmlId) },
  };
}

function isSamePlace(a: ListPlace, b: ListPlace): boolean {
  return (
    a.level === b.level && a.style === b.style && a.isUnlabelled === b.isUnlabelled && a.startValue === b.startValue
  );
}

/** Moves the paragraph at `index` into, within or out of a list. `styleOf` gives the name here of a list style. */
export function applyListAttrs(
  siblings: Items,
  index: number,
  attrs: Attrs | undefined,
  styleOf: (id: string) => string,
): void {
  const given = familyIn(attrs, "paragraph");
  const item = siblings.items[index];
  if (!item || LIST_KEYS.every((key) => given[key] === undefined)) return;

  const old = Lists.listPlaceOf(item, siblings.items[index - 1]);
  const place = placeWith(given, old, styleOf);
  if (old && isSamePlace(old, place) && !given.listStart) return;

  const isInList = place.level >= 0 && given.listStyleId !== null && given.listStyleId !== "";
  Lists.setListPlace(siblings, index, isInList ? place : undefined);
}

/** The attributes that give a new paragraph this one's place. There are none outside lists. */
export function listAttrsOf(item: Item, previous: Item | undefined): Record<string, unknown> {
  const place = Lists.listPlaceOf(item, previous);
  if (!place) return {};

  const list = place.startsList ? place.listAttributes : undefined;
  const all = {
    listLevel: place.level,
    listStyleId: place.style,
    listStart: place.startsList || undefined,
    listLabelHidden: place.isUnlabelled || undefined,
    listStartValue: place.startValue,
    listId: list?.["text:continue-list"] ?? list?.["xml:id"],
    listXmlId: list?.["xml:id"],
    listItemXmlId: place.itemAttributes?.["xml:id"],
  };
  return Object.fromEntries(Object.entries(all).filter(([, value]) => value !== undefined));
}
