/** References to cells, as OpenFormula (part 4, section 5.8) and range addresses (part 3, section 9.2) spell them. */
import { type Area, type Axis, columnIndex, columnName, MAX_ROWS, SHEET_SIZE } from "./address.js";

/** A row or column, counted from 0, and whether it has a dollar sign. */
export interface Coordinate {
  readonly index: number;
  readonly isAbsolute: boolean;
}

/** One end of a reference. A whole column has no row, and a whole row no column. */
export interface Corner {
  readonly sheet?: { readonly name: string; readonly isAbsolute: boolean };
  readonly row?: Coordinate;
  readonly column?: Coordinate;
}

/** One cell, or with `to` a range. */
export interface Reference {
  readonly from: Corner;
  readonly to?: Corner;
}

/** The source of a pattern for a name in apostrophes, inside which an apostrophe is doubled. */
export const QUOTED = "'(?:[^']|'')*'";
const CORNER = `(?:(\\$?)(${QUOTED}|[^\\].\\s#$':]+))?\\.(?:(\\$?)([A-Za-z]+))?(?:(\\$?)([1-9]\\d*))?`;
/** LibreOffice also reads a second corner without its dot. */
const RANGE = new RegExp(`^${CORNER}(?::${CORNER.replace(")?\\.", ")?\\.?").replace("]+))", "]+)(?=\\.))")})?$`);

/** The inverse of `quoteSheet`. A name without apostrophes around it stays as it is. */
export function unquote(name: string): string {
  return name.startsWith("'") ? name.slice(1, -1).replaceAll("''", "'") : name;
}

/** Puts a sheet's name in apostrophes, unless it is a plain word. */
export function quoteSheet(name: string): string {
  const isPlain = /^[\p{L}_][\p{L}\p{N}_]*$/u.test(name);
  return isPlain ? name : `'${name.replaceAll("'", "''")}'`;
}

/** Office suites find a sheet whatever the case of its name. */
export function sameName(a: string, b: string): boolean {
  return a === b || a.toUpperCase() === b.toUpperCase();
}

function corner([sheetDollar, sheet, columnDollar, column, rowDollar, row]: readonly (string | undefined)[]):
  | Corner
  | undefined {
  if (column === undefined && row === undefined) return undefined;
  return {
    sheet: sheet === undefined ? undefined : { name: unquote(sheet), isAbsolute: sheetDollar === "$" },
    column: column === undefined ? undefined : { index: columnIndex(column), isAbsolute: columnDollar === "$" },
    row: row === undefined ? undefined : { index: Number(row) - 1, isAbsolute: rowDollar === "$" },
  };
}

/** Reads "$Sheet1.A1:.B2". Gives undefined for a reference to another file, or one that is broken. */
export function parseReference(text: string): Reference | undefined {
  const match = RANGE.exec(text);
  const from = match && corner(match.slice(1, 7));
  return from ? { from, to: corner(match.slice(7)) } : undefined;
}

const dollar = (part: { isAbsolute: boolean }): string => (part.isAbsolute ? "$" : "");

/** The cell part alone, such as "$B2". */
export function formatCell({ row, column }: Corner): string {
  return (column ? dollar(column) + columnName(column.index) : "") + (row ? dollar(row) + (row.index + 1) : "");
}

/** The stored spelling, such as "$Sheet1.A1:.B2", without the brackets that a formula adds. */
export function formatReference({ from, to }: Reference): string {
  const format = (end: Corner): string =>
    `${end.sheet ? dollar(end.sheet) + quoteSheet(end.sheet.name) : ""}.${formatCell(end)}`;
  return to ? `${format(from)}:${format(to)}` : format(from);
}

/** The first and last index on an axis. */
export function spanOf({ from, to = from }: Reference, axis: Axis): [first: number, last: number] {
  const a = from[axis]?.index;
  const b = to[axis]?.index;
  if (a === undefined || b === undefined) return [0, (axis === "row" ? MAX_ROWS : SHEET_SIZE.column) - 1];
  return a <= b ? [a, b] : [b, a];
}

/** The cells that a reference covers, in whichever order its corners come. */
export function areaOf(reference: Reference): Area {
  const [row, lastRow] = spanOf(reference, "row");
  const [column, lastColumn] = spanOf(reference, "column");
  return { row, column, rowCount: lastRow - row + 1, columnCount: lastColumn - column + 1 };
}

/** A reference that names its sheet at both ends, as range addresses should. */
export function referenceTo(sheet: string, area: Area, isAbsolute = false): Reference {
  const end = (row: number, column: number): Corner => ({
    sheet: { name: sheet, isAbsolute },
    row: { index: row, isAbsolute },
    column: { index: column, isAbsolute },
  });
  const isRange = area.rowCount * area.columnCount > 1;
  return {
    from: end(area.row, area.column),
    to: isRange ? end(area.row + area.rowCount - 1, area.column + area.columnCount - 1) : undefined,
  };
}

/** The items of a list of range addresses, which spaces part. */
export function splitAddresses(list: string): string[] {
  return list.match(/(?:'(?:[^']|'')*'|[^\s'])+/g) ?? [];
}
