/** The cells that the charts of a workbook show. */
import { type OdfElement, openPart } from "@odfsmith/dom";
import { type Area, areaOf, parseReference, sameName, splitAddresses } from "@odfsmith/formula";
import { kindOf, type OdfPackage } from "@odfsmith/pkg";
import { OdfError } from "@odfsmith/xml";
import type { CellValue } from "../core/value.js";
import type { Grid } from "./grid.js";

/** A cell, as a chart copies it. */
export interface Point {
  readonly value: CellValue;
  readonly text: string;
}

/** The cells at a list of addresses. */
export interface Sequence {
  readonly address: string;
  /** Row by row, or with `isAcross` column by column. Several cells side by side are the levels of one category. */
  readonly lines: readonly (readonly Point[])[];
  readonly isAcross: boolean;
}

/** All that a chart takes from the sheets. */
export interface ChartSource {
  readonly categories: Sequence | undefined;
  /** Values, and with them those of the x axis and of error bars, which have no labels. */
  readonly series: readonly { readonly label: Sequence | undefined; readonly values: Sequence }[];
}

/** A range with more cells than this is cut to the used range of its sheet. */
const LARGE_RANGE = 10_000;
/** A chart over more cells than this gets no copy of them. */
const MAX_POINTS = 1_000_000;
const NO_POINT: Point = { value: null, text: "" };

/** Reads the sequences of one chart, and notes what it could not. */
class SourceReader {
  /** Whether an address names no sheet, as in a chart that has data of its own. */
  isForeign = false;
  pointCount = 0;
  readonly #grids: readonly Grid[];

  constructor(grids: readonly Grid[]) {
    this.#grids = grids;
  }

  read(address: string | undefined, isAcross?: boolean): Sequence | undefined {
    const ranges = splitAddresses(address ?? "").flatMap((each) => this.#resolve(each) ?? []);
    const [first] = ranges;
    if (!address || !first) return undefined;
    const across = isAcross ?? first.area.columnCount > first.area.rowCount;
    return { address, isAcross: across, lines: ranges.flatMap(({ grid, area }) => this.#lines(grid, area, across)) };
  }

  #resolve(address: string): { grid: Grid; area: Area } | undefined {
    const reference = parseReference(address);
    const grid = this.#grids.find(({ name }) => sameName(name, reference?.from.sheet?.name ?? ""));
    this.isForeign ||= !grid;
    if (!reference || !grid) return undefined;

    const area = areaOf(reference);
    if (area.rowCount * area.columnCount <= LARGE_RANGE) return { grid, area };
    const used = grid.extent;
    const rowCount = Math.max(Math.min(area.rowCount, used.rowCount - area.row), 1);
    const columnCount = Math.max(Math.min(area.columnCount, used.columnCount - area.column), 1);
    return { grid, area: { ...area, rowCount, columnCount } };
  }

  #lines(grid: Grid, { row, column, rowCount, columnCount }: Area, isAcross: boolean): Point[][] {
    this.pointCount += rowCount * columnCount;
    if (this.pointCount > MAX_POINTS) return [];
    const point = (down: number, across: number): Point => {
      const { value, text } = grid.read(row + down, column + across, true) ?? NO_POINT;
      return { value, text };
    };
    return Array.from({ length: isAcross ? columnCount : rowCount }, (_, line) =>
      Array.from({ length: isAcross ? rowCount : columnCount }, (_, level) =>
        isAcross ? point(level, line) : point(line, level),
      ),
    );
  }
}

/** The addresses that go with a series besides its own: its domains, and the ranges of its error bars. */
function furtherAddresses(series: OdfElement): { before: (string | undefined)[]; after: (string | undefined)[] } {
  const styles = series.part.root.child("office:automatic-styles")?.children() ?? [];
  const after = series.children("chart:error-indicator").flatMap((bar) => {
    const style = styles.find((each) => each.getRaw("style:name") === bar.getRaw("chart:style-name"));
    const properties = style?.child("style:chart-properties");
    return [properties?.getRaw("chart:error-lower-range"), properties?.getRaw("chart:error-upper-range")];
  });
  return { before: series.children("chart:domain").map((each) => each.getRaw("table:cell-range-address")), after };
}

/** The charts directly in a document. */
export function chartsIn(files: OdfPackage): OdfPackage[] {
  return files.subDocuments.filter((child) => kindOf(child.mediaType) === "chart");
}

/** A damaged chart has no source, and must not stand in the way of edits to the sheets. */
function plotAreaOf(chart: OdfPackage): OdfElement | undefined {
  try {
    return openPart(chart, "content.xml").root.descendants("chart:plot-area")[0];
  } catch (error) {
    if (error instanceof OdfError) return undefined;
    throw error;
  }
}

/** Undefined for a chart that shows no cells of these sheets. */
export function sourceOf(chart: OdfPackage, grids: readonly Grid[]): ChartSource | "too large" | undefined {
  const plotArea = plotAreaOf(chart);
  if (!plotArea) return undefined;
  const reader = new SourceReader(grids);
  const series: ChartSource["series"][number][] = [];
  const seen = new Set<string | undefined>();
  const add = (address: string | undefined, label?: string): void => {
    const values = reader.read(address);
    if (values) series.push({ values, label: reader.read(label, false) });
    seen.add(address);
  };
  for (const element of plotArea.children("chart:series")) {
    const { before, after } = furtherAddresses(element);
    for (const address of before) if (!seen.has(address)) add(address);
    add(element.getRaw("chart:values-cell-range-address"), element.getRaw("chart:label-cell-address"));
    for (const address of after) if (!seen.has(address)) add(address);
  }

  const address = plotArea.descendants("chart:categories")[0]?.getRaw("table:cell-range-address");
  const categories = reader.read(address, series[0]?.values.isAcross);
  if (reader.isForeign || series.length === 0) return undefined;
  return reader.pointCount > MAX_POINTS ? "too large" : { categories, series };
}

/** Equal for sources whose cells hold the same, wherever they are. */
export function dataOf({ categories, series }: ChartSource): string {
  return JSON.stringify([categories?.lines, series.map(({ label, values }) => [label?.lines, values.lines])]);
}

/** `dataOf` for each chart, by its name. */
export function dataOfCharts(files: OdfPackage, grids: readonly Grid[]): Map<string, string> {
  const data = new Map<string, string>();
  for (const chart of chartsIn(files)) {
    const source = sourceOf(chart, grids);
    if (typeof source === "object") data.set(chart.name, dataOf(source));
  }
  return data;
}
