/** What a cell must hold to be counted or found (part 4, section 4.11.8), as LibreOffice decides it. */
import { compareNumbers, compareTexts } from "../../values/compare.js";
import { Formats } from "../../values/format.js";
import { numberToText } from "../../values/number-to-text.js";
import { nearlyEqual } from "../../values/numbers.js";
import { isPlainText, patternOf } from "../../values/pattern.js";
import { Range } from "../../values/range.js";
import { Unsure } from "../../values/scalar.js";
import type { Settings } from "../../values/settings.js";
import type { Table } from "../../values/table.js";
import { textToNumber } from "../../values/text-to-number.js";
import { type Key, keyOfText, keysNear } from "./keys.js";

/** A comparison of order. */
export type Inequality = "<" | "<=" | ">" | ">=";

/** A test of one place in a table. */
export interface Criterion {
  matches(table: Table, row: number, column: number): boolean;
  /** If it has them, whatever matches is filed under one of these keys. */
  readonly keys?: readonly Key[] | undefined;
  /** If it has one, it matches exactly the numbers on one side of a limit. */
  readonly bound?: { readonly operator: Inequality; readonly limit: number };
}

/** How texts are compared with cells. */
export interface Matching extends Pick<Settings, "patterns" | "matchWholeCell"> {
  readonly ignoresCase: boolean;
}

/** What the input line may show for a number. This spares most texts the attempt to read them as one. */
const MAY_BE_INPUT = /^(?:[-\d]|TRUE$|FALSE$)/i;
const OPERATOR = /^(?:<>|<=|>=|<|>|=)?/;

/** Whether the outcome of a comparison satisfies an inequality. */
export function satisfies(order: number, operator: Inequality): boolean {
  if (order === 0) return operator.length === 2;
  return order < 0 === (operator[0] === "<");
}

/** The number that a text stands for, or why that is not known. */
function numberIn(text: string, settings: Settings): number | Unsure | undefined {
  try {
    return textToNumber(text, settings);
  } catch (thrown) {
    if (thrown instanceof Unsure) return thrown;
    throw thrown;
  }
}

/** A number as the input line shows it. For a date or a time, that follows its format, and so is undefined here. */
function inputText(table: Table, row: number, column: number, settings: Settings): string | undefined {
  const value = table.at(row, column) as number;
  const { kind } =
    table instanceof Range ? table.cells.format(table.row + row, table.column + column) : Formats.general;
  if (kind === "logical") return value === 0 ? "FALSE" : "TRUE";
  if (kind === "percentage") return `${numberToText(value * 100, settings)}%`;
  return kind === "general" || kind === "number" || kind === "currency" ? numberToText(value, settings) : undefined;
}

/** Whether a text can match nothing but itself. */
function isLiteral(sought: string, { patterns, matchWholeCell }: Matching): boolean {
  return matchWholeCell && isPlainText(sought, patterns);
}

function textTest(sought: string, matching: Matching): (text: string) => boolean {
  if (isLiteral(sought, matching)) {
    const folded = keyOfText(sought);
    return (text) => text === sought || (matching.ignoresCase && keyOfText(text) === folded);
  }
  const pattern = patternOf(sought, matching.patterns, matching.ignoresCase);
  return matching.matchWholeCell ? (text) => pattern.matchesWhole(text) : (text) => pattern.indexIn(text) >= 0;
}

/** Texts and the names of errors are put to one test, and numbers to another. Empty cells never match. */
function byType(testText: (text: string) => boolean, testNumber: Criterion["matches"]): Criterion["matches"] {
  return (table, row, column) => {
    const value = table.at(row, column);
    if (typeof value === "number") return testNumber(table, row, column);
    return value !== null && testText(typeof value === "string" ? value : value.name);
  };
}

/** Matches the numbers that are nearly equal to one. */
export function equalToNumber(sought: number): Criterion {
  const matches: Criterion["matches"] = (table, row, column) => {
    const value = table.at(row, column);
    return typeof value === "number" && nearlyEqual(value, sought);
  };
  return { matches, keys: keysNear(sought) };
}

