/** Copying cells within a document. */

import type { Position } from "@odfsmith/formula";
import {
  type Area,
  addressOfArea,
  checkIndex,
  contains,
  mapFormula,
  overlap,
  SHEET_SIZE,
  translating,
} from "@odfsmith/formula";
import { isMarkup, type Markup, OdfError, withAttributes } from "@odfsmith/xml";
import { isCellText, withoutResult } from "../sheet/cell-content.js";
import { partOfMatrix } from "../sheet/matrices.js";
import type { OnArea } from "../sheet/place.js";
import { spanCells } from "../sheet/shift.js";
import { prepareToWrite } from "../sheet/write.js";
import { unmerged } from "./areas.js";
import { copyConditions } from "./conditional-formats.js";

const isShape = (child: Markup["children"][number]): boolean =>
  isMarkup(child) && !isCellText(child) && child.name !== "office:annotation";

/** Refuses a copy that would leave the sheet, write over a part of a merge, or take a part of a matrix. */
function checkCopy(from: OnArea, { grid, area: target }: OnArea): void {
  checkIndex("row", target.row + target.rowCount - 1);
  checkIndex("column", target.column + target.columnCount - 1);
  if (from.area.rowCount === SHEET_SIZE.row && target.row !== from.area.row) {
    throw new OdfError("invalid-address", "whole columns can be copied only to the first row");
  }

  const isCutBy = (area: Area) => (each: Area) => overlap(each, area) && !contains(area, each);
  const merge = grid.merges.find(isCutBy(target));
  if (merge) {
    throw new OdfError("invalid-argument", `that would write over a part of the merged cells ${addressOfArea(merge)}`);
  }
  const matrix = from.book.matrices.in(from.grid).find(isCutBy(from.area));
  if (matrix) throw partOfMatrix(from.grid, matrix);
}

/** A cell as it is pasted some way off: its relative references move along, and it has no id or shapes. */
function movedCell(cell: Markup, by: Position): Markup {
  const stored = cell.attributes["table:formula"];
  const moved = withAttributes(cell, {
    "table:formula": stored && mapFormula(stored, translating(by)),
    "xml:id": undefined,
  });
  return { ...unmerged(moved), children: moved.children.filter((child) => !isShape(child)) };
}

/** The new cell with the shapes of the one that it replaces, which go between its comment and its text. */
function withShapesOf(old: Markup, cell: Markup): Markup {
  const others = cell.children.filter((child) => !isCellText(child));
  return { ...cell, children: [...others, ...old.children.filter(isShape), ...cell.children.filter(isCellText)] };
}

/**
 * Copies contents, formats, comments, validations and merges, as pasting does. Shapes stay where they are.
 * Only the first cell of `to` counts, and the two areas may overlap.
 */
export function copyArea(from: OnArea, to: OnArea): void {
  const { book, grid: source } = from;
  if (to.book !== book) {
    throw new OdfError("invalid-argument", "cells can be copied only within one document; assign the values instead");
  }
  const by = { row: to.area.row - from.area.row, column: to.area.column - from.area.column };
  const moved = (area: Area): Area => ({ ...area, row: area.row + by.row, column: area.column + by.column });
  const target = { ...to, area: moved(from.area) };
  checkCopy(from, target);

  // All is read before anything is written.
  const merges = source.merges.filter((each) => contains(from.area, each));
  const matrices = book.matrices.in(source).filter((each) => contains(from.area, each));
  const blocks = Array.from(source.stretchesOf(from.area), (area) => ({
    area,
    cell: source.cell(area.row, area.column),
    style: source.styleAt(area.row, area.column),
  }));

  prepareToWrite(book, to.grid, target.area);
  copyConditions(from, target);
  for (const { area, cell, style } of blocks) {
    const isResult = "table:formula" in cell.attributes || matrices.some((each) => overlap(each, area));
    const copy = movedCell(isResult ? withoutResult(cell) : cell, by);
    to.grid.edit(moved(area), (old, _, inherited) => {
      const ownStyle = style === inherited ? undefined : (style ?? "Default");
      return withShapesOf(old, withAttributes(copy, { "table:style-name": ownStyle }));
    });
  }
  for (const merged of merges) spanCells(to.grid, moved(merged));
  book.matrices.forget();
}
