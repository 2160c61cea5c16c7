/** Edits of text tables. Spans grow and shrink with the rows and columns that they cross. */
import {
  asCount,
  CELL,
  COLUMN,
  COLUMN_WRAPPERS,
  COLUMNS_REPEATED,
  COVERED_CELL,
  ROW,
  ROWS_REPEATED,
  withCount,
} from "@odfsmith/dom";
import { childrenOf, type Markup, markup, OdfError, withAttributes } from "@odfsmith/xml";
import { millimetres } from "../../core/length.js";
import type { AutomaticStyles } from "../../styles/automatic.js";
import { propertySetsOf } from "../../styles/properties.js";
import { COLUMN_SPAN, layOut, type Placed, ROW_SPAN } from "./grid.js";
import { Item } from "./item.js";

const isColumn = ({ name }: Markup): boolean => name === COLUMN || COLUMN_WRAPPERS.has(name);
const MAX_COLUMNS = 16_384;

const coversRow = (cell: Placed<Item>, row: number): boolean => cell.row <= row && row < cell.row + cell.rowCount;
const coversColumn = (cell: Placed<Item>, column: number): boolean =>
  cell.column <= column && column < cell.column + cell.columnCount;
/** Whether a cell lies on both sides of the line before a column. */
const crossesColumn = (cell: Placed<Item>, column: number): boolean =>
  cell.column < column && coversColumn(cell, column);

/** One for each column, repeated or not. */
function columnsOf(table: Item): Markup[] {
  const expand = (element: Markup): Markup[] => {
    if (element.name !== COLUMN) return childrenOf(element).flatMap(expand);
    const count = Math.min(asCount(element.attributes[COLUMNS_REPEATED]), MAX_COLUMNS);
    return new Array(count).fill(withCount(element, COLUMNS_REPEATED, 1));
  };
  return table.children.items.filter(({ tag }) => isColumn(tag)).flatMap(({ tag }) => expand(tag));
}

function widthsOf({ attributes }: Markup, styles: AutomaticStyles): Readonly<Record<string, string | undefined>> {
  const [style] = styles.named(attributes["table:style-name"] ?? "");
  return (style && propertySetsOf(style)["table-column"]) ?? {};
}

/** The relative widths of the columns: as stored, else in hundredths of a millimetre, else 1000. */
export function gridOf(table: Item, styles: AutomaticStyles): number[] {
  return columnsOf(table).map((column) => {
    const own = widthsOf(column, styles);
    return (
      Number.parseInt(own["style:rel-column-width"] ?? "", 10) ||
      Math.round(millimetres(own["style:column-width"]) * 100) ||
      1000
    );
  });
}

/** `gridOf` as the Toolkit has it: percentages, where no relative widths are stored. */
export function relativeGridOf(table: Item, styles: AutomaticStyles): number[] {
  const grid = gridOf(table, styles);
  const total = grid.reduce((sum, width) => sum + width, 0);
  const isRelative = columnsOf(table).some((column) => "style:rel-column-width" in widthsOf(column, styles));
  return isRelative ? grid : grid.map((width) => Math.max(Math.round((100 * width) / total), 1));
}

/** Replaces all column elements by one for each relative width. The cells stay as they are. */
export function setGrid(table: Item, widths: readonly number[], styles: AutomaticStyles): void {
  const children = table.edit();
  const columns = widths.map((width) => {
    const properties = markup("style:table-column-properties", {
      "style:rel-column-width": `${Math.max(Math.round(width), 1)}*`,
    });
    const style = styles.share(markup("style:style", { "style:family": "table-column" }, [properties]), "co");
    return new Item("other", markup(COLUMN, { "table:style-name": style }));
  });
  for (let index = children.items.length - 1; index >= 0; index--)
    if (isColumn(children.items[index]?.tag ?? table.tag)) children.splice(index, 1);
  children.splice(children.indexOf(0), 0, columns);
}

/** As many as the table declares, or as its widest row takes if that is more. */
export function columnCountOf(table: Item): number {
  const ends = [...layOut(table).values()].map(({ cells }) =>
    cells.reduce((end, { column, columnCount }) => Math.max(end, column + columnCount), 0),
  );
  return ends.reduce((most, end) => Math.max(most, end), columnsOf(table).length);
}

/** An empty cell, with the style of another if one is given. */
export function newCell(like?: Markup, columnCount = 1): Item {
  return new Item(
    "cell",
    withCount(markup(CELL, { "table:style-name": like?.attributes["table:style-name"] }), COLUMN_SPAN, columnCount),
  );
}

function setSpan(cell: Item, attribute: string, count: number): void {
  cell.tag = withCount(cell.tag, attribute, count);
}

