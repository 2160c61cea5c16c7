/** Factorials, combinations and divisors (part 4, section 6.16). Each loop ends as soon as its number overflows. */
import { define } from "../../evaluator/definition.js";
import { INTEGER, NUMBER, refined, rest } from "../../evaluator/parameters.js";
import { Matrix } from "../../values/matrix.js";
import { floor, truncate } from "../../values/numbers.js";
import { Errors, type Scalar } from "../../values/scalar.js";
import type { Value } from "../../values/value.js";
import { folding } from "./fold.js";
import { NUMBER_OR_TABLE, required } from "./parameters.js";

/** The factorial of the next number overflows. */
const LARGEST_FACTORIAL = 170;

const COUNT = refined(NUMBER, countOf);

/** It throws the error value for a negative number. */
function countOf(value: number): number {
  if (floor(value) < 0) throw Errors.argument;
  return floor(value);
}

/** The product of `count`, `count - step` and so on, down to 1. */
function factorial(count: number, step: number): number {
  let product = 1;
  for (let factor = count; factor > 1 && Number.isFinite(product); factor -= step) product *= factor;
  return product;
}

function greatestDivisor(a: number, b: number): number {
  return b === 0 ? a : greatestDivisor(b, a % b);
}

function leastMultiple(a: number, b: number): number {
  if (a === 0 || b === 0) return 0;
  return Number.isFinite(a + b) ? (a / greatestDivisor(a, b)) * b : Number.POSITIVE_INFINITY;
}

/** The ways to deal out things into two heaps of these sizes. It is exact as long as it is a safe integer. */
function waysToSplit(a: number, b: number): number {
  const larger = Math.max(a, b);
  let ways = 1;
  for (let taken = 1; taken <= Math.min(a, b) && Number.isFinite(ways); taken++) {
    const common = Number.isSafeInteger(ways) ? greatestDivisor(ways, taken) : 1;
    ways = (ways / common) * ((larger + taken) / (taken / common));
  }
  return ways;
}

function combinations(count: number, chosen: number): Scalar {
  return chosen > count ? Errors.argument : waysToSplit(count - chosen, chosen);
}

function combinationsWithRepetition(count: number, chosen: number): Scalar {
  if (chosen > count) return Errors.argument;
  return count === 0 ? 0 : waysToSplit(count - 1, chosen);
}

/** GCD or LCM. Texts in ranges are passed over, but one in an array is an error. */
function overCounts(start: number, join: (a: number, b: number) => number): (values: Value[]) => Scalar {
  const step = (state: number, value: number | string): number =>
    typeof value === "string" ? state : join(state, countOf(value));
  const reduce = folding({ start, step, join });
  const hasText = (value: Value): boolean =>
    value instanceof Matrix && value.values.some((each) => typeof each === "string");
  return (values) => (values.some(hasText) ? Errors.argument : reduce(values));
}

interface Heaps {
  readonly size: number;
  readonly ways: number;
}

function joinHeaps(first: Heaps, second: Heaps): Heaps {
  return { size: first.size + second.size, ways: first.ways * second.ways * waysToSplit(first.size, second.size) };
}

const heapsOf = folding<Heaps>({
  start: { size: 0, ways: 1 },
  step: (heaps, value) =>
    typeof value === "string" ? heaps : joinHeaps(heaps, { size: countOf(truncate(value)), ways: 1 }),
  join: joinHeaps,
});

/** The functions of this family. */
export const COUNTING_FUNCTIONS = [
  define("FACT", [COUNT], (count) => (count > LARGEST_FACTORIAL ? Errors.value : factorial(count, 1))),
  define("FACTDOUBLE", [required(INTEGER)], (count) => (count < 0 ? Errors.argument : factorial(count, 2))),
  define("COMBIN", [COUNT, COUNT], combinations),
  define("COMBINA", [COUNT, COUNT], combinationsWithRepetition),
  define("MULTINOMIAL", [rest(required(NUMBER_OR_TABLE))], (values) => heapsOf(values).ways),
  define("GCD", [rest(NUMBER_OR_TABLE)], overCounts(0, greatestDivisor)),
  define("LCM", [rest(NUMBER_OR_TABLE)], overCounts(1, leastMultiple)),
];
