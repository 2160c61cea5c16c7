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

export interface FramedTable {
  readonly naturalSize: Size;
  readonly element: Markup;
  /** Writes the content of the embedded spreadsheet. */
  write(files: OdfPackage, size: Size): void;
}

const style = (family: string, attributes: Record<string, string>): Markup =>
  markup("style:style", { "style:name": family, "style:family": family }, [
    markup(`style:${family}-properties`, attributes),
  ]);

export function prepareTable(rows: readonly (readonly CellInput[])[], options: TextOptions): FramedTable {
  const width =
    Array.isArray(rows) && rows.every(Array.isArray) ? rows.reduce((most, row) => Math.max(most, row.length), 0) : 0;
  if (width === 0) throw new OdfError("invalid-value", "a table needs an array of rows, each an array of values");
  const texts = rows.map((row) =>
    Array.from({ length: width }, (_, index) => defaultText(toValue(row[index] ?? null, options))),
  );
  const table = (isStyled: boolean): Markup => {
    const part = (name: string, children: Markup[], more = {}): Markup =>
      markup(`table:${name}`, { "table:style-name": isStyled ? name : undefined, ...more }, children);
    const cell = (text: string): Markup => part("table-cell", paragraphsOf(text), { "office:value-type": "string" });
    return markup("table:table", {}, [
      part("table-column", [], { "table:number-columns-repeated": width }),
      ...texts.map((row) => part("table-row", row.map(cell))),
    ]);
  };
  const share = (length: Length, count: number): string => `${(millimetres(length) / count).toFixed(2)}mm`;
  return {
    naturalSize: { width: `${width * 30}mm`, height: `${rows.length * 7}mm` },
    element: table(false),
    write(files, size) {
      const styles = [
        style("table-column", { "style:column-width": share(size.width, width) }),
        style("table-row", {
          "style:row-height": share(size.height, rows.length),
          "style:use-optimal-row-height": "false",
        }),
        style("table-cell", {
          "fo:border": "0.75pt solid #000000",
          "style:vertical-align": "middle",
          "fo:padding": "1mm",
        }),
      ];
      const body = markup("office:spreadsheet", {}, [withAttributes(table(true), { "table:name": "Table" })]);
      writePart(files, "content.xml", [
        markup("office:automatic-styles", {}, styles),
        markup("office:body", {}, [body]),
      ]);
      fitViewport(files, size);
    },
  };
}
