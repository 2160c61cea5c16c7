import { createSpreadsheet, readRecords } from "odfsmith";
import { describe, expect, it } from "vitest";
import { collect, formulasOf, refusal, valuesOf } from "#test/build";
import { meaningOf } from "#test/meaning";
import { reopened, sheet } from "#test/sales";

const day = (value) => ({ type: "date", value });
const euros = (value) => ({ type: "currency", value, currency: "EUR" });
const is = (formula) => ({ formula });

function bookOf(rows, at = "A1") {
  const book = createSpreadsheet();
  book.addSheet("S").range(at).values = rows;
  return book;
}

/** The records of an open sheet, which the streaming reader must give too. */
async function recordsOf(rows, options, at) {
  const book = bookOf(rows, at);
  const bytes = await book.toBytes();
  const records = sheet(book).records(options);
  expect(await collect(readRecords(bytes, options))).toEqual(records);
  return records;
}

const HEADINGS = ["Item", "Count", "Day"];
const TEA = ["Tea", 1, day("2026-03-01")];
const MATE = ["Mate", 2, day("2026-03-02")];
const BOTH = [TEA, MATE].map(([Item, Count, Day]) => ({ Item, Count, Day }));

describe("records", () => {
  it.each([
    ["at the top", [HEADINGS, TEA, MATE]],
    ["below a title and empty rows", [[], ["Stock"], [], HEADINGS, TEA, MATE]],
    ["directly below a title", [["Stock"], HEADINGS, TEA, MATE]],
    ["below facts about the sheet", [["Shop", "Harbour"], ["Made", day("2026-01-01")], [], HEADINGS, TEA, MATE]],
    ["below captions over groups of columns", [["What", null, "When"], HEADINGS, TEA, MATE]],
    ["with empty rows among the records", [HEADINGS, [], TEA, [], [], MATE]],
    ["above a total and what follows from it", [HEADINGS, TEA, MATE, ["All", is("=SUM(B2:B3)")], ["Tax", is("=B4/5")]]],
    ["above a total that is typed", [HEADINGS, TEA, MATE, [], ["Total", 3]]],
    ["above a note", [HEADINGS, TEA, MATE, [], ["Prices may change."]]],
    ["with subtotals", [HEADINGS, TEA, ["Sum", is("=SUM(B2:B2)")], MATE, ["Sum", is("=SUM(B4:B4)")]]],
  ])("finds a table %s", async (_, rows) => {
    expect(await recordsOf(rows)).toEqual(BOTH);
  });

  it("finds a table away from the first column, and one that is headed by years", async () => {
    expect(await recordsOf([HEADINGS, TEA, MATE], {}, "C4")).toEqual(BOTH);
    expect(await recordsOf([["Sales"], ["Item", 2025, 2026], ["Tea", 1, 2]])).toEqual([
      { Item: "Tea", 2025: 1, 2026: 2 },
    ]);
  });

  it("takes no record for a total, and loses no value", async () => {
    const numbered = [
      ["No", "Firm"],
      [is("=MAX(A$1:A1)+1"), "Shell"],
      [is("=MAX(A$1:A2)+1"), "Total", "late"],
    ];
    expect(await recordsOf(numbered)).toEqual([
      { No: 1, Firm: "Shell" },
      { No: 2, Firm: "Total", C: "late" },
    ]);
  });

  it("asks where that is not clear, and follows the answer", async () => {
    const two = [HEADINGS, TEA, MATE, [], ["Name", "Age", "Born"], ["Ann", 3, day("2023-01-01")]];
    await expect(recordsOf(two)).rejects.toThrow(refusal("invalid-argument", /rows 1 and 5 both look like/));
    expect(await recordsOf(two, { range: "A1:C3" })).toEqual(BOTH);
    expect(await recordsOf(two, { headerRow: 4 })).toEqual([{ Name: "Ann", Age: 3, Born: day("2023-01-01") }]);
    await expect(recordsOf([TEA, MATE])).rejects.toThrow(refusal("not-found", /no row looks like the headings/));
    expect(await recordsOf([])).toEqual([]);
  });

  it("reports a heading that stands twice", async () => {
    const rows = [
      ["Name", "Name", null, "__proto__"],
      [1, 2, 3, 4],
    ];
    await expect(recordsOf(rows)).rejects.toThrow(
      refusal("invalid-value", /columns A and B both have the heading "Name"/),
    );
    const [record] = await recordsOf(rows, { numberDuplicates: true });
    expect(Object.entries(record).join(" ")).toBe("Name,1 Name_2,2 C,3 __proto__,4");
  });
});

