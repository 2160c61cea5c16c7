import type { Row } from "@odfsmith/dom";
import type { Area } from "@odfsmith/formula";
import type { Markup } from "@odfsmith/xml";
import type { Grid } from "../sheet/grid.js";
import type { Workbook } from "../sheet/workbook.js";
import type { Replacer } from "../text/replace.js";

/** Finds the changes to the text, comments and shapes of all sheets, and returns the functions that make them. */
export function prepareReplacing(book: Workbook, replacer: Replacer): (() => void)[] {
  return book.grids.flatMap((grid) => {
    const edits = grid.element.children("table:shapes").map((shapes) => replacer.prepare(shapes));
    for (const row of grid.rows.runs) {
      for (const { area, cell } of changedCells(row, replacer)) edits.push(() => write(book, grid, area, cell));
    }
    return edits;
  });
}

function* changedCells(row: Row, replacer: Replacer): Generator<{ area: Area; cell: Markup }> {
  const { cells } = row;
  for (const run of cells.runs) {
    if (run.repeat === 0) continue;
    const old = cells.markup(run);
    const before = replacer.count;
    const cell = replacer.inMarkup(old, true);
    // A match counts once for each cell that the run stands for.
    replacer.count = before + (replacer.count - before) * run.repeat * row.repeat;
    if (cell === old) continue;
    yield { area: { row: row.first, rowCount: row.repeat, column: run.first, columnCount: run.repeat }, cell };
  }
}

function write(book: Workbook, grid: Grid, area: Area, cell: Markup): void {
  book.results.cellsChanged(grid, area);
  grid.edit(area, () => cell);
}
