/** The ways that people write numbers and dates. */
import { type CellValue, parseDate } from "@odfsmith/doc";

/** A kind of value that is written in two conventions, so that one field may stand for two values. */
export interface Notation {
  readonly conventions: readonly [string, string];
  /** Undefined if the field is no such value in that convention. */
  read(field: string, convention: string): CellValue | undefined;
  /** Says what is ambiguous, and which flag settles it. */
  readonly advice: string;
}

const SYMBOLS: Record<string, string> = { "€": "EUR", "£": "GBP", $: "USD" };

/** A double holds this many decimal digits exactly. */
const EXACT_DIGITS = 15;

/** Its groups are a minus, a currency, a minus after that, the digits, and a currency or percent sign. */
const AMOUNT =
  /^([-\u2212]?)([€£$]?)\s?([-\u2212]?)([.,]?\d(?:[\d.,'\u2019 \u00a0\u202f]*\d)?(?:[eE][+-]\d+)?)\s?([€£$%]?)$/;

/** Its groups are the first number, the separator, two more numbers, hours, minutes, seconds, and AM, PM or a zone. */
const DATE =
  /^(\d{1,4})([-./])(\d\d?)\2(\d{1,4})(?:[ T](\d\d?):(\d\d)(?::(\d\d(?:\.\d+)?))?\s?([AP]M|Z|[+-]\d\d:\d\d)?)?$/i;

/** Its groups are the whole part, the fraction and the exponent. */
function numberPattern(decimal: string, group: string): RegExp {
  const grouped = `[1-9]\\d{0,2}(?:[${group}'\u2019\u00a0\u202f]\\d{3})+`;
  // Plain spaces group digits in phone numbers too, so they count only before a decimal mark.
  const spaced = `[1-9]\\d{0,2}(?: \\d{3})+(?=[${decimal}])`;
  return new RegExp(`^(0|[1-9]\\d*|${grouped}|${spaced})?(?:[${decimal}](\\d+))?([eE][+-]\\d+)?$`);
}

const POINT_NUMBER = numberPattern(".", ",");
const COMMA_NUMBER = numberPattern(",", ".");

/** The number in digits that use `decimal`, or undefined. Leading zeros or too many digits make an id, not a number. */
function numberIn(digits: string, decimal: string): number | undefined {
  const pattern = decimal === "." ? POINT_NUMBER : COMMA_NUMBER;
  const [, grouped = "", fraction = "", exponent = ""] = pattern.exec(digits) ?? [];
  const whole = grouped.replace(/\D/g, "");
  if (!fraction && (whole === "" || whole.length > EXACT_DIGITS)) return undefined;

  const number = Number(`${whole}.${fraction}0${exponent}`);
  return Number.isFinite(number) ? number : undefined;
}

/** Numbers, percentages and amounts of money, by their decimal mark. */
export const NUMBERS: Notation = {
  conventions: [".", ","],
  advice: 'could have a decimal point or a decimal comma; give --decimal "." or --decimal ","',
  read(field, decimal) {
    const [, outerMinus, prefix = "", innerMinus, digits, suffix = ""] = AMOUNT.exec(field) ?? [];
    if (digits === undefined || (outerMinus && innerMinus) || (prefix && suffix)) return undefined;
    const size = numberIn(digits, decimal);
    if (size === undefined) return undefined;

    // Subtracting never gives -0, as negating would.
    const value = outerMinus || innerMinus ? 0 - size : size;
    if (suffix === "%") return { type: "percentage", value: Number((value / 100).toPrecision(EXACT_DIGITS)) };
    const symbol = prefix || suffix;
    return symbol ? { type: "currency", value, currency: SYMBOLS[symbol] } : value;
  },
};

const twoDigits = (number: string | number): string => String(number).padStart(2, "0");
const isoDay = (year: string, month: string, day: string): string => `${year}-${twoDigits(month)}-${twoDigits(day)}`;

function dayIn(match: RegExpExecArray, order: string): string {
  const [, first = "", separator, second = "", third = ""] = match;
  if (first.length === 4) return isoDay(first, second, third);
  // Dates with dots have the day first everywhere.
  const isDayFirst = order === "dmy" || separator === ".";
  return isDayFirst ? isoDay(third, second, first) : isoDay(third, first, second);
}

/** What follows the day in ISO 8601, which is nothing if the date has no time. */
function timeIn(match: RegExpExecArray): string {
  const [hours, minutes, seconds = "00", ending = ""] = match.slice(5);
  if (hours === undefined) return "";
  const suffix = ending.toUpperCase();
  if (suffix !== "AM" && suffix !== "PM") return `T${twoDigits(hours)}:${minutes}:${seconds}${suffix}`;

  const hour = (Number(hours) % 12) + (suffix === "PM" ? 12 : 0);
  return `T${twoDigits(hour)}:${minutes}:${seconds}`;
}

/** Dates with or without a time, by the order of day and month. */
export const DATES: Notation = {
  conventions: ["dmy", "mdy"],
  advice: "could have the day or the month first; give --date-order dmy or --date-order mdy",
  read(field, order) {
    const match = DATE.exec(field);
    if (!match) return undefined;
    const value = dayIn(match, order) + timeIn(match);
    return Number.isNaN(parseDate(value)) ? undefined : { type: "date", value };
  },
};

const MONTHS = "january february march april may june july august september october november december".split(" ");

/** "1 Mar 2026" or "March 1, 2026" with the year first. Undefined for any other text. */
function englishDate(text: string): string | undefined {
  const match = /^(?:(\d\d?)[ -])?([a-z]{3,9})\.?(?: (\d\d?),)?[ -](\d{4})$/i.exec(text);
  if (!match) return undefined;
  const [, dayBefore, name = "", dayAfter, year] = match;
  const month = MONTHS.findIndex((each) => each.startsWith(name.toLowerCase())) + 1;
  const hasOneDay = (dayBefore === undefined) !== (dayAfter === undefined);
  return month > 0 && hasOneDay ? `${year}-${month}-${dayBefore ?? dayAfter}` : undefined;
}

/** A trimmed field, with one spelling for what accounts, East Asian keyboards and English dates spell otherwise. */
export function respelled(field: string): string {
  const text = field.trim().replace(/[\uff01-\uff5e]/g, (wide) => wide.normalize("NFKC"));
  // "(3)" may well be a footnote, so brackets and a minus behind count only around an amount with decimals or thousands.
  return englishDate(text) ?? text.replace(/^\(([^()]*\d[.,]\d[^()]*)\)$|^([\d.,]*\d[.,]\d+)-$/, "-$1$2");
}
