// Prints the tables of docs/performance.md. A result is `{ label, seconds, megabytes, size }`, with a figure for each
// run in `seconds` and `megabytes`.

/** A job that takes longer is stopped, and is not tried again. */
export const PATIENCE_SECONDS = 300;

const ratiosOfBook = (name) => [
  [`calculate: HyperFormula, ${name}`, `calculate: odfsmith, ${name}`, "at least 5"],
  [`calculate: odfsmith, ${name}`, `calculate: odfsmith, ${name}, a tenth`, "at most 12"],
];

/** Each is the label of the dividend, that of the divisor, and the target. */
const RATIOS = [
  ["stream: hucre", "stream: odfsmith", "at least 5"],
  ["edit: SheetJS", "edit: odfsmith", "at least 10"],
  ["write: hucre", "write: odfsmith", "at least 4"],
  ["diff: odfsmith", "stream: odfsmith", "at most 4"],
  ["merge: odfsmith", "diff: odfsmith", "at most 3"],
  ["merge: odfsmith, a sort against 100 edits", "diff: odfsmith", "at most 3"],
  ["scatter: odfsmith", "edit: odfsmith", "at most 5"],
  ["sort: odfsmith", "edit: odfsmith", "at most 3"],
  ["append: odfsmith", "edit: odfsmith", "at most 3"],
  ["validate: Jing", "validate: odfsmith", "at least 1"],
  ["text: toChanges", "text: build the DOM", "at most 3"],
  ["text: diff of 20 edits", "text: build the DOM", "at most 3"],
  ["invoices: odf-kit", "invoices: odfsmith", "at least 3"],
  ["invoices: carbone", "invoices: odfsmith", "at least 3"],
  ["fill: a text's table", "fill: a text's table, a tenth", "at most 12"],
  ["fill: a sheet", "fill: a sheet, a tenth", "at most 12"],
  ["start: odf cat", "start: node -e 0", "at most 3"],
  ["stream: odfsmith, 10× the rows", "stream: odfsmith", "at most 12"],
  ...["arithmetic", "lookups", "balances"].flatMap(ratiosOfBook),
  ["recalculate: one edit", "recalculate: one edit, calculate: false", "at most 1.3"],
];

const median = (numbers) => numbers.toSorted((a, b) => a - b)[Math.floor(numbers.length / 2)];
const printRow = (...cells) => console.log(`| ${cells.join(" | ")} |`);

function printHead(...headings) {
  console.log();
  printRow(...headings);
  printRow(...headings.map(() => "---"));
}

/** A line for each job. */
export function printTimes(results) {
  printHead("Job", "Seconds", "Range", "Peak MB", "File MB");
  for (const { label, seconds, megabytes, size, isStopped } of results) {
    if (isStopped) {
      printRow(label, `over ${PATIENCE_SECONDS}`, "", "", "");
      continue;
    }
    const digits = median(seconds) < 0.3 ? 3 : 2;
    const range = [Math.min(...seconds), Math.max(...seconds)].map((time) => time.toFixed(digits)).join("–");
    const peak = median(megabytes)?.toFixed(0) ?? "";
    const fileSize = size ? (size / 1e6).toFixed(1) : "";
    printRow(label, median(seconds).toFixed(digits), range, peak, fileSize);
  }
}

/** A line for each ratio of which both jobs ran. */
export function printRatios(results) {
  const times = new Map(results.map(({ label, seconds }) => [label, median(seconds)]));
  printHead("Ratio of times", "Measured", "Target");
  for (const [dividend, divisor, target] of RATIOS) {
    if (!times.has(dividend) || !times.has(divisor)) continue;
    const ratio = times.get(dividend) / times.get(divisor);
    const prefix = results.some(({ label, isStopped }) => label === dividend && isStopped) ? "over " : "";
    printRow(`${dividend} ÷ ${divisor}`, prefix + ratio.toFixed(ratio < 1.5 ? 2 : 1), target);
  }
}
