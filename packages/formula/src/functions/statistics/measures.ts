/** Measures of a list of numbers. Each throws the error value that LibreOffice gives where it has no result. */
import { ceiling, floor, Sum, subtract } from "../../values/numbers.js";
import { Errors } from "../../values/scalar.js";

/** Numbers in any order. */
export type Numbers = readonly number[] | Float64Array;

/** Numbers from the least to the greatest, as `ascending` makes them. */
export type Ascending = Float64Array;

/** A sorted copy. */
export function ascending(numbers: Numbers): Ascending {
  return new Float64Array(numbers).sort();
}

/** The compensated sum of a term for each number. */
export function sumOver(numbers: Numbers, term: (value: number, index: number) => number): number {
  const sum = new Sum();
  for (let index = 0; index < numbers.length; index++) sum.add(term(numbers[index] as number, index));
  return sum.value;
}

/** The arithmetic mean. */
export function mean(numbers: Numbers): number {
  if (numbers.length === 0) throw Errors.divisionByZero;
  return sumOver(numbers, (value) => value) / numbers.length;
}

/** The sum of the squared deviations from the mean. It is exactly 0 for numbers that are all equal. */
export function squaredDeviations(numbers: Numbers): number {
  const center = mean(numbers);
  return sumOver(numbers, (value) => subtract(value, center) ** 2);
}

/** As VAR. */
export function sampleVariance(numbers: Numbers): number {
  if (numbers.length < 2) throw Errors.divisionByZero;
  return squaredDeviations(numbers) / (numbers.length - 1);
}

/** As VARP. */
export function populationVariance(numbers: Numbers): number {
  return squaredDeviations(numbers) / numbers.length;
}

/** As STDEV. */
export function sampleDeviation(numbers: Numbers): number {
  return Math.sqrt(sampleVariance(numbers));
}

/** As STDEVP. */
export function populationDeviation(numbers: Numbers): number {
  return Math.sqrt(populationVariance(numbers));
}

/** As MEDIAN. */
export function median(sorted: Ascending): number {
  if (sorted.length === 0) throw Errors.value;
  const upper = sorted[sorted.length >> 1] as number;
  const lower = sorted[(sorted.length - 1) >> 1] as number;
  return lower === upper ? lower : lower / 2 + upper / 2;
}

/** The numbers that are most frequent, the least first. One that stands only once is no mode. */
export function modes(sorted: Ascending): number[] {
  let found: number[] = [];
  let most = 2;
  let run = 0;
  for (const [index, value] of sorted.entries()) {
    run = value === sorted[index - 1] ? run + 1 : 1;
    if (run > most) found = [];
    if (run >= most) found.push(value);
    most = Math.max(most, run);
  }
  if (found.length === 0) throw Errors.value;
  return found;
}

/** As MODE: the least of the most frequent numbers. */
export function mode(sorted: Ascending): number {
  return modes(sorted)[0] as number;
}

function atIndex(sorted: Ascending, index: number): number {
  const found = sorted[index];
  if (found === undefined) throw Errors.value;
  return found;
}

/** As SMALL. The rank counts from 1, and is rounded down. */
export function smallest(sorted: Ascending, rank: number): number {
  return atIndex(sorted, floor(rank) - 1);
}

/** As LARGE. The rank counts from 1, and is rounded up. */
export function largest(sorted: Ascending, rank: number): number {
  return atIndex(sorted, sorted.length - ceiling(rank));
}

/** The number at a position, which counts from 0 and may lie between two. */
function interpolated(sorted: Ascending, position: number): number {
  const index = floor(position);
  const lower = atIndex(sorted, index);
  const upper = sorted[index + 1] ?? lower;
  return position > index ? lower + (position - index) * (upper - lower) : lower;
}

/** As PERCENTILE: the least number is at 0, and the greatest at 1. */
export function percentileInclusive(sorted: Ascending, fraction: number): number {
  if (fraction < 0 || fraction > 1) throw Errors.argument;
  return interpolated(sorted, fraction * (sorted.length - 1));
}

/** As PERCENTILE.EXC: n numbers divide the way from 0 to 1 into n + 1 equal parts. */
export function percentileExclusive(sorted: Ascending, fraction: number): number {
  if (fraction <= 0 || fraction >= 1) throw Errors.argument;
  if (sorted.length === 0) throw Errors.value;
  const rank = fraction * (sorted.length + 1);
  if (floor(rank) < 1 || ceiling(rank) > sorted.length) throw Errors.parameterList;
  return interpolated(sorted, Math.max(rank - 1, 0));
}

/** As QUARTILE, for a quarter from 0 to 4. */
export function quartileInclusive(sorted: Ascending, quarter: number): number {
  return percentileInclusive(sorted, floor(quarter) / 4);
}

/** As QUARTILE.EXC, for a quarter from 1 to 3. */
export function quartileExclusive(sorted: Ascending, quarter: number): number {
  return percentileExclusive(sorted, floor(quarter) / 4);
}
