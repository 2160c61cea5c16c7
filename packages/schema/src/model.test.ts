import fs from "node:fs";
import { describe, expect, it } from "vitest";
import { refusal, scratchFolder } from "#test/build";
import { loadSchema } from "./index.js";

const scratch = scratchFolder();

function write(name, content) {
  const namespaces =
    'xmlns="http://relaxng.org/ns/structure/1.0" xmlns:x="urn:x" datatypeLibrary="http://www.w3.org/2001/XMLSchema-datatypes"';
  fs.writeFileSync(scratch(name), `<grammar ${namespaces}>\n${content}</grammar>`);
  return scratch(name);
}
const leaf = (name) => `<element name="${name}"><empty/></element>`;
const model = (content, more = "") =>
  loadSchema(write("a.rng", `<start><element name="root">${content}</element></start>${more}`)).model;
const root = (content, more) => model(content, more).elements.find(({ name }) => name.local === "root");

describe("the schema model", () => {
  it("tells which children are required, repeat, and come first", () => {
    const { children, allowsText } = root(
      `<optional>${leaf("z")}</optional><oneOrMore><choice>${leaf("m")}${leaf("n")}</choice></oneOrMore><interleave>${leaf("b")}${leaf("a")}</interleave>`,
    );
    expect(
      children.map(({ name, isRequired, mayRepeat, order }) => [name.local, isRequired, mayRepeat, order]),
    ).toEqual([
      ["a", true, false, 2],
      ["b", true, false, 2],
      ["m", false, true, 1],
      ["n", false, true, 1],
      ["z", false, false, 0],
    ]);
    expect(allowsText).toBe(false);
  });

  it("requires an attribute only if every choice does, and joins its values", () => {
    const kind = (word) => `<attribute name="x:kind"><value>${word}</value></attribute>`;
    const size = '<attribute name="size"><data type="integer"><param name="minInclusive">1</param></data></attribute>';
    expect(root(`<choice>${kind("b")}<group>${kind("a")}${size}</group></choice>`).attributes).toEqual([
      {
        name: { uri: "", local: "size" },
        isRequired: false,
        value: {
          words: [],
          isOpen: false,
          datatypes: [
            { library: "http://www.w3.org/2001/XMLSchema-datatypes", type: "integer", facets: [["minInclusive", "1"]] },
          ],
        },
      },
      {
        name: { uri: "urn:x", local: "kind" },
        isRequired: true,
        value: { words: ["a", "b"], isOpen: false, datatypes: [] },
      },
    ]);
  });

  it("follows recursion, includes, overrides and combined definitions", () => {
    write("b.rng", `<define name="item">${leaf("old")}</define><define name="more">${leaf("one")}</define>`);
    const include =
      '<include href="b.rng"><define name="item"><element name="item"><optional><ref name="item"/></optional></element></define></include>';
    const { elements } = model(
      '<ref name="item"/><ref name="more"/>',
      `${include}<define name="more" combine="choice">${leaf("two")}</define>`,
    );
    expect(elements.map(({ name }) => name.local)).toEqual(["item", "one", "root", "two"]);
  });

  it.each([
    ['<ref name="x"/>', "", /a\.rng:2:29: "x" is not defined/],
    ['<ref name="x"/>', '<define name="x"><ref name="x"/></define>', /refers to itself/],
    ['<ref name="x"/>', '<define name="x"><empty/></define><define name="x"><text/></define>', /defined twice/],
    ["<sequence/>", "", /not a pattern/],
    ["<empty/>", '<include href="a.rng"/>', /includes itself/],
  ])("refuses %s %s", (content, more, message) => {
    expect(() => model(content, more)).toThrow(refusal("invalid-schema", message));
  });
});
