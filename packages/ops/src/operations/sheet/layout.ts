/** The operations on the row and column elements themselves. */
import { AutomaticStyles, type Axis, COLUMN, COLUMN_WRAPPERS, checkIndex } from "@odfsmith/doc";
import {
  COLUMNS_REPEATED,
  ROW,
  ROW_WRAPPERS,
  ROWS_REPEATED,
  type Wrapper,
  withCount,
  type XmlPart,
} from "@odfsmith/dom";
import { type Markup, OdfError } from "@odfsmith/xml";
import * as v from "valibot";
import { applyAttrs } from "../../attrs/attrs.js";
import { type Bag, bagOf, STYLINGS, tagOf } from "../../attrs/bag.js";
import { adopterFor, fromXml, toXml } from "../../basics/carried.js";
import { type Operations, POSITIVE, schemaOf } from "../operation.js";
import type { FormatColumns, FormatRows, Group, LayoutChange } from "./changes.js";
import { FORMATTED, firstOf, gridOf, ON_COLUMNS, ON_ROWS } from "./target.js";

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

/** Gives the function that puts an operation's attributes on a row's or column's tag. */
function retagger(axis: Axis, part: XmlPart, change: FormatRows | FormatColumns): (tag: Markup) => Markup {
  const [styles, adopt] = [AutomaticStyles.of(part), adopterFor(part, change)];
  const [name, repeated] = axis === "row" ? [ROW, ROWS_REPEATED] : [COLUMN, COLUMNS_REPEATED];
  const retag = (tag: Markup): Markup => {
    const bag = bagOf(tag, STYLINGS[axis], styles);
    applyAttrs(bag, change.attrs, adopt);
    return withCount({ ...tagOf(bag, STYLINGS[axis], styles, change.automaticName), name }, repeated, 1);
  };
  // Any automatic style that is in the way of a named one is renamed before tags are read.
  const trial: Bag = new Map();
  applyAttrs(trial, change.attrs, adopt);
  if (change.attrs.styleId) styles.vacate(change.attrs.styleId);
  return retag;
}

export const LAYOUT_OPERATIONS: Operations<LayoutChange> = {
  formatRows: {
    schema: schemaOf("formatRows", { ...ON_ROWS, ...FORMATTED }),
    apply(change, document) {
      const { rows, element } = gridOf(document, change.sheet);
      const retag = retagger("row", element.part, change);
      checkIndex("row", change.at + change.count - 2);
      for (const row of rows.isolate(change.at - 1, change.count)) row.setTag(retag(row.tag));
      return undefined;
    },
  },
  formatColumns: {
    schema: schemaOf("formatColumns", { ...ON_COLUMNS, ...FORMATTED }),
    apply(change, document) {
      const { columns, element } = gridOf(document, change.sheet);
      const first = firstOf("column", change);
      checkIndex("column", first + change.count - 1);
      columns.edit(first, change.count, retagger("column", element.part, change));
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
