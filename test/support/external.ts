/** LibreOffice, Jing and the outside data, for the suites in test/external. */

import { execFileSync, spawn, spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { text } from "node:stream/consumers";
import { pathToFileURL } from "node:url";
import { describe, expect, it } from "vitest";
import { readValues } from "../../scripts/office/values.js";
import { DATA_SETS, ROOT, reasonToSkip, SHARED, SYSTEM_PYTHON } from "../../scripts/outside.js";
import { unzip } from "./build.js";

export { ROOT, SHARED };

const OFFICE_SCRIPTS = path.join(ROOT, "scripts/office");

function announceSkip(name, needs) {
  const file = path.relative(ROOT, expect.getState().testPath);
  // The tests drive LibreOffice through Python.
  const all = needs.includes("soffice") ? [...needs, "python3-uno"] : needs;
  const reason = reasonToSkip(`${file} > ${name}`, all);
  if (reason) console.warn(`Skipping "${name}": it ${reason}.`);
  return reason;
}

/**
 * `describe`, for a suite that needs programs or the data sets of scripts/outside.js, which decides between skipping
 * and failing. A skipped suite is not even collected, so it may read its data while it declares its tests.
 */
export function describeWith(needs, name, suite) {
  const reason = announceSkip(name, needs);
  if (reason) describe(name, () => it.skipIf(true)(reason, () => {}));
  else describe(name, suite);
}

/** Starts a test that needs more than its suite does. `context` is the argument that the test is called with. */
export function skipWithout(needs, context) {
  const reason = announceSkip(context.task.name, needs);
  if (reason) context.skip(reason);
}

/** The paths of the corpus's documents, or of those that match a pattern. */
export function corpus(pattern = /\.o\w\w$/) {
  return DATA_SETS.corpus
    .map((name) => path.join(SHARED, name))
    .flatMap((folder) => fs.readdirSync(folder).map((name) => path.join(folder, name)))
    .filter((file) => pattern.test(file));
}

/** The path of the corpus's document of that name. */
export const corpusFile = (name) => corpus().find((file) => path.basename(file) === name);

/** Runs a check of check-files.js, and gives its line for each file that failed, and its last line. */
export async function runCheck(check, files, env = {}) {
  const { stdout } = spawn(process.execPath, [path.join(OFFICE_SCRIPTS, "check-files.js"), check, ...files], {
    env: { ...process.env, ...env },
    stdio: ["ignore", "pipe", "inherit"],
  });
  const lines = (await text(stdout)).trim().split("\n");
  return { failures: lines.slice(0, -1), summary: lines.at(-1) };
}

/** Runs a check on a good part of the corpus. It must pass on all `files` whose names are not keys of `exceptions`. */
export async function expectCheck(check, files, exceptions = {}) {
  const { failures, summary } = await runCheck(check, files);
  console.log(`${check}: ${summary}`);

  const isExcepted = (line) => Object.keys(exceptions).some((name) => line.startsWith(`${name}: `));
  expect(failures.filter((line) => !isExcepted(line))).toEqual([]);
  expect(summary).toBe(`${files.length - failures.length} passed, ${failures.length} failed`);
  expect(files.length).toBeGreaterThan(80);
}

/** Runs a job of office.py, which writes beside the first file. */
function office(job, files) {
  execFileSync(SYSTEM_PYTHON, [path.join(OFFICE_SCRIPTS, "office.py"), job, path.dirname(files[0]), ...files]);
}

function columnLetters(column) {
  const letter = String.fromCharCode("A".charCodeAt(0) + (column % 26));
  return column < 26 ? letter : columnLetters(Math.floor(column / 26) - 1) + letter;
}

function byAddress(cells) {
  const entries = cells.map(([row, column, kind, value, result]) => [
    `${columnLetters(column)}${row + 1}`,
    kind === "f" ? [value, result] : value,
  ]);
  return Object.fromEntries(entries);
}

/** For each file, by sheet name and address: the value that LibreOffice has, or `[formula, result]`. */
export function officeCells(...files) {
  office("values", files);
  return files.map((file) => {
    const { sheets } = readValues(path.dirname(files[0]), file);
    return Object.fromEntries(sheets.map(({ name, cells }) => [name, byAddress(cells)]));
  });
}

/** Each file as LibreOffice writes it in flat XML. The files must be in one folder. */
export function officeXml(...files) {
  office("flatten", files);
  return files.map((file) => fs.readFileSync(`${file}.xml`, "utf8"));
}

/** For `officeConvert`: the first sheet, as its cells are displayed. */
export const CSV_AS_SHOWN = "csv:Text - txt - csv (StarCalc):44,34,76,1,,0,false,true,true";

/** Has LibreOffice convert files into a folder beside the first, and gives the new paths. */
export function officeConvert(format, ...files) {
  const extension = format.split(":")[0];
  const home = path.dirname(files[0]);
  const folder = path.join(home, `as-${extension}`);
  const profile = `-env:UserInstallation=${pathToFileURL(path.join(home, "profile"))}`;
  execFileSync("soffice", ["--headless", profile, "--convert-to", format, "--outdir", folder, ...files], {
    stdio: "ignore",
  });
  return files.map((file) => path.join(folder, `${path.parse(file).name}.${extension}`));
}

/** The text on each file's printed pages. */
export function printedText(...files) {
  return officeConvert("pdf", ...files).map((pdf) =>
    execFileSync("pdftotext", ["-layout", pdf, "-"], { encoding: "utf8" }),
  );
}

/** An extended document conforms if it is valid without its foreign markup (part 3, section 2.2.2). */
function withoutForeignMarkup(xml) {
  const name = "(?:ns\\d+|loext|calcext|\\w+ooo|css3t):[\\w-]+";
  const element = `<(${name})[^>]*?(?:/>|>.*?</\\1>)`;
  const attribute = ` ${name}="[^"]*"`;
  return xml.replace(new RegExp(`${element}|${attribute}`, "gs"), "");
}

/** Writes the XML parts of a package beside it, and gives their paths. */
function extractParts(file, { isExtended }) {
  const paths = [];
  for (const [name, bytes] of Object.entries(unzip(fs.readFileSync(file)))) {
    if (!/(^|\/)(content|styles|meta|settings|manifest)\.xml$/.test(name)) continue;
    const copy = `${file}-${name.replaceAll("/", "-")}`;
    fs.writeFileSync(copy, isExtended ? withoutForeignMarkup(bytes.toString()) : bytes);
    paths.push(copy);
  }
  return paths;
}

/**
 * What Jing finds wrong in the XML parts of some files, which are all of one ODF version. Files whose paths match
 * `extended` are judged without their foreign markup. It needs "jing" and "schemas".
 */
export function jingProblems(files, version = "1.3", { extended = /^$/ } = {}) {
  const folder = path.join(SHARED, "schemas", `odf${version}`);
  const schemas = fs.readdirSync(folder).filter((name) => !/dsig|strict/.test(name));
  const parts = files.flatMap((file) => extractParts(file, { isExtended: extended.test(file) }));

  return schemas.flatMap((schema) => {
    const own = parts.filter((part) => part.endsWith("manifest.xml") === schema.includes("manifest"));
    const { status, stdout } = spawnSync("jing", ["-i", path.join(folder, schema), ...own], { encoding: "utf8" });
    if (status === 0) return [];

    const lines = (stdout.trim() || "Jing failed").split("\n");
    return lines.map((line) => line.slice(0, 400));
  });
}

/** Runs jobs of drive_office.py, each `{ job, file }`, in one LibreOffice, and gives their results. */
export function driveOffice(tasks) {
  const env = { ...process.env, PYTHONPATH: OFFICE_SCRIPTS, PYTHONDONTWRITEBYTECODE: "1" };
  const script = path.join(import.meta.dirname, "drive_office.py");
  return JSON.parse(execFileSync(SYSTEM_PYTHON, [script], { input: JSON.stringify(tasks), env, maxBuffer: 1 << 28 }));
}
