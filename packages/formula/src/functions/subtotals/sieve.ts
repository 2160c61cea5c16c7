/** A sheet as SUBTOTAL and AGGREGATE see it: the cells that they pass over are empty. */
import { Caches } from "../../evaluator/caches.js";
import type { Book } from "../../evaluator/context.js";
import type { HostSheet } from "../../evaluator/host.js";
import { PAGE_BITS, PAGE_ROWS } from "../../evaluator/page.js";
import type { Area } from "../../syntax/address.js";
import type { Format } from "../../values/format.js";
import { type CacheKind, type Cells, Range } from "../../values/range.js";
import { FormulaError, type Scalar } from "../../values/scalar.js";
import type { Visitor } from "../../values/table.js";

/** What to pass over, as bits. */
export enum Skip {
  Nothing = 0,
  FilteredRows = 1,
  /** The rows that the user has hidden. */
  CollapsedRows = 2,
  /** The cells whose formulas call SUBTOTAL or AGGREGATE. */
  Subtotals = 4,
  Errors = 8,
}

const SUBTOTAL_CALL = /(?<![\w.])(?:SUBTOTAL|(?:COM\.MICROSOFT\.|_XLFN\.)?AGGREGATE)\s*\(/i;

function isSubtotal(formula: string | null): boolean {
  if (formula === null || !SUBTOTAL_CALL.test(formula)) return false;
  return SUBTOTAL_CALL.test(formula.replace(/"[^"]*"|'[^']*'/g, ""));
}

/** Which rows of a page are passed over: in all columns, and in those that have subtotals. */
interface PageMasks {
  readonly common: Uint8Array;
  readonly byColumn: Map<number, Uint8Array>;
}

class Sieve implements Cells {
  readonly index: number;
  readonly name: string;
  readonly rowCount: number;
  readonly columnCount: number;
  readonly #cells: Cells;
  readonly #source: HostSheet;
  readonly #skips: Skip;
  readonly #pages: (PageMasks | undefined)[] = [];
  readonly #caches = new Caches();

  constructor(cells: Cells, source: HostSheet, skips: Skip) {
    this.index = cells.index;
    this.name = cells.name;
    this.rowCount = cells.rowCount;
    this.columnCount = cells.columnCount;
    this.#cells = cells;
    this.#source = source;
    this.#skips = skips;
  }

  value(row: number, column: number): Scalar {
    if (this.#isSkipped(row, column)) return null;
    const value = this.#cells.value(row, column);
    return this.#takes(value) ? value : null;
  }

  format(row: number, column: number): Format {
    return this.#cells.format(row, column);
  }

  isFinal(row: number, column: number): boolean {
    return this.#isSkipped(row, column) || this.#cells.isFinal(row, column);
  }

  settle(column: number, first: number, end: number): boolean {
    const settled = this.#stretches(column, first, end).map(([from, to]) => this.#cells.settle(column, from, to));
    return settled.every(Boolean);
  }

  scan(column: number, first: number, end: number, visit: Visitor): void {
    this.settle(column, first, end);
    const visitTaken: Visitor = (value, row) => {
      if (this.#takes(value)) visit(value, row, column);
    };
    for (const [from, to] of this.#stretches(column, first, end)) this.#cells.scan(column, from, to, visitTaken);
  }

  cache<State>(kind: CacheKind<State>, row: number, column: number): State {
    return this.#caches.get(kind, row, column);
  }

  #takes(value: Scalar): boolean {
    return !(this.#skips & Skip.Errors && value instanceof FormulaError);
  }

  /** The runs of rows that are not passed over, each with its first row and the one after its last. */
  #stretches(column: number, first: number, end: number): [number, number][] {
    const stretches: [number, number][] = [];
    const last = Math.min(end, this.rowCount);
    for (let row = first; row < last; row++) {
      const start = row;
      while (row < last && !this.#isSkipped(row, column)) row++;
      if (row > start) stretches.push([start, row]);
    }
    return stretches;
  }

  #isSkipped(row: number, column: number): boolean {
    const index = row >> PAGE_BITS;
    this.#pages[index] ??= this.#masksFrom(index << PAGE_BITS);
    const { common, byColumn } = this.#pages[index];
    return (byColumn.get(column) ?? common)[row % PAGE_ROWS] === 1;
  }

  #masksFrom(top: number): PageMasks {
    const common = new Uint8Array(PAGE_ROWS);
    for (const { first, end, isFiltered } of this.#source.hiddenRows(top, PAGE_ROWS)) {
      if (this.#skips & (isFiltered ? Skip.FilteredRows : Skip.CollapsedRows)) common.fill(1, first - top, end - top);
    }
    const byColumn = new Map<number, Uint8Array>();
    const mask = ({ row, column: left, rowCount, columnCount }: Area): void => {
      if (row + rowCount <= top || row >= top + PAGE_ROWS) return;
      for (let column = left; column < left + columnCount; column++) {
        const rows = byColumn.get(column) ?? common.slice();
        byColumn.set(column, rows.fill(1, Math.max(row - top, 0), row + rowCount - top));
      }
    };
    if (this.#skips & Skip.Subtotals) {
      this.#source.readFormulas(top, PAGE_ROWS, (area, { formula }) => {
        if (isSubtotal(formula)) mask(area);
      });
      for (const { area, formula } of this.#source.matrices) if (isSubtotal(formula)) mask(area);
    }
    return { common, byColumn };
  }
}

const sieves = (): Map<Skip, Sieve> => new Map();

/** The same range, in which the cells to pass over are empty. They are not calculated either. */
export function sieved({ cells, row, column, rowCount, columnCount }: Range, skips: Skip, book: Book): Range {
  const known = cells.cache(sieves, 0, 0);
  const sieve = known.get(skips) ?? new Sieve(cells, book.host.sheets[cells.index] as HostSheet, skips);
  known.set(skips, sieve);
  return new Range(sieve, row, column, rowCount, columnCount);
}