/** Matches texts alone. */
export function equalToTextOnly(sought: string, matching: Matching): Criterion {
  const test = textTest(sought, matching);
  const matches: Criterion["matches"] = (table, row, column) => {
    const value = table.at(row, column);
    return typeof value === "string" && test(value);
  };
  return { matches, keys: isLiteral(sought, matching) ? [keyOfText(sought)] : undefined };
}

/** Matches texts, and the numbers whose input line shows that text. */
export function equalToText(sought: string, matching: Matching, settings: Settings): Criterion {
  const test = textTest(sought, matching);
  const isExact = isLiteral(sought, matching);
  const number = isExact && MAY_BE_INPUT.test(sought) ? numberIn(sought, settings) : undefined;

  const testNumber: Criterion["matches"] = (table, row, column) => {
    if (isExact && !(typeof number === "number" && nearlyEqual(table.at(row, column) as number, number))) return false;
    const text = inputText(table, row, column, settings);
    if (text !== undefined) return test(text);
    // Whatever its format, a date is digits and separators.
    if (!/\d/.test(sought) || /\p{L}/u.test(sought)) return test("2000-01-01");
    throw new Unsure(`looks for the text "${sought}" in a date or a time, whose text depends on the office suite`);
  };
  const numberKeys = typeof number === "number" ? keysNear(number) : [];
  return { matches: byType(test, testNumber), keys: isExact ? [keyOfText(sought), ...numberKeys] : undefined };
}

/** A text that reads as a number matches both that number and that text. */
function equalToEither(sought: string, matching: Matching, settings: Settings): Criterion {
  const number = numberIn(sought, settings);
  if (number === undefined) return equalToText(sought, matching, settings);
  const literally: Matching = { ...matching, patterns: "none" };
  const test = textTest(sought, literally);
  if (number instanceof Unsure) {
    const refuse = (): never => {
      throw number;
    };
    return { matches: byType(test, refuse) };
  }
  const keys = isLiteral(sought, literally) ? [keyOfText(sought), ...keysNear(number)] : undefined;
  return { matches: byType(test, equalToNumber(number).matches), keys };
}

function ordered(operator: Inequality, operand: string, matching: Matching, settings: Settings): Criterion {
  const limit = textToNumber(operand, settings);
  const matches: Criterion["matches"] = (table, row, column) => {
    const value = table.at(row, column);
    if (limit !== undefined) return typeof value === "number" && satisfies(compareNumbers(value, limit), operator);
    if (typeof value !== "string") return false;
    return satisfies(compareTexts(value, operand, settings.locale, !matching.ignoresCase), operator);
  };
  return limit === undefined ? { matches } : { matches, bound: { operator, limit } };
}

/** Matches empty cells and empty texts. */
export const BLANK: Criterion = { matches: (table, row, column) => (table.at(row, column) ?? "") === "" };
/** Matches empty cells alone. */
export const EMPTY: Criterion = { matches: (table, row, column) => table.at(row, column) === null };

/** A document's way to compare texts with cells. Letter case counts only in arrays, as in LibreOffice. */
export function matchingFor(table: Table, { patterns, matchWholeCell, caseSensitive }: Settings): Matching {
  return { patterns, matchWholeCell, ignoresCase: table instanceof Range || !caseSensitive };
}

/** Reads a criterion such as 5, ">=5" or "<>a*", for the cells of a table. An empty cell stands for 0. */
export function criterionOf(given: number | string | null, table: Table, settings: Settings): Criterion {
  if (typeof given !== "string") return equalToNumber(given ?? 0);
  if (given === "") return BLANK;
  const operator = OPERATOR.exec(given)?.[0] ?? "";
  const operand = given.slice(operator.length);
  const matching = matchingFor(table, settings);
  if (operator !== "" && operator !== "=" && operator !== "<>")
    return ordered(operator as Inequality, operand, matching, settings);

  const equal = operand === "" ? EMPTY : equalToEither(operand, matching, settings);
  return operator === "<>" ? { matches: (searched, row, column) => !equal.matches(searched, row, column) } : equal;
}
