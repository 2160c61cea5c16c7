/** Edits of text tables. Spans grow and shrink with the rows and columns that they cross. */
import { asCount, CELL, COLUMNS_REPEATED, COVERED_CELL, ROW, ROWS_REPEATED, withCount } from "@odfsmith/dom";
import { childrenOf, type Markup, markup, OdfError, withAttributes } from "@odfsmith/xml";
import { COLUMN, COLUMN_WRAPPERS } from "../../core/column-tags.js";
import { millimetres } from "../../core/length.js";
import type { AutomaticStyles } from "../../styles/automatic.js";
import { propertySetsOf } from "../../styles/properties.js";
import { COLUMN_SPAN, layOut, type Placed, ROW_SPAN } from "./grid.js";
import { Item } from "./item.js";

const isColumn = ({ name }: Markup): boolean => name === COLUMN || COLUMN_WRAPPERS.has(name);
const MAX_COLUMNS = 16_384;

/** One for each column, repeated or not. */
function columnsOf(table: Item): Markup[] {
  const expand = (element: Markup): Markup[] =>
    element.name === COLUMN
      ? new Array(Math.min(asCount(element.attributes[COLUMNS_REPEATED]), MAX_COLUMNS)).fill(
          withCount(element, COLUMNS_REPEATED, 1),
        )
      : childrenOf(element).flatMap(expand);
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

/**
 * Adds `count` rows, as one run, before the row `at`. With `like`, they have empty cells like those of
 * that row; with "grid", one for each column. Otherwise they have none yet.
 */
export function insertRows(table: Item, at: number, count: number, like?: number | "grid"): Item {
  const rows = table.edit();
  const model = typeof like === "number" ? rows.single(like) : undefined;
  const index = rows.indexOf(at);
  const [before, after] = [rows.at(at - 1), rows.at(at)];
  const crossing = after ? placedIn(table).filter(({ row, rowCount }) => row < at && at < row + rowCount) : [];
  const row = new Item(
    "row",
    withCount(markup(ROW, { "table:style-name": model?.tag.attributes["table:style-name"] }), ROWS_REPEATED, count),
  );
  row.chain = before?.chain.filter((tag, depth) => after?.chain[depth] === tag) ?? [];
  const own = model && layOut(table).get(model)?.cells;
  for (let column = 0, end = like === undefined ? 0 : columnCountOf(table); column < end; ) {
    const covers = ({ column: first, columnCount }: Placed<Item>): boolean =>
      first <= column && column < first + columnCount;
    const [above, similar] = [crossing.find(covers), own?.find(covers)];
    const width = similar && similar.cell.width === 1 && similar.column === column ? similar.columnCount : 1;
    if (!above) row.edit().splice(row.children.items.length, 0, [newCell(similar?.cell.tag, width)]);
    column += above?.columnCount ?? width;
  }
  if (crossing.length > 0) editAll(table);
  for (const { cell, rowCount } of crossing) setSpan(cell, ROW_SPAN, rowCount + count);
  rows.splice(index, 0, [row]);
  return row;
}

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
    heir.edit().splice(layout.get(heir)?.cells.filter((each) => each.column < column).length ?? 0, 0, [cell]);
  }
  rows.splice(start, end - start);
}

/** Cuts runs of cells, so that one starts at each of some columns. */
function cutAt(table: Item, ...columns: number[]): void {
  for (const column of columns) {
    for (const [row, { cells }] of layOut(table)) {
      let position = 0;
      for (const each of cells) {
        if (each.cell.width > 1 && each.column < column && column < each.column + each.columnCount)
          row.edit().indexOf(position + column - each.column);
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
  const crossing = placedIn(table).filter(({ column, columnCount }) => column < at && at < column + columnCount);
  for (const [row, { first, cells }] of layout) {
    if (crossing.some((each) => each.row <= first && first < each.row + each.rowCount)) continue;
    const similar = cells.find(({ column, columnCount }) => column <= like && like < column + columnCount);
    insertCell(row, cells, at, similar);
  }
  for (const { cell, columnCount } of crossing) setSpan(cell, COLUMN_SPAN, columnCount + 1);
}

/** Adds a cell to each row, before or behind the one that covers a column, so that no span changes. The caller sets the grid. */
export function insertCellsBeside(table: Item, column: number, isBehind: boolean): void {
  editAll(table);
  cutAt(table, column, column + 1);
  const covering = placedIn(table).filter((each) => each.column <= column && column < each.column + each.columnCount);
  for (const [row, { first, cells }] of layOut(table)) {
    const model = covering.find((each) => each.row <= first && first < each.row + each.rowCount);
    const at = model ? model.column + (isBehind ? model.columnCount : 0) : column;
    insertCell(row, cells, at, model);
  }
}

/** The caller sets the grid. */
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
    const found = cells.find(
      (each) =>
        each.row <= row &&
        row < each.row + Math.max(each.rowCount, owner.width) &&
        each.column <= column &&
        column < each.column + each.columnCount,
    );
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
