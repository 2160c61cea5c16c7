/** Follows the rows, or the columns, of a sheet through the operations that insert, remove and move them. */

/** Neighbours that have stayed together. */
export interface Piece {
  /** Where they started in the old version. Undefined for new ones. */
  readonly from: number | undefined;
  readonly count: number;
}

/** Where each of some runs starts, if they follow one another from 0. */
export function startsOf(runs: readonly { readonly count: number }[]): number[] {
  const starts: number[] = [];
  let start = 0;
  for (const { count } of runs) {
    starts.push(start);
    start += count;
  }
  return starts;
}

/** All indexes count from 0. A sheet has no end, so the last piece has none either. */
export class Places {
  #pieces: Piece[] = [{ from: 0, count: Number.POSITIVE_INFINITY }];
  /** Where each piece starts now. It is made when it is asked for. */
  #starts: number[] | undefined;

  /** In their present order. */
  get pieces(): readonly Piece[] {
    return this.#pieces;
  }

  insert(at: number, count: number): void {
    this.#pieces.splice(this.#cut(at), 0, { from: undefined, count });
  }

  /** Returns what it took out. */
  remove(at: number, count: number): Piece[] {
    const start = this.#cut(at);
    return this.#pieces.splice(start, this.#cut(at + count) - start);
  }

  /** `to` counts as if they were gone already. */
  move(at: number, count: number, to: number): void {
    this.#put(to, this.remove(at, count));
  }

  /** From `at` on, each place gets the one that `order` names by its distance from `at`. */
  reorder(at: number, order: ArrayLike<number>): void {
    const singles: Piece[] = [];
    for (const { from, count } of this.remove(at, order.length))
      for (let step = 0; step < count; step++)
        singles.push({ from: from === undefined ? from : from + step, count: 1 });
    this.#put(
      at,
      Array.from(order, (index) => singles[index] as Piece),
    );
  }

  /** The old index of the one that is at an index now. Undefined for a new one. */
  sourceOf(index: number): number | undefined {
    this.#starts ??= startsOf(this.#pieces);
    const at = lastAtMost(this.#starts, index);
    const from = this.#pieces[at]?.from;
    return from === undefined ? from : from + index - (this.#starts[at] as number);
  }

  /** The index that an old one has now. Undefined if it is gone. */
  targetOf(source: number): number | undefined {
    const index = this.#pieces.findIndex(
      ({ from, count }) => from !== undefined && from <= source && source < from + count,
    );
    const from = this.#pieces[index]?.from;
    return from === undefined ? from : (startsOf(this.#pieces)[index] as number) + source - from;
  }

  #put(at: number, pieces: readonly Piece[]): void {
    const index = this.#cut(at);
    this.#pieces = [...this.#pieces.slice(0, index), ...pieces, ...this.#pieces.slice(index)];
  }

  /** Makes a piece start at a position, and gives its index. */
  #cut(position: number): number {
    this.#starts = undefined;
    let start = 0;
    for (const [index, { from, count }] of this.#pieces.entries()) {
      const offset = position - start;
      if (offset === 0) return index;
      if (offset < count) {
        const rest = { from: from === undefined ? from : from + offset, count: count - offset };
        this.#pieces.splice(index, 1, { from, count: offset }, rest);
        return index + 1;
      }
      start += count;
    }
    return this.#pieces.length;
  }
}

/** The index of the last of some rising numbers that is no more than `value`, or -1. */
export function lastAtMost(numbers: ArrayLike<number>, value: number): number {
  let low = 0;
  let high = numbers.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if ((numbers[middle] as number) <= value) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}
