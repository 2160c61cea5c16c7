/** Finds what a spreadsheet operation is about. */
import { type OdfDocument, Spreadsheet } from "@odfsmith/doc";
import type { Grid, Workbook } from "@odfsmith/doc/inside";
import { type Axis, checkIndex, columnName, parseAddress } from "@odfsmith/formula";
import { OdfError } from "@odfsmith/xml";
import type { Run } from "../operation.js";
import type { OnColumns } from "./shapes.js";

/** Throws if the document is no spreadsheet. */
export function workbookOf(document: OdfDocument): Workbook {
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

/** Throws if the document is no spreadsheet, or has no such sheet. */
export function gridOf(document: OdfDocument, sheet: string): Grid {
  return workbookOf(document).grid(sheet);
}

/** The first row or column, counted from 0. */
export function firstOf(axis: Axis, { at }: Pick<OnColumns, "at">): number {
  return typeof at === "string" ? parseAddress(`${at}1`).column : checkIndex(axis, at - 1);
}

/** Such as "3:4" or "B:B". `first` counts from 0. */
export function bandName(axis: Axis, first: number, count: number): string {
  const label = (index: number): string => (axis === "row" ? String(index + 1) : columnName(index));
  return `${label(first)}:${label(first + count - 1)}`;
}
