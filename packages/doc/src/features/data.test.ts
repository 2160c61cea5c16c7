import { describe, expect, it } from "vitest";
import { refusal } from "#test/build";
import { LOGO, pivot, reopened, salesBook, sheet } from "#test/sales";
import { createSpreadsheet, createText } from "../index.js";

describe("data", () => {
  it("filters hide the rows that fail, and leave rows that were hidden by hand", () => {
    const own = sheet(salesBook());
    const hidden = () => [1, 2, 3, 4].filter((index) => own.rows(index).hidden);
    own.rows(4).hidden = true;
    own.autoFilter = {
      range: "A:C",
      where: [
        { column: "Region", operator: "=", value: "NORTH" },
        { column: "Product", operator: "begins", value: "t" },
      ],
    };
    expect(hidden()).toEqual([2, 3, 4]);
    own.autoFilter = null;
    expect(hidden()).toEqual([4]);
  });

  it("filters leave a row that passes in sight, between rows that fail", () => {
    const own = createSpreadsheet().addSheet("S");
    own.range("A1").values = [["Amount"], [1], [9], [2], [3], [8], [4]];
    own.autoFilter = { range: "A1:A7", where: [{ column: "Amount", operator: ">", value: 5 }] };
    expect([0, 1, 2, 3, 4, 5, 6, 7].filter((index) => own.rows(index).hidden)).toEqual([1, 3, 4, 6]);
  });

  it("pivot tables fill their cells", () => {
    const own = sheet(salesBook());
    own.setPivotTable("P", pivot);
    expect(own.range("E1:H5").values).toEqual([
      ["Sum - Amount", "Product", null, null],
      ["Region", "Coffee", "Tea", "Total Result"],
      ["North", 4, 9, 13],
      ["South", null, 2, 2],
      ["Total Result", 4, 11, 15],
    ]);
  });

  it.each(["1.1", "1.3"])("protection has a password in ODF %s", (version) => {
    const own = createSpreadsheet({ version }).addSheet("S");
    own.protect("sésame");
    expect([own.isProtected, own.hasPassword("sésame"), own.hasPassword("other")]).toEqual([true, true, false]);
    own.unprotect();
    expect(own.element.attributes).toEqual({ "table:name": "S" });
  });

  it("records come from any iterable, with type hints, and lose no property", async () => {
    const own = createSpreadsheet().addSheet("S");
    async function* cursor() {
      yield { a: 1 };
      yield { b: "x", a: 2n };
    }
    expect((await own.writeRecords(cursor(), { at: "B2" })).values).toEqual([
      ["a", "b"],
      [1, null],
      [2, "x"],
    ]);
    const columns = ["text", "number", "boolean", "date", "time", "percentage"].map((type) => ({ type }));
    expect((await own.writeRecords([[7, "1.50", 0, "2026-03-01 14:30", "9:05", 0.5]], { columns })).values).toEqual([
      [
        "7",
        1.5,
        false,
        { type: "date", value: "2026-03-01T14:30:00" },
        { type: "time", value: "PT9H05M00S" },
        { type: "percentage", value: 0.5 },
      ],
    ]);
    await expect(
      own.writeRecords(
        [
          ["a", 1],
          ["b", "one"],
        ],
        { at: "A9", columns },
      ),
    ).rejects.toThrow(refusal("invalid-value", 'record 1: "one"'));
    expect(own.cell("A9").value).toBe(null);
  });
});

describe("drawings", () => {
  it("are added, read back, changed and removed with their files", async () => {
    const first = salesBook();
    const before = first.package.files.map(({ path }) => path);
    sheet(first).addPicture(LOGO, { at: "A1", name: "Logo" });
    sheet(first).addPicture(LOGO, { at: "A2", width: "4cm" });
    sheet(first).addChart({ type: "pie", range: "B1:C5", title: "Amounts", at: "A3" });
    sheet(first).addTable([["a", 1]], { at: "A4" });
    first.embed(createText(), { at: "A5" });
    const book = await reopened(first);
    const [logo, wide, chart, framed] = sheet(book).drawings;
    expect(sheet(book).drawings.map(({ kind }) => kind)).toEqual(["picture", "picture", "chart", "table", "document"]);
    expect([logo.options, wide.options.height, wide.path]).toEqual([
      { at: "A1", name: "Logo", width: "3.175cm", height: "1.5875cm" },
      "2cm",
      logo.path,
    ]);
    expect([chart.chart, framed.values]).toEqual([
      { type: "pie", range: "S!B1:C5", title: "Amounts", legend: true },
      [["a", "1"]],
    ]);

    logo.update({ at: "C9", description: "Bars" });
    chart.chart = { type: "line", range: "B1:C3", legend: false };
    framed.values = [["b"]];
    expect([logo.options, chart.chart, framed.values]).toMatchObject([
      { at: "C9", description: "Bars" },
      { type: "line", range: "S!B1:C3" },
      [["b"]],
    ]);
    logo.remove();
    expect(book.package.has(wide.path)).toBe(true);
    for (const drawing of sheet(book).drawings) drawing.remove();
    expect(book.package.files.map(({ path }) => path)).toEqual(before);
  });
});
