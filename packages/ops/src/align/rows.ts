/** Recognises the rows that were inserted into and removed from a sheet. */
import { EMPTY, type Line } from "./lines.js";
import type { Records } from "./records.js";
import type { Gap } from "./sequence.js";

/** An insertion or removal, in the form of the operation that makes it. */
export interface RowMove {
  readonly name: "insertRows" | "removeRows";
  readonly sheet: string;
  readonly at: number;
  readonly count: number;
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

/** The operations, top down, after which the same rows have the same numbers. The records must be settled. */
export function rowShifts(records: Records, sheet: string): RowMove[] {
  const { old, now: wanted } = records.lines;
  const unpaired = records.matching.gaps();
  const ourProgress = new Progress(old);
  const theirProgress = new Progress(wanted);
  const moves: RowMove[] = [];
  for (const [from, to] of records.matching.pairs()) {
    const own = old[from];
    const other = wanted[to];
    // Only rows with something in common tell where they are.
    if (!own || !other || own.key === EMPTY) continue;
    if (own.key !== other.key && records.likeness(from, to) === 0) continue;

    const move = moveBefore({ from, to }, ourProgress, theirProgress, unpaired, sheet);
    if (move) moves.push(move);
    const common = Math.min(own.count, other.count);
    ourProgress.pass(from, common);
    theirProgress.pass(to, common);
  }

  // Rows added at the end need no room made for them, but rows gone from there were removed.
  const atEnd = moveBefore({ from: old.length, to: wanted.length }, ourProgress, theirProgress, unpaired, sheet);
  if (atEnd?.name === "removeRows") moves.push(atEnd);
  return moves;
}
