import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { cellValue, editSheet, SEEDED, sheetEdit } from "#test/arbitraries";
import {
  across,
  cell,
  contentXml,
  down,
  number,
  ods,
  PRICES,
  packageOf,
  partOf,
  refusal,
  row,
  table,
  text,
  unzip,
  valuesOf,
} from "#test/build";
import { createSpreadsheet, openSpreadsheet } from "../index.js";

const reopened = async (book) => openSpreadsheet(await book.toBytes());
const newSheet = (options) => createSpreadsheet(options).addSheet("My sheet");

describe("assigning a value", () => {
  it("round-trips every value through a file", async () => {
    const check = async (values) => {
      const book = createSpreadsheet();
      const sheet = book.addSheet("S");
      for (const [index, value] of values.entries()) sheet.cell(index, 1).value = value;
      expect((await reopened(book)).sheet(0).range("B1:B8").values.flat()).toEqual(values);
    };
    await fc.assert(fc.asyncProperty(fc.array(cellValue, { minLength: 8, maxLength: 8 }), check), SEEDED);
  });

  it("changes one cell of a repeated block, and no byte of other rows", async () => {
    const other = "\n  <table:table-row   table:style-name='ro1'><table:table-cell/><!-- kept --></table:table-row>";
    const book = await openSpreadsheet(ods(other + row(number(1, across(3)), down(3)) + other));
    book.sheet(0).cell("B3").value = 2;
    expect(valuesOf(book.sheet(0)).slice(1)).toEqual([
      [1, 1, 1],
      [1, 2, 1],
      [1, 1, 1],
    ]);
    expect((await partOf(book)).split(other).length).toBe(3);
  });

  it("keeps style, span, comment and validation, and updates calcext:value-type", async () => {
    const kept = 'table:style-name="ce1" table:number-columns-spanned="2" table:content-validation-name="v"';
    const note = "<office:annotation><text:p>n</text:p></office:annotation>";
    const book = await openSpreadsheet(
      ods(
        row(
          cell(
            `${kept} table:formula="of:=1" office:value-type="string" calcext:value-type="string"`,
            `${note}<text:p>a</text:p>`,
          ),
        ),
      ),
    );
    book.sheet(0).cell("A1").value = 5;
    expect(await partOf(book)).toContain(
      `<table:table-cell ${kept} office:value-type="float" office:value="5" calcext:value-type="float">${note}<text:p>5</text:p></table:table-cell>`,
    );
  });

  it("writes white space with its elements, and text as text", () => {
    const target = newSheet().cell("A1");
    target.value = " =a  b\tc \n<😀>";
    expect(target.element.children().join("")).toBe(
      "<text:p><text:s/>=a <text:s/>b<text:tab/>c<text:s/></text:p><text:p>&lt;😀&gt;</text:p>",
    );
    expect(target.formula).toBe(null);
  });

  it("gives a date a data style on top of the cell's, else the row's, else the column's style", async () => {
    const styles = ["own", "row", "column"]
      .map((name) => `<style:style style:name="${name}" style:family="table-cell" style:display-name="${name}"/>`)
      .join("");
    const columns = `<table:table-column-group><table:table-column table:default-cell-style-name="column" ${across(2)}/></table:table-column-group>`;
    const book = await openSpreadsheet(
      ods(row(cell('table:style-name="own"'), 'table:default-cell-style-name="row"'), { styles, columns }),
    );
    const bases = ["A1", "B1", "A2", "B2"].map((address) => {
      book.sheet(0).cell(address).value = new Date(0);
      const name = book.sheet(0).cell(address).element.get("table:style-name");
      return book.content.evaluate(
        `string(//style:style[@style:name='${name}'][@style:data-style-name=//number:date-style/@style:name]/@style:display-name)`,
      );
    });
    expect(bases).toEqual(["own", "row", "column", "column"]);
    expect(book.content.query("//style:style").length).toBe(6);
  });

  it("keeps a fitting number format, and replaces one for another currency", async () => {
    const sheet = (await openSpreadsheet(PRICES)).sheet(0);
    const styles = () => ["B2", "B3"].map((address) => sheet.cell(address).element.get("table:style-name"));
    const before = styles();
    sheet.cell("B2").value = { type: "currency", value: 1, currency: "EUR" };
    sheet.cell("B3").value = { type: "currency", value: 1, currency: "GBP" };
    expect(styles().map((style, index) => style === before[index])).toEqual([true, false]);
  });

  it("takes a Date by its UTC fields, and a bigint that fits", () => {
    const sheet = newSheet();
    sheet.range("A1").values = [[new Date("2026-03-01T00:00:00Z"), new Date("2026-03-01T23:30:00.250-05:00"), 12n]];
    expect(valuesOf(sheet)).toEqual([
      [{ type: "date", value: "2026-03-01" }, { type: "date", value: "2026-03-02T04:30:00.250" }, 12],
    ]);
  });

  it.each([
    [Number.NaN],
    [Number.POSITIVE_INFINITY],
    [undefined],
    [2n ** 53n + 1n],
    [new Date(Number.NaN)],
    ["a\x07"],
    ["\udc00"],
    [[1]],
    [{ type: "date", value: "2026-02-30" }],
    [{ type: "time", value: "12:30" }],
    [{ type: "percentage", value: "5" }],
    [{ type: "money" }],
  ])("refuses %s, naming the place", (value) => {
    const target = newSheet().cell("B2");
    target.value = "old";
    expect(() => Object.assign(target, { value })).toThrow(refusal("invalid-value", "'My sheet'!B2: "));
    expect(target.value).toBe("old");
  });

  it("replaces characters that XML cannot hold, if asked to", () => {
    const target = newSheet({ replaceInvalidCharacters: true }).cell("A1");
    target.value = "a\0\ud800😀";
    expect(target.value).toBe("a\ufffd\ufffd😀");
  });

  it("leaves all other files as they were, the generator included", async () => {
    const book = await openSpreadsheet(PRICES);
    const { "content.xml": _, ...before } = unzip(await book.toBytes());
    book.sheet(0).cell("A1").value = "x";
    expect(unzip(await book.toBytes())).toMatchObject(before);
  });

  it("refuses to change a part of a matrix, and replaces a whole one", async () => {
    const origin = number(
      1,
      'table:formula="of:={1;2}" table:number-matrix-columns-spanned="2" table:number-matrix-rows-spanned="1"',
    );
    const sheet = (await openSpreadsheet(ods(row(origin + number(2))))).sheet(0);
    expect(() => Object.assign(sheet.cell("B1"), { value: 3 })).toThrow(refusal("invalid-argument", "A1:B1"));
    expect(() => sheet.insertColumns(1)).toThrow(refusal("invalid-argument", "matrix"));
    sheet.cell("A1").value = 3;
    expect(valuesOf(sheet)).toEqual([[3]]);
  });
});

