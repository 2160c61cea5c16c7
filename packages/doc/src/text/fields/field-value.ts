/** The values of fields: how they are stored, and what they show. */

import { type AttributeChanges, type Markup, textOf, withAttributes } from "@odfsmith/xml";
import { localeIn } from "../../core/locale.js";
import type { CellValue } from "../../core/value.js";
import { defaultCode, defaultText } from "../../styles/default-formats.js";
import { display, USUAL_NULL_DATE } from "../../styles/number-format/display.js";
import { toCode } from "../../styles/number-format/to-code.js";
import type { StyleSheet } from "../../styles/style-sheet.js";

const DATA_STYLE = "style:data-style-name";
const NO_VALUE = Object.fromEntries(
  ["value", "string-value", "date-value", "time-value", "boolean-value", "currency"].map((name) => [
    `office:${name}`,
    undefined,
  ]),
);

/** The value of a field or of its declaration. */
export function valueOfField(field: Markup): CellValue {
  const { attributes } = field;
  const type = attributes["office:value-type"] ?? "string";
  if (type === "date" || type === "time") return { type, value: attributes[`office:${type}-value`] ?? "" };
  if (type === "boolean") return /^(true|1)$/.test(attributes["office:boolean-value"] ?? "");
  const value = Number(attributes["office:value"]);
  if (Number.isNaN(value)) return attributes["office:string-value"] ?? textOf(field);
  const currency = attributes["office:currency"];
  if (type === "currency") return { type, value, ...(currency && { currency }) };
  return type === "percentage" ? { type, value } : value;
}

/** The attributes that store a value, with those of other types taken away. Nothing is stored as empty text. */
export function attributesOfValue(value: CellValue): AttributeChanges {
  const of = (type: string, name: string, stored: string | number | boolean): AttributeChanges => ({
    ...NO_VALUE,
    "office:value-type": type,
    [`office:${name}`]: stored,
  });
  if (typeof value === "number") return of("float", "value", value);
  if (typeof value === "boolean") return of("boolean", "boolean-value", value);
  if (typeof value === "string" || value === null || value.type === "error")
    return of("string", "string-value", defaultText(value));
  if (value.type === "date" || value.type === "time") return of(value.type, `${value.type}-value`, value.value);
  return {
    ...of(value.type, "value", value.value),
    "office:currency": value.type === "currency" ? value.currency : undefined,
  };
}

/** A field that shows a value in its number format. It gets one if it has none and the value needs one. */
export function showing(field: Markup, value: CellValue, styles: StyleSheet): Markup {
  const { attributes } = field;
  if (/^(none|formula)$/.test(attributes["text:display"] ?? "")) return field;
  const withText = (element: Markup, text: string): Markup => ({ ...element, children: text ? [text] : [] });
  if (typeof value === "string" || value === null) return withText(field, value ?? "");

  const find = (name: string | undefined): Markup | undefined => styles.find("data", name);
  const style = find(attributes[DATA_STYLE]);
  const own = style ? toCode(style, find) : "General";
  const needed = own === "General" ? defaultCode(value, {}) : undefined;
  const locale = (style && localeIn(style.attributes, "number")) ?? styles.locale;
  const formatted = needed ? withAttributes(field, { [DATA_STYLE]: styles.values.prepare(needed, locale)() }) : field;
  return withText(formatted, display(value, { code: needed ?? own, locale }, USUAL_NULL_DATE));
}
