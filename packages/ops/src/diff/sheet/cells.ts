/** Gathers the changes of single cells into `setCells` operations. */
import { addressOf } from "@odfsmith/formula";
import type { Markup } from "@odfsmith/xml";
import { stylesFor } from "../../basics/formats.js";
import { type CellPair, cellPairs, type RowPair, type Side } from "../../basics/stretches.js";
import type { CellChange, SetCells } from "../../operations/sheet/set-cells.js";
import type { Recorder } from "../recorder.js";
import { type CellEdit, editBetween } from "./cell-change.js";

/** The changes in one row of a block. Null steps over a cell. */
type Line = (CellChange | null)[];

/** One operation in the making. */
interface Block {
  readonly row: number;
  readonly column: number;
  /** How many rows each of its lines stands for. */
  repeat: number;
  readonly cells: Line[];
  readonly carried: Markup[];
}

/** Unchanged cells that one operation steps over before a second is simpler. */
const MAX_SKIPPED = 8;

/** The lines of one operation. */
const MAX_LINES = 1000;

/** Records what is still different in the cells of the `pending` rows. Nothing is made on the working copy. */
export function diffCells(recorder: Recorder, ours: Side, theirs: Side, pending: readonly RowPair[]): void {
  const blocks: Block[] = [];
  const results: Block[] = [];
  const isResult = ({ edit }: Found): boolean =>
    recorder.manner === "edits" && edit.change.result !== undefined && !edit.carried;
  for (const rows of pending) {
    const found = [...cellPairs(ours, theirs, rows)].flatMap((pair) => {
      const edit = editBetween(ours.book, theirs.book, pair);
      return edit ? { pair, edit } : [];
    });
    for (const block of blocksIn(
      rows,
      found.filter((each) => !isResult(each)),
    ))
      addBlock(blocks, block);
    for (const block of blocksIn(rows, found.filter(isResult))) addBlock(results, block);
  }

  const changeFor = (block: Block): SetCells => ({
    name: "setCells",
    sheet: ours.grid.name,
    start: addressOf(block),
    cells: block.cells,
    ...(block.repeat > 1 && { repeat: block.repeat }),
    ...stylesFor(theirs.book.content, block.carried),
  });
  for (const block of blocks) recorder.note(changeFor(block));
  for (const block of results) recorder.derive(changeFor(block));
}

/** Some equal cells that change. */
interface Found {
  readonly pair: CellPair;
  readonly edit: CellEdit;
}

/** The changes in one stretch of rows: a block of one line for each cluster of changed cells. */
function blocksIn(rows: RowPair, found: readonly Found[]): Block[] {
  const blocks: Block[] = [];
  let line: Line = [];
  let carried: Markup[] = [];
  let end = 0;
  for (const { pair, edit } of found) {
    if (blocks.length === 0 || pair.first - end > MAX_SKIPPED) {
      line = [];
      carried = [];
      blocks.push({ row: rows.first, column: pair.first, repeat: rows.repeat, cells: [line], carried });
    } else {
      for (let column = end; column < pair.first; column++) line.push(null);
    }
    addEdit(line, edit, pair.repeat);
    if (edit.carried) carried.push(edit.carried);
    end = pair.first + pair.repeat;
  }
  return blocks;
}

/** Equal neighbours are joined only where one is a run or has XML: short changes read better one by one. */
function addEdit(line: Line, { change, carried }: CellEdit, repeat: number): void {
  const last = line.at(-1);
  const isWorthJoining = carried !== undefined || last?.repeat !== undefined || repeat > 1;
  if (last && isWorthJoining && JSON.stringify({ ...last, repeat: undefined }) === JSON.stringify(change)) {
    line[line.length - 1] = { ...change, repeat: (last.repeat ?? 1) + repeat };
  } else {
    line.push(repeat > 1 ? { ...change, repeat } : change);
  }
}

/** A block that begins right below the last one becomes more repeats of it, or another line, where it can. */
function addBlock(blocks: Block[], block: Block): void {
  const last = blocks.at(-1);
  if (!last || !isRightBelow(block, last)) {
    blocks.push(block);
  } else if (isRepeatOf(block, last)) {
    last.repeat += block.repeat;
  } else if (last.repeat === block.repeat && last.cells.length < MAX_LINES) {
    last.cells.push(...block.cells);
    last.carried.push(...block.carried);
  } else {
    blocks.push(block);
  }
}

function isRightBelow(block: Block, upper: Block): boolean {
  return block.column === upper.column && block.row === upper.row + upper.cells.length * upper.repeat;
}

function isRepeatOf(block: Block, upper: Block): boolean {
  const isWorthJoining = upper.repeat > 1 || block.repeat > 1 || block.carried.length > 0;
  return upper.cells.length === 1 && isWorthJoining && JSON.stringify(upper.cells) === JSON.stringify(block.cells);
}
