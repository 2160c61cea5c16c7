import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { createSpreadsheet, openDocument, openSpreadsheet } from "odfsmith";
import { beforeAll, expect, it } from "vitest";
import { scratchFolder, unzip } from "#test/build";
import {
  corpus,
  corpusFile,
  describeWith,
  driveOffice,
  jingProblems,
  officeConvert,
  printedText,
  ROOT,
  skipWithout,
} from "#test/external";

const scratch = scratchFolder();
const inCorpus = (name) => openSpreadsheet(corpusFile(name));

describeWith(["soffice", "pdftotext"], "the tutorial", () => {
  /** By example: what its printed pages must have. */
  const PRINTED = {
    "1-cells": /A title over three cells.*This one always.*15 +22/s,
    "2-styles": /1\.234,50 €.*1 mars 2026.*In a group\s+The end/s,
    "3-structure": /Decaf +Peru +€10\.00 +\$12\.50.*Total +€124\.40 +\$155\.50/s,
    "4-data": /Amount\s+West +Coffee.*Total Result +333 +249 +582/s,
    "5-drawings": /Sales.*Grade +From.*A text document/s,
    "6-sqlite": /007 +Tea.*2026-03-01 09:30:00/s,
    "7-multiplication": /The multiplication table.*132 +144.*Page 1 of 1/s,
    "8-periodic-table": /The periodic table.*Og/s,
    "10-ledger": /March sales.*March rent.*March wages.*€3,500\.00\s+Total +€13,250\.00 +€9,750\.00 +€3,500\.00/s,
  };
  const outputs = Object.keys(PRINTED).map((name) => scratch(`out/${name}.ods`));
  beforeAll(() => {
    for (const name of Object.keys(PRINTED))
      execFileSync(process.execPath, [path.join(ROOT, `examples/${name}.js`)], { cwd: scratch() });
  });

  it("is all run, and prints what it should", () => {
    expect(fs.readdirSync(path.join(ROOT, "examples")).filter((name) => /^\d/.test(name))).toEqual(
      // text.test.ts and templates.test.ts run the last four.
      [...Object.keys(PRINTED), "9-text", "11-deck", "12-report", "13-templates"].map((name) => `${name}.js`).sort(),
    );
    expect(printedText(...outputs)).toEqual(Object.values(PRINTED).map((pattern) => expect.stringMatching(pattern)));
  });

  it("still prints after LibreOffice has saved it", () => {
    const printed = printedText(...officeConvert("ods", ...outputs));
    expect(printed).toEqual(Object.values(PRINTED).map((pattern) => expect.stringMatching(pattern)));
  });

  it("gives valid files", (context) => {
    skipWithout(["jing", "schemas"], context);
    // 3-structure and 10-ledger edit files that have LibreOffice's extensions, and 1-cells shows foreign attributes.
    expect(jingProblems(outputs, "1.3", { extended: /1-cells|3-structure|10-ledger/ })).toEqual([]);
  });

  it("reads the same after LibreOffice has saved it", async () => {
    const [cells, styles, structure, data, drawings, , table] = await Promise.all(
      officeConvert("ods", ...outputs).map((file) => openSpreadsheet(file).then((book) => book.sheet(0))),
    );
    expect(cells.range("A8:C8").values[0].map((_, column) => cells.cell(7, column).richText[0].link)).toEqual([
      "https://example.com/",
      "../2-styles.ods",
      "#Notes.A1",
    ]);
    expect(cells.cell("A7").richText).toMatchObject([
      "H",
      { position: "subscript" },
      "O is ",
      { text: "wet", bold: true },
      "\non two lines",
    ]);
    expect([
      cells.cell("A10").comment.visible,
      cells.cell("A14").comment.picture.length > 0,
      cells.range("B23").matrixFormula,
      cells.merges[0].address,
    ]).toEqual([true, true, "of:=MMULT([.A19:.B20];[.A19:.B20])", "A1:C1"]);
    expect(styles.cell("B1").effectiveFormat).toMatchObject({
      style: "Small heading",
      bold: true,
      fontSize: 8,
      align: "right",
      background: "#1f4e79",
    });
    expect([styles.cell("D5000").effectiveFormat.background, styles.rows(14).level, styles.rows(15).hidden]).toEqual([
      "#fff2cc",
      2,
      true,
    ]);
    expect(styles.range("B11").conditionalFormats).toMatchObject([
      { operator: ">=", value: 10 },
      { formula: "of:=ISODD([.B11])" },
    ]);
    expect(structure.cell("B2").value).toBe("Brazil");
    expect(["A5", "C5", "D5"].map((at) => data.range(at).validation)).toMatchObject([
      { values: ["North", "South", "West"] },
      { type: "date", value: { value: "2026-01-01" } },
      { operator: "between", to: 500 },
    ]);
    expect(data.autoFilter).toEqual({
      range: "A1:D13",
      where: [
        { column: "A", values: ["North", "West"] },
        // LibreOffice 7.4 writes this condition back with an empty value.
        expect.objectContaining({ column: "D", operator: ">" }),
      ],
    });
    expect([
      data.pivotTables["By region"].rows,
      data.hasPassword("secret"),
      data.cell("D2").effectiveFormat.locked,
    ]).toEqual([["Region"], true, false]);
    expect(drawings.drawings.flatMap(({ chart }) => (chart ? [`${chart.type} ${chart.range}`] : []))).toEqual([
      "bar Drawings!A1:C5",
      "line Drawings!A1:C5",
      "pie Drawings!A1:B5",
    ]);
    expect(table.page).toMatchObject({
      paper: "A4",
      center: "both",
      printRanges: ["A1:M13"],
      footer: { left: [{ field: "date" }] },
    });
  });

  it("has a view and a password that LibreOffice honours", () => {
    expect(
      driveOffice([
        { job: "view", file: outputs[2] },
        { job: "unprotect", file: outputs[3], passwords: ["wrong", "secret"] },
      ]),
    ).toEqual([{ sheet: "Prices", frozen: [1, 1], zoom: 120 }, [true, false]]);
  });
});

