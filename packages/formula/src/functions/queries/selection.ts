/** What SUMIFS and its kin are asked, and what they gather. */
import type { Table } from "../../values/table.js";
import { Totals } from "../tally.js";
import type { Criterion } from "./criterion.js";

/** A criterion, and the table that it is applied to. */
export interface Condition {
  readonly table: Table;
  readonly criterion: Criterion;
  /** The criterion as it was given. */
  readonly given: number | string | null;
}

/** At least one condition, and the table whose values are totalled where all of them hold. All have one size. */
export interface Query {
  readonly conditions: readonly [Condition, ...Condition[]];
  readonly target: Table | undefined;
}

/** All tables that a query reads. */
export function tablesOf({ conditions, target }: Query): Table[] {
  const tables = conditions.map(({ table }) => table);
  if (target) tables.push(target);
  return tables;
}

/** The places that match a query. */
export class Selection {
  count = 0;
  /** Of the target's values in those places. */
  readonly totals = new Totals();

  /** Takes in a place that matches, and that stands for `times` places. */
  add(target: Table | undefined, row: number, column: number, times = 1): void {
    this.count += times;
    const value = target ? target.at(row, column) : null;
    if (value !== null) for (let time = 0; time < times; time++) this.totals.add(value);
  }

  /** Takes in a place if it matches, and says whether it did. */
  test({ conditions, target }: Query, row: number, column: number, times = 1): boolean {
    for (const { table, criterion } of conditions) if (!criterion.matches(table, row, column)) return false;
    this.add(target, row, column, times);
    return true;
  }

  include(other: Selection): void {
    this.count += other.count;
    this.totals.include(other.totals);
  }
}
