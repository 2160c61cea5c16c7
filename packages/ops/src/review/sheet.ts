/** Tells what the operations of a diff did to each sheet. */

import { CellContent, type Grid, type Workbook } from "@odfsmith/doc/inside";
import { type Area, type Axis, addressOfArea, overlap, quoteSheet } from "@odfsmith/formula";
import { childrenOf, type Markup, markup } from "@odfsmith/xml";
import { contentsOf } from "../basics/contents.js";
import type { SheetChange } from "../operations/change.js";
import type { PasteEffect, SheetEffect, ShiftEffect, WrittenCells } from "../operations/operation.js";
import { effectOf } from "../operations/registry.js";
import { bandName } from "../operations/sheet/target.js";
import { differencesOf, snapshotsOf } from "./describe.js";
import { Alignment, excerptOf } from "./excerpt.js";
import type { Teller } from "./rehearsal.js";
import type { Note, Section } from "./section.js";
import { spellContent, tally } from "./words.js";

/** So many removed cells are listed. */
const MAX_LISTED = 8;

/** A list of places that is so long takes no further one. */
const LONG_PLACE = 60;

const NO_CONTENT = { value: null, formula: null };

/** A cell without its value, and without its text if that is plain. */
function shellOf(cell: Markup): Markup {
  const attributes = Object.entries(cell.attributes).filter(
    ([key]) => !CellContent.VALUE_ATTRIBUTES.has(key) && !/formula|repeated/.test(key),
  );
  const children = childrenOf(cell).filter((child) => !CellContent.isCellText(child) || childrenOf(child).length > 0);
  return markup("table:table-cell", Object.fromEntries(attributes), children);
}

/** A colon and the first contents of some rows or columns, or "" if they are empty. */
function heldIn(grid: Grid, axis: Axis, first: number, count: number): string {
  const rows = axis === "row" ? grid.rows.within(first, count) : grid.rows.runs;
  const held: string[] = [];
  for (const row of rows) {
    for (const { first: column, repeat } of contentsOf(row, false)) {
      const isInside = axis === "row" || (column < first + count && first < column + repeat);
      if (isInside) held.push(spellContent(CellContent.contentOf(grid.cell(row.first, column))));
    }
    if (held.length > MAX_LISTED) return `: ${held.slice(0, MAX_LISTED).join(", ")}, …`;
  }
  return held.length > 0 ? `: ${held.join(", ")}` : "";
}

/** Takes the operations on one sheet in their order, as each counts rows and columns as those before have left them. */
class SheetReview {
  /** Missing for an added sheet. */
  readonly #old: Grid | undefined;
  /** Missing for a deleted sheet. */
  readonly #now: Grid | undefined;
  readonly #title: string;
  readonly #alignments = { row: new Alignment(), column: new Alignment() };
  /** What became of the sheet as a whole, such as "moved". */
  readonly #states: string[] = [];
  readonly #notes: Note[] = [];
  readonly #cells: Note[] = [];
  /** Where the cells in `#cells` are. */
  readonly #areas: Area[] = [];
  readonly #pastes: { from: Area; to: Area }[] = [];
  readonly #counts = { cells: 0, results: 0, others: 0 };

  constructor(old: Grid | undefined, now: Grid | undefined) {
    this.#old = old;
    this.#now = now;
    this.#title = (now ?? old)?.name ?? "";
  }

  add(change: SheetChange, lines: readonly Note[]): void {
    const effect = effectOf(change);
    if (effect?.kind === "cells") for (const written of effect.written) this.#compare(written);
    else if (effect?.kind === "move") this.#alignments[effect.axis].move(effect.at, effect.count, effect.to);
    else if (effect?.kind === "sort") this.#alignments.row.places.reorder(effect.area.row, effect.order);
    else if (effect?.kind === "paste") this.#addPaste(effect);

    for (const line of lines) {
      if (effect?.kind === "sheet") this.#addState(line.text);
      else if (effect?.kind === "shift") this.#addShift(effect, line);
      else this.#addOther(line.place === this.#title ? "" : line.place, line.text);
    }
  }

