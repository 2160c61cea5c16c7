import { Mark, type OdfElement } from "@odfsmith/dom";
import { type Area, bandArea, overlap, SHEET_SIZE } from "../core/address.js";
import type { Shift } from "../formula/adjust.js";
import { withoutResult } from "./cell-content.js";
import { Dependents, type Formula } from "./dependents.js";
import type { Grid } from "./grid.js";

/** Their results depend on where cells are, or on how a formula is spelled. */
const POSITIONAL = ["ROW", "COLUMN", "CELL", "FORMULA"];
const SHEET_AWARE = ["SHEET", "SHEETS", "CELL", "FORMULA"];

/**
 * Drops the stored results that an edit makes wrong. Office suites may show a stored result
 * without calculating, but always calculate a formula that has none.
 */
export class Results {
  /** While set, results are left alone, because the caller knows the right ones. */
  isSuspended = false;
  readonly #body: OdfElement;
  readonly #grids: () => readonly Grid[];
  #dependents: Dependents | undefined;
  #dropped = new Set<Formula>();
  #revision = -1;

  constructor(body: OdfElement, grids: () => readonly Grid[]) {
    this.#body = body;
    this.#grids = grids;
  }

  /** Call when formulas have moved, or have been given results. */
  forget(): void {
    this.#revision = -1;
  }

  /** Call for any change of values or formulas. */
  cellsChanged(grid: Grid, area: Area): void {
    this.#drop(this.#index()?.take(grid, area));
  }

  /** Call before the rows or columns move. */
  willShift(grid: Grid, { axis, at, count }: Shift): void {
    const dependents = this.#index();
    if (count < 0) this.#drop(dependents?.take(grid, bandArea(axis, at, -count)));
    else {
      const [first, last] = axis === "row" ? (["minY", "maxY"] as const) : (["minX", "maxX"] as const);
      // A range that merely moves has the same cells. One that starts before, or cannot move, gets new ones.
      this.#drop(
        dependents?.take(
          grid,
          bandArea(axis, at, 1),
          (range) => range[first] < at || range[last] >= SHEET_SIZE[axis] - 1,
        ),
      );
    }
    const moving = bandArea(axis, at, 2 ** 30);
    this.dropWhere(
      ({ grid: own, area, precedents }) =>
        POSITIONAL.some((name) => precedents.functions.has(name)) &&
        ((own === grid && overlap(area, moving) !== undefined) ||
          precedents.areas.some(
            (each) => (each.from ?? own.name).toUpperCase() === grid.name.toUpperCase() && overlap(each.area, moving),
          )),
    );
    this.forget();
  }

  /** Call before sheets are added, renamed, moved or removed. `changesSpans` is for what may alter "Sheet1:Sheet3". */
  sheetsWillChange(changesSpans: boolean): void {
    this.dropWhere(
      ({ precedents }) =>
        precedents.functions.has("INDIRECT") ||
        SHEET_AWARE.some((name) => precedents.functions.has(name)) ||
        (changesSpans && precedents.areas.some(({ from, to }) => from !== to)),
    );
  }

  dropWhere(test: (formula: Formula) => boolean): void {
    this.#drop(this.#index()?.all.filter(test));
  }

  #drop(pending: Formula[] | undefined): void {
    for (let formula = pending?.pop(); pending && formula; formula = pending.pop()) {
      if (this.#dropped.has(formula)) continue;
      this.#dropped.add(formula);
      const { grid, area, isMatrix } = formula;
      // The cell may have been written over since the index was made.
      const origin = grid.read(area.row, area.column);
      const isCurrent = !isMatrix || origin?.formula;
      if (isCurrent && (isMatrix || origin?.value !== null || area.rowCount * area.columnCount > 1)) {
        grid.edit(area, (cell) => (isMatrix || cell.attributes["table:formula"] ? withoutResult(cell) : cell));
      }
      for (const next of this.#dependents?.take(grid, area) ?? []) pending.push(next);
    }
  }

  /** A formula written later has no result, so it need not be in the index. */
  #index(): Dependents | undefined {
    if (this.isSuspended) return undefined;
    if (this.#revision !== this.#body.revision) {
      const grids = this.#grids();
      const hasFormulas = grids.some((grid) => grid.rows.runs.some((row) => row.summary.marks & Mark.Formula));
      this.#dependents = hasFormulas ? new Dependents(this.#body, grids) : undefined;
      this.#dropped = new Set();
      this.#revision = this.#body.revision;
    }
    return this.#dependents;
  }
}
