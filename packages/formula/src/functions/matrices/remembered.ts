/** Keeps the latest results of work on whole tables, so that a formula that is filled down does that work once. */
import type { Context } from "../../evaluator/context.js";
import { define, type FunctionDefinition, type PlainFunction, type Result } from "../../evaluator/definition.js";
import { CONTEXT } from "../../evaluator/parameters.js";
import { MAX_ARRAY_SIZE, Matrix } from "../../values/matrix.js";
import { Range, RangeList } from "../../values/range.js";

/** The most results that a sheet keeps. */
const MAX_ENTRIES = 16;

interface Entry {
  readonly work: unknown;
  readonly inputs: readonly unknown[];
  readonly result: unknown;
  /** How many values of arrays it keeps alive. */
  readonly size: number;
}

/** The one that was used last comes first. */
const latestEntries = (): Entry[] => [];

function areSame(a: unknown, b: unknown): boolean {
  if (a === b) return true;
  if (Array.isArray(a) && Array.isArray(b))
    return a.length === b.length && a.every((each, index) => areSame(each, b[index]));
  if (a instanceof RangeList && b instanceof RangeList)
    return a.spansSheets === b.spansSheets && areSame(a.ranges, b.ranges);
  if (a instanceof Matrix && b instanceof Matrix) return haveSameSize(a, b) && areSame(a.values, b.values);
  if (!(a instanceof Range && b instanceof Range)) return false;
  return a.cells === b.cells && a.row === b.row && a.column === b.column && haveSameSize(a, b);
}

function haveSameSize(a: Range | Matrix, b: Range | Matrix): boolean {
  return a.rowCount === b.rowCount && a.columnCount === b.columnCount;
}

/** False for a range within a circular reference, whose values may still change. */
function isFinal(input: unknown): boolean {
  if (Array.isArray(input)) return input.every(isFinal);
  if (input instanceof RangeList) return isFinal(input.ranges);
  if (!(input instanceof Range)) return true;
  for (let column = input.column; column < input.column + input.usedColumnCount; column++)
    if (!input.cells.settle(column, input.row, input.row + input.usedRowCount)) return false;
  return true;
}

function sizeOf(value: unknown): number {
  if (Array.isArray(value)) return value.reduce((size, each) => size + sizeOf(each), 0);
  return value instanceof Matrix ? value.values.length : 0;
}

/** What `work` gives for `inputs`, on which alone it must depend. Every cell of their ranges counts as read. */
export function remembered<Inputs extends unknown[], Output>(
  context: Context,
  work: (...inputs: Inputs) => Output,
  ...inputs: Inputs
): Output {
  const entries = context.sheet.cache(latestEntries, 0, 0);
  const index = entries.findIndex((entry) => entry.work === work && areSame(entry.inputs, inputs));
  const known = entries[index];
  if (known) {
    entries.copyWithin(1, 0, index);
    entries[0] = known;
    return known.result as Output;
  }

  const result = work(...inputs);
  if (!isFinal(inputs)) return result;
  entries.unshift({ work, inputs, result, size: sizeOf(inputs) + sizeOf(result) });
  const totalSize = (): number => entries.reduce((total, { size }) => total + size, 0);
  while (entries.length > MAX_ENTRIES || totalSize() > MAX_ARRAY_SIZE) entries.pop();
  return result;
}

/** `define`, for a function whose results are `remembered`. */
export const defineRemembered: typeof define = (name, parameters, calculate, traits): FunctionDefinition => {
  const work = calculate as PlainFunction["calculate"];
  const all: PlainFunction["parameters"] = [CONTEXT, ...parameters];
  return define(name, all, (context, ...inputs): Result => remembered(context as Context, work, ...inputs), traits);
};
