/**
 * Dates as the numbers that formulas calculate with. The calendar is Gregorian throughout, and its years are counted as
 * in ISO 8601, so that the year before 1 is 0.
 */
import type { Settings } from "./settings.js";

/** The calendar repeats after 400 years. */
const DAYS_IN_CYCLE = 146_097;
/** From 0000-03-01 to 1970-01-01. Years that start in March have their leap day last, which keeps the sums simple. */
const DAYS_BEFORE_1970 = 719_468;
const DAYS_IN_MONTHS = [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];

/** The month counts from 1. */
export interface CalendarDate {
  readonly year: number;
  readonly month: number;
  readonly day: number;
}

/** The remainder that is never negative. */
export function modulo(value: number, divisor: number): number {
  return ((value % divisor) + divisor) % divisor;
}

/** How many leap years there are from the year 1 to this one. */
export function leapYearsUpTo(year: number): number {
  return Math.floor(year / 4) - Math.floor(year / 100) + Math.floor(year / 400);
}

/** The days from 0000-03-01 to the first of March of a year. */
function daysBeforeYear(year: number): number {
  return year * 365 + leapYearsUpTo(year);
}

/** From March on, every five months have 153 days. */
function daysBeforeMonth(monthsFromMarch: number): number {
  return Math.floor((153 * monthsFromMarch + 2) / 5);
}

/** The number of a date. A month or day beyond its range carries over, as in DATE(2026;14;0). */
export function serialOf({ year, month, day }: CalendarDate, { nullDay }: Settings): number {
  const days = daysBeforeYear(year + Math.floor((month - 3) / 12)) + daysBeforeMonth(modulo(month - 3, 12));
  return days + day - 1 - DAYS_BEFORE_1970 - nullDay;
}

/** The date that a number falls on. Its fields are NaN if the number is far too large. */
export function dateOf(serial: number, { nullDay }: Settings): CalendarDate {
  if (!(Math.abs(serial) <= 1e8)) return { year: Number.NaN, month: Number.NaN, day: Number.NaN };
  const days = Math.floor(serial) + nullDay + DAYS_BEFORE_1970;
  let year = Math.floor((days * 400) / DAYS_IN_CYCLE);
  if (daysBeforeYear(year + 1) <= days) year++;
  const dayOfYear = days - daysBeforeYear(year);
  const monthsFromMarch = Math.floor((5 * dayOfYear + 2) / 153);
  const day = dayOfYear - daysBeforeMonth(monthsFromMarch) + 1;
  if (monthsFromMarch < 10) return { year, month: monthsFromMarch + 3, day };
  return { year: year + 1, month: monthsFromMarch - 9, day };
}

/** The day of the week that a number falls on, from 0 for Monday to 6 for Sunday. */
export function weekdayOf(serial: number, { nullDay }: Settings): number {
  return modulo(Math.floor(serial) + nullDay + 3, 7);
}

/** By the Gregorian rule. */
export function isLeapYear(year: number): boolean {
  return year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
}

/** By the Gregorian rule. */
export function daysInYear(year: number): number {
  return isLeapYear(year) ? 366 : 365;
}

/** The month counts from 1. */
export function daysInMonth(year: number, month: number): number {
  return month === 2 && isLeapYear(year) ? 29 : (DAYS_IN_MONTHS[month - 1] ?? 31);
}

/** Whether it is the last day of its month. */
export function isEndOfMonth({ year, month, day }: CalendarDate): boolean {
  return day === daysInMonth(year, month);
}

/** The same day some months later or earlier, or the last day of that month if it is too short. */
export function addMonths(date: CalendarDate, months: number): CalendarDate {
  const year = date.year + Math.floor((date.month - 1 + months) / 12);
  const month = modulo(date.month - 1 + months, 12) + 1;
  return { year, month, day: Math.min(date.day, daysInMonth(year, month)) };
}

/** How many months begin after `start`, up to `end`. It is negative if `end` lies in an earlier month. */
export function monthsBetween(start: CalendarDate, end: CalendarDate): number {
  return (end.year - start.year) * 12 + end.month - start.month;
}

/** The year that a year of two digits stands for. Any other stays. */
export function fullYear(year: number, { nullYear }: Settings): number {
  if (year < 0 || year >= 100) return year;
  const candidate = nullYear - (nullYear % 100) + year;
  return candidate < nullYear ? candidate + 100 : candidate;
}
