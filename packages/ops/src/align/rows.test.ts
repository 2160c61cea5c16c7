import { openSpreadsheet } from "@odfsmith/doc";
import fc from "fast-check";
import { expect, it } from "vitest";
import { SEEDED } from "#test/arbitraries";
import { cell, down, formula, ods, row, text } from "#test/build";
import { Records } from "./records.js";
import { rowShifts } from "./rows.js";

/** A row for each word, and a cell for each of its letters. "-" is an empty row. */
function rowsOf(words) {
  const cellsOf = (word) => (word === "-" ? cell() : [...word].map((letter) => text(letter)).join(""));
  return words
    .split(" ")
    .map((word) => row(cellsOf(word)))
    .join("");
}

async function movesBetween(oldRows, wantedRows) {
  const gridOf = async (rows) => (await openSpreadsheet(ods(rows))).workbook.grid(0);
  const records = new Records({ old: await gridOf(oldRows), now: await gridOf(wantedRows) });
  records.settle();
  return rowShifts(records, "S");
}

const inWords = (moves) => moves.map(({ name, at, count }) => `${name} ${at} ${count}`);

it.each([
  ["nothing in equal sheets", "a b c", "a b c", []],
  ["an insertion", "a b c", "a x y b c", ["insertRows 2 2"]],
  ["a removal", "a b c d", "a d", ["removeRows 2 2"]],
  ["each move where the earlier ones leave it", "a b c d", "x a b d", ["insertRows 1 1", "removeRows 4 1"]],
  ["no move in a row that was replaced", "a b c", "a x c", []],
  ["no move in rows added at the end", "a b", "a b c", []],
  ["rows removed from the end", "a b c", "a", ["removeRows 2 2"]],
  ["an inserted empty row", "a b", "a - b", ["insertRows 2 1"]],
  ["no move in empty rows at the end", "a - -", "a", []],
  ["a changed row by the cells that it kept", "a bcd e", "a xyz bcq e", ["insertRows 2 1"]],
  ["no move in a change to one of some equal rows", "a b b b c", "a b x b c", []],
])("finds %s", async (_, old, wanted, expected) => {
  expect(inWords(await movesBetween(rowsOf(old), rowsOf(wanted)))).toEqual(expected);
});

it("lets a long run grow at its end", async () => {
  const withRun = (count) => row(text("a"), down(count)) + rowsOf("z");
  expect(inWords(await movesBetween(withRun(1000), withRun(1005)))).toEqual(["insertRows 1001 5"]);
});

it("knows a row whose references have followed it", async () => {
  const old = rowsOf("a") + row(formula("SUM([.A1])", 1));
  const wanted = rowsOf("a x") + row(formula("SUM([.A1:.A2])", 2));
  expect(inWords(await movesBetween(old, wanted))).toEqual(["insertRows 2 1"]);
});

it("brings each row that stayed to its new number", async () => {
  const check = async (fates) => {
    const named = fates.map((fate, index) => ({ fate, name: `row${index}` }));
    const namesBut = (left) => named.filter(({ fate }) => fate !== left).map(({ name }) => name);
    const old = namesBut("added");
    const wanted = namesBut("removed");
    const xmlOf = (names) => names.map((name) => row(text(name))).join("");

    const moved = [...old];
    for (const { name, at, count } of await movesBetween(xmlOf(old), xmlOf(wanted))) {
      if (name === "insertRows") moved.splice(at - 1, 0, ...new Array(count).fill(""));
      else moved.splice(at - 1, count);
    }
    for (const name of old.filter((each) => wanted.includes(each))) {
      expect(moved.indexOf(name)).toBe(wanted.indexOf(name));
    }
  };
  const fates = fc.array(fc.constantFrom("kept", "added", "removed"), { minLength: 1, maxLength: 25 });
  await fc.assert(fc.asyncProperty(fates, check), SEEDED);
});