describe("appendRows", () => {
  function ledger() {
    const book = bookOf([
      ["Ledger"],
      ["Item", "Amount", "Balance", "Share"],
      ["Tea", euros(10), is("=B3"), is("=B3/$B$5")],
      ["Mate", euros(30), is("=SUM(B$3:B4)"), is("=B4/SUM($B$3:$B$4)")],
      ["Total", is("=SUM(B3:B4)")],
    ]);
    sheet(book).range("A4:D4").format({ italic: true });
    sheet(book).range("A5:D5").format({ bold: true });
    return book;
  }

  it("adds above the totals, with the formats and formulas of the last record", async () => {
    const book = ledger();
    expect(sheet(book).appendRows([["Cocoa", 20], { amount: 40, Item: "=Chai" }]).address).toBe("A5:D6");
    const saved = sheet(await reopened(book));
    expect(saved.range("A4:D7").values).toEqual([
      ["Mate", euros(30), euros(40), 0.3],
      ["Cocoa", euros(20), euros(60), 0.2],
      ["=Chai", euros(40), euros(100), 0.4],
      ["Total", euros(100), null, null],
    ]);
    expect(saved.cell("D6").effectiveFormat).toMatchObject({ italic: true });
    expect(saved.cell("D6").effectiveFormat.bold).toBe(undefined);
  });

  it("lets all grow that ended at the last record", () => {
    const book = ledger();
    const own = sheet(book);
    book.setName("amounts", "S!B3:B4");
    book.addSheet("T").range("A1").values = [[is("=MAX(S!B3:B4)"), is("=S!B4")]];
    own.autoFilter = { range: "A2:D4" };
    own.range("B3:B4").validation = { type: "list", values: [1] };
    own.range("B3:B4").conditionalFormats = [{ operator: ">", value: 1, format: { bold: true } }];
    own.addChart({ type: "bar", range: "A2:B4", at: "F1" });
    own.setPage({ printRanges: ["A1:D4"] });
    book.sheet("T").setPivotTable("P", { source: "S!A2:B4", at: "A3", rows: ["Item"], values: [{ field: "Amount" }] });
    own.appendRows([["Cocoa", 20]]);
    own.appendRows([["Chai", 20]]);

    expect(formulasOf(book.sheet("T"))).toEqual({ A1: "of:=MAX([$S.B3:.B6])", B1: "of:=[$S.B4]" });
    expect([book.names.amounts, own.autoFilter.range, own.page.printRanges[0]]).toEqual(["S!B3:B6", "A2:D6", "A1:D6"]);
    expect([own.drawings[0].chart.range, book.sheet("T").pivotTables.P.source]).toEqual(["S!A2:B6", "S!A2:B6"]);
    expect([own.range("B6").validation.type, own.range("B6").conditionalFormats.length]).toEqual(["list", 1]);
  });

  it("uses the rows that a template has ready, before it adds more", async () => {
    const ready = (row) => [null, null, is(`=B${row}*2`)];
    const book = bookOf([["Item", "Count", "Double"], ["Tea", 1, is("=B2*2")], ready(3), ["Sum", is("=SUM(B2:B3)")]]);
    await book.calculate();
    sheet(book).appendRows([["Mate", 2]]);
    expect(sheet(book).cell("A4").value).toBe("Sum");
    sheet(book).appendRows([["Chai", 4]]);
    expect(
      valuesOf(sheet(await reopened(book)))
        .slice(2)
        .map(String),
    ).toEqual(["Mate,2,4", "Chai,4,8", "Sum,7,"]);
  });

  it("keeps clear of a note, and fills down no formula that is one record's own", () => {
    const rows = [["Item", "Count"], ["Tea", 1], ["Chai", 1], ["Mate", is("=B3+1")], [], ["A note"]];
    const book = bookOf(rows);
    sheet(book).appendRows([["Cocoa"]]);
    expect([sheet(book).cell("B5").formula, sheet(book).range("A5:A7").values.flat()]).toEqual([
      null,
      ["Cocoa", null, "A note"],
    ]);
  });

  it("starts a table on an empty sheet, and gives first records no heading's format", () => {
    const empty = createSpreadsheet().addSheet("S");
    empty.appendRows([{ a: 1 }, { b: 2 }]);
    expect(valuesOf(empty)).toEqual([
      ["a", "b"],
      [1, null],
      [null, 2],
    ]);
    const headed = sheet(bookOf([HEADINGS]));
    headed.range("A1:C1").format({ bold: true });
    headed.appendRows([TEA]);
    expect([headed.cell("A2").value, headed.cell("A2").effectiveFormat.bold]).toEqual(["Tea", undefined]);
  });

  it.each([
    [[{ Price: 1 }], "not-found", /record 0: there is no column "Price"; the headings are "Item"/],
    [[["a"], [1, 2, 3, 4, 5]], "invalid-value", /record 1: it has 5 values/],
    [[["a", Number.NaN]], "invalid-value", /not a finite number/],
    [[["a", is("=(")]], "invalid-formula", /record 0/],
    [["Tea", 1], "invalid-value", /neither an array nor an object/],
  ])("refuses %j, and changes nothing", async (rows, code, message) => {
    const book = ledger();
    const before = await meaningOf(book);
    expect(() => sheet(book).appendRows(rows)).toThrow(refusal(code, message));
    expect(await meaningOf(book)).toEqual(before);
  });
});

describe("writeRecords", () => {
  it("takes formulas that say so, and bytes", async () => {
    const own = createSpreadsheet().addSheet("S");
    const bytes = new TextEncoder().encode("é");
    const columns = [{}, {}, {}, { type: "binary", encoding: "hex" }, { type: "text" }];
    await own.writeRecords([[is("=1+1"), "=1+1", bytes, bytes, bytes]], { columns });
    expect([formulasOf(own), own.range("B1:E1").values[0]]).toEqual([{ A1: "of:=1+1" }, ["=1+1", "w6k=", "c3a9", "é"]]);
    await expect(own.writeRecords([[Uint8Array.of(255)]], { columns: [{ type: "text" }] })).rejects.toThrow(/no UTF-8/);
  });
});
