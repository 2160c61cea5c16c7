/** The rows of a column by their values, so that a range that is searched again and again is read only once. */
import type { Cells } from "../../values/range.js";
import { countBelow } from "./bisect.js";
import { type Key, keyOf } from "./keys.js";

/** Fewer rows are searched sooner than they are looked up. */
export const LEAST_INDEXED_ROWS = 32;
/** How many separate stretches of one column keep their index. */
const MOST_STRETCHES = 16;

/** A part of an ascending list of rows of the sheet. `end` is not included. */
export interface Rows {
  readonly list: readonly number[];
  readonly first: number;
  readonly end: number;
}

const NO_ROWS: Rows = { list: [], first: 0, end: 0 };
const stretches = (): ColumnIndex[] => [];

/** Covers the rows from `top` up to `end`, and grows downwards. It holds final values only. */
export class ColumnIndex {
  readonly top: number;
  end: number;
  readonly #cells: Cells;
  readonly #column: number;
  /** Most keys have one row, which needs no list. */
  readonly #rows = new Map<Key, number | number[]>();

  private constructor(cells: Cells, column: number, top: number) {
    this.#cells = cells;
    this.#column = column;
    this.top = top;
    this.end = top;
  }

  /** An index that covers a cell, or that ends just above it. */
  static at(cells: Cells, row: number, column: number): ColumnIndex {
    const known = cells.cache(stretches, 0, column);
    for (const index of known) if (index.top <= row && row <= index.end) return index;
    const index = new ColumnIndex(cells, column, row);
    if (known.unshift(index) > MOST_STRETCHES) known.pop();
    return index;
  }

  /** Takes in one more row. False if its value is not final. */
  grow(): boolean {
    const row = this.end;
    const value = this.#cells.value(row, this.#column);
    // Reading the cell may have calculated a formula that searches this column too.
    if (this.end > row) return true;
    if (!this.#cells.isFinal(row, this.#column)) return false;
    this.end++;
    if (value === null) return true;

    const key = keyOf(value);
    const known = this.#rows.get(key);
    if (typeof known === "object") known.push(row);
    else this.#rows.set(key, known === undefined ? row : [known, row]);
    return true;
  }

  /** Takes in all rows above `end`. False if one of them is not final. */
  cover(end: number): boolean {
    while (this.end < end) if (!this.grow()) return false;
    return true;
  }

  /** The covered rows from `top` up to `end` that are filed under any of some keys. */
  rowsWith(keys: readonly Key[], top: number, end: number): Rows {
    let found = NO_ROWS;
    for (const key of keys) {
      const filed = this.#rows.get(key);
      if (filed === undefined) continue;
      const list = typeof filed === "number" ? [filed] : filed;
      const rows = { list, first: countBelow(list, top), end: countBelow(list, end) };
      if (rows.first < rows.end) found = found === NO_ROWS ? rows : merged(found, rows);
    }
    return found;
  }
}

function merged(...parts: readonly Rows[]): Rows {
  const list = parts.flatMap((rows) => rows.list.slice(rows.first, rows.end)).sort((a, b) => a - b);
  return { list, first: 0, end: list.length };
}
