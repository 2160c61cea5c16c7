import { openSpreadsheet } from "@odfsmith/doc";
import fc from "fast-check";
import { expect, it } from "vitest";
import { SEEDED } from "#test/arbitraries";
import { across, ods, row, text } from "#test/build";
import { columnShifts, matchColumns } from "./columns.js";

const alignColumns = (old, now) => columnShifts(matchColumns({ old, now }), { old, now });

/** A row for each word, and a cell for each of its letters. */
async function gridOf(words, columns = undefined) {
  const rows = words.split(" ").map((word) => row([...word].map((letter) => text(letter)).join("")));
  return (await openSpreadsheet(ods(rows.join(""), { columns }))).workbook.grid(0);
}

const inWords = (moves) => moves.map(({ name, at, count }) => `${name} ${at} ${count}`);

it.each([
  ["nothing where only rows have moved", "abc def", "def abc", []],
  ["an insertion", "abc def", "axybc dzwef", ["insertColumns B 2"]],
  ["a removal", "abc def", "ac df", ["removeColumns B 1"]],
  ["each move where the earlier ones leave it", "abc def", "xac ydf", ["insertColumns A 1", "removeColumns C 1"]],
  ["no move in a column that was replaced", "abc def", "axc dyf", []],
  ["no move in columns added at the end", "ab de", "abc def", []],
  ["a column that kept half of its values", "a d", "xa yq", ["insertColumns A 1"]],
  ["a column that kept only its heading", "a d g", "xa yq zr", ["insertColumns A 1"]],
  ["no move in a column that kept less than half, and not its heading", "a d g", "xp yd zr", []],
  ["no move in one shared value, which may be chance", "ab", "xab", []],
])("finds %s", async (_, old, wanted, expected) => {
  expect(inWords(alignColumns(await gridOf(old), await gridOf(wanted)))).toEqual(expected);
});

it("tells a last column that was removed from one that was emptied, by its style", async () => {
  const two = `<table:table-column ${across(2)}/>`;
  const three = `${two}<table:table-column table:style-name="Wide"/>`;
  const old = await gridOf("abc def", three);
  expect(inWords(alignColumns(old, await gridOf("ab de", two)))).toEqual(["removeColumns C 1"]);
  expect(inWords(alignColumns(old, await gridOf("ab de", three)))).toEqual([]);
});

it("brings each column that stayed to its new letter", async () => {
  const check = async (fates) => {
    const lettersBut = (left) => [..."abcdefghijkl"].filter((_, index) => fates[index] && fates[index] !== left);
    const old = lettersBut("added");
    const wanted = lettersBut("removed");
    const twoRows = (letters) => gridOf(`${letters.join("")} ${letters.join("").toUpperCase()}`);

    const moved = [...old];
    for (const { name, at, count } of alignColumns(await twoRows(old), await twoRows(wanted))) {
      const index = at.charCodeAt(0) - "A".charCodeAt(0);
      if (name === "insertColumns") moved.splice(index, 0, ...new Array(count).fill(""));
      else moved.splice(index, count);
    }
    for (const letter of old.filter((each) => wanted.includes(each))) {
      expect(moved.indexOf(letter)).toBe(wanted.indexOf(letter));
    }
  };
  const fates = fc.array(fc.constantFrom("kept", "added", "removed"), { minLength: 1, maxLength: 12 });
  await fc.assert(fc.asyncProperty(fates, check), SEEDED);
});
