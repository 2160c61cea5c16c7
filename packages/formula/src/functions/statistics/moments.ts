/** The means of a sample, and the measures of its spread and shape. */
import { define, type FunctionDefinition } from "../../evaluator/definition.js";
import { NUMBER, rest, VALUE } from "../../evaluator/parameters.js";
import { Errors, type Scalar } from "../../values/scalar.js";
import { demand, limited } from "../distributions/arguments.js";
import {
  mean,
  type Numbers,
  populationDeviation,
  populationVariance,
  sampleDeviation,
  sampleVariance,
  squaredDeviations,
  sumOver,
} from "./measures.js";
import { remembered } from "./remembered.js";
import { numbersOf, numbersWithTexts } from "./samples.js";

type Measure = (numbers: Numbers) => number;

function averageDeviation(numbers: Numbers): number {
  const center = mean(numbers);
  return sumOver(numbers, (value) => Math.abs(value - center)) / numbers.length;
}

function geometricMean(numbers: Numbers): number {
  demand(numbers.length > 0 && numbers.every((value) => value >= 0));
  return numbers.includes(0) ? 0 : Math.exp(sumOver(numbers, Math.log) / numbers.length);
}

function harmonicMean(numbers: Numbers): number {
  demand(numbers.length > 0 && numbers.every((value) => value > 0));
  return numbers.length / sumOver(numbers, (value) => 1 / value);
}

/** The sum of a power of the standard scores. */
function standardMoment(numbers: Numbers, deviation: number, exponent: number): number {
  const center = mean(numbers);
  return sumOver(numbers, (value) => ((value - center) / deviation) ** exponent);
}

function skewSum(numbers: Numbers, deviationOf: Measure): number {
  if (numbers.length < 3) throw Errors.divisionByZero;
  const deviation = deviationOf(numbers);
  demand(deviation > 0);
  return standardMoment(numbers, deviation, 3);
}

function sampleSkew(numbers: Numbers): number {
  const count = numbers.length;
  return (skewSum(numbers, sampleDeviation) * count) / ((count - 1) * (count - 2));
}

function kurtosis(numbers: Numbers): number {
  const count = numbers.length;
  const deviation = sampleDeviation(numbers);
  if (count < 4 || deviation === 0) throw Errors.divisionByZero;
  const scaled = (standardMoment(numbers, deviation, 4) * count * (count + 1)) / (count - 1);
  return (scaled - 3 * (count - 1) ** 2) / ((count - 2) * (count - 3));
}

function standardize(value: number, center: number, deviation: number): Scalar {
  demand(deviation >= 0);
  return deviation === 0 ? Errors.divisionByZero : (value - center) / deviation;
}

function defineMeasure(name: string, measure: Measure, read = numbersOf): FunctionDefinition {
  return define(name, [rest(VALUE)], (values) => remembered(name, values, () => measure(read(values))));
}

/** The functions of this family. */
export const MOMENT_FUNCTIONS = [
  defineMeasure("AVEDEV", averageDeviation),
  defineMeasure("DEVSQ", squaredDeviations),
  defineMeasure("GEOMEAN", geometricMean),
  defineMeasure("HARMEAN", harmonicMean),
  defineMeasure("KURT", kurtosis),
  defineMeasure("SKEW", sampleSkew),
  defineMeasure("SKEWP", (numbers) => skewSum(numbers, populationDeviation) / numbers.length),
  defineMeasure("STDEV", sampleDeviation),
  defineMeasure("STDEV.P", populationDeviation),
  defineMeasure("STDEV.S", sampleDeviation),
  defineMeasure("STDEVA", sampleDeviation, numbersWithTexts),
  defineMeasure("STDEVP", populationDeviation),
  defineMeasure("STDEVPA", populationDeviation, numbersWithTexts),
  defineMeasure("VAR", sampleVariance),
  defineMeasure("VAR.P", populationVariance),
  defineMeasure("VAR.S", sampleVariance),
  defineMeasure("VARA", sampleVariance, numbersWithTexts),
  defineMeasure("VARP", populationVariance),
  defineMeasure("VARPA", populationVariance, numbersWithTexts),
  define("FISHER", [limited(NUMBER, (value) => Math.abs(value) < 1)], Math.atanh),
  define("FISHERINV", [NUMBER], Math.tanh),
  define("STANDARDIZE", [NUMBER, NUMBER, NUMBER], standardize),
];
