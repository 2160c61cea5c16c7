/** Random formulas over awkward cells, for comparing with LibreOffice. */
import fc from "fast-check";

const date = (value) => ({ type: "date", value });
const error = (value) => `=${value}`;

/** Columns A to D. A has everything, B numbers and texts, C is sorted, and D has texts. A text with "=" is a formula. */
export const AWKWARD_ROWS = [
  [0, 3, -2, "apple"],
  [null, "3", 0, "Apple"],
  [1, null, 0.5, "pear"],
  [-2.5, 7.25, 1, '=""'],
  ["12", 0, 1, "a*"],
  ["abc", -4, 3, null],
  [true, "x", 7, "12"],
  [false, true, 12, "two words"],
  [date("2024-02-29"), 3, 45351, " padded "],
  [error("1/0"), 100, "a", "APPLE pie"],
  [error("NA()"), 0.1, "abc", "é"],
  ['=""', "=0.1+0.2", "pear", "b"],
  ["=[.A2]", 0.3, "z", "2024-03-01"],
  [{ type: "percentage", value: 0.25 }, 12, null, "TRUE"],
  [{ type: "time", value: "PT06H30M00S" }, 1, null, "1e3"],
  [" 7 ", 2, "zz", "-"],
].map((row) => row.map((value) => (typeof value === "string" && value.startsWith("=") ? `of:${value}` : value)));

/**
 * A letter for each argument, and those after "/" may be left out: any value, a small integer, a text, a criterion,
 * a range, a column of the table, the sorted column, a member of it, the last two columns, a cell, a date, or a flag.
 *
 * Some are narrower than they could be, because of faults of LibreOffice 7.4: its SWITCH takes a case that is an error
 * for a match, RANK ranks a number that is not in the list, ISEVEN refuses an empty cell, and DAY and its kin round a
 * negative number up. CODE depends on the machine's encoding. No column starts or ends with an empty cell, which
 * LibreOffice's COUNTIFS would not count.
 */
const SIGNATURES = `
  ABS v, SIGN v, INT v, SQRT v, EXP i, LN v, LOG10 v, ROUND v/i, ROUNDUP v/i, ROUNDDOWN v/i, TRUNC v/i, MOD vi, POWER vi,
  EVEN v, ODD v, FACT i, QUOTIENT vi, MROUND vi, CEILING vi, FLOOR vi, GCD ii, COMBIN ii,
  SUM r/vr, SUM v/v, PRODUCT r, AVERAGE r/v, AVERAGEA r, MIN r/v, MAX r/r, MAXA r, MINA r, COUNT r/v, COUNTA r/v, COUNTBLANK r,
  MEDIAN r, STDEV r, VARP r, SUMSQ r, LARGE ri, SMALL ri, RANK ms, SUMPRODUCT k/k, PERCENTILE rf, MODE r,
  COUNTIF rc, SUMIF kc/k, AVERAGEIF kc/k, COUNTIFS kckc, SUMIFS kkc, COM.MICROSOFT.MAXIFS kkc, COM.MICROSOFT.MINIFS kkc,
  VLOOKUP vTif, MATCH vk0, MATCH vs, LOOKUP vs/k, INDEX Tii, CHOOSE ivvv, ROWS r, COLUMNS r, OFFSET aii,
  IF vv/v, IFERROR vv, IFNA vv, AND v/v, OR v/v, OR r, NOT v, XOR vv, COM.MICROSOFT.IFS vvvv, COM.MICROSOFT.SWITCH viviv,
  ISBLANK v, ISNUMBER v, ISTEXT v, ISNONTEXT v, ISERROR v, ISERR v, ISNA v, ISLOGICAL a, ISEVEN i, N v, T v, TYPE a,
  LEN v, LEFT v/i, RIGHT v/i, MID vii, UPPER v, LOWER v, PROPER v, TRIM v, EXACT vv, FIND tv/i, SEARCH tv/i, REPT ti,
  SUBSTITUTE vtt, REPLACE viit, CONCATENATE vv, COM.MICROSOFT.CONCAT r, COM.MICROSOFT.TEXTJOIN tfr, VALUE v, CODE t, FIXED vi,
  YEAR d, MONTH d, DAY d, HOUR v, MINUTE v, WEEKDAY d, DAYS vv, EDATE di, EOMONTH di, TIME iii, NETWORKDAYS dd, YEARFRAC dd
`
  .split(",")
  .map((entry) => entry.trim().split(" "));

const LAST_ROW = AWKWARD_ROWS.length;
const OPERATORS = ["+", "-", "*", "/", "&", "=", "<>", "<", "<=", ">", ">="];

const quoted = (...texts) => fc.constantFrom(...texts).map((text) => `"${text}"`);
const row = fc.integer({ min: 1, max: LAST_ROW });
const letter = fc.constantFrom(..."ABCD");
const cell = fc.tuple(letter, row).map((parts) => `[.${parts.join("")}]`);
const integer = fc.integer({ min: -1, max: 4 }).map(String);
const text = quoted("", "a", "A", "p", "apple", "12", "3", " ", "a*", "?", "abc");
const number = fc.constantFrom("0", "1", "3", "12", "0.3", "2.5", "1E-3", "10000", "TRUE()", "FALSE()");
const range = fc
  .tuple(letter, row, letter, row)
  .map(([left, top, right, bottom]) => `[.${left}${top}:.${right}${bottom}]`);
const criterion = fc.oneof(
  cell,
  number,
  quoted(
    "",
    "=",
    "<>",
    "3",
    "=3",
    "<>3",
    ">1",
    "<=0.3",
    ">=a",
    "<b",
    "apple",
    "<>apple",
    "a*",
    "*",
    "?",
    "a~*",
    "TRUE",
  ),
);

function argumentsFor(value) {
  return {
    v: value,
    a: cell,
    i: integer,
    t: text,
    c: criterion,
    r: range,
    k: letter.map((column) => `[.${column}1:.${column}${LAST_ROW}]`),
    s: fc.constant(`[.C1:.C${LAST_ROW}]`),
    m: fc.constantFrom("[.C1]", "[.C4]", "[.C8]", "[.A7]"),
    T: fc.constant(`[.C1:.D${LAST_ROW}]`),
    d: fc.constantFrom("[.A9]", "[.C9]", "[.D13]", "DATE(2023;1;31)", "[.A6]", "[.A2]", "[.A5]", "[.A7]"),
    f: fc.constantFrom("0", "1"),
    0: fc.constant("0"),
  };
}

function callsOver(value) {
  const kinds = argumentsFor(value);
  const calls = SIGNATURES.map(([name, letters]) => {
    const [needed, further = ""] = letters.split("/");
    const given = fc.tuple(...[...needed, ...further].map((kind) => kinds[kind]));
    const count = fc.integer({ min: needed.length, max: needed.length + further.length });
    return fc.tuple(given, count).map(([all, length]) => `${name}(${all.slice(0, length).join(";")})`);
  });
  return fc.oneof(...calls);
}

function expressionsOver(value) {
  const operation = fc.tuple(value, fc.constantFrom(...OPERATORS), value).map((parts) => `(${parts.join("")})`);
  const negation = value.map((operand) => `-${operand}`);
  return fc.oneof({ arbitrary: callsOver(value), weight: 12 }, { arbitrary: operation, weight: 4 }, negation);
}

const leaf = fc.oneof({ arbitrary: cell, weight: 4 }, number, text);
const simple = expressionsOver(leaf);

/** A formula over `AWKWARD_ROWS`, as files store it. */
export const randomFormula = fc.oneof(simple, expressionsOver(fc.oneof(leaf, simple))).map((body) => `of:=${body}`);
