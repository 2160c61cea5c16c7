/** The gamma function, and the gamma, chi-square, exponential and Weibull distributions. */

import stdlibGamma from "@stdlib/math-base-special-gamma";
import gammaln from "@stdlib/math-base-special-gammaln";
import { define } from "../../evaluator/definition.js";
import { LOGICAL, NUMBER } from "../../evaluator/parameters.js";
import { Errors } from "../../values/scalar.js";
import { ABOVE_ZERO, BELOW_ONE, CUMULATIVE, DEGREES, demand, limited, NOT_NEGATIVE, POSITIVE } from "./arguments.js";
import { gammaTail } from "./incomplete-gamma.js";
import { quantile, type Side } from "./quantile.js";
import { poissonTerm } from "./terms.js";

/** Excel's functions take no more degrees of freedom than this. */
const LIMITED_DEGREES = limited(DEGREES, (degrees) => degrees <= 1e10);

function gammaFunction(x: number): number {
  demand(x > 0 || !Number.isInteger(x));
  return stdlibGamma(x);
}

function gamma(x: number, shape: number, scale: number, isCumulative: boolean): number {
  if (isCumulative) return gammaTail(x / scale, shape, "lower");
  if (x < 0) return 0;
  if (shape >= 1) return poissonTerm(shape - 1, x / scale) / scale;
  if (x === 0) throw Errors.divisionByZero;
  return (poissonTerm(shape, x / scale) * shape) / x;
}

function gammaQuantile(probability: number, shape: number, scale: number, side: Side = "lower"): number {
  return scale * quantile((x, each) => gammaTail(x, shape, each), probability, side, shape);
}

function chiSquare(x: number, degrees: number, isCumulative: boolean): number {
  return x <= 0 ? 0 : gamma(x, degrees / 2, 2, isCumulative);
}

/** The probability above `x`, in the chi-square distribution. */
export function chiSquareAbove(x: number, degrees: number): number {
  return gammaTail(x / 2, degrees / 2, "upper");
}

function chiSquareQuantile(side: Side) {
  return (probability: number, degrees: number): number => gammaQuantile(probability, degrees / 2, 2, side);
}

function exponential(x: number, rate: number, isCumulative: boolean): number {
  if (x < 0) return 0;
  return isCumulative ? -Math.expm1(-rate * x) : rate * Math.exp(-rate * x);
}

function weibull(x: number, shape: number, scale: number, isCumulative: boolean): number {
  const hazard = (x / scale) ** shape;
  if (isCumulative) return -Math.expm1(-hazard);
  const survival = Math.exp(-hazard);
  return survival === 0 ? 0 : (shape / scale) * (x / scale) ** (shape - 1) * survival;
}

/** The functions of this family. */
export const GAMMA_FUNCTIONS = [
  define("CHIDIST", [NUMBER, DEGREES], chiSquareAbove),
  define("CHIINV", [ABOVE_ZERO, DEGREES], chiSquareQuantile("upper")),
  define("CHISQ.DIST", [NOT_NEGATIVE, LIMITED_DEGREES, LOGICAL], chiSquare),
  define("CHISQ.DIST.RT", [NOT_NEGATIVE, DEGREES], chiSquareAbove),
  define("CHISQ.INV", [BELOW_ONE, DEGREES], chiSquareQuantile("lower")),
  define("CHISQ.INV.RT", [ABOVE_ZERO, DEGREES], chiSquareQuantile("upper")),
  define("CHISQDIST", [NUMBER, DEGREES, CUMULATIVE], chiSquare),
  define("CHISQINV", [BELOW_ONE, DEGREES], chiSquareQuantile("lower")),
  define("EXPON.DIST", [NUMBER, POSITIVE, LOGICAL], exponential),
  define("EXPONDIST", [NUMBER, POSITIVE, CUMULATIVE], exponential),
  define("GAMMA", [NUMBER], gammaFunction),
  define("GAMMA.DIST", [NOT_NEGATIVE, POSITIVE, POSITIVE, LOGICAL], gamma),
  define("GAMMA.INV", [BELOW_ONE, POSITIVE, POSITIVE], gammaQuantile),
  define("GAMMADIST", [NUMBER, POSITIVE, POSITIVE, CUMULATIVE], gamma),
  define("GAMMAINV", [BELOW_ONE, POSITIVE, POSITIVE], gammaQuantile),
  define("GAMMALN", [POSITIVE], (x) => gammaln(x)),
  define("GAMMALN.PRECISE", [POSITIVE], (x) => gammaln(x)),
  define("WEIBULL", [NOT_NEGATIVE, POSITIVE, POSITIVE, LOGICAL], weibull),
  define("WEIBULL.DIST", [NOT_NEGATIVE, POSITIVE, POSITIVE, LOGICAL], weibull),
];
