/**
 * Merges workbooks. Each of the three is given the other side's insertions, removals, moves and renamings, so that all
 * references follow. Then the same cell is in the same place in all of them, and they are merged cell by cell.
 */

import type { Spreadsheet } from "@odfsmith/doc";
import type { Workbook } from "@odfsmith/doc/inside";
import { type Axis, cellArea } from "@odfsmith/formula";
import { childrenOf, elementsIn, type Markup } from "@odfsmith/xml";
import { usedValidations } from "../../basics/validations.js";
import { nameValidationsAlike, setValidations, validationsOf } from "../../derived/validations.js";
import { visibleMarkup } from "../../operations/xml/outline.js";
import { withCommentAdded } from "../comments.js";
import type { Conflicts } from "../conflict.js";
import { byEditor, EDITORS, type Editor, type Editors, mapSides, otherThan, SIDES, type Sides } from "../sides.js";
import type { Merger } from "../xml/merger.js";
import { SheetMerge } from "./cells.js";
import { brokenReferences, checkEntries, type Entry, entriesOf } from "./check.js";
import { findFilled, refill } from "./filled.js";
import { historyOf, type SheetHistory } from "./history.js";
import { type KeyColumns, keysIn } from "./keys.js";
import { replayPastes } from "./pastes.js";
import { planSheets, type SheetPlan } from "./plan.js";
import { planBands, type SharedSheet } from "./plan-bands.js";
import { NewRows } from "./ranges.js";
import { type Reading, readingsOf } from "./readings.js";
import { reshapeBands, reshapeSheets, type SortedColumns } from "./reshape.js";

/** What any formula may depend on, besides cells. */
const GIVENS = /^table:(named-expressions|calculation-settings|database-ranges|label-ranges)$/;

function givensOf(book: Workbook): string {
  const givens = [...elementsIn(visibleMarkup(book.body))].filter(({ name }) => GIVENS.test(name));
  return JSON.stringify(givens.filter((each) => childrenOf(each).length + Object.keys(each.attributes).length > 0));
}

function sortedColumnsOf({ plan, histories }: SharedSheet): SortedColumns {
  for (const side of EDITORS) {
    const { sortedColumns } = histories[side].alignment;
    if (!sortedColumns) continue;
    const column = plan.bands.column?.merged(side, sortedColumns.first) ?? sortedColumns.first;
    const last = plan.bands.column?.merged(side, sortedColumns.last) ?? sortedColumns.last;
    return { column, columnCount: last - column + 1 };
  }
  return undefined;
}

/** The steps are to be taken in their order here. Ours becomes the merged workbook. */
export class BookMerge {
  readonly newRows: NewRows;
  readonly #books: Sides<Workbook>;
  readonly #conflicts: Conflicts;
  readonly #plans: readonly SheetPlan[];
  readonly #entries = new Map<SheetPlan, Entry[]>();
  readonly #broken: Sides<number>;
  /** Whether each side has changed the structure, which the other then had to be given. */
  readonly #hasReshaped: Editors<boolean>;
  readonly #firstConflict: number;
  #spareValidations: string[] = [];

