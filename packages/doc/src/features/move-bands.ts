/** Moving whole rows and columns. They leave no gap, and write over nothing. */
import { markupOfRow } from "@odfsmith/dom";
import {
  type Area,
  type Axis,
  addressOfArea,
  bandArea,
  COUNT_OF,
  checkIndex,
  contains,
  indexAfter,
  type Reorder,
  SHEET_SIZE,
  spanOfReorder,
} from "@odfsmith/formula";
import { OdfError } from "@odfsmith/xml";
import { editTags, type OnBand, tagAt } from "../sheet/bands.js";
import { followReferences } from "../sheet/follow.js";
import type { Grid } from "../sheet/grid.js";
import { partOfMatrix } from "../sheet/matrices.js";
import type { OnSheet } from "../sheet/place.js";
import { deleteBand, insertBand, shiftOutline } from "../sheet/shift.js";
import { reorderListed } from "./condition-list.js";
import { checkMovable, moveArea } from "./move-area.js";

/** The cells of a band, on a sheet of the usual size. */
function cellsOf(axis: Axis, first: number, count: number): Area {
  const all = { row: 0, column: 0, rowCount: SHEET_SIZE.row, columnCount: SHEET_SIZE.column };
  return { ...all, [axis]: first, [COUNT_OF[axis]]: count };
}

/** Refuses to put rows or columns into the middle of merged cells or of a matrix. */
function checkGap({ book, grid }: OnSheet, axis: Axis, at: number, moved?: Area): void {
  const isSplit = (area: Area): boolean =>
    area[axis] < at && at < area[axis] + area[COUNT_OF[axis]] && !(moved && contains(moved, area));
  const merge = grid.merges.find(isSplit);
  if (merge) throw new OdfError("invalid-argument", `that would split the merged cells ${addressOfArea(merge)}`);
  const matrix = book.matrices.in(grid).find(isSplit);
  if (matrix) throw partOfMatrix(grid, matrix);
}

/** Where the band is put in, counted while it is still in its old place too. */
const gapOf = ({ at, count, to }: Reorder): number => (to > at ? to + count : to);

function reorderRows({ rows }: Grid, edit: Reorder): void {
  const { at, count, to } = edit;
  const moved = rows.isolate(at, count).map((row) => ({ row: markupOfRow(row), repeat: row.repeat }));
  rows.insertAll(gapOf(edit), moved);
  rows.remove(to > at ? at : at + count, count);
}

function reorderColumns({ rows, columns }: Grid, edit: Reorder): void {
  const { at, count, to } = edit;
  const [low, high] = spanOfReorder(edit);
  const gap = gapOf(edit);
  const old = to > at ? at : at + count;
  for (const row of rows.runs) {
    const run = row.cells.at(low);
    if (!run || run.first + run.repeat > high) continue;
    row.edit((cells) => {
      const moved = cells.isolate(at, count).map((each) => [cells.markup(each), each.repeat] as const);
      cells.splice(gap, 0, moved);
      cells.splice(old, count, []);
    });
  }

  columns.reach(high + 1);
  const tags = Array.from({ length: count }, (_, offset) => ({ tag: columns.at(at + offset), repeat: 1 }));
  const shift = { kind: "shift", sheet: edit.sheet, axis: "column" } as const;
  columns.splice(gap, 0, tags, shiftOutline(columns.outline, { ...shift, at: gap, count }));
  columns.splice(old, count, [], shiftOutline(columns.outline, { ...shift, at: old, count: -count }));
}

function moveWithinSheet(band: OnBand, to: number): void {
  const { book, grid, axis, first, count } = band;
  const edit: Reorder = { kind: "reorder", sheet: grid.name, axis, at: first, count, to };
  if (to === first) return;
  checkGap(band, axis, gapOf(edit), cellsOf(axis, first, count));

  const [low, high] = spanOfReorder(edit);
  const span = bandArea(axis, low, high - low + 1);
  book.results.settle();
  book.results.dropIn(grid, span);
  followReferences(book, edit);
  reorderListed(grid, span, axis, (index) => indexAfter(index, edit));
  if (axis === "row") reorderRows(grid, edit);
  else reorderColumns(grid, edit);
  book.forget();
}

function moveToSheet(band: OnBand, target: Grid, to: number): void {
  const { book, grid, axis, first, count } = band;
  checkGap({ book, grid: target }, axis, to);
  insertBand(book, target, axis, to, count);
  for (let offset = 0; offset < count; offset++) {
    const tag = tagAt({ ...band, first: first + offset });
    editTags({ book, grid: target, axis, first: to + offset, count: 1 }, () => ({ ...tag, children: [] }));
  }
  moveArea({ book, grid, area: cellsOf(axis, first, count) }, { book, grid: target, area: cellsOf(axis, to, count) });
  deleteBand(book, grid, axis, first, count);
}

/** Afterwards, the first of the rows or columns has the index `to` on the sheet `target`. */
export function moveBand(band: OnBand, to: number, target: Grid): void {
  const { book, grid, axis, first, count } = band;
  grid.checkPresent();
  target.checkPresent();
  checkIndex(axis, checkIndex(axis, to) + count - 1);
  checkMovable({ book, grid, area: cellsOf(axis, first, count) }, target);
  if (target === grid) moveWithinSheet(band, to);
  else moveToSheet(band, target, to);
}
