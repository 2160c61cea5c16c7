/** Merges the cells, rows and columns of sheets that have the same rows and columns. */

import { CellContent, type Grid } from "@odfsmith/doc/inside";
import { COVERED_CELL, EMPTY_CELL, EMPTY_ROW, PLAIN_COLUMN, type Row, type Run } from "@odfsmith/dom";
import {
  type Area,
  type Axis,
  addressOfArea,
  bandArea,
  COUNT_OF,
  cellArea,
  contains,
  overlap,
  quoteSheet,
  subtract,
} from "@odfsmith/formula";
import { type Markup, withAttributes } from "@odfsmith/xml";
import { cellsOf, stretches } from "../../basics/stretches.js";
import { rowTest } from "../../diff/sheet/row-test.js";
import { toGroups } from "../../operations/sheet/layout.js";
import { bandName } from "../../operations/sheet/target.js";
import { byEditor, type Editor, type Editors, mapSides, otherThan, type Sides, winnerOf } from "../sides.js";
import { type BookContext, CellMerger, joined, STYLE, shellOf } from "./cell-merger.js";
import { valueIn } from "./history.js";
import type { Claim, SheetPlan } from "./plan.js";

const PLAIN_ROW = { ...EMPTY_ROW, children: [] };

/** The stretches in which no side's runs, nor any of `cuts`, has a boundary. */
function* across<T extends Run>(
  runs: Sides<readonly T[]>,
  cuts: readonly number[],
): Generator<Run & Sides<T | undefined>> {
  const pairs = [...stretches(runs.ours, runs.theirs)];
  const ends = [...new Set(cuts)].sort((a, b) => a - b);
  const marks = ends.map((end, index) => ({ first: ends[index - 1] ?? 0, repeat: end - (ends[index - 1] ?? 0) }));
  for (const { first, repeat, ours: pair, theirs: base } of stretches(
    pairs,
    runs.base,
    marks.filter((mark) => mark.repeat > 0),
  ))
    yield { first, repeat, base, ours: pair?.ours, theirs: pair?.theirs };
}

/** The owner of some claims, if they all have the same. */
function ownerAmong(claims: readonly Claim[]): Editor | undefined {
  return claims.every(({ owner }) => owner === claims[0]?.owner) ? claims[0]?.owner : undefined;
}

/** Merges the three versions of one sheet, cell by cell. */
export class SheetMerge {
  /** Where each side has changed a value or formula. */
  readonly edits: Editors<Area[]> = { ours: [], theirs: [] };
  /** Whether they have hidden or shown a row. */
  hasOtherRows = false;
  readonly #writes: { area: Area; cell: Markup }[] = [];
  /** Formula cells whose results differ between the sides, with their version. */
  readonly #results: { area: Area; theirs: Markup | undefined }[] = [];
  readonly #bandEdits: (() => void)[] = [];
  /** Their merged cells that overlap ours, and so are not made. */
  readonly #refused: Area[] = [];
  readonly #newMerges: { area: Area; side: Editor }[] = [];
  readonly #context: BookContext;
  readonly #plan: SheetPlan;
  readonly #grids: Sides<Grid>;
  readonly #cells: CellMerger;

  constructor(context: BookContext, plan: SheetPlan) {
    this.#context = context;
    this.#plan = plan;
    this.#grids = mapSides(context.books, (book) => book.grid(plan.name ?? ""));
    this.#cells = new CellMerger(context, this.#grids);
  }

  /** Our sheet, which becomes the merged one. */
  get grid(): Grid {
    return this.#grids.ours;
  }

  /** Works out all that is to change, and changes nothing yet. */
  compare(): void {
    const grids = this.#grids;
    const { books } = this.#context;
    this.#compareMerges();
    const columns = [
      ...across(
        mapSides(grids, (grid) => grid.columns.runs),
        this.#cuts("column"),
      ),
    ];
    for (const run of columns)
      this.#compareBand(
        "column",
        run,
        mapSides(run, (own) => own?.tag ?? PLAIN_COLUMN),
      );

