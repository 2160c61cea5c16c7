import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { describe, expect, it } from "vitest";
import { cell, formula, number, ods, row, scratchFolder } from "#test/build";
import { odf } from "#test/cli";

const inFolder = scratchFolder();
const bare = (expression) => cell(`table:formula="of:=${expression}"`);
const stored = (input) => odf(["cat", "-", "--csv", "--no-calculate"], { input }).out.trim();

describe("the command", () => {
  const input = ods(row(number(2) + formula("[.A1]*2", 99) + bare("[.A1]+1") + bare("MYMACRO()")));

  it("calculates what an edit leaves without a result, unless told not to", () => {
    const set = (...flags) => stored(odf(["set", "-", "A1", "5", "-o", "-", ...flags], { input }).bytes);
    expect([set(), set("--no-calculate")]).toEqual(["5,10,6", "5"]);
  });

  it("calculates missing results for what it prints", () => {
    const { out, err } = odf(["cat", "-", "--csv"], { input });
    expect([out.trim(), err]).toEqual(["2,99,3", expect.stringContaining("MYMACRO")]);
  });

  it("calc lists what it skips, and with --all renews every result", () => {
    const { bytes, err } = odf(["calc", "-", "-o", "-"], { input });
    expect(stored(bytes)).toBe("2,99,3");
    expect(err).toMatch(/skipped S!D1: it calls MYMACRO.*\n.*1 formula calculated, 1 skipped/);
    expect(stored(odf(["calc", "-", "--all", "-o", "-"], { input }).bytes)).toBe("2,4,3");
  });
});

describe("the engine", () => {
  const dist = path.join(import.meta.dirname, "../dist");
  const script = `const book = await (await import(process.argv[1])).openSpreadsheet(process.argv[2]);
    book.sheet(0).cell("A1").value = 5;
    await book.calculate();
    await book.toBytes();`;

  /** V8's record of coverage names every script that was loaded. */
  function isLoadedFor(name, content) {
    fs.writeFileSync(inFolder(`${name}.ods`), ods(row(content)));
    const env = { ...process.env, NODE_V8_COVERAGE: inFolder(name) };
    const args = ["--input-type=module", "-e", script, path.join(dist, "index.js"), inFolder(`${name}.ods`)];
    expect(spawnSync(process.execPath, args, { env }).status).toBe(0);
    return fs
      .readdirSync(inFolder(name))
      .some((file) => fs.readFileSync(inFolder(`${name}/${file}`)).includes('"Scheduler"'));
  }

  it("is loaded only for a file with formulas", () => {
    expect([isLoadedFor("plain", number(1)), isLoadedFor("sums", number(1) + bare("[.A1]"))]).toEqual([false, true]);
  });
});
