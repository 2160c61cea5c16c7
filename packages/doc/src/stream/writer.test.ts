import fs from "node:fs";
import http from "node:http";
import { Writable } from "node:stream";
import fc from "fast-check";
import { createSpreadsheet, createSpreadsheetWriter, diff, openSpreadsheet, readRows } from "odfsmith";
import { describe, expect, it } from "vitest";
import { cellValue, SEEDED } from "#test/arbitraries";
import { collect, PRICES, refusal, scratchFolder, unzip, valuesOf } from "#test/build";

const scratch = scratchFolder();

async function written(fill, options) {
  const chunks = [];
  const writer = createSpreadsheetWriter(new WritableStream({ write: (chunk) => void chunks.push(chunk) }), options);
  await fill(writer);
  await writer.close();
  return Buffer.concat(chunks);
}

function* many(count, seen = {}) {
  for (seen.rows = 0; seen.rows < count; seen.rows++) yield [seen.rows, (seen.rows * 2654435761).toString(36)];
}

describe("the streaming writer", () => {
  it("writes the cells that assigning would", async () => {
    const check = async (rows) => {
      const book = createSpreadsheet();
      book.addSheet("Sheet1").range("A1").values = rows;
      const streamed = await openSpreadsheet(await written((writer) => writer.writeAll(rows)));
      // Documents made at different times would differ in spelling too.
      book.metadata.created = streamed.metadata.created;
      const { changes } = diff(book, streamed);
      expect(changes.filter(({ part, name }) => part !== "meta.xml" && name !== "formatColumns")).toEqual([]);
    };
    await fc.assert(fc.asyncProperty(fc.array(fc.array(cellValue, { maxLength: 6 }), { maxLength: 4 }), check), SEEDED);
  });

  it("writes sheets, widths, formats and formulas, without being awaited", async () => {
    const file = await written((writer) => {
      writer.addSheet("A & B", { columns: [{ width: "4cm" }, { format: { numberFormat: "0.00" } }] });
      writer.write(["x", "y"], { bold: true });
      writer.write([{ value: 0.5, format: { numberFormat: "0%" } }, 2, undefined, { formula: "=B2*2", value: 4 }]);
      writer.addSheet("Empty");
    });
    const book = await openSpreadsheet(file);
    expect(book.sheets.map(({ name }) => name)).toEqual(["A & B", "Empty"]);
    expect([...book.sheet(0).cells()].map(({ text, formula }) => formula ?? text)).toEqual([
      "x",
      "y",
      "50%",
      "2.00",
      "of:=[.B2]*2",
    ]);
    expect(unzip(file)["content.xml"].toString()).toMatch(/fo:font-weight="bold"/);
    expect(book.content.evaluate("//@style:column-width")).toEqual(["4cm"]);
  });

  it("takes rows no faster than the stream takes bytes", async () => {
    const seen = {};
    const stuck = {};
    stuck.promise = new Promise((resolve) => Object.assign(stuck, { resolve }));
    const writer = createSpreadsheetWriter(new Writable({ write: () => stuck.resolve() }).on("error", () => {}));
    const writing = writer.writeAll(many(1_000_000, seen));
    await stuck.promise;
    await new Promise((resolve) => setTimeout(resolve, 200));
    expect(seen.rows).toBeLessThan(50_000);
    await writer.abort(new Error("stop"));
    await expect(writing).rejects.toThrow("stop");
  });

  it("serves an HTTP response from an async cursor, and notices when the client leaves", async () => {
    const outcomes = [];
    const server = http.createServer((request, response) => {
      const writer = createSpreadsheetWriter(response);
      const cursor = async function* () {
        yield* many(request.url === "/all" ? 20_000 : 1_000_000);
      };
      outcomes.push(
        writer
          .writeAll(cursor())
          .then(() => writer.close())
          .catch((error) => error.code),
      );
    });
    await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
    const get = (path) =>
      new Promise((resolve) =>
        http.get({ host: "127.0.0.1", port: server.address().port, path, agent: false }, resolve),
      );
    expect((await collect(readRows(await get("/all")))).length).toBe(20_000);
    (await get("/part")).destroy();
    expect(await Promise.all(outcomes)).toEqual([undefined, "io"]);
    server.close();
  });

  const controller = new AbortController();
  it.each([
    ["a bad value", (writer) => writer.write([1, Number.NaN]), refusal("invalid-value", "Sheet1!B30001")],
    ["a bad format", (writer) => writer.write([1], { color: "nope" }), refusal("invalid-value", "colour")],
    ["a repeated sheet", (writer) => writer.addSheet("sheet1"), refusal("already-exists")],
    [
      "a failing cursor",
      (writer) =>
        writer.writeAll({ [Symbol.asyncIterator]: () => ({ next: () => Promise.reject(new Error("lost")) }) }),
      "lost",
    ],
    ["an abort", (writer) => controller.abort(new Error("enough")) ?? writer.write([1]), "enough"],
  ])("leaves the old file, and nothing else, after %s", async (name, fail, error) => {
    fs.mkdirSync(scratch(name));
    fs.writeFileSync(scratch(`${name}/a.ods`), "old");
    const writer = createSpreadsheetWriter(
      scratch(`${name}/a.ods`),
      name === "an abort" ? { signal: controller.signal } : {},
    );
    await writer.writeAll(many(30_000));
    await expect(fail(writer)).rejects.toThrow(error);
    await expect(writer.close()).rejects.toThrow(error);
    expect(fs.readdirSync(scratch(name)).map((file) => fs.readFileSync(scratch(`${name}/${file}`), "utf8"))).toEqual([
      "old",
    ]);
  });

  it("refuses a target that cannot be written, and rows after closing", async () => {
    await expect(createSpreadsheetWriter(scratch("no/folder.ods")).close()).rejects.toThrow(
      refusal("io", "no such file or folder"),
    );
    expect(() => createSpreadsheetWriter(42)).toThrow(refusal("invalid-argument"));
    const writer = createSpreadsheetWriter(scratch("closed.ods"));
    await writer.close();
    await expect(writer.write([1])).rejects.toThrow(refusal("invalid-argument", "closed"));
    expect(valuesOf((await openSpreadsheet(scratch("closed.ods"))).sheet("Sheet1"))).toEqual([]);
  });
});

describe("opening and saving", () => {
  it("report progress to the end", async () => {
    const last = {};
    const onProgress = ({ phase, done, total }) => Object.assign(last, { [phase]: done / total });
    await (await openSpreadsheet(await written((writer) => writer.writeAll(many(20_000))), { onProgress })).toBytes({
      onProgress,
    });
    expect(last).toEqual({ read: 1, write: 1 });
  });

  it("can be aborted, which leaves no file", async () => {
    const controller = new AbortController();
    const options = { signal: controller.signal, onProgress: () => controller.abort() };
    fs.mkdirSync(scratch("aborted"));
    await expect((await openSpreadsheet(PRICES)).save(scratch("aborted/a.ods"), options)).rejects.toMatchObject({
      name: "AbortError",
    });
    await expect(openSpreadsheet(PRICES, options)).rejects.toMatchObject({ name: "AbortError" });
    expect(fs.readdirSync(scratch("aborted"))).toEqual([]);
  });
});
