// Formulas, values, filters and pivot tables as other programs store them, and as people type them.
import { createSpreadsheet, openSpreadsheet } from "odfsmith";
import { describe, expect, it } from "vitest";
import { cell, formula, number, ods, row, text } from "#test/build";

const bare = (stored) => cell(`table:formula="${stored}"`);
const sheetOf = async (rows, options) => (await openSpreadsheet(ods(rows, options))).sheet(0);

describe("formulas", () => {
  it.each(["=S.A1*2", "of:=A1*2", "oooc:=[.A1]*2", "msoxl:=A1*2"])("%s follows an inserted row", async (stored) => {
    const book = await openSpreadsheet(ods(row(number(21) + bare(stored))));
    book.sheet(0).insertRows(0);
    await book.calculate();
    const { formula: followed, value } = book.sheet(0).cell("B2");
    expect([followed, value]).toEqual([expect.stringContaining("A2"), 42]);
  });

  it("shrink a range that is made with the range operator", async () => {
    const sheet = await sheetOf(row(number(1) + bare("of:=SUM([.A1]:[.A3])")) + row(number(2)) + row(number(3)));
    sheet.deleteRows(2);
    expect(sheet.cell("B1").formula).toMatch(/^of:=SUM\(\[\.A1(\]:\[|:)\.A2\]\)$/);
  });

  it.each([
    ["=[.A1]+B1", "of:=[.A1]+[.B1]"],
    ["=SUM(1,5;2)", "of:=SUM(1.5;2)"],
    ["=RAWSUBTRACT(5;2)", "of:=ORG.LIBREOFFICE.RAWSUBTRACT(5;2)"],
    ["=SUM((A1:C2) (B2:B3))", "of:=SUM(([.A1:.C2])!([.B2:.B3]))"],
  ])("%s is stored as %s", (typed, stored) => {
    const own = createSpreadsheet().addSheet("S").cell("E1");
    own.formula = typed;
    expect(own.formula).toBe(stored);
  });
});

describe("results", () => {
  it("are an error where Excel stores 0 with the error's text", async () => {
    const failed = cell(
      'office:value-type="float" office:value="0" table:formula="of:=1/0"',
      "<text:p>#DIV/0!</text:p>",
    );
    const sheet = await sheetOf(row(failed + formula("1-1", 0)));
    expect(sheet.range("A1:B1").values).toEqual([[{ type: "error", value: "#DIV/0!" }, 0]]);
  });

  it("are an empty text where LibreOffice stores an empty paragraph", async () => {
    const sheet = await sheetOf(row(cell('table:formula="of:=&quot;&quot;"', "<text:p/>") + bare("of:=1+1")));
    expect(sheet.range("A1:B1").values).toEqual([["", null]]);
  });
});

it.each([
  ["begins", "begins"],
  ["begins-with", "begins"],
  ["does-not-end-with", "!ends"],
  ["does-not-contain", "!contains"],
])("the filter operator %s reads as %s", async (stored, operator) => {
  const after = `<table:database-ranges><table:database-range table:name="all" table:target-range-address="S.A1:S.A2"
    table:display-filter-buttons="true"><table:filter><table:filter-condition table:field-number="0" table:value="gr"
    table:operator="${stored}"/></table:filter></table:database-range></table:database-ranges>`;
  expect((await sheetOf(row(text("Kind")), { after })).autoFilter.where[0].operator).toBe(operator);
});

describe("a pivot table", () => {
  function sumsOf(...records) {
    const sheet = createSpreadsheet().addSheet("S");
    sheet.range("A1").values = [["Key", "Amount"], ...records];
    sheet.setPivotTable("P", { source: "A:B", at: "D1", rows: ["Key"], values: [{ field: "Amount" }] });
    return sheet.range("E2:E4").values.flat();
  }

  it("shows an error for a sum over one, and for its total", () => {
    const error = { type: "error", value: "#N/A" };
    expect(sumsOf(["black", 1], ["black", error], ["green", 2])).toEqual([error, 2, error]);
  });

  it.each([
    [
      { type: "date", value: "2026-03-04" },
      { type: "date", value: "2026-03-04T00:00:00" },
    ],
    ["ΟΔΟΣ", "οδοσ"],
    [0.5, { type: "percentage", value: 0.5 }],
  ])("has one member for %j and %j", (first, second) => {
    expect(sumsOf([first, 1], [second, 2])).toEqual([3, 3, null]);
  });
});
