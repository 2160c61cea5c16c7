// The verdicts are those of RELAX NG's section 6, and Jing agrees with them.
import { describe, expect, it } from "vitest";
import { schemaLoaders, validAmong } from "#test/schemas";

const { compact } = schemaLoaders();
const LEAVES = "a = element a { empty } b = element b { empty } c = element c { empty }";
const holding = (content) => compact(`start = element r { ${content} } ${LEAVES}`);
const withChildren = (letters) => `<r>${letters.replace(/./g, "<$&/>")}</r>`;

/** Every string of up to `length` of the letters a, b and c. */
function wordsUpTo(length) {
  if (length === 0) return [""];
  return ["", ...wordsUpTo(length - 1).flatMap((word) => [`${word}a`, `${word}b`, `${word}c`])];
}

describe("derivatives", () => {
  it.each([
    ["a?, a, b*", /^a?ab*$/],
    ["(a, b) | (a, c)+", /^(ab|(ac)+)$/],
    ["(a*, b?)*, c", /^[ab]*c$/],
    ["(a | b)*, a, (a | b)", /^[ab]*a[ab]$/],
    ["(a, b) & c*", /^c*ac*bc*$/],
    ["(a & b)+", /^(ab|ba)+$/],
  ])("take the same children for %s as %s does", async (content, expression) => {
    const words = wordsUpTo(4);
    const wanted = words.filter((word) => expression.test(word));
    expect(await validAmong(holding(content), words.map(withChildren))).toEqual(wanted.map(withChildren));
  });

  it.each([
    [
      "a child's content decides what follows it",
      "(element x { a }, b) | (element x { a? , c? }, c)",
      ["<r><x><a/></x><b/></r>", "<r><x><a/></x><c/></r>", "<r><x/><c/></r>"],
      ["<r><x/><b/></r>", "<r><x><a/><c/></x><b/></r>"],
    ],
    [
      "an attribute's value decides the content",
      '(attribute k { "1" }, a) | (attribute k { "2" }, b)',
      ['<r k="1"><a/></r>', '<r k="2"><b/></r>'],
      ['<r k="1"><b/></r>', "<r><a/></r>"],
    ],
    [
      "attributes come in any order",
      "attribute x { text }, a, attribute y { text }",
      ['<r y="" x=""><a/></r>'],
      ['<r y=""><a/></r>'],
    ],
    ["text keeps its place in a group", "a, text, b", ["<r> <a/>x<b/> </r>"], ["<r>x<a/><b/></r>", "<r><a/><b/>x</r>"]],
    [
      "text is joined across comments and sections",
      'xsd:int "123"',
      ["<r>1<!-- -->2<![CDATA[3]]></r>"],
      ["<r>123<!-- -->4</r>"],
    ],
    ["white space is nothing, however it is written", "empty", ["<r> &#32;\n</r>"], ["<r>&#160;</r>"]],
    ["white space alone is a datum too", 'xsd:string { length = "1" }', ["<r> </r>"], ["<r/>", "<r>  </r>"]],
    ["a list matches word by word", 'list { xsd:int+, "cm" }', ["<r> 1\n2 cm</r>"], ["<r>cm</r>", "<r>1cm</r>"]],
    [
      "a QName is read where it stands",
      "element q { xsd:QName }+",
      ['<r><q xmlns:p="urn:p">p:x</q></r>'],
      ['<r><q xmlns:p="urn:p">p:x</q><q>p:x</q></r>'],
    ],
  ])("%s", async (_, content, valid, invalid) => {
    expect(await validAmong(holding(content), [...valid, ...invalid])).toEqual(valid);
  });

  it.each([30, 31, 33, 70])("tell %i alternatives apart", async (count) => {
    const numbers = Array.from({ length: count }, (_, index) => index);
    const schema = holding(numbers.map((n) => `(attribute k { "${n}" }, element e${n} { empty })`).join(" | "));
    const valid = numbers.map((n) => `<r k="${n}"><e${n}/></r>`);
    const invalid = numbers.slice(1).map((n) => `<r k="0"><e${n}/></r>`);
    expect(await validAmong(schema, [...valid, ...invalid])).toEqual(valid);
  });
});
