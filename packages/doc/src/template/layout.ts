/** Where the rows of a template's table come to stand, and so what an address in the template means afterwards. */
import type { Filling } from "./binding.js";
import { type Branch, type Fixed, type Part, partsIn, type Section } from "./plan.js";

/** The rows from `first` to `last`. */
export interface Rows {
  readonly first: number;
  readonly last: number;
}

/** One copy of a section. Its rows are those of the result. */
export interface Copy {
  readonly section: Section;
  readonly outer: Copy | undefined;
  readonly first: number;
  /** The row after its last. */
  end: number;
  /** How far it lies below the first copy. */
  readonly distance: number;
}

/** A row of the result. */
export interface PlacedRow {
  readonly part: Fixed | Branch;
  readonly source: number;
  readonly place: number;
  readonly copy: Copy | undefined;
  /** Undefined for a row that only stands in for a section without copies. */
  readonly filling: Filling | undefined;
}

/** An end of an address. */
export interface End {
  readonly index: number;
  readonly isAbsolute: boolean;
}

const isRow = (part: Part): part is (Fixed | Branch) & { row: number } => "row" in part && part.row !== undefined;

/** The rows of a table, without those of tables in its cells. */
export function rowsIn(parts: readonly Part[]): ((Fixed | Branch) & { row: number })[] {
  return parts.flatMap((part) => {
    if (isRow(part)) return part;
    return "parts" in part ? rowsIn(part.parts) : [];
  });
}

const sourcesOf = new WeakMap<Section, Rows>();

/** The rows that a section has in the template. */
export function rowsOfSection(section: Section): Rows {
  const known = sourcesOf.get(section);
  if (known) return known;
  const rows = rowsIn(section.parts);
  const own = { first: rows[0]?.row ?? 0, last: rows.at(-1)?.row ?? -1 };
  sourcesOf.set(section, own);
  return own;
}

/** Whether a section has a row of the template. */
export function holds(section: Section, row: number): boolean {
  const { first, last } = rowsOfSection(section);
  return row >= first && row <= last;
}

/** The sections that repeat the rows of a table, the outer before the inner. */
export function sectionsIn(parts: readonly Part[]): Section[] {
  return parts.flatMap((part) => {
    if (isRow(part) || !("parts" in part)) return [];
    return part.kind === "section" ? [part, ...sectionsIn(part.parts)] : sectionsIn(part.parts);
  });
}

