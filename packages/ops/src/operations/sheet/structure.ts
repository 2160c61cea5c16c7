/** The operations that add, remove and move sheets, rows and columns. References follow, as for any edit. */
import {
  type Axis,
  addGrid,
  bandArea,
  deleteBand,
  insertBand,
  isLinkCache,
  MAX_ROWS,
  moveGrid,
  type OdfDocument,
  removeGrid,
  renameGrid,
} from "@odfsmith/doc";
import { OdfError, shown, storableText } from "@odfsmith/xml";
import * as v from "valibot";
import { type Operations, POSITIVE, type Run, schemaOf } from "../operation.js";
import type { Deleted, OnColumns, StructureChange } from "./changes.js";
import { checkDeleted, deletedIn } from "./deleted.js";
import { DELETED, editing, firstOf, gridOf, ON_COLUMNS, ON_ROWS } from "./target.js";

const WHOLE_SHEET = bandArea("row", 0, MAX_ROWS);

/** More lenient than for users' names, since it must take whatever a real file has. */
function usableName(name: string): string {
  if (name === "" || isLinkCache(name)) throw new OdfError("invalid-argument", `${shown(name)} cannot name a sheet`);
  return storableText(name);
}

function insert(axis: Axis, change: OnColumns, document: OdfDocument, run: Run): void {
  editing(document, run, (book) =>
    insertBand(book, book.grid(change.sheet), axis, firstOf(axis, change), change.count),
  );
}

function remove(axis: Axis, change: OnColumns & { was?: Deleted }, document: OdfDocument, run: Run): void {
  const [grid, first] = [gridOf(document, change.sheet), firstOf(axis, change)];
  checkDeleted(
    grid,
    bandArea(axis, first, change.count),
    change.was,
    `${axis} ${change.at} and on in ${shown(change.sheet)}`,
  );
  editing(document, run, (book) => deleteBand(book, grid, axis, first, change.count));
}

function deletedBand(axis: Axis, change: OnColumns, document: OdfDocument): Deleted {
  return deletedIn(gridOf(document, change.sheet), bandArea(axis, firstOf(axis, change), change.count));
}

export const STRUCTURE_OPERATIONS: Operations<StructureChange> = {
  addSheet: {
    schema: schemaOf("addSheet", { sheet: v.string(), at: v.optional(POSITIVE) }),
    apply({ sheet, at }, document, run) {
      editing(document, run, (book) => addGrid(book, usableName(sheet), at && at - 1));
      return { name: "deleteSheet", sheet };
    },
  },
  deleteSheet: {
    schema: schemaOf("deleteSheet", { sheet: v.string(), was: DELETED }),
    withContext: (change, document) => ({ ...change, was: deletedIn(gridOf(document, change.sheet), WHOLE_SHEET) }),
    apply: ({ sheet, was }, document, run) =>
      editing(document, run, (book) => {
        const grid = book.grid(sheet);
        const at = book.grids.indexOf(grid) + 1;
        checkDeleted(grid, WHOLE_SHEET, was, `the sheet ${shown(sheet)}`);
        removeGrid(book, grid);
        return { name: "addSheet", sheet: grid.name, at };
      }),
  },
  moveSheet: {
    schema: schemaOf("moveSheet", { sheet: v.string(), to: POSITIVE }),
    apply: ({ sheet, to }, document, run) =>
      editing(document, run, (book) => {
        const from = book.grids.indexOf(book.grid(sheet)) + 1;
        moveGrid(book, book.grid(sheet), to - 1);
        return { name: "moveSheet", sheet, to: from };
      }),
  },
  renameSheet: {
    schema: schemaOf("renameSheet", { sheet: v.string(), to: v.string() }),
    apply({ sheet, to }, document, run) {
      const old = gridOf(document, sheet).name;
      editing(document, run, (book) => renameGrid(book, book.grid(sheet), usableName(to)));
      return { name: "renameSheet", sheet: to, to: old };
    },
  },
  insertRows: {
    schema: schemaOf("insertRows", ON_ROWS),
    apply(change, document, run) {
      insert("row", change, document, run);
      return { ...change, name: "removeRows" };
    },
  },
  removeRows: {
    schema: schemaOf("removeRows", { ...ON_ROWS, was: DELETED }),
    withContext: (change, document) => ({ ...change, was: deletedBand("row", change, document) }),
    apply(change, document, run) {
      remove("row", change, document, run);
      return { name: "insertRows", sheet: change.sheet, at: change.at, count: change.count };
    },
  },
  insertColumns: {
    schema: schemaOf("insertColumns", ON_COLUMNS),
    apply(change, document, run) {
      insert("column", change, document, run);
      return { ...change, name: "removeColumns" };
    },
  },
  removeColumns: {
    schema: schemaOf("removeColumns", { ...ON_COLUMNS, was: DELETED }),
    withContext: (change, document) => ({ ...change, was: deletedBand("column", change, document) }),
    apply(change, document, run) {
      remove("column", change, document, run);
      return { name: "insertColumns", sheet: change.sheet, at: change.at, count: change.count };
    },
  },
};
