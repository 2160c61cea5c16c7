// Compares the cells that we read with those that office.py lists.
import fs from "node:fs";
import path from "node:path";
import { gunzipSync } from "node:zlib";

const DAY_MILLISECONDS = 86_400_000;
const DURATION = /^(-)?P(?:\d+Y)?(?:\d+M)?(?:(\d+)D)?T?(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?$/;

/** Where `office.py values FOLDER FILE` writes. */
export const valuesFile = (folder, file) => path.join(folder, `${path.basename(file)}.json.gz`);

/** What `office.py values FOLDER FILE` wrote. */
export const readValues = (folder, file) => JSON.parse(gunzipSync(fs.readFileSync(valuesFile(folder, file))));

/** LibreOffice moves a time with an offset to UTC. */
function daysOfDate(date, nullDate) {
  const clock = date.replace(/(Z|[+-]\d\d:\d\d)$/, "");
  const zone = date.slice(clock.length) || "Z";
  const time = Date.parse(clock.includes("T") ? clock + zone : clock);
  return (time - Date.parse(nullDate)) / DAY_MILLISECONDS;
}

function daysOfDuration(duration) {
  const [, minus, days = 0, hours = 0, minutes = 0, seconds = 0] = DURATION.exec(duration);
  const length = Number(days) + hours / 24 + minutes / (24 * 60) + seconds / (24 * 60 * 60);
  return minus ? -length : length;
}

/** A cell's value in office.py's terms: text, or a number. */
export function plain(value, nullDate) {
  if (typeof value === "boolean") return Number(value);
  if (value === null || typeof value !== "object") return value;
  if (value.type === "date") return daysOfDate(value.value, nullDate);
  if (value.type === "time") return daysOfDuration(value.value);
  return value.value;
}

/** Numbers may differ by rounding, and times by two milliseconds. */
function isClose(ours, theirs) {
  if (typeof ours !== "number" || typeof theirs !== "number") return ours === theirs;
  return ours === theirs || Math.abs(ours - theirs) <= 2e-8 + 1e-14 * Math.abs(theirs);
}

function agrees(cell, kind, value, nullDate) {
  // LibreOffice lists a matrix formula, in braces, for every cell that it covers, even those that the file leaves out.
  if (kind === "f") return cell !== undefined || value.startsWith("{");
  if (cell === undefined) return false;

  // Excel's leap day of 1900 never was, and LibreOffice reads it as 0.
  if (String(cell.value?.value).startsWith("1900-02-29")) return true;
  return isClose(plain(cell.value, nullDate), value);
}

function filledCells(sheet) {
  const cells = new Map();
  for (const cell of sheet?.cells() ?? []) {
    const isEmpty = cell.value === null || cell.value === "";
    if (cell.formula || !isEmpty) cells.set(`${cell.row},${cell.column}`, cell);
  }
  return cells;
}

/** Throws at the first cell in which a spreadsheet differs from what `readValues` gave. */
export function compareValues(book, { nullDate, sheets }) {
  for (const [index, { name, cells }] of sheets.entries()) {
    const unmatched = filledCells(book.sheets[index]);
    for (const [row, column, kind, value] of cells) {
      const position = `${row},${column}`;
      const cell = unmatched.get(position);
      if (!agrees(cell, kind, value, nullDate)) {
        throw new Error(`${name} [${position}]: ${JSON.stringify(cell?.value)}, not ${JSON.stringify(value)}`);
      }
      unmatched.delete(position);
    }

    const [first] = unmatched.keys();
    if (first) throw new Error(`${name}: ${unmatched.size} extra cells, first at [${first}]`);
  }
}
