/** Texts that are made of other texts. */
import { define } from "../../evaluator/definition.js";
import { LOGICAL, rest, SETTINGS, TEXT, VALUE } from "../../evaluator/parameters.js";
import { Formats } from "../../values/format.js";
import { checkArraySize } from "../../values/matrix.js";
import { numberToText } from "../../values/number-to-text.js";
import { Range } from "../../values/range.js";
import { checkTextLength, FormulaError } from "../../values/scalar.js";
import type { Settings } from "../../values/settings.js";
import type { Table } from "../../values/table.js";
import { tablesIn, type Value } from "../../values/value.js";
import { COUNT } from "./characters.js";

/** The values of some arguments, row by row. Only those that are not empty are listed, each with its place among all. */
interface Pieces {
  readonly filled: readonly { readonly place: number; readonly text: string }[];
  readonly count: number;
}

/** Whether it is the 0 of a formula that only hands on an empty cell. */
function isHandedOnEmpty(table: Table, row: number, column: number): boolean {
  return table instanceof Range && table.cells.format(table.row + row, table.column + column) === Formats.blank;
}

function piecesOf(values: readonly Value[], settings: Settings): Pieces {
  const filled: { place: number; text: string }[] = [];
  let count = 0;
  let length = 0;
  for (const table of values.flatMap(tablesIn)) {
    table.forEach((value, row, column) => {
      if (value instanceof FormulaError) throw value;
      if (isHandedOnEmpty(table, row, column)) return;
      const text = typeof value === "number" ? numberToText(value, settings) : value;
      length += text.length;
      checkTextLength(length);
      if (text !== "") filled.push({ place: count + row * table.columnCount + column, text });
    });
    count += table.rowCount * table.columnCount;
  }
  return { filled: filled.sort((a, b) => a.place - b.place), count };
}

/** The empty ones too. */
function allTexts({ filled, count }: Pieces): string[] {
  checkArraySize(count);
  const texts = new Array<string>(count).fill("");
  for (const { place, text } of filled) texts[place] = text;
  return texts;
}

const filledTexts = ({ filled }: Pieces): string[] => filled.map(({ text }) => text);

/** Several delimiters take turns. */
function join(delimiter: Value, skipsEmpty: boolean, settings: Settings, values: readonly Value[]): string {
  const delimiters = piecesOf([delimiter], settings);
  const pieces = piecesOf(values, settings);
  if (delimiters.filled.length === 0) return filledTexts(pieces).join("");

  const between = allTexts(delimiters);
  let joined = "";
  for (const [index, text] of (skipsEmpty ? filledTexts(pieces) : allTexts(pieces)).entries()) {
    joined += index === 0 ? text : between[(index - 1) % between.length] + text;
    checkTextLength(joined.length);
  }
  return joined;
}

function concatenate(texts: readonly string[]): string {
  checkTextLength(texts.reduce((length, text) => length + text.length, 0));
  return texts.join("");
}

function repeat(text: string, count: number): string {
  checkTextLength(text.length * count);
  return text.repeat(count);
}

/** The functions of this file. */
export const JOINING_FUNCTIONS = [
  define("CONCAT", [SETTINGS, rest(VALUE, 0)], (settings, values) => filledTexts(piecesOf(values, settings)).join("")),
  define("CONCATENATE", [rest(TEXT, 0)], concatenate),
  define("REPT", [TEXT, COUNT], repeat),
  define("TEXTJOIN", [VALUE, LOGICAL, SETTINGS, rest(VALUE)], join),
];
