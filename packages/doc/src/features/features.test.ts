import fs from "node:fs";
import { describe, expect, it } from "vitest";
import {
  cell,
  contentXml,
  formula,
  formulasOf,
  number,
  ods,
  PRICES,
  packageOf,
  partOf,
  refusal,
  row,
  table,
  valuesOf,
} from "#test/build";
import { meaningOf } from "#test/meaning";
import { createSpreadsheet, createText, openSpreadsheet } from "../index.js";

const LOGO = new Uint8Array(fs.readFileSync(PRICES.replace("prices.ods", "logo.png")));
const reopened = async (book) => openSpreadsheet(await book.toBytes());
const SALES = [
  ["Region", "Product", "Amount"],
  ["North", "Tea", 1],
  ["South", "Tea", 2],
  ["north", "Coffee", 4],
  ["North", "Tea", 8],
];

function salesBook() {
  const book = createSpreadsheet();
  book.addSheet("S").range("A1").values = SALES;
  return book;
}

/** Each feature as a way to read it, a way to write it, two values for it, and the value that removes it. */
const property = (owner, key) => [
  (book) => owner(book)[key],
  (book, value) => Object.assign(owner(book), { [key]: value }),
];
const entry = (owner, list, method) => [
  (book) => owner(book)[list].X ?? null,
  (book, value) => owner(book)[method]("X", value),
];
const sheet = (book) => book.sheet(0);
const b2 = (book) => sheet(book).cell("B2");
const block = (book) => sheet(book).range("E2:F3");
const stop = { allowEmpty: true, error: { action: "stop" } };
const pivot = {
  source: "S!A1:C5",
  at: "E1",
  rows: ["Region"],
  columns: ["Product"],
  values: [{ field: "Amount", function: "sum" }],
};
const FEATURES = {
  "rich text": [
    ...property(b2, "richText"),
    [" a", { text: "b  c", bold: true, color: "#ff0000" }, "\n", { text: "d", link: "my file.pdf", italic: true }],
    [{ text: "e", link: "#S.A1" }],
    ["Tea"],
  ],
  comments: [
    ...property(b2, "comment"),
    {
      text: "a\nb",
      author: "me",
      date: "2026-03-01T00:00:00",
      visible: true,
      width: "3cm",
      height: "1cm",
      background: "#ffffff",
    },
    { text: [{ text: "b", bold: true }], visible: false, width: "4cm", height: "2cm", picture: LOGO },
    null,
  ],
  "matrix formulas": [...property(block, "matrixFormula"), "of:=[.C2:.D3]", "of:={1;2|3;4}", null],
  "list validations": [
    ...property(block, "validation"),
    { type: "list", values: ['a;"b', 2], ...stop },
    {
      type: "list",
      source: "S!A2:A5",
      allowEmpty: false,
      help: { title: "T", text: "x\ny" },
      error: { text: "No", action: "warning" },
    },
    null,
  ],
  "other validations": [
    ...property(block, "validation"),
    {
      type: "date",
      operator: "between",
      value: { type: "date", value: "2026-03-01" },
      to: { formula: "of:=MAX([.A1];1)" },
      ...stop,
    },
    { type: "length", operator: "<=", value: 5, ...stop },
    null,
  ],
  "conditional formats": [
    ...property(block, "conditionalFormats"),
    [{ operator: "not between", value: 1, to: "a,b", format: { style: "Default" } }],
    [{ formula: "of:=[.A1]>1", format: { style: "Default" } }],
    [],
  ],
  "row heights": [...property((book) => sheet(book).rows(1, 2), "height"), "1cm", "20pt", null],
  "column widths": [...property((book) => sheet(book).columns("B:C"), "width"), "1cm", "2in", null],
  "hidden rows": [...property((book) => sheet(book).rows(9), "hidden"), true, true, false],
  "hidden columns": [...property((book) => sheet(book).columns(1), "hidden"), true, true, false],
  names: [...entry((book) => book, "names", "setName"), "S!A1:B2", "of:=[$S.$C$2]*2", null],
  "names of a sheet": [...entry(sheet, "names", "setName"), "S!C1", "S!A1:B2", null],
  autofilters: [
    ...property(sheet, "autoFilter"),
    {
      range: "A1:C5",
      where: [
        { column: "C", operator: ">", value: 1 },
        { column: "A", values: ["North"] },
      ],
    },
    { range: "A1:B5", where: [{ column: "B", operator: "empty" }], matchAny: true },
    null,
  ],
  "pivot tables": [...entry(sheet, "pivotTables", "setPivotTable"), pivot, { ...pivot, at: "F2", columns: [] }, null],
  settings: [(book) => book.settings.get("X"), (book, value) => book.settings.set("X", value), 5, "text", undefined],
  "view settings": [
    (book) => sheet(book).viewSettings.get("X"),
    (book, value) => sheet(book).viewSettings.set("X", value),
    true,
    1.5,
    undefined,
  ],
};

