import type { Area, Precedents } from "@odfsmith/formula";
import type { Grid } from "./grid.js";

/** How the cells of a fill came by their formula. */
export type FillKind = "copies" | "repeated" | "matrix";

/**
 * One formula, and the cells that hold its results: its copies down a column, cells that repeat the same text, or a
 * matrix. It knows which of them are stale. Copies go stale row by row, and the other kinds all at once.
 */
export class Fill {
  readonly grid: Grid;
  readonly kind: FillKind;
  readonly precedents: Precedents;
  /** It grows while the copies are being found. */
  readonly area: { -readonly [Key in keyof Area]: number };
  /** How many rows are stale. */
  #staleCount = 0;
  /** By row from the top: 0 while that row is fresh, and else a later row up to which all are stale. */
  #skips: Int32Array | undefined;

  constructor(grid: Grid, kind: FillKind, area: Area, precedents: Precedents) {
    this.grid = grid;
    this.kind = kind;
    this.area = area;
    this.precedents = precedents;
  }

  /** The cells that its relative references count from. */
  get origins(): Area {
    return this.kind === "copies" ? this.area : { ...this.area, rowCount: 1, columnCount: 1 };
  }

  get isFresh(): boolean {
    return this.#staleCount === 0;
  }

  get isStale(): boolean {
    return this.#staleCount === this.area.rowCount;
  }

  /** Makes the rows from `first` up to `end` stale, and returns the stretches of them that were fresh. */
  makeStale(first: number, end: number): Area[] {
    const { area } = this;
    if (first >= end || this.isStale) return [];
    if (this.kind !== "copies" || (this.isFresh && end - first === area.rowCount)) {
      this.#staleCount = area.rowCount;
      return [area];
    }

    this.#skips ??= new Int32Array(area.rowCount + 1);
    const skips = this.#skips;
    const stop = end - area.row;
    const stretches: Area[] = [];
    for (let from = nextFresh(skips, first - area.row); from < stop; from = nextFresh(skips, from)) {
      let to = from;
      while (to < stop && skips[to] === 0) to++;
      skips.fill(to, from, to);
      this.#staleCount += to - from;
      stretches.push({ row: area.row + from, column: area.column, rowCount: to - from, columnCount: 1 });
    }
    return stretches;
  }

  /** For when it has been calculated. */
  makeFresh(): void {
    this.#staleCount = 0;
    this.#skips = undefined;
  }
}

/** It shortens the way that it went, so that asking for the same stale rows again and again costs next to nothing. */
function nextFresh(skips: Int32Array, from: number): number {
  let fresh = from;
  while (skips[fresh]) fresh = skips[fresh] ?? fresh;
  for (let at = from; at < fresh; ) {
    const next = skips[at] ?? fresh;
    skips[at] = fresh;
    at = next;
  }
  return fresh;
}
