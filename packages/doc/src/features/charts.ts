/** Charts over a range, as sub-documents. */
import { type Area, bounds, splitAddresses } from "@odfsmith/formula";
import type { OdfPackage } from "@odfsmith/pkg";
import { childOf, elementsIn, type Markup } from "@odfsmith/xml";
import {
  type ChartLook,
  type ChartWriter,
  chartElementOf,
  lookOfChart,
  prepareChartContent,
} from "../content/chart-content.js";
import { checkOptions } from "../core/options.js";
import { type OnSheet, readAddress, resolveRange, storedAddress, userAddress } from "../sheet/place.js";
import { withinUsedRows } from "./source-data.js";

/** A chart of a range of its sheet. */
export interface Chart extends ChartLook {
  /** Categories in the first column, and a series, with its name on top, in each further one. */
  readonly range: string;
}

/** The keys of a `Chart`. */
export const CHART_OPTIONS = ["type", "range", "title", "legend"] as const;

/** Checks a chart, and gives its stored range and what writes its content.xml. */
export function prepareChart(sheet: OnSheet, chart: Chart): { ranges: string; write: ChartWriter } {
  checkOptions("a chart", chart, CHART_OPTIONS);
  const { grid, area: given } = resolveRange(sheet.book, chart.range, sheet.grid);
  const area = withinUsedRows(grid, given);
  const address = (part: Area): string => storedAddress({ grid, area: part });
  const read = (row: number, column: number) => {
    const { value = null, text = "" } = grid.read(row, column, true) ?? {};
    return { value, text };
  };
  return { ranges: address(area), write: prepareChartContent(chart, { area, address, read }, sheet.book.options) };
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
  const chart = chartElementOf(files);
  return { ...lookOfChart(chart), range: rangeOf(chart) };
}
