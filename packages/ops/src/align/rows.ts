/** Recognises the rows that were inserted into and removed from a sheet. */
import type { Grid } from "@odfsmith/doc/inside";
import type { Row } from "@odfsmith/dom";
import { crc32 } from "@odfsmith/pkg";
import { type ContentRun, contentsOf, keyOf } from "../basics/contents.js";
import { type Gap, gapsBetween, matchesOutside, pairByLikeness, wholeOf } from "./sequence.js";

/** An insertion or removal, in the form of the operation that makes it. */
export interface RowMove {
  readonly name: "insertRows" | "removeRows";
  readonly sheet: string;
  readonly at: number;
  readonly count: number;
}

/** Neighbouring rows with equal contents. */
interface Line {
  readonly row: Row;
  /** Keys only guide the search, so a clash of two costs nothing but a longer diff. */
  readonly key: number;
  count: number;
}

/** The key of rows without contents. */
const EMPTY = 0;

/** Runs up to this long are taken row by row, so that changing one of their rows is no insertion. */
const SHORT_RUN = 64;

/** A hash from 1 to 2^30, which is never `EMPTY`. */
function hashOf(data: Uint8Array | string): number {
  return (crc32(data) >>> 2) + 1;
}

function byteHashesOf(grid: Grid): number[] {
  return grid.rows.runs.map((row) => (row.summary.width > 0 ? hashOf(row.bytes()) : EMPTY));
}

function countsOf(hashes: readonly number[]): Map<number, number> {
  const counts = new Map<number, number>();
  for (const hash of hashes) counts.set(hash, (counts.get(hash) ?? 0) + 1);
  return counts;
}

/** Gives the key for a row of either sheet, from the hash of its bytes. */
type Keyer = (row: Row, hash: number) => number;

/** Keys by bytes are positive and keys by contents negative, so the two kinds never clash. */
function keyerFor(ourHashes: readonly number[], theirHashes: readonly number[]): Keyer {
  const ourCounts = countsOf(ourHashes);
  const theirCounts = countsOf(theirHashes);
  const known = new Map([[EMPTY, EMPTY]]);
  return (row, hash) => {
    // Bytes that each sheet has once are surely the same row, which then need not be decoded.
    if (ourCounts.get(hash) === 1 && theirCounts.get(hash) === 1) return hash;

    let key = known.get(hash);
    if (key === undefined) {
      const contents = keyOf(contentsOf(row, true));
      key = contents ? -hashOf(contents) : EMPTY;
      known.set(hash, key);
    }
    return key;
  };
}

/** The lines of a sheet, without the empty rows at its end. */
function linesOf(grid: Grid, hashes: readonly number[], keyFor: Keyer): Line[] {
  const lines: Line[] = [];
  for (const [index, row] of grid.rows.runs.entries()) {
    const key = keyFor(row, hashes[index] ?? EMPTY);
    const last = lines[lines.length - 1];
    if (last?.key === key) last.count += row.repeat;
    else lines.push({ row, key, count: row.repeat });
  }
  if (lines.at(-1)?.key === EMPTY) lines.pop();

  const isShort = ({ count }: Line): boolean => count > 1 && count <= SHORT_RUN;
  if (!lines.some(isShort)) return lines;
  return lines.flatMap((line) => (isShort(line) ? new Array<Line>(line.count).fill({ ...line, count: 1 }) : line));
}

/** The share of the cells that two rows have in common. */
function shareOfCells(a: readonly ContentRun[], b: readonly ContentRun[]): number {
  let common = 0;
  let at = 0;
  for (const run of a) {
    while ((b[at]?.first ?? run.first) < run.first) at++;
    if (b[at]?.first === run.first && b[at]?.key === run.key) common++;
  }
  return common / Math.max(a.length, b.length, 1);
}

