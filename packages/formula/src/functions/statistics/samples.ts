/** How the statistical functions read their data. */
import { numbersIn } from "../../evaluator/parameters.js";
import { Errors } from "../../values/scalar.js";
import type { Table } from "../../values/table.js";
import { tablesIn, type Value } from "../../values/value.js";
import { type Ascending, ascending } from "./measures.js";
import { remembered } from "./remembered.js";

/** The numbers in some arguments. Texts in ranges and arrays are passed over. */
export function numbersOf(values: readonly Value[]): number[] {
  const numbers: number[] = [];
  for (const value of values) numbersIn(value, numbers);
  return numbers;
}

/** The same, but each text counts as 0. */
export function numbersWithTexts(values: readonly Value[]): number[] {
  const numbers: number[] = [];
  for (const table of values.flatMap((value) => tablesIn(value ?? 0))) {
    table.forEach((each) => {
      if (typeof each === "object") throw each;
      numbers.push(typeof each === "number" ? each : 0);
    });
  }
  return numbers;
}

/** The numbers in some arguments, sorted. A fixed range is not sorted again and again. */
export function sortedNumbersOf(values: readonly Value[]): Ascending {
  return remembered("sorted", values, () => ascending(numbersOf(values)));
}

/** Two lists of one length. */
export interface Pairs {
  readonly first: readonly number[];
  readonly second: readonly number[];
}

/** The numbers of two tables of one shape, from the places where both have one. */
export function pairsOf(firstTable: Table, secondTable: Table): Pairs {
  if (firstTable.rowCount !== secondTable.rowCount || firstTable.columnCount !== secondTable.columnCount)
    throw Errors.argument;
  const first: number[] = [];
  const second: number[] = [];
  // Walking the second table calculates its formulas in one go, and finds the errors that stand beside empty cells.
  secondTable.forEach((value) => {
    if (typeof value === "object") throw value;
  });
  firstTable.forEach((value, row, column) => {
    if (typeof value === "object") throw value;
    const other = secondTable.at(row, column);
    if (typeof value !== "number" || typeof other !== "number") return;
    first.push(value);
    second.push(other);
  });
  return { first, second };
}
