// node scripts/office/check-files.js CHECK FILE...
// Holds the built library against LibreOffice on real files. The checks are:
//
//   values     cells read as LibreOffice reads them
//   untouched  opening and saving keeps every part's bytes
//   edit       setting B3 changes that cell, and nothing else that LibreOffice shows
//   replay     fromChanges(toChanges(file)) is the same document
//   diff       apply(a, diff(a, b)) is b and its undo is a, for neighbouring files of one kind
//
// Prints a line for each file that fails, and then "N passed, N failed". EXPECTED names the folder into which
// `office.py values` has read the files, if that is not corpus/expected in the shared folder.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { SHARED, SYSTEM_PYTHON } from "../outside.js";
import { CHECKS } from "./checks.js";

function exitWithUsage() {
  console.error(`usage: check-files.js ${Object.keys(CHECKS).join("|")} FILE...`);
  process.exit(2);
}

const [name, ...given] = process.argv.slice(2);
const check = CHECKS[name];
if (!check) exitWithUsage();

const expected = process.env.EXPECTED ?? path.join(SHARED, "corpus/expected");
const files = given.filter((file) => check.appliesTo(file, expected));
const leftOut = given.length - files.length;
if (leftOut > 0) console.error(`${leftOut} files have no LibreOffice reference for this check`);
if (files.length === 0) exitWithUsage();

const scratch = fs.mkdtempSync(path.join(os.tmpdir(), "odfsmith-check-"));
process.on("exit", () => fs.rmSync(scratch, { recursive: true }));

let failed = 0;

/** Gives what the step gives, or reports its error as a failure of the file. */
async function attempt(file, step) {
  try {
    return await step();
  } catch (error) {
    failed++;
    console.log(`${path.basename(file)}: ${String(error.message).split("\n")[0].slice(0, 300)}`);
    return undefined;
  }
}

const pending = [];
for (const file of files) {
  const rest = await attempt(file, () => check.run({ file, allFiles: files, expected, scratch }));
  if (rest) pending.push({ file, ...rest });
}

if (pending.length > 0) {
  const script = path.join(import.meta.dirname, "office.py");
  const inputs = new Set(pending.flatMap((rest) => rest.files));
  // A file that LibreOffice cannot open gets no output, and so fails when it is verified.
  spawnSync(SYSTEM_PYTHON, [script, pending[0].job, scratch, ...inputs], { stdio: ["ignore", "ignore", "inherit"] });
}
for (const { file, verify } of pending) await attempt(file, verify);

console.log(`${files.length - failed} passed, ${failed} failed`);
process.exitCode = failed > 0 ? 1 : 0;