/** Lists of edits, each `[method, at, count]`, that are made to every spreadsheet with formulas. */
const EDITS = [
  [
    ["insertRows", 2, 3],
    ["insertColumns", 1, 2],
  ],
  [
    ["deleteRows", 1, 2],
    ["deleteColumns", 0, 1],
  ],
];

/** Edits the first sheet that has formulas, saves the result as `ours`, and gives the same task for LibreOffice. */
async function editFile(file, wanted, ours) {
  const book = await openSpreadsheet(file);
  const sheet = book.sheets.find((each) => [...each.cells()].some(({ formula }) => formula)) ?? book.sheet(0);
  const edits = [];
  for (const [method, at, count] of wanted) {
    try {
      sheet[method](at, count);
      edits.push([method, at, count]);
    } catch (error) {
      // Both refuse to split a matrix or to push cells off the sheet; LibreOffice does so by failing.
      expect(error.message).toMatch(/matrix|push cells/);
    }
  }
  await book.save(ours);
  return { job: "edit", file, sheet: sheet.name, edits };
}

describeWith(["soffice"], "LibreOffice and odfsmith", () => {
  it("get the same formulas from the same row and column edits", async (context) => {
    skipWithout(["corpus"], context);
    const files = corpus(/\.ods$/).filter((file) =>
      unzip(fs.readFileSync(file))["content.xml"].includes("table:formula="),
    );
    const cases = [];
    for (const file of files) {
      for (const edits of EDITS) {
        const ours = scratch(`${cases.length}-${path.basename(file)}`);
        cases.push([await editFile(file, edits, ours), { job: "formulas", file: ours }]);
      }
    }

    const results = driveOffice(cases.flat());
    // LibreOffice keeps what is left of a broken reference, as in "$Sheet1.#REF!4".
    const plain = (formula) =>
      formula
        ?.replace(/(?:\$?(?:'[^']*'|[^\s(;=+*/&<>:~!{-]+)\.)?[$A-Z]*#REF![$\w#!:.]*/g, "#REF!")
        .replace(/[$\w.]+:#REF!/g, "#REF!");
    const differences = cases.flatMap(([{ file, edits }], index) => {
      const [theirs, ours] = results.slice(index * 2);
      const keys = Object.keys({ ...theirs, ...ours }).filter((key) => plain(theirs[key]) !== plain(ours[key]));
      return keys
        .slice(0, 3)
        .map((key) => `${path.basename(file)} ${edits[0]} ${key}: ${ours[key]}, not ${theirs[key]}`);
    });
    expect(differences).toEqual([]);
    const count = results.reduce((sum, found) => sum + Object.keys(found).length / 2, 0);
    console.log(`${count} formulas and names in ${files.length} files`);
    expect(count).toBeGreaterThan(5000);
  });

  it("lay out and calculate pivot tables alike", async () => {
    const book = createSpreadsheet();
    const records = Array.from({ length: 20 }, (_, n) => ({
      a: ["x", "Y", "z"][n % 3],
      b: n % 2,
      c: n % 5 ? `c${n % 4}` : null,
      d: n > 12 ? "p" : "q",
      v: n % 7 ? n * 1.5 : null,
    }));
    const { address } = await book.addSheet("Data").writeRecords(records);
    const functions = ["sum", "count", "average", "min", "max"].map((name) => ({ field: "v", function: name }));
    const layouts = [
      ...functions.map((value) => [["a"], ["b"], [value]]),
      [["a"], [], functions.slice(0, 1)],
      [["a"], [], functions],
      [["a", "c"], ["b", "d"], functions.slice(0, 1)],
      [["a", "b"], ["d"], functions.slice(1, 3)],
    ];
    const ours = {};
    for (const [index, [rows, columns, values]] of layouts.entries()) {
      const sheet = book.addSheet(`P${index}`);
      sheet.setPivotTable(sheet.name, { source: `Data!${address}`, at: "A1", rows, columns, values });
      ours[sheet.name] = sheet.usedRange.values;
    }
    await book.save(scratch("pivot.ods"));
    const spell = (tables) =>
      Object.fromEntries(
        Object.entries(tables).map(([name, lines]) => [
          name,
          lines.map((line) => line.map((value) => value?.toFixed?.(6) ?? value ?? "").join("|")),
        ]),
      );
    expect(spell(ours)).toEqual(spell(driveOffice([{ job: "refresh", file: scratch("pivot.ods") }])[0]));
  });
});

/** Reads every feature of a spreadsheet, of its cells only in A1:H25, and yields each as `[kind, value]`. */
function* featuresOf(book) {
  for (const kind of ["names", "styles", "activeSheet"]) yield [kind, book[kind]];
  for (const sheet of book.sheets) {
    for (const kind of ["page", "view", "autoFilter", "pivotTables", "merges"]) yield [kind, sheet[kind]];
    for (const { options, chart } of sheet.drawings.slice(0, 20)) yield [chart ? "chart" : "drawing", options];
    for (let row = 0; row < 25; row++) {
      for (let column = 0; column < 8; column++) {
        const cell = sheet.cell(row, column);
        for (const kind of ["richText", "comment", "effectiveFormat"]) yield [kind, cell[kind]];
        for (const kind of ["validation", "conditionalFormats"]) yield [kind, sheet.range(cell.address)[kind]];
      }
    }
  }
}

describeWith(["corpus"], "files that others saved", () => {
  it("give their features", async () => {
    const validations = (await inCorpus("listvalidation.ods")).sheet(0);
    expect(
      validations
        .range("A1:F12")
        .values.flatMap((values, row) =>
          values.map((_, column) => validations.range(validations.cell(row, column).address).validation?.type),
        ),
    ).toContain("list");
    expect((await inCorpus("merged_cells.ods")).sheet(0).merges.length).toBeGreaterThan(0);
    expect((await inCorpus("any_sheets.ods")).sheets.map(({ hidden }) => hidden)).toEqual([false, true, true, false]);
    expect(
      (await inCorpus("chart_charttype_pie_import_xml_MSO15.ods")).sheets.flatMap(({ drawings }) =>
        drawings.map(({ chart }) => chart?.type),
      ),
    ).toContain("pie");
  });

  it("can have every feature read, which changes nothing", async () => {
    const seen = new Set();
    for (const file of corpus(/\.o[dt]s$/)) {
      const book = await openDocument(file);
      if (book.kind === "spreadsheet") {
        for (const [kind, value] of featuresOf(book)) {
          if (value && Object.keys(value).length > 0) seen.add(kind);
        }
      }

      const before = unzip(fs.readFileSync(file))["content.xml"];
      const after = unzip(await book.toBytes())["content.xml"];
      expect(after.equals(before), file).toBe(true);
    }
    expect([...seen].sort().join(" ")).toBe(
      "autoFilter chart comment conditionalFormats drawing effectiveFormat merges names page pivotTables richText styles validation view",
    );
  });
});