describe.each(Object.entries(FEATURES))("%s", (_, [read, write, ...values]) => {
  it("can be written, read back from a file, changed and removed", async () => {
    let book = salesBook();
    for (const value of values) {
      write(book, value);
      book = await reopened(book);
      expect(read(book)).toEqual(value);
    }
    expect(valuesOf(sheet(book))).toEqual(SALES);
    expect(await partOf(book)).not.toMatch(/content-validations|data-pilot|visibility="filter"/);
  });
});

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

it.each([
  [
    "a colour that is none",
    (own) => own.range("A1:C5").format({ bold: true, numberFormat: "0.0", background: "redd" }),
    "background must be a colour",
  ],
  ["a mistyped option", (own) => own.cell("A1").format({ colour: "red" }), 'no option "colour"'],
  ["an unknown style", (own) => own.columns(0).format({ style: "Nope" }), '"Default"'],
  ["a length without unit", (own) => Object.assign(own.rows(20), { height: "5" }), "length"],
  ["overlapping merges", (own) => own.range("G8:H9").merge(), "overlaps the merged cells F7:G8"],
  ["a copy into a merge", (own) => own.range("A1").copyTo("G8"), "merged"],
  ["overlapping groups", (own) => own.rows(2, 3).group(), "partly overlap"],
  ["a duplicate sheet name", (own) => own.copy("s"), "already a sheet"],
  ["hiding the last sheet", (own) => Object.assign(own, { hidden: true }), "must stay visible"],
  ["a name like a cell", (own) => own.setName("AB12", "A1"), "looks like a cell"],
  [
    "bad rich text",
    (own) => Object.assign(own.cell("A1"), { richText: [{ text: "a", bold: true }, { text: "\0" }] }),
    "U+0000",
  ],
  [
    "a bad comment",
    (own) => Object.assign(own.cell("A1"), { comment: { text: "a", picture: LOGO, date: "soon" } }),
    "date",
  ],
  [
    "half a range test",
    (own) => Object.assign(own.range("A1"), { validation: { type: "whole", operator: "between", value: 1 } }),
    '"to"',
  ],
  [
    "a bad second condition",
    (own) =>
      Object.assign(own.range("A1"), {
        conditionalFormats: [
          { formula: "=1", format: { bold: true } },
          { formula: "=(", format: {} },
        ],
      }),
    "lacks",
  ],
  ["an unknown paper", (own) => own.setPage({ printRanges: ["A1"], paper: "A44" }), '"A4"'],
  ["a zoom out of range", (own) => own.setView({ frozenRows: 1, zoom: 5 }), "zoom"],
  [
    "an unknown heading",
    (own) => Object.assign(own, { autoFilter: { range: "A1:C5", where: [{ column: "Price", values: [1] }] } }),
    '"Region", "Product"',
  ],
  ["a pivot table over data", (own) => own.setPivotTable("P", { ...pivot, at: "C5" }), "C5 is in use"],
  ["a picture that is none", (own) => own.addPicture(Uint8Array.of(1, 2, 3)), "png"],
  ["a picture at no cell", (own) => own.addPicture(LOGO, { at: "nowhere" }), "address"],
  ["a chart without values", (own) => own.addChart({ type: "bar", range: "A1:A5" }), "columns of values"],
])("%s is refused, and the document stays as it was", async (_, edit, cause) => {
  const book = salesBook();
  sheet(book).range("F7:G8").merge();
  sheet(book).rows(1, 2).group();
  const [before, xml] = [await meaningOf(book), await partOf(book)];
  expect(() => edit(sheet(book))).toThrow(
    expect.objectContaining({ name: "OdfError", message: expect.stringContaining(cause) }),
  );
  expect([await meaningOf(book), await partOf(book)]).toEqual([before, xml]);
});
