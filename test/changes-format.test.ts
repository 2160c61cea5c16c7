import fs from "node:fs";
import Ajv from "ajv";
import { fromChanges, openDocument, toChanges } from "odfsmith";
import { expect, it } from "vitest";
import { PRICES, refusal, unzip } from "#test/build";
import { changesOf, viaJson } from "#test/changes";

const read = (name) => fs.readFileSync(new URL(`../${name}`, import.meta.url), "utf8");
const schema = JSON.parse(read("changes.schema.json"));
const isValid = new Ajv({ strict: false }).compile(schema);
const examples = [...read("docs/changes.md").matchAll(/```json\n(.*?)```/gs)].map(([, json]) => JSON.parse(json));

it("has an example of each operation in the manual, which fits the schema", () => {
  const names = schema.properties.changes.items.anyOf.map(({ properties }) => properties.name.const);
  expect(new Set(examples.flatMap(({ changes }) => changes.map(({ name }) => name)))).toEqual(new Set(names));
  expect(examples.filter((example) => !isValid(example))).toEqual([]);
  expect(isValid({ changes: [{ name: "addText", start: [0], text: "x" }] })).toBe(false);
});

it("builds what the manual's examples say", () => {
  const [book, text, , , other] = examples.slice(1).map((example) => fromChanges(example));
  const cell = book.sheet("Prices").cell("C2");
  expect([book.sheets.length, cell.formula, cell.effectiveFormat.bold]).toEqual([1, "of:=[.B2]*2", true]);
  expect(text.toMarkdown()).toBe("|  |  |\n| --- | --- |\n\n1. **Boil** water\t\\\n    1\n");
  expect([other.metadata.title, other.subDocuments.length]).toEqual(["Tea", 1]);
});

it("describes what toChanges gives", async () => {
  expect(isValid(viaJson(toChanges(await openDocument(PRICES))))).toBe(true);
});

it.each([
  ["formatCells", (sheet) => sheet.range("A2:A3").format({ italic: true })],
  ["mergeCells", (sheet) => sheet.range("G2:H3").merge()],
  ["insertColumns", (sheet) => sheet.insertColumns(1)],
  ["removeColumns", (sheet) => sheet.deleteColumns(0)],
])("gives one %s for such an edit", async (name, edit) => {
  const changes = await changesOf(PRICES, (book) => edit(book.sheet("Prices")));
  expect(changes.filter((change) => change.name === name)).toHaveLength(1);
  expect(changes.length).toBeLessThan(4);
});

it("refuses a count too large to add up, and copes with many that nearly are", () => {
  const build = (cells) =>
    fromChanges({
      mediaType: examples[0].mediaType,
      changes: [
        { name: "addSheet", sheet: "A" },
        { name: "setCells", sheet: "A", start: "A1", cells: [[{ value: 7 }]] },
        { name: "setRuns", sheet: "A", columns: [1], rows: [{ cells }] },
      ],
    });
  expect(() => build([1e300, -1])).toThrow(refusal("invalid-changes", "changes[2]"));
  expect(
    build(new Array(9000).fill(2 ** 40))
      .sheet("A")
      .cell("A1").value,
  ).toBe(7);
});

it("stops cutting runs before a few numbers make a hundred million cells", async () => {
  const book = fromChanges({
    mediaType: examples[0].mediaType,
    changes: [
      { name: "addSheet", sheet: "A" },
      { name: "setRuns", sheet: "A", columns: [1], rows: [{ cells: new Array(1000).fill(1), count: 100_000 }] },
    ],
  });
  expect(unzip(await book.toBytes())["content.xml"].length).toBeLessThan(5e6);
});
