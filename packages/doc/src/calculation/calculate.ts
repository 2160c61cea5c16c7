/** Runs the engine over a workbook, and stores the results. This file and what it imports load on first use. */
import { Mark } from "@odfsmith/dom";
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
import type { Grid } from "../sheet/grid.js";
import type { Workbook } from "../sheet/workbook.js";
import { WorkbookHost } from "./host.js";
import { Looks } from "./looks.js";
import type { CalculateOptions, CalculationReport } from "./options.js";
import { isSameResult, ResultWriter } from "./result-writer.js";

/** Which formulas a calculation is for. What they need is evaluated too, but not stored. */
export interface Targets {
  /** The rows of a sheet that may have any, in order. */
  rowsOf(grid: Grid): Iterable<{ readonly first: number; readonly repeat: number }>;
  has(grid: Grid, row: number, column: number): boolean;
}

/** A report, and what the caller needs to renew what follows from the results. */
export interface Outcome extends CalculationReport {
  /** By sheet, the formulas whose stored results are new or different. */
  readonly changed: ReadonlyMap<Grid, readonly Area[]>;
  /** By sheet, the formulas that could not be calculated, and still have the result that they came with. */
  readonly kept: ReadonlyMap<Grid, readonly Area[]>;
}

const EVERY_FORMULA: Targets = {
  rowsOf: (grid) => grid.rows.runs.filter((row) => row.summary.marks & Mark.Formula),
  has: () => true,
};

function clockOf(now: Date | string | undefined): number {
  if (now !== undefined) return parseDate(dateTimeText(now));
  const local = new Date();
  return local.getTime() - local.getTimezoneOffset() * 60_000;
}

/** One attempt at a calculation, which holds while the workbook is not edited. */
class Run {
  readonly #host: WorkbookHost;
  readonly #options: CalculateOptions;
  readonly #targets: Targets;
  readonly #calculation: Calculation;
  readonly #skipped: { place: string; reason: string }[] = [];
  readonly #revision: number;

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

  /** False if the workbook was edited during a pause, so that this run is void. */
  async evaluate(): Promise<boolean> {
    const { scheduler } = this.#calculation;
    const cells: FormulaCell[] = [];
    for (const found of this.#findTargets()) {
      for (const cell of found) cells.push(cell);
      if (scheduler.isPauseDue && !(await this.#pause())) return false;
    }
    for (const cell of cells) {
      while (!scheduler.run(cell)) if (!(await this.#pause(cells.length))) return false;
      if (scheduler.isPauseDue && !(await this.#pause(cells.length))) return false;
    }
    this.#options.onProgress?.({ done: cells.length, total: cells.length });
    this.#options.signal?.throwIfAborted();
    return this.#isCurrent;
  }

  /** Writes all results at once, so that nobody sees some of them. */
  store(): Outcome {
    const { book } = this.#host;
    const looks = new Looks(book.styles);
    const changed = new Map<Grid, Area[]>();
    const kept = new Map<Grid, Area[]>();
    let calculated = 0;
    for (const [index, sheet] of this.#calculation.sheets.entries()) {
      const grid = book.grid(index);
      const cells = sheet.pages.flatMap((page) => page?.formulas.filter((cell) => this.#isStored(grid, cell)) ?? []);
      const matrices = sheet.matrices.filter((cell) => this.#isStored(grid, cell));
      const failed = [...cells.filter(({ reason }) => reason), ...matrices.filter(({ reason }) => reason)];
      for (const cell of failed) this.#skipped.push({ place: grid.place(cell), reason: cell.reason?.reason ?? "" });
      calculated += cells.length + matrices.length - failed.length;

      const writer = new ResultWriter(this.#host, grid, looks);
      const fresh = cells.filter(
        (cell) => !cell.reason && !isSameResult(cell.stored, cell.valueAt(cell.row, cell.column)),
      );
      writer.write(fresh);
      changed.set(grid, fresh.concat(matrices.filter((cell) => !cell.reason && writer.writeMatrix(cell))));
      kept.set(
        grid,
        failed.filter(({ state }) => state === State.Kept),
      );
    }
    book.results.forget();
    return { calculated, skipped: this.#skipped, changed, kept };
  }

  get #isCurrent(): boolean {
    return this.#host.book.content.revision === this.#revision;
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
        for (const { first, repeat } of this.#targets.rowsOf(grid)) {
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
    return this.#isCurrent;
  }
}

/** Calculates the targets, and stores their results. It starts again if the workbook is edited meanwhile. */
export async function calculate(book: Workbook, options: CalculateOptions, targets = EVERY_FORMULA): Promise<Outcome> {
  for (;;) {
    options.signal?.throwIfAborted();
    const run = new Run(book, options, targets);
    if (await run.evaluate()) return run.store();
  }
}
