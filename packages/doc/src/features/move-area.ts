/** Cutting cells and pasting them. */
import { EMPTY_CELL } from "@odfsmith/dom";
import { carrying, type Move } from "@odfsmith/formula";
import { OdfError } from "@odfsmith/xml";
import { withoutResult } from "../sheet/cell-content.js";
import { followInCell, followReferences, withObjectsMoved } from "../sheet/follow.js";
import type { OnArea } from "../sheet/place.js";
import { prepareToWrite } from "../sheet/write.js";
import { checkTarget, checkWholeMatrices, checkWholeMerges, offsetArea, paste, readClipboard } from "./clipboard.js";
import { replaceListed } from "./condition-list.js";
import { checkNamesAlike } from "./named-ranges.js";

/** Refuses a move of cells that hold a part of something, or whose formulas would mean something else on the sheet `to`. */
export function checkMovable(from: OnArea, to: OnArea["grid"]): void {
  checkWholeMerges(from, "move");
  checkWholeMatrices(from);
  if (to !== from.grid) checkNamesAlike(from, to);
}

/**
 * Moves cells with all that they have, and writes over those in their new place, of which only the first cell counts.
 * References to the moved cells follow them, and the moved formulas mean the same cells as before.
 */
export function moveArea(from: OnArea, to: OnArea): void {
  const { book, grid: source, area } = from;
  if (to.book !== book)
    throw new OdfError(
      "invalid-argument",
      "cells can be moved only within one document; copy them, and clear them here",
    );
  const by = { row: to.area.row - area.row, column: to.area.column - area.column };
  const target = { ...to, area: offsetArea(area, by) };
  const leaving = to.grid === source ? area : undefined;
  to.grid.checkPresent();
  checkTarget(area, target.area);
  checkMovable(from, to.grid);
  checkWholeMerges(target, "write over", leaving);
  checkWholeMatrices(target, leaving);
  if (leaving && by.row === 0 && by.column === 0) return;

  const clipboard = readClipboard(from);
  prepareToWrite(book, source, area);
  source.editExisting(area, (cell) =>
    cell.children.length > 0 || Object.keys(cell.attributes).length > 0 || cell.name !== EMPTY_CELL.name
      ? EMPTY_CELL
      : cell,
  );
  replaceListed(source, area, []);
  prepareToWrite(book, to.grid, target.area);

  const edit: Move = { kind: "move", sheet: source.name, area, to: to.grid.name, by };
  followReferences(book, edit);
  const carry = carrying(edit);
  paste(clipboard, target, [by], ({ cell, isResult }) => {
    const followed = followInCell(isResult ? withoutResult(cell) : cell, edit, source.name, carry);
    return withObjectsMoved(followed, by, to.grid.name);
  });
  book.forget();
}
