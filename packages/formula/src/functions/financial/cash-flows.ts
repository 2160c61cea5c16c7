/** The worth and the return of a series of payments. */

import { define } from "../../evaluator/definition.js";
import {
  ARRAY,
  forced,
  NUMBER,
  NUMBERS,
  omissible,
  optional,
  refined,
  rest,
  VALUE,
} from "../../evaluator/parameters.js";
import { floor, Sum } from "../../values/numbers.js";
import { Errors, type Scalar } from "../../values/scalar.js";
import type { Table } from "../../values/table.js";
import { tablesIn, type Value } from "../../values/value.js";
import { required } from "../math/parameters.js";
import { AS_CURRENCY, AS_PERCENTAGE } from "./parameters.js";
import { type Point, rootFromAny } from "./roots.js";

/** A payment, and how many periods after the start it is due. */
interface Flow {
  readonly amount: number;
  readonly time: number;
}

const DAYS_IN_YEAR = 365;
const MAX_STEPS = 50;
/** What is tried if the guess leads nowhere. From below a root, Newton's method climbs to it safely. */
const FURTHER_GUESSES = [-0.99, -0.9, -0.5, 0, 1, 10, -0.9999];

/** The numbers of a table, by their places when it is read row by row. It throws the first error value. */
function numbersByPlace(table: Table): Map<number, number> {
  const numbers = new Map<number, number>();
  table.forEach((value, row, column) => {
    if (typeof value === "number") numbers.set(row * table.columnCount + column, value);
    else if (typeof value !== "string") throw value;
  });
  return table.columnCount === 1 ? numbers : new Map([...numbers].sort((a, b) => a[0] - b[0]));
}

function numbersByRow(value: Value): number[] {
  if (typeof value === "string") throw Errors.value;
  return tablesIn(value ?? 0).flatMap((table) => [...numbersByPlace(table).values()]);
}

function periodicFlows(amounts: readonly number[], firstTime = 0): Flow[] {
  return amounts.map((amount, index) => ({ amount, time: firstTime + index }));
}

/** In years from the first date. As in LibreOffice, an empty cell is 0. */
function datedFlows(amounts: Table, dates: Table): Flow[] {
  const size = amounts.rowCount * amounts.columnCount;
  if (size < 2 || size !== dates.rowCount * dates.columnCount) throw Errors.argument;
  const days = numbersByPlace(dates);
  const start = floor(days.get(0) ?? 0);
  return [...numbersByPlace(amounts)].map(([place, amount]) => ({
    amount,
    time: (floor(days.get(place) ?? 0) - start) / DAYS_IN_YEAR,
  }));
}

/** What the payments are worth at the start. */
function discounted(flows: readonly Flow[], rate: number): Point {
  const sum = new Sum();
  let weighted = 0;
  for (const { amount, time } of flows) {
    if (amount === 0) continue;
    const worth = amount / (1 + rate) ** time;
    sum.add(worth);
    weighted += time * worth;
  }
  return { value: sum.value, slope: -weighted / (1 + rate) };
}

function internalRate(flows: readonly Flow[], guess: number): Scalar {
  const changesSign = flows.some(({ amount }) => amount > 0) && flows.some(({ amount }) => amount < 0);
  const takesTime = flows.some(({ time }) => time !== 0);
  if (!changesSign || !takesTime) return Errors.noConvergence;
  return rootFromAny([guess, ...FURTHER_GUESSES], (rate) => discounted(flows, rate), MAX_STEPS) ?? Errors.noConvergence;
}

function modifiedRate(amounts: readonly number[], financeRate: number, reinvestmentRate: number): Scalar {
  const flows = periodicFlows(amounts);
  const incomes = flows.filter(({ amount }) => amount > 0);
  const outlays = flows.filter(({ amount }) => amount < 0);
  if (incomes.length === 0 || outlays.length === 0) return Errors.argument;
  const periods = amounts.length - 1;
  const proceeds = discounted(incomes, reinvestmentRate).value * (1 + reinvestmentRate) ** periods;
  return (-proceeds / discounted(outlays, financeRate).value) ** (1 / periods) - 1;
}

function netPresentValue(rate: number, amounts: readonly number[][]): number {
  return discounted(periodicFlows(amounts.flat(), 1), rate).value;
}

const DATED_GUESS = omissible(
  refined(NUMBER, (guess) => (guess > -1 ? guess : Errors.argument)),
  0.1,
);

/** The functions of this file. */
export const CASH_FLOW_FUNCTIONS = [
  define("NPV", [NUMBER, rest(refined(VALUE, numbersByRow))], netPresentValue, AS_CURRENCY),
  define(
    "IRR",
    [forced(NUMBERS), optional(NUMBER, 0.1)],
    (amounts, guess) => internalRate(periodicFlows(amounts), guess),
    AS_PERCENTAGE,
  ),
  define("MIRR", [forced(NUMBERS), NUMBER, NUMBER], modifiedRate, AS_PERCENTAGE),
  define(
    "XNPV",
    [required(NUMBER), ARRAY, ARRAY],
    (rate, amounts, dates) => discounted(datedFlows(amounts, dates), rate).value,
  ),
  define("XIRR", [ARRAY, ARRAY, DATED_GUESS], (amounts, dates, guess) =>
    internalRate(datedFlows(amounts, dates), guess),
  ),
];