/** How alike two lines are, by their indexes. Each is decoded once at most. */
function likenessOf(old: readonly Line[], wanted: readonly Line[]): (from: number, to: number) => number {
  const decoded = new Map<Line, ContentRun[]>();
  const contentsFor = (line: Line | undefined): ContentRun[] => {
    if (!line) return [];
    const runs = decoded.get(line) ?? contentsOf(line.row, true);
    decoded.set(line, runs);
    return runs;
  };
  return (from, to) => shareOfCells(contentsFor(old[from]), contentsFor(wanted[to]));
}

/** One sheet's lines, and how much of them has been lined up with the other's. */
class Progress {
  /** The row at which each line starts, from 0, and then the row after the last line. */
  readonly #starts = [0];
  /** The first line and the first row that are not lined up yet. */
  line = 0;
  row = 0;

  constructor(lines: readonly Line[]) {
    let start = 0;
    for (const { count } of lines) {
      start += count;
      this.#starts.push(start);
    }
  }

  /** How many rows before a line are not lined up yet. */
  rowsBefore(line: number): number {
    return (this.#starts[line] ?? 0) - this.row;
  }

  /** Takes all up to the first `rowCount` rows of a line for lined up. */
  pass(line: number, rowCount: number): void {
    this.row = (this.#starts[line] ?? 0) + rowCount;
    this.line = line + 1;
  }
}

/**
 * The move, if any, that brings line `from` to the row of line `to`. Only the counts of the rows before them
 * matter. It goes where the first unpaired lines are, or else as far down as it can.
 */
function moveBefore(
  { from, to }: Pick<Gap, "from" | "to">,
  ours: Progress,
  theirs: Progress,
  unpaired: readonly Gap[],
  sheet: string,
): RowMove | undefined {
  const oldCount = ours.rowsBefore(from);
  const newCount = theirs.rowsBefore(to);
  if (oldCount === newCount) return undefined;

  const gap = unpaired.find(
    (each) => each.from >= ours.line && each.to >= theirs.line && each.fromEnd <= from && each.toEnd <= to,
  );
  const latest = Math.min(oldCount, newCount);
  const offset = gap ? Math.min(theirs.rowsBefore(gap.to), latest) : latest;
  const name = newCount > oldCount ? "insertRows" : "removeRows";
  return { name, sheet, at: theirs.row + offset + 1, count: Math.abs(newCount - oldCount) };
}

/** The operations, top down, after which equal and similar rows have the same numbers. */
export function alignRows(ours: Grid, theirs: Grid): RowMove[] {
  const ourHashes = byteHashesOf(ours);
  const theirHashes = byteHashesOf(theirs);
  const keyFor = keyerFor(ourHashes, theirHashes);
  const old = linesOf(ours, ourHashes, keyFor);
  const wanted = linesOf(theirs, theirHashes, keyFor);

  const likeness = likenessOf(old, wanted);
  const keysOf = (lines: readonly Line[]): number[] => lines.map(({ key }) => key);
  const unpaired = gapsBetween(keysOf(old), keysOf(wanted)).flatMap((gap) => pairByLikeness(gap, likeness));

  const ourProgress = new Progress(old);
  const theirProgress = new Progress(wanted);
  const moves: RowMove[] = [];
  for (const [from, to] of matchesOutside(unpaired, wholeOf(old, wanted))) {
    const own = old[from];
    const other = wanted[to];
    // Only rows with something in common tell where they are.
    if (!own || !other || own.key === EMPTY) continue;
    if (own.key !== other.key && likeness(from, to) === 0) continue;

    const move = moveBefore({ from, to }, ourProgress, theirProgress, unpaired, ours.name);
    if (move) moves.push(move);
    const common = Math.min(own.count, other.count);
    ourProgress.pass(from, common);
    theirProgress.pass(to, common);
  }

  // Rows added at the end need no room made for them, but rows gone from there were removed.
  const atEnd = moveBefore({ from: old.length, to: wanted.length }, ourProgress, theirProgress, unpaired, ours.name);
  if (atEnd?.name === "removeRows") moves.push(atEnd);
  return moves;
}
