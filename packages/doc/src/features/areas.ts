/** Merging and clearing areas, and matrix formulas. */
import { CELL } from "@odfsmith/dom";
import { addressOfArea, cellArea, contains, overlap, toStoredFormula } from "@odfsmith/formula";
import { type Markup, OdfError, withAttributes } from "@odfsmith/xml";
import { checkOptions } from "../core/options.js";
import { MATRIX_COLUMNS, MATRIX_ROWS, SPANNED, withContent } from "../sheet/cell-content.js";
import { partOfMatrix } from "../sheet/matrices.js";
import type { OnArea } from "../sheet/place.js";
import { spanCells } from "../sheet/shift.js";
import { writeArea } from "../sheet/write.js";
import { setComment } from "./comments.js";
import { setConditionalFormats } from "./conditional-formats.js";
import { restyle } from "./formatting.js";
import { setValidation } from "./validations.js";

const NOT_SPANNED = { [SPANNED.row]: undefined, [SPANNED.column]: undefined };

/** The cell as an ordinary one, which neither covers others nor is covered. */
export const unmerged = (cell: Markup): Markup => ({ ...withAttributes(cell, NOT_SPANNED), name: CELL });

/** What the covered cells hold stays in them, out of sight. */
export function merge({ book, grid, area }: OnArea): void {
  const other = grid.merges.find((each) => overlap(each, area));
  if (other) {
    const isSame = contains(other, area) && contains(area, other);
    if (isSame) return;
    throw new OdfError(
      "invalid-argument",
      `${addressOfArea(area)} overlaps the merged cells ${addressOfArea(other)}; unmerge them first`,
    );
  }
  const matrix = book.matrices.in(grid).find((each) => overlap(each, area));
  if (matrix) throw partOfMatrix(grid, matrix);
  spanCells(grid, area);
}

/** Splits every merge that the area touches. */
export function unmerge({ grid, area }: OnArea): void {
  for (const merged of grid.merges) if (overlap(merged, area)) grid.edit(merged, unmerged);
}

/** The formula of the matrix that holds the whole area; null if none does. */
export function matrixFormulaOf({ book, grid, area }: OnArea): string | null {
  const matrix = book.matrices.in(grid).find((each) => contains(each, area));
  return (matrix && grid.read(matrix.row, matrix.column)?.formula) ?? null;
}

/** Makes an area one matrix, without results. `null` empties the area if it lies in a matrix, and else does nothing. */
export function setMatrixFormula(where: OnArea, input: string | null): void {
  const { book, grid, area } = where;
  if (input === null) {
    if (matrixFormulaOf(where) === null) return;
    writeArea(book, grid, area, { value: null });
    book.matrices.forget();
    return;
  }

  const formula = toStoredFormula(input);
  const merged = grid.merges.find((each) => overlap(each, area));
  if (merged) {
    throw new OdfError(
      "invalid-argument",
      `a matrix formula cannot have the merged cells ${addressOfArea(merged)} in it`,
    );
  }

  writeArea(book, grid, area, { value: null });
  const spans = { [MATRIX_COLUMNS]: area.columnCount, [MATRIX_ROWS]: area.rowCount };
  grid.edit(cellArea(area.row, area.column), (cell) =>
    withAttributes(withContent(cell, { value: null, formula, text: "" }), spans),
  );
  book.matrices.forget();
}

/** What to clear. Whatever is not named stays. */
export interface ClearOptions {
  /** Values and formulas. */
  readonly contents?: boolean;
  /** Styles, conditional formats and merges. */
  readonly formats?: boolean;
  readonly comments?: boolean;
  readonly validations?: boolean;
}

/** Clears what the options name, or without options, all four. */
export function clear(where: OnArea, options: ClearOptions | undefined): void {
  const all = { contents: true, formats: true, comments: true, validations: true };
  const { contents, formats, comments, validations } = checkOptions<ClearOptions>("clear", options ?? all, [
    "contents",
    "formats",
    "comments",
    "validations",
  ]);
  if (contents) writeArea(where.book, where.grid, where.area, { value: null });
  if (comments) setComment(where, null);
  if (validations) setValidation(where, null);
  if (!formats) return;
  unmerge(where);
  setConditionalFormats(where, []);
  restyle(where, () => undefined, { changesText: true });
}
