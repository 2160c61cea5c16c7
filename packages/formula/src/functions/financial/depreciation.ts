/** How much of its worth an asset loses in a period. */
import { define } from "../../evaluator/definition.js";
import { LOGICAL, NUMBER, optional, refined } from "../../evaluator/parameters.js";
import { ceiling, floor, round, Sum } from "../../values/numbers.js";
import { Errors, type Scalar } from "../../values/scalar.js";
import { BASIS, type Basis, yearFraction } from "../dates/day-counts.js";
import { type Day, WHOLE_DAY } from "../dates/parameters.js";
import { AS_CURRENCY, MAX_PERIODS, NOT_NEGATIVE, POSITIVE } from "./parameters.js";

/** The longest life that DB takes in LibreOffice. */
const MAX_FIXED_LIFE = 1200;

const FACTOR = optional(POSITIVE, 2);
const MONTHS = optional(refined(NUMBER, floor), 12);

function straightLine(cost: number, salvage: number, life: number): Scalar {
  return life === 0 ? Errors.divisionByZero : (cost - salvage) / life;
}

function sumOfYearsDigits(cost: number, salvage: number, life: number, period: number): number {
  return ((cost - salvage) * (life - period + 1)) / ((life * (life + 1)) / 2);
}

/** The first year has only `months`, and the year after the last has the others. */
function fixedDeclining(cost: number, salvage: number, life: number, period: number, months: number): Scalar {
  if (salvage < 0 || salvage > cost || life > MAX_FIXED_LIFE || period > life + 1) return Errors.argument;
  if (months < 1 || months > 12) return Errors.argument;
  const rate = round(1 - (salvage / cost) ** (1 / life), 3);
  const first = (cost * rate * months) / 12;
  if (floor(period) === 1) return first;
  const worthAfter = (periods: number): number => (cost - first) * (1 - rate) ** Math.max(periods - 1, 0);
  if (period > life) return (worthAfter(floor(life)) * rate * (12 - months)) / 12;
  return period < 1 ? 0 : worthAfter(floor(period) - 1) * rate;
}

/** The loss of one period at a fixed rate, which ends at the salvage value. */
function decline(worth: number, salvage: number, rate: number): number {
  return Math.max(Math.min(worth * rate, worth - salvage), 0);
}

function doubleDeclining(cost: number, salvage: number, life: number, period: number, factor: number): Scalar {
  if (salvage < 0 || salvage > cost || period < 1 || period > life) return Errors.argument;
  const rate = Math.min(factor / life, 1);
  return decline(cost * (1 - rate) ** (period - 1), salvage, rate);
}

/** A period that lies partly between `start` and `end` counts in proportion. */
function variableDeclining(
  cost: number,
  salvage: number,
  life: number,
  start: number,
  end: number,
  factor: number,
  neverSwitches: boolean,
): Scalar {
  if (cost < 0 || salvage > cost || start < 0 || end < start || end > life) return Errors.argument;
  if (end > MAX_PERIODS) return Errors.number;
  const rate = Math.min(factor / life, 1);
  const total = new Sum();
  const periods = ceiling(end);
  let worth = cost;
  for (let passed = 0; passed < periods; passed++) {
    const straight = neverSwitches ? 0 : (worth - salvage) / (life - passed);
    const loss = Math.max(decline(worth, salvage, rate), straight);
    total.add(loss * Math.max(Math.min(end, passed + 1) - Math.max(start, passed), 0));
    worth = Math.max(worth - loss, salvage);
  }
  return total.value;
}

/** An asset under the French rules, by which period 0 runs from the purchase to the end of that financial year. */
interface FrenchAsset {
  readonly cost: number;
  readonly salvage: number;
  readonly rate: number;
  /** The length of period 0, in years. */
  readonly firstYears: number;
}

function frenchLinear({ cost, salvage, rate, firstYears }: FrenchAsset, period: number): number {
  const first = firstYears * rate * cost;
  if (period === 0) return first;
  return decline(cost, salvage + first + (period - 1) * cost * rate, rate);
}

/** By how much the declining rate exceeds the linear one. */
function frenchCoefficient(life: number): number {
  if (life < 3) return 1;
  if (life < 5) return 1.5;
  return life <= 6 ? 2 : 2.5;
}

/** In whole units of currency. The period that would pass the salvage value takes half of what is left, and is the last. */
function frenchDeclining({ cost, salvage, rate, firstYears }: FrenchAsset, period: number): Scalar {
  const decliningRate = rate * frenchCoefficient(1 / rate);
  let loss = round(firstYears * decliningRate * cost);
  let worth = cost;
  for (let current = 1; current <= period; current++) {
    if (current > MAX_PERIODS) return Errors.number;
    worth -= loss;
    loss = round(decliningRate * worth);
    if (worth - loss < salvage) return current === period ? round(worth / 2) : 0;
    if (loss === 0) break;
  }
  return loss;
}

function french(method: (asset: FrenchAsset, period: number) => Scalar) {
  return (
    cost: number,
    purchase: Day,
    firstEnd: Day,
    salvage: number,
    period: number,
    rate: number,
    basis: Basis,
  ): Scalar => {
    if (purchase.serial > firstEnd.serial || salvage > cost) return Errors.argument;
    return method({ cost, salvage, rate, firstYears: yearFraction(purchase, firstEnd, basis) }, Math.floor(period));
  };
}

const FRENCH_TERMS = [POSITIVE, WHOLE_DAY, WHOLE_DAY, NOT_NEGATIVE, NOT_NEGATIVE, POSITIVE, BASIS] as const;

/** The functions of this file. */
export const DEPRECIATION_FUNCTIONS = [
  define("SLN", [NUMBER, NUMBER, NUMBER], straightLine, AS_CURRENCY),
  define("SYD", [NUMBER, NUMBER, NUMBER, NUMBER], sumOfYearsDigits, AS_CURRENCY),
  define("DB", [POSITIVE, NUMBER, POSITIVE, POSITIVE, MONTHS], fixedDeclining, AS_CURRENCY),
  define("DDB", [NUMBER, NUMBER, NUMBER, NUMBER, FACTOR], doubleDeclining, AS_CURRENCY),
  define(
    "VDB",
    [NUMBER, NUMBER, NUMBER, NUMBER, NUMBER, FACTOR, optional(LOGICAL, false)],
    variableDeclining,
    AS_CURRENCY,
  ),
  define("AMORLINC", FRENCH_TERMS, french(frenchLinear)),
  define("AMORDEGRC", FRENCH_TERMS, french(frenchDeclining)),
];
