/** Writing values and formulas, with all that must follow from it. */

import { type Area, type Position, toStoredFormula } from "@odfsmith/formula";
import { type Markup, textOf, withAttributes } from "@odfsmith/xml";
import { checkOptions } from "../core/options.js";
import { type CellInput, type CellValue, type TextOptions, toValue } from "../core/value.js";
import { makeRoom } from "./bands.js";
import { MATRIX_COLUMNS, MATRIX_ROWS, withContent } from "./cell-content.js";
import type { Grid } from "./grid.js";
import type { Workbook } from "./workbook.js";

/** Checked content. With a formula, the value is its result. The text follows from the value unless given. */
export interface Entry {
  readonly value: CellValue;
  readonly formula?: string | null;
  readonly text?: string;
}

/** A value, or a formula that says that it is one. A string is always text. */
export type RangeInput = CellInput | { readonly formula: string };

/** Whether an input is a formula. */
export const isFormulaInput = (input: unknown): input is { readonly formula: string } =>
  typeof input === "object" && input !== null && "formula" in input;

/** Checks what a user gives for a cell. */
export function entryOf(input: RangeInput, options: TextOptions): Entry {
  if (!isFormulaInput(input)) return { value: toValue(input, options) };
  return { value: null, formula: toStoredFormula(checkOptions("a formula", input, ["formula"]).formula) };
}

/** The cell with the entry in it, and with a style that shows it properly. */
export function enter(
  book: Workbook,
  cell: Markup,
  entry: Entry,
  inherited: string | undefined,
  { keepsStyle = false } = {},
): Markup {
  const { attributes } = cell;
  const { value } = entry;
  const isSameCurrency =
    typeof value === "object" &&
    value?.type === "currency" &&
    value.currency !== undefined &&
    value.currency === attributes["office:currency"];
  const { style, text } = book.styles.values.appearance(
    attributes["table:style-name"] || inherited,
    value,
    keepsStyle || isSameCurrency,
  );
  const styled = style === undefined ? cell : withAttributes(cell, { "table:style-name": style });
  return withContent(styled, { value, formula: entry.formula, text: entry.text ?? text(value) });
}

/** `enter`, which also widens the column of a new sheet where the value would not fit. */
function enterWithRoom(
  book: Workbook,
  grid: Grid,
  column: number,
  old: Markup,
  entry: Entry,
  inherited: string | undefined,
): Markup {
  const cell = enter(book, old, entry, inherited);
  // A plain number is rounded to fit, but one with a format is not.
  const isFormatted =
    typeof entry.value === "object" ||
    (typeof entry.value === "number" && (inherited ?? cell.attributes["table:style-name"]));
  if (grid.isNew && isFormatted) makeRoom({ book, grid }, column, textOf(cell.children.at(-1)));
  return cell;
}

/** Comes before any content in `area` is replaced. Refuses, with nothing changed, if that cannot be done. */
export function prepareToWrite(book: Workbook, grid: Grid, area: Area): void {
  grid.checkPresent();
  const matrices = book.matrices.replacedBy(grid, area);
  book.results.cellsChanged(grid, area);
  for (const matrix of matrices) {
    book.results.cellsChanged(grid, matrix);
    const plain = { [MATRIX_ROWS]: undefined, [MATRIX_COLUMNS]: undefined };
    grid.edit(matrix, (cell) => withAttributes(withContent(cell, { value: null, text: "" }), plain));
    book.forget();
  }
}

/** Puts one entry in every cell of an area. */
export function writeArea(book: Workbook, grid: Grid, area: Area, entry: Entry): void {
  prepareToWrite(book, grid, area);
  if (entry.value !== null || entry.formula)
    grid.edit(area, (cell, { column }, inherited) => enterWithRoom(book, grid, column, cell, entry, inherited));
  else clearContents(grid, area);
}

/** Touches only rows that have something to clear, so clearing what is empty changes nothing. */
function clearContents(grid: Grid, area: Area): void {
  for (const { first, repeat, summary } of grid.rows.within(area.row, area.rowCount)) {
    const columnCount = Math.min(area.columnCount, summary.width - area.column);
    const row = Math.max(first, area.row);
    const rowCount = Math.min(first + repeat, area.row + area.rowCount) - row;
    if (columnCount > 0)
      grid.edit({ ...area, row, rowCount, columnCount }, (cell) => withContent(cell, { value: null, text: "" }));
  }
}

/** The areas of the adjacent entries in one row, which starts at `column`. */
function stretchesIn(entries: readonly (Entry | undefined)[], row: number, column: number): Area[] {
  const found: Area[] = [];
  let from = 0;
  while (from < entries.length) {
    let to = from;
    while (entries[to]) to++;
    if (to > from) found.push({ row, rowCount: 1, column: column + from, columnCount: to - from });
    from = to + 1;
  }
  return found;
}

/** Writes rows of entries, which may differ in length. `undefined` leaves a cell as it is. */
export function writeRows(
  book: Workbook,
  grid: Grid,
  start: Position,
  rows: readonly (readonly (Entry | undefined)[])[],
): void {
  const stretches = rows.flatMap((entries, offset) => stretchesIn(entries, start.row + offset, start.column));

  const isWritten = ({ row, column }: Position): boolean =>
    rows[row - start.row]?.[column - start.column] !== undefined;
  // A matrix whose origin is written goes first; what is left of the others is checked before anything changes.
  const doomed = book.matrices.in(grid).filter(isWritten);
  for (const area of stretches) book.matrices.replacedBy(grid, area, doomed);
  for (const area of [...doomed, ...stretches]) prepareToWrite(book, grid, area);

  for (const area of stretches) {
    const entries = rows[area.row - start.row];
    grid.editEach(area, area.columnCount, (cell, column, inherited) =>
      enterWithRoom(book, grid, column, cell, entries?.[column - start.column] ?? { value: null }, inherited),
    );
  }
}