  finish(): Section {
    if (this.#notes.length + this.#cells.length === 0) this.#addOther("", "stored results added or dropped");
    const { row, column } = this.#alignments;
    const counts = [
      ...this.#states,
      ...tally(this.#counts.cells, "cell", "changed"),
      ...tally(this.#counts.results, "result", "changed"),
      ...tally(row.inserted, "row", "inserted"),
      ...tally(row.removed, "row", "removed"),
      ...tally(column.inserted, "column", "inserted"),
      ...tally(column.removed, "column", "removed"),
      ...tally(this.#counts.others, "other change"),
    ];
    return {
      title: this.#title,
      counts,
      notes: this.#notes,
      cells: this.#cells,
      redlines: [],
      excerpt: () => excerptOf(this.#old, this.#now, this.#alignments, this.#areas),
    };
  }

  #noteAt(range: string, text: string): Note {
    const sheet = quoteSheet(this.#title);
    return { place: range ? `${sheet}!${range}` : sheet, text };
  }

  #addPaste({ area, to, toSheet }: PasteEffect): void {
    if (toSheet === this.#title) this.#pastes.push({ from: area, to: { ...area, ...to } });
    this.#areas.push(area, ...(toSheet === this.#title ? [{ ...area, ...to }] : []));
  }

  #addState(state: string): void {
    const deleted = this.#now ? undefined : this.#old;
    const held = deleted ? heldIn(deleted, "row", 0, deleted.extent.rowCount) : "";
    this.#states.push(state);
    this.#notes.push(this.#noteAt("", `sheet ${state}${held}`));
  }

  /** What is removed is told by the place that it had in the old version, and with what it held. */
  #addShift({ axis, at, count }: ShiftEffect, { place, text }: Note): void {
    const alignment = this.#alignments[axis];
    if (count > 0) {
      this.#notes.push(this.#noteAt(place, text));
    } else {
      const first = alignment.oldOf(at) ?? at;
      const held = this.#old ? heldIn(this.#old, axis, first, -count) : "";
      this.#notes.push(this.#noteAt(bandName(axis, first, -count), text + held));
    }
    alignment.add(at, count);
  }

  /** The same text for several places in a row is one note. */
  #addOther(range: string, text: string): void {
    const last = this.#notes.at(-1);
    if (range && last?.text === text && last.place.length < LONG_PLACE) {
      this.#notes[this.#notes.length - 1] = { text, place: `${last.place},${range}` };
      return;
    }
    this.#counts.others++;
    this.#notes.push(this.#noteAt(range, text));
  }

  #addCells(area: Area, count: "cells" | "results", text: string): void {
    this.#cells.push(this.#noteAt(addressOfArea(area), text));
    this.#counts[count] += area.rowCount * area.columnCount;
    this.#areas.push(area);
  }

  /** Undefined in a row, column or sheet that is new. */
  #oldCellAt(area: Area): Markup | undefined {
    const { from = area, to = area } = this.#pastes.findLast((paste) => overlap(paste.to, area)) ?? {};
    const row = this.#alignments.row.oldOf(area.row + from.row - to.row);
    const column = this.#alignments.column.oldOf(area.column + from.column - to.column);
    return row === undefined || column === undefined ? undefined : this.#old?.cell(row, column);
  }

  #compare(written: WrittenCells): void {
    const { area } = written;
    const before = this.#oldCellAt(area);
    const after = this.#now?.cell(area.row, area.column);
    const hasOtherContent = this.#compareContent(written, before, after);

    if (hasOtherContent && !written.hasXml) return;
    const snapshotOf = (grid: Grid | undefined, cell: Markup | undefined) =>
      grid && cell ? snapshotsOf({ part: grid.element.part, elements: [shellOf(cell)] }) : [];
    const texts = before
      ? differencesOf({ old: snapshotOf(this.#old, before), now: snapshotOf(this.#now, after) })
      : [];
    for (const text of texts) this.#addOther(addressOfArea(area), text.replace(/^table cell: /, ""));
    const shown = [before, after].map((cell) => (cell ? CellContent.contentOf(cell).text : ""));
    if (!hasOtherContent && texts.length === 0 && shown[0] !== shown[1])
      this.#addOther(addressOfArea(area), `shown as ${shown.map((text) => JSON.stringify(text)).join(" → ")}`);
  }

  /** Returns whether the value, formula or result differs, even where that is not worth a note. */
  #compareContent({ area, setsFormula }: WrittenCells, before: Markup | undefined, after: Markup | undefined): boolean {
    const was = before ? CellContent.contentOf(before) : NO_CONTENT;
    const is = after ? CellContent.contentOf(after) : NO_CONTENT;
    // References that only followed their cells are no edit, so of a formula that stays only the result counts.
    const formulaStays = is.formula !== null && !setsFormula;
    const oldText = spellContent(formulaStays ? { value: was.value, formula: null } : was);
    const text = spellContent(formulaStays ? { value: is.value, formula: null } : is);
    if (oldText === text) return false;

    // A result that was dropped, or is there at last, is no new number.
    const hasBothResults = was.value !== null && is.value !== null;
    if (!formulaStays) this.#addCells(area, "cells", `${oldText} → ${text}`);
    else if (hasBothResults) this.#addCells(area, "results", `${oldText} → ${text} (result)`);
    return true;
  }
}

function reviewSheet(
  old: Grid | undefined,
  now: Grid | undefined,
  changes: readonly SheetChange[],
  tell: Teller,
): Section {
  const review = new SheetReview(old, now);
  for (const change of changes) review.add(change, tell(change));
  return review.finish();
}

/** The names that an operation's sheet has before and after it. */
function namesAround(change: SheetChange): Omit<SheetEffect, "kind"> {
  const effect = effectOf(change);
  return effect?.kind === "sheet" ? effect : { oldName: change.sheet, newName: change.sheet };
}

/** A section for each sheet that changed: first the deleted ones, then the others in their new order. */
export function sheetSections(old: Workbook, now: Workbook, changes: readonly SheetChange[], tell: Teller): Section[] {
  // By the name that each has at the time of an operation, a sheet's name in the old version and its operations.
  const sheets = new Map(
    old.grids.map(({ name }) => [name, { oldName: name as string | undefined, own: [] as SheetChange[] }]),
  );
  const sections: Section[] = [];
  for (const change of changes) {
    const { oldName, newName } = namesAround(change);
    const sheet = sheets.get(oldName ?? "") ?? { oldName: undefined, own: [] };
    sheet.own.push(change);
    if (oldName !== undefined) sheets.delete(oldName);
    if (newName !== undefined) sheets.set(newName, sheet);
    else sections.push(reviewSheet(old.find(sheet.oldName ?? ""), undefined, [change], tell));
  }

  for (const grid of now.grids) {
    const { oldName, own = [] } = sheets.get(grid.name) ?? {};
    if (own.length > 0) sections.push(reviewSheet(old.find(oldName ?? ""), grid, own, tell));
  }
  return sections;
}
