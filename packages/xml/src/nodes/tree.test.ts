import { DOMParser } from "@xmldom/xmldom";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { awkwardText, SEEDED } from "#test/arbitraries";
import { refusal } from "#test/build";
import {
  ChunkList,
  markup,
  parseMarkup,
  Scope,
  Tree,
  treeBuilder,
  Vocabulary,
  writeMarkup,
  writeTree,
  XML_DECLARATION,
  XmlInput,
} from "../index.js";

const vocabulary = new Vocabulary({ k: "urn:known" }, { prefixedValues: ["k:formula"] });
const scope = Scope.customary(vocabulary);

function parse(xml) {
  const tree = new Tree(vocabulary);
  const input = new XmlInput(vocabulary, "a.xml");
  input.read([Buffer.from(xml)], treeBuilder(tree, input.tokens));
  return tree;
}

function serialize(tree) {
  const output = new ChunkList();
  writeTree(tree, output);
  return Buffer.concat(output.finish()).toString().replace(XML_DECLARATION, "");
}

describe("nodes and markup", () => {
  it("write back what was read, without indenting", () => {
    const xml =
      '<!DOCTYPE a SYSTEM "a.dtd"><!--c--><x:a xmlns:x="urn:known" __proto__="1&#10;">t<b/> &#13;\u0085<?p d?></x:a>';
    expect(serialize(parse(xml))).toBe(xml);
    expect(Object.keys(parseMarkup('<a __proto__="1"/>', scope, "").attributes)).toEqual(["__proto__"]);
  });

  it("keep an element's node when rebuilt, and make another where its markup stands twice", () => {
    const tree = parse("<a><b>t</b></a>");
    const node = tree.root.firstChild;
    const origins = new WeakMap();
    const root = tree.markupOf(tree.root, undefined, origins);
    tree.rebuild(tree.root, { ...root, children: [...root.children, ...root.children] }, origins);
    expect(serialize(tree)).toBe("<a><b>t</b><b>t</b></a>");
    expect(tree.root.firstChild).toBe(node);
  });

  it("use the file's prefixes, and declare missing ones on the root", () => {
    const tree = parse('<a xmlns="urn:known" xmlns:k="urn:taken"><b/></a>');
    tree.create(markup("k:c", { "k:formula": "k:=1", "{urn:new}d": "2" }, [markup("plain")]), tree.root);
    expect(serialize(tree)).toBe(
      '<a xmlns="urn:known" xmlns:k="urn:taken" xmlns:ns1="urn:known" xmlns:ns2="urn:new"><b/><c ns1:formula="ns1:=1" ns2:d="2"><plain xmlns=""/></c></a>',
    );
    expect(tree.attribute(tree.root.lastChild, "k:formula")).toBe("k:=1");
  });

  it("keep any text, as another parser confirms", () => {
    fc.assert(
      fc.property(awkwardText, awkwardText, (value, text) => {
        const xml = writeMarkup(markup("a", { b: value }, [text]), scope);
        const other = new DOMParser({
          normalizeLineEndings: (source) => source.replace(/\r\n?/g, "\n"),
        }).parseFromString(xml, "text/xml");
        expect([other.documentElement.getAttribute("b"), other.documentElement.textContent]).toEqual([value, text]);
        expect(parseMarkup(xml, scope, "")).toEqual(markup("a", { b: value }, [text]));
      }),
      SEEDED,
    );
  });

  it("refuse characters that XML cannot hold", () => {
    expect(() => writeMarkup(markup("a", { b: "x\0" }), scope)).toThrow(refusal("invalid-value", "U+0000 at index 1"));
    expect(() => writeMarkup("\ud83d", scope)).toThrow(refusal("invalid-value", "U+D83D"));
  });

  it("morph in place, keeping the nodes that are alike", () => {
    const tree = parse('<a old="1"><gone/><kept>x</kept>tail</a>');
    const kept = tree.root.firstChild.nextSibling;
    tree.morph(tree.root, markup("a", { new: 2 }, [markup("first"), markup("kept", {}, ["y"])]));
    tree.refreshChildLists();
    expect(serialize(tree)).toBe('<a new="2"><first/><kept>y</kept></a>');
    expect([...tree.root.childNodes].indexOf(kept)).toBe(1);
    expect(tree.root.childNodes.length).toBe(2);
  });
});
