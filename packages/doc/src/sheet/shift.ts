/** Inserting and deleting rows and columns. */
import {
  CELL,
  COLUMNS_REPEATED,
  COVERED_CELL,
  EMPTY_CELL,
  ROW,
  type Row,
  type Wrapper,
  withCount,
} from "@odfsmith/dom";
import {
  type Area,
  type Axis,
  bandArea,
  COUNT_OF,
  checkIndex,
  contains,
  MAX_ROWS,
  overlap,
  SHEET_SIZE,
  type Shift,
  shiftSpan,
} from "@odfsmith/formula";
import { type Markup, markup, OdfError, shown, withAttributes } from "@odfsmith/xml";
import { SPANNED } from "./cell-content.js";
import { followReferences } from "./follow.js";
import type { Grid } from "./grid.js";
import { partOfMatrix } from "./matrices.js";
import type { Workbook } from "./workbook.js";

/** Office suites pad sheets to these sizes. A sheet that ends in such padding keeps its size. */
const PADDED = { row: [65_536, 1_048_576], column: [256, 1024, 16_384] };

/** Inserts `count` rows or columns before `at`. They look like the one before them, as in office suites. */
export function insertBand(book: Workbook, grid: Grid, axis: Axis, at: number, count: number): void {
  shift(book, grid, { kind: "shift", sheet: grid.name, axis, at, count: checkCount(count) });
}

/** Deletes `count` rows or columns from `at` on. References and merged areas shrink, and a cut matrix is refused. */
export function deleteBand(book: Workbook, grid: Grid, axis: Axis, at: number, count: number): void {
  shift(book, grid, { kind: "shift", sheet: grid.name, axis, at, count: -checkCount(count) });
}

function checkCount(count: number): number {
  if (Number.isInteger(count) && count >= 0) return count;
  throw new OdfError("invalid-argument", `the count must be a whole number from 0, not ${shown(count)}`);
}

/** Whether an edit inserts into the middle of an area, or deletes a part of it but not all. */
function cuts({ axis, at, count }: Shift, area: Area): boolean {
  if (count > 0) return area[axis] < at && at < area[axis] + area[COUNT_OF[axis]];
  const band = bandArea(axis, at, -count);
  return overlap(area, band) !== undefined && !contains(band, area);
}

/** Refuses an insertion that would push content off the sheet. */
function checkRoom(grid: Grid, { axis, at, count }: Shift): void {
  const used = grid.extent[COUNT_OF[axis]];
  const limit = axis === "row" && used > SHEET_SIZE.row ? MAX_ROWS : SHEET_SIZE[axis];
  if (used > at && used + count > limit)
    throw new OdfError("limit-exceeded", `that would push cells past the last ${axis}, number ${limit}`);
}

/** Every check comes before the first change, so that a refusal leaves the workbook as it was. */
function shift(book: Workbook, grid: Grid, edit: Shift): void {
  const { axis, at, count } = edit;
  grid.checkPresent();
  checkIndex(axis, at);
  if (count === 0) return;
  checkIndex(axis, at + Math.abs(count) - 1);
  if (count > 0) checkRoom(grid, edit);
  const matrix = book.matrices.in(grid).find((area) => cuts(edit, area));
  if (matrix) throw partOfMatrix(grid, matrix);

  book.results.willShift(grid, edit);
  followReferences(book, edit);
  const merges = grid.merges.filter((area) => cuts(edit, area));
  if (axis === "row") shiftRows(grid, edit);
  else {
    for (const row of grid.rows.runs) shiftCells(row, edit);
    shiftColumns(grid, edit);
  }

  for (const merge of merges) {
    const span = shiftSpan(merge[axis], merge[axis] + merge[COUNT_OF[axis]] - 1, edit);
    if (!span) continue;
    const [first, last] = span;
    spanCells(grid, { ...merge, [axis]: first, [COUNT_OF[axis]]: last - first + 1 });
  }
  book.forget();
}

/** Makes the first cell of an area cover the others. */
export function spanCells(grid: Grid, area: Area): void {
  const plain = { [SPANNED.row]: undefined, [SPANNED.column]: undefined };
  grid.edit(area, (cell) =>
    cell.name === COVERED_CELL ? cell : { ...withAttributes(cell, plain), name: COVERED_CELL },
  );
  const spans =
    area.rowCount * area.columnCount > 1 ? { [SPANNED.column]: area.columnCount, [SPANNED.row]: area.rowCount } : plain;
  grid.edit({ ...area, rowCount: 1, columnCount: 1 }, (cell) => ({ ...withAttributes(cell, spans), name: CELL }));
}

