import { spawnSync } from "node:child_process";
import fs from "node:fs";
import { createSpreadsheetWriter, openSpreadsheet, readRows } from "odfsmith";
import { expect, it } from "vitest";
import { scratchFolder } from "#test/build";
import { CSV_AS_SHOWN, describeWith, jingProblems, officeConvert, officeXml, skipWithout } from "#test/external";
import { FORMAT_SAMPLES } from "#test/formats";

const scratch = scratchFolder();

async function write(name, fill, options) {
  const writer = createSpreadsheetWriter(scratch(name), options);
  await fill(writer);
  await writer.close();
  return scratch(name);
}

describeWith(["soffice"], "streamed files", () => {
  const samples = (writer) =>
    writer.writeAll(FORMAT_SAMPLES.map(([numberFormat, value]) => [{ value, format: { numberFormat } }]));

  async function lateFormats(writer) {
    await writer.writeAll(Array.from({ length: 12_000 }, (_, index) => [index]));
    await writer.addSheet("Late", { columns: [{ width: "5.08cm", format: { numberFormat: "0.000;[Red]0" } }] });
    await writer.write([1.5, new Date("2026-03-01")], { background: "#123456" });
  }

  it("show each number format in LibreOffice as our own text has it", async () => {
    const file = await write("formats.ods", samples);
    const shown = fs.readFileSync(officeConvert(CSV_AS_SHOWN, file)[0], "utf8").trimEnd().split("\n");
    const expected = FORMAT_SAMPLES.map(([, , text]) => text);
    expect(shown.map((line) => line.replace(/^"|"$/g, ""))).toEqual(expected);
    expect([...(await openSpreadsheet(file)).sheet(0).cells()].map(({ text }) => text)).toEqual(expected);
  });

  it("keep the formats and widths that come after the first megabyte", async () => {
    const file = await write("late.ods", lateFormats);
    const [xml] = officeXml(file);
    for (const part of ["<text:p>1.500</text:p>", "<text:p>2026-03-01</text:p>", "#123456"])
      expect(xml.includes(part), part).toBe(true);
    expect(xml).toMatch(/column-width="(2\.00\d+in|5\.1cm)"/);
  });

  it("are valid", async (context) => {
    skipWithout(["jing", "schemas"], context);
    expect(jingProblems([await write("formats.ods", samples), await write("late.ods", lateFormats)])).toEqual([]);
    expect(jingProblems([await write("old.ods", samples, { version: "1.2" })], "1.2")).toEqual([]);
  });
});

describeWith(["unzip"], "very large files", () => {
  function* wideRows(count) {
    const text = "x".repeat(30_000);
    for (let index = 0; index < count; index++) yield [index, text];
  }

  it("open, edit and save with a part longer than the longest string", async () => {
    const book = await openSpreadsheet(await write("long.ods", (writer) => writer.writeAll(wideRows(18_500))));
    expect(book.package.files.find(({ path }) => path === "content.xml").size).toBeGreaterThan(2 ** 29);
    book.sheet(0).cell("A18500").value = "last";
    await book.save(scratch("long.ods"));
    expect((await readRows(scratch("long.ods"), { range: "A18500" }).next()).value.values).toEqual(["last"]);
  });

  it("use Zip64 past 4 GiB, which unzip and we can read", async () => {
    const file = await write("huge.ods", (writer) => writer.writeAll(wideRows(143_000)));
    const size = /(\d+) .* content\.xml/.exec(spawnSync("unzip", ["-l", file], { encoding: "utf8" }).stdout)[1];
    expect(Number(size)).toBeGreaterThan(2 ** 32);
    let last = -1;
    for await (const { values } of readRows(file, { limits: { inflatedSize: 2 ** 33 } })) [last] = values;
    expect(last).toBe(142_999);
  });
});
