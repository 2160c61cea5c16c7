/** What markup means, as text: equal for two elements that differ only in spelling. */
import { ruleOf } from "@odfsmith/dom";
import { isStyleReference } from "@odfsmith/pkg";
import { declaredPrefix, isMarkup, type Markup } from "@odfsmith/xml";
import { isParagraph, readInline, SOFT_BREAK } from "../core/inline.js";

/** Gives the meaning of the automatic style of a name, or undefined if there is none. */
export type StyleMeanings = (name: string) => string | undefined;

/** The value of an attribute, with each name of an automatic style replaced by what that style means. */
export function meaningOfAttribute(name: string, value: string, styles: StyleMeanings): string {
  if (!isStyleReference(name)) return JSON.stringify(value);
  const names = name.endsWith("names") ? value.split(" ") : [value];
  return names.map((style) => styles(style) ?? JSON.stringify(style)).join(" ");
}

/** An element's name and attributes, without its content or its namespace declarations. */
export function meaningOfTag({ name, attributes }: Markup, styles: StyleMeanings): string {
  let meaning = `<${name}`;
  for (const key of Object.keys(attributes).sort()) {
    if (declaredPrefix(key) === undefined)
      meaning += ` ${key}=${meaningOfAttribute(key, attributes[key] ?? "", styles)}`;
  }
  return meaning;
}

/** Whether the white space between an element's children is text, and not just layout. */
export function holdsText({ name, children }: Markup): boolean {
  const hasWords = children.some((child) => typeof child === "string" && /[^ \t\r\n]/.test(child));
  return hasWords || (ruleOf(name)?.allowsText ?? !children.some(isMarkup));
}

/** The tags of the spans, links or lists around something, outermost first. */
export function meaningOfChain(chain: readonly Markup[], styles: StyleMeanings): string {
  return chain.map((tag) => meaningOfTag(tag, styles)).join("");
}

/** Keeps text from passing for a tag. */
const escaped = (text: string): string => text.replace(/[\\<]/g, "\\$&");

function meaningOfInline(paragraph: Markup, styles: StyleMeanings): string {
  let meaning = "";
  let format = "";
  let last: readonly Markup[] | undefined;
  readInline(paragraph, (content, chain) => {
    const own = chain === last ? format : meaningOfChain(chain, styles);
    if (own !== format) meaning += `<${own}|`;
    format = own;
    last = chain;
    meaning += typeof content === "string" ? escaped(content) : meaningOf(content, styles);
  });
  return meaning;
}

/** Prefixes, attribute order, indentation, comments, splits of spans and the names of automatic styles do not count. */
export function meaningOf(element: Markup, styles: StyleMeanings): string {
  let meaning = `${meaningOfTag(element, styles)}>`;
  if (isParagraph(element)) return `${meaning}${meaningOfInline(element, styles)}</>`;
  const hasText = holdsText(element);
  for (const child of element.children) {
    if (isMarkup(child)) meaning += child.name === SOFT_BREAK ? "" : meaningOf(child, styles);
    else if (hasText && typeof child === "string") meaning += escaped(child);
  }
  return `${meaning}</>`;
}
