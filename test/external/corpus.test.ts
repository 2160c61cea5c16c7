import fs from "node:fs";
import path from "node:path";
import { apply, diff, openDocument, openSpreadsheet, readRows } from "odfsmith";
import { expect, it } from "vitest";
import { viaJson } from "#test/changes";
import { corpus, describeWith, expectCheck, SHARED } from "#test/external";

/** Files that a check may fail on: by check, the file's name and the section of the standard that decides it. */
const EXCEPTIONS = { values: {}, edit: {}, untouched: {} };

describeWith(["soffice", "unzip", "corpus", "expected"], "the corpus, against LibreOffice", () => {
  it.each(Object.keys(EXCEPTIONS))("passes the check %s", async (check) => {
    const hasReference = (file) =>
      fs.existsSync(path.join(SHARED, "corpus/expected", `${path.basename(file)}.json.gz`));
    await expectCheck(
      check,
      corpus().filter((file) => check === "untouched" || hasReference(file)),
      EXCEPTIONS[check],
    );
  });
});

describeWith(["corpus"], "the corpus", () => {
  const isSpreadsheet = (document) => document.kind === "spreadsheet";

  it("streams the same values as it opens", async () => {
    for (const file of corpus(/\.o[dt]s$/)) {
      const book = await openDocument(file);
      if (!isSpreadsheet(book)) continue;
      for (const { name, usedRange } of book.sheets) {
        const streamed = [];
        for await (const { row, values } of readRows(file, { sheet: name })) streamed.push([row, values]);
        const trimmed = (usedRange?.values ?? []).map((values, row) => [
          row,
          values.slice(0, values.findLastIndex((value) => value !== null) + 1),
        ]);
        expect(JSON.stringify(streamed), `${file} ${name}`).toBe(
          JSON.stringify(trimmed.filter(([, values]) => values.length > 0)),
        );
      }
    }
  });

  it("opens every XML part of every kind as elements", async () => {
    let count = 0;
    for (const file of corpus()) {
      const document = await openDocument(file);
      for (const { path: part, size } of document.package.files) {
        if (part.endsWith(".xml") && size > 0) {
          expect(document.part(part).root.name, `${file} ${part}`).not.toBe("");
          count++;
        }
      }
    }
    expect(count).toBeGreaterThan(1000);
  });

  it("gives a row inserted into any spreadsheet as changes that apply and undo", async () => {
    for (const file of corpus(/\.ods$/)) {
      const [book, edited] = await Promise.all([openDocument(file), openDocument(file)]);
      if (!isSpreadsheet(book)) continue;
      // A sheet that is filled to its last row has no room for another.
      if (edited.sheet(0).usedRange?.rowCount === 1_048_576) edited.sheet(0).deleteRows(1_048_575);
      edited.sheet(0).insertRows(0);
      edited.sheet(0).cell("A1").value = "new";
      const undo = apply(book, viaJson(diff(book, edited)));
      expect(diff(await openSpreadsheet(await book.toBytes({ calculate: false })), edited).changes, file).toEqual([]);
      apply(book, viaJson(undo));
      expect(diff(book, await openSpreadsheet(file)).changes, file).toEqual([]);
    }
  });
});
