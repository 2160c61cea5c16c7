// Each case is under the section of RELAX NG that decides it, and Jing agrees with them all.
import { describe, expect, it } from "vitest";
import { refusal } from "#test/build";
import { schemaLoaders } from "#test/schemas";

const { compact } = schemaLoaders();
const holding = (content) => compact(`namespace n = "urn:n" namespace m = "urn:m" element r { ${content} }`);

describe("the restrictions of RELAX NG", () => {
  it.each([
    // 7.1
    ["attribute a { attribute b { text } }", "<attribute> is not allowed in an attribute"],
    ["(attribute a { text }, element b { empty })+", "not allowed in a group or interleave that repeats"],
    ["list { text }", "<text> is not allowed in a list"],
    ['list { "a" & "b" }', "<interleave> is not allowed in a list"],
    ["string - (empty)", "<empty> is not allowed in the except of data"],
    // 7.2
    ["xsd:int, element a { empty }", "data cannot repeat or stand beside other content"],
    ["xsd:int+", "data cannot repeat or stand beside other content"],
    // 7.3
    ["attribute a { text }, attribute a { text }?", "the attribute a is allowed twice"],
    ["attribute n:a { text }, attribute n:* { text }*", "the attribute {urn:n}a is allowed twice"],
    ["attribute n:* { text }*, attribute * - m:* { text }*", "a wildcard is allowed twice"],
    ["attribute * { text }", "an attribute with a wildcard must be in oneOrMore"],
    // 7.4
    ["element a { empty } & element (a | b) { text }", "a is on two sides of an interleave"],
    ["mixed { text, element a { empty } }", "text is on two sides of an interleave"],
  ])("refuses %s", (content, cause) => {
    expect(() => holding(content)).toThrow(refusal("invalid-schema", cause));
  });

  it.each([
    "(attribute a { text } | element b { empty })+",
    "list { xsd:int+, xsd:token }",
    "attribute a { text }, xsd:int",
    "attribute a { xsd:int } | attribute a { text }",
    "attribute n:a { text }, attribute n:* - n:a { text }*, attribute * - n:* { text }*",
    "element a { empty }, element a { text }",
    // The restrictions hold for what is left after simplifying.
    "(notAllowed, list { text }) | empty",
  ])("allows %s", (content) => {
    expect(holding(content).model.roots.map(({ name }) => name)).toEqual(["r"]);
  });

  it("wants only elements at the start", () => {
    expect(() => compact("element r { empty }?")).toThrow(refusal("invalid-schema", "not allowed in the start"));
  });

  it("refuses a shared pattern that is right in one place and wrong in another, where it is written", () => {
    const schema = "start = element r { element ok { x }, element wrong { list { x } } }\nx = attribute a { text }";
    expect(() => compact(schema)).toThrow(refusal("invalid-schema", "2:5: <attribute> is not allowed in a list"));
  });
});
