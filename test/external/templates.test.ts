import { execFileSync } from "node:child_process";
import path from "node:path";
import { openDocument, openSpreadsheet } from "odfsmith";
import { beforeAll, expect, it } from "vitest";
import { scratchFolder, valuesOf } from "#test/build";
import { describeWith, jingProblems, officeConvert, printedText, ROOT, skipWithout } from "#test/external";
import { cell, open, p, table } from "#test/text-xml";

const scratch = scratchFolder();
const example = (name) => path.join(ROOT, "examples/data", name);

describeWith(["soffice", "pdftotext"], "filled templates", () => {
  const PRINTED = {
    "13-invoice.odt":
      /Harbour Café.*2 March 2026.*Assam.*980\.00.*Cups & saucers.*£1,401\.50.*01\/04\/2026.*2026-041, page 1/s,
    "13-sales.ods": /Sales in 2026.*Mate +140 +Nov 2025.*13\.4% +£22,680\.00.*Total +895.*Sold in 2026.*Rooibos +Mate/s,
    "13-review.odp": /December 2026.*North.*Sencha sells out.*South.*wet summer.*North +\+12%/s,
  };
  const files = Object.keys(PRINTED).map((name) => scratch(`out/${name}`));
  beforeAll(() => execFileSync(process.execPath, [path.join(ROOT, "examples/13-templates.js")], { cwd: scratch() }));

  it("print what they should", () => {
    expect(printedText(...files)).toEqual(Object.values(PRINTED).map((pattern) => expect.stringMatching(pattern)));
  });

  it("are valid, with empty lists too", async (context) => {
    skipWithout(["jing", "schemas"], context);
    const emptied = [];
    for (const name of ["invoice.odt", "sales.ods", "review.odp"]) {
      const document = await openDocument(example(name));
      await document.fill({ items: [], products: [], regions: [] }, { unknown: "blank" });
      await document.save(scratch(name));
      emptied.push(scratch(name));
    }
    // LibreOffice saved the templates, with its extensions.
    expect(jingProblems([...files, ...emptied], "1.3", { extended: /./ })).toEqual([]);
  });

  it("have the results that LibreOffice calculates", async () => {
    const book = await openSpreadsheet(files[1]);
    const ours = valuesOf(book.sheet(0));
    for (const each of book.sheet(0).cells()) if (each.formula) each.formula = String(each.formula);
    await book.save(scratch("bare.ods"), { calculate: false });
    const theirs = valuesOf((await openSpreadsheet(officeConvert("ods", scratch("bare.ods"))[0])).sheet(0));
    const numbersIn = (rows) => rows.flat().map((value) => Number(value?.value ?? value).toPrecision(12));
    expect(numbersIn(theirs)).toEqual(numbersIn(ours));
  });

  it("let LibreOffice sum the repeated rows of a table in a text", async () => {
    const sum = cell(p("0"), 'table:formula="ooow:sum &lt;B1:B1&gt;" office:value-type="float" office:value="0"');
    const rows = table([cell(p("{{#r}}row")), cell(p("{{.}}{{/r}}"))], [cell(p("Total")), sum]);
    const text = await open(
      rows.replace("<table:table>", '<table:table table:name="T" xmlns:ooow="http://openoffice.org/2004/writer">'),
    );
    await text.fill({ r: [1, 20, 300] });
    await text.save(scratch("sum.odt"));
    expect(printedText(scratch("sum.odt"))[0]).toMatch(/Total +321/);
  });
});
