import { findRun } from "@odfsmith/dom";
import { type Area, addressOfArea, checkIndex, SHEET_SIZE } from "@odfsmith/formula";
import { located, OdfError, shown } from "@odfsmith/xml";
import { checkOptions } from "../core/options.js";
import type { CellValue } from "../core/value.js";
import { type ClearOptions, clear, matrixFormulaOf, merge, setMatrixFormula, unmerge } from "../features/areas.js";
import {
  type ConditionalFormat,
  conditionalFormatsAt,
  setConditionalFormats,
} from "../features/conditional-formats.js";
import { copyArea } from "../features/copy-area.js";
import { CROSSING_OPTIONS, type CrossingOptions } from "../features/crossing.js";
import { formatArea, outlineArea } from "../features/formatting.js";
import { moveArea } from "../features/move-area.js";
import { type SortOptions, sortArea } from "../features/sort.js";
import type { SortKey } from "../features/sort-order.js";
import { setValidation, type Validation, validationAt } from "../features/validations.js";
import type { Grid } from "../sheet/grid.js";
import { type OnArea, resolveRange, userAddress } from "../sheet/place.js";
import type { Workbook } from "../sheet/workbook.js";
import { entryOf, type RangeInput, writeRows } from "../sheet/write.js";
import type { Border, CellFormat } from "../styles/formats.js";

/** A rectangle of cells, for work on many at once. It is live, like a cell. */
export class Range {
  /** The first row, counted from 0. */
  readonly row: number;
  /** The first column, counted from 0. */
  readonly column: number;
  readonly rowCount: number;
  readonly columnCount: number;
  readonly #book: Workbook;
  readonly #grid: Grid;

  /** @internal */
  constructor(book: Workbook, grid: Grid, area: Area) {
    this.#book = book;
    this.#grid = grid;
    this.row = area.row;
    this.column = area.column;
    this.rowCount = area.rowCount;
    this.columnCount = area.columnCount;
  }

