/** How a sheet is cut into runs, and where it ends, is no difference. But LibreOffice lets it show, so a rewrite carries it. */

import { type Grid, MAX_ROWS, meaningOf } from "@odfsmith/doc";
import { EMPTY_CELL, MAX_COUNT, type Row, type Run, renumber } from "@odfsmith/dom";
import { type Markup, withAttributes } from "@odfsmith/xml";
import * as v from "valibot";
import { cellsOf, stretches } from "../../basics/stretches.js";
import type { Operations } from "../operation.js";
import { integerFrom, POSITIVE, schemaOf } from "../shapes.js";
import type { OnSheet } from "./shapes.js";
import { gridOf } from "./target.js";

/** `count` row elements, each repeated `repeat` times. */
interface RowRuns {
  /** The lengths of the runs of cells. That of cells which name their own style is negative. */
  readonly cells: readonly number[];
  readonly repeat?: number;
  readonly count?: number;
}

/** Cuts a sheet into these runs, as far as that leaves its meaning as it is. */
export interface SetRuns extends OnSheet {
  readonly name: "setRuns";
  readonly columns: readonly number[];
  readonly rows: readonly RowRuns[];
}

const STYLE = "table:style-name";

function lengthsIn({ cells }: Row): number[] {
  return cells.runs.flatMap((run) =>
    run.repeat === 0 ? [] : cells.open(run).attribute(STYLE) ? -run.repeat : run.repeat,
  );
}

export function runsOf({ name, rows, columns }: Grid): SetRuns {
  const all: RowRuns[] = [];
  for (const row of rows.runs) {
    const [cells, last] = [lengthsIn(row), all.at(-1)];
    if (last && (last.repeat ?? 1) === row.repeat && String(last.cells) === String(cells))
      all[all.length - 1] = { ...last, count: (last.count ?? 1) + 1 };
    else all.push({ cells, ...(row.repeat > 1 && { repeat: row.repeat }) });
  }
  return { name: "setRuns", sheet: name, columns: columns.runs.map(({ repeat }) => repeat), rows: all };
}

const spelling = (element: Markup): string => meaningOf(element, () => undefined);
const isBare = ({ attributes, children }: Markup): boolean =>
  children.length === 0 && Object.keys(attributes).length === 0;

function respellCells(grid: Grid, row: Row, lengths: readonly number[]): void {
  if (String(lengthsIn(row)) === String(lengths)) return;
  const wanted = lengths.map((length) => ({ first: 0, repeat: Math.abs(length), isStyled: length < 0 }));
  renumber(wanted);
  const pieces: [cell: Markup, repeat: number][] = [];
  const { defaultCellStyle } = row;
  let previous: Run | undefined;
  for (const { first, repeat, ours, theirs } of stretches(cellsOf(row), wanted, grid.columns.runs)) {
    const old = ours?.cell ?? EMPTY_CELL;
    const inherited = defaultCellStyle ?? grid.inheritedStyle(undefined, first) ?? "Default";
    const style = old.attributes[STYLE] || inherited;
    const cell = withAttributes(old, { [STYLE]: theirs?.isStyled || style !== inherited ? style : undefined });
    const last = pieces.at(-1);
    if (last && theirs === previous && spelling(last[0]) === spelling(cell)) last[1] += repeat;
    else pieces.push([cell, repeat]);
    previous = theirs;
  }
  const [last = EMPTY_CELL] = pieces.at(-1) ?? [];
  if (!previous && isBare(last) && last.name === EMPTY_CELL.name) pieces.pop();
  row.edit((cells) => cells.splice(0, cells.count, pieces));
}

/** Equal for rows that could be one run. */
const keyOf = (row: Row): string => spelling(row.tag) + cellsOf(row).map(({ repeat, cell }) => repeat + spelling(cell));

/** Each row or cell that is added or split takes memory, so a few numbers must not make millions. */
interface Spare {
  rows: number;
  cells: number;
}

function respellRows(grid: Grid, first: number, repeat: number, cells: readonly number[], spare: Spare): void {
  const runs = grid.rows.isolate(first, repeat);
  for (const row of runs) {
    spare.cells -= Math.max(cells.length - row.cells.runs.length, 0);
    if (spare.cells < 0) return;
    respellCells(grid, row, cells);
  }
  const [head, ...rest] = runs;
  const key = head && rest.length > 0 && keyOf(head);
  if (!key || !rest.every((row) => row.node.parentNode === head.node.parentNode && keyOf(row) === key)) return;
  grid.rows.remove(first + head.repeat, repeat - head.repeat);
  grid.rows.resize(head, repeat);
}

/** It has no line, as the sheet means the same afterwards. */
export const RUN_OPERATIONS: Operations<SetRuns> = {
  setRuns: {
    schema: schemaOf("setRuns", {
      sheet: v.string(),
      columns: v.array(POSITIVE),
      rows: v.array(
        v.strictObject({
          cells: v.array(v.pipe(integerFrom(-MAX_COUNT), v.notValue(0))),
          repeat: v.optional(POSITIVE),
          count: v.optional(POSITIVE),
        }),
      ),
    }),
    appliesTo: "sheet",
    apply({ sheet, columns, rows }, document) {
      const grid = gridOf(document, sheet);
      grid.columns.respell(columns);
      const spare = { rows: 100_000 + grid.rows.runs.length, cells: 200_000 + 10 * grid.rows.runs.length };
      let first = 0;
      for (const { cells, repeat = 1, count = 1 } of rows) {
        spare.rows -= count;
        if (spare.rows < 0 || first + count * repeat > MAX_ROWS) return;
        for (let left = count; left > 0; left--, first += repeat) {
          respellRows(grid, first, repeat, cells, spare);
          if (spare.cells < 0) return;
        }
      }
      const beyond = grid.rows.count - first;
      const isPlain = (row: Row): boolean =>
        isBare(row.tag) && cellsOf(row).every(({ cell }) => isBare(cell) && cell.name === EMPTY_CELL.name);
      if (beyond > 0 && grid.rows.within(first, beyond).every(isPlain)) grid.rows.remove(first, beyond);
    },
    line: () => undefined,
  },
};
