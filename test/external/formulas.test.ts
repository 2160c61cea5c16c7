import fs from "node:fs";
import path from "node:path";
import fc from "fast-check";
import { createSpreadsheet } from "odfsmith";
import { expect, it } from "vitest";
import { SEEDED } from "#test/arbitraries";
import { corpus, describeWith, officeCells, SHARED } from "#test/external";
import { CORPUS_DIFFERENCES, FUNCTION_DIFFERENCES } from "#test/formula-differences";
import { AWKWARD_ROWS, randomFormula } from "#test/random-formulas";
import { compareWithStored } from "#test/stored-results";
import { scratchFolder } from "#test/build";
import { plain } from "../../scripts/office/values.js";

const inFolder = scratchFolder();

/** Every cell that differs must be listed, and every cell that is listed must differ. */
async function expectStoredResults(files, differences, exceptions = "") {
  const unlisted = [];
  const outdated = new Set(differences.flatMap(({ file, places }) => places.split(" ").map((each) => `${file} ${each}`)));
  let compared = 0;
  let differing = 0;
  for (const file of files) {
    const name = path.basename(file);
    const { count, misses } = await compareWithStored(file, (place) => exceptions.includes(`\n${name}\t${place}\t`));
    compared += count;
    differing += misses.length;
    for (const { place, line } of misses)
      if (!outdated.delete(`${name} ${place.replaceAll(" ", "_")}`)) unlisted.push(`${name} ${line}`);
  }
  console.log(`${compared - differing} of ${compared} cells agree`);
  expect(unlisted).toEqual([]);
  expect([...outdated]).toEqual([]);
  return { compared, differing };
}

describeWith(["formulas"], "LibreOffice's tests of functions", () => {
  it("agree on 99.5% of their cells, and differ only for a listed cause", async () => {
    const folder = path.join(SHARED, "formulas");
    const names = fs.readdirSync(folder, { recursive: true }).filter((name) => name.endsWith(".ods"));
    const exceptions = fs.readFileSync(path.join(folder, "exceptions.tsv"), "utf8");
    const files = names.map((name) => path.join(folder, name));

    const { compared, differing } = await expectStoredResults(files, FUNCTION_DIFFERENCES, exceptions);
    expect(compared).toBe(23_524);
    expect(differing / compared).toBeLessThanOrEqual(0.005);
  });
});

describeWith(["corpus"], "the formulas of the corpus", () => {
  it("give their stored results, or differ for a listed cause", async () => {
    const { compared } = await expectStoredResults(corpus(/\.o[dt]s$/), CORPUS_DIFFERENCES);
    expect(compared).toBeGreaterThan(100);
  });
});

describeWith(["soffice"], "random formulas over awkward cells", () => {
  it("give what LibreOffice gives", async () => {
    const formulas = [...new Set(fc.sample(randomFormula, { ...SEEDED, numRuns: SEEDED.numRuns * 100, unbiased: true }))];
    const book = createSpreadsheet();
    const sheet = book.addSheet("Data");
    for (const [row, values] of AWKWARD_ROWS.entries()) {
      for (const [column, value] of values.entries())
        sheet.cell(row, column)[String(value).startsWith("of:") ? "formula" : "value"] = value;
    }
    const cells = formulas.map((formula, index) => Object.assign(sheet.cell(100 + index, 10), { formula }));
    const file = inFolder("random.ods");
    await book.save(file, { calculate: false });

    const [{ Data: theirs }] = officeCells(file);
    const { skipped } = await book.calculate();
    const differences = cells.flatMap(({ address, formula, value }) => {
      const wanted = theirs[address][1];
      const got = plain(value, "1899-12-30");
      const isClose = typeof wanted === "number" && Math.abs(got - wanted) <= 1e-11 * Math.abs(wanted);
      const agrees = value?.type === "error" ? wanted === null : got === wanted || (typeof got === "number" && isClose);
      return agrees || value === null ? [] : `${formula}: ${JSON.stringify(got)}, not ${JSON.stringify(wanted)}`;
    });
    console.log(`${formulas.length} formulas, ${skipped.length} skipped, ${differences.length} differ`);
    expect(differences).toEqual([]);
    expect(skipped.length).toBeLessThan(formulas.length / 200);
  });
});
