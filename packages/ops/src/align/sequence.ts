/** Lines up two sequences: exactly by their keys, and then roughly by likeness. */
import { loadDiff } from "../lazy.cjs";

/** Items `from` to `fromEnd` of the first sequence stand where `to` to `toEnd` of the second do. Ends are exclusive. */
export interface Gap {
  readonly from: number;
  readonly fromEnd: number;
  readonly to: number;
  readonly toEnd: number;
}

/** An index in the first sequence, and the index of its partner in the second. */
export type Match = [from: number, to: number];

/** Beyond this many differences between two sure matches, a gap is left whole: the search is quadratic in it. */
const MAX_EDITS = 600;

/** In longer sequences, the sure matches are found first. */
const MAX_SEARCHED = 5000;

/** A gap that allows more pairs than this is paired in plain order, without a look at its items. */
const MAX_WEIGHED_PAIRS = 250_000;

/** What a pair is worth by itself, so that pairing unlike items beats leaving both alone. */
const PAIR_BONUS = 1e-3;

/** The gap that covers all of both sequences. */
export function wholeOf(a: readonly unknown[], b: readonly unknown[]): Gap {
  return { from: 0, fromEnd: a.length, to: 0, toEnd: b.length };
}

function isEmpty(gap: Gap): boolean {
  return gap.from === gap.fromEnd && gap.to === gap.toEnd;
}

/** The stretches of `whole` that differ, in order. Everything between them is equal, item for item. */
export function gapsBetween<Key>(a: readonly Key[], b: readonly Key[], whole: Gap = wholeOf(a, b)): Gap[] {
  const gap = trimmed(a, b, whole);
  if (isEmpty(gap)) return [];

  const shortest = gap.fromEnd - gap.from < MAX_SEARCHED ? shortestEdit(a, b, gap) : undefined;
  if (shortest) return shortest;

  return gapsAround(anchors(a, b, gap), gap).flatMap((between) => {
    const inner = trimmed(a, b, between);
    if (isEmpty(inner)) return [];
    return shortestEdit(a, b, inner) ?? [inner];
  });
}

/** The pairs of indexes in `whole` that lie outside the gaps. */
export function* matchesOutside(gaps: readonly Gap[], whole: Gap): Generator<Match> {
  let { from, to } = whole;
  for (const gap of gaps) {
    while (from < gap.from) yield [from++, to++];
    from = gap.fromEnd;
    to = gap.toEnd;
  }
  while (from < whole.fromEnd) yield [from++, to++];
}

/** The inverse of `matchesOutside`: what some matches, which are in order, leave of `whole`. */
export function gapsAround(matches: readonly Match[], whole: Gap): Gap[] {
  const gaps: Gap[] = [];
  let { from, to } = whole;
  const closeAt = (fromEnd: number, toEnd: number): void => {
    if (fromEnd > from || toEnd > to) gaps.push({ from, fromEnd, to, toEnd });
    from = fromEnd + 1;
    to = toEnd + 1;
  };

  for (const match of matches) closeAt(...match);
  closeAt(whole.fromEnd, whole.toEnd);
  return gaps;
}

/** A gap without the equal items at its start and its end. */
function trimmed<Key>(a: readonly Key[], b: readonly Key[], gap: Gap): Gap {
  let { from, fromEnd, to, toEnd } = gap;
  while (from < fromEnd && to < toEnd && a[from] === b[to]) {
    from++;
    to++;
  }
  while (from < fromEnd && to < toEnd && a[fromEnd - 1] === b[toEnd - 1]) {
    fromEnd--;
    toEnd--;
  }
  return { from, fromEnd, to, toEnd };
}

/** Myers's diff within a trimmed gap. It is undefined where that takes more than `MAX_EDITS`. */
function shortestEdit<Key>(a: readonly Key[], b: readonly Key[], gap: Gap): Gap[] | undefined {
  const fromCount = gap.fromEnd - gap.from;
  const toCount = gap.toEnd - gap.to;
  if (fromCount === 0 || toCount === 0 || (fromCount === 1 && toCount === 1)) return [gap];

  const old = a.slice(gap.from, gap.fromEnd);
  const wanted = b.slice(gap.to, gap.toEnd);
  const parts = loadDiff().diffArrays(old, wanted, { maxEditLength: MAX_EDITS });
  if (!parts) return undefined;

  const gaps: Gap[] = [];
  let { from, to } = gap;
  for (const { added, removed, count } of parts) {
    const fromEnd = added ? from : from + count;
    const toEnd = removed ? to : to + count;
    if (added || removed) {
      // A removal and an addition that touch are one gap.
      const last = gaps.at(-1);
      if (last?.fromEnd === from && last.toEnd === to) gaps[gaps.length - 1] = { ...last, fromEnd, toEnd };
      else gaps.push({ from, fromEnd, to, toEnd });
    }
    from = fromEnd;
    to = toEnd;
  }
  return gaps;
}

