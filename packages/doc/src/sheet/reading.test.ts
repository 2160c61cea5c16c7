import { describe, expect, it } from "vitest";
import {
  across,
  cell,
  collect,
  contentXml,
  down,
  formula,
  number,
  ODT,
  ods,
  packageOf,
  partOf,
  refusal,
  row,
  table,
  text,
  valuesOf,
} from "#test/build";
import { openDocument, openSpreadsheet, openText, readRows } from "../index.js";

const sheetOf = async (rows, options) => (await openSpreadsheet(ods(rows, options))).sheet(0);

describe("a cell's value, opened and streamed", () => {
  const typed = (type, attribute, content = "<text:p>shown</text:p>") =>
    cell(`office:value-type="${type}" ${attribute}`, content);
  it.each([
    [number("1E+3"), 1000],
    [number("NaN"), { type: "error", value: "#NUM!" }],
    [typed("percentage", 'office:value="0.25"'), { type: "percentage", value: 0.25 }],
    [typed("currency", 'office:value="2" office:currency="EUR"'), { type: "currency", value: 2, currency: "EUR" }],
    [typed("date", 'office:date-value="2026-03-29T02:30:00"'), { type: "date", value: "2026-03-29T02:30:00" }],
    [typed("time", 'office:time-value="-PT288H00M00S"'), { type: "time", value: "-PT288H00M00S" }],
    ...[
      ["true", true],
      ["1", true],
      ["false", false],
      ["0", false],
    ].map(([word, value]) => [typed("boolean", `office:boolean-value="${word}"`), value]),
    [typed("string", 'office:string-value="stored"'), "stored"],
    [typed("string", "", ""), ""],
    [
      typed(
        "string",
        'office:string-value="" calcext:value-type="error" table:formula="of:=1/0"',
        "<text:p>#DIV/0!</text:p>",
      ),
      { type: "error", value: "#DIV/0!" },
    ],
    [typed("error", 'office:string-value="#N/A"', ""), { type: "error", value: "#N/A" }],
    [cell("", "<text:p>no type</text:p>"), "no type"],
    [text("a</text:p><text:p/><text:p>b"), "a\n\nb"],
    [
      text('<text:span>a<text:s text:c="2"/><text:a>b<text:tab/></text:a><text:line-break/></text:span>c '),
      "a  b\t\nc ",
    ],
    [text("<text:ruby><text:ruby-base>東</text:ruby-base><text:ruby-text>とう</text:ruby-text></text:ruby>"), "東"],
    [text("<![CDATA[<b>]]> &amp; <!-- no -->c"), "<b> & c"],
    [text("\n    pretty\n    <text:span>printed</text:span>\n  "), "pretty printed"],
    [
      cell(
        "",
        "\n <office:annotation><text:p>note</text:p></office:annotation>\n <text:p>a<draw:frame><text:p>x</text:p></draw:frame></text:p><draw:rect><text:p>y</text:p></draw:rect>",
      ),
      "a",
    ],
    [number(5).replaceAll("table:table-cell", "table:covered-table-cell"), 5],
  ])("%s", async (xml, value) => {
    const rows = row(`\n ${cell()}\n ${xml}\n`);
    expect((await sheetOf(rows)).cell("B1").value).toEqual(value);
    expect(await collect(readRows(ods(rows)))).toEqual([{ row: 0, values: [null, value] }]);
  });
});

