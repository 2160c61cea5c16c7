/** The beta distribution, and Fisher's F distribution. */
import { define } from "../../evaluator/definition.js";
import { LOGICAL, NUMBER, optional } from "../../evaluator/parameters.js";
import {
  ABOVE_ZERO,
  BELOW_ONE,
  CUMULATIVE,
  DEGREES,
  demand,
  limited,
  NOT_NEGATIVE,
  POSITIVE,
  PROBABILITY,
} from "./arguments.js";
import { betaOdds, betaTail, betaWeight, shareAtOdds } from "./incomplete-beta.js";
import type { Side } from "./quantile.js";

const FROM = optional(NUMBER, 0);
const TO = optional(NUMBER, 1);
const F_DEGREES = limited(DEGREES, (degrees) => degrees < 1e10);

/** The density at an end of the interval. `near` is the shape that belongs to that end, and below 1 it has a pole. */
function densityAtEnd(near: number, far: number): number {
  demand(near >= 1);
  return near === 1 ? far : 0;
}

function betaDistribution(
  x: number,
  alpha: number,
  beta: number,
  from: number,
  to: number,
  isCumulative: boolean,
): number {
  demand(from < to);
  if (x < from) return 0;
  if (x > to) return isCumulative ? 1 : 0;
  const width = to - from;
  const share = { part: (x - from) / width, rest: (to - x) / width };
  if (isCumulative) return betaTail(share, alpha, beta, "lower");
  if (x === from) return densityAtEnd(alpha, beta) / width;
  if (x === to) return densityAtEnd(beta, alpha) / width;
  return betaWeight(share, alpha, beta) / (share.part * share.rest * width);
}

function betaWithin(x: number, alpha: number, beta: number, isCumulative: boolean, from: number, to: number): number {
  demand(x >= from && x <= to);
  return betaDistribution(x, alpha, beta, from, to, isCumulative);
}

function betaQuantile(probability: number, alpha: number, beta: number, from: number, to: number): number {
  demand(from < to);
  return from + (to - from) * shareAtOdds(betaOdds(probability, alpha, beta, "lower")).part;
}

/** The probability on one side of a ratio of variances, which have `first` and `second` degrees of freedom. */
export function fisherTail(x: number, first: number, second: number, side: Side): number {
  return betaTail(shareAtOdds(x * (first / second)), first / 2, second / 2, side);
}

function fisherAbove(x: number, first: number, second: number): number {
  return fisherTail(x, first, second, "upper");
}

function fisher(x: number, first: number, second: number, isCumulative: boolean): number {
  if (isCumulative) return fisherTail(x, first, second, "lower");
  if (x === 0) return densityAtEnd(first / 2, 1);
  return betaWeight(shareAtOdds(x * (first / second)), first / 2, second / 2) / x;
}

function fisherQuantile(side: Side) {
  return (probability: number, first: number, second: number): number =>
    betaOdds(probability, first / 2, second / 2, side) * (second / first);
}

/** The functions of this family. What the standard calls FDIST and FINV is typed as F.DIST and F.INV. */
export const BETA_FUNCTIONS = [
  define("BETA.DIST", [NUMBER, POSITIVE, POSITIVE, LOGICAL, FROM, TO], betaWithin),
  define("BETA.INV", [PROBABILITY, POSITIVE, POSITIVE, FROM, TO], betaQuantile),
  define("BETADIST", [NUMBER, POSITIVE, POSITIVE, FROM, TO, CUMULATIVE], betaDistribution),
  define("BETAINV", [PROBABILITY, POSITIVE, POSITIVE, FROM, TO], betaQuantile),
  define("F.DIST", [NOT_NEGATIVE, F_DEGREES, F_DEGREES, CUMULATIVE], fisher, { storedAs: ["FDIST"] }),
  define("F.DIST.RT", [NOT_NEGATIVE, F_DEGREES, F_DEGREES], fisherAbove),
  define("F.INV", [BELOW_ONE, F_DEGREES, F_DEGREES], fisherQuantile("lower"), { storedAs: ["FINV"] }),
  define("F.INV.RT", [ABOVE_ZERO, F_DEGREES, F_DEGREES], fisherQuantile("upper")),
  define("FDIST", [NOT_NEGATIVE, F_DEGREES, F_DEGREES], fisherAbove),
  define("FINV", [ABOVE_ZERO, F_DEGREES, F_DEGREES], fisherQuantile("upper")),
];
