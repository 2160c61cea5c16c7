/** Charts over a range, as sub-documents. */
import { openPart } from "@odfsmith/dom";
import { type Area, bounds, cellArea, splitAddresses } from "@odfsmith/formula";
import type { OdfPackage } from "@odfsmith/pkg";
import { childOf, childrenOf, elementsIn, type Markup, markup, OdfError } from "@odfsmith/xml";
import { plainTextOf } from "../content/rich-text.js";
import type { Size } from "../content/viewport.js";
import { checkFlag, checkOptions, checkWord, withoutUndefined } from "../core/options.js";
import { inlineContent, paragraphsOf } from "../core/paragraphs.js";
import { writePart } from "../core/parts.js";
import { checkText } from "../core/value.js";
import type { Grid } from "../sheet/grid.js";
import { type OnSheet, readAddress, resolveRange, storedAddress, userAddress } from "../sheet/place.js";
import { serialOf } from "../styles/number-format/display.js";
import { withinUsedRows } from "./source-data.js";

/** A chart of a range of its sheet. */
export interface Chart {
  /** A chart that others saved may have another of the standard's classes, such as "scatter". */
  readonly type: "bar" | "line" | "pie";
  /** Categories in the first column, and a series, with its name on top, in each further one. */
  readonly range: string;
  readonly title?: string;
  /** True by default. */
  readonly legend?: boolean;
}

/** The keys of a `Chart`. */
export const CHART_OPTIONS = ["type", "range", "title", "legend"] as const;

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
const classOf = (type: Chart["type"]) => ({ "chart:class": type === "pie" ? "chart:circle" : `chart:${type}` });

/** The axes and series, which refer to the cells of the sheet. */
function plotArea(type: Chart["type"], grid: Grid, area: Area): Markup {
  const isPie = type === "pie";
  const address = (part: Area): string => storedAddress({ grid, area: part });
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
function localTable(grid: Grid, area: Area): Markup {
  const copyOfCell = (down: number, across: number): Markup => {
    const { value = null, text = "" } = grid.read(area.row + down, area.column + across, true) ?? {};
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
  return markup("table:table", { "table:name": "local-table" }, [
    markup("table:table-header-columns", {}, [markup("table:table-column")]),
    markup("table:table-columns", {}, [valueColumns]),
    markup("table:table-header-rows", {}, rows.slice(0, 1)),
    markup("table:table-rows", {}, rows.slice(1)),
  ]);
}

/** Checks a chart, and gives its stored range and what writes its content.xml. */
export function prepareChart(
  sheet: OnSheet,
  chart: Chart,
): { ranges: string; write(files: OdfPackage, size: Size): void } {
  const { title, legend = true } = checkOptions("a chart", chart, CHART_OPTIONS);
  const type = checkWord("type", chart.type, ["bar", "line", "pie"]);
  const { grid, area: given } = resolveRange(sheet.book, chart.range, sheet.grid);
  const area = withinUsedRows(grid, given);
  if (area.rowCount < 2 || area.columnCount < 2 || area.columnCount > 1 + MAX_SERIES) {
    throw new OdfError(
      "invalid-argument",
      `a chart's range needs a row of names, a column of categories, and from 1 to ${MAX_SERIES} columns of values`,
    );
  }

  const children = [
    title !== undefined &&
      markup("chart:title", {}, [markup("text:p", {}, inlineContent(checkText(title, sheet.book.options)))]),
    checkFlag("legend", legend) &&
      markup("chart:legend", { "chart:legend-position": "end", "chart:style-name": "plain" }),
    plotArea(type, grid, area),
    localTable(grid, area),
  ];
  return {
    ranges: storedAddress({ grid, area }),
    write(files, { width, height }) {
      const attributes = { "svg:width": width, "svg:height": height, ...classOf(type), "chart:style-name": "paper" };
      const element = markup("chart:chart", attributes, children);
      const body = markup("office:body", {}, [markup("office:chart", {}, [element])]);
      writePart(files, "content.xml", [markup("office:automatic-styles", {}, STYLES), body], ["chart"]);
    },
  };
}

/** The smallest range around all that a chart shows from the first sheet that it names. Empty if it names none. */
function rangeOf(chart: Markup): string {
  const ranges = [...elementsIn(childOf(chart, "chart:plot-area") ?? chart)]
    .flatMap(({ attributes }) => Object.entries(attributes).filter(([name]) => /cell-(range-)?address$/.test(name)))
    .flatMap(([, list]) => splitAddresses(list).flatMap((address) => readAddress(address) ?? []));
  const [first] = ranges;
  if (!first) return "";

  const areas = ranges.filter(({ sheet }) => sheet === first.sheet).map(({ area }) => area);
  return userAddress(first.sheet, areas.reduce(bounds));
}

/** As much of a chart sub-document as a `Chart` can say. */
export function readChart(files: OdfPackage): Chart {
  const chart = openPart(files, "content.xml").root.descendants("chart:chart")[0]?.toMarkup() ?? markup("chart:chart");
  return withoutUndefined({
    type: (chart.attributes["chart:class"] ?? "").replace("chart:", "").replace("circle", "pie") as Chart["type"],
    range: rangeOf(chart),
    title: plainTextOf(childrenOf(childOf(chart, "chart:title"), "text:p")) || undefined,
    legend: childOf(chart, "chart:legend") !== undefined,
  });
}
