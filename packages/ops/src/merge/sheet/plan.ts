/** Which sheets the merged workbook has, under which names, and in which order. */
import type { Grid, Workbook } from "@odfsmith/doc/inside";
import {
  type Area,
  type Axis,
  addressOf,
  bandArea,
  MAX_ROWS,
  type Position,
  quoteSheet,
  sameName,
} from "@odfsmith/formula";
import type { Markup } from "@odfsmith/xml";
import type { Conflict, Conflicts, ConflictValue } from "../conflict.js";
import { interleave, mergeOrder } from "../order.js";
import { byEditor, EDITORS, type Editor, type Editors, mapSides, type Side, type Sides, winnerOf } from "../sides.js";
import type { Bands } from "./bands.js";
import type { Edit, SheetHistory } from "./history.js";

/** Cells of the merged sheet that one side alone has a say in. */
export interface Claim {
  readonly area: Area;
  readonly owner: Editor;
}

/** So many cells of a conflict are listed. */
export const MAX_LISTED = 50;

/** Some edits as a conflict lists them. */
export function valuesOf(edits: readonly Edit[]): ConflictValue {
  return Object.fromEntries(edits.slice(0, MAX_LISTED).map(({ area, value }) => [addressOf(area), value]));
}

/** One sheet of the merged workbook, or one that goes. */
export class SheetPlan {
  /** Undefined if it goes. */
  name: string | undefined;
  readonly grids: Partial<Record<Side, Grid>> = {};
  readonly histories: Partial<Record<Editor, SheetHistory>> = {};
  /** Only for a sheet that all three versions have. */
  readonly bands: Partial<Record<Axis, Bands>> = {};
  readonly claims: Claim[] = [];
  readonly comments: (Position & { readonly comment: Markup })[] = [];
  readonly #conflicts: Conflicts;

  constructor(conflicts: Conflicts) {
    this.#conflicts = conflicts;
  }

  /** Adds a conflict about some cells of the merged sheet, and a comment on the first of them. */
  conflict(kind: Conflict["kind"], range: string, at: Position, values: Sides<ConflictValue>, reason?: string): void {
    const since = this.#conflicts.count;
    this.#conflicts.add(kind, `${quoteSheet(this.name ?? "")}!${range}`, values, reason);
    const comment = this.#conflicts.comment(since);
    if (comment) this.comments.push({ row: at.row, column: at.column, comment });
  }
}

/** A side's formulas that read one of its sheets, from another sheet. */
type Readers = (side: Editor, sheet: string) => Edit[];

/** A sheet that a side has deleted stays only if we have worked on it, or with it. */
function settleDeletion(plan: SheetPlan, readersOf: Readers, conflicts: Conflicts): void {
  const side = plan.histories.ours ? "ours" : "theirs";
  const kept = plan.histories[side];
  if (!kept) return;
  const { name } = kept.grid;
  const readers = readersOf(side, name);
  if (kept.edits.length + readers.length === 0 && name === kept.baseName) return;

  const values = {
    base: kept.baseName ?? null,
    ours: null,
    theirs: null,
    [side]: { name, cells: valuesOf([...kept.edits, ...readers]) },
  };
  conflicts.add(
    "sheet",
    quoteSheet(name),
    values,
    readers.length > 0 ? "a new formula reads a sheet that the other side deleted" : undefined,
  );
  if (side === "ours") plan.name = name;
}

/** Two sheets may have come to one name. Ours keeps it. */
function makeNamesUnique(plans: readonly SheetPlan[], conflicts: Conflicts): void {
  for (const plan of plans) {
    const { name: wanted, grids } = plan;
    const isTaken = (name: string): boolean =>
      plans.some((other) => other !== plan && sameName(other.name ?? "", name));
    if (wanted === undefined || wanted === grids.ours?.name || !isTaken(wanted)) continue;
    plan.name = grids.ours?.name ?? wanted;
    for (let count = 2; isTaken(plan.name); count++) plan.name = `${wanted}_${count}`;
    conflicts.add("sheet", quoteSheet(plan.name), {
      base: grids.base?.name ?? null,
      ours: grids.ours?.name ?? null,
      theirs: wanted,
    });
  }
}

/** Those that go come last. */
function ordered(plans: readonly SheetPlan[], books: Sides<Workbook>, conflicts: Conflicts): SheetPlan[] {
  const lists = mapSides(books, ({ grids }, side) =>
    grids.flatMap((grid) => plans.filter((plan) => plan.grids[side] === grid)),
  );
  // A sheet that both have added has its place from us.
  const theirs = lists.theirs.filter(({ grids }) => grids.base || !grids.ours);
  const { items, isDisputed } = mergeOrder({ ...lists, theirs }, (runs) => {
    const keys = byEditor((side) => runs[side].map((plan) => `${plan.grids[side]?.name} ${side}`));
    return interleave(runs, keys, (own) => own);
  });
  const names = mapSides(books, ({ grids }) => grids.map(({ name }) => name).join(", "));
  if (isDisputed) conflicts.add("sheet", "the order of the sheets", names);
  return [...items.filter(({ name }) => name !== undefined), ...plans.filter(({ name }) => name === undefined)];
}

/** A plan for each sheet that any version has. */
export function planSheets(
  books: Sides<Workbook>,
  histories: Editors<readonly SheetHistory[]>,
  readersOf: Readers,
  conflicts: Conflicts,
): SheetPlan[] {
  const plans = books.base.grids.map((grid) => {
    const plan = new SheetPlan(conflicts);
    plan.grids.base = grid;
    return plan;
  });
  for (const side of EDITORS) {
    for (const history of histories[side]) {
      const { baseName, grid } = history;
      const isOwn = ({ grids }: SheetPlan): boolean =>
        baseName === undefined
          ? !grids.base && sameName(grids.ours?.name ?? "", grid.name)
          : grids.base?.name === baseName;
      const plan = plans.find(isOwn) ?? new SheetPlan(conflicts);
      if (!plans.includes(plan)) plans.push(plan);
      plan.grids[side] = grid;
      plan.histories[side] = history;
    }
  }

  for (const plan of plans) {
    const { base, ours, theirs } = plan.grids;
    const names = mapSides({ base, ours, theirs }, (grid) => grid?.name ?? null);
    if (base && !(ours && theirs)) settleDeletion(plan, readersOf, conflicts);
    else plan.name = names[winnerOf(names) ?? "ours"] ?? undefined;
    if (base && ours && theirs && !winnerOf(names)) conflicts.add("sheet", quoteSheet(ours.name), names);
    if (!ours || !theirs) plan.claims.push({ area: bandArea("row", 0, MAX_ROWS), owner: ours ? "ours" : "theirs" });
  }
  makeNamesUnique(plans, conflicts);
  return ordered(plans, books, conflicts);
}
