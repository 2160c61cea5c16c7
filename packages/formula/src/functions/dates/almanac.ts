/** What a printed calendar tells: the numbers of weeks, the lengths of months and years, and Easter. */

import type { Context } from "../../evaluator/context.js";
import { define } from "../../evaluator/definition.js";
import { CONTEXT, INTEGER, omissible, optional, SETTINGS } from "../../evaluator/parameters.js";
import {
  dateOf,
  daysInMonth,
  daysInYear,
  fullYear,
  isLeapYear,
  modulo,
  serialOf,
  weekdayOf,
} from "../../values/calendar.js";
import { Errors, type Scalar } from "../../values/scalar.js";
import type { Settings } from "../../values/settings.js";
import { required } from "../math/parameters.js";
import { DAY, type Day, WHOLE_DAY } from "./parameters.js";
import { startOfWeek } from "./parts.js";

const MONDAY = 0;
const SUNDAY = 6;
/** The day of a week, counted from 0, that decides which year the week belongs to. */
const MIDDLE_DAY = 3;
const LAST_DAY = 6;

const newYearsDay = (year: number, settings: Settings): number => serialOf({ year, month: 1, day: 1 }, settings);

/** The number of a week that starts on `firstWeekday`, within the year that its `decidingDay` lies in. */
function weekOfYear(serial: number, firstWeekday: number, decidingDay: number, settings: Settings): number {
  const deciding = serial - modulo(weekdayOf(serial, settings) - firstWeekday, 7) + decidingDay;
  return Math.floor((deciding - newYearsDay(dateOf(deciding, settings).year, settings)) / 7) + 1;
}

/** The week of the first of January is week 1, even on its days in December (section 6.10.22). */
function weekNumber({ serial }: Day, mode: number, settings: Settings): number {
  if (mode === 21 || mode === 150) return weekOfYear(serial, MONDAY, MIDDLE_DAY, settings);
  return weekOfYear(serial, startOfWeek(mode), LAST_DAY, settings);
}

/** The weeks of ISO 8601, but from Sunday in mode 1. */
function openOfficeWeekNumber({ serial }: Day, mode: number, settings: Settings): number {
  return weekOfYear(serial, mode === 1 ? SUNDAY : MONDAY, MIDDLE_DAY, settings);
}

/** Week 1 begins on the first of January, whatever day that is. */
function excelWeekNumber({ serial, year }: Day, mode: number, settings: Settings): number {
  const first = newYearsDay(year, settings);
  const daysInOldYear = modulo(weekdayOf(first, settings) - (mode === 1 ? SUNDAY : MONDAY), 7);
  return Math.floor((serial - first + daysInOldYear) / 7) + 1;
}

/** The 28th of December always lies in the last week of ISO 8601. */
function weeksInYear({ year }: Day, settings: Settings): number {
  return weekOfYear(serialOf({ year, month: 12, day: 28 }, settings), MONDAY, MIDDLE_DAY, settings);
}

/** The Sunday after the first full moon of spring, by the Gregorian tables. */
function easterOf(year: number, settings: Settings): number {
  const century = Math.floor(year / 100);
  const yearOfMoonCycle = year % 19;
  const correction = century - Math.floor(century / 4) - Math.floor((8 * century + 13) / 25);
  const daysAfterEquinox = (19 * yearOfMoonCycle + 15 + correction) % 30;
  const isMovedBack = daysAfterEquinox === 29 || (daysAfterEquinox === 28 && yearOfMoonCycle > 10);
  const fullMoon = serialOf({ year, month: 3, day: 21 + daysAfterEquinox - Number(isMovedBack) }, settings);
  return fullMoon + 7 - modulo(weekdayOf(fullMoon, settings) - SUNDAY, 7);
}

/** Without a year, the next one from today on. */
function easterSunday(year: number | undefined, { book, settings }: Context): Scalar {
  if (year === undefined) {
    const today = Math.floor(book.now());
    const thisYear = dateOf(today, settings).year;
    const easter = easterOf(thisYear, settings);
    return easter >= today ? easter : easterOf(thisYear + 1, settings);
  }
  const full = fullYear(year, settings);
  return full >= 1583 && full <= 9956 ? easterOf(full, settings) : Errors.argument;
}

/** The functions of this file. */
export const ALMANAC_FUNCTIONS = [
  define("WEEKNUM", [DAY, omissible(INTEGER, 1), SETTINGS], weekNumber),
  // Before version 5.1, LibreOffice stored WEEKNUM_OOO under this name, with its mode.
  define("ISOWEEKNUM", [DAY, optional(INTEGER, 2), SETTINGS], openOfficeWeekNumber),
  define("WEEKNUM_OOO", [DAY, INTEGER, SETTINGS], openOfficeWeekNumber),
  define("WEEKNUM_EXCEL2003", [WHOLE_DAY, required(INTEGER), SETTINGS], excelWeekNumber),
  define("WEEKSINYEAR", [WHOLE_DAY, SETTINGS], weeksInYear),
  define("DAYSINMONTH", [WHOLE_DAY], ({ year, month }) => daysInMonth(year, month)),
  define("DAYSINYEAR", [WHOLE_DAY], ({ year }) => daysInYear(year)),
  define("ISLEAPYEAR", [WHOLE_DAY], ({ year }) => Number(isLeapYear(year))),
  define("EASTERSUNDAY", [optional(INTEGER), CONTEXT], easterSunday, { format: "date", storedAs: ["EASTERSUNDAY"] }),
];
