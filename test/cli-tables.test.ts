import fs from "node:fs";
import { expect, it } from "vitest";
import { PRICES, scratchFolder } from "#test/build";
import { odf } from "#test/cli";

const scratch = scratchFolder();
const edited = (...args) => odf([...args, "-o", "-"]).bytes;
const column = (input, range) => odf(["cat", "-", "--csv", "--range", range], { input }).out.trim().split(/\r?\n/);

it("prints records as JSON lines, without the total", () => {
  const records = odf(["cat", PRICES, "--records"])
    .out.trim()
    .split("\n")
    .map((line) => JSON.parse(line));
  expect(records.map((record) => Object.values(record)[0])).toEqual(column(fs.readFileSync(PRICES), "A2:A5"));
});

it("sorts the records of a table, and leaves its total below them", () => {
  const before = column(fs.readFileSync(PRICES), "A1:A6");
  const after = column(edited("sort", PRICES, `${before[0]}:desc`), "A1:A6");
  expect(after).toEqual([before[0], ...before.slice(1, 5).sort().reverse(), before[5]]);
  expect(odf(["sort", PRICES, "Weight", "-o", "-"])).toMatchObject({
    status: 2,
    err: expect.stringMatching(/no column "Weight"/),
  });
});

it("appends CSV by its headings or by position, and the total follows", () => {
  const [item, price] = column(fs.readFileSync(PRICES), "A1:B1")[0].split(",");
  for (const csv of [`${price},${item}\n4.35,Cocoa\n`, "Cocoa,4.35\n"]) {
    fs.writeFileSync(scratch("more.csv"), csv);
    expect(column(edited("import", scratch("more.csv"), PRICES, "--append"), "A6:C7")).toEqual([
      "Cocoa,4.35,4.785",
      "Total,120,132",
    ]);
  }
});

it("replaces in formulas", () => {
  expect(column(edited("replace", PRICES, "SUM(B2:B5)", "COUNT(B2:B5)", "--formulas"), "B6:B6")).toEqual(["4"]);
});
