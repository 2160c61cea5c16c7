/** The scripts that let a clone check itself. */
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { describe, expect, it } from "vitest";
import { scratchFolder } from "#test/build";
import { DATA_SETS, ROOT } from "../scripts/outside.js";

const scratch = scratchFolder();

function run(script, args, env = {}) {
  const options = { encoding: "utf8", env: { ...process.env, ...env } };
  return spawnSync(process.execPath, [path.join(ROOT, "scripts", script), ...args], options);
}

function writeJson(name, value) {
  fs.mkdirSync(path.dirname(scratch(name)), { recursive: true });
  fs.writeFileSync(scratch(name), JSON.stringify(value));
}

describe("the check of engines", () => {
  /** Checks a project that depends on `outer`, which depends on `inner`, which asks for the given Node. */
  function checkWith(node) {
    writeJson("project/package.json", {
      engines: { node: ">=20.19" },
      dependencies: { outer: "1" },
      devDependencies: { tool: "1" },
    });
    writeJson("project/node_modules/tool/package.json", { version: "1.0.0", engines: { node: ">=24" } });
    writeJson("project/node_modules/outer/package.json", { version: "1.0.0", dependencies: { inner: "2" } });
    writeJson("project/node_modules/inner/package.json", { version: "2.0.0", engines: { node } });
    return run("check-engines.js", [scratch("project")]);
  }

  it.each([">=20.19.0", "^18 || >=20", "*"])("takes a dependency that asks for %s", (node) => {
    expect(checkWith(node)).toMatchObject({ status: 0, stdout: "installed: 2 of 2 packages fit Node >=20.19\n" });
  });

  it.each([">=22", ">=20.20", "^20"])("refuses a dependency of a dependency that asks for %s", (node) => {
    const { status, stdout } = checkWith(node);
    expect(stdout).toContain(`outer > inner 2.0.0 asks for Node ${node}`);
    expect(status).toBe(1);
  });

  it("refuses to pass a dependency that it cannot find", () => {
    writeJson("bare/package.json", { engines: { node: ">=20" }, dependencies: { "absent-package": "1" } });
    const { status, stderr } = run("check-engines.js", [scratch("bare")]);
    expect(stderr).toContain("absent-package is not installed");
    expect(status).toBe(1);
  });
});

describe("work that needs something from outside", () => {
  const ask = (shared, ...needs) =>
    run("can-run.js", ["the work", ...needs], { ODF_SHARED: shared, ODF_SKIP_LOG: scratch("skipped") });

  it("is skipped and listed where there is no shared folder", () => {
    expect(ask(scratch("nowhere"), "node").status).toBe(0);
    expect(ask(scratch("nowhere"), "node", "corpus", "absent-program").status).toBe(3);
    expect(fs.readFileSync(scratch("skipped"), "utf8")).toBe('the work: needs the data set "corpus", absent-program\n');
  });

  it("fails where there is one", () => {
    fs.mkdirSync(scratch("shared/corpus/encrypted"), { recursive: true });
    expect(ask(scratch("shared"), "encrypted").status).toBe(0);
    for (const need of ["corpus", "absent-program"]) {
      expect(ask(scratch("shared"), need)).toMatchObject({ status: 1, stderr: expect.stringContaining(need) });
    }
  });

  it("has each data set described for contributors", () => {
    const page = fs.readFileSync(path.join(ROOT, "CONTRIBUTING.md"), "utf8");
    expect(Object.keys(DATA_SETS).filter((name) => !page.includes(`| \`${name}\``))).toEqual([]);
  });
});

it("sums branch coverage by package", () => {
  const branches = (covered, total) => ({ branches: { covered, total } });
  writeJson("summary.json", {
    total: branches(4, 12),
    [path.join(ROOT, "packages/xml/src/a.ts")]: branches(1, 2),
    [path.join(ROOT, "packages/xml/src/b/c.ts")]: branches(2, 6),
    [path.join(ROOT, "packages/doc/src/a.ts")]: branches(1, 4),
  });
  expect(run("report-coverage.js", [scratch("summary.json")]).stdout).toContain(
    "| doc | 1 | 4 | 25.0% |\n| xml | 3 | 8 | 37.5% |\n| all | 4 | 12 | 33.3% |",
  );
});
