/** Gives rows the cells of other rows, in some columns. Wherever it can, it moves their bytes without parsing them. */
import { type Bytes, joinBytes, type Markup, type Scope } from "@odfsmith/xml";
import type { Row } from "./row.js";

/** The bytes of a row, and where the cells of the columns start and stop in them. */
interface Cut {
  readonly source: Bytes;
  readonly start: number;
  readonly from: number;
  readonly to: number;
  readonly end: number;
  readonly scope: Scope;
  readonly marks: number;
  readonly width: number;
}

/** Cells with their repeat counts. */
type Cells = [cell: Markup, repeat: number][];

/** Whether two rows have the same bytes around their cuts. */
function haveSameEnds(a: Cut, b: Cut): boolean {
  if (a.from - a.start !== b.from - b.start || a.end - a.to !== b.end - b.to) return false;
  for (let at = 0; at < a.from - a.start; at++) if (a.source[a.start + at] !== b.source[b.start + at]) return false;
  for (let at = 0; at < a.end - a.to; at++) if (a.source[a.to + at] !== b.source[b.to + at]) return false;
  return true;
}

function putBytes(row: Row, own: Cut, other: Cut): void {
  if (haveSameEnds(own, other)) {
    row.replaceBytes(other.source, other.start, other.end);
    row.marks = other.marks;
    row.width = other.width;
    return;
  }
  const { source } = own;
  const cells = other.source.subarray(other.from, other.to);
  const bytes = joinBytes([source.subarray(own.start, own.from), cells, source.subarray(own.to, own.end)]);
  row.replaceBytes(bytes, 0, bytes.length);
  row.forget();
}

/** Gives each of `rows`, none of which repeats, all the bytes of another. Returns false, with nothing done, where that cannot be. */
export function swapWholeRows(rows: readonly Row[], order: ArrayLike<number>): boolean {
  const scope = rows[0]?.scope;
  if (rows.some((row) => row.element || row.scope !== scope)) return false;
  for (const row of rows) row.close();
  const wholes = rows.map(({ source, start, end, marks, width }) => ({ source, start, end, marks, width }));
  for (const [index, row] of rows.entries()) {
    const { source, start, end, marks, width } = wholes[order[index] as number] as (typeof wholes)[number];
    row.replaceBytes(source, start, end);
    row.marks = marks;
    row.width = width;
  }
  return true;
}

/** One rearrangement of the cells in the columns from `first` on. */
export class Rearrangement {
  readonly #first: number;
  readonly #count: number;
  readonly #cuts = new Map<Row, Cut>();

  constructor(first: number, count: number) {
    this.#first = first;
    this.#count = count;
  }

  /** Changes nothing. Unless the row is edited meanwhile, a caller who has just read a row's cells spares `apply` reading them again. */
  note(row: Row): void {
    const { cells, source, start, end, marks, width } = row;
    const first = cells.at(this.#first);
    const last = cells.at(this.#first + this.#count - 1);
    if (row.repeat > 1 || cells.isEdited || first?.source !== source || last?.source !== source) return;
    if (first.first !== this.#first || last.first + last.repeat !== this.#first + this.#count) return;
    this.#cuts.set(row, { source, start, from: first.start, to: last.end, end, scope: cells.scope, marks, width });
  }

  /** Each of `rows`, none of which repeats, gets the cells of the one whose index `order` has in its place. */
  apply(rows: readonly Row[], order: ArrayLike<number>): void {
    const cuts = rows.map((row, index) => (order[index] === index ? undefined : this.#cutOf(row)));
    // All is read before anything is written. Bytes mean the same only where the same prefixes are in force.
    const parsed = rows.map((_, index) => {
      const from = order[index] as number;
      const canMoveBytes = cuts[index] !== undefined && cuts[index].scope === cuts[from]?.scope;
      return from === index || canMoveBytes ? undefined : this.#cellsOf(rows[from] as Row);
    });
    for (const [index, row] of rows.entries()) {
      const cells = parsed[index];
      const own = cuts[index];
      const other = cuts[order[index] as number];
      if (cells) row.edit((old) => old.splice(this.#first, this.#count, cells));
      else if (own && other) putBytes(row, own, other);
    }
  }

  /** Undefined for a row of nodes. */
  #cutOf(row: Row): Cut | undefined {
    if (row.element) return undefined;
    row.flush();
    const isCurrent = (cut: Cut | undefined): boolean => cut?.source === row.source && cut.start === row.start;
    if (!isCurrent(this.#cuts.get(row))) this.note(row);
    if (isCurrent(this.#cuts.get(row))) return this.#cuts.get(row);
    row.edit((cells) => cells.isolate(this.#first, this.#count));
    row.close();
    this.note(row);
    return this.#cuts.get(row);
  }

  #cellsOf(row: Row): Cells {
    return row.edit((cells) => cells.isolate(this.#first, this.#count).map((run) => [cells.markup(run), run.repeat]));
  }
}
