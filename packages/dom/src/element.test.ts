import { openPackage } from "@odfsmith/pkg";
import { describe, expect, it } from "vitest";
import { cell, contentXml, down, number, ods, packageOf, partOf, refusal, row, table, text } from "#test/build";
import { openPart } from "./index.js";

async function open(bytes) {
  const files = await openPackage(bytes);
  return { files, content: openPart(files, "content.xml") };
}
const first = async (rows, name = "table:table-cell") => (await open(ods(rows))).content.query(`//${name}`)[0];

describe("elements", () => {
  it("give attributes the types of the schema", async () => {
    const element = await first(
      row(number(1.5, 'table:number-columns-spanned="2" table:protect="1" table:number-rows-spanned="x"')),
    );
    const names = [
      "office:value",
      "table:number-columns-spanned",
      "table:protect",
      "office:value-type",
      "table:formula",
    ];
    expect(names.map((name) => element.get(name))).toEqual([1.5, 2, true, "float", undefined]);
    expect(() => element.get("table:number-rows-spanned")).toThrow(refusal("invalid-value", "getRaw"));
  });

  it.each([
    ["set", "office:value-type", "flaot", '"float"'],
    ["set", "table:number-columns-spanned", 0, "whole number from 1"],
    ["set", "office:value", Number.NaN, "finite"],
    ["set", "table:style-name", "a\0", "U+0000"],
    ["set", "table:nonsense", "1", "no attribute"],
    ["append", "table:table-row", undefined, "cannot hold"],
    ["append", "text:h", {}, "requires the attribute text:outline-level"],
    ["appendText", "x", undefined, "cannot hold text"],
  ])("refuse %s(%j, %j) at run time too", async (method, name, value, cause) => {
    const element = await first(row(cell()));
    expect(() => element[method](name, value)).toThrow(cause);
    expect(String(element)).toBe("<table:table-cell/>");
  });

  it("put children where the schema wants them, also around rows that are bytes", async () => {
    const sheet = await first(row(text("a")), "table:table");
    for (const name of ["table:named-expressions", "table:table-row", "table:table-column", "table:shapes"])
      sheet.append(name);
    const names = "shapes table-column table-column table-row table-row named-expressions";
    expect(sheet.children().map(({ name }) => name.slice(6))).toEqual(names.split(" "));
    expect(() => sheet.append("table:shapes")).toThrow(refusal("already-exists"));
  });

  it("work with any prefixes, and keep foreign markup", async () => {
    const xml = contentXml(table(row(cell('xmlns:my="urn:my" my:id="7"', "<my:note>n</my:note>")))).replace(
      /table(?=:[a-z]|=)/g,
      "t",
    );
    const { files, content } = await open(packageOf(xml));
    const [element] = content.query("//table:table-cell[@m:id]", { m: "urn:my" });
    element
      .set("table:protect", true)
      .setRaw("{urn:my}id", "8")
      .setRaw("loext:x", "y")
      .appendXml("<text:p>a &amp; b</text:p>");
    expect(element.children().map(({ name }) => name)).toEqual(["{urn:my}note", "text:p"]);
    expect(await partOf(files)).toContain(
      'my:id="8" t:protect="true" loext:x="y"><my:note>n</my:note><text:p>a &amp; b</text:p></t:table-cell>',
    );
  });
});

describe("parts", () => {
  it("keep their bytes while they are only read", async () => {
    const xml = contentXml(table(row(text("a"), down(3)))).replaceAll('"', "'");
    const { files, content } = await open(packageOf(xml));
    expect(content.query("//*").length).toBe(9);
    expect(await partOf(files)).toBe(xml);
  });

  it("make nodes of only the rows that a plain path needs", async () => {
    const { content } = await open(ods(row(text("a")) + row(cell("", "<draw:frame/>")) + row(text("c"))));
    expect(content.query("//draw:frame").length).toBe(1);
    expect(content.evaluate("//table:table/@table:name")).toEqual(["S"]);
    expect(content.deferred.below(content.tree.document).length).toBe(2);
    expect(content.query("//table:table-row[3]//text:p").map((each) => each.text)).toEqual(["c"]);
  });

  it("see all rows for any other expression, in document order", async () => {
    const { content } = await open(ods(row(number(1)) + row(number(2))));
    expect(content.evaluate("string(//table:table)")).toBe("12");
    expect(content.evaluate("sum(//@office:value)")).toBe(3);
    expect(content.evaluate("(//text:p)[2]/text() | (//text:p)[1]/text()")).toEqual(["1", "2"]);
    expect(() => content.query("count(//*)")).toThrow(refusal("invalid-argument", "evaluate"));
    expect(() => content.query("//[")).toThrow(refusal("invalid-argument", "not valid"));
    expect(() => content.query("//no:such")).toThrow(refusal("invalid-argument", '"no"'));
  });

  it("include the manifest, which cannot be edited", async () => {
    const { files } = await open(ods(""));
    const entries = openPart(files, "META-INF/manifest.xml").query("//manifest:file-entry");
    expect(entries.map((entry) => entry.get("manifest:full-path"))).toEqual(["/", "content.xml"]);
    expect(() => entries[0].remove()).toThrow(refusal("invalid-argument", "cannot be edited"));
  });

  it("refuse edits once their file is written over", async () => {
    const { files, content } = await open(ods(""));
    files.write("content.xml", "<a/>");
    expect(() => content.root.setRaw("a", "b")).toThrow(refusal("invalid-argument", "replaced"));
    expect(openPart(files, "content.xml").root.name).toBe("a");
  });
});
