/** Dates as the numbers that formulas calculate with. The calendar is Gregorian throughout. */
import type { Settings } from "./settings.js";

const MILLISECONDS_IN_DAY = 86_400_000;

/** The month counts from 1. */
export interface CalendarDate {
  readonly year: number;
  readonly month: number;
  readonly day: number;
}

/** The number of a date. A month or day beyond its range carries over, as in DATE(2026;14;0). */
export function serialOf({ year, month, day }: CalendarDate, { nullDay }: Settings): number {
  return new Date(0).setUTCFullYear(year, month - 1, day) / MILLISECONDS_IN_DAY - nullDay;
}

/** The date that a number falls on. Its fields are NaN if the number is far too large. */
export function dateOf(serial: number, { nullDay }: Settings): CalendarDate {
  const date = new Date((Math.floor(serial) + nullDay) * MILLISECONDS_IN_DAY);
  return { year: date.getUTCFullYear(), month: date.getUTCMonth() + 1, day: date.getUTCDate() };
}

/** By the Gregorian rule. */
export function isLeapYear(year: number): boolean {
  return year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
}

/** The month counts from 1. */
export function daysInMonth(year: number, month: number): number {
  if (month === 2) return isLeapYear(year) ? 29 : 28;
  return [4, 6, 9, 11].includes(month) ? 30 : 31;
}

/** The year that a year of two digits stands for. Any other stays. */
export function fullYear(year: number, { nullYear }: Settings): number {
  if (year < 0 || year >= 100) return year;
  const candidate = nullYear - (nullYear % 100) + year;
  return candidate < nullYear ? candidate + 100 : candidate;
}
