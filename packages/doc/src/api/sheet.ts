import type { OdfElement, Row } from "@odfsmith/dom";
import { type Axis, checkIndex, parseAddress, parseArea } from "@odfsmith/formula";
import { OdfError } from "@odfsmith/xml";
import { checkFlag, checkOptions } from "../core/options.js";
import { RepeatBudget } from "../core/repeats.js";
import { type Settings, settingsAt } from "../core/settings.js";
import type { CellInput, CellValue } from "../core/value.js";
import { withoutOrphans } from "../embedding/orphans.js";
import { type AppendedRow, appendRows } from "../features/append-rows.js";
import { type AutoFilter, autoFilterOf, setAutoFilter } from "../features/auto-filter.js";
import type { Chart } from "../features/charts.js";
import { copySheet, copySheetTo, freeSheetName } from "../features/copy-sheet.js";
import { CROSSING_OPTIONS, type CrossingOptions } from "../features/crossing.js";
import { addChart, addPicture, addTable, type Drawing, type DrawingOptions, drawingsOf } from "../features/drawings.js";
import { moveBand } from "../features/move-bands.js";
import { defineName, namesOf } from "../features/named-ranges.js";
import { type PageSetup, pageOf, setPage } from "../features/page.js";
import { type PivotTable, pivotTablesOf, setPivotTable } from "../features/pivot-tables.js";
import { hasPassword, protect, unprotect } from "../features/protection.js";
import { type RecordInput, type RecordOptions, writeRecords } from "../features/records.js";
import { TABLE_OPTIONS, type TableOptions } from "../features/table-reader.js";
import { recordsOf, tableAreaOf } from "../features/table-rows.js";
import { type SheetView, setView, viewOf } from "../features/view.js";
import type { OnBand } from "../sheet/bands.js";
import type { Grid } from "../sheet/grid.js";
import type { OnSheet } from "../sheet/place.js";
import { hideGrid, isGridHidden, moveGrid, removeGrid, renameGrid } from "../sheet/sheet-list.js";
import { checkSheetName } from "../sheet/sheet-names.js";
import { deleteBand, insertBand } from "../sheet/shift.js";
import { sheetView } from "../sheet/view-settings.js";
import { Workbook } from "../sheet/workbook.js";
import { Columns, Rows } from "./band.js";
import { Cell } from "./cell.js";
import { Cursor } from "./cursor.js";
import { Range } from "./range.js";

const sheets = new WeakMap<Grid, Sheet>();

/** The runs of a row's cells that have a value or formula, as copies that later edits leave alone. */
function filledSpans(grid: Grid, row: Row): { first: number; repeat: number }[] {
  const { width } = row.summary;
  if (width === 0) return [];

  const { cells } = row;
  return cells.runs
    .filter((run) => run.repeat > 0 && run.first < width && !grid.readRun(cells, run).isEmpty)
    .map(({ first, repeat }) => ({ first, repeat }));
}

/** One sheet of a spreadsheet. Rows and columns count from 0. */
export class Sheet {
  readonly #book: Workbook;
  readonly #grid: Grid;
  readonly #where: OnSheet;

  private constructor(book: Workbook, grid: Grid) {
    this.#book = book;
    this.#grid = grid;
    this.#where = { book, grid };
  }

