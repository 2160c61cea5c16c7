/** GETPIVOTDATA, in both of its syntaxes (part 4, section 6.14.4). */
import type { Context } from "../../evaluator/context.js";
import { define } from "../../evaluator/definition.js";
import type { PivotField, PivotTable } from "../../evaluator/host.js";
import { toOperand } from "../../evaluator/operands.js";
import { CONTEXT, pairs, SCALAR, TEXT, VALUE } from "../../evaluator/parameters.js";
import { type Axis, overlap } from "../../syntax/address.js";
import { QUOTED, unquote } from "../../syntax/reference.js";
import { foldCase } from "../../values/compare.js";
import { toText } from "../../values/convert.js";
import { Matrix } from "../../values/matrix.js";
import { Range } from "../../values/range.js";
import { Errors, FormulaError, type Scalar } from "../../values/scalar.js";
import type { Value } from "../../values/value.js";
import * as measures from "../statistics/measures.js";
import { type Constraints, type Member, type Summary, summaryOf, unsureOfPivot } from "./summary.js";

/** A field's name, or undefined to search all fields, and a member. */
type Condition = readonly [field: string | undefined, member: Scalar];

const sum = (numbers: readonly number[]): number => measures.sumOver(numbers, (number) => number);

/** By the names that files store: the word in a data field's caption, and the result for the numbers of a group. */
const FUNCTIONS = new Map<string, readonly [caption: string, measure: (numbers: readonly number[]) => number]>([
  ["auto", ["Sum", sum]],
  ["sum", ["Sum", sum]],
  ["count", ["Count", (numbers) => numbers.length]],
  ["countnums", ["Count", (numbers) => numbers.length]],
  ["average", ["Average", measures.mean]],
  ["median", ["Median", (numbers) => measures.median(measures.ascending(numbers))]],
  ["max", ["Max", (numbers) => measures.ascending(numbers).at(-1) ?? 0]],
  ["min", ["Min", (numbers) => measures.ascending(numbers)[0] ?? 0]],
  ["product", ["Product", (numbers) => numbers.reduce((product, number) => product * number, 1)]],
  ["stdev", ["StDev", measures.sampleDeviation]],
  ["stdevp", ["StDevP", measures.populationDeviation]],
  ["var", ["Var", measures.sampleVariance]],
  ["varp", ["VarP", measures.populationVariance]],
]);

/** "Field[Member]", or a word by itself. Spaces around a member count only within apostrophes. */
const ENTRY = new RegExp(`(${QUOTED}|[^\\s[]+)(?:\\[\\s*(${QUOTED}|[^\\]]*)\\s*\\])?`, "g");
const MAX_ENTRIES_LENGTH = 4096;

const isSame = (a: string | undefined, b: string): boolean => a !== undefined && foldCase(a) === foldCase(b);

function dataFieldNamed(table: PivotTable, name: string): PivotField | undefined {
  return table.fields.find((field) => {
    const captions = [field.name, field.caption, `${FUNCTIONS.get(field.function)?.[0]} - ${field.name}`];
    return field.role === "data" && captions.some((caption) => isSame(caption, name));
  });
}

function tableAt(reference: Value, { book }: Context): PivotTable {
  const isThere = ({ target }: PivotTable): boolean =>
    reference instanceof Range &&
    book.sheetNamed(target.sheet) === reference.cells &&
    !!overlap(target.area, reference);
  const table = book.host.pivotTables().findLast(isThere);
  if (!table) throw Errors.reference;
  return table;
}

function constraintsOf(conditions: readonly Condition[], table: PivotTable, summary: Summary): Constraints {
  const constraints = new Map<PivotField, Member>();
  for (const [name, value] of conditions) {
    const fields = table.fields.filter(
      (field) =>
        field.role !== "data" && (name === undefined || isSame(field.name, name) || isSame(field.caption, name)),
    );
    const [field, ...others] = fields.filter((each) => summary.find(each, value) !== undefined);
    const member = field && summary.find(field, value);
    if (!field || member === undefined || others.length > 0) throw Errors.reference;
    if ((constraints.get(field) ?? member) !== member) throw Errors.reference;
    constraints.set(field, member);
  }
  return constraints;
}

