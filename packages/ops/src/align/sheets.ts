/** Recognises the sheets of a workbook: by their names, or else by what they hold. */
import type { Grid, Workbook } from "@odfsmith/doc/inside";
import { sameName } from "@odfsmith/formula";
import { contentsOf } from "../basics/contents.js";
import { shareInCommon } from "./likeness.js";

/** Sheets are judged by this many of their first rows that are not empty. */
const SAMPLED_ROWS = 200;

/** A sheet that is this much like one of another name was renamed. */
const RENAMED_LIKENESS = 0.3;

/** A sheet that is this much like one of another name, and unlike its namesake, has passed its name on. */
const PASSED_LIKENESS = 0.8;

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

/** Whether two sheets of one name are different ones, because the names of two sheets were swapped or passed on. */
function hasPassedItsName(own: Grid, namesake: Grid, ours: Workbook, theirs: Workbook): boolean {
  const isTwin = (a: Grid, b: Grid): boolean =>
    !sameName(a.name, b.name) && sampleOf(a).size > 1 && likeness(a, b) >= PASSED_LIKENESS;
  if (theirs.grids.length === 1 || likeness(own, namesake) >= RENAMED_LIKENESS) return false;
  const isCopy = (other: Grid): boolean =>
    ours.grids.some((each) => sameName(each.name, other.name) && likeness(each, other) >= PASSED_LIKENESS);
  return theirs.grids.some((other) => isTwin(own, other) && !isCopy(other));
}

/** By our sheet, theirs: the one of the same name, or else the most similar that is still free. */
export function matchSheets(ours: Workbook, theirs: Workbook): Map<Grid, Grid> {
  const partners = new Map<Grid, Grid>();
  const added = new Set(theirs.grids);
  for (const other of theirs.grids) {
    const own = ours.find(other.name);
    if (!own || hasPassedItsName(own, other, ours, theirs)) continue;
    partners.set(own, other);
    added.delete(other);
  }

  const gone = ours.grids.filter((own) => !partners.has(own));
  const candidates = gone.flatMap((own) => [...added].map((other) => ({ own, other, score: likeness(own, other) })));
  candidates.sort((a, b) => b.score - a.score);
  for (const { own, other, score } of candidates) {
    if (score < RENAMED_LIKENESS || partners.has(own) || !added.has(other)) continue;
    partners.set(own, other);
    added.delete(other);
  }
  return partners;
}
