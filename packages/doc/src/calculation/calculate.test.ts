import { createSpreadsheet, createText, openDocument, openSpreadsheet } from "odfsmith";
import { describe, expect, it } from "vitest";
import {
  cell,
  contentXml,
  formula,
  number,
  ods,
  PRICES,
  packageOf,
  partOf,
  refusal,
  row,
  table,
  unzip,
  valuesOf,
} from "#test/build";
import { bookWith, expectResults } from "#test/formulas";

const euros = (value) => ({ type: "currency", value, currency: "EUR" });
const bare = (expression) => cell(`table:formula="of:=${expression}"`);
const firstRow = (book) => valuesOf(book.sheet(0))[0];
const saved = async (book, options) => openSpreadsheet(await book.toBytes(options));

describe("calculate", () => {
  it("fills in what has no result, and with `all` corrects the rest", async () => {
    const book = await openSpreadsheet(ods(row(number(2) + formula("[.A1]*2", 99) + bare("[.B1]+1"))));
    expect(await book.calculate()).toEqual({ calculated: 1, skipped: [] });
    expect(firstRow(book)).toEqual([2, 99, 100]);
    expect(await book.calculate({ all: true })).toEqual({ calculated: 2, skipped: [] });
    expect(firstRow(book)).toEqual([2, 4, 5]);
  });

  it("stores a result with its type, its text, and no binary noise", async () => {
    const day = { type: "date", value: "2026-03-01" };
    const cells = { A1: euros(12), B1: "=SUM(A1)*1.1", A2: day, B2: "=A2+30", B3: "=A1>1", B4: "=1/3", B5: "=1/0" };
    const { book, sheet } = bookWith(cells);
    await book.calculate();
    const results = ["B1", "B2", "B3", "B4", "B5"].map((address) => sheet.cell(address));
    expect(results.map(({ value }) => value)).toEqual([
      euros(13.2),
      { type: "date", value: "2026-03-31" },
      true,
      1 / 3,
      { type: "error", value: "#DIV/0!" },
    ]);
    expect(results.map(({ text }) => text).join(" ")).toMatch(/^13.20 EUR 2026-03-31 TRUE 0.3333+ #DIV\/0!$/);
  });

  it("counts years before 1 as ODF does, without a year 0", () =>
    expectResults(
      { "=A2-A1": 1, "=A2-1": "-0001-12-31", "=YEAR(A1)": -1 },
      { cells: { A1: { type: "date", value: "-0001-12-31" }, A2: { type: "date", value: "0001-01-01" } } },
    ));

  it("reads the number that LibreOffice stores under a logical format", async () => {
    const book = await openSpreadsheet(ods(row(cell('office:value-type="boolean" office:boolean-value="10"'))));
    expect(firstRow(book)).toEqual([10]);
  });

  it("reports what it cannot know, and all that depends on it", async () => {
    const { book, sheet } = bookWith({ A1: "=MYMACRO(1)", B1: "=A1+1", C1: "=IF(TRUE,1,A1)" });
    expect((await book.calculate()).skipped).toEqual([
      { place: "Data!A1", reason: "calls MYMACRO, which is not a known function" },
      { place: "Data!B1", reason: "depends on Data!A1, which calls MYMACRO, which is not a known function" },
    ]);
    expect(sheet.range("A1:C1").values).toEqual([[null, null, 1]]);
    await book.calculate({ functions: { MYMACRO: (value) => value * 10 } });
    expect(sheet.range("A1:C1").values).toEqual([[10, 11, 1]]);
  });

  it("keeps a result that it cannot know only while that is not stale", async () => {
    const source = ods(row(number(2) + formula("[.A1]*2", 99) + formula("M([.A1])", 7) + formula("M([.B1])", 8)));
    const book = await openSpreadsheet(source);
    await book.calculate({ all: true });
    expect(book.sheet(0).range("A1:D1").values).toEqual([[2, 4, 7, null]]);
  });

  it("takes a sheet in a name as fixed if Excel wrote it, and otherwise as relative", async () => {
    const name =
      '<table:named-range table:name="n" table:cell-range-address="S.$A$1" table:base-cell-address="S.$A$1"/>';
    const sheets = table(row(number(1))) + table(row(number(2) + bare("n")), "T");
    const content = contentXml(`${sheets}<table:named-expressions>${name}</table:named-expressions>`);
    const resultFrom = async (generator) => {
      const book = await openSpreadsheet(packageOf(content));
      book.metadata.generator = generator;
      await book.calculate();
      return book.sheet("T").cell("B1").value;
    };
    expect([await resultFrom("MicrosoftOffice/16.0"), await resultFrom("LibreOffice/7.4")]).toEqual([1, 2]);
  });

  it("gives an error for a circle, or iterates if the document asks for that", async () => {
    const cells = { A1: "=B1/2+1", B1: "=A1" };
    await expectResults({ "=A1": "Err:522" }, { cells });
    await expectResults({ "=ROUND(A1,3)": 2 }, { cells, settings: { iteration: { steps: 100, minimumChange: 1e-9 } } });
  });

  it("follows the settings for letter case and for the null date", async () => {
    await expectResults({ '="a"="A"': true }, { settings: { caseSensitive: false } });
    await expectResults(
      { '="a"="A"': false, "=YEAR(0)": 1904 },
      { settings: { caseSensitive: true, nullDate: "1904-01-01" } },
    );
    expect(() => bookWith({}, { settings: { patterns: "globs" } })).toThrow(refusal("invalid-value", /patterns/));
  });

  it("takes the time and the seed from its options", async () => {
    const draw = async (seed) => {
      const { book } = bookWith({ A1: "=RAND()", B1: "=TODAY()" });
      await book.calculate({ seed, now: "2026-03-01T12:00:00" });
      return firstRow(book);
    };
    expect(await draw(1)).toEqual(await draw(1));
    expect(await draw(2)).not.toEqual(await draw(1));
    expect((await draw(1))[1]).toEqual({ type: "date", value: "2026-03-01" });
  });

  it("tells a formula that is filled down from one whose other numbers count up too", async () => {
    const rows = Array.from({ length: 12 }, (_, index) => {
      const at = index + 1;
      const filled = at === 11 ? "[.A1]*2" : `[.A${at}]*2`;
      return row(number(at) + bare(filled) + bare(`[.A${at}]*${at}`) + bare(`[.A$${at}]`) + bare(`&quot;${at}&quot;`));
    });
    const book = await openSpreadsheet(ods(rows.join("")));
    await book.calculate();
    expect(valuesOf(book.sheet(0))).toEqual(
      rows.map((_, index) => index + 1).map((at) => [at, at === 11 ? 2 : at * 2, at * at, at, String(at)]),
    );
  });

  const chain = (length) => ods(Array.from({ length }, (_, index) => row(bare(`[.A${index + 2}]+1`))).join(""));

  it("follows a chain that is far deeper than the call stack, and tells its progress", async () => {
    const book = await openSpreadsheet(chain(50_000));
    const heard = [];
    await book.calculate({ onProgress: (progress) => heard.push(progress) });
    expect([book.sheet(0).cell("A1").value, heard.at(-1)]).toEqual([50_000, { done: 50_000, total: 50_000 }]);
  });

  it("changes nothing if it is aborted", async () => {
    const book = await openSpreadsheet(chain(10));
    const controller = new AbortController();
    const onProgress = () => controller.abort(new Error("enough"));
    await expect(book.calculate({ signal: controller.signal, onProgress })).rejects.toThrow("enough");
    expect(book.sheet(0).cell("A10").value).toBe(null);
  });
});

describe("saving", () => {
  const source = ods(row(number(2) + formula("[.A1]*2", 4) + bare("1+1") + formula("5", 99)));

  it("calculates what edits left without a result, and nothing else", async () => {
    const book = await openSpreadsheet(source);
    expect(unzip(await book.toBytes())).toEqual(unzip(source));
    book.sheet(0).cell("A1").value = 5;
    expect(firstRow(await saved(book, { calculate: false }))).toEqual([5, null, null, 99]);
    expect(firstRow(await saved(book))).toEqual([5, 10, null, 99]);
  });

  it("follows an edit through the typed DOM", async () => {
    const book = await openSpreadsheet(source);
    book.sheet(0).cell("A1").element.set("office:value", 7);
    expect(firstRow(await saved(book))[1]).toBe(14);
  });

  it("writes the state of the moment that it was called in", async () => {
    const book = await openSpreadsheet(source);
    book.sheet(0).cell("A1").value = 5;
    const saving = saved(book);
    book.sheet(0).cell("A1").value = 6;
    expect(firstRow(await saving).slice(0, 2)).toEqual([5, 10]);
    expect(firstRow(await saved(book)).slice(0, 2)).toEqual([6, 12]);
  });

  it("warns of formulas that stay without a result", async () => {
    const warnings = [];
    await bookWith({ A1: "=MYMACRO()" }).book.toBytes({ onWarning: (warning) => warnings.push(warning) });
    expect(warnings).toEqual([expect.stringMatching(/^a formula is saved without a result: Data!A1 calls MYMACRO/)]);
  });

  it("calculates in sub-documents", async () => {
    const text = createText();
    const inner = text.embed(await openSpreadsheet(source));
    inner.sheet(0).cell("A1").value = 5;
    expect(firstRow((await openDocument(await text.toBytes())).subDocuments[0])[1]).toBe(10);
  });

  it("renews a chart's copy of its data", async () => {
    const book = createSpreadsheet();
    const sheet = book.addSheet("S");
    sheet.range("A1:B2").values = [
      ["Item", "Total"],
      ["Tea", null],
    ];
    sheet.cell("B2").formula = "=D1*111";
    sheet.addChart({ type: "bar", range: "A1:B2", at: "F1" });
    const reopened = await saved(book);
    reopened.sheet(0).cell("D1").value = 3;
    expect(await partOf(reopened, "Object 1/content.xml")).toContain('office:value="333"');
  });

  it("gives the totals of the example their currency", async () => {
    const book = await openSpreadsheet(PRICES);
    book.sheet("Prices").cell("B2").value = euros(12);
    expect(unzip(await book.toBytes())["content.xml"].toString()).toContain("<text:p>$13.20</text:p>");
  });
});
