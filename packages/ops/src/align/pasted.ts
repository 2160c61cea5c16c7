/** Recognises blocks of cells that were cut, and pasted elsewhere, in sheets whose rows and columns line up. */
import type { Area, Position } from "@odfsmith/formula";

/** A cell whose content differs between the versions. A key is undefined where the cell is empty. */
export interface ChangedCell extends Position {
  readonly sheet: string;
  readonly old: string | undefined;
  readonly now: string | undefined;
}

/** A block that was cut and pasted. */
export interface Paste {
  readonly sheet: string;
  readonly area: Area;
  readonly toSheet: string;
  readonly to: Position;
}

/** So many values must have gone the same way, since one may be chance. */
const LEAST_VOTES = 2;
/** A value that has come to more cells than this tells of no way. */
const MOST_TARGETS = 10;

const placeOf = (sheet: string, row: number, column: number): string => `${row} ${column} ${sheet}`;

function boundsOf(cells: readonly Position[]): Area {
  const least = (pick: (cell: Position) => number): number =>
    cells.reduce((low, cell) => Math.min(low, pick(cell)), Number.POSITIVE_INFINITY);
  const row = least((cell) => cell.row);
  const column = least((cell) => cell.column);
  return {
    row,
    column,
    rowCount: 1 - row - least((cell) => -cell.row),
    columnCount: 1 - column - least((cell) => -cell.column),
  };
}

interface Way {
  readonly sheet: string;
  readonly toSheet: string;
  readonly by: Position;
  readonly cells: ChangedCell[];
}

/** For each distance, the cells whose old value is now so far off. The most travelled come first. */
function waysOf(changed: readonly ChangedCell[]): Way[] {
  const arrivals = new Map<string | undefined, ChangedCell[]>();
  for (const cell of changed) {
    const known = arrivals.get(cell.now) ?? [];
    if (cell.now !== undefined && known.length <= MOST_TARGETS) arrivals.set(cell.now, [...known, cell]);
  }
  const ways = new Map<string, Way>();
  for (const cell of changed) {
    const targets = arrivals.get(cell.old) ?? [];
    if (targets.length > MOST_TARGETS) continue;
    for (const target of targets) {
      const by = { row: target.row - cell.row, column: target.column - cell.column };
      const id = JSON.stringify([cell.sheet, target.sheet, by]);
      if (!ways.has(id)) ways.set(id, { sheet: cell.sheet, toSheet: target.sheet, by, cells: [] });
      ways.get(id)?.cells.push(cell);
    }
  }
  return [...ways.values()]
    .filter(({ cells }) => cells.length >= LEAST_VOTES)
    .sort((a, b) => b.cells.length - a.cells.length);
}

/** The block that most of the changes are explained by, if any. `isFilled` tells of the old version. */
export function findPaste(
  changed: readonly ChangedCell[],
  isFilled: (sheet: string, at: Position) => boolean,
): Paste | undefined {
  if (!changed.some(({ now }) => now === undefined)) return undefined;
  const byPlace = new Map(changed.map((cell) => [placeOf(cell.sheet, cell.row, cell.column), cell]));
  for (const { sheet, toSheet, by, cells } of waysOf(changed)) {
    const area = boundsOf(cells);
    const to = { row: area.row + by.row, column: area.column + by.column };
    if (area.rowCount * area.columnCount > 10 * changed.length) continue;
    const isPastedOver = (row: number, column: number): boolean =>
      sheet === toSheet &&
      row >= to.row &&
      row < to.row + area.rowCount &&
      column >= to.column &&
      column < to.column + area.columnCount;

    // All that the block held must have left it.
    let hasLeft = true;
    for (let row = area.row; hasLeft && row < area.row + area.rowCount; row++) {
      for (let column = area.column; column < area.column + area.columnCount; column++) {
        const cell = byPlace.get(placeOf(sheet, row, column));
        const isEmpty = cell ? cell.now === undefined : !isFilled(sheet, { row, column });
        hasLeft &&= isEmpty || isPastedOver(row, column);
      }
    }
    if (hasLeft) return { sheet, area, toSheet, to };
  }
  return undefined;
}
