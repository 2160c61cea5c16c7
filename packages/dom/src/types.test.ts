import { spawnSync } from "node:child_process";
import { expect, it } from "vitest";

it("does not compile wrong names, values and children", () => {
  const { status, stdout } = spawnSync(
    process.execPath,
    ["node_modules/typescript/bin/tsc", "-p", "test/tsconfig.types.json"],
    { encoding: "utf8" },
  );
  expect({ status, stdout }).toEqual({ status: 0, stdout: "" });
});
