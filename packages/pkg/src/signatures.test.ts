import { openSpreadsheet } from "odfsmith";
import { expect, it } from "vitest";
import { contentXml, number, packageOf, row, table, unzip } from "#test/build";

const DOCUMENT = "META-INF/documentsignatures.xml";
const MACROS = "META-INF/macrosignatures.xml";
const SIGNATURE =
  "<document-signatures><Signature><SignatureValue>AA==</SignatureValue></Signature></document-signatures>";
// The manifest lacks a file, and mending that would break the signature.
const signed = packageOf(contentXml(table(row(number(1)))), {
  [DOCUMENT]: SIGNATURE,
  [MACROS]: SIGNATURE,
  "Basic/a.xml": "<a/>",
});

async function saved(edit, options) {
  const book = await openSpreadsheet(signed);
  const warnings = [];
  edit(book);
  const bytes = await book.toBytes({ ...options, onWarning: (message) => warnings.push(message) });
  return { bytes, warnings, kept: [DOCUMENT, MACROS].filter((path) => path in unzip(bytes)) };
}

it("keeps every byte of a signed file that is only read", async () => {
  const { bytes, warnings } = await saved((book) =>
    expect([book.package.isSigned, book.sheet(0).cell("A1").element.name]).toEqual([true, "table:table-cell"]),
  );
  expect([Buffer.compare(bytes, signed), warnings]).toEqual([0, []]);
});

it("drops the signatures that an edit breaks, and says so", async () => {
  const edited = await saved((book) => Object.assign(book.sheet(0).cell("A1"), { value: 2 }));
  expect([edited.kept, edited.warnings]).toEqual([[MACROS], [expect.stringContaining(DOCUMENT)]]);
  expect((await saved((book) => book.package.write("Basic/a.xml", "<b/>"))).kept).toEqual([]);
  expect((await saved(() => {}, { password: "x" })).warnings).toHaveLength(2);
});

it("does not take an empty list of signatures for one", async () => {
  const book = await openSpreadsheet(
    packageOf(contentXml(table(row(number(1)))), { [DOCUMENT]: "<document-signatures/>" }),
  );
  expect(book.package.isSigned).toBe(false);
});
