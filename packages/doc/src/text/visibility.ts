/** What a reader does not see: hidden text, paragraphs, sections and fields. */
import { childrenOf, elementsIn, type Markup, textOf } from "@odfsmith/xml";
import { isParagraph, readInline } from "../core/inline.js";
import { propertySetsOf } from "../styles/properties.js";
import type { StyleSheet } from "../styles/style-sheet.js";
import { evaluate, type Result } from "./fields/expression.js";
import { valueOfField } from "./fields/field-value.js";

/** They hold text that is no part of what their paragraph says. */
const SILENT = /^(text:(script|note|number|ruby|hidden-paragraph)|office:|draw:|dr3d:|loext:(?!content-control))/;

/** Answers for one reading of a story. */
export class Visibility {
  readonly #styles: StyleSheet;
  readonly #displays = new Map<string, boolean | undefined>();
  readonly #userFields = new Map<string, Result>();

  /** Without `story`, conditions know no user fields. */
  constructor(styles: StyleSheet, story?: Markup) {
    this.#styles = styles;
    for (const field of childrenOf(story, "text:user-field-decls").flatMap((each) => childrenOf(each))) {
      const value = valueOfField(field);
      if (typeof value !== "object")
        this.#userFields.set(
          field.attributes["text:name"]?.toLowerCase() ?? "",
          typeof value === "string" ? value : Number(value),
        );
    }
  }

  /** Whether a section, a field or a whole paragraph is hidden. */
  hides(element: Markup): boolean {
    const { name, attributes } = element;
    if (isParagraph(element)) return this.#hidesParagraph(element);
    if (attributes["text:display"] === "none") return true;
    const isConditional = attributes["text:display"] === "condition" || /^text:hidden-(text|paragraph)$/.test(name);
    return isConditional && this.#holds(attributes);
  }

  /** Whether the styles of a paragraph and of the spans in it hide their text. */
  hidesText(paragraph: Markup, chain: readonly Markup[]): boolean {
    const own = chain
      .map(({ attributes }) => this.#isHidden("text", attributes["text:style-name"]))
      .findLast((each) => each !== undefined);
    return own ?? this.#isHidden("paragraph", paragraph.attributes["text:style-name"]) ?? false;
  }

  /** What the program that saved the file found, and else what we find. */
  #holds(attributes: Markup["attributes"]): boolean {
    const stored = attributes["text:is-hidden"];
    if (stored !== undefined) return stored === "true";
    return Boolean(evaluate(attributes["text:condition"] ?? "", (name) => this.#userFields.get(name.toLowerCase())));
  }

  #hidesParagraph(paragraph: Markup): boolean {
    const isField = (each: Markup): boolean =>
      each.name === "text:span"
        ? childrenOf(each).some(isField)
        : each.name === "text:hidden-paragraph" && this.hides(each);
    if (childrenOf(paragraph).some(isField)) return true;
    const isShown = (each: Markup): boolean => each.name === "text:span" && !this.hidesText(paragraph, [each]);
    return this.hidesText(paragraph, []) && ![...elementsIn(paragraph)].some(isShown);
  }

  #isHidden(family: string, name: string | undefined): boolean | undefined {
    const key = `${family} ${name}`;
    if (!this.#displays.has(key)) {
      const displays = this.#styles.lineage(family, name).map((style) => propertySetsOf(style).text?.["text:display"]);
      const display = displays.find(Boolean);
      this.#displays.set(key, display === undefined ? display : display === "none");
    }
    return this.#displays.get(key);
  }
}

/** What an element within a paragraph adds to its text, unless it is hidden. */
export function textOfInline(element: Markup): string {
  if (element.name === "text:tab") return "\t";
  if (element.name === "text:line-break") return "\n";
  if (SILENT.test(element.name) || element.name.startsWith("field:")) return "";
  const hasMore = element.children.some((child) => typeof child !== "string");
  if (!hasMore) return textOf(element).replace(/\s*\n\s+/g, " ");
  let text = "";
  readInline(element, (content) => {
    text += typeof content === "string" ? content : textOfInline(content);
  });
  return text;
}

/** The text of a paragraph as it is seen, without its notes and frames. */
export function visibleText(paragraph: Markup, visibility: Visibility): string {
  let text = "";
  const add = (content: string | Markup, chain: readonly Markup[]): void => {
    if (visibility.hidesText(paragraph, chain)) return;
    if (typeof content === "string") text += content;
    else if (!visibility.hides(content)) text += textOfInline(content);
  };
  readInline(paragraph, add, { opensRuby: true });
  return text;
}
