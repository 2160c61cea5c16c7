/** Walks two sheets side by side, a run at a time. */
import type { Grid, Workbook } from "@odfsmith/doc";
import { EMPTY_CELL, findRun, type Row, type Run } from "@odfsmith/dom";
import type { Markup } from "@odfsmith/xml";

export interface Side {
  readonly book: Workbook;
  readonly grid: Grid;
}

export type RowPair = Run & { ours?: Row; theirs?: Row };

const endOf = (run: Run | undefined): number => (run ? run.first + run.repeat : Number.POSITIVE_INFINITY);

/** The stretches in which none of the lists of runs has a boundary, with each list's run there. */
export function* stretches<A extends Run, B extends Run>(
  ours: readonly A[],
  theirs: readonly B[],
  more: readonly Run[] = [],
): Generator<Run & { ours?: A; theirs?: B }> {
  let [a, b] = [0, 0];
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

export interface CellPair extends Run {
  readonly old: Markup;
  readonly wanted: Markup;
  /** Whether only the wanted file has a cell there at all. */
  readonly isAdded: boolean;
  /** The styles that each has from its row or column. */
  readonly inherited: readonly [old: string | undefined, wanted: string | undefined];
}

export function cellsOf(row: Row | undefined): (Run & { cell: Markup })[] {
  const cells = row?.cells;
  return (
    cells?.runs.flatMap((run) =>
      run.repeat > 0 ? [{ first: run.first, repeat: run.repeat, cell: cells.markup(run) }] : [],
    ) ?? []
  );
}

export function* cellPairs(ours: Side, theirs: Side, rows: RowPair): Generator<CellPair> {
  const [own, other] = [rows.ours?.defaultCellStyle, rows.theirs?.defaultCellStyle];
  for (const { first, repeat, ours: old, theirs: wanted } of stretches(
    cellsOf(rows.ours),
    cellsOf(rows.theirs),
    theirs.grid.columns.runs,
  )) {
    const inherited = [
      own ?? ours.grid.inheritedStyle(undefined, first),
      other ?? theirs.grid.inheritedStyle(undefined, first),
    ] as const;
    yield {
      first,
      repeat,
      old: old?.cell ?? EMPTY_CELL,
      wanted: wanted?.cell ?? EMPTY_CELL,
      inherited,
      isAdded: !old && Boolean(wanted),
    };
  }
}
