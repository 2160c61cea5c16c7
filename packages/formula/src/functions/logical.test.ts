import { it } from "vitest";
import { expectResults } from "#test/formulas";

const cells = { A1: 1, A2: "2", A3: true, A4: "abc", A5: "=1/0", B1: -1, B2: -2, B3: -3 };

it("chooses a branch as LibreOffice does, and evaluates no other", () =>
  expectResults(
    {
      "=IF(A1,2,FOO())": 2,
      "=IF(0,1)": false,
      "=IF(1,,2)": 0,
      '=IF("a",1,2)': "#VALUE!",
      "=IF(A2,1,2)": 1,
      "=SUM(IF(1,B1:B3))": -6,
      "=SUM(IF({1,0},5,7))": 12,
      '=IF(B1:B3<-1,B1:B3,"no")': [["no"], [-2], [-3]],
      '=CHOOSE(2.9,"a","b",A5)': "b",
      "=CHOOSE(3,1,2)": "Err:502",
      "=IFS(0,1,A1,2,A5,3)": 2,
      "=IFS(0,1)": "#N/A",
      '=SWITCH(A4,"x",1,"ABC",2,3)': 2,
      "=SWITCH(5,1,1,9)": 9,
      "=IFERROR(A5,7)": 7,
      "=IFERROR(1/{0;2},7)": [[7], [0.5]],
      "=IFNA(A5,7)": "#DIV/0!",
      "=LET(x,2,y,x*3,x+y)": 8,
    },
    { cells },
  ));

it("connects the numbers in ranges, and passes over their texts", () =>
  expectResults(
    { "=AND(A1:A4)": true, '=AND("a",1)': "#VALUE!", "=OR(A9)": "#VALUE!", "=XOR(B1:B3,0)": true, "=NOT(A9)": true },
    { cells },
  ));
