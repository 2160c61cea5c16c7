import { execFileSync } from "node:child_process";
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
const [a, b] = [await openSpreadsheet(file), await openSpreadsheet(new URL("file://" + file))];
b.sheet(0).cell("A2").value = "Mate";
apply(a, diff(a, b));
const element: OdfElement<"table:table-cell"> = a.sheet(0).cell("A2").element;
// @ts-expect-error
const misuse = () => element.set("office:value-type", "flaot");
let last: CellValue | undefined;
for await (const { values } of readRows(new Blob([new Uint8Array(await a.toBytes())]).stream())) last = values[0];
console.log(element.text, last, (await openPackage(file)).has("content.xml"), typeof loadSchema, typeof misuse);
`;

beforeAll(() => {
  // A repository of the working tree, so that uncommitted changes are tested too.
  const files = run(ROOT, "git", "ls-files", "-co", "--exclude-standard", "-z").split("\0");
  for (const file of files)
    if (file && fs.existsSync(path.join(ROOT, file))) fs.cpSync(path.join(ROOT, file), scratch(`source/${file}`));
  run(scratch("source"), "git", "init", "-q");
  run(scratch("source"), "git", "add", ".");
  run(scratch("source"), "git", "-c", "user.name=test", "-c", "user.email=test@example.com", "commit", "-qm", "test");
});

it.each([
  [
    "a tarball",
    () => path.join(scratch("source"), run(scratch("source"), "npm", "pack", "--silent").trim().split("\n").at(-1)),
  ],
  ["a git URL", () => `git+file://${scratch("source")}`],
])("npm installs %s with a working command, and imports that type-check", (name, specifier) => {
  const folder = scratch(name.replaceAll(" ", "-"));
  fs.mkdirSync(folder);
  fs.writeFileSync(path.join(folder, "package.json"), '{ "type": "module" }');
  fs.writeFileSync(path.join(folder, "main.ts"), PROGRAM);
  run(folder, "npm", "install", specifier());
  expect(run(folder, path.join(folder, "node_modules/.bin/odf"), "cat", PRICES, "--csv", "-s", "Rates")).toBe(
    "USD per EUR,1.1\n",
  );
  run(
    folder,
    process.execPath,
    path.join(ROOT, "node_modules/typescript/bin/tsc"),
    "main.ts",
    "--strict",
    "--module",
    "nodenext",
    "--target",
    "es2022",
  );
  expect(run(folder, process.execPath, "main.js")).toBe("Mate Total true function function\n");
  expect(run(folder, process.execPath, "--input-type=commonjs", "-p", 'typeof require("odfsmith").diff')).toBe(
    "function\n",
  );
});
