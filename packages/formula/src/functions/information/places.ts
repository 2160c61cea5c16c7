/** Where a reference lies, and how large it is (part 4, section 6.13). None of these reads a cell. */
import type { Context } from "../../evaluator/context.js";
import { define } from "../../evaluator/definition.js";
import { CONTEXT, optional, rest, VALUE } from "../../evaluator/parameters.js";
import { type Area, type Axis, COUNT_OF } from "../../syntax/address.js";
import { Matrix } from "../../values/matrix.js";
import { type Range, RangeList } from "../../values/range.js";
import { Errors } from "../../values/scalar.js";
import { rangesIn, type Value } from "../../values/value.js";

/** The ranges of one reference, which has one on each of its sheets. A union is refused. */
function layersOf(value: Value): readonly [Range, ...Range[]] {
  if (value instanceof RangeList && !value.spansSheets) throw Errors.parameterList;
  return rangesIn(value) as [Range, ...Range[]];
}

/** Formulas that are filled down ask for the same numbers again and again, so the last ones are kept. */
const lastNumbers = (): Partial<Record<Axis, Matrix>> => ({});

function numbersAlong(axis: Axis) {
  return (context: Context, reference: Value | undefined): Value => {
    const area: Area = reference === undefined ? context : layersOf(reference)[0];
    const first = area[axis] + 1;
    const count = area[COUNT_OF[axis]];
    if (count === 1) return first;

    const known = context.sheet.cache(lastNumbers, 0, 0);
    const last = known[axis];
    if (last?.values.length === count && last.values[0] === first) return last;
    const numbers =
      axis === "row"
        ? Matrix.build(count, 1, (row) => first + row)
        : Matrix.build(1, count, (_, column) => first + column);
    known[axis] = numbers;
    return numbers;
  };
}

/** As in LibreOffice, it adds up over its arguments, and over the sheets of each. */
function lengthAlong(axis: Axis) {
  return (values: readonly Value[]): number =>
    values
      .flatMap((value): readonly (Matrix | Range)[] => (value instanceof Matrix ? [value] : layersOf(value)))
      .reduce((sum, table) => sum + table[COUNT_OF[axis]], 0);
}

function areas(reference: Value): number {
  return reference instanceof RangeList && reference.spansSheets ? 1 : rangesIn(reference).length;
}

function sheet(context: Context, which: Value | undefined): Value {
  if (which === undefined) return context.sheet.index + 1;
  const cells = typeof which === "string" ? context.book.sheetNamed(which) : layersOf(which)[0].cells;
  return cells ? cells.index + 1 : Errors.argument;
}

function sheets({ book }: Context, references: readonly Value[]): number {
  return references.length === 0 ? book.sheets.length : references.flatMap(layersOf).length;
}

/** The functions of this family. */
export const PLACE_FUNCTIONS = [
  define("AREAS", [VALUE], areas),
  define("COLUMN", [CONTEXT, optional(VALUE)], numbersAlong("column")),
  define("COLUMNS", [rest(VALUE, 0)], lengthAlong("column")),
  define("ROW", [CONTEXT, optional(VALUE)], numbersAlong("row")),
  define("ROWS", [rest(VALUE, 0)], lengthAlong("row")),
  define("SHEET", [CONTEXT, optional(VALUE)], sheet),
  define("SHEETS", [CONTEXT, rest(VALUE, 0)], sheets),
];
