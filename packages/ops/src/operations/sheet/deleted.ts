/** What the `was` of an operation that deletes cells says of them. */

import type { CellValue } from "@odfsmith/doc";
import type { Grid } from "@odfsmith/doc/inside";
import { type Area, overlap } from "@odfsmith/formula";
import * as v from "valibot";
import { checksum } from "../../basics/checksum.js";
import { type ContentRun, contentsOf, keyOf } from "../../basics/contents.js";
import { mismatch } from "../operation.js";
import { VALUE } from "./shapes.js";

/** What deleted cells held: rows of values and formulas without their empty ends, or a checksum where they are many. */
export type Deleted = string | readonly (readonly (CellValue | { readonly formula: string })[])[];

/** The schema of a `was` that is `Deleted`. */
export const DELETED = v.optional(
  v.union([v.string(), v.array(v.array(v.union([VALUE, v.strictObject({ formula: v.string() })])))]),
);

/** Cells listed in `was`; beyond this, a checksum stands for them. */
const MAX_LISTED = 2000;

/** Rows in a row that hold the same. Rows and columns count from the corner of the area. */
interface ContentRows {
  readonly first: number;
  repeat: number;
  readonly runs: readonly ContentRun[];
}

/** What an area holds, without its empty rows. */
function contentsIn(grid: Grid, area: Area): ContentRows[] {
  const rows: ContentRows[] = [];
  for (const row of grid.rows.within(area.row, area.rowCount)) {
    const runs = contentsOf(row, false).flatMap((run) => {
      const common = overlap(area, { ...area, column: run.first, columnCount: run.repeat });
      return common ? [{ ...run, first: common.column - area.column, repeat: common.columnCount }] : [];
    });
    const common = overlap(area, { ...area, row: row.first, rowCount: row.repeat });
    if (!common || runs.length === 0) continue;

    const first = common.row - area.row;
    const last = rows.at(-1);
    if (last && last.first + last.repeat === first && keyOf(last.runs) === keyOf(runs)) last.repeat += common.rowCount;
    else rows.push({ first, repeat: common.rowCount, runs });
  }
  return rows;
}

const endOf = (run: { first: number; repeat: number } | undefined): number => (run ? run.first + run.repeat : 0);

function checksumOf(rows: readonly ContentRows[]): string {
  return checksum(rows.map(({ first, repeat, runs }) => `${first} ${repeat} ${keyOf(runs)}`).join("\n"));
}

/** The list of the cells, or their checksum if the list would have more than `maxListed` rows and cells. */
function summaryOf(rows: readonly ContentRows[], maxListed: number): Deleted {
  const rowCount = endOf(rows.at(-1));
  const cellCount = rows.reduce((sum, { repeat, runs }) => sum + repeat * endOf(runs.at(-1)), 0);
  if (rowCount + cellCount > maxListed) return checksumOf(rows);

  const listed = Array.from({ length: rowCount }, (): ContentRun["content"][] => []);
  for (const { first, repeat, runs } of rows) {
    const cells = Array.from({ length: endOf(runs.at(-1)) }, (): ContentRun["content"] => null);
    for (const run of runs) cells.fill(run.content, run.first, endOf(run));
    listed.fill(cells, first, first + repeat);
  }
  return listed;
}

/** The `was` of an operation that is about to delete an area. */
export function deletedIn(grid: Grid, area: Area): Deleted {
  return summaryOf(contentsIn(grid, area), MAX_LISTED);
}

/** Equal for equal contents, however a list of them is padded. */
function spell(deleted: Deleted): string {
  if (typeof deleted === "string") return deleted;
  const cells = deleted.flatMap((row, down) =>
    row.flatMap((content, across) => (content === null ? [] : [[down, across, content]])),
  );
  return JSON.stringify(cells, ["type", "value", "currency", "formula"]);
}

/** Refuses if the area does not hold what `was` says, if that is given. `what` names the area in the message. */
export function checkDeleted(grid: Grid, area: Area, was: Deleted | undefined, what: string): void {
  if (was === undefined) return;
  const rows = contentsIn(grid, area);
  // A list that was written by hand may be longer than a diff would make it.
  const found = typeof was === "string" ? checksumOf(rows) : summaryOf(rows, 100 * MAX_LISTED);
  if (spell(found) !== spell(was)) throw mismatch(`the contents of ${what} are not as expected`);
}
