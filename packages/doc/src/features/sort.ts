/** Sorting the rows of a range, as LibreOffice sorts them. */
import { Mark, Rearrangement, type Row, swapWholeRows } from "@odfsmith/dom";
import { type Area, addressOfArea, contains, mapFormula, overlap, sameName, translating } from "@odfsmith/formula";
import { type Markup, OdfError, withAttributes } from "@odfsmith/xml";
import { checkFlag, checkOptions } from "../core/options.js";
import { followReferences, withObjectsMoved } from "../sheet/follow.js";
import type { Grid } from "../sheet/grid.js";
import { partOfMatrix } from "../sheet/matrices.js";
import type { OnArea } from "../sheet/place.js";
import { reorderListed } from "./condition-list.js";
import { type SortKey, SortOrder, sortColumnsOf } from "./sort-order.js";

/** How `Range.sort` takes its range. */
export interface SortOptions {
  /** Whether the first row has headings, and stays in its place. By default, it does if a key names one of them. */
  readonly header?: boolean;
}

const VISIBILITY = "table:visibility";

/** What lies beyond the last content would not move anyway. */
function filledPart(grid: Grid, area: Area): Area | undefined {
  let rowCount = 0;
  let width = 0;
  for (const { first, repeat, summary } of grid.rows.within(area.row, area.rowCount)) {
    if (summary.width > area.column) rowCount = first + repeat;
    width = Math.max(width, summary.width);
  }
  return overlap(area, { row: 0, column: 0, rowCount, columnCount: width });
}

function checkSortable({ book, grid, area }: OnArea): void {
  const merged = grid.merges.find((each) => overlap(each, area));
  if (merged)
    throw new OdfError(
      "invalid-argument",
      `the merged cells ${addressOfArea(merged)} cannot be sorted; unmerge them first`,
    );
  const matrix = book.matrices.in(grid).find((each) => each.rowCount * each.columnCount > 1 && overlap(each, area));
  if (matrix) throw partOfMatrix(grid, matrix);
  grid.checkListable(area);
}

/** A cell that takes its style from its row would look different in another, so it gets that style as its own. */
function pinRowStyles(grid: Grid, area: Area, rows: readonly Row[]): void {
  const style = rows[0]?.defaultCellStyle;
  if (rows.every((row) => row.defaultCellStyle === style)) return;
  grid.edit(area, (cell, _, inherited) =>
    cell.attributes["table:style-name"] ? cell : withAttributes(cell, { "table:style-name": inherited ?? "Default" }),
  );
}

/** As in LibreOffice, a formula moves as a copy would, but its references to other sheets stay as they are. */
function movedDown(cell: Markup, distance: number, sheet: string): Markup {
  const by = { row: distance, column: 0 };
  const translate = translating(by);
  const old = cell.attributes["table:formula"];
  const formula =
    old && mapFormula(old, (each) => (sameName(each.from.sheet?.name ?? sheet, sheet) ? translate(each) : each));
  return withObjectsMoved(formula === old ? cell : withAttributes(cell, { "table:formula": formula }), by, sheet);
}

/** A record that a filter hides stays hidden. A row that someone hid by hand keeps its place. */
function moveFiltering({ book }: OnArea, rows: readonly Row[], order: Int32Array): void {
  if (!book.body.child("table:database-ranges")) return;
  const wereFiltered = rows.map((row) => row.open().attribute(VISIBILITY) === "filter");
  for (const [index, row] of rows.entries()) {
    const isFiltered = wereFiltered[order[index] as number];
    if (isFiltered === wereFiltered[index]) continue;
    book.results.visibilityWillChange();
    row.setTag(withAttributes(row.tag, { [VISIBILITY]: isFiltered ? "filter" : undefined }));
  }
}

function rearrange(where: OnArea, rearrangement: Rearrangement, order: Int32Array, rows: readonly Row[]): void {
  const { grid, area } = where;
  const referring = rows.map((row) => row.summary.marks & (Mark.Formula | Mark.Object));
  rearrangement.apply(rows, order);
  const places = new Int32Array(order.length);
  for (const [index, row] of rows.entries()) {
    const from = order[index] as number;
    places[from] = area.row + index;
    if (from === index || !referring[from]) continue;
    grid.editReferring((cell, at) => (contains(area, at) ? movedDown(cell, index - from, grid.name) : cell), [row]);
  }
  reorderListed(grid, area, "row", (row) => places[row - area.row] as number);
}

/** Everything is checked before anything changes. Rows with equal keys keep their order. */
export function sortArea(whole: OnArea, keys: SortKey | readonly SortKey[], options: SortOptions): void {
  const { book, grid } = whole;
  grid.checkPresent();
  const { header } = checkOptions("sort", options, ["header"]);
  const { columns, hasHeader } = sortColumnsOf(
    whole,
    keys,
    header === undefined ? header : checkFlag("header", header),
  );
  const skipped = Number(hasHeader);
  const area = filledPart(grid, {
    ...whole.area,
    row: whole.area.row + skipped,
    rowCount: whole.area.rowCount - skipped,
  });
  if (!area) return;
  const where = { book, grid, area };
  checkSortable(where);

  const rearrangement = new Rearrangement(area.column, area.columnCount);
  const sortOrder = new SortOrder(where, columns);
  for (let row = area.row; row < area.row + area.rowCount; row++) {
    sortOrder.read(row);
    rearrangement.note(grid.rows.at(row) as Row);
  }
  const order = sortOrder.finish();
  if (!order.every((from, index) => from === index)) arrange(where, order, rearrangement);
}

/** Sorts the rows of an area into a given order, which has for each place the row that comes there. */
export function sortInOrder(where: OnArea, order: Int32Array): void {
  checkSortable(where);
  arrange(where, order, new Rearrangement(where.area.column, where.area.columnCount));
}

function moveCells({ grid, area }: OnArea, rows: readonly Row[], order: Int32Array, takesRowsAlong: boolean): void {
  const tags = takesRowsAlong ? rows.map((row) => row.tag) : [];
  if (!takesRowsAlong) pinRowStyles(grid, area, rows);
  new Rearrangement(area.column, area.columnCount).apply(rows, order);
  const keys = tags.map(({ attributes }) => JSON.stringify(attributes));
  for (const [index, key] of keys.entries()) {
    const from = order[index] as number;
    if (keys[from] !== key) rows[index]?.setTag(tags[from] as Markup);
  }
}

/** Like `sortInOrder`, but every reference follows its row. The caller sees to the stored results. */
export function permuteRows({ book, grid, area }: OnArea, order: Int32Array, takesRowsAlong: boolean): void {
  const rows = Array.from(order, (_, index) => grid.rows.single(area.row + index));
  const places = new Int32Array(order.length);
  for (const [index, from] of order.entries()) places[from] = area.row + index;
  followReferences(book, { kind: "permute", sheet: grid.name, area, places });

  const isWhole = takesRowsAlong && area.column === 0 && area.columnCount >= grid.columns.count;
  if (!isWhole || !swapWholeRows(rows, order)) moveCells({ book, grid, area }, rows, order, takesRowsAlong);
  reorderListed(grid, area, "row", (row) => places[row - area.row] as number);
  book.forget();
}

function arrange(where: OnArea, order: Int32Array, rearrangement: Rearrangement): void {
  const { book, grid, area } = where;
  const rows = Array.from(order, (_, index) => grid.rows.single(area.row + index));
  moveFiltering(where, rows, order);
  book.results.sorting(grid, area, () => {
    pinRowStyles(grid, area, rows);
    rearrange(where, rearrangement, order, rows);
    book.matrices.forget();
  });
}
