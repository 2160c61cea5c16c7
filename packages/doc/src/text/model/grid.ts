/** Where the cells of a text table lie among its columns. */
import { asCount } from "@odfsmith/dom";
import type { RepeatBudget } from "../../core/repeats.js";
import type { Component } from "./component.js";

/** How many columns a merged cell covers, its own included. */
export const COLUMN_SPAN = "table:number-columns-spanned";
/** How many rows a merged cell covers, its own included. */
export const ROW_SPAN = "table:number-rows-spanned";

/** A cell with its place in the grid. Rows and columns count from 0. */
export interface Placed<Item> {
  readonly cell: Item;
  readonly row: number;
  readonly column: number;
  /** With its span, or its repeats. */
  readonly columnCount: number;
  readonly rowCount: number;
}

interface RowLayout<Item> {
  readonly first: number;
  readonly cells: readonly Placed<Item>[];
  /** How many covered cells come before each cell, and after the last. */
  readonly covers: readonly number[];
}

/**
 * Places the cells of each row. Covered cells take no part: a cell goes to the first column that no span
 * takes, from its left or from above.
 */
export function layOut<Item extends Component>(table: Item): Map<Item, RowLayout<Item>> {
  const layouts = new Map<Item, RowLayout<Item>>();
  // The cells of earlier rows that may reach down into this one.
  let reaching: Placed<Item>[] = [];
  let first = 0;
  for (const row of table.children.counted) {
    const above = reaching.filter((each) => each.row + each.rowCount > first).sort((a, b) => a.column - b.column);
    const cells: Placed<Item>[] = [];
    const covers: number[] = [];
    let column = 0;
    let written = 0;
    const passCovered = (): void => {
      for (const each of above) if (each.column <= column) column = Math.max(column, each.column + each.columnCount);
      covers.push(column - written);
    };

    for (const cell of row.children.counted) {
      passCovered();
      const { attributes } = cell.tag;
      const columnCount = cell.width > 1 ? cell.width : asCount(attributes[COLUMN_SPAN]);
      cells.push({ cell, row: first, column, columnCount, rowCount: asCount(attributes[ROW_SPAN]) });
      written = column + cell.width;
      column += columnCount;
    }
    passCovered();

    layouts.set(row, { first, cells, covers });
    reaching = [...above, ...cells.filter(({ rowCount }) => rowCount > 1)];
    first += row.width;
  }
  return layouts;
}

/** A text for each place in a table, by row. Places that a merged cell covers, or that have no cell, are `null`. */
export function textGrid<Item extends Component, Text = string>(
  table: Item,
  textOf: (cell: Item) => Text,
  budget: RepeatBudget,
): (Text | null)[][] {
  const layouts = [...layOut(table)];
  let width = 0;
  let written = 0;
  for (const [, { cells }] of layouts) {
    const last = cells.at(-1);
    if (last) width = Math.max(width, last.column + last.columnCount);
    written += cells.length;
  }
  budget.spend(Math.max(width, 1) * table.children.length, written);

  return layouts.flatMap(([row, { cells }]) => {
    const texts = new Array<Text | null>(width).fill(null);
    for (const { cell, column } of cells) texts.fill(textOf(cell), column, column + cell.width);
    return Array.from({ length: row.width }, () => [...texts]);
  });
}
