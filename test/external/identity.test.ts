/** Diffs and merges of files that LibreOffice has edited and saved. */
import { execFileSync, spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import fc from "fast-check";
import { apply, createSpreadsheet, diff, merge, openDocument, openText } from "odfsmith";
import { beforeAll, expect, it } from "vitest";
import { SEEDED } from "#test/arbitraries";
import { scratchFolder } from "#test/build";
import { viaJson } from "#test/changes";
import { CLI } from "#test/cli";
import { corpus, describeWith, driveOffice, officeConvert, ROOT } from "#test/external";
import { randomEdits, startingText } from "#test/tracked-edits";
import { SYSTEM_PYTHON } from "../../scripts/outside.js";

const scratch = scratchFolder();
const script = (name) => path.join(ROOT, "scripts/office", name);
const odf = (...args) => spawnSync(process.execPath, [CLI, ...args], { encoding: "utf8" });
const reopened = async (document) => openDocument(await document.toBytes());

describeWith(["soffice"], "everyday edits in LibreOffice", () => {
  const folder = scratch("everyday");
  const baseOf = (file) => path.join(folder, `base${path.extname(file)}`);
  let files = [];
  beforeAll(() => {
    fs.mkdirSync(folder);
    execFileSync(SYSTEM_PYTHON, [script("everyday-edits.py"), folder], { cwd: ROOT });
    files = fs
      .readdirSync(folder)
      .filter((name) => !name.startsWith("base"))
      .map((name) => path.join(folder, name));
  });

  it("have operations of their own, which give the edited file and can be undone", async () => {
    const all = [];
    for (const file of files) {
      const document = await openDocument(baseOf(file));
      const changes = viaJson(diff(document, await openDocument(file)));
      all.push(...changes.changes);
      expect.soft(changes.changes.length, file).toBeGreaterThan(0);
      const undo = apply(document, changes);
      expect.soft(diff(await reopened(document), await openDocument(file)).changes, file).toEqual([]);
      apply(document, undo);
      expect.soft(diff(await reopened(document), await openDocument(baseOf(file))).changes, file).toEqual([]);
    }
    const raw = all.filter((change) => /Xml/.test(change.name) || /"<\w+:/.test(JSON.stringify(change)));
    console.log(`${raw.length} of ${all.length} operations for ${files.length} edits carry XML`);
    expect(raw.length / all.length).toBeLessThan(0.05);
  });

  it("give one operation for one cell under a chart, whose copy of the data follows", async () => {
    const document = await openDocument(baseOf("value.ods"));
    const changes = diff(document, await openDocument(path.join(folder, "value.ods")));
    expect(changes.changes).toMatchObject([{ name: "setCells", start: "B3" }]);
    expect(JSON.stringify(changes).length).toBeLessThan(1000);
    apply(document, changes);
    const patched = await reopened(document);
    expect(patched.subDocuments[0].content.evaluate("count(//table:table-cell[@office:value='70'])")).toBe(1);
    expect(patched.package.paths().filter((file) => file.startsWith("ObjectReplacements/O"))).toEqual([]);
  });

  it("are each told in lines, of which none says only that something changed", () => {
    for (const file of files)
      expect.soft(odf("diff", baseOf(file), file, "--text").stdout, file).toMatch(/^(?!.*\bchanged$)\S.* {2}\S/m);
  });

  it("merge with one another, unless they are about the same thing", async () => {
    const disputed = [];
    for (const [index, one] of files.entries()) {
      for (const other of files.slice(index + 1).filter((file) => path.extname(file) === path.extname(one))) {
        const [base, ours, theirs] = await Promise.all([baseOf(one), one, other].map((file) => openDocument(file)));
        const { document, conflicts } = merge(base, ours, theirs);
        await document.toBytes();
        if (conflicts.length > 0) disputed.push(`${path.basename(one)} ${path.basename(other)}`);
      }
    }
    expect(disputed).toEqual([
      "add_paragraph.odt move_paragraph.odt",
      "add_picture.odp remove_slide.odp",
      "add_shape.odp remove_slide.odp",
      "remove_slide.odp title.odp",
    ]);
  });
});

describeWith(["soffice"], "a merge", () => {
  it("has no conflict over a chart that LibreOffice has drawn anew on both sides", async () => {
    const book = createSpreadsheet();
    book.addSheet("Stock").range("A1").values = [
      ["Item", "Count"],
      ["Tea", 5],
      ["Cocoa", 7],
      ["Mate", 2],
    ];
    book.sheet(0).addChart({ type: "bar", range: "A1:B4", at: "D1" });
    await book.save(scratch("chart.ods"));
    const [base] = officeConvert("ods", scratch("chart.ods"));
    const tasks = [{ B2: "500" }, { B4: "20000" }].map((cells, index) => ({
      job: "revise",
      file: scratch(`chart-${index}.ods`),
      cells,
    }));
    for (const { file } of tasks) fs.copyFileSync(base, file);
    driveOffice(tasks);
    const { document, conflicts } = merge(
      ...(await Promise.all([base, ...tasks.map(({ file }) => file)].map((file) => openDocument(file)))),
    );
    expect([conflicts, document.sheet(0).range("B2:B4").values.flat()]).toEqual([[], [500, 7, 20000]]);
  });

  it.each([[[]], [["--one-sided"]]])("is never wrong in a short trial %s", (flags) => {
    const { status, stdout } = spawnSync(SYSTEM_PYTHON, [script("merge-trial.py"), "--count", "4", ...flags], {
      cwd: ROOT,
      encoding: "utf8",
    });
    expect(stdout).toMatch(flags.length > 0 ? /^12 right/ : /^\d+ right, \d+ conflicts, 0 needless, 0 silently wrong/);
    expect(status).toBe(0);
  });
});

describeWith(["soffice"], "odf diff --tracked", () => {
  it("gives a text that LibreOffice accepts to the new one, and rejects to the old", async () => {
    const withTable = (rows) => {
      const document = startingText();
      document.body.addTable(rows, { after: document.body.paragraphs[1] });
      return document;
    };
    const rows = [
      ["Kind", "Minutes"],
      ["Assam black", "four"],
      ["Sencha green", "two"],
    ];
    const pairs = fc.sample(randomEdits, { ...SEEDED, numRuns: 25 }).map((edits) => {
      const now = startingText();
      for (const edit of edits) edit.apply(now);
      return [startingText(), now];
    });
    pairs.push([withTable(rows), withTable([rows[0], ["Sencha green", "three"], ["Mate bitter", "five"]])]);
    pairs.push([startingText(), withTable(rows)], [withTable(rows), startingText()]);

    const tasks = [];
    for (const [index, [old, now]] of pairs.entries()) {
      const [a, b, file] = ["old", "new", "redline"].map((name) => scratch(`${name}-${index}.odt`));
      await old.save(a);
      await now.save(b);
      expect(odf("diff", a, b, "--tracked", "-o", file).stderr).toBe("");
      tasks.push(
        { job: "settle", file, verb: "reject" },
        { job: "settle", file: a },
        { job: "settle", file, verb: "accept" },
        { job: "settle", file: b },
      );
      const rejected = await openText(file);
      rejected.rejectChanges();
      expect.soft(rejected.body.text, file).toBe(old.body.text);
    }
    const results = driveOffice(tasks);
    for (let index = 0; index < tasks.length; index += 2)
      expect.soft(results[index], `${tasks[index].verb} ${tasks[index].file}`).toEqual(results[index + 1]);
  });
});

describeWith(["soffice", "corpus"], "two successive saves by LibreOffice", () => {
  /** By file: what LibreOffice really changes with each save. */
  const RESTLESS = { "Presentation1.odp": "the size of a font that shrinks to fit its shape" };

  it.each([
    ["odt", 13],
    ["ods", 10],
    ["odp", 8],
  ])("of %s files have an empty diff", async (extension, count) => {
    const all = corpus(new RegExp(`\\.${extension}$`)).filter(
      (file) => extension === "odp" || fs.statSync(file).size < 100_000,
    );
    fs.mkdirSync(scratch(extension));
    const copies = Array.from({ length: count }, (_, index) => all[Math.floor((index * all.length) / count)]).map(
      (file) => {
        fs.copyFileSync(file, scratch(`${extension}/${path.basename(file)}`));
        return scratch(`${extension}/${path.basename(file)}`);
      },
    );
    // What LibreOffice makes of another program's file still settles in its second save.
    const second = officeConvert(extension, ...officeConvert(extension, ...copies));
    const third = officeConvert(extension, ...second);
    for (const [index, file] of second.entries()) {
      const { changes } = diff(await openDocument(file), await openDocument(third[index]));
      expect
        .soft(changes.length > 0, `${file}: ${JSON.stringify(changes).slice(0, 300)}`)
        .toBe(path.basename(file) in RESTLESS);
    }
  });
});
