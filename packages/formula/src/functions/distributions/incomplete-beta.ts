/** The beta distribution, of which Student's, Fisher's and the binomial distribution are cases. */
import betainc from "@stdlib/math-base-special-betainc";
import { Unsure } from "../../values/scalar.js";
import { quantile, type Side } from "./quantile.js";
import { binomialTerm } from "./terms.js";

/** Where both shapes are larger than this, or both smaller than that, the library keeps fewer than nine digits. */
const LARGEST_SHAPES = 1e8;
const SMALLEST_SHAPES = 1e-100;

/** A number from 0 to 1 and its distance from 1, each with all its digits. */
export interface Share {
  readonly part: number;
  readonly rest: number;
}

/** The share that a probability is. */
export function shareOf(part: number): Share {
  return { part, rest: 1 - part };
}

/** The share whose part is `odds` times its rest. */
export function shareAtOdds(odds: number): Share {
  if (odds === Number.POSITIVE_INFINITY) return shareOf(1);
  return { part: odds / (1 + odds), rest: 1 / (1 + odds) };
}

/** The probability on one side of a share: the regularized incomplete beta function, or its complement. */
export function betaTail({ part, rest }: Share, alpha: number, beta: number, side: Side): number {
  if (Math.min(alpha, beta) > LARGEST_SHAPES || Math.max(alpha, beta) < SMALLEST_SHAPES)
    throw new Unsure("needs a distribution whose parameters are too extreme to calculate it accurately");
  if (part <= rest) return betainc(part, alpha, beta, true, side === "upper");
  return betainc(rest, beta, alpha, true, side === "lower");
}

/** The density at a share, times its part and its rest. Unlike the density, this has no poles. */
export function betaWeight({ part, rest }: Share, alpha: number, beta: number): number {
  return binomialTerm(alpha, beta, part, rest) * alpha * (beta / (alpha + beta));
}

/** The odds of the share that has `probability` on one side. */
export function betaOdds(probability: number, alpha: number, beta: number, side: Side): number {
  return quantile((odds, each) => betaTail(shareAtOdds(odds), alpha, beta, each), probability, side, alpha / beta);
}
