/** Tables that hold nothing but numbers, and the limit on the work that is done with them. */
import { checkArraySize } from "../../values/matrix.js";
import { Errors } from "../../values/scalar.js";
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

/** The rows of a table. It throws the first error value, or `onOther` for a text or an empty cell. */
export function numbersByRow(table: Table, onOther = Errors.value): Float64Array[] {
  const { rowCount, columnCount } = table;
  if (table.at(rowCount - 1, columnCount - 1) === null) throw onOther;
  checkArraySize(rowCount * columnCount);
  const all = new Float64Array(rowCount * columnCount);
  return Array.from({ length: rowCount }, (_, row) => {
    const numbers = all.subarray(row * columnCount, (row + 1) * columnCount);
    for (let column = 0; column < columnCount; column++) {
      const value = table.at(row, column);
      if (typeof value !== "number") throw value === null || typeof value === "string" ? onOther : value;
      numbers[column] = value;
    }
    return numbers;
  });
}
