/** The markup of new shapes. Making it may add styles and files to the document. */
import { CELL, ROW } from "@odfsmith/dom";
import { type Area, addressOf } from "@odfsmith/formula";
import { type AttributeChanges, type Markup, markup } from "@odfsmith/xml";
import { type ChartSource, LOCAL_TABLE } from "../content/chart-content.js";
import { lengthOf } from "../core/length.js";
import type { CellValue } from "../core/value.js";
import { withProperties } from "../styles/properties.js";
import type { TextStyles } from "../text/text-styles.js";
import { type ShapeFormat, shapeFormatter } from "./shape-format.js";

/** In millimetres, that of a row with one line of text. */
export const ROW_HEIGHT = 10;

/** In millimetres, the space above and below the text of a box, together. */
export const TEXT_PADDING = 2.5;

/** The space around the text of a shape or cell. */
export const PADDING = {
  "fo:padding-top": "0.125cm",
  "fo:padding-bottom": "0.125cm",
  "fo:padding-left": "0.25cm",
  "fo:padding-right": "0.25cm",
};

const BARE = { "draw:stroke": "none", "draw:fill": "none" };
const CENTRED = {
  "draw:textarea-vertical-align": "middle",
  "draw:textarea-horizontal-align": "justify",
  "draw:auto-grow-height": false,
  "fo:wrap-option": "wrap",
};

/** By kind of shape, how it differs from the document's standard one. */
const LOOKS: Readonly<Record<"text" | "frame" | "figure" | "line", AttributeChanges>> = {
  text: {
    ...BARE,
    "draw:auto-grow-height": true,
    "draw:auto-grow-width": false,
    "draw:textarea-vertical-align": "top",
  },
  frame: BARE,
  figure: CENTRED,
  line: { "draw:fill": "none", "draw:textarea-vertical-align": "middle" },
};

const figure = (type: string, path: string, textArea: string): Markup =>
  markup("draw:enhanced-geometry", {
    "svg:viewBox": "0 0 21600 21600",
    "draw:type": type,
    "draw:enhanced-path": path,
    "draw:text-areas": textArea,
  });

/** The outlines of custom shapes. Unlike the standard's older shapes, these wrap their text in office suites. */
export const FIGURES = {
  rectangle: figure("rectangle", "M 0 0 L 21600 0 21600 21600 0 21600 0 0 Z N", "0 0 21600 21600"),
  ellipse: figure("ellipse", "U 10800 10800 10800 10800 0 360 Z N", "3163 3163 18437 18437"),
};

/** The name of the style of a new shape. `height` is the least that a text box has. */
export function newShapeStyle(kind: keyof typeof LOOKS, format: ShapeFormat, styles: TextStyles, height = 0): string {
  const own = kind === "text" ? { "fo:min-height": lengthOf(Math.max(height - TEXT_PADDING, 0)) } : {};
  return styles.derive("graphic", "standard", (style) =>
    shapeFormatter(format)(withProperties(style, "graphic", { ...LOOKS[kind], ...own })),
  );
}

/** A table with thin lines. Each cell is given as its paragraphs, and the widths in millimetres. */
export function newSlideTable(
  rows: readonly (readonly Markup[][])[],
  widths: readonly number[],
  headerRows: number,
  rowHeight: number,
  styles: TextStyles,
): Markup {
  const cellStyle = (isHeader: boolean): string => {
    const border = { "fo:border": "0.5pt solid #808080" };
    const color = isHeader ? "#dddddd" : "#ffffff";
    // LibreOffice takes a cell's fill only from its own element, and its lines only from those of paragraphs.
    const sets = [
      markup("loext:graphic-properties", {
        ...PADDING,
        "draw:fill": "solid",
        "draw:fill-color": color,
        "draw:textarea-vertical-align": "middle",
      }),
      markup("style:table-cell-properties", {
        ...border,
        "fo:background-color": color,
        "style:vertical-align": "middle",
      }),
      markup("style:paragraph-properties", border),
      markup("style:text-properties", { "fo:color": "#000000", "fo:font-weight": isHeader ? "bold" : undefined }),
    ];
    return styles.automatic.share(markup("style:style", { "style:family": "table-cell" }, sets), "ce");
  };
  const rowStyle = styles.plain("table-row", "ro", { "style:row-height": lengthOf(rowHeight) });
  const columns = widths.map((width) =>
    markup("table:table-column", {
      "table:style-name": styles.plain("table-column", "co", { "style:column-width": lengthOf(width) }),
    }),
  );
  const lines = rows.map((row, index) => {
    const style = cellStyle(index < headerRows);
    return markup(
      ROW,
      { "table:style-name": rowStyle },
      row.map((paragraphs) => markup(CELL, { "table:style-name": style }, paragraphs)),
    );
  });
  return markup("table:table", { "table:use-first-row-styles": headerRows > 0 || undefined }, [...columns, ...lines]);
}

/** A chart on a slide has no sheet beside it, and shows its own copy of the data. */
export function ownChartSource(rows: readonly (readonly { value: CellValue; text: string }[])[]): ChartSource {
  const columnCount = rows.reduce((most, row) => Math.max(most, row.length), 0);
  const corner = (row: number, column: number): string => addressOf({ row, column }).replace(/^([A-Z]+)/, "$$$1$$");
  const address = ({ row, column, rowCount, columnCount: across }: Area): string => {
    const start = `${LOCAL_TABLE}.${corner(row, column)}`;
    return rowCount * across === 1 ? start : `${start}:.${corner(row + rowCount - 1, column + across - 1)}`;
  };
  const read = (row: number, column: number) => rows[row]?.[column] ?? { value: null, text: "" };
  return { area: { row: 0, column: 0, rowCount: rows.length, columnCount }, address, read };
}
