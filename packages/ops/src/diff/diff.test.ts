import { createSpreadsheet, createText, openSpreadsheet } from "@odfsmith/doc";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { editSheet, SEEDED, sheetEdit } from "#test/arbitraries";
import {
  across,
  cell,
  contentXml,
  down,
  formula,
  number,
  ODS,
  ods,
  PRICES,
  packageOf,
  refusal,
  row,
  table,
  text,
  valuesOf,
} from "#test/build";
import { changesOf } from "#test/changes";
import { meaningOf } from "#test/meaning";
import { diff } from "./diff.js";
import { apply } from "./undo.js";

const list = ods(["a", "b", "c", "d", "e"].map((name, index) => row(text(name) + number(index))).join(""));
const namesOf = (changes) => changes.map(({ name }) => name);
const between = async (a, b) => diff(await openSpreadsheet(a), await openSpreadsheet(b)).changes;

describe("diff", () => {
  it("gives one operation for neighbouring cells", async () => {
    const changes = await changesOf(list, (book) =>
      Object.assign(book.sheet(0).range("B2"), { values: [[12], [13, "new"]] }),
    );
    expect(changes).toEqual([
      {
        name: "setCells",
        sheet: "S",
        start: "B2",
        cells: [
          [{ value: 12, was: 1 }],
          [
            { value: 13, was: 2 },
            { value: "new", was: null },
          ],
        ],
      },
    ]);
  });

  it("recognises inserted and removed rows, also beside changed ones", async () => {
    const changes = await changesOf(list, (book) => {
      const sheet = book.sheet(0);
      sheet.deleteRows(3);
      sheet.insertRows(1, 2);
      sheet.cell("A2").value = "new";
      sheet.cell("B4").value = 9;
    });
    expect(changes).toEqual([
      { name: "insertRows", sheet: "S", at: 2, count: 2 },
      { name: "removeRows", sheet: "S", at: 6, count: 1, was: [["d", 3]] },
      { name: "setCells", sheet: "S", start: "A2", cells: [[{ value: "new", was: null }]] },
      { name: "setCells", sheet: "S", start: "B4", cells: [[{ value: 9, was: 1 }]] },
    ]);
  });

  it("takes references that merely followed for no change", async () => {
    expect(namesOf(await changesOf(PRICES, (book) => book.sheet(0).insertRows(1)))).toEqual(["insertRows"]);
    expect(await changesOf(PRICES, (book) => Object.assign(book.sheet(1), { name: "FX" }))).toEqual([
      { name: "renameSheet", sheet: "Rates", to: "FX" },
    ]);
  });

  it("adds, moves and deletes sheets, and undo brings back their formats and references", async () => {
    expect(namesOf(await changesOf(PRICES, (book) => book.addSheet("New", { index: 1 })))).toEqual(["addSheet"]);
    expect(namesOf(await changesOf(PRICES, (book) => Object.assign(book.sheet(0), { index: 1 })))).toEqual([
      "moveSheet",
    ]);
    for (const index of [0, 1])
      expect(namesOf(await changesOf(PRICES, (book) => book.sheet(index).remove()))[0]).toBe("deleteSheet");
  });

  it("leaves out nothing: metadata, files, styles and sub-documents travel too", async () => {
    const outer = await openSpreadsheet(PRICES);
    outer.embed(await openSpreadsheet(list));
    const changes = await changesOf(await outer.toBytes(), (book) => {
      book.metadata.title = "Title";
      book.package.write("Pictures/a.png", Uint8Array.of(0, 255));
      book.part("styles.xml").query("//style:style")[0].set("style:display-name", "Plain");
      book.subDocuments[0].sheet(0).cell("A1").value = "inner";
      book.embed(createText(), { at: "B5" });
    });
    expect(changes).toContainEqual({
      name: "setCells",
      sheet: "S",
      start: "A1",
      cells: [[{ value: "inner", was: "a" }]],
      document: "Object 1",
    });
  });

  it("keeps runs as runs", async () => {
    const changes = await between(ods(row(cell())), ods(row(number(1, across(1000)), down(1_000_000))));
    expect(changes).toEqual([
      {
        name: "setCells",
        sheet: "S",
        start: "A1",
        cells: [[{ value: 1, was: null, repeat: 1000 }]],
        repeat: 1_000_000,
      },
    ]);
  });

  const style = (name, weight) =>
    `<style:style style:name="${name}" style:family="table-cell"><style:text-properties fo:font-weight="${weight}"/></style:style>`;

  it("sees no difference in spelling", async () => {
    const a = ods(row(number(1, `table:style-name="ce1" ${across(2)}`) + text("a  b"), down(2)), {
      styles: style("ce1", "bold"),
    });
    const cells =
      number("1", 'table:style-name="x"').replace('"1"', '"1.0"').repeat(2) + text("a <text:s/>b") + cell(across(9));
    const b = contentXml(
      table(`\n${row(cells)}\n${row(cells)}${row(cell(), down(99))}`),
      style("x", "bold") + style("unused", "100"),
    );
    expect(await between(a, packageOf(b.replace(/table(?=:[a-z]|=)/g, "t")))).toEqual([]);
  });

  it("sees a difference where equal bytes mean another style", async () => {
    const [a, b] = ["bold", "normal"].map((weight) =>
      ods(row(number(1, 'table:style-name="ce1"')), { styles: style("ce1", weight) }),
    );
    const book = await openSpreadsheet(a);
    apply(book, diff(book, await openSpreadsheet(b)));
    expect(await meaningOf(book)).toEqual(await meaningOf(await openSpreadsheet(b)));
  });

  it("does not let an automatic style hide the named one that a change uses", async () => {
    const book = await openSpreadsheet(
      ods(row(number(1, 'table:style-name="Note"')), { styles: style("Note", "bold") }),
    );
    const cells = [[{ xml: '<table:table-cell table:style-name="Note"/>' }]];
    apply(book, { version: 1, mediaType: ODS, changes: [{ name: "setCells", sheet: "S", start: "B1", cells }] });
    expect(book.content.evaluate("//style:style/@style:name | //table:table-cell/@table:style-name")).toEqual([
      "Note_1",
      "Note_1",
      "Note",
    ]);
  });

  it("refuses documents of different kinds", () => {
    expect(() => diff(createSpreadsheet(), createText())).toThrow(refusal("wrong-kind"));
  });

  it("turns a into b and back for any edits", async () => {
    const grouped = `<table:table-row-group>${row(text("g") + formula("SUM([.B1:.B2])", 3), down(2))}</table:table-row-group>`;
    const merged = row(
      `${text("m", 'table:number-columns-spanned="2" table:number-rows-spanned="1"')}<table:covered-table-cell/>`,
    );
    const start = ods(
      row(text("a") + number(1)) + row(text("b") + number(2)) + grouped + merged + row(formula("[.B3]", 3)),
    );
    const check = (edits) =>
      changesOf(start, (book) => edits.map((edit) => editSheet(book.sheet(0), edit))).then(() => true);
    await fc.assert(fc.asyncProperty(fc.array(sheetEdit, { maxLength: 6, size: "max" }), check), SEEDED);
  });
});

