import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { SEEDED } from "#test/arbitraries";
import { gapsBetween, matchesOutside, pairByLikeness, wholeOf } from "./sequence.js";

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

/** The length of the longest common subsequence, the slow way. */
function longestCommon(a, b) {
  let above = new Array(b.length + 1).fill(0);
  for (const own of a) {
    const line = [0];
    for (const [at, other] of b.entries()) line.push(own === other ? above[at] + 1 : Math.max(above[at + 1], line[at]));
    above = line;
  }
  return above[b.length];
}

it("matches as many items as can be, in short sequences", () => {
  const check = (a, b) => {
    const matches = [...matchesOutside(gapsBetween(a, b), wholeOf(a, b))];
    expect(matches).toHaveLength(longestCommon(a, b));
  };
  fc.assert(fc.property(keys, keys, check), SEEDED);
});

it("makes one gap of a removal and an addition that touch", () => {
  expect(gapsBetween([..."abcdef"], [..."aXYZdeQ"])).toEqual([
    { from: 1, fromEnd: 3, to: 1, toEnd: 4 },
    { from: 5, fromEnd: 6, to: 6, toEnd: 7 },
  ]);
});

it("looks only at the stretch that it is given", () => {
  const stretch = { from: 1, fromEnd: 3, to: 2, toEnd: 5 };
  expect(gapsBetween([..."xaby"], [..."pqacbr"], stretch)).toEqual([{ from: 2, fromEnd: 2, to: 3, toEnd: 4 }]);
});

it("keeps the longest ordered chain of a long sequence in which an item has moved", () => {
  const a = Array.from({ length: 6000 }, (_, index) => index);
  expect(gapsBetween(a, [5999, ...a.slice(0, -1)])).toEqual([
    { from: 0, fromEnd: 0, to: 0, toEnd: 1 },
    { from: 5999, fromEnd: 6000, to: 6000, toEnd: 6000 },
  ]);
});

describe("pairing by likeness", () => {
  function pairsFor(scores) {
    const whole = wholeOf(scores, scores[0]);
    const gaps = pairByLikeness(whole, (from, to) => scores[from][to]);
    return [...matchesOutside(gaps, whole)];
  }

  it("takes the earliest of equally good partners, even an unlike one", () => {
    expect(pairsFor([[0, 0, 0]])).toEqual([[0, 0]]);
    expect(pairsFor([[0], [0.5], [0.5]])).toEqual([[1, 0]]);
  });

  it("never pairs what must not be", () => {
    expect(pairsFor([[-1, -1]])).toEqual([]);
  });

  function bestTotal(scores, from = 0, to = 0) {
    if (from === scores.length || to === scores[0].length) return 0;
    const withPair = scores[from][to] + bestTotal(scores, from + 1, to + 1);
    return Math.max(withPair, bestTotal(scores, from + 1, to), bestTotal(scores, from, to + 1));
  }

  it("reaches the greatest total", () => {
    const line = fc.array(fc.constantFrom(-1, 0, 0.25, 0.5, 1), { minLength: 4, maxLength: 4 });
    const check = (scores) => {
      const total = pairsFor(scores).reduce((sum, [from, to]) => sum + scores[from][to], 0);
      expect(total).toBe(bestTotal(scores));
    };
    fc.assert(fc.property(fc.array(line, { minLength: 1, maxLength: 5 }), check), SEEDED);
  });

  it("pairs a huge gap from its start, without asking", () => {
    const never = () => expect.unreachable();
    expect(pairByLikeness({ from: 0, fromEnd: 600, to: 0, toEnd: 600 }, never)).toEqual([]);
    expect(pairByLikeness({ from: 0, fromEnd: 600, to: 10, toEnd: 700 }, never)).toEqual([
      { from: 600, fromEnd: 600, to: 610, toEnd: 700 },
    ]);
  });
});
