/** The operations that add, remove and move sheets, rows and columns. References follow, as for any edit. */

import type { OdfDocument } from "@odfsmith/doc";
import { Parts, SheetEdit } from "@odfsmith/doc/inside";
import { type Axis, bandArea, MAX_ROWS, quoteSheet } from "@odfsmith/formula";
import { OdfError, shown, storableText } from "@odfsmith/xml";
import * as v from "valibot";
import { counted, type Line } from "../line.js";
import type { Operations, Run, ShiftEffect } from "../operation.js";
import { POSITIVE, schemaOf } from "../shapes.js";
import type { Deleted } from "./deleted.js";
import { checkDeleted, DELETED, deletedIn } from "./deleted.js";
import type { OnColumns, OnRows, OnSheet } from "./shapes.js";
import { ON_COLUMNS, ON_ROWS } from "./shapes.js";
import { bandName, editing, firstOf, gridOf, workbookOf } from "./target.js";

interface AddSheet extends OnSheet {
  readonly name: "addSheet";
  /** Its place among the sheets. The last by default. */
  readonly at?: number;
}

interface DeleteSheet extends OnSheet {
  readonly name: "deleteSheet";
  readonly was?: Deleted;
}

interface MoveSheet extends OnSheet {
  readonly name: "moveSheet";
  readonly to: number;
}

interface RenameSheet extends OnSheet {
  readonly name: "renameSheet";
  readonly to: string;
}

interface InsertRows extends OnRows {
  readonly name: "insertRows";
}

interface RemoveRows extends OnRows {
  readonly name: "removeRows";
  readonly was?: Deleted;
}

interface InsertColumns extends OnColumns {
  readonly name: "insertColumns";
}

interface RemoveColumns extends OnColumns {
  readonly name: "removeColumns";
  readonly was?: Deleted;
}

/** An operation that moves cells to other addresses, and so has an inverse of its own. */
export type StructureChange =
  AddSheet | DeleteSheet | MoveSheet | RenameSheet | InsertRows | RemoveRows | InsertColumns | RemoveColumns;

const WHOLE_SHEET = bandArea("row", 0, MAX_ROWS);

/** More lenient than for users' names, since it must take whatever a real file has. */
function usableName(name: string): string {
  if (name === "" || Parts.isLinkCache(name))
    throw new OdfError("invalid-argument", `${shown(name)} cannot name a sheet`);
  return storableText(name);
}

function insert(axis: Axis, change: OnColumns, document: OdfDocument, run: Run): void {
  editing(document, run, (book) =>
    SheetEdit.insertBand(book, book.grid(change.sheet), axis, firstOf(axis, change), change.count),
  );
}

function remove(axis: Axis, change: RemoveRows | RemoveColumns, document: OdfDocument, run: Run): void {
  const grid = gridOf(document, change.sheet);
  const first = firstOf(axis, change);
  const what = `${axis} ${change.at} and on in ${shown(change.sheet)}`;
  checkDeleted(grid, bandArea(axis, first, change.count), change.was, what);
  editing(document, run, (book) => SheetEdit.deleteBand(book, grid, axis, first, change.count));
}

function deletedBand(axis: Axis, change: OnColumns, document: OdfDocument): Deleted {
  return deletedIn(gridOf(document, change.sheet), bandArea(axis, firstOf(axis, change), change.count));
}

function bandLine(axis: Axis, change: OnColumns, verb: string): Line {
  const place = bandName(axis, firstOf(axis, change), change.count);
  return { place, text: `${counted(change.count, axis)} ${verb}` };
}

function shift(axis: Axis, change: OnColumns, count: number): ShiftEffect {
  return { kind: "shift", axis, at: firstOf(axis, change), count };
}

/** Counted from 1. */
function placeOf(document: OdfDocument, sheet: string): number {
  const book = workbookOf(document);
  return book.grids.indexOf(book.grid(sheet)) + 1;
}

