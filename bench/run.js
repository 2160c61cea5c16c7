// npm run bench [-- --runs 5] [--rows 100000] [--only stream,write] [--no-peers] [--large]
// Prints the tables of docs/performance.md. Exits 1 if any result is wrong.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { parseArgs } from "node:util";
import { readRows } from "../dist/index.js";
import { changedCells, Digest, orders, rivalRows, scattered } from "./data.js";
import {
  bigSheet,
  changedSheet,
  changedText,
  DATA,
  LONG_TEXT,
  ODF_SCHEMA,
  respelledSheet,
  rivalSheet,
  strictSheet,
} from "./inputs.js";

const { values: options } = parseArgs({
  options: {
    runs: { type: "string", default: "5" },
    rows: { type: "string", default: "100000" },
    only: { type: "string" },
    "no-peers": { type: "boolean" },
    large: { type: "boolean" },
  },
});
const here = (name) => path.join(import.meta.dirname, name);
const output = path.join(DATA, "output.ods");
// Node reads these certificates at every start, which would flatter each ratio to `node -e 0`.
const { NODE_EXTRA_CA_CERTS: _, ...env } = process.env;

/** The rows that LibreOffice was given: no library under test has a say in what is right. */
function* sourceRows(file) {
  for (const line of fs
    .readFileSync(file.replace(/\.ods$/, ".csv"), "utf8")
    .trim()
    .split("\r\n")) {
    yield line
      .split(",")
      .map((text) => (/^\d{4}-\d\d-\d\d$/.test(text) ? {} : Number.isNaN(Number(text)) ? text : Number(text)));
  }
}

/** The same after the edits of `changedSheet` and of `rivalSheet`. */
function mergedRows(file, count) {
  const rows = [...sourceRows(file)];
  const { edited, removed } = rivalRows(count);
  for (const row of edited) rows[row][1] = "rival";
  const gone = rows[removed];
  for (const [row, column, value, isNew] of changedCells(count)) {
    if (isNew) rows.splice(row, 0, []);
    rows[row][column] = value;
  }
  return rows.filter((values) => values !== gone);
}

function digestOf(rows, edits = []) {
  const byRow = new Map();
  for (const [row, ...edit] of edits) byRow.set(row, [...(byRow.get(row) ?? []), edit]);
  const digest = new Digest();
  let row = 0;
  for (const values of rows) {
    for (const [column, value] of byRow.get(row++) ?? []) values[column] = value;
    digest.add(values);
  }
  return String(digest);
}

async function digestOfOutput() {
  const digest = new Digest();
  for await (const { values } of readRows(output)) digest.add(values);
  return String(digest);
}

async function casesFor(rows, isLarge) {
  const input = await bigSheet(rows);
  const job = (name, expected, { from = input, to = output, label = name } = {}) => ({
    label: isLarge ? `${label}, 10× the rows` : label,
    args: [here("job.js"), name, from, to, String(rows)],
    expected,
  });
  const [all, edited, written] = [
    digestOf(sourceRows(input)),
    digestOf(sourceRows(input), [[2, 1, "edited"]]),
    digestOf(orders(rows)),
  ];
  const ours = [job("stream: odfsmith", all), job("edit: odfsmith", edited), job("write: odfsmith", written)];
  if (isLarge) return ours;
  const xml = execFileSync("unzip", ["-p", LONG_TEXT, "content.xml"], { encoding: "utf8", maxBuffer: 1 << 28 });
  const headings = String(xml.match(/<text:h[ >]/g).length);
  return [
    job("stream: inflate alone"),
    ours[0],
    job("stream: odfsmith", all, { from: await respelledSheet(rows), label: "stream: odfsmith, respelled XML" }),
    job("stream: hucre", all),
    job("stream: SheetJS", all),
    ours[1],
    job("edit: SheetJS", edited),
    job("scatter: odfsmith", digestOf(sourceRows(input), scattered(rows))),
    ours[2],
    job("write: hucre", written),
    job("diff: odfsmith", "10 rows, 110 cells", { to: await changedSheet(rows) }),
    job("merge: odfsmith", digestOf(mergedRows(input, rows)), {
      from: [input, await changedSheet(rows), await rivalSheet(rows)].join(path.delimiter),
    }),
    job("validate: odfsmith", "0", { from: (await strictSheet(rows)).ods }),
    job("validate: Jing", "0", { from: (await strictSheet(rows)).xml }),
    job("schema: load ODF 1.4", "true", { from: ODF_SCHEMA }),
    job("text: build the DOM", headings, { from: LONG_TEXT }),
    job("text: toChanges", headings, { from: LONG_TEXT }),
    job("text: diff of 20 edits", "20", { from: LONG_TEXT, to: await changedText() }),
    { label: "start: node -e 0", args: ["-e", "0"], repeat: 5 },
    {
      label: "start: odf cat",
      args: [here("../dist/cli.cjs"), "cat", here("../examples/data/prices.ods")],
      repeat: 5,
      shows: "Vanilla",
    },
  ];
}

