import type { Grid, Workbook } from "@odfsmith/doc";
import { sameName } from "@odfsmith/doc";
import type { Row } from "@odfsmith/dom";
import type { Scope } from "@odfsmith/xml";
import { alignColumns } from "../../align/columns.js";
import { alignRows } from "../../align/rows.js";
import { gapsBetween } from "../../align/sequence.js";
import { contentsOf } from "../../basics/contents.js";
import { runsOf } from "../../operations/sheet/runs.js";
import type { Recorder } from "../recorder.js";
import { diffCells, type RowTest } from "./cells.js";

/** How much of the contents two sheets share, from 0 to 1, judged by their first rows. */
function likeness(a: Grid, b: Grid): number {
  const [ours, theirs] = [a, b].map((grid) => {
    const rows = grid.rows.runs.filter((row) => row.summary.width > 0).slice(0, 200);
    return new Set(rows.flatMap((row) => contentsOf(row, true).map(({ key }) => key)));
  });
  const most = Math.max(ours?.size ?? 0, theirs?.size ?? 0);
  return most === 0 ? 0.3 : [...(ours ?? [])].filter((key) => theirs?.has(key)).length / most;
}

/** Deletes, renames, adds and moves sheets until both workbooks have the same ones. */
function alignSheets(recorder: Recorder, ours: Workbook, theirs: Workbook): void {
  const partners = new Map<Grid, Grid>();
  for (const grid of theirs.grids) {
    const own = ours.grids.find(({ name }) => sameName(name, grid.name));
    if (own) partners.set(own, grid);
  }
  const candidates = ours.grids
    .filter((own) => !partners.has(own))
    .flatMap((own) =>
      theirs.grids.filter((grid) => !ours.find(grid.name)).map((grid) => ({ own, grid, score: likeness(own, grid) })),
    );
  for (const { own, grid, score } of candidates.sort((a, b) => b.score - a.score)) {
    if (score >= 0.3 && !partners.has(own) && ![...partners.values()].includes(grid)) partners.set(own, grid);
  }
  for (const [own, { name }] of partners)
    if (own.name !== name) recorder.make({ name: "renameSheet", sheet: own.name, to: name });
  for (const own of ours.grids) if (!partners.has(own)) recorder.make({ name: "deleteSheet", sheet: own.name });
  const namesOf = (book: Workbook): string[] => book.grids.map(({ name }) => name);
  const wanted = namesOf(theirs);
  for (const { to, toEnd } of gapsBetween(namesOf(ours), wanted)) {
    for (const [offset, sheet] of wanted.slice(to, toEnd).entries()) {
      const at =
        namesOf(ours)
          .filter((name) => name !== sheet)
          .indexOf(wanted[to + offset - 1] ?? "") + 2;
      recorder.make(ours.find(sheet) ? { name: "moveSheet", sheet, to: at } : { name: "addSheet", sheet, at });
    }
  }
}

/** Equal bytes are equal rows, if the prefixes and the automatic styles in them mean the same on both sides. */
export function rowTest(ours: Workbook, theirs: Workbook): RowTest {
  const [a, b] = [ours.styles.automatic, theirs.styles.automatic];
  const verdicts = new Map<Scope, Map<Scope, boolean>>();
  const agree = (own: Scope, other: Scope): boolean => {
    const known = verdicts.get(own) ?? new Map<Scope, boolean>();
    if (!known.has(other))
      known.set(
        other,
        [...own.bindings()].every(([prefix, uri]) => (other.uriOf(prefix) ?? uri) === uri),
      );
    return verdicts.set(own, known).get(own)?.get(other) ?? false;
  };
  const clashing = [...new Set([...a.names, ...b.names])].filter((name) => a.meaning(name) !== b.meaning(name));
  const isSpelledPlainly = clashing.every((name) => /^[\w.-]+$/.test(name));
  const pattern = new RegExp(`["' ](?:${clashing.join("|").replace(/[^\w|]/g, ".")})["' ]`);
  return (own: Row, other: Row) => {
    const bytes = own.bytes();
    if (!bytes.equals(other.bytes()) || !agree(own.scope, other.scope)) return false;
    return clashing.length === 0 || (isSpelledPlainly && !pattern.test(bytes.toString("latin1")));
  };
}

/** With `isAligned`, no rows or columns are taken for inserted or removed. */
export function alignBooks(recorder: Recorder, ours: Workbook, theirs: Workbook, isAligned: boolean): void {
  alignSheets(recorder, ours, theirs);
  const pairs = ours.grids.map((grid, index) => [grid, theirs.grid(index)] as const);
  // All rows and columns move before any cells are compared, since references on other sheets follow them.
  for (const align of isAligned ? [] : [alignColumns, alignRows])
    for (const [own, other] of pairs) for (const change of align(own, other)) recorder.attempt(change);
}

/** For workbooks that are aligned. */
export function diffSheets(recorder: Recorder, ours: Workbook, theirs: Workbook): void {
  const isSame = rowTest(ours, theirs);
  for (const [index, own] of ours.grids.entries()) {
    const other = theirs.grid(index);
    diffCells(recorder, { book: ours, grid: own }, { book: theirs, grid: other }, isSame);
    if (recorder.isRewrite) recorder.note(runsOf(other));
  }
}
