import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import fc from "fast-check";
import { openText } from "odfsmith";
import { beforeAll, expect, it } from "vitest";
import { SEEDED } from "#test/arbitraries";
import { scratchFolder } from "#test/build";
import {
  corpus,
  corpusFile,
  describeWith,
  driveOffice,
  jingProblems,
  officeConvert,
  printedText,
  ROOT,
  skipWithout,
} from "#test/external";
import { TEXT_DIFFERENCES } from "#test/text-differences";
import { randomEdits, startingText } from "#test/tracked-edits";

const scratch = scratchFolder();

describeWith(["soffice", "pdftotext"], "the examples of texts and slides", () => {
  /** By file: what its printed pages must have. */
  const PRINTED = {
    "9-text.odt":
      /Offer for the Harbour Café.*2\. +Pay.*by card.*Black +Assam +4\.5.*Coffee.*Without tax.*Page 1 of 1/s,
    "11-deck.odp": /The year so far.*Wages.*The balance.*The entries.*Item +Balance/s,
    "12-report.odt": /Contents.*Method.*Tea +410 +\+12%.*2\. +Try two.*sales\.ods.*given away.*Page 1/s,
  };
  const files = Object.keys(PRINTED).map((name) => scratch(`out/${name}`));
  beforeAll(() => {
    for (const file of files)
      execFileSync(process.execPath, [path.join(ROOT, `examples/${path.parse(file).name}.js`)], { cwd: scratch() });
  });

  it("give valid files", (context) => {
    skipWithout(["jing", "schemas"], context);
    // The embedded sheet and the table on a slide have LibreOffice's extensions.
    expect(jingProblems(files, "1.3", { extended: /9-text|11-deck/ })).toEqual([]);
  });

  it("print what they should", () => {
    expect(printedText(...files)).toEqual(Object.values(PRINTED).map((pattern) => expect.stringMatching(pattern)));
  });
});

/** Has LibreOffice and odfsmith settle all changes of each file both ways, and LibreOffice read all the results. */
async function expectSettledAlike(files) {
  const tasks = [];
  for (const [index, file] of files.entries()) {
    for (const verb of ["accept", "reject"]) {
      const document = await openText(file);
      document[`${verb}Changes`]();
      const ours = scratch(`${verb}-${index}-${path.basename(file)}`);
      await document.save(ours);
      tasks.push({ job: "settle", file, verb }, { job: "settle", file: ours });
    }
  }
  const results = driveOffice(tasks);
  for (let index = 0; index < tasks.length; index += 2)
    expect.soft(results[index + 1], tasks[index + 1].file).toEqual(results[index]);
}

describeWith(["soffice"], "edits that are tracked", () => {
  it("are accepted and rejected by LibreOffice as by us", async () => {
    const files = [];
    // In sample 15, a paragraph is removed while it holds a tracked change. LibreOffice reads none within a deletion.
    for (const [index, edits] of fc.sample(randomEdits, { ...SEEDED, numRuns: 60 }).entries()) {
      if (index === 15) continue;
      const document = startingText();
      document.tracking = { author: "Editor" };
      for (const edit of edits) edit.apply(document);
      files.push(scratch(`tracked-${index}.odt`));
      await document.save(files.at(-1));
    }
    await expectSettledAlike(files);
  });
});

describeWith(["soffice", "corpus"], "the texts of the corpus", () => {
  const texts = () => corpus(/\.o[dt]t$/);

  it("have their changes accepted and rejected as in LibreOffice", async () => {
    const changed = [];
    for (const file of texts()) if ((await openText(file)).changes.length > 0) changed.push(file);
    expect(changed).toContain(corpusFile("text-extract.odt"));
    await expectSettledAlike(changed);
  });

  it("are exported with the words that LibreOffice exports", async () => {
    fs.mkdirSync(scratch("texts"));
    const files = texts().map((file) => scratch(`texts/${path.basename(file).replace(/\.ott$/, "-template.ott")}`));
    for (const [index, file] of texts().entries()) await saveWithoutAsides(file, files[index]);
    const exported = officeConvert("txt:Text (encoded):UTF8", ...files);
    const differing = {};
    for (const [index, file] of files.entries()) {
      const difference = firstDifference((await openText(file)).toText(), fs.readFileSync(exported[index], "utf8"));
      if (difference) differing[path.basename(file)] = difference;
    }
    console.log(`${files.length - Object.keys(differing).length} of ${files.length} texts have LibreOffice's words`);
    expect(Object.keys(differing).sort(), JSON.stringify(differing, null, 1)).toEqual(
      Object.keys(TEXT_DIFFERENCES).sort(),
    );
  });
});

/** White space and the shapes of bullets are layout. */
function firstDifference(ours, theirs) {
  const wordsOf = (text) => text.match(/[\p{L}\p{N}]+/gu) ?? [];
  const a = wordsOf(ours);
  const b = wordsOf(theirs);
  const at = [...a, undefined].findIndex((word, index) => word !== b[index]);
  const around = (words) => words.slice(Math.max(at - 3, 0), at + 6).join(" ");
  return at < 0 ? undefined : `${around(a)} | ${around(b)}`;
}

/** LibreOffice exports no notes, frames and shapes, so both programs get a copy without them. */
async function saveWithoutAsides(file, copy) {
  const document = await openText(file);
  const asides = document.body.element.query(".//text:note | .//draw:*[not(ancestor::draw:*)]");
  for (const element of asides.reverse()) element.remove();
  await document.save(copy);
}
