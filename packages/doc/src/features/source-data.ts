import { type Area, addressOfArea, columnName, SHEET_SIZE } from "@odfsmith/formula";
import { OdfError, shown } from "@odfsmith/xml";
import type { CellValue } from "../core/value.js";
import type { Grid } from "../sheet/grid.js";
import type { OnSheet } from "../sheet/place.js";

/** Whole columns end where the sheet's used range does. Any other area stays as it is. */
export function withinUsedRows(grid: Grid, area: Area): Area {
  return area.rowCount < SHEET_SIZE.row ? area : { ...area, rowCount: grid.extent.rowCount };
}

/** The index in the sheet of the column that has a heading or, with `orLetters`, else those letters. Throws if none. */
export function columnByHeading(
  { grid }: OnSheet,
  area: Area,
  wanted: string,
  { orLetters = false }: { readonly orLetters?: boolean } = {},
): number {
  const count = Math.min(area.columnCount, grid.extent.columnCount);
  const columns = Array.from({ length: count }, (_, index) => area.column + index);
  const headings = columns.map((column) => grid.read(area.row, column, true)?.text ?? "");

  let found = columns[headings.indexOf(wanted)];
  if (orLetters && /^[A-Z]{1,2}$/.test(wanted)) found ??= columns.find((column) => columnName(column) === wanted);
  if (found !== undefined) return found;
  throw new OdfError(
    "not-found",
    `there is no column ${shown(wanted)} in ${addressOfArea(area)}; the headings are ${headings.map(shown).join(", ")}`,
  );
}

/** A cell's value and text. A formula without a result cannot be filtered or summed, so it is refused. */
export function knownCell({ grid }: OnSheet, row: number, column: number): { value: CellValue; text: string } {
  const { value = null, formula = null, text = "" } = grid.read(row, column, true) ?? {};
  if (value !== null || formula === null) return { value, text };
  throw new OdfError(
    "unsupported",
    `${grid.place({ row, column })} has a formula without a result; calculate the book first`,
  );
}
