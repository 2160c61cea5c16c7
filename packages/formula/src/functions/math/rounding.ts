/** Rounding to digits and to multiples (part 4, section 6.17). All of it forgives the last bits of a binary fraction. */
import { define, type FunctionDefinition } from "../../evaluator/definition.js";
import { INTEGER, NUMBER, omissible, optional, refined } from "../../evaluator/parameters.js";
import { asShown, ceiling, floor, round, roundMagnitude } from "../../values/numbers.js";
import { Errors, type Scalar } from "../../values/scalar.js";
import { GIVEN_NUMBER } from "./parameters.js";

/** Takes a number to a whole one. */
type Direction = (value: number) => number;

/** ROUNDUP and ROUNDDOWN take the digits beyond these for noise, so that 8.94 - 8 is not cut to 0.93. */
const TRUSTED_DIGITS = 12;
/** But so many digits after the cut always count. Without them, LibreOffice rounds 1234567890.129 "down" to ….13. */
const GUARD_DIGITS = 3;

const DECIMALS = optional(
  refined(INTEGER, (decimals) => (decimals >= -(2 ** 15) && decimals < 2 ** 15 ? decimals : Errors.argument)),
  0,
);

/** The decimal places that leave so many significant digits. */
function decimalsFor(value: number, digits: number): number {
  return digits - 1 - Math.floor(Math.log10(Math.abs(value)));
}

function cutting(direction: Direction): (value: number, decimals: number) => number {
  return (value, decimals) => {
    if (Number.isInteger(value) || decimals >= TRUSTED_DIGITS) return roundMagnitude(value, decimals, direction);
    const trusted = Math.max(decimalsFor(value, TRUSTED_DIGITS), decimals + GUARD_DIGITS);
    return roundMagnitude(round(value, trusted), decimals, direction);
  };
}

function roundToSignificant(value: number, digits: number): Scalar {
  if (digits < 1) return Errors.argument;
  return value === 0 ? 0 : round(value, decimalsFor(value, digits));
}

function toMultiple(value: number, step: number, direction: Direction): number {
  return value === 0 || step === 0 ? 0 : direction(value / step) * step;
}

/** The step has no sign here. With a mode other than 0, a negative number is rounded as its magnitude would be. */
function toMultipleByMode(direction: Direction): (value: number, step: number, mode?: number) => number {
  return (value, step, mode = 0) =>
    toMultiple(value, value < 0 && mode !== 0 ? -Math.abs(step) : Math.abs(step), direction);
}

/** CEILING and FLOOR as the standard has them, and their .MATH and .PRECISE forms. */
function multiples(name: string, direction: Direction): FunctionDefinition[] {
  const byMode = toMultipleByMode(direction);
  const standard = (value: number, step: number | undefined, mode: number): Scalar =>
    step !== undefined && Math.sign(value) * step < 0 ? Errors.argument : byMode(value, step ?? 1, mode);
  return [
    define(name, [NUMBER, omissible(NUMBER), optional(NUMBER, 0)], standard),
    define(`${name}.MATH`, [NUMBER, omissible(NUMBER, 1), optional(NUMBER, 0)], byMode),
    define(`${name}.PRECISE`, [NUMBER, omissible(NUMBER, 1)], byMode),
  ];
}

function ceilingAsInExcel(value: number, step: number): Scalar {
  return value > 0 && step < 0 ? Errors.argument : toMultiple(value, step, ceiling);
}

function floorAsInExcel(value: number, step: number): Scalar {
  if (value === 0) return 0;
  return step === 0 || (value > 0 && step < 0) ? Errors.argument : toMultiple(value, step, floor);
}

function toNearestMultiple(value: number, step: number): number {
  return toMultiple(value, step, (quotient) => round(asShown(quotient)));
}

function toEven(value: number): number {
  return Math.sign(value) * 2 * ceiling(Math.abs(value) / 2);
}

function toOdd(value: number): number {
  const whole = ceiling(Math.abs(value));
  const odd = whole % 2 === 0 ? whole + 1 : whole;
  return value < 0 ? -odd : odd;
}

/** The functions of this family. */
export const ROUNDING_FUNCTIONS = [
  define("INT", [NUMBER], floor),
  define("EVEN", [NUMBER], toEven),
  define("ODD", [NUMBER], toOdd),
  define("ROUND", [NUMBER, DECIMALS], round),
  define("ROUNDDOWN", [NUMBER, DECIMALS], cutting(floor)),
  define("ROUNDUP", [NUMBER, DECIMALS], cutting(ceiling)),
  define("TRUNC", [NUMBER, DECIMALS], cutting(floor)),
  define("ROUNDSIG", [NUMBER, INTEGER], roundToSignificant),
  define("MROUND", [GIVEN_NUMBER, GIVEN_NUMBER], toNearestMultiple),
  ...multiples("CEILING", ceiling),
  ...multiples("FLOOR", floor),
  define("ISO.CEILING", [NUMBER, omissible(NUMBER, 1)], toMultipleByMode(ceiling)),
  define("CEILING.XCL", [NUMBER, NUMBER], ceilingAsInExcel),
  define("FLOOR.XCL", [NUMBER, NUMBER], floorAsInExcel),
];
