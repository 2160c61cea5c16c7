/** Merging, clearing and copying areas, and matrix formulas. */
import { CELL } from "@odfsmith/dom";
import { isMarkup, type Markup, OdfError, withAttributes } from "@odfsmith/xml";
import { type Area, addressOfArea, cellArea, checkIndex, contains, overlap, SHEET_SIZE } from "../core/address.js";
import { checkOptions } from "../core/options.js";
import { mapFormula, translating } from "../formula/adjust.js";
import { toStoredFormula } from "../formula/input.js";
import { isCellText, MATRIX_COLUMNS, MATRIX_ROWS, SPANNED, withContent, withoutResult } from "../sheet/cell-content.js";
import type { Block } from "../sheet/grid.js";
import { partOfMatrix } from "../sheet/matrices.js";
import type { OnArea } from "../sheet/place.js";
import { spanCells } from "../sheet/shift.js";
import { prepareToWrite, writeArea } from "../sheet/write.js";
import { setComment } from "./cell-text.js";
import { copyConditions, setConditionalFormats } from "./conditional-formats.js";
import { restyle } from "./formatting.js";
import { setValidation } from "./validations.js";

const NOT_SPANNED = { [SPANNED.row]: undefined, [SPANNED.column]: undefined };
const unmerged = (cell: Markup): Markup => ({ ...withAttributes(cell, NOT_SPANNED), name: CELL });

/** What the covered cells hold stays in them, out of sight. */
export function merge({ book, grid, area }: OnArea): void {
  const other = grid.merges.find((each) => overlap(each, area));
  if (other && contains(other, area) && contains(area, other)) return;
  if (other)
    throw new OdfError(
      "invalid-argument",
      `${addressOfArea(area)} overlaps the merged cells ${addressOfArea(other)}; unmerge them first`,
    );
  const matrix = book.matrices.in(grid).find((each) => overlap(each, area));
  if (matrix) throw partOfMatrix(grid, matrix);
  spanCells(grid, area);
}

/** Splits every merge that the area touches. */
export function unmerge({ grid, area }: OnArea): void {
  for (const merged of grid.merges) if (overlap(merged, area)) grid.edit(merged, unmerged);
}

export function matrixFormulaOf({ book, grid, area }: OnArea): string | null {
  const matrix = book.matrices.in(grid).find((each) => contains(each, area));
  return (matrix && grid.read(matrix.row, matrix.column)?.formula) ?? null;
}

export function setMatrixFormula(where: OnArea, input: string | null): void {
  const { book, grid, area } = where;
  const formula = input === null ? input : toStoredFormula(input);
  const merged = formula && grid.merges.find((each) => overlap(each, area));
  if (merged)
    throw new OdfError(
      "invalid-argument",
      `a matrix formula cannot have the merged cells ${addressOfArea(merged)} in it`,
    );
  if (formula === null && matrixFormulaOf(where) === null) return;
  writeArea(book, grid, area, { value: null });
  const spans = { [MATRIX_COLUMNS]: area.columnCount, [MATRIX_ROWS]: area.rowCount };
  if (formula)
    grid.edit(cellArea(area.row, area.column), (cell) =>
      withAttributes(withContent(cell, { value: null, formula, text: "" }), spans),
    );
  book.matrices.forget();
}

export interface ClearOptions {
  /** Values and formulas. */
  readonly contents?: boolean;
  /** Styles, conditional formats and merges. */
  readonly formats?: boolean;
  readonly comments?: boolean;
  readonly validations?: boolean;
}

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
  restyle(where, () => undefined, true);
}

const isShape = (child: Markup["children"][number]): boolean =>
  isMarkup(child) && !isCellText(child) && child.name !== "office:annotation";

/** Copies contents, formats, comments, validations and merges, as pasting does. Shapes stay where they are. */
export function copyArea(from: OnArea, to: OnArea): void {
  const { book, grid: source } = from;
  const { grid } = to;
  if (to.book !== book)
    throw new OdfError("invalid-argument", "cells can be copied only within one document; assign the values instead");
  const by = { row: to.area.row - from.area.row, column: to.area.column - from.area.column };
  const moved = (area: Area): Area => ({ ...area, row: area.row + by.row, column: area.column + by.column });
  const target = moved(from.area);
  checkIndex("row", target.row + target.rowCount - 1);
  checkIndex("column", target.column + target.columnCount - 1);
  if (from.area.rowCount === SHEET_SIZE.row && by.row !== 0)
    throw new OdfError("invalid-address", "whole columns can be copied only to the first row");
  const cut = grid.merges.find((each) => overlap(each, target) && !contains(target, each));
  if (cut)
    throw new OdfError("invalid-argument", `that would write over a part of the merged cells ${addressOfArea(cut)}`);
  const cutMatrix = book.matrices.in(source).find((each) => overlap(each, from.area) && !contains(from.area, each));
  if (cutMatrix) throw partOfMatrix(source, cutMatrix);

  const merges = source.merges.filter((each) => contains(from.area, each));
  const matrices = book.matrices.in(source).filter((each) => contains(from.area, each));
  const blocks: (Block & { style: string | undefined })[] = [];
  for (const area of source.stretchesOf(from.area)) {
    const cell = source.cell(area.row, area.column);
    blocks.push({ ...area, cell, style: source.styleAt(area.row, area.column) });
  }
  prepareToWrite(book, grid, target);
  copyConditions(from, { ...to, area: target });
  for (const { cell, style, ...area } of blocks) {
    const stored = cell.attributes["table:formula"];
    const isResult = stored !== undefined || matrices.some((each) => overlap(each, area));
    const own = withAttributes(isResult ? withoutResult(cell) : cell, {
      "table:formula": stored && mapFormula(stored, translating(by)),
      "xml:id": undefined,
    });
    const children = own.children.filter((child) => !isShape(child));
    grid.edit(moved(area), (old, _, inherited) => ({
      ...unmerged(withAttributes(own, { "table:style-name": style === inherited ? undefined : (style ?? "Default") })),
      children: [
        ...children.filter((child) => !isCellText(child)),
        ...old.children.filter(isShape),
        ...children.filter(isCellText),
      ],
    }));
  }
  for (const merged of merges) spanCells(grid, moved(merged));
  book.matrices.forget();
}