const REPEATED = -1;

/** The index of each key between `start` and `end`, or `REPEATED`, in the order in which the keys first come. */
function placesOf<Key>(keys: readonly Key[], start: number, end: number): Map<Key, number> {
  const places = new Map<Key, number>();
  for (const [offset, key] of keys.slice(start, end).entries()) {
    places.set(key, places.has(key) ? REPEATED : start + offset);
  }
  return places;
}

/** The last match of a chain of matches in order. */
interface Link {
  readonly from: number;
  readonly to: number;
  readonly previous: Link | undefined;
}

/** How many of the links, which are sorted by `to`, come before that index. */
function countBefore(links: readonly Link[], to: number): number {
  let low = 0;
  let high = links.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if ((links[middle]?.to ?? 0) < to) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Of matches in the order of the first sequence, the longest run that is in order in the second too. */
export function longestInOrder(matches: Iterable<Match>): Match[] {
  // For each length, the chain of that length that ends soonest in the second sequence.
  const tails: Link[] = [];
  for (const [from, to] of matches) {
    const length = countBefore(tails, to);
    tails[length] = { from, to, previous: tails[length - 1] };
  }

  const chain: Match[] = [];
  for (let link = tails.at(-1); link; link = link.previous) chain.push([link.from, link.to]);
  return chain.reverse();
}

/** The longest ordered chain of keys that each side has exactly once, as patience diff takes it. */
function anchors<Key>(a: readonly Key[], b: readonly Key[], gap: Gap): Match[] {
  const theirs = placesOf(b, gap.to, gap.toEnd);
  const unique: Match[] = [];
  for (const [key, from] of placesOf(a, gap.from, gap.fromEnd)) {
    const to = theirs.get(key);
    if (from !== REPEATED && to !== REPEATED && to !== undefined) unique.push([from, to]);
  }
  return longestInOrder(unique);
}

/**
 * Pairs items within a gap, in order, for the greatest total likeness: 0 to 1, or -1 for never. Of equally good
 * ways it takes one with more pairs, and earlier ones. Returns the gaps that remain. A very large gap is paired
 * from its start without asking `likeness` at all.
 */
export function pairByLikeness(gap: Gap, likeness: (from: number, to: number) => number): Gap[] {
  const fromCount = gap.fromEnd - gap.from;
  const toCount = gap.toEnd - gap.to;
  const mostPairs = Math.min(fromCount, toCount);
  if (mostPairs === 0) return [gap];
  if (fromCount * toCount <= MAX_WEIGHED_PAIRS) return gapsAround(bestPairs(gap, likeness), gap);

  const rest = { ...gap, from: gap.from + mostPairs, to: gap.to + mostPairs };
  return isEmpty(rest) ? [] : [rest];
}

/** Fills a table, from the ends backwards, with the best total for the items from each pair on, and then follows it. */
function bestPairs(gap: Gap, likeness: (from: number, to: number) => number): Match[] {
  const rows = gap.fromEnd - gap.from;
  const columns = gap.toEnd - gap.to;
  const totals = new Float64Array((rows + 1) * (columns + 1));
  const best = (row: number, column: number): number => totals[row * (columns + 1) + column] ?? 0;
  const withPair = (row: number, column: number): number => {
    const score = likeness(gap.from + row, gap.to + column);
    return score < 0 ? -1 : score + PAIR_BONUS + best(row + 1, column + 1);
  };

  for (let row = rows - 1; row >= 0; row--) {
    for (let column = columns - 1; column >= 0; column--) {
      const withoutPair = Math.max(best(row + 1, column), best(row, column + 1));
      totals[row * (columns + 1) + column] = Math.max(withPair(row, column), withoutPair);
    }
  }

  const pairs: Match[] = [];
  let row = 0;
  let column = 0;
  while (row < rows && column < columns) {
    if (withPair(row, column) >= best(row, column)) pairs.push([gap.from + row++, gap.to + column++]);
    else if (best(row + 1, column) >= best(row, column)) row++;
    else column++;
  }
  return pairs;
}
