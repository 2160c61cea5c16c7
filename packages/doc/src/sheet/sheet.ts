import type { OdfElement } from "@odfsmith/dom";
import { OdfError } from "@odfsmith/xml";
import { checkIndex, parseAddress, parseArea } from "../address.js";
import { withoutOrphans } from "../embedding/orphans.js";
import { Cell } from "./cell.js";
import { type Grid, isEmpty } from "./grid.js";
import { Range } from "./range.js";
import { moveGrid, removeGrid, renameGrid } from "./sheet-list.js";
import { checkSheetName } from "./sheet-names.js";
import { deleteBand, insertBand } from "./shift.js";
import type { Workbook } from "./workbook.js";

/** One sheet of a spreadsheet. Rows and columns count from 0. */
export class Sheet {
  readonly #book: Workbook;
  readonly #grid: Grid;

  /** @internal */
  constructor(book: Workbook, grid: Grid) {
    this.#book = book;
    this.#grid = grid;
  }

  /** Assigning renames the sheet, and references to it follow. */
  get name(): string {
    return (this.#book.grids.find((grid) => grid === this.#grid) ?? this.#grid).name;
  }

  set name(name: string) {
    renameGrid(this.#book, this.#grid, checkSheetName(name));
  }

  /** The place among the sheets. Assigning moves the sheet. */
  get index(): number {
    return this.#book.grids.indexOf(this.#grid);
  }

  set index(index: number) {
    moveGrid(this.#book, this.#grid, index);
  }

  get element(): OdfElement<"table:table"> {
    return this.#grid.element as OdfElement<"table:table">;
  }

  cell(address: string): Cell;
  cell(row: number, column: number): Cell;
  cell(rowOrAddress: number | string, column = Number.NaN): Cell {
    const at =
      typeof rowOrAddress === "number"
        ? { row: checkIndex("row", rowOrAddress), column: checkIndex("column", column) }
        : parseAddress(rowOrAddress);
    return new Cell(this.#book, this.#grid, at.row, at.column);
  }

  /** Every cell with a value or formula, covered ones too, row by row. */
  *cells(): Generator<Cell, void, undefined> {
    const grid = this.#grid;
    for (let index = 0, row = grid.rows.at(0); row; row = grid.rows.at(index)) {
      const { width } = row.summary;
      const cells = width > 0 ? row.cells : undefined;
      const filled = cells?.runs.filter(
        (run) => run.repeat > 0 && run.first < width && !isEmpty(grid.readRun(cells, run)),
      );
      // The loop's body may edit the sheet, so the spans are taken before it runs.
      const spans = filled?.map(({ first, repeat }) => [first, first + repeat] as const) ?? [];
      for (const [first, end] of spans) {
        for (let column = first; column < end; column++) yield new Cell(this.#book, grid, index, column);
      }
      index = spans.length > 0 ? index + 1 : row.first + row.repeat;
    }
  }

  /** "A1:C5", one cell, whole columns as "A:C", or whole rows as "2:4". */
  range(address: string): Range {
    return new Range(this.#book, this.#grid, parseArea(address));
  }

  /** From A1 to the last row and column that have a value or formula; undefined for an empty sheet. */
  get usedRange(): Range | undefined {
    const extent = this.#grid.extent;
    return extent.rowCount > 0 ? new Range(this.#book, this.#grid, { row: 0, column: 0, ...extent }) : undefined;
  }

  /** Inserts empty rows before row `at`, formatted like the row above. References follow. */
  insertRows(at: number, count = 1): void {
    insertBand(this.#book, this.#grid, "row", at, count);
  }

  /** References follow, and those to cells that are gone become #REF!. */
  deleteRows(at: number, count = 1): void {
    withoutOrphans(this.#book.files, () => deleteBand(this.#book, this.#grid, "row", at, count));
  }

  /** Inserts empty columns before column `at`, formatted like the column to the left. References follow. */
  insertColumns(at: number, count = 1): void {
    insertBand(this.#book, this.#grid, "column", at, count);
  }

  /** References follow, and those to cells that are gone become #REF!. */
  deleteColumns(at: number, count = 1): void {
    withoutOrphans(this.#book.files, () => deleteBand(this.#book, this.#grid, "column", at, count));
  }

  /** Deletes the sheet, with the pictures and objects that only it showed. References to it become #REF!. */
  remove(): void {
    if (this.#book.grids.length === 1 && this.index === 0) {
      throw new OdfError("invalid-argument", "a spreadsheet needs a sheet; add another before removing the last");
    }
    withoutOrphans(this.#book.files, () => removeGrid(this.#book, this.#grid));
  }
}
