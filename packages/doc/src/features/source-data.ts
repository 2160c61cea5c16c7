import { type Area, addressOfArea, columnIndex, SHEET_SIZE } from "@odfsmith/formula";
import { OdfError, shown } from "@odfsmith/xml";
import type { CellValue } from "../core/value.js";
import type { Grid } from "../sheet/grid.js";
import type { OnSheet } from "../sheet/place.js";
import { shownText } from "./cell-text.js";

/** Whole columns end where the sheet's used range does. Any other area stays as it is. */
export function withinUsedRows(grid: Grid, area: Area): Area {
  return area.rowCount < SHEET_SIZE.row ? area : { ...area, rowCount: grid.extent.rowCount };
}

/** What the cells of an area's first row show, as far as the sheet has content. */
export function headingsOf({ grid }: OnSheet, area: Area): string[] {
  const count = Math.min(area.columnCount, grid.extent.columnCount);
  return Array.from({ length: count }, (_, index) => grid.read(area.row, area.column + index, true)?.text ?? "");
}

/** The index in the sheet of the column that has a heading or, with `orLetters`, else those letters. Throws if none. */
export function columnByHeading(
  sheet: OnSheet,
  area: Area,
  wanted: string,
  { orLetters = false, headings = headingsOf(sheet, area) }: { orLetters?: boolean; headings?: readonly string[] } = {},
): number {
  if (headings.includes(wanted)) return area.column + headings.indexOf(wanted);
  // A heading such as "QTY" that is not there must not pass for a column far beyond all content.
  const isLetters =
    orLetters && /^[A-Z]{1,3}$/.test(wanted) && columnIndex(wanted) < Math.max(sheet.grid.extent.columnCount, 26);
  const column = isLetters ? columnIndex(wanted) : -1;
  if (column >= area.column && column < area.column + area.columnCount) return column;
  const known = headings.length > 0 ? `; the headings are ${headings.map(shown).join(", ")}` : "";
  throw new OdfError("not-found", `there is no column ${shown(wanted)} in ${addressOfArea(area)}${known}`);
}

/** A formula without a result cannot be sorted, filtered or summed, so it is refused. */
export function knownValue({ grid }: OnSheet, row: number, column: number): CellValue {
  const cell = grid.read(row, column);
  if (!cell || cell.value !== null || cell.formula === null) return cell?.value ?? null;
  throw new OdfError(
    "unsupported",
    `${grid.place({ row, column })} has a formula without a result; calculate the book first`,
  );
}

/** `knownValue`, with the text that the cell shows. */
export function knownCell(sheet: OnSheet, row: number, column: number): { value: CellValue; text: string } {
  return { value: knownValue(sheet, row, column), text: shownText(sheet, row, column) };
}
