/** The implicit conversions of part 4, section 6.3. An error converts to itself. */
import { numberToText } from "./number-to-text.js";
import { Errors, type FormulaError, type Scalar } from "./scalar.js";
import type { Settings } from "./settings.js";
import { textToNumber } from "./text-to-number.js";

/** An empty cell is 0, and a text that is no number gives #VALUE!. */
export function toNumber(value: Scalar, settings: Settings): number | FormulaError {
  if (typeof value === "string") return textToNumber(value, settings) ?? Errors.value;
  return value ?? 0;
}

/** An empty cell is "". */
export function toText(value: Scalar, settings: Settings): string | FormulaError {
  return typeof value === "number" ? numberToText(value, settings) : (value ?? "");
}

/** Any number but 0 is true. */
export function toLogical(value: Scalar, settings: Settings): boolean | FormulaError {
  const number = toNumber(value, settings);
  return typeof number === "number" ? number !== 0 : number;
}
