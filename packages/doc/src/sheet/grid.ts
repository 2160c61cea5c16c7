import {
  type CellRun,
  EMPTY_CELL,
  Mark,
  type OdfElement,
  type Row,
  type RowCells,
  type TableRows,
} from "@odfsmith/dom";
import { type Area, addressOf, cellArea, overlap, type Position, quoteSheet } from "@odfsmith/formula";
import { isElement, type Markup, OdfError, shown } from "@odfsmith/xml";
import { RepeatBudget } from "../core/repeats.js";
import { CellReader } from "./cell-reader.js";
import { Columns } from "./columns.js";

const DEFAULT_STYLE = "table:default-cell-style-name";
/** No cell is written in fewer bytes. */
const LEAST_CELL_BYTES = 10;
/** More rows than any area has. */
const ENDLESS = 2 ** 40;

/** A run of cells in a run of rows. */
export interface Block extends Area {
  readonly cell: Markup;
}

/** Gives the new cell, or the same object to leave it alone. `inherited` is the style that its row or column gives. */
export type CellChange = (cell: Markup, area: Area, inherited: string | undefined) => Markup;

/** The cells of one sheet as markup. It knows nothing of formulas or of what values look like. */
export class Grid {
  readonly element: OdfElement;
  readonly rows: TableRows;
  readonly columns: Columns;
  /** Kept true by the workbook. It is the stored name, unless that is missing or taken. */
  name = "";
  /** Whether the sheet was added here, and not read from a file. */
  isNew = false;
  readonly #reader = new CellReader();

  constructor(element: OdfElement) {
    this.element = element;
    this.rows = element.part.deferred.of(element.node);
    this.columns = new Columns(element);
  }

  /** How errors name a cell. */
  place(position: Position): string {
    return `${quoteSheet(this.name)}!${addressOf(position)}`;
  }

  /** Throws `not-found` once the sheet has been removed from its workbook. */
  checkPresent(): void {
    if (!this.element.node.parentNode)
      throw new OdfError("not-found", `the sheet ${shown(this.name)} has been removed`);
  }

  /** What a cell holds, or undefined where the file has no cell. The result is overwritten by the next call. */
  read(row: number, column: number, wantsText = false): CellReader | undefined {
    const cells = this.rows.at(row)?.cells;
    const run = cells?.at(column);
    return cells && run && this.readRun(cells, run, wantsText);
  }

  /** `read` for a caller that walks the runs of a row itself. The two share their result. */
  readRun(cells: RowCells, run: CellRun, wantsText = false): CellReader {
    return this.#reader.read(cells.open(run), wantsText);
  }

  /** A cell's markup, which is an empty cell where the file has none. */
  cell(row: number, column: number): Markup {
    const cells = this.rows.at(row)?.cells;
    return cells?.markup(cells.at(column)) ?? EMPTY_CELL;
  }

  /** The style that a cell without one of its own has: the row's default, else the column's. */
  inheritedStyle(row: Row | undefined, column: number): string | undefined {
    return row?.defaultCellStyle ?? this.columns.at(column).attributes[DEFAULT_STYLE];
  }

  /** The name of the style that a cell shows, be it its own or inherited. */
  styleAt(row: number, column: number): string | undefined {
    return this.cell(row, column).attributes["table:style-name"] || this.inheritedStyle(this.rows.at(row), column);
  }

  /** The smallest area from A1 that holds every value and formula. */
  get extent(): { rowCount: number; columnCount: number } {
    let rowCount = 0;
    let columnCount = 0;
    // From the bottom up: once the last row is known, only a row that may be wider needs reading.
    const { runs } = this.rows;
    for (let index = runs.length - 1, row = runs[index]; row; row = runs[--index]) {
      const { width } = row.summary;
      if (width <= (rowCount ? columnCount : 0)) continue;
      const { cells } = row;
      const last = cells.runs.findLast(
        (run) => run.repeat > 0 && run.first < width && !this.readRun(cells, run).isEmpty,
      );
      if (!last) continue;
      rowCount ||= row.first + row.repeat;
      columnCount = Math.max(columnCount, last.first + last.repeat);
    }
    return { rowCount, columnCount };
  }

