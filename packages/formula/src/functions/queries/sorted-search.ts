/**
 * Finds the last value that does not pass the one sought, in a line that is taken to be sorted. The standard leaves
 * open what an unsorted line gives, but people do search such lines, so this takes the same steps as LibreOffice.
 */
import { compareNumbers, compareTexts } from "../../values/compare.js";
import { isPlainText } from "../../values/pattern.js";
import { Range } from "../../values/range.js";
import type { Settings } from "../../values/settings.js";
import { bisect, countBelow } from "./bisect.js";
import { equalToTextOnly } from "./criterion.js";
import type { Line } from "./line.js";

/** What can be sought. */
export type Sought = number | string;

/** 1 for a line in ascending order, and -1 for one in descending order. */
export type Direction = 1 | -1;

/** The places of the numbers and texts among the first `length` of a line. */
interface Filled {
  readonly places: number[];
  length: number;
}

const newFilled = (): Filled => ({ places: [], length: 0 });

/** Numbers come before texts, and letter case never counts. */
export function order(a: Sought, b: Sought, { locale }: Settings): number {
  if (typeof a === "number") return typeof b === "number" ? compareNumbers(a, b) : -1;
  return typeof b === "number" ? 1 : compareTexts(a, b, locale, false);
}

/** For a column of cells the list is kept, and so it may go on beyond the line. */
function filledPlaces(line: Line): readonly number[] {
  const { table, distinctLength } = line;
  let filled = newFilled();
  if (line.isVertical && table instanceof Range) {
    const kept = table.cells.cache(newFilled, table.row, table.column);
    if (table.cells.settle(table.column, table.row + kept.length, table.row + distinctLength)) filled = kept;
  }
  for (; filled.length < distinctLength; filled.length++) {
    // The last of the distinct values of an array repeats to its end.
    const isRepeated = filled.length === distinctLength - 1 && !(table instanceof Range);
    if (typeof line.at(filled.length) !== "object") filled.places.push(isRepeated ? line.length - 1 : filled.length);
  }
  return filled.places;
}

/** One search. An index counts the numbers and texts of the line, and passes over empty cells and errors. */
class Search {
  readonly count: number;
  readonly #line: Line;
  readonly #places: readonly number[];
  readonly #sought: Sought;
  readonly #direction: Direction;
  readonly #settings: Settings;

  constructor(line: Line, sought: Sought, direction: Direction, settings: Settings) {
    this.#line = line;
    this.#places = filledPlaces(line);
    this.#sought = sought;
    this.#direction = direction;
    this.#settings = settings;
    this.count = countBelow(this.#places, line.length);
  }

  /** The place in the line, or -1 if the value there is not of the type sought. */
  placeOf(index: number): number {
    return index >= 0 && this.#isOfType(index) ? (this.#places[index] as number) : -1;
  }

  /** Positive if the value lies beyond the one sought. */
  side(index: number): number {
    return this.#direction * order(this.#valueAt(index), this.#sought, this.#settings);
  }

  /** The first index after what looks like a heading: texts above numbers, or one text that is out of order. */
  start(): number {
    let index = 0;
    if (typeof this.#sought === "number") while (index < this.count && !this.#isOfType(index)) index++;
    else if (this.count > 0 && this.#places[0] === 0 && this.#isOfType(0) && this.side(0) > 0) index++;
    return index;
  }

  /** Where bisecting gets to, or `start` if it sees values out of order. */
  narrow(start: number): number {
    let reached = start;
    let equal: number | undefined;
    let lastOfType = start < this.count && this.#isOfType(start) ? this.#valueAt(start) : undefined;
    for (let low = start, high = this.count - 1; low <= high; ) {
      const middle = (low + high) >>> 1;
      const side = this.side(middle);
      if (side > 0) {
        high = middle - 1;
        continue;
      }
      if (side < 0 && this.#isOfType(middle)) {
        const value = this.#valueAt(middle);
        if (lastOfType !== undefined && this.#direction * order(lastOfType, value, this.#settings) > 0) return start;
        lastOfType = value;
      }
      if (side === 0) equal = middle;
      reached = middle;
      low = middle + 1;
    }
    return equal ?? reached;
  }

  /** Goes on from an index until a value lies beyond the one sought, or a run of equal ones ends. */
  walk(start: number): number {
    let found = -1;
    let isEqual = false;
    for (let index = start; index < this.count; index++) {
      if (typeof this.#sought === "number" && !this.#isOfType(index)) continue;
      const side = this.side(index);
      if (side > 0 || (isEqual && side !== 0)) break;
      isEqual = side === 0;
      found = index;
    }
    return found;
  }

  #valueAt(index: number): Sought {
    return this.#line.at(this.#places[index] as number) as Sought;
  }

  #isOfType(index: number): boolean {
    return typeof this.#valueAt(index) === typeof this.#sought;
  }
}

/** The last of the first run of cells that match a pattern, or -1. */
function lastOfMatchingRun(line: Line, sought: Sought, { patterns, matchWholeCell }: Settings): number {
  if (typeof sought !== "string" || isPlainText(sought, patterns)) return -1;
  const criterion = equalToTextOnly(sought, { patterns, matchWholeCell, ignoresCase: true });
  let place = line.first(criterion);
  while (place >= 0 && place + 1 < line.length && line.matchesAt(criterion, place + 1)) place++;
  return place;
}

/** The place of the last value of the same type that is equal to the one sought or before it, or -1. */
export function findSorted(line: Line, sought: Sought, direction: Direction, settings: Settings): number {
  const search = new Search(line, sought, direction, settings);
  if (!(line.table instanceof Range)) {
    const start = search.start();
    const end = bisect(start, search.count, (index) => search.side(index) <= 0);
    return end > start ? search.placeOf(end - 1) : -1;
  }
  const matching = lastOfMatchingRun(line, sought, settings);
  if (matching >= 0) return matching;
  const start = search.start();
  return search.placeOf(search.walk(line.isVertical ? search.narrow(start) : start));
}

/** By plain bisection: the places of the last value that is less than the one sought, and of the first that is not. */
export function findAround(
  line: Line,
  sought: Sought,
  direction: Direction,
  settings: Settings,
): { less: number; notLess: number } {
  const places = filledPlaces(line);
  const count = countBelow(places, line.length);
  const isBefore = (index: number): boolean =>
    order(line.at(places[index] as number) as Sought, sought, settings) < 0 === direction > 0;
  const index = bisect(0, count, isBefore);
  const earlier = places[index - 1] ?? -1;
  const later = index < count ? (places[index] as number) : -1;
  return direction > 0 ? { less: earlier, notLess: later } : { less: later, notLess: earlier };
}
