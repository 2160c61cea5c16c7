import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { expect, it } from "vitest";
import { scratchFolder } from "#test/build";

const scratch = scratchFolder();
const run = (script, args, cwd) =>
  spawnSync(process.execPath, [path.resolve(script), ...args], { encoding: "utf8", cwd });

it("the demo runs", () => {
  expect(run("examples/demo.js", [], scratch())).toMatchObject({
    status: 0,
    stdout: expect.stringContaining("gives the original again"),
  });
});

it("the lock file names no registry", () => {
  expect(fs.readFileSync("pnpm-lock.yaml", "utf8")).not.toMatch(/https?:|tarball/);
});
