import { childrenOf, type Markup } from "@odfsmith/xml";
import {
  plainTextOf,
  prepareRichText,
  type RichText,
  readRichText,
  type TextRun,
  toParagraphs,
} from "../content/rich-text.js";
import { isCellText } from "../sheet/cell-content.js";
import type { OnArea, OnSheet } from "../sheet/place.js";
import type { Workbook } from "../sheet/workbook.js";
import { writeArea } from "../sheet/write.js";
import type { PropertySets } from "../styles/properties.js";

/** The properties of a style and of those that it inherits from, nearest first, without the family's defaults. */
export const propertiesOf = (book: Workbook, family: string, name: string | undefined): PropertySets[] =>
  book.styles
    .lineage(family, name)
    .flatMap((style) => (style.name === "style:style" ? [book.styles.propertiesOf(style)] : []));

/** The paragraphs of a cell or comment, as runs with their own formats and links. */
export function richTextIn(book: Workbook, holder: Markup): (string | TextRun)[] {
  return readRichText(childrenOf(holder, "text:p"), (name) => propertiesOf(book, "text", name));
}

/** Makes a text the value of every cell in an area, in place of any formula. */
export function setRichText({ book, grid, area }: OnArea, rich: RichText): void {
  const build = prepareRichText(rich, book.options);
  // This refuses a part of a matrix before any style is added.
  book.matrices.replacedBy(grid, area);

  const paragraphs = toParagraphs(build(book.styles.automatic));
  writeArea(book, grid, area, { value: plainTextOf(paragraphs) });
  grid.edit(area, (cell) => ({
    ...cell,
    children: [...cell.children.filter((child) => !isCellText(child)), ...paragraphs],
  }));
}

/** What a cell shows. Some programs store a value without its text, which then follows from the cell's format. */
export function shownText({ book, grid }: OnSheet, row: number, column: number): string {
  const { text = "", value = null } = grid.read(row, column, true) ?? {};
  if (text !== "" || value === null) return text;
  const style = grid.styleAt(row, column);
  return book.styles.values.appearance(style, value, book.styles.dataStyleOf(style) !== undefined).text(value);
}
