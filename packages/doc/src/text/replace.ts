/** Find and replace in the paragraphs of any element. */
import type { OdfElement } from "@odfsmith/dom";
import { isMarkup, type Markup, OdfError, shown, textOf, withAttributes } from "@odfsmith/xml";
import { isParagraph } from "../core/inline.js";
import { checkText, type TextOptions } from "../core/value.js";
import { Concealer } from "./changes/concealing.js";
import { TRACKED } from "./changes/regions.js";
import { type Tracker, trackerOf } from "./changes/tracker.js";
import { everyMatchOf } from "./editing.js";
import { Item } from "./model/item.js";
import { plainText, replaceInParagraph } from "./model/runs.js";

/** With a regular expression, a string may have `$1`, `$<name>`, `$&` and `$$`. With text to find, it is taken as it is. */
export type Replacement = string | ((match: RegExpExecArray) => string);

function expanded(template: string, match: RegExpExecArray): string {
  return template.replace(/\$(?:([$&])|(\d\d?)|<([^>]*)>)/g, (whole, sign?: string, number?: string, name?: string) => {
    if (sign) return sign === "$" ? sign : match[0];
    if (name !== undefined) return match.groups ? (match.groups[name] ?? "") : whole;

    // As in `String.replace`, "$12" is the first group and a "2" where there is no twelfth.
    const digits = Number(number) < match.length ? String(number) : String(number).charAt(0);
    const group = Number(digits);
    if (group === 0 || group >= match.length) return whole;
    return (match[group] ?? "") + whole.slice(digits.length + 1);
  });
}

/** The headers, footers and fixed dates of slides have text without paragraphs. */
const PLAIN_TEXTS = /^presentation:(header|footer|date-time)-decl$/;

/** Whether a cell's text only shows a number or a formula's result. */
function isComputed({ attributes }: Markup): boolean {
  return "table:formula" in attributes || (attributes["office:value-type"] ?? "string") !== "string";
}

/** One search and its replacement, for any number of elements. `count` adds up the matches in all of them. */
export class Replacer {
  count = 0;
  readonly #pattern: RegExp;
  #concealer: Concealer | undefined;
  /** While a story's changes are tracked: by whom, and the new records. */
  #tracking: { readonly tracker: Tracker; readonly records: Markup[] } | undefined;
  readonly #textFor: (match: RegExpExecArray) => string;

  constructor(pattern: string | RegExp, replacement: Replacement, options: TextOptions) {
    this.#pattern = everyMatchOf(pattern);
    if (typeof replacement === "string") checkText(replacement, options);
    else if (typeof replacement !== "function")
      throw new OdfError("invalid-argument", `${shown(replacement)} is neither text nor a function`);

    const textFor = (match: RegExpExecArray): string => {
      if (typeof replacement === "function") return replacement(match);
      return typeof pattern === "string" ? replacement : expanded(replacement, match);
    };
    this.#textFor = (match) => checkText(textFor(match), options);
  }

  /** For a plain text, whose matches count `times` times. */
  inText(text: string, times = 1): string {
    let result = "";
    let copied = 0;
    for (const match of text.matchAll(this.#pattern)) {
      result += text.slice(copied, match.index) + this.#textFor(match);
      copied = match.index + match[0].length;
      this.count += times;
    }
    return result + text.slice(copied);
  }

  /** The very same markup if nothing in it matches. Deleted text in tracked changes stays. */
  inMarkup(element: Markup, isLiteral = false): Markup {
    if (element.name === TRACKED) {
      this.#concealer = Concealer.for(element);
      return element;
    }
    if (PLAIN_TEXTS.test(element.name)) return this.#inPlainText(element);
    const isInline = isParagraph(element) || /^text:(span|a)$/.test(element.name);
    const isCell = element.name.endsWith("table-cell");
    const children = element.children.map((child) => {
      if (!isMarkup(child)) return child;
      if (!isInline) this.#concealer?.pass(child);
      if (isCell && isParagraph(child) && isComputed(element)) return child;
      return this.inMarkup(child, isLiteral && isCell);
    });
    const own = children.some((child, index) => child !== element.children[index]) ? { ...element, children } : element;
    if (own !== element && "office:string-value" in own.attributes && isCell && !isComputed(own)) {
      return withAttributes(own, { "office:string-value": plainText(new Item("cell", own)) });
    }
    return isParagraph(own) ? this.#inParagraph(own, isLiteral) : own;
  }

  #inPlainText(element: Markup): Markup {
    const text = this.inText(textOf(element));
    return text === textOf(element) ? element : { ...element, children: [text] };
  }

  #inParagraph(element: Markup, isLiteral: boolean): Markup {
    const paragraph = new Item("paragraph", element);
    paragraph.isLiteral = isLiteral;
    paragraph.opensRuby = true;
    this.#concealer?.conceal(paragraph);
    this.count += replaceInParagraph(paragraph, this.#pattern, this.#textFor);
    const changed = paragraph.toMarkup();
    return this.#tracking && changed !== element
      ? this.#tracking.tracker.compare(element, changed, this.#tracking.records)
      : changed;
  }

  /** Changes nothing yet, and returns what makes the change, so that a refusal leaves all as it was. */
  prepare(element: OdfElement): () => void {
    const { markup: old, checkIn } = element.checkOut();
    const tracker = trackerOf(element);
    const records: Markup[] = [];
    this.#concealer = undefined;
    this.#tracking = tracker && { tracker, records };
    const changed = this.inMarkup(old);
    return () => {
      if (changed !== old) checkIn(changed);
      tracker?.store(element, records);
    };
  }
}
