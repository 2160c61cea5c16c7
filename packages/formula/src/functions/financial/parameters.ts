/** The types of arguments that financial functions share, and their limits. */

import { INTEGER, NUMBER, type Parameter, refined } from "../../evaluator/parameters.js";
import { Errors } from "../../values/scalar.js";
import type { Day } from "../dates/parameters.js";
import { required } from "../math/parameters.js";

/** The most periods that a function works through one by one. */
export const MAX_PERIODS = 100_000;

/** The trait of a function that gives money. */
export const AS_CURRENCY = { format: "currency" } as const;
/** The trait of a function that gives a rate. */
export const AS_PERCENTAGE = { format: "percentage" } as const;

/** A number above 0. */
export const POSITIVE: Parameter<number> = refined(NUMBER, (value) => (value > 0 ? value : Errors.argument));
/** A number from 0 up, which must not be left empty. */
export const NOT_NEGATIVE: Parameter<number> = required(
  refined(NUMBER, (value) => (value >= 0 ? value : Errors.argument)),
);
/** A whole number from 1 up. */
export const COUNT: Parameter<number> = refined(INTEGER, (value) => (value >= 1 ? value : Errors.argument));
/** How many coupons a year has. */
export const FREQUENCY: Parameter<number> = refined(INTEGER, (value) =>
  value === 1 || value === 2 || value === 4 ? value : Errors.argument,
);

/** Throws an error value unless one day comes before the other. */
export function checkOrder(earlier: Day, later: Day): void {
  if (earlier.serial >= later.serial) throw Errors.argument;
}
