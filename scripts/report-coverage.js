// node scripts/report-coverage.js [SUMMARY.json]
// Prints the branch coverage of each package, from the summary that `npm test -- --coverage` leaves.
import fs from "node:fs";
import path from "node:path";
import { ROOT } from "./outside.js";

const summaryFile = process.argv[2] ?? path.join(ROOT, "out/coverage/coverage-summary.json");
const { total: all, ...files } = JSON.parse(fs.readFileSync(summaryFile, "utf8"));

const byPackage = new Map();
for (const [file, { branches }] of Object.entries(files)) {
  const [, name] = path.relative(ROOT, file).split(path.sep);
  const sum = byPackage.get(name) ?? { covered: 0, total: 0 };
  byPackage.set(name, { covered: sum.covered + branches.covered, total: sum.total + branches.total });
}

function printRow(name, { covered, total }) {
  console.log(`| ${name} | ${covered} | ${total} | ${((100 * covered) / total).toFixed(1)}% |`);
}

console.log("| Package | Branches taken | Branches | Coverage |\n| --- | --- | --- | --- |");
for (const name of [...byPackage.keys()].sort()) printRow(name, byPackage.get(name));
printRow("all", all.branches);
console.log(`
Only code that runs inside the unit tests' own processes is counted. Most tests of cli start the built command,
and so add nothing: its figure is that of the tests beside its code, and understates what is tested.`);
