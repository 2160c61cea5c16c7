/** Runs the engine over a workbook, and stores the results. This file and what it imports load on first use. */
import { type Area, addressOf, quoteSheet } from "@odfsmith/formula";
import {
  Calculation,
  customFunction,
  type FormulaCell,
  FormulaError,
  functionTable,
  PAGE_ROWS,
  State,
} from "@odfsmith/formula/engine";
import { dateTimeText, parseDate } from "../core/value.js";
import { Dependents, type Stale } from "../sheet/dependents.js";
import type { Grid } from "../sheet/grid.js";
import type { Workbook } from "../sheet/workbook.js";
import { WorkbookHost } from "./host.js";
import { Looks } from "./looks.js";
import type { CalculateOptions, CalculationReport } from "./options.js";
import { isSameResult, ResultWriter } from "./result-writer.js";
import { rowsWith, type Targets } from "./targets.js";

/** A report, and whether it is final. */
export interface Outcome extends CalculationReport {
  /** Whether formulas that could not be calculated lost their results, because what they read has changed. */
  readonly hasDropped: boolean;
}

/** Some formulas of one sheet. */
interface OnGrid {
  readonly grid: Grid;
  readonly cells: readonly Area[];
}

function clockOf(now: Date | string | undefined): number {
  if (now !== undefined) return parseDate(dateTimeText(now));
  const local = new Date();
  return local.getTime() - local.getTimezoneOffset() * 60_000;
}

/** One attempt at a calculation, which holds while the workbook is not edited. */
export class Run {
  readonly #host: WorkbookHost;
  readonly #options: CalculateOptions;
  readonly #targets: Targets;
  readonly #calculation: Calculation;
  readonly #skipped: { place: string; reason: string }[] = [];
  readonly #revision: number;
  #calculated = 0;
  /** The formulas that could not be calculated and have a result, and those whose result was replaced by another. */
  readonly #kept: OnGrid[] = [];
  readonly #corrected: OnGrid[] = [];

