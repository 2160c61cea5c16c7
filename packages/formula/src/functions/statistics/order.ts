/** The functions that put a sample in order: ranks, quantiles and modes. */
import { define } from "../../evaluator/definition.js";
import { forced, LOGICAL, NUMBER, optional, refined, rest, VALUE } from "../../evaluator/parameters.js";
import { Matrix } from "../../values/matrix.js";
import { floor, round } from "../../values/numbers.js";
import { Errors } from "../../values/scalar.js";
import type { Value } from "../../values/value.js";
import { BELOW_ONE, DEGREES } from "../distributions/arguments.js";
import {
  type Ascending,
  ascending,
  largest,
  mean,
  median,
  mode,
  modes,
  percentileExclusive,
  percentileInclusive,
  quartileExclusive,
  quartileInclusive,
  smallest,
} from "./measures.js";
import { remembered } from "./remembered.js";
import { numbersOf, sortedNumbersOf } from "./samples.js";

const SORTED = refined(VALUE, (value) => sortedNumbersOf([value]));
const IS_ASCENDING = optional(LOGICAL, false);
const SIGNIFICANCE = optional(DEGREES, 3);

/** How many numbers at the start of a list pass a test that all later ones fail. */
function countWhile(sorted: Ascending, passes: (value: number) => boolean): number {
  let low = 0;
  let high = sorted.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (passes(sorted[middle] as number)) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Numbers that are equal share the first of their ranks, or the average of them. */
function rank(ties: "first" | "average") {
  return (value: number, sorted: Ascending, isAscending: boolean): number => {
    if (sorted.length === 0) throw Errors.value;
    const less = countWhile(sorted, (each) => each < value);
    const equal = countWhile(sorted, (each) => each <= value) - less;
    if (equal === 0) throw Errors.notAvailable;
    const before = isAscending ? less : sorted.length - less - equal;
    return before + (ties === "first" ? 1 : (equal + 1) / 2);
  };
}

/** Where a value stands in a list, from 0. Between two numbers, that is a fraction. */
function positionOf(value: number, sorted: Ascending): number {
  const less = countWhile(sorted, (each) => each < value);
  const next = sorted[less];
  if (next === value) return less;
  const previous = sorted[less - 1];
  if (next === undefined || previous === undefined) throw Errors.value;
  return less - 1 + (value - previous) / (next - previous);
}

function percentRank(ends: "inclusive" | "exclusive") {
  return (sorted: Ascending, value: number, digits: number): number => {
    const position = positionOf(value, sorted);
    if (sorted.length === 1) return 1;
    const fraction = ends === "inclusive" ? position / (sorted.length - 1) : (position + 1) / (sorted.length + 1);
    return fraction === 0 ? 0 : round(fraction, digits - 1 - floor(Math.log10(fraction)));
  };
}

function trimmedMean(data: Value, fraction: number): number {
  return remembered(`TRIMMEAN ${fraction}`, [data], () => {
    const sorted = sortedNumbersOf([data]);
    if (sorted.length === 0) throw Errors.value;
    const cut = Math.floor(floor(fraction * sorted.length) / 2);
    return mean(sorted.subarray(cut, sorted.length - cut));
  });
}

/** Excel's functions give the modes in the order in which they first appear. */
function modesAsTheyAppear(values: readonly Value[]): Float64Array {
  return remembered("modes", values, () => {
    const numbers = numbersOf(values);
    const unseen = new Set(modes(ascending(numbers)));
    return new Float64Array(numbers.filter((value) => unseen.delete(value)));
  });
}

function allModes(values: readonly Value[]): Matrix {
  const found = modesAsTheyAppear(values);
  return new Matrix(found.length, 1, [...found]);
}

/** The functions of this family. */
export const ORDER_FUNCTIONS = [
  define("LARGE", [SORTED, NUMBER], largest),
  define("MEDIAN", [rest(VALUE)], (values) => median(sortedNumbersOf(values))),
  define("MODE", [rest(forced(VALUE))], (values) => remembered("MODE", values, () => mode(sortedNumbersOf(values)))),
  define("MODE.MULT", [rest(forced(VALUE))], allModes),
  define("MODE.SNGL", [rest(forced(VALUE))], (values) => modesAsTheyAppear(values)[0] as number),
  define("PERCENTILE", [SORTED, NUMBER], percentileInclusive),
  define("PERCENTILE.EXC", [SORTED, NUMBER], percentileExclusive),
  define("PERCENTILE.INC", [SORTED, NUMBER], percentileInclusive),
  define("PERCENTRANK", [SORTED, NUMBER, SIGNIFICANCE], percentRank("inclusive")),
  define("PERCENTRANK.EXC", [SORTED, NUMBER, SIGNIFICANCE], percentRank("exclusive")),
  define("PERCENTRANK.INC", [SORTED, NUMBER, SIGNIFICANCE], percentRank("inclusive")),
  define("QUARTILE", [SORTED, NUMBER], quartileInclusive),
  define("QUARTILE.EXC", [SORTED, NUMBER], quartileExclusive),
  define("QUARTILE.INC", [SORTED, NUMBER], quartileInclusive),
  define("RANK", [NUMBER, SORTED, IS_ASCENDING], rank("first")),
  define("RANK.AVG", [NUMBER, SORTED, IS_ASCENDING], rank("average")),
  define("RANK.EQ", [NUMBER, SORTED, IS_ASCENDING], rank("first")),
  define("SMALL", [SORTED, NUMBER], smallest),
  define("TRIMMEAN", [VALUE, BELOW_ONE], trimmedMean),
];
