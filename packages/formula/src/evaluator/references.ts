/** Compiles references, and the operators that work on them (part 4, sections 5.8 and 6.4.11 to 6.4.13). */
import { type Area, type Axis, bounds, overlap, type Position, SHEET_SIZE } from "../syntax/address.js";
import { parseStored } from "../syntax/parser.js";
import type { Definition } from "../syntax/precedents.js";
import type { Corner, Reference } from "../syntax/reference.js";
import type { Operator } from "../syntax/tree.js";
import { Formats } from "../values/format.js";
import { type Cells, Range, RangeList } from "../values/range.js";
import { Errors, Unsure } from "../values/scalar.js";
import { rangesIn, type Value } from "../values/value.js";
import type { Book, Context, Evaluate } from "./context.js";
import { catchingErrors, type Operand, readCell } from "./operands.js";

/** The most ranges in a union or an intersection. */
const MAX_RANGES = 10_000;

/** What the references in some text count from. */
export interface Frame {
  readonly book: Book;
  /** The sheet of the formula that is calculated. */
  readonly sheet: Cells;
  /** The cell that the text was written for. */
  readonly origin: Position;
  /** In a name: how many sheets lie between the one that it was written for and `sheet`. */
  readonly sheetShift: number;
}

/** From the formula's own row or column to the one that a corner means. */
type Locate = (own: number) => number;

/** A relative reference in a name wraps around the edges of the sheet. */
function locator(corner: Corner, axis: Axis, frame: Frame, whole: number): Locate {
  const coordinate = corner[axis];
  if (!coordinate) return () => whole;
  const { index, isAbsolute } = coordinate;
  if (isAbsolute) return () => index;
  const offset = index - frame.origin[axis];
  const size = SHEET_SIZE[axis];
  return (own) => {
    const target = own + offset;
    if (target < 0) return target + size;
    return target >= size && own < size && index < size ? target - size : target;
  };
}

function sheetOf({ sheet }: Corner, fallback: Cells | undefined, { book, sheetShift }: Frame): Cells | undefined {
  if (!sheet) return fallback;
  const named = book.sheetNamed(sheet.name);
  return named && !sheet.isAbsolute ? book.sheets[named.index + sheetShift] : named;
}

/** One area on every sheet from one to another. */
export function rangeOver(
  book: Book,
  first: Cells,
  last: Cells,
  { row, column, rowCount, columnCount }: Area,
): Range | RangeList {
  if (first === last) return new Range(first, row, column, rowCount, columnCount);
  const sheets = book.sheets.slice(Math.min(first.index, last.index), Math.max(first.index, last.index) + 1);
  const ranges = sheets.map((cells) => new Range(cells, row, column, rowCount, columnCount));
  return new RangeList(ranges, true);
}

/** Gives the reference itself. One to a sheet that does not exist, or beyond the last column, is #REF!. */
export function compileReference({ from, to = from }: Reference, frame: Frame): Evaluate {
  const first = sheetOf(from, frame.sheet, frame);
  const last = sheetOf(to, first, frame);
  const locateTop = locator(from, "row", frame, 0);
  const locateBottom = locator(to, "row", frame, Math.max(SHEET_SIZE.row, first?.rowCount ?? 0) - 1);
  const locateLeft = locator(from, "column", frame, 0);
  const locateRight = locator(to, "column", frame, SHEET_SIZE.column - 1);
  return (context) => {
    context.format = Formats.general;
    const top = locateTop(context.row);
    const bottom = locateBottom(context.row);
    const left = locateLeft(context.column);
    const right = locateRight(context.column);
    if (!first || !last || Math.max(left, right) >= SHEET_SIZE.column) return Errors.reference;
    return rangeOver(frame.book, first, last, {
      row: Math.min(top, bottom),
      column: Math.min(left, right),
      rowCount: Math.abs(bottom - top) + 1,
      columnCount: Math.abs(right - left) + 1,
    });
  };
}

/** Whether a cell has neither a value nor a formula. It calculates nothing, so it closes no circle of references. */
export function isEmptyCell(cells: Cells, row: number, column: number): boolean {
  return cells.isFinal(row, column) && cells.value(row, column) === null;
}

/** What the references in the formula of a name count from, when a formula on `sheet` uses it. */
export function frameOfName({ base, baseSheet }: Definition, book: Book, sheet: Cells): Frame {
  const written = book.sheetNamed(baseSheet ?? "") ?? sheet;
  return { book, sheet, origin: base, sheetShift: sheet.index - written.index };
}

/** The reference that a name stands for. Undefined if its formula is anything else. */
export function referenceOfName(definition: Definition, context: Context): Value | undefined {
  const { root } = parseStored(definition.formula);
  if (root.kind === "external") throw new Unsure("refers to another file");
  if (root.kind !== "reference") return undefined;
  return compileReference(root.reference, frameOfName(definition, context.book, context.sheet))(context);
}

/** Reads a reference to one cell without making a `Range`. Undefined for any other reference. */
export function compileCellReading({ from, to }: Reference, frame: Frame): Evaluate<Operand> | undefined {
  const cells = sheetOf(from, frame.sheet, frame);
  if (to || !cells || !from.row || !from.column || from.column.index >= SHEET_SIZE.column) return undefined;
  const locateRow = locator(from, "row", frame, 0);
  const locateColumn = locator(from, "column", frame, 0);
  return (context) => readCell(cells, locateRow(context.row), locateColumn(context.column), context);
}

function listOf(ranges: readonly Range[]): Value {
  const [first] = ranges;
  if (!first) return Errors.null;
  return ranges.length === 1 ? first : new RangeList(ranges);
}

function around(ranges: readonly Range[], book: Book): Value {
  const sheets = ranges.map(({ cells }) => cells).sort((a, b) => a.index - b.index);
  const [first] = sheets;
  return first
    ? rangeOver(book, first, sheets.at(-1) ?? first, ranges.reduce<Area>(bounds, ranges[0] as Area))
    : Errors.reference;
}

function intersection(left: readonly Range[], right: readonly Range[]): Value {
  const common = left.flatMap((a) =>
    right.flatMap((b) => {
      const area = a.cells === b.cells ? overlap(a, b) : undefined;
      return area ? new Range(a.cells, area.row, area.column, area.rowCount, area.columnCount) : [];
    }),
  );
  return listOf(common);
}

function combine(operator: Operator | undefined, leftValue: Value, rightValue: Value, book: Book): Value {
  const left = rangesIn(leftValue);
  const right = rangesIn(rightValue);
  if (left.length * right.length > MAX_RANGES) return Errors.arrayTooLarge;
  if (operator === ":") return around([...left, ...right], book);
  if (operator === "~")
    return left.length + right.length > MAX_RANGES ? Errors.arrayTooLarge : listOf([...left, ...right]);
  return intersection(left, right);
}

/** Applies the operators for range, union and intersection, from the left. */
export function compileReferenceOperators(operators: readonly Operator[], operands: readonly Evaluate[]): Evaluate {
  return (context) => {
    const values = operands.map((operand) => operand(context));
    context.format = Formats.general;
    return catchingErrors(() =>
      values.reduce((left, right, index) => combine(operators[index - 1], left, right, context.book)),
    );
  };
}
