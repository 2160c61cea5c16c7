/** Lays the old and the new version of a sheet over one another, and cuts out what changed. */
import { type Area, type Axis, COUNT_OF, columnName, contentOf, type Grid } from "@odfsmith/doc";
import type { Excerpt, Line, Piece } from "./section.js";
import { spellContent } from "./words.js";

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
  /** In order. `at` counts in the new version, and `oldAt` in the old. A negative count is a removal. */
  readonly moves: { at: number; oldAt: number; count: number }[] = [];
  inserted = 0;
  removed = 0;

  add(at: number, count: number): void {
    this.moves.push({ at, oldAt: at - this.inserted + this.removed, count });
    this[count > 0 ? "inserted" : "removed"] += Math.abs(count);
  }

  /** Undefined for one that was inserted. */
  oldOf(index: number): number | undefined {
    const { at = 0, oldAt = 0, count = 0 } = this.moves.findLast((move) => move.at <= index) ?? {};
    return index < at + count ? undefined : oldAt + index - at - count;
  }
}

/** The first line, each changed one with its neighbours, and the removed ones where they were. */
function linesOf(axis: Axis, alignment: Alignment, spans: readonly (readonly [number, number])[], size: number) {
  const wanted = new Set<number>(size > 0 ? [0] : []);
  const all = [...spans, ...alignment.moves.map(({ at, count }) => [at, Math.max(count, 0)] as const)];
  for (const [first, count] of all.sort((a, b) => a[0] - b[0])) {
    const end = Math.max(Math.min(first + count + 1, size), first + count);
    for (let index = Math.max(first - 1, 0); index < end && wanted.size <= MOST[axis]; index++) wanted.add(index);
  }
  for (let index = 0; size <= FEW[axis] && index < size; index++) wanted.add(index);
  const placed: (Pair & { at: number })[] = [...wanted].map((now) => ({ at: now, now, old: alignment.oldOf(now) }));
  for (const { at, oldAt, count } of alignment.moves)
    for (let index = 0; index < Math.min(-count, MOST[axis]); index++)
      placed.push({ at: at - 0.5, old: oldAt + index });
  placed.sort((a, b) => a.at - b.at);
  const lines = placed.slice(0, MOST[axis]).map(({ at, old, now }, index): Line & Pair => {
    const own = now ?? old ?? 0;
    return {
      old,
      now,
      label: axis === "row" ? String(own + 1) : columnName(own),
      state: now === undefined ? "removed" : old === undefined ? "added" : "same",
      followsGap: at - (placed[index - 1]?.at ?? -1) > 1,
    };
  });
  return { lines, isCut: placed.length > lines.length };
}

/** `areas` are the changed cells, as the new version has them. */
export function excerptOf(
  old: Grid | undefined,
  grid: Grid | undefined,
  alignments: Record<Axis, Alignment>,
  areas: readonly Area[],
): Excerpt {
  const axes = { ...alignments };
  if (old && !grid) {
    for (const axis of ["row", "column"] as const) {
      axes[axis] = new Alignment();
      axes[axis].add(0, -old.extent[COUNT_OF[axis]]);
    }
  }
  const [rows, columns] = (["row", "column"] as const).map((axis) => {
    const size = grid?.extent[COUNT_OF[axis]] ?? 0;
    const spans = areas.map((area) => [area[axis], area[COUNT_OF[axis]]] as const);
    // What was removed on the other axis goes all across.
    const across = axes[axis === "row" ? "column" : "row"].removed > 0 ? [[0, Math.min(size, FEW[axis])] as const] : [];
    return linesOf(axis, axes[axis], [...spans, ...across], size);
  });
  if (!rows || !columns || areas.length + axes.row.moves.length + axes.column.moves.length === 0)
    return { columns: [], rows: [], isCut: false };

  const read = (own: Grid | undefined, row: number | undefined, column: number | undefined) =>
    own && row !== undefined && column !== undefined
      ? contentOf(own.cell(row, column))
      : { value: null, formula: null, text: "" };
  const cellsOf = (row: Pair): Piece[][] => {
    const { now = -1 } = row;
    const own = areas.filter((area) => area.row <= now && now < area.row + area.rowCount);
    return columns.lines.map(({ old: before, now: column = -1 }) => {
      const [was, is] = [read(old, row.old, before), read(grid, row.now, column < 0 ? undefined : column)];
      const isChanged =
        now < 0 || column < 0 || own.some((area) => area.column <= column && column < area.column + area.columnCount);
      const isExact = was.text === is.text || (isChanged && was.formula !== is.formula && is.formula !== null);
      const [oldText = "", text = ""] = [was, is].map((content) =>
        content.value === null && content.formula === null
          ? ""
          : (isChanged && isExact) || !content.text
            ? spellContent(content)
            : content.text,
      );
      const pieces: Piece[] = isChanged
        ? [
            { state: "removed", text: oldText },
            { state: "added", text },
          ]
        : [{ state: "same", text }];
      return pieces.filter((piece) => piece.text);
    });
  };
  return {
    columns: columns.lines,
    rows: rows.lines.map((row) => ({ ...row, cells: cellsOf(row) })),
    isCut: rows.isCut || columns.isCut,
  };
}
