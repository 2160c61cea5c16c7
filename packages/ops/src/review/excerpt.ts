/** Lays the old and the new version of a sheet over one another, and cuts out what changed. */

import { CellContent, type Grid } from "@odfsmith/doc/inside";
import { type Area, type Axis, COUNT_OF, columnName } from "@odfsmith/formula";
import { Places, type Piece as Stretch, startsOf } from "../align/places.js";
import type { Excerpt, Line, Piece, State } from "./section.js";
import { spellContent } from "./words.js";

/** An excerpt is cut after so many rows, or columns. */
const MOST = { row: 2000, column: 60 };
/** A sheet of up to so many rows, or columns, is shown with all of them. */
const FEW = { row: 15, column: 10 };

/** A row or column by its index in each version. */
interface Pair {
  readonly old?: number;
  readonly now?: number;
}

/** Which rows, or columns, of two versions are the same ones. */
export class Alignment {
  readonly places = new Places();
  /** The old indexes of those that a move has taken elsewhere. */
  readonly moved = new Set<number>();
  readonly #removed: Stretch[] = [];

  get inserted(): number {
    return this.places.pieces.reduce((sum, { from, count }) => sum + (from === undefined ? count : 0), 0);
  }

  get removed(): number {
    return this.#removed.reduce((sum, { count }) => sum + count, 0);
  }

  /** What was inserted, and with a negative count, removed. `at` counts in the new version, and `oldAt` in the old. */
  get shifts(): { at: number; oldAt: number; count: number }[] {
    const starts = startsOf(this.places.pieces);
    const inserted = this.places.pieces.flatMap(({ from, count }, index) =>
      from === undefined ? { at: starts[index] ?? 0, oldAt: 0, count } : [],
    );
    const removed = this.#removed.map(({ from = 0, count }) => {
      const previous = from === 0 ? -1 : this.places.targetOf(from - 1);
      return {
        at: previous === undefined ? (this.places.targetOf(from + count) ?? 0) : previous + 1,
        oldAt: from,
        count: -count,
      };
    });
    return [...inserted, ...removed];
  }

  /** A negative count is a removal. */
  add(at: number, count: number): void {
    if (count > 0) this.places.insert(at, count);
    else this.#removed.push(...this.places.remove(at, -count));
  }

  move(at: number, count: number, to: number): void {
    for (let step = 0; step < Math.min(count, MOST.row); step++) this.moved.add(this.oldOf(at + step) ?? -1);
    this.places.move(at, count, to);
  }

  /** Undefined for one that was inserted. */
  oldOf(index: number): number | undefined {
    return this.places.sourceOf(index);
  }
}

/** Some rows or columns of the new version. */
interface Span {
  readonly first: number;
  readonly count: number;
}

/** The indexes in the new version of the first line, and of each changed one with its neighbours. */
function shownIndexes(axis: Axis, changed: readonly Span[], size: number): Set<number> {
  const shown = new Set<number>(size > 0 ? [0] : []);
  for (const { first, count } of changed.toSorted((a, b) => a.first - b.first)) {
    const hasNeighbourAfter = first + count < size;
    const end = first + count + (hasNeighbourAfter ? 1 : 0);
    for (let index = Math.max(first - 1, 0); index < end && shown.size <= MOST[axis]; index++) shown.add(index);
  }
  if (size <= FEW[axis]) for (let index = 0; index < size; index++) shown.add(index);
  return shown;
}

function stateOf({ old, now }: Pair): State {
  if (now === undefined) return "removed";
  return old === undefined ? "added" : "same";
}

/** The lines to show on one axis, with the removed ones where they were. */
function linesOf(axis: Axis, alignment: Alignment, changed: readonly Span[], size: number) {
  const { shifts } = alignment;
  const shifted = shifts.map(({ at, count }) => ({ first: at, count: Math.max(count, 0) }));
  const moved = [...alignment.moved].map((old) => ({ first: alignment.places.targetOf(old) ?? 0, count: 1 }));
  const shown = shownIndexes(axis, [...changed, ...shifted, ...moved], size);
  const placed: (Pair & { at: number })[] = [...shown].map((now) => ({ at: now, now, old: alignment.oldOf(now) }));
  for (const { at, oldAt, count } of shifts) {
    const removedCount = Math.min(-count, MOST[axis]);
    // A removed line sorts between the two that are now neighbours.
    for (let index = 0; index < removedCount; index++) placed.push({ at: at - 0.5, old: oldAt + index });
  }
  placed.sort((a, b) => a.at - b.at);

  const lines = placed.slice(0, MOST[axis]).map(({ at, old, now }, index): Line & Pair => {
    const labelOf = (own = 0): string => (axis === "row" ? String(own + 1) : columnName(own));
    const isMoved = old !== undefined && now !== undefined && alignment.moved.has(old);
    return {
      old,
      now,
      label: labelOf(now ?? old),
      state: isMoved ? "moved" : stateOf({ old, now }),
      ...(isMoved && { from: labelOf(old) }),
      followsGap: at - (placed[index - 1]?.at ?? -1) > 1,
    };
  });
  return { lines, isCut: placed.length > lines.length };
}

