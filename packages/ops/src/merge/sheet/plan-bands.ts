/** Decides which rows and columns a merged sheet has, and finds the conflicts that come from their identity. */
import type { Grid } from "@odfsmith/doc/inside";
import { type Area, type Axis, addressOf, areaOf, bandArea, COUNT_OF } from "@odfsmith/formula";
import { type ContentRun, contentsOf, keyOf } from "../../basics/contents.js";
import { bandName } from "../../operations/sheet/target.js";
import type { ConflictValue } from "../conflict.js";
import { byEditor, EDITORS, type Editor, type Editors, otherThan, type Sides } from "../sides.js";
import { type Band, Bands, type NewOnes, ownerOf } from "./bands.js";
import { type Edit, type SheetHistory, valueIn } from "./history.js";
import { MAX_LISTED, type SheetPlan, valuesOf } from "./plan.js";
import { type Reading, referencesIn } from "./readings.js";

/** A sheet that all three versions have. */
export interface SharedSheet {
  readonly plan: SheetPlan;
  readonly grids: Sides<Grid>;
  readonly histories: Editors<SheetHistory>;
  readonly readings: Editors<readonly Reading[]>;
  /** The blocks that each side has pasted into this sheet. */
  readonly pasted: Editors<readonly Edit[]>;
}

/** A column is known by so many of its rows. */
const SAMPLED_ROWS = 1000;

function runsIn(grid: Grid, row: number): ContentRun[] {
  const run = grid.rows.at(row);
  return run ? contentsOf(run, true) : [];
}

/** The first cell of each run that holds something in a row or column. */
function filledIn(grid: Grid, axis: Axis, index: number, count = 1): { row: number; column: number; key: string }[] {
  const rows = axis === "row" ? grid.rows.within(index, count) : grid.rows.runs;
  return rows.slice(0, SAMPLED_ROWS).flatMap((row) => {
    const isInside = ({ first, repeat }: ContentRun): boolean =>
      axis === "row" || (first < index + count && index < first + repeat);
    return contentsOf(row, true)
      .filter(isInside)
      .map(({ first, key }) => ({ row: row.first, column: first, key }));
  });
}

function heldIn(grid: Grid, axis: Axis, index: number, count: number): ConflictValue {
  const cells = filledIn(grid, axis, index, count).slice(0, MAX_LISTED);
  return Object.fromEntries(cells.map((at) => [addressOf(at), valueIn(grid.cell(at.row, at.column))]));
}

/** Whether a row has a formula over a range of the rows above it, and not over itself. */
function isTotal(grid: Grid, row: number): boolean {
  const formulas = runsIn(grid, row).flatMap(({ content }) =>
    content && typeof content === "object" && "formula" in content ? content.formula : [],
  );
  const areas = formulas.flatMap(referencesIn).map(areaOf);
  return areas.some((area) => area.rowCount > 1 && area.row + area.rowCount <= row);
}

function newOnesOf({ grids }: SharedSheet, axis: Axis): NewOnes {
  return {
    keyOf: (side, index) =>
      axis === "row"
        ? keyOf(runsIn(grids[side], index))
        : filledIn(grids[side], axis, index)
            .map(({ key }) => key)
            .join("\0"),
    isTotal: (side, index) => axis === "row" && isTotal(grids[side], index),
  };
}

/** Where a side has the first row after the base's last, and how many from there on hold something. */
function appendedBy({ grids, histories }: SharedSheet, side: Editor, end: number): { at: number; count: number } {
  const { pieces } = histories[side].alignment.places.row;
  const start = pieces.slice(0, -1).reduce((sum, { count }) => sum + count, 0);
  const from = pieces.at(-1)?.from ?? 0;
  const at = start + Math.max(end - from, 0);
  let count = 0;
  while (end > 0 && runsIn(grids[side], at + count).length > 0) count++;
  return { at, count };
}

