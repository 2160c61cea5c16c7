import { createSpreadsheet, openSpreadsheet, validate } from "odfsmith";
import { expect, it } from "vitest";
import { formulasOf, partOf, valuesOf } from "#test/build";

/** A saved template with these rows. A text that starts with "=" is a formula. */
async function template(rows, edit) {
  const book = createSpreadsheet();
  const sheet = book.addSheet("S");
  sheet.range("A1").values = rows.map((cells) =>
    cells.map((content) => (/^=/.test(content) ? { formula: content } : content)),
  );
  edit?.(sheet, book);
  return openSpreadsheet(await book.toBytes({ onWarning() {} }));
}

/** The first sheet after filling and saving. The file must be valid. */
async function filled(rows, data, edit) {
  const book = await template(rows, edit);
  await book.fill(data);
  const bytes = await book.toBytes();
  expect((await validate(bytes)).problems.filter(({ message }) => !/calcext/.test(message))).toEqual([]);
  const saved = await openSpreadsheet(bytes);
  return Object.assign(saved.sheet(0), { saved });
}

const items = (...amounts) => ({ items: amounts.map((n, index) => ({ name: `i${index}`, n })) });
const LIST = [
  ["Item", "N"],
  ["{{#items}}{{name}}", "{{n}}", "=B2*2", "{{/items}}"],
  ["Total", "=SUM(B2:B2)", "=SUM(C2)"],
];

it("gives a cell that holds only a tag the typed value, in the cell's format", async () => {
  const data = { n: 1.5, d: "2026-03-01", yes: true, f: "=1+1", digits: "007", none: null };
  const rows = [["{{n}}", "{{d}}", "{{d}}", "{{yes}}", "{{f}}", "{{digits}}", "{{none}}", "{{n | 0.0%}}", "n: {{n}}"]];
  const sheet = await filled(rows, data, (own) => {
    own.cell("A1").format({ numberFormat: "0.000" });
    own.cell("B1").format({ numberFormat: "DD.MM.YY" });
  });
  const date = { type: "date", value: "2026-03-01" };
  expect(valuesOf(sheet)).toEqual([[1.5, date, "2026-03-01", true, "=1+1", "007", null, 1.5, "n: 1.5"]]);
  expect(["A1", "B1", "H1"].map((address) => sheet.cell(address).text)).toEqual(["1.500", "01.03.26", "150.0%"]);
  expect(formulasOf(sheet)).toEqual({});
});

it("types a value that shares its cell with the tags of a section", async () => {
  const sheet = await filled([["{{#items}}{{n}}", "{{#n}}{{n}}{{/n}}{{/items}}"], ["=SUM(A1:B1)"]], items(1, 2));
  expect(valuesOf(sheet)).toEqual([
    [1, 1],
    [2, 2],
    [6, null],
  ]);
});

it("keeps the lines of a value within a longer text", async () => {
  expect(valuesOf(await filled([["To  {{to}}."]], { to: "a\n  b" }))).toEqual([["To  a\n  b."]]);
});

it("fills formulas down, and lets sums, names, rules, print ranges, charts and other sheets grow", async () => {
  const sheet = await filled(LIST, items(1, 2, 3), (own, book) => {
    book.setName("Counts", "S!B2");
    book.addSheet("T").range("A1").values = [
      [{ formula: "=S!B3" }, { formula: "=MAX(S!B2:B2)" }, { formula: "=SUM(Counts)" }],
    ];
    own.range("B2").conditionalFormats = [{ operator: ">", value: 1, format: { bold: true } }];
    own.setPage({ printRanges: ["A1:C3"] });
    own.addChart({ type: "bar", range: "A1:B2", title: "{{items.length}} items", at: "A5" });
  });
  expect(valuesOf(sheet).slice(1)).toEqual([
    ["i0", 1, 2],
    ["i1", 2, 4],
    ["i2", 3, 6],
    ["Total", 6, 12],
  ]);
  expect(valuesOf(sheet.saved.sheet("T"))).toEqual([[6, 3, 6]]);
  expect(sheet.range("B4").conditionalFormats).toHaveLength(1);
  expect(sheet.page.printRanges).toEqual(["A1:C5"]);
  expect(sheet.drawings[0].chart).toMatchObject({ range: expect.stringContaining("A1:B4"), title: "3 items" });
  expect(sheet.drawings[0].options.at).toBe("A7");
  expect(await partOf(sheet.saved, "Object 1/content.xml")).toContain("i2");
});

