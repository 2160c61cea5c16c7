/**
 * The Bessel functions of whole order (part 4, sections 6.16.12 to 6.16.15). The numbers of formulas are those of
 * Abramowitz and Stegun's "Handbook of Mathematical Functions".
 */
import { define } from "../../evaluator/definition.js";
import { INTEGER, NUMBER, refined } from "../../evaluator/parameters.js";
import { Errors } from "../../values/scalar.js";
import { GIVEN_NUMBER, required } from "./parameters.js";

const EULER_GAMMA = 0.5772156649015329;
/** From here on, the asymptotic expansions of the orders 0 and 1 have full precision. */
const FAR = 25;
/** The recurrences take a step for each order. */
const MAX_ORDER = 10_000;

const ORDER = required(refined(INTEGER, (order) => (order >= 0 && order <= MAX_ORDER ? order : Errors.argument)));
const POSITIVE = refined(NUMBER, (x) => (x > 0 ? x : Errors.argument));

/** The power series of I (9.6.10), or with a `sign` of -1 that of J (9.1.10), which is precise only for small x. */
function series(x: number, order: number, sign: 1 | -1): number {
  let term = 1;
  for (let index = 1; index <= order; index++) term *= x / 2 / index;
  let sum = term;
  for (let index = 1; Math.abs(term) > Math.abs(sum) * 1e-17; index++) {
    term *= (sign * x * x) / (4 * index * (index + order));
    sum += term;
  }
  return sum;
}

/** J and Y of the order 0 or 1 for a large x, by Hankel's expansions (9.2.5 to 9.2.10). */
function asymptotic(x: number, order: 0 | 1): { j: number; y: number } {
  let p = 1;
  let q = 0;
  let term = 1;
  for (let index = 1; Math.abs(term) > 1e-18; index++) {
    term *= (4 * order - (2 * index - 1) ** 2) / (8 * index) / x;
    const signed = index % 4 < 2 ? term : -term;
    if (index % 2 === 0) p += signed;
    else q += signed;
  }
  // The phase is x less an odd multiple of π/4. Subtracting that from a large x would lose digits.
  const plus = Math.sin(x) + Math.cos(x);
  const minus = Math.sin(x) - Math.cos(x);
  const cosine = order === 0 ? plus : minus;
  const sine = order === 0 ? minus : -plus;
  const scale = Math.sqrt(1 / Math.PI / x);
  return { j: scale * (p * cosine - q * sine), y: scale * (p * sine + q * cosine) };
}

/** From the orders 0 and 1 up to any, by the recurrence of J and Y (9.1.27), or with a `sign` of 1 that of K (9.6.26). */
function upwards(x: number, order: number, zeroth: number, first: number, sign: 1 | -1): number {
  let current = zeroth;
  let next = first;
  for (let index = 1; index <= order && Number.isFinite(current); index++) {
    const afterNext = ((2 * index) / x) * next + sign * current;
    current = next;
    next = afterNext;
  }
  return current;
}

/** J of the orders from 0 to where it has died away beyond `order` and x, by the recurrence downwards and 9.1.46. */
function downwards(x: number, order: number): number[] {
  const turn = Math.max(order, Math.ceil(x));
  const top = turn + 30 + Math.ceil(10 * Math.cbrt(turn));
  // The ratios of neighbouring orders cannot overflow, as the values themselves would.
  const values = new Array<number>(top + 1).fill(1);
  let ratio = 0;
  for (let index = top; index > 0; index--) {
    ratio = x / (2 * index - x * ratio || Number.EPSILON);
    values[index] = ratio;
  }
  let value = 1;
  let norm = 1;
  for (let index = 1; index <= top; index++) {
    value *= values[index] as number;
    values[index] = value;
    if (index % 2 === 0) norm += 2 * value;
  }
  return values.map((each) => each / norm);
}

function besselJ(x: number, order: number): number {
  if (x < 0) return (-1) ** order * besselJ(-x, order);
  if (x < 1) return series(x, order, -1);
  if (x < FAR || order > x) return downwards(x, order)[order] as number;
  return upwards(x, order, asymptotic(x, 0).j, asymptotic(x, 1).j, -1);
}

/** Below `FAR`, the orders 0 and 1 come from Neumann's series in J (9.1.88). */
function besselY(x: number, order: number): number {
  if (x >= FAR) return upwards(x, order, asymptotic(x, 0).y, asymptotic(x, 1).y, -1);
  const values = downwards(x, 1);
  const j = (index: number): number => values[index] ?? 0;
  const logarithm = Math.log(x / 2) + EULER_GAMMA;
  let zeroth = logarithm * j(0);
  let first = (logarithm - 1) * j(1) - j(0) / x;
  for (let index = 1; 2 * index < values.length; index++) {
    const sign = (-1) ** index;
    zeroth -= (2 * sign * j(2 * index)) / index;
    first -= (sign * (2 * index + 1) * j(2 * index + 1)) / (index * (index + 1));
  }
  return upwards(x, order, (2 / Math.PI) * zeroth, (2 / Math.PI) * first, -1);
}

/** The polynomials 9.8.5 to 9.8.8, which are good to seven digits. They give what LibreOffice gives. */
const K0_NEAR = [-0.57721566, 0.4227842, 0.23069756, 0.0348859, 0.00262698, 0.0001075, 0.0000074];
const K1_NEAR = [1, 0.15443144, -0.67278579, -0.18156897, -0.01919402, -0.00110404, -0.00004686];
const K0_FAR = [1.25331414, -0.07832358, 0.02189568, -0.01062446, 0.00587872, -0.0025154, 0.00053208];
const K1_FAR = [1.25331414, 0.23498619, -0.0365562, 0.01504268, -0.00780353, 0.00325614, -0.00068245];

function polynomial(coefficients: readonly number[], x: number): number {
  return coefficients.reduceRight((sum, coefficient) => sum * x + coefficient);
}

function besselK(x: number, order: number): number {
  if (x > 2) {
    const scale = Math.exp(-x) / Math.sqrt(x);
    return upwards(x, order, scale * polynomial(K0_FAR, 2 / x), scale * polynomial(K1_FAR, 2 / x), 1);
  }
  const square = (x / 2) ** 2;
  const zeroth = polynomial(K0_NEAR, square) - Math.log(x / 2) * series(x, 0, 1);
  const first = polynomial(K1_NEAR, square) / x + Math.log(x / 2) * series(x, 1, 1);
  return upwards(x, order, zeroth, first, 1);
}

/** The functions of this family. */
export const BESSEL_FUNCTIONS = [
  define("BESSELI", [GIVEN_NUMBER, ORDER], (x, order) => series(x, order, 1)),
  define("BESSELJ", [GIVEN_NUMBER, ORDER], besselJ),
  define("BESSELK", [POSITIVE, ORDER], besselK),
  define("BESSELY", [POSITIVE, ORDER], besselY),
];
