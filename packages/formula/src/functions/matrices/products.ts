/** Sums over the corresponding values of arrays (part 4, sections 6.16.64 to 6.16.68). */
import { define } from "../../evaluator/definition.js";
import { ARRAY, forced, rest, SETTINGS, VALUE } from "../../evaluator/parameters.js";
import { toNumber } from "../../values/convert.js";
import { checkArraySize } from "../../values/matrix.js";
import { Sum, subtract } from "../../values/numbers.js";
import { Range, RangeList } from "../../values/range.js";
import { Errors, FormulaError, type Scalar } from "../../values/scalar.js";
import type { Settings } from "../../values/settings.js";
import type { Table } from "../../values/table.js";
import { tablesIn, type Value } from "../../values/value.js";

/** The columns of a table that are to be read. All others are empty. */
function usedColumnCount(table: Table): number {
  return table instanceof Range ? table.usedColumnCount : table.columnCount;
}

/**
 * Adds up a term for each place of tables of one size, and stops at the first error. The term must be 0 where all
 * tables are empty, because such columns are not visited.
 */
function sumOverPlaces(tables: readonly Table[], termAt: (row: number, column: number) => number | FormulaError) {
  const { rowCount, columnCount } = tables[0] as Table;
  if (tables.some((table) => table.rowCount !== rowCount || table.columnCount !== columnCount)) return Errors.value;
  const lastRow = tables.reduce((most, table) => Math.max(most, table.distinctRowCount), 1) - 1;
  const width = tables.reduce((most, table) => Math.max(most, usedColumnCount(table)), 0);
  checkArraySize((lastRow + 1) * width);

  const sum = new Sum();
  for (let column = 0; column < width; column++) {
    for (let row = 0; row <= lastRow; row++) {
      const term = termAt(row, column);
      if (typeof term !== "number") return term;
      sum.add(row === lastRow ? term * (rowCount - lastRow) : term);
    }
  }
  return sum.value;
}

/** As in LibreOffice, a text takes its place out of the sum, even where another factor is an error. */
function productAt(tables: readonly Table[], row: number, column: number): number | FormulaError {
  let product = 1;
  let error: FormulaError | undefined;
  for (const table of tables) {
    const factor = table.at(row, column);
    if (typeof factor === "number") product *= factor;
    else if (typeof factor === "string") return 0;
    else if (factor === null) product = 0;
    else error ??= factor;
  }
  return error ?? product;
}

/** Each range of a union is a factor of its own, as in LibreOffice. */
function sumOfProducts(factors: readonly Value[]): Scalar {
  if (factors.some((factor) => factor instanceof RangeList && factor.spansSheets)) return Errors.parameterList;
  const tables = factors.flatMap((factor) => tablesIn(factor));
  return sumOverPlaces(tables, (row, column) => productAt(tables, row, column));
}

/** A pair with a text or an empty cell is passed over. */
function sumOfSquares(sign: 1 | -1) {
  return (first: Table, second: Table): Scalar =>
    sumOverPlaces([first, second], (row, column) => {
      const x = first.at(row, column);
      const y = second.at(row, column);
      if (x === null || y === null || typeof x === "string" || typeof y === "string") return 0;
      if (x instanceof FormulaError) return x;
      return y instanceof FormulaError ? y : x * x + sign * y * y;
    });
}

/** Unlike its two kin, it converts texts and empty cells as "-" does. That is LibreOffice's way. */
function sumOfSquaredDifferences(settings: Settings, first: Table, second: Table): Scalar {
  return sumOverPlaces([first, second], (row, column) => {
    const x = toNumber(first.at(row, column), settings);
    const y = toNumber(second.at(row, column), settings);
    if (typeof x !== "number") return x;
    return typeof y === "number" ? subtract(x, y) ** 2 : y;
  });
}

/** The functions of this family. */
export const PRODUCT_FUNCTIONS = [
  define("SUMPRODUCT", [rest(forced(VALUE))], sumOfProducts),
  define("SUMX2MY2", [ARRAY, ARRAY], sumOfSquares(-1)),
  define("SUMX2PY2", [ARRAY, ARRAY], sumOfSquares(1)),
  define("SUMXMY2", [SETTINGS, ARRAY, ARRAY], sumOfSquaredDifferences),
];
