import fs from "node:fs";
import { ODF } from "@odfsmith/pkg";
import { XmlInput } from "@odfsmith/xml";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { cellValue, SEEDED } from "#test/arbitraries";
import {
  across,
  cell,
  collect,
  contentXml,
  down,
  number,
  ODS,
  ods,
  packageOf,
  refusal,
  row,
  scratchFolder,
  table,
  text,
  valuesOf,
  zip,
} from "#test/build";
import { createSpreadsheet, parseArea, readRows } from "../index.js";
import { RowScanner } from "./row-scanner.js";

const scratch = scratchFolder();
const grid = ods(
  row(text("a") + text("b") + cell() + text("a")) +
    row(cell(), down(2)) +
    row(number(1, across(2)), down(2)) +
    row(cell(across(4)) + number(9)),
);
const long = Array.from({ length: 40_000 }, (_, index) => row(number(index))).join("");

describe("readRows", () => {
  it("skips empty rows, repeats full ones, and gives each its own array", async () => {
    const rows = await collect(readRows(grid));
    expect(rows).toEqual([
      { row: 0, values: ["a", "b", null, "a"] },
      { row: 3, values: [1, 1] },
      { row: 4, values: [1, 1] },
      { row: 5, values: [null, null, null, null, 9] },
    ]);
    expect(rows[1].values).not.toBe(rows[2].values);
  });

  it("selects a range", async () => {
    expect(await collect(readRows(grid, { range: "B2:C4" }))).toEqual([{ row: 3, values: [1, null] }]);
    expect(await collect(readRows(grid, { range: "E:E" }))).toEqual([{ row: 5, values: [9] }]);
  });

  it("selects a sheet, and takes no rows from tables in cells or link caches", async () => {
    const nested = table(row(cell("", table(row(number(7)))) + number(1)), "A");
    const file = packageOf(contentXml(table(row(number(0)), "'file:///x'#S") + nested + table(row(number(2)), "B")));
    const first = async (sheet) => (await collect(readRows(file, { sheet })))[0].values;
    expect([await first(undefined), await first(1), await first("b")]).toEqual([[null, 1], [2], [2]]);
    await expect(first("C")).rejects.toThrow(refusal("not-found", '"A", "B"'));
  });

  it("gives objects keyed by the header, losing no column", async () => {
    expect((await collect(readRows(grid, { header: true }))).map(({ values }) => values).slice(1)).toEqual([
      { a: 1, b: 1, C: null, a_2: null },
      { a: null, b: null, C: null, a_2: null, E: 9 },
    ]);
    const [{ values }] = await collect(readRows(ods(row(text("__proto__")) + row(number(1))), { header: true }));
    expect(Object.entries(values)).toEqual([["__proto__", 1]]);
  });

  it("yields before it has read the rest, and lets go of the file when the loop breaks", async () => {
    fs.writeFileSync(scratch("long.ods"), ods(long));
    const descriptors = () => fs.readdirSync("/dev/fd").length;
    const before = descriptors();
    const progress = [];
    for await (const _ of readRows(scratch("long.ods"), { onProgress: (each) => progress.push(each) })) break;
    expect(progress.at(-1).done).toBeLessThan(progress.at(-1).total / 2);
    expect(descriptors()).toBe(before);
  });

  it("stops when aborted", async () => {
    const controller = new AbortController();
    const reading = collect(
      readRows(ods(long), { signal: controller.signal, onProgress: () => controller.abort(new Error("enough")) }),
    );
    await expect(reading).rejects.toThrow("enough");
  });

  it("tells damage from malformed XML, even where the XML is still well formed", async () => {
    await expect(collect(readRows(ods(long + row("<a>"))))).rejects.toThrow(refusal("malformed-xml"));
    for (const wrong of ['value="8"', "value=<7<"]) {
      const file = zip({ mimetype: ODS, "content.xml": contentXml(table(long)) }, { stored: ["content.xml"] });
      file.write(wrong, file.indexOf('value="7"'));
      await expect(collect(readRows(file))).rejects.toThrow(refusal("damaged-package", "CRC"));
    }
  });

  it("gives the values that an opened document has, at any chunk boundary", () => {
    const rows = fc.array(fc.array(cellValue, { maxLength: 4 }), { maxLength: 5 });
    const check = (values, sizes) => {
      const book = createSpreadsheet();
      book.addSheet("S").range("A1").values = values;
      const xml = book.package.read("content.xml");
      const input = new XmlInput(ODF, "content.xml");
      const scanner = new RowScanner(input.tokens, { sheet: 0, area: parseArea("1:9") });
      const chunks = [];
      for (let at = 0; at < xml.length; at += chunks.at(-1).length)
        chunks.push(xml.subarray(at, at + sizes[chunks.length % sizes.length]));
      input.read(chunks, scanner.step);
      const opened = valuesOf(book.sheet(0)).map((all, first) => ({
        first,
        repeat: 1,
        values: all.slice(0, all.findLastIndex((value) => value !== null) + 1),
      }));
      expect(scanner.runs).toEqual(opened.filter((run) => run.values.length > 0));
    };
    fc.assert(fc.property(rows, fc.array(fc.integer({ min: 1, max: 200 }), { minLength: 1 }), check), SEEDED);
  });
});
