/** References, as values. */
import type { Area } from "../syntax/address.js";
import { type Format, Formats } from "./format.js";
import type { Scalar } from "./scalar.js";
import type { Table, Visitor } from "./table.js";

/** Makes the state of a cache. The function itself tells one kind of cache from another, so declare it once. */
export type CacheKind<State> = () => State;

/**
 * The cells of one sheet. Reading a formula calculates it. That may throw, to put the reader off until later or because
 * the result cannot be known: so never catch anything but a `FormulaError`, and keep caches valid at every read.
 */
export interface Cells {
  readonly index: number;
  readonly name: string;
  /** All cells beyond these counts are empty. */
  readonly rowCount: number;
  readonly columnCount: number;
  value(row: number, column: number): Scalar;
  /** Of a cell whose value has been read. */
  format(row: number, column: number): Format;
  /** Of a cell whose value has been read: false within a circular reference, where the value must not be cached. */
  isFinal(row: number, column: number): boolean;
  /** Calculates a stretch of a column, `end` not included, and says whether all of it is final. */
  settle(column: number, first: number, end: number): boolean;
  /** Visits what is not empty in a stretch of a column, with its place on the sheet. */
  scan(column: number, first: number, end: number, visit: Visitor): void;
  /** The state of a cache that belongs to a cell. It lasts for one calculation at most, and may be dropped sooner. */
  cache<State>(kind: CacheKind<State>, row: number, column: number): State;
}

/** How far `firstFormat` looks. */
const FORMAT_SEARCH_ROWS = 64;

/** A rectangle of cells on one sheet. */
export class Range implements Table, Area {
  readonly cells: Cells;
  readonly row: number;
  readonly column: number;
  readonly rowCount: number;
  readonly columnCount: number;

  constructor(cells: Cells, row: number, column: number, rowCount: number, columnCount: number) {
    this.cells = cells;
    this.row = row;
    this.column = column;
    this.rowCount = rowCount;
    this.columnCount = columnCount;
  }

  /** Its rows from this count on are empty. */
  get usedRowCount(): number {
    return Math.max(Math.min(this.rowCount, this.cells.rowCount - this.row), 0);
  }

  /** Its columns from this count on are empty. */
  get usedColumnCount(): number {
    return Math.max(Math.min(this.columnCount, this.cells.columnCount - this.column), 0);
  }

  get distinctRowCount(): number {
    return Math.min(this.usedRowCount + 1, this.rowCount);
  }

  at(row: number, column: number): Scalar {
    return this.cells.value(this.row + row, this.column + column);
  }

  forEach(visit: Visitor): void {
    const { cells, row: top, column: left, usedRowCount, usedColumnCount } = this;
    const visitWithin: Visitor = (value, row, column) => visit(value, row - top, column - left);
    for (let column = left; column < left + usedColumnCount; column++)
      cells.scan(column, top, top + usedRowCount, visitWithin);
  }

  /** Some cells, counted from its top left one. They may reach beyond it. */
  part(row: number, column: number, rowCount = 1, columnCount = 1): Range {
    return new Range(this.cells, this.row + row, this.column + column, rowCount, columnCount);
  }

  /** The format of the first number near the top of its first column. Ask only once those cells have been read. */
  firstFormat(): Format {
    const rowCount = Math.min(this.usedRowCount, FORMAT_SEARCH_ROWS);
    for (let row = this.row; row < this.row + rowCount; row++) {
      const isNumber = this.cells.isFinal(row, this.column) && typeof this.cells.value(row, this.column) === "number";
      if (isNumber) return this.cells.format(row, this.column);
    }
    return Formats.general;
  }
}

/** Several ranges: a union, or one reference over several sheets. */
export class RangeList {
  readonly ranges: readonly Range[];
  /** Whether it is one reference, with a range for each sheet from its first to its last. */
  readonly spansSheets: boolean;

  constructor(ranges: readonly Range[], spansSheets = false) {
    this.ranges = ranges;
    this.spansSheets = spansSheets;
  }
}
