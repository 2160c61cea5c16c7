/** Elements as `matchBlocks` takes them. */
import { Runs } from "@odfsmith/doc/inside";
import { type Content, isMarkup, type Markup } from "@odfsmith/xml";
import type { Block } from "../align/blocks.js";
import { isComputed, isNumberedPage } from "./noise.js";

/** Elements that are equal in these are the same thing, and are compared within. */
export const NAMING = [
  "style:name",
  "style:family",
  "table:name",
  "config:name",
  "draw:name",
  "meta:name",
  "text:name",
  "text:level",
];

function wordsIn(content: Content): string {
  if (!isMarkup(content)) return typeof content === "string" ? content : "";
  if (isComputed(content) || content.name === "office:binary-data") return "";
  const inner = content.children.map(wordsIn).join("");
  return /^text:(span|a|meta|soft-page-break|bookmark.*|change.*)$/.test(content.name) ? inner : ` ${inner} `;
}

/** The words in an element at any depth, with one space wherever something parts them. */
export const textIn = (element: Markup): string => wordsIn(element).replace(/\s+/g, " ").trim();

/** What stays with an element through its edits, if anything does. */
function nameOf(element: Markup): string | undefined {
  if (isNumberedPage(element)) return undefined;
  const keys = [...NAMING, "presentation:class", "chart:dimension", "chart:values-cell-range-address"];
  return keys.map((key) => element.attributes[key] ?? "").join("") || undefined;
}

/** `key` is equal for equal elements. */
export function blockOf(element: Markup, key: string): Block {
  let text: string | undefined;
  const kind = Runs.isParagraph(element) ? "paragraph" : element.name.replace("covered-", "");
  return {
    kind,
    key,
    name: nameOf(element),
    text() {
      text ??= textIn(element);
      return text;
    },
  };
}
