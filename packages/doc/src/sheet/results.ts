import { Mark, type OdfElement } from "@odfsmith/dom";
import { type Area, bandArea, MAX_ROWS, type Precedents, rowsReading, type Shift } from "@odfsmith/formula";
import type { OdfPackage } from "@odfsmith/pkg";
import type { Markup } from "@odfsmith/xml";
import { Backlog } from "./backlog.js";
import { readSettings } from "./calculation-settings.js";
import { withoutResult } from "./cell-content.js";
import { dataOfCharts } from "./chart-sources.js";
import { Dependents, type Stale } from "./dependents.js";
import type { Grid } from "./grid.js";
import { rowsUpset } from "./stale-by-shift.js";
import { rowsUpsetBySort } from "./stale-by-sort.js";

/** Their results may depend on the names, the order or the number of sheets. */
const SHEET_AWARE = ["INDIRECT", "SHEET", "SHEETS", "CELL", "FORMULA"];
/** Their results depend on which rows are hidden, or on the number format of a cell. */
const VISIBILITY_AWARE = ["SUBTOTAL", "AGGREGATE"];
const FORMAT_AWARE = ["CELL", "ISLOGICAL", "TYPE"];
/** The index takes in this many written areas after a calculation. For more, it is made anew. */
const MAX_WRITTEN = 256;
/** Every cell that a sheet can have. */
export const WHOLE_SHEET = bandArea("row", 0, MAX_ROWS);

/** Takes the results out of the cells. They may have been written over since the index was made. */
function strip({ fill: { grid, kind }, area }: Stale): void {
  const origin = grid.read(area.row, area.column);
  const isSingle = area.rowCount * area.columnCount === 1;
  if (kind === "matrix" ? !origin?.formula : isSingle && origin?.value === null) return;
  const change = (cell: Markup): Markup =>
    kind === "matrix" || cell.attributes["table:formula"] ? withoutResult(cell) : cell;
  grid.edit(area, change);
}

/** What a workbook was like before its edits, so that saving renews only what follows from them. */
export interface Baseline {
  readonly backlog: Backlog;
  /** By the name of each chart, what its cells held when its own copy of them was last thought right. */
  readonly chartData: Map<string, string>;
}

/**
 * Drops the stored results that an edit makes wrong. Office suites may show a stored result
 * without calculating, but always calculate a formula that has none.
 */
export class Results {
  /** While set, results are left alone, because the caller knows the right ones. */
  isSuspended = false;
  /** Undefined until the first edit. */
  baseline: Baseline | undefined;
  /** By sheet, the first row from which edits of elements have moved cells without the index knowing. */
  readonly upset = new Map<Grid, number>();
  readonly #files: OdfPackage;
  readonly #body: OdfElement;
  readonly #grids: () => readonly Grid[];
  #dependents: Dependents | undefined;
  /** That of the body when the index was made, or -1 if there is none to trust. */
  #revision = -1;
  /** Where formulas may have been written since. They have no result yet, so they need not be in the index. */
  #written: { grid: Grid; area: Area }[] = [];
  #fillsAtFirst = 0;

  constructor(files: OdfPackage, body: OdfElement, grids: () => readonly Grid[]) {
    this.#files = files;
    this.#body = body;
    this.#grids = grids;
  }

