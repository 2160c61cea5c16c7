/** From numbers to the text of an address, and from that text to a reference (part 4, sections 6.14.2 and 6.14.7). */
import type { Context } from "../../evaluator/context.js";
import { define } from "../../evaluator/definition.js";
import { CONTEXT, INTEGER, LOGICAL, omissible, optional, TEXT } from "../../evaluator/parameters.js";
import { rangeOver, referenceOfName } from "../../evaluator/references.js";
import { type Area, type Axis, columnIndex, type Position, SHEET_SIZE } from "../../syntax/address.js";
import { type Coordinate, formatCell, QUOTED, unquote } from "../../syntax/reference.js";
import type { Cells } from "../../values/range.js";
import { Errors, type Scalar, Unsure } from "../../values/scalar.js";
import type { Value } from "../../values/value.js";

/** No address or name is longer, so longer texts need no search. */
const MAX_ADDRESS_LENGTH = 1024;

const A1_CELL = "(?:\\$?([A-Z]{1,3}))?(?:\\$?(\\d+))?";
const R1C1_PART = "(?:\\d+|\\[[+-]?\\d+\\])?";
const R1C1_CELL = `(?:R(${R1C1_PART}))?(?:C(${R1C1_PART}))?`;
const SHEET = `\\$?(${QUOTED}|[^'.:!]+)`;
/** Each gives the first sheet, the first cell in two parts, the last sheet, and the last cell in two parts. */
const A1_RANGE = new RegExp(`^(?:${SHEET}[.!])?${A1_CELL}(?::(?:${SHEET}[.!])?${A1_CELL})?$`, "i");
const R1C1_RANGE = new RegExp(`^(?:${SHEET}!)?${R1C1_CELL}(?::(?:${SHEET}!)?${R1C1_CELL})?$`, "i");
/** Excel's way: all that names the sheets stands before one exclamation mark. */
const EXCEL_SHEETS = new RegExp(`^(${QUOTED}|[^'!]+)!([^!]+)$`);
const NAME = new RegExp(`^(?:${SHEET}[.!])?([^'!]+)$`);
const OTHER_FILE = new RegExp(`^(?:${QUOTED}#|'?[^'!]*\\[[^\\]]*[^\\]\\d][^\\]]*\\][^!]*!)`);

/** A corner of a range. A whole column has no row, and a whole row no column. */
type Corner = Partial<Position>;

function a1Corner(letters: string | undefined, digits: string | undefined): Corner {
  return {
    row: digits === undefined ? undefined : Number(digits) - 1,
    column: letters === undefined ? undefined : columnIndex(letters),
  };
}

function r1c1Index(part: string | undefined, own: number): number | undefined {
  if (part === undefined) return undefined;
  return /^\d/.test(part) ? Number(part) - 1 : own + Number(part.slice(1, -1));
}

function spanBetween(from: Corner, to: Corner, axis: Axis): { first: number; count: number } | undefined {
  const start = from[axis];
  const end = to[axis];
  if (start === undefined && end === undefined) return { first: 0, count: SHEET_SIZE[axis] };
  if (start === undefined || end === undefined) return undefined;
  const first = Math.min(start, end);
  const last = Math.max(start, end);
  return first >= 0 && last < SHEET_SIZE[axis] ? { first, count: last - first + 1 } : undefined;
}

function areaBetween(from: Corner, to: Corner): Area | undefined {
  const rows = spanBetween(from, to, "row");
  const columns = spanBetween(from, to, "column");
  if (!rows || !columns || (from.row ?? from.column) === undefined) return undefined;
  return { row: rows.first, rowCount: rows.count, column: columns.first, columnCount: columns.count };
}

/** Undefined for a text that is no address. Where it names no sheet, it lies on `sheets`. */
function rangeSpelled(text: string, isA1: boolean, context: Context, sheets: readonly Cells[]): Value | undefined {
  const match = (isA1 ? A1_RANGE : R1C1_RANGE).exec(text);
  if (!match) return undefined;
  const cornerAt = (group: number): Corner =>
    isA1
      ? a1Corner(match[group], match[group + 1])
      : { row: r1c1Index(match[group], context.row), column: r1c1Index(match[group + 1], context.column) };
  const from = cornerAt(2);
  const isRange = text.replace(/'[^']*'/g, "").includes(":");
  if (isA1 && !isRange && (from.row === undefined || from.column === undefined)) return undefined;
  const area = areaBetween(from, isRange ? cornerAt(5) : from);

  const { book } = context;
  const first = match[1] ? book.sheetNamed(unquote(match[1])) : sheets[0];
  const unnamedLast = match[1] ? first : sheets.at(-1);
  const last = match[4] ? book.sheetNamed(unquote(match[4])) : unnamedLast;
  return area && first && last && rangeOver(book, first, last, area);
}

