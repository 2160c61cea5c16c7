/** Student's t distribution. */
import { define } from "../../evaluator/definition.js";
import { LOGICAL, NUMBER } from "../../evaluator/parameters.js";
import { Errors } from "../../values/scalar.js";
import { ABOVE_ZERO, DEGREES, limited, NOT_NEGATIVE, POSITIVE, UNCERTAIN, WHOLE } from "./arguments.js";
import { betaOdds, betaTail, shareAtOdds } from "./incomplete-beta.js";
import { poissonTerm } from "./terms.js";

/** Whether one tail counts, or both. */
export const TAILS = limited(WHOLE, (tails) => tails === 1 || tails === 2);

/** The probability beyond `t`, away from 0, in one tail or both. The degrees of freedom need not be whole. */
export function studentTails(t: number, degrees: number, tails = 2): number {
  return (tails / 2) * betaTail(shareAtOdds((t * t) / degrees), 0.5, degrees / 2, "upper");
}

function above(t: number, degrees: number): number {
  const tail = studentTails(t, degrees, 1);
  return t < 0 ? 1 - tail : tail;
}

function density(t: number, degrees: number): number {
  const half = degrees / 2;
  // The quotient of the two terms is Γ(half + ½) / (Γ(half) × √half), which stays exact for many degrees of freedom.
  const peak = poissonTerm(half, half) / poissonTerm(half - 0.5, half) / Math.sqrt(2 * Math.PI);
  return peak * Math.exp(-(half + 0.5) * Math.log1p((t * t) / degrees));
}

function student(t: number, degrees: number, isCumulative: boolean): number {
  return isCumulative ? above(-t, degrees) : density(t, degrees);
}

function twoTailedQuantile(probability: number, degrees: number): number {
  // With one degree of freedom, the square of the quantile may be too large for a number.
  if (degrees === 1 && probability < 0.5) return 1 / Math.tan((Math.PI / 2) * probability);
  return Math.sqrt(degrees * betaOdds(probability, 0.5, degrees / 2, "upper"));
}

function lowerQuantile(probability: number, degrees: number): number {
  if (probability < 0.5) return -twoTailedQuantile(2 * probability, degrees);
  return twoTailedQuantile(2 * (1 - probability), degrees);
}

function confidence(alpha: number, deviation: number, size: number): number {
  if (size === 1) throw Errors.divisionByZero;
  return (twoTailedQuantile(alpha, size - 1) * deviation) / Math.sqrt(size);
}

/** The functions of this family. */
export const STUDENT_FUNCTIONS = [
  define("CONFIDENCE.T", [UNCERTAIN, POSITIVE, DEGREES], confidence),
  define("T.DIST", [NUMBER, DEGREES, LOGICAL], student),
  define("T.DIST.2T", [NOT_NEGATIVE, DEGREES], studentTails),
  define("T.DIST.RT", [NUMBER, DEGREES], above),
  define("T.INV", [UNCERTAIN, DEGREES], lowerQuantile),
  define("T.INV.2T", [ABOVE_ZERO, DEGREES], twoTailedQuantile),
  define("TDIST", [NOT_NEGATIVE, DEGREES, TAILS], studentTails),
  define("TINV", [ABOVE_ZERO, DEGREES], twoTailedQuantile),
];