  /** Call before the first edit. Further calls do nothing. */
  begin(): Baseline {
    this.baseline ??= { backlog: Backlog.of(this.#grids()), chartData: dataOfCharts(this.#files, this.#grids()) };
    return this.baseline;
  }

  /**
   * Runs `store`, which gives formulas their results. Where that is the first edit, the formulas without a result are
   * listed only afterwards, when there are far fewer.
   */
  storing(store: () => void): void {
    if (this.baseline) {
      store();
      return;
    }
    const chartData = dataOfCharts(this.#files, this.#grids());
    this.baseline = { backlog: new Backlog(), chartData };
    store();
    this.baseline = { backlog: Backlog.of(this.#grids()), chartData };
  }

  /** For a fresh copy of a workbook, which is to go on from where the original is. */
  takeOver(original: Results): void {
    if (!original.baseline) return;
    const twins = new Map(original.#grids().map((grid, index) => [grid, this.#grids()[index]]));
    const { backlog, chartData } = original.baseline;
    this.baseline = { backlog: backlog.copy((grid) => twins.get(grid)), chartData: new Map(chartData) };
    for (const [grid, row] of original.upset) {
      const twin = twins.get(grid);
      if (twin) this.upset.set(twin, row);
    }
  }

  /** Call before results are trusted, to be calculated with or saved. */
  settle(): void {
    for (const [grid, row] of this.upset) this.dropIn(grid, bandArea("row", row, MAX_ROWS - row));
    this.upset.clear();
  }

  /** Call when formulas have moved, or were written with their results. */
  forget(): void {
    this.#revision = -1;
  }

  /** Call when a calculation has stored its results. The index stays, so that a loop of edits and calculations is quick. */
  refresh(): void {
    const dependents = this.#dependents;
    const written = this.#written.splice(0);
    const isWorn = !dependents || dependents.fills.length > 2 * this.#fillsAtFirst + MAX_WRITTEN;
    if (isWorn || written.length > MAX_WRITTEN || this.#revision !== this.#body.revision) {
      this.forget();
      return;
    }
    dependents.refresh();
    for (const { grid, area } of written) dependents.add(grid, area);
  }

  /** Runs an edit of nodes that changes no sheet, name or formula's place, and so leaves the index true. */
  keepingIndex<T>(edit: () => T): T {
    const isCurrent = this.#revision === this.#body.revision;
    const result = edit();
    if (isCurrent && this.#revision >= 0) this.#revision = this.#body.revision;
    return result;
  }

  /** Call when the formulas in a small area have been replaced, and have kept the results of the old ones. */
  formulaChanged(grid: Grid, area: Area): void {
    if (!this.isSuspended) this.keepingIndex(() => grid.edit(area, withoutResult));
  }

  /** Call when formulas in a small area have been given results from outside. */
  resultsGiven(grid: Grid, area: Area): void {
    if (this.#dependents && this.#revision === this.#body.revision) this.#dependents.add(grid, area);
    else this.forget();
  }

  /** Call before any change of values or formulas. */
  cellsChanged(grid: Grid, area: Area): void {
    this.begin().backlog.remove(grid, area);
    this.#drop((dependents, found) => dependents.take(grid, area, found));
    if (this.#written.length <= MAX_WRITTEN) this.#written.push({ grid, area });
  }

  /** Drops the results in an area or on a whole sheet, and all that depend on any cell there. */
  dropIn(grid: Grid, area = WHOLE_SHEET): void {
    this.cellsChanged(grid, area);
    this.#drop((dependents, found) => {
      for (const fill of dependents.fills) {
        const { row, column, rowCount, columnCount } = fill.area;
        const isBeside = column >= area.column + area.columnCount || column + columnCount <= area.column;
        if (fill.grid !== grid || isBeside) continue;
        dependents.takeRows(fill, found, Math.max(row, area.row), Math.min(row + rowCount, area.row + area.rowCount));
      }
    });
  }

  /** Call before the rows or columns move. */
  willShift(grid: Grid, shift: Shift): void {
    this.settle();
    const sheet = this.#grids().indexOf(grid);
    this.#drop((dependents, found) => {
      for (const fill of dependents.fills)
        for (const row of rowsUpset(fill, shift, sheet, fill.grid === grid))
          dependents.takeRows(fill, found, row, row + 1);
    });
    this.begin().backlog.shift(grid, shift);
    this.forget();
  }

  /** Call before the ranges that end at the last of some records grow. */
  willGrow(grid: Grid, records: Area): void {
    const last = { ...records, row: records.row + records.rowCount - 1, rowCount: 1 };
    const sheet = this.#grids().indexOf(grid);
    this.#drop((dependents, found) => {
      for (const fill of dependents.fills) {
        for (const reading of fill.precedents.readings) {
          const isRange = reading.row.some((edge) => edge.index !== reading.row[0]?.index || !edge.isRelative);
          const mayGrow = isRange || records.rowCount === 1;
          if (!mayGrow || reading.firstSheet > sheet || reading.lastSheet < sheet) continue;
          const { first, end } = rowsReading(reading, fill.origins, last.row, last.row);
          dependents.takeRows(fill, found, first, end);
        }
      }
    });
  }

  /** Runs `sort`, which gives the rows of an area another order, and drops the results that this makes wrong. */
  sorting(grid: Grid, area: Area, sort: () => void): void {
    this.settle();
    this.begin().backlog.remove(grid, area);
    sort();
    this.forget();
    const sorted = { sheet: this.#grids().indexOf(grid), area };
    this.#drop((dependents, found) => {
      for (const fill of dependents.fills)
        for (const { first, end } of rowsUpsetBySort(fill, sorted, fill.grid === grid))
          dependents.takeRows(fill, found, first, end);
    });
  }

  /** Call before sheets are added, renamed, moved or removed. `changesSpans` is for what may alter "Sheet1:Sheet3". */
  sheetsWillChange(changesSpans: boolean): void {
    const spansSheets = ({ readings }: Precedents): boolean =>
      readings.some(({ firstSheet, lastSheet }) => firstSheet !== lastSheet);
    this.#dropCalling(SHEET_AWARE);
    this.dropWhere((each) => each.isOpenEnded || each.hasLooseSheet || (changesSpans && spansSheets(each)));
  }

  /** Call before rows are hidden or shown. */
  visibilityWillChange(): void {
    this.#dropCalling(VISIBILITY_AWARE);
  }

  /** Call before number formats change in an area, or without one, anywhere. */
  formatsWillChange(where?: { readonly grid: Grid; readonly area: Area }): void {
    if (!readSettings(this.#body).precisionAsShown) this.#dropCalling(FORMAT_AWARE);
    else if (where) this.dropIn(where.grid, where.area);
    else this.dropWhere(() => true);
  }

  /** Drops the results of the formulas that pass `test`, and of all that depend on them. */
  dropWhere(test: (precedents: Precedents) => boolean): void {
    this.#drop((dependents, found) => {
      for (const fill of dependents.fills) if (test(fill.precedents)) dependents.takeRows(fill, found);
    });
  }

  /** Drops the results that another index has found to be stale, and all that depend on them. */
  dropFound(stale: readonly Stale[]): void {
    this.#drop((_, found) => {
      for (const each of stale) found.push(each);
    });
  }

