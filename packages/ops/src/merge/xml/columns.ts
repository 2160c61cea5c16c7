/** Gives the three versions of a table in a text or on a slide the same columns, so that its rows can be merged. */
import { COLUMN, COLUMN_WRAPPERS, ROW, ROW_WRAPPERS } from "@odfsmith/dom";
import { childOf, childrenOf, elementsIn, type Markup, markup } from "@odfsmith/xml";
import type { Block } from "../../align/blocks.js";
import { textIn } from "../../derived/blocks.js";
import { mapSides, SIDES, type Side, type Sides } from "../sides.js";
import { type Slot, slotsOf } from "./slots.js";
import { withoutRuns } from "./units.js";

const rowsIn = (children: readonly Markup[]): Markup[] =>
  children
    .flatMap((child) => (ROW_WRAPPERS.has(child.name) ? rowsIn(childrenOf(child)) : child))
    .filter(({ name }) => name === ROW);

const cellsIn = (row: Markup): Markup[] => withoutRuns(childrenOf(row));

/** For each column, the texts of its cells. */
function columnsIn(children: readonly Markup[]): string[][] {
  const rows = rowsIn(children).map((row) => cellsIn(row).map(textIn));
  return Array.from({ length: rows.reduce((most, { length }) => Math.max(most, length), 0) }, (_, index) =>
    rows.flatMap((row) => row[index] || []),
  );
}

/** A column is known by its words, in whatever order its rows are, and by its heading. */
function blockOfColumn(texts: readonly string[]): Block {
  const text = texts.toSorted().join(" ");
  return { kind: "column", key: text, name: texts[0], text: () => text };
}

function blankLike(cell: Markup): Markup {
  const paragraph = markup("text:p", { "text:style-name": childOf(cell, "text:p")?.attributes["text:style-name"] });
  return markup("table:table-cell", { "table:style-name": cell.attributes["table:style-name"] }, [paragraph]);
}

/** What a version has in each slot. One that it lacks is like its neighbour. */
function inSlots(
  own: readonly Markup[],
  slots: readonly Slot[],
  side: Side,
  like: (neighbour: Markup) => Markup,
): Markup[] {
  let neighbour = own[0];
  return slots.flatMap((slot) => {
    const found = own[slot[side] ?? -1];
    neighbour = found ?? neighbour;
    return found ?? (neighbour ? like(neighbour) : []);
  });
}

function reshaped(children: readonly Markup[], slots: readonly Slot[], side: Side): Markup[] {
  const inRows = (child: Markup): Markup => {
    if (ROW_WRAPPERS.has(child.name)) return { ...child, children: childrenOf(child).map(inRows) };
    return child.name === ROW ? { ...child, children: inSlots(cellsIn(child), slots, side, blankLike) } : child;
  };
  const first = children.findIndex(({ name }) => name === COLUMN);
  const columns = inSlots(withoutRuns(children.filter(({ name }) => name === COLUMN)), slots, side, (tag) => tag);
  return children
    .filter(({ name }) => name !== COLUMN)
    .map(inRows)
    .toSpliced(Math.max(first, 0), 0, ...columns);
}

const isIrregular = ({ name, attributes }: Markup): boolean =>
  COLUMN_WRAPPERS.has(name) || Number(attributes["table:number-columns-spanned"] ?? 1) > 1;

/** The children of each version with the merged columns, or why there are none. */
export function withSameColumns(lists: Sides<readonly Markup[]>): Sides<readonly Markup[]> | string {
  const columns = mapSides(lists, columnsIn);
  const { items, isDisputed } = slotsOf(mapSides(columns, (own) => own.map(blockOfColumn)));
  if (items.every((slot, index) => SIDES.every((side) => slot[side] === index)) && columns.base.length === items.length)
    return lists;
  if (isDisputed) return "both sides changed the order of the columns";
  if (SIDES.some((side) => lists[side].some((child) => [...elementsIn(child)].some(isIrregular))))
    return "one side changed the columns of a table that has merged cells";

  const isDeleted = ({ base, ours, theirs }: Slot): boolean =>
    base !== undefined && (ours === undefined || theirs === undefined);
  for (const slot of items.filter(isDeleted)) {
    const side = slot.ours === undefined ? "theirs" : "ours";
    const old = new Set(columns.base[slot.base ?? -1]);
    if (columns[side][slot[side] ?? -1]?.some((text) => !old.has(text)))
      return "one side wrote in a column that the other side deleted";
  }
  const kept = items.filter((slot) => !isDeleted(slot));
  return mapSides(lists, (children, side) => reshaped(children, kept, side));
}
