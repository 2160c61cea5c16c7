import fc from "fast-check";
import { apply, createText, diff, fromChanges, openText, toChanges } from "odfsmith";
import { describe, expect, it } from "vitest";
import { SEEDED } from "#test/arbitraries";
import { partOf, refusal } from "#test/build";
import { viaJson } from "#test/changes";
import { outlineOf } from "#test/toolkit";

function sample() {
  const document = createText();
  document.body.addHeading("Making tea");
  document.body.addParagraph(["Boil the ", { text: "fresh water", italic: true }, " and wait a while."]);
  document.body.addList(["Warm the pot", { text: "Add leaves", items: ["green", "black"] }]);
  document.body.addTable([
    ["Tea", "Minutes"],
    ["Assam", 4],
    ["Sencha", 1],
  ]);
  document.body.addParagraph("Serve  at once 😀.");
  return document;
}

const reopened = async (document) => openText(await document.toBytes());
const outline = async (document) => outlineOf(await document.toBytes());

async function changesAfter(edit) {
  const old = sample();
  const edited = sample();
  edit(edited);
  return diff(old, edited).changes.filter(({ part }) => part !== "meta.xml");
}

describe("a diff of texts", () => {
  it("has two operations for a word, and one for a format", async () => {
    expect(await changesAfter((document) => document.replace("wait", "rest"))).toEqual([
      { name: "addText", start: [2, 26], text: "rest" },
      { name: "delete", start: [2, 30], end: [2, 33], was: "wait" },
    ]);
    expect(await changesAfter(({ body }) => body.findAll("the fresh")[0].format({ bold: true }))).toMatchObject([
      { name: "format", start: [2, 6], end: [2, 14], attrs: { character: { bold: true } } },
    ]);
  });

  it("has one operation for a row, and those of its cells", async () => {
    const names = (await changesAfter(({ body }) => body.tables[0].insertRows(2))).map(({ name }) => name);
    expect(names).toEqual(["addRows", "addCells", "addCells"]);
  });

  const number = fc.nat(40);
  const word = fc.constantFrom("tea", " ", "a  b", "\t", "x\ny", "<&>", "é😀", "");
  const format = fc.constantFrom(
    { bold: true },
    { italic: null },
    { color: "#ff0000" },
    { link: "https://example.org/" },
  );
  const kinds = [
    "type",
    "format",
    "split",
    "remove",
    "add",
    "list",
    "align",
    "note",
    "comment",
    "row",
    "column",
    "dropRow",
    "dropColumn",
    "merge",
    "cell",
    "header",
  ];
  const edits = fc.array(fc.tuple(fc.constantFrom(...kinds), number, number, number, word, format), { maxLength: 6 });

  function edit(document, [kind, a, b, c, text, look]) {
    const { body } = document;
    const paragraph = body.paragraphs[a % body.paragraphs.length];
    const [table] = body.tables;
    const whole = paragraph.range().text;
    const places = [...whole.matchAll(/|$/gu)].map(({ index }) => index);
    const [start, end] = [b, c].map((each) => places[each % places.length]).sort((x, y) => x - y);
    const row = b % table.rowCount;
    const column = c % table.columnCount;
    const range = paragraph.range(start, end);
    const isPlain = table.values.flat().every((cell) => cell !== null);
    ({
      type: () => Object.assign(range, { text }),
      format: () => range.format(look),
      split: () => paragraph.split(start),
      remove: () => body.paragraphs.length > 1 && paragraph.remove(),
      add: () => body.addParagraph(text, { before: paragraph }),
      list: () => body.addList([text, { text, items: ["z"] }], { after: paragraph, numbered: b > 20 }),
      align: () => paragraph.format({ align: "right" }),
      note: () => range.addFootnote(text),
      comment: () => range.addComment(text),
      row: () => table.insertRows(row),
      column: () => table.insertColumns(column),
      dropRow: () => table.rowCount > 1 && table.deleteRows(row),
      dropColumn: () => table.columnCount > 1 && table.deleteColumns(column),
      merge: () =>
        isPlain && table.merge(row, column, Math.min(2, table.rowCount - row), Math.min(2, table.columnCount - column)),
      cell: () => table.cell(row, column).addParagraph(text),
      header: () => document.header().addParagraph(text),
    })[kind]();
  }

  it("applies, undoes and rebuilds, whatever the edits", async () => {
    const state = async (document) => [
      await outline(document),
      document.header().text,
      document.body.paragraphs.map((each) => each.comments),
    ];
    const property = fc.asyncProperty(edits, edits, async (ours, theirs) => {
      const [a, b] = [ours, theirs].map((list) => {
        const document = sample();
        for (const each of list) edit(document, each);
        return document;
      });
      const before = await state(a);
      const wanted = await state(b);
      expect(diff(b, await reopened(b)).changes).toEqual([]);
      const undo = viaJson(apply(a, viaJson(diff(a, await reopened(b)))));
      expect(await state(a)).toEqual(wanted);
      apply(a, undo);
      expect(await state(a)).toEqual(before);
      expect(await state(fromChanges(viaJson(toChanges(b))))).toEqual(wanted);
    });
    await fc.assert(property, SEEDED);
  }, 120_000);
});

describe("applying text operations", () => {
  it.each([
    [{ name: "addText", start: [2, 999], text: "x" }, "invalid-address"],
    [{ name: "addText", start: [0], text: "x" }, "invalid-changes"],
    [{ name: "addText", start: [8, 17], text: "x" }, "invalid-address"],
    [{ name: "addText", start: [2, 1], text: "\0" }, "invalid-value"],
    [{ name: "delete", start: [2, 1], end: [2, 4], was: "Cool" }, "context-mismatch"],
    [{ name: "addRows", start: [2, 1] }, "invalid-address"],
    [{ name: "addField", start: [2, 1], type: "a><b" }, "invalid-changes"],
    [{ name: "setXml", start: [1], elements: [{ xml: "<text:p>" }] }, "malformed-xml"],
    [{ name: "addParagraph", start: [1], context: "footer_default_Standard" }, "not-found"],
    [{ name: "addDocument", path: "../up", mediaType: "application/vnd.oasis.opendocument.text" }, "invalid-argument"],
  ])("refuses %j, and changes nothing", async (change, code) => {
    const document = sample();
    const before = await partOf(document);
    expect(() => apply(document, { changes: [{ name: "addText", start: [1, 1], text: "x" }, change] })).toThrow(
      refusal(code, /changes\[1\]/),
    );
    expect(await partOf(document)).toBe(before);
  });

  it("leaves the paragraphs that users hold in the document", () => {
    const document = sample();
    const [, paragraph] = document.body.paragraphs;
    apply(document, { changes: [{ name: "addText", start: [2, 1], text: "Now " }] });
    paragraph.append("!");
    expect(document.body.text).toContain("Now Boil the fresh water and wait a while.!");
  });
});
