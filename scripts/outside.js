// What the tests, the benchmark and CI need from outside the repository, and the one rule for when it is missing.
// CONTRIBUTING.md says where each data set comes from.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";

/** The repository's own folder. */
export const ROOT = path.join(import.meta.dirname, "..");

/** The folder of the outside data, which need not exist. */
export const SHARED = path.resolve(ROOT, process.env.ODF_SHARED ?? "../shared");

/** The data sets, each with its paths in the shared folder. */
export const DATA_SETS = {
  schemas: ["odf1.0", "odf1.1", "odf1.2", "odf1.3", "odf1.4", "mathml3"].map((name) => `schemas/${name}`),
  corpus: ["corpus/odftoolkit", "corpus/calamine"],
  encrypted: ["corpus/encrypted"],
  expected: ["corpus/expected"],
  formulas: ["formulas/exceptions.tsv"],
  verdicts: ["corpus/jing-verdicts.tsv"],
  recordings: ["odftoolkit-changes/produced", "odftoolkit-changes/edits"],
  relaxng: ["relaxng/spectest.xml", "relaxng/xsdtest.xml"],
  xsd: ["xsd/mathml2", "xsd/samples"],
};

/** The system's own Python, which is the one that can import LibreOffice's `uno`. */
export const SYSTEM_PYTHON = "/usr/bin/python3";

const OTHER_NAMES = { chromium: ["chromium-browser", "google-chrome"] };

/** The path of a program, or undefined if it is not installed. */
export function findProgram(name) {
  const folders = (process.env.PATH ?? "").split(path.delimiter);
  return [name, ...(OTHER_NAMES[name] ?? [])]
    .flatMap((each) => folders.map((folder) => path.join(folder, each)))
    .find((file) => fs.existsSync(file));
}

function isPresent(need) {
  if (need in DATA_SETS) return DATA_SETS[need].every((name) => fs.existsSync(path.join(SHARED, name)));
  if (need === "python3-uno") return spawnSync(SYSTEM_PYTHON, ["-c", "import uno"]).status === 0;
  return findProgram(need) !== undefined;
}

/**
 * Decides whether the work called `name` can run. Each of its `needs` is a data set or a program. It gives undefined
 * if nothing is missing, and otherwise the reason to skip, which it also adds to the file that ODF_SKIP_LOG names.
 * Where the shared folder exists nothing may be skipped, so it throws instead.
 */
export function reasonToSkip(name, needs) {
  const missing = needs.filter((need) => !isPresent(need));
  if (missing.length === 0) return undefined;

  const list = missing.map((need) => (need in DATA_SETS ? `the data set "${need}"` : need)).join(", ");
  if (fs.existsSync(SHARED)) throw new Error(`${name} needs ${list}. Nothing is skipped, because ${SHARED} exists.`);

  const reason = `needs ${list}`;
  if (process.env.ODF_SKIP_LOG) fs.appendFileSync(process.env.ODF_SKIP_LOG, `${name}: ${reason}\n`);
  return reason;
}