/** "Jan:Mar!A1", and "Q1.2!A1", whose sheet has a dot in its name. */
function excelRangeSpelled(text: string, isA1: boolean, context: Context): Value | undefined {
  const [, names, cells] = EXCEL_SHEETS.exec(text) ?? [];
  if (names === undefined || cells === undefined) return undefined;
  const spelled = unquote(names).split(":");
  const sheets = spelled.flatMap((name) => context.book.sheetNamed(name) ?? []);
  return sheets.length === spelled.length ? rangeSpelled(cells, isA1, context, sheets) : undefined;
}

/** As in LibreOffice, only a name whose formula is one reference counts. */
function rangeNamed(text: string, context: Context): Value | undefined {
  const { book, sheet } = context;
  const [, sheetName, name = ""] = NAME.exec(text) ?? [];
  const owner = sheetName === undefined ? undefined : book.sheetNamed(unquote(sheetName));
  const definition =
    book.host.definition(text.toUpperCase(), sheet.index) ??
    (owner && book.host.definition(name.toUpperCase(), owner.index));
  return definition && referenceOfName(definition, context);
}

function indirect(context: Context, text: string, isA1: boolean): Value {
  if (text.length > MAX_ADDRESS_LENGTH) return Errors.reference;
  const found =
    rangeNamed(text, context) ??
    rangeSpelled(text, isA1, context, [context.sheet]) ??
    excelRangeSpelled(text, isA1, context);
  if (found === undefined && OTHER_FILE.test(text)) throw new Unsure("refers to another file");
  return found ?? Errors.reference;
}

/** What stands before the cell in an address on the sheet `name`. A name that comes in apostrophes stays as it is. */
export function sheetPrefix(name: string, isExcel: boolean): string {
  if (name === "") return "";
  const isPlain = /^[\p{L}\p{N}_]+$/u.test(name) && !/^\d+$/.test(name);
  const isQuoted = /^'.*'(#.*)?$/s.test(name);
  return (isPlain || isQuoted ? name : `'${name.replaceAll("'", "''")}'`) + (isExcel ? "!" : ".");
}

function r1c1Part(letter: string, number: number, isAbsolute: boolean): string {
  if (isAbsolute) return `${letter}${number}`;
  return number === 0 ? letter : `${letter}[${number}]`;
}

/** The kinds from 5 to 8 are those from 1 to 4 again. In R1C1 style, a relative number is a distance. */
function address(context: Context, row: number, column: number, kind: number, isA1: boolean, sheet: string): Scalar {
  if (kind < 1 || kind > 8) return Errors.value;
  const coordinate = (axis: Axis, number: number, isAbsolute: boolean): Coordinate => {
    const index = isA1 || isAbsolute ? number - 1 : context[axis] + number;
    if (index < 0 || index >= SHEET_SIZE[axis]) throw Errors.argument;
    return { index, isAbsolute };
  };
  const corner = {
    row: coordinate("row", row, (kind - 1) % 4 < 2),
    column: coordinate("column", column, kind % 2 === 1),
  };
  const cell = isA1
    ? formatCell(corner)
    : r1c1Part("R", row, corner.row.isAbsolute) + r1c1Part("C", column, corner.column.isAbsolute);
  return sheet === "" ? cell : sheetPrefix(sheet, !isA1 || context.book.host.hasExcelAddresses()) + cell;
}

/** The functions of this family. */
export const ADDRESS_FUNCTIONS = [
  define(
    "ADDRESS",
    [CONTEXT, INTEGER, INTEGER, omissible(INTEGER, 1), omissible(LOGICAL, true), optional(TEXT, "")],
    address,
  ),
  define("INDIRECT", [CONTEXT, TEXT, optional(LOGICAL, true)], indirect),
];
