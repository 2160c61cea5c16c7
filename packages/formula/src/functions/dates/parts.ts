/** Dates and times from their parts, and the parts of them. */
import { define } from "../../evaluator/definition.js";
import { CONTEXT, INTEGER, NUMBER, omissible, optional, refined, SETTINGS } from "../../evaluator/parameters.js";
import { fullYear, modulo, serialOf, weekdayOf } from "../../values/calendar.js";
import { floor, round } from "../../values/numbers.js";
import { Errors, type Scalar } from "../../values/scalar.js";
import type { Settings } from "../../values/settings.js";
import { DAY, type Day, LAST_YEAR, SHORT } from "./parameters.js";

const SECONDS_IN_DAY = 86_400;
const FIRST_GREGORIAN_DAY = { year: 1582, month: 10, day: 15 };

/** As in LibreOffice, it makes no date from before the Gregorian calendar began. */
function date(year: number | undefined, month: number, day: number, settings: Settings): Scalar {
  if (year === undefined) return Errors.missingArgument;
  if (year < 0) return Errors.argument;
  const serial = serialOf({ year: fullYear(year, settings), month, day }, settings);
  const first = serialOf(FIRST_GREGORIAN_DAY, settings);
  const last = serialOf({ year: LAST_YEAR, month: 12, day: 31 }, settings);
  return serial >= first && serial <= last ? serial : Errors.value;
}

/** Whole days are dropped, as in LibreOffice and Excel. */
function time(hours: number, minutes: number, seconds: number): Scalar {
  const result = ((hours * 3600 + minutes * 60 + seconds) % SECONDS_IN_DAY) / SECONDS_IN_DAY;
  return result < 0 ? Errors.argument : result;
}

/** The seconds since midnight, rounded to the digits that are left for them beside those of the date. */
function secondsOfDay(value: number): number {
  const fraction = value - floor(value);
  if (fraction <= 0 || fraction >= 1) return 0;
  const digitsOfDate = Math.ceil(Math.log10(Math.max(Math.abs(value), 10)));
  const seconds = fraction * SECONDS_IN_DAY;
  const rounded = round(seconds, Math.max(10 - digitsOfDate, 2));
  return rounded < SECONDS_IN_DAY ? rounded : seconds;
}

const CLOCK = refined(NUMBER, secondsOfDay);

/** The day on which the weeks of a type of WEEKDAY or WEEKNUM start, from 0 for Monday. It throws for other types. */
export function startOfWeek(type: number): number {
  if (type === 1) return 6;
  if (type === 2) return 0;
  if (type >= 11 && type <= 17) return type - 11;
  throw Errors.argument;
}

function weekday({ serial }: Day, type: number, settings: Settings): number {
  const fromMonday = weekdayOf(serial, settings);
  return type === 3 ? fromMonday : modulo(fromMonday - startOfWeek(type), 7) + 1;
}

/** The functions of this file. */
export const DATE_PART_FUNCTIONS = [
  define("DATE", [omissible(SHORT), SHORT, SHORT, SETTINGS], date, { format: "date" }),
  // There is no year 0 in what YEAR gives: the year before 1 is -1.
  define("YEAR", [DAY], ({ year }) => (year > 0 ? year : year - 1)),
  define("MONTH", [DAY], ({ month }) => month),
  define("DAY", [DAY], ({ day }) => day),
  define("WEEKDAY", [DAY, optional(INTEGER, 1), SETTINGS], weekday),
  define("TIME", [NUMBER, NUMBER, NUMBER], time, { format: "time" }),
  define("HOUR", [CLOCK], (seconds) => Math.floor(seconds / 3600)),
  define("MINUTE", [CLOCK], (seconds) => Math.floor(seconds / 60) % 60),
  define("SECOND", [CLOCK], (seconds) => Math.round(seconds) % 60),
  define("NOW", [CONTEXT], ({ book }) => book.now(), { format: "dateTime" }),
  define("TODAY", [CONTEXT], ({ book }) => Math.floor(book.now()), { format: "date" }),
];
