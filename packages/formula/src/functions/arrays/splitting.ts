/** TEXTSPLIT, TEXTBEFORE and TEXTAFTER. */
import { define } from "../../evaluator/definition.js";
import { ANY_SCALAR, ARRAY, INTEGER, LOGICAL, omissible, refined, TEXT } from "../../evaluator/parameters.js";
import { foldCase } from "../../values/compare.js";
import { toText } from "../../values/convert.js";
import { Matrix } from "../../values/matrix.js";
import { Errors, type FormulaError, type Scalar } from "../../values/scalar.js";
import { checkWork } from "../matrices/dense.js";
import { PADDING } from "./shaping.js";

/** The texts in an argument. */
const TEXTS = refined(ARRAY, (table, { settings }) => {
  const delimiters = new Set<string>();
  table.forEach((value) => {
    const text = toText(value, settings);
    if (typeof text !== "string") throw text;
    delimiters.add(text);
  });
  return [...delimiters];
});

/** An empty text cuts nothing. */
const DELIMITERS = refined(TEXTS, (texts) => texts.filter((text) => text !== ""));

/** Folds each character by itself, and only if that keeps its length, so that places in the text stay where they are. */
function foldInPlace(text: string): string {
  return text.replace(/\p{Changes_When_Lowercased}|ς/gu, (letter) => {
    const folded = letter === "ς" ? "σ" : foldCase(letter);
    return folded.length === letter.length ? folded : letter;
  });
}

/** Where a delimiter stands in a text. */
interface Cut {
  readonly start: number;
  readonly end: number;
}

/** Finds the delimiter that comes first in the text, again and again. Of two that start together, the first in the list counts. */
function cutsIn(text: string, given: readonly string[], ignoresCase: boolean): Cut[] {
  const searched = ignoresCase ? foldInPlace(text) : text;
  const delimiters = ignoresCase ? given.map(foldInPlace) : given;
  const places = delimiters.map((delimiter) => searched.indexOf(delimiter));
  const cuts: Cut[] = [];
  for (let from = 0; ; ) {
    let cut: Cut | undefined;
    for (const [index, delimiter] of delimiters.entries()) {
      const known = places[index] as number;
      const start = known >= 0 && known < from ? searched.indexOf(delimiter, from) : known;
      places[index] = start;
      if (start >= 0 && (!cut || start < cut.start)) cut = { start, end: start + delimiter.length };
    }
    if (!cut) return cuts;
    cuts.push(cut);
    from = cut.end;
  }
}

function splitter(delimiters: readonly string[], ignoresEmpty: boolean, ignoresCase: boolean) {
  return (text: string): string[] => {
    const cuts = cutsIn(text, delimiters, ignoresCase);
    const pieces = cuts.map((cut, index) => text.slice(cuts[index - 1]?.end ?? 0, cut.start));
    pieces.push(text.slice(cuts.at(-1)?.end ?? 0));
    return ignoresEmpty ? pieces.filter((piece) => piece !== "") : pieces;
  };
}

/** A negative `instance` counts from the end. With `matchesEnd`, the far end of the text counts as one more delimiter. */
function beside(take: (text: string, cut: Cut) => string) {
  return (
    text: string,
    delimiters: readonly string[],
    instance: number,
    ignoresCase: boolean,
    matchesEnd: boolean,
    fallback: Scalar,
  ): Scalar => {
    if (instance === 0) return Errors.value;
    const start: Cut = { start: 0, end: 0 };
    const end: Cut = { start: text.length, end: text.length };
    if (delimiters.includes("")) return take(text, instance > 0 ? start : end);
    checkWork(text.length * delimiters.length);
    const cuts = cutsIn(text, delimiters, ignoresCase);
    if (instance < 0) cuts.reverse();
    if (matchesEnd) cuts.push(instance > 0 ? end : start);
    const cut = cuts[Math.abs(instance) - 1];
    return cut ? take(text, cut) : fallback;
  };
}

const textBefore = beside((text, cut) => text.slice(0, cut.start));
const textAfter = beside((text, cut) => text.slice(cut.end));
const BESIDE = [
  TEXT,
  TEXTS,
  omissible(INTEGER, 1),
  omissible(LOGICAL, false),
  omissible(LOGICAL, false),
  omissible(ANY_SCALAR, Errors.notAvailable),
] as const;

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
  define("TEXTAFTER", BESIDE, textAfter),
  define("TEXTBEFORE", BESIDE, textBefore),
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
