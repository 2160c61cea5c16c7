import type { Markup } from "@odfsmith/xml";

/** An element that wraps rows or columns: a group, the headers, or a plain list. */
export interface Wrapper {
  readonly tag: Markup;
  readonly first: number;
  readonly count: number;
  /** In order, and within this one. */
  readonly inner: readonly Wrapper[];
}

/** Where any wrapper begins or ends. */
export function boundariesOf(outline: readonly Wrapper[]): number[] {
  return outline.flatMap(({ first, count, inner }) => [first, ...boundariesOf(inner), first + count]);
}
