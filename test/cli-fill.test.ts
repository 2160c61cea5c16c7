import fs from "node:fs";
import { createSpreadsheet, createText, openText } from "odfsmith";
import { beforeAll, expect, it } from "vitest";
import { scratchFolder } from "#test/build";
import { odf } from "#test/cli";

const scratch = scratchFolder();
const textIn = async (name) => (await openText(scratch(name))).body.text;

function written(name, content) {
  fs.writeFileSync(scratch(name), content);
  return scratch(name);
}

beforeAll(async () => {
  for (const [name, content] of Object.entries({
    letter: "{{name}} owes {{sum}} ({{sum | 0.000}})",
    list: "{{#rows}}{{name}};{{/rows}}",
  })) {
    const text = createText();
    text.body.addParagraph(content);
    await text.save(scratch(`${name}.odt`));
  }
});

it("lists what a template asks for", () => {
  expect(JSON.parse(odf(["fill", scratch("list.odt"), "--list"]).out)).toEqual({ rows: [{ name: "" }] });
});

it("tells every unknown key on a line of its own, and writes nothing", () => {
  const { status, err } = odf([
    "fill",
    scratch("letter.odt"),
    written("bad.json", '{"Name":1}'),
    "-o",
    scratch("bad.odt"),
  ]);
  expect(status).toBe(2);
  expect(err).toMatch(/3 tags cannot be filled:\n {2}paragraph 1: \{\{name\}\}.*did you mean "Name"/);
  expect(fs.existsSync(scratch("bad.odt"))).toBe(false);
});

it("writes a file for each record, none outside the folder and none over another", async () => {
  const people = written("people.csv", "name,sum\nAnn,1.50\nann,2\n../../x,3\n..,4\n");
  expect(odf(["fill", scratch("letter.odt"), people, "--each", "-o", scratch("out/{{name}}.odt")]).err).toBe("");
  expect(fs.readdirSync(scratch("out")).sort()).toEqual(["Ann.odt", "_.odt", "__.._x.odt", "ann-2.odt"]);
  expect(await textIn("out/Ann.odt")).toBe("Ann owes 1.50 (1.500)");
});

it("merges JSON lines into one document", async () => {
  const people = written("people.jsonl", '{"name":"A","sum":1}\n{"name":"B","sum":2}\n');
  expect(odf(["fill", scratch("letter.odt"), people, "--each", "-o", scratch("all.odt")]).err).toBe("");
  expect(await textIn("all.odt")).toBe("A owes 1 (1.000)\nB owes 2 (2.000)");
  expect(odf(["fill", scratch("letter.odt"), people, "-o", scratch("all.odt")]).err).toContain(
    "--each fills it once for each",
  );
});

it("gives the records of a spreadsheet to the template's list", async () => {
  const book = createSpreadsheet();
  book.addSheet("People").range("A1").values = [
    ["name", "sum"],
    ["A", 1],
    ["B", 2],
  ];
  await book.save(scratch("people.ods"));
  expect(odf(["fill", scratch("list.odt"), scratch("people.ods"), "-o", scratch("names.odt")]).err).toBe("");
  expect(await textIn("names.odt")).toBe("A;B;");
});

it("names the line of a fault in JSON", () => {
  const { err } = odf([
    "fill",
    scratch("letter.odt"),
    written("comma.json", '{\n"name": "A",\n}'),
    "-o",
    scratch("bad.odt"),
  ]);
  expect(err).toMatch(/comma\.json:3 is not JSON/);
});
