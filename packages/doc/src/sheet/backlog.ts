import { type Area, type Shift, shiftSpan } from "@odfsmith/formula";
import { uncalculatedIn } from "./formula-cells.js";
import type { Grid } from "./grid.js";

/** By column, a set of rows. */
type Cells = Map<number, Set<number>>;

/** More repeated formulas than this are not listed, and so count as edited. */
const MAX_REPEATED = 1024;

function addCell(cells: Cells, row: number, column: number): void {
  if (!cells.get(column)?.add(row)) cells.set(column, new Set([row]));
}

/**
 * The formulas that came without a result, and that no edit has concerned since. Saving leaves them as they are, and
 * calculates every other formula that has no result. So whatever way an edit takes, its formulas are not forgotten.
 */
export class Backlog {
  readonly #sheets = new Map<Grid, Cells>();

  /** Lists the formulas that have no result now. */
  static of(grids: readonly Grid[]): Backlog {
    const backlog = new Backlog();
    for (const grid of grids) {
      const cells: Cells = new Map();
      for (const run of grid.rows.runs) {
        for (const { row, column, rowCount, columnCount } of uncalculatedIn(run)) {
          const count = rowCount * columnCount > MAX_REPEATED ? 0 : rowCount * columnCount;
          for (let index = 0; index < count; index++)
            addCell(cells, row + Math.floor(index / columnCount), column + (index % columnCount));
        }
      }
      if (cells.size > 0) backlog.#sheets.set(grid, cells);
    }
    return backlog;
  }

  /** The same list, for a copy of the workbook. `twinOf` gives the sheet there. */
  copy(twinOf: (grid: Grid) => Grid | undefined): Backlog {
    const backlog = new Backlog();
    for (const [grid, cells] of this.#sheets) {
      const twin = twinOf(grid);
      if (twin) backlog.#sheets.set(twin, new Map([...cells].map(([column, rows]) => [column, new Set(rows)])));
    }
    return backlog;
  }

  has(grid: Grid, row: number, column: number): boolean {
    return this.#sheets.get(grid)?.get(column)?.has(row) ?? false;
  }

  /** Call for cells that an edit concerns. */
  remove(grid: Grid, { row, column, rowCount, columnCount }: Area): void {
    const cells = this.#sheets.get(grid);
    if (!cells) return;
    const columns = columnCount === 1 ? [column] : cells.keys();
    for (const at of columns) {
      const rows = cells.get(at);
      if (!rows || at < column || at >= column + columnCount) continue;
      if (rowCount < rows.size) for (let each = row; each < row + rowCount; each++) rows.delete(each);
      else for (const each of rows) if (each >= row && each < row + rowCount) rows.delete(each);
    }
  }

  /** Follows rows or columns that are inserted or deleted. */
  shift(grid: Grid, shift: Shift): void {
    const cells = this.#sheets.get(grid);
    if (!cells) return;
    const follow = (index: number): number | undefined => shiftSpan(index, index, shift)?.[0];
    const moved: Cells = new Map();
    for (const [oldColumn, rows] of cells) {
      const column = shift.axis === "column" ? follow(oldColumn) : oldColumn;
      for (const oldRow of rows) {
        const row = shift.axis === "row" ? follow(oldRow) : oldRow;
        if (row !== undefined && column !== undefined) addCell(moved, row, column);
      }
    }
    this.#sheets.set(grid, moved);
  }
}
