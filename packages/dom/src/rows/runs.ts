/** Rows, columns and cells repeat, so each is kept as a run. */
import { type Markup, type Tokenizer, withAttributes } from "@odfsmith/xml";

/** Equal rows, columns or cells side by side. Indexes count from 0. */
export interface Run {
  /** The index of the first row or column that it covers. */
  first: number;
  repeat: number;
}

/** The attribute with the repeat count of a row. */
export const ROWS_REPEATED = "table:number-rows-repeated";
/** The attribute with the repeat count of a column, and of a cell too. */
export const COLUMNS_REPEATED = "table:number-columns-repeated";

/** Larger counts are cut to this. It is far beyond any sheet, and thousands of them still add up exactly. */
export const MAX_COUNT = 2 ** 40;

/** A count that is absent or makes no sense is 1, as office suites have it. */
export function asCount(value: number | string | undefined): number {
  const count = Number(value);
  return count >= 1 ? Math.min(Math.floor(count), MAX_COUNT) : 1;
}

/** After `Open`: the count in an attribute. */
export function readCount(tokens: Tokenizer, attribute: string): number {
  for (let index = 0; index < tokens.attributeCount; index++) {
    if (tokens.attributeName(index) === attribute) return asCount(tokens.attributeNumber(index));
  }
  return 1;
}

/** Sets a repeat or span count. A count of 1 is written by leaving the attribute out. */
export function withCount(element: Markup, attribute: string, count: number): Markup {
  if (count === 1 && element.attributes[attribute] === undefined) return element;
  return withAttributes(element, { [attribute]: count > 1 ? count : undefined });
}

/** The index after the last run. */
export function endOf(runs: readonly Run[]): number {
  const last = runs[runs.length - 1];
  return last ? last.first + last.repeat : 0;
}

/** The place in `runs` of the one that covers `index`, or their number if none does. */
export function findRun(runs: readonly Run[], index: number): number {
  let low = 0;
  let high = runs.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    const run = runs[middle];
    if (run && run.first + run.repeat <= index) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Sets each run's `first` from the lengths of those before it. */
export function renumber(runs: readonly Run[]): void {
  let first = 0;
  for (const run of runs) {
    run.first = first;
    first += run.repeat;
  }
}
