import { expect, it } from "vitest";
import { contentXml, packageOf, row, table, text } from "#test/build";
import { changesBetween } from "#test/changes";

const exactChanges = (old, wanted) => changesBetween(old, wanted, { exact: true });
const SHEET = table(row(text("a")));
const NAMES = "/office:body/office:spreadsheet/table:named-expressions";

const range = (name, address = "$S.$A$1") =>
  `<table:named-range table:name="${name}" table:cell-range-address="${address}"/>`;
const withNames = (...ranges) =>
  packageOf(contentXml(`${SHEET}<table:named-expressions>${ranges.join("")}</table:named-expressions>`));

it("changes only the attribute of an element that keeps its name", async () => {
  const changes = await exactChanges(withNames(range("a"), range("b")), withNames(range("a"), range("b", "$S.$B$2")));
  expect(changes).toEqual([
    {
      name: "setXmlAttributes",
      part: "content.xml",
      path: `${NAMES}/table:named-range[2]`,
      attributes: { "table:cell-range-address": "$S.$B$2" },
      was: expect.any(String),
    },
  ]);
});

it("replaces an element that has another name", async () => {
  const changes = await exactChanges(withNames(range("a"), range("b")), withNames(range("a"), range("c")));
  expect(changes).toMatchObject([{ name: "replaceXml", path: NAMES, at: 2, count: 1, xml: [range("c")] }]);
});

it("gives positions and paths as the earlier operations leave them", async () => {
  const old = withNames(range("a"), range("b"), range("c"));
  const wanted = withNames(range("x"), range("y"), range("a", "$S.$B$2"), range("c"));
  expect(await exactChanges(old, wanted)).toMatchObject([
    { name: "replaceXml", at: 1, xml: [range("x"), range("y")] },
    { name: "replaceXml", at: 4, count: 1 },
    { name: "setXmlAttributes", path: `${NAMES}/table:named-range[3]` },
  ]);
});

it("replaces an element with text whole", async () => {
  const withTitle = (title) =>
    packageOf(
      contentXml(
        `<table:table table:name="S"><table:title>${title}</table:title><table:table-column/>${row(text("a"))}</table:table>`,
      ),
    );
  expect(await exactChanges(withTitle("Old"), withTitle("New"))).toMatchObject([
    {
      name: "replaceXml",
      path: "/office:body/office:spreadsheet/table:table",
      xml: ["<table:title>New</table:title>"],
    },
  ]);
});

it("takes an attribute away with null", async () => {
  const locked = SHEET.replace('table:name="S"', 'table:name="S" table:protected="true"');
  expect(await exactChanges(packageOf(contentXml(locked)), packageOf(contentXml(SHEET)))).toMatchObject([
    { name: "setXmlAttributes", attributes: { "table:protected": null } },
  ]);
});