/** Rows that both sides wrote right below the last are new rows of each, and not edits of the same empty ones. */
function takeAppendedForNew(sheet: SharedSheet): void {
  const { grids, histories } = sheet;
  const end = grids.base.extent.rowCount;
  const appended = byEditor((side) => appendedBy(sheet, side, end));
  if (appended.ours.count === 0 || appended.theirs.count === 0) return;
  const rows = byEditor((side) =>
    Array.from({ length: appended[side].count }, (_, step) => runsIn(grids[side], appended[side].at + step)),
  );
  const differs = (a: ContentRun, b: ContentRun): boolean =>
    a.key !== b.key && a.first < b.first + b.repeat && b.first < a.first + a.repeat;
  const collides = rows.ours.some((own, step) => own.some((a) => rows.theirs[step]?.some((b) => differs(a, b))));
  if (!collides && !EDITORS.some((side) => isTotal(grids[side], appended[side].at))) return;
  for (const side of EDITORS) {
    const { at, count } = appended[side];
    histories[side].alignment.places.row.remove(at, count);
    histories[side].alignment.places.row.insert(at, count);
  }
}

const spanIn = (area: Area, axis: Axis): [first: number, last: number] => [
  area[axis],
  area[axis] + area[COUNT_OF[axis]] - 1,
];

/** By band, the edits of a side in it. */
function editsByBand(bands: Bands, axis: Axis, side: Editor, edits: readonly Edit[]): Map<Band, Edit[]> {
  const found = new Map<Band, Edit[]>();
  for (const edit of edits) {
    for (const band of bands.within(side, ...spanIn(edit.area, axis))) {
      if (!found.has(band)) found.set(band, []);
      found.get(band)?.push(edit);
    }
  }
  return found;
}

/** One axis of one sheet, while its conflicts are found. */
class AxisPlanner {
  readonly bands: Bands;
  readonly #sheet: SharedSheet;
  readonly #axis: Axis;

  constructor(sheet: SharedSheet, axis: Axis) {
    this.#sheet = sheet;
    this.#axis = axis;
    this.bands = new Bands(
      byEditor((side) => sheet.histories[side].alignment.places[axis].pieces),
      newOnesOf(sheet, axis),
    );
  }