/** The first index whose number is at least `least`. */
function indexFrom(sorted: readonly number[], least: number): number {
  let low = 0;
  let high = sorted.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((sorted[middle] as number) < least) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The rows of one filled table. */
export class Layout {
  readonly rows: PlacedRow[] = [];
  readonly sections: readonly Section[];
  /** The stretches of a sheet that only move. */
  readonly gaps: { readonly source: number; readonly count: number; readonly place: number }[] = [];
  readonly #places = new Map<number, number[]>();
  readonly #sources: ReadonlySet<number>;
  readonly #needed: ReadonlySet<Section>;
  #next = 0;

  /** A section in `needed` leaves one row even without copies. */
  constructor(parts: readonly Part[], filling: Filling, needed: ReadonlySet<Section> = new Set()) {
    this.sections = sectionsIn(parts);
    this.#sources = new Set(rowsIn(parts).map(({ row }) => row));
    this.#needed = needed;
    this.#lay(parts, filling, undefined);
  }

  #lay(parts: readonly Part[], filling: Filling, copy: Copy | undefined): void {
    for (const part of parts) {
      if (part.kind === "section") this.#laySection(part, filling.copies.get(part) ?? [], copy);
      else if (part.kind === "fixed" && part.gap) {
        this.gaps.push({ source: part.row ?? 0, count: part.gap, place: this.#next });
        this.#next += part.gap;
      } else if (isRow(part)) this.#add({ part, source: part.row, place: this.#next, copy, filling }, [part.row]);
      else if (part.kind === "branch") this.#lay(part.parts, filling, copy);
    }
  }

  #laySection(section: Section, fillings: readonly Filling[], outer: Copy | undefined): void {
    const start = this.#next;
    for (const filling of fillings) {
      const copy: Copy = { section, outer, first: this.#next, end: 0, distance: this.#next - start };
      this.#lay(section.parts, filling, copy);
      copy.end = this.#next;
    }
    if (this.#next > start || !this.#needed.has(section)) return;
    const rows = rowsIn(section.parts);
    const [part] = rows;
    if (part)
      this.#add(
        { part, source: part.row, place: start, copy: outer, filling: undefined },
        rows.map(({ row }) => row),
      );
  }

  #add(row: PlacedRow, sources: readonly number[]): void {
    this.rows.push(row);
    for (const source of sources) {
      if (!this.#places.has(source)) this.#places.set(source, []);
      this.#places.get(source)?.push(this.#next);
    }
    this.#next++;
  }

  /** The places of a row of the template, within one copy or in all. */
  placesOf(source: number, within?: Copy): number[] {
    const all = this.#places.get(source);
    if (all) return within ? all.slice(indexFrom(all, within.first), indexFrom(all, within.end)) : all;
    const gap = this.gaps.find((each) => source >= each.source && source < each.source + each.count);
    return gap ? [gap.place + source - gap.source] : [];
  }

  /** The places of some rows of the template, as stretches. */
  stretchesOf({ first, last }: Rows, within?: Copy): Rows[] {
    const held = [...this.#places.keys()].filter((source) => source >= first && source <= last);
    const pieces = held
      .flatMap((source) => this.placesOf(source, within))
      .map((place) => ({ first: place, last: place }));
    for (const { source, count, place } of this.gaps)
      pieces.push({
        first: Math.max(first, source) + place - source,
        last: Math.min(last, source + count - 1) + place - source,
      });

    const stretches: { first: number; last: number }[] = [];
    for (const piece of pieces.filter((each) => each.first <= each.last).sort((a, b) => a.first - b.first)) {
      const before = stretches.at(-1);
      if (before && piece.first <= before.last + 1) before.last = piece.last;
      else stretches.push(piece);
    }
    return stretches;
  }

  /** The copy within which a row means an end: the innermost that has both. An absolute end leaves the row's own section. */
  scopeOf(end: End, from: PlacedRow | undefined): Copy | undefined {
    let copy = from?.copy;
    while (copy && !holds(copy.section, end.index)) copy = copy.outer;
    const isOwn =
      copy && copy === from?.copy && this.sections.findLast((each) => holds(each, end.index)) === copy.section;
    return isOwn && end.isAbsolute ? copy?.outer : copy;
  }

  /** The rows that an address means in the row `from`, or outside the table. Undefined if they are gone. */
  follow(top: End, bottom: End, from?: PlacedRow): Rows | undefined {
    const first = this.#followEnd(top, bottom, from, 1);
    const last = this.#followEnd(bottom, top, from, -1);
    return first === undefined || last === undefined ? undefined : { first, last };
  }

  /** `step` leads from this end toward the other, for a row that has no place. */
  #followEnd(end: End, other: End, from: PlacedRow | undefined, step: number): number | undefined {
    const scope = this.scopeOf(end, from);
    const distance = end.isAbsolute ? 0 : this.#filledDown(end, other, from?.copy, scope);
    for (let source = end.index; (other.index - source) * step >= 0; source += step) {
      const all = this.#places.get(source);
      const places = all && scope ? all : this.placesOf(source);
      const low = all && scope ? indexFrom(all, scope.first) : 0;
      const high = all && scope ? indexFrom(all, scope.end) : places.length;
      if (low < high) return (places[step > 0 ? low : high - 1] as number) + distance;
    }
    return undefined;
  }

  /** How far an end moves with the copies: if it is the row just above their section, or starts a range that ends in it. */
  #filledDown(end: End, other: End, own: Copy | undefined, scope: Copy | undefined): number {
    let distance = 0;
    for (let copy = own; copy && copy !== scope; copy = copy.outer) {
      let above = rowsOfSection(copy.section).first - 1;
      while (above >= 0 && !this.#sources.has(above) && this.placesOf(above).length === 0) above--;
      const isAbove = end.index >= above && end.index < rowsOfSection(copy.section).first;
      if (isAbove || holds(copy.section, other.index)) distance += copy.distance;
    }
    return distance;
  }
}

/** Whether any part of some rows is one for which `test` holds. */
export function someIn(parts: readonly Part[], test: (part: Part) => boolean): boolean {
  return parts.some((part) => [...partsIn(part)].some(test));
}
