import { expect, it } from "vitest";
import { spellAttrs } from "./line.js";

it.each([
  [
    { styleId: "Note", character: { bold: true, fontSize: 12, color: null } },
    "style Note, bold, fontSize 12, no color",
  ],
  [{ character: { bold: false, boldAsian: false, italicComplex: true } }, "no bold, italicComplex"],
  [{ cell: { fill: { type: "auto" } } }, 'fill {"type":"auto"}'],
  [null, ""],
])("spells %j", (attrs, words) => {
  expect(spellAttrs(attrs)).toBe(words);
});
