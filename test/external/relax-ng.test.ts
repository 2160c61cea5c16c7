import fs from "node:fs";
import path from "node:path";
import { DOMParser, XMLSerializer } from "@xmldom/xmldom";
import { loadSchema } from "odfsmith/schema";
import { expect, it } from "vitest";
import { scratchFolder } from "#test/build";
import { describeWith, SHARED } from "#test/external";

const scratch = scratchFolder();
const childrenOf = (node, name) =>
  [...node.childNodes].filter((child) => child.nodeType === 1 && (!name || child.nodeName === name));
const contentOf = (node) =>
  childrenOf(node)[0]
    ? new XMLSerializer().serializeToString(childrenOf(node)[0]).replaceAll("\r", "&#13;").replace("<xmlns-", "<xmlns")
    : node.textContent;

function read(name) {
  const text = fs.readFileSync(path.join(SHARED, "relaxng", name), "utf8");
  // xmldom refuses an element named xmlns, so it has another name meanwhile.
  return new DOMParser().parseFromString(
    text
      .replace("<xmlns", "<xmlns-")
      .replace(/<!DOCTYPE.*?\]>/s, "")
      .replace("&dii;", "<\u0e14\u0e35/>"),
    "text/xml",
  );
}

function load(file, text) {
  fs.writeFileSync(file, text);
  try {
    return loadSchema(file);
  } catch (error) {
    if (error.name !== "OdfError") throw error;
    return { refusal: error.message };
  }
}

describeWith([], "James Clark's test suites", () => {
  it("passes all of spectest.xml", async () => {
    const cases = [...read("spectest.xml").getElementsByTagName("testCase")];
    const failures = [];
    for (const [index, test] of cases.entries()) {
      const writeResources = (node, folder) => {
        fs.mkdirSync(folder);
        for (const each of childrenOf(node, "resource"))
          fs.writeFileSync(path.join(folder, each.getAttribute("name")), contentOf(each));
        for (const each of childrenOf(node, "dir")) writeResources(each, path.join(folder, each.getAttribute("name")));
      };
      writeResources(test, scratch(`${index}`));
      const [given] = [...childrenOf(test, "correct"), ...childrenOf(test, "incorrect")];
      const schema = load(scratch(`${index}/schema.rng`), contentOf(given));
      if (Boolean(schema.refusal) !== (given.nodeName === "incorrect"))
        failures.push(`line ${test.lineNumber}: ${schema.refusal ?? "accepted"}`);
      for (const instance of schema.refusal ? [] : [...childrenOf(test, "valid"), ...childrenOf(test, "invalid")]) {
        const { valid, problems } = await schema.validate(contentOf(instance));
        if (valid !== (instance.nodeName === "valid") || problems[0]?.rule === "xml")
          failures.push(`line ${instance.lineNumber}: ${problems[0]?.message ?? "valid"}`);
      }
    }
    expect([cases.length, failures]).toEqual([385, []]);
  });

  it("passes all of xsdtest.xml", async () => {
    const failures = [];
    let count = 0;
    const escaped = (node) => node.textContent.replace(/[&<\r]/g, (character) => `&#${character.charCodeAt(0)};`);
    const declarations = (node) =>
      node.attributes
        ? declarations(node.parentNode) +
          [...node.attributes]
            .filter(({ prefix }) => prefix === "xmlns")
            .map(({ name, value }) => ` ${name}="${value}"`)
            .join("")
        : "";
    const check = async (pattern, node, wanted) => {
      const schema = load(
        scratch("type.rng"),
        `<element name="a" xmlns="http://relaxng.org/ns/structure/1.0" datatypeLibrary="http://www.w3.org/2001/XMLSchema-datatypes"${declarations(node)}>${pattern}</element>`,
      );
      // No DTD is read, so the entities that a case declares are named instead.
      const unparsedEntities = node.getAttribute("internalSubset")?.match(/(?<=ENTITY )\w+/g);
      const result = await schema.validate?.(`<a${declarations(node)}>${escaped(node)}</a>`, { unparsedEntities });
      count++;
      if (result?.problems.every(({ rule }) => rule === "id") !== wanted)
        failures.push(`line ${node.lineNumber}: ${pattern} ${schema.refusal ?? ""}`);
    };
    for (const datatype of read("xsdtest.xml").getElementsByTagName("datatype")) {
      const type = datatype.getAttribute("name");
      const data = (facet, value) =>
        `<data type="${type}">${facet ? `<param name="${facet}">${value}</param>` : ""}</data>`;
      for (const test of childrenOf(datatype)) {
        const kind = test.nodeName;
        const values = [...test.getElementsByTagName("value")];
        if (kind === "valid" || kind === "invalid") await check(data(), test, kind === "valid");
        else if (kind === "length") {
          for (const more of [0, 1])
            await check(data("length", Number(test.getAttribute("value")) + more), test, more === 0);
        } else if (kind === "equiv") {
          for (const a of values)
            for (const b of values)
              await check(`<value type="${type}">${escaped(a)}</value>`, b, a.parentNode === b.parentNode);
        } else {
          expect(["lessThan", "incomparable"]).toContain(kind);
          const [a, b] = values;
          await check(data("minExclusive", escaped(a)), b, kind === "lessThan");
          await check(data("maxExclusive", escaped(b)), a, kind === "lessThan");
          await check(data("minExclusive", escaped(b)), a, false);
          await check(data("maxExclusive", escaped(a)), b, false);
        }
      }
    }
    expect(failures).toEqual([]);
    expect(count).toBeGreaterThan(2000);
  });
});
