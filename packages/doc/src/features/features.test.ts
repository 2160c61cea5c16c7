import { describe, expect, it } from "vitest";
import { partOf, valuesOf } from "#test/build";
import { meaningOf } from "#test/meaning";
import { b2, LOGO, pivot, reopened, SALES, salesBook, sheet } from "#test/sales";

const property = (owner, key) => [
  (book) => owner(book)[key],
  (book, value) => Object.assign(owner(book), { [key]: value }),
];
const entry = (owner, list, method) => [
  (book) => owner(book)[list].X ?? null,
  (book, value) => owner(book)[method]("X", value),
];
const block = (book) => sheet(book).range("E2:F3");
const stop = { allowEmpty: true, error: { action: "stop" } };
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
    "ends with an operator",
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
  const before = await meaningOf(book);
  const xml = await partOf(book);
  expect(() => edit(sheet(book))).toThrow(
    expect.objectContaining({ name: "OdfError", message: expect.stringContaining(cause) }),
  );
  expect([await meaningOf(book), await partOf(book)]).toEqual([before, xml]);
});
