import { describe, expect, it } from "vitest";
import { combine, oneOrMore, optional, TEXT, zeroOrMore } from "../grammar/patterns.js";
import { MANY, occurrenceCounter, orderOfChildren, reach } from "./occurrences.js";

const name = (local) => ({ kind: "name", uri: "", local });
const element = (local, content = TEXT) => ({ kind: "element", name: name(local), content });
const attribute = (local) => ({ kind: "attribute", name: name(local), content: TEXT });
const group = (...members) => combine("group", members);
const choice = (...members) => combine("choice", members);
const interleave = (...members) => combine("interleave", members);
const [a, b, c, d] = [..."abcd"].map((local) => element(local));

describe("how often a child occurs", () => {
  it.each([
    ["a", a, 1, 1],
    ["a?", optional(a), 0, 1],
    ["a+", oneOrMore(a), 1, MANY],
    ["a | b", choice(a, b), 0, 1],
    ["(a, b) | (c, a)", choice(group(a, b), group(c, a)), 1, 1],
    ["a?, b, a?", group(optional(a), b, optional(a)), 0, MANY],
    ["a, a, a", group(a, a, a), MANY, MANY],
    ["(a | b)+", oneOrMore(choice(a, b)), 0, MANY],
    ["one element named a or b", { ...a, name: { kind: "choice", members: [name("a"), name("b")] } }, 0, 1],
    ["a beside an attribute a", group(optional(a), attribute("a")), 0, 1],
    ["a beside an element that holds a", group(optional(a), element("b", a)), 0, 1],
  ])("in %s", (_, pattern, least, most) => {
    expect(occurrenceCounter()(pattern).get("a")).toEqual({ least, most });
  });
});

describe("the order of children", () => {
  it.each([
    ["c, a?, b", group(c, optional(a), b), { c: 0, a: 1, b: 2 }],
    ["a, (b & c), d", group(a, interleave(b, c), d), { a: 0, b: 1, c: 1, d: 2 }],
    ["(a, b)*, c", group(zeroOrMore(group(a, b)), c), { a: 0, b: 0, c: 1 }],
    ["a, b, a", group(a, b, a), { a: 0, b: 0 }],
    ["(a, b) | (b, c) | (c, a)", choice(group(a, b), group(b, c), group(c, a)), { a: 0, b: 0, c: 0 }],
    ["an attribute between a and b", group(a, attribute("x"), b), { a: 0, b: 1 }],
  ])("in %s", (_, pattern, order) => {
    expect(Object.fromEntries(orderOfChildren([...reach(pattern)], occurrenceCounter()))).toEqual(order);
  });
});
