import fc from "fast-check";
import { createSpreadsheet, openSpreadsheet } from "odfsmith";
import { describe, expect, it } from "vitest";
import { SEEDED } from "#test/arbitraries";
import { across, cell, down, formulasOf, number, ods, partOf, refusal, row, text, valuesOf } from "#test/build";
import { LOGO, reopened, salesBook, sheet } from "#test/sales";

function sheetWith(rows, options) {
  const book = createSpreadsheet(options);
  book.addSheet("S").range("A1").values = rows;
  return sheet(book);
}
const sorted = (values, key, options) =>
  sheetWith(
    values.map((value) => [value]),
    options,
  )
    .range(`A1:A${values.length}`)
    .sort(key)
    .values.flat();

describe("sort", () => {
  it("puts numbers before texts and errors, and empty cells last either way", () => {
    const error = { type: "error", value: "#N/A" };
    const values = ["b", null, 10, error, "A", true, "a", -1, "10"];
    expect(sorted(values, { column: "A" })).toEqual([-1, true, 10, "10", "A", "a", "b", error, null]);
    expect(sorted(values, { column: "A", descending: true })).toEqual([error, "b", "A", "a", "10", 10, true, -1, null]);
  });

  it("orders texts by the document's language", () => {
    expect(sorted(["z", "ä", "b"], "A", { locale: "de-DE" })).toEqual(["ä", "b", "z"]);
    expect(sorted(["z", "ä", "b"], "A", { locale: "sv-SE" })).toEqual(["b", "z", "ä"]);
  });

  it("takes several keys by heading, and leaves the headings and the other columns", () => {
    const book = salesBook();
    sheet(book).range("E2").values = [[1], [2]];
    sheet(book)
      .range("A:C")
      .sort(["Product", { column: "Amount", descending: true }]);
    expect(sheet(book).range("C1:E5").values.map(String)).toEqual(["Amount,,", "4,,1", "8,,2", "2,,", "1,,"]);
  });

  it("takes formats, comments, validations, pictures and filtering along", async () => {
    const book = salesBook();
    const last = sheet(book).cell("C5").format({ bold: true });
    last.comment = "most";
    sheet(book).range("C5").validation = { type: "list", values: [8] };
    sheet(book).addPicture(LOGO, { at: "B5" });
    sheet(book).autoFilter = { range: "A1:C5", where: [{ column: "Amount", operator: ">", value: 1 }] };
    sheet(book).range("A1:C5").sort({ column: "Amount", descending: true });

    const saved = sheet(await reopened(book));
    const first = saved.cell("C2");
    expect([first.value, first.effectiveFormat.bold, first.comment.text]).toEqual([8, true, "most"]);
    expect([saved.range("C2").validation.type, saved.range("C5").validation]).toEqual(["list", null]);
    expect([saved.drawings[0].options.at, saved.rows(1).hidden, saved.rows(4).hidden]).toEqual(["B2", false, true]);
  });

  it("moves formulas with their rows, and keeps the results that still hold", async () => {
    const book = createSpreadsheet();
    book.addSheet("S").range("A1").values = [3, 1, 2].map((value, index) => [
      value,
      { formula: `=A${index + 1}*$F$1` },
      { formula: `=SUM(A$1:A${index + 1})` },
      { formula: `=Other!A${index + 1}` },
    ]);
    sheet(book).range("F1:G1").values = [[10, { formula: "=A1" }]];
    book.addSheet("Other").range("A1").values = [["three"], ["one"], ["two"]];
    await book.calculate();
    sheet(book).range("A1:D3").sort("A");
    expect(valuesOf(sheet(book))[0]).toEqual([1, 10, null, "one", null, 10, null]);
    expect(formulasOf(sheet(book))).toMatchObject({ B1: "of:=[.A1]*[.$F$1]", D1: "of:=[$Other.A2]" });
    expect(
      sheet(await reopened(book))
        .range("C1:G3")
        .values.map(String),
    ).toEqual(["1,one,,10,1", "3,two,,,", "6,three,,,"]);
  });

  it("sorts rows and cells that repeat, and rows that are nodes", async () => {
    const source = row(number(2, across(3)), down(2)) + row(number(1) + cell(across(9))) + row(text("x") + number(5));
    const repeated = sheet(await openSpreadsheet(ods(source)));
    repeated.cell("A4").element.set("table:protected", true);
    repeated.range("A1:B4").sort({ column: "A", descending: true });
    expect(valuesOf(repeated).map(String)).toEqual(["x,5,2", "2,2,2", "2,2,", "1,,"]);
  });

  it.each([
    ["an unknown heading", (each) => each.range("A1:C5").sort("Price"), "not-found", /headings are "Region"/],
    ["a column outside", (each) => each.range("A1:B5").sort("C"), "not-found", /no column "C"/],
    ["no key", (each) => each.range("A1:B5").sort([]), "invalid-argument", /one key/],
    ["merged cells", (each) => each.range("A7:B9").sort("A"), "invalid-argument", /merged cells A8:B8/],
    ["a matrix", (each) => each.range("D1:E3").sort("D"), "invalid-argument", /matrix formula in E1:E2/],
    ["a key without a result", (each) => each.range("G1:G2").sort("G"), "unsupported", /calculate the book first/],
  ])("refuses %s, and changes nothing", async (_, edit, code, message) => {
    const book = salesBook();
    sheet(book).range("A7").values = [[3], [2], [1]];
    sheet(book).range("A8:B8").merge();
    sheet(book).range("E1:E2").matrixFormula = "=C2:C3";
    sheet(book).cell("G1").formula = "=1";
    const before = await book.toBytes({ calculate: false });
    const opened = await openSpreadsheet(before);
    expect(() => edit(sheet(opened))).toThrow(refusal(code, message));
    expect(await partOf(opened)).toBe(await partOf(await openSpreadsheet(before)));
  });

  it("gives what a stable sort of the values gives", () => {
    const rows = fc.array(fc.tuple(fc.option(fc.nat(3)), fc.option(fc.nat(3)), fc.nat(99)), {
      minLength: 1,
      maxLength: 12,
    });
    const check = (values) => {
      const byFirst = (a, b) => (a[0] ?? 9) - (b[0] ?? 9);
      const range = sheetWith(values).range(`A1:C${values.length}`);
      expect(range.sort("A").values).toEqual(values.toSorted(byFirst));
    };
    fc.assert(fc.property(rows, check), SEEDED);
  });
});
