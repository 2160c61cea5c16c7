/** From references to the values in them, and from scalars to arrays (part 4, section 3.3). */
import { type Format, Formats } from "../values/format.js";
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

/** A formula that hands on an empty cell is read as empty, so that it equals "". Only comparisons and tests see that. */
export function asShownInCell<Given>(value: Given, format: Format): Given | 0 {
  return value === null && format === Formats.blank ? 0 : value;
}

/** One value of a table, with its format left in the context. For functions that hand a cell on, as lookups do. */
export function pick(table: Table, row: number, column: number, context: Context): Scalar {
  context.format = Formats.general;
  if (!(table instanceof Range)) return table.at(row, column);
  const value = readCell(table.cells, table.row + row, table.column + column, context);
  if (value === null) context.format = Formats.general;
  return value;
}

/** The cell of a range that lies in the formula's own row or column (section 6.3.3). */
function intersect(range: Range, context: Context): Scalar {
  const row = range.rowCount === 1 ? 0 : context.row - range.row;
  const column = range.columnCount === 1 ? 0 : context.column - range.column;
  const isInside = row >= 0 && row < range.rowCount && column >= 0 && column < range.columnCount;
  const isAround = range.rowCount > 1 && range.columnCount > 1 && range.cells === context.sheet;
  return isInside && !isAround ? readCell(range.cells, range.row + row, range.column + column, context) : Errors.value;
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

/** Whether numbers of two formats may stand in one array under either. Two currencies may differ. */
export function areAlike(a: Format, b: Format): boolean {
  return a === b || (a.kind === b.kind && a.kind !== "currency");
}

/** An array has one format for all its values, so a range passes one on only if all its numbers have it. */
function sharedFormat(range: Range, { values, columnCount }: Matrix): Format {
  let shared: Format | undefined;
  for (let index = 0; index < values.length; index++) {
    if (typeof values[index] !== "number") continue;
    const format = range.cells.format(
      range.row + Math.floor(index / columnCount),
      range.column + (index % columnCount),
    );
    shared ??= format;
    if (shared === Formats.general || !areAlike(shared, format)) return Formats.general;
  }
  return shared ?? Formats.general;
}

/** Reads a reference: in array mode all of its cells, and otherwise the one that the formula intersects. */
export function toOperand(value: Value, context: Context, isArray: boolean): Operand {
  if (value instanceof RangeList) return Errors.value;
  if (!(value instanceof Range)) return value;
  if (!isArray || value.rowCount * value.columnCount === 1) return intersect(value, context);
  const matrix = catchingErrors(() => Matrix.from(value));
  context.format = matrix instanceof Matrix ? sharedFormat(value, matrix) : Formats.general;
  return matrix;
}

/** The size of a result that is made from several arrays. */
export interface Shape {
  readonly rowCount: number;
  readonly columnCount: number;
  readonly distinctRowCount: number;
}

/** An array of one row or column stretches to fit the others. Of the rest, the smallest decides for an operator, as in LibreOffice. */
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

/** A shape of a given size, with enough distinct rows for a result that is made from `values`. */
export function shapeSized(rowCount: number, columnCount: number, values: readonly Value[]): Shape {
  let distinctRowCount = 1;
  for (const value of values) {
    if (!(value instanceof Matrix)) continue;
    const endsEarly = value.rowCount > 1 && value.rowCount < rowCount;
    distinctRowCount = Math.max(distinctRowCount, endsEarly ? value.rowCount + 1 : value.distinctRowCount);
  }
  return { rowCount, columnCount, distinctRowCount: Math.min(distinctRowCount, rowCount) };
}

/** The shape of the largest arrays. It is what functions give (part 4, section 3.3, rule 2.2.2). */
export function shapeAround(values: readonly Value[]): Shape {
  const arrays = values.filter((value) => value instanceof Matrix);
  const rowCount = arrays.reduce((most, array) => Math.max(most, array.rowCount), 1);
  const columnCount = arrays.reduce((most, array) => Math.max(most, array.columnCount), 1);
  return shapeSized(rowCount, columnCount, arrays);
}

/** Whether an array has a value for a place of a result. One row or one column repeats without end. */
export function reaches({ rowCount, columnCount }: Matrix, row: number, column: number): boolean {
  return (row < rowCount || rowCount === 1) && (column < columnCount || columnCount === 1);
}

/** What an operand gives to one place of a result: #N/A where it does not reach (rule 2.2.3.5). */
export function elementOf(operand: Operand, row: number, column: number): Scalar {
  if (!(operand instanceof Matrix)) return operand;
  return reaches(operand, row, column) ? operand.at(row, column) : Errors.notAvailable;
}

/** An array of a shape, or the error for one that is too large. */
export function fill(shape: Shape, valueAt: (row: number, column: number) => Scalar): Operand {
  return catchingErrors(() => Matrix.build(shape.rowCount, shape.columnCount, valueAt, shape.distinctRowCount));
}

/** The result of an operator on arrays, or the error for one that is too large. */
export function lift(operands: readonly Value[], valueAt: (row: number, column: number) => Scalar): Operand {
  return fill(shapeOf(operands), valueAt);
}
