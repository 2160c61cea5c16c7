import fs from "node:fs";
import { describe, expect, it } from "vitest";
import { refusal, scratchFolder } from "#test/build";
import { FEATURES, INSTANCES } from "#test/instances";
import { loadSchema } from "../index.js";

const scratch = scratchFolder();
const features = loadSchema(FEATURES);
const names = (all) => all.map(({ name }) => name);

function write(content, attributes = "", name = "a.xsd") {
  fs.writeFileSync(
    scratch(name),
    `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema" ${attributes}>\n${content}</xs:schema>`,
  );
  return scratch(name);
}
const holding = (particles) =>
  `<xs:element name="r"><xs:complexType><xs:sequence>${particles}</xs:sequence></xs:complexType></xs:element>`;

describe("XSD", () => {
  it.each(INSTANCES)("validates %s as %s", async (xml, isValid) => {
    const { valid, problems } = await features.validate(xml);
    expect(valid, problems[0]?.message).toBe(isValid);
  });

  it("gives the model of types, derivation and substitution", () => {
    const { model } = features;
    const plain = model.type("f:Plain");
    expect([
      plain.kind,
      plain.base.name,
      plain.attributes,
      names(plain.children.map(({ element }) => element)),
    ]).toEqual(["complex", "f:Circle", [], ["f:radius"]]);
    expect(names(model.element("f:drawing").children.map(({ element }) => element))).toEqual([
      "f:circle",
      "f:dot",
      "f:figure",
    ]);
    expect([model.element("f:dot").type.name, model.element("f:home").isNillable]).toEqual(["f:Circle", true]);
    expect([model.type("f:Small").base.kind, model.type("f:Odd").values.words]).toEqual(["builtIn", ["1", "3"]]);
    expect(model.attribute("sizes").values.items.datatypes[0].facets).toEqual([
      ["minInclusive", "1"],
      ["maxExclusive", "10"],
    ]);
    const a = model.element("{urn:features}a");
    expect([a.type, a.definitions.length, a.within("f:all").type.name, a.within("f:open")]).toEqual([
      undefined,
      2,
      "xs:date",
      undefined,
    ]);
    expect(names(model.values.find(({ value }) => value === "none").parents)).toEqual(["limit"]);
  });

  it("counts large bounds exactly", async () => {
    const schema = loadSchema(write(holding('<xs:element name="a" minOccurs="700" maxOccurs="5000"/>')));
    const verdicts = [699, 700, 5000, 5001].map((count) => schema.validate(`<r>${"<a/>".repeat(count)}</r>`));
    expect((await Promise.all(verdicts)).map(({ problems }) => problems.length)).toEqual([1, 0, 0, 1]);
  });

  it("reads what a URL is mapped to, knows the xml attributes, and fetches nothing", async () => {
    const other = write('<xs:element name="b"/>', 'targetNamespace="urn:b"', "b.xsd");
    const file = write(
      `<xs:import namespace="urn:b" schemaLocation="https://example.invalid/b.xsd"/>
      <xs:import namespace="http://www.w3.org/XML/1998/namespace" schemaLocation="https://example.invalid/xml.xsd"/>
      ${holding('<xs:element ref="b:b"/>').replace("</xs:sequence>", '$&<xs:attribute ref="xml:lang"/>')}`,
      'xmlns:b="urn:b"',
    );
    expect(() => loadSchema(file)).toThrow(
      refusal("invalid-schema", /a\.xsd:4:.*\{urn:b}b is not defined.*is not fetched/),
    );
    for (const urls of [
      { "https://example.invalid/b.xsd": other },
      { "https://example.invalid/": scratch() },
      { "urn:b": other },
    ])
      expect((await loadSchema(file, { urls }).validate('<r xml:lang="en"><b xmlns="urn:b"/></r>')).valid).toBe(true);
  });

  it("warns of what it does not check", () => {
    const unique = '<xs:element name="r"><xs:unique name="u"><xs:selector xpath="a"/></xs:unique></xs:element>';
    expect(loadSchema(write(unique)).warnings).toEqual([expect.stringMatching(/a\.xsd:2:22: <unique> is not checked/)]);
  });

  it.each([
    ['<xs:element name="a" type="b"/>', /a\.xsd:2:1: the type b is not defined/],
    ['<xs:group name="g"><xs:sequence><xs:element ref="p:a"/></xs:sequence></xs:group>', /prefix "p" is not bound/],
    ['<xs:group name="g"><xs:sequence><xs:group ref="g"/></xs:sequence></xs:group>', /in terms of itself/],
    ['<xs:simpleType name="s"><xs:restriction base="s"/></xs:simpleType>', /in terms of itself/],
    ['<xs:element name="a" substitutionGroup="a"/>', /in terms of itself/],
    ['<xs:element name="a"/><xs:element name="a"/>', /defined twice/],
    [
      '<xs:simpleType name="s"><xs:restriction base="xs:int"><xs:length value="1"/></xs:restriction></xs:simpleType>',
      /no facet "length"/,
    ],
    ['<xs:complexType name="c"/><xs:attribute name="a" type="c"/>', /simple type is needed/],
    ['<xs:include schemaLocation="none.xsd"/>', /a\.xsd:2:1: cannot read/],
    ['<xs:override schemaLocation="b.xsd"/>', /XSD 1.0 has no <override>/],
    [holding('<xs:element name="a" minOccurs="2"/>'), /greater than maxOccurs/],
  ])("refuses %s", (content, message) => {
    expect(() => loadSchema(write(content))).toThrow(refusal("invalid-schema", message));
  });
});
