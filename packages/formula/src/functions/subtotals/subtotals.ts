/** SUBTOTAL (part 4, section 6.16.60) and AGGREGATE, which pass over hidden rows, errors and other subtotals. */
import { compileCall } from "../../evaluator/call.js";
import { constant } from "../../evaluator/compile.js";
import type { Context, Evaluate } from "../../evaluator/context.js";
import { type Compiler, define, defineForm, type PlainFunction } from "../../evaluator/definition.js";
import { catchingErrors, lift, toOperand } from "../../evaluator/operands.js";
import { ANY_VALUE, CONTEXT, eachReference, INTEGER, numbersIn, rest } from "../../evaluator/parameters.js";
import type { Expression } from "../../syntax/tree.js";
import { toNumber } from "../../values/convert.js";
import { Formats, passedOn } from "../../values/format.js";
import { Matrix } from "../../values/matrix.js";
import { Range, RangeList } from "../../values/range.js";
import { Errors, FormulaError, type Scalar } from "../../values/scalar.js";
import type { Value } from "../../values/value.js";
import * as measures from "../statistics/measures.js";
import { TOTAL_FUNCTIONS } from "../totals.js";
import { Skip, sieved } from "./sieve.js";

type Measure = (values: readonly Value[], context: Context) => Value;

const HIDDEN_ROWS = Skip.FilteredRows | Skip.CollapsedRows;

const numbersOf = (values: readonly Value[]): number[] =>
  values.reduce<number[]>((numbers, value) => numbersIn(value, numbers), []);

/** One of SUM's kin, which cost only the new rows of a range that grows from row to row. */
function total(name: string): Measure {
  const { calculate } = TOTAL_FUNCTIONS.find((each) => each.name === name) as PlainFunction;
  return (values, { settings }) => (name === "COUNT" ? calculate(settings, values) : calculate(values)) as Value;
}

/** The result has the format of the numbers that it is made from. */
function inheriting(measure: Measure): Measure {
  return (values, context) => {
    const result = measure(values, context);
    const [first] = values;
    const range = first instanceof RangeList ? first.ranges[0] : first;
    context.format = range instanceof Range ? passedOn(range.firstFormat()) : Formats.general;
    return result;
  };
}

function ofNumbers(measure: (numbers: readonly number[]) => number): Measure {
  return (values) => measure(numbersOf(values));
}

function ofSorted(measure: (sorted: measures.Ascending) => number): Measure {
  return ofNumbers((numbers) => measure(measures.ascending(numbers)));
}

/** By the number of the function, from 1. SUBTOTAL has the first eleven. */
const MEASURES: readonly Measure[] = [
  inheriting(total("AVERAGE")),
  total("COUNT"),
  total("COUNTA"),
  inheriting(total("MAX")),
  inheriting(total("MIN")),
  ofNumbers((numbers) => (numbers.length === 0 ? 0 : numbers.reduce((product, number) => product * number))),
  ofNumbers(measures.sampleDeviation),
  ofNumbers(measures.populationDeviation),
  inheriting(total("SUM")),
  ofNumbers(measures.sampleVariance),
  ofNumbers(measures.populationVariance),
  ofSorted(measures.median),
  ofSorted(measures.mode),
];
const SUBTOTAL_COUNT = 11;

/** The further functions of AGGREGATE, whose last argument is a rank or a fraction. */
const RANKED_MEASURES = [
  measures.largest,
  measures.smallest,
  measures.percentileInclusive,
  measures.quartileInclusive,
  measures.percentileExclusive,
  measures.quartileExclusive,
];

/** The arguments without what is to be passed over. */
function sievedValues(values: readonly Value[], skips: Skip, { book }: Context): Value[] {
  return values.flatMap((value): Value | Value[] => {
    if (value instanceof Range) return sieved(value, skips, book);
    if (value instanceof RangeList) return new RangeList(value.ranges.map((range) => sieved(range, skips, book)));
    if (!(skips & Skip.Errors)) return value;
    if (!(value instanceof Matrix)) return value instanceof FormulaError ? [] : value;
    const kept = value.values.map((each) => (each instanceof FormulaError ? null : each));
    return new Matrix(value.rowCount, value.columnCount, kept);
  });
}

function subtotal(context: Context, number: number, values: readonly Value[]): Value {
  const skipsCollapsed = number > 100;
  const position = skipsCollapsed ? number - 100 : number;
  const measure = position <= SUBTOTAL_COUNT ? MEASURES[position - 1] : undefined;
  if (!measure) return Errors.argument;
  const error = values.find((value) => value instanceof FormulaError);
  const skips = Skip.Subtotals | (skipsCollapsed ? HIDDEN_ROWS : Skip.FilteredRows);
  return error ?? measure(sievedValues(values, skips, context), context);
}

/** The option is three bits. The highest of them is set to take subtotals in, and the others to leave things out. */
function skipsOf(option: number): Skip {
  if (option < 0 || option > 7) throw Errors.argument;
  const rows = option & 1 ? HIDDEN_ROWS : Skip.Nothing;
  const errors = option & 2 ? Skip.Errors : Skip.Nothing;
  const subtotals = option & 4 ? Skip.Nothing : Skip.Subtotals;
  return rows | errors | subtotals;
}

function aggregate(context: Context, number: number, option: number, values: readonly Value[]): Value {
  const skips = skipsOf(option);
  const measure = MEASURES[number - 1];
  if (measure) return measure(sievedValues(values, skips, context), context);

  const ranked = RANKED_MEASURES[number - 1 - MEASURES.length];
  if (!ranked) return Errors.argument;
  if (values.length !== 2) return values.length < 2 ? Errors.missingArgument : Errors.parameterList;
  const sorted = measures.ascending(numbersOf(sievedValues(values.slice(0, 1), skips, context)));
  const ranks = toOperand(values[1] ?? null, context, true);
  context.format = Formats.general;
  const at = (rank: Scalar): Scalar => {
    const converted = toNumber(rank, context.settings);
    return typeof converted === "number" ? catchingErrors(() => ranked(sorted, converted)) : converted;
  };
  return ranks instanceof Matrix ? lift([ranks], (row, column) => at(ranks.at(row, column))) : at(ranks);
}

const SEQUENCES = rest(eachReference(ANY_VALUE));
const AGGREGATE = define("AGGREGATE", [CONTEXT, INTEGER, INTEGER, SEQUENCES], aggregate, { format: "own" });

/** Its arguments are evaluated in array mode, so that "A1:A9/(B1:B9>0)" works in an ordinary formula. */
function compileAggregate(operands: readonly Expression[], compiler: Compiler): Evaluate {
  const call = compileCall(AGGREGATE as PlainFunction, operands, compiler.forced());
  return call instanceof FormulaError ? constant(call) : call;
}

/** The functions of this family. */
export const SUBTOTAL_FUNCTIONS = [
  defineForm("AGGREGATE", 3, Number.POSITIVE_INFINITY, compileAggregate),
  define("SUBTOTAL", [CONTEXT, INTEGER, SEQUENCES], subtotal, { format: "own" }),
];
