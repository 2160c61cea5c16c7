/** Finds what a spreadsheet operation is about, and has the pieces that their schemas share. */
import {
  type Axis,
  checkIndex,
  type Grid,
  type OdfDocument,
  parseAddress,
  Spreadsheet,
  type Workbook,
} from "@odfsmith/doc";
import { OdfError } from "@odfsmith/xml";
import * as v from "valibot";
import { ATTRS } from "../../attrs/attrs.js";
import { POSITIVE, type Run, STYLES } from "../operation.js";
import type { OnColumns } from "./changes.js";

function workbookOf(document: OdfDocument): Workbook {
  if (document instanceof Spreadsheet) return document.workbook;
  throw new OdfError("wrong-kind", `a ${document.kind} document has no sheets`);
}

/** Runs an edit with formula results kept or dropped as the run wants. */
export function editing<T>(document: OdfDocument, run: Run, edit: (book: Workbook) => T): T {
  const book = workbookOf(document);
  book.results.isSuspended = run.results === "exact";
  try {
    return edit(book);
  } finally {
    if (book.results.isSuspended) book.forget();
    book.results.isSuspended = false;
  }
}

export function gridOf(document: OdfDocument, sheet: string): Grid {
  return workbookOf(document).grid(sheet);
}

/** The first row or column, counted from 0. */
export function firstOf(axis: Axis, { at }: Pick<OnColumns, "at">): number {
  return typeof at === "string" ? parseAddress(`${at}1`).column : checkIndex(axis, at - 1);
}

export const VALUE = v.union([
  v.null(),
  v.string(),
  v.number(),
  v.boolean(),
  v.strictObject({ type: v.literal("percentage"), value: v.number() }),
  v.strictObject({ type: v.literal("currency"), value: v.number(), currency: v.optional(v.string()) }),
  v.strictObject({ type: v.picklist(["date", "time", "error"]), value: v.string() }),
]);
export const DELETED = v.optional(
  v.union([v.string(), v.array(v.array(v.union([VALUE, v.strictObject({ formula: v.string() })])))]),
);
export const ON_ROWS = { sheet: v.string(), at: POSITIVE, count: POSITIVE };
export const ON_COLUMNS = { ...ON_ROWS, at: v.union([v.pipe(v.string(), v.regex(/^[A-Za-z]+$/)), POSITIVE]) };
export const FORMATTED = { attrs: ATTRS, styles: STYLES, automaticName: v.optional(v.string()) };
