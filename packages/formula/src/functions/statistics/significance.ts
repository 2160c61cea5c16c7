/** The tests of hypotheses, which give a p-value, and PROB. */
import { define } from "../../evaluator/definition.js";
import { ARRAY, forced, NUMBER, numbersIn, optional, VALUE } from "../../evaluator/parameters.js";
import { subtract, sumOf } from "../../values/numbers.js";
import { Errors } from "../../values/scalar.js";
import type { Table } from "../../values/table.js";
import type { Value } from "../../values/value.js";
import { demand, limited, POSITIVE, WHOLE } from "../distributions/arguments.js";
import { fisherTail } from "../distributions/beta.js";
import { chiSquareAbove } from "../distributions/gamma.js";
import { normalBelow } from "../distributions/normal.js";
import { studentTails, TAILS } from "../distributions/student.js";
import { mean, type Numbers, sampleVariance, sumOver } from "./measures.js";
import { remembered } from "./remembered.js";
import { pairsOf } from "./samples.js";

/** The kinds of t-test. The third is Welch's, for samples whose variances differ. */
const PAIRED = 1;
const EQUAL_VARIANCES = 2;
const KIND = limited(WHOLE, (kind) => kind >= 1 && kind <= 3);
/** How far the probabilities of PROB may be from adding up to 1. */
const PROBABILITY_TOLERANCE = 1e-7;

interface Summary {
  readonly count: number;
  readonly center: number;
  readonly variance: number;
}

function summarize(numbers: Numbers): Summary {
  if (numbers.length < 2) throw Errors.value;
  return { count: numbers.length, center: mean(numbers), variance: sampleVariance(numbers) };
}

function summaryOf(data: Value): Summary {
  return remembered("summary", [data], () => summarize(numbersIn(data)));
}

function chiSquareTest(observed: Table, expected: Table): number {
  return remembered("CHITEST", [observed, expected], () => {
    const { first: counts, second: norms } = pairsOf(observed, expected);
    if (norms.includes(0)) throw Errors.divisionByZero;
    const { rowCount, columnCount } = observed;
    const isList = rowCount === 1 || columnCount === 1;
    const degrees = isList ? rowCount * columnCount - 1 : (rowCount - 1) * (columnCount - 1);
    demand(norms.length > 0);
    if (degrees === 0) throw Errors.value;
    return chiSquareAbove(
      sumOver(norms, (norm, index) => ((counts[index] as number) - norm) ** 2 / norm),
      degrees,
    );
  });
}

function varianceTest(firstData: Value, secondData: Value): number {
  const first = summaryOf(firstData);
  const second = summaryOf(secondData);
  if (first.variance === 0 || second.variance === 0) throw Errors.value;
  const ratio = first.variance / second.variance;
  const lower = fisherTail(ratio, first.count - 1, second.count - 1, "lower");
  return 2 * Math.min(lower, fisherTail(ratio, first.count - 1, second.count - 1, "upper"));
}

function pairedTest(firstTable: Table, secondTable: Table, tails: number): number {
  const { count, center, variance } = remembered("differences", [firstTable, secondTable], () => {
    const { first, second } = pairsOf(firstTable, secondTable);
    return summarize(first.map((value, index) => subtract(value, second[index] as number)));
  });
  if (variance === 0) throw Errors.divisionByZero;
  return studentTails(center / Math.sqrt(variance / count), count - 1, tails);
}

function meansTest(firstTable: Table, secondTable: Table, tails: number, kind: number): number {
  if (kind === PAIRED) return pairedTest(firstTable, secondTable, tails);
  const first = summaryOf(firstTable as Value);
  const second = summaryOf(secondTable as Value);
  if (first.variance + second.variance === 0) throw Errors.value;
  const difference = first.center - second.center;
  if (kind === EQUAL_VARIANCES) {
    const degrees = first.count + second.count - 2;
    const pooled = ((first.count - 1) * first.variance + (second.count - 1) * second.variance) / degrees;
    return studentTails(difference / Math.sqrt(pooled / first.count + pooled / second.count), degrees, tails);
  }
  const variance = first.variance / first.count + second.variance / second.count;
  const share = first.variance / first.count / variance;
  const degrees = 1 / (share ** 2 / (first.count - 1) + (1 - share) ** 2 / (second.count - 1));
  return studentTails(difference / Math.sqrt(variance), degrees, tails);
}

function zTest(data: Value, expected: number, knownDeviation: number | undefined): number {
  const { count, center, variance } = summaryOf(data);
  const deviation = knownDeviation ?? Math.sqrt(variance);
  if (deviation === 0) throw Errors.divisionByZero;
  return normalBelow(((expected - center) * Math.sqrt(count)) / deviation);
}

function probabilityBetween(outcomeTable: Table, chanceTable: Table, start: number, end = start): number {
  const { first: outcomes, second: chances } = pairsOf(outcomeTable, chanceTable);
  const areChances = chances.every((chance) => chance >= 0 && chance <= 1);
  if (!areChances || Math.abs(sumOf(chances) - 1) > PROBABILITY_TOLERANCE) throw Errors.value;
  const least = Math.min(start, end);
  const most = Math.max(start, end);
  return sumOver(outcomes, (outcome, index) => (outcome >= least && outcome <= most ? (chances[index] as number) : 0));
}

/** The functions of this family. */
export const SIGNIFICANCE_FUNCTIONS = [
  define("CHISQ.TEST", [ARRAY, ARRAY], chiSquareTest),
  define("CHITEST", [ARRAY, ARRAY], chiSquareTest),
  define("F.TEST", [forced(VALUE), forced(VALUE)], varianceTest),
  define("FTEST", [forced(VALUE), forced(VALUE)], varianceTest),
  define("PROB", [ARRAY, ARRAY, NUMBER, optional(NUMBER)], probabilityBetween),
  define("T.TEST", [ARRAY, ARRAY, TAILS, KIND], meansTest),
  define("TTEST", [ARRAY, ARRAY, TAILS, KIND], meansTest),
  define("Z.TEST", [VALUE, NUMBER, optional(POSITIVE)], zTest),
  define("ZTEST", [VALUE, NUMBER, optional(POSITIVE)], zTest),
];
