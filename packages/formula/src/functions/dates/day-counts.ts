/** The conventions by which accountants count days and years (part 4, section 4.11.7). */

import type { Context } from "../../evaluator/context.js";
import { define } from "../../evaluator/definition.js";
import { LOGICAL, omissible, optional, type Parameter, refined, TABLE } from "../../evaluator/parameters.js";
import {
  type CalendarDate,
  daysInYear,
  isEndOfMonth,
  isLeapYear,
  leapYearsUpTo,
  monthsBetween,
} from "../../values/calendar.js";
import { toNumber } from "../../values/convert.js";
import { Errors, type FormulaError } from "../../values/scalar.js";
import type { Table } from "../../values/table.js";
import { DAY, type Day, WHOLE_DAY } from "./parameters.js";

/** In the order of their numbers. */
const BASES = ["30US/360", "actual/actual", "actual/360", "actual/365", "30E/360"] as const;

/** How the days between two dates are counted, and how many make a year. */
export type Basis = (typeof BASES)[number];

function basisIn(table: Table, { settings }: Context): Basis | FormulaError {
  if (table.rowCount * table.columnCount > 1) return Errors.argument;
  const value = table.at(0, 0);
  const index = value === "" ? 0 : toNumber(value, settings);
  return typeof index === "number" ? (BASES[Math.trunc(index)] ?? Errors.argument) : index;
}

/** A basis, by its number. As in LibreOffice, "" is none, and several values are an error even in a matrix formula. */
export const BASIS: Parameter<Basis> = omissible(refined(TABLE, basisIn), "30US/360");

/** Whether every month counts as 30 days. */
export function hasEvenMonths(basis: Basis): boolean {
  return basis === "30US/360" || basis === "30E/360";
}

const isEndOfFebruary = (date: CalendarDate): boolean => date.month === 2 && isEndOfMonth(date);

/** Procedure A. */
function americanDays(start: CalendarDate, end: CalendarDate): number {
  const startsAtEndOfFebruary = isEndOfFebruary(start);
  const first = startsAtEndOfFebruary ? 30 : Math.min(start.day, 30);
  const endsOn30th = startsAtEndOfFebruary ? isEndOfFebruary(end) : first === 30 && end.day === 31;
  return monthsBetween(start, end) * 30 + (endsOn30th ? 30 : end.day) - first;
}

/** Procedure C. */
function europeanDays(start: CalendarDate, end: CalendarDate): number {
  return monthsBetween(start, end) * 30 + Math.min(end.day, 30) - Math.min(start.day, 30);
}

/** What DAYS360 gives. Its American method differs from that of the basis at the end of February (section 6.10.7). */
export function days360(start: CalendarDate, end: CalendarDate, isEuropean = false): number {
  if (isEuropean) return europeanDays(start, end);
  const first = isEndOfFebruary(start) ? 30 : Math.min(start.day, 30);
  const last = first === 30 ? Math.min(end.day, 30) : end.day;
  return monthsBetween(start, end) * 30 + last - first;
}

/** The days from `start` to an `end` that is not earlier. */
export function dayCount(start: Day, end: Day, basis: Basis): number {
  if (basis === "30US/360") return americanDays(start, end);
  return basis === "30E/360" ? europeanDays(start, end) : end.serial - start.serial;
}

/** Procedure E. Its step 8 is read as LibreOffice and Excel read it: for two dates in the same year. */
function actualYearLength(start: CalendarDate, end: CalendarDate): number {
  if (start.year === end.year) return daysInYear(start.year);
  const months = monthsBetween(start, end);
  if (months > 12 || (months === 12 && end.day > start.day)) {
    const years = end.year - start.year + 1;
    return (365 * years + leapYearsUpTo(end.year) - leapYearsUpTo(start.year - 1)) / years;
  }
  const startsBeforeLeapDay = isLeapYear(start.year) && start.month <= 2;
  const reachesLeapDay = isLeapYear(end.year) && (end.month > 2 || isEndOfFebruary(end));
  return startsBeforeLeapDay || reachesLeapDay ? 366 : 365;
}

/** The years between two days, in either order. */
export function yearFraction(start: Day, end: Day, basis: Basis): number {
  if (start.serial > end.serial) return yearFraction(end, start, basis);
  const days = dayCount(start, end, basis);
  if (basis === "actual/actual") return days / actualYearLength(start, end);
  return days / (basis === "actual/365" ? 365 : 360);
}

/** The functions of this file. */
export const DAY_COUNT_FUNCTIONS = [
  define("DAYS360", [DAY, DAY, optional(LOGICAL, false)], days360),
  define("YEARFRAC", [WHOLE_DAY, WHOLE_DAY, BASIS], yearFraction),
];
