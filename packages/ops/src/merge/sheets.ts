/**
 * Merges the sheets of workbooks. Each of the three is given the other side's insertions, removals and renamings,
 * so that all references follow. Then they have the same shape, and can be merged cell by cell.
 */
import type { Spreadsheet } from "@odfsmith/doc";
import { type Grid, SheetEdit, type Workbook } from "@odfsmith/doc/inside";
import {
  type Area,
  type Axis,
  addressOf,
  bandArea,
  columnName,
  MAX_ROWS,
  quoteSheet,
  sameName,
} from "@odfsmith/formula";
import type { Markup } from "@odfsmith/xml";
import { contentsOf } from "../basics/contents.js";
import { keysOfBand, movesFor, type Slot, slotsOf, touches } from "./bands.js";
import { type Claim, SheetMerge, valueIn } from "./cells.js";
import { withCommentAdded } from "./comments.js";
import { type Conflicts, type ConflictValue, mapSides, SIDES, type Sides, winnerOf } from "./conflict.js";
import { historyOf, type SheetHistory } from "./history.js";
import type { Merger } from "./merger.js";

const EDITORS = ["ours", "theirs"] as const;
type Editor = (typeof EDITORS)[number];

/** One sheet of the merged workbook, or one that goes. */
interface Plan {
  /** Undefined if it goes. */
  name: string | undefined;
  readonly grids: Partial<Sides<Grid>>;
  readonly slots: Record<Axis, Slot[]>;
  readonly claims: Claim[];
  readonly comments: { row: number; column: number; comment: Markup }[];
}

/** So many cells of a conflict are listed. */
const MAX_LISTED = 50;

function valuesIn(grid: Grid, areas: readonly Area[]): ConflictValue {
  return Object.fromEntries(
    areas.slice(0, MAX_LISTED).map((area) => [addressOf(area), valueIn(grid.cell(area.row, area.column))]),
  );
}

/** The first cell of each run that holds something in a band. */
function filledIn(grid: Grid, axis: Axis, first: number, count: number): Area[] {
  const rows = (axis === "row" ? grid.rows.within(first, count) : grid.rows.runs).slice(0, MAX_LISTED);
  const areas = rows.flatMap((row) =>
    contentsOf(row, false).map((run) => ({
      row: row.first,
      rowCount: row.repeat,
      column: run.first,
      columnCount: run.repeat,
    })),
  );
  return touches(areas, axis, first, count);
}

function planBands(plan: Plan, base: Grid, histories: Record<Editor, SheetHistory>, conflicts: Conflicts): void {
  for (const axis of ["row", "column"] as const) {
    const slots = slotsOf(
      axis,
      { ours: histories.ours.grid, theirs: histories.theirs.grid },
      { ours: histories.ours.moves[axis], theirs: histories.theirs.moves[axis] },
    );
    let at = 0;
    for (const slot of slots) {
      const { starts, count } = slot;
      const [holder, ...others] = EDITORS.filter((side) => starts[side] !== undefined);
      const edits =
        holder && others.length === 0 && starts.base !== undefined
          ? touches(histories[holder].edits(), axis, starts[holder] ?? 0, count)
          : [];
      if (holder && edits.length > 0) {
        slot.isKept = holder === "ours";
        const [since, ends] = [
          conflicts.count,
          [at, at + (slot.isKept ? count - 1 : 0)].map((index) => (axis === "row" ? index + 1 : columnName(index))),
        ];
        const values = {
          base: valuesIn(base, filledIn(base, axis, starts.base ?? 0, count)),
          ours: null,
          theirs: null,
          [holder]: valuesIn(histories[holder].grid, edits),
        };
        conflicts.add(`${axis}s`, `${quoteSheet(plan.name ?? "")}!${ends.join(":")}`, values);
        const comment = conflicts.comment(since);
        if (comment) plan.comments.push({ row: 0, column: 0, [axis]: at, comment });
      }
      if (slot.isKept && holder && others.length === 0)
        plan.claims.push({ area: bandArea(axis, at, count), owner: holder });
      if (slot.isKept) at += count;
    }
    plan.slots[axis] = slots;
  }
}

const newPlan = (name: string | undefined, grids: Plan["grids"]): Plan => ({
  name,
  grids,
  slots: { row: [], column: [] },
  claims: [],
  comments: [],
});
const WHOLE_SHEET = bandArea("row", 0, MAX_ROWS);

