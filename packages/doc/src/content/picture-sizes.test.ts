import { expect, it } from "vitest";
import { inspectPicture } from "./pictures.js";

const TWO_BY_ONE_INCH = { width: "5.08cm", height: "2.54cm" };

it.each(["0 0 192 96", "0,0,192,96", "10  20 192 96", " 0, 0, 192, 96 "])("measures the viewBox %j", (box) => {
  const svg = Buffer.from(`<svg xmlns="http://www.w3.org/2000/svg" viewBox="${box}"/>`);
  expect(inspectPicture(svg).size({})).toEqual(TWO_BY_ONE_INCH);
});

it("measures a JPEG whose first segment has the size", () => {
  const jpeg = Buffer.from("ffd8ffc0000b08006000c001011100ffd9", "hex");
  expect(inspectPicture(jpeg).size({})).toEqual(TWO_BY_ONE_INCH);
});
