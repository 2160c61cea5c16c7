/** Holds `calculate` against the results that an office suite stored in a file. */
import fs from "node:fs";
import path from "node:path";
import { openSpreadsheet } from "odfsmith";
import { plain } from "../../scripts/office/values.js";
import { isInside, withoutResults } from "./without-results.js";

const VOLATILE = /\b(NOW|TODAY|RAND(BETWEEN|ARRAY)?(\.NV)?|INFO|CELL|WEBSERVICE|DDE)\s*\(/i;
const REFERENCE = /\[\$?('(?:[^']|'')*'|[^.\]]*)\.\$?([A-Z]*)\$?(\d*)(?::[^\]]*\.\$?([A-Z]*)\$?(\d*))?\]/g;
/** How LibreOffice's test sheets judge themselves, with "R" for each reference. */
const VERDICT =
  /^of:=([\w.]*ROUND\w*\(R;\d+\)=[\w.]*ROUND\w*\(R;\d+\)|IF\(ISBLANK\(R\);1;ABS\(R-R\)<R\)|IF\(ISERROR\(R\);IF\(ISERROR\(R\);TRUE.*)$/;
const OVERALL_VERDICT = /^of:=AND\((\[[^\]]*\];? ?)+\)$/;
const CAPTION = /^of:=FORMULA\(\[[^\]]*\]\)$/;

const columnOf = (letters) => [...letters].reduce((number, letter) => number * 26 + letter.charCodeAt(0) - 64, 0) - 1;

function areasIn({ formula, sheet }) {
  return [...formula.matchAll(REFERENCE)].map(([, name, left, top, right = left, bottom = top]) => ({
    sheet: name.replace(/^'|'$/g, "").replaceAll("''", "'") || sheet,
    top: top - 1,
    bottom: (bottom || Number.POSITIVE_INFINITY) - 1,
    left: columnOf(left),
    right: right ? columnOf(right) : Number.POSITIVE_INFINITY,
  }));
}

/** The cells that visibly depend on the time, on chance or on the machine. */
function volatileCells(cells) {
  const found = new Set(cells.filter((cell) => VOLATILE.test(cell.formula)));
  const areas = new Map(found.size > 0 ? cells.map((cell) => [cell, areasIn(cell)]) : []);
  for (const source of found)
    for (const cell of cells) if (areas.get(cell).some((area) => isInside(area, source))) found.add(cell);
  return found;
}

/** A test sheet's verdicts and captions would only repeat, or pad, what its other cells show. */
function isDecoration(cell, firstSheet, file) {
  const { formula, sheet, column } = cell;
  if (cell.isUnderVerdicts || VERDICT.test(formula.replace(REFERENCE, "R").replaceAll(" ", ""))) return true;
  if (sheet === firstSheet && column === 1 && OVERALL_VERDICT.test(formula)) return true;
  return CAPTION.test(formula) && !(column === 0 && path.basename(file) === "formula.ods");
}

const areClose = (a, b) =>
  typeof a === "number" && typeof b === "number" && Math.abs(a - b) <= 1e-13 + 1e-9 * Math.abs(b);

/** The digits of a complex number agree as numbers do. */
function areCloseComplex(a, b) {
  if (typeof a !== "string" || !/^[-+\d.eE]*\d[ij]?$/.test(b)) return false;
  const [ours, theirs] = [a, b].map((text) => text.split(/(\d[\d.]*(?:e[+-]?\d+)?)/i));
  const isSame = (part, index) => (index % 2 ? areClose(Number(part), Number(theirs[index])) : part === theirs[index]);
  return ours.length === theirs.length && ours.every(isSame);
}

/** Any error equals any other. LibreOffice stores the result "" as no value. */
function agrees(ours, theirs, formula, nullDate) {
  if (ours?.type === "error" || theirs?.type === "error") return ours?.type === theirs?.type;
  if (ours?.type === "date" && ours.value === theirs?.value) return true;
  const got = plain(ours, nullDate);
  const wanted = plain(theirs, nullDate) ?? "";
  if (typeof wanted === "string" && /\bIM[A-Z\d]+\(/.test(formula) && areCloseComplex(got, wanted)) return true;
  return got === wanted || areClose(got, wanted);
}

/**
 * Calculates a copy of a file that has no results. It gives how many cells it compared, and those that differ, each with
 * its `place`, our `value` and a `line` for people, and the copy's `bytes`. `isListed` leaves out places, such as "Sheet2.A9".
 */
export async function compareWithStored(file, isListed = () => false) {
  const original = await openSpreadsheet(fs.readFileSync(file));
  const copy = (await openSpreadsheet(fs.readFileSync(file))).package;
  const { cells, stripped } = withoutResults(new TextDecoder().decode(await copy.read("content.xml")));
  const cellIn = (book, { sheet, row, column }) => book.sheet(sheet).cell(row, column);
  const placeOf = (cell) => `${cell.sheet}.${cellIn(original, cell).address}`;
  const volatile = volatileCells(cells);
  const compared = cells.filter(
    (cell) => !isDecoration(cell, cells[0].sheet, file) && !volatile.has(cell) && !isListed(placeOf(cell)),
  );
  if (compared.length === 0) return { count: 0, misses: [] };

  copy.write("content.xml", stripped, "text/xml");
  const bytes = await copy.toBytes();
  const book = await openSpreadsheet(bytes);
  await book.calculate();
  const misses = compared.flatMap((cell) => {
    const ours = cellIn(book, cell).value;
    const theirs = cellIn(original, cell).value;
    if (agrees(ours, theirs, cell.formula, book.calculationSettings.nullDate)) return [];
    const line = `${placeOf(cell)} ${cell.formula}: ${JSON.stringify(ours)}, not ${JSON.stringify(theirs)}`;
    return { place: placeOf(cell), line, value: ours };
  });
  return { count: compared.length, misses, bytes };
}
