/** Calculates formulas in a new book, for the tests of functions. */
import { createSpreadsheet } from "odfsmith";
import { expect } from "vitest";

/** Formulas stand in column Z, clear of the cells that they read. */
const COLUMN = 25;

/** A new book with one sheet, "Data". `cells` are by address: a value, or a formula as a text that starts with "=". */
export function bookWith(cells = {}, { locale, settings = {} } = {}) {
  const book = createSpreadsheet({ locale });
  const sheet = book.addSheet("Data");
  book.calculationSettings = settings;
  for (const [address, content] of Object.entries(cells)) {
    if (typeof content === "string" && /^(\w+:)?=/.test(content)) sheet.cell(address).formula = content;
    else sheet.cell(address).value = content;
  }
  return { book, sheet };
}

/** The range of a size whose top left cell is `origin`. */
export function rangeFrom(sheet, origin, rowCount, columnCount) {
  const last = sheet.cell(origin.row + rowCount - 1, origin.column + columnCount - 1);
  return sheet.range(`${origin.address}:${last.address}`);
}

/** Errors, dates and the like by their `value`, such as "#N/A" or "2026-03-01". */
const plain = (value) => value?.value ?? value;

/** Numbers count as the expected ones if they agree to 12 digits. */
function near(actual, expected) {
  if (Array.isArray(actual)) return actual.map((each, index) => near(each, expected[index]));
  const areNumbers = typeof actual === "number" && typeof expected === "number";
  return areNumbers && Math.abs(actual - expected) <= Math.abs(expected) * 1e-12 ? expected : actual;
}

/**
 * Checks results, which are given by formula. A list of rows is the result of a matrix formula of that size, and null
 * that of a formula that is skipped. `options` has `cells`, `locale`, `settings`, and those of `calculate`.
 */
export async function expectResults(expected, { cells, locale, settings, ...options } = {}) {
  const { book, sheet } = bookWith(cells, { locale, settings });
  let row = 0;
  const places = Object.entries(expected).map(([formula, result]) => {
    const origin = sheet.cell(row, COLUMN);
    if (Array.isArray(result)) rangeFrom(sheet, origin, result.length, result[0].length).matrixFormula = formula;
    else origin.formula = formula;
    row += Array.isArray(result) ? result.length : 1;
    return { formula, result, top: origin.row };
  });
  await book.calculate(options);

  const actual = places.map(({ formula, result, top }) => {
    const at = (down, across) => plain(sheet.cell(top + down, COLUMN + across).value);
    const found = Array.isArray(result)
      ? result.map((line, down) => line.map((_, across) => at(down, across)))
      : at(0, 0);
    return [formula, near(found, result)];
  });
  expect(Object.fromEntries(actual)).toEqual(expected);
}

/** Cells for `bookWith`: the values of some rows, from A1 on. */
export function cellsOf(rows) {
  const entries = rows.flatMap((values, row) =>
    values.map((value, column) => [`${String.fromCharCode(65 + column)}${row + 1}`, value]),
  );
  return Object.fromEntries(entries);
}
