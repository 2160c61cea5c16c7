/** Cell addresses as people write them. Indexes count from 0. */
import { OdfError, shown } from "@odfsmith/xml";

/** The size of a sheet in LibreOffice and Excel. */
export const SHEET_SIZE = { row: 1_048_576, column: 16_384 } as const;
/** ODF itself sets no bound, and LibreOffice has a mode with this many rows. */
export const MAX_ROWS = 16_777_216;

/** The direction of an edit. Its values are also the keys of a `Position`. */
export type Axis = "row" | "column";

/** One cell, or the top left corner of an area. */
export interface Position {
  readonly row: number;
  readonly column: number;
}

/** A rectangle of cells. */
export interface Area extends Position {
  readonly rowCount: number;
  readonly columnCount: number;
}

/** The key under which an `Area` has its length along an axis. */
export const COUNT_OF = { row: "rowCount", column: "columnCount" } as const;

/** The letters of a column: 0 is "A", and 26 is "AA". */
export function columnName(column: number): string {
  return (column >= 26 ? columnName(Math.floor(column / 26) - 1) : "") + String.fromCharCode(65 + (column % 26));
}

/** The inverse of `columnName`, for letters in either case. It does not check that they are letters. */
export function columnIndex(letters: string): number {
  let column = 0;
  // The low five bits of a letter are its place in the alphabet.
  for (let at = 0; at < letters.length; at++) column = column * 26 + (letters.charCodeAt(at) & 31);
  return column - 1;
}

/** Such as "B2", without a sheet or dollar signs. */
export function addressOf({ row, column }: Position): string {
  return columnName(column) + (row + 1);
}

/** Such as "A1:C5", or just "A1" for a single cell. */
export function addressOfArea(area: Area): string {
  const last = { row: area.row + area.rowCount - 1, column: area.column + area.columnCount - 1 };
  return area.rowCount * area.columnCount === 1 ? addressOf(area) : `${addressOf(area)}:${addressOf(last)}`;
}

/** Returns the index, and throws `invalid-address` if no sheet can have it. */
export function checkIndex(axis: Axis, index: number): number {
  const limit = axis === "row" ? MAX_ROWS : SHEET_SIZE.column;
  if (Number.isInteger(index) && index >= 0 && index < limit) return index;
  throw new OdfError(
    "invalid-address",
    `a ${axis} index must be a whole number from 0 to ${limit - 1}, not ${shown(index)}`,
  );
}

/** Reads "B2", "B" or "2", with or without dollar signs. Undefined for other text, and beyond the largest sheet. */
function parseCorner(text: string): Partial<Position> | undefined {
  const [whole, letters, digits] = /^\s*(?:\$?([A-Za-z]{1,3}))?(?:\$?([1-9]\d{0,7}))?\s*$/.exec(text) ?? [];
  if (!whole?.trim()) return undefined;

  const row = digits === undefined ? undefined : Number(digits) - 1;
  const column = letters === undefined ? undefined : columnIndex(letters);
  const isOnSheet = (row ?? 0) < MAX_ROWS && (column ?? 0) < SHEET_SIZE.column;
  return isOnSheet ? { row, column } : undefined;
}

/** Reads the address of one cell, and throws `invalid-address` for anything else. */
export function parseAddress(address: string): Position {
  const corner = typeof address === "string" ? parseCorner(address) : undefined;
  const { row, column } = corner ?? {};
  if (row !== undefined && column !== undefined) return { row, column };
  throw new OdfError("invalid-address", `${shown(address)} is not a cell address, such as "B2" (columns go up to XFD)`);
}

/** The rows or columns between two corners: all if neither corner names one, and undefined if only one does. */
function spanBetween(axis: Axis, from: Partial<Position>, to: Partial<Position>) {
  const start = from[axis];
  const end = to[axis];
  if (start === undefined && end === undefined) return { first: 0, count: SHEET_SIZE[axis] };
  if (start === undefined || end === undefined) return undefined;
  return { first: Math.min(start, end), count: Math.abs(start - end) + 1 };
}

function areaBetween(corners: readonly (Partial<Position> | undefined)[]): Area | undefined {
  const from = corners[0];
  const to = corners.at(-1);
  if (!from || !to || corners.length > 2) return undefined;
  // A corner by itself must be a cell: "A" is no range.
  if (corners.length === 1 && (from.row === undefined || from.column === undefined)) return undefined;

  const rows = spanBetween("row", from, to);
  const columns = spanBetween("column", from, to);
  if (!rows || !columns) return undefined;
  return { row: rows.first, rowCount: rows.count, column: columns.first, columnCount: columns.count };
}

/** Reads "B2", "A1:C5", whole columns as "A:C", or whole rows as "2:4". Throws `invalid-address` for anything else. */
export function parseArea(address: string): Area {
  const area = typeof address === "string" ? areaBetween(address.split(":").map(parseCorner)) : undefined;
  if (area) return area;
  throw new OdfError("invalid-address", `${shown(address)} is not a range, such as "A1:C5", "A:C" or "2:4"`);
}

/** One cell, for what takes an area. */
export function cellArea(row: number, column: number): Area {
  return { row, column, rowCount: 1, columnCount: 1 };
}

/** Whole rows or whole columns. */
export function bandArea(axis: Axis, first: number, count: number): Area {
  return {
    row: 0,
    column: 0,
    rowCount: MAX_ROWS,
    columnCount: SHEET_SIZE.column,
    [axis]: first,
    [COUNT_OF[axis]]: count,
  };
}

/** The cells that are in both areas, or undefined if there are none. */
export function overlap(a: Area, b: Area): Area | undefined {
  const row = Math.max(a.row, b.row);
  const column = Math.max(a.column, b.column);
  const rowCount = Math.min(a.row + a.rowCount, b.row + b.rowCount) - row;
  const columnCount = Math.min(a.column + a.columnCount, b.column + b.columnCount) - column;
  return rowCount > 0 && columnCount > 0 ? { row, column, rowCount, columnCount } : undefined;
}

/** Whether every cell of `inner` is in `outer`. An area contains itself. */
export function contains(outer: Area, inner: Area): boolean {
  const common = overlap(outer, inner);
  return common?.rowCount === inner.rowCount && common.columnCount === inner.columnCount;
}

/** What is left of `area` without `hole`, as up to four rectangles. */
export function subtract(area: Area, hole: Area): Area[] {
  const cut = overlap(area, hole);
  if (!cut) return [area];

  const below = cut.row + cut.rowCount;
  const right = cut.column + cut.columnCount;
  return [
    { ...area, rowCount: cut.row - area.row },
    { ...cut, column: area.column, columnCount: cut.column - area.column },
    { ...cut, column: right, columnCount: area.column + area.columnCount - right },
    { ...area, row: below, rowCount: area.row + area.rowCount - below },
  ].filter(({ rowCount, columnCount }) => rowCount > 0 && columnCount > 0);
}

/** The smallest area that holds both. */
export function bounds(a: Area, b: Area): Area {
  const row = Math.min(a.row, b.row);
  const column = Math.min(a.column, b.column);
  const rowCount = Math.max(a.row + a.rowCount, b.row + b.rowCount) - row;
  const columnCount = Math.max(a.column + a.columnCount, b.column + b.columnCount) - column;
  return { row, column, rowCount, columnCount };
}
