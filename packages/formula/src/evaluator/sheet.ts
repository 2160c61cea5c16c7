/** The cells of one sheet during a calculation. Pages are read when they are first needed, and only once. */
import { addressOf } from "../syntax/address.js";
import { quoteSheet } from "../syntax/reference.js";
import { type Format, Formats } from "../values/format.js";
import type { CacheKind, Cells } from "../values/range.js";
import { type Scalar, Unsure } from "../values/scalar.js";
import type { Visitor } from "../values/table.js";
import { Caches } from "./caches.js";
import { FormulaCell, State } from "./formula-cell.js";
import type { HostSheet } from "./host.js";
import { type Job, Loader } from "./loader.js";
import { PAGE_BITS, PAGE_ROWS, type Page, type Strip } from "./page.js";
import type { Scheduler } from "./scheduler.js";

const OFFSET_MASK = PAGE_ROWS - 1;

/** What formulas read, and where their results go. */
export class Sheet implements Cells {
  readonly index: number;
  readonly name: string;
  readonly rowCount: number;
  readonly columnCount: number;
  /** The matrix formulas that are to be evaluated. */
  readonly matrices: readonly FormulaCell[];
  /** Only those that have been read. */
  readonly pages: (Page | undefined)[];
  readonly #source: HostSheet;
  readonly #loader: Loader;
  readonly #scheduler: Scheduler;
  readonly #caches = new Caches();
  readonly #all: boolean;

  constructor(job: Job, scheduler: Scheduler, source: HostSheet, index: number) {
    this.index = index;
    this.name = source.name;
    this.#source = source;
    this.#scheduler = scheduler;
    this.#all = job.all;
    this.#loader = new Loader(job, source, this);
    this.matrices = this.#loader.matrices;
    this.rowCount = this.matrices.reduce((most, { row, rowCount }) => Math.max(most, row + rowCount), source.rowCount);
    this.columnCount = this.matrices.reduce(
      (most, each) => Math.max(most, each.column + each.columnCount),
      source.columnCount,
    );
    this.pages = new Array<Page | undefined>(Math.ceil(this.rowCount / PAGE_ROWS)).fill(undefined);
  }

  /** The page that has a row, which must be a used one. */
  pageOf(row: number): Page {
    const index = row >> PAGE_BITS;
    this.pages[index] ??= this.#loader.load(index << PAGE_BITS);
    return this.pages[index];
  }

  value(row: number, column: number): Scalar {
    const strip = this.#stripOf(row, column);
    if (!strip) return null;
    const slot = strip.slots[row & OFFSET_MASK] ?? null;
    return slot instanceof FormulaCell ? this.#resolve(slot, strip, row, column) : slot;
  }

  format(row: number, column: number): Format {
    const strip = this.#stripOf(row, column);
    const own = strip?.formats?.[row & OFFSET_MASK];
    if (own && own !== Formats.general) return own;
    const slot = strip?.formulaCount ? strip.slots[row & OFFSET_MASK] : null;
    return slot instanceof FormulaCell ? slot.format : Formats.general;
  }

  isFinal(row: number, column: number): boolean {
    const slot = this.#stripOf(row, column)?.slots[row & OFFSET_MASK];
    return !(slot instanceof FormulaCell) || slot.state === State.Done;
  }

  settle(column: number, first: number, end: number): boolean {
    const last = Math.min(end, this.rowCount);
    let isFinal = true;
    for (let start = first; start < last; start = (start | OFFSET_MASK) + 1) {
      const strip = this.#stripOf(start, column);
      const stop = Math.min((start | OFFSET_MASK) + 1, last);
      for (let row = start; strip?.formulaCount && row < stop; row++) {
        const slot = strip.slots[row & OFFSET_MASK];
        if (!(slot instanceof FormulaCell)) continue;
        this.#resolve(slot, strip, row, column);
        if (slot.state === State.Open) isFinal = false;
      }
    }
    return isFinal;
  }

  scan(column: number, first: number, end: number, visit: Visitor): void {
    // Settling comes first, because it is quick to do again if the reader is put off.
    this.settle(column, first, end);
    const last = Math.min(end, this.rowCount);
    for (let start = first; start < last; start = (start | OFFSET_MASK) + 1) {
      const strip = this.#stripOf(start, column);
      if (!strip) continue;
      const stop = Math.min((start | OFFSET_MASK) + 1, last);
      for (let row = start; row < stop; row++) {
        const slot = strip.slots[row & OFFSET_MASK] ?? null;
        const value = slot instanceof FormulaCell ? slot.valueAt(row, column) : slot;
        if (value !== null) visit(value, row, column);
      }
    }
  }

  cache<CacheState>(kind: CacheKind<CacheState>, row: number, column: number): CacheState {
    return this.#caches.get(kind, row, column);
  }

  #stripOf(row: number, column: number): Strip | undefined {
    if (row >= this.rowCount) return undefined;
    return (this.pages[row >> PAGE_BITS] ?? this.pageOf(row)).strips[column];
  }

  /** The value of a formula's cell. Once that is final, it takes the formula's place. */
  #resolve(cell: FormulaCell, strip: Strip, row: number, column: number): Scalar {
    if (cell.state !== State.Done) this.#scheduler.require(cell);
    const isOnlyChecked = !this.#all && cell.stored !== null;
    if (cell.state === State.Open) return cell.valueAt(row, column);
    if (cell.state === State.Skipped) throw this.#dependence(cell);

    const isKept = cell.state === State.Kept;
    let value = isKept || isOnlyChecked ? cell.stored : cell.valueAt(row, column);
    if (isKept && this.matrices.includes(cell)) value = this.#storedValue(row, column);
    const offset = row & OFFSET_MASK;
    // Evaluating the cell may have read it, and so have put its value here already.
    if (strip.slots[offset] !== cell) return value;
    strip.slots[offset] = value;
    strip.formulaCount--;
    if ((strip.formats?.[offset] ?? Formats.general) === Formats.general) strip.setFormat(offset, cell.format);
    return value;
  }

  #storedValue(row: number, column: number): Scalar {
    let found: Scalar = null;
    this.#source.read(row, 1, (area, { value }) => {
      if (area.column <= column && column < area.column + area.columnCount) found = value;
    });
    return found;
  }

  /** All that depend on one formula name that formula, however far from it they are. */
  #dependence(cell: FormulaCell): Unsure {
    const { reason } = cell;
    if (reason?.reason.startsWith("depends on ")) return reason;
    return new Unsure(`depends on ${quoteSheet(this.name)}!${addressOf(cell)}, which ${reason?.reason}`);
  }
}
