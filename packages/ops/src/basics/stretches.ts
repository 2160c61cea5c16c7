/** Walks two sheets side by side, a run at a time. */
import type { Grid, Workbook } from "@odfsmith/doc/inside";
import { EMPTY_CELL, findRun, type Row, type Run } from "@odfsmith/dom";
import type { Markup } from "@odfsmith/xml";

/** One version of a sheet. */
export interface Side {
  readonly book: Workbook;
  readonly grid: Grid;
}

/** A stretch of rows, with the row that each version has there, if it has not ended. */
export type RowPair = Run & { ours?: Row; theirs?: Row };

const endOf = (run: Run | undefined): number => (run ? run.first + run.repeat : Number.POSITIVE_INFINITY);

/**
 * The stretches in which none of the lists of runs has a boundary, with the runs of `ours` and
 * `theirs` there. They go on until both of those lists have ended; `more` only cuts them.
 */
export function* stretches<A extends Run, B extends Run>(
  ours: readonly A[],
  theirs: readonly B[],
  more: readonly Run[] = [],
): Generator<Run & { ours?: A; theirs?: B }> {
  let a = 0;
  let b = 0;
  for (let first = 0; ; ) {
    while (endOf(ours[a]) <= first) a++;
    while (endOf(theirs[b]) <= first) b++;
    const runs = [ours[a], theirs[b], more[findRun(more, first)]];
    if (!runs[0] && !runs[1]) return;
    const end = Math.min(...runs.map(endOf));
    yield { first, repeat: end - first, ours: ours[a], theirs: theirs[b] };
    first = end;
  }
}

/** A stretch of columns in a `RowPair`, with the cell that each version has there. */
export interface CellPair extends Run {
  readonly old: Markup;
  readonly wanted: Markup;
  /** Whether only the wanted file has a cell there at all. */
  readonly isAdded: boolean;
  /** The styles that each has from its row or column. */
  readonly inherited: readonly [old: string | undefined, wanted: string | undefined];
}

/** The runs of cells in a row, as markup. A missing row has none. */
export function cellsOf(row: Row | undefined): (Run & { cell: Markup })[] {
  if (!row) return [];
  const { cells } = row;
  return cells.runs
    .filter(({ repeat }) => repeat > 0)
    .map((run) => ({ first: run.first, repeat: run.repeat, cell: cells.markup(run) }));
}

/** The cells of two rows side by side, cut also where their columns change. A missing cell is an empty one. */
export function* cellPairs(ours: Side, theirs: Side, rows: RowPair): Generator<CellPair> {
  const ourRowStyle = rows.ours?.defaultCellStyle;
  const theirRowStyle = rows.theirs?.defaultCellStyle;
  const pairs = stretches(cellsOf(rows.ours), cellsOf(rows.theirs), theirs.grid.columns.runs);
  for (const { first, repeat, ours: old, theirs: wanted } of pairs) {
    yield {
      first,
      repeat,
      old: old?.cell ?? EMPTY_CELL,
      wanted: wanted?.cell ?? EMPTY_CELL,
      inherited: [
        ourRowStyle ?? ours.grid.inheritedStyle(undefined, first),
        theirRowStyle ?? theirs.grid.inheritedStyle(undefined, first),
      ],
      isAdded: !old && Boolean(wanted),
    };
  }
}
