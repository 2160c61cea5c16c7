/** The operations on the row and column elements themselves. */

import { AutomaticStyles } from "@odfsmith/doc/inside";
import {
  COLUMN,
  COLUMN_WRAPPERS,
  COLUMNS_REPEATED,
  ROW,
  ROW_WRAPPERS,
  ROWS_REPEATED,
  type Wrapper,
  withCount,
  type XmlPart,
} from "@odfsmith/dom";
import { type Axis, checkIndex } from "@odfsmith/formula";
import { type Markup, OdfError } from "@odfsmith/xml";
import * as v from "valibot";
import { applyAttrs } from "../../attrs/attrs.js";
import { type Bag, bagOf, STYLINGS, tagOf } from "../../attrs/bag.js";
import { fromXml, toXml } from "../../basics/carried.js";
import { adopterFor } from "../../basics/formats.js";
import { type Line, spellAttrs } from "../line.js";
import type { Operations } from "../operation.js";
import { POSITIVE, schemaOf } from "../shapes.js";
import type { Formatted, OnColumns, OnRows, OnSheet } from "./shapes.js";
import { FORMATTED, ON_COLUMNS, ON_ROWS } from "./shapes.js";
import { bandName, firstOf, gridOf } from "./target.js";

interface FormatRows extends OnRows, Formatted {
  readonly name: "formatRows";
}

interface FormatColumns extends OnColumns, Formatted {
  readonly name: "formatColumns";
}

/** An element that wraps rows or columns: a group, or the headers. */
export interface Group {
  readonly at: number;
  readonly count: number;
  readonly xml: string;
  readonly groups?: readonly Group[];
}

/** Replaces all the groups of a sheet's rows or columns. */
interface SetGroups extends OnSheet {
  readonly name: "setGroups";
  readonly axis: "row" | "column";
  readonly groups: readonly Group[];
}

/** An operation on the formats or groups of whole rows or columns. */
export type LayoutChange = FormatRows | FormatColumns | SetGroups;

const GROUP: v.GenericSchema<Group> = v.strictObject({
  at: POSITIVE,
  count: POSITIVE,
  xml: v.string(),
  groups: v.optional(v.array(v.lazy(() => GROUP))),
});

/** The `groups` of a `setGroups` that gives rows or columns this outline. */
export function toGroups(outline: readonly Wrapper[]): Group[] {
  return outline.map(({ tag, first, count, inner }) => ({
    at: first + 1,
    count,
    xml: toXml(tag),
    ...(inner.length > 0 && { groups: toGroups(inner) }),
  }));
}

/** Refuses groups that are out of order, overlap, or reach outside the indexes from `start` up to `end`. */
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
  const styles = AutomaticStyles.of(part);
  const adopt = adopterFor(part, change);
  const name = axis === "row" ? ROW : COLUMN;
  const repeated = axis === "row" ? ROWS_REPEATED : COLUMNS_REPEATED;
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

function formatLine(axis: Axis, change: FormatRows | FormatColumns): Line {
  const place = bandName(axis, firstOf(axis, change), change.count);
  // The name of an automatic style says nothing to people.
  const namesStyle = JSON.stringify(change.attrs).includes("default-cell-style-name");
  return { place, text: `format: ${spellAttrs(change.attrs)}`, ...(namesStyle && { isVague: true }) };
}

/** None of them changes a cell. */
export const LAYOUT_OPERATIONS: Operations<LayoutChange> = {
  formatRows: {
    schema: schemaOf("formatRows", { ...ON_ROWS, ...FORMATTED }),
    appliesTo: "sheet",
    apply(change, document) {
      const { rows, element } = gridOf(document, change.sheet);
      const retag = retagger("row", element.part, change);
      checkIndex("row", change.at + change.count - 2);
      for (const row of rows.isolate(change.at - 1, change.count)) row.setTag(retag(row.tag));
    },
    line: (change) => formatLine("row", change),
    subject: ({ sheet, at }, document) => ({
      part: document.content,
      elements: [gridOf(document, sheet).rows.at(at - 1)?.tag ?? []].flat(),
    }),
  },

  formatColumns: {
    schema: schemaOf("formatColumns", { ...ON_COLUMNS, ...FORMATTED }),
    appliesTo: "sheet",
    apply(change, document) {
      const { columns, element } = gridOf(document, change.sheet);
      const first = firstOf("column", change);
      checkIndex("column", first + change.count - 1);
      columns.edit(first, change.count, retagger("column", element.part, change));
    },
    line: (change) => formatLine("column", change),
    subject: (change, document) => ({
      part: document.content,
      elements: [gridOf(document, change.sheet).columns.at(firstOf("column", change))],
    }),
  },

  setGroups: {
    schema: schemaOf("setGroups", { sheet: v.string(), axis: v.picklist(["row", "column"]), groups: v.array(GROUP) }),
    appliesTo: "sheet",
    apply({ sheet, axis, groups }, document) {
      const grid = gridOf(document, sheet);
      const lines = axis === "row" ? grid.rows : grid.columns;
      lines.outline = toOutline(axis, groups, 0, Number.POSITIVE_INFINITY);
    },
    line({ axis, groups }) {
      const ranges = groups.map(({ at, count }) => bandName(axis, at - 1, count));
      return {
        place: "",
        text: ranges.length > 0 ? `${axis} groups are now ${ranges.join(", ")}` : `${axis} groups removed`,
      };
    },
  },
};