/** Covered cells with something in them have no place once the spans have changed. */
function dropCovered(row: Item): void {
  const cells = row.edit();
  for (let index = cells.items.length - 1; index >= 0; index--)
    if (cells.items[index]?.tag.name === COVERED_CELL) cells.splice(index, 1);
}

function placedIn(table: Item): Placed<Item>[] {
  return [...layOut(table).values()].flatMap(({ cells }) => cells);
}

/** Edits the rows too, so that the changes to their cells are written. */
function editAll(table: Item): Item[] {
  const rows = table.edit().counted;
  for (const row of rows) row.edit();
  return rows;
}

/** An empty cell for each column that no cell from `above` reaches into, with the style and span of one in `models`. */
function newCells(table: Item, above: readonly Placed<Item>[], models: readonly Placed<Item>[] = []): Item[] {
  const cells: Item[] = [];
  const end = columnCountOf(table);
  let column = 0;
  while (column < end) {
    const covering = above.find((each) => coversColumn(each, column));
    const model = models.find((each) => coversColumn(each, column));
    const width = model?.cell.width === 1 && model.column === column ? model.columnCount : 1;
    if (!covering) cells.push(newCell(model?.cell.tag, width));
    column += covering?.columnCount ?? width;
  }
  return cells;
}

/**
 * Adds `count` rows, as one run, before the row `at`. With `like`, they have empty cells like those of
 * that row; with "grid", one for each column. Otherwise they have none yet.
 */
export function insertRows(table: Item, at: number, count: number, like?: number | "grid"): Item {
  const rows = table.edit();
  const model = typeof like === "number" ? rows.single(like) : undefined;
  const index = rows.indexOf(at);
  const before = rows.at(at - 1);
  const after = rows.at(at);
  const crossing = after ? placedIn(table).filter(({ row, rowCount }) => row < at && at < row + rowCount) : [];

  const row = new Item(
    "row",
    withCount(markup(ROW, { "table:style-name": model?.tag.attributes["table:style-name"] }), ROWS_REPEATED, count),
  );
  row.chain = before?.chain.filter((tag, depth) => after?.chain[depth] === tag) ?? [];
  if (like !== undefined) {
    const cells = newCells(table, crossing, model && layOut(table).get(model)?.cells);
    if (cells.length > 0) row.edit().splice(0, 0, cells);
  }

  if (crossing.length > 0) editAll(table);
  for (const { cell, rowCount } of crossing) setSpan(cell, ROW_SPAN, rowCount + count);
  rows.splice(index, 0, [row]);
  return row;
}

/** Deletes `count` rows from `at` on. A merged cell that reaches beyond them keeps its content, and shrinks. */
export function deleteRows(table: Item, at: number, count: number): void {
  const rows = table.edit();
  const [start, end] = rows.span(at, at + count);
  const heir = rows.at(at + count);
  const layout = layOut(table);
  const crossing = placedIn(table).filter(
    ({ row, rowCount }) => rowCount > 1 && row < at + count && at < row + rowCount,
  );
  if (crossing.length > 0) editAll(table);
  for (const { cell, row, rowCount, column } of crossing.toSorted((a, b) => b.column - a.column)) {
    const left = rowCount - (Math.min(row + rowCount, at + count) - Math.max(row, at));
    setSpan(cell, ROW_SPAN, Math.max(left, 1));
    if (row < at || left === 0 || !heir) continue;
    // The cell's own row goes, so it moves to the first row that it still covers.
    dropCovered(heir);
    const cellsBefore = layout.get(heir)?.cells.filter((each) => each.column < column) ?? [];
    heir.edit().splice(cellsBefore.length, 0, [cell]);
  }
  rows.splice(start, end - start);
}

/** Cuts runs of cells, so that one starts at each of some columns. */
function cutAt(table: Item, ...columns: number[]): void {
  for (const column of columns) {
    for (const [row, { cells }] of layOut(table)) {
      let position = 0;
      for (const each of cells) {
        // Asking for the index is what cuts the run.
        if (each.cell.width > 1 && crossesColumn(each, column)) row.edit().indexOf(position + column - each.column);
        position += each.columnCount > 1 && each.cell.width === 1 ? 1 : each.columnCount;
      }
    }
  }
}

function insertCell(row: Item, cells: readonly Placed<Item>[], at: number, like: Placed<Item> | undefined): void {
  const position = cells.reduce((sum, { cell, column }) => sum + (column < at ? cell.width : 0), 0);
  row.edit().splice(row.children.indexOf(position), 0, [newCell(like?.cell.tag)]);
}

