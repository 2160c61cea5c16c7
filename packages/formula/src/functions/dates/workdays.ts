/** Counting workdays. No function here walks from day to day, so a long span costs no more than a short one. */

import { define } from "../../evaluator/definition.js";
import { INTEGER, NUMBERS, omissible, optional, refined, SCALAR, SETTINGS } from "../../evaluator/parameters.js";
import { weekdayOf } from "../../values/calendar.js";
import { Errors, type FormulaError, type Scalar } from "../../values/scalar.js";
import type { Settings } from "../../values/settings.js";
import { required } from "../math/parameters.js";
import { countBefore, HOLIDAYS, HOLIDAYS_WITH_TEXTS, type Holidays } from "./holidays.js";
import { DAY, type Day, dayOf, WHOLE_DAY } from "./parameters.js";

/** The days of the week on which people work, from 0 for Monday. */
type Week = readonly number[];

const WEEKDAYS: Week = [0, 1, 2, 3, 4, 5, 6];
const MONDAY_TO_FRIDAY: Week = [0, 1, 2, 3, 4];
/** More days than the calendar has. */
const MAX_OFFSET = 25_000_000;

/** From seven numbers, Sunday first, of which 0 is a workday. */
function weekOfFlags(flags: readonly number[]): Week | FormulaError {
  return flags.length === 7 ? WEEKDAYS.filter((weekday) => flags[(weekday + 1) % 7] === 0) : Errors.argument;
}

/** From Excel's number for a weekend of two days (1 to 7) or of one (11 to 17), or from a text such as "0000011". */
function weekOfCode(code: number | string | null): Week | FormulaError {
  if (typeof code === "string")
    return /^[01]{7}$/.test(code) ? WEEKDAYS.filter((weekday) => code[weekday] === "0") : Errors.value;
  if (code === null || !Number.isInteger(code)) return Errors.value;
  if (code >= 1 && code <= 7)
    return WEEKDAYS.filter((weekday) => weekday !== (code + 4) % 7 && weekday !== (code + 5) % 7);
  return code >= 11 && code <= 17 ? WEEKDAYS.filter((weekday) => weekday !== (code - 5) % 7) : Errors.argument;
}

const WEEK_BY_FLAGS = optional(refined(NUMBERS, weekOfFlags), MONDAY_TO_FRIDAY);
const WEEK_BY_CODE = omissible(refined(SCALAR, weekOfCode), MONDAY_TO_FRIDAY);

/** The workdays from one day to another, both included. It is negative if `end` is earlier. */
function countWorkdays(start: number, end: number, week: Week, holidays: Holidays, settings: Settings): number {
  if (end < start) return -countWorkdays(end, start, week, holidays, settings);
  const firstWeekday = weekdayOf(start, settings);
  let count = 0;
  for (const weekday of week) {
    const first = start + ((weekday - firstWeekday + 7) % 7);
    count += Math.floor((end - first) / 7) + 1;
    const free = holidays[weekday];
    if (free) count -= countBefore(free, end + 1) - countBefore(free, start);
  }
  return count;
}

function networkDays(start: Day, end: Day, week: Week, holidays: Holidays, settings: Settings): number {
  return countWorkdays(start.serial, end.serial, week, holidays, settings);
}

/** Searches for the nearest day that has `offset` workdays between the start and itself. */
function workday({ serial }: Day, offset: number, week: Week, holidays: Holidays, settings: Settings): Scalar {
  if (offset === 0) return serial;
  const wanted = Math.abs(offset);
  if (week.length === 0 || wanted > MAX_OFFSET) return Errors.argument;
  const step = Math.sign(offset);
  const isFarEnough = (distance: number): boolean =>
    Math.abs(countWorkdays(serial + step, serial + step * distance, week, holidays, settings)) >= wanted;

  let tooNear = wanted - 1;
  let farEnough = wanted;
  while (!isFarEnough(farEnough)) {
    tooNear = farEnough;
    farEnough *= 2;
  }
  while (farEnough - tooNear > 1) {
    const middle = Math.floor((tooNear + farEnough) / 2);
    if (isFarEnough(middle)) farEnough = middle;
    else tooNear = middle;
  }
  return dayOf(serial + step * farEnough, settings).serial;
}

/** The functions of this file. */
export const WORKDAY_FUNCTIONS = [
  define("NETWORKDAYS", [DAY, DAY, HOLIDAYS, WEEK_BY_FLAGS, SETTINGS], (start, end, holidays, week, settings) =>
    networkDays(start, end, week, holidays, settings),
  ),
  define("NETWORKDAYS.INTL", [DAY, DAY, WEEK_BY_CODE, HOLIDAYS, SETTINGS], networkDays),
  define(
    "WORKDAY",
    [WHOLE_DAY, required(INTEGER), HOLIDAYS_WITH_TEXTS, WEEK_BY_FLAGS, SETTINGS],
    (start, offset, holidays, week, settings) => workday(start, offset, week, holidays, settings),
    { format: "date" },
  ),
  define("WORKDAY.INTL", [DAY, INTEGER, WEEK_BY_CODE, HOLIDAYS, SETTINGS], workday, { format: "date" }),
];
