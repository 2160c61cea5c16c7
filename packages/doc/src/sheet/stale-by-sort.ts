/** Which results change when the rows of an area are sorted. One that rests on its own record alone goes with it. */
import { type Area, overlap, type Reading, rowsReading, spanRead, subtract } from "@odfsmith/formula";
import type { Fill } from "./fill.js";

/** Their results depend on where cells are, or on how a formula is spelled. */
const PLACE_AWARE = ["ROW", "FORMULA", "CELL"];

/** The cells that were sorted. */
export interface Sorted {
  readonly sheet: number;
  readonly area: Area;
}

function readsColumnsOf(reading: Reading, cells: Area, { sheet, area }: Sorted): boolean {
  const { first, last } = spanRead(reading, "column", cells);
  const isOnSheet = reading.firstSheet <= sheet && sheet <= reading.lastSheet;
  return isOnSheet && last >= area.column && first < area.column + area.columnCount;
}

/** Whether a formula among the sorted cells reads the same values as before. Several rows may be intersected by its own. */
function readsTheSame(reading: Reading, cell: Area, sorted: Sorted): boolean {
  const { sheet, area } = sorted;
  const rows = spanRead(reading, "row", cell);
  if (rows.first !== rows.last) return false;
  if (sheet < reading.firstSheet || sheet > reading.lastSheet) return true;
  if (reading.row.every(({ isRelative }) => !isRelative))
    return rows.first < area.row || rows.first >= area.row + area.rowCount || !readsColumnsOf(reading, cell, sorted);

  const columns = spanRead(reading, "column", cell);
  const isInRecord = columns.first >= area.column && columns.last < area.column + area.columnCount;
  const isOwnRow = reading.row.every(({ index, isRelative }) => isRelative && index === 0);
  return isOwnRow && isInRecord && reading.firstSheet === reading.lastSheet;
}

/** The stretches of a fill's rows whose results the sort may have changed. `end` is not included. */
export function rowsUpsetBySort(
  fill: Fill,
  sorted: Sorted,
  isOnSortedSheet: boolean,
): { first: number; end: number }[] {
  const { precedents, area } = fill;
  const rowsOf = ({ row, rowCount }: Area) => ({ first: row, end: row + rowCount });
  if (precedents.isOpenEnded || precedents.hasRelativeName) return [rowsOf(area)];

  const inside = isOnSortedSheet ? overlap(area, sorted.area) : undefined;
  const outside = inside && fill.kind === "copies" ? subtract(area, inside) : [fill.origins];
  const upset = outside.flatMap((cells) =>
    precedents.readings
      .filter((reading) => readsColumnsOf(reading, cells, sorted))
      .map((reading) => rowsReading(reading, cells, sorted.area.row, sorted.area.row + sorted.area.rowCount - 1)),
  );
  if (!inside) return upset;

  const cell = { ...inside, rowCount: 1, columnCount: 1 };
  const isPlaceAware = PLACE_AWARE.some((name) => precedents.functions.has(name));
  // A reference that the sort pushed off the sheet is an error now.
  const holds =
    !isPlaceAware &&
    !precedents.hasError &&
    precedents.readings.every((reading) => readsTheSame(reading, cell, sorted));
  return holds ? upset : [...upset, rowsOf(inside)];
}
