// What scripts/fuzz.js mutates, and what it does with the result.
import fs from "node:fs";
import * as odf from "../dist/index.js";
import { openPackage } from "../dist/pkg.js";

const read = (path) => fs.readFileSync(new URL(`../${path}`, import.meta.url));

async function sampleBook() {
  const book = await odf.openSpreadsheet(read("examples/data/prices.ods"));
  book.sheet(0).range("G1:H2").merge();
  book.sheet(0).cell("A2").comment = "A note";
  return book;
}

function sampleLetter() {
  const letter = odf.createText();
  letter.header().addParagraph(["Page ", { field: "page" }]);
  const paragraph = letter.body.addParagraph(["Some  ", { text: "bold", bold: true }, " text"]);
  paragraph.findAll("text")[0].addComment({ text: "Why?" });
  letter.body.addList(["One", { text: "Two", items: ["Three"] }]);
  const table = letter.body.addTable([
    ["a", "b"],
    ["c", "d"],
  ]);
  table.merge(0, 0, 2, 1);
  letter.embed(odf.createText());
  return letter;
}

const book = await sampleBook();
const letter = sampleLetter();
const ZIPS = [await book.toBytes(), await letter.toBytes()];
const FLATS = [await book.toBytes({ flat: true }), await letter.toBytes({ flat: true })].map((bytes) =>
  Buffer.from(bytes).toString(),
);
const FORMULAS = [
  "=SUM(A1:B2;Rates!$B$1)*-2%",
  'of:=IF([.A1]="a""b";{1;2|3;4};[$Rates.A:.B]~[.C3]!x)',
  "='My sheet'!A1:INDEX(1:3,2)",
];
const ADDRESSES = ["B2", "$A$1:XFD3", "A:C", "2:4", "Prices!A1"];
const CHANGES_PAGE = read("docs/changes.md").toString();
const EXAMPLES = [...CHANGES_PAGE.matchAll(/```json\n(.*?)```/gs)].map(([, json]) => JSON.parse(json));
const ORIGINALS = await Promise.all(ZIPS.map((bytes) => odf.openDocument(bytes)));
const CHANGES = [
  ...EXAMPLES.slice(1),
  ...ORIGINALS.map((document) => JSON.parse(JSON.stringify(odf.toChanges(document)))),
];
const limits = { repeatedCells: 100_000 };

async function useSpreadsheet(document, bytes) {
  for await (const _ of odf.readRows(bytes, { limits }));
  for (const sheet of document.sheets) {
    for (const cell of sheet.cells()) void [cell.value, cell.text, cell.effectiveFormat];
  }
  document.sheet(0).cell("B2").value = 1;
  document.sheet(0).insertRows(1);
}

/** Opens, reads, edits and saves a file, and compares it with its `original` if there is one. */
async function use(bytes, original) {
  const document = await odf.openDocument(bytes, { limits });
  if (document.kind === "spreadsheet") await useSpreadsheet(document, bytes);
  if (document.kind === "text") document.toMarkdown();
  document.replace("e", "ee");
  if (original) odf.diff(original, document);
  await document.toBytes({ flat: !document.package.isFlat, onWarning() {} });
}

/** By name, what one case does with its `Mutator`. */
export const targets = {
  zip: (mutator) => use(mutator.bytes(mutator.pick(ZIPS))),

  async xml(mutator) {
    const index = mutator.pick([0, 1]);
    const files = await openPackage(ZIPS[index]);
    const path = mutator.pick(["content.xml", "content.xml", "styles.xml", "meta.xml"]);
    files.write(path, mutator.xml(Buffer.from(files.read(path)).toString()));
    await use(await files.toBytes(), ORIGINALS[index]);
  },

  flat: (mutator) => use(Buffer.from(mutator.xml(mutator.pick(FLATS)))),

  formula(mutator) {
    const sheet = odf.createSpreadsheet().addSheet("Rates");
    sheet.cell("C3").formula = mutator.text(mutator.pick(FORMULAS));
    sheet.cell("A1").value = 1;
    sheet.deleteRows(0);
    sheet.name = "My sheet";
  },

  address(mutator) {
    const sheet = book.sheet(0);
    const address = mutator.text(mutator.pick(ADDRESSES));
    const isCell = mutator.pick([true, false]);
    return isCell ? sheet.cell(address).value : sheet.range(address).address;
  },

  async apply(mutator) {
    const changes = mutator.json(mutator.pick(CHANGES));
    const isBuilt = mutator.pick([true, false]);
    const document = odf.fromChanges(isBuilt ? changes : { mediaType: changes.mediaType, changes: [] });
    if (document.package.files.length === 1) {
      const undo = odf.apply(document, changes);
      odf.apply(document, undo);
    }

    // What was accepted must be readable.
    await odf.openDocument(await document.toBytes()).catch((error) => {
      if (error.code === "malformed-xml") throw new Error(`the result does not open: ${error.message}`);
    });
  },
};
