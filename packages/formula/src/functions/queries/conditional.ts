/** COUNTIF, SUMIFS and their kin. */
import { define } from "../../evaluator/definition.js";
import {
  eachReference,
  omissible,
  pairs,
  refined,
  SCALAR,
  SETTINGS,
  TABLE,
  VALUE,
} from "../../evaluator/parameters.js";
import { SHEET_SIZE } from "../../syntax/address.js";
import { Matrix } from "../../values/matrix.js";
import { Range, RangeList } from "../../values/range.js";
import { Errors, type FormulaError, type Scalar } from "../../values/scalar.js";
import type { Settings } from "../../values/settings.js";
import type { Table } from "../../values/table.js";
import { isScalar, tablesIn } from "../../values/value.js";
import { BLANK, criterionOf } from "./criterion.js";
import { select } from "./select.js";
import { type Condition, Selection } from "./selection.js";

type Given = Condition["given"];
type Measure = (selection: Selection) => Scalar;

/** Ranges or an array, but no single value. */
const TABLES = eachReference(
  refined(VALUE, (value): readonly Table[] | FormulaError =>
    isScalar(value) ? Errors.parameterList : tablesIn(value),
  ),
);

/** One range or an array. */
const ONE_TABLE = eachReference(
  refined(VALUE, (value): Table | FormulaError =>
    isScalar(value) || value instanceof RangeList ? Errors.parameterList : value,
  ),
);

const TARGET = eachReference(TABLE);
const CONDITIONS = pairs(ONE_TABLE, SCALAR);

const count: Measure = (selection) => selection.count;
const sum: Measure = ({ totals }) => totals.error ?? totals.sum.value;
const greatest: Measure = ({ totals }) => totals.error ?? (totals.numberCount === 0 ? 0 : totals.greatest);
const least: Measure = ({ totals }) => totals.error ?? (totals.numberCount === 0 ? 0 : totals.least);
const average: Measure = ({ totals }) =>
  totals.error ?? (totals.numberCount === 0 ? Errors.divisionByZero : totals.sum.value / totals.numberCount);

function conditionOf(table: Table, given: Given, settings: Settings): Condition {
  return { table, given, criterion: criterionOf(given, table, settings) };
}

/** Only the top left corner of SUMIF's third argument counts: it has the size of the first (section 6.16.62). */
function sizedLike(target: Table, { rowCount, columnCount }: Table): Table {
  if (target.rowCount === rowCount && target.columnCount === columnCount) return target;
  if (target instanceof Range) return target.part(0, 0, Math.min(rowCount, SHEET_SIZE.row), columnCount);
  const valueAt = (row: number, column: number): Scalar =>
    row < target.rowCount && column < target.columnCount ? target.at(row, column) : null;
  return Matrix.build(rowCount, columnCount, valueAt, Math.min(rowCount, target.rowCount + 1));
}

function selectInEach(tables: readonly Table[], selectIn: (table: Table) => Selection): Selection {
  if (tables.length === 1) return selectIn(tables[0] as Table);
  const selection = new Selection();
  for (const table of tables) selection.include(selectIn(table));
  return selection;
}

function countIf(settings: Settings, tables: readonly Table[], given: Given): number {
  const selectIn = (table: Table): Selection =>
    select({ conditions: [conditionOf(table, given, settings)], target: undefined });
  return selectInEach(tables, selectIn).count;
}

function countBlank(tables: readonly Table[]): number {
  const selectIn = (table: Table): Selection =>
    select({ conditions: [{ table, given: "", criterion: BLANK }], target: undefined });
  return selectInEach(tables, selectIn).count;
}

function withOneCondition(measure: Measure) {
  return (settings: Settings, tables: readonly Table[], given: Given, target: Table | undefined): Scalar => {
    if (target && tables.length > 1) return Errors.parameterList;
    const selectIn = (table: Table): Selection =>
      select({ conditions: [conditionOf(table, given, settings)], target: sizedLike(target ?? table, table) });
    return measure(selectInEach(tables, selectIn));
  };
}

function withConditions(measure: Measure) {
  return (settings: Settings, target: Table | undefined, given: readonly [Table, Given][]): Scalar => {
    const conditions = given.map(([table, each]) => conditionOf(table, each, settings)) as [Condition, ...Condition[]];
    const { rowCount, columnCount } = target ?? conditions[0].table;
    if (conditions.some(({ table }) => table.rowCount !== rowCount || table.columnCount !== columnCount))
      return Errors.argument;
    return measure(select({ conditions, target }));
  };
}

const countIfs = withConditions(count);

/** The functions of this family. */
export const CONDITIONAL_FUNCTIONS = [
  define("AVERAGEIF", [SETTINGS, TABLES, SCALAR, omissible(ONE_TABLE)], withOneCondition(average)),
  define("AVERAGEIFS", [SETTINGS, TARGET, CONDITIONS], withConditions(average)),
  define("COUNTBLANK", [TABLES], countBlank),
  define("COUNTIF", [SETTINGS, TABLES, SCALAR], countIf),
  define("COUNTIFS", [SETTINGS, CONDITIONS], (settings, given) => countIfs(settings, undefined, given)),
  define("MAXIFS", [SETTINGS, TARGET, CONDITIONS], withConditions(greatest)),
  define("MINIFS", [SETTINGS, TARGET, CONDITIONS], withConditions(least)),
  define("SUMIF", [SETTINGS, TABLES, SCALAR, omissible(ONE_TABLE)], withOneCondition(sum)),
  define("SUMIFS", [SETTINGS, TARGET, CONDITIONS], withConditions(sum)),
];
