import fc from "fast-check";
import { expect, it } from "vitest";
import { SEEDED } from "#test/arbitraries";
import { gapsBetween, matchesOutside } from "./sequence.js";

const keys = fc.array(fc.nat(5), { maxLength: 30 });

it("leaves only equal items outside the gaps", () => {
  const check = (a, b) => {
    const gaps = gapsBetween(a, b);
    const matches = [...matchesOutside(gaps, { from: 0, fromEnd: a.length, to: 0, toEnd: b.length })];
    for (const [from, to] of matches) expect(a[from]).toBe(b[to]);
    expect(matches.length + gaps.reduce((sum, { to, toEnd }) => sum + toEnd - to, 0)).toBe(b.length);
  };
  fc.assert(fc.property(keys, keys, check), SEEDED);
});

it("still finds each difference when there are too many for the shortest edit", () => {
  const a = Array.from({ length: 9000 }, (_, index) => index);
  const b = a.filter((key) => key % 3 !== 1);
  expect(gapsBetween(a, b).map(({ from }) => from)).toEqual(a.filter((key) => key % 3 === 1));
});
