import fc from "fast-check";
import { expect, it } from "vitest";
import { SEEDED } from "#test/arbitraries";
import { contentXml, ODT, packageOf, row, table, text } from "#test/build";
import { changesBetween } from "#test/changes";

const paragraphs = (...texts) => texts.map((each) => `<text:p>${each}</text:p>`).join("");
const section = (content) => `<text:section text:name="Part">${content}</text:section>`;
const odt = (body) => packageOf(contentXml(body, "", "text"), {}, ODT);

async function between(old, wanted) {
  const changes = await changesBetween(odt(old), odt(wanted));
  return changes.map(({ name, start, end }) => [name, start, end].filter(Boolean).join(" "));
}

it("deletes neighbouring paragraphs with one operation", async () => {
  expect(await between(paragraphs("a", "b", "c", "d"), paragraphs("a", "d"))).toEqual(["delete 2 3"]);
});

it("edits the paragraph that is most like the old one, and adds the other", async () => {
  expect(await between(paragraphs("boil the water"), paragraphs("first", "boil the water now"))).toEqual([
    "addParagraph 1",
    "addText 1,1",
    "addText 2,15",
  ]);
});

it("never takes a table for a paragraph with its words", async () => {
  const changes = await between(paragraphs("a", "tea"), paragraphs("a") + table(row(text("tea"))));
  expect(changes.slice(0, 2)).toEqual(["delete 2", "addTable 2"]);
});

it("goes into a table for one changed cell", async () => {
  const withCell = (content) => table(row(text("a")) + row(text(content)));
  expect(await between(withCell("b"), withCell("b c"))).toEqual(["addText 1,2,1,1,2"]);
});

it("puts a section around paragraphs without touching their text", async () => {
  expect(await between(paragraphs("a", "b"), section(paragraphs("a", "b")))).toEqual(["format 1", "format 2"]);
});

it("adds and deletes no more paragraphs than the counts need, where all are replaced", async () => {
  const check = async (oldCount, newCount) => {
    const bodyOf = (count, stem) => paragraphs(...Array.from({ length: count }, (_, index) => stem + index));
    const changes = await changesBetween(odt(bodyOf(oldCount, "old")), odt(bodyOf(newCount, "new")));
    const onBlocks = changes.filter(({ start }) => start?.length === 1).map(({ name }) => name);
    const expected = newCount < oldCount ? ["delete"] : new Array(newCount - oldCount).fill("addParagraph");
    expect(onBlocks).toEqual(expected);
  };
  const count = fc.integer({ min: 1, max: 5 });
  await fc.assert(fc.asyncProperty(count, count, check), { ...SEEDED, numRuns: 10 });
});
