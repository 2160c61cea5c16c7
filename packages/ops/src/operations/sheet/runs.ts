/** How a sheet is cut into runs, and where it ends, is no difference. But LibreOffice lets it show, so a rewrite carries it. */

import { type Grid, Meaning } from "@odfsmith/doc/inside";
import { EMPTY_CELL, MAX_COUNT, type Row, type Run, renumber } from "@odfsmith/dom";
import { MAX_ROWS } from "@odfsmith/formula";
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

/** The `cells` of `RowRuns`. */
function lengthsIn({ cells }: Row): number[] {
  return cells.runs
    .filter(({ repeat }) => repeat > 0)
    .map((run) => (cells.open(run).attribute(STYLE) ? -run.repeat : run.repeat));
}

/** The operation that cuts another sheet as this one is cut. */
export function runsOf({ name, rows, columns }: Grid): SetRuns {
  const all: RowRuns[] = [];
  for (const row of rows.runs) {
    const cells = lengthsIn(row);
    const last = all.at(-1);
    const isAlike = last && (last.repeat ?? 1) === row.repeat && String(last.cells) === String(cells);
    if (isAlike) all[all.length - 1] = { ...last, count: (last.count ?? 1) + 1 };
    else all.push(row.repeat > 1 ? { cells, repeat: row.repeat } : { cells });
  }
  return { name: "setRuns", sheet: name, columns: columns.runs.map(({ repeat }) => repeat), rows: all };
}

const spelling = (element: Markup): string => Meaning.meaningOf(element, () => undefined);
const isBare = ({ attributes, children }: Markup): boolean =>
  children.length === 0 && Object.keys(attributes).length === 0;

const isBareCell = (cell: Markup): boolean => isBare(cell) && cell.name === EMPTY_CELL.name;
const isBareRow = (row: Row): boolean => isBare(row.tag) && cellsOf(row).every(({ cell }) => isBareCell(cell));

/** Splits the runs of a row where `lengths` wants, and joins only cells that are spelled the same. */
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

  // Bare cells after the last wanted run are padding.
  const lastCell = pieces.at(-1)?.[0] ?? EMPTY_CELL;
  if (!previous && isBareCell(lastCell)) pieces.pop();
  row.edit((cells) => cells.splice(0, cells.count, pieces));
}

/** Equal for rows that could be one run. */
const keyOf = (row: Row): string => spelling(row.tag) + cellsOf(row).map(({ repeat, cell }) => repeat + spelling(cell));

/** Each row or cell that is added or split takes memory, so a few numbers must not make millions. */
interface Spare {
  rows: number;
  cells: number;
}

/** Cuts the cells of some rows, and makes the rows one run if they are then alike. */
function respellRows(grid: Grid, first: number, repeat: number, cells: readonly number[], spare: Spare): void {
  const runs = grid.rows.isolate(first, repeat);
  for (const row of runs) {
    spare.cells -= Math.max(cells.length - row.cells.runs.length, 0);
    if (spare.cells < 0) return;
    respellCells(grid, row, cells);
  }

  const [head, ...rest] = runs;
  if (!head || rest.length === 0) return;
  const key = keyOf(head);
  const areAlike = rest.every((row) => row.node.parentNode === head.node.parentNode && keyOf(row) === key);
  if (!areAlike) return;
  grid.rows.remove(first + head.repeat, repeat - head.repeat);
  grid.rows.resize(head, repeat);
}

/** Stops without a refusal where the runs would be too many, since the sheet means the same either way. */
function setRuns(grid: Grid, { columns, rows }: SetRuns): void {
  grid.columns.respell(columns);

  const spare: Spare = { rows: 100_000 + grid.rows.runs.length, cells: 200_000 + 10 * grid.rows.runs.length };
  let first = 0;
  for (const { cells, repeat = 1, count = 1 } of rows) {
    spare.rows -= count;
    if (spare.rows < 0 || first + count * repeat > MAX_ROWS) return;
    for (let done = 0; done < count; done++) {
      respellRows(grid, first, repeat, cells, spare);
      if (spare.cells < 0) return;
      first += repeat;
    }
  }

  const beyond = grid.rows.count - first;
  if (beyond > 0 && grid.rows.within(first, beyond).every(isBareRow)) grid.rows.remove(first, beyond);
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
    apply: (change, document) => setRuns(gridOf(document, change.sheet), change),
    line: () => undefined,
  },
};
