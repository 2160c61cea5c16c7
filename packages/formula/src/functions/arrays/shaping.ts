/** Functions that put the values of arrays into another shape. */
import { ANY_SCALAR, ARRAY, INTEGER, LOGICAL, omissible, type Parameter, rest } from "../../evaluator/parameters.js";
import { checkArraySize, Matrix } from "../../values/matrix.js";
import { Errors, FormulaError, type Scalar } from "../../values/scalar.js";
import type { Table } from "../../values/table.js";
import { defineRemembered } from "../matrices/remembered.js";
import { COLUMNS, type Direction, ROWS } from "./lines.js";

/** What fills the places for which there is no value. */
export const PADDING: Parameter<Scalar> = omissible(ANY_SCALAR, Errors.notAvailable);

function paddedAt(table: Table, row: number, column: number, padding: Scalar = Errors.notAvailable): Scalar {
  return row < table.rowCount && column < table.columnCount ? table.at(row, column) : padding;
}

/** The distinct rows of a table that is padded to `rowCount` rows. */
function paddedDistinctCount(table: Table, rowCount: number): number {
  return rowCount > table.rowCount ? table.rowCount + 1 : table.distinctRowCount;
}

function expand(table: Table, rows: number | undefined, columns: number | undefined, padding: Scalar): Matrix {
  const rowCount = rows ?? table.rowCount;
  const columnCount = columns ?? table.columnCount;
  if (rowCount < table.rowCount || columnCount < table.columnCount) throw Errors.argument;
  if (rowCount > table.rowCount) checkArraySize(rowCount * columnCount);
  const valueAt = (row: number, column: number): Scalar => paddedAt(table, row, column, padding);
  return Matrix.build(rowCount, columnCount, valueAt, paddedDistinctCount(table, rowCount));
}

/** An argument that is left out is an error. */
function allGiven(tables: readonly (Table | undefined)[]): readonly Table[] {
  if (tables.includes(undefined)) throw Errors.parameterList;
  return tables as readonly Table[];
}

function stackSideways(given: readonly (Table | undefined)[]): Matrix {
  const tables = allGiven(given);
  const rowCount = tables.reduce((most, table) => Math.max(most, table.rowCount), 0);
  const columnCount = tables.reduce((count, table) => count + table.columnCount, 0);
  const distinctRowCount = tables.reduce((most, table) => Math.max(most, paddedDistinctCount(table, rowCount)), 0);
  checkArraySize(distinctRowCount * columnCount);
  const values: Scalar[] = [];
  for (let row = 0; row < distinctRowCount; row++) {
    for (const table of tables)
      for (let column = 0; column < table.columnCount; column++) values.push(paddedAt(table, row, column));
  }
  return new Matrix(rowCount, columnCount, values);
}

function stackDownwards(given: readonly (Table | undefined)[]): Matrix {
  const tables = allGiven(given);
  const last = tables.at(-1) as Table;
  const rowCount = tables.reduce((count, table) => count + table.rowCount, 0);
  const columnCount = tables.reduce((most, table) => Math.max(most, table.columnCount), 0);
  checkArraySize((rowCount - last.rowCount + last.distinctRowCount) * columnCount);
  const values: Scalar[] = [];
  for (const [index, table] of tables.entries()) {
    const end = index === tables.length - 1 ? table.distinctRowCount : table.rowCount;
    for (let row = 0; row < end; row++)
      for (let column = 0; column < columnCount; column++) values.push(paddedAt(table, row, column));
  }
  return new Matrix(rowCount, columnCount, values);
}

/** The values of a table, without the empty ones if `ignored` is 1, the errors if it is 2, and both if it is 3. */
function flatten(table: Table, ignored: number, byColumn: boolean): Scalar[] {
  if (ignored < 0 || ignored > 3) throw Errors.argument;
  const isKept = (value: Scalar): boolean => {
    if (value === null) return ignored % 2 === 0;
    return ignored < 2 || !(value instanceof FormulaError);
  };
  const { columnCount, distinctRowCount } = table;
  let rowCount = distinctRowCount;
  for (let column = 0; column < columnCount; column++)
    if (isKept(table.at(distinctRowCount - 1, column))) rowCount = table.rowCount;
  checkArraySize(rowCount * columnCount);

  const direction = byColumn ? COLUMNS : ROWS;
  const length = byColumn ? rowCount : columnCount;
  const values: Scalar[] = [];
  for (let index = 0; index < rowCount * columnCount; index++) {
    const value = direction.at(table, Math.floor(index / length), index % length);
    if (isKept(value)) values.push(value);
  }
  if (values.length === 0) throw Errors.notAvailable;
  return values;
}

function toColumn(table: Table, ignored: number, byColumn: boolean): Matrix {
  const values = flatten(table, ignored, byColumn);
  return new Matrix(values.length, 1, values);
}

function toRow(table: Table, ignored: number, byColumn: boolean): Matrix {
  const values = flatten(table, ignored, byColumn);
  return new Matrix(1, values.length, values);
}

/** Cuts a row or a column into lines of `length` values. */
function wrapping(direction: Direction) {
  return (vector: Table, length: number, padding: Scalar): Matrix | FormulaError => {
    if (length < 1 || (vector.rowCount > 1 && vector.columnCount > 1)) return Errors.argument;
    const along = vector.columnCount === 1 ? ROWS : COLUMNS;
    const count = along.count(vector);
    const lineCount = Math.ceil(count / length);
    const valueAt = (line: number, position: number): Scalar => {
      const index = line * length + position;
      return index < count ? along.at(vector, index, 0) : padding;
    };
    if (direction === ROWS) return Matrix.build(lineCount, length, valueAt);
    return Matrix.build(length, lineCount, (row, column) => valueAt(column, row));
  };
}

/** The functions of this family. */
export const SHAPING_FUNCTIONS = [
  defineRemembered("EXPAND", [ARRAY, omissible(INTEGER), omissible(INTEGER), PADDING], expand),
  defineRemembered("HSTACK", [rest(omissible(ARRAY))], stackSideways),
  defineRemembered("TOCOL", [ARRAY, omissible(INTEGER, 0), omissible(LOGICAL, false)], toColumn),
  defineRemembered("TOROW", [ARRAY, omissible(INTEGER, 0), omissible(LOGICAL, false)], toRow),
  defineRemembered("VSTACK", [rest(omissible(ARRAY))], stackDownwards),
  defineRemembered("WRAPCOLS", [ARRAY, INTEGER, PADDING], wrapping(COLUMNS)),
  defineRemembered("WRAPROWS", [ARRAY, INTEGER, PADDING], wrapping(ROWS)),
];