function planSheets(documents: Sides<Spreadsheet>, books: Sides<Workbook>, conflicts: Conflicts): Plan[] {
  const histories = { ours: historyOf(documents.base, books.ours), theirs: historyOf(documents.base, books.theirs) };
  const plans = books.base.grids.flatMap((base) => {
    const [ours, theirs] = [histories.ours.get(base.name), histories.theirs.get(base.name)];
    const plan = newPlan(undefined, { base, ours: ours?.grid, theirs: theirs?.grid });
    const names = mapSides({ base, ours: ours?.grid, theirs: theirs?.grid }, (grid) => grid?.name ?? null);
    const kept = ours ?? theirs;
    if (ours && theirs) {
      plan.name = names[winnerOf(names) ?? "ours"] ?? undefined;
      if (!winnerOf(names)) conflicts.add("sheet", quoteSheet(ours.grid.name), names);
      planBands(plan, base, { ours, theirs }, conflicts);
    } else if (kept && (kept.edits().length > 0 || kept.grid.name !== base.name)) {
      plan.name = ours?.grid.name;
      conflicts.add("sheet", quoteSheet(kept.grid.name), {
        ...names,
        [ours ? "ours" : "theirs"]: { name: kept.grid.name, cells: valuesIn(kept.grid, kept.edits()) },
      });
      // From here on it is like a sheet that we have added.
      if (ours)
        return [
          newPlan(undefined, { base }),
          { ...newPlan(ours.grid.name, { ours: ours.grid }), claims: [{ area: WHOLE_SHEET, owner: "ours" as const }] },
        ];
    }
    return [plan];
  });
  for (const side of EDITORS) {
    for (const grid of books[side].grids.filter((own) => !plans.some(({ grids }) => grids[side] === own))) {
      const twin = plans.find(
        ({ name, grids }) => !grids.base && grids.ours && side === "theirs" && sameName(name ?? "", grid.name),
      );
      if (twin) Object.assign(twin, { grids: { ...twin.grids, theirs: grid }, claims: [] });
      else plans.push({ ...newPlan(grid.name, { [side]: grid }), claims: [{ area: WHOLE_SHEET, owner: side }] });
    }
  }
  // Two sheets may have come to one name. Ours keeps it.
  for (const plan of plans.filter(({ name, grids }) => name !== undefined && name !== grids.ours?.name)) {
    const wanted = plan.name ?? "";
    const isTaken = (name: string): boolean =>
      plans.some((other) => other !== plan && sameName(other.name ?? "", name));
    if (!isTaken(wanted)) continue;
    plan.name = plan.grids.ours?.name ?? wanted;
    for (let count = 2; isTaken(plan.name); count++) plan.name = `${wanted}_${count}`;
    conflicts.add("sheet", quoteSheet(plan.name), {
      base: plan.grids.base?.name ?? null,
      ours: plan.grids.ours?.name ?? null,
      theirs: wanted,
    });
  }
  return ordered(plans, books, conflicts);
}

/** Those that go come last. */
function ordered(plans: readonly Plan[], books: Sides<Workbook>, conflicts: Conflicts): Plan[] {
  const kept = plans.filter(({ name }) => name !== undefined);
  const lists = mapSides(books, ({ grids }, side) =>
    grids.flatMap((grid) => kept.filter((plan) => plan.grids[side] === grid)),
  );
  const orders = mapSides(lists, (list) =>
    list
      .filter(({ grids }) => SIDES.every((side) => grids[side]))
      .map(({ name }) => name)
      .join(", "),
  );
  const leader = winnerOf(orders) ?? "ours";
  if (!winnerOf(orders)) conflicts.add("sheet", "the order of the sheets", orders);
  const [result, others] = [[...lists[leader]], lists[leader === "ours" ? "theirs" : "ours"]];
  for (const [index, plan] of others.entries()) {
    if (result.includes(plan)) continue;
    // After the sheet that it follows, and by name among those that the other side put there.
    let at = result.indexOf(others[index - 1] ?? plan) + 1;
    const startsRun = !others[index - 1] || lists[leader].includes(others[index - 1] ?? plan);
    if (startsRun && (result[at]?.name ?? "") < (plan.name ?? ""))
      while (result[at] && !others.includes(result[at] ?? plan)) at++;
    result.splice(at, 0, plan);
  }
  return [...result, ...plans.filter((plan) => !result.includes(plan))];
}

