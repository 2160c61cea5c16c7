import fc from "fast-check";
import { expect, it } from "vitest";
import { SEEDED } from "#test/arbitraries";
import { refusal } from "#test/build";
import { BOOLEAN, BORDER, COLOR, INTEGER, LENGTH, POINTS, TEXT } from "./codecs.js";

const CODECS = { BOOLEAN, BORDER, COLOR, INTEGER, LENGTH, POINTS, TEXT };
const RED = { type: "rgb", value: "ff0000" };

it.each([
  ["LENGTH", "1in", 2540],
  ["LENGTH", "72pt", 2540],
  ["LENGTH", "-0.001mm", 0],
  ["LENGTH", "1.005mm", 101],
  ["LENGTH", "50%", undefined],
  ["POINTS", "1cm", 28.35],
  ["INTEGER", "many", undefined],
  ["COLOR", "transparent", { type: "auto" }],
  ["BOOLEAN", "maybe", undefined],
  ["BORDER", " #ff0000  1mm dashed", { color: RED, style: "dashed", width: 100 }],
  ["BORDER", "1mm groove", { style: "single", width: 100 }],
  ["BORDER", "1mm hidden #ff0000", { style: "none" }],
])("%s reads %j as %j", (codec, text, value) => {
  expect(CODECS[codec].read(text)).toEqual(value);
});

it.each([
  ["LENGTH", "2540", "2.54cm"],
  ["LENGTH", "auto", undefined],
  ["BOOLEAN", "false", "false"],
  ["COLOR", "FF0000", "#FF0000"],
  ["COLOR", { type: "scheme", value: "accent1", fallbackValue: "00ff00" }, "#00ff00"],
  ["COLOR", { type: "scheme", value: "abcdef" }, "transparent"],
  ["BORDER", {}, "0.002cm solid #000000"],
  ["BORDER", { style: "triple", width: 50, color: RED }, "0.05cm solid #ff0000"],
])("%s writes %j as %j", (codec, value, text) => {
  expect(CODECS[codec].write(value)).toBe(text);
});

it.each([
  ["LENGTH", "2cm", "a number"],
  ["LENGTH", 1e15, "a number"],
  ["INTEGER", Number.NaN, "a number"],
  ["TEXT", 1, "a string"],
  ["COLOR", "red", "a colour"],
  ["BORDER", "thin", "an object"],
  ["BOOLEAN", 1, "true or false"],
])("%s refuses %j", (codec, value, wanted) => {
  expect(() => CODECS[codec].write(value)).toThrow(refusal("invalid-changes", `is not ${wanted}`));
});

it("reads back the lengths that it writes", () => {
  const check = (hundredths) => {
    expect(LENGTH.read(LENGTH.write(hundredths))).toBe(hundredths);
    expect(POINTS.read(POINTS.write(hundredths / 100))).toBe(hundredths / 100);
  };
  fc.assert(fc.property(fc.integer({ min: -1e6, max: 1e6 }), check), SEEDED);
});
