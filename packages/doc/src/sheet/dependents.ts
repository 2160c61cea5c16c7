import { Mark, type OdfElement } from "@odfsmith/dom";
import type { Area } from "@odfsmith/formula";
import { type Precedents, precedentsOf } from "@odfsmith/formula";
import type RBush from "rbush";
import type { BBox } from "rbush";
import { loadRbush } from "../lazy.cjs";
import { MATRIX_COLUMNS, MATRIX_ROWS } from "./cell-content.js";
import type { Grid } from "./grid.js";
import { definitionsIn } from "./names.js";

/** A formula, and the cells that hold its result. */
export interface Formula {
  readonly grid: Grid;
  readonly area: Area;
  readonly isMatrix: boolean;
  readonly precedents: Precedents;
}

/** A range, and the formulas that read it. */
interface Watch extends BBox {
  readonly formulas: Formula[];
}

function boxOf({ row, column, rowCount, columnCount }: Area): BBox {
  return { minX: column, minY: row, maxX: column + columnCount - 1, maxY: row + rowCount - 1 };
}

/** The area that the origin of a matrix formula fills. */
export function matrixOf({ row, column }: Area, attributes: Readonly<Record<string, string>>): Area | undefined {
  const rows = attributes[MATRIX_ROWS];
  const columns = attributes[MATRIX_COLUMNS];
  if (!rows && !columns) return undefined;
  return { row, column, rowCount: Number(rows) || 1, columnCount: Number(columns) || 1 };
}

/** Notes that a formula reads an area of these sheets. Formulas that read the same area share one watch. */
function watchArea(sheets: readonly Map<string, Watch>[], area: Area, formula: Formula): void {
  const key = `${area.row} ${area.column} ${area.rowCount} ${area.columnCount}`;
  for (const sheet of sheets) {
    const watch = sheet.get(key) ?? { ...boxOf(area), formulas: [] };
    watch.formulas.push(formula);
    sheet.set(key, watch);
  }
}

/**
 * The formulas of a workbook, found by the cells that they read. Each is given out for a cell
 * only once: after that its result is gone, and so are the results that follow from it.
 */
export class Dependents {
  readonly all: Formula[] = [];
  readonly #watches = new Map<Grid, RBush<Watch>>();
  /** The formulas that may read any cell. */
  #openEnded: Formula[] = [];

  constructor(body: OdfElement, grids: readonly Grid[]) {
    const indexes = new Map(grids.map((grid, index) => [grid.name.toUpperCase(), index]));
    const global = definitionsIn(body);
    const locals = grids.map((grid) => definitionsIn(grid.element));
    const watches = grids.map(() => new Map<string, Watch>());

    for (const [own, grid] of grids.entries()) {
      const indexOf = (sheet: string | undefined): number =>
        sheet === undefined ? own : (indexes.get(sheet.toUpperCase()) ?? -1);
      const definitionOf = (name: string, sheet: string | undefined) =>
        locals[indexOf(sheet)]?.get(name.toUpperCase()) ?? global.get(name.toUpperCase());

      for (const { cell, ...block } of grid.blocks(Mark.Formula, "formula")) {
        const stored = cell.attributes["table:formula"];
        if (!stored) continue;
        const precedents = precedentsOf(stored, block, definitionOf);
        const matrix = matrixOf(block, cell.attributes);
        const formula = { grid, area: matrix ?? block, isMatrix: matrix !== undefined, precedents };
        this.all.push(formula);

        // The cells of a run share one text, but a relative name means something else in each.
        const isRunWithNames = precedents.names.size > 0 && block.rowCount * block.columnCount > 1;
        if (precedents.isOpenEnded || isRunWithNames) this.#openEnded.push(formula);
        for (const { from, to, area } of precedents.areas) {
          const first = Math.min(indexOf(from), indexOf(to));
          const last = Math.max(indexOf(from), indexOf(to));
          watchArea(watches.slice(Math.max(first, 0), last + 1), area, formula);
        }
      }
    }

    for (const [index, grid] of grids.entries()) {
      const tree = new (loadRbush().default)<Watch>();
      this.#watches.set(grid, tree.load([...(watches[index]?.values() ?? [])]));
    }
  }

  /** The formulas that read a cell of `area`, through a range that passes `test`, or may read any cell. */
  take(grid: Grid, area: Area, test: (range: BBox) => boolean = () => true): Formula[] {
    const tree = this.#watches.get(grid);
    const found = this.#openEnded;
    this.#openEnded = [];
    for (const watch of tree?.search(boxOf(area)) ?? []) {
      if (!test(watch)) continue;
      tree?.remove(watch);
      for (const formula of watch.formulas) found.push(formula);
    }
    return found;
  }
}