/** An empty cell, row or column that looks like another. */
export function blankLike({ name, attributes }: Markup): Markup {
  return markup(name === COVERED_CELL ? CELL : name, {
    "table:style-name": attributes["table:style-name"],
    "table:default-cell-style-name": attributes["table:default-cell-style-name"],
    "table:content-validation-name": attributes["table:content-validation-name"],
  });
}

function blankRowLike(row: Row | undefined): Markup {
  if (!row) return markup(ROW, {}, [EMPTY_CELL]);

  const cells: { cell: Markup; repeat: number }[] = [];
  for (const run of row.cells.runs) {
    if (run.repeat === 0) continue;
    const cell = blankLike(row.cells.markup(run));
    const last = cells.at(-1);
    if (last && JSON.stringify(last.cell) === JSON.stringify(cell)) last.repeat += run.repeat;
    else cells.push({ cell, repeat: run.repeat });
  }
  const children = cells.map(({ cell, repeat }) => withCount(cell, COLUMNS_REPEATED, repeat));
  return { ...blankLike(row.tag), children: children.length > 0 ? children : [EMPTY_CELL] };
}

/** How many rows or columns there should be after the edit, if that is not simply `total + count`. */
function sizeAfter(total: number, { axis, count }: Shift): number {
  return PADDED[axis].includes(total) ? total : Math.min(total + count, Math.max(total, SHEET_SIZE[axis]));
}

function shiftRows(grid: Grid, edit: Shift): void {
  const { rows } = grid;
  const { at, count } = edit;
  if (at > rows.count || (at === rows.count && count < 0)) return;
  const size = sizeAfter(rows.count, edit);
  if (count > 0) rows.insert(at, blankRowLike(at > 0 ? rows.at(at - 1) : undefined), count);
  else rows.remove(at, -count);

  // Empty rows at the end are padding, which gives or takes the difference.
  const last = rows.runs.at(-1);
  if (!last || last.summary.width > 0) return;
  const keep = Math.max(size, grid.extent.rowCount);
  if (rows.count > keep && count > 0) rows.remove(keep, rows.count - keep);
  else if (rows.count < size) rows.resize(last, last.repeat + size - rows.count);
}

/** Inserts or deletes columns in one row. Its padding gives or takes the difference. */
function shiftCells(row: Row, edit: Shift): void {
  const { at, count } = edit;
  const total = row.cells.count;
  if (at > total) return;
  // Just after the last cell there is nothing to delete, and only a style to pass on.
  if (at === total && (count < 0 || !isStyled(row, at - 1))) return;

  const { width } = row.summary;
  row.edit((cells) => {
    const padding = width < total ? cells.markup(cells.at(total - 1)) : undefined;
    if (count > 0) {
      const model = at > 0 ? cells.markup(cells.at(at - 1)) : EMPTY_CELL;
      cells.splice(at, 0, [[blankLike(model), count]]);
    } else cells.splice(at, -count, []);

    const size = Math.max(sizeAfter(total, edit), width + count, 1);
    if (cells.count > size && count > 0) cells.splice(size, cells.count - size, []);
    else if (cells.count < size && padding) cells.splice(cells.count, 0, [[blankLike(padding), size - cells.count]]);
  });
}

/** Inserts or deletes the column elements, once the cells have moved. */
function shiftColumns(grid: Grid, edit: Shift): void {
  const { at, count } = edit;
  const { columns } = grid;
  const total = columns.count;
  if (at > total || (at === total && count < 0)) return;
  const padding = columns.at(total - 1);
  const added = count > 0 ? [{ tag: blankLike(columns.at(Math.max(at - 1, 0))), repeat: count }] : [];
  columns.splice(at, Math.max(-count, 0), added, shiftOutline(columns.outline, edit));

  const size = Math.max(sizeAfter(total, edit), grid.extent.columnCount, 1);
  const excess = { ...edit, at: size, count: size - columns.count };
  if (columns.count > size && count > 0)
    columns.splice(size, columns.count - size, [], shiftOutline(columns.outline, excess));
  else if (columns.count < size)
    columns.splice(columns.count, 0, [{ tag: padding, repeat: size - columns.count }], columns.outline);
}

function isStyled(row: Row, column: number): boolean {
  return column >= 0 && "table:style-name" in row.cells.markup(row.cells.at(column)).attributes;
}

/** Groups move and stretch with an edit. One does not grow by what is inserted at either of its edges. */
export function shiftOutline(outline: readonly Wrapper[], edit: Shift): Wrapper[] {
  const moved = (index: number): number => Math.max(index + edit.count, edit.at);
  return outline.flatMap(({ tag, first, count, inner }) => {
    const end = first + count;
    const from = first < edit.at ? first : moved(first);
    const to = end <= edit.at ? end : moved(end);
    return to > from ? [{ tag, first: from, count: to - from, inner: shiftOutline(inner, edit) }] : [];
  });
}