    const isUnchanged = byEditor((side) => rowTest(books.base, books[side]));
    const columnCuts = [...columns.map(({ first, repeat }) => first + repeat), ...this.#cuts("column")];
    for (const rows of across<Row>(
      mapSides(grids, (grid) => grid.rows.runs),
      this.#cuts("row"),
    )) {
      const { base, ours, theirs } = rows;
      if (base && ours && theirs && isUnchanged.ours(base, ours) && isUnchanged.theirs(base, theirs)) continue;
      this.#compareBand(
        "row",
        rows,
        mapSides(rows, (row) => row?.tag ?? PLAIN_ROW),
      );
      this.#compareRow(rows, columnCuts);
    }
    this.#compareGroups("row");
    this.#compareGroups("column");
  }

  /** `editor` is the side whose results hold, since the other has edited nothing. */
  write(editor: Editor | undefined): void {
    const { grid } = this;
    for (const edit of this.#bandEdits) edit();
    for (const { area, cell } of this.#writes) {
      const style = cell.attributes[STYLE] ?? "Default";
      grid.edit(area, (_old, _area, inherited) =>
        withAttributes(cell, { [STYLE]: style === (inherited ?? "Default") ? undefined : style }),
      );
    }
    for (const { area, theirs } of this.#results) {
      if (!editor) grid.edit(area, CellContent.withoutResult);
      else if (theirs && editor === "theirs")
        grid.edit(area, (cell) =>
          withAttributes(joined(shellOf(cell, undefined), theirs), { [STYLE]: cell.attributes[STYLE] }),
        );
    }
    this.#coverMerged();
    this.#context.books.ours.forget();
  }

  /** One side's merged cells may have come to lie over the other's new row or column, or over what it has entered. */
  #coverMerged(): void {
    const { grid } = this;
    for (const { area, side } of this.#newMerges) {
      const isCovered = ({ row, column }: Area): boolean => row !== area.row || column !== area.column;
      const hidden = this.edits[otherThan(side)].find(
        (edit) => overlap(edit, area) && isCovered(edit) && grid.read(edit.row, edit.column)?.isEmpty === false,
      );
      if (hidden) {
        const values = {
          base: null,
          ours: null,
          theirs: null,
          [side]: { merged: addressOfArea(area) },
          [otherThan(side)]: valueIn(grid.cell(hidden.row, hidden.column)),
        };
        this.#plan.conflict(
          "cell",
          addressOfArea(hidden),
          area,
          values,
          "one side merged cells over what the other side entered",
        );
      }
      for (const rest of subtract(area, cellArea(area.row, area.column)))
        grid.edit(rest, (cell) => (cell.name === COVERED_CELL ? cell : { ...cell, name: COVERED_CELL }));
    }
  }

  #cuts(axis: Axis): number[] {
    const areas = [...this.#plan.claims.map(({ area }) => area), ...this.#refused];
    return areas.flatMap((area) => [area[axis], area[axis] + area[COUNT_OF[axis]]]);
  }

  /** Runs `action`, and shows the conflicts that it meets on the first cell of an area. */
  #showing<T>({ row, column }: Area, action: () => T): T {
    const { conflicts } = this.#context.merger;
    const since = conflicts.count;
    const result = action();
    const comment = conflicts.count > since && conflicts.comment(since);
    if (comment) this.#plan.comments.push({ row, column, comment });
    return result;
  }

  #compareRow(rows: Run & Sides<Row | undefined>, columnCuts: readonly number[]): void {
    const defaults = mapSides(rows, (row) => row?.defaultCellStyle);
    const claims = this.#plan.claims.filter(({ area }) => overlap(area, bandArea("row", rows.first, rows.repeat)));
    for (const runs of across(mapSides(rows, cellsOf), columnCuts)) {
      const area = { row: rows.first, rowCount: rows.repeat, column: runs.first, columnCount: runs.repeat };
      const { cell, editors, doubtful } = this.#showing(area, () =>
        this.#cells.merge({
          area,
          cells: mapSides(runs, (run) => run?.cell ?? EMPTY_CELL),
          inherited: mapSides(
            this.#grids,
            (grid, side) => defaults[side] ?? grid.inheritedStyle(undefined, runs.first),
          ),
          owner: ownerAmong(claims.filter((claim) => overlap(claim.area, area))),
          keepsSpans: this.#refused.some((other) => overlap(other, area)),
        }),
      );
      if (cell) this.#writes.push({ area, cell });
      if (doubtful) this.#results.push({ area, ...doubtful });
      for (const side of editors) this.edits[side].push(area);
    }
  }

  #compareBand(axis: Axis, { first, repeat }: Run, tags: Sides<Markup>): void {
    const { grid } = this;
    const area = bandArea(axis, first, repeat);
    const owner = ownerAmong(this.#plan.claims.filter((claim) => contains(claim.area, area)));
    const place = `${quoteSheet(grid.name)}!${bandName(axis, first, repeat)}`;
    const tag = this.#showing(area, () => this.#cells.shell(tags, owner, place));
    const visibility = mapSides(tags, ({ attributes }) => attributes["table:visibility"]);
    this.hasOtherRows ||= axis === "row" && visibility.ours !== visibility.theirs;
    if (!tag) return;
    this.#bandEdits.push(() => {
      if (axis === "column") grid.columns.edit(first, repeat, () => tag);
      else for (const row of grid.rows.isolate(first, repeat)) row.setTag(tag);
    });
  }

  #compareGroups(axis: Axis): void {
    const bands = mapSides(this.#grids, (grid) => (axis === "row" ? grid.rows : grid.columns));
    const groups = mapSides(bands, ({ outline }) => JSON.stringify(toGroups(outline)));
    const winner = winnerOf(groups);
    if (winner === "theirs") this.#bandEdits.push(() => Object.assign(bands.ours, { outline: bands.theirs.outline }));
    if (winner) return;
    const values = mapSides(groups, (text) => ({ [`${axis} groups`]: text }));
    this.#context.merger.conflicts.add("properties", quoteSheet(this.grid.name), values);
  }

  #compareMerges(): void {
    const merges = mapSides(this.#grids, (grid) => new Map(grid.merges.map((area) => [addressOfArea(area), area])));
    const addedBy = (side: Editor, other: Editor) =>
      [...merges[side]].filter(([address]) => !merges.base.has(address) && !merges[other].has(address));
    const own = addedBy("ours", "theirs");
    for (const [, area] of own) this.#newMerges.push({ area, side: "ours" });
    for (const [address, area] of addedBy("theirs", "ours")) {
      const [range, clash] = own.find(([, other]) => overlap(area, other)) ?? [];
      if (!range || !clash) {
        this.#newMerges.push({ area, side: "theirs" });
        continue;
      }
      this.#plan.conflict("properties", range, clash, {
        base: null,
        ours: { merged: range },
        theirs: { merged: address },
      });
      this.#refused.push(area);
    }
  }
}
