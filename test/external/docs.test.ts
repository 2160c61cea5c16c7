/** Runs every sample of the manual against the built package. */
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { beforeAll, expect, it } from "vitest";
import { PRICES, scratchFolder } from "#test/build";
import { CLI } from "#test/cli";
import { offer, saveEdit } from "#test/edits";
import { ROOT } from "#test/external";
import { writesInvalidFiles } from "#test/validate-saves";

const scratch = scratchFolder();
const PAGES = [
  "README.md",
  "CONTRIBUTING.md",
  "examples/README.md",
  ...fs
    .readdirSync(path.join(ROOT, "docs"))
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];
const read = (page) => fs.readFileSync(path.join(ROOT, page), "utf8");
const SAMPLES = PAGES.flatMap((page) =>
  [...read(page).matchAll(/^```(\w*)\n(.*?)^```/gms)].map(([, language, code], index) => ({
    name: `${page.replace(/\W/g, "-")}-${index + 1}`,
    language,
    code,
  })),
);
const inLanguage = (...languages) => SAMPLES.filter(({ language }) => languages.includes(language));

/** Runs a command in a folder of the sample's own, which has the files that samples name. */
function run(name, command, ...args) {
  const cwd = scratch(name);
  if (!fs.existsSync(cwd)) fs.cpSync(scratch("files"), cwd, { recursive: true });
  const env = { ...process.env, PATH: `${scratch("bin")}:${process.env.PATH}` };
  const { status, stdout, stderr } = spawnSync(command, args, { cwd, env, encoding: "utf8" });
  return { status, output: stdout + stderr };
}

beforeAll(async () => {
  fs.cpSync(path.dirname(PRICES), scratch("files"), { recursive: true });
  for (const folder of ["bin", "node_modules", "samples"]) fs.mkdirSync(scratch(folder));
  fs.symlinkSync(ROOT, scratch("node_modules/odfsmith"));
  fs.symlinkSync(CLI, scratch("bin/odf"));
  const letter = offer();
  await letter.save(scratch("files/letter.odt"));
  letter.body.paragraphs[1].element.appendXml("<text:spam/>");
  writesInvalidFiles(/text:spam/);
  await letter.save(scratch("files/report.odt"));
  await saveEdit(scratch("files/old.ods"), scratch("files/edited.ods"));
  spawnSync("git", ["init", scratch("files")]);
});

it("has samples of known kinds only", () => {
  // changes-format.test.ts applies the JSON.
  expect(SAMPLES.filter(({ language }) => !["ts", "js", "sh", "console", "json"].includes(language))).toEqual([]);
  expect(inLanguage("json").filter(({ name }) => !name.startsWith("docs-changes"))).toEqual([]);
  expect(inLanguage("ts").length).toBeGreaterThan(20);
});

it("has TypeScript and CommonJS that compile and run", () => {
  const files = inLanguage("ts", "js").map(({ name, language, code }) => {
    const file = scratch(`samples/${name}.${language === "ts" ? "mts" : "cjs"}`);
    fs.writeFileSync(file, code);
    return file;
  });
  const tsc = path.join(ROOT, "node_modules/typescript/bin/tsc");
  const options = ["--strict", "--noUncheckedIndexedAccess", "--module", "nodenext", "--target", "es2022"];
  expect(run("tsc", process.execPath, tsc, ...options, ...files.filter((file) => file.endsWith("ts")))).toEqual({
    status: 0,
    output: "",
  });
  for (const file of files) {
    const { status, output } = run(path.parse(file).name, process.execPath, file.replace(/mts$/, "mjs"));
    expect(status, `${file}: ${output}`).toBe(0);
  }
});

it.each(inLanguage("sh"))("has commands that work in $name", ({ name, code }) => {
  // CI runs the project's own scripts, and install.test.ts installs it.
  const lines = code.trim().split("\n");
  const { scripts } = JSON.parse(read("package.json"));
  for (const line of lines) {
    if (line.startsWith("npm ")) {
      expect(Object.keys(scripts)).toContain(/^npm (?:run )?(\S+)/.exec(line)[1]);
    } else {
      // The samples compare files that differ.
      const status = line.startsWith("odf diff") ? 1 : 0;
      expect(run(name, "sh", "-c", line), line).toMatchObject({ status });
    }
  }
});

it.each(inLanguage("console"))("shows what is printed in $name", ({ name, code }) => {
  const [command, ...shown] = code.trim().split("\n");
  const { output } = run(name, "sh", "-c", command.slice("$ ".length));
  for (const piece of shown.flatMap((line) => line.split("..."))) expect(output).toContain(piece);
});

it("has no dead link", () => {
  const anchorsOf = (page) =>
    (read(page).match(/(?<=^#+ ).*/gm) ?? []).map((title) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, "")
        .replaceAll(" ", "-"),
    );
  const dead = [];
  for (const page of PAGES) {
    for (const [link, file, anchor] of read(page).matchAll(/]\((?!https:)([^)#]*)#?([^)]*)\)/g)) {
      const target = file ? path.join(path.dirname(page), file) : page;
      const exists = fs.existsSync(path.join(ROOT, target));
      if (!exists || (anchor && !anchorsOf(target).includes(anchor))) dead.push(`${page} ${link}`);
    }
  }
  expect(dead).toEqual([]);
});
