import { createSpreadsheet, openSpreadsheet } from "odfsmith";
import { describe, expect, it } from "vitest";
import { cell, ods, refusal, row } from "#test/build";

const DAY = { type: "date", value: "2026-03-04" };
const time = (value) => ({ type: "time", value });

function cellWith(value, options) {
  const own = createSpreadsheet(options).addSheet("S").cell("A1");
  own.value = value;
  return own;
}

describe("what a cell shows", () => {
  it.each([
    [time("PT14H59M59.7S"), "hh:mm", undefined, "14:59"],
    [time("PT14H59M59.7S"), "[hh]:mm:ss", undefined, "15:00:00"],
    [{ type: "date", value: "2026-03-04T23:59:59.7" }, "yyyy-mm-dd", undefined, "2026-03-04"],
    ["Tea", '0;-0;0;"["@"]"', undefined, "[Tea]"],
    [1234567.5, "#,##0.00", "en-IN", "12,34,567.50"],
    [1234567.5, "#,##0.00", "de-CH", "1'234'567.50"],
    [1234567.5, "#,##0.00", "et-EE", "1\u00a0234\u00a0567,50"],
    [DAY, "d mmmm yyyy", "et-EE", "4 märts 2026"],
    [DAY, "d mmmm yyyy", "pl-PL", "4 marca 2026"],
    [DAY, "mmmm yyyy", "pl-PL", "marzec 2026"],
    [DAY, "[$-F800]dddd, mmmm dd, yyyy", undefined, "Wednesday, March 04, 2026"],
    [DAY, "[$-1010407]mmmm", undefined, "März"],
    [DAY, "Q yyyy", undefined, "Q1 2026"],
    [DAY, "QQ, NN", undefined, "1st quarter, Wed"],
    [{ type: "date", value: "2027-01-03" }, "WW", "en-US", "2"],
    [{ type: "date", value: "2027-01-03" }, "WW", "de-DE", "53"],
    [1.5, "[Color10]0.00", undefined, "1.50"],
    [true, "BOOLEAN", undefined, "TRUE"],
  ])("%j under %s in %s is %s", (value, numberFormat, locale, text) => {
    const own = cellWith(value).format({ numberFormat, locale });
    expect([own.text, own.value]).toEqual([text, value]);
  });

  it("follows the language of the document", () => {
    expect(cellWith(1234567.5, { locale: "en-IN" }).format({ numberFormat: "#,##0.00" }).text).toBe("12,34,567.50");
    expect([cellWith(1.5, { locale: "de-DE" }).text, cellWith(true, { locale: "de-DE" }).text]).toEqual([
      "1,5",
      "WAHR",
    ]);
  });

  it("is renewed when a named style changes or goes", () => {
    const book = createSpreadsheet();
    book.setStyle("Base", { numberFormat: "0.0" });
    book.setStyle("Loud", { style: "Base", bold: true });
    const own = book.addSheet("S").cell("A1");
    own.value = 2;
    own.format({ style: "Loud", italic: true });
    book.setStyle("Base", { numberFormat: "0.000" });
    expect(own.text).toBe("2.000");
    book.setStyle("Base", null);
    expect(own.text).toBe("2");
  });

  it("follows from the value where the file has no text", async () => {
    const cells =
      cell('office:value-type="float" office:value="42"') +
      cell('office:value-type="string" office:string-value="Tea"');
    const sheet = (await openSpreadsheet(ods(row(cells)))).sheet(0);
    expect([sheet.cell("A1").text, sheet.cell("B1").text]).toEqual(["42", "Tea"]);
  });

  it("has the symbol of its locale for a currency symbol that is empty", async () => {
    const locale = 'number:language="en" number:country="US"';
    const styles = `<number:currency-style style:name="N1" ${locale}><number:currency-symbol ${locale}/>
      <number:number number:decimal-places="2" number:min-integer-digits="1"/></number:currency-style>
      <style:style style:name="money" style:family="table-cell" style:data-style-name="N1"/>`;
    const own = (await openSpreadsheet(ods(row(cell('table:style-name="money"')), { styles }))).sheet(0).cell("A1");
    own.value = 2.5;
    expect(own.text).toBe("$2.50");
  });

  it("keeps a date format that ends in a section for text", () => {
    const own = cellWith(null).format({ numberFormat: "d/m/yy;@" });
    own.value = DAY;
    expect([own.effectiveFormat.numberFormat, own.text]).toEqual(["d/m/yy;@", "4/3/26"]);
  });

  it("takes the book's default formats for numbers and logical values", () => {
    const book = createSpreadsheet();
    book.defaultFormats = { number: "0.00", boolean: '"yes";"yes";"no"' };
    const sheet = book.addSheet("S");
    sheet.cell("C1").format({ numberFormat: "0" });
    sheet.range("A1").values = [[1, false, 1]];
    expect(["A1", "B1", "C1"].map((address) => sheet.cell(address).text)).toEqual(["1.00", "no", "1"]);
  });
});

