// Makes the benchmark's input files once, and keeps them in bench/data.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { openSpreadsheet, openText } from "../dist/index.js";
import { openPackage } from "../dist/pkg.js";
import { changedCells, rivalRows } from "./data.js";

export const DATA = path.join(import.meta.dirname, "data");
const shared = (name) => path.resolve(process.env.ODF_SHARED ?? "../shared", name);

async function cached(name, make) {
  const file = path.join(DATA, name);
  fs.mkdirSync(DATA, { recursive: true });
  if (!fs.existsSync(file)) {
    console.error(`Making ${name}`);
    await make(file);
  }
  return file;
}

/** The order list, saved by LibreOffice. */
export function bigSheet(rows) {
  const script = shared("tools/make-big-sheet.py");
  return cached(`big-${rows}.ods`, (file) => execFileSync(script, [String(rows), file], { stdio: "ignore" }));
}

/** The same with 100 cells changed and 10 rows inserted, each with one cell. */
export function changedSheet(rows) {
  return cached(`changed-${rows}.ods`, async (file) => {
    const book = await openSpreadsheet(await bigSheet(rows));
    const sheet = book.sheet(0);
    for (const [row, column, value, isNew] of changedCells(rows)) {
      if (isNew) sheet.insertRows(row);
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

export const ODF_SCHEMA = shared("schemas/odf1.4/OpenDocument-v1.4-schema.rng");
export const LONG_TEXT = shared("corpus/odftoolkit/OpenDocument-v1.2-os-part1.odt");

/** The long text with a word added to 20 paragraphs. */
export function changedText() {
  return cached("changed.odt", async (file) => {
    const document = await openText(LONG_TEXT);
    const { paragraphs } = document.body;
    for (let count = 0; count < 20; count++)
      paragraphs[Math.floor(((count + 0.5) * paragraphs.length) / 20)].append(" edited");
    await document.save(file);
  });
}

/** The same cells with other prefixes, the attributes in reverse order and in single quotes, and indentation. */
export function respelledSheet(rows) {
  return cached(`respelled-${rows}.ods`, async (file) => {
    const files = await openPackage(await bigSheet(rows));
    const xml = Buffer.from(files.read("content.xml"))
      .toString()
      .replace(
        /<table:table-cell ([^>]*)>/g,
        (_, attributes) =>
          `\n      <table:table-cell ${attributes.replaceAll('"', "'").split(" ").reverse().join(" ")}>`,
      )
      .replaceAll("<table:table-row", "\n    <table:table-row")
      .replace(
        /(?<=[</ ]|xmlns:)(table|office|text)(?=:[a-z]|=)/g,
        (prefix) => ({ table: "ns0", office: "o", text: "paragraph" })[prefix],
      );
    files.write("content.xml", xml);
    await files.save(file);
  });
}

/** The same without LibreOffice's own attributes: as a package, and its content.xml for Jing. */
export async function strictSheet(rows) {
  const xml = await cached(`strict-${rows}.xml`, async (file) => {
    const content = Buffer.from((await openPackage(await bigSheet(rows))).read("content.xml")).toString();
    fs.writeFileSync(file, content.replace(/ (calcext|loext):[\w-]+="[^"]*"/g, ""));
  });
  const ods = await cached(`strict-${rows}.ods`, async (file) => {
    const files = await openPackage(await bigSheet(rows));
    files.write("content.xml", fs.readFileSync(xml));
    files.write(
      "styles.xml",
      Buffer.from(files.read("styles.xml"))
        .toString()
        .replace(/ loext:[\w-]+="[^"]*"/g, ""),
    );
    await files.save(file);
  });
  return { xml, ods };
}
