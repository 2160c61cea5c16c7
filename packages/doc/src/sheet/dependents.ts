import type { OdfElement } from "@odfsmith/dom";
import {
  type Area,
  MAX_ROWS,
  type Precedents,
  precedentsOf,
  type Reading,
  rowsReading,
  type SharedFormula,
  SharedFormulas,
  type Surroundings,
  spanRead,
} from "@odfsmith/formula";
import type { OdfPackage } from "@odfsmith/pkg";
import type RBush from "rbush";
import type { BBox } from "rbush";
import { loadRbush } from "../lazy.cjs";
import { Fill, type FillKind } from "./fill.js";
import { visitFormulas } from "./formula-cells.js";
import type { Grid } from "./grid.js";
import { surroundingsOf } from "./names.js";

/** Some cells of a fill that have just become stale. */
export interface Stale {
  readonly fill: Fill;
  readonly area: Area;
}

interface Reader {
  readonly fill: Fill;
  readonly reading: Reading;
}

/** A range, and the fills that read in it. Those that are wholly stale are moved to the end, and not counted. */
interface Watch extends BBox {
  readonly readers: Reader[];
  liveCount: number;
}

/** The ranges that are read on one sheet. */
interface Watches {
  /** Without those whose readers are all stale. */
  readonly tree: RBush<Watch>;
  readonly byRange: Map<string, Watch>;
}

function boxOf({ row, column, rowCount, columnCount }: Area): BBox {
  return { minX: column, minY: row, maxX: column + columnCount - 1, maxY: row + rowCount - 1 };
}

/** The cells of a run share one text, but a relative name means something else in each. */
function mayReadAnything({ precedents, kind }: Fill): boolean {
  return precedents.isOpenEnded || (kind === "repeated" && precedents.hasRelativeName);
}

/**
 * The formulas of a workbook, found by the cells that they read. Each is given out only once, until `refresh`: after
 * that its result is gone, and so are the results that follow from it. A formula that is filled down is one entry.
 */
export class Dependents {
  readonly fills: Fill[] = [];
  readonly #grids: readonly Grid[];
  readonly #surroundings: Surroundings;
  readonly #watches = new Map<Grid | undefined, Watches>();
  readonly #openEnded: Fill[] = [];
  /** How many of them are known to be stale. */
  #staleOpenEnded = 0;
  /** By the name of a function, the fills that call it, and the names whose callers are all stale. */
  readonly #callers = new Map<string, Fill[]>();
  readonly #staleCallers = new Set<string>();
  /** What `refresh` has to undo. */
  readonly #staleFills: Fill[] = [];
  readonly #thinned = new Map<Watch, RBush<Watch>>();

  /** It starts empty, and holds while the sheets and names stay as they are. */
  constructor(files: OdfPackage, body: OdfElement, grids: readonly Grid[]) {
    this.#grids = grids;
    this.#surroundings = surroundingsOf(files, body, grids);
    for (const grid of grids) this.#watches.set(grid, { tree: new (loadRbush().default)<Watch>(), byRange: new Map() });
  }