describe("a code in the spelling of its locale", () => {
  it.each([
    ["de-DE", "TT.MM.JJJJ", DAY, "04.03.2026"],
    ["de-DE", "TTTT, T. MMMM JJJJ", DAY, "Mittwoch, 4. März 2026"],
    ["de-DE", "#.##0,00 €", 1234.5, "1.234,50 €"],
    ["de-DE", "0,0%", 0.125, "12,5%"],
    ["de-DE", "[>1,5]0,0;[ROT]0,00", 1.25, "1,25"],
    ["de-DE", "hh:mm:ss,00", time("PT01H02M03.25S"), "01:02:03,25"],
    ["de-DE", "Standard", 1.5, "1,5"],
    ["de-CH", "#'##0.00", 1234.5, "1'234.50"],
    ["fr-FR", "JJ/MM/AAAA", DAY, "04/03/2026"],
    ["fr-FR", "# ##0,00", 1234.5, "1\u00a0234,50"],
    ["it-IT", "GG/MM/AAAA", DAY, "04/03/2026"],
    ["nl-NL", "DD-MM-JJJJ", DAY, "04-03-2026"],
    ["ru-RU", "ДД.ММ.ГГГГ", DAY, "04.03.2026"],
    ["et-EE", "0,00", 1.5, "1,50"],
    ["de-DE", "#,##0.00", 1234.5, "1.234,50"],
    ["de-DE", "0.000", 1.5, "1,500"],
    ["de-DE", "dd.mm.yyyy hh:mm:ss.0", DAY, "04.03.2026 00:00:00,0"],
    ["ja-JP", "yyyy年m月d日", DAY, "2026年3月4日"],
  ])("%s %s", (locale, numberFormat, value, text) => {
    expect(cellWith(value).format({ numberFormat, locale }).text).toBe(text);
  });

  it("is read back in English", () => {
    expect(cellWith(1).format({ numberFormat: "#.##0,00", locale: "de-DE" }).effectiveFormat.numberFormat).toBe(
      "#,##0.00",
    );
  });
});

describe("other formats and values", () => {
  it("take every colour of CSS, and every line of a border", () => {
    const border = { width: "2pt", style: "outset", color: "#336699" };
    const { effectiveFormat } = cellWith(1).format({ color: "CornflowerBlue", border });
    expect([effectiveFormat.color, effectiveFormat.borderTop]).toEqual(["#6495ed", border]);
    expect(() => cellWith(1).format({ color: "constructor" })).toThrow(refusal("invalid-value", /must be a colour/));
  });

  it("refuse a duration of years or months, which office suites read as nothing", () => {
    expect(() => cellWith(time("P1Y2M"))).toThrow(refusal("invalid-value", /give days/));
    expect(cellWith(time("P0Y0M2DT1M")).value).toEqual(time("P0Y0M2DT1M"));
  });

  it("show a carriage return and a line feed as one break, and keep both in the value", () => {
    expect(cellWith("one\r\ntwo")).toMatchObject({ text: "one\ntwo", value: "one\r\ntwo" });
  });
});
