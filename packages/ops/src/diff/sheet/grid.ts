/** Compares two sheets whose rows and columns already line up. */

import { EMPTY_ROW, PLAIN_COLUMN } from "@odfsmith/dom";
import { type RowPair, type Side, stretches } from "../../basics/stretches.js";
import { calmColumns, calmRows } from "../../derived/calm-document.js";
import type { Recorder } from "../recorder.js";
import { type BandPair, diffBands } from "./bands.js";
import { diffCells } from "./cells.js";
import { diffCellFormats } from "./formats.js";
import { diffCellObjects } from "./objects.js";
import type { RowTest } from "./row-test.js";

const PLAIN_ROW = { ...EMPTY_ROW, children: [] };

/** Formats come first and are made on the working copy, so that the cells need to say only what those leave. */
export function diffGrids(recorder: Recorder, ours: Side, theirs: Side, isSame: RowTest): void {
  if (recorder.manner === "edits") calmColumns(ours, theirs);
  diffBands(recorder, "column", ours, theirs, columnTags(ours, theirs));

  // An operation on the working copy may split its rows or make them equal, so they are then looked for anew.
  let pending = differingRows(ours, theirs, isSame);
  if (recorder.manner === "edits" && calmRows(ours, theirs, pending)) pending = differingRows(ours, theirs, isSame);
  let count = recorder.count;
  diffBands(recorder, "row", ours, theirs, pending.map(rowTags));
  if (recorder.count > count) pending = differingRows(ours, theirs, isSame);

  count = recorder.count;
  diffCellFormats(recorder, ours, theirs, pending);
  if (recorder.count > count) pending = differingRows(ours, theirs, isSame);

  count = recorder.count;
  if (recorder.manner === "edits") diffCellObjects(recorder, ours, theirs, pending);
  if (recorder.count > count) pending = differingRows(ours, theirs, isSame);

  diffCells(recorder, ours, theirs, pending);
}

function differingRows(ours: Side, theirs: Side, isSame: RowTest): RowPair[] {
  const found: RowPair[] = [];
  for (const rows of stretches(ours.grid.rows.runs, theirs.grid.rows.runs)) {
    if (!rows.ours || !rows.theirs || !isSame(rows.ours, rows.theirs)) found.push(rows);
  }
  return found;
}

function columnTags(ours: Side, theirs: Side): BandPair[] {
  const columns = [...stretches(ours.grid.columns.runs, theirs.grid.columns.runs)];
  return columns.map(({ first, repeat, ours: old, theirs: wanted }) => ({
    first,
    repeat,
    old: old?.tag ?? PLAIN_COLUMN,
    wanted: wanted?.tag ?? PLAIN_COLUMN,
  }));
}

function rowTags({ first, repeat, ours, theirs }: RowPair): BandPair {
  return { first, repeat, old: ours?.tag ?? PLAIN_ROW, wanted: theirs?.tag ?? PLAIN_ROW };
}
