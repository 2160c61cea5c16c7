/** Finds the operations that carry whole things: names, filters, conditional formats, page styles, charts and shapes. */

import { type OdfDocument, Spreadsheet } from "@odfsmith/doc";
import { type Grid, Parts } from "@odfsmith/doc/inside";
import { findPart, type OdfElement } from "@odfsmith/dom";
import { bagOf, STYLINGS } from "../attrs/bag.js";
import { difference } from "../attrs/difference.js";
import { formatsFor, stylesFor, type WithFormats } from "../basics/formats.js";
import { hasPages } from "../basics/pages.js";
import { type Thing, toThing } from "../basics/things.js";
import { calmPart } from "../derived/calm-document.js";
import { CHART_PARTS, chartOf, labelOf } from "../operations/pages/layout.js";
import { checksumOfHeld } from "../operations/things.js";
import { visibleMeaning } from "../operations/xml/outline.js";
import type { Recorder } from "./recorder.js";
import { diffShapes } from "./slides.js";

const childrenIn = (parent: OdfElement, container: string): OdfElement[] =>
  parent
    .loadedChildren()
    .find(({ name }) => name === container)
    ?.children() ?? [];

const differ = (old: readonly OdfElement[], wanted: readonly OdfElement[]): boolean =>
  old.map(visibleMeaning).join("") !== wanted.map(visibleMeaning).join("");

function carried(elements: readonly OdfElement[]): WithFormats & { things: Thing[] } {
  const all = elements.map((element) => element.toMarkup());
  return { things: all.map(toThing), ...(elements[0] && formatsFor(elements[0].part, all)) };
}

const tableName = (element: OdfElement): string => element.getRaw("table:name") ?? "";

/** The fields of an operation for each name whose definition differs. */
function changedByName(
  old: readonly OdfElement[],
  wanted: readonly OdfElement[],
  labelFor: (element: OdfElement) => string = tableName,
) {
  const byName = (list: readonly OdfElement[]) => new Map(list.map((each) => [labelFor(each), [each]]));
  const before = byName(old);
  const after = byName(wanted);
  return [...new Set([...before.keys(), ...after.keys()])].flatMap((label) => {
    if (!differ(before.get(label) ?? [], after.get(label) ?? [])) return [];
    const { things, ...formats } = carried(after.get(label) ?? []);
    return { label, definition: things[0] ?? null, ...formats };
  });
}

function diffNames(recorder: Recorder, old: OdfElement, wanted: OdfElement, scope?: string): void {
  const container = "table:named-expressions";
  for (const fields of changedByName(childrenIn(old, container), childrenIn(wanted, container)))
    recorder.attempt({ name: "setName", ...(scope !== undefined && { scope }), ...fields });
}

function diffSheet(recorder: Recorder, books: { old: Spreadsheet; now: Spreadsheet }, old: Grid, wanted: Grid): void {
  const sheet = old.name;
  const own = books.old.workbook.styles.automatic;
  const other = books.now.workbook.styles.automatic;
  const bags = {
    old: bagOf(old.element.tag(), STYLINGS.table, own),
    now: bagOf(wanted.element.tag(), STYLINGS.table, other),
  };
  for (const bag of Object.values(bags)) bag.delete("element/table:name");
  const found = difference(bags.old, bags.now, own.meaning, other.meaning, ["table"]);
  if (found)
    recorder.attempt({ name: "formatSheet", sheet, attrs: found.attrs, ...stylesFor(books.now.content, found.uses) });

  diffNames(recorder, old.element, wanted.element, sheet);
  for (const container of ["calcext:conditional-formats", "table:shapes"]) {
    const children = childrenIn(wanted.element, container);
    if (!differ(childrenIn(old.element, container), children)) continue;
    const { things, ...formats } = carried(children);
    if (container === "table:shapes") recorder.attempt({ name: "setSheetShapes", sheet, content: things, ...formats });
    else recorder.attempt({ name: "setConditionalFormats", sheet, rules: things, ...formats });
  }
}

function diffBook(recorder: Recorder, old: Spreadsheet, now: Spreadsheet): void {
  for (const fields of changedByName(
    Parts.mastersOf(old),
    Parts.mastersOf(now),
    (master) => master.getRaw("style:name") ?? "",
  ))
    recorder.attempt({ name: "setPageStyle", ...fields });
  for (const [index, grid] of old.workbook.grids.entries())
    diffSheet(recorder, { old, now }, grid, now.workbook.grid(index));
  diffNames(recorder, old.workbook.body, now.workbook.body);
  const ranges = [old, now].map(({ workbook }) => childrenIn(workbook.body, "table:database-ranges"));
  for (const fields of changedByName(ranges[0] ?? [], ranges[1] ?? []))
    recorder.attempt({ name: "setDataRange", ...fields });
}

function diffChart(recorder: Recorder, old: OdfElement, wanted: OdfElement): void {
  const tag = wanted.tag();
  if (
    checksumOfHeld({ part: old.part, elements: [old.tag()] }) !== checksumOfHeld({ part: wanted.part, elements: [tag] })
  )
    recorder.attempt({ name: "formatChart", properties: toThing(tag), ...formatsFor(wanted.part, [tag]) });
  for (const part of Object.keys(CHART_PARTS) as (keyof typeof CHART_PARTS)[]) {
    const children = wanted.children(CHART_PARTS[part]);
    if (!differ(old.children(CHART_PARTS[part]), children)) continue;
    const { things, ...formats } = carried(children);
    recorder.attempt({ name: "setChartPart", part, content: things[0] ?? null, ...formats });
  }
}

const hasChart = (document: OdfDocument): boolean =>
  document.kind === "chart" &&
  document.package.has("content.xml") &&
  document.content.root.descendants("chart:chart").length > 0;

/** Makes them on the working copy. What they leave is found by the comparison of XML. */
export function diffThings(recorder: Recorder, ours: OdfDocument, theirs: OdfDocument): void {
  if (ours instanceof Spreadsheet && theirs instanceof Spreadsheet) diffBook(recorder, ours, theirs);
  else if (hasChart(ours) && hasChart(theirs)) diffChart(recorder, chartOf(ours), chartOf(theirs));
  else if (hasPages(ours)) diffShapes(recorder, ours, theirs);
}

/** The same for what the styles define by name. */
export function diffDefinitions(recorder: Recorder, ours: OdfDocument, theirs: OdfDocument): void {
  const definitionsOf = (document: OdfDocument): OdfElement[] =>
    findPart(document.package, "styles.xml")?.root.child("office:styles")?.children() ?? [];
  recorder.flush();
  for (const fields of changedByName(definitionsOf(ours), definitionsOf(theirs), labelOf))
    recorder.attempt({ name: "setDefinition", ...fields });
  // The new ones have come last, and maybe in another order.
  calmPart(ours, theirs, "styles.xml");
}
