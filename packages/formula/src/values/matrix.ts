/** Arrays, as values. */
import { Formats } from "./format.js";
import { Range } from "./range.js";
import { Errors, type Scalar } from "./scalar.js";
import type { Table, Visitor } from "./table.js";

/** The most values in an array that a formula makes. */
export const MAX_ARRAY_SIZE = 10_000_000;

/** Call before making or walking an array that may be large. It throws the error value. */
export function checkArraySize(size: number): void {
  if (!(size <= MAX_ARRAY_SIZE)) throw Errors.arrayTooLarge;
}

/** An array of at least one value. It never changes. */
export class Matrix implements Table {
  readonly rowCount: number;
  readonly columnCount: number;
  readonly distinctRowCount: number;
  /** The distinct rows, one after the other. */
  readonly values: readonly Scalar[];
  /** Where a function gave a range for each value, as OFFSET does for an array of offsets: those ranges, in the same order. */
  readonly ranges: readonly (Range | undefined)[] | undefined;

  /** If `values` has fewer rows than `rowCount`, its last row repeats. */
  constructor(
    rowCount: number,
    columnCount: number,
    values: readonly Scalar[],
    ranges?: readonly (Range | undefined)[],
  ) {
    this.rowCount = rowCount;
    this.columnCount = columnCount;
    this.distinctRowCount = values.length / columnCount;
    this.values = values;
    this.ranges = ranges;
  }

  /** Checks the size, and asks for each value, row by row. NaN and the infinities become #NUM!. */
  static build(
    rowCount: number,
    columnCount: number,
    valueAt: (row: number, column: number) => Scalar,
    distinctRowCount = rowCount,
  ): Matrix {
    if (!(rowCount >= 1 && columnCount >= 1)) throw Errors.argument;
    checkArraySize(distinctRowCount * columnCount);
    const values = new Array<Scalar>(distinctRowCount * columnCount);
    let index = 0;
    for (let row = 0; row < distinctRowCount; row++) {
      for (let column = 0; column < columnCount; column++) {
        const value = valueAt(row, column);
        values[index++] = typeof value === "number" && !Number.isFinite(value) ? Errors.number : value;
      }
    }
    return new Matrix(rowCount, columnCount, values);
  }

  /** The values of any table. As in LibreOffice, a formula that only hands on an empty cell is empty here. */
  static from(table: Table): Matrix {
    if (table instanceof Matrix) return table;
    const valueAt = (row: number, column: number): Scalar => {
      const value = table.at(row, column);
      if (value !== 0 || !(table instanceof Range)) return value;
      return table.cells.format(table.row + row, table.column + column) === Formats.blank ? null : 0;
    };
    return Matrix.build(table.rowCount, table.columnCount, valueAt, table.distinctRowCount);
  }

  /** Where a place is in `values`. An array of one row or one column repeats it without end (part 4, section 3.3). */
  indexOf(row: number, column: number): number {
    return Math.min(row, this.distinctRowCount - 1) * this.columnCount + (this.columnCount === 1 ? 0 : column);
  }

  at(row: number, column: number): Scalar {
    return this.values[this.indexOf(row, column)] ?? null;
  }

  forEach(visit: Visitor): void {
    const { rowCount, columnCount, distinctRowCount } = this;
    let visited = 0;
    for (let column = 0; column < columnCount; column++) {
      const end = this.at(rowCount - 1, column) === null ? distinctRowCount : rowCount;
      visited += end;
      checkArraySize(visited);
      for (let row = 0; row < end; row++) {
        const value = this.at(row, column);
        if (value !== null) visit(value, row, column);
      }
    }
  }
}
