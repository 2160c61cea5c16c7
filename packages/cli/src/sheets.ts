/** Sheets and cells as arguments name them. */
import { type Sheet, type Spreadsheet, sameName, unquote } from "@odfsmith/doc";

export const SHEET_HELP = "the sheet's name, or its number counted from 1 (default: the first)";

/** A name wins over a number. */
export function findSheet(book: Spreadsheet, wanted: string | undefined): Sheet {
  if (wanted === undefined) return book.sheet(0);
  const isName = !/^[1-9]\d*$/.test(wanted) || book.sheets.some(({ name }) => sameName(name, wanted));
  return (isName ? undefined : book.sheets[Number(wanted) - 1]) ?? book.sheet(wanted);
}

/** Splits "Prices!B2" or "'My sheet'!A1:C3". */
export function splitSheet(address: string): { sheet: string | undefined; address: string } {
  const at = address.lastIndexOf("!");
  return { sheet: at < 0 ? undefined : unquote(address.slice(0, at)), address: address.slice(at + 1) };
}
