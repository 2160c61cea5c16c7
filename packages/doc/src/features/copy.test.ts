import { createSpreadsheet, openSpreadsheet } from "odfsmith";
import { describe, expect, it } from "vitest";
import { formulasOf, PRICES, refusal, valuesOf } from "#test/build";
import { LOGO, reopened, salesBook, sheet } from "#test/sales";

function furnished() {
  const book = salesBook();
  const own = sheet(book);
  book.setStyle("Loud", { bold: true, numberFormat: "0.0" });
  book.setName("Rate", "S!F1");
  own.range("C2:C5").format({ style: "Loud", color: "red" });
  own.range("D2:F2").values = [[{ formula: "=C2*Rate" }, { formula: "=S!$C$5" }]];
  own.cell("F1").value = 3;
  own.cell("A2").comment = "first";
  own.range("B2:B5").validation = { type: "list", values: ["Tea", "Coffee"] };
  own.range("C2:C5").conditionalFormats = [{ operator: ">", value: 3, format: { italic: true } }];
  own.addPicture(LOGO, { at: "B3" });
  own.addChart({ type: "bar", range: "B1:C5", at: "B4" });
  own.autoFilter = { range: "A1:C5", where: [{ column: "Product", operator: "begins", value: "T" }] };
  own.setView({ frozenRows: 1 });
  own.setPage({ orientation: "landscape", footer: "End", printRanges: ["A1:C5"] });
  own.columns("A").width = "4cm";
  return book;
}

/** All that a copy must have as its original has it. */
const featuresOf = (own) => ({
  values: valuesOf(own),
  format: { ...own.cell("C2").effectiveFormat, style: undefined },
  comment: own.cell("A2").comment.text,
  validation: own.range("B3").validation,
  conditions: own.range("C3").conditionalFormats.length,
  drawings: own.drawings.map(({ kind, options }) => [kind, options.at]),
  filter: own.autoFilter,
  view: own.view,
  page: own.page,
  width: own.columns("A").width,
});

describe("a copied sheet", () => {
  it("has the filter, panes and page of the original, and names of its own", async () => {
    const book = await reopened(furnished());
    const copy = sheet(book).copy("Second");
    expect(featuresOf(copy)).toEqual(featuresOf(sheet(book)));
    copy.cell("F1").value = 5;
    await book.calculate();
    expect([copy.cell("D2").value, sheet(book).cell("D2").value, book.names.Rate]).toEqual([5, 3, "S!F1"]);
  });

  it("brings all that it needs into another book, where clashing styles and names get others", async () => {
    const source = await reopened(furnished());
    const target = salesBook();
    target.setStyle("Loud", { underline: true });
    target.setName("Rate", "=100");
    const warnings = [];
    expect(sheet(source).copyTo(target, { onWarning: (each) => warnings.push(each) }).name).toBe("S_2");
    sheet(source).copyTo(target, { name: "Third" });

    const saved = await reopened(target);
    await saved.calculate({ all: true });
    expect([featuresOf(saved.sheet("S_2")), warnings]).toEqual([featuresOf(sheet(source)), []]);
    expect(formulasOf(saved.sheet("S_2"))).toEqual({ D2: "of:=[.C2]*Rate_2", E2: "of:=[$S_2.$C$5]" });
    expect(Object.keys(saved.styles).filter((name) => name.startsWith("Loud"))).toEqual(["Loud", "Loud 2"]);
    expect([saved.styles.Loud.underline, saved.sheet("Third").drawings[1].chart.range]).toEqual([true, "Third!B1:C5"]);
  });

  it("looks the same in another book, even in a style that names no parent", () => {
    const book = salesBook();
    book.setStyle("Default", { font: "Carlito" });
    book.setStyle("Loud", { bold: true });
    const [loud] = book.part("styles.xml").evaluate("//style:style[@style:name='Loud']");
    loud.setRaw("style:parent-style-name", undefined);
    sheet(book).cell("A1").format({ style: "Loud" });
    const copy = sheet(book).copyTo(createSpreadsheet());
    for (const each of [sheet(book), copy]) expect(each.cell("A1").effectiveFormat.font).toBe("Carlito");
  });

  it("reports the sheets that it lacks, or takes values in place of the formulas that read them", async () => {
    const prices = (await openSpreadsheet(PRICES)).sheet("Prices");
    const warnings = [];
    const kept = prices.copyTo(createSpreadsheet(), { onWarning: (each) => warnings.push(each) });
    expect(warnings).toContainEqual(expect.stringMatching(/lacks the sheet "Rates", which Prices!C2, /));
    expect([kept.cell("C2").formula, kept.cell("C2").value]).toEqual([prices.cell("C2").formula, null]);

    const book = createSpreadsheet();
    const fixed = prices.copyTo(book, { outsideReferences: "values" });
    await book.calculate();
    expect([fixed.cell("C2").formula, fixed.cell("B6").formula]).toEqual([null, prices.cell("B6").formula]);
    expect(valuesOf(fixed)).toEqual(valuesOf(prices));
    expect(fixed.cell("C2").effectiveFormat).toMatchObject({
      ...prices.cell("C2").effectiveFormat,
      style: expect.any(String),
    });
  });

  it("is refused for what is no spreadsheet, or under a name that is taken", () => {
    expect(() => sheet(salesBook()).copyTo({})).toThrow(refusal("invalid-argument", /only to a spreadsheet/));
    expect(() => sheet(salesBook()).copyTo(salesBook(), { name: "s" })).toThrow(refusal("already-exists"));
  });
});

describe("a copied range", () => {
  it("fills a larger target", () => {
    const own = sheet(salesBook());
    own.range("D2:D3").values = [[{ formula: "=C2" }], [7]];
    own.range("D2:D3").copyTo("E1:F3");
    expect(own.range("E1:F4").values.flat()).toEqual([null, null, 7, 7, null, null, null, null]);
    expect(formulasOf(own)).toMatchObject({ E1: "of:=[.D1]", F3: "of:=[.E3]" });
  });

  it("brings styles, validations, drawings and names into another book", async () => {
    const source = await reopened(furnished());
    const book = createSpreadsheet();
    const target = book.addSheet("In");
    sheet(source).range("A1:F5").copyTo(target.range("B3"));
    const saved = sheet(await reopened(book));
    expect(saved.range("B3:G7").values).toEqual(valuesOf(sheet(source)));
    expect([formulasOf(saved), book.names]).toEqual([
      { E4: "of:=[.D4]*Rate", F4: "of:=[$In.$D$7]" },
      { Rate: "In!G3" },
    ]);
    expect([saved.cell("D4").text, saved.range("C4").validation.type]).toEqual(["1.0", "list"]);
    expect(saved.drawings.map((each) => each.chart?.range ?? each.options.at)).toEqual(["C5", "In!C3:D7"]);
  });

  it("reports the cells that stay behind", async () => {
    const source = sheet(await reopened(furnished()));
    const target = createSpreadsheet().addSheet("In");
    const warnings = [];
    source.range("D2:E2").copyTo(target.range("D2"), { onWarning: (each) => warnings.push(each) });
    expect(warnings).toEqual(['the copy lacks cells of "S" outside the range, which S!D2, S!E2 refer to']);
    source.range("D2:E2").copyTo(target.range("A1"), { outsideReferences: "values" });
    expect([target.range("A1:B1").values, target.cell("A1").formula]).toEqual([[[3, 8]], null]);
  });
});
