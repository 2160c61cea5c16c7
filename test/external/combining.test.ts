/** Combined documents must be as valid as their parts, and print as their parts do. */
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { openDocument } from "odfsmith";
import { expect, it } from "vitest";
import { scratchFolder } from "#test/build";
import { corpus, corpusFile, describeWith, jingProblems, officeConvert, ROOT } from "#test/external";
import { pageDifferences } from "#test/pages";
import { writesInvalidFiles } from "#test/validate-saves";

const scratch = scratchFolder();

/** The share of a page's inked pixels that may differ. */
const TOLERANCE = 0.02;

/** By combined file: why its pages differ from those of its parts. */
const DIFFERENT = {
  "Lebenslauf_DOC_LO4.0.5.1 + ListStyleResolution.odt":
    "the two differ in compatibility options, which a text has once",
  "bulletListTest + compdocfileformat_shortened.odt": "LibreOffice sizes the shapes of OpenOffice.org 3 by other rules",
  "simple-table + spanInheritanceTest.odt":
    "LibreOffice gives a heading without a style other looks in each of the two files",
};

/** So many of the corpus's files, evenly spread. Those above 300 KB take too long to print. */
function spread(pattern, count) {
  const files = corpus(pattern).filter((file) => fs.statSync(file).size < 300_000);
  return Array.from({ length: count }, (_, index) => files[Math.floor((index * files.length) / count)]);
}

function copied(file) {
  const copy = scratch(path.basename(file));
  fs.copyFileSync(file, copy);
  return copy;
}

/** Combines the first file with the second, the third with the fourth, and so on. */
async function combinedPairs(files, combine) {
  const pairs = [];
  for (let index = 0; index < files.length; index += 2) {
    const parts = files.slice(index, index + 2).map(copied);
    const target = await openDocument(parts[0]);
    const source = await openDocument(parts[1]);
    combine(target, source, { onWarning() {} });
    const file = scratch(`${path.parse(parts[0]).name} + ${path.basename(parts[1])}`);
    await target.save(file);
    pairs.push({ file, parts, version: target.package.version ?? "1.1" });
  }
  return pairs;
}

function expectNoNewProblems(pairs) {
  // What Jing expected in place of a fault depends on the neighbours.
  const kindOf = (line) => line.replace(/^.*?:\d+:\d+: /, "").replace(/;.*/, "");
  for (const version of new Set(pairs.map((pair) => pair.version))) {
    const group = pairs.filter((pair) => pair.version === version);
    const files = group.flatMap(({ file, parts }) => [file, ...parts]);
    const lines = jingProblems(files, version);
    const kindsIn = (file) => lines.filter((line) => line.startsWith(`${file}-`)).map(kindOf);
    for (const { file, parts } of group) {
      const old = new Set(parts.flatMap(kindsIn));
      expect
        .soft(
          kindsIn(file).filter((kind) => !old.has(kind)),
          file,
        )
        .toEqual([]);
    }
  }
}

function expectSamePages(pairs) {
  const pdfs = officeConvert("pdf", ...pairs.flatMap(({ file, parts }) => [file, ...parts]));
  for (const [index, { file }] of pairs.entries()) {
    const worst = Math.max(...pageDifferences(pdfs[index * 3], pdfs.slice(index * 3 + 1, index * 3 + 3)));
    const name = path.basename(file);
    expect.soft(worst > TOLERANCE, `${name} differs by ${worst}`).toBe(name in DIFFERENT);
  }
}

describeWith(["soffice", "pdftotext", "jing", "schemas", "corpus"], "combining", () => {
  it("keeps 30 texts valid, and their pages as they were", async () => {
    const pairs = await combinedPairs(spread(/\.odt$/, 30), (target, source, options) =>
      target.append(source, options),
    );
    expectNoNewProblems(pairs);
    expectSamePages(pairs);
  });

  it("keeps 10 decks valid, and their slides as they were", async () => {
    // The decks of a pair have slides of one size, since others are scaled. The corpus has only eight.
    const names =
      "Presentation1 Presentation2 SlideTest1 SlideTest3 XPathTest-foreignPrefix2 presentation blank presentationWithEmbedDoc";
    execFileSync(process.execPath, [path.join(ROOT, "examples/11-deck.js")], { cwd: scratch() });
    const ours = scratch("out/11-deck.odp");
    const resaved = scratch("out/resaved.odp");
    fs.renameSync(officeConvert("odp", ours)[0], resaved);
    const decks = [...names.split(" ").map((name) => corpusFile(`${name}.odp`)), resaved, ours];
    // The charts of presentationWithEmbedDoc.odp have that fault, and keep it under their new names.
    writesInvalidFiles(/is listed as "", not as "text\/xml"/);
    // The animations of Presentation2.odp name shapes that have no xml:id, and go on doing so under new names.
    writesInvalidFiles(/no element has the ID "id\d+_2"/);
    const pairs = await combinedPairs(decks, (target, source, options) => {
      for (const slide of source.slides) slide.copyTo(target, options);
    });
    expectNoNewProblems(pairs);
    expectSamePages(pairs);
  });
});
