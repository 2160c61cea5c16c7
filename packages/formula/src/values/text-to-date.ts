/** Reads dates and times in texts. The texts come in lower case, and have no other spaces than plain ones. */
import { daysInMonth, fullYear, serialOf } from "./calendar.js";
import { wordsOf } from "./locale-words.js";
import { type Conventions, remembered } from "./locales.js";
import { Unsure } from "./scalar.js";
import type { Settings } from "./settings.js";

const SECONDS_IN_DAY = 86_400;
const LAST_YEAR = 32_767;
const FIRST_GREGORIAN_DAY = { year: 1582, month: 10, day: 15 };

/** A date's parts, as they are written. */
interface Written {
  readonly year?: string | undefined;
  readonly month?: string | undefined;
  readonly day?: string | undefined;
}

/** What reading dates in one locale needs. */
interface Grammar {
  readonly numeric: readonly RegExp[];
  /** For texts in which "§" stands for the name of the month. */
  readonly named: readonly RegExp[];
  readonly months: ReadonlyMap<string, number>;
  readonly monthName: RegExp;
  readonly weekday: RegExp;
  readonly halvesOfDay: readonly string[];
}

const FIELDS: Readonly<Record<string, string>> = {
  Y: "(?<year>\\d+)",
  M: "(?<month>\\d\\d?)",
  D: "(?<day>\\d\\d?)",
  ".": "\\.",
};

/** The ways to write a date with the name of its month: anywhere, and by the part that the locale's dates begin with. */
const NAMED_ANYWHERE = ["D-§-Y", "§ Y"];
const NAMED: Readonly<Record<string, readonly string[]>> = {
  M: ["§.? ?D,? Y", "§/D/Y", "§.?[ -]?D"],
  D: ["D.? ?§.? Y", "D/§/Y", "D.?[ -]?§"],
};

const compile = (pattern: string): RegExp =>
  new RegExp(`^${pattern.replace(/[YMD.]/g, (field) => FIELDS[field] ?? field)}$`);

/** A word as it stands in the texts that are read here. */
export const normalized = (word: string): string => word.toLowerCase().replace(/[\u00a0\u202f]/g, " ");

function anyOf(words: Iterable<string>): string {
  const longestFirst = [...words].sort((a, b) => b.length - a.length);
  return `(?:${longestFirst.map((word) => normalized(word).replaceAll(".", "\\.")).join("|")})(?!\\p{L})`;
}

const grammarOf = remembered((conventions: Conventions): Grammar => {
  const words = wordsOf(conventions);
  const months = new Map<string, number>();
  for (const names of [words.months, words.monthsAfterDay, words.shortMonths])
    for (const [index, name] of names.entries()) months.set(normalized(name), index + 1);
  if (months.has("sep")) months.set("sept", 9);
  if (conventions.language === "de") months.set("mrz", 3);
  const first = conventions.datePatterns[0]?.[0] ?? "";
  return {
    numeric: conventions.datePatterns.map(compile),
    named: [...(NAMED[first] ?? []), ...NAMED_ANYWHERE].map(compile),
    months,
    monthName: new RegExp(`(?<!\\p{L})${anyOf(months.keys())}`, "u"),
    weekday: new RegExp(`^${anyOf([...words.days, ...words.shortDays])}[.,]? *`, "u"),
    halvesOfDay: words.halvesOfDay.map(normalized),
  };
});

/** A part of a time may be 60 or more only if all parts before it are 0. */
function secondsOf(parts: readonly number[]): number | undefined {
  let seconds = 0;
  for (const part of parts) {
    if (seconds > 0 && part >= 60) return undefined;
    seconds = seconds * 60 + part;
  }
  return seconds;
}

/** A time or a duration without a sign, in days. `decimals` has the characters that may begin a fraction of a second. */
export function readClock(text: string, decimals: string): number | undefined {
  const match = /^(\d+) *:(?: *(\d+)(?: *:(?: *(\d+))?)?(?:([.,])(\d*))?)?$/.exec(text);
  if (!match) return undefined;
  const [, first, second = "0", third, decimal, fraction] = match;
  if (decimal && !decimals.includes(decimal)) return undefined;
  // Two parts with a fraction are minutes and seconds.
  const parts = fraction && third === undefined ? [first, second] : [first, second, third ?? "0"];
  const seconds = secondsOf(parts.map(Number));
  return seconds === undefined ? undefined : (seconds + Number(`0.${fraction ?? ""}`)) / SECONDS_IN_DAY;
}

