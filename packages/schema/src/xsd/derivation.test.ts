// The verdicts are those of XML Schema 1.0, part 1, and xmllint agrees with them.
import { describe, expect, it } from "vitest";
import { refusal } from "#test/build";
import { schemaLoaders, validAmong } from "#test/schemas";

const { xsd } = schemaLoaders();
const NAMESPACES = 'xmlns:i="http://www.w3.org/2001/XMLSchema-instance" xmlns:xs="http://www.w3.org/2001/XMLSchema"';
const typed = (type, content = "") => `<r ${NAMESPACES} i:type="${type}">${content}</r>`;
const optional = (name) => `<xs:sequence><xs:element name="${name}" minOccurs="0"/></xs:sequence>`;
const derived = (name, how, base, content = "") =>
  `<xs:complexType name="${name}"><xs:complexContent>
    <xs:${how} base="${base}">${content}</xs:${how}>
  </xs:complexContent></xs:complexType>`;
const TYPES = [
  `<xs:complexType name="Base">${optional("a")}<xs:attribute name="x"/><xs:attribute name="y"/></xs:complexType>`,
  derived("More", "extension", "Base", optional("b")),
  derived("Less", "restriction", "Base", '<xs:attribute name="x" use="prohibited"/>'),
  derived("LessThanMore", "restriction", "More"),
  '<xs:complexType name="Other"/>',
].join("");

describe("derived types", () => {
  it.each([
    ["More", ['<r x=""><a/><b/></r>'], ["<r><b/><a/></r>"]],
    ["Less", ['<r y=""/>'], ['<r x=""/>', "<r><a/></r>"]],
  ])("give %s the right part of its base", async (type, valid, invalid) => {
    const schema = xsd(`${TYPES}<xs:element name="r" type="${type}"/>`);
    expect(await validAmong(schema, [...valid, ...invalid])).toEqual(valid);
  });

  it.each([
    ["", "", ["Base", "More", "Less", "LessThanMore"]],
    ['block="extension"', "", ["Base", "Less"]],
    ['block="restriction"', "", ["Base", "More"]],
    ["", 'blockDefault="#all"', ["Base"]],
  ])("may be chosen by xsi:type, given %j and %j", async (onElement, onSchema, allowed) => {
    const schema = xsd(`${TYPES}<xs:element name="r" type="Base" ${onElement}/>`, onSchema);
    const documents = ["Base", "More", "Less", "LessThanMore", "Other"].map((type) => typed(type));
    expect(await validAmong(schema, documents)).toEqual(allowed.map((type) => typed(type)));
  });

  it.each([
    ["xs:integer", ["xs:byte", "xs:positiveInteger", "xs:unsignedByte"], ["xs:decimal", "xs:double"]],
    ["xs:token", ["xs:NMTOKEN"], ["xs:string", "xs:NMTOKENS", "xs:int"]],
    ["Union", ["xs:int", "xs:short", "xs:boolean"], ["xs:long"]],
  ])("of %s include %j and not %j", async (declared, allowed, others) => {
    const union = '<xs:simpleType name="Union"><xs:union memberTypes="xs:int xs:boolean"/></xs:simpleType>';
    const schema = xsd(`${union}<xs:element name="r" type="${declared}"/>`);
    const documents = [...allowed, ...others].map((type) => typed(type, "1"));
    expect(await validAmong(schema, documents)).toEqual(documents.slice(0, allowed.length));
  });

  it.each([
    ["", ["head", "same", "more", "deep"]],
    ['abstract="true"', ["same", "more", "deep"]],
    ['block="extension"', ["head", "same"]],
    ['block="substitution"', ["head"]],
  ])("let elements stand in for a head with %j", async (attributes, allowed) => {
    const schema = xsd(`${TYPES}
      <xs:element name="r"><xs:complexType><xs:sequence><xs:element ref="head"/></xs:sequence></xs:complexType></xs:element>
      <xs:element name="head" type="Base" ${attributes}/>
      <xs:element name="same" substitutionGroup="head"/>
      <xs:element name="more" type="More" substitutionGroup="head"/>
      <xs:element name="deep" substitutionGroup="more"/>`);
    const holding = (name) => `<r><${name}/></r>`;
    expect(await validAmong(schema, ["head", "same", "more", "deep"].map(holding))).toEqual(allowed.map(holding));
  });

  it("must match one pattern of each step of a restriction", async () => {
    const restriction = (name, base, patterns) =>
      `<xs:simpleType name="${name}"><xs:restriction base="${base}">
        ${patterns.map((pattern) => `<xs:pattern value="${pattern}"/>`).join("")}
      </xs:restriction></xs:simpleType>`;
    const types = restriction("One", "xs:string", ["a.", "b."]) + restriction("Two", "One", [".1"]);
    const schema = xsd(`${types}<xs:element name="r" type="Two"/>`);
    const valid = ["<r>a1</r>", "<r>b1</r>"];
    expect(await validAmong(schema, [...valid, "<r>c1</r>", "<r>a2</r>"])).toEqual(valid);
  });

  it("cannot derive from themselves", () => {
    const circle = derived("A", "extension", "B") + derived("B", "extension", "A");
    expect(() => xsd(circle)).toThrow(refusal("invalid-schema", '"A" is defined in terms of itself'));
  });
});
