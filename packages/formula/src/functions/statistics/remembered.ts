/** Remembers what was worked out from whole ranges, so that a formula filled down over a fixed range reads it once. */
import { Range, RangeList } from "../../values/range.js";
import { FormulaError } from "../../values/scalar.js";
import type { Table } from "../../values/table.js";
import type { Value } from "../../values/value.js";

type Source = Value | Table;

/** Fewer cells are read again sooner than they are looked up. */
const LEAST_CELLS = 32;
/** The numbers that one generation of results may hold, and what a result counts as besides its list of them. */
const GENERATION_WEIGHT = 16_000_000;
const ENTRY_WEIGHT = 2000;
/** Stands for a result that was asked for once. Most such are never asked for again, as with a moving window. */
const SEEN = Symbol("seen");

/** Results by key. What has not been asked for during two generations is dropped. */
class Results {
  #young = new Map<string, unknown>();
  #old = new Map<string, unknown>();
  #weight = 0;

  get(key: string): unknown {
    if (this.#old.has(key) && !this.#young.has(key)) this.set(key, this.#old.get(key));
    return this.#young.get(key);
  }

  set(key: string, result: unknown): void {
    if (this.#weight > GENERATION_WEIGHT) {
      this.#old = this.#young;
      this.#young = new Map();
      this.#weight = 0;
    }
    this.#young.set(key, result);
    this.#weight += ENTRY_WEIGHT + (result instanceof Float64Array ? result.length : 0);
  }
}

const newResults = (): Results => new Results();

/** All their ranges, or none unless each of the values is a reference and they are worth remembering. */
function largeRangesIn(values: readonly Source[]): Range[] {
  const ranges: Range[] = [];
  for (const value of values) {
    if (value instanceof Range) ranges.push(value);
    else if (value instanceof RangeList) for (const range of value.ranges) ranges.push(range);
    else return [];
  }
  const size = ranges.reduce((sum, range) => sum + range.usedRowCount * range.usedColumnCount, 0);
  return size < LEAST_CELLS ? [] : ranges;
}

function keyOf(value: Source): string {
  if (value instanceof RangeList) return value.ranges.map(keyOf).join("~");
  const { cells, row, column, rowCount, columnCount } = value as Range;
  return `${cells.index} ${row} ${column} ${rowCount} ${columnCount}`;
}

function isFinal({ cells, row, column, usedRowCount, usedColumnCount }: Range): boolean {
  for (let offset = 0; offset < usedColumnCount; offset++)
    if (!cells.settle(column + offset, row, row + usedRowCount)) return false;
  return true;
}

/**
 * The result of `work`, which must depend on nothing but `topic` and `values`, and must not be changed. An error value
 * that it throws is remembered too. Give a long list as a `Float64Array`, so that its memory is counted.
 */
export function remembered<T extends number | object>(topic: string, values: readonly Source[], work: () => T): T {
  const ranges = largeRangesIn(values);
  const results = ranges[0]?.cells.cache(newResults, 0, 0);
  if (!results) return work();

  const key = `${topic};${values.map(keyOf).join(";")}`;
  const known = results.get(key);
  if (known instanceof FormulaError) throw known;
  if (known === undefined) results.set(key, SEEN);
  else if (known !== SEEN) return known as T;

  const keep = (result: unknown): void => {
    if (known === SEEN && ranges.every(isFinal)) results.set(key, result);
  };
  try {
    const result = work();
    keep(result);
    return result;
  } catch (thrown) {
    if (thrown instanceof FormulaError) keep(thrown);
    throw thrown;
  }
}
