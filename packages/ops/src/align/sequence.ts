/** Lines up two sequences by their keys. */
import { loadDiff } from "../lazy.cjs";

/** Items `from` to `fromEnd` of the first sequence stand where `to` to `toEnd` of the second do. */
export interface Gap {
  readonly from: number;
  readonly fromEnd: number;
  readonly to: number;
  readonly toEnd: number;
}

/** Beyond this many differences between two sure matches, a gap is left whole: the search is quadratic in it. */
const MAX_EDITS = 600;

/** In longer sequences, the sure matches are found first. */
const MAX_SEARCHED = 5000;

/** The stretches that differ, in order. Everything between them is equal, item for item. */
export function gapsBetween<Key>(
  a: readonly Key[],
  b: readonly Key[],
  whole: Gap = { from: 0, fromEnd: a.length, to: 0, toEnd: b.length },
): Gap[] {
  const gap = trimmed(a, b, whole);
  if (gap.from === gap.fromEnd && gap.to === gap.toEnd) return [];
  const shortest = gap.fromEnd - gap.from < MAX_SEARCHED ? shortestEdit(a, b, gap) : undefined;
  if (shortest) return shortest;
  const gaps: Gap[] = [];
  let { from, to } = gap;
  for (const [fromEnd, toEnd] of [...anchors(a, b, gap), [gap.fromEnd, gap.toEnd] as const]) {
    const inner = trimmed(a, b, { from, fromEnd, to, toEnd });
    if (inner.from < inner.fromEnd || inner.to < inner.toEnd)
      for (const each of shortestEdit(a, b, inner) ?? [inner]) gaps.push(each);
    [from, to] = [fromEnd + 1, toEnd + 1];
  }
  return gaps;
}

/** The pairs of indexes that lie outside the gaps. */
export function* matchesOutside(gaps: readonly Gap[], whole: Gap): Generator<[from: number, to: number]> {
  let { from, to } = whole;
  for (const gap of [...gaps, { ...whole, from: whole.fromEnd }]) {
    while (from < gap.from) yield [from++, to++];
    [from, to] = [gap.fromEnd, gap.toEnd];
  }
}

function trimmed<Key>(a: readonly Key[], b: readonly Key[], gap: Gap): Gap {
  let { from, fromEnd, to, toEnd } = gap;
  for (; from < fromEnd && to < toEnd && a[from] === b[to]; to++) from++;
  for (; from < fromEnd && to < toEnd && a[fromEnd - 1] === b[toEnd - 1]; toEnd--) fromEnd--;
  return { from, fromEnd, to, toEnd };
}

function shortestEdit<Key>(a: readonly Key[], b: readonly Key[], gap: Gap): Gap[] | undefined {
  const [fromCount, toCount] = [gap.fromEnd - gap.from, gap.toEnd - gap.to];
  if (fromCount === 0 || toCount === 0 || (fromCount === 1 && toCount === 1)) return [gap];
  const parts = loadDiff().diffArrays(a.slice(gap.from, gap.fromEnd), b.slice(gap.to, gap.toEnd), {
    maxEditLength: MAX_EDITS,
  });
  if (!parts) return undefined;
  const gaps: Gap[] = [];
  let { from, to } = gap;
  for (const { added, removed, count } of parts) {
    const last = gaps.at(-1);
    const start =
      (added || removed) && last?.fromEnd === from && last.toEnd === to ? (gaps.pop() ?? last) : { from, to };
    if (!added) from += count;
    if (!removed) to += count;
    if (added || removed) gaps.push({ from: start.from, fromEnd: from, to: start.to, toEnd: to });
  }
  return gaps;
}

/** The longest ordered chain of keys that each side has exactly once, as patience diff takes it. */
function anchors<Key>(a: readonly Key[], b: readonly Key[], gap: Gap): (readonly [number, number])[] {
  const unique = (keys: readonly Key[], start: number, end: number): Map<Key, number> => {
    const places = new Map<Key, number>();
    for (const [offset, key] of keys.slice(start, end).entries())
      places.set(key, places.has(key) ? -1 : start + offset);
    return places;
  };
  type Link = { from: number; to: number; previous: Link | undefined };
  const tails: Link[] = [];
  const theirs = unique(b, gap.to, gap.toEnd);
  for (const [key, from] of unique(a, gap.from, gap.fromEnd)) {
    const to = theirs.get(key) ?? -1;
    if (from < 0 || to < 0) continue;
    let low = 0;
    for (let high = tails.length; low < high; ) {
      const middle = (low + high) >>> 1;
      if ((tails[middle]?.to ?? 0) < to) low = middle + 1;
      else high = middle;
    }
    tails[low] = { from, to, previous: tails[low - 1] };
  }
  const chain: (readonly [number, number])[] = [];
  for (let link = tails.at(-1); link; link = link.previous) chain.push([link.from, link.to]);
  return chain.reverse();
}

/**
 * Pairs items within a gap, in order, for the greatest total likeness: 0 to 1, or -1 for never. Of equally good
 * ways it takes one with more pairs, and earlier ones. Returns the gaps that remain.
 */
export function pairByLikeness(gap: Gap, likeness: (from: number, to: number) => number): Gap[] {
  const [rows, columns] = [gap.fromEnd - gap.from, gap.toEnd - gap.to];
  const paired = Math.min(rows, columns);
  if (paired === 0) return [gap];
  if (rows * columns > 250_000)
    return rows === columns ? [] : [{ ...gap, from: gap.from + paired, to: gap.to + paired }];
  const best = new Float64Array((rows + 1) * (columns + 1));
  const at = (row: number, column: number): number => best[row * (columns + 1) + column] ?? 0;
  const withPair = (row: number, column: number): number => {
    const score = likeness(gap.from + row, gap.to + column);
    return score < 0 ? -1 : score + 1e-3 + at(row + 1, column + 1);
  };
  for (let row = rows - 1; row >= 0; row--) {
    for (let column = columns - 1; column >= 0; column--) {
      best[row * (columns + 1) + column] = Math.max(withPair(row, column), at(row + 1, column), at(row, column + 1));
    }
  }
  const gaps: Gap[] = [];
  let open = { from: gap.from, to: gap.to };
  const close = (fromEnd: number, toEnd: number): void => {
    if (fromEnd > open.from || toEnd > open.to) gaps.push({ ...open, fromEnd, toEnd });
    open = { from: fromEnd + 1, to: toEnd + 1 };
  };
  for (let [row, column] = [0, 0]; row < rows && column < columns; ) {
    if (withPair(row, column) >= at(row, column)) close(gap.from + row++, gap.to + column++);
    else if (at(row + 1, column) >= at(row, column)) row++;
    else column++;
  }
  close(gap.fromEnd, gap.toEnd);
  return gaps;
}
