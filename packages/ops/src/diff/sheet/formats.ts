/** Compares the formats of rows, columns and cells, and the merges, in sheets that already line up. */
import { type Area, type Axis, addressOfArea, columnName } from "@odfsmith/doc";
import type { Run } from "@odfsmith/dom";
import { type Markup, markup, withAttributes } from "@odfsmith/xml";
import { type Difference, differ, withFamily } from "../../attrs/attrs.js";
import { bagOf, bagOfName, STYLINGS } from "../../attrs/bag.js";
import { stylesFor } from "../../basics/carried.js";
import { checksum } from "../../basics/checksum.js";
import { cellPairs, type RowPair, type Side } from "../../basics/stretches.js";
import { isSpanning, meaningOfStyle, spanOf, styleIn } from "../../operations/sheet/formats.js";
import { toGroups } from "../../operations/sheet/layout.js";
import type { Recorder } from "../recorder.js";

const NO_DIFFERENCE: Difference = { attrs: {}, uses: [] };
const CELL_STYLE = "table:default-cell-style-name";
const CELL_FAMILIES = ["cell", "paragraph", "character"];

/** A merge in more equal rows than this travels as the XML of their run. */
const MAX_REPEATED_MERGES = 100;

/** Makes the formats of rows or columns alike, a stretch of equal ones at a time. */
export function diffBands(
  recorder: Recorder,
  axis: Axis,
  ours: Side,
  theirs: Side,
  pairs: Iterable<Run & { ours: Markup; theirs: Markup }>,
): void {
  const [own, other] = [ours.book.styles.automatic, theirs.book.styles.automatic];
  const between = differ(own, other);
  const changed: (Run & Difference & { style: string | undefined })[] = [];
  for (const { first, repeat, ...tags } of pairs) {
    const [old, tag] = [withoutCount(tags.ours), withoutCount(tags.theirs)];
    const style = tag.attributes["table:style-name"];
    let found =
      between(
        JSON.stringify([old.attributes, tag.attributes]),
        () => [bagOf(old, STYLINGS[axis], own), bagOf(tag, STYLINGS[axis], other)],
        [axis],
      ) ?? (recorder.isMisnamed(old.attributes["table:style-name"], style, own, other) ? NO_DIFFERENCE : undefined);
    const cellStyle = tag.attributes[CELL_STYLE];
    if (recorder.isMisnamed(old.attributes[CELL_STYLE], cellStyle, own, other)) {
      const { attrs, uses } = found ?? NO_DIFFERENCE;
      const element = { [CELL_STYLE]: cellStyle };
      found = { attrs: withFamily(attrs, "element", element), uses: [...uses, markup(tag.name, element)] };
    }
    const last = changed.at(-1);
    if (found && last && last.first + last.repeat === first && last.attrs === found.attrs && last.style === style)
      last.repeat += repeat;
    else if (found) changed.push({ first, repeat, ...found, style });
  }
  const sheet = ours.grid.name;
  for (const { first, repeat: count, attrs, uses, style } of changed) {
    const carried = { count, attrs, ...nameFor(style, theirs), ...stylesFor(theirs.book.content, uses) };
    recorder.make(
      axis === "row"
        ? { name: "formatRows", sheet, at: first + 1, ...carried }
        : { name: "formatColumns", sheet, at: columnName(first), ...carried },
    );
  }
  const [old, groups] = [ours, theirs].map(({ grid }) => toGroups((axis === "row" ? grid.rows : grid.columns).outline));
  if (groups && JSON.stringify(old) !== JSON.stringify(groups))
    recorder.make({ name: "setGroups", sheet, axis, groups });
}

function nameFor(style: string | undefined, { book }: Side): { automaticName?: string } {
  return style && book.styles.automatic.named(style).length > 0 ? { automaticName: style } : {};
}

function withoutCount(tag: Markup): Markup {
  return withAttributes(tag, { "table:number-rows-repeated": undefined, "table:number-columns-repeated": undefined });
}

interface Patch extends Difference {
  area: Area;
  readonly key: string;
  readonly was: string;
  readonly style: string | undefined;
}

/** Makes the merges and the styles of cells alike. Equal changes side by side, and one above another, are one operation. */
export function diffCellFormats(recorder: Recorder, ours: Side, theirs: Side, pending: readonly RowPair[]): void {
  const [own, other] = [ours.book.styles.automatic, theirs.book.styles.automatic];
  const between = differ(own, other);
  const [unmerged, merged] = [new Set<string>(), new Set<string>()];
  const patches: Patch[] = [];
  let above = new Map<string, Patch>();
  for (const rows of pending) {
    const inRow: Patch[] = [];
    for (const { first, repeat, old, wanted, inherited, isAdded } of cellPairs(ours, theirs, rows)) {
      for (const [cell, ranges] of [
        [old, unmerged],
        [wanted, merged],
      ] as const) {
        if (!isSpanning(cell) || repeat > 1 || rows.repeat > MAX_REPEATED_MERGES) continue;
        for (let row = rows.first; row < rows.first + rows.repeat; row++)
          ranges.add(addressOfArea({ row, column: first, ...spanOf(cell) }));
      }
      const [from, to] = [styleIn(old, inherited[0]), styleIn(wanted, inherited[1])];
      const was = meaningOfStyle(from, own);
      // LibreOffice gives a column's style only to the cells that the file has, so empty ones must be put there.
      const isNeeded = isAdded && to !== undefined && (from !== to || wanted.children.length === 0);
      if (was === meaningOfStyle(to, other) && !isNeeded && !recorder.isMisnamed(from, to, own, other)) continue;
      const key = `${from} ${to}`;
      const last = inRow.at(-1);
      if (last?.key === key && last.area.column + last.area.columnCount === first) {
        last.area = { ...last.area, columnCount: last.area.columnCount + repeat };
        continue;
      }
      const found = between(
        key,
        () => [bagOfName(from, "table-cell", own), bagOfName(to, "table-cell", other)],
        CELL_FAMILIES,
      );
      inRow.push({
        ...(found ?? NO_DIFFERENCE),
        key,
        was,
        style: to,
        area: { row: rows.first, rowCount: rows.repeat, column: first, columnCount: repeat },
      });
    }
    const placed = inRow.map((patch) => {
      const id = `${patch.area.column} ${patch.area.columnCount} ${patch.key}`;
      const upper = above.get(id);
      const isJoined = upper && upper.area.row + upper.area.rowCount === rows.first;
      if (isJoined) upper.area = { ...upper.area, rowCount: upper.area.rowCount + rows.repeat };
      else patches.push(patch);
      return [id, isJoined ? upper : patch] as const;
    });
    above = new Map(placed);
  }
  const sheet = ours.grid.name;
  for (const range of unmerged) if (!merged.has(range)) recorder.attempt({ name: "unmergeCells", sheet, range });
  for (const range of merged) if (!unmerged.has(range)) recorder.attempt({ name: "mergeCells", sheet, range });
  for (const { area, attrs, uses, was, style } of patches) {
    const carried = {
      ...nameFor(style, theirs),
      ...stylesFor(theirs.book.content, uses),
      ...(was && { was: checksum(was) }),
    };
    recorder.attempt({ name: "formatCells", sheet, range: addressOfArea(area), attrs, ...carried });
  }
}
