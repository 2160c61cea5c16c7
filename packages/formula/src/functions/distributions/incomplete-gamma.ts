/**
 * The regularized incomplete gamma function. It is our own because the libraries fail for large shapes: stdlib's
 * gammainc 0.3.1 is a quarter off at a shape of 1638.6 and an argument of 1591.9.
 */
import erfc from "@stdlib/math-base-special-erfc";
import type { Side } from "./quantile.js";
import { deviance, poissonTerm, polynomial } from "./terms.js";

/** The series and the fraction need about 8 × √shape steps, so larger shapes take the asymptotic form. */
const ASYMPTOTIC_FROM = 1e6;
const MOST_STEPS = 20_000;
/** The Taylor series of the first two coefficients of Temme's expansion. */
const TEMME_FIRST = [-1 / 3, 1 / 12, -2 / 135, 1 / 864, 1 / 2835, -139 / 777600];
const TEMME_SECOND = [-1 / 540, -1 / 288, 1 / 378];

function lowerBySeries(x: number, shape: number): number {
  let term = 1;
  let sum = 1;
  for (let step = 1; step < MOST_STEPS && term > sum * 1e-18; step++) {
    term *= x / (shape + step);
    sum += term;
  }
  return Math.min(sum * poissonTerm(shape, x), 1);
}

/** Legendre's continued fraction, evaluated from the top down by Lentz's method. */
function upperByFraction(x: number, shape: number): number {
  let fraction = x - shape + 1;
  let numeratorRatio = fraction;
  let denominatorRatio = Number.POSITIVE_INFINITY;
  for (let step = 1; step < MOST_STEPS; step++) {
    const above = step * (shape - step);
    const beside = x - shape + 1 + 2 * step;
    numeratorRatio = beside + above / numeratorRatio;
    denominatorRatio = beside + above / denominatorRatio;
    fraction *= numeratorRatio / denominatorRatio;
    if (Math.abs(numeratorRatio / denominatorRatio - 1) <= Number.EPSILON) break;
  }
  return (shape * poissonTerm(shape, x)) / fraction;
}

/** Temme's uniform expansion: a normal tail, and a correction for the skew. */
function asymptotic(x: number, shape: number, side: Side): number {
  const exponent = deviance(shape, x);
  const distance = Math.sign(x - shape) * Math.sqrt(exponent);
  const sign = side === "upper" ? 1 : -1;
  const normal = erfc(sign * distance) / 2;
  const weight = Math.exp(-exponent) / Math.sqrt(2 * Math.PI * shape);
  if (weight === 0) return normal;
  const eta = distance * Math.sqrt(2 / shape);
  return normal + sign * weight * (polynomial(TEMME_FIRST, eta) + polynomial(TEMME_SECOND, eta) / shape);
}

/** The probability on one side of `x`, in the gamma distribution with a scale of 1. */
export function gammaTail(x: number, shape: number, side: Side): number {
  if (x <= 0) return side === "lower" ? 0 : 1;
  if (x === Number.POSITIVE_INFINITY) return side === "lower" ? 1 : 0;
  if (shape >= ASYMPTOTIC_FROM) return asymptotic(x, shape, side);
  const direct: Side = x < shape + 1 ? "lower" : "upper";
  const tail = direct === "lower" ? lowerBySeries(x, shape) : upperByFraction(x, shape);
  return side === direct ? tail : 1 - tail;
}
