import { expect, it } from "vitest";
import { formulasOf, refusal } from "#test/build";
import { reopened, salesBook, sheet } from "#test/sales";

async function withFormulas() {
  const book = salesBook();
  sheet(book).range("D2").values = [[{ formula: "=SUM(C2:C5)" }], [{ formula: '=B3&"pot"' }], [{ formula: "=D2+1" }]];
  sheet(book).range("E1:E2").matrixFormula = "=SUM(C2)*C2:C3";
  return reopened(book);
}
const places = (found) => found.map(({ sheet, cell }) => `${sheet.name}!${cell.address}`).join(" ");

it("finds cells by what they show, or by their formulas as people type them", async () => {
  const book = await withFormulas();
  expect([places(book.find("Tea")), places(book.find(/^1\d$/))]).toEqual(["S!B2 S!B3 S!D3 S!B5", "S!D2 S!D4"]);
  expect(places(book.find("C2:C5", { in: "formulas" }))).toBe("S!D2");
});

it("replaces in formulas, and the results follow", async () => {
  const book = await withFormulas();
  expect(book.replace(/SUM\((.*?)\)/, "MAX($1;3)", { in: "formulas" })).toBe(2);
  expect(
    sheet(await reopened(book))
      .range("D1:E4")
      .values.map(String),
  ).toEqual([",3", "8,6", "Teapot,", "9,"]);
});

it("changes no formula if one would be none afterwards", async () => {
  const book = await withFormulas();
  const before = formulasOf(sheet(book));
  expect(() => book.replace(/C2:C5|\+1/, (match) => (match[0] === "+1" ? "+" : "1"), { in: "formulas" })).toThrow(
    refusal("invalid-formula", /^S!D4/),
  );
  expect(formulasOf(sheet(book))).toEqual(before);
});
