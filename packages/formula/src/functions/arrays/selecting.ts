/** Functions that keep some rows or columns of an array. */
import { ANY_VALUE, ARRAY, INTEGER, LOGICAL, omissible, rest, SETTINGS } from "../../evaluator/parameters.js";
import { foldCase } from "../../values/compare.js";
import { toLogical } from "../../values/convert.js";
import { checkArraySize, Matrix } from "../../values/matrix.js";
import { asShown, truncate } from "../../values/numbers.js";
import { Errors, errorNamed, FormulaError, type Scalar } from "../../values/scalar.js";
import type { Settings } from "../../values/settings.js";
import type { Table } from "../../values/table.js";
import type { Value } from "../../values/value.js";
import { defineRemembered } from "../matrices/remembered.js";
import { across, COLUMNS, type Direction, directionAlong, indexesTo, ROWS, valuesOf } from "./lines.js";

/** LibreOffice's error for a filter that leaves nothing. */
const NOTHING_LEFT = errorNamed("Err:533");

function filter(settings: Settings, table: Table, include: Table, ifEmpty: Value | undefined): Value {
  const direction = directionAlong(include, table);
  if (!direction) return Errors.parameterList;
  const distinctCount = Math.max(direction.distinctCount(table), direction.distinctCount(include));
  const kept = indexesTo(distinctCount).filter((line) => {
    const holds = toLogical(direction.at(include, line, 0), settings);
    if (holds instanceof FormulaError) throw holds;
    return holds;
  });
  if (kept.length > 0) return direction.arrange(table, kept, distinctCount);
  return ifEmpty === undefined ? NOTHING_LEFT : ifEmpty;
}

/** Equal for values that UNIQUE takes for the same: letter case and the digits beyond the 15th make no difference. */
function identityOf(value: Scalar): Scalar {
  if (typeof value === "number") return asShown(value);
  if (typeof value === "string") return foldCase(value);
  return value;
}

/** For each distinct line, the first line that equals it. Lines are told apart by one position after the other. */
function firstEquals(table: Table, direction: Direction): number[] {
  const lines = indexesTo(direction.distinctCount(table));
  const length = across(direction).distinctCount(table);
  checkArraySize(lines.length * length);
  const firsts = lines.map(() => 0);
  for (let position = 0; position < length; position++) {
    const valueNumbers = new Map<Scalar, number>();
    const groups = new Map<number, number>();
    for (const line of lines) {
      const value = identityOf(direction.at(table, line, position));
      if (!valueNumbers.has(value)) valueNumbers.set(value, line);
      const key = (firsts[line] as number) * lines.length + (valueNumbers.get(value) as number);
      if (!groups.has(key)) groups.set(key, line);
      firsts[line] = groups.get(key) as number;
    }
  }
  return firsts;
}

function unique(table: Table, byColumn: boolean, exactlyOnce: boolean): Matrix | FormulaError {
  const direction = byColumn ? COLUMNS : ROWS;
  const firsts = firstEquals(table, direction);
  const repeated = new Set(firsts.filter((first, line) => first !== line));
  if (direction.count(table) > firsts.length) repeated.add(firsts.at(-1) as number);
  const kept = firsts.filter((first, line) => first === line && !(exactlyOnce && repeated.has(line)));
  return kept.length === 0 ? Errors.notAvailable : direction.select(table, kept);
}

/** A negative position counts from the end. */
function choosing(direction: Direction) {
  return (table: Table, positions: readonly Table[]): Matrix => {
    const count = direction.count(table);
    checkArraySize(positions.reduce((size, { rowCount, columnCount }) => size + rowCount * columnCount, 0));
    const lines = positions.flatMap(valuesOf).map((value) => {
      if (value instanceof FormulaError) throw value;
      const position = typeof value === "number" ? truncate(value) : 0;
      if (position === 0 || Math.abs(position) > count) throw Errors.parameterList;
      return position < 0 ? count + position : position - 1;
    });
    return direction.select(table, lines);
  };
}

/** Some neighbouring lines. */
interface Stretch {
  readonly first: number;
  readonly count: number;
}

function taken(lineCount: number, amount: number): Stretch {
  return { first: amount < 0 ? lineCount + amount : 0, count: Math.abs(amount) };
}

function leftByDropping(lineCount: number, amount: number): Stretch {
  return { first: Math.max(amount, 0), count: lineCount - Math.abs(amount) };
}

/** As in LibreOffice, an amount that reaches the size of the array leaves it whole, even for DROP. */
function cutting(cut: (lineCount: number, amount: number) => Stretch) {
  const stretchOf = (count: number, amount: number | undefined): Stretch =>
    amount === undefined || Math.abs(amount) >= count ? { first: 0, count } : cut(count, amount);
  return (table: Table, rowAmount: number | undefined, columnAmount: number | undefined): Matrix | FormulaError => {
    const rows = stretchOf(table.rowCount, rowAmount);
    const columns = stretchOf(table.columnCount, columnAmount);
    if (rows.count === 0 || columns.count === 0) return Errors.notAvailable;
    const distinctRowCount = Math.min(Math.max(table.distinctRowCount - rows.first, 1), rows.count);
    const valueAt = (row: number, column: number): Scalar => table.at(rows.first + row, columns.first + column);
    return Matrix.build(rows.count, columns.count, valueAt, distinctRowCount);
  };
}

/** The functions of this family. */
export const SELECTING_FUNCTIONS = [
  defineRemembered("CHOOSECOLS", [ARRAY, rest(ARRAY)], choosing(COLUMNS)),
  defineRemembered("CHOOSEROWS", [ARRAY, rest(ARRAY)], choosing(ROWS)),
  defineRemembered("DROP", [ARRAY, omissible(INTEGER), omissible(INTEGER)], cutting(leftByDropping)),
  defineRemembered("FILTER", [SETTINGS, ARRAY, ARRAY, omissible(ANY_VALUE)], filter),
  defineRemembered("TAKE", [ARRAY, omissible(INTEGER), omissible(INTEGER)], cutting(taken)),
  defineRemembered("UNIQUE", [ARRAY, omissible(LOGICAL, false), omissible(LOGICAL, false)], unique),
];
