import fs from "node:fs";
import path from "node:path";
import fc from "fast-check";
import { createSpreadsheet, createSpreadsheetWriter, OdfError, openSpreadsheet } from "odfsmith";
import { expect, it } from "vitest";
import { SEEDED } from "#test/arbitraries";
import { scratchFolder, unzip } from "#test/build";
import { corpus, describeWith, driveOffice, officeCells, officeConvert, printedText } from "#test/external";
import { rangeFrom } from "#test/formulas";
import { salesBook, sheet } from "#test/sales";

const scratch = scratchFolder();

/** LibreOffice cannot read the formulas of this file that use other sheets' names, and sorts their results as errors. */
const UNREADABLE_NAMES = "content_definedname_import_xml_MSO15.ods";

/** One spelling for references that mean the same. `key` is "sheet row column", or a name. */
function plain(content, key) {
  if (typeof content !== "string") return content;
  const sheetName = /^(.*) \d+ \d+$/.exec(key)?.[1];
  // LibreOffice leaves a name where it is if its sheet has no dollar sign, as in those that Excel writes.
  if (sheetName === undefined) return /(^|[^$\w'])'?\w[^$!]*\.\$/.test(content) ? "relative" : content;
  if (!/^\{?=/.test(content)) return content;
  const withoutDollars = content.replace(/\$(?=(?:'[^']*'|\w+)\.)/g, "");
  const own = withoutDollars.replaceAll(`'${sheetName}'.`, "").replaceAll(`${sheetName}.`, "");
  return own.replace(/[$A-Z]*#REF![$\w#!:.]*/g, "#REF!").replace(/[$\w.]+:#REF!/g, "#REF!");
}

const choice = fc.nat(10_000);
const stepOf = fc.record({
  isSort: fc.boolean(),
  near: choice,
  up: fc.nat(4),
  left: fc.nat(2),
  rowCount: fc.integer({ min: 2, max: 12 }),
  columnCount: fc.integer({ min: 1, max: 5 }),
  keys: fc.array(fc.record({ index: choice, descending: fc.boolean() }), { minLength: 1, maxLength: 2 }),
  toSheet: fc.option(choice, { freq: 2 }),
  down: fc.nat(15),
  across: fc.nat(4),
});

/** Makes a sort or a move around one of a book's formulas, and describes it for LibreOffice. */
function take(book, formulas, step) {
  const { own, cell } = formulas[step.near % formulas.length];
  const corner = own.cell(Math.max(cell.row - step.up, 0), Math.max(cell.column - step.left, 0));
  const range = rangeFrom(own, corner, step.rowCount, step.columnCount);
  const where = { sheet: own.name, range: range.address };
  if (step.isSort) {
    // LibreOffice 7.4 can crash on a key whose column is empty.
    const filled = range.values[0].flatMap((_, index) =>
      range.values.some((row) => row[index] !== null) ? index : [],
    );
    if (filled.length === 0) return undefined;
    const keys = step.keys.map(({ index, descending }) => ({ index: filled[index % filled.length], descending }));
    const letters = (index) => own.cell(0, corner.column + index).address.replace(/\d+/, "");
    range.sort(
      keys.map(({ index, descending }) => ({ column: letters(index), descending })),
      { header: false },
    );
    return { ...where, keys };
  }
  const target = step.toSheet === null ? own : book.sheet(step.toSheet % book.sheets.length);
  const to = target.cell(corner.row + step.down, corner.column + step.across).address;
  range.moveTo(target.range(to));
  return { ...where, toSheet: target.name, to };
}

/** Its sort keys call NOW, which LibreOffice calculates anew, so the order of equal days changes with the clock. */
const BY_THE_CLOCK = "format_condition_import_xml_MSO15.ods";

describeWith(["soffice", "corpus"], "LibreOffice and odfsmith", () => {
  it("get the same cells from the same sorts and moves", async () => {
    const withFormulas = corpus(/\.ods$/).filter((file) =>
      unzip(fs.readFileSync(file))["content.xml"].includes("table:formula="),
    );
    // Both start from LibreOffice's own save, so that they sort by the same results.
    const files = officeConvert(
      "ods",
      ...withFormulas.map((file) => {
        fs.copyFileSync(file, scratch(path.basename(file)));
        return scratch(path.basename(file));
      }),
    );
    const cases = [];
    for (const [index, file] of files.entries()) {
      for (const step of fc.sample(stepOf, {
        seed: SEEDED.seed + index,
        numRuns: SEEDED.numRuns / 20,
        unbiased: true,
      })) {
        const book = await openSpreadsheet(file);
        const formulas = book.sheets.flatMap((own) =>
          [...own.cells()].flatMap((cell) => (cell.formula ? { own, cell } : [])),
        );
        if (formulas.length === 0 || book.sheets.some(({ isProtected }) => isProtected)) continue;
        try {
          const steps = [take(book, formulas, step)];
          if (!steps[0] || (steps[0].keys && [UNREADABLE_NAMES, BY_THE_CLOCK].includes(path.basename(file)))) continue;
          const ours = scratch(`${cases.length}-${path.basename(file)}`);
          await book.save(ours, { calculate: false });
          cases.push([
            { job: "rearrange", file, steps },
            { job: "cells", file: ours },
          ]);
        } catch (error) {
          if (!(error instanceof OdfError) || !/merged|matrix|uses the name|without a result/.test(error.message))
            throw error;
        }
      }
    }

    const results = driveOffice(cases.flat());
    const differences = cases.flatMap(([{ file, steps }], index) => {
      const [theirs, ours] = results.slice(index * 2);
      const keys = Object.keys({ ...theirs, ...ours }).filter(
        (key) => plain(theirs[key], key) !== plain(ours[key], key),
      );
      return keys
        .slice(0, 2)
        .map((key) => `${path.basename(file)} ${JSON.stringify(steps)} ${key}: ${ours[key]}, not ${theirs[key]}`);
    });
    const sorts = cases.filter(([{ steps }]) => steps[0].keys).length;
    console.log(`${sorts} sorts and ${cases.length - sorts} moves in ${files.length} files`);
    expect(differences).toEqual([]);
    expect(Math.min(sorts, cases.length - sorts)).toBeGreaterThan(20);
  });
});

describeWith(["soffice"], "LibreOffice", () => {
  it("calculates formulas as they are typed", async () => {
    const book = createSpreadsheet();
    const own = book.addSheet("S");
    own.range("A1").values = [
      ["Tea (green)", 3, new Date("2026-03-04")],
      ["Tea (black)", 4, "one\r\ntwo"],
    ];
    const results = {
      '=VLOOKUP("Tea (green)", A1:B2, 2, 0)': 3,
      '=COUNTIF(A1:A2, "Tea*")': 2,
      "=RAWSUBTRACT(5, 2)": 3,
      "=WEEKSINYEAR(C1)": 53,
      "=SUMPRODUCT({TRUE,FALSE}*{5,7})": 5,
      "=SUM((A1:C1) (B1:B2))": 3,
      "=SUM(1,5;2)": 3.5,
      "=SUM(B2:B)+[.B1]": 7,
      '=LEN(SUBSTITUTE(C2,CHAR(13),""))': 7,
    };
    own.range("E1").values = Object.keys(results).map((formula) => [{ formula }]);
    await book.save(scratch("typed.ods"), { calculate: false });
    const [{ S }] = officeCells(scratch("typed.ods"));
    expect(Object.keys(results).map((_, index) => S[`E${index + 1}`][1])).toEqual(Object.values(results));
  });

  it("keeps each operator of a filter", async () => {
    const operators = ["begins", "!begins", "ends", "!ends", "contains", "!contains"];
    const book = salesBook();
    sheet(book).autoFilter = {
      range: "A1:C5",
      where: operators.map((operator) => ({ column: "A", operator, value: "h" })),
    };
    await book.save(scratch("filter.ods"));
    const [saved] = officeConvert("ods", scratch("filter.ods"));
    expect(sheet(await openSpreadsheet(saved)).autoFilter.where.map(({ operator }) => operator)).toEqual(operators);
  });

  it("prints the pages and comments of a streamed file, before and after a large sheet", async () => {
    const writer = createSpreadsheetWriter(scratch("streamed.ods"));
    await writer.addSheet("Large", { page: { printRanges: ["A1:B1"], header: "Early head" }, view: { frozenRows: 1 } });
    for (let row = 0; row < 40_000; row++) await writer.write([`row ${row}`, row]);
    await writer.addSheet("Late", { page: { footer: "Late foot" } });
    await writer.write([{ richText: ["plain ", { text: "bold", bold: true }], comment: "Noted" }]);
    await writer.close();
    expect(printedText(scratch("streamed.ods"))[0]).toMatch(/Early head.*row 0.*plain bold.*Late foot/s);
    expect(driveOffice([{ job: "view", file: scratch("streamed.ods") }])[0].frozen).toEqual([1, 0]);
  });
});