/** A time, which may end in the locale's AM or PM. */
export function readTime(text: string, conventions: Conventions, decimals = conventions.decimal): number | undefined {
  const { halvesOfDay } = grammarOf(conventions);
  const half = halvesOfDay.findIndex((word) => text.endsWith(word));
  if (half < 0) return readClock(text, decimals);
  const clock = text.slice(0, -(halvesOfDay[half] ?? "").length).trimEnd();
  const [, hours = "", rest = ":"] = /^(\d+)( *:.*)?$/.exec(clock) ?? [];
  if (hours === "" || Number(hours) > 12) return undefined;
  return readClock(`${(Number(hours) % 12) + 12 * half}${rest}`, decimals);
}

function serialOfWritten(written: Written, settings: Settings, thisYear?: number): number | undefined {
  const month = Number(written.month);
  const day = Number(written.day ?? 1);
  if (!(month >= 1 && month <= 12 && day >= 1 && day <= daysInMonth(2000, month))) return undefined;
  const stated = written.year;
  let year = stated === undefined ? thisYear : Number(stated);
  if (year === undefined) throw new Unsure("takes a text for a date that has no year");
  if (stated !== undefined && stated.length <= 2) year = fullYear(year, settings);
  if (year === 0 || year > LAST_YEAR || day > daysInMonth(year, month)) return undefined;
  const serial = serialOf({ year, month, day }, settings);
  if (serial >= serialOf(FIRST_GREGORIAN_DAY, settings)) return serial;
  throw new Unsure("takes a text for a date from before the Gregorian calendar");
}

/** A date as ISO 8601 has it, with or without a time. Every locale accepts it. */
export function readIsoDate(text: string, settings: Settings): number | undefined {
  const [, year, month, day, clock] = /^(\d{3,})-(\d\d?)-(\d\d?)(?:(?:t| +)(\d+:.*))?$/.exec(text) ?? [];
  const time = clock === undefined ? 0 : readClock(clock, ".,");
  if (year === undefined || time === undefined) return undefined;
  const serial = serialOfWritten({ year, month, day }, settings);
  return serial === undefined ? undefined : serial + time;
}

function firstMatch(patterns: readonly RegExp[], text: string): Written | undefined {
  return patterns.find((pattern) => pattern.test(text))?.exec(text)?.groups;
}

function numericDate(text: string, conventions: Conventions): Written | undefined {
  const written = firstMatch(grammarOf(conventions).numeric, text);
  const [, year = "", month, day] = /^(\d+)-(\d\d?)-(\d\d?)$/.exec(text) ?? [];
  if (written) return year.length > 2 ? { year, month, day } : written;
  // A short year can come first only where it cannot be the month or the day that the locale has there.
  const order = conventions.datePatterns[0]?.[0];
  const isYear = year.length > 2 || order === "Y" || Number(year) < 1 || Number(year) > (order === "M" ? 12 : 31);
  return year !== "" && isYear ? { year, month, day } : undefined;
}

function namedDate(text: string, { monthName, months, named }: Grammar): Written | undefined {
  const name = monthName.exec(text)?.[0];
  if (name === undefined) return undefined;
  const month = String(months.get(name));
  const shape = text.replace(monthName, "§").replace(/ +/g, " ");
  if (!/^[-\d §.,/]*$/.test(shape) || !/\d/.test(shape)) return undefined;

  const [, year, day] = /^(\d{4})-§-(\d\d?)$/.exec(shape) ?? /^§[ -]?(\d{4}|3[2-9]|[4-9]\d)$/.exec(shape) ?? [];
  const written = year === undefined ? firstMatch(named, shape) : { year, day };
  if (written && (written.day !== undefined || Number(written.year) > 31)) return { ...written, month };
  throw new Unsure(`takes "${text}" for a number, and it is not certain which date that is`);
}

/** A date in the locale's own writing, with or without a time. Without `thisYear`, one that has no year is `Unsure`. */
export function readDate(
  text: string,
  conventions: Conventions,
  settings: Settings,
  thisYear?: number,
): { readonly value: number; readonly hasTime: boolean } | undefined {
  const grammar = grammarOf(conventions);
  const [, date = text, clock] = /^(.*?\S) +(\d+ *:.*)$/.exec(text) ?? [];
  const time = clock === undefined ? 0 : readTime(clock, conventions);
  if (time === undefined) return undefined;

  // Where a weekday and a month have the same short name, it is the month.
  const rest = date.search(grammar.monthName) === 0 ? date : date.replace(grammar.weekday, "");
  const written = numericDate(rest, conventions) ?? namedDate(rest, grammar);
  const serial = written && serialOfWritten(written, settings, thisYear);
  return serial === undefined ? undefined : { value: serial + time, hasTime: clock !== undefined };
}