  /** Takes in the formulas of an area, or of a whole sheet. They count as fresh. */
  add(grid: Grid, within: Area = { row: 0, column: 0, rowCount: MAX_ROWS, columnCount: MAX_ROWS }): void {
    const added = new Map<Watches, Watch[]>();
    for (const fill of this.#findFills(grid, within)) {
      this.fills.push(fill);
      for (const name of fill.precedents.functions) {
        if (!this.#callers.get(name)?.push(fill)) this.#callers.set(name, [fill]);
        this.#staleCallers.delete(name);
      }
      if (mayReadAnything(fill)) this.#openEnded.push(fill);
      else for (const reading of fill.precedents.readings) this.#watch({ fill, reading }, added);
    }
    for (const [{ tree }, watches] of added) tree.load(watches);
  }

  /** Makes stale the formulas that read a cell of `area`, or may read any cell, and adds them to `found`. */
  take(grid: Grid, area: Area, found: Stale[]): void {
    for (const fill of this.#openEnded.slice(this.#staleOpenEnded)) this.takeRows(fill, found);
    this.#staleOpenEnded = this.#openEnded.length;

    const tree = this.#watches.get(grid)?.tree;
    if (!tree) return;
    const box = boxOf(area);
    for (const watch of tree.search(box)) {
      const { readers } = watch;
      for (let index = watch.liveCount - 1; index >= 0; index--) {
        const reader = readers[index] as Reader;
        const { first, end } = rowsReading(reader.reading, reader.fill.origins, box.minY, box.maxY);
        this.takeRows(reader.fill, found, first, end);
        if (!reader.fill.isStale) continue;
        readers[index] = readers[--watch.liveCount] as Reader;
        readers[watch.liveCount] = reader;
        this.#thinned.set(watch, tree);
      }
      if (watch.liveCount === 0) tree.remove(watch);
    }
  }

  /** Makes stale the formulas that call a function, which is named without its maker's prefix. */
  takeCallers(name: string, found: Stale[]): void {
    if (this.#staleCallers.has(name)) return;
    this.#staleCallers.add(name);
    for (const fill of this.#callers.get(name) ?? []) this.takeRows(fill, found);
  }

  /** Makes stale some rows of a fill, by default all, and adds those that were fresh to `found`. */
  takeRows(fill: Fill, found: Stale[], first = fill.area.row, end = fill.area.row + fill.area.rowCount): void {
    const wasFresh = fill.isFresh;
    for (const area of fill.makeStale(first, end)) found.push({ fill, area });
    if (wasFresh && !fill.isFresh) this.#staleFills.push(fill);
  }

  /** Call when stale formulas have been given results. */
  refresh(): void {
    for (const fill of this.#staleFills.splice(0)) fill.makeFresh();
    for (const [watch, tree] of this.#thinned) {
      if (watch.liveCount === 0) tree.insert(watch);
      watch.liveCount = watch.readers.length;
    }
    this.#thinned.clear();
    this.#staleOpenEnded = 0;
    this.#staleCallers.clear();
  }

  #findFills(grid: Grid, within: Area): Fill[] {
    const sheet = this.#grids.indexOf(grid);
    const shared = new SharedFormulas();
    const known = new Map<SharedFormula, Precedents>();
    const fills: Fill[] = [];
    const lastInColumn: (Fill | undefined)[] = [];
    const visit = (area: Area, stored: string, isMatrix: boolean): void => {
      if (area.column >= within.column + within.columnCount || area.column + area.columnCount <= within.column) return;
      const formula = shared.of(stored, area.row, area.column);
      const precedents = known.get(formula) ?? precedentsOf(formula, sheet, this.#surroundings);
      const plainKind: FillKind = area.rowCount * area.columnCount > 1 ? "repeated" : "copies";
      const kind = isMatrix ? "matrix" : plainKind;

      const last = kind === "copies" ? lastInColumn[area.column] : undefined;
      if (last?.precedents === precedents && last.area.row + last.area.rowCount === area.row) {
        last.area.rowCount++;
        return;
      }
      const fill = new Fill(grid, kind, area, precedents);
      known.set(formula, precedents);
      fills.push(fill);
      if (kind === "copies") lastInColumn[area.column] = fill;
    };
    if (sheet >= 0) for (const row of grid.rows.within(within.row, within.rowCount)) visitFormulas(row, visit);
    return fills;
  }

  /** Fills that read the same range share one watch. New watches are put in `added`, to be loaded together. */
  #watch(reader: Reader, added: Map<Watches, Watch[]>): void {
    const { fill, reading } = reader;
    const rows = spanRead(reading, "row", fill.origins);
    const columns = spanRead(reading, "column", fill.origins);
    const key = `${rows.first} ${rows.last} ${columns.first} ${columns.last}`;
    for (let sheet = reading.firstSheet; sheet <= reading.lastSheet; sheet++) {
      const watches = this.#watches.get(this.#grids[sheet]);
      if (!watches) continue;
      const known = watches.byRange.get(key);
      if (known && !this.#thinned.has(known)) {
        known.liveCount = known.readers.push(reader);
        continue;
      }
      const box = { minX: columns.first, minY: rows.first, maxX: columns.last, maxY: rows.last };
      const watch = { ...box, readers: [reader], liveCount: 1 };
      watches.byRange.set(key, watch);
      if (!added.get(watches)?.push(watch)) added.set(watches, [watch]);
    }
  }
}
