/** Recognises the columns of a sheet, by their headings and by what its first rows hold. */
import type { Grid } from "@odfsmith/doc/inside";
import { columnName } from "@odfsmith/formula";
import { contentsOf } from "../basics/contents.js";
import { shareInCommon } from "./likeness.js";
import { Matching, type Versions } from "./matching.js";

/** An insertion or removal, in the form of the operation that makes it. */
export interface ColumnMove {
  readonly name: "insertColumns" | "removeColumns";
  readonly sheet: string;
  readonly at: string;
  readonly count: number;
}

/** How much of a sheet is looked at. Empty rows do not count. */
const SAMPLE = { rows: 200, columns: 256 };

/** A pair of columns tells of a move only if it is this alike, and has this many values: one may be chance. */
const EVIDENCE = { likeness: 0.5, values: 2 };

/** What a column is known by. */
interface Column {
  /** A set, so that rows which have moved make no difference. */
  readonly values: Set<string>;
  /** Its first value, if that is a text. */
  heading?: string;
}

function columnsOf(grid: Grid): { columns: Column[]; rowCount: number } {
  const columns: Column[] = [];
  let rowCount = 0;
  for (const row of grid.rows.runs) {
    if (row.summary.width > 0) rowCount++;
    if (rowCount > SAMPLE.rows) break;

    for (const { first, repeat, key } of contentsOf(row, true)) {
      const end = Math.min(first + repeat, SAMPLE.columns);
      while (columns.length < end) columns.push({ values: new Set() });
      for (const column of columns.slice(first, end)) {
        if (column.values.size === 0 && key.startsWith("'")) column.heading = key;
        column.values.add(key);
      }
    }
  }
  return { columns, rowCount };
}

/** The columns of two versions of a sheet, and those pairs of them that there is evidence for. */
export interface Columns extends Versions<readonly Column[]> {
  readonly matching: Matching;
}

/** A column that has another heading and other values, in the same place, is left without a partner. */
export function matchColumns(grids: Versions<Grid>): Columns {
  const { columns: old, rowCount } = columnsOf(grids.old);
  const now = columnsOf(grids.now).columns;
  const matching = new Matching(old.length, now.length);
  const valuesOf = (column: Column | undefined): ReadonlySet<string> => column?.values ?? new Set();
  const share = (from: number, to: number): number => shareInCommon(valuesOf(old[from]), valuesOf(now[to]));

  // The values overrule a heading that was only typed over another column.
  const isRetyped = (from: number, to: number): boolean =>
    from !== to && share(from, from) >= EVIDENCE.likeness && share(from, to) < EVIDENCE.likeness;
  const headings = { old: (index: number) => old[index]?.heading, now: (index: number) => now[index]?.heading };
  // A text that went to another column without any of the values below it is no heading.
  const wentAlone = (from: number, to: number): boolean =>
    from !== to && valuesOf(now[to]).size === 1 && valuesOf(old[from]).size > 1;
  if (rowCount > 1) matching.matchUnique(headings, (from, to) => !isRetyped(from, to) && !wentAlone(from, to));

  const likeness = (from: number, to: number): number =>
    valuesOf(old[from]).size >= EVIDENCE.values && share(from, to) >= EVIDENCE.likeness ? share(from, to) : -1;
  matching.matchInPlace(likeness);
  const clues = { old: (index: number) => valuesOf(old[index]), now: (index: number) => valuesOf(now[index]) };
  matching.matchAlike(clues, likeness, EVIDENCE.likeness);
  return { old, now, matching };
}

/** A positive `growth` inserts that many columns, and a negative one removes them. */
function moveAt(grid: Grid, column: number, growth: number): ColumnMove {
  const name = growth > 0 ? "insertColumns" : "removeColumns";
  return { name, sheet: grid.name, at: columnName(column), count: Math.abs(growth) };
}

function styleOf(grid: Grid, column: number): string | undefined {
  return grid.columns.at(column).attributes["table:style-name"];
}

/** The operations, from left to right, after which the columns that kept their order have the same letters. */
export function columnShifts(
  { old, now: wanted, matching }: Columns,
  { old: ours, now: theirs }: Versions<Grid>,
): ColumnMove[] {
  const gaps = matching.gaps();
  const moves: ColumnMove[] = [];
  // How far the moves so far have pushed our columns to the right, and the first column that they leave open.
  let shift = 0;
  let unsettled = 0;
  for (const [from, to] of matching.stayed()) {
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
  if (
    surplus > 0 &&
    unsettled > 0 &&
    unsettled === wanted.length &&
    styleOf(ours, last) !== styleOf(theirs, last + shift)
  ) {
    moves.push(moveAt(ours, wanted.length, -surplus));
  }
  return moves;
}
