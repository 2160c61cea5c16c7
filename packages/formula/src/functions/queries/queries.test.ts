import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { SEEDED } from "#test/arbitraries";
import { bookWith, cellsOf, expectResults } from "#test/formulas";

const cells = cellsOf([
  ["Item", "Region", "Sold", "Limit", "Region", "Sold"],
  ["Tea", "North", 10, 0, "North", ">10"],
  ["Coffee", "South", 20, 10, "South"],
  ["tea", "North", 30, 100],
  ["Teapot", null, "12", 1000],
  ["Mate", "South", 12],
]);

describe("criteria", () => {
  it("compare numbers with numbers, and texts without regard to case", () =>
    expectResults(
      {
        '=COUNTIF(A2:A6,"TEA")': 2,
        '=COUNTIF(A2:A6,"tea*")': 3,
        "=COUNTIF(C2:C6,12)": 1,
        '=COUNTIF(C2:C6,"12")': 2,
        '=COUNTIF(C2:C6,">=12")': 3,
        '=COUNTIF(B2:B6,"<>North")': 3,
        '=COUNTIF(B2:B6,"=")': 1,
        '=COUNTIF(B:B,"")': 1_048_571,
        "=COUNTBLANK(A1:B6)": 1,
        '=SUMIF(B2:B6,"North",C2)': 40,
        '=SUMIFS(C2:C6,B2:B6,"South",C2:C6,"<20")': 12,
        '=SUMIFS(C2:C6,B2:B5,"South")': "Err:502",
        '=AVERAGEIF(B2:B6,"West",C2:C6)': "#DIV/0!",
        '=MAXIFS(C2:C6,A2:A6,"tea")': 30,
        "=SUMPRODUCT(1/COUNTIF(A2:A6,A2:A6))": 4,
      },
      { cells },
    ));

  it("follow the document's settings", async () => {
    await expectResults({ '=COUNTIF(A2:A6,"t.a|mate")': 3 }, { cells, settings: { patterns: "regular-expressions" } });
    await expectResults({ '=COUNTIF(A2:A6,"tea*")': 0 }, { cells, settings: { patterns: "none" } });
    await expectResults({ '=COUNTIF(A2:A6,"te")': 4 }, { cells, settings: { matchWholeCell: false } });
  });

  it("select the records of a database", () =>
    expectResults(
      {
        '=DSUM(A1:C6,"sold",E1:F3)': 62,
        "=DCOUNT(A1:C6,,E1:E2)": 2,
        "=DGET(A1:C6,1,E1:F2)": "tea",
        "=DGET(A1:C6,1,E1:E2)": "Err:502",
        '=DMAX(A1:C6,"Price",E1:E2)': "Err:504",
      },
      { cells },
    ));
});

describe("lookups", () => {
  it("find equal values, or the last that is not greater", () =>
    expectResults(
      {
        '=VLOOKUP("TEA",A2:C6,3,0)': 10,
        '=VLOOKUP("m*",A2:C6,3,0)': 12,
        '=VLOOKUP("Milk",A2:C6,3,0)': "#N/A",
        '=VLOOKUP("Tea",A2:C6,4,0)': "Err:502",
        '=HLOOKUP("Sold",A1:C6,3,0)': 20,
        "=MATCH(99,D:D)": 3,
        "=MATCH(-1,D:D)": "#N/A",
        "=MATCH(2,{5,3,1},-1)": 2,
        "=LOOKUP(100,D2:D5,A2:A5)": "tea",
        '=LOOKUP(2,1/(B2:B6="North"),C2:C6)': 30,
      },
      { cells },
    ));

  it("search as XLOOKUP's arguments say", () =>
    expectResults(
      {
        '=XLOOKUP("tea",A2:A6,C2:C6,,0,-1)': 30,
        '=XLOOKUP("m*",A2:A6,C2:C6,"none")': "none",
        '=XLOOKUP("m*",A2:A6,B2:C6,,2)': [["South", 12]],
        "=XMATCH(13,C2:C6,1)": 2,
        "=XMATCH(13,C2:C6,-1)": 5,
        "=XMATCH(50,D2:D5,-1,2)": 2,
        '=SUM(C2:XLOOKUP("Coffee",A2:A6,C2:C6))': 30,
      },
      { cells },
    ));

  it("read nothing below the first match, so that is no circle", () => {
    const long = cellsOf(Array.from({ length: 60 }, (_, row) => [row === 50 ? "=Z1" : row]));
    return expectResults({ "=MATCH(40,A1:A60,0)": 41 }, { cells: long });
  });
});

// Arrays have no index and no memory, so they show what the plain way gives.
describe("indexes", () => {
  const FORMULAS = [
    "COUNTIF(<$A$1:$A$150>,A#)",
    "COUNTIF(<$A$1:$A#>,A#)",
    "SUMIF(<$A#:$A$151>,A#,<$B#:$B$151>)",
    'SUMIFS(<$B$1:$B#>,<$A$1:$A#>,"<>"&A#)',
    'SUMIFS(<$B$1:$B$150>,<$A$1:$A$150>,A#,<$B$1:$B$150>,">"&B#)',
    'MAXIFS(<$A$1:$A$150>,<$B$1:$B$150>,">"&B#,<$B$1:$B$150>,"<="&B#+9)',
    'COUNTIF(<$B$1:$B$150>,"<"&B#)',
    "MATCH(B#,<$B$1:$B$150>,0)",
    "XMATCH(B#,<$B$1:$B$150>,0,-1)",
    "XMATCH(B#+0.5,<$B$1:$B$150>,1)",
  ];
  const key = fc.constantFrom("a", "b", 1, 0.3, 0.1 + 0.2, 4_000_000_000_001, 4_000_000_000_002);
  const rows = fc.array(fc.tuple(key, fc.integer({ min: -40, max: 40 })), { minLength: 151, maxLength: 151 });

  it("give what a plain search gives", async () => {
    const check = async (values) => {
      const { book, sheet } = bookWith(cellsOf(values));
      for (let row = 0; row < 150; row++) {
        for (const [index, formula] of FORMULAS.entries()) {
          const text = `=${formula.replaceAll("#", row + 1)}`;
          sheet.cell(row, 2 + index).formula = text.replace(/<(\$[^>]*)>/g, "$1");
          sheet.cell(row, 12 + index).formula = text.replace(/<(\$[^>]*)>/g, "VSTACK($1)");
        }
      }
      expect((await book.calculate()).skipped).toEqual([]);
      expect(sheet.range("C1:L150").values).toEqual(sheet.range("M1:V150").values);
    };
    await fc.assert(fc.asyncProperty(rows, check), { ...SEEDED, numRuns: Math.ceil(SEEDED.numRuns / 40) });
  });
});
