/** Transforms one side's inserted and removed rows, or columns, over the other's. */
import type { Grid } from "@odfsmith/doc/inside";
import { type Area, type Axis, bandArea, overlap } from "@odfsmith/formula";
import { contentsOf, keyOf } from "../basics/contents.js";
import type { Side, Sides } from "./conflict.js";

/** One insertion, or with a negative count one removal, counted from 0 in the sheet as the earlier ones left it. */
export interface Move {
  readonly at: number;
  readonly count: number;
}

/** Some rows or columns that at least one of the three sheets has. */
export interface Slot {
  readonly count: number;
  /** Where they start, in the sheets that have them. */
  readonly starts: Partial<Record<Side, number>>;
  isKept: boolean;
}

/** Rows of the base that a side still has, or without `base`, new ones. */
interface Piece {
  readonly base: number | undefined;
  readonly count: number;
}

function piecesAfter(moves: readonly Move[]): Piece[] {
  const pieces: Piece[] = [{ base: 0, count: Infinity }];
  const splitAt = (position: number): number => {
    let [index, start] = [0, 0];
    for (; start + (pieces[index]?.count ?? Infinity) <= position; index++) start += pieces[index]?.count ?? 0;
    const { base, count = 0 } = pieces[index] ?? {};
    const offset = position - start;
    if (offset > 0)
      pieces.splice(
        index++,
        1,
        { base, count: offset },
        { base: base === undefined ? base : base + offset, count: count - offset },
      );
    return index;
  };
  for (const { at, count } of moves) {
    const index = splitAt(at);
    if (count > 0) pieces.splice(index, 0, { base: undefined, count });
    else pieces.splice(index, splitAt(at - count) - index);
  }
  return pieces;
}

/** Reads a side's pieces in the order of the base. */
class Reader {
  readonly #pieces: readonly Piece[];
  #index = 0;
  /** In the side's own sheet. */
  position = 0;

  constructor(moves: readonly Move[]) {
    this.#pieces = piecesAfter(moves);
  }

  get boundaries(): number[] {
    return this.#pieces.flatMap(({ base, count }) => (base === undefined ? [] : [base, base + count]));
  }

  /** How many new ones come next. */
  takeNew(): number {
    let count = 0;
    for (let piece = this.#pieces[this.#index]; piece && piece.base === undefined; piece = this.#pieces[++this.#index])
      count += piece.count;
    return count;
  }

  /** Where the side has the base's rows from `from` up to `to`, if it does. */
  take(from: number, to: number): number | undefined {
    const { base = Infinity, count = 0 } = this.#pieces[this.#index] ?? {};
    if (base > from) return undefined;
    if (base + count === to) this.#index++;
    this.position += to - from;
    return this.position - (to - from);
  }
}

/** Equal for rows, or columns, that hold the same. */
export function keysOfBand(grid: Grid, axis: Axis, first: number, count: number): string[] {
  if (axis === "row")
    return Array.from({ length: count }, (_, offset) => grid.rows.at(first + offset)).map((row) =>
      row ? keyOf(contentsOf(row, true).map((run) => ({ ...run, first: 0 }))) : "",
    );
  const keys = new Array<string>(count).fill("");
  for (const row of grid.rows.runs.filter(({ summary }) => summary.width > first).slice(0, 1000)) {
    for (const run of contentsOf(row, true))
      for (let at = Math.max(run.first, first); at < Math.min(run.first + run.repeat, first + count); at++)
        keys[at - first] += `${run.key}\0`;
  }
  return keys;
}

/** The slots in their merged order. What both inserted in one place is there once as far as it is equal. */
export function slotsOf(
  axis: Axis,
  grids: Omit<Sides<Grid>, "base">,
  moves: Omit<Sides<readonly Move[]>, "base">,
): Slot[] {
  const [ours, theirs] = [new Reader(moves.ours), new Reader(moves.theirs)];
  const boundaries = [...new Set([0, ...ours.boundaries, ...theirs.boundaries])].sort((a, b) => a - b);
  const slots: Slot[] = [];
  for (const [index, from] of boundaries.slice(0, -1).entries()) {
    const [own, other] = [ours.takeNew(), theirs.takeNew()];
    const [ownKeys, otherKeys] =
      own > 0 && other > 0
        ? [keysOfBand(grids.ours, axis, ours.position, own), keysOfBand(grids.theirs, axis, theirs.position, other)]
        : [[], []];
    let shared = 0;
    while (shared < ownKeys.length && ownKeys[shared] === otherKeys[shared]) shared++;
    const apart = [
      { count: own - shared, starts: { ours: ours.position + shared }, isKept: true },
      { count: other - shared, starts: { theirs: theirs.position + shared }, isKept: true },
    ];
    slots.push(
      { count: shared, starts: { ours: ours.position, theirs: theirs.position }, isKept: true },
      ...(ownKeys.join() <= otherKeys.join() ? apart : apart.reverse()),
    );
    ours.position += own;
    theirs.position += other;
    const to = boundaries[index + 1] ?? Infinity;
    if (to === Infinity) break;
    const starts = { base: from, ours: ours.take(from, to), theirs: theirs.take(from, to) };
    slots.push({ count: to - from, starts, isKept: starts.ours !== undefined && starts.theirs !== undefined });
  }
  return slots.filter(({ count }) => count > 0);
}

/** The moves that bring one of the three sheets to the merged order. */
export function movesFor(side: Side, slots: readonly Slot[]): Move[] {
  let at = 0;
  return slots.flatMap(({ count, starts, isKept }) => {
    const move = isKept === (starts[side] !== undefined) ? [] : { at, count: isKept ? count : -count };
    if (isKept) at += count;
    return move;
  });
}

/** The parts of some areas that lie in a band of rows or columns. */
export function touches(areas: readonly Area[], axis: Axis, first: number, count: number): Area[] {
  return areas.flatMap((area) => overlap(area, bandArea(axis, first, count)) ?? []);
}