/** Whether the table has one row, or one column, for just these rows of its source: a detail or a total. */
function isShown(axis: Axis, table: PivotTable, summary: Summary, constraints: Constraints, rows: number[]): boolean {
  const fields = table.fields.filter(({ role }) => role === axis);
  const isUniform = (field: PivotField): boolean =>
    rows.every((row) => summary.memberAt(field, row) === summary.memberAt(field, rows[0] ?? 0));
  const firstMixed = fields.findIndex((field) => !isUniform(field));
  if (firstMixed < 0) return true;
  const depth = fields.findLastIndex((field) => constraints.has(field));
  if (depth < 0) return table.grandTotals.includes(axis);
  if (depth > firstMixed) return false;
  const subtotals = fields[depth]?.subtotals ?? [];
  if (subtotals.some((name) => name !== "auto")) throw unsureOfPivot("has subtotals with functions of their own");
  return subtotals.length > 0;
}

function resultOf(table: PivotTable, data: PivotField, conditions: readonly Condition[], context: Context): Scalar {
  const summary = summaryOf(table, context);
  const constraints = constraintsOf(conditions, table, summary);
  const rows = summary.rowsWith(constraints);
  const axes: readonly Axis[] = ["row", "column"];
  if (rows.length === 0 || !axes.every((axis) => isShown(axis, table, summary, constraints, rows)))
    return Errors.reference;

  const measure = FUNCTIONS.get(data.function)?.[1];
  if (!measure) throw unsureOfPivot(`has the function "${data.function}"`);
  const values = summary.valuesOf(data, rows).filter((value) => value !== null);
  if (data.function === "count") return values.length;
  if (values.some((value) => value instanceof FormulaError)) throw unsureOfPivot("has errors among its values");
  return measure(values.filter((value) => typeof value === "number"));
}

function textOf(value: Value, context: Context): string {
  const operand = toOperand(value, context, false);
  const text = toText(operand instanceof Matrix ? operand.at(0, 0) : operand, context.settings);
  if (text instanceof FormulaError) throw text;
  return text;
}

/** The alternative syntax, in which one text has the data field and all constraints. */
function resultOfEntries(table: PivotTable, entries: string, context: Context): Scalar {
  if (entries.length > MAX_ENTRIES_LENGTH) return Errors.textTooLong;
  const dataFields = table.fields.filter(({ role }) => role === "data");
  const conditions: Condition[] = [];
  let data = dataFieldNamed(table, entries);
  if (data) return resultOf(table, data, [], context);
  for (const [, word = "", member] of entries.matchAll(ENTRY)) {
    if (member?.includes(";") && !member.startsWith("'"))
      throw unsureOfPivot("is asked for a subtotal by its function");
    const named = member === undefined ? dataFieldNamed(table, unquote(word)) : undefined;
    if (named) data = named;
    else conditions.push(member === undefined ? [undefined, unquote(word)] : [unquote(word), unquote(member.trim())]);
  }
  if (dataFields.length === 1) data ??= dataFields[0];
  return data ? resultOf(table, data, conditions, context) : Errors.reference;
}

function getPivotData(context: Context, first: Value, second: Value, conditions: readonly Condition[]): Scalar {
  if (first instanceof Range && !(second instanceof Range) && conditions.length === 0)
    return resultOfEntries(tableAt(first, context), textOf(second, context), context);
  const table = tableAt(second, context);
  const data = dataFieldNamed(table, textOf(first, context));
  return data ? resultOf(table, data, conditions, context) : Errors.reference;
}

/** The functions of this family. */
export const PIVOT_FUNCTIONS = [define("GETPIVOTDATA", [CONTEXT, VALUE, VALUE, pairs(TEXT, SCALAR, 0)], getPivotData)];
