/** The operations on tables in text documents. */

import { Item, TextTable } from "@odfsmith/doc/inside";
import { COLUMNS_REPEATED, withCount } from "@odfsmith/dom";
import { markup, OdfError } from "@odfsmith/xml";
import * as v from "valibot";
import { shownByContent } from "../line.js";
import type { Operations } from "../operation.js";
import { POSITIVE } from "../shapes.js";
import { addBlock, prepareFormat } from "./placing.js";
import type { Formatted, InStory, Named } from "./shapes.js";
import { FORMATTED, IN_STORY, INDEX, textSchema } from "./shapes.js";
import { BLOCK_HOLDERS, expectParent, inStory, lineAt, type Site } from "./site.js";

/** An operation that adds a table or changes its shape. Rows are deleted with `delete`. */
export type TableChange =
  | Named<"addTable", Formatted>
  | Named<
      "addRows",
      Formatted & {
        readonly count?: number;
        readonly insertDefaultCells?: boolean;
        readonly addDefaultCells?: boolean;
        readonly referenceRow?: number;
      }
    >
  | Named<"addCells", Formatted & { readonly count?: number }>
  | Named<
      "addColumn",
      InStory & {
        readonly gridPosition: number;
        readonly tableGrid: readonly number[];
        readonly insertMode?: "before" | "behind";
      }
    >
  | Named<"deleteColumns", InStory & { readonly startGrid: number; readonly endGrid?: number }>;

function tableAt({ siblings, position }: Site): Item {
  const table = siblings.single(position);
  if (table.kind !== "table") throw new OdfError("invalid-address", `there is a ${table.kind} there, not a table`);
  return table;
}

/** Unlike positions, places in a table's grid count from 0. */
export const TABLE_OPERATIONS: Operations<TableChange> = {
  addTable: inStory({
    schema: textSchema("addTable", FORMATTED),
    edit(change, site) {
      expectParent(site, ...BLOCK_HOLDERS);
      addBlock(site, new Item("table", markup("table:table")), change);
    },
    line: shownByContent,
  }),

  addRows: inStory({
    schema: textSchema("addRows", {
      ...FORMATTED,
      count: v.optional(POSITIVE),
      insertDefaultCells: v.optional(v.boolean()),
      addDefaultCells: v.optional(v.boolean()),
      referenceRow: v.optional(INDEX),
    }),
    edit(change, site) {
      expectParent(site, "table");
      // The styles are settled first, on a row like any other.
      prepareFormat(site, { kind: "row", tag: markup("table:table-row") }, change);

      const hasDefaultCells = change.insertDefaultCells || change.addDefaultCells;
      const like = change.referenceRow ?? (hasDefaultCells ? "grid" : undefined);
      const row = TextTable.insertRows(site.parent, site.position, change.count ?? 1, like);
      const format = prepareFormat(site, row, change);
      format(site.siblings.indexOf(site.position));
    },
    line: shownByContent,
  }),

  addCells: inStory({
    schema: textSchema("addCells", { ...FORMATTED, count: v.optional(POSITIVE) }),
    edit(change, site) {
      expectParent(site, "row");
      const tag = withCount(TextTable.newCell().tag, COLUMNS_REPEATED, change.count ?? 1);
      addBlock(site, new Item("cell", tag), change);
    },
    line: shownByContent,
  }),

  addColumn: inStory({
    schema: textSchema("addColumn", {
      ...IN_STORY,
      gridPosition: INDEX,
      tableGrid: v.array(v.number()),
      insertMode: v.optional(v.picklist(["before", "behind"])),
    }),
    edit({ gridPosition, tableGrid, insertMode }, site) {
      if (gridPosition >= tableGrid.length)
        throw new OdfError("invalid-address", `the grid has only ${tableGrid.length} columns`);
      const table = tableAt(site);
      TextTable.insertCellsBeside(table, gridPosition, insertMode === "behind");
      TextTable.setGrid(table, tableGrid, site.story.styles);
    },
    line: (change) => lineAt(change, "column added"),
  }),

  deleteColumns: inStory({
    schema: textSchema("deleteColumns", { ...IN_STORY, startGrid: INDEX, endGrid: v.optional(INDEX) }),
    edit({ startGrid, endGrid = startGrid }, site) {
      const table = tableAt(site);
      const count = endGrid - startGrid + 1;
      if (count < 1) throw new OdfError("invalid-changes", "endGrid is before startGrid");

      const grid = TextTable.gridOf(table, site.story.styles);
      TextTable.deleteColumns(table, startGrid, count);
      TextTable.setGrid(table, grid.toSpliced(startGrid, count), site.story.styles);
    },
    line: (change) => lineAt(change, "columns deleted"),
  }),
};
