// Makes the benchmark's input files once, and keeps them in bench/data.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { createSpreadsheetWriter, openSpreadsheet, openText } from "../dist/index.js";
import { openPackage } from "../dist/pkg.js";
import { SHARED } from "../scripts/outside.js";
import { BOOKS } from "./books.js";
import { changedCells, marks, rivalRows } from "./data.js";

/** The folder of the inputs, and of what the jobs write. */
export const DATA = path.join(import.meta.dirname, "data");

/** A large RELAX NG schema, from the outside data. */
export const ODF_SCHEMA = path.join(SHARED, "schemas/odf1.4/OpenDocument-v1.4-schema.rng");

/** A long text, from the outside data. */
export const LONG_TEXT = path.join(SHARED, "corpus/odftoolkit/OpenDocument-v1.2-os-part1.odt");

const textOf = (files, name) => Buffer.from(files.read(name)).toString();

/** The path of a file in DATA, which `make` writes unless it is there already. */
async function cached(name, make) {
  const file = path.join(DATA, name);
  if (!fs.existsSync(file)) {
    console.error(`Making ${name}`);
    await make(file);
  }
  return file;
}

/** The order list, saved by LibreOffice. */
export function bigSheet(rows) {
  const script = path.join(import.meta.dirname, "make-big-sheet.py");
  return cached(`big-${rows}.ods`, (file) => {
    execFileSync("python3", [script, String(rows), file], { stdio: ["ignore", "ignore", "inherit"] });
  });
}

/** The same with 100 cells changed and 10 rows inserted, each with one cell. */
export function changedSheet(rows) {
  return cached(`changed-${rows}.ods`, async (file) => {
    const book = await openSpreadsheet(await bigSheet(rows));
    const sheet = book.sheet(0);
    for (const { row, column, value, isInserted } of changedCells(rows)) {
      if (isInserted) sheet.insertRows(row);
      sheet.cell(row, column).value = value;
    }
    await book.save(file);
  });
}

/** The same with five other cells changed, and a row removed. */
export function rivalSheet(rows) {
  return cached(`rival-${rows}.ods`, async (file) => {
    const book = await openSpreadsheet(await bigSheet(rows));
    const { edited, removed } = rivalRows(rows);
    for (const row of edited) book.sheet(0).cell(row, 1).value = "rival";
    book.sheet(0).deleteRows(removed);
    await book.save(file);
  });
}

/** The long text with a word added to 20 paragraphs. */
export function changedText() {
  return cached("changed.odt", async (file) => {
    const document = await openText(LONG_TEXT);
    const { paragraphs } = document.body;
    for (let count = 0; count < 20; count++) {
      const index = Math.floor(((count + 0.5) * paragraphs.length) / 20);
      paragraphs[index].append(" edited");
    }
    await document.save(file);
  });
}

const OTHER_PREFIXES = { table: "ns0", office: "o", text: "paragraph" };

function respellCell(_, attributes) {
  const reversed = attributes.replaceAll('"', "'").split(" ").reverse().join(" ");
  return `\n      <table:table-cell ${reversed}>`;
}

/** The order list with other prefixes, the attributes in reverse order and in single quotes, and indentation. */
export function respelledSheet(rows) {
  return cached(`respelled-${rows}.ods`, async (file) => {
    const files = await openPackage(await bigSheet(rows));
    const xml = textOf(files, "content.xml")
      .replace(/<table:table-cell ([^>]*)>/g, respellCell)
      .replaceAll("<table:table-row", "\n    <table:table-row")
      .replace(/(?<=[</ ]|xmlns:)(table|office|text)(?=:[a-z]|=)/g, (prefix) => OTHER_PREFIXES[prefix]);
    files.write("content.xml", xml);
    await files.save(file);
  });
}

/** The same without LibreOffice's own attributes: as a package, and its content.xml for Jing. */
export async function strictSheet(rows) {
  const xml = await cached(`strict-${rows}.xml`, async (file) => {
    const content = textOf(await openPackage(await bigSheet(rows)), "content.xml");
    fs.writeFileSync(file, content.replace(/ (calcext|loext):[\w-]+="[^"]*"/g, ""));
  });
  const ods = await cached(`strict-${rows}.ods`, async (file) => {
    const files = await openPackage(await bigSheet(rows));
    files.write("content.xml", fs.readFileSync(xml));
    files.write("styles.xml", textOf(files, "styles.xml").replace(/ loext:[\w-]+="[^"]*"/g, ""));
    await files.save(file);
  });
  return { xml, ods };
}

/** A book of books.js, whose formulas have no results. */
export function uncalculatedBook(name, rows) {
  const asCell = (value) => (String(value).startsWith("=") ? { formula: value } : value);
  return cached(`${name}-${rows}.ods`, async (file) => {
    const writer = createSpreadsheetWriter(file);
    for (const [sheet, all] of Object.entries(BOOKS[name].sheets(rows))) {
      await writer.addSheet(sheet);
      await writer.writeAll(all.map((values) => values.map(asCell)));
    }
    await writer.close();
  });
}

/** The same with its results. */
export function calculatedBook(name, rows) {
  return cached(`${name}-${rows}-calculated.ods`, async (file) => {
    const book = await openSpreadsheet(await uncalculatedBook(name, rows));
    await book.calculate();
    await book.save(file);
  });
}

/** The big sheet, sorted by its second column. */
export function sortedSheet(rows) {
  return cached(`sorted-${rows}.ods`, async (file) => {
    const book = await openSpreadsheet(await bigSheet(rows));
    book.sheet(0).usedRange.sort("B", { header: true });
    await book.save(file);
  });
}

/** The big sheet with 100 cells changed, each of which then names its record. */
export function markedSheet(rows) {
  return cached(`marked-${rows}.ods`, async (file) => {
    const book = await openSpreadsheet(await bigSheet(rows));
    for (const [row, column, value] of marks(rows)) book.sheet(0).cell(row, column).value = value;
    await book.save(file);
  });
}
