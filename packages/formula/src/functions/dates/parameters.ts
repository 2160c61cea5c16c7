/** The types of arguments that functions of dates share. */

import { INTEGER, NUMBER, type Parameter, refined } from "../../evaluator/parameters.js";
import { type CalendarDate, dateOf, serialOf } from "../../values/calendar.js";
import { floor } from "../../values/numbers.js";
import { Errors } from "../../values/scalar.js";
import type { Settings } from "../../values/settings.js";
import { required } from "../math/parameters.js";

/** The last year of LibreOffice's calendar. */
export const LAST_YEAR = 32_767;

/** A date, with its number. */
export interface Day extends CalendarDate {
  readonly serial: number;
}

/** The day of a whole number. Beyond the ends of the calendar it throws an error value. */
export function dayOf(serial: number, settings: Settings): Day {
  const { year, month, day } = dateOf(serial, settings);
  if (!(Math.abs(year) <= LAST_YEAR)) throw Errors.argument;
  return { year, month, day, serial };
}

/** The day that a number falls on. */
export const DAY: Parameter<Day> = refined(NUMBER, (value, { settings }) => dayOf(floor(value), settings));

/** A whole number that fits in 16 bits. */
export const SHORT: Parameter<number> = refined(INTEGER, (value) =>
  value >= -32_768 && value <= 32_767 ? value : Errors.argument,
);

/** A day, for a function that began in an add-in. These cut a number towards zero. */
export const WHOLE_DAY: Parameter<Day> = required(refined(INTEGER, (value, { settings }) => dayOf(value, settings)));

/** The number of a date that a function has worked out. Beyond the ends of the calendar it throws an error value. */
export function checkedSerialOf(date: CalendarDate, settings: Settings): number {
  return dayOf(serialOf(date, settings), settings).serial;
}
