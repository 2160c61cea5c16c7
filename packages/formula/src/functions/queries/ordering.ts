/** The values of a range in ascending order, for searches by "less" and "greater" that are made again and again. */
import { Range } from "../../values/range.js";
import type { Table } from "../../values/table.js";
import { remembered } from "../statistics/remembered.js";

/** Sorting costs about as much as this many plain searches. */
const SEARCHES_BEFORE_SORTING = 8;

interface Usage<Built> {
  searches: number;
  built?: Built;
}

/**
 * What `build` makes of some ranges, once they have been searched often enough, and undefined until then. It is never
 * built for arrays, for small ranges, or for cells whose values are not final.
 */
export function onceWorthwhile<Built>(topic: string, tables: readonly Table[], build: () => Built): Built | undefined {
  if (!tables.every((table) => table instanceof Range)) return undefined;
  const usage = remembered<Usage<Built>>(topic, tables, () => ({ searches: 0 }));
  if (++usage.searches < SEARCHES_BEFORE_SORTING) return undefined;
  usage.built ??= build();
  return usage.built;
}

/** A number in a table, with its place. */
export interface Entry {
  readonly value: number;
  readonly row: number;
  readonly column: number;
}

/** The numbers of a table from the least to the greatest. Equal ones stay in their order. */
export function ascendingEntries(table: Table): Entry[] {
  const entries: Entry[] = [];
  table.forEach((value, row, column) => {
    if (typeof value === "number") entries.push({ value, row, column });
  });
  return entries.sort((a, b) => a.value - b.value);
}
