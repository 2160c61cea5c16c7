/**
 * Answers "which one in the new version is this one in the old?" for any kind of item. A caller takes the steps that
 * suit its items, from the surest to the least sure. Each step looks only at what earlier ones have left.
 */
import {
  type Gap,
  gapsAround,
  gapsBetween,
  longestInOrder,
  type Match,
  matchesOutside,
  pairByLikeness,
  wholeOf,
} from "./sequence.js";

/** Stands where an item has no partner. */
export const NONE = -1;

/** Something of each version. */
export interface Versions<T> {
  readonly old: T;
  readonly now: T;
}

/** By index, a key that is equal for items that may be the same. Undefined for an item that has no say. */
export type Keys = Versions<(index: number) => unknown>;

/** From 0 to 1, or below 0 for items that cannot be the same. */
export type Likeness = (from: number, to: number) => number;

/** A clue that more items share tells nothing of any of them. */
const MOST_PER_CLUE = 20;
/** With more items left than this, likeness is not searched for. */
const MOST_SEARCHED = 20_000;
/** An item in the same place counts as so much more alike. */
const PLACE_BONUS = 0.15;
/** A rival that comes so close makes a match unsure. */
const CLOSE = 0.05;

function freeIn(partners: Int32Array, start = 0, end = partners.length): number[] {
  const free: number[] = [];
  for (let index = start; index < end; index++) if (partners[index] === NONE) free.push(index);
  return free;
}

function groupsOf(indexes: readonly number[], keyOf: (index: number) => unknown): Map<unknown, number[]> {
  const groups = new Map<unknown, number[]>();
  for (const index of indexes) {
    const key = keyOf(index);
    if (key === undefined) continue;
    const group = groups.get(key);
    if (group) group.push(index);
    else groups.set(key, [index]);
  }
  return groups;
}

/** The pairs of equal keys in order. Where keeping every place pairs as many, nothing is taken for shifted. */
function equalInOrder(a: readonly unknown[], b: readonly unknown[]): { pairs: Match[]; isInPlace: boolean } {
  const shifted = [...matchesOutside(gapsBetween(a, b), wholeOf(a, b))];
  const inPlace: Match[] = [];
  if (a.length === b.length) for (const [index, key] of a.entries()) if (key === b[index]) inPlace.push([index, index]);
  const isInPlace = a.length === b.length && inPlace.length >= shifted.length;
  return { pairs: isInPlace ? inPlace : shifted, isInPlace };
}

interface Candidate {
  readonly from: number;
  readonly to: number;
  readonly score: number;
}

/** The items of two versions, and which of them are known to be the same. */
export class Matching {
  /** By old index, the new one, and the other way round. */
  readonly partners: Int32Array;
  readonly sources: Int32Array;
  /** The old items whose fate is a guess: one of several equal ones, or one that may have been replaced. */
  readonly unsure = new Set<number>();

  constructor(oldCount: number, newCount: number) {
    this.partners = new Int32Array(oldCount).fill(NONE);
    this.sources = new Int32Array(newCount).fill(NONE);
  }

  pair(from: number, to: number): void {
    this.partners[from] = to;
    this.sources[to] = from;
  }

  release(from: number): void {
    this.sources[this.partners[from] ?? NONE] = NONE;
    this.partners[from] = NONE;
  }

  /** The items without a partner. */
  get free(): Versions<number[]> {
    return { old: freeIn(this.partners), now: freeIn(this.sources) };
  }

  /** In the old order. */
  *pairs(): Generator<Match> {
    for (let from = 0; from < this.partners.length; from++) {
      const to = this.partners[from] as number;
      if (to !== NONE) yield [from, to];
    }
  }

  /** The longest run of pairs in order. These stayed, and all others moved. */
  stayed(): Match[] {
    return longestInOrder(this.pairs());
  }

  /** The pairs that are not among `stayed`. */
  moved(): Match[] {
    const stayed = new Uint8Array(this.partners.length);
    for (const [from] of this.stayed()) stayed[from] = 1;
    return [...this.pairs()].filter(([from]) => !stayed[from]);
  }

  /** What lies between the pairs that stayed. */
  gaps(): Gap[] {
    return gapsAround(this.stayed(), { from: 0, fromEnd: this.partners.length, to: 0, toEnd: this.sources.length });
  }

  /** Pairs the items whose key each version has once, wherever they stand. */
  matchUnique(keys: Keys, accepts: (from: number, to: number) => boolean = () => true): void {
    const { old, now } = this.free;
    if (old.length === 0 || now.length === 0) return;
    const others = groupsOf(now, keys.now);
    for (const [key, own] of groupsOf(old, keys.old)) {
      const other = others.get(key);
      if (own.length === 1 && other?.length === 1 && accepts(own[0] as number, other[0] as number))
        this.pair(own[0] as number, other[0] as number);
    }
  }

  /** Pairs equal items that keep their order. Where some of several equal ones have gone, it is unsure which. */
  matchInOrder(keys: Keys): void {
    for (const { old, now } of this.#freeInGaps()) {
      const { pairs, isInPlace } = equalInOrder(old.map(keys.old), now.map(keys.now));
      for (const [from, to] of pairs) this.pair(old[from] as number, now[to] as number);
      if (isInPlace) continue;
      for (const group of groupsOf(old, keys.old).values()) {
        const gone = group.filter((from) => this.partners[from] === NONE);
        if (gone.length > 0 && gone.length < group.length) for (const from of group) this.unsure.add(from);
      }
    }
  }

