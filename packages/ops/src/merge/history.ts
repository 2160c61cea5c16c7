/** What one side did to the sheets of the base, read from the operations of a diff. */
import type { Spreadsheet } from "@odfsmith/doc";
import { CellContent, type Grid, type Workbook } from "@odfsmith/doc/inside";
import type { Area, Axis } from "@odfsmith/formula";
import { childrenOf, type Markup, textOf } from "@odfsmith/xml";
import { cellPairs, stretches } from "../basics/stretches.js";
import { Recorder } from "../diff/recorder.js";
import { rowTest } from "../diff/sheet/row-test.js";
import { alignBooks } from "../diff/sheet/sheets.js";
import { effectOf, isOnSheet } from "../operations/registry.js";
import type { Move } from "./bands.js";

/** What one side did to one sheet of the base. */
export interface SheetHistory {
  /** The side's own sheet. */
  readonly grid: Grid;
  readonly moves: Record<Axis, Move[]>;
  /** Where it changed a value, formula, comment or shape. */
  edits(): Area[];
}

/** Formats are left out, and so are results and references, which change by themselves. */
function substanceOf(cell: Markup): string {
  const { value, formula } = CellContent.contentOf(cell);
  return JSON.stringify([
    formula ?? value,
    childrenOf(cell).flatMap((child) =>
      CellContent.isCellText(child) ? [] : [child.name, childrenOf(child, "text:p").map(textOf)],
    ),
  ]);
}

function editsBetween(books: readonly [Workbook, Workbook], old: Grid, grid: Grid): Area[] {
  const isSame = rowTest(...books);
  const areas: Area[] = [];
  for (const rows of stretches(old.rows.runs, grid.rows.runs)) {
    if (rows.ours && rows.theirs && isSame(rows.ours, rows.theirs)) continue;
    for (const cells of cellPairs({ book: books[0], grid: old }, { book: books[1], grid }, rows)) {
      if (substanceOf(cells.old) !== substanceOf(cells.wanted))
        areas.push({ row: rows.first, rowCount: rows.repeat, column: cells.first, columnCount: cells.repeat });
    }
  }
  return areas;
}

/** By the name that each has in the base. A sheet that the side deleted is missing. */
export function historyOf(base: Spreadsheet, side: Workbook): Map<string, SheetHistory> {
  const copy = base.fork();
  const book = copy.workbook;
  const baseNames = new Map(book.grids.map((grid) => [grid, grid.name]));
  const recorder = new Recorder(copy);
  alignBooks(recorder, book, side, false);
  const histories = new Map<string, SheetHistory>();
  for (const old of book.grids) {
    const [name, grid] = [baseNames.get(old), side.grid(old.name)];
    const moves: SheetHistory["moves"] = { row: [], column: [] };
    for (const change of recorder.changes) {
      const effect = isOnSheet(change) && change.sheet === old.name ? effectOf(change) : undefined;
      if (effect?.kind === "shift") moves[effect.axis].push({ at: effect.at, count: effect.count });
    }
    let edits: Area[] | undefined;
    const find = (): Area[] => {
      edits ??= editsBetween([book, side], old, grid);
      return edits;
    };
    if (name !== undefined) histories.set(name, { grid, moves, edits: find });
  }
  return histories;
}
