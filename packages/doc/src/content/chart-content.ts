/** The content of a chart's sub-document, wherever its data comes from. */
import { asCount, COLUMNS_REPEATED, findPart, ROW } from "@odfsmith/dom";
import { type Area, cellArea } from "@odfsmith/formula";
import { createPackage, mediaTypeOf, type OdfPackage, type OdfVersion } from "@odfsmith/pkg";
import { childOf, childrenOf, elementsIn, type Markup, markup, OdfError } from "@odfsmith/xml";
import { checkFlag, checkWord, withoutUndefined } from "../core/options.js";
import { inlineContent, paragraphsOf } from "../core/paragraphs.js";
import { writePart } from "../core/parts.js";
import { type CellValue, checkText, type TextOptions } from "../core/value.js";
import { serialOf } from "../styles/number-format/display.js";
import { plainTextOf } from "./rich-text.js";
import type { Size } from "./viewport.js";

/** How a chart shows its data. */
export interface ChartLook {
  /** A chart that others saved may have another of the standard's classes, such as "scatter". */
  readonly type: "bar" | "line" | "pie";
  readonly title?: string;
  /** True by default. */
  readonly legend?: boolean;
}

/** The cells that a chart shows: categories in the first column, and a series, with its name on top, in each further one. */
export interface ChartSource {
  readonly area: Area;
  /** The stored address of some of them. */
  address(part: Area): string;
  read(row: number, column: number): { readonly value: CellValue; readonly text: string };
}

/** Writes a chart's content.xml. */
export type ChartWriter = (files: OdfPackage, size: Size) => void;

/** The name of the table in which a chart keeps its own data. */
export const LOCAL_TABLE = "local-table";

const MAX_SERIES = 255;
/** The colours of the series, or of a pie's slices, which start over when they run out. */
const COLORS = [
  "#004586",
  "#ff420e",
  "#ffd320",
  "#579d1c",
  "#7e0021",
  "#83caff",
  "#314004",
  "#aecf00",
  "#4b1f6f",
  "#ff950e",
];

const chartStyle = (name: string, properties: Markup[]): Markup =>
  markup("style:style", { "style:name": name, "style:family": "chart" }, properties);

const STYLES = [
  ...COLORS.map((color, index) =>
    chartStyle(`color${index}`, [
      markup("style:graphic-properties", {
        "draw:fill-color": color,
        "svg:stroke-color": color,
        "svg:stroke-width": "0.07cm",
      }),
    ]),
  ),
  chartStyle("axis", [
    markup("style:chart-properties", { "chart:display-label": true, "chart:link-data-style-to-source": true }),
  ]),
  chartStyle("grid", [markup("style:graphic-properties", { "svg:stroke-color": "#cccccc" })]),
  chartStyle("plain", [markup("style:graphic-properties", { "draw:stroke": "none", "draw:fill": "none" })]),
  chartStyle("paper", [
    markup("style:graphic-properties", { "draw:stroke": "none", "draw:fill": "solid", "draw:fill-color": "#ffffff" }),
  ]),
];

const colorOf = (index: number) => ({ "chart:style-name": `color${index % COLORS.length}` });
const classOf = (type: ChartLook["type"]) => ({ "chart:class": type === "pie" ? "chart:circle" : `chart:${type}` });

/** The axes and series, which refer to the cells of the source. */
function plotArea(type: ChartLook["type"], { area, address }: ChartSource): Markup {
  const isPie = type === "pie";
  const belowName = (column: number): string =>
    address({ row: area.row + 1, rowCount: area.rowCount - 1, column, columnCount: 1 });

  const sliceCount = isPie ? area.rowCount - 1 : 0;
  const slices = Array.from({ length: sliceCount }, (_, index) => markup("chart:data-point", colorOf(index)));
  const series = Array.from({ length: area.columnCount - 1 }, (_, index) => {
    const column = area.column + 1 + index;
    const ranges = {
      "chart:values-cell-range-address": belowName(column),
      "chart:label-cell-address": address(cellArea(area.row, column)),
    };
    return markup("chart:series", { ...colorOf(index), ...ranges, ...classOf(type) }, slices);
  });

  const axis = (dimension: string, child: Markup | false): Markup => {
    const names = { "chart:dimension": dimension, "chart:name": `primary-${dimension}` };
    return markup("chart:axis", { ...names, "chart:style-name": isPie ? undefined : "axis" }, [child]);
  };
  const source = { "table:cell-range-address": address(area), "chart:data-source-has-labels": "both" };
  return markup("chart:plot-area", source, [
    axis("x", markup("chart:categories", { "table:cell-range-address": belowName(area.column) })),
    axis("y", !isPie && markup("chart:grid", { "chart:class": "major", "chart:style-name": "grid" })),
    ...series,
    markup("chart:wall", { "chart:style-name": "plain" }),
  ]);
}

