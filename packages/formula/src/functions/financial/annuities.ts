/** Equal payments at equal intervals. Each function solves the equation of part 4, section 6.12.41, for one of its terms. */

import { define } from "../../evaluator/definition.js";
import { LOGICAL, NUMBER, omissible, optional, refined } from "../../evaluator/parameters.js";
import { Errors, type Scalar } from "../../values/scalar.js";
import { required } from "../math/parameters.js";
import { AS_CURRENCY, AS_PERCENTAGE, COUNT, POSITIVE } from "./parameters.js";
import { type Point, rootFromAny } from "./roots.js";

const AMOUNT = optional(NUMBER, 0);
/** Whether payments are due at the start of their periods. */
const IN_ADVANCE = optional(LOGICAL, false);
const STATED_IN_ADVANCE = required(
  refined(NUMBER, (type) => (type === 0 || type === 1 ? type === 1 : Errors.argument)),
);

/** What RATE tries if it is given no guess. */
const RATE_GUESSES = [0.1, 0.2, 0.05, 0.3, 0.03, 0.5, 0.02, 1, 0.01];
const MAX_RATE_STEPS = 300;

/** What 1 grows to. */
function growth(rate: number, periods: number): number {
  return rate > -1 ? Math.exp(periods * Math.log1p(rate)) : (1 + rate) ** periods;
}

/** What a payment of 1 at the end of each period grows to. It keeps its digits for a rate near 0. */
function accumulation(rate: number, periods: number): number {
  if (rate === 0) return periods;
  return (rate > -1 ? Math.expm1(periods * Math.log1p(rate)) : growth(rate, periods) - 1) / rate;
}

/** What a payment of 1 is worth at the end of its period. */
const timing = (rate: number, isInAdvance: boolean): number => (isInAdvance ? 1 + rate : 1);

function futureValue(rate: number, periods: number, payment: number, present: number, isInAdvance: boolean): number {
  return -(present * growth(rate, periods) + payment * timing(rate, isInAdvance) * accumulation(rate, periods));
}

function presentValue(rate: number, periods: number, payment: number, future: number, isInAdvance: boolean): number {
  return futureValue(rate, -periods, -payment, future, isInAdvance);
}

function paymentOf(rate: number, periods: number, present: number, future: number, isInAdvance: boolean): number {
  return (present / accumulation(rate, -periods) - future / accumulation(rate, periods)) / timing(rate, isInAdvance);
}

function periodCount(rate: number, payment: number, present: number, future: number, isInAdvance: boolean): number {
  if (present + future === 0) return 0;
  if (rate === 0) return -(present + future) / payment;
  const firstChange = present * rate + payment * timing(rate, isInAdvance);
  return Math.log1p((-rate * (present + future)) / firstChange) / Math.log1p(rate);
}

function rateOf(
  periods: number,
  payment: number,
  present: number,
  future: number,
  isInAdvance: boolean,
  guess: number | undefined,
): Scalar {
  // Payments in advance are payments in arrears, with one more at the start and one fewer at the end.
  const atStart = isInAdvance ? present + payment : present;
  const atEnd = isInAdvance ? future - payment : future;
  const pointAt = (rate: number): Point => {
    const accumulated = accumulation(rate, periods);
    const growthSlope = periods * growth(rate, periods - 1);
    const accumulatedSlope =
      Math.abs(rate) < 1e-10 ? (periods * (periods - 1)) / 2 : (growthSlope - accumulated) / rate;
    return {
      value: atStart * growth(rate, periods) + payment * accumulated + atEnd,
      slope: atStart * growthSlope + payment * accumulatedSlope,
    };
  };
  return rootFromAny(guess === undefined ? RATE_GUESSES : [guess], pointAt, MAX_RATE_STEPS) ?? Errors.noConvergence;
}

/** The two parts of one payment. */
function split(
  rate: number,
  period: number,
  periods: number,
  present: number,
  future: number,
  isInAdvance: boolean,
): { interest: number; principal: number } {
  if (period < 1 || period > periods) throw Errors.argument;
  const payment = paymentOf(rate, periods, present, future, isInAdvance);
  if (isInAdvance && period === 1) return { interest: 0, principal: payment };
  // The balance is a weighted mean of the first and the last. Worked out from the payments, it would lose its digits.
  const repaid = accumulation(rate, period - 1) / accumulation(rate, periods);
  const left = accumulation(rate, period - 1 - periods) / accumulation(rate, -periods);
  const perBalance = rate / timing(rate, isInAdvance);
  const firstPrincipal = -(present + future) / accumulation(rate, periods) / timing(rate, isInAdvance);
  return {
    interest: (future * repaid - present * left) * perBalance,
    principal: firstPrincipal * growth(rate, period - 1),
  };
}

/** The two parts of the payments from `first` to `last`, on a loan that is repaid in full. */
function splitRun(
  rate: number,
  periods: number,
  present: number,
  first: number,
  last: number,
  isInAdvance: boolean,
): { interest: number; principal: number } {
  if (last < first || last > periods) throw Errors.argument;
  const payment = paymentOf(rate, periods, present, 0, isInAdvance);
  // A payment on the day of the loan has no interest. In the others, the principal grows at the rate of interest.
  const withoutInterest = isInAdvance && first === 1 ? 1 : 0;
  const count = last - first + 1 - withoutInterest;
  const principalShare = -growth(rate, last - periods) * accumulation(rate, -count);
  return { interest: payment * (count - principalShare), principal: payment * (withoutInterest + principalShare) };
}

const TERMS = [NUMBER, NUMBER, NUMBER, AMOUNT, IN_ADVANCE] as const;
const ONE_PAYMENT = [NUMBER, ...TERMS] as const;
const RUN_OF_PAYMENTS = [POSITIVE, POSITIVE, POSITIVE, COUNT, COUNT, STATED_IN_ADVANCE] as const;

/** The functions of this file. */
export const ANNUITY_FUNCTIONS = [
  define("FV", TERMS, futureValue, AS_CURRENCY),
  define("PV", TERMS, presentValue, AS_CURRENCY),
  define("PMT", TERMS, paymentOf, AS_CURRENCY),
  define("NPER", TERMS, periodCount),
  define("RATE", [POSITIVE, NUMBER, NUMBER, AMOUNT, IN_ADVANCE, omissible(NUMBER)], rateOf, AS_PERCENTAGE),
  define("IPMT", ONE_PAYMENT, (...terms) => split(...terms).interest, AS_CURRENCY),
  define("PPMT", ONE_PAYMENT, (...terms) => split(...terms).principal, AS_CURRENCY),
  define("CUMIPMT", RUN_OF_PAYMENTS, (...terms) => splitRun(...terms).interest, AS_CURRENCY),
  define("CUMPRINC", RUN_OF_PAYMENTS, (...terms) => splitRun(...terms).principal, AS_CURRENCY),
];
