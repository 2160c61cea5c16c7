// A few known results for each family. test/external/formulas.test.ts holds all functions against LibreOffice.
import { describe, it } from "vitest";
import { cellsOf, expectResults } from "#test/formulas";

const cells = cellsOf([
  [2, 1, "b"],
  [4, 3, "a"],
  [4, 2, "b"],
  [10, 6, null, "=C4"],
]);

const RESULTS = {
  operators: {
    "=0.1+0.2=0.3": true,
    "=0.3-0.1-0.2": 0,
    "=-2^2": 4,
    '="12"+1': 13,
    '="a"+1': "#VALUE!",
    '=1<"a"': true,
    "=SUM(A1:B2 B2:B4)": 3,
    "=SUM(A1~B4)": 8,
    '=C4&"x"': "x",
    '=D4&"x"': "0x",
    '=AND(D4="",D4=0)': true,
    '=VLOOKUP(10,A1:D4,4,0)&""': "",
    '=45375.5/11&""': "4125.04545454546",
  },
  mathematics: {
    "=ROUND(1.005,2)": 1.01,
    "=MOD(-7,3)": 2,
    "=CEILING(4.42,0.05)": 4.45,
    "=COMBIN(49,6)": 13_983_816,
    "=GCD(24,36)": 12,
    "=SQRT(-1)": "Err:502",
    "=BESSELJ(1,0)": 0.7651976865579666,
    "=ERF(-3,-2)": 0.004655644484048681,
    '=IMPRODUCT("1+2i","3+4i")': "-5+10i",
    "=DEC2HEX(255,4)": "00FF",
    "=ROMAN(1999)": "MCMXCIX",
    '=CONVERT(1,"mi","km")': 1.609344,
    "=MINVERSE({4,7;2,6})": [
      [0.6, -0.7],
      [-0.2, 0.4],
    ],
  },
  statistics: {
    "=MEDIAN(A1:A4)": 4,
    "=VAR(A1:A4)": 12,
    "=RANK(4,A1:A4)": 2,
    "=RANK(5,A1:A4)": "#N/A",
    "=PERCENTILE(B1:B4,0.5)": 2.5,
    "=SLOPE(A1:A4,B1:B4)": 11 / 7,
    "=NORM.S.INV(0.975)": 1.959963984540054,
    "=BINOM.DIST(2,4,0.5,FALSE)": 0.375,
    "=GAMMA(5)": 24,
    "=AGGREGATE(9,6,{1,#N/A,2})": 3,
  },
  finance: {
    "=ROUND(PMT(0.05/12,360,-200000),2)+0": 1073.64,
    "=IRR({-100,110})": 0.1,
    "=SLN(1000,100,9)": 100,
    '=PRICEDISC("1999-02-15","1999-03-01",0.09,100)': 99.6,
  },
  dates: {
    "=DATE(2026,14,0)": "2027-01-31",
    "=DATE(2024,1,31)+30": "2024-03-01",
    '=DATEDIF("2020-02-29","2026-02-28","y")': 5,
    '=NETWORKDAYS("2026-12-21","2027-01-03")': 10,
    '=ISOWEEKNUM("2027-01-03")': 53,
    "=EASTERSUNDAY(2026)": "2026-04-05",
    "=TIME(6,30,0)": "PT06H30M00S",
  },
  text: {
    '=TEXT(1234.5,"#,##0.00")': "1,234.50",
    '=TEXT(DATE(2026,3,1),"DD MMMM YYYY")': "01 March 2026",
    '=TEXTJOIN("-",TRUE,C1:D4)': "b-a-b",
    '=SEARCH("B?D","abcd")': 2,
    '=REGEX("a1b22","\\d+","#","g")': "a#b#",
    '=LEN("😀")': 1,
    '=TEXTAFTER("a,b,c",",",-1)': "c",
    '=TEXTBEFORE("a,b,c",",",2)': "a,b",
    '=TEXTBEFORE("abc",",")': "#N/A",
    '="a"&CHAR(7)': "a",
  },
  arrays: {
    "=UNIQUE(C1:C3)": [["b"], ["a"]],
    "=SORT(B1:B3,1,-1)": [[3], [2], [1]],
    "=FILTER(B1:B4,A1:A4=4)": [[3], [2]],
    "=SEQUENCE(1,3,0,5)": [[0, 5, 10]],
    '=TEXTSPLIT("a,b;c",",",";",,,"-")': [
      ["a", "b"],
      ["c", "-"],
    ],
    "=LET(n,A4,n*n)": 100,
  },
  references: {
    "=INDEX(A1:C4,2,3)": "a",
    "=SUM(OFFSET(A1,1,0,2))": 8,
    '=INDIRECT("B"&A2)': 6,
    "=ADDRESS(2,28)": "$AB$2",
    "=ISNUMBER(D4)": false,
    '=SWITCH("2",1,"one",2,"two")': "two",
  },
  limits: {
    '=REPT("ab",1E9)': "Err:513",
    "=SUM(SEQUENCE(1E6,1E4))": "Err:538",
    "=MDETERM(MUNIT(1E5))": "Err:538",
    "=SUMPRODUCT((A:A>3)*1)": 3,
    '=REGEX(REPT("a",50000)&"!","(a+)+$")': "#N/A",
  },
};

describe("functions", () => {
  it.each(Object.keys(RESULTS))("give known results in %s", (family) => expectResults(RESULTS[family], { cells }));
});
