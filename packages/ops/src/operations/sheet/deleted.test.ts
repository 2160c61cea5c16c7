import { openSpreadsheet } from "@odfsmith/doc";
import { expect, it } from "vitest";
import { cell, down, formula, number, ods, refusal, row, text } from "#test/build";
import { checkDeleted, deletedIn } from "./deleted.js";

const gridOf = async (rows) => (await openSpreadsheet(ods(rows))).workbook.grid("S");
const ALL = { row: 0, rowCount: 5000, column: 0, columnCount: 10 };

it("lists values and formulas, with the gaps between them but without empty ends", async () => {
  const grid = await gridOf(row(text("a") + cell() + formula("1+1", 2) + cell()) + row(cell()) + row(number(3)));
  expect(deletedIn(grid, ALL)).toEqual([["a", null, { formula: "of:=1+1" }], [], [3]]);
  expect(deletedIn(grid, { ...ALL, column: 1 })).toEqual([[null, { formula: "of:=1+1" }]]);
});

it("gives a checksum for many cells, and takes that or their list", async () => {
  const grid = await gridOf(row(number(1), down(1001)));
  const was = deletedIn(grid, ALL);
  expect(was).toMatch(/^[0-9a-f]{8}$/);
  expect(deletedIn(grid, { ...ALL, rowCount: 1000 })).toHaveLength(1000);
  expect(() => checkDeleted(grid, ALL, was, "it")).not.toThrow();
  expect(() => checkDeleted(grid, ALL, new Array(1001).fill([1, null]), "it")).not.toThrow();
  expect(() => checkDeleted(grid, ALL, new Array(1000).fill([1]), "it")).toThrow(refusal("context-mismatch"));
});
