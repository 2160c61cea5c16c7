import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { SEEDED } from "#test/arbitraries";
import { refusal } from "#test/build";
import { openRoot, Token, Vocabulary, XmlInput } from "../index.js";

const vocabulary = new Vocabulary({ k: "urn:known" });

function events(xml, cuts = []) {
  const bytes = Buffer.from(xml);
  const input = new XmlInput(vocabulary, "a.xml");
  const { tokens } = input;
  const found = [];
  const chunks = [0, ...cuts].map((start, index) => bytes.subarray(start, cuts[index]));
  input.read(chunks, () => {
    const token = tokens.next();
    const attribute = (_, index) => ` ${tokens.attributeName(index)}=${tokens.attributeValue(index)}`;
    if (token === Token.Open)
      found.push(`<${tokens.name}${Array.from({ length: tokens.attributeCount }, attribute).join("")}`);
    else if (token !== Token.End) found.push(token === Token.Close ? `/${tokens.name}` : tokens.text());
    return token !== Token.End;
  });
  return found;
}

describe("the tokenizer", () => {
  it("names things by namespace, whatever the prefix", () => {
    expect(events('<x:a xmlns:x="urn:known" x:b="1" c="2"><d xmlns="urn:other"><e xmlns=""/></d></x:a>')).toEqual([
      "<k:a xmlns:x=urn:known k:b=1 c=2",
      "<{urn:other}d xmlns=urn:other",
      "<e xmlns=",
      "/e",
      "/{urn:other}d",
      "/k:a",
    ]);
  });

  it("resolves references and normalises line ends, and only those of XML 1.0", () => {
    expect(events("<a b='x\r\n\ty&#10;\"'>1\r\n2\r&#13;&lt;&#x1F600;\u0085\u2028<![CDATA[<&\r\n]]></a >")).toEqual([
      '<a b=x  y\n"',
      "1\n2\n\r<😀\u0085\u2028",
      "<&\n",
      "/a",
    ]);
  });

  it("does not mistake a name for a longer one that it has met", () => {
    expect(
      events('<r><long-name-1 v="1"/><long-name-12 vv="2"/><long-name v="3"/></r>').filter((each) => each[0] === "<"),
    ).toEqual(["<r", "<long-name-1 v=1", "<long-name-12 vv=2", "<long-name v=3"]);
  });

  it("accepts a DOCTYPE that declares nothing", () => {
    expect(events('<!DOCTYPE a PUBLIC "-//OOo//DTD" "a.dtd"><a/>').slice(1)).toEqual(["<a", "/a"]);
    expect(() => events('<!DOCTYPE a [<!ENTITY e "x">]><a>&e;</a>')).toThrow(refusal("unsupported", "DOCTYPE"));
  });

  it.each([
    ["", "ends too early"],
    ["<a>", "ends too early"],
    ["<a><b", "ends too early"],
    ["<a></a", "ends too early"],
    ['<a b="1', "ends too early"],
    ["<a><!-- x", "ends too early"],
    ["<a>\n  <b></c></a>", "a.xml:2:6: </c> does not match the open element <b>"],
    ["<a>é&x;</a>", 'a.xml:1:5: "&x;"'],
    ["<a/><b/>", "second root"],
    ["<a/>x", "outside the root"],
    ["</a>", "no start tag"],
    ["<a>&</a>", "&amp;"],
    ["<a>&#0;</a>", "&#0;"],
    ["<a>&#xD800;</a>", "&#xD800;"],
    ["<a>\x01</a>", "U+0001"],
    ['<a b="\x02"/>', "U+0002"],
    ["<a>\uffff</a>", "UTF-8"],
    ["<a>]]></a>", "]]>"],
    ["<a b=1/>", "quotes"],
    ["<a b/>", '"="'],
    ['<a b="<"/>', '"<"'],
    ['<a b="1"c="2"/>', "space"],
    ['<a b="1" b="2"/>', "twice"],
    ['<a xmlns:x="u" xmlns:y="u" x:b="1" y:b="2"/>', "twice"],
    [`<a ${Array.from({ length: 40 }, (_, n) => `b${n % 39}=""`).join(" ")}/>`, "twice"],
    ["<x:a/>", "not bound"],
    ['<a><b xmlns:x="u"/><x:c/></a>', "not bound"],
    ['<a xmlns:x=""/>', "empty namespace"],
    ['<a xmlns:xml="u"/>', "xml prefix"],
    ["<1a/>", "not an XML name"],
    ["<a:b:c/>", "not an XML name"],
    ["<a><!-- -- --></a>", '"--"'],
    ["<a><!-- ---></a>", '"--"'],
    [' <?xml version="1.0"?><a/>', "must come first"],
    ["<?xml?><a/>", "declaration is malformed"],
    ["<![CDATA[x]]><a/>", "not allowed here"],
  ])("refuses %j", (xml, cause) => {
    expect(() => events(xml)).toThrow(refusal("malformed-xml", cause));
  });

  it.each([
    [[0xc0, 0x80]],
    [[0xe0, 0x80, 0x80]],
    [[0xed, 0xa0, 0x80]],
    [[0xf4, 0x90, 0x80, 0x80]],
    [[0xf8, 0x90, 0x80, 0x80]],
    [[0xe9]],
  ])("refuses the bytes %j", (bad) => {
    expect(() => events([...Buffer.from("<a>"), ...bad, ...Buffer.from("</a>")])).toThrow(
      refusal("malformed-xml", "UTF-8"),
    );
  });

  it("limits the depth", () => {
    expect(() => events("<a>".repeat(2000))).toThrow(refusal("limit-exceeded", "xmlDepth"));
  });

  it.each([
    ["a UTF-8 mark", Buffer.from("\ufeff<a>€é</a>")],
    ["UTF-16LE", Buffer.from('\ufeff<?xml version="1.0" encoding="UTF-16"?><a>€é</a>', "utf16le")],
    ["UTF-16BE without a mark", Buffer.from("<a>€é</a>", "utf16le").swap16()],
    ["windows-1252", Buffer.from('<?xml version="1.0" encoding="windows-1252"?><a>\x80\xe9</a>', "latin1")],
    ["UTF-8 that says UTF-16", Buffer.from('<?xml version="1.0" encoding="utf-16"?><a>€é</a>')],
  ])("reads %s", (_, bytes) => {
    expect(events(bytes, [1, 3])).toEqual(["<a", "€é", "/a"]);
  });

  it("gives the same events and the same error wherever the input is cut", () => {
    const body = '<k:b xmlns:k="urn:known" c="é&amp;">東 &lt; 😀<![CDATA[<x>]]><!-- <y> --><?p <z>?></k:b>\n';
    const xml = `<?xml version="1.0"?>\n<a>${body.repeat(12)}</a>\n<!-- end -->\n`;
    const cuts = fc
      .uniqueArray(fc.nat(Buffer.byteLength(xml)), { maxLength: 60, size: "max" })
      .map((all) => all.sort((a, b) => a - b));
    fc.assert(
      fc.property(cuts, (at) => {
        expect(events(xml, at)).toEqual(events(xml));
        expect(() => events(xml.replace("</a>", "</b>"), at)).toThrow(refusal("malformed-xml", "a.xml:14:1:"));
      }),
      SEEDED,
    );
  });

  it("reads numbers exactly as Number does", () => {
    const decimal = fc.oneof(
      fc.double({ noNaN: true, noDefaultInfinity: true }).map(String),
      fc.stringMatching(/^-?\d{1,9}\.\d{0,9}$/),
    );
    fc.assert(
      fc.property(
        decimal,
        (text) => openRoot(Buffer.from(`<a v="${text}"/>`), vocabulary, "").attributeNumber(0) === Number(text),
      ),
      { ...SEEDED, numRuns: 2000 },
    );
    expect(openRoot(Buffer.from('<a v="0x10"/>'), vocabulary, "").attributeNumber(0)).toBeNaN();
  });
});
