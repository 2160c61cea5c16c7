/** Merges the order of things, apart from what is in them: of rows, columns, sheets, paragraphs, slides and shapes. */
import { gapsBetween, longestInOrder } from "../align/sequence.js";
import { byEditor, type Editors, type Sides } from "./sides.js";

/** The order that takes in what both sides did. */
export interface MergedOrder<T> {
  readonly items: T[];
  /** Whether both moved things in ways that exclude each other. Then ours stands. */
  readonly isDisputed: boolean;
  /** What a side put between two neighbours that the other side has parted. */
  readonly torn: readonly T[];
}

/** With more pairs to compare than this, moves of both sides are not combined. */
const MOST_PAIRS = 5_000_000;

const ranksOf = <T>(items: readonly T[]): Map<T, number> => new Map(items.map((item, index) => [item, index]));
const isSameOrder = <T>(a: readonly T[], b: readonly T[]): boolean => a.every((item, index) => item === b[index]);

/** Of items that are in both lists, those of the longest run that is in order in both. */
function stayedIn<T>(old: readonly T[], ranks: ReadonlyMap<T, number>): Set<T> {
  const pairs = longestInOrder(old.map((item, index) => [index, ranks.get(item) ?? 0]));
  return new Set(pairs.map(([index]) => old[index] as T));
}

/** Ours with their moves, if each two things are then in the order that a side has given them, or else in the old one. */
function withBothMoves<T>(lists: Sides<readonly T[]>): T[] | undefined {
  const base = ranksOf(lists.base);
  const ranks = byEditor((side) => ranksOf(lists[side]));
  const stayed = byEditor((side) => stayedIn(lists.base, ranks[side]));
  const moved = lists.base.filter((item) => !stayed.ours.has(item) || !stayed.theirs.has(item));
  if (moved.length * lists.base.length > MOST_PAIRS) return undefined;

  const isBefore = (order: ReadonlyMap<T, number>, a: T, b: T): boolean => (order.get(a) ?? 0) < (order.get(b) ?? 0);
  const comesFirst = (a: T, b: T): boolean =>
    isBefore(ranks.ours, a, b) === isBefore(base, a, b) ? isBefore(ranks.theirs, a, b) : isBefore(ranks.ours, a, b);
  const wereBothMoved = (item: T): boolean =>
    !stayed.ours.has(item) &&
    !stayed.theirs.has(item) &&
    lists.ours[(ranks.ours.get(item) ?? 0) - 1] !== lists.theirs[(ranks.theirs.get(item) ?? 0) - 1];
  if (moved.some(wereBothMoved)) return undefined;

  const merged = lists.ours.toSorted((a, b) => (comesFirst(a, b) ? -1 : 1));
  const result = ranksOf(merged);
  const holds = moved.every((a) => merged.every((b) => a === b || isBefore(result, a, b) === comesFirst(a, b)));
  return holds ? merged : undefined;
}

function commonOrder<T>(lists: Sides<readonly T[]>): readonly T[] | undefined {
  if (isSameOrder(lists.theirs, lists.base) || isSameOrder(lists.theirs, lists.ours)) return lists.ours;
  return isSameOrder(lists.ours, lists.base) ? lists.theirs : withBothMoves(lists);
}

/** Gives the place in the merged order for what a side has before its common item of an index, or after its last. */
function placerFor<T>(own: readonly T[], merged: readonly T[]): (index: number) => { at: number; isTorn: boolean } {
  if (isSameOrder(own, merged)) return (index) => ({ at: index, isTorn: false });
  const ranks = ranksOf(merged);
  const stayed = stayedIn(own, ranks);
  const isDisplaced = (item: T, index: number): boolean => item !== merged[index];
  const first = own.findIndex(isDisplaced);
  const last = own.findLastIndex(isDisplaced);
  return (index) => {
    const after = (ranks.get(own[index - 1] as T) ?? -1) + 1;
    const before = ranks.get(own[index] as T) ?? merged.length;
    if (after === before) return { at: after, isTorn: false };
    // It stays with the neighbour that has stayed, and first of all with one beyond all that has moved.
    const keepsToNext =
      index > last || (index > first && !stayed.has(own[index - 1] as T) && stayed.has(own[index] as T));
    return { at: keepsToNext ? before : after, isTorn: true };
  };
}

/**
 * The same object stands for the same thing in all lists. What only the base has is left out. `join` orders what the
 * two sides have between the same neighbours.
 */
export function mergeOrder<T>(
  lists: Sides<readonly T[]>,
  join: (runs: Editors<readonly T[]>) => readonly T[],
): MergedOrder<T> {
  const inOurs = new Set(lists.ours);
  const common = new Set(lists.theirs.filter((item) => inOurs.has(item)));
  const shared = (list: readonly T[]): T[] => list.filter((item) => common.has(item));
  const orders = { base: shared(lists.base), ours: shared(lists.ours), theirs: shared(lists.theirs) };
  const agreed = commonOrder(orders);
  const merged = agreed ?? orders.ours;

  const torn: T[] = [];
  const extras = byEditor((side) => {
    const runs = new Map<number, T[]>();
    const placeOf = placerFor(orders[side], merged);
    let index = 0;
    for (const item of lists[side]) {
      if (common.has(item)) {
        index++;
        continue;
      }
      const { at, isTorn } = placeOf(index);
      if (!runs.has(at)) runs.set(at, []);
      runs.get(at)?.push(item);
      if (isTorn) torn.push(item);
    }
    return runs;
  });

  const items: T[] = [];
  for (let at = 0; at <= merged.length; at++) {
    const ours = extras.ours.get(at);
    const theirs = extras.theirs.get(at);
    for (const item of (ours && theirs ? join({ ours, theirs }) : (ours ?? theirs)) ?? []) items.push(item);
    if (at < merged.length) items.push(merged[at] as T);
  }
  return { items, isDisputed: !agreed, torn };
}

/** What both sides put in one place. What is equal is there once, and the order does not depend on whose it is. */
export function interleave<T>(
  runs: Editors<readonly T[]>,
  keys: Editors<readonly string[]>,
  unite: (ours: T, theirs: T) => T,
): T[] {
  const isOursFirst = keys.ours.join() <= keys.theirs.join();
  const first = isOursFirst ? runs.ours : runs.theirs;
  const second = isOursFirst ? runs.theirs : runs.ours;
  const gaps = isOursFirst ? gapsBetween(keys.ours, keys.theirs) : gapsBetween(keys.theirs, keys.ours);
  const end = { from: first.length, fromEnd: first.length, to: second.length, toEnd: second.length };

  const pieces: T[][] = [];
  let from = 0;
  for (const gap of [...gaps, end]) {
    const shift = gap.to - gap.from;
    const equal = first.slice(from, gap.from).map((item, offset) => {
      const twin = second[from + offset + shift] as T;
      return isOursFirst ? unite(item, twin) : unite(twin, item);
    });
    pieces.push(equal, first.slice(gap.from, gap.fromEnd), second.slice(gap.to, gap.toEnd));
    from = gap.fromEnd;
  }
  return pieces.flat();
}
