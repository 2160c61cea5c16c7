/** Recognises the columns that were inserted into and removed from a sheet, by what its first rows hold. */
import { columnName, type Grid } from "@odfsmith/doc";
import { contentsOf } from "../basics/contents.js";
import { matchesOutside, pairByLikeness } from "./sequence.js";

/** An insertion or removal, in the form of the operation that makes it. */
export interface ColumnMove {
  readonly name: "insertColumns" | "removeColumns";
  readonly sheet: string;
  readonly at: string;
  readonly count: number;
}

const SAMPLE = { rows: 200, columns: 256 };

/** Sets, so that rows which have moved make no difference. */
function columnsOf(grid: Grid): Set<string>[] {
  const columns: Set<string>[] = [];
  let count = 0;
  for (const row of grid.rows.runs) {
    if (row.summary.width > 0 && ++count > SAMPLE.rows) break;
    for (const { first, repeat, key } of contentsOf(row, true)) {
      const end = Math.min(first + repeat, SAMPLE.columns);
      while (columns.length < end) columns.push(new Set());
      for (const column of columns.slice(first, end)) column.add(key);
    }
  }
  return columns;
}

/** The operations, from left to right, after which similar columns have the same letters. */
export function alignColumns(ours: Grid, theirs: Grid): ColumnMove[] {
  const [a, b] = [columnsOf(ours), columnsOf(theirs)];
  const likeness = (from: number, to: number): number => {
    const [old = new Set<string>(), wanted = new Set<string>()] = [a[from], b[to]];
    let common = 0;
    for (const key of old) if (wanted.has(key)) common++;
    return common / Math.max(old.size, wanted.size, 1);
  };
  if (a.every((column, index) => column.size === 0 || likeness(index, index) > 0.8)) return [];
  const whole = { from: 0, fromEnd: a.length, to: 0, toEnd: b.length };
  const gaps = pairByLikeness(whole, likeness);
  const changes: ColumnMove[] = [];
  let [shift, free] = [0, 0];
  for (const [from, to] of matchesOutside(gaps, whole)) {
    // One shared value may be chance.
    if (likeness(from, to) < 0.5 || (a[from]?.size ?? 0) < 2) continue;
    const count = to - from - shift;
    const at = Math.min(gaps.find((gap) => gap.to >= free && gap.toEnd <= to)?.to ?? to, to - Math.max(count, 0));
    if (count !== 0)
      changes.push({
        name: count > 0 ? "insertColumns" : "removeColumns",
        sheet: ours.name,
        at: columnName(at),
        count: Math.abs(count),
      });
    [shift, free] = [to - from, to + 1];
  }
  // Emptied columns keep their style, so another style tells that the last ones were removed.
  const [count, last] = [a.length + shift - b.length, a.length - 1];
  const styleOf = (grid: Grid, column: number) => grid.columns.at(column).attributes["table:style-name"];
  if (count > 0 && free === b.length && styleOf(ours, last) !== styleOf(theirs, last + shift))
    changes.push({ name: "removeColumns", sheet: ours.name, at: columnName(b.length), count });
  return changes;
}