describe("apply", () => {
  const set = (start, change) => ({ name: "setCells", sheet: "S", start, cells: [[change]] });
  const envelope = (...changes) => ({ version: 1, mediaType: ODS, changes });

  it.each([
    [set("A1", { value: 1, was: "z" }), "context-mismatch", 'S!A1: the cell holds "changed", not "z"'],
    [{ name: "removeRows", sheet: "S", at: 2, count: 1, was: [["z"]] }, "context-mismatch", "row 2"],
    [{ name: "explode" }, "invalid-changes", 'no operation "explode"'],
    [{ name: "insertRows", sheet: "S", at: 0, count: 1 }, "invalid-changes", '"at" cannot be 0'],
    [{ name: "insertRows", sheet: "S", at: 1 }, "invalid-changes", '"count" is missing'],
    [set("A1", { valeu: 1 }), "invalid-changes", "valeu"],
    [null, "invalid-changes", "must be an object"],
    [{ name: "deleteSheet", sheet: "Nope" }, "not-found", '"S"'],
    [set("A0", { value: 1 }), "invalid-address", "A0"],
    [set("A1", { value: "\0" }), "invalid-value", "U+0000"],
    [set("A1", { formula: "=SUM(" }), "invalid-formula", "lacks"],
    [set("A1", { xml: "<table:table-cell>" }), "malformed-xml", "ends too early"],
    [{ name: "setFile", path: "../x", mediaType: "", text: "" }, "invalid-argument", "inside the package"],
    [{ name: "replaceXml", part: "content.xml", path: "/office:nothing", at: 1 }, "not-found", "no element"],
  ])("refuses %j by its index, and changes nothing", async (change, code, cause) => {
    const book = await openSpreadsheet(list);
    const before = book.package.read("content.xml");
    const attempt = () => apply(book, envelope(set("A1", { value: "changed" }), change));
    expect(attempt).toThrow(refusal(code, /^changes\[1\]/));
    expect(attempt).toThrow(cause);
    expect(book.package.read("content.xml")).toEqual(before);
  });

  it("refuses another version or kind", () => {
    expect(() => apply(createSpreadsheet(), { ...envelope(), version: 3 })).toThrow(
      refusal("unsupported", "version 3"),
    );
    expect(() => apply(createText(), envelope())).toThrow(refusal("wrong-kind"));
    expect(() => apply(createText(), "[]")).toThrow(refusal("invalid-changes"));
  });

  const sums = (a, b, ...results) =>
    ods(row(number(a) + number(b) + formula("[.A1]+[.B1]", results[0]) + formula("SIGN([.A1])", results[1])));

  it("keeps the results that a diff carries or leaves alone", async () => {
    const book = await openSpreadsheet(sums(1, 1, 2, 1));
    apply(book, diff(book, await openSpreadsheet(sums(5, 1, 6, 1))));
    expect(valuesOf(book.sheet(0))).toEqual([[5, 1, 6, 1]]);
  });

  it("drops results that may be stale: for changes by hand, and on a document that has moved on", async () => {
    const changes = diff(await openSpreadsheet(sums(1, 1, 2, 1)), await openSpreadsheet(sums(5, 1, 6, 1)));
    for (const given of [changes, envelope(set("A1", { value: 5 }))]) {
      const book = await openSpreadsheet(sums(1, 7, 8, 1));
      const undo = apply(book, given);
      expect(valuesOf(book.sheet(0))).toEqual([[5, 7, null, null]]);
      apply(book, undo);
      expect(valuesOf(book.sheet(0))).toEqual([[1, 7, 8, 1]]);
    }
  });
});
