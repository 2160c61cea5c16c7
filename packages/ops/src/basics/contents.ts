/** The contents of rows, without their formats: to recognise a row, and to record what was deleted. */
import type { CellValue } from "@odfsmith/doc";
import { CellContent } from "@odfsmith/doc/inside";
import { isCell, type Row } from "@odfsmith/dom";
import { parseStored } from "@odfsmith/formula";
import { Token } from "@odfsmith/xml";

/** Cells side by side that hold the same. `first` is a column, counted from 0. */
export interface ContentRun {
  readonly first: number;
  repeat: number;
  readonly content: CellValue | { formula: string };
  /** Equal for equal content. */
  readonly key: string;
}

const reader = new CellContent.CellReader();

/** A formula's references change as rows move, so they are no part of what makes it the same. */
function shapeOf(formula: string): string {
  return parseStored(formula)
    .tokens.map(({ kind, text }) => (kind === "reference" || kind === "error" ? "@" : text))
    .join("");
}

function keyOfValue(value: CellValue): string {
  if (typeof value === "string") return `'${value}`;
  return typeof value === "number" ? `${value}` : JSON.stringify(value);
}

const EMPTY_KEY = keyOfValue(null);

/**
 * The cells that are not empty, with equal neighbours joined. Results of formulas are left out.
 * With `isLoose`, formulas that differ only in their references have the same key.
 */
export function contentsOf(row: Row, isLoose: boolean): ContentRun[] {
  const runs: ContentRun[] = [];
  const { width } = row.summary;
  const tokens = row.open();
  for (let column = 0; column < width; ) {
    if (tokens.next() !== Token.Open) continue;
    if (!isCell(tokens.name)) {
      tokens.skip();
      continue;
    }
    const { value, formula, repeat } = reader.read(tokens);
    const key = formula === null ? keyOfValue(value) : `=${isLoose ? shapeOf(formula) : formula}`;
    const last = runs[runs.length - 1];
    if (last?.key === key && last.first + last.repeat === column) last.repeat += repeat;
    else if (key !== EMPTY_KEY)
      runs.push({ first: column, repeat, key, content: formula === null ? value : { formula } });
    column += repeat;
  }
  return runs;
}

/** Equal for rows that hold the same in the same columns. */
export function keyOf(runs: readonly ContentRun[]): string {
  let key = "";
  for (const { first, repeat, key: own } of runs) key += `${first}\0${repeat}\0${own}\0`;
  return key;
}

/** So many equal cells side by side count in `keysByColumn`. */
const MOST_REPEATS = 64;

/** By column, the key of each cell. That of a formula starts with "=", and that of a text with "'". */
export function keysByColumn(runs: readonly ContentRun[]): Map<number, string> {
  const cells = new Map<number, string>();
  for (const { first, repeat, key } of runs)
    for (let step = 0; step < Math.min(repeat, MOST_REPEATS); step++) cells.set(first + step, key);
  return cells;
}
