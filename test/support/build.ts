/** Builds small files without the product, so that tests can spell them any way they like. */
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import AdmZip from "adm-zip";
import { afterAll, expect } from "vitest";

/** The media type of a spreadsheet. */
export const ODS = "application/vnd.oasis.opendocument.spreadsheet";

/** The media type of a text document. */
export const ODT = "application/vnd.oasis.opendocument.text";

/** A price list that LibreOffice saved, with the sheets "Prices" and "Rates". */
export const PRICES = path.join(import.meta.dirname, "../../examples/data/prices.ods");

const oasis = (name) => `urn:oasis:names:tc:opendocument:xmlns:${name}`;

/** The usual declarations, to put in the start tag of a root. */
export const NAMESPACES = Object.entries({
  office: oasis("office:1.0"),
  table: oasis("table:1.0"),
  text: oasis("text:1.0"),
  style: oasis("style:1.0"),
  number: oasis("datastyle:1.0"),
  draw: oasis("drawing:1.0"),
  svg: oasis("svg-compatible:1.0"),
  fo: oasis("xsl-fo-compatible:1.0"),
  of: oasis("of:1.2"),
  xlink: "http://www.w3.org/1999/xlink",
  calcext: "urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0",
})
  .map(([prefix, uri]) => `xmlns:${prefix}="${uri}"`)
  .join(" ");

/** Zips files, given by name, in their order. Names stay as they are spelled, and undefined files are left out. */
export function zip(files, { stored = ["mimetype"] } = {}) {
  const archive = new AdmZip({ noSort: true });
  for (const [name, content] of Object.entries(files)) {
    if (content === undefined) continue;
    // `addFile` would tidy the name, so that is set afterwards.
    const entry = archive.addFile(`entry${archive.getEntryCount()}`, Buffer.from(content));
    entry.entryName = name;
    if (stored.includes(name)) entry.header.method = 0;
  }
  return archive.toBuffer();
}

/** The bytes of each entry, by name. */
export function unzip(bytes) {
  return Object.fromEntries(
    new AdmZip(Buffer.from(bytes), { noSort: true }).getEntries().map((entry) => [entry.entryName, entry.getData()]),
  );
}

/** The text of one file of a document, as it would be saved now. */
export const partOf = async (document, name = "content.xml") => unzip(await document.toBytes())[name].toString();

/** A manifest of media types by path. Its prefix is an unusual one on purpose. */
export function manifest(entries) {
  const lines = Object.entries(entries).map(
    ([name, type]) => `<m:file-entry m:full-path="${name}" m:media-type="${type}"/>`,
  );
  return `<m:manifest xmlns:m="${oasis("manifest:1.0")}" m:version="1.3">${lines.join("")}</m:manifest>`;
}

/** A content.xml of ODF 1.3. `styles` are its automatic styles, and `kind` names the element around `body`. */
export function contentXml(body, styles = "", kind = "spreadsheet") {
  return `<office:document-content ${NAMESPACES} office:version="1.3"><office:automatic-styles>${styles}</office:automatic-styles><office:body><office:${kind}>${body}</office:${kind}></office:body></office:document-content>`;
}

/** A zipped package. `files` add to its files or replace them, and the manifest does not list them. */
export function packageOf(content, files = {}, mediaType = ODS) {
  const listed = manifest({ "/": mediaType, "content.xml": "text/xml" });
  return zip({ mimetype: mediaType, "content.xml": content, "META-INF/manifest.xml": listed, ...files });
}

/** A `table:table` around the XML of its rows. */
export const table = (rows, name = "S", columns = "<table:table-column/>") =>
  `<table:table table:name="${name}">${columns}${rows}</table:table>`;

/** A row around the XML of its cells. */
export const row = (cells, attributes = "") => `<table:table-row ${attributes}>${cells}</table:table-row>`;

/** A cell, which is empty by default. */
export const cell = (attributes = "", content = "") => `<table:table-cell ${attributes}>${content}</table:table-cell>`;

/** A string cell. `content` is XML, and is not escaped. */
export const text = (content, attributes = "") =>
  cell(`office:value-type="string" ${attributes}`, `<text:p>${content}</text:p>`);

/** A float cell. */
export const number = (value, attributes = "") =>
  cell(`office:value-type="float" office:value="${value}" ${attributes}`, `<text:p>${value}</text:p>`);

/** A cell with a formula, given without "of:=", and its stored result. */
export const formula = (expression, result) => number(result, `table:formula="of:=${expression}"`);

/** The attribute that repeats a cell or column. */
export const across = (count) => `table:number-columns-repeated="${count}"`;

/** The attribute that repeats a row. */
export const down = (count) => `table:number-rows-repeated="${count}"`;

/** A spreadsheet with one sheet, "S". */
export const ods = (rows, { styles = "", columns = undefined, after = "" } = {}) =>
  packageOf(contentXml(table(rows, "S", columns) + after, styles));

/** The values of the used range, and no rows for an empty sheet. */
export const valuesOf = (sheet) => sheet.usedRange?.values ?? [];

/** The formulas of a sheet, by address. */
export const formulasOf = (sheet) =>
  Object.fromEntries([...sheet.cells()].filter((each) => each.formula).map((each) => [each.address, each.formula]));

/** Matches an OdfError by its code and a part of its message. */
export const refusal = (code, message = /./) =>
  expect.objectContaining({
    name: "OdfError",
    code,
    message: typeof message === "string" ? expect.stringContaining(message) : expect.stringMatching(message),
  });

/** A folder that is removed after the test file. Call it at the top level. */
export function scratchFolder() {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "odfsmith-"));
  afterAll(() => fs.rmSync(folder, { recursive: true, force: true }));
  return (name = "") => path.join(folder, name);
}

/** All items of an async iterable. */
export async function collect(iterable) {
  const items = [];
  for await (const item of iterable) items.push(item);
  return items;
}
