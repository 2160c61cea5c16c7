import { OdfError } from "@odfsmith/xml";
import type { Component } from "./component.js";

/** A call can take only so many arguments, so longer lists are spliced in by parts. */
const MOST_ARGUMENTS = 10_000;

/**
 * The items in a container. Positions count from 0. Edits tend to follow each other, so a search starts where
 * the last ended.
 */
export class Sequence<Item extends Component & { cut(width: number): Item }> {
  readonly #items: Item[];
  /** The item at `#index` starts at `#position`. */
  #index = 0;
  #position = 0;

  constructor(items: Item[]) {
    this.#items = items;
  }

  get items(): readonly Item[] {
    return this.#items;
  }

  /** The items that positions count. */
  get counted(): Item[] {
    return this.#items.filter(({ kind }) => kind !== "other");
  }

  /** The number of positions, which is not that of the items. */
  get length(): number {
    this.#seek(Number.POSITIVE_INFINITY);
    return this.#position;
  }

  /** The item that has a position, which it may share with others of its run. */
  at(position: number): Item | undefined {
    return position < 0 ? undefined : this.#items[this.#seek(position)];
  }

  /** The position after the item that has a position. */
  endOf(position: number): number {
    const item = this.#items[this.#seek(position)];
    return this.#position + (item?.width ?? 1);
  }

  /** The index of the item that starts at a position, after any uncounted ones there. A run is cut to make it so. */
  indexOf(position: number): number {
    const index = this.#seek(position);
    const item = this.#items[index];
    if (this.#position === position) return index;
    if (!item || position < 0)
      throw new OdfError(
        "invalid-address",
        `position ${position + 1} is past the end, which is at ${this.#position + 1}`,
      );
    const offset = position - this.#position;
    if (/^[\ud800-\udbff][\udc00-\udfff]$/.test(item.text.slice(offset - 1, offset + 1))) {
      throw new OdfError("invalid-address", `position ${position + 1} is in the middle of a character`);
    }
    this.#items.splice(index + 1, 0, item.cut(offset));
    return index + 1;
  }

  /** The index of the first of the uncounted items before a position. */
  indexBefore(position: number): number {
    let index = this.indexOf(position);
    while (this.#items[index - 1]?.kind === "other") index--;
    return index;
  }

  /** The indexes that the positions from `from` up to `to` lie between, with uncounted items inside but not at the ends. */
  span(from: number, to: number): [start: number, end: number] {
    const start = this.indexOf(from);
    return [start, Math.max(this.indexBefore(to), start)];
  }

  /** The item of just this position. */
  single(position: number): Item {
    const item = this.at(position) && this.#items[this.span(position, position + 1)[0]];
    if (item) return item;
    throw new OdfError("invalid-address", `there is nothing at position ${position + 1}; the last is ${this.length}`);
  }

  /** As for an array: it counts items and not positions, and returns those that it removed. */
  splice(index: number, count: number, added: readonly Item[] = []): Item[] {
    this.rewind(index);
    const removed = this.#items.splice(index, count, ...added.slice(0, MOST_ARGUMENTS));
    if (added.length > MOST_ARGUMENTS) this.splice(index + MOST_ARGUMENTS, 0, added.slice(MOST_ARGUMENTS));
    return removed;
  }

  /** Call before the width of the item at `index` changes. */
  rewind(index: number): void {
    while (this.#index > index) this.#position -= this.#items[--this.#index]?.width ?? 0;
  }

  /** Moves to the item that has a position, or to the end, and returns its index. */
  #seek(position: number): number {
    const items = this.#items;
    while (this.#index > 0 && this.#position > position) this.#position -= items[--this.#index]?.width ?? 0;
    for (let item = items[this.#index]; item && this.#position + item.width <= position; item = items[++this.#index]) {
      this.#position += item.width;
    }
    return this.#index;
  }
}
