/** Lets the objects that users hold work on their elements through items, as changes do. */
import type { OdfElement } from "@odfsmith/dom";
import { type Content, markup, OdfError, shown } from "@odfsmith/xml";
import { prepareRichText, type RichText } from "../content/rich-text.js";
import type { Kind } from "./model/component.js";
import { Item } from "./model/item.js";
import type { TextStyles } from "./text-styles.js";

/** An element as an item to read. Changes to the item do not reach the document; `editItem` is for those. */
export function readItem(kind: Kind, element: OdfElement): Item {
  return new Item(kind, element.checkOut().markup);
}

/** Throws if the element, or one around it, has been removed from its document. */
export function checkAttached(element: OdfElement): void {
  let top = element;
  while (top.parent) top = top.parent;
  if (top !== element.part.root)
    throw new OdfError("invalid-argument", `this <${element.name}> has been removed from its document`);
}

/** If `edit` throws, the element stays as it was. */
export function editItem<T>(kind: Kind, element: OdfElement, edit: (item: Item) => T): T {
  checkAttached(element);
  const { markup: old, checkIn } = element.checkOut();
  const item = new Item(kind, old);
  const result = edit(item);
  const changed = item.toMarkup();
  if (changed !== old) checkIn(changed);
  return result;
}

/** Rich text as the content of one paragraph, in which a line feed is a line break. */
export function inlineOf(text: RichText, styles: TextStyles): Content[] {
  const lines = prepareRichText(text, styles.options)(styles.automatic);
  return lines.flatMap((line, index) => (index > 0 ? [markup("text:line-break"), ...line] : line));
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
