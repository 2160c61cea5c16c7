import fs from "node:fs";
import { createSpreadsheet, createText, openSpreadsheet } from "odfsmith";
import { beforeAll, expect, it } from "vitest";
import { PRICES, scratchFolder } from "#test/build";
import {
  CSV_AS_SHOWN,
  describeWith,
  jingProblems,
  officeCells,
  officeConvert,
  printedText,
  runCheck,
} from "#test/external";
import { writesInvalidFiles } from "#test/validate-saves";

const scratch = scratchFolder();

async function saved(document, name) {
  await document.save(scratch(name));
  return scratch(name);
}

function everyValue(options) {
  const book = createSpreadsheet(options);
  book.addSheet("It's a.b").range("A1").values = [
    [" a  <b> & 😀\nline "],
    [-1.5e-7],
    [true],
    [{ type: "percentage", value: 0.25 }],
    [{ type: "currency", value: 1234.5, currency: "EUR" }],
    [new Date("2026-03-01")],
    [new Date("2026-03-01T18:00Z")],
    [{ type: "time", value: "PT288H30M" }],
    [{ type: "error", value: "#DIV/0!" }],
    ["=1+1"],
  ];
  const sheet = book.addSheet("F");
  const formulas = [
    "='It''s a.b'!A4*4",
    "=SUM(A1,{1,2;3,4})",
    '=CONCAT("a",TEXTJOIN("-",TRUE,A1:A2))',
    "=NORMSDIST(0)+NORM.S.DIST(0,TRUE)+F.DIST(0,3,3,TRUE)",
  ];
  for (const [index, formula] of formulas.entries()) sheet.cell(index, 0).formula = formula;
  book.metadata.title = "Every value";
  book.metadata.custom = { a: 1, b: true, c: new Date(0) };
  return book;
}

describeWith(["soffice", "pdftotext"], "LibreOffice", () => {
  it("reads every type of value, shows it in a fitting format, and calculates our formulas", async () => {
    const file = await saved(everyValue(), "values.ods");
    const [cells] = officeCells(file);
    expect(Object.values(cells["It's a.b"])).toEqual([
      " a  <b> & 😀\nline ",
      -1.5e-7,
      1,
      0.25,
      1234.5,
      46082,
      46082.75,
      12 + 1 / 48,
      ["=#DIV/0!", null],
      "=1+1",
    ]);
    expect(Object.values(cells.F).map(([, result]) => result)).toEqual([1, 11, "a1-11", 1]);
    expect(fs.readFileSync(officeConvert(CSV_AS_SHOWN, file)[0], "utf8").replace(/["\s]+/g, " ")).toContain(
      "TRUE 25.00% 1,234.50 EUR 2026-03-01 2026-03-01 18:00:00 288:30:00 #DIV/0! =1+1",
    );
  });

  it("shows fresh results after an edit of a file that it saved", async () => {
    const book = await openSpreadsheet(PRICES);
    book.sheet("Rates").cell("B1").value = 2;
    book.sheet("Prices").deleteRows(4);
    expect(officeCells(await saved(book, "fresh.ods"))[0].Prices.C5).toEqual(["=SUM(C2:C4)", 39.3]);
  });

  it("shows an embedded document, and opens it once extracted", async () => {
    const book = await openSpreadsheet(PRICES);
    const terms = createText();
    terms.body.addParagraph("Terms of sale");
    book.embed(terms, { at: "A9", width: "10cm" });
    const outer = await saved(book, "outer.ods");
    const inner = await saved((await openSpreadsheet(outer)).subDocuments[0], "inner.odt");
    expect(printedText(outer, inner)).toEqual([
      expect.stringMatching(/Vanilla.*Terms of sale/s),
      expect.stringContaining("Terms of sale"),
    ]);
  });
});

describeWith(["soffice", "unzip"], "the checks that the corpus gets, on files of our own", () => {
  const env = { EXPECTED: scratch() };
  const [prices, values] = ["own-prices.ods", "own-values.ods"].map(scratch);
  beforeAll(async () => {
    fs.copyFileSync(PRICES, prices);
    await everyValue().save(values);
    officeCells(prices, values);
  });

  it.each(["values", "untouched", "edit", "replay", "diff"])("pass: %s", async (check) => {
    expect(await runCheck(check, [prices, values], env)).toEqual({ failures: [], summary: "2 passed, 0 failed" });
  });

  it.each(["values", "edit"])("fail on a file that is not what LibreOffice read: %s", async (check) => {
    const book = await openSpreadsheet(PRICES);
    book.sheet(0).cell("A2").value = "Mate";
    fs.mkdirSync(scratch(check));
    const { summary } = await runCheck(check, [await saved(book, `${check}/own-prices.ods`)], env);
    expect(summary).toBe("0 passed, 1 failed");
  });
});

describeWith(["jing", "schemas"], "Jing", () => {
  it.each(["1.0", "1.1", "1.2", "1.3", "1.4"])("finds every part of new ODF %s files valid", async (version) => {
    const book = everyValue({ version });
    const text = createText({ version });
    text.body.addParagraph(" a\tb\nc");
    text.embed(book);
    book.embed(text);
    const documents = [book, book.subDocuments[0], createSpreadsheet({ version }), createText({ version })];
    const files = await Promise.all(documents.map((document, index) => saved(document, `${version}-${index}`)));
    expect(jingProblems(files, version)).toEqual([]);
  });

  it("does find a fault", async () => {
    writesInvalidFiles(/<table:table-cell> is not allowed/);
    const text = createText();
    text.body.element.appendXml("<table:table-cell/>");
    expect(jingProblems([await saved(text, "invalid")])).toEqual([expect.stringContaining("table:table-cell")]);
  });
});
