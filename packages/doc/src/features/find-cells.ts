/** Finding cells by what they show or by their formulas, and replacing in formulas. */
import { type Area, displayFormula, type Position, toStoredFormula } from "@odfsmith/formula";
import { located, withAttributes } from "@odfsmith/xml";
import { checkOptions, checkWord } from "../core/options.js";
import { RepeatBudget } from "../core/repeats.js";
import { MATRIX_COLUMNS, MATRIX_ROWS, withoutResult } from "../sheet/cell-content.js";
import { visitFormulas } from "../sheet/formula-cells.js";
import type { Grid } from "../sheet/grid.js";
import type { OnSheet } from "../sheet/place.js";
import type { Workbook } from "../sheet/workbook.js";
import { everyMatchOf } from "../text/editing.js";
import type { Replacer } from "../text/replace.js";
import { shownText } from "./cell-text.js";

/** Where a book is searched. */
export interface SearchOptions {
  /** "values", the default, is what cells show. "formulas" is formulas as people type them, such as "=SUM(Rates!A1:A3)". */
  readonly in?: "values" | "formulas";
}

/** Checks the options. */
export function searchesFormulas(options: SearchOptions): boolean {
  const { in: where = "values" } = checkOptions("searching", options, ["in"]);
  return checkWord("in", where, ["values", "formulas"]) === "formulas";
}

/** The cells of a sheet that have a match, row by row. */
export function findCells(sheet: OnSheet, pattern: string | RegExp, inFormulas: boolean): Position[] {
  const { grid } = sheet;
  const expression = everyMatchOf(pattern);
  const budget = new RepeatBudget(grid.element.part.limits);
  const found: Position[] = [];
  for (const row of grid.rows.runs) {
    const { width } = row.summary;
    const columns: number[] = [];
    const runs = width === 0 ? [] : row.cells.runs.filter(({ first, repeat }) => repeat > 0 && first < width);
    for (const { first, repeat } of runs) {
      const formula = inFormulas ? grid.read(row.first, first)?.formula : undefined;
      const text = inFormulas ? formula && displayFormula(formula) : shownText(sheet, row.first, first);
      if (!text || text.search(expression) < 0) continue;
      budget.spend(row.repeat * repeat, 1);
      for (let column = first; column < first + repeat; column++) columns.push(column);
    }
    for (let down = 0; columns.length > 0 && down < row.repeat; down++)
      for (const column of columns) found.push({ row: row.first + down, column });
  }
  return found;
}

/** Replaces in every formula of a book. If one would be no formula afterwards, none is changed. */
export function replaceInFormulas(book: Workbook, replacer: Replacer): void {
  const changed: { grid: Grid; area: Area; isMatrix: boolean; formula: string }[] = [];
  for (const grid of book.grids) {
    const all: { area: Area; stored: string; isMatrix: boolean }[] = [];
    for (const row of grid.rows.runs)
      visitFormulas(row, (area, stored, isMatrix) => all.push({ area, stored, isMatrix }));
    for (const { area, stored, isMatrix } of all) {
      const typed = displayFormula(stored);
      const replaced = replacer.inText(typed, isMatrix ? 1 : area.rowCount * area.columnCount);
      try {
        if (replaced !== typed) changed.push({ grid, area, isMatrix, formula: toStoredFormula(replaced) });
      } catch (error) {
        throw located(error, grid.place(area));
      }
    }
  }

  for (const { grid, area, isMatrix, formula } of changed) {
    book.results.cellsChanged(grid, area);
    grid.edit(area, (cell) => {
      const hasFormula = !isMatrix || MATRIX_ROWS in cell.attributes || MATRIX_COLUMNS in cell.attributes;
      return withoutResult(hasFormula ? withAttributes(cell, { "table:formula": formula }) : cell);
    });
  }
}
