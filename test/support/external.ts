/** LibreOffice, Jing and the shared files. Without them a suite is skipped, except in CI, where it fails. */
import { execFileSync, spawn, spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { text } from "node:stream/consumers";
import { gunzipSync } from "node:zlib";
import { describe, expect } from "vitest";
import { unzip } from "./build.js";

export const ROOT = path.join(import.meta.dirname, "../..");
export const SHARED = path.resolve(ROOT, process.env.ODF_SHARED ?? "../shared");

const isInstalled = (command) => spawnSync("which", [command]).status === 0;

/** `describe`, for a suite that needs the shared folder and the given programs. */
export function describeWith(programs, name, suite) {
  const missing = [
    ...programs.filter((program) => !isInstalled(program)),
    ...(fs.existsSync(SHARED) ? [] : ["the shared folder"]),
  ];
  if (missing.length === 0) return describe(name, suite);
  if (process.env.CI) throw new Error(`"${name}" needs ${missing.join(", ")}`);
  console.warn(`Skipping "${name}": it needs ${missing.join(", ")}.`);
  return describe.skipIf(true)(name, suite);
}

export function corpus(pattern = /\.o\w\w$/) {
  const folders = ["odftoolkit", "calamine"].map((name) => path.join(SHARED, "corpus", name));
  return folders
    .flatMap((folder) => fs.readdirSync(folder).map((name) => path.join(folder, name)))
    .filter((file) => pattern.test(file));
}

/** Runs check.mjs, which must pass on all `files` that are not among the `exceptions`. */
export async function expectCheck(check, files, exceptions = {}) {
  const { stdout } = spawn(path.join(SHARED, "tools/check.mjs"), [check, ...files], {
    cwd: ROOT,
    stdio: ["ignore", "pipe", "inherit"],
  });
  const lines = (await text(stdout)).trim().split("\n");
  const failures = lines.slice(0, -1);
  console.log(`check.mjs ${check}: ${lines.at(-1)}`);
  expect(failures.filter((line) => !Object.keys(exceptions).some((name) => line.startsWith(`${name}: `)))).toEqual([]);
  expect(lines.at(-1)).toBe(`${files.length - failures.length} passed, ${failures.length} failed`);
  expect(files.length).toBeGreaterThan(80);
}

function office(job, files) {
  execFileSync(path.join(SHARED, "tools/office.py"), [job, path.dirname(files[0]), ...files]);
}

/** For each file, by sheet name and address: the value that LibreOffice has, or `[formula, result]`. */
export function officeCells(...files) {
  office("values", files);
  const address = (row, column) =>
    `${column >= 26 ? String.fromCharCode(64 + column / 26) : ""}${String.fromCharCode(65 + (column % 26))}${row + 1}`;
  return files.map((file) => {
    const { sheets } = JSON.parse(gunzipSync(fs.readFileSync(`${file}.json.gz`)));
    const entry = ([row, column, kind, ...rest]) => [address(row, column), kind === "f" ? rest : rest[0]];
    return Object.fromEntries(sheets.map(({ name, cells }) => [name, Object.fromEntries(cells.map(entry))]));
  });
}

/** Each file as LibreOffice writes it in flat XML. */
export function officeXml(...files) {
  office("flatten", files);
  return files.map((file) => fs.readFileSync(`${file}.xml`, "utf8"));
}

/** For `officeConvert`: the first sheet, as its cells are displayed. */
export const CSV_AS_SHOWN = "csv:Text - txt - csv (StarCalc):44,34,76,1,,0,false,true,true";

/** Has LibreOffice convert files into a folder beside the first, and gives the new paths. */
export function officeConvert(format, ...files) {
  const extension = format.split(":")[0];
  const folder = path.join(path.dirname(files[0]), `as-${extension}`);
  const profile = `-env:UserInstallation=file://${path.dirname(files[0])}/profile`;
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
  const foreign = "(?:ns\\d+|loext|calcext|\\w+ooo|css3t)";
  return xml.replace(new RegExp(`<(${foreign}:[\\w-]+)[^>]*?(?:/>|>.*?</\\1>)| ${foreign}:[\\w-]+="[^"]*"`, "gs"), "");
}

/** What Jing finds wrong in the XML parts of some files, which are all of one ODF version. */
export function jingProblems(files, version = "1.3", { extended = /^$/ } = {}) {
  const folder = path.join(SHARED, "schemas", `odf${version}`);
  const schemas = fs.readdirSync(folder).filter((name) => !/dsig|strict/.test(name));
  const parts = files.flatMap((file) =>
    Object.entries(unzip(fs.readFileSync(file)))
      .filter(([name]) => /(^|\/)(content|styles|meta|settings|manifest)\.xml$/.test(name))
      .map(([name, bytes]) => {
        const copy = `${file}-${name.replaceAll("/", "-")}`;
        fs.writeFileSync(copy, extended.test(file) ? withoutForeignMarkup(bytes.toString()) : bytes);
        return copy;
      }),
  );
  return schemas.flatMap((schema) => {
    const own = parts.filter((part) => part.endsWith("manifest.xml") === schema.includes("manifest"));
    const { status, stdout } = spawnSync("jing", ["-i", path.join(folder, schema), ...own], { encoding: "utf8" });
    return status === 0
      ? []
      : (stdout.trim() || "Jing failed")
          .split("\n")
          .map((line) => path.basename(line.slice(0, 400).replaceAll("/", "|")));
  });
}

/** Runs jobs of drive_office.py, each `{ job, file }`, in one LibreOffice. */
export function driveOffice(tasks) {
  const env = { ...process.env, PYTHONPATH: path.join(SHARED, "tools"), PYTHONDONTWRITEBYTECODE: "1" };
  const script = path.join(import.meta.dirname, "drive_office.py");
  return JSON.parse(
    execFileSync("/usr/bin/python3", [script], { input: JSON.stringify(tasks), env, maxBuffer: 1 << 28 }),
  );
}
