/** Which results change when rows or columns are inserted or deleted. A range that merely moves has the same cells. */
import { type Area, COUNT_OF, type Reading, SHEET_SIZE, type Shift, spanRead } from "@odfsmith/formula";
import type { Fill } from "./fill.js";

/** Their results depend on where cells are. */
const POSITIONAL = ["ROW", "COLUMN"];
/** Their results depend on how another formula is spelled, or may. */
const SPELLING = ["FORMULA", "CELL"];

/** A shift, as one fill meets it. */
interface Meeting {
  readonly shift: Shift;
  /** The index of the sheet that is edited. */
  readonly sheet: number;
  readonly isOnEditedSheet: boolean;
  readonly isPositional: boolean;
}

/** Whether the reading gains or loses cells, or moves against a formula that may intersect it. */
function isUpset(reading: Reading, cell: Area, { shift, sheet, isOnEditedSheet, isPositional }: Meeting): boolean {
  const { axis, at, count } = shift;
  const { first, last } = spanRead(reading, axis, cell);
  const readsEditedSheet = reading.firstSheet <= sheet && sheet <= reading.lastSheet;
  if (readsEditedSheet && last >= at) {
    // A range over several sheets cannot follow one of them, and one that reaches the edge of the sheet stays there.
    const isStuck = reading.firstSheet !== reading.lastSheet || last >= SHEET_SIZE[axis] - 1;
    if (isStuck || isPositional || first < at + Math.max(-count, 0)) return true;
  }

  const own = cell[axis];
  const doesFormulaMove = isOnEditedSheet && own >= at;
  const doesRangeMove = readsEditedSheet && first >= at;
  if (first === last || doesFormulaMove === doesRangeMove) return false;
  const isBeside = (place: number): boolean => first <= place && place <= last;
  return isBeside(own) || isBeside(own + (doesFormulaMove ? count : -count));
}

/** The rows of a fill whose results a shift of the sheet with the index `sheet` may change. */
export function rowsUpset(fill: Fill, shift: Shift, sheet: number, isOnEditedSheet: boolean): number[] {
  const { precedents, origins, area } = fill;
  const calls = (name: string): boolean => precedents.functions.has(name);
  const isAlways = precedents.isOpenEnded || precedents.hasRelativeName || SPELLING.some(calls);
  const meeting = { shift, sheet, isOnEditedSheet, isPositional: POSITIONAL.some(calls) };
  const { axis, at } = shift;

  const rows: number[] = [];
  const cell = { ...origins, rowCount: 1 };
  for (; cell.row < origins.row + origins.rowCount; cell.row++) {
    const held = fill.kind === "copies" ? cell : area;
    const doesMove = isOnEditedSheet && held[axis] + held[COUNT_OF[axis]] > at;
    // Repeated cells stand in many places, and are not looked at one by one.
    const dependsOnPlace = meeting.isPositional || fill.kind === "repeated";
    if (isAlways || (doesMove && dependsOnPlace) || precedents.readings.some((each) => isUpset(each, cell, meeting)))
      rows.push(cell.row);
  }
  return rows;
}
