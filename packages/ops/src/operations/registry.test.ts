/** Walks all entries, with the manual's examples as samples. So a new operation is tested once it is documented. */
import fs from "node:fs";
import { apply, createSpreadsheet, createText, diff, fromChanges } from "odfsmith";
import * as v from "valibot";
import { describe, expect, it } from "vitest";
import { changesSchema, operationOf } from "./registry.js";

const manual = fs.readFileSync(new URL("../../../../docs/changes.md", import.meta.url), "utf8");
// The first example is for an existing file. The others build their documents from nothing.
const examples = [...manual.matchAll(/```json\n(.*?)```/gs)].map(([, json]) => JSON.parse(json)).slice(1);
const names = changesSchema().entries.changes.item.options.map(({ entries }) => entries.name.literal);

/** The last example of an operation, and a way to build the document that it meets. */
function sampleOf(name) {
  const example = examples.find(({ changes }) => changes.some((change) => change.name === name));
  const index = example.changes.findLastIndex((change) => change.name === name);
  const build = () => fromChanges({ ...example, changes: example.changes.slice(0, index) });
  return { change: example.changes[index], build };
}

function refusesKind(document, change) {
  try {
    apply(document, { changes: [change] });
    return false;
  } catch (error) {
    return error.code === "wrong-kind";
  }
}

describe.each(names)("the entry of %s", (name) => {
  const operation = operationOf({ name });

  it("has a schema that takes its sample, and no other name", () => {
    const { change } = sampleOf(name);
    expect(v.is(operation.schema, change)).toBe(true);
    expect(v.is(operation.schema, { ...change, name: "other" })).toBe(false);
  });

  it("says what it applies to", () => {
    const { change, build } = sampleOf(name);
    const { appliesTo } = operation;
    expect("sheet" in change).toBe(appliesTo === "sheet");
    expect(Array.isArray(change.start)).toBe(appliesTo === "story");

    const other = build().kind === "text" ? createSpreadsheet() : createText();
    const forOther = "mediaType" in change ? { ...change, mediaType: other.mediaType } : change;
    expect(refusesKind(other, forOther)).toBe(appliesTo !== "any");
  });

  it("is applied and undone", () => {
    const { change, build } = sampleOf(name);
    const document = build();
    const inverse = operation.inverse?.(change, document);
    const undo = apply(document, { changes: [change] });
    if (inverse) expect(undo.changes[0]).toMatchObject(inverse);

    apply(document, undo);
    // An undo restores the meaning but not the spelling, and half a table cannot be saved, so `diff` is the judge.
    expect(diff(document, build()).changes).toEqual([]);
  });

  it("has a line, unless a review shows its content or it changes no meaning", () => {
    const line = operation.line(sampleOf(name).change);
    const mayLackLine = operation.appliesTo === "story" || ["setCells", "setRuns", "noOp"].includes(name);
    if (line || !mayLackLine)
      expect(line).toMatchObject({ place: expect.any(String), text: expect.stringMatching(/\w/) });
    else expect(line).toBeUndefined();
  });
});

it.each([
  ["renameSheet", "", "renamed from Sheet2"],
  ["insertRows", "1:2", "2 rows inserted"],
  ["removeColumns", "B:B", "1 column removed"],
  ["formatCells", "B2:C2", "format: bold"],
  ["format", "¶1", 'format of "Boil": bold'],
  ["changeStyle", "Style Note", "alignment center"],
  ["addFontDecl", "Fonts", "Serif declared"],
  ["setXmlAttributes", "content.xml", "XML set in /office:body/office:text"],
  ["setFile", "notes.txt", "file added"],
])("tells %s in words", (name, place, text) => {
  expect(operationOf({ name }).line(sampleOf(name).change)).toMatchObject({ place, text });
});
