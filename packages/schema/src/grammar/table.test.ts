import { describe, expect, it } from "vitest";
import { schemaLoaders, validAmong } from "#test/schemas";
import { Schema } from "../index.js";
import { fromTable, toTable } from "./table.js";

const { compact } = schemaLoaders();
const throughTable = (text) => new Schema(fromTable(toTable(compact(text).grammar)));

describe("a grammar that was stored as a table", () => {
  it("validates with every kind of pattern, and through circles", async () => {
    const schema = throughTable(`
      namespace n = "urn:n"
      start = tree
      tree = element tree {
        attribute size { list { (xsd:int { maxInclusive = "9" } - "0")+ } }?,
        attribute n:* - n:no { "on" | empty }*,
        (tree* & element note { text }? & element never { notAllowed }?)
      }`);
    const valid = [
      '<tree size="1 9"><tree><tree/></tree><note>x</note><tree/></tree>',
      '<tree xmlns:n="urn:n" n:a="on" n:b=""/>',
    ];
    const invalid = [
      '<tree size="10"/>',
      '<tree size="1 0"/>',
      '<tree xmlns:n="urn:n" n:no="on"/>',
      '<tree xmlns:n="urn:n" n:a="off"/>',
      "<tree><tree><note/><note/></tree></tree>",
      "<tree><never/></tree>",
    ];
    expect(await validAmong(schema, [...valid, ...invalid])).toEqual(valid);
  });

  it("keeps prefixes, and tells apart named types that say the same", () => {
    const { model } = throughTable(`
      namespace n = "urn:n"
      start = element n:r { attribute width { length }, attribute count { number }, attribute other { xsd:int } }
      length = xsd:int
      number = xsd:int`);
    const types = model.element("n:r").attributes.map(({ attribute }) => [attribute.name, attribute.values.type.name]);
    expect(Object.fromEntries(types)).toEqual({ width: "length", count: "number", other: "xs:int" });
  });

  it("has one row for patterns that say the same", () => {
    const text = "element r { element a { attribute x { xsd:int } }, element b { attribute x { xsd:int } } }";
    const [a, b] = throughTable(text).grammar.start.content.members;
    expect(a.content).toBe(b.content);
  });
});
