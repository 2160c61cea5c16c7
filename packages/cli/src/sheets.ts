/** Sheets and cells as arguments name them. */
import { type Sheet, type Spreadsheet, sameName, unquote } from "@odfsmith/doc";

/** The help for a --sheet that takes a name or a number. */
export const SHEET_HELP = "the sheet's name, or its number counted from 1 (default: the first)";

/** The index that an argument such as "2" stands for, counted from 0. Undefined if it is no number from 1. */
export function sheetIndexIn(wanted: string): number | undefined {
  return /^[1-9]\d*$/.test(wanted) ? Number(wanted) - 1 : undefined;
}

/** The sheet that --sheet asks for, or else the first. A name wins over a number. Throws if there is no such sheet. */
export function findSheet(book: Spreadsheet, wanted: string | undefined): Sheet {
  if (wanted === undefined) return book.sheet(0);
  const index = sheetIndexIn(wanted);
  if (index === undefined || book.sheets.some(({ name }) => sameName(name, wanted))) return book.sheet(wanted);
  return book.sheets[index] ?? book.sheet(wanted);
}

/** Splits "Prices!B2" or "'My sheet'!A1:C3". */
export function splitSheet(address: string): { sheet: string | undefined; address: string } {
  const at = address.lastIndexOf("!");
  return { sheet: at < 0 ? undefined : unquote(address.slice(0, at)), address: address.slice(at + 1) };
}