describe("ranges", () => {
  it("write all values or none, and skip undefined", async () => {
    const sheet = (await openSpreadsheet(ods(row(number(1, across(3)), down(2))))).sheet(0);
    expect(() => Object.assign(sheet.range("A1"), { values: [[2], [2, Number.NaN]] })).toThrow(
      refusal("invalid-value", "S!B2"),
    );
    expect(() => Object.assign(sheet.range("A1:B1"), { values: [[1, 2, 3]] })).toThrow(
      refusal("invalid-value", "do not fit"),
    );
    sheet.range("B1").values = [["a", undefined, "b"], [null]];
    expect(valuesOf(sheet)).toEqual([
      [1, "a", 1, "b"],
      [1, null, 1, null],
    ]);
  });
});

describe("cells and their elements", () => {
  it("see each other's edits", async () => {
    const book = await openSpreadsheet(ods(row(text("a", across(2)), down(2))));
    const target = book.sheet(0).cell("B2");
    const { element } = target;
    element.child("text:p").text = "b";
    expect(valuesOf(book.sheet(0))).toEqual([
      ["a", "a"],
      ["a", "b"],
    ]);
    target.value = 7;
    expect(element.get("office:value")).toBe(7);
    expect(target.element).toBe(element);
    element.parent.set("table:number-rows-repeated", 2);
    book.content.query("//table:table-row")[0].remove();
    expect(valuesOf((await reopened(book)).sheet(0))).toEqual([
      ["a", 7],
      ["a", 7],
    ]);
    expect(valuesOf(book.sheet(0))).toEqual([
      ["a", 7],
      ["a", 7],
    ]);
  });

  it("change nothing by being read", async () => {
    const xml = contentXml(table(row(text("a", across(2)), down(2))));
    const book = await openSpreadsheet(packageOf(xml));
    expect(["B2", "Z99"].map((address) => book.sheet(0).cell(address).element.text)).toEqual(["a", ""]);
    expect(await partOf(book)).toBe(xml);
  });

  it("agree with a plain array through any edits, before and after saving", async () => {
    const start = `${row(number(1, across(3)), down(2))}<table:table-row-group>${row(cell(across(2)) + text("a"), down(3))}</table:table-row-group>${row(cell(across(1024)), down(1048571))}`;
    const check = async (edits) => {
      const book = await openSpreadsheet(ods(start));
      const blank = (count) => new Array(count).fill(null);
      const model = book.sheet(0).range("A1:CB80").values;
      for (const edit of edits) {
        const [method, a, b, value] = edit;
        editSheet(book.sheet(0), edit);
        if (method === "value") model[a][b] = value;
        else if (method === "insertRows") model.splice(a, 0, ...blank(b).map(() => blank(model[0].length)));
        else if (method === "deleteRows") model.splice(a, b);
        else if (method !== "element")
          for (const values of model) values.splice(a, ...(method === "deleteColumns" ? [b] : [0, ...blank(b)]));
      }
      const expected = model.slice(0, 20).map((values) => values.slice(0, 20));
      expect(book.sheet(0).range("A1:T20").values).toEqual(expected);
      expect((await reopened(book)).sheet(0).range("A1:T20").values).toEqual(expected);
    };
    await fc.assert(fc.asyncProperty(fc.array(sheetEdit, { maxLength: 14, size: "max" }), check), SEEDED);
  });

  it("keep edits when more rows are edited than stay open", async () => {
    const book = createSpreadsheet();
    const sheet = book.addSheet("S");
    for (const column of [2, 0])
      for (let index = 0; index < 1500; index++) sheet.cell((index * 7) % 1500, column).value = (index * 7) % 1500;
    expect(valuesOf((await reopened(book)).sheet(0))).toEqual(
      Array.from({ length: 1500 }, (_, index) => [index, null, index]),
    );
  });
});

describe("the list of sheets", () => {
  it("can be added to, reordered, renamed and shortened", async () => {
    const book = createSpreadsheet();
    const a = book.addSheet("A");
    const b = book.addSheet("B");
    book.addSheet("C", { index: 0 });
    b.index = 0;
    b.name = "It's";
    a.remove();
    expect((await reopened(book)).sheets.map(({ name }) => name)).toEqual(["It's", "C"]);
    expect(() => Object.assign(a.cell("A1"), { value: 1 })).toThrow(refusal("not-found", "removed"));
    expect(() => book.addSheet("c")).toThrow(refusal("already-exists"));
    for (const name of ["", "a/b", "'a"]) expect(() => book.addSheet(name)).toThrow(refusal("invalid-argument"));
    b.remove();
    expect(() => book.sheet(0).remove()).toThrow(refusal("invalid-argument", "needs a sheet"));
  });
});
