/** Tables that hold nothing but numbers, and the limit on the work that is done with them. */
import { checkArraySize } from "../../values/matrix.js";
import { Errors, type FormulaError } from "../../values/scalar.js";
import type { Table } from "../../values/table.js";

/** The most multiplications in one call: those of a product of two matrices of 500 by 500. */
const MAX_WORK = 125_000_000;

/** Call before work that grows faster than the size of the arguments. It throws the error value. */
export function checkWork(multiplications: number): void {
  if (multiplications > MAX_WORK) throw Errors.arrayTooLarge;
}

/** The index must lie in the list. */
export function numberAt(numbers: Float64Array, index: number): number {
  return numbers[index] as number;
}

/** The numbers of a table in one list, where a step down is `rowStep` places and a step across is `columnStep`. */
function read(table: Table, rowStep: number, columnStep: number, onOther: FormulaError): Float64Array {
  const { rowCount, columnCount } = table;
  if (table.at(rowCount - 1, columnCount - 1) === null) throw onOther;
  checkArraySize(rowCount * columnCount);
  const numbers = new Float64Array(rowCount * columnCount);
  for (let row = 0; row < rowCount; row++) {
    for (let column = 0; column < columnCount; column++) {
      const value = table.at(row, column);
      if (typeof value !== "number") throw value === null || typeof value === "string" ? onOther : value;
      numbers[row * rowStep + column * columnStep] = value;
    }
  }
  return numbers;
}

function cut(numbers: Float64Array, length: number): Float64Array[] {
  return Array.from({ length: numbers.length / length }, (_, line) =>
    numbers.subarray(line * length, (line + 1) * length),
  );
}

/** A table's numbers, one column after the other. It throws the first error value, or `onOther` for a text or an empty cell. */
export function numbersOf(table: Table, onOther = Errors.value): Float64Array {
  return read(table, 1, table.rowCount, onOther);
}

/** The columns of a table. It throws as `numbersOf` does. */
export function numbersByColumn(table: Table, onOther = Errors.value): Float64Array[] {
  return cut(numbersOf(table, onOther), table.rowCount);
}

/** The rows of a table. It throws as `numbersOf` does. */
export function numbersByRow(table: Table, onOther = Errors.value): Float64Array[] {
  return cut(read(table, table.columnCount, 1, onOther), table.columnCount);
}
