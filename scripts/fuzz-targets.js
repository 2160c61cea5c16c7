// What scripts/fuzz.js mutates, and what it does with the result.
import fs from "node:fs";
import { random } from "../bench/data.js";
import * as odf from "../dist/index.js";
import { openPackage } from "../dist/pkg.js";

const PIECES = [
  ..."<>/\"'&;=:![]$.#(){}\\ \0\n-09é😀",
  ..."<!-- --> <![CDATA[ ]]> &#0; &#x110000; <?x?> xmlns:a='' </text:p> <text:s/> __proto__ constructor #REF! XFD 1e309 -1 0 16384 1048577 4294967296 99999999999999999999".split(
    " ",
  ),
];
const VALUES = [
  null,
  true,
  -1,
  0,
  1,
  2,
  1.5,
  16_385,
  1e6,
  2 ** 31,
  1e300,
  "",
  "__proto__",
  "../x",
  "A1",
  "XFD1048576",
  "<a>",
  "\ud800",
  [],
  [0],
  [1, 1],
  [1, 1, 1],
  {},
];

/** Mutations that follow from a seed. */
export function mutator(seed) {
  const next = random(seed);
  for (let count = 0; count < 4; count++) next();
  const below = (limit) => Math.floor(next() * limit);
  const pick = (list) => list[below(list.length)];
  const times = (start, change) => Array.from({ length: 1 + below(3) }).reduce(change, start);
  const text = (source) =>
    times(source, (old) => {
      const [at, other] = [below(old.length + 1), below(old.length + 1)];
      return (
        old.slice(0, at) +
        pick([pick(PIECES), "", old.slice(other, other + below(40))]) +
        old.slice(at + pick([0, 1, below(12)]))
      );
    });
  const swap = (old, pattern, change) => {
    const match = pick([...old.matchAll(pattern)]);
    return match ? old.slice(0, match.index) + change(match[0]) + old.slice(match.index + match[0].length) : old;
  };
  /** Mostly keeps the XML well-formed, so as to reach what lies behind the tokenizer. */
  const xml = (source) =>
    times(source, (old) =>
      pick([
        () => text(old),
        () =>
          swap(old, /(?<=[^s]:[\w-]+=")[^"]*/g, (value) => pick([text(value), pick(PIECES)]).replace(/[<&"\0]/g, "")),
        () => swap(old, / (?!xmlns)[\w:-]+="[^"]*"/g, () => ""),
        () =>
          swap(old, /<([\w:-]+)[^<>]*(\/>|>[^<]*<\/\1>)/g, (element) =>
            pick(["", element + element, pick(old.match(/<[^<>]*\/>/g) ?? [""])]),
          ),
        () =>
          swap(
            old,
            /(?<=<table:table-(?:row|cell|column)) /g,
            () =>
              ` table:number-${pick(["rows", "columns"])}-${pick(["repeated", "spanned"])}="${pick(PIECES.slice(-8))}" `,
          ),
      ])(),
    );
  const bytes = (source) =>
    times(Buffer.from(source), (old) => {
      // Most of what a zip says is at its end.
      const at = Math.max(old.length - 1 - below(pick([old.length, 600])), 0);
      if (below(10) === 0) return Buffer.concat([old.subarray(0, at), old.subarray(at + below(50))]);
      return old.fill(pick([0, 255, below(256)]), at, Math.min(at + pick([1, 2, 4]), old.length));
    });
  const json = (source) =>
    times(structuredClone(source), (root) => {
      const slotsIn = (parent) =>
        Object.keys(parent).flatMap((key) => [
          [parent, key],
          ...(parent[key] && typeof parent[key] === "object" ? slotsIn(parent[key]) : []),
        ]);
      const [parent, key] = pick(slotsIn(root)) ?? [root, "changes"];
      const old = parent[key];
      if (below(6) === 0 && !Array.isArray(parent)) delete parent[key];
      else
        parent[key] =
          typeof old === "string" && below(2)
            ? xml(old)
            : typeof old === "number" && below(2)
              ? old + below(5) - 2
              : structuredClone(pick(VALUES));
      return root;
    });
  return { pick, text, xml, bytes, json };
}

const read = (path) => fs.readFileSync(new URL(`../${path}`, import.meta.url));
const book = await odf.openSpreadsheet(read("examples/data/prices.ods"));
book.sheet(0).range("G1:H2").merge();
book.sheet(0).cell("A2").comment = "A note";
const letter = odf.createText();
letter.header().addParagraph(["Page ", { field: "page" }]);
letter.body
  .addParagraph(["Some  ", { text: "bold", bold: true }, " text"])
  .findAll("text")[0]
  .addComment({ text: "Why?" });
letter.body.addList(["One", { text: "Two", items: ["Three"] }]);
letter.body
  .addTable([
    ["a", "b"],
    ["c", "d"],
  ])
  .merge(0, 0, 2, 1);
letter.embed(odf.createText());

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
const EXAMPLES = [
  ...read("docs/changes.md")
    .toString()
    .matchAll(/```json\n(.*?)```/gs),
].map(([, json]) => JSON.parse(json));
const ORIGINALS = await Promise.all(ZIPS.map((bytes) => odf.openDocument(bytes)));
const CHANGES = [
  ...EXAMPLES.slice(1),
  ...ORIGINALS.map((document) => JSON.parse(JSON.stringify(odf.toChanges(document)))),
];
const limits = { repeatedCells: 100_000 };

async function use(bytes, original) {
  const document = await odf.openDocument(bytes, { limits });
  if (document.kind === "spreadsheet") {
    for await (const _ of odf.readRows(bytes, { limits }));
    for (const sheet of document.sheets)
      for (const cell of sheet.cells()) void [cell.value, cell.text, cell.effectiveFormat];
    document.sheet(0).cell("B2").value = 1;
    document.sheet(0).insertRows(1);
  } else if (document.kind === "text") document.toMarkdown();
  document.replace("e", "ee");
  if (original) odf.diff(original, document);
  await document.toBytes({ flat: !document.package.isFlat, onWarning() {} });
}

export const targets = {
  zip: ({ pick, bytes }) => use(bytes(pick(ZIPS))),
  async xml({ pick, xml }) {
    const index = pick([0, 1]);
    const files = await openPackage(ZIPS[index]);
    const path = pick(["content.xml", "content.xml", "styles.xml", "meta.xml"]);
    files.write(path, xml(Buffer.from(files.read(path)).toString()));
    await use(await files.toBytes(), ORIGINALS[index]);
  },
  flat: ({ pick, xml }) => use(Buffer.from(xml(pick(FLATS)))),
  formula({ pick, text }) {
    const sheet = odf.createSpreadsheet().addSheet("Rates");
    sheet.cell("C3").formula = text(pick(FORMULAS));
    sheet.cell("A1").value = 1;
    sheet.deleteRows(0);
    sheet.name = "My sheet";
  },
  address({ pick, text }) {
    const [sheet, address] = [book.sheet(0), text(pick(ADDRESSES))];
    void (pick([true, false]) ? sheet.cell(address).value : sheet.range(address).address);
  },
  async apply({ pick, json }) {
    const changes = json(pick(CHANGES));
    const document = pick([true, false])
      ? odf.fromChanges(changes)
      : odf.fromChanges({ mediaType: changes.mediaType, changes: [] });
    if (document.package.files.length === 1) odf.apply(document, odf.apply(document, changes));
    // What was accepted must be readable.
    await odf.openDocument(await document.toBytes()).catch((error) => {
      if (error.code === "malformed-xml") throw new Error(`the result does not open: ${error.message}`);
    });
  },
};
