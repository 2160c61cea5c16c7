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

/** The element inside a node as XML, or else its text. */
function contentOf(node) {
  const [element] = childrenOf(node);
  if (!element) return node.textContent;
  return new XMLSerializer().serializeToString(element).replaceAll("\r", "&#13;").replace("<xmlns-", "<xmlns");
}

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

/** The schema of that text, or `{ refusal }`. */
function load(file, text) {
  fs.writeFileSync(file, text);
  try {
    return loadSchema(file);
  } catch (error) {
    if (error.name !== "OdfError") throw error;
    return { refusal: error.message };
  }
}

/** Writes the files that a case of spectest.xml refers to. */
function writeResources(node, folder) {
  const pathOf = (child) => path.join(folder, child.getAttribute("name"));
  fs.mkdirSync(folder);
  for (const resource of childrenOf(node, "resource")) fs.writeFileSync(pathOf(resource), contentOf(resource));
  for (const directory of childrenOf(node, "dir")) writeResources(directory, pathOf(directory));
}

/** Where we disagree with a case of spectest.xml: on its schema, or on the documents that go with it. */
async function failuresOfCase(test, folder) {
  writeResources(test, folder);
  const given = childrenOf(test, "correct")[0] ?? childrenOf(test, "incorrect")[0];
  const schema = load(path.join(folder, "schema.rng"), contentOf(given));
  const isRefused = Boolean(schema.refusal);
  if (isRefused !== (given.nodeName === "incorrect"))
    return [`line ${test.lineNumber}: ${schema.refusal ?? "accepted"}`];
  if (isRefused) return [];

  const failures = [];
  for (const instance of [...childrenOf(test, "valid"), ...childrenOf(test, "invalid")]) {
    const { valid, problems } = await schema.validate(contentOf(instance));
    if (valid !== (instance.nodeName === "valid") || problems[0]?.rule === "xml") {
      failures.push(`line ${instance.lineNumber}: ${problems[0]?.message ?? "valid"}`);
    }
  }
  return failures;
}

const escaped = (node) => node.textContent.replace(/[&<\r]/g, (character) => `&#${character.charCodeAt(0)};`);

/** The declarations of the prefixes that are in scope at a node. */
function declarations(node) {
  if (!node.attributes) return "";
  const own = [...node.attributes].filter(({ prefix }) => prefix === "xmlns");
  return declarations(node.parentNode) + own.map(({ name, value }) => ` ${name}="${value}"`).join("");
}

/** What a test of xsdtest.xml claims: each time, whether the text of a node matches a pattern. */
function* claimsOf(test, type) {
  const data = (facet, value) => `<data type="${type}"><param name="${facet}">${value}</param></data>`;
  const kind = test.nodeName;
  const values = [...test.getElementsByTagName("value")];

  if (kind === "valid" || kind === "invalid") {
    yield { pattern: `<data type="${type}"></data>`, node: test, matches: kind === "valid" };
  } else if (kind === "length") {
    const length = Number(test.getAttribute("value"));
    yield { pattern: data("length", length), node: test, matches: true };
    yield { pattern: data("length", length + 1), node: test, matches: false };
  } else if (kind === "equiv") {
    for (const value of values) {
      const pattern = `<value type="${type}">${escaped(value)}</value>`;
      for (const node of values) yield { pattern, node, matches: value.parentNode === node.parentNode };
    }
  } else {
    expect(["lessThan", "incomparable"]).toContain(kind);
    const [first, second] = values;
    yield { pattern: data("minExclusive", escaped(first)), node: second, matches: kind === "lessThan" };
    yield { pattern: data("maxExclusive", escaped(second)), node: first, matches: kind === "lessThan" };
    yield { pattern: data("minExclusive", escaped(second)), node: first, matches: false };
    yield { pattern: data("maxExclusive", escaped(first)), node: second, matches: false };
  }
}

async function failuresOfClaim({ pattern, node, matches }) {
  const schema = load(
    scratch("type.rng"),
    `<element name="a" xmlns="http://relaxng.org/ns/structure/1.0" datatypeLibrary="http://www.w3.org/2001/XMLSchema-datatypes"${declarations(node)}>${pattern}</element>`,
  );
  const place = `line ${node.lineNumber}: ${pattern}`;
  if (schema.refusal) return [`${place} ${schema.refusal}`];

  // No DTD is read, so the entities that a case declares are named instead.
  const unparsedEntities = node.getAttribute("internalSubset")?.match(/(?<=ENTITY )\w+/g);
  const { problems } = await schema.validate(`<a${declarations(node)}>${escaped(node)}</a>`, { unparsedEntities });
  return problems.every(({ rule }) => rule === "id") === matches ? [] : [place];
}

describeWith(["relaxng"], "James Clark's test suites", () => {
  it("passes all of spectest.xml", async () => {
    const cases = [...read("spectest.xml").getElementsByTagName("testCase")];
    const failures = [];
    for (const [index, test] of cases.entries()) failures.push(...(await failuresOfCase(test, scratch(`${index}`))));
    expect([cases.length, failures]).toEqual([385, []]);
  });

  it("passes all of xsdtest.xml", async () => {
    const claims = [];
    for (const datatype of read("xsdtest.xml").getElementsByTagName("datatype")) {
      for (const test of childrenOf(datatype)) claims.push(...claimsOf(test, datatype.getAttribute("name")));
    }

    const failures = [];
    for (const claim of claims) failures.push(...(await failuresOfClaim(claim)));
    expect(failures).toEqual([]);
    expect(claims.length).toBeGreaterThan(2000);
  });
});