  /** @internal */
  get where(): OnArea {
    return { book: this.#book, grid: this.#grid, area: this };
  }

  /** Such as "A1:C5". */
  get address(): string {
    return addressOfArea(this);
  }

  /**
   * The values, row by row. Whole rows and columns end where the sheet's used range does.
   * Assigning writes from the first cell on, and skips cells given as `undefined`. The values must
   * fit the range, unless it is a single cell. `{ formula }` is a formula. If any is refused, none is written.
   */
  get values(): CellValue[][] {
    const grid = this.#grid;
    const area = clipOpenEnds(this, grid);
    grid.checkListable(area);

    const result: CellValue[][] = [];
    for (let down = 0; down < area.rowCount; down++) result.push(valuesInRow(grid, area.row + down, area));
    return result;
  }

  set values(rows: readonly (readonly (RangeInput | undefined)[])[]) {
    if (!Array.isArray(rows) || !rows.every(Array.isArray)) {
      throw new OdfError("invalid-value", `${shown(rows)} is not an array of rows, each an array of values`);
    }
    const width = rows.reduce((most, row) => Math.max(most, row.length), 0);
    const isSingleCell = this.rowCount * this.columnCount === 1;
    if (!isSingleCell && (rows.length > this.rowCount || width > this.columnCount)) {
      throw new OdfError("invalid-value", `${rows.length} rows of up to ${width} values do not fit in ${this.address}`);
    }
    checkIndex("row", this.row + Math.max(rows.length - 1, 0));
    checkIndex("column", this.column + Math.max(width - 1, 0));

    const entries = Array.from(rows, (row: readonly (RangeInput | undefined)[] = [], down) =>
      Array.from(row, (input, across) => {
        try {
          return input === undefined ? input : entryOf(input, this.#book.options);
        } catch (error) {
          throw located(error, this.#grid.place({ row: this.row + down, column: this.column + across }));
        }
      }),
    );
    writeRows(this.#book, this.#grid, this, entries);
  }

  /** The formula of the matrix that the range lies in. Assigning makes the range one matrix; null clears it. */
  get matrixFormula(): string | null {
    return matrixFormulaOf(this.#where);
  }

  set matrixFormula(formula: string | null) {
    this.#edit((where) => setMatrixFormula(where, formula));
  }

  /** That of the first cell. Assigning sets it for all. */
  get validation(): Validation | null {
    return validationAt(this.#where);
  }

  set validation(validation: Validation | null) {
    this.#edit((where) => setValidation(where, validation));
  }

  /** Those of the first cell, of which the first that holds applies. Assigning replaces them for all cells. */
  get conditionalFormats(): ConditionalFormat[] {
    return conditionalFormatsAt(this.#where);
  }

  set conditionalFormats(rules: readonly ConditionalFormat[]) {
    this.#edit((where) => setConditionalFormats(where, rules));
  }

  /** Changes the properties that are given, and keeps the others that each cell has. */
  format(format: CellFormat): this {
    return this.#edit((where) => formatArea(where, format));
  }

  /** Draws a line around the range. */
  outline(border: Border | null = true): this {
    return this.#edit((where) => outlineArea(where, border));
  }

  /** The first cell covers the others, which keep what they hold. Overlapping another merge is refused. */
  merge(): this {
    return this.#edit(merge);
  }

  /** Splits every merge that the range touches. */
  unmerge(): this {
    return this.#edit(unmerge);
  }

  /** Clears all, or only what is asked for. Pictures and other shapes stay. */
  clear(what?: ClearOptions): this {
    return this.#edit((where) => clear(where, what));
  }

  /**
   * Copies the cells to start at another, such as "D1" or "Rates!A1", as pasting does: relative references move along.
   * A larger target is filled. A range of another book gets all that the cells need, and `options` are for that case.
   */
  copyTo(target: string | Range, options: CrossingOptions = {}): this {
    return this.#edit((where) =>
      copyArea(where, this.#resolve(target), checkOptions("copyTo", options, CROSSING_OPTIONS)),
    );
  }

  /** Cuts the cells, and pastes them to start at another of the same book. References to them follow. */
  moveTo(target: string | Range): this {
    return this.#edit((where) => moveArea(where, this.#resolve(target)));
  }

  /** Sorts the rows by one key or several: numbers, then texts in the order of the document's language, then empty cells. */
  sort(keys: SortKey | readonly SortKey[], options: SortOptions = {}): this {
    return this.#edit((where) => sortArea(where, keys, options));
  }

  #resolve(target: string | Range): OnArea {
    return target instanceof Range ? target.#where : resolveRange(this.#book, target, this.#grid);
  }

  get #where(): OnArea {
    const { row, column, rowCount, columnCount } = this;
    return { book: this.#book, grid: this.#grid, area: { row, column, rowCount, columnCount } };
  }

  #edit(edit: (where: OnArea) => void): this {
    try {
      edit(this.#where);
      return this;
    } catch (error) {
      throw located(error, userAddress(this.#grid.name, this));
    }
  }
}

/** Whole rows and columns, cut to the used range. */
function clipOpenEnds(area: Area, grid: Grid): Area {
  const isTall = area.rowCount >= SHEET_SIZE.row;
  const isWide = area.columnCount >= SHEET_SIZE.column;
  if (!isTall && !isWide) return area;
  const { rowCount, columnCount } = grid.extent;
  return { ...area, rowCount: isTall ? rowCount : area.rowCount, columnCount: isWide ? columnCount : area.columnCount };
}

/** The values of one row, in the columns of an area. A run of equal cells is read once. */
function valuesInRow(grid: Grid, index: number, { column, columnCount }: Area): CellValue[] {
  const values: CellValue[] = new Array(columnCount).fill(null);
  const row = grid.rows.at(index);
  const end = Math.min(column + columnCount, row?.summary.width ?? 0);
  if (!row || end <= column) return values;

  const { cells } = row;
  for (let at = findRun(cells.runs, column); ; at++) {
    const run = cells.runs[at];
    if (!run || run.first >= end) return values;
    if (run.repeat === 0) continue;
    values.fill(grid.readRun(cells, run).value, Math.max(run.first - column, 0), run.first + run.repeat - column);
  }
}
