/** Finds the rate at which an equation holds. */

/** The value of a function at some rate, and its slope there. */
export interface Point {
  readonly value: number;
  readonly slope: number;
}

/** Newton's method doubles its digits with each step, so after a step as small as this the rate is as good as exact. */
const SMALL_STEP = 1e-9;
/** The step up from a rate at which the function is level. */
const NUDGE = 0.01;

/**
 * The root that Newton's method reaches from a guess, or undefined if it reaches none above -100%. Where there are
 * several roots, the method decides which is found, so it is the one that office suites use.
 */
export function rootFrom(guess: number, pointAt: (rate: number) => Point, maxSteps: number): number | undefined {
  let rate = guess;
  for (let count = 0; count < maxSteps; count++) {
    const { value, slope } = pointAt(rate);
    if (value === 0) return rate > -1 ? rate : undefined;
    const step = slope === 0 ? -NUDGE : value / slope;
    rate -= step;
    if (!Number.isFinite(rate) || !Number.isFinite(slope)) return undefined;
    if (Math.abs(step) < SMALL_STEP * Math.min(Math.abs(1 + rate), 1e6)) return rate > -1 ? rate : undefined;
  }
  return undefined;
}

/** The first root that one of some guesses leads to. */
export function rootFromAny(
  guesses: readonly number[],
  pointAt: (rate: number) => Point,
  maxSteps: number,
): number | undefined {
  for (const guess of guesses) {
    const root = rootFrom(guess, pointAt, maxSteps);
    if (root !== undefined) return root;
  }
  return undefined;
}

/** The rate above -100% at which a function that falls as the rate rises is 0, by halving. Undefined if there is none. */
export function rootOfFalling(valueAt: (rate: number) => number): number | undefined {
  let low = 0;
  let high = 0.125;
  while (!(valueAt(low) >= 0)) {
    high = low;
    low = (low - 1) / 2;
    if (low === -1) return undefined;
  }
  while (!(valueAt(high) <= 0)) {
    low = high;
    high *= 2;
    if (high > 1e100) return undefined;
  }
  while (high - low > Number.EPSILON * Math.max(Math.abs(high), 0.01)) {
    const middle = (low + high) / 2;
    if (valueAt(middle) > 0) low = middle;
    else high = middle;
  }
  return low <= 0 && high >= 0 ? 0 : (low + high) / 2;
}
