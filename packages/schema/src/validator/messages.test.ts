import { describe, expect, it } from "vitest";
import { schemaLoaders } from "#test/schemas";
import { nearest } from "./messages.js";

const { compact } = schemaLoaders();
const LEAVES = "a = element a { empty } b = element b { empty } c = element c { empty }";

async function problemsOf(content, xml) {
  const { problems } = await compact(`start = element r { ${content} } ${LEAVES}`).validate(xml);
  return problems;
}

describe("one fault is one problem, which names its cause", () => {
  it.each([
    ["a, b, c", "<r><a/></r>", "<b> and <c>"],
    ["a | b", "<r/>", "<a> or <b> is missing in <r>"],
    ["(a, c) | (b, c)", "<r/>", "<c> is missing in <r>"],
    ["a?, b, c", "<r><c/></r>", "<b> is missing before <c>"],
    ["a", "<r><a/><a/></r>", "<a> is not allowed here in <r>; no further element is"],
    ["a", "<a/>", "<a> is not allowed as the root; allowed here: <r>"],
    ["element title { text }, a", "<r><titel/><a/></r>", "did you mean <title>?"],
    ["a, b", "<r><a/>x<b/></r>", "text is not allowed here in <r>"],
    ["attribute x { text }, attribute y { text }, a", "<r><a/></r>", "x and y"],
    ["attribute width { text }", '<r widht=""/>', "did you mean width?"],
    ['attribute k { "left" | "right" }', '<r k="rigt"/>', 'allowed: "left" or "right"; did you mean "right"?'],
    ['xsd:byte | "none"', "<r>128</r>", 'it is more than 127; also allowed: "none"'],
    ['xsd:int - "0"', "<r>0</r>", "it is excluded"],
    ["element e { attribute id { xsd:ID } }*", '<r><e id="x"/><e id="x"/></r>', 'another element has the ID "x"'],
    [
      "attribute to { xsd:IDREFS }, element e { attribute id { xsd:ID } }",
      '<r to="x y"><e id="x"/></r>',
      'no element has the ID "y"',
    ],
  ])("%s against %s", async (content, xml, cause) => {
    const problems = await problemsOf(content, xml);
    expect(problems.map(({ message }) => message)).toEqual([expect.stringContaining(cause)]);
  });

  it("numbers each step of a path among the siblings of its name, as XPath does", async () => {
    const xml = "<r><p><a/><b/><a/></p><p><b/><a/><b/>\n <a x=''/></p></r>";
    const problems = await problemsOf("element p { (a | b)* }*", xml);
    expect(problems).toMatchObject([{ path: "/r/p[2]/a[2]", line: 2, column: 2 }]);
  });

  it("cuts a long list short, and says by how many", async () => {
    const words = [..."abcdefghijklmnopqrst"].map((letter) => `"${letter}"`);
    const [{ message }] = await problemsOf(words.join(" | "), "<r>nothing</r>");
    expect(message).toContain('"k", "l" or 8 more');
  });
});

describe("nearest", () => {
  it.each([
    ["colour", ["collar", "color"], "color"],
    ["WIDTH", ["width"], "width"],
    ["drawing:name", ["table:name"], "table:name"],
    ["abc", ["axy"], undefined],
    ["same", ["same"], undefined],
  ])("takes %s among %j for %s", (found, candidates, meant) => {
    expect(nearest(found, candidates)).toBe(meant);
  });
});
