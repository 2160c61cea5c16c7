/** Recognises the columns that were inserted into and removed from a sheet, by what its first rows hold. */
import type { Grid } from "@odfsmith/doc/inside";
import { columnName } from "@odfsmith/formula";
import { contentsOf } from "../basics/contents.js";
import { shareInCommon } from "./likeness.js";
import { matchesOutside, pairByLikeness, wholeOf } from "./sequence.js";

/** An insertion or removal, in the form of the operation that makes it. */
export interface ColumnMove {
  readonly name: "insertColumns" | "removeColumns";
  readonly sheet: string;
  readonly at: string;
  readonly count: number;
}

/** How much of a sheet is looked at. Empty rows do not count. */
const SAMPLE = { rows: 200, columns: 256 };

/** Columns that are more alike than this, each with the one of its own letter, have not moved. */
const UNMOVED_LIKENESS = 0.8;

/** A pair of columns tells of a move only if it is this alike, and has this many values: one may be chance. */
const EVIDENCE = { likeness: 0.5, values: 2 };

const NO_VALUES: ReadonlySet<string> = new Set();

/** The values in each column. They are sets, so that rows which have moved make no difference. */
function columnsOf(grid: Grid): Set<string>[] {
  const columns: Set<string>[] = [];
  let rowCount = 0;
  for (const row of grid.rows.runs) {
    if (row.summary.width > 0) rowCount++;
    if (rowCount > SAMPLE.rows) break;

    for (const { first, repeat, key } of contentsOf(row, true)) {
      const end = Math.min(first + repeat, SAMPLE.columns);
      while (columns.length < end) columns.push(new Set());
      for (const column of columns.slice(first, end)) column.add(key);
    }
  }
  return columns;
}

/** A positive `growth` inserts that many columns, and a negative one removes them. */
function moveAt(grid: Grid, column: number, growth: number): ColumnMove {
  const name = growth > 0 ? "insertColumns" : "removeColumns";
  return { name, sheet: grid.name, at: columnName(column), count: Math.abs(growth) };
}

function styleOf(grid: Grid, column: number): string | undefined {
  return grid.columns.at(column).attributes["table:style-name"];
}

/** The operations, from left to right, after which similar columns have the same letters. */
export function alignColumns(ours: Grid, theirs: Grid): ColumnMove[] {
  const old = columnsOf(ours);
  const wanted = columnsOf(theirs);
  const likeness = (from: number, to: number): number => shareInCommon(old[from] ?? NO_VALUES, wanted[to] ?? NO_VALUES);
  if (old.every((column, index) => column.size === 0 || likeness(index, index) > UNMOVED_LIKENESS)) return [];

  const whole = wholeOf(old, wanted);
  const gaps = pairByLikeness(whole, likeness);
  const moves: ColumnMove[] = [];
  // How far the moves so far have pushed our columns to the right, and the first column that they leave open.
  let shift = 0;
  let unsettled = 0;
  for (const [from, to] of matchesOutside(gaps, whole)) {
    if (likeness(from, to) < EVIDENCE.likeness || (old[from]?.size ?? 0) < EVIDENCE.values) continue;

    const growth = to - from - shift;
    if (growth !== 0) {
      const firstUnpaired = gaps.find((gap) => gap.to >= unsettled && gap.toEnd <= to)?.to ?? to;
      const latest = to - Math.max(growth, 0);
      moves.push(moveAt(ours, Math.min(firstUnpaired, latest), growth));
    }
    shift = to - from;
    unsettled = to + 1;
  }

  // Emptied columns keep their style, so another style tells that the last ones were removed.
  const surplus = old.length + shift - wanted.length;
  const last = old.length - 1;
  if (surplus > 0 && unsettled === wanted.length && styleOf(ours, last) !== styleOf(theirs, last + shift)) {
    moves.push(moveAt(ours, wanted.length, -surplus));
  }
  return moves;
}
