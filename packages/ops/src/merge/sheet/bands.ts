/** The rows, or the columns, of the three versions of a sheet, in their merged order. */
import { lastAtMost, type Piece, startsOf } from "../../align/places.js";
import { interleave, mergeOrder } from "../order.js";
import { byEditor, EDITORS, type Editor, type Editors, type Side } from "../sides.js";

/** Neighbours that every version either has, side by side, or lacks. */
export interface Band extends Partial<Record<Side, number>> {
  readonly count: number;
  /** Whether the merged sheet has them. */
  isKept: boolean;
  /** Where they start in the merged sheet, or would. */
  at: number;
}

/** What is asked of a side's new rows or columns, where both sides have some in one place. */
export interface NewOnes {
  /** Equal for those that hold the same. */
  keyOf(side: Editor, index: number): string;
  /** Whether one sums up those before it, so that it comes after the other side's too. */
  isTotal(side: Editor, index: number): boolean;
}

/** So many new neighbours are still compared one by one. */
const MOST_SINGLES = 5000;

/** Where a band starts in each version that has it is its `base`, `ours` and `theirs`. */
export class Bands {
  readonly all: readonly Band[];
  /** Whether both sides changed the order, in ways that exclude each other. */
  readonly isDisputed: boolean;
  readonly #inOrder = new Map<Side, { bands: Band[]; starts: number[] }>();

  constructor(pieces: Editors<readonly Piece[]>, newOnes: NewOnes) {
    const edges = EDITORS.flatMap((side) =>
      pieces[side].flatMap(({ from, count }) => (from === undefined ? [] : [from, from + count])),
    );
    const cuts = Float64Array.from(new Set([0, ...edges])).sort();
    const base = Array.from(cuts.subarray(1), (end, index): Band => {
      const start = cuts[index] as number;
      return { base: start, count: end - start, isKept: true, at: 0 };
    });
    const lists = byEditor((side) => bandsOf(pieces[side], side, base, cuts));
    const { items, isDisputed } = mergeOrder({ base, ...lists }, (runs) => join(runs, newOnes));
    const deletedByBoth = base.filter(({ ours, theirs }) => ours === undefined && theirs === undefined);
    this.all = [...items, ...deletedByBoth];
    this.isDisputed = isDisputed;
    for (const band of this.all)
      band.isKept = band.base === undefined || (band.ours !== undefined && band.theirs !== undefined);
    this.count();
  }

  /** Call when `isKept` has changed. */
  count(): void {
    let at = 0;
    for (const band of this.all) {
      band.at = at;
      if (band.isKept) at += band.count;
    }
  }

  /** Those that a version has, in its own order. */
  of(side: Side): readonly Band[] {
    return this.#index(side).bands;
  }

  /** The band that has a row or column of a version. */
  holding(side: Side, index: number): Band {
    const { bands, starts } = this.#index(side);
    return bands[lastAtMost(starts, index)] as Band;
  }

  /** The bands that have any of some rows or columns of a version. */
  within(side: Side, first: number, last: number): Band[] {
    const { bands, starts } = this.#index(side);
    return bands.slice(lastAtMost(starts, first), lastAtMost(starts, last) + 1);
  }

  /** Where a row or column of a version is in the merged sheet. Undefined if it is not there. */
  merged(side: Side, index: number): number | undefined {
    const band = this.holding(side, index);
    return band.isKept ? band.at + index - (band[side] ?? 0) : undefined;
  }

  #index(side: Side): { bands: Band[]; starts: number[] } {
    const known = this.#inOrder.get(side);
    if (known) return known;
    const bands = this.all.filter((band) => band[side] !== undefined).sort((a, b) => (a[side] ?? 0) - (b[side] ?? 0));
    const made = { bands, starts: startsOf(bands) };
    this.#inOrder.set(side, made);
    return made;
  }
}

/** A side's bands in its order. Each band of the base hears where the side has it. */
function bandsOf(pieces: readonly Piece[], side: Editor, base: readonly Band[], cuts: Float64Array): Band[] {
  const bands: Band[] = [];
  let start = 0;
  for (const { from, count } of pieces) {
    if (from === undefined) {
      const size = count <= MOST_SINGLES ? 1 : count;
      for (let step = 0; step < count; step += size)
        bands.push({ [side]: start + step, count: size, isKept: true, at: 0 });
    } else {
      for (let index = lastAtMost(cuts, from); (base[index]?.base ?? from + count) < from + count; index++) {
        const band = base[index] as Band;
        band[side] = start + (band.base ?? 0) - from;
        bands.push(band);
      }
    }
    start += count;
  }
  return bands;
}

function join(runs: Editors<readonly Band[]>, newOnes: NewOnes): Band[] {
  const isNew = (band: Band): boolean => band.base === undefined && band.count === 1;
  const keys = byEditor((side) => {
    const hasTotal = runs[side].some((band) => isNew(band) && newOnes.isTotal(side, band[side] ?? 0));
    const own = runs[side].map((band) =>
      isNew(band) ? newOnes.keyOf(side, band[side] ?? 0) : `\0${side} ${band[side]}`,
    );
    return { own, hasTotal };
  });
  const unite = (ours: Band, theirs: Band): Band => ({ ...ours, theirs: theirs.theirs });
  if (keys.ours.hasTotal === keys.theirs.hasTotal)
    return interleave(
      runs,
      byEditor((side) => keys[side].own),
      unite,
    );
  const last = keys.ours.hasTotal ? "ours" : "theirs";
  const records = runs[last].findIndex((band) => isNew(band) && newOnes.isTotal(last, band[last] ?? 0));
  const cut = <T>(side: Editor, list: readonly T[]): readonly T[] => (side === last ? list.slice(0, records) : list);
  const above = interleave(
    byEditor((side) => cut(side, runs[side])),
    byEditor((side) => cut(side, keys[side].own)),
    unite,
  );
  return [...above, ...runs[last].slice(records)];
}

/** The side that alone has a band, and so alone has a say in it. */
export function ownerOf({ ours, theirs }: Band): Editor | undefined {
  if (ours === undefined) return theirs === undefined ? undefined : "theirs";
  return theirs === undefined ? "ours" : undefined;
}
