/** The normal and the lognormal distribution, and the error function. */

import erf from "@stdlib/math-base-special-erf";
import erfc from "@stdlib/math-base-special-erfc";
import erfcinv from "@stdlib/math-base-special-erfcinv";
import { define } from "../../evaluator/definition.js";
import { LOGICAL, NUMBER, omissible, optional, refined } from "../../evaluator/parameters.js";
import { Errors } from "../../values/scalar.js";
import { CUMULATIVE, DEGREES, demand, POSITIVE, PROBABILITY, UNCERTAIN } from "./arguments.js";

/** The probabilities 0 and 1 are in the domain, but have no finite quantile. */
const FINITE_PROBABILITY = refined(PROBABILITY, (value) => (value === 0 || value === 1 ? Errors.value : value));

/** The probability below `z`, in the standard normal distribution. */
export function normalBelow(z: number): number {
  return erfc(-z / Math.SQRT2) / 2;
}

function density(z: number): number {
  return Math.exp((-z * z) / 2) / Math.sqrt(2 * Math.PI);
}

function standardQuantile(probability: number): number {
  return -Math.SQRT2 * erfcinv(2 * probability);
}

function normal(x: number, mean: number, deviation: number, isCumulative: boolean): number {
  const z = (x - mean) / deviation;
  return isCumulative ? normalBelow(z) : density(z) / deviation;
}

function normalQuantile(probability: number, mean: number, deviation: number): number {
  return mean + deviation * standardQuantile(probability);
}

function lognormal(x: number, mean: number, deviation: number, isCumulative: boolean): number {
  if (isCumulative) return x <= 0 ? 0 : normal(Math.log(x), mean, deviation, true);
  demand(x > 0);
  return normal(Math.log(x), mean, deviation, false) / x;
}

function lognormalQuantile(probability: number, mean: number, deviation: number): number {
  return Math.exp(normalQuantile(probability, mean, deviation));
}

function confidence(alpha: number, deviation: number, size: number): number {
  return (-standardQuantile(alpha / 2) * deviation) / Math.sqrt(size);
}

/** With two limits, the integral between them. Far from 0, only the complements have digits left to differ in. */
function errorFunction(from: number, to: number | undefined): number {
  if (to === undefined) return erf(from);
  if (from > 1 && to > 1) return erfc(from) - erfc(to);
  if (from < -1 && to < -1) return errorFunction(-to, -from);
  return erf(to) - erf(from);
}

const MEAN = optional(NUMBER, 0);
const DEVIATION = optional(POSITIVE, 1);

/** The functions of this family. */
export const NORMAL_FUNCTIONS = [
  define("CONFIDENCE", [UNCERTAIN, POSITIVE, DEGREES], confidence),
  define("CONFIDENCE.NORM", [UNCERTAIN, POSITIVE, DEGREES], confidence),
  define("ERF", [NUMBER, omissible(NUMBER)], errorFunction),
  define("ERF.PRECISE", [NUMBER], (x) => erf(x)),
  define("ERFC", [NUMBER], (x) => erfc(x)),
  define("ERFC.PRECISE", [NUMBER], (x) => erfc(x)),
  define("GAUSS", [NUMBER], (z) => erf(z / Math.SQRT2) / 2),
  define("LOGINV", [UNCERTAIN, MEAN, DEVIATION], lognormalQuantile),
  define("LOGNORM.DIST", [NUMBER, NUMBER, POSITIVE, LOGICAL], lognormal),
  define("LOGNORM.INV", [UNCERTAIN, MEAN, DEVIATION], lognormalQuantile),
  define("LOGNORMDIST", [NUMBER, MEAN, DEVIATION, CUMULATIVE], lognormal),
  define("NORM.DIST", [NUMBER, NUMBER, POSITIVE, LOGICAL], normal),
  define("NORM.INV", [FINITE_PROBABILITY, NUMBER, POSITIVE], normalQuantile),
  define("NORM.S.DIST", [NUMBER, LOGICAL], (z, isCumulative) => normal(z, 0, 1, isCumulative)),
  define("NORM.S.INV", [FINITE_PROBABILITY], standardQuantile),
  define("NORMDIST", [NUMBER, NUMBER, POSITIVE, CUMULATIVE], normal),
  define("NORMINV", [FINITE_PROBABILITY, NUMBER, POSITIVE], normalQuantile),
  define("NORMSDIST", [NUMBER], normalBelow),
  define("NORMSINV", [FINITE_PROBABILITY], standardQuantile),
  define("PHI", [NUMBER], density),
];
