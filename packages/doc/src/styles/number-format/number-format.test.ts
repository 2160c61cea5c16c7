import { apply, createSpreadsheet, openSpreadsheet } from "odfsmith";
import { describe, expect, it } from "vitest";
import { contentXml, NAMESPACES, number, packageOf, refusal, row, table } from "#test/build";
import { FORMAT_SAMPLES } from "#test/formats";
import { display } from "./display.js";

function stored(code, version) {
  const { styles } = createSpreadsheet({ version }).workbook;
  const name = styles.values.prepare(code, undefined)();
  return styles.values.of(
    styles.derive("table-cell", undefined, (style) => ({
      ...style,
      attributes: { ...style.attributes, "style:data-style-name": name },
    })),
  );
}

describe("number formats", () => {
  it.each(FORMAT_SAMPLES)("%s shows %j as %s, and reads back", (code, value, text, readBack = code) => {
    const format = stored(code);
    expect(format.code).toBe(readBack);
    expect(display(value, format)).toBe(text);
  });

  it("say in older versions what they can", () => {
    expect(["0.##", "0.0#", "0* "].map((code) => stored(code, "1.2").code)).toEqual(["0.##", "0.##", "0"]);
  });

  it.each(["", "0 kg", "[Pink]0", "0;0;0;0;0", '0.0"x"0', "[$-9999]d", 5])("refuse %j", (code) => {
    expect(() => stored(code)).toThrow(refusal("invalid-value", "number format"));
  });
});

it("names no data style like an automatic one of styles.xml, which LibreOffice would take for it", async () => {
  const styles = `<office:document-styles ${NAMESPACES}><office:automatic-styles><number:number-style style:name="N1"><number:number/></number:number-style></office:automatic-styles></office:document-styles>`;
  const open = (files) => openSpreadsheet(packageOf(contentXml(table(row(number(1)))), files));
  const [plain, edited, patched] = await Promise.all(
    [{}, { "styles.xml": styles }, { "styles.xml": styles }].map(open),
  );
  for (const book of [plain, edited]) book.sheet(0).cell("A1").format({ numberFormat: "0.000" });
  const xml = plain.content.query("//office:automatic-styles/*").map(String);
  const cell = { xml: String(plain.sheet(0).cell("A1").element) };
  apply(patched, { changes: [{ name: "setCells", sheet: "S", start: "A1", cells: [[cell]], styles: xml }] });
  expect(
    [plain, edited, patched].map(({ content }) => content.evaluate("string(//number:number-style/@style:name)")),
  ).toEqual(["N1", "N2", "N2"]);
});

it("finds a cell's data style where LibreOffice leaves it: with the header's, in styles.xml", async () => {
  const styles = `<office:document-styles ${NAMESPACES}><office:automatic-styles><number:number-style style:name="N2"><number:number number:decimal-places="2" number:min-integer-digits="1"/></number:number-style></office:automatic-styles></office:document-styles>`;
  const style = '<style:style style:name="ce1" style:family="table-cell" style:data-style-name="N2"/>';
  const content = contentXml(table(row(number(1, 'table:style-name="ce1"'))), style);
  const cell = (await openSpreadsheet(packageOf(content, { "styles.xml": styles }))).sheet(0).cell("A1");
  cell.value = 3;
  expect([cell.effectiveFormat.numberFormat, cell.text]).toEqual(["0.00", "3.00"]);
});
