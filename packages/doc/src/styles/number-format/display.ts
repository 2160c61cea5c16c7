/** What a value shows under a format code. */

import { columnName } from "@odfsmith/formula";
import { remembered } from "@odfsmith/formula/locales";
import type { DayNames, MonthNames } from "numfmt";
import { type CellValue, parseDate, parseDuration } from "../../core/value.js";
import { loadNumfmt } from "../../lazy.cjs";
import { defaultText } from "../default-formats.js";
import { localeDataOf, wordsIn } from "./locale-data.js";
import { tokensOf } from "./typed-codes.js";

/** A format code, such as "#,##0.00", and the locale that it is shown in if it has one. */
export interface NumberFormat {
  readonly code: string;
  readonly locale: string | undefined;
}

const SECONDS_PER_DAY = 86_400;
const DAY = SECONDS_PER_DAY * 1000;
/** The day that dates count from, unless a document says otherwise. */
export const USUAL_NULL_DATE = Date.UTC(1899, 11, 30);

/** The number that a spreadsheet calculates with, where the value has one. */
export function serialOf(value: CellValue, nullDate = USUAL_NULL_DATE): number | undefined {
  if (value === null || typeof value === "string") return undefined;
  if (typeof value !== "object") return Number(value);
  if (value.type === "date") return (parseDate(value.value) - nullDate) / DAY;
  if (value.type === "time") return parseDuration(value.value) / SECONDS_PER_DAY;
  return value.type === "error" ? undefined : value.value;
}

/** The formatter knows locales only by tags of its own list. Ours get tags for private use, so they disturb no others. */
let localeCount = 0;

const formatterLocale = remembered((key: string): string => {
  const [locale = "", use] = key.split(" ");
  const { decimal, group } = localeDataOf(locale);
  const tag = `qaa-${columnName(26 + localeCount++)}`;
  if (use === "number") {
    loadNumfmt().addLocale({ decimal, group }, tag);
    return tag;
  }
  const words = wordsIn(locale);
  const fromSunday = (days: readonly string[]) => [...days.slice(-1), ...days.slice(0, -1)] as DayNames;
  const names = {
    mmmm: [...(use === "day" ? words.monthsAfterDay : words.months)] as MonthNames,
    mmm: [...words.shortMonths] as MonthNames,
    dddd: fromSunday(words.days),
    ddd: fromSunday(words.shortDays),
    ampm: [...words.halvesOfDay] as [string, string],
  };
  loadNumfmt().addLocale({ decimal, group, ...names }, tag);
  return tag;
});

/** What is worked out once for a code. */
const partsOf = remembered((code: string) => {
  const tokens = tokensOf(code);
  const parts = tokens.filter(({ type }) => type === "DATETIME").map(({ value }) => value.toLowerCase());
  const isDuration = tokens.some(({ type }) => type === "DURATION");
  const isDate = parts.length > 0 || isDuration;
  return {
    tokens,
    isDuration,
    isClock: parts.length > 0 && !isDuration,
    hasFraction: isDate && tokens.some(({ type }) => type === "ZERO"),
    hasOwnParts: parts.some((part) => /^[qw]/.test(part)),
    use: isDate ? (parts.find((part) => part === "d" || part === "dd") && "day") || "date" : "number",
  };
});

/** As LibreOffice counts weeks: in America from the Sunday on or before 1 January, and elsewhere as ISO 8601 does. */
function weekOf(date: Date, locale: string): number {
  const isAmerican = /^(en(-US|-CA)?|es-MX|pt-BR|ja.*|ko.*|zh.*)$/.test(locale);
  const fromStart = isAmerican ? date.getUTCDay() : (date.getUTCDay() + 6) % 7;
  // The day that decides which year a week belongs to.
  const deciding = new Date(date.getTime() + ((isAmerican ? 6 : 3) - fromStart) * DAY);
  return Math.floor((deciding.getTime() - Date.UTC(deciding.getUTCFullYear(), 0, 1)) / DAY / 7) + 1;
}

/** The formatter lacks quarters and weeks, so they become text in the code. */
function withOwnParts(code: string, serial: number, locale: string): string {
  const date = new Date(USUAL_NULL_DATE + Math.floor(serial) * DAY);
  const quarter = Math.floor(date.getUTCMonth() / 3) + 1;
  const longQuarter = /^de\b/.test(locale)
    ? `${quarter}. Quartal`
    : `${quarter}${["st", "nd", "rd", "th"][quarter - 1]} quarter`;
  const texts: Record<string, string> = { q: `Q${quarter}`, qq: longQuarter, w: String(weekOf(date, locale)) };
  const spelled = partsOf(code).tokens.map(({ type, value, raw }) => {
    const text = type === "DATETIME" ? texts[value.toLowerCase().replace("ww", "w")] : undefined;
    return text === undefined ? raw : `"${text}"`;
  });
  return spelled.join("");
}

function showNumber(given: number, code: string, locale: string, nullDate: number): string {
  const { isDuration, isClock, hasFraction, hasOwnParts, use } = partsOf(code);
  const { grouping } = localeDataOf(locale);
  const options = {
    locale: formatterLocale(`${locale} ${use}`),
    grouping,
    leap1900: false,
    nbsp: false,
    throws: true,
    dateErrorThrows: true,
  };
  const { format } = loadNumfmt();
  if (isDuration && given < 0) return `-${format(code, -given, options)}`;
  if (!isClock) return format(code, given, options);

  // The formatter counts dates from the usual day only, and would round a time that a clock cuts off.
  const shifted = given + (nullDate - USUAL_NULL_DATE) / DAY;
  const serial = hasFraction ? shifted : Math.floor(shifted * SECONDS_PER_DAY + 1e-4) / SECONDS_PER_DAY;
  return format(hasOwnParts ? withOwnParts(code, serial, locale) : code, serial, options);
}

/** Falls back on the default text for a code that the formatter does not know. */
export function display(
  value: CellValue,
  { code, locale = "en-US" }: NumberFormat,
  nullDate = USUAL_NULL_DATE,
): string {
  const serial = serialOf(value, nullDate);
  if (serial === undefined && (typeof value !== "string" || !code.includes("@"))) return defaultText(value);
  if (code === "BOOLEAN") return wordsIn(locale).logical[Number(serial !== 0)] ?? "";
  if (code === "General" || code === "@")
    return typeof value === "number"
      ? defaultText(value).replace(".", localeDataOf(locale).decimal)
      : defaultText(value);
  try {
    if (serial === undefined) return loadNumfmt().format(code, value, { nbsp: false, throws: true });
    return showNumber(serial, code, locale, nullDate);
  } catch {
    return defaultText(value);
  }
}