  /** Refuses to list an area that is far larger than what the file has of it. */
  checkListable({ row, rowCount, columnCount }: Area): void {
    const { limits } = this.element.part;
    if (rowCount * columnCount <= limits.repeatedCells) return;
    const rows = this.rows.within(row, rowCount);
    const written = rows.reduce((sum, run) => sum + Math.ceil(run.bytes().length / LEAST_CELL_BYTES), 0);
    new RepeatBudget(limits).spend(rowCount * columnCount, written);
  }

  /** The cells of the rows that have one of the marks. `mentions` spares the parsing of cells that lack the text. */
  blocks(marks: Mark, mentions = ""): Block[] {
    const found: Block[] = [];
    for (const row of this.rows.runs) {
      if (!(row.summary.marks & marks)) continue;
      const { cells } = row;
      for (const run of cells.runs) {
        if (run.repeat > 0 && cells.mentions(run, mentions))
          found.push({ ...areaOfRun(row, run), cell: cells.markup(run) });
      }
    }
    return found;
  }

  /** The merged areas. */
  get merges(): Area[] {
    return this.blocks(Mark.Span, "-spanned").flatMap(({ row, column, cell: { attributes } }) => {
      const rowCount = Number(attributes["table:number-rows-spanned"]) || 1;
      const columnCount = Number(attributes["table:number-columns-spanned"]) || 1;
      return rowCount * columnCount > 1 ? [{ row, column, rowCount, columnCount }] : [];
    });
  }

  /** Changes every cell of an area. Runs stay runs as far as the area and the inherited styles allow. */
  edit(area: Area, change: CellChange): void {
    this.checkPresent();
    const { column, columnCount } = area;
    this.columns.reach(column + columnCount);
    const boundaries = columnCount > 1 ? this.#styleBoundaries(area) : [];
    const rows = area.rowCount === 1 ? [this.rows.single(area.row)] : this.rows.isolate(area.row, area.rowCount);
    for (const row of rows) {
      const rowStyle = row.defaultCellStyle;
      row.edit((cells) => {
        for (const boundary of boundaries) cells.isolate(boundary, 0);
        for (const run of cells.isolate(column, columnCount)) {
          const old = cells.markup(run);
          const cell = change(old, areaOfRun(row, run), rowStyle ?? this.inheritedStyle(undefined, run.first));
          if (cell !== old) cells.replace(run, cell);
        }
      });
    }
  }

  /**
   * `edit` for the cells that the file has. It adds none, and leaves the rows in which nothing
   * changes as they are. `mentions` spares the parsing of cells that lack the text.
   */
  editExisting(area: Area, change: CellChange, mentions = ""): void {
    this.checkPresent();
    const changed: Block[] = [];
    for (const stretch of this.stretchesOf(area)) {
      const row = this.rows.at(stretch.row);
      const run = row?.cells.at(stretch.column);
      if (!row || !run || !row.cells.mentions(run, mentions)) continue;
      const old = row.cells.markup(run);
      const cell = change(old, stretch, this.inheritedStyle(row, stretch.column));
      if (cell !== old) changed.push({ ...stretch, cell });
    }
    for (const block of changed) this.edit(block, () => block.cell);
  }

