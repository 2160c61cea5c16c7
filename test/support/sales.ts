/** A small spreadsheet for the tests of features. */
import fs from "node:fs";
import { createSpreadsheet, openSpreadsheet } from "odfsmith";
import { PRICES } from "./build.js";

/** The bytes of a PNG. */
export const LOGO = new Uint8Array(fs.readFileSync(PRICES.replace("prices.ods", "logo.png")));

/** The workbook as it reads back once it is saved. */
export const reopened = async (book) => openSpreadsheet(await book.toBytes());

/** One region is spelled in two cases. */
export const SALES = [
  ["Region", "Product", "Amount"],
  ["North", "Tea", 1],
  ["South", "Tea", 2],
  ["north", "Coffee", 4],
  ["North", "Tea", 8],
];

/** A workbook with `SALES` in A1:C5 of its one sheet, "S". */
export function salesBook() {
  const book = createSpreadsheet();
  book.addSheet("S").range("A1").values = SALES;
  return book;
}

/** The first sheet. */
export const sheet = (book) => book.sheet(0);

/** The cell that tests of a cell's features use. */
export const b2 = (book) => sheet(book).cell("B2");

/** The options of a pivot table over `SALES`. */
export const pivot = {
  source: "S!A1:C5",
  at: "E1",
  rows: ["Region"],
  columns: ["Product"],
  values: [{ field: "Amount", function: "sum" }],
};
