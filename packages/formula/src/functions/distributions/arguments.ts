/** The parameters that the distributions share. One that is out of its domain gives Err:502. */
import { LOGICAL, NUMBER, optional, type Parameter, refined } from "../../evaluator/parameters.js";
import { floor } from "../../values/numbers.js";
import { Errors } from "../../values/scalar.js";

/** Throws Err:502 unless the arguments are in the domain of their function. */
export function demand(isValid: boolean): void {
  if (!isValid) throw Errors.argument;
}

/** The same parameter, for some of its numbers only. */
export function limited(parameter: Parameter<number>, isValid: (value: number) => boolean): Parameter<number> {
  return refined(parameter, (value) => (isValid(value) ? value : Errors.argument));
}

/** A number above 0. */
export const POSITIVE = limited(NUMBER, (value) => value > 0);
/** A number from 0 on. */
export const NOT_NEGATIVE = limited(NUMBER, (value) => value >= 0);
/** A number, rounded down. */
export const WHOLE: Parameter<number> = refined(NUMBER, floor);
/** A whole number from 0 on. */
export const COUNT = limited(WHOLE, (value) => value >= 0);
/** A whole number from 1 on, such as the degrees of freedom. */
export const DEGREES = limited(WHOLE, (value) => value >= 1);

/** From 0 to 1. */
export const PROBABILITY = limited(NUMBER, (value) => value >= 0 && value <= 1);
/** A probability that is not 0. */
export const ABOVE_ZERO = limited(PROBABILITY, (value) => value > 0);
/** A probability that is not 1. */
export const BELOW_ONE = limited(PROBABILITY, (value) => value < 1);
/** A probability that is neither 0 nor 1. */
export const UNCERTAIN = limited(ABOVE_ZERO, (value) => value < 1);

/** Whether the distribution function is wanted, as it is by default, and not the density. */
export const CUMULATIVE = optional(LOGICAL, true);