  /** What one side deleted stays if we edited it, or entered a formula that would lose all that it reads. */
  settleDeletions(): void {
    const { bands } = this;
    const disputes = EDITORS.flatMap((side) => {
      const isDeleted = ({ base, isKept }: Band): boolean => base !== undefined && !isKept;
      if (!bands.of(side).some(isDeleted)) return [];
      const edits = editsByBand(bands, this.#axis, side, [
        ...this.#sheet.histories[side].edits,
        ...this.#sheet.pasted[side],
      ]);
      const readers = new Map<Band, Edit[]>();
      for (const { area, edit } of this.#sheet.readings[side]) {
        const read = bands.within(side, ...spanIn(area, this.#axis));
        if (read.every(isDeleted) && !this.#isFilledDown(side, area, edit))
          for (const band of read) readers.set(band, [edit]);
      }
      return [...new Map([...readers, ...edits])]
        .filter(([band]) => isDeleted(band))
        .map(([band, own]) => ({ side, band, own, isRead: !edits.has(band) }));
    });
    for (const { side, band } of disputes) band.isKept = side === "ours";
    bands.count();

    for (const { side, band, own, isRead } of disputes) {
      const base = heldIn(this.#sheet.grids.base, this.#axis, band.base ?? 0, band.count);
      const reason = isRead ? "a new formula reads what the other side deleted" : undefined;
      this.#conflict(
        band.at,
        band.isKept ? band.count : 1,
        { base, ours: null, theirs: null, [side]: valuesOf(own) },
        reason,
      );
    }
  }

  /** An edit must not land on a row or column that may be another one. */
  checkUnsure(side: Editor): void {
    const { bands } = this;
    const { grids, histories, plan } = this.#sheet;
    const other = otherThan(side);
    const { unsure } = histories[side].alignment;
    if (unsure[this.#axis].size === 0) return;
    const edited = new Set(histories[other].edits.map(({ area }) => area[this.#axis]));
    const { keyOf: keyAt } = newOnesOf(this.#sheet, this.#axis);
    for (const index of unsure[this.#axis]) {
      const band = bands.holding("base", index);
      const at = (version: Editor): number => (band[version] ?? Number.NaN) + index - (band.base ?? 0);
      if (band[other] === undefined || !band.isKept || !edited.has(at(other))) continue;
      const area = bandArea(this.#axis, band.at + index - (band.base ?? 0), 1);
      const isSettled = band[side] === undefined || keyAt("ours", at("ours")) === keyAt("theirs", at("theirs"));
      if (isSettled || plan.claims.some((claim) => JSON.stringify(claim.area) === JSON.stringify(area))) continue;
      const values = {
        base: heldIn(grids.base, this.#axis, index, 1),
        ...byEditor((each) => heldIn(grids[each], this.#axis, at(each), 1)),
      };
      this.#conflict(area[this.#axis], 1, values, `it is unclear which ${this.#axis} one side's edit belongs to`);
      plan.claims.push({ area, owner: "ours" });
    }
  }

  /** A new formula over a part of the rows means nothing once the other side has mixed them with the rest. */
  checkScattered(side: Editor): void {
    const isShared = (band: Band): boolean => band.isKept && !ownerOf(band);
    const shared = this.bands.all.filter(isShared);
    if (
      this.bands
        .of(side)
        .filter(isShared)
        .every((band, index) => band === shared[index])
    )
      return;
    const ranks = new Map(shared.map((band, index) => [band, index]));
    const seen = new Set<string>();
    for (const { area, edit } of this.#sheet.readings[side]) {
      const span = spanIn(area, this.#axis);
      if (seen.has(String(span)) || this.#isFilledDown(side, area, edit)) continue;
      seen.add(String(span));
      const read = this.bands
        .within(side, ...span)
        .flatMap((band) => ranks.get(band) ?? [])
        .sort((a, b) => a - b);
      if ((read.at(-1) ?? 0) - (read[0] ?? 0) < Math.max(read.length, 1)) continue;
      const values = { base: null, ours: null, theirs: null, [side]: valuesOf([edit]) };
      this.#conflict(
        shared[read[0] ?? 0]?.at ?? 0,
        1,
        values,
        `a new formula reads ${this.#axis}s that the other side moved apart`,
      );
    }
  }

  checkOrder(): void {
    if (!this.bands.isDisputed) return;
    const values = { base: null, ours: "another order", theirs: "another order" };
    const moved = this.bands.all.find(
      (band, index, all) => (all[index + 1]?.base ?? Number.POSITIVE_INFINITY) < (band.base ?? 0),
    );
    this.#conflict(moved?.at ?? 0, 1, values, `both sides changed the order of the ${this.#axis}s`);
  }

  /** Neighbours with one owner are one claim. */
  claim(): void {
    const runs: { at: number; count: number; owner: Editor }[] = [];
    for (const band of this.bands.all) {
      const owner = band.isKept && ownerOf(band);
      const last = runs.at(-1);
      if (last && last.owner === owner && last.at + last.count === band.at) last.count += band.count;
      else if (owner) runs.push({ at: band.at, count: band.count, owner });
    }
    for (const { at, count, owner } of runs)
      this.#sheet.plan.claims.push({ area: bandArea(this.#axis, at, count), owner });
  }

  /** Whether a formula reads up to the row above it as its neighbour does, and so means whichever row is there. */
  #isFilledDown(side: Editor, area: Area, edit: Edit): boolean {
    const { row, column } = edit.area;
    const keyAt = (at: number): string | undefined =>
      runsIn(this.#sheet.grids[side], at).find(({ first }) => first === column)?.key;
    const isNear = Math.abs(area.row + area.rowCount - 1 - row) <= 1;
    return this.#axis === "row" && isNear && keyAt(row)?.startsWith("=") === true && keyAt(row) === keyAt(row - 1);
  }

  #conflict(at: number, count: number, values: Sides<ConflictValue>, reason: string | undefined): void {
    const axis = this.#axis;
    this.#sheet.plan.conflict(`${axis}s`, bandName(axis, at, count), { row: 0, column: 0, [axis]: at }, values, reason);
  }
}

/** The rows or the columns of a merged sheet. Rows are planned once the columns of all versions line up. */
export function planBands(sheet: SharedSheet, axis: Axis): Bands {
  if (axis === "row") takeAppendedForNew(sheet);
  const planner = new AxisPlanner(sheet, axis);
  planner.settleDeletions();
  planner.checkOrder();
  for (const side of EDITORS) planner.checkUnsure(side);
  for (const side of EDITORS) planner.checkScattered(side);
  planner.claim();
  return planner.bands;
}