/** The line of an operation on a whole sheet says what became of the sheet. */
export const STRUCTURE_OPERATIONS: Operations<StructureChange> = {
  addSheet: {
    schema: schemaOf("addSheet", { sheet: v.string(), at: v.optional(POSITIVE) }),
    appliesTo: "sheet",
    apply({ sheet, at }, document, run) {
      const index = at === undefined ? undefined : at - 1;
      editing(document, run, (book) => SheetEdit.addGrid(book, usableName(sheet), index));
    },
    inverse: ({ sheet }) => ({ name: "deleteSheet", sheet }),
    line: () => ({ place: "", text: "added" }),
    effect: ({ sheet }) => ({ kind: "sheet", newName: sheet }),
  },

  deleteSheet: {
    schema: schemaOf("deleteSheet", { sheet: v.string(), was: DELETED }),
    appliesTo: "sheet",
    apply({ sheet, was }, document, run) {
      const grid = gridOf(document, sheet);
      checkDeleted(grid, WHOLE_SHEET, was, `the sheet ${shown(sheet)}`);
      editing(document, run, (book) => SheetEdit.removeGrid(book, grid));
    },
    inverse: ({ sheet }, document) => ({
      name: "addSheet",
      sheet: gridOf(document, sheet).name,
      at: placeOf(document, sheet),
    }),
    line: () => ({ place: "", text: "deleted" }),
    effect: ({ sheet }) => ({ kind: "sheet", oldName: sheet }),
    withContext: (change, document) => ({ ...change, was: deletedIn(gridOf(document, change.sheet), WHOLE_SHEET) }),
  },

  moveSheet: {
    schema: schemaOf("moveSheet", { sheet: v.string(), to: POSITIVE }),
    appliesTo: "sheet",
    apply({ sheet, to }, document, run) {
      editing(document, run, (book) => SheetEdit.moveGrid(book, book.grid(sheet), to - 1));
    },
    inverse: ({ sheet }, document) => ({ name: "moveSheet", sheet, to: placeOf(document, sheet) }),
    line: () => ({ place: "", text: "moved" }),
    effect: ({ sheet }) => ({ kind: "sheet", oldName: sheet, newName: sheet }),
  },

  renameSheet: {
    schema: schemaOf("renameSheet", { sheet: v.string(), to: v.string() }),
    appliesTo: "sheet",
    apply({ sheet, to }, document, run) {
      editing(document, run, (book) => SheetEdit.renameGrid(book, book.grid(sheet), usableName(to)));
    },
    inverse: ({ sheet, to }, document) => ({ name: "renameSheet", sheet: to, to: gridOf(document, sheet).name }),
    line: ({ sheet }) => ({ place: "", text: `renamed from ${quoteSheet(sheet)}` }),
    effect: ({ sheet, to }) => ({ kind: "sheet", oldName: sheet, newName: to }),
  },

  insertRows: {
    schema: schemaOf("insertRows", ON_ROWS),
    appliesTo: "sheet",
    apply: (change, document, run) => insert("row", change, document, run),
    inverse: (change) => ({ ...change, name: "removeRows" }),
    line: (change) => bandLine("row", change, "inserted"),
    effect: (change) => shift("row", change, change.count),
  },

  removeRows: {
    schema: schemaOf("removeRows", { ...ON_ROWS, was: DELETED }),
    appliesTo: "sheet",
    apply: (change, document, run) => remove("row", change, document, run),
    inverse: ({ sheet, at, count }) => ({ name: "insertRows", sheet, at, count }),
    line: (change) => bandLine("row", change, "removed"),
    effect: (change) => shift("row", change, -change.count),
    withContext: (change, document) => ({ ...change, was: deletedBand("row", change, document) }),
  },

  insertColumns: {
    schema: schemaOf("insertColumns", ON_COLUMNS),
    appliesTo: "sheet",
    apply: (change, document, run) => insert("column", change, document, run),
    inverse: (change) => ({ ...change, name: "removeColumns" }),
    line: (change) => bandLine("column", change, "inserted"),
    effect: (change) => shift("column", change, change.count),
  },

  removeColumns: {
    schema: schemaOf("removeColumns", { ...ON_COLUMNS, was: DELETED }),
    appliesTo: "sheet",
    apply: (change, document, run) => remove("column", change, document, run),
    inverse: ({ sheet, at, count }) => ({ name: "insertColumns", sheet, at, count }),
    line: (change) => bandLine("column", change, "removed"),
    effect: (change) => shift("column", change, -change.count),
    withContext: (change, document) => ({ ...change, was: deletedBand("column", change, document) }),
  },
};