  /** @internal The one object for a sheet. */
  static of(book: Workbook, grid: Grid): Sheet {
    const sheet = sheets.get(grid) ?? new Sheet(book, grid);
    sheets.set(grid, sheet);
    return sheet;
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

  /** The last visible sheet cannot be hidden. */
  get hidden(): boolean {
    return isGridHidden(this.#book, this.#grid);
  }

  set hidden(hidden: boolean) {
    hideGrid(this.#book, this.#grid, checkFlag("hidden", hidden));
  }

  get element(): OdfElement<"table:table"> {
    return this.#grid.element as OdfElement<"table:table">;
  }

  /** The cell at an address such as "B2", or at a row and column. Asking for it adds nothing to the sheet. */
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
    const budget = new RepeatBudget(grid.element.part.limits);
    let index = 0;
    for (let row = grid.rows.at(0); row; row = grid.rows.at(index)) {
      // The loop's body may edit the sheet, so the spans are taken before it runs.
      const spans = filledSpans(grid, row);
      if (index === row.first) {
        const filled = spans.reduce((sum, { repeat }) => sum + repeat, 0);
        budget.spend(row.repeat * filled, spans.length);
      }

      for (const { first, repeat } of spans) {
        for (let column = first; column < first + repeat; column++) yield new Cell(this.#book, grid, index, column);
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

  /** The merged areas. */
  get merges(): Range[] {
    return this.#grid.merges.map((area) => new Range(this.#book, this.#grid, area));
  }

  rows(first: number, count = 1): Rows {
    return new Rows(this.#band("row", first, count));
  }

  /** By index and count, or as "B" or "B:D". */
  columns(first: number | string, count = 1): Columns {
    if (typeof first !== "string") return new Columns(this.#band("column", first, count));

    const isSpan = first.includes(":");
    const area = parseArea(isSpan ? first : `${first}:${first}`);
    return new Columns(this.#band("column", area.column, isSpan ? area.columnCount : count));
  }

  /** For writing cell after cell. */
  cursor(at = "A1"): Cursor {
    return new Cursor((row, column) => this.cell(row, column), parseAddress(at));
  }

  /** Writes arrays or objects as a table, all or none, and gives the range that it fills, if it fills any. */
  async writeRecords(
    records: Iterable<RecordInput> | AsyncIterable<RecordInput>,
    options: RecordOptions = {},
  ): Promise<Range | undefined> {
    const area = await writeRecords(this.#where, records, options);
    return area && new Range(this.#book, this.#grid, area);
  }

  /** The records of its table, as objects by heading. A title, totals and notes are left out. */
  records(options: TableOptions = {}): Record<string, CellValue>[] {
    return recordsOf(this.#grid, checkOptions("records", options, TABLE_OPTIONS));
  }

  /** The headings and records of its table, without a title, totals or notes. Undefined for an empty sheet. */
  tableRange(options: TableOptions = {}): Range | undefined {
    const area = tableAreaOf(this.#grid, checkOptions("tableRange", options, TABLE_OPTIONS));
    return area && new Range(this.#book, this.#grid, area);
  }

  /**
   * Adds records below those of its table, with the formats and the filled-down formulas of the last. Whatever ended at
   * that record grows, such as a total or a chart. Gives the range of the new records, if there are any.
   */
  appendRows(rows: Iterable<AppendedRow>, options: TableOptions = {}): Range | undefined {
    const area = appendRows(this.#where, rows, checkOptions("appendRows", options, TABLE_OPTIONS));
    return area && new Range(this.#book, this.#grid, area);
  }

  /** Takes rows out, and puts them in again so that the first has the index `to`. References to them follow. */
  moveRows(at: number, count: number, to: number, options: { readonly sheet?: Sheet | string } = {}): void {
    moveBand(this.#band("row", at, count), to, this.#targetOf(options));
  }

  /** Takes columns out, and puts them in again so that the first has the index `to`. References to them follow. */
  moveColumns(at: number, count: number, to: number, options: { readonly sheet?: Sheet | string } = {}): void {
    moveBand(this.#band("column", at, count), to, this.#targetOf(options));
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

  /** The names that only this sheet's formulas know. See `Spreadsheet.names`. */
  get names(): Record<string, string> {
    return namesOf(this.#book, this.#grid);
  }

  /** Defines, changes or, for null, removes a name that only this sheet's formulas know. */
  setName(name: string, target: string | null): void {
    defineName(this.#book, this.#grid, name, target);
  }

  get page(): PageSetup {
    return pageOf(this.#where);
  }

  /** Changes what is given, for this sheet alone. */
  setPage(page: PageSetup): void {
    setPage(this.#where, page);
  }

  get view(): Required<SheetView> {
    return viewOf(this.#where);
  }

  /** Changes what is given. */
  setView(view: SheetView): void {
    setView(this.#where, view);
  }

  /** Any setting of this sheet's view, by the name that office suites give it. */
  get viewSettings(): Settings {
    return settingsAt(this.#book.files, () => sheetView(this.name));
  }

  /** Assigning also hides the rows that fail, and null shows them again. */
  get autoFilter(): AutoFilter | null {
    return autoFilterOf(this.#where);
  }

  set autoFilter(filter: AutoFilter | null) {
    setAutoFilter(this.#where, filter);
  }

  /** The pivot tables whose results are on this sheet, by name. */
  get pivotTables(): Record<string, PivotTable> {
    return pivotTablesOf(this.#where);
  }

  /** Adds, replaces or, for null, removes a pivot table, and fills or clears its cells. */
  setPivotTable(name: string, table: PivotTable | null): void {
    setPivotTable(this.#where, name, table);
  }

  get isProtected(): boolean {
    return this.#grid.element.getRaw("table:protected") === "true";
  }

  /** Keeps people from editing locked cells in an office suite. It encrypts nothing, and does not bind this library. */
  protect(password?: string): void {
    protect(this.#where, password);
  }

  /** Removes the protection, without asking for its password. */
  unprotect(): void {
    unprotect(this.#where);
  }

  /** Whether this is the password of the sheet's protection. */
  hasPassword(password: string): boolean {
    return hasPassword(this.#where, password);
  }

  /** The pictures, charts, tables, documents and shapes that float over it. */
  get drawings(): Drawing[] {
    return drawingsOf(this.#where);
  }

  /** Adds the bytes of a picture file. Its size is read from them, and one given side keeps its proportions. */
  addPicture(bytes: Uint8Array, options: DrawingOptions = {}): Drawing {
    return addPicture(this.#where, bytes, options);
  }

  /** Adds a chart of a range, 12 by 7 cm unless a size is given. */
  addChart(chart: Chart & DrawingOptions): Drawing {
    return addChart(this.#where, chart);
  }

  /** Adds a table of text in a frame, apart from the cells. */
  addTable(rows: readonly (readonly CellInput[])[], options: DrawingOptions = {}): Drawing {
    return addTable(this.#where, rows, options);
  }

  /** Adds a copy, after this sheet unless `index` is given. What referred to this sheet from within it refers to the copy. */
  copy(name: string, options: { readonly index?: number } = {}): Sheet {
    checkSheetName(name);
    const { index } = checkOptions("copy", options, ["index"]);
    return Sheet.of(this.#book, copySheet(this.#where, name, index));
  }

  /**
   * Adds a copy to another book, at its end unless `index` is given, with the styles, names, pictures and charts that it
   * needs. It keeps its name, unless that is taken there.
   */
  copyTo(
    book: { readonly kind: "spreadsheet" },
    options: CrossingOptions & { readonly name?: string; readonly index?: number } = {},
  ): Sheet {
    const target: unknown = Reflect.get(Object(book), "workbook");
    if (!(target instanceof Workbook))
      throw new OdfError("invalid-argument", "a sheet can be copied only to a spreadsheet");
    const {
      name = freeSheetName(target, this.name),
      index,
      ...others
    } = checkOptions("copyTo", options, ["name", "index", ...CROSSING_OPTIONS]);
    if (target === this.#book) return this.copy(name, { index: index ?? target.grids.length });
    return Sheet.of(
      target,
      copySheetTo(this.#where, target, options.name === undefined ? name : checkSheetName(name), index, others),
    );
  }

  /** Deletes the sheet, with the pictures and objects that only it showed. References to it become #REF!. */
  remove(): void {
    if (this.#book.grids.length === 1 && this.index === 0) {
      throw new OdfError("invalid-argument", "a spreadsheet needs a sheet; add another before removing the last");
    }
    withoutOrphans(this.#book.files, () => removeGrid(this.#book, this.#grid));
  }

  #targetOf(options: { readonly sheet?: Sheet | string }): Grid {
    const { sheet = this } = checkOptions("moving", options, ["sheet"]);
    if (!(sheet instanceof Sheet)) return this.#book.grid(sheet);
    if (sheet.#book === this.#book) return sheet.#grid;
    throw new OdfError("invalid-argument", "rows and columns can be moved only within one document");
  }

  #band(axis: Axis, first: number, count: number): OnBand {
    if (!(count >= 1)) throw new OdfError("invalid-argument", `there must be one ${axis} at least`);
    checkIndex(axis, first + count - 1);
    return { ...this.#where, axis, first: checkIndex(axis, first), count };
  }
}
