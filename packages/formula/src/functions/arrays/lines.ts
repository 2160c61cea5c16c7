/** The rows or the columns of a table, for functions that treat both alike. */
import { checkArraySize, Matrix } from "../../values/matrix.js";
import type { Scalar } from "../../values/scalar.js";
import type { Table } from "../../values/table.js";

/** One way to cut a table into lines. */
export interface Direction {
  /** How many lines the table has. */
  count(table: Table): number;
  /** Every line from this count on equals the one before it. */
  distinctCount(table: Table): number;
  /** The value at a position along a line. */
  at(table: Table, line: number, position: number): Scalar;
  /** An array of some lines, in the given order. */
  select(table: Table, lines: readonly number[]): Matrix;
  /**
   * Like `select`, for lines that were chosen among the first `distinctCount`. The last of those stands for all that
   * follow it, so they go where it goes.
   */
  arrange(table: Table, lines: readonly number[], distinctCount: number): Matrix;
}

function selectRows(table: Table, rows: readonly number[], rowCount = rows.length): Matrix {
  return Matrix.build(rowCount, table.columnCount, (row, column) => table.at(rows[row] as number, column), rows.length);
}

function arrangeRows(table: Table, rows: readonly number[], distinctCount: number): Matrix {
  const repeatCount = table.rowCount - distinctCount;
  const place = rows.indexOf(distinctCount - 1);
  if (place < 0) return selectRows(table, rows);
  const rowCount = rows.length + repeatCount;
  if (place === rows.length - 1) return selectRows(table, rows, rowCount);
  const sourceOf = (row: number): number => rows[row <= place ? row : Math.max(row - repeatCount, place)] as number;
  return Matrix.build(rowCount, table.columnCount, (row, column) => table.at(sourceOf(row), column));
}

function selectColumns(table: Table, columns: readonly number[]): Matrix {
  const valueAt = (row: number, column: number): Scalar => table.at(row, columns[column] as number);
  return Matrix.build(table.rowCount, columns.length, valueAt, table.distinctRowCount);
}

/** Each row is a line. */
export const ROWS: Direction = {
  count: (table) => table.rowCount,
  distinctCount: (table) => table.distinctRowCount,
  at: (table, row, column) => table.at(row, column),
  select: selectRows,
  arrange: arrangeRows,
};

/** Each column is a line. */
export const COLUMNS: Direction = {
  count: (table) => table.columnCount,
  distinctCount: (table) => table.columnCount,
  at: (table, column, row) => table.at(row, column),
  select: selectColumns,
  arrange: selectColumns,
};

/** The other direction. */
export function across(direction: Direction): Direction {
  return direction === ROWS ? COLUMNS : ROWS;
}

/** The direction in which `vector` has one value for each line of `table`, if there is one. */
export function directionAlong(vector: Table, table: Table): Direction | undefined {
  if (vector.columnCount === 1 && vector.rowCount === table.rowCount) return ROWS;
  return vector.rowCount === 1 && vector.columnCount === table.columnCount ? COLUMNS : undefined;
}

/** The numbers from 0 up to `count`. */
export function indexesTo(count: number): number[] {
  checkArraySize(count);
  const indexes = new Array<number>(count);
  for (let index = 0; index < count; index++) indexes[index] = index;
  return indexes;
}

/** All values of a table, empty ones too, one column after the other. */
export function valuesOf(table: Table): Scalar[] {
  const { rowCount, columnCount } = table;
  return indexesTo(rowCount * columnCount).map((index) => table.at(index % rowCount, Math.floor(index / rowCount)));
}
