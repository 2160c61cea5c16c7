/** Rewrites every reference in a workbook for an edit of its structure. */
import { Mark, type OdfElement, openPart, ruleOf } from "@odfsmith/dom";
import { kindOf, type OdfPackage } from "@odfsmith/pkg";
import { type AttributeChanges, type Markup, mapElements, markup, withAttributes } from "@odfsmith/xml";
import { cellArea } from "../core/address.js";
import {
  following,
  mapAddresses,
  mapFormula,
  type ReferenceMap,
  type StructureEdit,
  shiftSpan,
  translating,
} from "../formula/adjust.js";
import {
  areaOf,
  formatReference,
  parseReference,
  quoteSheet,
  referenceTo,
  sameName,
  unquote,
} from "../formula/reference.js";
import type { Grid } from "./grid.js";
import { followInSettings } from "./view-settings.js";
import type { Workbook } from "./workbook.js";

const FORMULAS = new Set(["table:formula", "table:expression", "table:condition", "style:condition", "calcext:value"]);
const BASES = ["table:base-cell-address", "style:base-cell-address", "calcext:base-cell-address"];
const ADDRESSES = new Set([
  "calcext:cell-address",
  "calcext:data-range",
  "calcext:target-range-address",
  "chart:error-lower-range",
  "chart:error-upper-range",
  "chart:label-cell-address",
  "chart:values-cell-range-address",
  "draw:notify-on-update-of-ranges",
  "form:linked-cell",
  "form:source-cell-range",
  "table:cell-range",
  "table:cell-range-address",
  "table:condition-source-range-address",
  "table:data-cell-range-address",
  "table:label-cell-range-address",
  "table:print-ranges",
  "table:scenario-ranges",
  "table:source-cell-range-addresses",
  "table:target-cell-address",
  "table:target-range-address",
]);
/** They mean nothing once their last child is gone. */
const NEED_CHILDREN = /^(calcext:(conditional-formats|sparkline)|table:data-pilot-tables$)/;

/** The attributes of one element that change. An address whose target is gone becomes empty. */
function changesFor({ name, attributes }: Markup, edit: StructureEdit, sheet: string | undefined): AttributeChanges {
  const changes: Record<string, string> = {};
  const isName = name === "table:named-range" || name === "table:named-expression";
  const baseName = BASES.find((key) => key in attributes);
  const base = baseName ? parseReference(attributes[baseName] ?? "") : undefined;
  const own = base?.from.sheet?.name ?? sheet;
  const follow = following(edit, own, isName);
  let map: ReferenceMap = follow;
  if (baseName && base && !(isName && edit.kind === "shift")) {
    let moved = following(edit, own)(base);
    if (!moved && edit.kind === "shift") {
      // The base cell goes, so the relative references are first restated from the next cell that stays.
      const rebase = translating({ row: 0, column: 0, [edit.axis]: edit.at - edit.count - areaOf(base)[edit.axis] });
      map = (reference) => {
        const restated = rebase(reference);
        return restated && follow(restated);
      };
      moved = referenceTo(edit.sheet, { ...areaOf(base), [edit.axis]: edit.at });
    } else if (!moved && edit.kind === "delete") {
      moved = referenceTo(edit.order.find((other) => !sameName(other, edit.sheet)) ?? edit.sheet, areaOf(base), isName);
    }
    if (moved && moved !== base) changes[baseName] = formatReference(moved);
  }
  for (const [key, value] of Object.entries(attributes)) {
    let next = value;
    if (FORMULAS.has(key)) next = mapFormula(value, map, edit);
    else if (ADDRESSES.has(key)) next = mapAddresses(value, map);
    else if (key === "table:end-cell-address")
      next = mapAddresses(value, (end) => map(end) ?? nearestCell(edit, areaOf(end)));
    else if (key === "xlink:href" && value.startsWith("#")) next = followLink(value, map, edit);
    if (next !== value) changes[key] = next;
  }
  return changes;
}

/** Where the far corner of a shape goes when its cell is deleted. */
function nearestCell(edit: StructureEdit, { row, column }: { row: number; column: number }): ReturnType<ReferenceMap> {
  return edit.kind === "shift"
    ? referenceTo(edit.sheet, { ...cellArea(row, column), [edit.axis]: edit.at })
    : undefined;
}

