import { describe, expect, it } from "vitest";
import { cell, ods, PRICES, partOf, refusal, row } from "#test/build";
import { b2, reopened, salesBook, sheet } from "#test/sales";
import { createSpreadsheet, openSpreadsheet } from "../index.js";

describe("formats", () => {
  const line = { width: "1pt", style: "dashed", color: "#00ff00" };
  const every = {
    font: "DejaVu Serif",
    fontSize: 12.5,
    bold: true,
    italic: true,
    underline: true,
    strikethrough: true,
    position: "superscript",
    color: "#112233",
    background: "#445566",
    borderTop: line,
    borderBottom: false,
    borderLeft: line,
    borderRight: line,
    align: "right",
    verticalAlign: "middle",
    indent: "2mm",
    wrap: true,
    shrinkToFit: true,
    rotation: 45,
    locked: false,
    formulaHidden: true,
    numberFormat: "0.0",
    locale: "de-DE",
  };

  it("read back, each by itself, and go with null", async () => {
    const book = salesBook();
    const plain = b2(book).effectiveFormat;
    for (const [key, value] of Object.entries(every).slice(0, -1)) {
      expect(b2(book).format({ [key]: value }).effectiveFormat).toMatchObject({ [key]: value });
      expect(b2(book).format({ [key]: null }).effectiveFormat).toEqual(plain);
    }
    b2(book).format(every);
    expect(b2(await reopened(book)).effectiveFormat).toEqual({ style: "Default", ...every });
  });

  it("add to what each cell has, share equal styles, and show values anew", async () => {
    const book = await openSpreadsheet(PRICES);
    const count = () => book.content.query("//style:style").length;
    const before = count();
    sheet(book).range("B2:C5").format({ italic: true });
    expect(count() - before).toBe(2);
    expect(b2(book).effectiveFormat).toMatchObject({
      italic: true,
      numberFormat: "€#,##0.00",
      font: "Liberation Sans",
    });
    expect(b2(book).format({ numberFormat: "0.000" }).text).toBe("10.000");
    b2(book).value = 1 / 3;
    expect(b2(book).text).toBe("0.333");
  });

  it("cost one run for a whole column, and reach cells that have styles of their own", async () => {
    const book = salesBook();
    b2(book).format({ bold: true });
    sheet(book).columns("B").format({ background: "red" });
    sheet(book).rows(2).format({ italic: true });
    sheet(book).cell("B900000").value = 1;
    expect(["B1", "B2", "B3", "B900000"].map((at) => sheet(book).cell(at).effectiveFormat)).toMatchObject([
      { background: "#ff0000" },
      { background: "#ff0000", bold: true },
      { background: "#ff0000", italic: true },
      { background: "#ff0000" },
    ]);
    expect(sheet(book).cell("Z3").effectiveFormat.italic).toBe(true);
    expect((await partOf(book)).match(/<table:table-row/g).length).toBe(8);
  });

  it("inherit through named styles, which can change and go", async () => {
    const book = salesBook();
    book.setStyle("My base", { bold: true, numberFormat: "0.0;[Red]0" });
    book.setStyle("Child", { style: "My base", color: "blue" });
    b2(book).format({ style: "Child", italic: true });
    book.setStyle("My base", { bold: false });
    expect(b2(await reopened(book)).effectiveFormat).toMatchObject({
      style: "Child",
      bold: false,
      italic: true,
      color: "#0000ff",
      numberFormat: "0.0;[Red]0",
    });
    expect(() => book.setStyle("My base", { style: "Child" })).toThrow(refusal("invalid-argument", "itself"));
    book.setStyle("Child", null);
    expect(b2(book).effectiveFormat.style).toBe("My base");
    expect(Object.keys(book.styles)).toEqual(["Default", "My base"]);
  });

  it("follow a document's defaults and locale", () => {
    const book = createSpreadsheet({ locale: "de-DE" });
    book.defaultFormats = { ...book.defaultFormats, date: "d. mmmm yyyy", currency: "¤ 0.0" };
    book.addSheet("S").range("A1").values = [
      [new Date("2026-03-01"), { type: "currency", value: 2, currency: "CHF" }, 1.5],
    ];
    expect([...sheet(book).cells()].map(({ text }) => text)).toEqual(["1. März 2026", "CHF 2,0", "1,5"]);
  });

  it("keep LibreOffice's own list of conditions true, where a file has one", async () => {
    const list =
      '<calcext:conditional-formats><calcext:conditional-format calcext:target-range-address="S.A1:S.A4"><calcext:condition calcext:apply-style-name="Good" calcext:value="&gt;[.B1]" calcext:base-cell-address="S.A1"/><calcext:color-scale/></calcext:conditional-format></calcext:conditional-formats>';
    const book = await openSpreadsheet(ods(row(cell()) + list));
    sheet(book).range("A2").conditionalFormats = [{ operator: "=", value: 1, format: { bold: true } }];
    sheet(book).insertRows(0);
    expect(sheet(book).range("A4").conditionalFormats).toEqual([
      { operator: ">", value: { formula: "of:=[.B4]" }, format: { style: "Good" } },
      { xml: "<calcext:color-scale/>" },
    ]);
    expect(book.content.evaluate("//@calcext:target-range-address")).toEqual(["S.A2 S.A4:S.A5", "S.A3"]);
  });
});

describe("pages and views", () => {
  it("are set for one sheet alone, and read back", async () => {
    const book = await openSpreadsheet(PRICES);
    const other = book.sheet(1).page;
    expect(other.footer).toEqual(["Page ", { field: "page" }]);
    const page = {
      paper: "A5",
      orientation: "landscape",
      margins: { top: "1cm", bottom: "2cm", left: "0cm", right: "1in" },
      scale: { across: 1 },
      center: "both",
      printRanges: ["A1:B2", "C3"],
      header: { left: "a", right: [{ field: "date", bold: true }] },
      footer: null,
      headerLayout: { height: "2cm", spacing: "0.5cm", left: "1cm", right: "0cm" },
      footerLayout: { height: "1cm", spacing: "0cm", left: "0cm", right: "2cm" },
    };
    sheet(book).setPage(page);
    expect((await reopened(book)).sheets.map((each) => each.page)).toEqual([page, other]);
    sheet(book).setPage({ orientation: "portrait", scale: 50, header: "one" });
    expect(sheet(book).page).toEqual({ ...page, orientation: "portrait", scale: 50, header: "one" });

    book.sheet(1).setView({ frozenRows: 2, zoom: 80 });
    book.sheet(1).setView({ frozenColumns: 1, showGrid: false });
    book.activeSheet = "Rates";
    const again = await reopened(book);
    expect([again.activeSheet.name, again.activeSheet.view]).toEqual([
      "Rates",
      { frozenRows: 2, frozenColumns: 1, zoom: 80, showGrid: false },
    ]);
    again.sheet(1).hidden = true;
    expect([again.activeSheet.name, (await reopened(again)).sheet(1).hidden]).toEqual(["Prices", true]);
  });
});
