import { describe, expect, it } from "vitest";
import { cell, contentXml, formula, formulasOf, number, ods, packageOf, partOf, row, table } from "#test/build";
import { openSpreadsheet } from "../index.js";

const numbers = row(number(1) + number(2)).repeat(5);

/** Formulas with stored results on a sheet "F", over numbers on a sheet "S". */
const bookWith = (formulas, after = "") =>
  openSpreadsheet(
    packageOf(contentXml(table(numbers) + table(formulas.map((each) => row(formula(each, 9))).join(""), "F") + after)),
  );
const withResults = (book) =>
  [...book.sheet("F").cells()]
    .filter(({ value }) => value !== null)
    .map(({ address }) => address)
    .join(" ");
const names = (inner) => `<table:named-expressions>${inner}</table:named-expressions>`;

describe("references", () => {
  it.each([
    [
      "insertRows",
      1,
      2,
      "[$S.A1]+[$S.$A$2]+SUM([$S.A1:.B3];[$S.A:.A];[$S.2:.3])+[.A9]",
      "[$S.A1]+[$S.$A$4]+SUM([$S.A1:.B5];[$S.A:.A];[$S.4:.5])+[.A9]",
    ],
    [
      "deleteRows",
      1,
      2,
      "[$S.A2]+[$S.A4]+SUM([$S.A1:.A3];[$S.A3:.A5];[$S.A2:.A3])",
      "[#REF!]+[$S.A2]+SUM([$S.A1:.A1];[$S.A2:.A3];[#REF!])",
    ],
    [
      "insertColumns",
      0,
      1,
      "SUM([$S.A1:.B1];[$S.A:.A];[$S.1:.1])&amp;&quot;[$S.A1]&quot;",
      'SUM([$S.B1:.C1];[$S.B:.B];[$S.1:.1])&"[$S.A1]"',
    ],
    ["deleteColumns", 0, 1, "[$s.B1]+['file:///x'#$S.B1]", "[$s.A1]+['file:///x'#$S.B1]"],
    ["insertRows", 0, 1, "SUM([$S.A1:.A1048576];[$S.A2:.A1048576])", "SUM([$S.A1:.A1048576];[$S.A3:.A1048576])"],
  ])("follow %s(%i, %i) in %s", async (method, at, count, before, after) => {
    const book = await bookWith([before]);
    book.sheet("S")[method](at, count);
    expect(formulasOf(book.sheet("F"))).toEqual({ A1: `of:=${after}` });
  });

  it("follow a renamed sheet, and break with a removed one", async () => {
    const book = await bookWith(
      ["[$S.A1]+SUM([$S.A1:$F.A1])"],
      names('<table:named-range table:name="n" table:cell-range-address="$S.$A$1"/>'),
    );
    book.sheet("S").name = "It's a.b";
    expect(book.sheet("F").cell("A1").formula).toBe("of:=[$'It''s a.b'.A1]+SUM([$'It''s a.b'.A1:$F.A1])");
    expect(await partOf(book)).toContain(`cell-range-address="$'It''s a.b'.$A$1"`);
    book.sheet(0).remove();
    expect(book.sheet("F").cell("A1").formula).toBe("of:=[#REF!]+SUM([$F.A1:$F.A1])");
    expect(await partOf(book)).toContain('<table:named-expression table:name="n" table:expression="of:=[#REF!]"/>');
  });

  it("follow in formulas that Excel stored in its own syntax", async () => {
    const book = await openSpreadsheet(ods(row(cell('table:formula="msoxl:=SUM(A2:A3,S!B2)"'))));
    book.sheet(0).insertRows(1);
    expect(book.sheet(0).cell("A1").formula).toBe("msoxl:=SUM(A3:A4,S!B3)");
  });
});

describe("stored results", () => {
  it("go where they depend on an edit, directly or not, and nowhere else", async () => {
    const book = await bookWith(
      [
        "[$S.A1]",
        "[.A1]*2",
        "SUM([$S.A:.A])",
        "[$S.B1]",
        "total",
        "INDIRECT(&quot;B1&quot;)",
        "SUMIF([$S.B1:.B5];2;[$S.A1])",
        "[.A8]",
        "other",
      ],
      names(
        '<table:named-expression table:name="Total" table:expression="of:=[$S.$A$1]+1"/><table:named-range table:name="other" table:cell-range-address="$S.$B$2"/>',
      ),
    );
    book.sheet("S").cell("A3").value = 0;
    expect(withResults(book)).toBe("A1 A2 A4 A5 A8 A9");
    book.sheet("S").cell("A1").value = 0;
    expect(withResults(book)).toBe("A4 A8 A9");
    expect(Object.keys(formulasOf(book.sheet("F"))).length).toBe(9);
  });

  it("stay where references merely move", async () => {
    const book = await bookWith(["[$S.A4]", "SUM([$S.A3:.A5])", "ROWS([$S.A1:.A5])", "ROW([$S.A4])", "[$S.A1]"]);
    book.sheet("S").insertRows(2);
    expect(withResults(book)).toBe("A1 A2 A5");
    book.sheet("S").deleteRows(0);
    expect(withResults(book)).toBe("A1 A2");
  });

  it("go from every cell of a matrix", async () => {
    const origin = number(
      1,
      'table:formula="of:=[.A1:.B1]" table:number-matrix-columns-spanned="2" table:number-matrix-rows-spanned="1"',
    );
    const sheet = (
      await openSpreadsheet(ods(row(number(1) + number(2)) + row(origin + number(2) + formula("[.B2]", 2))))
    ).sheet(0);
    sheet.cell("B1").value = 3;
    expect(sheet.range("A2:C2").values).toEqual([[null, null, null]]);
    expect(sheet.cell("A2").element.get("table:number-matrix-columns-spanned")).toBe(2);
  });
});
