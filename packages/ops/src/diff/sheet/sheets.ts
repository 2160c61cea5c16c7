/** Compares two workbooks: first which sheets, columns and rows they have, and then what is in them. */
import type { Grid, Workbook } from "@odfsmith/doc/inside";
import { sameName } from "@odfsmith/formula";
import { alignColumns } from "../../align/columns.js";
import { shareInCommon } from "../../align/likeness.js";
import { alignRows } from "../../align/rows.js";
import { gapsBetween } from "../../align/sequence.js";
import { contentsOf } from "../../basics/contents.js";
import { runsOf } from "../../operations/sheet/runs.js";
import type { Recorder } from "../recorder.js";
import { diffGrids } from "./grid.js";
import { rowTest } from "./row-test.js";

/** Sheets are judged by this many of their first rows that are not empty. */
const SAMPLED_ROWS = 200;

/** A sheet that is this much like one of another name was renamed. */
const RENAMED_LIKENESS = 0.3;

function sampleOf(grid: Grid): Set<string> {
  const rows = grid.rows.runs.filter((row) => row.summary.width > 0).slice(0, SAMPLED_ROWS);
  return new Set(rows.flatMap((row) => contentsOf(row, true).map(({ key }) => key)));
}

/** How much of the contents two sheets share, from 0 to 1. Two empty ones are just alike enough to be paired. */
function likeness(ours: Grid, theirs: Grid): number {
  const old = sampleOf(ours);
  const wanted = sampleOf(theirs);
  return old.size === 0 && wanted.size === 0 ? RENAMED_LIKENESS : shareInCommon(old, wanted);
}

/** By our sheet, theirs: the one of the same name, or else the most similar that is still free. */
function partnersOf(ours: Workbook, theirs: Workbook): Map<Grid, Grid> {
  const partners = new Map<Grid, Grid>();
  for (const other of theirs.grids) {
    const own = ours.grids.find(({ name }) => sameName(name, other.name));
    if (own) partners.set(own, other);
  }

  const gone = ours.grids.filter((own) => !partners.has(own));
  const added = new Set(theirs.grids.filter(({ name }) => !ours.find(name)));
  const candidates = gone.flatMap((own) => [...added].map((other) => ({ own, other, score: likeness(own, other) })));
  candidates.sort((a, b) => b.score - a.score);
  for (const { own, other, score } of candidates) {
    if (score < RENAMED_LIKENESS || partners.has(own) || !added.has(other)) continue;
    partners.set(own, other);
    added.delete(other);
  }
  return partners;
}

function namesOf(book: Workbook): string[] {
  return book.grids.map(({ name }) => name);
}

/** Renames, deletes, adds and moves sheets until both workbooks have the same ones. */
function alignSheets(recorder: Recorder, ours: Workbook, theirs: Workbook): void {
  const partners = partnersOf(ours, theirs);
  for (const [own, { name }] of partners) {
    if (own.name !== name) recorder.make({ name: "renameSheet", sheet: own.name, to: name });
  }
  for (const own of ours.grids) {
    if (!partners.has(own)) recorder.make({ name: "deleteSheet", sheet: own.name });
  }

  const wanted = namesOf(theirs);
  for (const { to, toEnd } of gapsBetween(namesOf(ours), wanted)) {
    for (const [offset, sheet] of wanted.slice(to, toEnd).entries()) {
      placeSheet(recorder, ours, sheet, wanted[to + offset - 1]);
    }
  }
}

/** Moves or adds a sheet, so that it follows `previous`, or comes first if there is none. */
function placeSheet(recorder: Recorder, book: Workbook, sheet: string, previous: string | undefined): void {
  const others = namesOf(book).filter((name) => name !== sheet);
  const countBefore = others.indexOf(previous ?? "") + 1;
  const at = countBefore + 1;
  if (book.find(sheet)) recorder.make({ name: "moveSheet", sheet, to: at });
  else recorder.make({ name: "addSheet", sheet, at });
}

/**
 * Gives `ours` the sheets of `theirs`, in their order, and lines up their columns and rows.
 * With `isAligned`, no rows or columns are taken for inserted or removed.
 */
export function alignBooks(recorder: Recorder, ours: Workbook, theirs: Workbook, isAligned: boolean): void {
  alignSheets(recorder, ours, theirs);
  if (isAligned) return;

  // All rows and columns move before any cells are compared, since references on other sheets follow them.
  for (const align of [alignColumns, alignRows]) {
    for (const [index, own] of ours.grids.entries()) {
      for (const move of align(own, theirs.grid(index))) recorder.attempt(move);
    }
  }
}

/** Compares the formats and cells of workbooks that `alignBooks` has lined up. */
export function diffSheets(recorder: Recorder, ours: Workbook, theirs: Workbook): void {
  const isSame = rowTest(ours, theirs);
  for (const [index, own] of ours.grids.entries()) {
    const other = theirs.grid(index);
    diffGrids(recorder, { book: ours, grid: own }, { book: theirs, grid: other }, isSame);
    if (recorder.isRewrite) recorder.note(runsOf(other));
  }
}
