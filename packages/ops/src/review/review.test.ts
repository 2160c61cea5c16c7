import { createText, openSpreadsheet } from "@odfsmith/doc";
import { expect, it } from "vitest";
import { number, ods, row, text } from "#test/build";
import { review } from "./review.js";

const list = ods(["a", "b", "c", "d", "e"].map((name, index) => row(text(name) + number(index))).join(""));
const linesOf = (notes) => notes.map(({ place, text }) => `${place} ${text}`);

async function reviewOf(edit) {
  const old = await openSpreadsheet(list);
  const book = await openSpreadsheet(list);
  edit(book);
  return review(old, book);
}

it("is empty for equal documents", async () => {
  expect(await reviewOf(() => {})).toEqual([]);
});

it("tells a removed row by its old place, and a changed cell by its new one", async () => {
  const [section] = await reviewOf((book) => {
    const sheet = book.sheet(0);
    sheet.deleteRows(3);
    sheet.insertRows(1, 2);
    sheet.cell("B4").value = 9;
  });
  expect(linesOf(section.notes)).toEqual(["S!2:3 2 rows inserted", 'S!4:4 1 row removed: "d", 3']);
  expect(linesOf(section.cells)).toEqual(["S!B4 1 → 9"]);
  expect(section.counts).toEqual(["1 cell changed", "2 rows inserted", "1 row removed"]);
  const states = section.excerpt().rows.map(({ state }) => state);
  expect(states).toEqual(["same", "added", "added", "same", "same", "removed", "same"]);
});

it("compares a renamed sheet with the one that it was", async () => {
  const [section] = await reviewOf((book) => {
    book.sheet(0).cell("B1").value = 9;
    book.sheet(0).name = "T";
  });
  expect(linesOf([...section.notes, ...section.cells])).toEqual(["T sheet renamed from S", "T!B1 0 → 9"]);
});

it("reads changed words with only a space between them as one change", () => {
  const old = createText();
  old.body.addParagraph("Boil the cold water now");
  const document = old.fork();
  document.body.paragraphs.at(-1).text = "Boil the fresh milk now";
  const [section] = review(old, document);
  expect(section.redlines[0].pieces).toEqual([
    { state: "same", text: "Boil the " },
    { state: "removed", text: "cold water" },
    { state: "added", text: "fresh milk" },
    { state: "same", text: " now" },
  ]);
  expect(section.counts).toEqual(["1 paragraph changed", "2 words added", "2 words removed"]);
});
