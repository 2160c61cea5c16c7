// The verdicts are those of the standard for the compact syntax, and Jing agrees with them.
import { describe, expect, it } from "vitest";
import { refusal } from "#test/build";
import { schemaLoaders, validAmong } from "#test/schemas";

const { compact, write } = schemaLoaders();

describe("the compact syntax", () => {
  it.each([
    [
      "a repeat binds tighter than a comma",
      "element r { element a { empty }, element b { empty }+ }",
      ["<r><a/><b/><b/></r>"],
      ["<r><a/><b/><a/><b/></r>", "<r><a/></r>"],
    ],
    [
      "the default namespace is for elements alone",
      'default namespace n = "urn:n" element r { attribute a { text } }',
      ['<r xmlns="urn:n" a=""/>'],
      ['<r a=""/>', '<n:r xmlns:n="urn:n" n:a=""/>'],
    ],
    [
      "wildcards have exceptions",
      'namespace n = "urn:n" element * - ((n:* - n:ok) | bad) { empty }',
      ["<any/>", '<ok xmlns="urn:n"/>'],
      ["<bad/>", '<any xmlns="urn:n"/>'],
    ],
    [
      "keywords are names, and escaped they are identifiers",
      "start = \\element \\element = element element { attribute text { text } }",
      ['<element text=""/>'],
      ["<element/>"],
    ],
    [
      "literals are joined and unescaped",
      `element r { string "a" ~ '"' ~ """\\x{41}#\\x{a}""" }`,
      ['<r>a"A#\n</r>'],
      ['<r>a"A#</r>'],
    ],
    ["a bare literal is a token", 'element r { "a b" }', ["<r> a  b </r>"], ["<r>ab</r>"]],
    [
      "data has parameters and exceptions",
      'element r { xsd:int { minInclusive = "1" maxInclusive = "3" } - xsd:int "2" }',
      ["<r>1</r>", "<r>3</r>"],
      ["<r>02</r>", "<r>4</r>"],
    ],
    [
      "definitions combine, also through a div",
      "start = element r { x } x &= element a { empty } div { x &= element b { empty } }",
      ["<r><b/><a/></r>"],
      ["<r><a/></r>"],
    ],
    [
      "parent reaches the outer grammar",
      "start = grammar { start = element r { parent x } x = empty } x = element a { empty }",
      ["<r><a/></r>"],
      ["<r/>"],
    ],
    [
      "annotations and comments say nothing",
      'namespace n = "urn:n" n:note [ "]" n:in [ ] ] # start = x\nstart = [ n:a = "1" ] element r { empty >> n:b [ ] }',
      ["<r/>"],
      ["<r>x</r>"],
    ],
  ])("%s", async (_, schema, valid, invalid) => {
    expect(await validAmong(compact(schema), [...valid, ...invalid])).toEqual(valid);
  });

  it("replaces the definitions of an included file, and hands it a namespace", async () => {
    write("base.rnc", "start = element r { x } x = element old { empty }");
    const schema = compact('namespace n = "urn:n" include "base.rnc" inherit = n { x = element n:new { empty } }');
    const valid = ['<r xmlns="urn:n"><new/></r>'];
    const invalid = ['<r xmlns="urn:n"><old/></r>', '<r><new xmlns="urn:n"/></r>'];
    expect(await validAmong(schema, [...valid, ...invalid])).toEqual(valid);
  });

  it("keeps ## comments as documentation", () => {
    const { model } = compact("start = r\n# Not this.\n## One.\n## Two.\nr = element r { empty }");
    expect(model.element("r").documentation).toBe("One.\nTwo.");
  });

  it.each([
    ["element r { text, empty | empty }", "1:25: different operators need parentheses"],
    ['element r {\r\n  "a\n" }', "2:3: the literal does not end"],
    ["element r { empty", '1:18: "}" is expected, not the end of the file'],
    ["element r { n:int }", '1:13: the prefix "n" is not declared'],
    ["element r { % }", '1:13: "%" is not expected here'],
    ["start = x x = x", '"x" refers to itself with no element between'],
    ["start = element r { x } x |= text x &= empty", 'by "choice" alone or by "interleave" alone'],
  ])("refuses %j", (schema, cause) => {
    expect(() => compact(schema)).toThrow(refusal("invalid-schema", cause));
  });
});