/** Adds a column before the column `at`, with cells like those of the column `like`. The caller sets the grid. */
export function insertColumn(table: Item, at: number, like: number): void {
  editAll(table);
  cutAt(table, at);
  const layout = layOut(table);
  const crossing = placedIn(table).filter((each) => crossesColumn(each, at));
  for (const [row, { first, cells }] of layout) {
    if (crossing.some((each) => coversRow(each, first))) continue;
    const similar = cells.find((each) => coversColumn(each, like));
    insertCell(row, cells, at, similar);
  }
  for (const { cell, columnCount } of crossing) setSpan(cell, COLUMN_SPAN, columnCount + 1);
}

/**
 * Adds a cell to each row, before or behind the one that covers a column, so that no span changes. The caller
 * sets the grid.
 */
export function insertCellsBeside(table: Item, column: number, isBehind: boolean): void {
  editAll(table);
  cutAt(table, column, column + 1);
  const covering = placedIn(table).filter((each) => coversColumn(each, column));
  for (const [row, { first, cells }] of layOut(table)) {
    const model = covering.find((each) => coversRow(each, first));
    let at = model?.column ?? column;
    if (model && isBehind) at += model.columnCount;
    insertCell(row, cells, at, model);
  }
}

/** Deletes the cells of `count` columns from `at` on, and shrinks those that reach beyond. The caller sets the grid. */
export function deleteColumns(table: Item, at: number, count: number): void {
  if (at + count > columnCountOf(table))
    throw new OdfError("invalid-address", `the table has only ${columnCountOf(table)} columns`);
  editAll(table);
  cutAt(table, at, at + count);
  for (const [row, { cells }] of layOut(table)) {
    dropCovered(row);
    for (const { cell, column, columnCount } of cells) {
      const left = columnCount - Math.max(Math.min(column + columnCount, at + count) - Math.max(column, at), 0);
      if (left === 0) row.edit().splice(row.children.items.indexOf(cell), 1);
      else if (left < columnCount) setSpan(cell, COLUMN_SPAN, left);
    }
  }
}

/** The cell that covers a place in the grid. With `forEditing`, it is first cut out of any run. */
export function cellAt(table: Item, row: number, column: number, forEditing = false): Placed<Item> | undefined {
  if (forEditing && table.children.at(row)) {
    table.edit().single(row);
    editAll(table);
    cutAt(table, column, column + 1);
  }
  for (const [owner, { cells }] of layOut(table)) {
    const found = cells.find((each) => {
      const end = each.row + Math.max(each.rowCount, owner.width);
      return each.row <= row && row < end && coversColumn(each, column);
    });
    if (found) return found;
  }
  return undefined;
}

/** Makes the first cell span the others, and gives it their content. */
export function mergeCells(table: Item, row: number, column: number, rowCount: number, columnCount: number): void {
  const inside = new Set<Item>();
  for (let index = 0; index < rowCount * columnCount; index++) {
    const found = cellAt(table, row + Math.floor(index / columnCount), column + (index % columnCount), true);
    if (!found) throw new OdfError("invalid-address", "the cells to merge reach outside the table");
    if (found.rowCount * found.columnCount > 1)
      throw new OdfError("invalid-argument", "some of the cells are merged already");
    inside.add(found.cell);
  }

  const [first, ...others] = inside;
  if (!first) return;
  for (const owner of table.children.counted) {
    for (const cell of others.filter((each) => owner.children.items.includes(each))) {
      const blocks = cell.children.items.filter(
        (block) => block.kind !== "paragraph" || block.children.items.length > 0,
      );
      first.edit().splice(first.children.items.length, 0, blocks);
      owner.edit().splice(owner.children.items.indexOf(cell), 1);
    }
  }
  first.tag = withAttributes(first.tag, { [COLUMN_SPAN]: columnCount, [ROW_SPAN]: rowCount });
}

/** Gives each new cell an empty paragraph that is formatted like the first one of the cell that `modelOf` places. */
export function formatNewCells(
  table: Item,
  isNew: (cell: Placed<Item>) => boolean,
  modelOf: (cell: Placed<Item>) => { row: number; column: number },
): void {
  const placed = placedIn(table);
  const models = placed.filter((each) => !isNew(each));
  for (const each of placed.filter(isNew)) {
    const { row, column } = modelOf(each);
    const model = models.find((other) => coversRow(other, row) && coversColumn(other, column));
    const style = model?.cell.children.counted[0]?.tag.attributes["text:style-name"];
    if (style) each.cell.edit().splice(0, 0, [new Item("paragraph", markup("text:p", { "text:style-name": style }))]);
  }
}
