import { spawnSync } from "node:child_process";
import path from "node:path";
import { expect, it } from "vitest";

it("meets mutated input with success or an OdfError, and with both in every target", () => {
  const script = path.join(import.meta.dirname, "../scripts/fuzz.js");
  const { stdout } = spawnSync(process.execPath, [script, "--cases", "600"], { encoding: "utf8" });
  expect(stdout).toMatch(/^(\w+: [1-9]\d* passed, [1-9]\d* refused\n){6}0 findings\n$/);
});