describe("sheets", () => {
  it("leave padding outside the used range, and keep it as runs", async () => {
    const padding = cell(`table:style-name="x" ${across(16383)}`);
    const book = await openSpreadsheet(ods(row(number(1) + padding) + row(cell() + padding, down(1048575))));
    expect(book.sheet(0).usedRange.address).toBe("A1");
    expect([...book.sheet(0).cells()].length).toBe(1);
    book.sheet(0).cell("XFC1048570").value = 2;
    expect((await partOf(book)).length).toBeLessThan(3000);
    expect(book.sheet(0).cell(1048569, 16382).value).toBe(2);
  });

  it("repeat content, keep empty rows in place, and look into wrappers", async () => {
    const inner = `<table:table-header-rows>${row(number(2, across(2)), down(2))}</table:table-header-rows>`;
    const sheet = await sheetOf(
      `${row(number(1))}<table:table-row-group><table:table-row-group>${inner}</table:table-row-group>${row(cell())}</table:table-row-group>${row(number(3))}`,
    );
    expect(valuesOf(sheet)).toEqual([
      [1, null],
      [2, 2],
      [2, 2],
      [null, null],
      [3, null],
    ]);
    expect([...sheet.cells()].map(({ address }) => address).join(" ")).toBe("A1 A2 B2 A3 B3 A5");
    expect(sheet.range("B:B").values.flat()).toEqual([null, 2, 2, null, null]);
  });

  it("give formulas with their customary prefix, their result and their text", async () => {
    const xml = contentXml(table(row(formula("1+1", 2))))
      .replace("xmlns:of=", "xmlns:f=")
      .replace('"of:=', '"f:=');
    expect((await openSpreadsheet(packageOf(xml))).sheet(0).cell("A1")).toMatchObject({
      formula: "of:=1+1",
      value: 2,
      text: "2",
    });
  });

  it("are listed without link caches, and each has a name", async () => {
    const book = await openSpreadsheet(
      packageOf(
        contentXml(["It's a.b", "'file:///x.ods'#S", "", "it's A.B"].map((name) => table(row(cell()), name)).join("")),
      ),
    );
    expect(book.sheets.map(({ name }) => name)).toEqual(["It's a.b", "Sheet2", "it's A.B_2"]);
    expect(book.sheet("sheet2")).toBe(book.sheet(1));
    expect(() => book.sheet("Nope")).toThrow(refusal("not-found", `"It's a.b", "Sheet2"`));
    expect(() => book.sheet(3)).toThrow(refusal("not-found", "index 3"));
  });

  it("include one in a file that has none, as in an office suite", async () => {
    const book = await openSpreadsheet(packageOf(contentXml("")));
    expect(await partOf(book)).toBe(contentXml(""));
    book.sheet("Sheet1").cell("A1").value = 1;
    expect(valuesOf((await openSpreadsheet(await book.toBytes())).sheet(0))).toEqual([[1]]);
  });

  it.each([["B0"], ["2B"], ["XFE1"], ["A1:B2"], [""], [-1, 0], [0, 1.5], [0]])(
    "refuse the address %j %j",
    async (...address) => {
      const sheet = await sheetOf(row(cell()));
      expect(() => sheet.cell(...address)).toThrow(refusal("invalid-address"));
    },
  );

  it("are read from a part in UTF-16 with a default namespace", async () => {
    const xml = contentXml(table(row(text("é"))))
      .replace("xmlns:table", 'xmlns="urn:oasis:names:tc:opendocument:xmlns:table:1.0" xmlns:table')
      .replace(/<(\/?)table:/g, "<$1");
    const book = await openSpreadsheet(packageOf(Buffer.from(`\ufeff${xml}`, "utf16le")));
    book.sheet(0).cell("B1").value = "東";
    expect(valuesOf((await openSpreadsheet(await book.toBytes())).sheet(0))).toEqual([["é", "東"]]);
  });
});

describe("opening", () => {
  const odt = (body) => packageOf(contentXml(body, "", "text"), {}, ODT);

  it("refuses the wrong kind of document", async () => {
    await expect(openSpreadsheet(odt(""))).rejects.toThrow(refusal("wrong-kind", "a text document, not a spreadsheet"));
    await expect(openText(ods(""))).rejects.toThrow(refusal("wrong-kind"));
    await expect(openSpreadsheet(packageOf(contentXml("", "", "text")))).rejects.toThrow(
      refusal("wrong-kind", "office:text"),
    );
  });

  it("finds malformed XML at once, also in rows that stay bytes", async () => {
    await expect(openDocument(ods(row(text("a & b"))))).rejects.toThrow(
      refusal("malformed-xml", /^content\.xml:1:\d+/),
    );
    await expect(openDocument(odt("<text:p>"))).rejects.toThrow(refusal("malformed-xml"));
    await expect(openDocument(packageOf(undefined))).rejects.toThrow(
      refusal("damaged-package", "content.xml is missing"),
    );
  });
});
