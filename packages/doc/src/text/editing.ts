/** Lets the objects that users hold work on their elements through items, as changes do. */
import type { OdfElement } from "@odfsmith/dom";
import { type Content, type Markup, markup, OdfError, shown } from "@odfsmith/xml";
import { prepareRichText, type RichText } from "../content/rich-text.js";
import { concealerFor } from "./changes/concealing.js";
import { trackerOf } from "./changes/tracker.js";
import type { Kind } from "./model/component.js";
import { Item } from "./model/item.js";
import { plainText } from "./model/runs.js";
import { isAttached } from "./ranges.js";
import type { TextStyles } from "./text-styles.js";
import { forgetStoredValue } from "./tidying.js";

/** The element that holds a story's blocks, and the styles that they can use. */
export interface StoryHome {
  readonly element: OdfElement;
  readonly styles: TextStyles;
}

/** An element as an item to read. Changes to the item do not reach the document; `editItem` is for those. */
export function readItem(kind: Kind, element: OdfElement): Item {
  return itemOf(kind, element, element.checkOut().markup);
}

/** A paragraph is as a reader sees it: with the base text of its rubies, and without deleted text. */
function itemOf(kind: Kind, element: OdfElement, source: Markup): Item {
  const item = new Item(kind, source);
  item.opensRuby = true;
  if (kind === "paragraph") concealerFor(element)?.conceal(item);
  return item;
}

/** Throws if the element, or one around it, has been removed from its document. */
export function checkAttached(element: OdfElement): void {
  if (!isAttached(element))
    throw new OdfError("invalid-argument", `this <${element.name}> has been removed from its document`);
}

/** If `edit` throws, the element stays as it was. A change of a paragraph's text is tracked if the document's are. */
export function editItem<T>(kind: Kind, element: OdfElement, edit: (item: Item) => T, { mayTrack = true } = {}): T {
  checkAttached(element);
  const { markup: old, checkIn } = element.checkOut();
  const item = itemOf(kind, element, old);
  const isText = kind === "paragraph";
  const before = isText ? plainText(item) : "";
  const result = edit(item);
  const changed = item.toMarkup();
  if (changed === old) return result;

  const tracker = isText && mayTrack ? trackerOf(element) : undefined;
  const records: Markup[] = [];
  checkIn(tracker ? tracker.compare(old, changed, records) : changed);
  tracker?.store(element, records);
  if (isText && plainText(item) !== before) forgetStoredValue(element);
  return result;
}

/** The content of a paragraph for each line of a text. */
export function linesOfText(text: RichText, styles: TextStyles): readonly (readonly Content[])[] {
  return prepareRichText(text, styles.options)(styles.automatic);
}

/** Rich text as the content of one paragraph, in which a line feed is a line break. */
export function inlineOf(text: RichText, styles: TextStyles): Content[] {
  return linesOfText(text, styles).flatMap((line, index) => (index > 0 ? [markup("text:line-break"), ...line] : line));
}

/** The items that some content would be in a paragraph. */
export function itemsOf(content: readonly Content[]): readonly Item[] {
  return new Item("paragraph", markup("text:p", {}, content)).children.items;
}

/** Returns a whole number from `least` to `most`, both included, and throws `invalid-address` for anything else. */
export function checkCount(what: string, value: number, least: number, most: number): number {
  if (Number.isInteger(value) && value >= least && value <= most) return value;
  throw new OdfError("invalid-address", `${what} must be a whole number from ${least} to ${most}, not ${shown(value)}`);
}

/** A pattern that finds every match. A string stands for itself. */
export function everyMatchOf(pattern: string | RegExp): RegExp {
  if (pattern instanceof RegExp) return new RegExp(pattern, `${pattern.flags.replace(/[gy]/g, "")}g`);
  if (typeof pattern !== "string" || pattern === "")
    throw new OdfError("invalid-argument", `${shown(pattern)} is neither some text nor a regular expression`);
  return new RegExp(pattern.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&"), "g");
}

/** The first of `stem` and a number that no element of a kind has for an attribute. */
export function freeName(element: OdfElement, kind: string, attribute: string, stem: string): string {
  const taken = new Set(element.part.root.descendants(kind).map((each) => each.getRaw(attribute)));
  let count = taken.size + 1;
  while (taken.has(stem + count)) count++;
  return stem + count;
}
