/** Reads the pages of one sheet from the host, and decides which of its formulas have to be evaluated. */
import { type Area, overlap, SHEET_SIZE } from "../syntax/address.js";
import { type SharedFormula, SharedFormulas } from "../syntax/shared.js";
import type { Expression } from "../syntax/tree.js";
import { Formats } from "../values/format.js";
import { MAX_ARRAY_SIZE } from "../values/matrix.js";
import type { Cells } from "../values/range.js";
import { Errors } from "../values/scalar.js";
import { compile, constant, type FunctionTable, type Program } from "./compile.js";
import type { Book } from "./context.js";
import { FormulaCell, type Template, withPrecision } from "./formula-cell.js";
import type { HostSheet, StoredCell, StoredMatrix } from "./host.js";
import { PAGE_ROWS, Page } from "./page.js";

/** The most cells that repeat counts may add to one calculation. A repeated formula counts as `FORMULA_WEIGHT` of them. */
const MAX_REPEATED_CELLS = 20_000_000;
const FORMULA_WEIGHT = 20;
/** The most cells that one matrix formula may fill. */
const MAX_MATRIX_CELLS = MAX_ARRAY_SIZE / 4;

/** What the loaders of one calculation share. */
export interface Job {
  readonly book: Book;
  readonly functions: FunctionTable;
  /** Whether formulas that have a result are evaluated too. */
  readonly all: boolean;
  repeatedCells: number;
}

/** Whether a formula may hand on an empty cell. Its stored 0 does not tell, so it is evaluated to find out. */
function mayGiveEmpty(root: Expression, functions: FunctionTable): boolean {
  if (root.kind !== "call") return root.kind === "reference" || root.kind === "name";
  const definition = functions.get(root.name);
  return definition !== undefined && ("compile" in definition || definition.format === "own");
}

/** Makes the pages of a sheet. */
export class Loader {
  /** The matrix formulas that are to be evaluated. */
  readonly matrices: readonly FormulaCell[];
  readonly #job: Job;
  readonly #source: HostSheet;
  readonly #sheet: Cells;
  readonly #shared = new SharedFormulas();
  readonly #templates = new Map<SharedFormula, Template>();

  constructor(job: Job, source: HostSheet, sheet: Cells) {
    this.#job = job;
    this.#source = source;
    this.#sheet = sheet;
    this.matrices = source.matrices
      .filter(({ hasResult }) => job.all || !hasResult)
      .map((matrix) => this.#matrixCell(matrix));
  }

  /** Throws the error value for an array that is too large, if repeat counts have added too many cells. */
  load(first: number): Page {
    const page = new Page();
    const rows = { row: first, rowCount: PAGE_ROWS, column: 0, columnCount: SHEET_SIZE.column };
    const matrices = this.matrices.filter((matrix) => overlap(matrix, rows));
    const origins = this.#source.matrices.filter(({ area }) => area.row >= first && area.row < first + PAGE_ROWS);
    const originKeys = new Set(origins.map(({ area }) => area.row * SHEET_SIZE.column + area.column));

    for (const matrix of matrices) {
      const area = overlap(matrix, rows) as Area;
      this.#spend(area.rowCount * area.columnCount - 1);
      for (let column = area.column; column < area.column + area.columnCount; column++) {
        const strip = page.strip(column);
        strip.slots.fill(matrix, area.row - first, area.row - first + area.rowCount);
        strip.formulaCount += area.rowCount;
      }
    }
    this.#source.read(first, PAGE_ROWS, ({ row: top, column: left, rowCount, columnCount }, cell) => {
      if (rowCount * columnCount > 1) this.#spend((rowCount * columnCount - 1) * (cell.formula ? FORMULA_WEIGHT : 1));
      const isMatrix = originKeys.size > 0 && originKeys.has(top * SHEET_SIZE.column + left);
      for (let row = top; row < top + rowCount; row++)
        for (let column = left; column < left + columnCount; column++) this.#put(page, row, column, cell, isMatrix);
    });
    return page;
  }

  #spend(cells: number): void {
    if (this.#job.repeatedCells + cells > MAX_REPEATED_CELLS) throw Errors.arrayTooLarge;
    this.#job.repeatedCells += cells;
  }

  #put(page: Page, row: number, column: number, cell: StoredCell, isMatrix: boolean): void {
    const strip = page.strip(column);
    const offset = row % PAGE_ROWS;
    if (strip.slots[offset] !== null) {
      // A matrix formula fills this place, and only the format is the cell's own.
      strip.setFormat(offset, cell.format);
      return;
    }
    const formula = isMatrix ? undefined : this.#formulaToEvaluate(cell, row, column);
    if (formula) {
      const waiting = new FormulaCell(this.#templateOf(formula), row, column, cell);
      strip.slots[offset] = waiting;
      strip.formulaCount++;
      page.formulas.push(waiting);
      return;
    }
    const format = cell.format.kind === "general" ? cell.valueFormat : cell.format;
    strip.slots[offset] = withPrecision(cell.value, format, this.#job.book);
    strip.setFormat(offset, format);
  }

  #formulaToEvaluate(cell: StoredCell, ownRow: number, column: number): SharedFormula | undefined {
    const { formula, value, formulaRow: row = ownRow } = cell;
    if (formula === null) return undefined;
    if (value === null || this.#job.all) return this.#shared.of(formula, row, column);
    const shared = value === 0 ? this.#shared.of(formula, row, column) : undefined;
    return shared && mayGiveEmpty(shared.root, this.#job.functions) ? shared : undefined;
  }

  #templateOf(formula: SharedFormula): Template {
    let template = this.#templates.get(formula);
    if (!template) {
      template = this.#newTemplate(formula, false);
      this.#templates.set(formula, template);
    }
    return template;
  }

  #newTemplate(formula: SharedFormula, isArray: boolean): Template {
    const { book, functions } = this.#job;
    const sheet = this.#sheet;
    let program: Program | undefined;
    return {
      book,
      sheet,
      rowCount: 1,
      columnCount: 1,
      program() {
        program ??= compile(formula, { book, sheet, functions, isArray });
        return program;
      },
    };
  }

  #matrixCell({ area, formula, hasResult }: StoredMatrix): FormulaCell {
    const template = this.#newTemplate(this.#shared.of(formula, area.row, area.column), true);
    const isTooLarge = area.rowCount * area.columnCount > MAX_MATRIX_CELLS;
    const refusal = { evaluate: constant(Errors.arrayTooLarge), depth: 1 };
    const stored = {
      value: hasResult ? 0 : null,
      format: Formats.general,
      valueFormat: Formats.general,
      formula,
      handle: 0,
    };
    const { rowCount, columnCount } = area;
    const sized = isTooLarge ? { ...template, program: () => refusal } : { ...template, rowCount, columnCount };
    return new FormulaCell(sized, area.row, area.column, stored);
  }
}
