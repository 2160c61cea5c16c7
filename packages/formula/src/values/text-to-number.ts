/** Texts as numbers: what LibreOffice makes of them when they are typed into a cell, in the book's locale. */
import { namesFromIntl, wordsOf } from "./locale-words.js";
import { type Conventions, decimalSeparatorOf, knownConventions, remembered, unknownLocale } from "./locales.js";
import type { Settings } from "./settings.js";
import { normalized, readClock, readDate, readIsoDate, readTime } from "./text-to-date.js";

/** No longer text is a number. This also bounds the work of the regular expressions here. */
const MAX_LENGTH = 308;

/** A number, and what its text said it is. */
export interface Reading {
  readonly value: number;
  readonly kind: "number" | "date" | "dateTime" | "time";
}

/** What stands before and after the digits. */
const SIGNS = new Map([
  ["|", 1],
  ["+|", 1],
  ["|+", 1],
  ["-|", -1],
  ["|-", -1],
  ["(|)", -1],
]);

const asNumber = (value: number): Reading | undefined =>
  Number.isFinite(value) ? { value: value + 0, kind: "number" } : undefined;

const decimalPattern = remembered(({ tag, decimal, group }: Conventions): RegExp => {
  const separator = `[${normalized(group)}]`;
  const groups = tag === "en-IN" ? `(?:(?:${separator}\\d\\d)*${separator}\\d{3})*` : `(?:${separator}\\d{3})*`;
  return new RegExp(`^(?=[${decimal}]?\\d)(\\d+${groups})?(?:[${decimal}](\\d*))?(?: *e *([-+]? *\\d+))?$`);
});

/** Digits without a sign. Only those that have no unit may have an exponent or be a fraction. */
function readDigits(digits: string, hasUnit: boolean, conventions: Conventions): number | undefined {
  const match = decimalPattern(conventions).exec(digits);
  if (match) {
    const [, whole = "", fraction = "", exponent] = match;
    if (hasUnit && exponent !== undefined) return undefined;
    return Number(`0${whole.replace(/\D/g, "")}.${fraction}e${exponent?.replaceAll(" ", "") ?? 0}`);
  }
  const [, whole, numerator, denominator] = /^(\d+) +(\d+) *\/ *(\d+)$/.exec(digits) ?? [];
  return whole === undefined || hasUnit ? undefined : Number(whole) + Number(numerator) / Number(denominator);
}

/** A number, a percentage, an amount of the locale's money or a duration, with any sign. */
function readSigned(text: string, conventions: Conventions): Reading | undefined {
  const currency = normalized(conventions.currency);
  const isMoney = text.includes(currency);
  const isPercentage = !isMoney && text.endsWith("%");
  const bare = isPercentage ? text.slice(0, -1) : text.replace(currency, "¤");
  const [, before = "", digits = "", after = ""] = /^([-+(¤ ]*)(.*?)([-+)¤ ]*)$/s.exec(bare) ?? [];
  const around = `${before}|${after}`.replaceAll(" ", "");
  const sign = SIGNS.get(isMoney ? around.replace("¤", "") : around);
  if (sign === undefined) return undefined;

  const hasUnit = isMoney || isPercentage;
  const value = readDigits(digits, hasUnit, conventions);
  if (value !== undefined) return asNumber((sign * value) / (isPercentage ? 100 : 1));
  const time = hasUnit ? undefined : readTime(digits, conventions);
  return time === undefined ? undefined : { value: sign * time + 0, kind: "time" };
}

const calendarWords = remembered((locale: string): string[] =>
  [...namesFromIntl(locale, { month: "long" }), ...namesFromIntl(locale, { weekday: "long" })].map(normalized),
);

/** Whether a word may be a part of a number or a date, in a locale of which we know little: a symbol, or a name. */
function mayBelongToNumber(word: string, locale: string): boolean {
  return word.length <= 3 || calendarWords(locale).some((name) => name.includes(word.slice(0, 3)));
}

/** In a locale that is not in the table, only the plainest texts are certain. */
function readWithoutConventions(text: string, locale: string): Reading | undefined {
  const match = /^([-+]?\d+)(?:([.,])(\d+))?(e[-+]?\d+|%)?$/.exec(text);
  const [, whole, decimal, fraction = "", end = ""] = match ?? [];
  if (match && (decimal === undefined || decimal === decimalSeparatorOf(locale)))
    return asNumber(end === "%" ? Number(`${whole}.${fraction}`) / 100 : Number(`${whole}.${fraction}${end}`));
  const time = readClock(text, "");
  if (time !== undefined) return { value: time, kind: "time" };
  const words = text.match(/[\p{L}\p{M}]+/gu) ?? [];
  if (words.every((word) => mayBelongToNumber(word, locale))) throw unknownLocale(locale);
  return undefined;
}

const logicalWords = remembered((locale: string): readonly string[] => {
  const conventions = knownConventions(locale);
  return conventions ? wordsOf(conventions).logical : ["FALSE", "TRUE"];
});

function readLogical(text: string, locale: string): Reading | undefined {
  const word = text.toUpperCase();
  const value = logicalWords(locale).indexOf(word);
  return value < 0 ? undefined : asNumber(value);
}

/**
 * Undefined if the text is no number. It throws `Unsure` where that depends on what we cannot know, as it does for a
 * date that has no year, unless `thisYear` is given.
 */
export function readText(original: string, settings: Settings, thisYear?: number): Reading | undefined {
  if (original.length > MAX_LENGTH) return undefined;
  const text = normalized(original).replace(/^ +| +$/g, "");
  if (!/\d/.test(text)) return readLogical(text, settings.locale);
  const iso = readIsoDate(text, settings);
  if (iso !== undefined) return { value: iso, kind: text.includes(":") ? "dateTime" : "date" };

  const conventions = knownConventions(settings.locale);
  if (!conventions) return readWithoutConventions(text, settings.locale);
  const signed = readSigned(text, conventions);
  if (signed) return signed;
  const date = readDate(text, conventions, settings, thisYear);
  return date && { value: date.value, kind: date.hasTime ? "dateTime" : "date" };
}

/** The number that a text stands for, as if it were typed into a cell. Undefined if it is none. It may throw `Unsure`. */
export function textToNumber(text: string, settings: Settings): number | undefined {
  return /^\d{1,15}$/.test(text) ? Number(text) : readText(text, settings)?.value;
}
