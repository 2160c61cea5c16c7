/** From references to the values in them, and from scalars to arrays (part 4, section 3.3). */
import { Formats } from "../values/format.js";
import { Matrix } from "../values/matrix.js";
import { type Cells, Range, RangeList } from "../values/range.js";
import { Errors, FormulaError, type Scalar } from "../values/scalar.js";
import type { Table } from "../values/table.js";
import type { Value } from "../values/value.js";
import type { Context } from "./context.js";

/** What an operator works on, and a function that wants a scalar. An array means: once for each value in it. */
export type Operand = Scalar | Matrix;

/** Reads one cell, and leaves its format in the context. */
export function readCell(cells: Cells, row: number, column: number, context: Context): Scalar {
  const value = cells.value(row, column);
  const format = cells.format(row, column);
  context.format = format;
  return format === Formats.blank ? null : value;
}

/** One value of a table, with its format left in the context. For functions that hand a cell on, as lookups do. */
export function pick(table: Table, row: number, column: number, context: Context): Scalar {
  if (table instanceof Range) return readCell(table.cells, table.row + row, table.column + column, context);
  context.format = Formats.general;
  return table.at(row, column);
}

/** The cell of a range that lies in the formula's own row or column (section 6.3.3). */
function intersect(range: Range, context: Context): Scalar {
  const row = range.rowCount === 1 ? 0 : context.row - range.row;
  const column = range.columnCount === 1 ? 0 : context.column - range.column;
  const isInside = row >= 0 && row < range.rowCount && column >= 0 && column < range.columnCount;
  const isAround = range.rowCount > 1 && range.columnCount > 1 && range.cells === context.sheet;
  return isInside && !isAround ? pick(range, row, column, context) : Errors.value;
}

/** Runs `action`, and returns the error value that it may throw. */
export function catchingErrors<Result>(action: () => Result): Result | FormulaError {
  try {
    return action();
  } catch (thrown) {
    if (thrown instanceof FormulaError) return thrown;
    throw thrown;
  }
}

/** Reads a reference: in array mode all of its cells, and otherwise the one that the formula intersects. */
export function toOperand(value: Value, context: Context, isArray: boolean): Operand {
  if (value instanceof RangeList) return Errors.value;
  if (!(value instanceof Range)) return value;
  if (!isArray || value.rowCount * value.columnCount === 1) return intersect(value, context);
  const matrix = catchingErrors(() => Matrix.from(value));
  context.format = value.firstFormat();
  return matrix;
}

/** The size of a result that is made from several arrays. */
export interface Shape {
  readonly rowCount: number;
  readonly columnCount: number;
  readonly distinctRowCount: number;
}

/** An array of one row or column stretches to fit the others. Of the rest, the smallest decides, as in LibreOffice. */
export function shapeOf(values: readonly Value[]): Shape {
  const common = (a: number, b: number): number => (a === 1 || b === 1 ? a * b : Math.min(a, b));
  let rowCount = 1;
  let columnCount = 1;
  let distinctRowCount = 1;
  for (const value of values) {
    if (!(value instanceof Matrix)) continue;
    rowCount = common(rowCount, value.rowCount);
    columnCount = common(columnCount, value.columnCount);
    distinctRowCount = Math.max(distinctRowCount, value.distinctRowCount);
  }
  return { rowCount, columnCount, distinctRowCount: Math.min(distinctRowCount, rowCount) };
}

/** What an operand gives to one place of a result. */
export function elementOf(operand: Operand, row: number, column: number): Scalar {
  return operand instanceof Matrix ? operand.at(row, column) : operand;
}

/** An array that has the shape of `operands`, or the error for one that is too large. */
export function lift(operands: readonly Value[], valueAt: (row: number, column: number) => Scalar): Operand {
  const { rowCount, columnCount, distinctRowCount } = shapeOf(operands);
  return catchingErrors(() => Matrix.build(rowCount, columnCount, valueAt, distinctRowCount));
}
