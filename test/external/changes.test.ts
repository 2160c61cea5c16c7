import fs from "node:fs";
import path from "node:path";
import { DOMParser } from "@xmldom/xmldom";
import { openDocument, toChanges } from "odfsmith";
import { expect, it } from "vitest";
import { unzip } from "#test/build";
import { corpus, describeWith, expectCheck } from "#test/external";

const MARKS = "LibreOffice orders marks at one position as it likes; they are points, with no order (part 3, 6.2)";
const BREAK = "without a soft page break, which is layout (part 3, 5.6), LibreOffice folds a span into its paragraph";
const SPANS = "two spans of one style become one, which formats their text alike (part 3, 6.1.7)";

/** Files that a check may fail on, and why. A diff goes from a file to the next of its kind, and back. */
const EXCEPTIONS = {
  replay: {
    "OOStyledTable.odt": "LibreOffice numbers its automatic styles in an order that varies (part 3, 3.15.3)",
    "OpenDocument-v1.2-os-part1.odt": MARKS,
    "Seasonal Fruits2_en.odt": BREAK,
    "excelfileformat.odt": SPANS,
  },
  diff: {
    "OOStyledTable.odt": MARKS,
    "OpenDocument-v1.2-os-part1.odt": MARKS,
    "ST_Bullets&Numbering2.odt": BREAK,
    "Seasonal Fruits2_en.odt": BREAK,
    "empty_as_can_be.odt": SPANS,
    "excelfileformat.odt": SPANS,
    "Presentation1.odp": "LibreOffice keeps the order of some attributes, which has no meaning (XML 1.0, 3.1)",
    "hyperlinkSpaces.odt": SPANS,
  },
};

/** All files with `CORPUS=all`; otherwise the third of each kind that has the least XML. */
function chosen() {
  const files = corpus(/\.o[dt][tspg]$/);
  if (process.env.CORPUS === "all") return files;
  const sizes = new Map(files.map((file) => [file, unzip(fs.readFileSync(file))["content.xml"].length]));
  return files.filter((file) => {
    const kin = files.filter((other) => path.extname(other) === path.extname(file));
    return kin.filter((other) => sizes.get(other) < sizes.get(file)).length < kin.length / 3;
  });
}

describeWith(["soffice", "corpus"], "changes, against LibreOffice", () => {
  it.concurrent.each(Object.keys(EXCEPTIONS))(
    "pass the check %s",
    (check) => expectCheck(check, chosen(), EXCEPTIONS[check]),
    7_200_000,
  );
});

const lettersIn = (text) => text.replace(/\s/g, "").length;

/** Whether a change carries a whole body of content as XML. */
function isWholesale({ name, path: file, xml = [] }) {
  if (name === "setFile") return /(^|\/)content\.xml$/.test(file);
  const body = /^<office:(document-content|body|text|spreadsheet)\b.*<(text:p|table:table-row)/s;
  return name === "replaceXml" && xml?.some((piece) => body.test(piece));
}

/** The letters in the body of a text, as xmldom reads it. */
function lettersInFile(file) {
  const xml = unzip(fs.readFileSync(file))["content.xml"].toString();
  const root = new DOMParser().parseFromString(xml.replace(/^\ufeff/, ""), "text/xml");
  return lettersIn(root.getElementsByTagName("office:body")[0].textContent);
}

/** The letters that operations put into the body as text, and not as XML. */
function lettersInChanges(changes) {
  let count = 0;
  for (const { name, xml, context, text, representation } of changes) {
    if (xml || name === "setFile" || /^(header|footer)_/.test(context)) continue;
    count += lettersIn(text ?? representation ?? "");
  }
  return count;
}

function cellsInBook(book) {
  let count = 0;
  for (const sheet of book.sheets) for (const _ of sheet.cells()) count++;
  return count;
}

function cellsInChanges(changes) {
  let count = 0;
  for (const { name, cells, repeat = 1 } of changes) {
    if (name !== "setCells") continue;
    for (const cell of cells.flat()) {
      const hasValue = (cell?.value ?? null) !== null;
      if (hasValue || cell?.formula) count += repeat * (cell.repeat ?? 1);
    }
  }
  return count;
}

describeWith(["corpus"], "the changes of the corpus", () => {
  it("carry at least 95% of the text and of the cells in proper operations", async () => {
    const text = { proper: 0, all: 0 };
    const cells = { proper: 0, all: 0 };
    for (const file of corpus()) {
      const document = await openDocument(file);
      const { changes } = toChanges(document);
      const wholesale = changes.filter(isWholesale).map((change) => change.path);
      expect(wholesale, file).toEqual([]);

      const own = changes.filter((change) => !change.document);
      if (document.kind === "text") {
        text.all += lettersInFile(file);
        text.proper += lettersInChanges(own);
      } else if (document.kind === "spreadsheet") {
        cells.all += cellsInBook(document);
        cells.proper += cellsInChanges(own);
      }
    }

    console.log("In proper operations:", { text, cells });
    for (const { proper, all } of [text, cells]) {
      expect(proper / all).toBeGreaterThan(0.95);
      expect(proper).toBeLessThanOrEqual(all);
    }
  });
});
