/** Matrix functions (part 4, section 6.5). */
import { ARRAY, INTEGER } from "../../evaluator/parameters.js";
import { checkArraySize, Matrix } from "../../values/matrix.js";
import { Sum, subtract } from "../../values/numbers.js";
import { Errors, FormulaError } from "../../values/scalar.js";
import type { Table } from "../../values/table.js";
import { checkWork, numberAt, numbersByRow } from "./dense.js";
import { defineRemembered } from "./remembered.js";

/** A square matrix as the product of a lower and an upper triangle, after its rows were put in another order. */
interface Factors {
  /** The upper triangle, and below it the lower one without its diagonal of ones. */
  readonly rows: readonly Float64Array[];
  /** Where each of those rows stood at first. */
  readonly order: readonly number[];
  /** 1 for an even number of swaps, and -1 for an odd one. */
  readonly sign: number;
}

/** Among the rows from the diagonal down, the one whose value in a column is largest for the scale of its row. */
function pivotOf(rows: readonly Float64Array[], scales: readonly number[], column: number): number {
  let pivot = column;
  let best = 0;
  for (let row = column; row < rows.length; row++) {
    const weight = Math.abs(numberAt(rows[row] as Float64Array, column)) / (scales[row] as number);
    if (weight > best) {
      best = weight;
      pivot = row;
    }
  }
  return pivot;
}

function swap<Item>(items: Item[], first: number, second: number): void {
  const item = items[first] as Item;
  items[first] = items[second] as Item;
  items[second] = item;
}

/** Gaussian elimination with scaled partial pivoting. Undefined for a singular matrix. */
function factorize(table: Table): Factors | undefined {
  const size = table.rowCount;
  if (table.columnCount !== size) throw Errors.argument;
  checkWork(size ** 3);
  const rows = numbersByRow(table);
  const scales = rows.map((row) => row.reduce((most, value) => Math.max(most, Math.abs(value)), 0));
  const order = rows.map((_, index) => index);
  let sign = 1;
  for (let step = 0; step < size; step++) {
    const pivot = pivotOf(rows, scales, step);
    if (pivot !== step) sign = -sign;
    for (const list of [rows, scales, order]) swap<unknown>(list, step, pivot);
    const top = rows[step] as Float64Array;
    if (top[step] === 0) return undefined;
    for (const row of rows.slice(step + 1)) {
      const factor = numberAt(row, step) / numberAt(top, step);
      row[step] = factor;
      // Subtracting as "-" does leaves an exact 0, and not rounding noise, in a row that depends on the others.
      for (let column = step + 1; column < size; column++)
        row[column] = subtract(numberAt(row, column), factor * numberAt(top, column));
    }
  }
  return { rows, order, sign };
}

function determinant(table: Table): number {
  const factors = factorize(table);
  return factors ? factors.rows.reduce((product, row, index) => product * numberAt(row, index), factors.sign) : 0;
}

/** One column of the inverse. */
function solveForUnit({ rows, order }: Factors, unit: number): Float64Array {
  const size = rows.length;
  const solution = new Float64Array(size);
  for (const [index, row] of rows.entries()) {
    let value = Number(order[index] === unit);
    for (let column = 0; column < index; column++) value -= numberAt(row, column) * numberAt(solution, column);
    solution[index] = value;
  }
  for (let index = size - 1; index >= 0; index--) {
    const row = rows[index] as Float64Array;
    let value = numberAt(solution, index);
    for (let column = index + 1; column < size; column++) value -= numberAt(row, column) * numberAt(solution, column);
    solution[index] = value / numberAt(row, index) + 0;
  }
  return solution;
}

function inverse(table: Table): Matrix | FormulaError {
  const factors = factorize(table);
  if (!factors) return Errors.argument;
  const columns = factors.rows.map((_, column) => solveForUnit(factors, column));
  return Matrix.build(columns.length, columns.length, (row, column) => numberAt(columns[column] as Float64Array, row));
}

function transpose(table: Table): Matrix {
  checkArraySize(table.rowCount * table.columnCount);
  const matrix = Matrix.from(table);
  return Matrix.build(table.columnCount, table.rowCount, (row, column) => matrix.at(column, row));
}

/** The rows of a factor, each as its numbers or as its first error. Texts and empty cells spoil the whole product. */
function linesOf(table: Table): (Float64Array | FormulaError)[] {
  return Array.from({ length: table.distinctRowCount }, (_, row) => {
    const numbers = new Float64Array(table.columnCount);
    let error: FormulaError | undefined;
    for (let column = 0; column < table.columnCount; column++) {
      const value = table.at(row, column);
      if (typeof value === "number") numbers[column] = value;
      else if (value instanceof FormulaError) error ??= value;
      else throw Errors.value;
    }
    return error ?? numbers;
  });
}

function product(left: Table, right: Table): Matrix | FormulaError {
  if (left.columnCount !== right.rowCount) return Errors.argument;
  checkWork(left.distinctRowCount * left.columnCount * right.columnCount);
  const rows = linesOf(Matrix.from(left));
  const columns = linesOf(transpose(right));
  const valueAt = (rowIndex: number, columnIndex: number): number | FormulaError => {
    const row = rows[rowIndex] as Float64Array | FormulaError;
    const column = columns[columnIndex] as Float64Array | FormulaError;
    if (row instanceof FormulaError) return row;
    if (column instanceof FormulaError) return column;
    const sum = new Sum();
    for (let index = 0; index < row.length; index++) sum.add(numberAt(row, index) * numberAt(column, index));
    return sum.value;
  };
  return Matrix.build(left.rowCount, right.columnCount, valueAt, left.distinctRowCount);
}

/** The functions of this family. */
export const ALGEBRA_FUNCTIONS = [
  defineRemembered("MDETERM", [ARRAY], determinant),
  defineRemembered("MINVERSE", [ARRAY], inverse),
  defineRemembered("MMULT", [ARRAY, ARRAY], product),
  defineRemembered("MUNIT", [INTEGER], (size) => Matrix.build(size, size, (row, column) => Number(row === column))),
  defineRemembered("TRANSPOSE", [ARRAY], transpose),
];