  /** An area cut into pieces, in each of which all cells are the same and inherit the same style. */
  *stretchesOf(area: Area): Generator<Area> {
    const end = area.column + area.columnCount;
    const boundaries = this.#styleBoundaries(area);
    const beyond = { first: this.rows.count, repeat: ENDLESS, cells: undefined };
    for (const row of [...this.rows.within(area.row, area.rowCount), beyond]) {
      const rows = overlap(area, { ...area, row: row.first, rowCount: row.repeat });
      if (!rows) continue;

      const runEnds = row.cells?.runs.map(({ first, repeat }) => first + repeat) ?? [];
      const inside = runEnds.filter((at) => at > area.column && at < end);
      const cuts = new Set([...inside, ...boundaries, end].sort((a, b) => a - b));
      let column = area.column;
      for (const next of cuts) {
        yield { ...rows, column, columnCount: next - column };
        column = next;
      }
    }
  }

  /** Where a cell's element is, if it is one. */
  positionOf(cell: OdfElement | undefined): Position | undefined {
    const row = this.rows.runs.find(({ element }) => element && element === cell?.parent?.node);
    const run = row?.cells.runs.find(({ source }) => source === cell?.node);
    return row && run && { row: row.first, column: run.first };
  }

  /** Changes each of `count` cells in one row in its own way. */
  editEach(
    { row, column }: Position,
    count: number,
    change: (cell: Markup, column: number, inherited?: string) => Markup,
  ): void {
    this.checkPresent();
    this.columns.reach(column + count);
    const run = this.rows.single(row);
    const rowStyle = run.defaultCellStyle;
    run.edit((cells) =>
      cells.replaceEach(column, count, (cell, at) => change(cell, at, rowStyle ?? this.inheritedStyle(undefined, at))),
    );
  }

  /** Changes the cells, in rows with one of the marks, for which `change` gives another. */
  editMarked(marks: Mark, change: (cell: Markup, area: Area) => Markup, mentions = ""): void {
    for (const row of this.rows.runs) if (row.summary.marks & marks) editRow(row, change, mentions);
  }

  /** `editMarked` for the cells that may hold a reference: those with a formula, a link or a shape. */
  editReferring(change: (cell: Markup, area: Area) => Markup, rows: readonly Row[] = this.rows.runs): void {
    for (const row of rows) {
      const { marks } = row.summary;
      if (marks & (Mark.Formula | Mark.Object)) editRow(row, change, marks & Mark.Object ? "" : "formula");
    }
  }

  /** The element of just this cell. Runs are split for it, which alone is no edit. */
  elementAt(row: number, column: number): OdfElement {
    const { part } = this.element;
    return part.quietly(() => {
      this.edit(cellArea(row, column), (cell) => cell);
      const run = this.rows.single(row);
      part.deferred.materialize(run);
      const source = run.cells.at(column)?.source;
      if (typeof source === "string" || source instanceof Uint8Array || !isElement(source))
        throw new Error("a cell has no node");
      return part.wrap(source);
    });
  }

  /** The columns inside an area whose default cell style differs from that of the one before. */
  #styleBoundaries({ column, columnCount }: Area): number[] {
    const styleOf = (at: number): string | undefined => this.inheritedStyle(undefined, at);
    const starts = this.columns.runs.map((run) => run.first + run.repeat);
    return starts.filter((at) => at > column && at < column + columnCount && styleOf(at) !== styleOf(at - 1));
  }
}

function areaOfRun(row: Row, run: CellRun): Area {
  return { row: row.first, rowCount: row.repeat, column: run.first, columnCount: run.repeat };
}

/** A row in which nothing changes keeps its bytes. */
function editRow(row: Row, change: (cell: Markup, area: Area) => Markup, mentions: string): void {
  const { cells } = row;
  const changed = cells.runs.flatMap((run) => {
    if (run.repeat <= 0 || !cells.mentions(run, mentions)) return [];
    const old = cells.markup(run);
    const cell = change(old, areaOfRun(row, run));
    return cell === old ? [] : [{ column: run.first, count: run.repeat, cell }];
  });
  for (const { column, count, cell } of changed) {
    row.edit((own) => {
      for (const run of own.isolate(column, count)) own.replace(run, cell);
    });
  }
}
