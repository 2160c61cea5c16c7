import fc from "fast-check";
import { createSpreadsheet } from "odfsmith";
import { describe, expect, it } from "vitest";
import { SEEDED } from "#test/arbitraries";
import { formulasOf, refusal, valuesOf } from "#test/build";
import { meaningOf } from "#test/meaning";
import { LOGO, reopened, salesBook, sheet } from "#test/sales";

/** The sales, with a formula in each record, a total, and a second sheet that reads them. */
function withFormulas() {
  const book = salesBook();
  sheet(book).range("D2").values = [2, 3, 4, 5].map((row) => [{ formula: `=C${row}*$F$1` }]);
  sheet(book).range("F1").values = [[10]];
  sheet(book).cell("C6").formula = "=SUM(C2:C5)";
  book.addSheet("T").cell("A1").formula = "=S!C2+SUM(S!C2:C3)";
  book.setName("first", "S!C2");
  return book;
}

describe("moveTo", () => {
  it("takes along all that the cells have, and references follow", async () => {
    const book = withFormulas();
    sheet(book).cell("C2").format({ bold: true }).comment = "one";
    sheet(book).range("A2:B2").merge();
    sheet(book).addPicture(LOGO, { at: "C3" });
    sheet(book).range("A2:D3").moveTo("B9");

    const saved = await reopened(book);
    expect(formulasOf(sheet(saved))).toMatchObject({ E9: "of:=[.D9]*[.$F$1]", C6: "of:=SUM([.C2:.C5])" });
    expect([saved.sheet("T").cell("A1").formula, saved.names.first]).toEqual(["of:=[$S.D9]+SUM([$S.D9:.D10])", "S!D9"]);
    const moved = sheet(saved).cell("D9");
    expect([moved.effectiveFormat.bold, moved.comment.text, sheet(saved).cell("C6").value]).toEqual([true, "one", 12]);
    expect([sheet(saved).merges.map(({ address }) => address), sheet(saved).drawings[0].options.at]).toEqual([
      ["B9:C9"],
      "D10",
    ]);
    expect([sheet(saved).cell("C2").comment, sheet(saved).cell("C2").effectiveFormat.bold]).toEqual([null, undefined]);
  });

  it("to another sheet keeps what every formula means", async () => {
    const book = withFormulas();
    sheet(book).range("C2:D5").moveTo("T!B1");
    expect(formulasOf(book.sheet("T"))).toMatchObject({
      C1: "of:=[.B1]*[$S.$F$1]",
      A1: "of:=[$T.B1]+SUM([$T.B1:.B2])",
    });
    expect(sheet(await reopened(book)).cell("C6")).toMatchObject({ formula: "of:=SUM([$T.B1:.B4])", value: 15 });
  });

  it("may overlap its old place", () => {
    const book = salesBook();
    sheet(book).range("C2:C5").moveTo("C3");
    expect(sheet(book).range("C2:C6").values.flat()).toEqual([null, 1, 2, 4, 8]);
  });
});

describe("moveRows and moveColumns", () => {
  it("close the gap, and leave a total over the moved record as it is", async () => {
    const book = withFormulas();
    sheet(book).rows(1).height = "2cm";
    sheet(book).moveRows(1, 1, 4);
    expect(
      sheet(await reopened(book))
        .range("C2:D6")
        .values.map(String),
    ).toEqual(["2,20", "4,40", "8,80", "1,10", "15,"]);
    expect([book.names.first, sheet(book).rows(4).height, sheet(book).rows(1).height]).toEqual(["S!C5", "2cm", null]);
  });

  it("take a column's width and filter along", () => {
    const book = salesBook();
    sheet(book).columns("C").width = "5cm";
    sheet(book).autoFilter = { range: "A1:C5", where: [{ column: "Amount", operator: ">", value: 1 }] };
    sheet(book).moveColumns(2, 1, 0);
    expect([valuesOf(sheet(book))[0], sheet(book).columns("A").width]).toEqual([
      ["Amount", "Region", "Product"],
      "5cm",
    ]);
    expect(sheet(book).autoFilter).toMatchObject({ range: "A1:C5", where: [{ column: "A" }] });
  });

  it("move to another sheet", async () => {
    const book = withFormulas();
    sheet(book).moveRows(1, 2, 0, { sheet: "T" });
    const saved = await reopened(book);
    expect(valuesOf(saved.sheet("T")).map(String)).toEqual(["North,Tea,1,10", "South,Tea,2,20", "4,,,"]);
    expect(sheet(saved).range("C2:C4").values.flat()).toEqual([4, 8, 12]);
  });

  it("leave every reference to one cell on that cell", async () => {
    const index = fc.nat(5);
    const move = fc.record({ isRows: fc.boolean(), at: index, count: fc.integer({ min: 1, max: 3 }), to: index });
    const check = async (moves) => {
      const book = createSpreadsheet();
      const grid = (make) => [1, 2, 3, 4].map((row) => [..."ABCD"].map((column) => make(column + row)));
      book.addSheet("S").range("A1").values = grid((address) => address);
      book.addSheet("T").range("A1").values = grid((address) => ({ formula: `=S!${address}` }));
      for (const { isRows, at, count, to } of moves) sheet(book)[isRows ? "moveRows" : "moveColumns"](at, count, to);
      await book.calculate();
      expect(valuesOf(book.sheet("T"))).toEqual(grid((address) => address));
    };
    await fc.assert(fc.asyncProperty(fc.array(move, { minLength: 1, maxLength: 3 }), check), SEEDED);
  });
});

it.each([
  [
    "onto a part of merged cells",
    (each) => each.range("A1").moveTo("B8"),
    /write over a part of the merged cells A8:B9/,
  ],
  ["of a part of merged cells", (each) => each.range("A8").moveTo("H1"), /move a part of the merged cells/],
  ["onto a part of a matrix", (each) => each.range("A1").moveTo("E1"), /matrix formula in E1:E2/],
  ["of a part of a matrix", (each) => each.moveRows(0, 1, 4), /matrix formula in E1:E2/],
  ["of rows into merged cells", (each) => each.moveRows(3, 1, 7), /split the merged cells A8:B9/],
  ["of a name that the other sheet lacks", (each) => each.range("G5").moveTo("T!A1"), /uses the name "own"/],
  ["into another book", (each) => each.range("A1").moveTo(sheet(salesBook()).range("A1")), /only within one document/],
])("refuses a move %s, and changes nothing", async (_, edit, message) => {
  const book = salesBook();
  book.addSheet("T");
  sheet(book).range("A8:B9").merge();
  sheet(book).range("E1:E2").matrixFormula = "=C2:C3";
  sheet(book).setName("own", "C2");
  sheet(book).cell("G5").formula = "=own";
  const before = await meaningOf(book);
  expect(() => edit(sheet(book))).toThrow(refusal("invalid-argument", message));
  expect(await meaningOf(book)).toEqual(before);
});
