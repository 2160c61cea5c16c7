// The verdicts are those of XML Schema 1.0, part 1, and xmllint agrees with them.
import { describe, expect, it } from "vitest";
import { refusal } from "#test/build";
import { schemaLoaders, validAmong } from "#test/schemas";

const { xsd } = schemaLoaders();
const TARGET = 'targetNamespace="urn:t" xmlns:t="urn:t"';
const root = (content) => `<xs:element name="r"><xs:complexType>${content}</xs:complexType></xs:element>`;
const counted = (bounds) => xsd(root(`<xs:sequence><xs:element name="a" ${bounds}/></xs:sequence>`));
const withChildren = (letters) => `<r>${letters.replace(/./g, "<$&/>")}</r>`;
const inTarget = (content, attributes = "") =>
  `<t:r xmlns:t="urn:t" xmlns:o="urn:o" xmlns:p="urn:p" ${attributes}>${content}</t:r>`;

describe("particles", () => {
  it.each([
    [0, 1],
    [0, 6],
    [2, 2],
    [3, 10],
    [7, 8],
    [0, Infinity],
    [5, Infinity],
  ])("occur from %d to %d times", async (least, most) => {
    const schema = counted(`minOccurs="${least}" maxOccurs="${most === Infinity ? "unbounded" : most}"`);
    const byCount = Array.from({ length: 13 }, (_, count) => withChildren("a".repeat(count)));
    expect(await validAmong(schema, byCount)).toEqual(byCount.slice(least, most + 1));
  });

  it.each([
    ['minOccurs="2"', "minOccurs is greater than maxOccurs"],
    ['minOccurs="unbounded"', 'minOccurs cannot be "unbounded"'],
    ['maxOccurs="-1"', 'maxOccurs cannot be "-1"'],
  ])("cannot have %s", (bounds, cause) => {
    expect(() => counted(bounds)).toThrow(refusal("invalid-schema", cause));
  });

  it.each([
    ['<xs:all><xs:element name="a"/><xs:element name="b" minOccurs="0"/></xs:all>', ["a", "ab", "ba"], ["b", "aa"]],
    [
      '<xs:choice maxOccurs="2"><xs:element name="a" maxOccurs="2"/><xs:element name="b"/></xs:choice>',
      ["aaaa", "baa"],
      ["", "aba", "aaaaa"],
    ],
  ])("are combined by %s", async (content, valid, invalid) => {
    const documents = [...valid, ...invalid].map(withChildren);
    expect(await validAmong(xsd(root(content)), documents)).toEqual(valid.map(withChildren));
  });
});

describe("wildcards", () => {
  it.each([
    ['namespace="##other" processContents="skip"', ["<o:x/>"], ["<t:x/>", "<x/>"]],
    ['namespace="##local urn:o" processContents="skip"', ["<x/>", "<o:x/>"], ["<p:x/>", "<t:x/>"]],
    ['namespace="##targetNamespace" processContents="skip"', ["<t:int>x</t:int>"], ["<int/>"]],
    ['processContents="lax"', ["<t:int>1</t:int>", "<t:x/>"], ["<t:int>x</t:int>", "<x><t:int>x</t:int></x>"]],
    ['processContents="strict"', ["<t:int>1</t:int>"], ["<t:int>x</t:int>", "<t:x/>"]],
  ])("admit elements by %s", async (wildcard, valid, invalid) => {
    const global = '<xs:element name="int" type="xs:int"/>';
    const schema = xsd(root(`<xs:sequence><xs:any ${wildcard}/></xs:sequence>`) + global, TARGET);
    const documents = [...valid, ...invalid].map((content) => inTarget(content));
    expect(await validAmong(schema, documents)).toEqual(documents.slice(0, valid.length));
  });

  const anyAttribute = (namespace) => `<xs:anyAttribute namespace="${namespace}" processContents="skip"/>`;
  const withAttribute = (name) => inTarget("", `${name}=""`);
  const ATTRIBUTES = ["x", "t:x", "o:x", "p:x"].map(withAttribute);

  it("admit only the attributes that a type and its group both do", async () => {
    const group = `<xs:attributeGroup name="g">${anyAttribute("##other")}</xs:attributeGroup>`;
    const schema = xsd(group + root(`<xs:attributeGroup ref="t:g"/>${anyAttribute("urn:t urn:o")}`), TARGET);
    expect(await validAmong(schema, ATTRIBUTES)).toEqual(["o:x"].map(withAttribute));
  });

  it.each([
    ["extension", ["x", "o:x", "p:x"], "##local"],
    ["restriction", ["o:x"], "urn:o"],
  ])("in a type derived by %s admit %j", async (how, names, own) => {
    const base = `<xs:complexType name="B">${anyAttribute("urn:o urn:p")}</xs:complexType>`;
    const derived = `<xs:complexContent><xs:${how} base="t:B">${anyAttribute(own)}</xs:${how}></xs:complexContent>`;
    expect(await validAmong(xsd(base + root(derived), TARGET), ATTRIBUTES)).toEqual(names.map(withAttribute));
  });
});
