// The checks of check-files.js. Each throws if its file fails. Starting LibreOffice is slow, so a check that needs it
// returns `{ job, files, verify }`: office.py does that job on the files of all checks at once, and `verify` follows.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { isDeepStrictEqual } from "node:util";
import * as odf from "../../dist/index.js";
import { compareValues, readValues, valuesFile } from "./values.js";

const viaJson = (value) => JSON.parse(JSON.stringify(value));

async function saveAs(tag, document, { file, scratch }) {
  const saved = path.join(scratch, `${tag}-${path.basename(file)}`);
  fs.writeFileSync(saved, await document.toBytes());
  return saved;
}

async function values({ file, expected }) {
  compareValues(await odf.openSpreadsheet(file), readValues(expected, file));
}

/** By name, the CRC of each file in a zip, as unzip lists it. */
function checksums(file) {
  const listing = execFileSync("unzip", ["-v", file], { encoding: "utf8" });
  const rows = listing.matchAll(/ ([0-9a-f]{8}) {2}(.*[^/\n])$/gm);
  return new Map([...rows].map(([, crc, name]) => [name, crc]));
}

async function untouched(task) {
  const after = checksums(await saveAs("same", await odf.openDocument(task.file), task));
  for (const [name, crc] of checksums(task.file)) {
    if (name !== "META-INF/manifest.xml" && after.get(name) !== crc) throw new Error(`${name} changed or is missing`);
  }
}

/** By sheet, the cells as they were entered: without the results of formulas, which an edit may change. */
const enteredCells = ({ sheets }) => sheets.map(({ cells }) => cells.map((cell) => cell.slice(0, 4)));

async function edit(task) {
  const row = 2;
  const column = 1;
  const text = " edited  <ü> & 😀";
  const book = await odf.openSpreadsheet(task.file);
  book.sheets[0].cell(row, column).value = text;
  const saved = await saveAs("edit", book, task);

  function verify() {
    const [before, ...otherSheets] = enteredCells(readValues(task.expected, task.file));
    const others = before.filter((cell) => cell[0] !== row || cell[1] !== column);
    const after = [...others, [row, column, "s", text]].sort((a, b) => a[0] - b[0] || a[1] - b[1]);
    if (!isDeepStrictEqual(enteredCells(readValues(task.scratch, saved)), [after, ...otherSheets])) {
      throw new Error("LibreOffice reads other cells than it should");
    }
  }
  return { job: "values", files: [saved], verify };
}

function compareFlat(files) {
  const [wanted, got, again] = files.map((file) => fs.readFileSync(`${file}.xml`, "utf8").split("\n"));
  const at = wanted.findIndex((line, index) => line === again[index] && line !== got[index]);
  if (at < 0) return;

  const excerpt = (lines) => lines[at]?.trim().slice(0, 120);
  throw new Error(`flat XML line ${at + 1}: ${excerpt(got)} | ${excerpt(wanted)}`);
}

/**
 * For pairs of files that LibreOffice must see as equal. The original is flattened before and after ours,
 * and lines that differ between those two (RAND, NOW, made-up ids) are not compared.
 */
function sameDocuments(pairs, scratch) {
  const triples = pairs.map(({ ours, original }) => {
    const [before, after] = ["before", "after"].map((tag) => path.join(scratch, `${tag}-${path.basename(ours)}`));
    fs.copyFileSync(original, before);
    fs.copyFileSync(original, after);
    return [before, ours, after];
  });
  return { job: "flatten", files: triples.flat(), verify: () => triples.forEach(compareFlat) };
}

async function replay(task) {
  const changes = viaJson(odf.toChanges(await odf.openDocument(task.file)));
  const replayed = await saveAs("replay", odf.fromChanges(changes), task);
  return sameDocuments([{ ours: replayed, original: task.file }], task.scratch);
}

async function diff(task) {
  const { file, allFiles, scratch } = task;
  const kin = allFiles.filter((other) => path.extname(other) === path.extname(file));
  const target = kin[(kin.indexOf(file) + 1) % kin.length];

  const document = await odf.openDocument(file);
  const undo = odf.apply(document, viaJson(odf.diff(document, await odf.openDocument(target))));
  const patched = { ours: await saveAs("patched", document, task), original: target };
  odf.apply(document, viaJson(undo));
  const undone = { ours: await saveAs("undone", document, task), original: file };
  return sameDocuments([patched, undone], scratch);
}

const hasValues = (file, expected) => fs.existsSync(valuesFile(expected, file));
const hasFlatForm = (file) => /\.f?o[dt][tspg]$/.test(file);

/** By name, each check and the files that LibreOffice can judge it on. `run` takes `{ file, allFiles, expected, scratch }`. */
export const CHECKS = {
  values: { run: values, appliesTo: hasValues },
  untouched: { run: untouched, appliesTo: () => true },
  edit: { run: edit, appliesTo: hasValues },
  replay: { run: replay, appliesTo: hasFlatForm },
  diff: { run: diff, appliesTo: hasFlatForm },
};
