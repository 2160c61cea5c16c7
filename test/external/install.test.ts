import { execFileSync, spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { beforeAll, expect, it } from "vitest";
import { PRICES, scratchFolder } from "#test/build";
import { ROOT } from "#test/external";

const scratch = scratchFolder();
/** Without the settings that the outer `npm run` passes down. */
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^npm_(package|lifecycle|config_(local_prefix|loglevel))/.test(name)),
);
const run = (cwd, command, ...args) => execFileSync(command, args, { cwd, env, encoding: "utf8", stdio: "pipe" });

const PROGRAM = `
import { diff, openSpreadsheet, readRows, type CellValue } from "odfsmith";
import type { OdfElement } from "odfsmith/dom";
import { apply } from "odfsmith/ops";
import { openPackage } from "odfsmith/pkg";
import { loadSchema } from "odfsmith/schema";

const file = ${JSON.stringify(PRICES)};
const a = await openSpreadsheet(file);
const b = await openSpreadsheet(new URL("file://" + file));
b.sheet(0).cell("A2").value = "Mate";
apply(a, diff(a, b));
const element: OdfElement<"table:table-cell"> = a.sheet(0).cell("A2").element;
// @ts-expect-error
const misuse = () => element.set("office:value-type", "flaot");
let last: CellValue | undefined;
for await (const { values } of readRows(new Blob([new Uint8Array(await a.toBytes())]).stream())) last = values[0];
console.log(element.text, last, (await openPackage(file)).has("content.xml"), typeof loadSchema, typeof misuse);
`;

const COMMON_JS = `
import { createText, Sheet, TextDocument } from "odfsmith";
// @ts-expect-error
const made = () => new TextDocument();
// @ts-expect-error
const tested = () => ({}) instanceof Sheet;
import("odfsmith").then((module) => console.log(createText() instanceof module.TextDocument));
`;
const TSC = path.join(ROOT, "node_modules/typescript/bin/tsc");
let tarball = "";

beforeAll(() => {
  // A repository of the working tree, so that uncommitted changes are tested too.
  const files = run(ROOT, "git", "ls-files", "-co", "--exclude-standard", "-z").split("\0");
  for (const file of files) {
    if (file && fs.existsSync(path.join(ROOT, file))) fs.cpSync(path.join(ROOT, file), scratch(`source/${file}`));
  }
  run(scratch("source"), "git", "init", "-q");
  run(scratch("source"), "git", "add", ".");
  run(scratch("source"), "git", "-c", "user.name=test", "-c", "user.email=test@example.com", "commit", "-qm", "test");

  const printed = run(scratch("source"), "npm", "pack", "--silent");
  tarball = path.join(scratch("source"), printed.trim().split("\n").at(-1));
});

/** Installs the package into a new project, and gives that project's folder. */
function install(name, specifier) {
  const folder = scratch(name.replaceAll(" ", "-"));
  fs.mkdirSync(folder);
  fs.writeFileSync(path.join(folder, "package.json"), '{ "type": "module" }');
  run(folder, "npm", "install", specifier);
  return folder;
}

it.each([
  ["a tarball", () => tarball],
  ["a git URL", () => `git+file://${scratch("source")}`],
])("npm installs %s with a working command, and imports that type-check", (name, specifier) => {
  const folder = install(name, specifier());
  expect(run(folder, path.join(folder, "node_modules/.bin/odf"), "cat", PRICES, "--csv", "-s", "Rates")).toBe(
    "USD per EUR,1.1\n",
  );

  fs.writeFileSync(path.join(folder, "main.ts"), PROGRAM);
  run(folder, process.execPath, TSC, "main.ts", "--strict", "--module", "nodenext", "--target", "es2022");
  expect(run(folder, process.execPath, "main.js")).toBe("Mate Total true function function\n");

  fs.writeFileSync(path.join(folder, "old.cts"), COMMON_JS);
  run(folder, process.execPath, TSC, "old.cts", "--strict", "--module", "node16", "--target", "es2022");
  expect(run(folder, process.execPath, "old.cjs")).toBe("true\n");
});

it("has source maps that lead to the lines of sources which it holds", () => {
  const folder = install("maps", tarball);
  const dist = path.join(folder, "node_modules/odfsmith/dist");
  const maps = fs.readdirSync(dist).filter((name) => name.endsWith(".map"));
  const sources = maps.flatMap((name) => JSON.parse(fs.readFileSync(path.join(dist, name), "utf8")).sources);
  const isHeld = (source) => /^\.\.\/\w/.test(source) && fs.existsSync(path.join(dist, source));
  expect(maps).toContain("commands.cjs.map");
  expect(sources.filter((source) => !isHeld(source))).toEqual([]);

  const program = 'try { require("odfsmith").createSpreadsheet().sheet("None") } catch (e) { console.log(e.stack) }';
  const stack = run(folder, process.execPath, "--enable-source-maps", "--input-type=commonjs", "-e", program);
  const [, file, line] = /([^\s(]+\/odfsmith\/packages\/\S+\.ts):(\d+):/.exec(stack);
  expect(fs.readFileSync(file, "utf8").split("\n")[line - 1]).toContain("new OdfError(");
});

it("would notice a range that lets a user's install pick a version for a newer Node", () => {
  const manifest = { engines: { node: ">=20.19" }, dependencies: { "image-size": "^2.1.0" } };
  fs.mkdirSync(scratch("loose"));
  fs.writeFileSync(scratch("loose/package.json"), JSON.stringify(manifest));
  fs.symlinkSync(path.join(ROOT, "node_modules"), scratch("loose/node_modules"));

  const args = [path.join(ROOT, "scripts/check-engines.js"), "--newest", scratch("loose")];
  const { status, stdout } = spawnSync(process.execPath, args, { env, encoding: "utf8" });
  expect(stdout).toMatch(/^installed: 1 of 1 .*\nnewest: image-size \S+ asks for Node/);
  expect(status).toBe(1);
});

it("passes publint and arethetypeswrong", () => {
  const bin = (name) => path.join(ROOT, "node_modules/.bin", name);
  expect(run(scratch(), bin("publint"), "run", tarball, "--strict")).toContain("All good");
  expect(run(scratch(), bin("attw"), tarball, "--no-definitely-typed")).toContain("No problems found");
});
