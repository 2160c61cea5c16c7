/**
 * A table in a frame. LibreOffice Calc does not draw the standard's `table:table` in a frame, so the
 * frame has the same table as an embedded spreadsheet first, which the standard allows as an alternative.
 */
import type { OdfPackage } from "@odfsmith/pkg";
import { type Markup, markup, OdfError, withAttributes } from "@odfsmith/xml";
import { fitViewport, type Size } from "../content/viewport.js";
import { type Length, millimetres } from "../core/length.js";
import { paragraphsOf } from "../core/paragraphs.js";
import { writePart } from "../core/parts.js";
import { type CellInput, type TextOptions, toValue } from "../core/value.js";
import { defaultText } from "../styles/default-formats.js";

const COLUMN_MILLIMETRES = 30;
const ROW_MILLIMETRES = 7;

/** A table that has been checked, in both of the forms that its frame holds. */
export interface FramedTable {
  /** The frame's size where none is given. */
  readonly naturalSize: Size;
  /** The standard's `table:table`. */
  readonly element: Markup;
  /** Writes the content of the embedded spreadsheet. */
  write(files: OdfPackage, size: Size): void;
}

const style = (family: string, attributes: Record<string, string>): Markup =>
  markup("style:style", { "style:name": family, "style:family": family }, [
    markup(`style:${family}-properties`, attributes),
  ]);

/** With `isStyled`, each column, row and cell names the style of its family that `stylesFor` makes. */
function tableOf(texts: readonly string[][], { isStyled }: { isStyled: boolean }): Markup {
  const part = (name: string, children: Markup[], more = {}): Markup =>
    markup(`table:${name}`, { "table:style-name": isStyled ? name : undefined, ...more }, children);
  const cell = (text: string): Markup => part("table-cell", paragraphsOf(text), { "office:value-type": "string" });
  return markup("table:table", {}, [
    part("table-column", [], { "table:number-columns-repeated": texts[0]?.length }),
    ...texts.map((row) => part("table-row", row.map(cell))),
  ]);
}

/** Styles that make the cells fill the frame evenly. */
function stylesFor(size: Size, rowCount: number, columnCount: number): Markup[] {
  const share = (length: Length, count: number): string => `${(millimetres(length) / count).toFixed(2)}mm`;
  return [
    style("table-column", { "style:column-width": share(size.width, columnCount) }),
    style("table-row", { "style:row-height": share(size.height, rowCount), "style:use-optimal-row-height": "false" }),
    style("table-cell", { "fo:border": "0.75pt solid #000000", "style:vertical-align": "middle", "fo:padding": "1mm" }),
  ];
}

/** Checks the rows and turns their values into text, without changing any document. Short rows get empty cells. */
export function prepareTable(rows: readonly (readonly CellInput[])[], options: TextOptions): FramedTable {
  const isTable = Array.isArray(rows) && rows.every(Array.isArray);
  const width = isTable ? rows.reduce((most, row) => Math.max(most, row.length), 0) : 0;
  if (width === 0) throw new OdfError("invalid-value", "a table needs an array of rows, each an array of values");
  const texts = rows.map((row) =>
    Array.from({ length: width }, (_, index) => defaultText(toValue(row[index] ?? null, options))),
  );

  return {
    naturalSize: { width: `${width * COLUMN_MILLIMETRES}mm`, height: `${rows.length * ROW_MILLIMETRES}mm` },
    element: tableOf(texts, { isStyled: false }),
    write(files, size) {
      const table = withAttributes(tableOf(texts, { isStyled: true }), { "table:name": "Table" });
      writePart(files, "content.xml", [
        markup("office:automatic-styles", {}, stylesFor(size, rows.length, width)),
        markup("office:body", {}, [markup("office:spreadsheet", {}, [table])]),
      ]);
      fitViewport(files, size);
    },
  };
}
