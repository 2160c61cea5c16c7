/** The operations that put rows, columns and ranges in other places. They work as the edits of the same names do. */
import type { OdfDocument } from "@odfsmith/doc";
import { type Grid, SheetEdit } from "@odfsmith/doc/inside";
import { type Area, type Axis, addressOf, addressOfArea, parseAddress, parseArea, quoteSheet } from "@odfsmith/formula";
import { OdfError, shown } from "@odfsmith/xml";
import * as v from "valibot";
import { checksum } from "../../basics/checksum.js";
import { contentsOf } from "../../basics/contents.js";
import { counted, type Line } from "../line.js";
import { type MoveEffect, mismatch, type Operation, type Operations } from "../operation.js";
import { POSITIVE, schemaOf } from "../shapes.js";
import { ON_COLUMNS, ON_ROWS, type OnColumns, type OnRows, type OnSheet } from "./shapes.js";
import { bandName, editing, firstOf, gridOf, workbookOf } from "./target.js";

interface SortRows extends OnSheet {
  readonly name: "sortRows";
  readonly range: string;
  /** For each row of the range, the one that comes there. The range's first row is 1. */
  readonly order: readonly number[];
  /** For people: the column that is in order afterwards. */
  readonly by?: { readonly column: string; readonly descending?: boolean };
  /** A checksum of the first values in some of the rows. */
  readonly was?: string;
}

interface MoveRows extends OnRows {
  readonly name: "moveRows";
  /** Where the first of them is afterwards. */
  readonly to: number;
}

interface MoveColumns extends OnColumns {
  readonly name: "moveColumns";
  readonly to: number | string;
}

interface MoveRange extends OnSheet {
  readonly name: "moveRange";
  readonly range: string;
  /** The address that its first cell gets. */
  readonly to: string;
  readonly toSheet?: string;
}

/** An operation after which the same cells are in other places. */
export type MoveChange = SortRows | MoveRows | MoveColumns | MoveRange;

/** So many rows go into the `was` of a sort. */
const CHECKED_ROWS = 100;

function checksumOfRows(grid: Grid, { row, rowCount, column }: Area): string {
  const step = Math.ceil(rowCount / CHECKED_ROWS);
  const firsts: (string | undefined)[] = [];
  for (let at = row; at < row + rowCount; at += step) {
    const run = grid.rows.at(at);
    firsts.push(run && contentsOf(run, true).find(({ first, repeat }) => first + repeat > column)?.key);
  }
  return checksum(JSON.stringify(firsts));
}

function orderOf({ range, order }: SortRows): Int32Array {
  const { rowCount } = parseArea(range);
  if (order.length !== rowCount || new Set(order).size !== rowCount || order.some((row) => row > rowCount))
    throw new OdfError("invalid-changes", `the order must have each of the ${rowCount} rows of ${shown(range)} once`);
  return Int32Array.from(order, (row) => row - 1);
}

function sortLine({ range, order, by }: SortRows): Line {
  const rows = counted(order.length, "row");
  if (!by) return { place: range, text: `${rows} put in another order` };
  return { place: range, text: `${rows} sorted by column ${by.column}${by.descending ? ", descending" : ""}` };
}

function bandMove<Own extends MoveRows | MoveColumns>(axis: Axis, schema: v.GenericSchema<Own>): Operation<Own, Own> {
  const effect = ({ at, count, to }: Own): MoveEffect => ({
    kind: "move",
    axis,
    at: firstOf(axis, { at }),
    count,
    to: firstOf(axis, { at: to }),
  });
  return {
    schema,
    since: 2,
    appliesTo: "sheet",
    apply(change, document, run) {
      const { at, count, to } = effect(change);
      const grid = gridOf(document, change.sheet);
      editing(document, run, (book) => SheetEdit.moveBand({ book, grid, axis, first: at, count }, to, grid));
    },
    inverse: (change) => ({ ...change, at: change.to, to: change.at }),
    line(change) {
      const { at, count, to } = effect(change);
      return {
        place: bandName(axis, at, count),
        text: `${counted(count, axis)} moved to ${bandName(axis, to, count)}`,
      };
    },
    effect,
  };
}

const targetOf = ({ range, to }: MoveRange): Area => ({ ...parseArea(range), ...parseAddress(to) });

function moveRange(change: MoveRange, document: OdfDocument): void {
  const book = workbookOf(document);
  const from = { book, grid: book.grid(change.sheet), area: parseArea(change.range) };
  SheetEdit.moveArea(from, { book, grid: book.grid(change.toSheet ?? change.sheet), area: targetOf(change) });
}

/** The entries of the operations that move cells. */
export const MOVE_OPERATIONS: Operations<MoveChange> = {
  sortRows: {
    schema: schemaOf("sortRows", {
      sheet: v.string(),
      range: v.string(),
      order: v.array(POSITIVE),
      by: v.optional(v.strictObject({ column: v.string(), descending: v.optional(v.boolean()) })),
      was: v.optional(v.string()),
    }),
    since: 2,
    appliesTo: "sheet",
    apply(change, document, run) {
      const grid = gridOf(document, change.sheet);
      const area = parseArea(change.range);
      const order = orderOf(change);
      if (change.was !== undefined && change.was !== checksumOfRows(grid, area))
        throw mismatch(`the rows of ${change.range} in ${shown(change.sheet)} are not as expected`);
      editing(document, run, (book) => SheetEdit.sortInOrder({ book, grid, area }, order));
    },
    inverse(change) {
      const order = new Array<number>(change.order.length);
      for (const [index, from] of orderOf(change).entries()) order[from] = index + 1;
      return { name: "sortRows", sheet: change.sheet, range: change.range, order };
    },
    line: sortLine,
    effect: (change) => ({ kind: "sort", area: parseArea(change.range), order: orderOf(change) }),
    withContext: (change, document) => ({
      ...change,
      was: checksumOfRows(gridOf(document, change.sheet), parseArea(change.range)),
    }),
  },

  moveRows: bandMove("row", schemaOf("moveRows", { ...ON_ROWS, to: POSITIVE })),

  moveColumns: bandMove("column", schemaOf("moveColumns", { ...ON_COLUMNS, to: ON_COLUMNS.at })),

  moveRange: {
    schema: schemaOf("moveRange", {
      sheet: v.string(),
      range: v.string(),
      to: v.string(),
      toSheet: v.optional(v.string()),
    }),
    since: 2,
    appliesTo: "sheet",
    apply: (change, document, run) => editing(document, run, () => moveRange(change, document)),
    inverse: (change) => ({
      name: "moveRange",
      sheet: change.toSheet ?? change.sheet,
      range: addressOfArea(targetOf(change)),
      to: addressOf(parseArea(change.range)),
      ...(change.toSheet !== undefined && { toSheet: change.sheet }),
    }),
    line(change) {
      const sheet = change.toSheet === undefined ? "" : `${quoteSheet(change.toSheet)}!`;
      return { place: change.range, text: `moved to ${sheet}${addressOfArea(targetOf(change))}` };
    },
    effect: ({ sheet, range, to, toSheet = sheet }) => ({
      kind: "paste",
      area: parseArea(range),
      toSheet,
      to: parseAddress(to),
    }),
  },
};
