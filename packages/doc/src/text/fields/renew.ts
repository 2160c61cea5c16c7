/** Renews what follows from a variable or user field: the fields that show it, formulas, and conditions. */
import { isMarkup, type Markup, withAttributes } from "@odfsmith/xml";
import type { CellValue } from "../../core/value.js";
import { serialOf } from "../../styles/number-format/display.js";
import type { StyleSheet } from "../../styles/style-sheet.js";
import { evaluate, type Result, tokensOf } from "./expression.js";
import { attributesOfValue, showing, valueOfField } from "./field-value.js";

const SETTERS = /^text:(user-field-decl|variable-(set|input))$/;
const GETTERS = /^text:(user-field-(get|input)|variable-get)$/;

/** Goes through the body, and then through the headers and footers. Writer ignores the case of names. */
export class FieldRenewer {
  readonly #values = new Map<string, CellValue | undefined>();
  readonly #changed: Set<string>;

  constructor(name: string) {
    this.#changed = new Set([name.toLowerCase()]);
  }

  apply(element: Markup, styles: StyleSheet): Markup {
    if (element.name === "text:tracked-changes") return element;
    const own = element.name.startsWith("text:") ? this.#renewed(element, styles) : element;
    const children = own.children.map((child) => (isMarkup(child) ? this.apply(child, styles) : child));
    return children.every((child, index) => child === own.children[index]) ? own : { ...own, children };
  }

  #follows(formula: string | undefined): formula is string {
    return formula !== undefined && tokensOf(formula).some((token) => this.#changed.has(token.toLowerCase()));
  }

  #evaluate(formula: string): Result {
    return evaluate(formula, (name) => {
      const value = this.#values.get(name.toLowerCase());
      return typeof value === "string" || value === undefined ? value : serialOf(value);
    });
  }

  #renewed(field: Markup, styles: StyleSheet): Markup {
    const { "text:formula": formula, "text:condition": condition, "text:name": given = "" } = field.attributes;
    const name = given.toLowerCase();
    if (this.#follows(condition)) return this.#conditional(field, condition);
    if (GETTERS.test(field.name))
      return this.#changed.has(name) ? showing(field, this.#values.get(name) ?? null, styles) : field;

    const isSetter = SETTERS.test(field.name);
    // The formula of a text is that text.
    const isCalculated = field.attributes["office:value-type"] !== "string" && this.#follows(formula);
    if (!isCalculated || !(isSetter || field.name === "text:expression")) {
      if (isSetter) this.#values.set(name, valueOfField(field));
      return field;
    }
    const result = this.#evaluate(formula);
    if (isSetter) this.#values.set(name, result);
    if (isSetter) this.#changed.add(name);
    // An office suite calculates what we cannot. Until then, the field shows nothing rather than its old result.
    const stored = result === undefined ? field : withAttributes(field, attributesOfValue(result));
    return field.name === "text:user-field-decl" ? stored : showing(stored, result ?? null, styles);
  }

  #conditional(field: Markup, condition: string): Markup {
    const result = this.#evaluate(condition);
    if (result === undefined) return field;
    const holds = Boolean(result);
    if (field.name === "text:conditional-text") {
      const text = field.attributes[`text:string-value-if-${holds}`];
      return { ...withAttributes(field, { "text:current-value": holds }), children: text ? [text] : [] };
    }
    // The standard has no such flag for a section, and only LibreOffice's files do.
    const hasFlag = field.name !== "text:section" || "text:is-hidden" in field.attributes;
    return hasFlag ? withAttributes(field, { "text:is-hidden": holds }) : field;
  }
}