/** A link to "#Sheet1.A1" or "#Sheet1". One whose target is gone stays, as text would. */
function followLink(href: string, map: ReferenceMap, edit: StructureEdit): string {
  const target = href.slice(1).replaceAll("%20", " ");
  if (edit.kind === "rename" && sameName(unquote(target), edit.sheet)) return `#${edit.to}`;
  const reference = parseReference(target) ?? parseReference(target.replace(/^[^.']+(?=\.)/, quoteSheet));
  const moved = reference && map(reference);
  return moved && moved !== reference ? `#${formatReference(moved)}` : href;
}

/** Markup from inside a row, with its references adjusted. */
function followInCell(cell: Markup, edit: StructureEdit, sheet: string): Markup {
  return mapElements(cell, (element) => {
    const changes = Object.entries(changesFor(element, edit, sheet));
    return changes.length > 0
      ? withAttributes(element, Object.fromEntries(changes.map(([key, value]) => [key, value || undefined])))
      : element;
  });
}

function followInTree(element: OdfElement, edit: StructureEdit, outerSheet: string | undefined): void {
  // Recorded changes tell of the past, and rows are done as bytes.
  if (element.name === "table:tracked-changes" || (outerSheet !== undefined && element.name === "table:table-row"))
    return;
  const isSheet = element.name === "table:table" && element.parent?.name === "office:spreadsheet";
  const sheet = isSheet ? (element.getRaw("table:name") ?? "") : outerSheet;
  const tag = element.tag();
  if (edit.kind === "shift" && tag.name === "table:database-range") followFields(element, edit);
  for (const [key, value] of Object.entries(changesFor(tag, edit, sheet))) {
    if (value !== "") element.setRaw(key, String(value));
    else if (!loseTarget(element, key)) return;
  }
  // LibreOffice notes in a chart's own table where each series came from.
  if (tag.name === "svg:desc" && element.parent?.parent?.name === "table:table-cell") {
    const moved = mapAddresses(element.text, following(edit, undefined));
    if (moved !== element.text) element.replaceChildren([moved]);
  }
  for (const child of element.loadedChildren()) followInTree(child, edit, sheet);
}

/** Deals with an address whose cells are all gone, and says whether the element is still there. */
function loseTarget(element: OdfElement, attribute: string): boolean {
  const { parent } = element;
  if (element.name === "table:named-range") {
    const { "table:name": name = "", "table:base-cell-address": base } = element.attributes;
    const broken = markup("table:named-expression", {
      "table:name": name,
      "table:base-cell-address": base,
      "table:expression": "of:=[#REF!]",
    });
    parent?.add(broken, element.node);
  } else if (
    ruleOf(element.name)?.attributes.get(attribute)?.isRequired === false &&
    element.name !== "table:source-cell-range"
  ) {
    element.setRaw(attribute, undefined);
    return true;
  }
  let gone = element.name === "table:source-cell-range" && parent ? parent : element;
  while (gone.parent && NEED_CHILDREN.test(gone.parent.name) && gone.parent.children().length === 1) gone = gone.parent;
  gone.remove();
  return false;
}

/** Filters and sort keys count their columns from the start of the range. */
function followFields(range: OdfElement, edit: StructureEdit & { kind: "shift" }): void {
  const target = parseReference(range.getRaw("table:target-range-address") ?? "");
  const axis = range.getRaw("table:orientation") === "column" ? "row" : "column";
  if (!target || edit.axis !== axis || !sameName(target.from.sheet?.name ?? "", edit.sheet)) return;
  const moved = following(edit, undefined)(target);
  for (const user of moved ? ["table:filter-condition", "table:sort-by", "table:subtotal-field"] : []) {
    for (const element of range.descendants(user)) {
      const index = areaOf(target)[axis] + Number(element.getRaw("table:field-number"));
      const span = shiftSpan(index, index, edit);
      if (span && moved) element.setRaw("table:field-number", String(span[0] - areaOf(moved)[axis]));
      else {
        let gone: OdfElement = element;
        while (gone.parent && gone.parent !== range && gone.parent.children().length === 1) gone = gone.parent;
        gone.remove();
      }
    }
  }
}

function followInRows(grid: Grid, edit: StructureEdit): void {
  grid.editMarked(Mark.Formula | Mark.Object, (cell) => followInCell(cell, edit, grid.name));
}

/** Call before the edit itself is made. */
export function followReferences(book: Workbook, edit: StructureEdit): void {
  for (const grid of book.grids) followInRows(grid, edit);
  const charts = book.files.subDocuments.filter((child) => kindOf(child.mediaType) === "chart");
  const roots = [
    book.content.root,
    book.styles.namedContainer,
    ...charts.map((chart) => openPart(chart, "content.xml").root),
  ];
  for (const root of roots) if (root) followInTree(root, edit, undefined);
  followInSettings(book.files, edit);
  book.forget();
}

/** Only within one sheet and some charts. */
export function followWithin(grid: Grid, charts: readonly OdfPackage[], edit: StructureEdit): void {
  followInRows(grid, edit);
  for (const root of [grid.element, ...charts.map((chart) => openPart(chart, "content.xml").root)])
    followInTree(root, edit, undefined);
}
