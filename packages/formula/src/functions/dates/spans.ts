/** The time between two dates, and dates that lie some months away. */

import { define } from "../../evaluator/definition.js";
import { INTEGER, NUMBER, refined, SETTINGS, TEXT } from "../../evaluator/parameters.js";
import { addMonths, monthsBetween, serialOf, weekdayOf } from "../../values/calendar.js";
import { Errors, type Scalar } from "../../values/scalar.js";
import type { Settings } from "../../values/settings.js";
import { required } from "../math/parameters.js";
import { checkedSerialOf, DAY, type Day, WHOLE_DAY } from "./parameters.js";

/** True to count the weeks, months or years of the calendar that begin in a span, and false for those that fit in it. */
const BY_CALENDAR = required(refined(INTEGER, (mode) => (mode === 0 || mode === 1 ? mode === 1 : Errors.argument)));

/** The months that fit between two days. It is negative if `end` is earlier. */
function wholeMonths(start: Day, end: Day): number {
  if (start.serial > end.serial) return -wholeMonths(end, start);
  return monthsBetween(start, end) - (end.day < start.day ? 1 : 0);
}

function dateDifference(start: Day, end: Day, unit: string, settings: Settings): Scalar {
  if (start.serial > end.serial) return Errors.argument;
  if (start.serial === end.serial) return 0;
  const months = wholeMonths(start, end);
  const years = Math.floor(months / 12);
  switch (unit.toLowerCase()) {
    case "d":
      return end.serial - start.serial;
    case "m":
      return months;
    case "y":
      return years;
    case "ym":
      return months % 12;
    // A day that the month lacks carries over into the next, as in LibreOffice and Excel.
    case "md":
      return end.serial - serialOf({ ...start, month: start.month + months }, settings);
    case "yd":
      return end.serial - serialOf({ ...start, year: start.year + years }, settings);
    default:
      return Errors.argument;
  }
}

function weeks(start: Day, end: Day, byCalendar: boolean, settings: Settings): number {
  const days = end.serial - start.serial;
  return byCalendar ? Math.floor((days + weekdayOf(start.serial, settings)) / 7) : Math.trunc(days / 7);
}

function months(start: Day, end: Day, byCalendar: boolean): number {
  return byCalendar ? monthsBetween(start, end) : wholeMonths(start, end);
}

function years(start: Day, end: Day, byCalendar: boolean): number {
  return byCalendar ? end.year - start.year : Math.trunc(wholeMonths(start, end) / 12);
}

function monthsLater(start: Day, count: number, settings: Settings): number {
  return checkedSerialOf(addMonths(start, count), settings);
}

function endOfMonth({ year, month }: Day, count: number, settings: Settings): number {
  return checkedSerialOf({ year, month: month + count + 1, day: 0 }, settings);
}

/** The functions of this file. */
export const DATE_SPAN_FUNCTIONS = [
  define("DAYS", [NUMBER, NUMBER], (end, start) => end - start),
  define("DATEDIF", [DAY, DAY, TEXT, SETTINGS], dateDifference),
  define("WEEKS", [WHOLE_DAY, WHOLE_DAY, BY_CALENDAR, SETTINGS], weeks),
  define("MONTHS", [WHOLE_DAY, WHOLE_DAY, BY_CALENDAR], months),
  define("YEARS", [WHOLE_DAY, WHOLE_DAY, BY_CALENDAR], years),
  define("EDATE", [WHOLE_DAY, required(INTEGER), SETTINGS], monthsLater, { format: "date" }),
  define("EOMONTH", [WHOLE_DAY, required(INTEGER), SETTINGS], endOfMonth, { format: "date" }),
];