  /** Gives all three the same sheets, rows and columns. */
  constructor(documents: Sides<Spreadsheet>, keys: KeyColumns | undefined, conflicts: Conflicts) {
    const books = mapSides(documents, ({ workbook }) => workbook);
    this.#books = books;
    this.#conflicts = conflicts;
    this.#firstConflict = conflicts.count;
    this.#broken = mapSides(books, (book) => brokenReferences(book).length);
    const keysOf = keysIn(books.base, keys);
    const histories = byEditor((side) => historyOf(documents.base, books[side], keysOf));
    const readings = byEditor((side) => readingsOf(histories[side]));
    const readersOf = (side: Editor, sheet: string) =>
      readings[side](sheet)
        .filter(({ home }) => home !== sheet)
        .map(({ edit }) => edit);
    this.#plans = planSheets(books, histories, readersOf, conflicts);
    for (const plan of this.#plans) this.#entries.set(plan, entriesOf(plan));

    const revisions = mapSides(books, ({ content }) => content.revision);
    books.ours.results.begin();
    for (const side of SIDES) books[side].results.isSuspended = side !== "ours";
    this.#reshape(histories, readings);
    this.#hasReshaped = byEditor((side) => books[otherThan(side)].content.revision !== revisions[otherThan(side)]);
    this.newRows = new NewRows(this.#plans);
    this.#shareValidations();
  }

  /** Merges the cells into ours, and drops the results that may not hold. */
  mergeCells(merger: Merger): void {
    const books = this.#books;
    const isKeptAgainstThem = (plan: SheetPlan): boolean =>
      (plan.name !== undefined && !!plan.grids.base && !plan.grids.theirs) ||
      Object.values(plan.bands).some(({ all }) =>
        all.some((band) => band.isKept && band.base !== undefined && band.theirs === undefined),
      );
    const context = { merger, books, newRows: this.newRows, keepsDeleted: this.#plans.some(isKeptAgainstThem) };
    const merges = this.#plans.filter(({ name }) => name !== undefined).map((plan) => new SheetMerge(context, plan));
    for (const merge of merges) merge.compare();

    const givens = mapSides(books, givensOf);
    const hasOtherRows = merges.some((merge) => merge.hasOtherRows);
    const hasEdited = (side: Editor): boolean =>
      this.#hasReshaped[side] || givens[side] !== givens.base || merges.some(({ edits }) => edits[side].length > 0);
    const editors = EDITORS.filter(hasEdited);
    const editor = editors.length < 2 ? (editors[0] ?? "ours") : undefined;
    for (const merge of merges) merge.write(editor);

    const { results } = books.ours;
    if (hasOtherRows) results.visibilityWillChange();
    if (editor) return;
    for (const { grid, edits } of merges) {
      if (givens.ours !== givens.theirs) results.dropIn(grid);
      else for (const area of [...edits.ours, ...edits.theirs]) results.cellsChanged(grid, area);
    }
  }

  /** Call once all parts are merged. It checks the result, and shows the conflicts in their cells. */
  finish(): void {
    const book = this.#books.ours;
    if (this.#spareValidations.length > 0) {
      const used = usedValidations(book);
      const isKept = ([name]: [string, Markup]): boolean => used.has(name) || !this.#spareValidations.includes(name);
      setValidations(
        book,
        [...validationsOf(book)].filter(isKept).map(([, rule]) => rule),
      );
    }
    if (this.#conflicts.count === this.#firstConflict) this.#check();
    for (const { name, comments } of this.#plans) {
      const grid = book.find(name ?? "") ?? book.grid(0);
      for (const { row, column, comment } of comments)
        grid.edit(cellArea(row, column), (cell) => withCommentAdded(cell, comment));
    }
  }

  #check(): void {
    const book = this.#books.ours;
    for (const [plan, entries] of this.#entries)
      if (plan.name !== undefined) checkEntries(plan, book.grid(plan.name), entries);
    const broken = brokenReferences(book);
    const { base, ours, theirs } = this.#broken;
    if (broken.length <= Math.max(ours + theirs - base, ours, theirs)) return;
    const values = { base: null, ours: null, theirs: null };
    this.#conflicts.add(
      "cell",
      broken.slice(0, 10).join(", "),
      values,
      "together, the two sides' deletions break a reference",
    );
  }

  #reshape(histories: Editors<readonly SheetHistory[]>, readings: Editors<(sheet: string) => Reading[]>): void {
    const books = this.#books;
    const plans = this.#plans;
    const names = byEditor(
      (side) => new Map(plans.flatMap((plan) => (plan.grids[side] ? [[plan.grids[side].name, plan] as const] : []))),
    );
    const shared = plans.flatMap((plan): SharedSheet[] => {
      const { base, ours, theirs } = plan.grids;
      if (!base || !ours || !theirs) return [];
      const grids = { base, ours, theirs };
      const pasted = byEditor((side) => {
        const pastes = histories[side]
          .flatMap((each) => each.pastes)
          .filter(({ toSheet }) => toSheet === grids[side].name);
        return pastes.map(({ area, to }) => ({ area: { ...area, ...to }, value: "pasted cells", formula: null }));
      });
      const own = byEditor((side) => plan.histories[side] as SheetHistory);
      return [{ plan, grids, histories: own, readings: byEditor((side) => readings[side](grids[side].name)), pasted }];
    });

    for (const sheet of shared) this.#reshapeAxis(sheet, "column");
    for (const sheet of shared) this.#reshapeAxis(sheet, "row");
    for (const side of SIDES) reshapeSheets(books[side], side, plans);
    // What was entered in a block has gone with it, so it is no longer where the check would look.
    if (replayPastes(books, plans, names)) this.#entries.clear();
  }

  #reshapeAxis(sheet: SharedSheet, axis: Axis): void {
    const { plan, grids } = sheet;
    const bands = planBands(sheet, axis);
    const versions = mapSides(grids, (grid, side) => ({ book: this.#books[side], grid, side }));
    const filled = mapSides(versions, (version) => (axis === "row" ? findFilled(version, bands) : []));
    plan.bands[axis] = bands;
    for (const side of SIDES) reshapeBands(versions[side], axis, bands, sortedColumnsOf(sheet));
    const isFilledIn = (row: number, column: number): boolean =>
      EDITORS.some((side) => grids[side].read(row, column)?.isEmpty === false);
    for (const side of SIDES) refill(versions[side], filled[side], isFilledIn);
  }

  /** All three get all validations, under the same names. Then only the cells say which ones a side has set. */
  #shareValidations(): void {
    const books = this.#books;
    const all = validationsOf(books.ours);
    for (const side of ["base", "theirs"] as const) {
      nameValidationsAlike(books[side], all);
      for (const [name, rule] of validationsOf(books[side])) all.set(name, rule);
    }
    const own = mapSides(books, validationsOf);
    this.#spareValidations = [...all.keys()].filter(
      (name) => own.base.has(name) && EDITORS.some((side) => !own[side].has(name)),
    );
    for (const side of SIDES) if (own[side].size < all.size) setValidations(books[side], [...all.values()]);
  }
}