  /** Pairs the equal items that are left, wherever they stand, the first with the first. */
  matchEqual(keys: Keys): void {
    const { old, now } = this.free;
    if (old.length === 0 || now.length === 0) return;
    const others = groupsOf(now, keys.now);
    for (const [key, own] of groupsOf(old, keys.old)) {
      const other = others.get(key) ?? [];
      for (const [index, to] of other.slice(0, own.length).entries()) this.pair(own[index] as number, to);
      if (other.length > 0 && own.length + other.length > 2) for (const from of own) this.unsure.add(from);
    }
  }

  /** Pairs items that share a rare clue and are at least so alike, the most alike first, wherever they stand. */
  matchAlike(clues: Versions<(index: number) => Iterable<string>>, likeness: Likeness, least: number): void {
    const candidates = this.#candidates(clues, likeness, least).sort((a, b) => b.score - a.score);
    const scores = new Map<number, number>();
    for (const { from, to, score } of candidates) {
      const holder = this.partners[from] === NONE ? (this.sources[to] as number) : from;
      if (holder === NONE) {
        this.pair(from, to);
        scores.set(from, score);
      } else if ((scores.get(holder) ?? 0) - score < CLOSE) this.unsure.add(holder).add(from);
    }
  }

  /** Pairs what is left between the same neighbours, in order. Returns the new pairs. */
  matchInPlace(likeness: Likeness): Match[] {
    const made: Match[] = [];
    for (const { old, now } of this.#freeInGaps()) {
      const whole = wholeOf(old, now);
      const inGap: Likeness = (from, to) => likeness(old[from] as number, now[to] as number);
      for (const [from, to] of matchesOutside(pairByLikeness(whole, inGap), whole)) {
        // A very large gap is paired without a look at its items.
        if (inGap(from, to) >= 0) made.push([old[from] as number, now[to] as number]);
      }
    }
    for (const [from, to] of made) this.pair(from, to);
    return made;
  }

  #freeInGaps(): Versions<number[]>[] {
    const { old, now } = this.free;
    if (old.length === 0 || now.length === 0) return [];
    return this.gaps()
      .map((gap) => ({
        old: freeIn(this.partners, gap.from, gap.fromEnd),
        now: freeIn(this.sources, gap.to, gap.toEnd),
      }))
      .filter((gap) => gap.old.length > 0 && gap.now.length > 0);
  }

  #candidates(clues: Versions<(index: number) => Iterable<string>>, likeness: Likeness, least: number): Candidate[] {
    const { old, now } = this.free;
    if (old.length === 0 || now.length === 0 || old.length + now.length > MOST_SEARCHED) return [];
    const holders = new Map<string, number[]>();
    for (const to of now) {
      for (const clue of clues.now(to)) {
        const known = holders.get(clue) ?? [];
        if (known.length <= MOST_PER_CLUE) holders.set(clue, [...known, to]);
      }
    }
    const gaps = { old: new Map<number, number>(), now: new Map<number, number>() };
    for (const [index, gap] of this.#freeInGaps().entries()) {
      for (const from of gap.old) gaps.old.set(from, index);
      for (const to of gap.now) gaps.now.set(to, index);
    }

    return old.flatMap((from) => {
      const rare = [...clues.old(from)].map((clue) => holders.get(clue) ?? []);
      return [...new Set(rare.filter(({ length }) => length <= MOST_PER_CLUE).flat())].flatMap((to) => {
        const score = likeness(from, to);
        const isInPlace = gaps.old.has(from) && gaps.old.get(from) === gaps.now.get(to);
        return score < least ? [] : { from, to, score: score + (isInPlace ? PLACE_BONUS : 0) };
      });
    });
  }
}

/** Some items that leave their place, which closes, and then start at `to`. All count from 0. */
export interface Move {
  readonly at: number;
  readonly count: number;
  readonly to: number;
}

/** The moves, one after another, that bring the paired items into their new order. `sizes` are 1 by default. */
export function movesOf(matching: Matching, sizeOf: (from: number) => number = () => 1): Move[] {
  const moved = new Set(matching.moved().map(([from]) => from));
  if (moved.size === 0) return [];
  const wanted = [...matching.sources].filter((from) => from !== NONE);
  const current = Array.from(matching.partners, (_, from) => from);
  const sizeOfAll = (items: readonly number[]): number => items.reduce((sum, from) => sum + sizeOf(from), 0);

  const moves: Move[] = [];
  for (let index = 0; index < wanted.length; index++) {
    const first = wanted[index] as number;
    if (!moved.has(first)) continue;
    let count = 1;
    while (wanted[index + count] === first + count && moved.has(first + count)) count++;
    const start = current.indexOf(first);
    const block = current.splice(start, count);
    const at = sizeOfAll(current.slice(0, start));
    const previous = wanted[index - 1];
    const next = (): number => current.findIndex((from) => matching.partners[from] !== NONE && !moved.has(from));
    const place = previous === undefined ? next() : current.indexOf(previous) + 1;
    moves.push({ at, count: sizeOfAll(block), to: sizeOfAll(current.slice(0, place)) });
    current.splice(place, 0, ...block);
    index += count - 1;
  }
  return moves;
}

/** How many stretches of neighbours have moved. */
export function countMovedRuns(moved: readonly Match[]): number {
  return moved.filter(([from, to], index) => moved[index - 1]?.[0] !== from - 1 || moved[index - 1]?.[1] !== to - 1)
    .length;
}
