/** What all new tables in a text have in common. */
import { type Markup, markup } from "@odfsmith/xml";
import type { Length } from "../core/length.js";
import { Item } from "./model/item.js";
import { setGrid } from "./model/tables.js";
import type { TextStyles } from "./text-styles.js";

/** What the relative widths of a new table's columns add up to. */
const FULL_WIDTH = 65535;

/** The style of a cell with thin lines around it. */
export function ruledCellStyle(styles: TextStyles): string {
  return styles.plain("table-cell", "ce", { "fo:border": "0.5pt solid #000000", "fo:padding": "0.1cm" });
}

/** A table as wide as the text. `widths` are relative. */
export function tableOf(
  rows: readonly Markup[],
  headerRows: number,
  widths: readonly number[],
  styles: TextStyles,
  spaceAfter?: Length,
): Markup {
  const margin = spaceAfter && { "fo:margin-bottom": spaceAfter };
  const style = styles.plain("table", "ta", {
    "table:align": "margins",
    "table:border-model": "collapsing",
    ...margin,
  });
  const children = [
    headerRows > 0 && markup("table:table-header-rows", {}, rows.slice(0, headerRows)),
    ...rows.slice(headerRows),
  ];
  const table = new Item("table", markup("table:table", { "table:style-name": style }, children));
  const total = widths.reduce((sum, width) => sum + width, 0);
  setGrid(
    table,
    widths.map((width) => (FULL_WIDTH * width) / total),
    styles.automatic,
  );
  return table.toMarkup();
}
