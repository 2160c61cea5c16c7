import { describe, expect, it } from "vitest";
import { refusal } from "#test/build";
import { readTable } from "./table.js";
import { toValues } from "./values.js";

const read = (text, options = {}) => toValues(readTable(text, "a.csv", options), "a.csv", options);
const day = (value) => ({ type: "date", value });
const CLEAN = [
  ["id", "name", "price", "day"],
  ["007", "Tea, green", 1234.5, day("2026-03-01")],
  ["12345678901234567890", "=1+1\nx", -0.25, day("2026-03-13")],
];

describe("CSV", () => {
  it.each([
    [
      "clean",
      'id,name,price,day\n007,"Tea, green",1234.5,2026-03-01\n12345678901234567890,"=1+1\nx",-0.25,2026-03-13\n',
    ],
    [
      "German",
      'id;name;price;day\r\n007;Tea, green;1.234,50;01.03.2026\r\n12345678901234567890;"=1+1\r\nx";-0,25;13.03.2026',
    ],
    [
      "American, with a title and empty rows",
      'Prices,,,\n\nid,name,price,day\n,,,\n007,"Tea, green","1,234.50",3/1/2026\n\n12345678901234567890,"=1+1\nx",-.25,3/13/2026\n,,,\n',
    ],
    [
      "with tabs, and one too many",
      'id\tname\tprice\tday\t\r007\tTea, green\t 1234.5 \t01/03/2026\t\r12345678901234567890\t"=1+1\nx"\t\u22120.25\t13/03/2026\t\r',
    ],
    [
      "typed by hand",
      'id, name, price, day\n007, "Tea, green", １２３４．５, 1 Mar 2026\n12345678901234567890, "=1+1\nx", (0.25), "March 13, 2026"',
    ],
    [
      "with Excel's hint",
      'sep=|\nid|name|price|day\n007|Tea, green|1\u00a0234,5|2026/03/01\n12345678901234567890|"=1+1\nx"|-0,25|2026/3/13\n',
    ],
  ])("%s gives the same cells", (_, text) => {
    expect(read(text)).toEqual(CLEAN);
  });

  it.each([
    ["a;b\nx;1,234", /a\.csv:2: "1,234".*--decimal/, { decimal: "," }, 1.234],
    ["a;b\nx;1.234", /--decimal/, { decimal: "," }, 1234],
    ["a,b\nx,01/02/2026", /--date-order/, { dateOrder: "mdy" }, day("2026-01-02")],
    ["price\n1,5\n2,25", /--delimiter/, { delimiter: ";" }, 2.25],
    ["a,b;c\nd,e;f", /--delimiter/, { delimiter: "," }, "e;f"],
  ])("%j is ambiguous until a flag settles it", (text, message, options, last) => {
    expect(() => read(text)).toThrow(refusal("invalid-value", message));
    expect(read(text, options).at(-1).at(-1)).toEqual(last);
  });

  it("knows other types, and leaves what only looks like one", () => {
    expect(
      read("a\nTRUE\n7.5%\n$5\n36:00:01\n2026-03-01 2:05 PM\n1.5e+3\n12E3\n+4912\n1.2.3\n2026-02-30\n555 123")
        .flat()
        .slice(1),
    ).toEqual([
      true,
      { type: "percentage", value: 0.075 },
      { type: "currency", value: 5, currency: "USD" },
      { type: "time", value: "PT36H00M01S" },
      day("2026-03-01T14:05:00"),
      1500,
      "12E3",
      "+4912",
      "1.2.3",
      "2026-02-30",
      "555 123",
    ]);
  });

  it("keeps titles, empty rows and text when told to", () => {
    expect(read("T\na,b\n\n1,2", { skip: 0, keepEmptyRows: true, text: true })).toEqual([
      ["T", null],
      ["a", "b"],
      [null, null],
      ["1", "2"],
    ]);
    expect(() => read('a,b\n"open,1')).toThrow(refusal("invalid-value", /Quote Not Closed.*line 2/));
  });
});
