/** INDEX and OFFSET, which make one reference from another (part 4, sections 6.14.6 and 6.14.11). */
import { define } from "../../evaluator/definition.js";
import { eachReference, INTEGER, omissible, optional, RANGE, VALUE } from "../../evaluator/parameters.js";
import { type Area, SHEET_SIZE } from "../../syntax/address.js";
import { Matrix } from "../../values/matrix.js";
import { Range, RangeList } from "../../values/range.js";
import { Errors } from "../../values/scalar.js";
import type { Value } from "../../values/value.js";

function areaNumbered(source: Value, number: number): Range | Matrix {
  if (number < 1) throw Errors.argument;
  if (source instanceof RangeList && source.spansSheets) throw Errors.argument;
  const area = (source instanceof RangeList ? source.ranges : [source])[number - 1];
  if (area === undefined) throw Errors.reference;
  if (area instanceof Range || area instanceof Matrix) return area;
  throw Errors.parameterList;
}

function partOf(table: Range | Matrix, { row, column, rowCount, columnCount }: Area): Value {
  if (table instanceof Range) return table.part(row, column, rowCount, columnCount);
  if (rowCount * columnCount === 1) return table.at(row, column);
  const distinctRowCount = Math.min(table.distinctRowCount, rowCount);
  return Matrix.build(rowCount, columnCount, (down, across) => table.at(row + down, column + across), distinctRowCount);
}

/** A position of 0 means all rows or all columns. In a single row, a position that stands alone counts across. */
function index(source: Value, first: number, second: number | undefined, areaNumber: number): Value {
  const table = areaNumbered(source, areaNumber);
  const standsAlone = second === undefined || (table instanceof Matrix && second === 0 && first > 1);
  const countsAcross = standsAlone && table.rowCount === 1;
  const row = countsAcross ? 0 : first;
  const column = countsAcross ? first : (second ?? 0);
  if (row < 0 || column < 0 || row > table.rowCount || column > table.columnCount) return Errors.argument;
  return partOf(table, {
    row: Math.max(row - 1, 0),
    column: Math.max(column - 1, 0),
    rowCount: row === 0 ? table.rowCount : 1,
    columnCount: column === 0 ? table.columnCount : 1,
  });
}

function offset(range: Range, down: number, across: number, height?: number, width?: number): Value {
  const moved = range.part(down, across, height ?? range.rowCount, width ?? range.columnCount);
  const fitsDown = moved.row >= 0 && moved.row + moved.rowCount <= Math.max(SHEET_SIZE.row, range.cells.rowCount);
  const fitsAcross = moved.column >= 0 && moved.column + moved.columnCount <= SHEET_SIZE.column;
  return fitsDown && fitsAcross && moved.rowCount > 0 && moved.columnCount > 0 ? moved : Errors.argument;
}

/** The functions of this family. */
export const PART_FUNCTIONS = [
  define("INDEX", [VALUE, optional(INTEGER, 0), optional(INTEGER), omissible(INTEGER, 1)], index),
  define("OFFSET", [eachReference(RANGE), INTEGER, INTEGER, omissible(INTEGER), omissible(INTEGER)], offset),
];
