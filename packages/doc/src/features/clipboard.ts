/** Cells that have been read, to be pasted somewhere else. Copying and moving share this. */
import { type Area, addressOfArea, checkIndex, contains, overlap, type Position, SHEET_SIZE } from "@odfsmith/formula";
import { type Content, isMarkup, type Markup, OdfError, withAttributes } from "@odfsmith/xml";
import { isCellText } from "../sheet/cell-content.js";
import { partOfMatrix } from "../sheet/matrices.js";
import type { OnArea } from "../sheet/place.js";
import { spanCells } from "../sheet/shift.js";
import { unmerged } from "./areas.js";
import { type Listed, listedIn, replaceListed } from "./condition-list.js";

/** Equal cells. Their markup names the style that they show, even if their row or column gave it. */
export interface Block {
  readonly area: Area;
  readonly cell: Markup;
  /** Whether they hold the result of a formula, or a part of one. */
  readonly isResult: boolean;
}

/** All that an area holds, in its old place. */
export interface Clipboard {
  readonly area: Area;
  readonly blocks: readonly Block[];
  readonly merges: readonly Area[];
  readonly listed: readonly Listed[];
}

const STYLE = "table:style-name";

/** Whether a child of a cell floats over the sheet. */
export const isShape = (child: Content): boolean =>
  isMarkup(child) && !isCellText(child) && child.name !== "office:annotation";

/** An area that lies some way off. */
export function offsetArea(area: Area, by: Position): Area {
  return { ...area, row: area.row + by.row, column: area.column + by.column };
}

const isCutBy = (area: Area) => (each: Area) => overlap(each, area) !== undefined && !contains(area, each);

/** Refuses an area that has a part of merged cells, unless they lie in `except`. `doing` is such as "write over". */
export function checkWholeMerges({ grid, area }: OnArea, doing: string, except?: Area): void {
  const merge = grid.merges.find((each) => isCutBy(area)(each) && !(except && contains(except, each)));
  if (merge)
    throw new OdfError("invalid-argument", `that would ${doing} a part of the merged cells ${addressOfArea(merge)}`);
}

/** Refuses an area that has a part of a matrix, unless that lies in `except`. */
export function checkWholeMatrices({ book, grid, area }: OnArea, except?: Area): void {
  const matrix = book.matrices.in(grid).find((each) => isCutBy(area)(each) && !(except && contains(except, each)));
  if (matrix) throw partOfMatrix(grid, matrix);
}

/** Refuses a place that is not on a sheet, or at which whole rows or columns would not start at its edge. */
export function checkTarget(source: Area, target: Area): void {
  checkIndex("row", target.row + target.rowCount - 1);
  checkIndex("column", target.column + target.columnCount - 1);
  if (source.rowCount === SHEET_SIZE.row && target.row !== source.row)
    throw new OdfError("invalid-address", "whole columns can be copied only to the first row");
}

/** Changes nothing. */
export function readClipboard(from: OnArea): Clipboard {
  const { book, grid, area } = from;
  grid.checkPresent();
  checkWholeMatrices(from);
  const matrices = book.matrices.in(grid).filter((each) => contains(area, each));
  const blocks = Array.from(grid.stretchesOf(area), (stretch) => {
    const cell = withAttributes(grid.cell(stretch.row, stretch.column), {
      [STYLE]: grid.styleAt(stretch.row, stretch.column),
    });
    const isResult = "table:formula" in cell.attributes || matrices.some((each) => overlap(each, stretch));
    return { area: stretch, cell: unmerged(cell), isResult };
  });
  return { area, blocks, merges: grid.merges.filter((each) => contains(area, each)), listed: listedIn(grid, area) };
}

/** The new cell with the shapes of the one that it replaces, which go between its comment and its text. */
function withShapesOf(old: Markup, cell: Markup): Markup {
  const others = cell.children.filter((child) => !isCellText(child));
  return { ...cell, children: [...others, ...old.children.filter(isShape), ...cell.children.filter(isCellText)] };
}

/**
 * Writes the cells once for each offset, as far as they lie in the target, which must have been prepared for writing.
 * `fit` gives a cell as it is that far from its old place. Shapes that are there stay.
 */
export function paste(
  { blocks, merges, listed }: Clipboard,
  { book, grid, area: target }: OnArea,
  offsets: readonly Position[],
  fit: (block: Block, by: Position) => Markup,
): void {
  const placed = (area: Area): Area[] => offsets.flatMap((by) => overlap(offsetArea(area, by), target) ?? []);
  replaceListed(
    grid,
    target,
    listed.map(({ rules, areas }) => ({ rules, areas: areas.flatMap(placed) })),
  );
  for (const by of offsets) {
    for (const block of blocks) {
      const area = overlap(offsetArea(block.area, by), target);
      if (!area) continue;
      const cell = fit(block, by);
      const style = cell.attributes[STYLE];
      grid.edit(area, (old, _, inherited) =>
        withShapesOf(old, withAttributes(cell, { [STYLE]: style === inherited ? undefined : (style ?? "Default") })),
      );
    }
    for (const merged of merges.map((each) => offsetArea(each, by)))
      if (contains(target, merged)) spanCells(grid, merged);
  }
  book.matrices.forget();
}
