import { expect, it } from "vitest";
import { Alignment } from "./excerpt.js";

it("finds the old index of each line around an insertion and a removal", () => {
  const alignment = new Alignment();
  alignment.add(1, 2);
  alignment.add(4, -3);
  expect([0, 1, 2, 3, 4, 5].map((index) => alignment.oldOf(index))).toEqual([0, undefined, undefined, 1, 5, 6]);
});
