/** Signs, powers, logarithms, division and tests of one number against another (part 4, section 6.16). */
import { define } from "../../evaluator/definition.js";
import { NUMBER, optional, rest } from "../../evaluator/parameters.js";
import { floor, power, subtract, truncate } from "../../values/numbers.js";
import { Errors, type Scalar } from "../../values/scalar.js";
import { GIVEN_NUMBER, NUMBER_IF_ANY } from "./parameters.js";

function logarithm(value: number, base: number): Scalar {
  if (value <= 0 || base <= 0 || base === 1) return Errors.argument;
  if (base === 10) return Math.log10(value);
  return base === 2 ? Math.log2(value) : Math.log(value) / Math.log(base);
}

/** It has the sign of the divisor, and is 0 where the dividend is nearly a multiple, as 0.3 is of 0.1. */
function remainder(dividend: number, divisor: number): Scalar {
  if (divisor === 0) return Errors.divisionByZero;
  const left = subtract(dividend, floor(dividend / divisor) * divisor);
  const isInRange = divisor > 0 ? left >= 0 && left < divisor : left <= 0 && left > divisor;
  return isInRange ? left : Errors.value;
}

/** The functions of this family. */
export const ARITHMETIC_FUNCTIONS = [
  define("ABS", [NUMBER], Math.abs),
  define("SIGN", [NUMBER], Math.sign),
  define("SQRT", [NUMBER], (value) => (value < 0 ? Errors.argument : Math.sqrt(value))),
  define("SQRTPI", [GIVEN_NUMBER], (value) => (value < 0 ? Errors.argument : Math.sqrt(value * Math.PI))),
  define("POWER", [NUMBER, NUMBER], power),
  define("EXP", [NUMBER], Math.exp),
  define("LN", [NUMBER], (value) => (value > 0 ? Math.log(value) : Errors.argument)),
  define("LOG", [NUMBER, optional(NUMBER, 10)], logarithm),
  define("LOG10", [NUMBER], (value) => logarithm(value, 10)),
  define("MOD", [NUMBER, NUMBER], remainder),
  define("QUOTIENT", [GIVEN_NUMBER, GIVEN_NUMBER], (a, b) => (b === 0 ? Errors.argument : truncate(a / b))),
  define("RAWSUBTRACT", [rest(NUMBER, 2)], (numbers) => numbers.reduce((left, right) => left - right)),
  define("DELTA", [GIVEN_NUMBER, NUMBER_IF_ANY], (value, other = 0) => Number(value === other)),
  define("GESTEP", [GIVEN_NUMBER, NUMBER_IF_ANY], (value, step = 0) => Number(value >= step)),
];
