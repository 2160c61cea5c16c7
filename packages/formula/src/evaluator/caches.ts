import { SHEET_SIZE } from "../syntax/address.js";
import type { CacheKind } from "../values/range.js";

/** How many states of one kind are certain to be kept. */
const GENERATION_SIZE = 512;

interface Generations {
  young: Map<number, unknown>;
  old: Map<number, unknown>;
}

/** What functions remember about the ranges of one sheet. What has not been asked for during two generations is dropped. */
export class Caches {
  readonly #kinds = new Map<CacheKind<unknown>, Generations>();

  /** The state of one kind for one cell, which is made if there is none. */
  get<State>(kind: CacheKind<State>, row: number, column: number): State {
    const key = row * SHEET_SIZE.column + column;
    let generations = this.#kinds.get(kind);
    if (!generations) {
      generations = { young: new Map(), old: new Map() };
      this.#kinds.set(kind, generations);
    }
    const known = generations.young.get(key);
    if (known !== undefined) return known as State;

    const state = (generations.old.get(key) as State | undefined) ?? kind();
    if (generations.young.size >= GENERATION_SIZE) {
      generations.old = generations.young;
      generations.young = new Map();
    }
    generations.young.set(key, state);
    return state;
  }
}
