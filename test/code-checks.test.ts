/** The checks on the code itself must be able to fail. */
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { describe, expect, it } from "vitest";
import { scratchFolder } from "#test/build";

const scratch = scratchFolder();
let treeCount = 0;

/** Writes files into a fresh folder, and gives its path. */
function treeOf(files) {
  const folder = scratch(`tree-${treeCount++}`);
  for (const [name, text] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    fs.writeFileSync(path.join(folder, name), text);
  }
  return folder;
}

const run = (script, args, cwd) =>
  spawnSync(process.execPath, [path.resolve(script), ...args], { encoding: "utf8", cwd });

describe("the layer check", () => {
  const check = (files) => run("scripts/check-layers.js", [treeOf(files)]);

  it("accepts imports that point down", () => {
    const { status } = check({
      "doc/src/index.ts": 'export * from "./sheet/a.js";',
      "doc/src/sheet/a.ts": 'import "../core/b.js"; import "./c.js"; import "@odfsmith/xml";',
      "ops/src/diff/a.ts": 'import "@odfsmith/doc/inside";',
    });
    expect(status).toBe(0);
  });

  it("refuses each kind of wrong import, however it is written", () => {
    const wrong = [
      ['import { a } from "@odfsmith/ops";', '"@odfsmith/ops" is not a lower package'],
      ['import "@odfsmith/xml/src/tree.js";', `"@odfsmith/xml/src/tree.js" is not a package's entry`],
      ['import "@odfsmith/doc/inside";', '"@odfsmith/doc/inside" is not for doc'],
      ['import "../../../xml/src/tree.js";', '"../../../xml/src/tree.js" leaves its package'],
      ['import "../index.js";', '"../index.js" is an entry of its own package'],
      ['import "node:fs";', '"node:fs" belongs in a platform file'],
      ['import type { B } from "../features/b.js";', '"../features/b.js" is not in a lower room'],
      ['export { c } from "../text/c.js";', '"../text/c.js" is not in a lower room'],
      ['await import("../api/d.js");', '"../api/d.js" is not in a lower room'],
      ['type E = import("../api/e.js").E;', '"../api/e.js" is not in a lower room'],
      ['import "../attic/f.js";', '"../attic/f.js" is not in a lower room'],
    ];
    const { status, stdout } = check({ "doc/src/sheet/a.ts": wrong.map(([line]) => line).join("\n") });
    expect(stdout.trim().split("\n")).toEqual(wrong.map(([, fault]) => `doc/src/sheet/a.ts: ${fault}`));
    expect(status).toBe(1);
  });

  it("refuses a circle of types, and files that have no room", () => {
    const { status, stdout } = check({
      "doc/src/attic/a.ts": "",
      "doc/src/core/a.ts": 'import { b } from "./b.js";',
      "doc/src/core/b.ts": 'import type { A } from "./a.js";',
      "doc/src/loose.ts": "",
    });
    expect(stdout.trim().split("\n").sort()).toEqual([
      "a circle: doc/src/core/a.ts → doc/src/core/b.ts → doc/src/core/a.ts",
      "doc/src/attic/a.ts is in no room that layers.js lists",
      "doc/src/loose.ts is in no room that layers.js lists",
    ]);
    expect(status).toBe(1);
  });
});

describe("the linter", () => {
  it("refuses packed lines", () => {
    const lines = [
      "const [first, last] = [area.top, area.bottom];",
      "for (const row of isMoved ? rows : []) follow(row);",
      "follow(first ? 1 : last ? 2 : 3);",
      "const [head] = rows;",
      `export function long() {\n${"  follow(head);\n".repeat(51)}}`,
    ];
    const folder = treeOf({
      "a.js": lines.join("\n"),
      "biome.json": fs.readFileSync("biome.json"),
      "scripts/lint/plain-lines.grit": fs.readFileSync("scripts/lint/plain-lines.grit"),
    });
    const { status, stdout } = run(
      "node_modules/@biomejs/biome/bin/biome",
      ["lint", "--vcs-enabled=false", "--reporter=github", "a.js"],
      folder,
    );
    expect(stdout.match(/(?<=^::error .*,line=)\d+/gm)?.sort()).toEqual(["1", "2", "3", "5"]);
    expect(status).toBe(1);
  });

  it("refuses an export without a comment, even below the heading of its file", () => {
    const source = "/** Heading. */\n\nexport const bare = 1;\n/** Why. */\nexport const explained = 2;\n";
    const { status, stdout } = run("scripts/check-plainness.js", [treeOf({ "a.ts": source })]);
    expect(stdout).toMatch(/^\S+a\.ts:3: bare has no comment\n$/);
    expect(status).toBe(1);
  });
});
