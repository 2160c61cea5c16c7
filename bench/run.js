// npm run bench [-- --runs 5] [--rows 100000] [--only stream,write] [--no-peers] [--large]
// Prints the tables of docs/performance.md, and then what it skipped. Exits 1 if any result is wrong.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import { parseArgs } from "node:util";
import { readRows } from "../dist/index.js";
import { reasonToSkip } from "../scripts/outside.js";
import { largeCases, OUTPUT, usualCases } from "./cases.js";
import { Digest } from "./data.js";
import { DATA } from "./inputs.js";
import { printRatios, printTimes } from "./report.js";

const { values: options } = parseArgs({
  options: {
    runs: { type: "string", default: "5" },
    rows: { type: "string", default: "100000" },
    only: { type: "string" },
    "no-peers": { type: "boolean" },
    large: { type: "boolean" },
  },
});
const rows = Number(options.rows);
const runs = Number(options.runs);

// Node reads these certificates at every start, which would flatter each ratio to `node -e 0`.
const { NODE_EXTRA_CA_CERTS: _, ...env } = process.env;

function isChosen({ label }) {
  if (options["no-peers"] && /hucre|SheetJS|Jing/.test(label)) return false;
  return !options.only || options.only.split(",").includes(label.split(":")[0]);
}

async function digestOfOutput() {
  const digest = new Digest();
  for await (const { values } of readRows(OUTPUT)) digest.add(values);
  return String(digest);
}

/** Runs a case once, checks its result, and adds the figures to it. */
async function measure(each, { isFirstRound }) {
  fs.rmSync(OUTPUT, { force: true });
  const start = performance.now();
  const printed = execFileSync(process.execPath, each.args, { env, encoding: "utf8" });
  each.seconds.push((performance.now() - start) / 1000);

  if (each.shows !== undefined) {
    assert.ok(printed.includes(each.shows), each.label);
    return;
  }

  const { result, megabytes } = JSON.parse(printed);
  each.megabytes.push(megabytes);
  if (fs.existsSync(OUTPUT)) each.size = fs.statSync(OUTPUT).size;

  if (each.expected === undefined) return;
  // A job without a result has written a file. Reading that back is slow, and so is done only once.
  if (result) assert.equal(result, each.expected, each.label);
  else if (isFirstRound) assert.equal(await digestOfOutput(), each.expected, each.label);
}

const cases = usualCases(rows);
if (options.large) cases.push(...largeCases(rows));

// All needs are settled first, so that a missing one fails before the slow work starts.
const runnable = [];
const skipped = [];
for (const each of cases.filter(isChosen)) {
  const reason = reasonToSkip(each.label, each.needs);
  if (reason) skipped.push(`${each.label} ${reason}`);
  else runnable.push(each);
}

fs.mkdirSync(DATA, { recursive: true });
const results = [];
for (const { label, repeat = 1, prepare } of runnable) {
  results.push({ label, repeat, ...(await prepare()), seconds: [], megabytes: [] });
}

// The cases take turns, so that a slow spell of the machine falls on all alike.
for (let round = 1; round <= runs; round++) {
  console.error(`Round ${round} of ${runs}`);
  for (const each of results) {
    for (let count = 0; count < each.repeat; count++) await measure(each, { isFirstRound: round === 1 });
  }
}

const cores = os.cpus();
console.log(`Node ${process.version}, ${cores.length} cores of ${cores[0].model}, ${rows} rows, median of ${runs}`);
printTimes(results);
printRatios(results);

if (skipped.length === 0) console.log("\nNothing was skipped.");
else console.log(`\nSkipped (CONTRIBUTING.md says where to get what is missing):\n  ${skipped.join("\n  ")}`);
