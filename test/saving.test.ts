import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { openSpreadsheet } from "odfsmith";
import { beforeEach, describe, expect, it } from "vitest";
import { PRICES, scratchFolder } from "#test/build";

const scratch = scratchFolder();
const file = scratch("prices.ods");
const link = scratch("link.ods");
const original = fs.readFileSync(PRICES);

beforeEach(() => {
  for (const name of fs.readdirSync(scratch())) fs.rmSync(scratch(name));
  fs.writeFileSync(file, original, { mode: 0o640 });
  fs.symlinkSync("prices.ods", link);
});

/** Adds 8 MB and saves over the source, in a process of its own. */
function saveInChild(prelude, onProgress) {
  const script = `
    const book = await (await import(process.argv[1])).openSpreadsheet(process.argv[2]);
    for (const name of "abcd") book.package.write(name, (await import("node:crypto")).randomBytes(2e6));
    await book.save(process.argv[2], { onProgress: ${onProgress} }).catch((error) => console.log(error.code, error.message));`;
  const library = pathToFileURL(path.join(import.meta.dirname, "../dist/index.js")).href;
  return spawnSync(
    "sh",
    ["-c", `${prelude} exec "$@"`, "sh", process.execPath, "--input-type=module", "-e", script, library, link],
    { encoding: "utf8" },
  );
}

describe.skipIf(process.platform === "win32")("saving over the source, through a link", () => {
  it("keeps the link and the permissions", async () => {
    const book = await openSpreadsheet(link);
    book.sheet(0).cell("A1").value = "new";
    await book.save(link);
    expect((await openSpreadsheet(file)).sheet(0).cell("A1").value).toBe("new");
    expect([fs.readlinkSync(link), fs.statSync(file).mode & 0o777, fs.readdirSync(scratch()).length]).toEqual([
      "prices.ods",
      0o640,
      2,
    ]);
  });

  it("leaves the old file when the process is killed half way", () => {
    const { signal } = saveInChild("", '({ done }) => done > 5e6 && process.kill(process.pid, "SIGKILL")');
    const [partial] = fs.readdirSync(scratch()).filter((name) => name.endsWith(".tmp"));
    expect([signal, fs.statSync(scratch(partial)).size > 1e6]).toEqual(["SIGKILL", true]);
    expect([fs.readFileSync(link), fs.statSync(file).mode & 0o777]).toEqual([original, 0o640]);
  });

  it("leaves the old file, and nothing else, when there is no room", () => {
    // A limit on the size of files fails a write as a full disk does.
    expect(saveInChild("ulimit -f 2000;", "undefined").stdout).toMatch(/^io cannot write .*link.ods/);
    expect([fs.readFileSync(link), fs.readdirSync(scratch()).length]).toEqual([original, 2]);
  });
});
