/** Tells how the rows of a sheet came into another order: by a few moves, or by a sort. */
import { SHEET_SIZE } from "@odfsmith/formula";
import { EMPTY } from "./lines.js";
import { countMovedRuns, type Move, movesOf, NONE } from "./matching.js";
import { startsOf } from "./places.js";
import type { Cells, Records } from "./records.js";
import type { Match } from "./sequence.js";

/** Rows that changed places all at once. All counts from 0. */
export interface Sort {
  readonly at: number;
  /** For each row from `at` on, the one that comes there, by its distance from `at`. */
  readonly order: number[];
  /** The columns that moved, if others stayed where they were. */
  readonly columns?: { readonly first: number; readonly last: number };
  /** A column whose values are in order afterwards. */
  readonly by?: { readonly column: number; readonly descending: boolean };
}

/** So many moves are still told one by one, unless they put a column in order. */
const MOST_MOVES = 5;
/** So many rows tell which columns moved, and which is in order. */
const SAMPLED_ROWS = 200;

function sampleOf<T>(items: readonly T[]): T[] {
  const step = Math.ceil(items.length / SAMPLED_ROWS);
  return items.filter((_, index) => index % step === 0);
}

/** Numbers and dates come before texts, as in a sorted sheet. */
function comparable(key: string): number | string {
  if (key.startsWith("'")) return key.slice(1).toLowerCase();
  const value: unknown = key.startsWith("{") ? JSON.parse(key).value : Number(key);
  return typeof value === "number" ? value : String(value);
}

function compare(a: number | string, b: number | string): number {
  if (typeof a === "number") return typeof b === "number" ? a - b : -1;
  return typeof b === "number" ? 1 : a.localeCompare(b, "en");
}

function sortedColumn(rows: readonly Cells[]): Sort["by"] {
  for (const column of rows[0]?.keys() ?? []) {
    const keys = rows.flatMap((cells) => cells.get(column) ?? []);
    if (keys.some((key) => key.startsWith("="))) continue;
    const values = keys.map(comparable);
    const signs = new Set(values.slice(1).map((value, index) => Math.sign(compare(values[index] ?? 0, value))));
    if (signs.has(1) !== signs.has(-1)) return { column, descending: signs.has(1) };
  }
  return undefined;
}

/** `places` has the old line that stood where each pair's row comes to stand. */
function movedColumns(
  { cells }: Records,
  pairs: readonly { from: number; to: number; place: number }[],
): Sort["columns"] {
  const votes = new Map<number, number>();
  for (const { from, to, place } of sampleOf(pairs.filter((pair) => pair.from !== pair.place))) {
    for (const [column, key] of cells.now(to)) {
      const vote = Number(cells.old(from).get(column) === key) - Number(cells.old(place).get(column) === key);
      votes.set(column, (votes.get(column) ?? 0) + vote);
    }
  }
  const stayed = [...votes].filter(([, vote]) => vote < 0).map(([column]) => column);
  const [leader = 0] = [...votes].sort((a, b) => b[1] - a[1])[0] ?? [];
  if (stayed.length === 0 || stayed.includes(leader)) return undefined;
  const first = Math.max(-1, ...stayed.filter((column) => column < leader)) + 1;
  return { first, last: Math.min(SHEET_SIZE.column, ...stayed.filter((column) => column > leader)) - 1 };
}

/** The paired rows take one another's places, and all others stay where they are. */
function sortOf(records: Records): Sort {
  const { lines, matching } = records;
  const isRecord = ([from]: Match): boolean => lines.old[from]?.key !== EMPTY && lines.old[from]?.count === 1;
  const inOldOrder = [...matching.pairs()].filter(isRecord);
  const all = inOldOrder
    .toSorted((a, b) => a[1] - b[1])
    .map(([from, to], index) => ({ from, to, place: inOldOrder[index]?.[0] ?? NONE }));
  const isDisplaced = ({ from, place }: { from: number; place: number }): boolean => from !== place;
  const pairs = all.slice(all.findIndex(isDisplaced), all.findLastIndex(isDisplaced) + 1);

  const starts = startsOf(lines.old);
  const rowOf = (line = 0): number => starts[line] ?? 0;
  const at = rowOf(pairs[0]?.place);
  const order = Array.from({ length: rowOf(pairs.at(-1)?.place) - at + 1 }, (_, index) => index);
  for (const { from, place } of pairs) order[rowOf(place) - at] = rowOf(from) - at;
  const by = sortedColumn(sampleOf(pairs).map(({ to }) => records.cells.now(to)));
  return { at, order, columns: movedColumns(records, pairs), by };
}

/** What brings the paired rows into their new order. Undefined if they are in it. */
export function rowOrder(records: Records): { sort: Sort } | { moves: Move[] } | undefined {
  const moved = records.matching.moved();
  if (moved.length === 0) return undefined;
  const count = countMovedRuns(moved);
  const sort = sortOf(records);
  if (sort.order.length > 1 && (count > MOST_MOVES || sort.columns || (count > 1 && sort.by))) return { sort };
  return { moves: movesOf(records.matching, (line) => records.lines.old[line]?.count ?? 1) };
}

/** The old lines whose place in a new order is a guess, since an equal one took part too. */
export function twinsAmongMoved({ lines, matching }: Records): number[] {
  const moved = matching.moved();
  const keys = new Set(moved.map(([from]) => lines.old[from]?.key));
  const counts = new Map<number, number>();
  for (const { key } of lines.old) if (keys.has(key)) counts.set(key, (counts.get(key) ?? 0) + 1);
  return [...lines.old.keys()].filter((index) => (counts.get(lines.old[index]?.key ?? EMPTY) ?? 0) > 1);
}
