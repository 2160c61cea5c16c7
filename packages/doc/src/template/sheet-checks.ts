/** Lays out the sheets of a template, and finds what would go wrong. It changes nothing. */
import { Mark } from "@odfsmith/dom";
import {
  displayFormula,
  formatReference,
  mapFormula,
  quoteSheet,
  type Reference,
  type ReferenceMap,
  SHEET_SIZE,
} from "@odfsmith/formula";
import { childrenOf, isMarkup, type Markup } from "@odfsmith/xml";
import { followOutsideRows } from "../sheet/follow.js";
import type { Grid } from "../sheet/grid.js";
import { checkSheetName } from "../sheet/sheet-names.js";
import type { Workbook } from "../sheet/workbook.js";
import { type Filling, filledText } from "./binding.js";
import { holds, Layout, type PlacedRow, rowsOfSection } from "./layout.js";
import type { Branch, Fixed, SheetPlan } from "./plan.js";
import type { Problems } from "./problems.js";
import { type Expanding, type Origin, References } from "./sheet-references.js";

/** The markup that a row has in the template. */
export const elementOf = (part: Fixed | Branch): Markup =>
  part.kind === "branch" ? part.element : (part.content as Markup);

/** Whether a row of a sheet only moves. */
export function isUntouched(sheet: Expanding | undefined, row: number): boolean {
  return !sheet || sheet.layout.gaps.some(({ source, count }) => row >= source && row < source + count);
}

/** The formulas of a workbook. Of a repeated row, the last copy stands for all. */
function formulasOf(book: Workbook, sheets: readonly Expanding[]): (Origin & { formula: string; place: string })[] {
  return book.grids.flatMap((grid) => {
    const sheet = sheets.find((each) => each.grid === grid);
    const untouched = grid.blocks(Mark.Formula, "formula").filter(({ row }) => isUntouched(sheet, row));
    const lastCopies = new Map<number, PlacedRow>(
      sheet?.layout.rows.filter(({ filling }) => filling).map((row) => [row.source, row]),
    );
    const cells = [
      ...untouched.map(({ cell, ...area }) => ({ cell, row: undefined, place: grid.place(area) })),
      ...[...lastCopies.values()].flatMap((row) =>
        childrenOf(elementOf(row.part)).map((cell) => ({
          cell,
          row,
          place: `${quoteSheet(grid.name)}, row ${row.source + 1}`,
        })),
      ),
    ];
    return cells.flatMap(({ cell, row, place }) => {
      const formula = isMarkup(cell) && cell.attributes["table:formula"];
      return formula ? { sheet: grid.name, row, formula, place } : [];
    });
  });
}

/** A map that only looks. */
function visiting(visit: (reference: Reference) => void): ReferenceMap {
  return (reference) => {
    visit(reference);
    return reference;
  };
}

function checkAreas(book: Workbook, { grid, layout }: Expanding, problems: Problems): void {
  for (const area of [...grid.merges, ...book.matrices.in(grid)]) {
    const last = area.row + area.rowCount - 1;
    const left = layout.sections.find((section) => holds(section, area.row) && !holds(section, last));
    const isMatrix = !grid.merges.some((each) => each.row === area.row && each.column === area.column);
    const entered = isMatrix
      ? layout.sections.find(
          (each) => !holds(each, area.row) && rowsOfSection(each).first <= last && rowsOfSection(each).first > area.row,
        )
      : undefined;
    const cut = left ?? entered;
    if (cut)
      problems.add(
        cut.tag,
        `the ${isMatrix ? "array formula" : "merged cells"} at ${grid.place(area)} would be cut by the section`,
      );
  }
  const tail = layout.gaps.at(-1);
  const end = (tail?.place ?? 0) + Math.max(grid.extent.rowCount - (tail?.source ?? 0), 0);
  const [section] = layout.sections;
  if (section && end > SHEET_SIZE.row)
    problems.add(section.tag, `the sheet would have ${end} rows, and can have ${SHEET_SIZE.row}`, "limit-exceeded");
}

/** The new names of the sheets that have tags in theirs. */
export function sheetNames(
  book: Workbook,
  plans: readonly SheetPlan[],
  filling: Filling,
  problems: Problems,
): Map<Grid, string> {
  const names = new Map<Grid, string>();
  for (const { index, name: pattern } of plans.filter(({ name }) => name.length > 1)) {
    const grid = book.grid(index);
    try {
      const name = checkSheetName(filledText(pattern, filling));
      book.checkFree(name, grid);
      const twin = [...names].find(([, other]) => other.toUpperCase() === name.toUpperCase());
      if (twin)
        problems.add(
          { place: "a sheet's name", source: grid.name },
          `it comes to the same as ${twin[0].name}`,
          "already-exists",
        );
      names.set(grid, name);
    } catch (error) {
      problems.caught({ place: "a sheet's name", source: grid.name }, error);
    }
  }
  return names;
}

/** The sheets whose rows have tags, each with its layout. */
export function layOutSheets(
  book: Workbook,
  plans: readonly SheetPlan[],
  filling: Filling,
  problems: Problems,
): Expanding[] {
  const sheets = plans.flatMap(({ index, rows }): Expanding[] =>
    rows?.kind === "branch"
      ? [{ grid: book.grid(index), parts: rows.parts, needed: new Set(), layout: new Layout(rows.parts, filling) }]
      : [],
  );
  if (sheets.every(({ layout }) => layout.sections.length === 0)) return sheets;
  const references = new References(sheets);
  const visitAddresses = (visit: (reference: Reference, sheet: string) => void): void => {
    for (const { grid } of sheets)
      followOutsideRows(book, {
        kind: "remap",
        sheet: grid.name,
        map: visiting((reference) => visit(reference, grid.name)),
      });
  };

  visitAddresses((reference, sheet) => references.note(reference, sheet));
  for (const { formula, sheet, row } of formulasOf(book, sheets))
    mapFormula(
      formula,
      visiting((reference) => references.note(reference, sheet, row?.source)),
    );
  for (const sheet of sheets) if (sheet.needed.size > 0) sheet.layout = new Layout(sheet.parts, filling, sheet.needed);

  const intrudes = (row: number): string =>
    `once its rows are repeated, it would take in the copies of row ${row + 1} too; let it cover the whole section`;
  for (const { formula, place, ...origin } of formulasOf(book, sheets))
    references.followFormula(formula, origin, (row) =>
      problems.add({ place, source: displayFormula(formula) }, intrudes(row)),
    );
  visitAddresses((reference, sheet) => {
    const row = reference.to && references.intruder(reference, { sheet });
    if (row !== undefined)
      problems.add({ place: "a name, chart or other range", source: formatReference(reference) }, intrudes(row));
  });
  for (const sheet of sheets) checkAreas(book, sheet, problems);
  return sheets;
}
