/** The sections of a format code that show dates and times. */
import { type CalendarDate, dateOf, weekdayOf } from "../../../values/calendar.js";
import { type Words, wordsOf } from "../../../values/locale-words.js";
import type { Conventions } from "../../../values/locales.js";
import { round } from "../../../values/numbers.js";
import { Errors, Unsure } from "../../../values/scalar.js";
import type { Settings } from "../../../values/settings.js";
import { type Token, unknownCode } from "./scanner.js";

const SECONDS_IN_DAY = 86_400;
const SECONDS_IN: Readonly<Record<string, number>> = { H: 3600, M: 60, S: 1 };

/** All that the parts of a code show. */
interface Moment extends CalendarDate {
  /** From 0 for Monday. */
  readonly weekday: number;
  /** Whole ones: since midnight, or all of a duration. */
  readonly seconds: number;
  /** The digits of the fraction of a second. */
  readonly fraction: string;
}

type Part = (moment: Moment) => string | undefined;

const padded = (value: number, length: number): string => String(value).padStart(length, "0");
const isUnit = ({ kind }: Token): boolean => kind === "keyword" || kind === "elapsed";

/** "M" is the minute after an hour or before a second, and else the month. */
function isMinute(token: Token, units: readonly Token[]): boolean {
  if (!/^MM?$/.test(token.name) || /k/i.test(token.text)) return false;
  const index = units.indexOf(token);
  const before = units[index - 1]?.name ?? "";
  const isFirst = !units.slice(0, index).some(({ name }) => /^MM?$/.test(name));
  const followsTime = before.startsWith("H") || (before.startsWith("S") && isFirst);
  return token.kind === "elapsed" || followsTime || /^S/.test(units[index + 1]?.name ?? "");
}

function datePart({ name, text }: Token, words: Words, months: readonly string[], { language }: Conventions): Part {
  if (name === "D" || name === "DD") return ({ day }) => padded(day, name.length);
  if (name === "M" || name === "MM") return ({ month }) => padded(month, name.length);
  if (name === "MMM") return ({ month }) => words.shortMonths[month - 1];
  if (name === "MMMM") return ({ month }) => months[month - 1];
  if (name === "MMMMM") return ({ month }) => months[month - 1]?.charAt(0);
  if (name === "YY") return ({ year }) => padded(year % 100, 2);
  if (name === "YYYY") return ({ year }) => String(year);
  if (["DDD", "NN", "AAA"].includes(name)) return ({ weekday }) => words.shortDays[weekday];
  if (["DDDD", "NNN", "AAAA"].includes(name)) return ({ weekday }) => words.days[weekday];
  if (name === "Q" && (language === "en" || language === "de")) return ({ month }) => `Q${Math.ceil(month / 3)}`;
  throw unknownCode(`the keyword ${text}`);
}

function timePart({ kind, name }: Token, words: Words, hasHalves: boolean): Part {
  const half = ({ seconds }: Moment): number => Number(seconds >= SECONDS_IN_DAY / 2);
  if (name === "AM/PM") return (moment) => words.halvesOfDay[half(moment)];
  if (name === "A/P") return (moment) => "ap"[half(moment)];
  const unit = SECONDS_IN[name.charAt(0)] ?? 1;
  return ({ seconds }) => {
    const count = Math.floor(seconds / unit);
    if (kind === "elapsed") return padded(count, name.length);
    if (!name.startsWith("H")) return padded(count % 60, name.length);
    return padded(hasHalves ? count % 12 || 12 : count, name.length);
  };
}

/** A time of day is cut off, as a clock does, and a duration is rounded. */
function clockOf(days: number, decimals: number, isRounded: boolean): Pick<Moment, "seconds" | "fraction"> {
  const scale = 10 ** decimals;
  const exact = round(days * SECONDS_IN_DAY, isRounded ? decimals : Math.max(decimals, 4));
  const seconds = Math.floor(exact);
  return { seconds, fraction: padded(Math.min(Math.round((exact - seconds) * scale), scale - 1), decimals) };
}

function momentOf(value: number, decimals: number, showsDate: boolean, settings: Settings): Moment {
  // With a date, what would be rounded to midnight is the next day.
  const isNextDay = round((value - Math.floor(value)) * SECONDS_IN_DAY, showsDate ? decimals : 4) >= SECONDS_IN_DAY;
  const serial = Math.floor(value) + Number(isNextDay);
  const date = dateOf(serial, settings);
  if (showsDate && !(date.year > 1582 && date.year <= 32_767))
    throw new Unsure("shows a date from before the Gregorian calendar, or after the year 32767");
  return { ...date, weekday: weekdayOf(serial, settings), ...clockOf(Math.max(value - serial, 0), decimals, false) };
}

/** Takes the zeros after the seconds out of the tokens, and leaves one. It throws for any other place for digits. */
function withOneZero(tokens: readonly Token[]): { kept: Token[]; decimals: number } {
  const kept: Token[] = [];
  let decimals = 0;
  for (const token of tokens) {
    const isZero = token.name === "0";
    const startsFraction = isZero && kept.at(-1)?.name === "." && /^SS?$/.test(kept.at(-2)?.name ?? "");
    const goesOn = isZero && kept.at(-1)?.name === "0";
    if (startsFraction || goesOn) decimals++;
    else if (/^[0#?%]$/.test(token.name)) throw Errors.argument;
    if (!goesOn) kept.push(token);
  }
  if (decimals > 4) throw unknownCode("more than four decimal places of a second");
  return { kept, decimals };
}

/** Shows a number as a date, a time or a duration. */
export function compileDate(
  tokens: readonly Token[],
  conventions: Conventions,
): (value: number, settings: Settings) => string {
  const { kept, decimals } = withOneZero(tokens);
  const words = wordsOf(conventions);
  const units = kept.filter(isUnit);
  const isTime = (token: Token): boolean => /^(H|S|A.?\/)/.test(token.name) || isMinute(token, units);
  const showsDate = !units.every(isTime);
  const hasHalves = units.some(({ name }) => name.includes("/"));
  const isDuration = units.some(({ kind }) => kind === "elapsed");
  if (isDuration && (showsDate || hasHalves || units.slice(1).some(({ kind }) => kind === "elapsed")))
    throw unknownCode("a duration among other parts");
  const months = units.some(({ name }) => /^DD?$/.test(name)) ? words.monthsAfterDay : words.months;

  const parts = kept.map((token): Part => {
    if (!isUnit(token)) return token.name === "0" ? ({ fraction }) => fraction : () => token.text;
    return isTime(token) ? timePart(token, words, hasHalves) : datePart(token, words, months, conventions);
  });
  return (value, settings) => {
    const moment = momentOf(value, decimals, showsDate, settings);
    if (!isDuration) return parts.map((part) => part(moment)).join("");
    if (Math.abs(value) * SECONDS_IN_DAY >= 2 ** 32) throw new Unsure("shows a duration of more than 136 years");
    const duration = { ...moment, ...clockOf(Math.abs(value), decimals, true) };
    return (value < 0 ? "-" : "") + parts.map((part) => part(duration)).join("");
  };
}