function reshape(book: Workbook, side: keyof Sides<Grid>, plans: readonly Plan[]): void {
  for (const { name, grids, slots } of plans) {
    const grid = grids[side];
    if (grid && name === undefined) SheetEdit.removeGrid(book, grid);
    for (const axis of ["row", "column"] as const) {
      for (const { at, count } of grid && name !== undefined ? movesFor(side, slots[axis]) : [])
        if (grid) (count > 0 ? SheetEdit.insertBand : SheetEdit.deleteBand)(book, grid, axis, at, Math.abs(count));
    }
  }
  const kept = plans.flatMap(({ name, grids }) => (name === undefined ? [] : [{ name, grid: grids[side] }]));
  const renamed = kept.flatMap(({ name, grid }) => (grid && grid.name !== name ? [{ name, grid }] : []));
  // A name may still be that of a sheet which is to get another.
  if (renamed.some(({ name }) => book.find(name)))
    for (const [index, { grid }] of renamed.entries())
      SheetEdit.renameGrid(book, grid, `Merging ${index} of ${book.grids.length}`);
  for (const { name, grid } of renamed) SheetEdit.renameGrid(book, grid, name);
  for (const [index, { name, grid }] of kept.entries()) {
    if (grid) SheetEdit.moveGrid(book, grid, index);
    else SheetEdit.addGrid(book, name, index);
  }
}

/** Where both sides have added rows right below the last, and wrote different things in a cell there, makes room for both. */
function partAppended(books: Sides<Workbook>, grids: Sides<Grid>, claims: Claim[]): void {
  const start = grids.base.extent.rowCount;
  const hasContent = (grid: Grid, row: number): boolean =>
    (grid.rows.at(row)?.summary.width ?? 0) > 0 && keysOfBand(grid, "row", row, 1)[0] !== "";
  const counts = mapSides(grids, (grid) => {
    let count = 0;
    while (start > 0 && hasContent(grid, start + count)) count++;
    return count;
  });
  const collides = (row: number): boolean => {
    const [own = [], other = []] = EDITORS.map((side) => grids[side].rows.at(row)).map((run) =>
      run ? contentsOf(run, false) : [],
    );
    return own.some((a) =>
      other.some((b) => a.key !== b.key && a.first < b.first + b.repeat && b.first < a.first + a.repeat),
    );
  };
  let at = start;
  while (at < start + Math.min(counts.ours, counts.theirs) && !collides(at)) at++;
  if (at === start + Math.min(counts.ours, counts.theirs)) return;
  const [own, other] = EDITORS.map((side) => keysOfBand(grids[side], "row", at, start + counts[side] - at).join());
  const [first, second] = (own ?? "") <= (other ?? "") ? EDITORS : ([EDITORS[1], EDITORS[0]] as const);
  const [count, rest] = [start + counts[first] - at, start + counts[second] - at];
  // Each sheet gets as many rows, so that references to what lies below stay alike.
  SheetEdit.insertBand(books[second], grids[second], "row", at, count);
  for (const side of [first, "base"] as const) SheetEdit.insertBand(books[side], grids[side], "row", at + count, count);
  claims.push(
    { area: bandArea("row", at, count), owner: first },
    { area: bandArea("row", at + count, rest), owner: second },
  );
}

/** Gives all three the same sheets, rows and columns. Returns what then merges the cells into ours. */
export function alignSheets(documents: Sides<Spreadsheet>, conflicts: Conflicts): (merger: Merger) => void {
  const books = mapSides(documents, ({ workbook }) => workbook);
  const plans = planSheets(documents, books, conflicts);
  const reshaped = mapSides(books, (book, side) => {
    const { revision } = book.content;
    book.results.isSuspended = side !== "ours";
    reshape(book, side, plans);
    return book.content.revision !== revision;
  });
  const sheets = plans.flatMap((plan) =>
    plan.name === undefined ? [] : [{ ...plan, grids: mapSides(books, (book) => book.grid(plan.name ?? "")) }],
  );
  for (const { grids, claims } of sheets) partAppended(books, grids, claims);

  return (merger) => {
    const merges = sheets.map(({ grids, claims }) => ({
      grid: grids.ours,
      merge: new SheetMerge(merger, books, grids, claims),
    }));
    for (const { merge } of merges) merge.compare();
    // A side's structure is what the other had to be given.
    const hasEdited = (side: Editor): boolean =>
      reshaped[side === "ours" ? "theirs" : "ours"] || merges.some(({ merge }) => merge.edits[side].length > 0);
    const editor = !hasEdited("theirs") ? "ours" : hasEdited("ours") ? undefined : "theirs";
    for (const { merge } of merges) merge.write(editor);
    for (const { grid, merge } of editor ? [] : merges)
      for (const area of [...merge.edits.ours, ...merge.edits.theirs]) books.ours.results.cellsChanged(grid, area);
    for (const { grids, comments } of sheets) {
      for (const { comment, ...at } of comments)
        grids.ours.edit({ ...at, rowCount: 1, columnCount: 1 }, (cell) => withCommentAdded(cell, comment));
    }
  };
}
