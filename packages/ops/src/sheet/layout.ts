/** The operations on the row and column elements themselves. */
import { type Axis, COLUMN, COLUMN_WRAPPERS, checkIndex } from "@odfsmith/doc";
import { COLUMNS_REPEATED, ROW, ROW_WRAPPERS, ROWS_REPEATED, type Wrapper, withCount } from "@odfsmith/dom";
import { OdfError } from "@odfsmith/xml";
import * as v from "valibot";
import { type Operations, POSITIVE, STYLES, schemaOf } from "../operation.js";
import { adopterFor, fromXml, toXml } from "../xml/carried.js";
import type { Group, LayoutChange } from "./changes.js";
import { firstOf, gridOf, ON_COLUMNS, ON_ROWS } from "./target.js";

const GROUP: v.GenericSchema<Group> = v.strictObject({
  at: POSITIVE,
  count: POSITIVE,
  xml: v.string(),
  groups: v.optional(v.array(v.lazy(() => GROUP))),
});

export function toGroups(outline: readonly Wrapper[]): Group[] {
  return outline.map(({ tag, first, count, inner }) => ({
    at: first + 1,
    count,
    xml: toXml(tag),
    ...(inner.length > 0 && { groups: toGroups(inner) }),
  }));
}

function toOutline(axis: Axis, groups: readonly Group[], start: number, end: number): Wrapper[] {
  let free = start;
  return groups.map(({ at, count, xml, groups: inner = [] }) => {
    const first = at - 1;
    checkIndex(axis, first + count - 1);
    if (first < free || first + count > end)
      throw new OdfError("invalid-changes", `the group at ${at} overlaps another`);
    free = first + count;
    const tag = { ...fromXml(xml, axis === "row" ? ROW_WRAPPERS : COLUMN_WRAPPERS), children: [] };
    return { tag, first, count, inner: toOutline(axis, inner, first, free) };
  });
}

export const LAYOUT_OPERATIONS: Operations<LayoutChange> = {
  formatRows: {
    schema: schemaOf("formatRows", { ...ON_ROWS, xml: v.string(), styles: STYLES }),
    apply(change, document) {
      const { rows, element } = gridOf(document, change.sheet);
      const tag = withCount(adopterFor(element.part, change)(fromXml(change.xml, [ROW])), ROWS_REPEATED, 1);
      checkIndex("row", change.at + change.count - 2);
      for (const row of rows.isolate(change.at - 1, change.count)) row.setTag(tag);
      return undefined;
    },
  },
  formatColumns: {
    schema: schemaOf("formatColumns", { ...ON_COLUMNS, xml: v.string(), styles: STYLES }),
    apply(change, document) {
      const { columns, element } = gridOf(document, change.sheet);
      const tag = withCount(adopterFor(element.part, change)(fromXml(change.xml, [COLUMN])), COLUMNS_REPEATED, 1);
      const first = firstOf("column", change);
      checkIndex("column", first + change.count - 1);
      columns.edit(first, change.count, () => tag);
      return undefined;
    },
  },
  setGroups: {
    schema: schemaOf("setGroups", { sheet: v.string(), axis: v.picklist(["row", "column"]), groups: v.array(GROUP) }),
    apply({ sheet, axis, groups }, document) {
      const grid = gridOf(document, sheet);
      (axis === "row" ? grid.rows : grid.columns).outline = toOutline(axis, groups, 0, Number.POSITIVE_INFINITY);
      return undefined;
    },
  },
};
