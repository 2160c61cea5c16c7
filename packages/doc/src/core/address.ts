/** Cell addresses as people write them. Indexes count from 0. */
import { OdfError, shown } from "@odfsmith/xml";

/** The size of a sheet in LibreOffice and Excel. */
export const SHEET_SIZE = { row: 1_048_576, column: 16_384 } as const;
/** ODF itself sets no bound, and LibreOffice has a mode with this many rows. */
export const MAX_ROWS = 16_777_216;

export type Axis = "row" | "column";

export interface Position {
  readonly row: number;
  readonly column: number;
}

/** A rectangle of cells. */
export interface Area extends Position {
  readonly rowCount: number;
  readonly columnCount: number;
}

export const COUNT_OF = { row: "rowCount", column: "columnCount" } as const;

export function columnName(column: number): string {
  return (column >= 26 ? columnName(Math.floor(column / 26) - 1) : "") + String.fromCharCode(65 + (column % 26));
}

export function columnIndex(letters: string): number {
  let column = 0;
  for (let at = 0; at < letters.length; at++) column = column * 26 + (letters.charCodeAt(at) & 31);
  return column - 1;
}

export function addressOf({ row, column }: Position): string {
  return columnName(column) + (row + 1);
}

export function addressOfArea(area: Area): string {
  const last = { row: area.row + area.rowCount - 1, column: area.column + area.columnCount - 1 };
  return area.rowCount * area.columnCount === 1 ? addressOf(area) : `${addressOf(area)}:${addressOf(last)}`;
}

export function checkIndex(axis: Axis, index: number): number {
  const limit = axis === "row" ? MAX_ROWS : SHEET_SIZE.column;
  if (Number.isInteger(index) && index >= 0 && index < limit) return index;
  throw new OdfError(
    "invalid-address",
    `a ${axis} index must be a whole number from 0 to ${limit - 1}, not ${shown(index)}`,
  );
}

/** "B2", "B" or "2", with or without dollar signs. */
function parseCorner(text: string): Partial<Position> | undefined {
  const [whole, letters, digits] = /^\s*(?:\$?([A-Za-z]{1,3}))?(?:\$?([1-9]\d{0,7}))?\s*$/.exec(text) ?? [];
  const row = digits === undefined ? undefined : Number(digits) - 1;
  const column = letters === undefined ? undefined : columnIndex(letters);
  return whole?.trim() && (row ?? 0) < MAX_ROWS && (column ?? 0) < SHEET_SIZE.column ? { row, column } : undefined;
}

export function parseAddress(address: string): Position {
  const { row, column } = (typeof address === "string" && parseCorner(address)) || {};
  if (row !== undefined && column !== undefined) return { row, column };
  throw new OdfError("invalid-address", `${shown(address)} is not a cell address, such as "B2" (columns go up to XFD)`);
}

/** "B2", "A1:C5", whole columns as "A:C", or whole rows as "2:4". */
export function parseArea(address: string): Area {
  const corners = typeof address === "string" ? address.split(":").map(parseCorner) : [];
  const [from, to] = corners.length === 1 ? [corners[0], corners[0]] : corners;
  const span = (axis: Axis): [first: number, count: number] | undefined => {
    const [a, b] = [from?.[axis], to?.[axis]];
    if (a !== undefined && b !== undefined) return [Math.min(a, b), Math.abs(a - b) + 1];
    return from && to && a === b && corners.length === 2 ? [0, SHEET_SIZE[axis]] : undefined;
  };
  const [rows, columns] = [span("row"), span("column")];
  if (rows && columns && corners.length <= 2)
    return { row: rows[0], rowCount: rows[1], column: columns[0], columnCount: columns[1] };
  throw new OdfError("invalid-address", `${shown(address)} is not a range, such as "A1:C5", "A:C" or "2:4"`);
}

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

export function overlap(a: Area, b: Area): Area | undefined {
  const [row, column] = [Math.max(a.row, b.row), Math.max(a.column, b.column)];
  const rowCount = Math.min(a.row + a.rowCount, b.row + b.rowCount) - row;
  const columnCount = Math.min(a.column + a.columnCount, b.column + b.columnCount) - column;
  return rowCount > 0 && columnCount > 0 ? { row, column, rowCount, columnCount } : undefined;
}

export function contains(outer: Area, inner: Area): boolean {
  const common = overlap(outer, inner);
  return common?.rowCount === inner.rowCount && common.columnCount === inner.columnCount;
}

/** What is left of `area` without `hole`, as up to four rectangles. */
export function subtract(area: Area, hole: Area): Area[] {
  const cut = overlap(area, hole);
  if (!cut) return [area];
  const [below, right] = [cut.row + cut.rowCount, cut.column + cut.columnCount];
  return [
    { ...area, rowCount: cut.row - area.row },
    { ...cut, column: area.column, columnCount: cut.column - area.column },
    { ...cut, column: right, columnCount: area.column + area.columnCount - right },
    { ...area, row: below, rowCount: area.row + area.rowCount - below },
  ].filter(({ rowCount, columnCount }) => rowCount > 0 && columnCount > 0);
}

/** The smallest area that holds both. */
export function bounds(a: Area, b: Area): Area {
  const [row, column] = [Math.min(a.row, b.row), Math.min(a.column, b.column)];
  const rowCount = Math.max(a.row + a.rowCount, b.row + b.rowCount) - row;
  return { row, column, rowCount, columnCount: Math.max(a.column + a.columnCount, b.column + b.columnCount) - column };
}
