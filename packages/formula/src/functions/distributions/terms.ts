/**
 * Single terms of the Poisson and binomial distributions, for counts that need not be whole. Most densities are such
 * terms. Large counts take the saddle-point form (Loader, 2000), because a difference of log-gammas loses their digits.
 */
import gammaFunction from "@stdlib/math-base-special-gamma";

/** From here on, six terms of Stirling's series give all digits. */
const STIRLING_FROM = 15;
const STIRLING_SERIES = [1 / 12, -1 / 360, 1 / 1260, -1 / 1680, 1 / 1188, -691 / 360360];
/** Up to here, binomial coefficients are calculated without rounding. */
const MOST_EXACT_TRIALS = 50;
const LEAST_NORMAL_NUMBER = 2 ** -1022;

/** The value of a polynomial, whose constant comes first. */
export function polynomial(coefficients: readonly number[], x: number): number {
  return coefficients.reduceRight((sum, coefficient) => sum * x + coefficient, 0);
}

/** count × ln(count / mean) + mean − count, without cancellation where the two are close. */
export function deviance(count: number, mean: number): number {
  const ratio = (count - mean) / (count + mean);
  if (!(Math.abs(ratio) < 0.25)) return count * Math.log(count / mean) + mean - count;
  let series = 0;
  for (let odd = 29; odd >= 3; odd -= 2) series = (series + 1 / odd) * ratio * ratio;
  return ratio * (count - mean + 2 * count * series);
}

/** mean ^ count × exp(−mean) / Γ(count + 1), for a count above −1. */
export function poissonTerm(count: number, mean: number): number {
  if (mean === 0) return 0 ** count;
  if (mean === Number.POSITIVE_INFINITY) return 0;
  if (count >= STIRLING_FROM) {
    const correction = polynomial(STIRLING_SERIES, 1 / (count * count)) / count;
    return Math.exp(-correction - deviance(count, mean)) / Math.sqrt(2 * Math.PI * count);
  }
  // The exponential is taken in halves, since the whole may underflow where the product does not.
  const half = Math.exp(-mean / 2);
  return half === 0 ? 0 : (mean ** count * half * half) / gammaFunction(count + 1);
}

function combinations(total: number, chosen: number): number {
  let result = 1;
  for (let step = 1; step <= chosen; step++) result = (result * (total - chosen + step)) / step;
  return result;
}

/** The probability of so many successes and failures. `against` is 1 − `chance`, which the caller may know better. */
export function binomialTerm(successes: number, failures: number, chance: number, against = 1 - chance): number {
  const trials = successes + failures;
  if (trials <= MOST_EXACT_TRIALS && Number.isInteger(successes) && Number.isInteger(failures)) {
    const ofOneOrder = chance ** successes * against ** failures;
    if (ofOneOrder >= LEAST_NORMAL_NUMBER) return combinations(trials, successes) * ofOneOrder;
  }
  const ofFailures = poissonTerm(failures, trials * against) / poissonTerm(trials, trials);
  return poissonTerm(successes, trials * chance) * ofFailures;
}
