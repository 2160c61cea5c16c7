/** The operations on the formats and merges of cells. */

import type { AutomaticStyles, Grid, Workbook } from "@odfsmith/doc/inside";
import { asCount, CELL, COVERED_CELL, EMPTY_CELL } from "@odfsmith/dom";
import { type Area, parseArea } from "@odfsmith/formula";
import { type Markup, OdfError, withAttributes } from "@odfsmith/xml";
import * as v from "valibot";
import { applyAttrs } from "../../attrs/attrs.js";
import { bagOfName, nameOf, STYLINGS } from "../../attrs/bag.js";
import { checksum } from "../../basics/checksum.js";
import { adopterFor } from "../../basics/formats.js";
import { spellAttrs } from "../line.js";
import { mismatch, type Operations } from "../operation.js";
import { schemaOf } from "../shapes.js";
import type { Formatted, OnSheet } from "./shapes.js";
import { FORMATTED } from "./shapes.js";
import { editing, gridOf } from "./target.js";

interface OnRange extends OnSheet {
  /** Such as "A1:C3". */
  readonly range: string;
}

interface FormatCells extends OnRange, Formatted {
  readonly name: "formatCells";
  /** A checksum of the format that all the cells have before. */
  readonly was?: string;
}

/** An operation on the formats or merges of a range of cells. */
export type FormatChange = FormatCells | (OnRange & { readonly name: "mergeCells" | "unmergeCells" });

const STYLE = STYLINGS.cell.attribute;
const ROW_SPAN = "table:number-rows-spanned";
const COLUMN_SPAN = "table:number-columns-spanned";

/** The style that a cell has in effect. */
export function styleIn(cell: Markup, inherited: string | undefined): string | undefined {
  const style = cell.attributes[STYLE] || inherited;
  return style === "Default" ? undefined : style;
}

/** The properties of an automatic style, the name of any other, or "" for none. */
export function meaningOfStyle(name: string | undefined, styles: AutomaticStyles): string {
  return name === undefined ? "" : (styles.meaning(name) ?? name);
}

/** A cell that is not merged spans one row and one column. */
export function spanOf({ attributes }: Markup): Pick<Area, "rowCount" | "columnCount"> {
  return { rowCount: asCount(attributes[ROW_SPAN]), columnCount: asCount(attributes[COLUMN_SPAN]) };
}

/** Whether a cell is the top left one of several that are merged. */
export function isSpanning(cell: Markup): boolean {
  return cell.name === CELL && (asCount(cell.attributes[ROW_SPAN]) > 1 || asCount(cell.attributes[COLUMN_SPAN]) > 1);
}

/** What the cells hold stays in them, covered or not. */
function setMerged(grid: Grid, area: Area, { isMerged }: { isMerged: boolean }): void {
  grid.edit(area, (cell) => ({ ...cell, name: isMerged ? COVERED_CELL : CELL }));
  const spans = {
    [COLUMN_SPAN]: isMerged ? area.columnCount : undefined,
    [ROW_SPAN]: isMerged ? area.rowCount : undefined,
  };
  grid.edit({ ...area, rowCount: 1, columnCount: 1 }, (cell) => withAttributes({ ...cell, name: CELL }, spans));
}

function formatCells(book: Workbook, change: FormatCells): void {
  const styles = book.styles.automatic;
  const adopt = adopterFor(book.content, change);
  const grid = book.grid(change.sheet);
  const area = parseArea(change.range);

  const restyled = (old: string | undefined): string | undefined => {
    if (change.was !== undefined && change.was !== checksum(meaningOfStyle(old, styles))) {
      throw mismatch(`the format of ${change.range} is not as expected`);
    }
    const bag = bagOfName(old, STYLINGS.cell.family, styles);
    applyAttrs(bag, change.attrs, adopt);
    return nameOf(bag, STYLINGS.cell, styles, change.automaticName);
  };

  // Any automatic style that is in the way of a named one is renamed before cells are read.
  adopt({ name: CELL, attributes: change.attrs.styleId ? { [STYLE]: change.attrs.styleId } : {}, children: [] });

  const newStyles = new Map<string | undefined, string | undefined>();
  grid.edit(area, (cell, _, inherited) => {
    const old = styleIn(cell, inherited);
    if (!newStyles.has(old)) newStyles.set(old, restyled(old));
    const style = newStyles.get(old);
    if (style === old) return cell;
    const isInherited = style === styleIn(EMPTY_CELL, inherited);
    return withAttributes(cell, { [STYLE]: isInherited ? undefined : (style ?? "Default") });
  });
}

const ON_RANGE = { sheet: v.string(), range: v.string() };

/** None of them changes what a cell holds. */
export const FORMAT_OPERATIONS: Operations<FormatChange> = {
  formatCells: {
    schema: schemaOf("formatCells", { ...ON_RANGE, ...FORMATTED, was: v.optional(v.string()) }),
    appliesTo: "sheet",
    apply: (change, document, run) => editing(document, run, (book) => formatCells(book, change)),
    line: ({ range, attrs }) => ({ place: range, text: `format: ${spellAttrs(attrs)}` }),
    subject({ sheet, range }, document) {
      const { row, column } = parseArea(range);
      const style = gridOf(document, sheet).styleAt(row, column);
      return { part: document.content, elements: [withAttributes(EMPTY_CELL, { [STYLE]: style })] };
    },
  },

  mergeCells: {
    schema: schemaOf("mergeCells", ON_RANGE),
    appliesTo: "sheet",
    apply({ sheet, range }, document) {
      const grid = gridOf(document, sheet);
      const area = parseArea(range);
      grid.edit(area, (cell) => {
        if (cell.name === COVERED_CELL || isSpanning(cell))
          throw new OdfError("invalid-argument", `some cells of ${range} are merged already`);
        return cell;
      });
      setMerged(grid, area, { isMerged: true });
    },
    line: ({ range }) => ({ place: range, text: "merged" }),
  },

  unmergeCells: {
    schema: schemaOf("unmergeCells", ON_RANGE),
    appliesTo: "sheet",
    apply({ sheet, range }, document) {
      const grid = gridOf(document, sheet);
      const area = parseArea(range);
      const { rowCount, columnCount } = spanOf(grid.cell(area.row, area.column));
      if (rowCount !== area.rowCount || columnCount !== area.columnCount)
        throw mismatch(`${range} is not one merged cell`);
      setMerged(grid, area, { isMerged: false });
    },
    line: ({ range }) => ({ place: range, text: "unmerged" }),
  },
};
