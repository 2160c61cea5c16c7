/** The binomial, negative binomial, hypergeometric and Poisson distributions, and permutations. */
import { define } from "../../evaluator/definition.js";
import { LOGICAL, optional } from "../../evaluator/parameters.js";
import { nearlyEqual } from "../../values/numbers.js";
import { Errors } from "../../values/scalar.js";
import { COUNT, CUMULATIVE, DEGREES, demand, POSITIVE, PROBABILITY, WHOLE } from "./arguments.js";
import { betaTail, shareOf } from "./incomplete-beta.js";
import { gammaTail } from "./incomplete-gamma.js";
import type { Side } from "./quantile.js";
import { binomialTerm, poissonTerm } from "./terms.js";

/** The most terms that are added up for the hypergeometric distribution. They suffice for samples of 10^10. */
const MOST_TERMS = 1_000_000;
/** So few binomial terms are added up, since the difference of two tails would lose more digits. */
const FEW_TERMS = 32;

/** The probability of at most so many successes, or of more. */
function binomialTail(successes: number, trials: number, chance: number, side: Side): number {
  if (successes < 0) return side === "lower" ? 0 : 1;
  if (successes >= trials) return side === "lower" ? 1 : 0;
  return betaTail({ part: 1 - chance, rest: chance }, trials - successes, successes + 1, side);
}

function binomialRange(trials: number, chance: number, least: number, most = least): number {
  demand(least <= most && most <= trials);
  if (most - least < FEW_TERMS) {
    let sum = 0;
    for (let step = 0; step <= most - least; step++) sum += binomialTerm(least + step, trials - least - step, chance);
    return Math.min(sum, 1);
  }
  const side = least > trials * chance ? "upper" : "lower";
  return Math.abs(binomialTail(most, trials, chance, side) - binomialTail(least - 1, trials, chance, side));
}

function binomial(successes: number, trials: number, chance: number, isCumulative: boolean): number {
  demand(successes <= trials);
  return isCumulative ? binomialTail(successes, trials, chance, "lower") : binomialRange(trials, chance, successes);
}

/** The fewest successes whose cumulative probability reaches `alpha`. */
function binomialQuantile(trials: number, chance: number, alpha: number): number {
  if (alpha === 0 || chance === 0) return 0;
  if (alpha === 1) return trials;
  let tooFew = -1;
  let enough = trials;
  for (;;) {
    const middle = Math.floor(tooFew / 2 + enough / 2);
    if (middle === tooFew || middle === enough) return enough;
    const reached = binomialTail(middle, trials, chance, "lower");
    if (reached >= alpha || nearlyEqual(reached, alpha)) enough = middle;
    else tooFew = middle;
  }
}

function negativeBinomial(failures: number, successes: number, chance: number, isCumulative: boolean): number {
  if (isCumulative) return betaTail(shareOf(chance), successes, failures + 1, "lower");
  return chance * binomialTerm(successes - 1, failures, chance);
}

function legacyNegativeBinomial(failures: number, successes: number, chance: number): number {
  demand(failures + successes > 1);
  return successes === 0 ? 0 : negativeBinomial(failures, successes, chance, false);
}

/** The probability of `hits` marked things among `drawn`, from a population with `marked` and `plain` things. */
function hypergeometricTerm(hits: number, drawn: number, marked: number, plain: number): number {
  const misses = drawn - hits;
  if (hits < 0 || misses < 0 || hits > marked || misses > plain) return 0;
  const total = marked + plain;
  if (drawn === 0 || drawn === total) return 1;
  const term = (taken: number, among: number): number =>
    binomialTerm(taken, among - taken, drawn / total, (total - drawn) / total);
  return term(hits, marked) * (term(misses, plain) / term(drawn, total));
}

/** The probability of at most so many hits, which must be no more than are expected, so that the terms fall. */
function hypergeometricTail(hits: number, drawn: number, marked: number, plain: number): number {
  let term = hypergeometricTerm(hits, drawn, marked, plain);
  let sum = term;
  for (let step = 0; term > sum * 1e-18; step++) {
    if (step === MOST_TERMS) throw Errors.noConvergence;
    const count = hits - step;
    term *= (count / (marked - count + 1)) * ((plain - drawn + count) / (drawn - count + 1));
    sum += term;
  }
  return sum;
}

function hypergeometric(hits: number, drawn: number, marked: number, total: number, isCumulative: boolean): number {
  demand(hits <= drawn && drawn <= total && marked <= total);
  const plain = total - marked;
  if (!isCumulative) return hypergeometricTerm(hits, drawn, marked, plain);
  if (hits * total <= drawn * marked) return hypergeometricTail(hits, drawn, marked, plain);
  return 1 - hypergeometricTail(drawn - hits - 1, drawn, plain, marked);
}

function poisson(count: number, mean: number, isCumulative: boolean): number {
  return isCumulative ? gammaTail(mean, count + 1, "upper") : poissonTerm(count, mean);
}

function permutations(total: number, chosen: number): number {
  demand(chosen <= total);
  let product = 1;
  for (let step = 0; step < chosen && Number.isFinite(product); step++) product *= total - step;
  return product;
}

/** The functions of this family. */
export const DISCRETE_FUNCTIONS = [
  define("B", [COUNT, PROBABILITY, COUNT, optional(WHOLE)], binomialRange),
  define("BINOM.DIST", [COUNT, COUNT, PROBABILITY, LOGICAL], binomial),
  define("BINOM.INV", [COUNT, PROBABILITY, PROBABILITY], binomialQuantile),
  define("BINOMDIST", [COUNT, COUNT, PROBABILITY, LOGICAL], binomial),
  define("CRITBINOM", [COUNT, PROBABILITY, PROBABILITY], binomialQuantile),
  define("HYPGEOM.DIST", [COUNT, COUNT, COUNT, COUNT, LOGICAL], hypergeometric),
  define("HYPGEOMDIST", [COUNT, COUNT, COUNT, COUNT, optional(LOGICAL, false)], hypergeometric),
  define("NEGBINOM.DIST", [COUNT, DEGREES, PROBABILITY, LOGICAL], negativeBinomial),
  define("NEGBINOMDIST", [COUNT, COUNT, PROBABILITY], legacyNegativeBinomial),
  define("PERMUT", [COUNT, COUNT], permutations),
  define("PERMUTATIONA", [COUNT, COUNT], (total, chosen) => total ** chosen),
  define("POISSON", [COUNT, POSITIVE, CUMULATIVE], poisson),
  define("POISSON.DIST", [COUNT, POSITIVE, LOGICAL], poisson),
];
