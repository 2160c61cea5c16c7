/** Makes each side's cutting and pasting in the other versions too, so that edits and references go with the cells. */
import { type Grid, SheetEdit, type Workbook } from "@odfsmith/doc/inside";
import { type Area, addressOfArea, COUNT_OF, contains, overlap } from "@odfsmith/formula";
import { OdfError } from "@odfsmith/xml";
import { EDITORS, type Editor, otherThan, type Side, type Sides } from "../sides.js";
import type { SheetPlan } from "./plan.js";

/** Cells of a merged sheet. */
interface Block {
  readonly plan: SheetPlan;
  readonly area: Area;
}

interface Paste {
  readonly side: Editor;
  readonly home: SheetPlan;
  /** As the side has it, for a message. */
  readonly range: string;
  /** Undefined where the other side has torn the block. */
  readonly from: Block | undefined;
  readonly to: Block | undefined;
}

/** An area of a side in the merged sheet, if it is still there in one piece. */
export function mergedArea(plan: SheetPlan, side: Editor, area: Area): Area | undefined {
  const merged = { ...area };
  for (const axis of ["row", "column"] as const) {
    const bands = plan.bands[axis];
    if (!bands) continue;
    const last = area[axis] + area[COUNT_OF[axis]] - 1;
    const first = bands.merged(side, area[axis]);
    const isWhole = bands
      .within(side, area[axis], last)
      .every((band) => band.isKept && band.at - (band[side] ?? 0) === (first ?? 0) - area[axis]);
    if (first === undefined || !isWhole) return undefined;
    merged[axis] = first;
  }
  return plan.name === undefined ? undefined : merged;
}

/** `names` has the plan for each name that a side gave a sheet. */
function pastesOf(plans: readonly SheetPlan[], side: Editor, names: ReadonlyMap<string, SheetPlan>): Paste[] {
  const blockOf = (plan: SheetPlan | undefined, own: Area): Block | undefined => {
    const area = plan && mergedArea(plan, side, own);
    return area && { plan, area };
  };
  return plans.flatMap((home) =>
    (home.histories[side]?.pastes ?? []).map(({ area, toSheet, to }) => ({
      side,
      home,
      range: addressOfArea(area),
      from: blockOf(home, area),
      to: blockOf(names.get(toSheet), { ...area, ...to }),
    })),
  );
}

const meet = (a: Block | undefined, b: Block | undefined): boolean =>
  !!a && a.plan === b?.plan && !!overlap(a.area, b.area);
const isSameBlock = (a: Block | undefined, b: Block | undefined): boolean =>
  a?.plan === b?.plan && JSON.stringify(a?.area) === JSON.stringify(b?.area);
const isTwin = (a: Paste, b: Paste): boolean => isSameBlock(a.from, b.from) && isSameBlock(a.to, b.to);

/** Whether pasting would write over something that the other side has entered. */
function overwrites({ side, from, to }: Paste): boolean {
  const other = otherThan(side);
  return (to?.plan.histories[other]?.edits ?? []).some((edit) => {
    const area = to && mergedArea(to.plan, other, edit.area);
    const isCarried = area && from?.plan === to?.plan && from && contains(from.area, area);
    return area && to && overlap(area, to.area) && !isCarried;
  });
}

function paste(book: Workbook, { from, to }: Paste): boolean {
  if (!from || !to) return false;
  const gridOf = ({ plan }: Block): Grid => book.grid(plan.name ?? "");
  try {
    SheetEdit.moveArea({ book, grid: gridOf(from), area: from.area }, { book, grid: gridOf(to), area: to.area });
    return true;
  } catch (error) {
    if (error instanceof OdfError) return false;
    throw error;
  }
}

/** Call once all versions have the merged sheets, rows and columns. Returns whether anything was pasted. */
export function replayPastes(
  books: Sides<Workbook>,
  plans: readonly SheetPlan[],
  names: Record<Editor, ReadonlyMap<string, SheetPlan>>,
): boolean {
  const all = EDITORS.flatMap((side) => pastesOf(plans, side, names[side]));
  for (const own of all) {
    const others = all.filter(({ side }) => side !== own.side);
    const isShared = others.some((other) => isTwin(own, other));
    const clashes = (other: Paste): boolean =>
      [own.from, own.to].some((block) => meet(block, other.from) || meet(block, other.to));
    if (isShared && own.side === "theirs") continue;

    const versions: Side[] = isShared ? ["base"] : [otherThan(own.side), "base"];
    const isClear = isShared || !(others.some(clashes) || overwrites(own));
    if (isClear && versions.every((side) => paste(books[side], own))) continue;
    const values = { base: null, ours: null, theirs: null, [own.side]: `${own.range} cut and pasted` };
    const at = own.from?.area ?? { row: 0, column: 0 };
    own.home.conflict("cell", own.range, at, values, "one side moved cells where the other side has worked too");
  }
  return all.length > 0;
}
