/** One row or one column of a table, as lookups search it. */
import { Range } from "../../values/range.js";
import type { Scalar } from "../../values/scalar.js";
import type { Table } from "../../values/table.js";
import { ColumnIndex, LEAST_INDEXED_ROWS } from "./column-index.js";
import type { Criterion } from "./criterion.js";

/** Places count from 0, and a search that finds nothing gives -1. */
export class Line {
  readonly table: Table;
  readonly isVertical: boolean;

  /** The first column of a table, or its first row. */
  constructor(table: Table, isVertical: boolean) {
    this.table = table;
    this.isVertical = isVertical;
  }

  /** Undefined if the table has several rows and several columns. */
  static of(table: Table): Line | undefined {
    return table.rowCount > 1 && table.columnCount > 1 ? undefined : new Line(table, table.columnCount === 1);
  }

  get length(): number {
    return this.isVertical ? this.table.rowCount : this.table.columnCount;
  }

  /** All places from this count on equal the one before it. */
  get distinctLength(): number {
    const { table } = this;
    if (this.isVertical) return table.distinctRowCount;
    return table instanceof Range ? Math.min(table.usedColumnCount + 1, table.columnCount) : table.columnCount;
  }

  at(place: number): Scalar {
    return this.isVertical ? this.table.at(place, 0) : this.table.at(0, place);
  }

  matchesAt(criterion: Criterion, place: number): boolean {
    return this.isVertical ? criterion.matches(this.table, place, 0) : criterion.matches(this.table, 0, place);
  }

  /** It reads no cell beyond the first match, so those may depend on the formula that searches. */
  first(criterion: Criterion): number {
    const length = this.distinctLength;
    const index = this.#indexFor(criterion);
    let place = 0;
    if (index) {
      const top = (this.table as Range).row;
      place = Math.min(index.end - top, length);
      const { list, first, end } = index.rowsWith(criterion.keys ?? [], top, top + place);
      for (let candidate = first; candidate < end; candidate++)
        if (this.matchesAt(criterion, (list[candidate] as number) - top)) return (list[candidate] as number) - top;
      for (; place < length && index.cover(top + place + 1); place++)
        if (this.matchesAt(criterion, place)) return place;
    }
    for (; place < length; place++) if (this.matchesAt(criterion, place)) return place;
    return -1;
  }

  last(criterion: Criterion): number {
    const length = this.distinctLength;
    if (this.matchesAt(criterion, this.length - 1)) return this.length - 1;
    const index = this.#indexFor(criterion);
    const top = index ? (this.table as Range).row : 0;
    if (index?.cover(top + length)) {
      const { list, first, end } = index.rowsWith(criterion.keys ?? [], top, top + length);
      for (let candidate = end - 1; candidate >= first; candidate--)
        if (this.matchesAt(criterion, (list[candidate] as number) - top)) return (list[candidate] as number) - top;
      return -1;
    }
    for (let place = length - 2; place >= 0; place--) if (this.matchesAt(criterion, place)) return place;
    return -1;
  }

  #indexFor({ keys }: Criterion): ColumnIndex | undefined {
    const { table } = this;
    const isWorthwhile = keys && this.isVertical && table instanceof Range && table.usedRowCount >= LEAST_INDEXED_ROWS;
    return isWorthwhile ? ColumnIndex.at(table.cells, table.row, table.column) : undefined;
  }
}
