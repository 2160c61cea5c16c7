/** Tells what the operations of a diff did to one sheet. */
import {
  type Area,
  type Axis,
  addressOfArea,
  columnName,
  contentOf,
  type Grid,
  parseAddress,
  quoteSheet,
} from "@odfsmith/doc";
import { childOf, childrenOf, type Markup, textOf } from "@odfsmith/xml";
import { contentsOf } from "../basics/contents.js";
import type { CellChange, OnColumns, SetCells, SheetChange } from "../operations/sheet/changes.js";
import { firstOf } from "../operations/sheet/target.js";
import { Alignment, excerptOf } from "./excerpt.js";
import type { Note, Section } from "./section.js";
import { counted, countsOf, spellAttrs, spellContent } from "./words.js";

/** So many removed cells are listed. */
const MAX_LISTED = 8;

function* areasOf({ start, cells, repeat: rowCount = 1 }: SetCells): Generator<[Area, CellChange]> {
  const origin = parseAddress(start);
  for (const [down, row] of cells.entries()) {
    let { column } = origin;
    for (const cell of row) {
      const columnCount = cell?.repeat ?? 1;
      if (cell) yield [{ row: origin.row + down * rowCount, rowCount, column, columnCount }, cell];
      column += columnCount;
    }
  }
}

function commentOf(cell: Markup | undefined): string {
  const comment = childOf(cell, "office:annotation");
  return comment ? JSON.stringify(childrenOf(comment, "text:p").map(textOf).join("\n")) : "(none)";
}

function heldIn(grid: Grid, axis: Axis, first: number, count: number): string {
  const held: string[] = [];
  for (const row of axis === "row" ? grid.rows.within(first, count) : grid.rows.runs) {
    for (const { first: column, repeat } of contentsOf(row, false))
      if (axis === "row" || (column < first + count && first < column + repeat))
        held.push(spellContent(contentOf(grid.cell(row.first, column))));
    if (held.length > MAX_LISTED) return `: ${held.slice(0, MAX_LISTED).join(", ")}, …`;
  }
  return held.length > 0 ? `: ${held.join(", ")}` : "";
}

/** `old` is missing for an added sheet, and `grid` for a deleted one. */
export function reviewSheet(old: Grid | undefined, grid: Grid | undefined, changes: readonly SheetChange[]): Section {
  const title = (grid ?? old)?.name ?? "";
  const sheet = quoteSheet(title);
  const alignments = { row: new Alignment(), column: new Alignment() };
  const [notes, cells, areas]: [Note[], Note[], Area[]] = [[], [], []];
  const [states, tally] = [[] as string[], { cell: 0, result: 0, other: 0 }];
  const note = (range: string, text: string, list = notes): void => {
    list.push({ place: range ? `${sheet}!${range}` : sheet, text });
  };
  const other = (range: string, text: string): void => {
    // The same for several places in a row is one line.
    const last = notes.at(-1);
    if (range && last?.text === text && last.place.length < 60)
      notes[notes.length - 1] = { text, place: `${last.place},${range}` };
    else {
      tally.other++;
      note(range, text);
    }
  };
  const bandOf = (axis: Axis, first: number, count: number): string =>
    [first, first + count - 1].map((index) => (axis === "row" ? index + 1 : columnName(index))).join(":");

  function move(axis: Axis, change: Pick<OnColumns, "at" | "count">, isInsertion: boolean): void {
    const [at, { count }] = [firstOf(axis, change), change];
    const first = isInsertion ? at : (alignments[axis].oldOf(at) ?? at);
    alignments[axis].add(at, isInsertion ? count : -count);
    const held = isInsertion || !old ? "" : heldIn(old, axis, first, count);
    note(bandOf(axis, first, count), `${counted(count, axis)} ${isInsertion ? "inserted" : "removed"}${held}`);
  }

  function compare(area: Area, change: CellChange): void {
    const [row, column] = [alignments.row.oldOf(area.row), alignments.column.oldOf(area.column)];
    const before = row === undefined || column === undefined ? undefined : old?.cell(row, column);
    const after = grid?.cell(area.row, area.column);
    const [was, is] = [before, after].map((cell) => (cell ? contentOf(cell) : { value: null, formula: null }));
    const [range, size] = [addressOfArea(area), area.rowCount * area.columnCount];
    if (!was || !is) return;
    const results = [was, is].map(({ value }) => spellContent({ value, formula: null }));
    // References that only followed their cells are no edit.
    const formulaStays = is.formula !== null && change.formula === undefined;
    // A result that was dropped, or is there at last, is no new number.
    const isRecalculated = formulaStays && results[0] !== results[1];
    const isShown = formulaStays
      ? isRecalculated && was.value !== null && is.value !== null
      : spellContent(was) !== spellContent(is);
    const isCommented = commentOf(before) !== commentOf(after);
    if (isShown) {
      note(
        range,
        formulaStays ? `${results.join(" → ")} (result)` : `${spellContent(was)} → ${spellContent(is)}`,
        cells,
      );
      tally[formulaStays ? "result" : "cell"] += size;
      areas.push(area);
    }
    if (isCommented) other(range, `comment ${commentOf(before)} → ${commentOf(after)}`);
    else if (!isShown && !isRecalculated && before) other(range, "format or properties changed");
  }

  for (const change of changes) {
    switch (change.name) {
      case "addSheet":
      case "deleteSheet":
      case "renameSheet":
      case "moveSheet": {
        const state = {
          addSheet: "added",
          deleteSheet: "deleted",
          renameSheet: `renamed from ${quoteSheet(change.sheet)}`,
          moveSheet: "moved",
        }[change.name];
        states.push(state);
        note("", `sheet ${state}${grid || !old ? "" : heldIn(old, "row", 0, old.extent.rowCount)}`);
        break;
      }
      case "insertRows":
      case "removeRows":
        move("row", change, change.name === "insertRows");
        break;
      case "insertColumns":
      case "removeColumns":
        move("column", change, change.name === "insertColumns");
        break;
      case "setCells":
        for (const [area, cell] of areasOf(change)) compare(area, cell);
        break;
      case "formatCells":
        other(change.range, `format: ${spellAttrs(change.attrs)}`);
        break;
      case "formatRows":
      case "formatColumns": {
        const axis = change.name === "formatRows" ? "row" : "column";
        other(bandOf(axis, firstOf(axis, change), change.count), `format: ${spellAttrs(change.attrs)}`);
        break;
      }
      case "mergeCells":
      case "unmergeCells":
        other(change.range, change.name === "mergeCells" ? "merged" : "unmerged");
        break;
      case "setGroups":
        other("", `${change.axis} groups changed`);
    }
  }
  if (notes.length + cells.length === 0) other("", "stored results added or dropped");
  const moved = (["row", "column"] as const).flatMap((axis) => [
    [alignments[axis].inserted, axis, "inserted"] as const,
    [alignments[axis].removed, axis, "removed"] as const,
  ]);
  const counts = countsOf([
    [tally.cell, "cell", "changed"],
    [tally.result, "result", "changed"],
    ...moved,
    [tally.other, "other change"],
  ]);
  return {
    title,
    counts: [...states, ...counts],
    notes,
    cells,
    redlines: [],
    excerpt: () => excerptOf(old, grid, alignments, areas),
  };
}
