import { expect, it } from "vitest";
import { stretches } from "./stretches.js";

const run = (first, repeat) => ({ first, repeat });

it("cuts wherever any list has a boundary, and ends with the longer of the two sides", () => {
  const ours = [run(0, 3), run(3, 2)];
  const theirs = [run(0, 2)];
  expect([...stretches(ours, theirs, [run(0, 4), run(4, 100)])]).toEqual([
    { ...run(0, 2), ours: ours[0], theirs: theirs[0] },
    { ...run(2, 1), ours: ours[0] },
    { ...run(3, 1), ours: ours[1] },
    { ...run(4, 1), ours: ours[1] },
  ]);
});
