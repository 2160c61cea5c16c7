/** Finds the formulas in rows, without making markup of any cell. */
import { asCount, isCell, Mark, type Row } from "@odfsmith/dom";
import type { Area } from "@odfsmith/formula";
import { Token, type Tokenizer } from "@odfsmith/xml";
import { MATRIX_COLUMNS, MATRIX_ROWS } from "./cell-content.js";
import { CellReader } from "./cell-reader.js";

/** Gets equal cells with their formula. For the origin of a matrix formula, `area` is all that the matrix fills. */
export type FormulaVisitor = (area: Area, formula: string, isMatrix: boolean) => void;

/** After a cell's `Open`: visits its formula if it has one, and returns the number of its columns. */
function visitCell(tokens: Tokenizer, row: Row, column: number, visit: FormulaVisitor): number {
  let repeat = 1;
  let formula = "";
  let matrixRows = 0;
  let matrixColumns = 0;
  for (let index = 0; index < tokens.attributeCount; index++) {
    const name = tokens.attributeName(index);
    if (name === "table:formula") formula = tokens.scope.readValue(name, tokens.attributeValue(index));
    else if (name === "table:number-columns-repeated") repeat = asCount(tokens.attributeNumber(index));
    else if (name === MATRIX_ROWS) matrixRows = asCount(tokens.attributeNumber(index));
    else if (name === MATRIX_COLUMNS) matrixColumns = asCount(tokens.attributeNumber(index));
  }
  if (!formula) return repeat;

  const isMatrix = matrixRows + matrixColumns > 0;
  const rowCount = isMatrix ? matrixRows || 1 : row.repeat;
  const columnCount = isMatrix ? matrixColumns || 1 : repeat;
  visit({ row: row.first, column, rowCount, columnCount }, formula, isMatrix);
  return repeat;
}

/** Visits the formulas of a row from left to right. `visit` must not read any row. */
export function visitFormulas(row: Row, visit: FormulaVisitor): void {
  const { marks, width } = row.summary;
  if (!(marks & Mark.Formula)) return;
  const tokens = row.open();
  for (let column = 0; column < width; ) {
    if (tokens.next() !== Token.Open) continue;
    if (isCell(tokens.name)) column += visitCell(tokens, row, column, visit);
    tokens.skip();
  }
}

const reader = new CellReader();

/** The formulas of a row that have no result. Equal ones side by side, or in a row that repeats, are one area. */
export function uncalculatedIn(row: Row): Area[] {
  const { marks, width } = row.summary;
  if (!(marks & Mark.Uncalculated)) return [];
  const found: Area[] = [];
  const tokens = row.open();
  for (let column = 0; column < width; ) {
    if (tokens.next() !== Token.Open) continue;
    if (!isCell(tokens.name)) {
      tokens.skip();
      continue;
    }
    const { formula, value, repeat } = reader.read(tokens);
    const isUncalculated = formula !== null && value === null;
    if (isUncalculated) found.push({ row: row.first, column, rowCount: row.repeat, columnCount: repeat });
    column += repeat;
  }
  return found;
}