type Content = Pick<ReturnType<typeof CellContent.contentOf>, "value" | "formula" | "text">;

function contentAt(grid: Grid | undefined, row: number | undefined, column: number | undefined): Content {
  if (!grid || row === undefined || column === undefined) return { value: null, formula: null, text: "" };
  return CellContent.contentOf(grid.cell(row, column));
}

function spelled(content: Content): string {
  return content.value === null && content.formula === null ? "" : spellContent(content);
}

/** What a cell shows, or else what it stores. */
function displayed(content: Content): string {
  const stored = spelled(content);
  return stored && content.text ? content.text : stored;
}

/** A changed cell has its stored contents, where the shown texts would hide the change. A new formula has both. */
function changedPieces(was: Content, is: Content): Piece[] {
  const hasNewFormula = is.formula !== null && was.formula !== is.formula;
  const textOf = was.text === is.text || hasNewFormula ? spelled : displayed;
  return [
    { state: "removed", text: textOf(was) },
    { state: "added", text: textOf(is) },
    { state: "same", text: hasNewFormula && is.text ? ` = ${is.text}` : "" },
  ];
}

/** The alignments of a sheet that has lost all its rows and columns. */
function allRemoved({ extent }: Grid): Record<Axis, Alignment> {
  const alignments = { row: new Alignment(), column: new Alignment() };
  alignments.row.add(0, -extent.rowCount);
  alignments.column.add(0, -extent.columnCount);
  return alignments;
}

function covers(area: Area, axis: Axis, index: number | undefined): boolean {
  return index !== undefined && area[axis] <= index && index < area[axis] + area[COUNT_OF[axis]];
}

/** `old` is missing for an added sheet, and `grid` for a deleted one. `areas` are the changed cells of `grid`. */
export function excerptOf(
  old: Grid | undefined,
  grid: Grid | undefined,
  alignments: Record<Axis, Alignment>,
  areas: readonly Area[],
): Excerpt {
  const axes = old && !grid ? allRemoved(old) : alignments;
  const isChanged = ({ shifts, moved }: Alignment): boolean => shifts.length + moved.size > 0;
  if (areas.length === 0 && !isChanged(axes.row) && !isChanged(axes.column))
    return { columns: [], rows: [], isCut: false };

  const linesOn = (axis: Axis, otherAxis: Axis) => {
    const size = grid?.extent[COUNT_OF[axis]] ?? 0;
    const changed = areas.map((area) => ({ first: area[axis], count: area[COUNT_OF[axis]] }));
    // What was removed on the other axis goes all across.
    if (axes[otherAxis].removed > 0) changed.push({ first: 0, count: Math.min(size, FEW[axis]) });
    return linesOf(axis, axes[axis], changed, size);
  };
  const rows = linesOn("row", "column");
  const columns = linesOn("column", "row");

  const cellsOf = (row: Pair): Piece[][] => {
    const areasInRow = areas.filter((area) => covers(area, "row", row.now));
    return columns.lines.map((column) => {
      const is = contentAt(grid, row.now, column.now);
      const isRemoved = row.now === undefined || column.now === undefined;
      const isEdited = isRemoved || areasInRow.some((area) => covers(area, "column", column.now));
      const pieces: Piece[] = isEdited
        ? changedPieces(contentAt(old, row.old, column.old), is)
        : [{ state: "same", text: displayed(is) }];
      return pieces.filter((piece) => piece.text);
    });
  };
  return {
    columns: columns.lines,
    rows: rows.lines.map((row) => ({ ...row, cells: cellsOf(row) })),
    isCut: rows.isCut || columns.isCut,
  };
}
