/** Compares the merges and the styles of cells, in sheets that already line up. */

import type { Run } from "@odfsmith/dom";
import { addressOfArea } from "@odfsmith/formula";
import type { Markup } from "@odfsmith/xml";
import type { Attrs } from "../../attrs/attrs.js";
import { bagOfName } from "../../attrs/bag.js";
import { type Difference, differ } from "../../attrs/difference.js";
import { checksum } from "../../basics/checksum.js";
import { type Styled, stylesFor } from "../../basics/formats.js";
import { type CellPair, cellPairs, type RowPair, type Side } from "../../basics/stretches.js";
import { isSpanning, meaningOfStyle, spanOf, styleIn } from "../../operations/sheet/formats.js";
import type { Recorder } from "../recorder.js";
import { addToRow, type Patch, Patches } from "./patches.js";

/** For an operation that changes no property, but gives a style its name or puts empty cells in the file. */
export const NO_DIFFERENCE: Difference = { attrs: {}, uses: [] };

const CELL_FAMILIES = ["cell", "paragraph", "character"];

/** A merge in more equal rows than this travels as the XML of their run. */
const MAX_REPEATED_MERGES = 100;

/** What an operation that formats says of the wanted style: the difference, its name if automatic, and what it uses. */
export function styleFields(
  { attrs, uses }: Difference,
  style: string | undefined,
  { book }: Side,
): Styled & { attrs: Attrs; automaticName?: string } {
  const isAutomatic = style && book.styles.automatic.named(style).length > 0;
  return { attrs, ...(isAutomatic && { automaticName: style }), ...stylesFor(book.content, uses) };
}

/** Makes the merges and the styles of cells alike. Equal changes side by side, and one above another, are one operation. */
export function diffCellFormats(recorder: Recorder, ours: Side, theirs: Side, pending: readonly RowPair[]): void {
  const oldMerges = new Set<string>();
  const wantedMerges = new Set<string>();
  const patches = new Patches();
  // Merges and styles are gathered in one pass, since walking the cells is what takes the time.
  for (const rows of pending) {
    const inRow: Patch[] = [];
    for (const pair of cellPairs(ours, theirs, rows)) {
      addMerges(oldMerges, pair.old, rows, pair);
      addMerges(wantedMerges, pair.wanted, rows, pair);
      const patch = patchFor(recorder, ours, theirs, rows, pair);
      if (patch) addToRow(inRow, patch);
    }
    patches.addRow(inRow);
  }

  // The differences are all found before any operation changes the working copy's styles.
  const sheet = ours.grid.name;
  const formats = formatsFor(patches.all, ours, theirs);
  for (const range of oldMerges) {
    if (!wantedMerges.has(range)) recorder.attempt({ name: "unmergeCells", sheet, range });
  }
  for (const range of wantedMerges) {
    if (!oldMerges.has(range)) recorder.attempt({ name: "mergeCells", sheet, range });
  }
  for (const format of formats) recorder.attempt({ name: "formatCells", sheet, ...format });
}

/** Adds the address of the merge that a cell begins, if any, for each of the rows. */
function addMerges(ranges: Set<string>, cell: Markup, rows: Run, columns: Run): void {
  if (!isSpanning(cell) || columns.repeat > 1 || rows.repeat > MAX_REPEATED_MERGES) return;
  for (let row = rows.first; row < rows.first + rows.repeat; row++) {
    ranges.add(addressOfArea({ row, column: columns.first, ...spanOf(cell) }));
  }
}

/** It is undefined for cells whose style can stay. */
function patchFor(recorder: Recorder, ours: Side, theirs: Side, rows: Run, pair: CellPair): Patch | undefined {
  const own = ours.book.styles.automatic;
  const other = theirs.book.styles.automatic;
  const from = styleIn(pair.old, pair.inherited[0]);
  const to = styleIn(pair.wanted, pair.inherited[1]);

  const isRestyled = meaningOfStyle(from, own) !== meaningOfStyle(to, other);
  // LibreOffice gives a column's style only to the cells that the file has, so empty ones must be put there.
  const isMissing = pair.isAdded && to !== undefined && (from !== to || pair.wanted.children.length === 0);
  if (!isRestyled && !isMissing && !recorder.isMisnamed(from, to, own, other)) return undefined;

  const area = { row: rows.first, rowCount: rows.repeat, column: pair.first, columnCount: pair.repeat };
  return { area, key: `${from} ${to}`, from, to };
}

/** The fields of a `formatCells` operation for each patch. */
function formatsFor(patches: readonly Patch[], ours: Side, theirs: Side) {
  const own = ours.book.styles.automatic;
  const other = theirs.book.styles.automatic;
  const between = differ(own, other);

  return patches.map(({ area, key, from, to }) => {
    const found = between(
      key,
      () => [bagOfName(from, "table-cell", own), bagOfName(to, "table-cell", other)],
      CELL_FAMILIES,
    );
    const was = meaningOfStyle(from, own);
    return {
      range: addressOfArea(area),
      ...styleFields(found ?? NO_DIFFERENCE, to, theirs),
      ...(was && { was: checksum(was) }),
    };
  });
}
