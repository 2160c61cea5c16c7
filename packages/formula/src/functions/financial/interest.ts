/** Interest on a single sum, and prices that are quoted in fractions. */

import { define } from "../../evaluator/definition.js";
import { forced, NUMBER, NUMBERS } from "../../evaluator/parameters.js";
import { Errors, type Scalar } from "../../values/scalar.js";
import { required } from "../math/parameters.js";
import { AS_PERCENTAGE, COUNT, POSITIVE } from "./parameters.js";

function effectiveRate(nominal: number, periods: number): Scalar {
  return nominal < 0 ? Errors.argument : Math.expm1(periods * Math.log1p(nominal / periods));
}

function nominalRate(effective: number, periods: number): number {
  return periods * Math.expm1(Math.log1p(effective) / periods);
}

function equivalentRate(periods: number, present: number, future: number): Scalar {
  return present === 0 ? Errors.argument : (future / present) ** (1 / periods) - 1;
}

function periodsToGrow(rate: number, present: number, future: number): number {
  return Math.log(future / present) / Math.log1p(rate);
}

/** On a loan of which each period repays the same part. */
function interestOfPeriod(rate: number, period: number, periods: number, loan: number): number {
  return loan * rate * (period / periods - 1);
}

function compounded(principal: number, rates: readonly number[]): number {
  return rates.reduce((value, rate) => value * (1 + rate), principal);
}

/** What turns the numerator in the decimals of a price, as the 2 in 1.02 for 1 2/16, into its fraction. */
function fractionScale(denominator: number): number {
  return 10 ** Math.ceil(Math.log10(denominator)) / denominator;
}

/** The functions of this file. */
export const INTEREST_FUNCTIONS = [
  define("EFFECT", [NUMBER, COUNT], effectiveRate, { ...AS_PERCENTAGE, storedAs: ["EFFECTIVE"] }),
  define("NOMINAL", [POSITIVE, COUNT], nominalRate, AS_PERCENTAGE),
  define("RRI", [POSITIVE, NUMBER, NUMBER], equivalentRate, { ...AS_PERCENTAGE, storedAs: ["ZGZ"] }),
  define("PDURATION", [POSITIVE, POSITIVE, POSITIVE], periodsToGrow),
  define("ISPMT", [NUMBER, NUMBER, NUMBER, NUMBER], interestOfPeriod),
  define("FVSCHEDULE", [required(NUMBER), required(forced(NUMBERS))], compounded),
  define(
    "DOLLARDE",
    [required(NUMBER), COUNT],
    (price, denominator) => Math.trunc(price) + (price % 1) * fractionScale(denominator),
  ),
  define(
    "DOLLARFR",
    [required(NUMBER), COUNT],
    (price, denominator) => Math.trunc(price) + (price % 1) / fractionScale(denominator),
  ),
];