  #dropCalling(functions: readonly string[]): void {
    this.#drop((dependents, found) => {
      for (const name of functions) dependents.takeCallers(name, found);
    });
  }

  /** Works through what is found as a stack, so that a long chain of formulas needs no recursion. */
  #drop(findFirst: (dependents: Dependents, found: Stale[]) => void): void {
    const { backlog } = this.begin();
    const dependents = this.#index();
    if (!dependents) return;
    const pending: Stale[] = [];
    findFirst(dependents, pending);
    this.keepingIndex(() => {
      for (let stale = pending.pop(); stale; stale = pending.pop()) {
        strip(stale);
        backlog.remove(stale.fill.grid, stale.area);
        dependents.take(stale.fill.grid, stale.area, pending);
      }
    });
  }

  #index(): Dependents | undefined {
    if (this.isSuspended) {
      this.forget();
      return undefined;
    }
    if (this.#revision === this.#body.revision) return this.#dependents;

    const grids = this.#grids();
    const hasFormulas = grids.some((grid) => grid.rows.runs.some((row) => row.summary.marks & Mark.Formula));
    this.#dependents = hasFormulas ? new Dependents(this.#files, this.#body, grids) : undefined;
    for (const grid of grids) this.#dependents?.add(grid);
    this.#fillsAtFirst = this.#dependents?.fills.length ?? 0;
    this.#written = [];
    this.#revision = this.#body.revision;
    return this.#dependents;
  }
}
