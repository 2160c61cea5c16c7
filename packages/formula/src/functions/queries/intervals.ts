/** Answers queries that only ask for the numbers between limits, such as the sales between two dates, without a scan. */
import { compareNumbers } from "../../values/compare.js";
import { Range } from "../../values/range.js";
import type { Table } from "../../values/table.js";
import { bisect } from "./bisect.js";
import { satisfies } from "./criterion.js";
import { ascendingEntries, type Entry, onceWorthwhile } from "./ordering.js";
import { type Query, Selection, tablesOf } from "./selection.js";

const LEAF_SIZE = 16;

/** The numbers of a range in order, with the selections of their halves, quarters and so on: a segment tree. */
class Intervals {
  readonly entries: readonly Entry[];
  readonly #target: Table | undefined;
  /** By node. The root is 1, and the children of a node are twice it and the next. */
  readonly #selections = new Map<number, Selection>();

  constructor(table: Table, target: Table | undefined) {
    this.entries = ascendingEntries(table);
    this.#target = target;
  }

  /** Adds the entries from `first` up to `end` that lie under a node, which has those from `low` up to `high`. */
  gather(into: Selection, first: number, end: number, node = 1, low = 0, high = this.entries.length): void {
    if (end <= low || high <= first) return;
    if (first > low || end < high) {
      this.#gatherParts(into, first, end, node, low, high);
      return;
    }
    let whole = this.#selections.get(node);
    if (!whole) {
      whole = new Selection();
      this.#gatherParts(whole, low, high, node, low, high);
      this.#selections.set(node, whole);
    }
    into.include(whole);
  }

  #gatherParts(into: Selection, first: number, end: number, node: number, low: number, high: number): void {
    if (high - low > LEAF_SIZE) {
      const middle = (low + high) >>> 1;
      this.gather(into, first, end, 2 * node, low, middle);
      this.gather(into, first, end, 2 * node + 1, middle, high);
      return;
    }
    for (let index = Math.max(first, low); index < Math.min(end, high); index++) {
      const { row, column } = this.entries[index] as Entry;
      into.add(this.#target, row, column);
    }
  }
}

function areSameCells(a: Table, b: Table): boolean {
  return a instanceof Range && b instanceof Range && a.cells === b.cells && a.row === b.row && a.column === b.column;
}

/** Undefined unless all conditions are limits on the numbers of one range, which is searched often. */
export function selectInterval(query: Query): Selection | undefined {
  const { conditions, target } = query;
  const { table } = conditions[0];
  if (!conditions.every((each) => each.criterion.bound && areSameCells(each.table, table))) return undefined;
  const topic = target ? "interval totals" : "interval counts";
  const intervals = onceWorthwhile(topic, tablesOf(query), () => new Intervals(table, target));
  if (!intervals) return undefined;

  const { entries } = intervals;
  let first = 0;
  let end = entries.length;
  for (const { bound } of conditions.map(({ criterion }) => criterion)) {
    if (!bound) continue;
    const holds = (index: number): boolean =>
      satisfies(compareNumbers((entries[index] as Entry).value, bound.limit), bound.operator);
    if (bound.operator[0] === "<") end = bisect(first, end, holds);
    else first = bisect(first, end, (index) => !holds(index));
  }
  const selection = new Selection();
  intervals.gather(selection, first, end);
  // Of several errors, the first on the sheet is the result, and only a scan knows which that is.
  return selection.totals.error ? undefined : selection;
}
