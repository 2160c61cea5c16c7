import { Mark, type OdfElement } from "@odfsmith/dom";
import type { Shift } from "@odfsmith/formula";
import { type Area, bandArea, overlap, SHEET_SIZE, sameName } from "@odfsmith/formula";
import type { BBox } from "rbush";
import { withoutResult } from "./cell-content.js";
import { Dependents, type Formula } from "./dependents.js";
import type { Grid } from "./grid.js";

/** Their results depend on where cells are, or on how a formula is spelled. */
const POSITIONAL = ["ROW", "COLUMN", "CELL", "FORMULA"];
/** Their results may depend on the names, the order or the number of sheets. */
const SHEET_AWARE = ["INDIRECT", "SHEET", "SHEETS", "CELL", "FORMULA"];
/** More rows or columns than any sheet has. */
const ENDLESS = 2 ** 30;

function callsAny({ precedents }: Formula, functions: readonly string[]): boolean {
  return functions.some((name) => precedents.functions.has(name));
}

/** Whether a formula stands in an area of a sheet, or reads from it. */
function touches({ grid: own, area: place, precedents }: Formula, grid: Grid, area: Area): boolean {
  if (own === grid && overlap(place, area)) return true;
  return precedents.areas.some((read) => sameName(read.from ?? own.name, grid.name) && overlap(read.area, area));
}

/** Whether the cells of a formula may still hold a result. They may have been written over since the index was made. */
function mayHaveResult({ grid, area, isMatrix }: Formula): boolean {
  const origin = grid.read(area.row, area.column);
  if (isMatrix) return Boolean(origin?.formula);
  return origin?.value !== null || area.rowCount * area.columnCount > 1;
}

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
      const first = axis === "row" ? "minY" : "minX";
      const last = axis === "row" ? "maxY" : "maxX";
      // A range that merely moves has the same cells. One that starts before, or cannot move, gets new ones.
      const getsNewCells = (range: BBox): boolean => range[first] < at || range[last] >= SHEET_SIZE[axis] - 1;
      this.#drop(dependents?.take(grid, bandArea(axis, at, 1), getsNewCells));
    }

    const moving = bandArea(axis, at, ENDLESS);
    this.dropWhere((formula) => callsAny(formula, POSITIONAL) && touches(formula, grid, moving));
    this.forget();
  }

  /** Call before sheets are added, renamed, moved or removed. `changesSpans` is for what may alter "Sheet1:Sheet3". */
  sheetsWillChange(changesSpans: boolean): void {
    const spansSheets = ({ precedents }: Formula): boolean => precedents.areas.some(({ from, to }) => from !== to);
    this.dropWhere((formula) => callsAny(formula, SHEET_AWARE) || (changesSpans && spansSheets(formula)));
  }

  /** Drops the results of the formulas that pass `test`, and of all that depend on them. */
  dropWhere(test: (formula: Formula) => boolean): void {
    this.#drop(this.#index()?.all.filter(test));
  }

  /** Works through `pending` as a stack, so that a long chain of formulas needs no recursion. */
  #drop(pending: Formula[] | undefined): void {
    if (!pending) return;
    for (let formula = pending.pop(); formula; formula = pending.pop()) {
      if (this.#dropped.has(formula)) continue;
      this.#dropped.add(formula);
      const { grid, area, isMatrix } = formula;
      if (mayHaveResult(formula)) {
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
