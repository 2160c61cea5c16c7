/** Rows, columns and cells repeat, so each is kept as a run. */
import { type Markup, type Tokenizer, withAttributes } from "@odfsmith/xml";

export interface Run {
  /** The index of the first row or column that it covers. */
  first: number;
  repeat: number;
}

export const ROWS_REPEATED = "table:number-rows-repeated";
export const COLUMNS_REPEATED = "table:number-columns-repeated";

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

export function renumber(runs: readonly Run[]): void {
  let first = 0;
  for (const run of runs) {
    run.first = first;
    first += run.repeat;
  }
}
