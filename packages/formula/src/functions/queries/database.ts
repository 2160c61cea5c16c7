/** DSUM and its kin (part 4, section 6.9). A database is a table whose first row names its fields. */

import type { Context } from "../../evaluator/context.js";
import { define, type FunctionDefinition } from "../../evaluator/definition.js";
import { pick } from "../../evaluator/operands.js";
import { CONTEXT, omissible, RANGE, refined, TABLE, VALUE } from "../../evaluator/parameters.js";
import { foldCase } from "../../values/compare.js";
import { toText } from "../../values/convert.js";
import { floor, sumOf } from "../../values/numbers.js";
import { Range, RangeList } from "../../values/range.js";
import { Errors, FormulaError, type Scalar } from "../../values/scalar.js";
import type { Settings } from "../../values/settings.js";
import type { Table } from "../../values/table.js";
import { isScalar } from "../../values/value.js";
import {
  mean,
  populationDeviation,
  populationVariance,
  sampleDeviation,
  sampleVariance,
} from "../statistics/measures.js";
import { type Criterion, criterionOf } from "./criterion.js";

/** A criterion for one column of the database. */
interface Requirement {
  readonly column: number;
  readonly criterion: Criterion;
}

/** The rows of the records that match, and the column of the field, if one is named. */
interface Records {
  readonly database: Table;
  readonly rows: readonly number[];
  readonly column: number | undefined;
}

/** A field's name or number. It is undefined if it is left out, 0, or a range of many cells. */
const FIELD = omissible(
  refined(VALUE, (value): Scalar | undefined => {
    if (value instanceof RangeList) return Errors.parameterList;
    if (value instanceof Range && value.rowCount * value.columnCount > 1) return undefined;
    const field = isScalar(value) ? value : value.at(0, 0);
    return field === 0 ? undefined : field;
  }),
);

function columnNamed(database: Table, name: Scalar, settings: Settings): number {
  const spell = (value: Scalar): string => {
    const text = toText(value, settings);
    return foldCase(typeof text === "string" ? text : text.name);
  };
  const sought = spell(name);
  for (let column = 0; column < database.columnCount; column++)
    if (spell(database.at(0, column)) === sought) return column;
  throw Errors.parameterList;
}

function columnOfField(database: Table, field: Scalar, settings: Settings): number {
  if (typeof field !== "number") return columnNamed(database, field, settings);
  if (field < 1) throw Errors.parameterList;
  if (floor(field) > database.columnCount) throw Errors.value;
  return floor(field) - 1;
}

/** A record matches if it meets all the requirements of any one row. As in LibreOffice, an empty row is passed over. */
function alternativesIn(criteria: Range, database: Table, settings: Settings): Requirement[][] {
  const columns = Array.from({ length: criteria.columnCount }, (_, column) =>
    columnNamed(database, criteria.at(0, column), settings),
  );
  const alternatives: Requirement[][] = [];
  for (let row = 1; row < criteria.usedRowCount; row++) {
    const requirements: Requirement[] = [];
    for (const [place, column] of columns.entries()) {
      const value = criteria.at(row, place);
      if (value === null || value === "") continue;
      const given = value instanceof FormulaError ? value.name : value;
      requirements.push({ column, criterion: criterionOf(given, database, settings) });
    }
    if (requirements.length > 0) alternatives.push(requirements);
  }
  return alternatives.length > 0 ? alternatives : [[]];
}

function recordsOf(database: Table, field: Scalar | undefined, criteria: Range, settings: Settings): Records {
  const column = field === undefined ? undefined : columnOfField(database, field, settings);
  const alternatives = alternativesIn(criteria, database, settings);
  const rowCount = database instanceof Range ? database.usedRowCount : database.rowCount;
  const rows: number[] = [];
  for (let row = 1; row < rowCount; row++) {
    const isMet = (each: Requirement): boolean => each.criterion.matches(database, row, each.column);
    if (alternatives.some((requirements) => requirements.every(isMet))) rows.push(row);
  }
  return { database, rows, column };
}

function valuesOf({ database, rows, column }: Records): Scalar[] {
  if (column === undefined) throw Errors.parameterList;
  return rows.map((row) => database.at(row, column));
}

/** Without a field, the functions that count take every record that is not empty. */
function counting(counts: (value: Scalar) => boolean) {
  return (records: Records): number => {
    if (records.column !== undefined) return valuesOf(records).filter(counts).length;
    const { database, rows } = records;
    const columns = Array.from({ length: database.columnCount }, (_, column) => column);
    return rows.filter((row) => columns.some((column) => database.at(row, column) !== null)).length;
  };
}

function ofNumbers(measure: (numbers: number[]) => number) {
  return (records: Records): Scalar => {
    const values = valuesOf(records);
    const error = values.find((value) => value instanceof FormulaError);
    return error ?? measure(values.filter((value) => typeof value === "number"));
  };
}

/** The result is 0 where there are no numbers. */
function folding(combine: (a: number, b: number) => number) {
  return ofNumbers((numbers) => (numbers.length === 0 ? 0 : numbers.reduce((a, b) => combine(a, b))));
}

function onlyValue(records: Records, context: Context): Scalar {
  const values = valuesOf(records);
  const [row, another] = records.rows.filter((_, index) => values[index] !== null);
  if (row === undefined) return Errors.value;
  return another === undefined ? pick(records.database, row, records.column ?? 0, context) : Errors.argument;
}

function defineQuery(name: string, measure: (records: Records, context: Context) => Scalar): FunctionDefinition {
  return define(name, [CONTEXT, TABLE, FIELD, RANGE], (context, database, field, criteria) =>
    measure(recordsOf(database, field, criteria, context.settings), context),
  );
}

const isNumber = (value: Scalar): boolean => typeof value === "number";
const isFilled = (value: Scalar): boolean => value !== null;
const multiply = (a: number, b: number): number => a * b;

/** The functions of this family. */
export const DATABASE_FUNCTIONS = [
  defineQuery("DAVERAGE", ofNumbers(mean)),
  defineQuery("DCOUNT", counting(isNumber)),
  defineQuery("DCOUNTA", counting(isFilled)),
  defineQuery("DGET", onlyValue),
  defineQuery("DMAX", folding(Math.max)),
  defineQuery("DMIN", folding(Math.min)),
  defineQuery("DPRODUCT", folding(multiply)),
  defineQuery("DSTDEV", ofNumbers(sampleDeviation)),
  defineQuery("DSTDEVP", ofNumbers(populationDeviation)),
  defineQuery("DSUM", ofNumbers(sumOf)),
  defineQuery("DVAR", ofNumbers(sampleVariance)),
  defineQuery("DVARP", ofNumbers(populationVariance)),
];
