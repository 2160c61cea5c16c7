/** TEXTSPLIT. */
import { define } from "../../evaluator/definition.js";
import { ARRAY, LOGICAL, omissible, refined, TEXT } from "../../evaluator/parameters.js";
import { foldCase } from "../../values/compare.js";
import { toText } from "../../values/convert.js";
import { Matrix } from "../../values/matrix.js";
import { Errors, type FormulaError, type Scalar } from "../../values/scalar.js";
import { checkWork } from "../matrices/dense.js";
import { PADDING } from "./shaping.js";

/** The texts in an argument, without the empty ones, which cut nothing. */
const DELIMITERS = refined(ARRAY, (table, { settings }) => {
  const delimiters = new Set<string>();
  table.forEach((value) => {
    const text = toText(value, settings);
    if (typeof text !== "string") throw text;
    if (text !== "") delimiters.add(text);
  });
  return [...delimiters];
});

/** Folds each character by itself, and only if that keeps its length, so that places in the text stay where they are. */
function foldInPlace(text: string): string {
  return text.replace(/\p{Changes_When_Lowercased}|ς/gu, (letter) => {
    const folded = letter === "ς" ? "σ" : foldCase(letter);
    return folded.length === letter.length ? folded : letter;
  });
}

/** Cuts at the delimiter that comes first in the text. Of two that start together, the first in the list counts. */
function split(text: string, searched: string, delimiters: readonly string[]): string[] {
  const places = delimiters.map((delimiter) => searched.indexOf(delimiter));
  const pieces: string[] = [];
  for (let start = 0; ; ) {
    let end = text.length;
    let length = 0;
    for (let index = 0; index < delimiters.length; index++) {
      const delimiter = delimiters[index] as string;
      const known = places[index] as number;
      const place = known >= 0 && known < start ? searched.indexOf(delimiter, start) : known;
      places[index] = place;
      if (place < 0 || place >= end) continue;
      end = place;
      length = delimiter.length;
    }
    pieces.push(text.slice(start, end));
    if (length === 0) return pieces;
    start = end + length;
  }
}

function splitter(delimiters: readonly string[], ignoresEmpty: boolean, ignoresCase: boolean) {
  const sought = ignoresCase ? delimiters.map(foldInPlace) : delimiters;
  return (text: string): string[] => {
    const pieces = split(text, ignoresCase ? foldInPlace(text) : text, sought);
    return ignoresEmpty ? pieces.filter((piece) => piece !== "") : pieces;
  };
}

function textSplit(
  text: string,
  columnDelimiters: readonly string[],
  rowDelimiters: readonly string[],
  ignoresEmpty: boolean,
  ignoresCase: boolean,
  padding: Scalar,
): Matrix | FormulaError {
  if (text === "") return Errors.parameterList;
  checkWork(text.length * (columnDelimiters.length + rowDelimiters.length));
  const lines = splitter(rowDelimiters, ignoresEmpty, ignoresCase)(text);
  const rows = lines.map(splitter(columnDelimiters, ignoresEmpty, ignoresCase));
  const columnCount = rows.reduce((most, row) => Math.max(most, row.length), 0);
  if (columnCount === 0) return Errors.notAvailable;
  return Matrix.build(rows.length, columnCount, (row, column) => rows[row]?.[column] ?? padding);
}

/** The functions of this family. */
export const SPLITTING_FUNCTIONS = [
  define(
    "TEXTSPLIT",
    [
      TEXT,
      omissible(DELIMITERS, []),
      omissible(DELIMITERS, []),
      omissible(LOGICAL, false),
      omissible(LOGICAL, false),
      PADDING,
    ],
    textSplit,
  ),
];
