/** Compares two sheets whose rows already line up. */
import { addressOf, PLAIN_COLUMN, sameValue } from "@odfsmith/doc";
import { EMPTY_ROW, type Row } from "@odfsmith/dom";
import type { Markup } from "@odfsmith/xml";
import { stylesFor, toXml } from "../../basics/carried.js";
import { checksum } from "../../basics/checksum.js";
import { cellPairs, type RowPair, type Side, stretches } from "../../basics/stretches.js";
import { type CellState, sameContent, stateOf } from "../../operations/sheet/cell-state.js";
import type { CellChange } from "../../operations/sheet/set-cells.js";
import { changedCell } from "../../operations/sheet/set-cells.js";
import type { Recorder } from "../recorder.js";
import { diffBands, diffCellFormats } from "./formats.js";

/** Tells when two rows are sure to mean the same, without parsing them. */
export type RowTest = (ours: Row, theirs: Row) => boolean;

/** The simplest change that makes `old` the cell `wanted`, and the markup that it carries. */
function changeBetween(
  ours: Side,
  old: Markup,
  inherited: string | undefined,
  from: CellState,
  to: CellState,
  wanted: Markup,
): [CellChange, Markup?] {
  const { book } = ours;
  const isResult = to.formula !== null && to.formula === from.formula;
  const content: CellChange = isResult
    ? { result: to.value }
    : to.formula === null
      ? { value: to.value, ...(to.oddType === "none" && typeof to.value === "string" && { untyped: true }) }
      : { formula: to.formula, ...(to.value !== null && { value: to.value }) };
  const context: CellChange = {
    was: from.value,
    ...(from.formula !== null && !isResult && { wasFormula: from.formula }),
  };
  const attempt = (change: CellChange, base?: Markup): CellState =>
    stateOf(book, changedCell(book, old, inherited, change, base), inherited);
  const withText = (state: CellState): CellChange =>
    state.text === to.text && sameValue(state.value, to.value) ? content : { ...content, text: to.text };
  const plain = withText(attempt(content));
  const outcome = attempt(plain);
  if (outcome.look === to.look && sameContent(outcome, to)) return [{ ...plain, ...context }];
  // The shell's style has another name here, so the text is given whenever a format could matter.
  const shelled =
    typeof to.value === "string" || to.value === null
      ? withText(attempt(content, to.shell))
      : { ...content, text: to.text };
  const inShell = attempt(shelled, to.shell);
  const wasXml = checksum(from.look);
  const isWhole = !sameContent(inShell, to) || JSON.stringify(inShell.shell) !== JSON.stringify(to.shell);
  if (isWhole)
    return [
      { xml: toXml(wanted), was: from.value, ...(from.formula !== null && { wasFormula: from.formula }), wasXml },
      wanted,
    ];
  return [{ ...shelled, xml: toXml(to.shell), ...context, wasXml }, to.shell];
}

interface Block {
  readonly row: number;
  readonly column: number;
  repeat: number;
  readonly cells: (CellChange | null)[][];
  readonly carried: Markup[];
}

/** Unchanged cells that one operation steps over before a second is simpler. */
const MAX_SKIPPED = 8;

/** The changes in one stretch of rows: a block for each cluster of changed cells. */
function diffRow(ours: Side, theirs: Side, rows: RowPair): Block[] {
  const blocks: Block[] = [];
  let end = 0;
  for (const {
    first,
    repeat,
    old,
    wanted,
    inherited: [inherited, theirStyle],
  } of cellPairs(ours, theirs, rows)) {
    const from = stateOf(ours.book, old, inherited);
    const to = stateOf(theirs.book, wanted, theirStyle);
    if (from.look === to.look && sameContent(from, to)) continue;
    const [change, carried] = changeBetween(ours, old, inherited, from, to, wanted);
    let block = blocks.at(-1);
    if (!block || first - end > MAX_SKIPPED) {
      block = { row: rows.first, column: first, repeat: rows.repeat, cells: [[]], carried: [] };
      blocks.push(block);
      end = first;
    }
    const [cells = []] = block.cells;
    const last = cells.at(-1);
    if (
      last &&
      first === end &&
      (carried || last.repeat || repeat > 1) &&
      JSON.stringify({ ...last, repeat: undefined }) === JSON.stringify(change)
    ) {
      cells[cells.length - 1] = { ...change, repeat: (last.repeat ?? 1) + repeat };
    } else cells.push(...new Array<null>(first - end).fill(null), repeat > 1 ? { ...change, repeat } : change);
    if (carried) block.carried.push(carried);
    end = first + repeat;
  }
  return blocks;
}

export function diffCells(recorder: Recorder, ours: Side, theirs: Side, isSame: RowTest): void {
  const columns = [...stretches(ours.grid.columns.runs, theirs.grid.columns.runs)];
  diffBands(
    recorder,
    "column",
    ours,
    theirs,
    columns.map((run) => ({ ...run, ours: run.ours?.tag ?? PLAIN_COLUMN, theirs: run.theirs?.tag ?? PLAIN_COLUMN })),
  );
  const differing = (): RowPair[] => {
    const found = [];
    for (const rows of stretches(ours.grid.rows.runs, theirs.grid.rows.runs)) {
      if (!rows.ours || !rows.theirs || !isSame(rows.ours, rows.theirs)) found.push(rows);
    }
    return found;
  };
  const tagOf = (row: Row | undefined): Markup => row?.tag ?? { ...EMPTY_ROW, children: [] };
  let pending = differing();
  let count = recorder.count;
  diffBands(
    recorder,
    "row",
    ours,
    theirs,
    pending.map((rows) => ({ ...rows, ours: tagOf(rows.ours), theirs: tagOf(rows.theirs) })),
  );
  if (recorder.count > count) pending = differing();
  count = recorder.count;
  diffCellFormats(recorder, ours, theirs, pending);
  if (recorder.count > count) pending = differing();

  const blocks: Block[] = [];
  for (const block of pending.flatMap((rows) => diffRow(ours, theirs, rows))) {
    const last = blocks.at(-1);
    const isNext = last?.column === block.column && last.row + last.cells.length * last.repeat === block.row;
    const isRun = last?.cells.length === 1 && (last.repeat > 1 || block.repeat > 1 || block.carried.length > 0);
    if (isNext && isRun && JSON.stringify(last.cells) === JSON.stringify(block.cells)) last.repeat += block.repeat;
    else if (last && isNext && last.repeat === block.repeat && last.cells.length < 1000) {
      last.cells.push(...block.cells);
      last.carried.push(...block.carried);
    } else blocks.push(block);
  }
  for (const { cells, repeat, carried, ...start } of blocks) {
    const styles = stylesFor(theirs.book.content, carried);
    recorder.note({
      name: "setCells",
      sheet: ours.grid.name,
      start: addressOf(start),
      cells,
      ...(repeat > 1 && { repeat }),
      ...styles,
    });
  }
}
