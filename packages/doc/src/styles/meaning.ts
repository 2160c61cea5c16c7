/** What markup means, as text: equal for two elements that differ only in spelling. */
import { ruleOf } from "@odfsmith/dom";
import { declaredPrefix, isMarkup, type Markup } from "@odfsmith/xml";

const NEVER_AUTOMATIC = /^style:(?:parent-style-name|next-style-name|font-style-name)/;

/** Whether an attribute may name automatic styles: one, or several parted by spaces. */
export function isStyleReference(attribute: string): boolean {
  return /(?:style-name|class-names|page-layout-name)$/.test(attribute) && !NEVER_AUTOMATIC.test(attribute);
}

/** Gives the meaning of the automatic style of a name, or undefined if there is none. */
export type StyleMeanings = (name: string) => string | undefined;

export function meaningOfAttribute(name: string, value: string, styles: StyleMeanings): string {
  if (!isStyleReference(name)) return JSON.stringify(value);
  const names = name.endsWith("names") ? value.split(" ") : [value];
  return names.map((style) => styles(style) ?? JSON.stringify(style)).join(" ");
}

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

/** Prefixes, attribute order, indentation, comments and the names of automatic styles do not count. */
export function meaningOf(element: Markup, styles: StyleMeanings): string {
  let meaning = `${meaningOfTag(element, styles)}>`;
  const hasText = holdsText(element);
  for (const child of element.children) {
    if (isMarkup(child)) meaning += meaningOf(child, styles);
    else if (hasText && typeof child === "string") meaning += child.replace(/[\\<]/g, "\\$&");
  }
  return `${meaning}</>`;
}
