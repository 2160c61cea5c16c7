import fc from "fast-check";
import { createSpreadsheet, OdfError, openSpreadsheet } from "odfsmith";
import { expect, it } from "vitest";
import { SEEDED } from "#test/arbitraries";
import { valuesOf } from "#test/build";
import { rangeFrom } from "#test/formulas";

/** They read cells in all the ways that an edit has to be traced through. */
const FORMULAS = [
  "=A1+B2",
  "=SUM(A1:B4)",
  "=SUM($A:$A)",
  "=SUM(2:2)",
  "=Two!A1*2",
  "=SUM(One!A2:C3)",
  "=SUM(One:Two!B1)",
  "=A1:A6",
  "=total",
  "=SUM(block)",
  '=SUMIF(A1:A4,">1",B1)',
  "=VLOOKUP(2,A1:C5,2,0)",
  "=LOOKUP(3,A1:A4,C1:C2)",
  '=INDIRECT("B2")',
  "=OFFSET(A1,1,1)",
  "=SUM(A1:INDEX(B1:B5,3))",
  "=SUM(A1:A2:C4)",
  "=ROW(A3)+COLUMN()",
  "=ROWS(A1:A5)",
  "=COUNTBLANK(A1:C6)",
  "=SUBTOTAL(109,A1:A5)",
  "=SHEET()+SHEETS()",
  "=ISFORMULA(B2)",
  "=FORMULA(D1)",
  "=ISLOGICAL(A2)",
  '=IF(C1="",D2,E3)',
  '=C5&"x"',
  '=COUNTIF(A1:C4,"t*")',
  '=CELL("address",B3)',
];

const index = (end) => fc.nat(end - 1);
const place = { sheet: index(2), row: index(7), column: index(6) };
const formula = fc.constantFrom(...FORMULAS);
const value = fc.constantFrom(null, 1, 2, 3, 10, "text", true);
const cellAt = (book, { sheet, row, column }) => book.sheet(sheet).cell(row, column);
const rangeAt = (book, edit, width) => rangeFrom(book.sheet(edit.sheet), cellAt(book, edit), 2, width);

function setThroughElement(cell) {
  if (typeof cell.value === "number" && !cell.formula) cell.element.set("office:value", 7);
}

const EDITS = {
  value: (book, edit) => Object.assign(cellAt(book, edit), { value: edit.value }),
  formula: (book, edit) => Object.assign(cellAt(book, edit), { formula: edit.formula }),
  matrix: (book, edit) => Object.assign(rangeAt(book, edit, 1), { matrixFormula: "=A1:A2*2" }),
  clear: (book, edit) => rangeAt(book, edit, 2).clear(),
  copy: (book, edit) => book.sheet(edit.sheet).range("C1:D2").copyTo(cellAt(book, edit).address),
  merge: (book, edit) => rangeAt(book, edit, 2).merge(),
  element: (book, edit) => setThroughElement(cellAt(book, edit)),
  insertRows: (book, { sheet, row }) => book.sheet(sheet).insertRows(row),
  deleteRows: (book, { sheet, row }) => book.sheet(sheet).deleteRows(row),
  insertColumns: (book, { sheet, column }) => book.sheet(sheet).insertColumns(column),
  deleteColumns: (book, { sheet, column }) => book.sheet(sheet).deleteColumns(column),
  sort: (book, { sheet, row }) =>
    book
      .sheet(sheet)
      .range("A1:E6")
      .sort({ column: "A", descending: row % 2 === 0 }),
  move: (book, edit) =>
    book
      .sheet(0)
      .range("B1:D2")
      .moveTo(rangeAt(book, edit, 3)),
  moveRows: (book, { sheet, row, column }) => book.sheet(sheet).moveRows(row, 2, column),
  moveColumns: (book, { sheet, row, column }) =>
    book.sheet(0).moveColumns(column, 1, row, { sheet: book.sheet(sheet) }),
  append: (book, { sheet }) => book.sheet(sheet).appendRows([[5, 50]], { range: "A1:C4", numberDuplicates: true }),
  hide: (book, { sheet, row }) => Object.assign(book.sheet(sheet).rows(row), { hidden: true }),
  name: (book, { row }) => book.setName("block", `${book.sheet(0).name}!$A$${row + 1}:$B$9`),
  rename: (book, { sheet, row }) => Object.assign(book.sheet(sheet), { name: `S${sheet}${row}` }),
  addSheet: (book, { row }) => book.addSheet(`New${book.sheets.length}`, { index: row % 3 }),
  moveSheet: (book, { sheet, row }) => Object.assign(book.sheet(sheet), { index: row % 2 }),
  copySheet: (book, { sheet }) => book.sheet(sheet).copy(`Copy${book.sheets.length}`, { index: 1 }),
  removeSheet: (book) => book.sheets.length > 2 && book.sheet(1).remove(),
  patterns: (book, { row }) =>
    Object.assign(book, { calculationSettings: { patterns: row % 2 ? "none" : "wildcards" } }),
  calculate: (book) => book.calculate(),
};

const edit = fc.record({ kind: fc.constantFrom(...Object.keys(EDITS)), ...place, formula, value });
const formulas = fc.array(fc.record({ ...place, formula }), { minLength: 1, maxLength: 12 });

async function startingBook(placed) {
  const book = createSpreadsheet();
  for (const name of ["One", "Two"])
    book.addSheet(name).range("A1").values = [1, 2, 3, 4].map((number) => [number, number * 10, "text"]);
  book.setName("block", "One!$A$1:$B$2");
  book.setName("total", "=SUM(Two!$A$1:$A$4)");
  for (const each of placed) cellAt(book, each).formula = each.formula;
  return openSpreadsheet(await book.toBytes());
}

/** An edit may be refused, such as one that would cut through a matrix. */
async function attempt(book, each) {
  try {
    await EDITS[each.kind](book, each);
  } catch (thrown) {
    if (!(thrown instanceof OdfError)) throw thrown;
  }
}

it("after any edits, calculating what is stale gives what calculating everything gives", async () => {
  const check = async (placed, edits) => {
    const book = await startingBook(placed);
    for (const each of edits) await attempt(book, each);
    const saved = await openSpreadsheet(await book.toBytes());
    const stale = saved.sheets.map(valuesOf);
    await saved.calculate({ all: true });
    expect(stale).toEqual(saved.sheets.map(valuesOf));
  };
  await fc.assert(fc.asyncProperty(formulas, fc.array(edit, { minLength: 1, maxLength: 6 }), check), SEEDED);
});