/** The chart keeps a copy of its data, for when it is read without the sheet. */
function localTable({ area, read }: ChartSource): Markup {
  const copyOfCell = (down: number, across: number): Markup => {
    const { value, text } = read(area.row + down, area.column + across);
    const isLabel = down === 0 || across === 0;
    const number = isLabel ? undefined : serialOf(value);
    const attributes = { "office:value-type": number === undefined ? "string" : "float", "office:value": number };
    return markup("table:table-cell", attributes, paragraphsOf(text));
  };
  const rows = Array.from({ length: area.rowCount }, (_, down) => {
    const cells = Array.from({ length: area.columnCount }, (_, across) => copyOfCell(down, across));
    return markup("table:table-row", {}, cells);
  });

  const valueColumns = markup("table:table-column", { "table:number-columns-repeated": area.columnCount - 1 });
  return markup("table:table", { "table:name": LOCAL_TABLE }, [
    markup("table:table-header-columns", {}, [markup("table:table-column")]),
    markup("table:table-columns", {}, [valueColumns]),
    markup("table:table-header-rows", {}, rows.slice(0, 1)),
    markup("table:table-rows", {}, rows.slice(1)),
  ]);
}

/** Checks a chart, and gives what writes it. */
export function prepareChartContent(look: ChartLook, source: ChartSource, options: TextOptions): ChartWriter {
  const { title, legend = true } = look;
  const type = checkWord("type", look.type, ["bar", "line", "pie"]);
  const { rowCount, columnCount } = source.area;
  if (rowCount < 2 || columnCount < 2 || columnCount > 1 + MAX_SERIES) {
    throw new OdfError(
      "invalid-argument",
      `a chart's range needs a row of names, a column of categories, and from 1 to ${MAX_SERIES} columns of values`,
    );
  }

  const children = [
    title !== undefined && markup("chart:title", {}, [markup("text:p", {}, inlineContent(checkText(title, options)))]),
    checkFlag("legend", legend) &&
      markup("chart:legend", { "chart:legend-position": "end", "chart:style-name": "plain" }),
    plotArea(type, source),
    localTable(source),
  ];
  return (files, { width, height }) => {
    const attributes = { "svg:width": width, "svg:height": height, ...classOf(type), "chart:style-name": "paper" };
    const element = markup("chart:chart", attributes, children);
    const body = markup("office:body", {}, [markup("office:chart", {}, [element])]);
    writePart(files, "content.xml", [markup("office:automatic-styles", {}, STYLES), body], ["chart"]);
  };
}

/** A document's version, for a new sub-document, if it is one that can be written. */
export function writableVersion({ version }: OdfPackage): OdfVersion | undefined {
  return /^1\.[0-4]$/.test(version ?? "") ? (version as OdfVersion) : undefined;
}

/** Adds a chart to a package, and returns the name of its folder. */
export function insertChart(files: OdfPackage, write: ChartWriter, size: Size): string {
  const chart = createPackage(mediaTypeOf("chart"), { version: writableVersion(files) });
  write(chart, size);
  writePart(chart, "styles.xml", []);
  return files.insert(chart).name;
}

/** The `chart:chart` of a sub-document. */
export function chartElementOf(files: OdfPackage): Markup {
  const part = findPart(files, "content.xml");
  part?.expand(part.root.node);
  return part?.root.descendants("chart:chart")[0]?.toMarkup() ?? markup("chart:chart");
}

/** As much of a chart as a `ChartLook` can say. */
export function lookOfChart(chart: Markup): ChartLook {
  return withoutUndefined({
    type: (chart.attributes["chart:class"] ?? "").replace("chart:", "").replace("circle", "pie") as ChartLook["type"],
    title: plainTextOf(childrenOf(childOf(chart, "chart:title"), "text:p")) || undefined,
    legend: childOf(chart, "chart:legend") !== undefined,
  });
}

/** The rows of a chart's own copy of its data. */
export function dataOfChart(chart: Markup): (string | number | null)[][] {
  const valueIn = (cell: Markup): string | number | null => {
    const stored = cell.attributes["office:value"];
    if (stored === undefined) return plainTextOf(childrenOf(cell, "text:p")) || null;
    return Number.isFinite(Number(stored)) ? Number(stored) : null;
  };
  const valuesOf = (cell: Markup) =>
    new Array(Math.min(asCount(cell.attributes[COLUMNS_REPEATED]), MAX_SERIES)).fill(valueIn(cell));
  const rows = [...elementsIn(childOf(chart, "table:table") ?? chart)].filter(({ name }) => name === ROW);
  return rows.map((row) => childrenOf(row).flatMap(valuesOf));
}
