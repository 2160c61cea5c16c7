import { describe, expect, it } from "vitest";
import { contentXml, formula, formulasOf, number, PRICES, packageOf, row, table, valuesOf } from "#test/build";
import { pivot, reopened, salesBook, sheet } from "#test/sales";
import { openSpreadsheet } from "../index.js";

describe("structure", () => {
  const addresses = (ranges) => ranges.map(({ address }) => address);

  it("merges grow and shrink with their rows, and keep what they cover", () => {
    const own = sheet(salesBook());
    own.range("A2:B4").merge();
    own.insertRows(2);
    own.deleteRows(1);
    own.deleteColumns(1);
    expect(addresses(own.merges)).toEqual(["A2:A4"]);
    expect(own.range("A3").unmerge().values).toEqual([["South"]]);
    expect(own.merges).toEqual([]);
  });

  it("groups nest, fold, follow and go", async () => {
    const book = salesBook();
    for (const axis of ["rows", "columns"]) {
      sheet(book)[axis](1, 4).group();
      sheet(book)[axis](2, 2).group({ collapsed: true });
    }
    sheet(book).insertRows(3);
    sheet(book).insertColumns(3);
    const own = sheet(await reopened(book));
    for (const axis of ["rows", "columns"]) {
      const levels = () => [0, 1, 2, 3, 4, 5, 6].map((index) => own[axis](index).level).join("");
      expect([levels(), own[axis](2).hidden]).toEqual(["0122210", true]);
      own[axis](3).ungroup();
      expect([levels(), own[axis](2).hidden]).toEqual(["0111110", false]);
    }
  });

  it("a group of columns does not grow by what is inserted at its edges", () => {
    const own = sheet(salesBook());
    own.columns(1, 2).group();
    own.insertColumns(3);
    own.insertColumns(1);
    expect([0, 1, 2, 3, 4].map((index) => own.columns(index).level)).toEqual([0, 0, 1, 1, 0]);
  });

  it("copies paste formulas, formats and merges, also over themselves", async () => {
    const own = sheet(await openSpreadsheet(PRICES));
    own.range("D2:E2").merge();
    own.range("B2:E5").copyTo("B3");
    expect(own.range("B2:B6").values.map(([{ value }]) => value)).toEqual([10, 10, 8.4, 1.25, 96]);
    expect(own.cell("C6")).toMatchObject({ formula: "of:=[.B6]*[$Rates.$B$1]", value: null });
    expect([own.cell("B6").comment.text, own.cell("B5").comment, own.cell("B6").effectiveFormat.bold]).toEqual([
      "Whole pods",
      null,
      undefined,
    ]);
    expect(addresses(own.merges)).toEqual(["D2:E2", "D3:E3"]);
  });

  it("clearing takes what is asked for", async () => {
    const own = sheet(await openSpreadsheet(PRICES));
    own.range("B5").clear({ comments: true });
    expect(own.cell("B5")).toMatchObject({ comment: null, text: "€96.00" });
    own.range("A1:B6").clear();
    expect([own.cell("A1").effectiveFormat.bold, own.cell("B2").value, own.cell("C2").value]).toEqual([
      undefined,
      null,
      null,
    ]);
  });

  it("a copy of a sheet refers to itself, and has its own charts", async () => {
    const book = salesBook();
    sheet(book).cell("D2").formula = "=S!C2+C3";
    sheet(book).addChart({ type: "bar", range: "B1:C5" });
    sheet(book).setPage({ printRanges: ["A1:B2"] });
    sheet(book).copy("T").cell("A1").value = "copy";
    const [original, copy] = (await reopened(book)).sheets;
    expect(formulasOf(copy)).toEqual({ D2: "of:=[$T.C2]+[.C3]" });
    expect(
      [original, copy].map((each) => [
        each.cell("A1").value,
        each.drawings[0].chart.range,
        each.element.get("table:print-ranges"),
      ]),
    ).toEqual([
      ["Region", "S!B1:C5", "S.A1:S.B2"],
      ["copy", "T!B1:C5", "T.A1:T.B2"],
    ]);
  });

  it("everything that names cells follows them", () => {
    const book = salesBook();
    const own = sheet(book);
    book.setName("N", "S!C2:C5");
    own.range("C2").validation = { type: "list", source: "A2:A5" };
    own.range("C2:C3").conditionalFormats = [{ formula: "=B2=$A$1", format: { bold: true } }];
    own.autoFilter = { range: "A1:C5", where: [{ column: "Amount", operator: ">", value: 0 }] };
    own.setPivotTable("P", pivot);
    own.setPage({ printRanges: ["B2:C5"] });
    own.setView({ zoom: 50 });
    own.cell("D1").richText = [{ text: "link", link: "#S!C2" }];
    own.addChart({ type: "line", range: "B1:C5", at: "B9" });
    own.insertColumns(1);
    own.insertRows(0);
    own.name = "It's";
    expect({
      name: book.names.N,
      source: own.range("D3").validation.source,
      condition: own.range("D4").conditionalFormats[0].formula,
      filter: own.autoFilter,
      pivot: own.pivotTables.P,
      print: own.page.printRanges,
      zoom: own.view.zoom,
      link: own.cell("E2").richText[0].link,
      chart: [own.drawings[0].options.at, own.drawings[0].chart.range],
    }).toMatchObject({
      name: "'It''s'!D3:D6",
      source: "'It''s'!A3:A6",
      condition: "of:=[.C4]=[.$A$2]",
      filter: { range: "A2:D6", where: [{ column: "D" }] },
      pivot: { source: "'It''s'!A2:D6", at: "F2" },
      print: ["C3:D6"],
      zoom: 50,
      link: "#'It''s'.D3",
      chart: ["C10", "'It''s'!C2:D6"],
    });
    own.deleteRows(1, 5);
    expect([book.names.N, own.autoFilter, own.pivotTables, own.page.printRanges]).toEqual([
      "of:=[#REF!]",
      null,
      {},
      [],
    ]);
  });

  it("changing a name, or hiding rows, drops the results that depend on it", async () => {
    const names =
      '<table:named-expressions><table:named-range table:name="n" table:cell-range-address="$S.$A$1"/></table:named-expressions>';
    const book = await openSpreadsheet(
      packageOf(
        contentXml(
          table(row(number(1) + formula("n", 1) + formula("SUBTOTAL(109;[.A1])", 1) + formula("[.A1]", 1))) + names,
        ),
      ),
    );
    book.setName("N", "S!A2");
    expect(valuesOf(sheet(book))).toEqual([[1, null, 1, 1]]);
    sheet(book).rows(0).hidden = true;
    expect(valuesOf(sheet(book))).toEqual([[1, null, null, 1]]);
  });
});
