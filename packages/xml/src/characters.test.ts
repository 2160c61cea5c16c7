import { expect, it } from "vitest";
import { sequenceLength } from "./characters.js";

it.each([
  ["U+0080, the first of two bytes", "c280", 2],
  ["U+0800, the first of three bytes", "e0a080", 3],
  ["U+10000, the first of four bytes", "f0908080", 4],
  ["U+007F spelled with two bytes", "c1bf", 0],
  ["U+07FF spelled with three bytes", "e09fbf", 0],
  ["U+FFFD spelled with four bytes", "f08fbfbd", 0],
])("takes only the shortest UTF-8: %s", (_, hex, length) => {
  expect(sequenceLength(Buffer.from(hex, "hex"), 0)).toBe(length);
});
