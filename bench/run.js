// npm run bench [-- --runs 5] [--rows 100000] [--only stream,write] [--no-peers] [--large]
// Prints the tables of docs/performance.md, and then what it skipped. Exits 1 if any result is wrong.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import os from "node:os";
import { text } from "node:stream/consumers";
import { parseArgs } from "node:util";
import { readRows } from "../dist/index.js";
import { reasonToSkip } from "../scripts/outside.js";
import { largeCases, OUTPUT, usualCases } from "./cases.js";
import { Digest } from "./data.js";
import { DATA } from "./inputs.js";
import { PATIENCE_SECONDS, printRatios, printTimes } from "./report.js";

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
  if (options["no-peers"] && /hucre|SheetJS|Jing|HyperFormula|odf-kit|carbone|LibreOffice/.test(label)) return false;
  return !options.only || options.only.split(",").includes(label.split(":")[0]);
}

async function digestOfOutput() {
  const digest = new Digest();
  for await (const { values } of readRows(OUTPUT)) digest.add(values);
  return String(digest);
}

/** What a case prints, or undefined if it had to be stopped. It has a process group, so that its children stop too. */
async function outputOf({ label, args }) {
  const child = spawn(process.execPath, args, { env, detached: true, stdio: ["ignore", "pipe", "inherit"] });
  let isStopped = false;
  const timer = setTimeout(() => {
    isStopped = true;
    process.kill(-child.pid);
  }, PATIENCE_SECONDS * 1000);
  const [printed, [status]] = await Promise.all([text(child.stdout), once(child, "exit")]);
  clearTimeout(timer);
  if (isStopped) return undefined;
  assert.equal(status, 0, `${label} failed`);
  return printed;
}

/** Runs a case once, checks its result, and adds the figures to it. */
async function measure(each, { isFirstRound }) {
  if (each.isStopped) return;
  fs.rmSync(OUTPUT, { force: true });
  const start = performance.now();
  const printed = await outputOf(each);
  each.seconds.push((performance.now() - start) / 1000);
  each.isStopped = printed === undefined;
  if (each.isStopped) return;

  if (each.shows !== undefined) {
    assert.ok(printed.includes(each.shows), each.label);
    return;
  }

  const { result, seconds, megabytes } = JSON.parse(printed);
  if (seconds !== undefined) each.seconds.splice(-1, 1, seconds);
  if (megabytes !== undefined) each.megabytes.push(megabytes);
  if (fs.existsSync(OUTPUT)) each.size = fs.statSync(OUTPUT).size;

  if (each.expected === undefined) return;
  // A job without a result has written a file. Reading that back is slow, and so is done only once.
  if (result) assert.equal(result, each.expected, each.label);
  else if (isFirstRound) assert.equal(await digestOfOutput(), each.expected, each.label);
  if (isFirstRound) await each.verify?.(OUTPUT);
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
for (const { label, repeat = 1, prepare, verify } of runnable) {
  results.push({ label, repeat, verify, ...(await prepare()), seconds: [], megabytes: [] });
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