  constructor(book: Workbook, options: CalculateOptions, targets: Targets) {
    const own = Object.entries(options.functions ?? {}).map(([name, calculate]) => customFunction(name, calculate));
    this.#host = new WorkbookHost(book);
    this.#options = options;
    this.#targets = targets;
    this.#revision = book.content.revision;
    this.#calculation = new Calculation(this.#host, {
      functions: functionTable(own),
      all: options.all ?? false,
      now: clockOf(options.now),
      seed: options.seed ?? Math.floor(Math.random() * Number.MAX_SAFE_INTEGER),
    });
  }

  /** Whether the workbook is as it was. */
  get isCurrent(): boolean {
    return this.#host.book.content.revision === this.#revision;
  }

  /** It stops early if the workbook is edited during a pause. */
  async evaluate(): Promise<void> {
    const { scheduler } = this.#calculation;
    const batches: (readonly FormulaCell[])[] = [];
    let total = 0;
    for (const batch of this.#findTargets()) {
      batches.push(batch);
      total += batch.length;
      if (scheduler.isPauseDue && !(await this.#pause())) return;
    }
    for (const batch of batches) {
      for (let next = scheduler.runFrom(batch, 0); next < batch.length; next = scheduler.runFrom(batch, next))
        if (!(await this.#pause(total))) return;
    }
    this.#options.onProgress?.({ done: total, total });
    this.#options.signal?.throwIfAborted();
  }

  /** Writes all results at once, so that nobody sees some of them. */
  store(): Outcome {
    const { book } = this.#host;
    const looks = new Looks(book.styles);
    book.results.storing(() => {
      for (const sheet of this.#calculation.sheets) {
        const grid = book.grid(sheet.index);
        const cells: FormulaCell[] = [];
        for (const page of sheet.pages) if (page) for (const cell of page.formulas) cells.push(cell);
        this.#storeSheet(grid, new ResultWriter(this.#host, grid, looks), cells, sheet.matrices);
      }
    });
    book.results.refresh();
    return { calculated: this.#calculated, skipped: this.#skipped, hasDropped: this.#dropKept() };
  }

  #storeSheet(grid: Grid, writer: ResultWriter, cells: readonly FormulaCell[], matrices: readonly FormulaCell[]): void {
    const unwritten: FormulaCell[] = [];
    const isToWrite = (cell: FormulaCell): boolean => {
      const isStored = this.#isStored(grid, cell);
      if (isStored && !cell.reason) this.#calculated++;
      else unwritten.push(cell);
      return isStored && !cell.reason;
    };
    const isNew = (cell: FormulaCell): boolean => !isSameResult(cell.stored, cell.valueAt(cell.row, cell.column));
    const fresh = cells.filter((cell) => isToWrite(cell) && isNew(cell));
    writer.write(fresh);
    const changed = fresh.concat(matrices.filter((cell) => isToWrite(cell) && writer.writeMatrix(cell)));
    for (const cell of unwritten) if (cell.stored === null) writer.leaveUncalculated(cell);

    const failed = unwritten.filter((cell) => this.#isStored(grid, cell));
    for (const cell of failed) this.#skipped.push({ place: grid.place(cell), reason: cell.reason?.reason ?? "" });
    this.#kept.push({ grid, cells: failed.filter(({ state }) => state === State.Kept) });
    if (this.#options.all) this.#corrected.push({ grid, cells: changed.filter(({ stored }) => stored !== null) });
  }

  /** A result that could not be calculated anew is stale, if a result that it reads has turned out otherwise. */
  #dropKept(): boolean {
    const { book } = this.#host;
    const isEmpty = ({ cells }: OnGrid): boolean => cells.length === 0;
    if (this.#kept.every(isEmpty) || this.#corrected.every(isEmpty)) return false;
    const readers = new Dependents(book.files, book.body, book.grids);
    const stale: Stale[] = [];
    for (const { grid, cells } of this.#kept) for (const cell of cells) readers.add(grid, cell);
    for (const { grid, cells } of this.#corrected) for (const cell of cells) readers.take(grid, cell, stale);
    book.results.dropFound(stale);
    return stale.length > 0;
  }

  #isTarget(grid: Grid, cell: FormulaCell): boolean {
    return (this.#options.all || cell.stored === null) && this.#targets.has(grid, cell.row, cell.column);
  }

  /** A random number or the time that a target rests on must be stored with it, or the two would disagree. */
  #isStored(grid: Grid, cell: FormulaCell): boolean {
    const isNeeded = this.#calculation.isVolatile && cell.state === State.Done && cell.stored === null;
    return isNeeded || (cell.state !== State.Waiting && this.#isTarget(grid, cell));
  }

  /** Reads the pages that have targets, and gives those of one page at a time. */
  *#findTargets(): Generator<FormulaCell[]> {
    for (const [index, sheet] of this.#calculation.sheets.entries()) {
      const grid = this.#host.book.grid(index);
      let next = 0;
      try {
        for (const { first, repeat } of rowsWith(grid, this.#targets)) {
          next = Math.max(next, first - (first % PAGE_ROWS));
          for (; next < Math.min(first + repeat, sheet.rowCount); next += PAGE_ROWS)
            yield sheet.pageOf(next).formulas.filter((cell) => this.#isTarget(grid, cell));
        }
      } catch (thrown) {
        if (!(thrown instanceof FormulaError)) throw thrown;
        const place = `${quoteSheet(grid.name)}!${addressOf({ row: next, column: 0 })}`;
        this.#skipped.push({
          place,
          reason: "and the formulas below it lie among more repeated cells than one calculation takes",
        });
      }
      yield sheet.matrices.filter((cell) => this.#isTarget(grid, cell));
    }
  }

  /** Lets timers and other work run. `total` is undefined while the targets are still being found. */
  async #pause(total?: number): Promise<boolean> {
    const { scheduler } = this.#calculation;
    if (total !== undefined) this.#options.onProgress?.({ done: Math.min(scheduler.finished, total), total });
    await new Promise((resolve) => setTimeout(resolve));
    this.#options.signal?.throwIfAborted();
    scheduler.startSlice();
    return this.isCurrent;
  }
}
