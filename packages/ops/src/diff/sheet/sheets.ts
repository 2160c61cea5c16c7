/** Compares what is in the sheets of two workbooks. */
import type { Workbook } from "@odfsmith/doc/inside";
import { runsOf } from "../../operations/sheet/runs.js";
import type { Recorder } from "../recorder.js";
import { diffGrids } from "./grid.js";
import { rowTest } from "./row-test.js";

/** Compares the formats and cells of workbooks whose sheets, columns and rows line up. */
export function diffSheets(recorder: Recorder, ours: Workbook, theirs: Workbook): void {
  const isSame = rowTest(ours, theirs);
  for (const [index, own] of ours.grids.entries()) {
    const other = theirs.grid(index);
    diffGrids(recorder, { book: ours, grid: own }, { book: theirs, grid: other }, isSame);
    if (recorder.isRewrite) recorder.note(runsOf(other));
  }
}
