/** Renews what a chart keeps of its cells: a copy of their data, and a picture of itself. */
import { type OdfElement, openPart } from "@odfsmith/dom";
import type { OdfPackage } from "@odfsmith/pkg";
import { childrenOf, elementsIn, type Markup, markup } from "@odfsmith/xml";
import { plainTextOf } from "../content/rich-text.js";
import { paragraphsOf } from "../core/paragraphs.js";
import { removePreviews } from "../embedding/links.js";
import { withoutOrphans } from "../embedding/orphans.js";
import { type ChartSource, chartsIn, dataOf, type Point, type Sequence, sourceOf } from "../sheet/chart-sources.js";
import type { Workbook } from "../sheet/workbook.js";
import { serialOf } from "../styles/number-format/display.js";

const textOf = (points: readonly Point[] = []): string => points.flatMap(({ text }) => text || []).join(" ");

/** LibreOffice finds the cells of each sequence in the copy by this note on the first of them. */
function noteOf(sequence: Sequence | undefined): Markup[] {
  return sequence ? [markup("draw:g", {}, [markup("svg:desc", {}, [sequence.address])])] : [];
}

function labelCell(text: string, noted?: Sequence): Markup {
  const attributes = { "office:value-type": text ? "string" : undefined };
  return markup("table:table-cell", attributes, [...paragraphsOf(text), ...noteOf(noted)]);
}

/** A gap in a series is "NaN", as office suites write it. */
function valueCell(point: Point | undefined, nullDate: number, noted?: Sequence): Markup {
  const number = String(serialOf(point?.value ?? null, nullDate) ?? Number.NaN);
  const attributes = { "office:value-type": "float", "office:value": number };
  return markup("table:table-cell", attributes, [...paragraphsOf(number), ...noteOf(noted)]);
}

/** The cells of the copy, which lie as the series do: down or across. */
function cellsOf({ categories, series }: ChartSource, nullDate: number): Markup[][] {
  const values = series.map((each) => each.values.lines.flat());
  const length = Math.max(categories?.lines.length ?? 0, ...values.map((points) => points.length));
  const heading = [labelCell(""), ...series.map(({ label }) => labelCell(textOf(label?.lines.flat()), label))];
  const rows = Array.from({ length }, (_, index) => {
    const isFirst = index === 0;
    const category = categories ? textOf(categories.lines[index]) : String(index + 1);
    const cells = series.map((each, at) => valueCell(values[at]?.[index], nullDate, isFirst ? each.values : undefined));
    return [labelCell(category, isFirst ? categories : undefined), ...cells];
  });
  const down = [heading, ...rows];
  return series[0]?.values.isAcross ? heading.map((_, column) => down.flatMap((row) => row[column] ?? [])) : down;
}

function tableContent(cells: readonly Markup[][]): Markup[] {
  const rows = cells.map((row) => markup("table:table-row", {}, row));
  const valueCount = (cells[0]?.length ?? 0) - 1;
  return [
    markup("table:table-header-columns", {}, [markup("table:table-column")]),
    markup("table:table-columns", {}, [markup("table:table-column", { "table:number-columns-repeated": valueCount })]),
    markup("table:table-header-rows", {}, rows.slice(0, 1)),
    markup("table:table-rows", {}, rows.slice(1)),
  ];
}

/** What a copy says, however it is spelled: its numbers to the 15 digits that office suites store, and its labels. */
function meaningOf(content: readonly Markup[]): string {
  const cells = content.flatMap((part) => [...elementsIn(part)]).filter(({ name }) => name === "table:table-cell");
  const meanings = cells.map((cell) => {
    const number = cell.attributes["office:value"];
    return number === undefined ? plainTextOf(childrenOf(cell, "text:p")) : Number(number).toPrecision(15);
  });
  return JSON.stringify(meanings);
}

function copyIn(chart: OdfPackage): OdfElement | undefined {
  return openPart(chart, "content.xml").root.descendants("chart:chart")[0]?.child("table:table");
}

/** Returns false if the copy says the same already, as when it came with a patch. A chart without one gets none. */
function renewCopy(chart: OdfPackage, source: ChartSource | "too large", nullDate: number): boolean {
  const table = copyIn(chart);
  if (!table) return true;
  if (source === "too large") {
    table.remove();
    return true;
  }
  const content = tableContent(cellsOf(source, nullDate));
  if (meaningOf(content) === meaningOf([table.toMarkup()])) return false;
  table.replaceChildren(content);
  return true;
}

/** Renews the charts whose cells have changed since the workbook was opened, or since the last time. */
export function renewCharts(book: Workbook): void {
  const known = book.results.baseline?.chartData;
  if (!known) return;
  const outdated = new Set<string>();
  for (const chart of chartsIn(book.files)) {
    const source = sourceOf(chart, book.grids);
    if (!source) continue;
    const data = source === "too large" ? source : dataOf(source);
    if (data === known.get(chart.name)) continue;
    known.set(chart.name, data);
    if (renewCopy(chart, source, book.styles.values.nullDate)) outdated.add(chart.name);
  }
  if (outdated.size > 0) withoutOrphans(book.files, () => removePreviews(book.files, outdated));
}
