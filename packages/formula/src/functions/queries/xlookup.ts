/** XLOOKUP and XMATCH. Their arguments say how to match, and the document's settings do not. */
import { define } from "../../evaluator/definition.js";
import { ANY_VALUE, ARRAY, INTEGER, omissible, refined, SCALAR, SETTINGS } from "../../evaluator/parameters.js";
import { compareNumbers } from "../../values/compare.js";
import { Matrix } from "../../values/matrix.js";
import { Range } from "../../values/range.js";
import { Errors, type Scalar } from "../../values/scalar.js";
import type { Settings } from "../../values/settings.js";
import type { Table } from "../../values/table.js";
import type { Value } from "../../values/value.js";
import { bisect } from "./bisect.js";
import { type Criterion, EMPTY, equalToNumber, equalToTextOnly } from "./criterion.js";
import { Line } from "./line.js";
import { ascendingEntries, type Entry, onceWorthwhile } from "./ordering.js";
import { findAround, order, type Sought } from "./sorted-search.js";

/** How to search. */
interface Method {
  /** -1 takes the next smaller value if none is equal, and 1 the next larger. 2 has wildcards, and 3 is a regular expression. */
  readonly match: number;
  /** 1 searches from the first value and -1 from the last. 2 and -2 bisect an ascending and a descending line. */
  readonly search: number;
}

const oneOf = (allowed: readonly number[], fallback: number) =>
  omissible(
    refined(INTEGER, (mode) => (allowed.includes(mode) ? mode : Errors.argument)),
    fallback,
  );
const MATCH_MODE = oneOf([-1, 0, 1, 2, 3], 0);
const SEARCH_MODE = oneOf([-2, -1, 1, 2], 1);
const LINE = refined(ARRAY, (table) => Line.of(table) ?? Errors.parameterList);
const PATTERNS: Readonly<Record<number, Settings["patterns"]>> = { 2: "wildcards", 3: "regular-expressions" };

function equalTo(sought: Sought, match: number): Criterion {
  if (typeof sought === "number") return equalToNumber(sought);
  return equalToTextOnly(sought, { patterns: PATTERNS[match] ?? "none", matchWholeCell: true, ignoresCase: true });
}

/** The nearest number on one side of the one sought, if the line's numbers are kept in order and one lies there. */
function nearestNumber({ table }: Line, sought: number, side: number): number | undefined {
  const entries = onceWorthwhile("ascending entries", [table], () => ascendingEntries(table));
  if (!entries) return undefined;
  const above = bisect(0, entries.length, (index) => compareNumbers((entries[index] as Entry).value, sought) < 0);
  return entries[side > 0 ? above : above - 1]?.value;
}

/** The nearest value on one side of the one sought, which no value equals. */
function nearest(line: Line, sought: Sought, side: number, settings: Settings): Sought | undefined {
  let best: Sought | undefined = typeof sought === "number" ? nearestNumber(line, sought, side) : undefined;
  if (best !== undefined) return best;
  for (let place = 0; place < line.distinctLength; place++) {
    const value = line.at(place);
    if (typeof value === "object" || side * order(value, sought, settings) <= 0) continue;
    if (best === undefined || side * order(value, best, settings) < 0) best = value;
  }
  return best;
}

function bisecting(line: Line, sought: Sought, { match, search }: Method, settings: Settings): number {
  if (match > 1) throw Errors.value;
  const { less, notLess } = findAround(line, sought, search > 0 ? 1 : -1, settings);
  if (notLess >= 0 && order(line.at(notLess) as Sought, sought, settings) === 0) return notLess;
  if (match === 0) return -1;
  return match > 0 ? notLess : less;
}

function find(line: Line, sought: Sought | null, method: Method, settings: Settings): number {
  const { match, search } = method;
  const scan = (criterion: Criterion): number => (search > 0 ? line.first(criterion) : line.last(criterion));
  if (sought === null) return scan(EMPTY);
  if (Math.abs(search) === 2) return bisecting(line, sought, method, settings);
  const place = scan(equalTo(sought, match));
  if (place >= 0 || Math.abs(match) !== 1) return place;
  const next = nearest(line, sought, match, settings);
  if (next !== undefined) return scan(equalTo(next, 0));
  // An empty cell sorts after everything.
  return match > 0 ? scan(EMPTY) : -1;
}

/** A row or a column of a table. That of a range is a reference, so that it can be an end of another range. */
function sliceOf(table: Table, place: number, isRow: boolean): Value {
  const { rowCount, columnCount } = table;
  if (table instanceof Range) return isRow ? table.part(place, 0, 1, columnCount) : table.part(0, place, rowCount, 1);
  if (isRow) return Matrix.build(1, columnCount, (_, column) => table.at(place, column));
  return Matrix.build(rowCount, 1, (row) => table.at(row, place), table.distinctRowCount);
}

function xlookup(
  settings: Settings,
  sought: Sought | null,
  line: Line,
  results: Table,
  fallback: Value,
  match: number,
  search: number,
): Value {
  const isRow = line.length === 1 ? results.rowCount === 1 : line.isVertical;
  if ((isRow ? results.rowCount : results.columnCount) !== line.length) return Errors.parameterList;
  const place = find(line, sought, { match, search }, settings);
  return place < 0 ? fallback : sliceOf(results, place, isRow);
}

function xmatch(settings: Settings, sought: Sought | null, line: Line, match: number, search: number): Scalar {
  const place = find(line, sought, { match, search }, settings);
  return place < 0 ? Errors.notAvailable : place + 1;
}

const FALLBACK = omissible(ANY_VALUE, Errors.notAvailable);

/** The functions of this family. */
export const XLOOKUP_FUNCTIONS = [
  define("XLOOKUP", [SETTINGS, SCALAR, LINE, ARRAY, FALLBACK, MATCH_MODE, SEARCH_MODE], xlookup),
  define("XMATCH", [SETTINGS, SCALAR, LINE, MATCH_MODE, SEARCH_MODE], xmatch),
];
