import fc from "fast-check";
import { expect, it } from "vitest";
import { SEEDED } from "#test/arbitraries";
import { refusal } from "#test/build";
import { toStoredFormula } from "./input.js";
import { scan } from "./scanner.js";

it.each([
  ["=B2*Rates!A1", "[.B2]*[$Rates.A1]"],
  ["sum(a1:$b$2, 3)", "SUM([.A1:.$B$2]; 3)"],
  ["='It''s a.b'!A1:B2", "[$'It''s a.b'.A1:.B2]"],
  ["=SUM(Jan:Mar!A1)", "SUM([$Jan.A1:$Mar.A1])"],
  ["=$Sheet2.A1+Sheet2.B1:Sheet2.B2", "[$Sheet2.A1]+[$Sheet2.B1:$Sheet2.B2]"],
  ["=SUM(A:B,$2:3)", "SUM([.A:.B];[.$2:.3])"],
  ["=SUM(A1:INDEX(A:A,2))", "SUM([.A1]:INDEX([.A:.A];2))"],
  ['=IF(A1="B2, ""C3""";TRUE,#n/a)', 'IF([.A1]="B2, ""C3""";TRUE();#N/A)'],
  ["=LOG10(1E3)+Tax2026rate+ABCD1", "LOG10(1E3)+Tax2026rate+ABCD1"],
  ["=SUM({1,2;3,4})", "SUM({1;2|3;4})"],
  ["=SUM((A1,B2),A1:B2 B1:C2)", "SUM(([.A1]~[.B2]);[.A1:.B2]![.B1:.C2])"],
  [
    "=concat(A1)&STDEV.S(B1)&NORMSDIST(1)",
    "COM.MICROSOFT.CONCAT([.A1])&COM.MICROSOFT.STDEV.S([.B1])&LEGACY.NORMSDIST(1)",
  ],
  ["=SUM(A2:A)", "SUM([.A2:.A$1048576])"],
  ["=ROUND(1,5*A1;0)", "ROUND(1.5*[.A1];0)"],
  ["=IF(A1,{1,2;3,4},1,5)", "IF([.A1];{1;2|3;4};1;5)"],
  ["=[.A1]+B1+Rates!C1", "[.A1]+[.B1]+[$Rates.C1]"],
  ["=SUM((A1:C2) (B2:B3))", "SUM(([.A1:.C2])!([.B2:.B3]))"],
  ["=SUM({TRUE,false}*{5,-7})", "SUM({TRUE;FALSE}*{5;-7})"],
  ["=RAWSUBTRACT(5,_xlfn.XMATCH(1,A:A))", "ORG.LIBREOFFICE.RAWSUBTRACT(5;COM.MICROSOFT.XMATCH(1;[.A:.A]))"],
  ["='North' 'Tea'", "'North'!!'Tea'"],
  ["=LOG10 (5)+IF(A1,,)", "LOG10 (5)+IF([.A1];;)"],
  ["=Sheet2!Total", "$'Sheet2'.Total"],
  ["=SUM([.A1:.A2],[$Sheet2.A1])", "SUM([.A1:.A2];[$Sheet2.A1])"],
  ["of:=['file:///a.ods'#$S.A1]+[#REF!]", "['file:///a.ods'#$S.A1]+[#REF!]"],
])("stores %s as OpenFormula", (input, stored) => {
  expect(toStoredFormula(input)).toBe(`of:=${stored}`);
  expect(toStoredFormula(`of:=${stored}`)).toBe(`of:=${stored}`);
});

it.each([
  ["=", "empty"],
  ["=SUM(A1", 'lacks a ")"'],
  ["=A1)", "too many"],
  ['="a', 'closing "'],
  ["=A1+", "operator"],
  ["=SUM(A1 * * 2)", 'at character 11: "=SUM(A1 * ▶* 2)"'],
  ["={1,2;3}", "differ in length"],
  [`=${"(".repeat(5000)}1${")".repeat(5000)}`, "nests deeper"],
  ["of:=SUM([.A1]", 'lacks a ")"'],
  ["=1,5*2", "decimal comma"],
  ["=Table1[Price]", "not understood"],
  ["=[a.xlsx]S!A1", "another file"],
])("refuses %s", (input, cause) => {
  expect(() => toStoredFormula(input)).toThrow(refusal("invalid-formula", cause));
});

it("tokenizes any text without losing a character", () => {
  const formula = fc.string({ unit: fc.constantFrom(..."A1$.:![]'\"(), #é😀"), maxLength: 20 });
  const joined = (text, syntax) =>
    scan(text, syntax)
      .map((token) => token.text)
      .join("");
  fc.assert(
    fc.property(formula, fc.constantFrom("open", "a1"), (text, syntax) => joined(text, syntax) === text),
    { ...SEEDED, numRuns: 1000 },
  );
});
