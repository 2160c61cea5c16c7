/** The functions that write numbers as texts. */
import type { Context } from "../../evaluator/context.js";
import { define } from "../../evaluator/definition.js";
import {
  CONTEXT,
  LOGICAL,
  NUMBER,
  omissible,
  optional,
  refined,
  SCALAR,
  SETTINGS,
  TEXT,
} from "../../evaluator/parameters.js";
import { type Conventions, conventionsOf, grouped } from "../../values/locales.js";
import { fixedDigits } from "../../values/number-to-text.js";
import { floor, round } from "../../values/numbers.js";
import { Errors } from "../../values/scalar.js";
import type { Settings } from "../../values/settings.js";
import { bahtText } from "./baht.js";
import { formatCode } from "./format-codes/format-code.js";
import { readingOf } from "./reading.js";

const DECIMALS = refined(NUMBER, (value) => (Math.abs(floor(value)) <= 15 ? floor(value) : Errors.argument));

/** A text that stands for a number is shown as that number. */
function text(value: number | string | null, code: string, context: Context): string {
  const format = formatCode(code, context.settings.locale);
  const shown = typeof value === "string" ? (readingOf(value, context)?.value ?? value) : (value ?? 0);
  return typeof shown === "string" ? format.showText(shown) : format.showNumber(shown, context.settings);
}

/** Without the sign. */
function amountOf(value: number, decimals: number, isGrouped: boolean, conventions: Conventions): string {
  const [whole = "", fraction] = fixedDigits(Math.abs(value), Math.max(decimals, 0)).split(".");
  const start = isGrouped ? grouped(whole, conventions) : whole;
  return fraction === undefined ? start : start + conventions.decimal + fraction;
}

function fixed(value: number, decimals: number, omitsSeparators: boolean, { locale }: Settings): string {
  const rounded = round(value, decimals);
  return (rounded < 0 ? "-" : "") + amountOf(rounded, decimals, !omitsSeparators, conventionsOf(locale));
}

function dollar(value: number, decimals: number, { locale }: Settings): string {
  const conventions = conventionsOf(locale);
  const rounded = round(value, decimals);
  const amount = amountOf(rounded, decimals, true, conventions);
  const layout = rounded < 0 ? conventions.negativeAmount : conventions.positiveAmount;
  return layout.replace(/[n¤]/g, (part) => (part === "n" ? amount : conventions.currency));
}

/** The functions of this file. */
export const WRITING_FUNCTIONS = [
  define("BAHTTEXT", [NUMBER], bahtText),
  define("DOLLAR", [NUMBER, optional(DECIMALS, 2), SETTINGS], dollar),
  define("FIXED", [NUMBER, omissible(DECIMALS, 2), optional(LOGICAL, false), SETTINGS], fixed),
  define("TEXT", [SCALAR, TEXT, CONTEXT], text),
];
