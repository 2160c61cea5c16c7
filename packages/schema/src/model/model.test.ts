import fs from "node:fs";
import { describe, expect, it } from "vitest";
import { refusal, scratchFolder } from "#test/build";
import { loadSchema } from "../index.js";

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
const root = (content, more) => model(content, more).elements.find(({ name }) => name === "root");

describe("the schema model", () => {
  it("tells which children are required, repeat, and come first", () => {
    const { children, allowsText } = root(
      `<optional>${leaf("z")}</optional><oneOrMore><choice>${leaf("m")}${leaf("n")}</choice></oneOrMore><interleave>${leaf("b")}${leaf("a")}</interleave>`,
    );
    expect(
      children.map(({ element, isRequired, mayRepeat, order }) => [element.name, isRequired, mayRepeat, order]),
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
    const { attributes } = root(`<choice>${kind("b")}<group>${kind("a")}${size}</group></choice>`);
    expect(
      attributes.map(({ attribute: { name, values }, isRequired }) => [
        name,
        isRequired,
        values.words,
        values.datatypes,
      ]),
    ).toEqual([
      [
        "size",
        false,
        [],
        [{ library: "http://www.w3.org/2001/XMLSchema-datatypes", type: "integer", facets: [["minInclusive", "1"]] }],
      ],
      ["x:kind", true, ["a", "b"], []],
    ]);
  });

  it("keeps the definitions of one name apart, and cannot be changed", () => {
    const named = (parent, content) => `<element name="${parent}"><element name="name">${content}</element></element>`;
    const own = model(
      named("person", leaf("first")) + named("firm", '<ref name="code"/>'),
      '<define name="code"><data type="int"/></define>',
    );
    const name = own.element("name");
    expect([name.definitions.length, name.allowsText, name.children[0].isRequired]).toEqual([2, true, false]);
    expect([name.within("person").children[0].isRequired, name.within("firm").values.type.name]).toEqual([
      true,
      "code",
    ]);
    expect(name.within("firm").parents).toEqual([own.element("firm")]);
    expect(own.types.map(({ kind, name }) => `${kind} ${name}`)).toEqual(["simple code", "builtIn xs:int"]);
    for (const change of [
      () => own.elements.pop(),
      () => Object.assign(name, { name: "" }),
      () => name.values.words.push(""),
    ])
      expect(change).toThrow(TypeError);
  });

  it("reads the compact syntax, with a datatype library of the user's", async () => {
    fs.writeFileSync(scratch("a.rnc"), 'datatypes d = "urn:d"\n## A count.\nelement n { d:multiple { of = "3" } }');
    const library = (_type, [[, of]]) => ({
      refusal: (text) => (text % of === 0 ? undefined : `it is no multiple of ${of}`),
    });
    const schema = loadSchema(scratch("a.rnc"), { datatypeLibraries: { "urn:d": library } });
    expect([schema.model.roots[0].documentation, (await schema.validate("<n>9</n>")).valid]).toEqual([
      "A count.",
      true,
    ]);
    expect((await schema.validate("<n>8</n>")).problems[0].message).toContain("it is no multiple of 3");
    expect(() => loadSchema(scratch("a.rnc"))).toThrow(refusal("invalid-schema", /a\.rnc:3:.*"urn:d" is not known/));
  });

  it("follows recursion, includes, overrides and combined definitions", () => {
    write("b.rng", `<define name="item">${leaf("old")}</define><define name="more">${leaf("one")}</define>`);
    const include =
      '<include href="b.rng"><define name="item"><element name="item"><optional><ref name="item"/></optional></element></define></include>';
    const { elements } = model(
      '<ref name="item"/><ref name="more"/>',
      `${include}<define name="more" combine="choice">${leaf("two")}</define>`,
    );
    expect(elements.map(({ name }) => name)).toEqual(["item", "one", "root", "two"]);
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
