import fs from "node:fs";
import path from "node:path";
import fc from "fast-check";
import { createSpreadsheet } from "odfsmith";
import { expect, it } from "vitest";
import { SEEDED } from "#test/arbitraries";
import { scratchFolder } from "#test/build";
import { corpus, describeWith, officeCells, SHARED } from "#test/external";
import { CORPUS_DIFFERENCES, FUNCTION_DIFFERENCES } from "#test/formula-differences";
import { AWKWARD_ROWS, randomFormula } from "#test/random-formulas";
import { compareWithStored } from "#test/stored-results";
import { plain } from "../../scripts/office/values.js";

const inFolder = scratchFolder();

/** Whether our value is LibreOffice's, which has null for any error. */
function agreesWithOffice(value, wanted) {
  if (value?.type === "error") return wanted === null;
  const got = plain(value, "1899-12-30");
  const areNumbers = typeof got === "number" && typeof wanted === "number";
  return value !== null && (got === wanted || (areNumbers && Math.abs(got - wanted) <= 1e-11 * Math.abs(wanted)));
}

/** Every miss must be listed, and all that is listed must be a miss. Each miss has the `name` of its file. */
function expectListed(misses, differences) {
  const covers = ({ file, places, pattern }, { name, place, line }) =>
    file === name && (pattern ? pattern.test(line) : places.includes(place));
  const unlisted = misses.filter((miss) => !differences.some((difference) => covers(difference, miss)));
  expect(unlisted.map(({ name, line }) => `${name} ${line}`)).toEqual([]);
  for (const difference of differences) {
    const found = misses.filter((miss) => covers(difference, miss));
    expect(found.length, `${difference.file}: ${difference.cause}`).toBe(difference.count ?? difference.places.length);
  }
}

describeWith(["formulas"], "LibreOffice's tests of functions", () => {
  it("agree on 99.5% of their cells, and differ only for a listed cause", async () => {
    const folder = path.join(SHARED, "formulas");
    const exceptions = fs.readFileSync(path.join(folder, "exceptions.tsv"), "utf8");
    const files = fs.readdirSync(folder, { recursive: true }).filter((file) => file.endsWith(".ods"));
    const differing = [];
    let compared = 0;
    for (const file of files) {
      const name = path.basename(file);
      const isListed = (place) => exceptions.includes(`\n${name}\t${place}\t`);
      const { count, misses } = await compareWithStored(path.join(folder, file), isListed);
      compared += count;
      differing.push(...misses.map((miss) => ({ ...miss, name })));
    }
    console.log(`${compared - differing.length} of ${compared} cells agree`);
    expectListed(differing, FUNCTION_DIFFERENCES);
    expect(compared).toBe(23_524);
    expect(differing.length / compared).toBeLessThanOrEqual(0.005);
  });
});

describeWith(["corpus", "soffice"], "the formulas of the corpus", () => {
  // Many stored results are Excel's, or missing, or out of date. There, LibreOffice calculates the same copy.
  it("give their stored results or LibreOffice's, or differ for a listed cause", async () => {
    const doubtful = [];
    let compared = 0;
    for (const file of corpus(/\.o[dt]s$/)) {
      const name = path.basename(file);
      const { count, misses, bytes } = await compareWithStored(file);
      compared += count;
      if (misses.length === 0) continue;
      fs.writeFileSync(inFolder(name), bytes);
      doubtful.push({ name, misses });
    }
    const recalculated = officeCells(...doubtful.map(({ name }) => inFolder(name)));
    const differing = doubtful.flatMap(({ name, misses }, index) =>
      misses.flatMap((miss) => {
        const [, sheet, address] = /^(.*)\.(\w+)$/.exec(miss.place);
        const wanted = recalculated[index][sheet]?.[address]?.[1];
        return agreesWithOffice(miss.value, wanted) ? [] : { ...miss, name, line: `${miss.line} or ${wanted}` };
      }),
    );
    const stored = compared - doubtful.flatMap(({ misses }) => misses).length;
    console.log(
      `Of ${compared} cells, ${stored} give their stored result, and ${differing.length} not LibreOffice's either`,
    );
    expectListed(differing, CORPUS_DIFFERENCES);
    expect(compared).toBeGreaterThan(4000);
  });
});

describeWith(["soffice"], "random formulas over awkward cells", () => {
  it("give what LibreOffice gives", async () => {
    const formulas = [
      ...new Set(fc.sample(randomFormula, { ...SEEDED, numRuns: SEEDED.numRuns * 100, unbiased: true })),
    ];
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
      if (value === null || agreesWithOffice(value, wanted)) return [];
      return `${formula}: ${JSON.stringify(value)}, not ${JSON.stringify(wanted)}`;
    });
    console.log(`${formulas.length} formulas, ${skipped.length} skipped, ${differences.length} differ`);
    expect(differences).toEqual([]);
    expect(skipped.length).toBeLessThan(formulas.length / 200);
  });
});
