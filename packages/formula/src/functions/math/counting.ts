/** Factorials, combinations and divisors (part 4, section 6.16). Each loop ends as soon as its number overflows. */
import { define } from "../../evaluator/definition.js";
import { NUMBER, refined, rest, VALUE } from "../../evaluator/parameters.js";
import { floor } from "../../values/numbers.js";
import { Errors, type FormulaError, type Scalar } from "../../values/scalar.js";
import { folding } from "./fold.js";
import { GIVEN_INTEGER } from "./parameters.js";

const COUNT = refined(NUMBER, countOf);

function countOf(value: number): number | FormulaError {
  const count = floor(value);
  return count < 0 ? Errors.argument : count;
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

/** A value in a range or an array, which must be a number that is not negative. */
function memberOf(value: number | string): number {
  const count = typeof value === "string" ? Errors.argument : countOf(value);
  if (typeof count !== "number") throw count;
  return count;
}

/** As a reduction, in which texts in ranges are passed over. */
function overCounts(start: number, join: (a: number, b: number) => number) {
  return folding({
    start,
    join,
    step: (state, value) => (typeof value === "string" ? state : join(state, memberOf(value))),
  });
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
  step: (heaps, value) => joinHeaps(heaps, { size: memberOf(value), ways: 1 }),
  join: joinHeaps,
});

/** A text that is given directly must be a number. */
const COUNTS = refined(VALUE, (value, context) =>
  typeof value === "string" || value === null ? NUMBER.convert(value, context, false) : value,
);

/** The functions of this family. */
export const COUNTING_FUNCTIONS = [
  define("FACT", [COUNT], (count) => factorial(count, 1)),
  define("FACTDOUBLE", [GIVEN_INTEGER], (count) => (count < 0 ? Errors.argument : factorial(count, 2))),
  define("COMBIN", [COUNT, COUNT], combinations),
  define("COMBINA", [COUNT, COUNT], combinationsWithRepetition),
  define("MULTINOMIAL", [rest(COUNTS)], (values) => heapsOf(values).ways),
  define("GCD", [rest(COUNTS)], overCounts(0, greatestDivisor)),
  define("LCM", [rest(COUNTS)], overCounts(1, leastMultiple)),
];
