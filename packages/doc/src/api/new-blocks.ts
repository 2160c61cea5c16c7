/** The markup of new paragraphs, lists and tables in a text. Making it may add styles to the document. */

import { CELL, ROW } from "@odfsmith/dom";
import { type Markup, markup, OdfError, shown, withAttributes } from "@odfsmith/xml";
import { prepareRichText, type RichText, toParagraphs } from "../content/rich-text.js";
import { checkCount, inlineOf } from "../text/editing.js";
import { ruledCellStyle, tableOf } from "../text/new-table.js";
import type { ParagraphFormat, TextStyles } from "../text/text-styles.js";

/** An item's text, or its text and the items below it. */
export type ListItem = RichText | { readonly text: RichText; readonly items: readonly ListItem[] };

type TableRow = readonly (RichText | number | null)[];

/** The most columns that one call may add. */
export const MAX_COLUMNS = 1024;

/** Refuses what is no array, or an empty one. */
export function checkList<T>(what: string, list: readonly T[]): readonly T[] {
  if (Array.isArray(list) && list.length > 0) return list;
  throw new OdfError("invalid-argument", `${what} must be an array with something in it, not ${shown(list)}`);
}

/** A paragraph for each line of a text, all in one style. */
export function styledParagraphs(text: RichText, styles: TextStyles, style: string | undefined): Markup[] {
  const build = prepareRichText(text, styles.options);
  return toParagraphs(build(styles.automatic)).map((each) => withAttributes(each, { "text:style-name": style }));
}

/** A list without a style, with the lists inside it. Throws if there are no items. */
export function newList(items: readonly ListItem[], styles: TextStyles): Markup {
  const entries = checkList("the items of a list", items).map((item) => {
    const isNested = typeof item === "object" && item !== null && "items" in item;
    const { text, items: below = [] } = isNested ? item : { text: item };
    const paragraph = markup("text:p", {}, inlineOf(text, styles));
    return markup("text:list-item", {}, [paragraph, below.length > 0 && newList(below, styles)]);
  });
  return markup("text:list", {}, entries);
}

/** Checks the shape of a new table, and gives the relative width of each column. */
export function checkTable(
  rows: readonly TableRow[],
  headerRows: number,
  widths: readonly number[] | undefined,
): readonly number[] {
  const count = checkList("the rows", rows).reduce((most, row) => Math.max(most, checkList("a row", row).length), 0);
  checkCount("headerRows", headerRows, 0, rows.length);
  checkCount("the number of columns", count, 1, MAX_COLUMNS);
  if (widths && (widths.length !== count || !widths.every((width) => width > 0))) {
    throw new OdfError("invalid-argument", `widths must be ${count} positive numbers, one for each column`);
  }
  return widths ?? new Array<number>(count).fill(1);
}

/** The paragraphs of a shape, in one format. */
export function drawnParagraphs(text: RichText, format: ParagraphFormat, styles: TextStyles): Markup[] {
  return styledParagraphs(text, styles, styles.restyler(format)(undefined));
}

/** The table that `Story.addTable` describes. Rows that are shorter than the longest get empty cells. */
export function newTable(
  rows: readonly TableRow[],
  { headerRows, widths }: { readonly headerRows: number; readonly widths: readonly number[] | undefined },
  styles: TextStyles,
): Markup {
  const shares = checkTable(rows, headerRows, widths);
  const count = shares.length;

  const cellStyle = ruledCellStyle(styles);
  const newRow = (row: TableRow, paragraphStyle?: string): Markup => {
    const cells = Array.from({ length: count }, (_, across) => {
      const value = row[across] ?? "";
      const text = typeof value === "number" ? String(value) : value;
      return markup(CELL, { "table:style-name": cellStyle }, styledParagraphs(text, styles, paragraphStyle));
    });
    return markup(ROW, {}, cells);
  };
  const headerStyle = headerRows > 0 ? styles.builtIn("Table Heading", { bold: true }) : undefined;
  const header = rows.slice(0, headerRows).map((row) => newRow(row, headerStyle));
  const body = rows.slice(headerRows).map((row) => newRow(row));

  return tableOf([...header, ...body], headerRows, shares, styles);
}