const rows = Number(options.rows);
const cases = [...(await casesFor(rows, false)), ...(options.large ? await casesFor(rows * 10, true) : [])]
  .filter(({ label }) => !options.only || options.only.split(",").includes(label.split(":")[0]))
  .filter(({ label }) => !(options["no-peers"] && /hucre|SheetJS|Jing/.test(label)))
  .map((each) => ({ ...each, seconds: [], megabytes: [] }));

// The cases take turns, so that a slow spell of the machine falls on all alike.
for (let round = 0; round < Number(options.runs); round++) {
  console.error(`Round ${round + 1} of ${options.runs}`);
  for (const each of cases.flatMap((one) => new Array(one.repeat ?? 1).fill(one))) {
    fs.rmSync(output, { force: true });
    const start = performance.now();
    const printed = execFileSync(process.execPath, each.args, { env, encoding: "utf8" });
    each.seconds.push((performance.now() - start) / 1000);
    if (each.repeat) {
      assert.ok(printed.includes(each.shows ?? ""), each.label);
      continue;
    }
    const { result, megabytes } = JSON.parse(printed);
    each.megabytes.push(megabytes);
    if (fs.existsSync(output)) each.size = fs.statSync(output).size;
    if (each.expected && (result || round === 0))
      assert.equal(result || (await digestOfOutput()), each.expected, each.label);
  }
}

const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1];
console.log(
  `Node ${process.version}, ${os.cpus().length} cores of ${os.cpus()[0].model}, ${rows} rows, median of ${options.runs}\n`,
);
console.log("| Job | Seconds | Range | Peak MB | File MB |\n| --- | --- | --- | --- | --- |");
for (const { label, seconds, megabytes, size } of cases) {
  const digits = median(seconds) < 0.3 ? 3 : 2;
  const range = [Math.min(...seconds), Math.max(...seconds)].map((time) => time.toFixed(digits)).join("–");
  console.log(
    `| ${label} | ${median(seconds).toFixed(digits)} | ${range} | ${median(megabytes)?.toFixed(0) ?? ""} | ${size ? (size / 1e6).toFixed(1) : ""} |`,
  );
}

const timeOf = (label) => median(cases.find((each) => each.label === label)?.seconds ?? []);
console.log("\n| Ratio of times | Measured | Target |\n| --- | --- | --- |");
for (const [a, b, target] of [
  ["stream: hucre", "stream: odfsmith", "at least 5"],
  ["edit: SheetJS", "edit: odfsmith", "at least 10"],
  ["write: hucre", "write: odfsmith", "at least 4"],
  ["diff: odfsmith", "stream: odfsmith", "at most 4"],
  ["merge: odfsmith", "diff: odfsmith", "at most 3"],
  ["scatter: odfsmith", "edit: odfsmith", "at most 5"],
  ["validate: Jing", "validate: odfsmith", "at least 1"],
  ["text: toChanges", "text: build the DOM", "at most 3"],
  ["text: diff of 20 edits", "text: build the DOM", "at most 3"],
  ["start: odf cat", "start: node -e 0", "at most 3"],
  ["stream: odfsmith, 10× the rows", "stream: odfsmith", "at most 12"],
]) {
  if (timeOf(a) && timeOf(b)) console.log(`| ${a} ÷ ${b} | ${(timeOf(a) / timeOf(b)).toFixed(1)} | ${target} |`);
}
