import fs from "node:fs";
import path from "node:path";
import { createText, diff, openDocument, openSpreadsheet, openText, readRows } from "odfsmith";
import { expect, it } from "vitest";
import {
  collect,
  contentXml,
  NAMESPACES,
  number,
  ODS,
  ODT,
  PRICES,
  packageOf,
  partOf,
  refusal,
  row,
  scratchFolder,
  table,
  text,
  unzip,
} from "#test/build";

const scratch = scratchFolder();
const LOGO = fs.readFileSync(path.join(PRICES, "../logo.png"));
const flat = (body, mediaType = ODS) =>
  `<?xml version="1.0"?>\n<office:document ${NAMESPACES} office:version="1.3" office:mimetype="${mediaType}"><office:body>${body}</office:body></office:document>`;
const sheets = (rows) => flat(`<office:spreadsheet>${table(rows)}</office:spreadsheet>`);
const asText = async (document, options) => Buffer.from(await document.toBytes(options)).toString();

it.each([
  ["UTF-8", (xml) => Buffer.from(xml)],
  ["a byte-order mark and CRLF", (xml) => Buffer.from(`\ufeff${xml.replaceAll("\n", "\r\n")}`)],
  ["UTF-16", (xml) => Buffer.from(`\ufeff${xml}`, "utf16le")],
  ["other prefixes", (xml) => Buffer.from(xml.replace(/(?<=[</ ]| xmlns:)office(?=[:=])/g, "o"))],
  ["no media type", (xml) => Buffer.from(xml.replace(/ office:mimetype="[^"]*"/, ""))],
])("opens, streams, edits and saves a flat file in %s", async (_, encode) => {
  const bytes = encode(sheets(row(text("ü") + number(2))));
  expect(await collect(readRows(bytes))).toEqual([{ row: 0, values: ["ü", 2] }]);
  const book = await openSpreadsheet(bytes);
  expect(Buffer.compare(await book.toBytes(), bytes)).toBe(0);
  book.sheet(0).cell("B1").value = 3;
  const again = await openSpreadsheet(await book.toBytes());
  expect([again.package.isFlat, again.sheet(0).usedRange.values]).toEqual([true, [["ü", 3]]]);
  expect(diff(await openDocument(bytes), again).changes).toMatchObject([{ name: "setCells", start: "B1" }]);
});

it("takes pictures and sub-documents in, and gives them back as files", async () => {
  const book = await openSpreadsheet(PRICES);
  const inner = createText();
  inner.body.addParagraph("Inside");
  inner.embed(await openSpreadsheet(PRICES));
  book.embed(inner, { sheet: 0 });
  for (const at of ["F1", "F9"]) book.sheet(0).addPicture(LOGO, { at });
  const xml = await asText(book, { flat: true });
  expect([xml.match(/<office:document /g).length, xml.includes("Pictures/")]).toEqual([3, false]);

  const back = await openSpreadsheet(await (await openDocument(Buffer.from(xml))).toBytes({ flat: false }));
  const pictures = back.package.files.filter((file) => file.mediaType === "image/png");
  expect(pictures.map((file) => Buffer.from(back.package.read(file.path)))).toEqual([LOGO]);
  expect(back.subDocument("Object 1").toText()).toContain("Inside");
  expect(back.subDocument("Object 1/Object 1").sheet(0).usedRange.values).toEqual(book.sheet(0).usedRange.values);
  expect(await collect(readRows(Buffer.from(xml)))).toEqual(await collect(readRows(PRICES)));
});

it("keeps apart automatic styles that have one name in the content and in the header", async () => {
  const style = (align) =>
    `<style:style style:name="P1" style:family="paragraph"><style:paragraph-properties fo:text-align="${align}"/></style:style>`;
  const styles = `<office:document-styles ${NAMESPACES}><office:automatic-styles>${style("end")}</office:automatic-styles><office:master-styles><style:master-page style:name="Standard"><style:header><text:p text:style-name="P1">Top</text:p></style:header></style:master-page></office:master-styles></office:document-styles>`;
  const source = packageOf(
    contentXml('<text:p text:style-name="P1">Body</text:p>', style("center"), "text"),
    { "styles.xml": styles },
    ODT,
  );
  const back = await openText(await (await openText(source)).toBytes({ flat: true }));
  const files = unzip(await back.toBytes({ flat: false }));
  expect(files["content.xml"].toString()).toMatch(/name="P1".*"center".*style-name="P1">Body/);
  expect(files["styles.xml"].toString()).toMatch(/name="MP1".*"end".*style-name="MP1">Top/);
});

it("says which files a flat one has no place for", async () => {
  const document = createText();
  const warnings = [];
  document.package.write("notes.txt", "mine");
  await document.toBytes({ flat: true, onWarning: (message) => warnings.push(message) });
  expect(warnings).toEqual([expect.stringContaining("notes.txt")]);
});

it("says which charts LibreOffice will show empty", async () => {
  const book = await openSpreadsheet(PRICES);
  const warnings = [];
  for (const at of ["E1", "E20"]) book.sheet(0).addChart({ type: "bar", range: "A1:B5", at });
  book.subDocuments[1].content.query("//table:table")[0].remove();
  await book.toBytes({ flat: true, onWarning: (message) => warnings.push(message) });
  expect(warnings).toEqual([expect.stringMatching(/empty in flat XML: Object 2$/)]);
});

it("saves as the extension of the path asks", async () => {
  const book = await openSpreadsheet(PRICES);
  const forms = [];
  for (const name of ["a.fods", "a.ots", "a.ods", "a.bin"]) {
    await (forms.at(-1) ?? book).save(scratch(name));
    forms.push(await openDocument(scratch(name)));
  }
  expect(forms.map((each) => [each.package.isFlat, each.isTemplate])).toEqual([
    [true, false],
    [false, true],
    [false, false],
    [false, false],
  ]);
  expect(await partOf(forms[1], "mimetype")).toBe(`${ODS}-template`);
  expect(await partOf(forms[1], "META-INF/manifest.xml")).toContain(`${ODS}-template`);
  expect(book.isTemplate).toBe(false);
});

it("refuses a picture that is not Base64, and one part of a package", async () => {
  const picture = "<draw:frame><draw:image><office:binary-data>???</office:binary-data></draw:image></draw:frame>";
  await expect(openDocument(Buffer.from(flat(`<office:text>${picture}</office:text>`, ODT)))).rejects.toEqual(
    refusal("malformed-xml", "Base64"),
  );
  await expect(openDocument(Buffer.from(contentXml("")))).rejects.toEqual(refusal("not-odf", "one XML part"));
});
