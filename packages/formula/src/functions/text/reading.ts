/** The functions that read numbers, dates and times in texts. */
import type { Context } from "../../evaluator/context.js";
import { define } from "../../evaluator/definition.js";
import { CONTEXT, optional, SCALAR, TEXT } from "../../evaluator/parameters.js";
import { dateOf } from "../../values/calendar.js";
import { Errors, type Scalar } from "../../values/scalar.js";
import { type Reading, readText } from "../../values/text-to-number.js";

/** Section 6.13.34 demands "5-21-2006" and "29 Oct 2006" in en-US, which LibreOffice does not take there. */
function inAmericanOrder(text: string): string {
  return text.replace(/^(\d\d?)-(\d\d?)-(\d{4})$/, "$1/$2/$3").replace(/^(\d\d?) ([a-z]{3,9}) (\d{4})$/i, "$2 $1, $3");
}

/** What a text stands for. A date without a year lies in the year of the calculation. */
export function readingOf(text: string, { book, settings }: Context): Reading | undefined {
  return readText(text, settings, dateOf(book.now(), settings).year);
}

function read(text: string, context: Context): Reading | undefined {
  return readingOf(context.settings.locale === "en-US" ? inAmericanOrder(text) : text, context);
}

function value(scalar: number | string | null, context: Context): Scalar {
  return typeof scalar === "string" ? (read(scalar, context)?.value ?? Errors.argument) : (scalar ?? 0);
}

function dateValue(text: string, context: Context): Scalar {
  const reading = read(text, context);
  return reading?.kind === "date" || reading?.kind === "dateTime" ? Math.floor(reading.value) : Errors.argument;
}

function timeValue(text: string, context: Context): Scalar {
  const reading = read(text, context);
  if (reading?.kind !== "time" && reading?.kind !== "dateTime") return Errors.argument;
  return reading.value - Math.floor(reading.value);
}

/** Section 6.13.28. Without a decimal separator, the text can have no fraction. */
function numberValue(scalar: number | string | null, decimal: string | undefined, groups: string): Scalar {
  if (decimal !== undefined && (decimal.length !== 1 || groups.includes(decimal))) return Errors.argument;
  if (typeof scalar === "number") return scalar;
  if (!scalar) return Errors.value;

  const at = decimal === undefined ? -1 : scalar.indexOf(decimal);
  const separators = new Set(groups);
  const whole = [...(at < 0 ? scalar : scalar.slice(0, at))].filter((each) => !separators.has(each)).join("");
  if (whole.includes(".")) return Errors.value;
  const text = (at < 0 ? whole : `${whole}.${scalar.slice(at + 1)}`).replace(/[ \t\r\n]/g, "");
  const [, digits = "", percents] = /^([-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?)?(%*)$/i.exec(text) ?? [];
  if (percents === undefined || !Number.isFinite(Number(digits))) return Errors.value;
  return Number(digits) / 100 ** percents.length;
}

/** The functions of this file. */
export const READING_FUNCTIONS = [
  define("DATEVALUE", [TEXT, CONTEXT], dateValue),
  define("NUMBERVALUE", [SCALAR, optional(TEXT), optional(TEXT, "")], numberValue),
  define("TIMEVALUE", [TEXT, CONTEXT], timeValue),
  define("VALUE", [SCALAR, CONTEXT], value),
];
