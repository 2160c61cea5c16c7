// What the jobs must find or write. It follows from the rows that LibreOffice was given, so that no library under
// test has a say in what is right.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import { readRows } from "../dist/index.js";
import { changedCells, Digest, rivalRows } from "./data.js";

function fieldValue(text) {
  // A digest counts a date only as a cell, so any object will do.
  if (/^\d{4}-\d\d-\d\d$/.test(text)) return {};
  return Number.isNaN(Number(text)) ? text : Number(text);
}

/** The rows of a sheet that `bigSheet` made, from the CSV file beside it. */
export function* sourceRows(file) {
  const csv = fs.readFileSync(file.replace(/\.ods$/, ".csv"), "utf8");
  for (const line of csv.trim().split("\r\n")) yield line.split(",").map(fieldValue);
}

/** The same after the edits of `changedSheet` and of `rivalSheet`. */
export function mergedRows(file, count) {
  const rows = [...sourceRows(file)];
  const { edited, removed } = rivalRows(count);
  for (const row of edited) rows[row][1] = "rival";
  const gone = rows[removed];

  for (const { row, column, value, isInserted } of changedCells(count)) {
    if (isInserted) rows.splice(row, 0, []);
    rows[row][column] = value;
  }
  return rows.filter((values) => values !== gone);
}

/** The digest of some rows after edits, each `[row, column, value]`. The edits are made in the rows themselves. */
export function digestOf(rows, edits = []) {
  const editsByRow = new Map();
  for (const [row, column, value] of edits) {
    if (!editsByRow.has(row)) editsByRow.set(row, []);
    editsByRow.get(row).push({ column, value });
  }

  const digest = new Digest();
  let row = 0;
  for (const values of rows) {
    for (const { column, value } of editsByRow.get(row) ?? []) values[column] = value;
    digest.add(values);
    row++;
  }
  return String(digest);
}

/** How many headings a text has, by unzip and a search. */
export function countHeadings(file) {
  const xml = execFileSync("unzip", ["-p", file, "content.xml"], { encoding: "utf8", maxBuffer: 1 << 28 });
  return xml.match(/<text:h[ >]/g).length;
}

/** A digest is blind to order. This throws unless the rows are sorted, and each of the 100 marks is on its record. */
export async function checkSortedAndMarked(file) {
  const { compare } = new Intl.Collator("en-US");
  const rows = [];
  for await (const { values } of readRows(file)) rows.push(values);
  const records = rows.slice(1);
  assert.ok(records.every((values, index) => index === 0 || compare(records[index - 1][1], values[1]) <= 0));
  assert.equal(records.filter((values) => values[5] === `record ${values[0]}`).length, 100);
}
