import { openSpreadsheet } from "@odfsmith/doc";
import { expect, it } from "vitest";
import { cell, down, formula, number, ods, row } from "#test/build";
import { checksumOfResults } from "./results.js";

const checksumOf = async (rows) => checksumOfResults(await openSpreadsheet(ods(rows)));
const sum = formula("1+1", 2);

it("is the same however the rows are cut into runs", async () => {
  expect(await checksumOf(row(sum, down(3)))).toBe(await checksumOf(row(sum) + row(sum, down(2))));
});

it("depends on the formulas, their results and their places, and on nothing else", async () => {
  const variants = [row(sum), row(formula("1+1", 3)), row(formula("2", 2)), row(cell() + sum)];
  expect(new Set(await Promise.all(variants.map(checksumOf))).size).toBe(variants.length);
  expect(await checksumOf(row(number(1)))).toBe("0");
});