it("runs balances on, and keeps a rate and a total where they are", async () => {
  const rows = [
    [10],
    [null, 100],
    ["{{#items}}"],
    ["{{n}}", "=B2+A4", "=A4*A1", "=A4/A6", "=SUM(A$4:A4)", "=SUM(A$4:A$4)"],
    ["{{/items}}"],
    ["=SUM(A3:A5)"],
  ];
  expect(valuesOf(await filled(rows, items(1, 3))).slice(2)).toEqual([
    [1, 101, 10, 0.25, 1, 4],
    [3, 104, 30, 0.75, 4, 4],
    [4, null, null, null, null, null],
  ]);
});

it("gives totals of nothing for an empty list, by a hidden row", async () => {
  const sheet = await filled(LIST, items());
  expect(valuesOf(sheet)).toEqual([
    ["Item", "N", null],
    [null, null, null],
    ["Total", 0, 0],
  ]);
  expect(sheet.rows(1).hidden).toBe(true);
  expect(valuesOf(await filled([["a"], LIST[1], ["b"]], items()))).toEqual([["a"], ["b"]]);
});

const GROUPS = [
  ["{{#groups}}{{title}}"],
  ["{{#items}}{{name}}", "{{n}}", "{{/items}}"],
  ["Sum", "=SUM(B2:B2)", "{{/groups}}"],
];
const groups = { groups: [items(1, 2), items(), items(10)].map((each, index) => ({ ...each, title: `g${index}` })) };

it("counts nothing twice in groups with subtotals", async () => {
  const sheet = await filled([...GROUPS, ["All", "=SUM(B3)", "=SUM(B2:B2)", "=COUNT(B2)"]], groups);
  expect(
    valuesOf(sheet)
      .filter(([label]) => label === "Sum")
      .map(([, sum]) => sum),
  ).toEqual([3, 0, 10]);
  expect(valuesOf(sheet).at(-1)).toEqual(["All", 13, 13, 3]);
});

it("refuses a range that would take in other rows, and changes nothing", async () => {
  const book = await template([...GROUPS, ["All", '=SUMIF(B2:B2;">0")']]);
  const before = await partOf(book);
  await expect(book.fill(groups)).rejects.toThrow(/S!B4: .*SUMIF.*would take in the copies of row 3/);
  expect(await partOf(book)).toBe(before);
});

it("repeats merged cells, and stretches those around a section", async () => {
  const rows = [
    ["All", "x"],
    [null, "{{#items}}{{name}}", null, "{{/items}}"],
  ];
  const sheet = await filled(rows, items(1, 2), (own) => {
    own.range("A1:A2").merge();
    own.range("B2:C2").merge();
  });
  expect(sheet.merges.map(({ address }) => address)).toEqual(["A1:A3", "B2:C2", "B3:C3"]);
});

it("fills the names of sheets, comments and headers", async () => {
  const edit = (own, book) => {
    book.addSheet("T").cell("A1").formula = "=S!A1";
    own.cell("A1").comment = "on {{x}}";
    own.setPage({ header: { left: "{{x}}" } });
    own.name = "{{x}}";
  };
  const sheet = await filled([["{{n}}"]], { x: "May", n: 1 }, edit);
  expect([sheet.name, sheet.cell("A1").comment.text, sheet.cell("A1").value]).toEqual(["May", "on May", 1]);
  expect(formulasOf(sheet.saved.sheet("T")).A1).toContain("May");
  expect(await partOf(sheet.saved, "styles.xml")).toContain("May");
  await expect(filled([["{{n}}"]], { x: "a/b", n: 1 }, edit)).rejects.toThrow(/cannot name a sheet/);
});
