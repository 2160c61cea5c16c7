/** VLOOKUP, HLOOKUP, LOOKUP and MATCH. */
import type { Context } from "../../evaluator/context.js";
import { define } from "../../evaluator/definition.js";
import { pick } from "../../evaluator/operands.js";
import {
  ARRAY,
  CONTEXT,
  forced,
  INTEGER,
  LOGICAL,
  NUMBER,
  optional,
  refined,
  SCALAR,
  SETTINGS,
  VALUE,
} from "../../evaluator/parameters.js";
import { Range, RangeList } from "../../values/range.js";
import { Errors, type FormulaError, type Scalar } from "../../values/scalar.js";
import type { Settings } from "../../values/settings.js";
import type { Table } from "../../values/table.js";
import { isScalar } from "../../values/value.js";
import { equalToNumber, equalToText, equalToTextOnly, matchingFor } from "./criterion.js";
import { Line } from "./line.js";
import { findSorted, type Sought } from "./sorted-search.js";

/** An empty cell is sought as an empty text. */
const SOUGHT = refined(SCALAR, (value): Sought => value ?? "");

/** One range or an array, but no single value. */
const SEARCHED = refined(VALUE, (value): Table | FormulaError =>
  isScalar(value) || value instanceof RangeList ? Errors.parameterList : value,
);

function findEqual(line: Line, sought: Sought, settings: Settings): number {
  if (typeof sought === "number") return line.first(equalToNumber(sought));
  const { table } = line;
  if (table instanceof Range) return line.first(equalToText(sought, matchingFor(table, settings), settings));
  return line.first(equalToTextOnly(sought, { patterns: "none", matchWholeCell: true, ignoresCase: true }));
}

function match(settings: Settings, sought: Sought, table: Table, kind: number): Scalar {
  const line = Line.of(table);
  if (!line) return Errors.parameterList;
  const place = kind === 0 ? findEqual(line, sought, settings) : findSorted(line, sought, kind > 0 ? 1 : -1, settings);
  return place < 0 ? Errors.notAvailable : place + 1;
}

function lookUpInTable(isVertical: boolean) {
  return (context: Context, sought: Sought, table: Table, position: number, isSorted: boolean): Scalar => {
    if (position < 1 || position > (isVertical ? table.columnCount : table.rowCount)) return Errors.argument;
    const line = new Line(table, isVertical);
    const { settings } = context;
    const place = isSorted ? findSorted(line, sought, 1, settings) : findEqual(line, sought, settings);
    if (place < 0) return Errors.notAvailable;
    return isVertical ? pick(table, place, position - 1, context) : pick(table, position - 1, place, context);
  };
}

/** Searches along the longer side of a table. A range of results that is too short goes on (section 6.14.8). */
function lookUp(context: Context, sought: Sought, table: Table, results: Table | undefined): Scalar {
  const resultLine = results && Line.of(results);
  if (results && !resultLine) return Errors.parameterList;
  const isVertical = table.rowCount >= table.columnCount;
  const place = findSorted(new Line(table, isVertical), sought, 1, context.settings);
  if (place < 0) return Errors.notAvailable;
  if (!resultLine)
    return isVertical
      ? pick(table, place, table.columnCount - 1, context)
      : pick(table, table.rowCount - 1, place, context);

  if (place >= resultLine.length && !(results instanceof Range)) return Errors.notAvailable;
  const goesDown = resultLine.length > 1 && resultLine.isVertical;
  return goesDown ? pick(resultLine.table, place, 0, context) : pick(resultLine.table, 0, place, context);
}

const IN_TABLE = [CONTEXT, SOUGHT, SEARCHED, INTEGER, optional(LOGICAL, true)] as const;

/** The functions of this family. */
export const LOOKUP_FUNCTIONS = [
  define("HLOOKUP", IN_TABLE, lookUpInTable(false), { format: "own" }),
  define("LOOKUP", [CONTEXT, SOUGHT, ARRAY, optional(ARRAY)], lookUp, { format: "own" }),
  define("MATCH", [SETTINGS, SOUGHT, forced(SEARCHED), optional(NUMBER, 1)], match),
  define("VLOOKUP", IN_TABLE, lookUpInTable(true), { format: "own" }),
];
