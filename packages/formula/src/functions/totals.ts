/** SUM and its kin. A range that grows from row to row, as in a running sum, costs only its new rows. */
import { define } from "../evaluator/definition.js";
import { ANY_VALUE, rest, SETTINGS } from "../evaluator/parameters.js";
import { type Cells, Range } from "../values/range.js";
import { Errors, type FormulaError, type Scalar } from "../values/scalar.js";
import type { Settings } from "../values/settings.js";
import { textToNumber } from "../values/text-to-number.js";
import { isScalar, tablesIn, type Value } from "../values/value.js";
import { Totals } from "./tally.js";

/** The rows between two totals that a column remembers. */
const STRIDE = 32;

const NOTHING = new Totals();

/** What is known of the rows from one cell down. */
interface Known {
  /** The totals of the first 0, `STRIDE`, 2 × `STRIDE` … rows. */
  readonly checkpoints: Totals[];
  /** Those that were asked for last, which the next formula of a running sum goes on from. */
  latest: Totals;
  latestRowCount: number;
}

const nothingKnown = (): Known => ({ checkpoints: [NOTHING], latest: NOTHING, latestRowCount: 0 });

/** The terms are added in the same order whatever is known, so the result is the same to the last bit. */
function totalsOfColumn(cells: Cells, column: number, top: number, rowCount: number): Totals {
  const wanted = Math.floor(rowCount / STRIDE);
  if (wanted < 2) return NOTHING.extended(cells, column, top, top + rowCount);
  const known = cells.cache(nothingKnown, top, column);
  const { checkpoints } = known;
  let index = Math.min(checkpoints.length - 1, wanted);
  for (; index < wanted; index++) {
    const first = top + index * STRIDE;
    if (!cells.settle(column, first, first + STRIDE)) break;
    checkpoints[index + 1] ??= (checkpoints[index] ?? NOTHING).extended(cells, column, first, first + STRIDE);
  }

  const isLatestNearer = known.latestRowCount > index * STRIDE && known.latestRowCount <= rowCount;
  const start = isLatestNearer ? known.latest : (checkpoints[index] ?? NOTHING);
  const first = top + (isLatestNearer ? known.latestRowCount : index * STRIDE);
  const totals = start.extended(cells, column, first, top + rowCount);
  if (cells.settle(column, first, top + rowCount)) {
    known.latest = totals;
    known.latestRowCount = rowCount;
  }
  return totals;
}

/** A text that is given directly is the error `onText`, as in LibreOffice. An argument that is left out is 0. */
function totalsOf(values: readonly Value[], onText?: FormulaError): Totals {
  const totals = new Totals();
  for (const value of values) {
    if (isScalar(value)) {
      totals.add(typeof value === "string" ? (onText ?? value) : (value ?? 0));
      continue;
    }
    for (const table of tablesIn(value)) {
      if (!(table instanceof Range)) table.forEach(totals.add.bind(totals));
      else {
        for (let offset = 0; offset < table.usedColumnCount; offset++)
          totals.include(totalsOfColumn(table.cells, table.column + offset, table.row, table.usedRowCount));
      }
    }
  }
  return totals;
}

function average(values: readonly Value[]): Scalar {
  const { error, sum, numberCount } = totalsOf(values, Errors.value);
  return error ?? (numberCount === 0 ? Errors.divisionByZero : sum.value / numberCount);
}

/** The totals for the functions that end in "A", to which every text is a 0. */
function totalsWithTexts(values: readonly Value[]): Totals {
  const totals = totalsOf(values);
  if (totals.error) throw totals.error;
  if (totals.filledCount > totals.numberCount) {
    totals.numberCount = totals.filledCount;
    totals.least = Math.min(totals.least, 0);
    totals.greatest = Math.max(totals.greatest, 0);
  }
  return totals;
}

function averageWithTexts(values: readonly Value[]): Scalar {
  const { sum, numberCount } = totalsWithTexts(values);
  return numberCount === 0 ? Errors.divisionByZero : sum.value / numberCount;
}

function extremeWithTexts(end: "least" | "greatest") {
  return (values: readonly Value[]): number => {
    const totals = totalsWithTexts(values);
    return totals.numberCount === 0 ? 0 : totals[end];
  };
}

/** A text that is given directly counts if it is a number. */
function count(settings: Settings, values: readonly Value[]): number {
  const numbers = values.filter((value) => typeof value === "string" && textToNumber(value, settings) !== undefined);
  return totalsOf(values).numberCount + numbers.length;
}

function extreme(end: "least" | "greatest") {
  return (values: readonly Value[]): Scalar => {
    const totals = totalsOf(values, Errors.parameterList);
    return totals.error ?? (totals.numberCount === 0 ? 0 : totals[end]);
  };
}

function sum(values: readonly Value[]): Scalar {
  const totals = totalsOf(values, Errors.value);
  return totals.error ?? totals.sum.value;
}

/** The functions of this family. */
export const TOTAL_FUNCTIONS = [
  define("AVERAGE", [rest(ANY_VALUE, 0)], average, { format: "inherited" }),
  define("AVERAGEA", [rest(ANY_VALUE, 0)], averageWithTexts, { format: "inherited" }),
  define("COUNT", [SETTINGS, rest(ANY_VALUE, 0)], count),
  define("COUNTA", [rest(ANY_VALUE, 0)], (values) => totalsOf(values).filledCount),
  define("MAX", [rest(ANY_VALUE)], extreme("greatest"), { format: "inherited" }),
  define("MAXA", [rest(ANY_VALUE)], extremeWithTexts("greatest"), { format: "inherited" }),
  define("MIN", [rest(ANY_VALUE)], extreme("least"), { format: "inherited" }),
  define("MINA", [rest(ANY_VALUE)], extremeWithTexts("least"), { format: "inherited" }),
  define("SUM", [rest(ANY_VALUE, 0)], sum, { format: "inherited" }),
];
