import { apply, fromChanges } from "odfsmith";
import { describe, expect, it } from "vitest";
import { refusal } from "#test/build";

const textOf = (document) => document.body.paragraphs.map(({ text }) => text);
const sample = () =>
  fromChanges({
    changes: [
      { name: "addParagraph", start: [1] },
      { name: "addText", start: [1, 1], text: "abcd" },
      { name: "addParagraph", start: [2] },
      { name: "addText", start: [2, 1], text: "xy" },
    ],
  });

describe("a range", () => {
  it.each([
    ["just before its start", [1, 2]],
    ["in another parent", [2, 2]],
    ["at another depth", [1]],
  ])("cannot end %s", (_, end) => {
    const changes = [{ name: "delete", start: [1, 3], end }];
    expect(() => apply(sample(), { changes })).toThrow(refusal("invalid-changes", "must follow the start"));
  });

  it("may take in the end of a paragraph only in changes without a version", () => {
    const changes = [{ name: "delete", start: [1, 3], end: [1, 5] }];
    const document = sample();
    expect(() => apply(document, { version: 1, changes })).toThrow(refusal("invalid-address", "nothing at [1,5]"));
    apply(document, { changes });
    expect(textOf(document)).toEqual(["ab", "xy"]);
  });

  it("moves to a position that counts without it", () => {
    const document = sample();
    apply(document, { changes: [{ name: "move", start: [1, 1], end: [1, 2], to: [1, 2] }] });
    expect(textOf(document)).toEqual(["cabd", "xy"]);
  });
});

it.each(["shape", "constructor"])("makes a frame for a drawing of the type %s", (type) => {
  const document = sample();
  apply(document, { changes: [{ name: "addDrawing", start: [1, 1], type }] });
  expect(JSON.stringify(document.content.root.toMarkup())).toContain('"draw:frame"');
});
