/** A small spreadsheet for the tests of features. */
import fs from "node:fs";
import { createSpreadsheet, openSpreadsheet } from "odfsmith";
import { PRICES } from "./build.js";

export const LOGO = new Uint8Array(fs.readFileSync(PRICES.replace("prices.ods", "logo.png")));
export const reopened = async (book) => openSpreadsheet(await book.toBytes());
export const SALES = [
  ["Region", "Product", "Amount"],
  ["North", "Tea", 1],
  ["South", "Tea", 2],
  ["north", "Coffee", 4],
  ["North", "Tea", 8],
];

export function salesBook() {
  const book = createSpreadsheet();
  book.addSheet("S").range("A1").values = SALES;
  return book;
}

/** Each feature as a way to read it, a way to write it, two values for it, and the value that removes it. */
export const sheet = (book) => book.sheet(0);
export const b2 = (book) => sheet(book).cell("B2");
export const pivot = {
  source: "S!A1:C5",
  at: "E1",
  rows: ["Region"],
  columns: ["Product"],
  values: [{ field: "Amount", function: "sum" }],
};
