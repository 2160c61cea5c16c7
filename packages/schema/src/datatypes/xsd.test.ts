// The expected values are those of XML Schema 1.0, part 2.
import { describe, expect, it } from "vitest";
import { refusal } from "#test/build";
import { checkerMaker } from "./library.js";
import { XSD, XSD_DATATYPES } from "./xsd.js";

const CONTEXT = { uriOf: (prefix) => ({ a: "urn:a", b: "urn:a", c: "urn:c" })[prefix] };
const checker = (type, facets = {}, library = XSD) => checkerMaker()({ library, type, facets: Object.entries(facets) });
const acceptedBy = (type, texts) => texts.filter((text) => type.refusal(text, CONTEXT) === undefined);

describe("XSD's datatypes", () => {
  it.each([
    ["boolean", ["true", "0", " 1\n"], ["True", "yes", ""]],
    ["decimal", ["1.", ".5", "+0", "-00.10"], [".", "1e3", "1,5", "1 2"]],
    ["byte", ["-128", "127", `${"0".repeat(40)}1`], ["-129", "128", "1.0", "9".repeat(40)]],
    ["unsignedLong", ["18446744073709551615"], ["18446744073709551616", "-1"]],
    ["negativeInteger", ["-1"], ["0", "-0"]],
    ["double", ["1e-3", "-INF", "NaN"], ["+INF", "Infinity", "0x10"]],
    ["date", ["2024-02-29", "2000-02-29", "2026-08-31Z"], ["2026-02-29", "1900-02-29", "2026-09-31", "0000-01-01"]],
    ["time", ["24:00:00", "23:59:59.5+14:00"], ["24:00:01", "12:60:00", "12:00", "12:00:00+14:01"]],
    ["gMonthDay", ["--02-29"], ["--02-30", "--04-31"]],
    ["duration", ["P1Y", "-PT0.5S", "P1DT1M"], ["P", "PT", "P1DT", "P1S", "P-1D", "P1.5D"]],
    ["hexBinary", ["", "0aFF"], ["0", "0g"]],
    ["base64Binary", ["", "QQ==", "QU I="], ["QQ=", "QR==", "QUJ=", "Q"]],
    ["language", ["en", "de-CH-1996"], ["en_GB", "abcdefghi", ""]],
    ["NCName", ["_a.b", "é"], ["a:b", "1a", ""]],
    ["NMTOKENS", ["1a  :b"], ["", "a,b c"]],
    ["QName", ["x", "a:x"], ["z:x", ":x", "a:x:y"]],
  ])("%s takes %j and not %j", (type, valid, invalid) => {
    expect(acceptedBy(checker(type), [...valid, ...invalid])).toEqual(valid);
  });

  it.each([
    ["decimal", "+01.50", "1.5", "-1.5"],
    ["decimal", "-0.0", "0", "0.000000000000000000000000001"],
    ["float", "16777217", "16777216", "16777218"],
    ["boolean", "1", "true", "0"],
    ["token", " a  b ", "a b", "ab"],
    ["QName", "a:x", "b:x", "c:x"],
    ["duration", "P1Y1D", "P12MT24H", "P366D"],
    ["dateTime", "2026-03-01T00:30:00+01:30", "2026-02-28T23:00:00Z", "2026-02-28T23:00:00"],
    ["dateTime", "2024-12-31T24:00:00", "2025-01-01T00:00:00", "2024-12-31T00:00:00"],
    ["time", "09:00:00-00:30", "09:30:00Z", "08:30:00Z"],
  ])("in %s, %j is %j and not %j", (type, text, equal, other) => {
    const keyOf = (own) => checker(type).key(own, CONTEXT);
    expect(keyOf(equal)).toBe(keyOf(text));
    expect(keyOf(other)).not.toBe(keyOf(text));
  });
});

describe("facets", () => {
  it.each([
    ["integer", { minInclusive: "1", maxExclusive: "3" }, ["1", "2"], ["0", "3"]],
    ["decimal", { minExclusive: "0.1", maxInclusive: "0.2" }, ["0.10000000000000000001", "0.20"], ["0.10", "0.21"]],
    ["double", { minInclusive: "0" }, ["0", "INF"], ["-1", "NaN"]],
    ["decimal", { totalDigits: "2" }, ["-99", "001.50", "0.01"], ["100", "1.25", "0.001"]],
    ["decimal", { fractionDigits: "1" }, ["10.50", "100"], ["0.05"]],
    ["string", { length: "2" }, ["a ", "😀😀"], ["😀", " ab"]],
    ["token", { minLength: "2", maxLength: "3" }, [" ab ", "a   b"], [" a ", "abcd"]],
    ["string", { whiteSpace: "collapse", length: "1" }, [" a\n"], [" "]],
    ["hexBinary", { length: "2" }, ["0a0b"], ["0a"]],
    ["base64Binary", { length: "2" }, ["QUI="], ["QQ==", "QUJD"]],
    ["NMTOKENS", { maxLength: "2" }, ["long words"], ["a b c"]],
    ["string", { pattern: "a|b$" }, ["a", "b$"], ["b", "ab"]],
    ["string", { pattern: "[a-z-[aeiou]]+" }, ["xyz"], ["xaz"]],
    // Section 3.2.6.2: a month is longer than 27 days and shorter than 32. Between these, there is no order.
    ["duration", { maxExclusive: "P1M" }, ["P27D"], ["P28D", "P31D", "P32D"]],
    ["duration", { minExclusive: "P1M" }, ["P32D"], ["P27D", "P31D"]],
    // Section 3.2.7.4: a time without a zone is in order with one that has a zone only if over 14 hours lie between.
    ["dateTime", { maxExclusive: "2000-01-16T12:00:00Z" }, ["2000-01-15T21:59:59"], ["2000-01-15T22:00:00"]],
  ])("%s with %j takes %j and not %j", (type, facets, valid, invalid) => {
    expect(acceptedBy(checker(type, facets), [...valid, ...invalid])).toEqual(valid);
  });

  it.each([
    ["string", { minInclusive: "a" }, 'no facet "minInclusive"'],
    ["integer", { length: "1" }, 'no facet "length"'],
    ["float", { totalDigits: "1" }, 'no facet "totalDigits"'],
    ["decimal", { totalDigits: "0" }, 'totalDigits cannot be "0"'],
    ["string", { length: "-1" }, 'length cannot be "-1"'],
    ["byte", { maxInclusive: "128" }, 'maxInclusive cannot be "128"'],
    ["string", { whiteSpace: "trim" }, 'whiteSpace cannot be "trim"'],
  ])("%s cannot have %j", (type, facets, cause) => {
    expect(() => checker(type, facets)).toThrow(refusal("invalid-schema", cause));
  });

  it("keeps whiteSpace and lists out of the library that RELAX NG names", () => {
    expect(() => checker("string", { whiteSpace: "collapse" }, XSD_DATATYPES)).toThrow('no facet "whiteSpace"');
    expect(() => checker("list", {}, XSD_DATATYPES)).toThrow('there is no datatype "list"');
  });
});
