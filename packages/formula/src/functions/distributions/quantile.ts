/** Inverts a distribution over the positive numbers. */

/** The tail below a number, or that above it. Each is calculated for itself, since 1 − p loses a small one. */
export type Side = "lower" | "upper";

/** The probability on one side of a number. */
export type Tail = (x: number, side: Side) => number;

/** Rises with its argument, and is 0 at the quantile. */
type Excess = (x: number) => number;

interface Point {
  readonly x: number;
  excess: number;
}

const MOST_STEPS = 200;
/** Every so many steps halve the interval, whatever the secant says. */
const STEPS_PER_HALVING = 5;

/** The other side. */
export function opposite(side: Side): Side {
  return side === "lower" ? "upper" : "lower";
}

/** Narrows an interval by the Illinois method. It works on logarithms, in which tails are nearly straight. */
function narrow(excessAt: Excess, first: Point, second: Point): number {
  let kept = first;
  let latest = second;
  for (let step = 1; step <= MOST_STEPS && latest.excess !== 0; step++) {
    const secant = latest.excess / (latest.excess - kept.excess);
    const part = secant > 0 && secant < 1 && step % STEPS_PER_HALVING !== 0 ? secant : 0.5;
    const x = latest.x * (kept.x / latest.x) ** part;
    if (x === latest.x || x === kept.x) return x;
    const next = { x, excess: excessAt(x) };
    if (next.excess < 0 === latest.excess < 0) kept.excess /= 2;
    else kept = latest;
    latest = next;
  }
  return latest.x;
}

/** Walks from a guess in ever longer strides until it has passed the quantile. */
function search(excessAt: Excess, guess: number): number {
  let from = { x: guess, excess: excessAt(guess) };
  const isRising = from.excess < 0;
  for (let stride = 2; ; stride = Math.min(stride * stride, 1e50)) {
    const x = isRising ? Math.min(from.x * stride, Number.MAX_VALUE) : Math.max(from.x / stride, Number.MIN_VALUE);
    if (x === from.x) return isRising ? Number.POSITIVE_INFINITY : 0;
    const to = { x, excess: excessAt(x) };
    if (Number.isNaN(to.excess)) return Number.NaN;
    if (to.excess < 0 !== isRising) return narrow(excessAt, to, from);
    from = to;
  }
}

/** The number that has `probability` on one side. `guess` is any positive number in the bulk of the distribution. */
export function quantile(tail: Tail, probability: number, side: Side, guess: number): number {
  if (probability > 0.5) return quantile(tail, 1 - probability, opposite(side), guess);
  if (probability === 0) return side === "lower" ? 0 : Number.POSITIVE_INFINITY;
  const sign = side === "lower" ? 1 : -1;
  return search((x) => sign * Math.log(tail(x, side) / probability), guess);
}
