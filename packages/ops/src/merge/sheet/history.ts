/** What one side did to the sheets of the base, read from the operations that a diff finds. */
import type { Spreadsheet } from "@odfsmith/doc";
import { CellContent, type Grid, type Workbook } from "@odfsmith/doc/inside";
import type { Area } from "@odfsmith/formula";
import { childrenOf, type Markup, textOf } from "@odfsmith/xml";
import { cellPairs, type Side, stretches } from "../../basics/stretches.js";
import { Recorder } from "../../diff/recorder.js";
import { alignCells, alignSheets, type SheetAlignment } from "../../diff/sheet/places.js";
import { rowTest } from "../../diff/sheet/row-test.js";
import type { PasteEffect } from "../../operations/operation.js";
import { effectOf, isOnSheet } from "../../operations/registry.js";
import type { ConflictValue } from "../conflict.js";

/** Cells in which a side changed a value, formula, comment or shape. */
export interface Edit {
  readonly area: Area;
  readonly value: ConflictValue;
  readonly formula: string | null;
}

/** What one side did to one sheet. All places are those of the side's own sheet. */
export interface SheetHistory {
  readonly grid: Grid;
  /** Undefined for a sheet that the side has added. */
  readonly baseName: string | undefined;
  readonly alignment: SheetAlignment;
  readonly edits: readonly Edit[];
  readonly pastes: readonly PasteEffect[];
}

/** A cell's formula, or else its value, as a conflict lists it. */
export function valueIn(cell: Markup): ConflictValue {
  const { value, formula } = CellContent.contentOf(cell);
  return formula === null ? value : { formula };
}

/** Formats are left out, and so are results and references, which change by themselves. */
function substanceOf(cell: Markup): string {
  const objects = childrenOf(cell).filter((child) => !CellContent.isCellText(child));
  return JSON.stringify([valueIn(cell), objects.map((child) => [child.name, childrenOf(child, "text:p").map(textOf)])]);
}

function editsBetween(old: Side, now: Side): Edit[] {
  const isSame = rowTest(old.book, now.book);
  const edits: Edit[] = [];
  for (const rows of stretches(old.grid.rows.runs, now.grid.rows.runs)) {
    if (rows.ours && rows.theirs && isSame(rows.ours, rows.theirs)) continue;
    for (const cells of cellPairs(old, now, rows)) {
      if (substanceOf(cells.old) === substanceOf(cells.wanted)) continue;
      const area = { row: rows.first, rowCount: rows.repeat, column: cells.first, columnCount: cells.repeat };
      edits.push({ area, value: valueIn(cells.wanted), formula: CellContent.contentOf(cells.wanted).formula });
    }
  }
  return edits;
}

/** One for each sheet of the side. `keysOf` gives the columns that the user has named as a sheet's key. */
export function historyOf(
  base: Spreadsheet,
  side: Workbook,
  keysOf: (sheet: string) => readonly number[],
): SheetHistory[] {
  const copy = base.fork();
  const book = copy.workbook;
  const baseNames = new Map(book.grids.map((grid) => [grid, grid.name]));
  const keysFor = (grid: Grid): readonly number[] => keysOf(baseNames.get(grid) ?? "");
  const recorder = new Recorder(copy);
  alignSheets(recorder, book, side);
  return [...alignCells(recorder, book, side, keysFor)].map(([old, alignment]) => {
    const grid = side.grid(old.name);
    const effects = recorder.changes.filter((change) => isOnSheet(change) && change.sheet === old.name).map(effectOf);
    const pastes = effects.filter((effect) => effect?.kind === "paste");
    const edits = editsBetween({ book, grid: old }, { book: side, grid });
    return { grid, baseName: baseNames.get(old), alignment, edits, pastes };
  });
}
