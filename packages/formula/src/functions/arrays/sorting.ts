/** SORT and SORTBY. Both are stable, and take no notice of letter case. */
import { ARRAY, LOGICAL, omissible, rest, SETTINGS } from "../../evaluator/parameters.js";
import { compareTexts } from "../../values/compare.js";
import { toNumber } from "../../values/convert.js";
import { checkArraySize, type Matrix } from "../../values/matrix.js";
import { truncate } from "../../values/numbers.js";
import { Errors, type FormulaError, type Scalar } from "../../values/scalar.js";
import type { Settings } from "../../values/settings.js";
import type { Table } from "../../values/table.js";
import { defineRemembered } from "../matrices/remembered.js";
import { across, COLUMNS, type Direction, directionAlong, indexesTo, ROWS, valuesOf } from "./lines.js";

/** The values at one position along the lines of a table, and 1 for ascending or -1 for descending. */
interface Key {
  readonly table: Table;
  readonly position: number;
  readonly order: number;
}

/** Numbers for texts, in their alphabetical order. A text is sorted only once, however often it stands. */
function ranksOfTexts(values: readonly Scalar[], locale: string, first: number): Map<Scalar, number> {
  const compare = (a: string, b: string): number => compareTexts(a, b, locale, false);
  const texts = [...new Set(values.filter((value) => typeof value === "string"))].sort(compare);
  const ranks = new Map<Scalar, number>();
  let rank = first;
  for (const [index, text] of texts.entries()) {
    if (index > 0 && compare(texts[index - 1] as string, text) !== 0) rank++;
    ranks.set(text, rank);
  }
  return ranks;
}

/** Where a number first stands in an ascending list that has it. */
function placeIn(sorted: Float64Array, number: number): number {
  let low = 0;
  let high = sorted.length - 1;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if ((sorted[middle] as number) < number) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Numbers that sort as the values do: numbers, then texts, then errors. Empty cells come last in either order. */
function ranksOf(values: readonly Scalar[], order: number, locale: string): Int32Array {
  const numbers = new Float64Array(values.filter((value) => typeof value === "number")).sort();
  const texts = ranksOfTexts(values, locale, numbers.length);
  return new Int32Array(
    values.map((value) => {
      if (value === null) return values.length + 1;
      return order * (typeof value === "number" ? placeIn(numbers, value) : (texts.get(value) ?? values.length));
    }),
  );
}

function sorted(table: Table, direction: Direction, keys: readonly Key[], { locale }: Settings): Matrix {
  const distinctCount = keys.reduce(
    (most, key) => Math.max(most, direction.distinctCount(key.table)),
    direction.distinctCount(table),
  );
  checkArraySize(distinctCount * keys.length);
  const lines = indexesTo(distinctCount);
  const rankings = keys.map((key) => {
    const values = lines.map((line) => direction.at(key.table, line, key.position));
    return ranksOf(values, key.order, locale);
  });
  lines.sort((a, b) => {
    for (const ranks of rankings) if (ranks[a] !== ranks[b]) return (ranks[a] as number) - (ranks[b] as number);
    return 0;
  });
  return direction.arrange(table, lines, distinctCount);
}

/** The values of an argument, as whole numbers. One that is left out is 1. */
function integersOf(table: Table | undefined, settings: Settings): number[] {
  if (!table) return [1];
  return valuesOf(table).map((value) => {
    const number = toNumber(value, settings);
    if (typeof number !== "number") throw number;
    return truncate(number);
  });
}

function ordersOf(table: Table | undefined, settings: Settings): number[] {
  const orders = integersOf(table, settings);
  if (orders.some((order) => Math.abs(order) !== 1)) throw Errors.parameterList;
  return orders;
}

function sort(
  settings: Settings,
  table: Table,
  positionTable: Table | undefined,
  orderTable: Table | undefined,
  byColumn: boolean,
): Matrix | FormulaError {
  const direction = byColumn ? COLUMNS : ROWS;
  const positions = integersOf(positionTable, settings);
  const orders = ordersOf(orderTable, settings);
  if (orders.length !== 1 && orders.length !== positions.length) return Errors.parameterList;
  if (positions.some((position) => position < 1 || position > across(direction).count(table)))
    return Errors.parameterList;
  const keys = positions.map((position, index) => ({
    table,
    position: position - 1,
    order: orders[index % orders.length] as number,
  }));
  return sorted(table, direction, keys, settings);
}

/** Vectors and their orders take turns in `others`, and the last order may be absent. */
function sortBy(settings: Settings, table: Table, others: readonly (Table | undefined)[]): Matrix | FormulaError {
  const direction = others[0] && directionAlong(others[0], table);
  if (!direction) return Errors.parameterList;
  const keys: Key[] = [];
  for (let index = 0; index < others.length; index += 2) {
    const vector = others[index];
    const orders = ordersOf(others[index + 1], settings);
    if (!vector || directionAlong(vector, table) !== direction || orders.length > 1) return Errors.parameterList;
    keys.push({ table: vector, position: 0, order: orders[0] as number });
  }
  return sorted(table, direction, keys, settings);
}

/** The functions of this family. */
export const SORTING_FUNCTIONS = [
  defineRemembered("SORT", [SETTINGS, ARRAY, omissible(ARRAY), omissible(ARRAY), omissible(LOGICAL, false)], sort),
  defineRemembered("SORTBY", [SETTINGS, ARRAY, rest(omissible(ARRAY))], sortBy),
];
