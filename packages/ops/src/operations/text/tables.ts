/** The operations on tables in text documents. */
import { deleteColumns, gridOf, Item, insertCellsBeside, insertRows, newCell, setGrid } from "@odfsmith/doc";
import { COLUMNS_REPEATED, withCount } from "@odfsmith/dom";
import { markup, OdfError } from "@odfsmith/xml";
import * as v from "valibot";
import { type Operations, POSITIVE } from "../operation.js";
import type { TableChange } from "./changes.js";
import { addBlock, prepareFormat } from "./placing.js";
import { BLOCK_HOLDERS, expectParent, FORMATTED, IN_STORY, INDEX, operation, type Site, textSchema } from "./site.js";

function tableAt({ siblings, position }: Site): Item {
  const table = siblings.single(position);
  if (table.kind !== "table") throw new OdfError("invalid-address", `there is a ${table.kind} there, not a table`);
  return table;
}

export const TABLE_OPERATIONS: Operations<TableChange> = {
  addTable: operation(textSchema("addTable", FORMATTED), (change, site) => {
    expectParent(site, ...BLOCK_HOLDERS);
    addBlock(site, new Item("table", markup("table:table")), change);
  }),
  addRows: operation(
    textSchema("addRows", {
      ...FORMATTED,
      count: v.optional(POSITIVE),
      insertDefaultCells: v.optional(v.boolean()),
      addDefaultCells: v.optional(v.boolean()),
      referenceRow: v.optional(INDEX),
    }),
    (change, site) => {
      expectParent(site, "table");
      // The styles are settled first, on a row like any other.
      prepareFormat(site, { kind: "row", tag: markup("table:table-row") }, change);
      const like = change.referenceRow ?? (change.insertDefaultCells || change.addDefaultCells ? "grid" : undefined);
      const row = insertRows(site.parent, site.position, change.count ?? 1, like);
      prepareFormat(site, row, change)(site.siblings.indexOf(site.position));
    },
  ),
  addCells: operation(textSchema("addCells", { ...FORMATTED, count: v.optional(POSITIVE) }), (change, site) => {
    expectParent(site, "row");
    addBlock(site, new Item("cell", withCount(newCell().tag, COLUMNS_REPEATED, change.count ?? 1)), change);
  }),
  addColumn: operation(
    textSchema("addColumn", {
      ...IN_STORY,
      gridPosition: INDEX,
      tableGrid: v.array(v.number()),
      insertMode: v.optional(v.picklist(["before", "behind"])),
    }),
    ({ gridPosition, tableGrid, insertMode }, site) => {
      if (gridPosition >= tableGrid.length)
        throw new OdfError("invalid-address", `the grid has only ${tableGrid.length} columns`);
      insertCellsBeside(tableAt(site), gridPosition, insertMode === "behind");
      setGrid(tableAt(site), tableGrid, site.story.styles);
    },
  ),
  deleteColumns: operation(
    textSchema("deleteColumns", { ...IN_STORY, startGrid: INDEX, endGrid: v.optional(INDEX) }),
    ({ startGrid, endGrid = startGrid }, site) => {
      const [table, count] = [tableAt(site), endGrid - startGrid + 1];
      if (count < 1) throw new OdfError("invalid-changes", "endGrid is before startGrid");
      const grid = gridOf(table, site.story.styles);
      deleteColumns(table, startGrid, count);
      setGrid(table, grid.toSpliced(startGrid, count), site.story.styles);
    },
  ),
};
