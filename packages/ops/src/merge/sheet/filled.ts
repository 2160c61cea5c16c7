/**
 * A formula that is filled down, such as a running balance, means the row above it, whichever that is. Where rows
 * get other neighbours, such formulas are filled down again.
 */
import { CellContent, type Grid } from "@odfsmith/doc/inside";
import { Mark } from "@odfsmith/dom";
import {
  type Coordinate,
  type Corner,
  cellArea,
  mapFormula,
  type Reference,
  SharedFormulas,
  sameName,
} from "@odfsmith/formula";
import { withAttributes } from "@odfsmith/xml";
import { cellsOf } from "../../basics/stretches.js";
import type { Bands } from "./bands.js";
import { referencesIn } from "./readings.js";
import type { Version } from "./reshape.js";

const FORMULA = "table:formula";

/** A formula that is filled down and reads a neighbouring row, before its sheet is reshaped. */
export interface Filled {
  readonly formula: string;
  readonly column: number;
  readonly from: number;
  /** Its row in the merged sheet. */
  readonly to: number;
}

const isOnSheet = ({ from }: Reference, grid: Grid): boolean => sameName(from.sheet?.name ?? grid.name, grid.name);
const isNear = (row: Coordinate | undefined, own: number): row is Coordinate =>
  !!row && !row.isAbsolute && Math.abs(row.index - own) <= 1;

/** The rows of a version that get another neighbour, or another place. */
function seamsOf(bands: Bands, { side }: Version): Set<number> {
  const seams = new Set<number>();
  const own = bands.of(side);
  for (const [index, band] of own.entries()) {
    const previous = own[index - 1];
    const start = band[side] ?? 0;
    const isJoined = previous ? previous.isKept && band.isKept && previous.at + previous.count === band.at : true;
    if (!isJoined) seams.add(start - 1).add(start);
  }
  return seams;
}

/** Call before the version is reshaped. */
export function findFilled(version: Version, bands: Bands): Filled[] {
  const { grid, side } = version;
  const shared = new SharedFormulas();
  const formAt = (row: number, column: number): unknown => {
    const formula = row < 0 ? undefined : grid.read(row, column)?.formula;
    return formula ? shared.of(formula, row, column) : undefined;
  };
  const readsNeighbour = new Map<unknown, boolean>();

  return [...seamsOf(bands, version)].flatMap((from) => {
    const row = grid.rows.at(from);
    const to = bands.merged(side, from);
    if (!row || to === undefined || !(row.summary.marks & Mark.Formula)) return [];
    return cellsOf(row).flatMap(({ first: column, cell }) => {
      const formula = cell.attributes[FORMULA];
      const form = formAt(from, column);
      if (!formula || !form) return [];
      if (!readsNeighbour.has(form)) {
        const isTelling = ({ row: own }: Corner, isRange: boolean): boolean =>
          isNear(own, from) && (own.index !== from || isRange);
        const tells = (each: Reference): boolean =>
          [each.from, each.to ?? each.from].some((end) =>
            isTelling(end, each.from.row?.index !== (each.to ?? each.from).row?.index),
          );
        readsNeighbour.set(
          form,
          referencesIn(formula).some((each) => isOnSheet(each, grid) && tells(each)),
        );
      }
      const isFilled =
        readsNeighbour.get(form) && (form === formAt(from - 1, column) || form === formAt(from + 1, column));
      return isFilled ? { formula, column, from, to } : [];
    });
  });
}

/** The formula for its merged row. Undefined if a row that it is to read has nothing for it. */
function refilled(
  { formula, from, to }: Filled,
  now: string,
  grid: Grid,
  isFilledIn: (row: number, column: number) => boolean,
): string | undefined {
  const old = referencesIn(formula);
  // Where a deletion has broken a reference, the others cannot be told apart. Then only the near ones may have moved.
  const followed = referencesIn(now).length === old.length ? referencesIn(now) : old;
  const isUnmoved = (each: Reference): boolean => !isOnSheet(each, grid) || (each.from.row?.index ?? 0) === 0;
  let isPossible = followed !== old || old.every((each) => isNear(each.from.row, from) || isUnmoved(each));
  let index = 0;
  const result = mapFormula(formula, (reference) => {
    const other = followed[index++] ?? reference;
    const cornerFor = (own: Corner, moved: Corner): Corner => {
      if (!isOnSheet(reference, grid) || !isNear(own.row, from)) return moved;
      const row = own.row.index + to - from;
      isPossible &&= row === to || (row >= 0 && isFilledIn(row, own.column?.index ?? 0));
      return { ...moved, row: { index: row, isAbsolute: false } };
    };
    return {
      from: cornerFor(reference.from, other.from),
      to: reference.to && cornerFor(reference.to, other.to ?? other.from),
    };
  });
  return isPossible ? result : undefined;
}

/** Call once all versions have the merged rows. `isFilledIn` says whether either side has something in a cell. */
export function refill(
  { book, grid }: Version,
  filled: readonly Filled[],
  isFilledIn: (row: number, column: number) => boolean,
): void {
  for (const each of filled) {
    const area = cellArea(each.to, each.column);
    const now = grid.cell(each.to, each.column).attributes[FORMULA];
    const formula = now && refilled(each, now, grid, isFilledIn);
    if (formula && formula !== now)
      grid.edit(area, (cell) => CellContent.withoutResult(withAttributes(cell, { [FORMULA]: formula })));
  }
  if (filled.length > 0) book.forget();
}
