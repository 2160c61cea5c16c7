/** Which formulas a calculation is for. What they need is evaluated too, but not stored. Nothing here loads the engine. */
import { Mark, type Row } from "@odfsmith/dom";
import { type Area, cellArea, contains, overlap } from "@odfsmith/formula";
import { uncalculatedIn } from "../sheet/formula-cells.js";
import type { Grid } from "../sheet/grid.js";
import type { Workbook } from "../sheet/workbook.js";

/** Some formulas of a workbook. */
export interface Targets {
  /** A row without this mark has none. */
  readonly mark: Mark;
  has(grid: Grid, row: number, column: number): boolean;
}

/** With or without a result. */
export const EVERY_FORMULA: Targets = { mark: Mark.Formula, has: () => true };
/** Every formula that has no result. */
export const UNCALCULATED: Targets = { mark: Mark.Uncalculated, has: () => true };

/** The formulas that edits have left without a result. */
export function leftByEdits({ results: { baseline } }: Workbook): Targets {
  const has = (grid: Grid, row: number, column: number): boolean =>
    baseline !== undefined && !baseline.backlog.has(grid, row, column);
  return { mark: Mark.Uncalculated, has };
}

/** The formulas in an area that have no result, and the matrix formulas that reach into it. */
export function uncalculatedWithin(book: Workbook, own: Grid, area: Area): Targets {
  const origins = book.matrices.in(own).filter((matrix) => overlap(matrix, area));
  const has = (grid: Grid, row: number, column: number): boolean =>
    grid === own &&
    (contains(area, cellArea(row, column)) || origins.some((origin) => origin.row === row && origin.column === column));
  return { mark: Mark.Uncalculated, has };
}

/** The rows of a sheet that may have targets, in order. */
export function rowsWith(grid: Grid, { mark }: Targets): Row[] {
  return grid.rows.runs.filter((row) => row.summary.marks & mark);
}

/** Whether a calculation would have anything to do. */
export function hasTargets(book: Workbook, targets: Targets): boolean {
  const hasAny = (grid: Grid, run: Row): boolean =>
    targets === EVERY_FORMULA ||
    uncalculatedIn(run).some(({ row, column, rowCount, columnCount }) => {
      for (let index = 0; index < rowCount * columnCount; index++)
        if (targets.has(grid, row + Math.floor(index / columnCount), column + (index % columnCount))) return true;
      return false;
    });
  return book.grids.some((grid) => rowsWith(grid, targets).some((run) => hasAny(grid, run)));
}
