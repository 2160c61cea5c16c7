/** Rewrites every reference in a workbook for an edit of its structure. */
import { type OdfElement, openPart, ruleOf } from "@odfsmith/dom";
import {
  type Area,
  areaOf,
  COUNT_OF,
  cellArea,
  contains,
  following,
  followSpan,
  formatReference,
  indexAfter,
  mapAddresses,
  mapFormula,
  type Position,
  parseReference,
  quoteSheet,
  type Reference,
  type ReferenceMap,
  type Reorder,
  referenceTo,
  SharedFormulas,
  type Shift,
  type StructureEdit,
  sameName,
  translating,
  unquote,
} from "@odfsmith/formula";
import type { OdfPackage } from "@odfsmith/pkg";
import { type AttributeChanges, type Markup, mapElements, markup, withAttributes } from "@odfsmith/xml";
import { chartsIn } from "./chart-sources.js";
import type { Grid } from "./grid.js";
import { followInSettings } from "./view-settings.js";
import type { Workbook } from "./workbook.js";

/** The attributes that hold a formula or a condition. */
export const FORMULAS = new Set([
  "table:formula",
  "table:expression",
  "table:condition",
  "style:condition",
  "calcext:value",
]);
/** The attributes that name the cell from which an element's relative references count. */
export const BASES = ["table:base-cell-address", "style:base-cell-address", "calcext:base-cell-address"];
/** The attributes that hold one address or a list of them. */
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
const FAR_CORNER = "table:end-cell-address";
const NO_PLACE = {
  "svg:x": undefined,
  "svg:y": undefined,
  "draw:caption-point-x": undefined,
  "draw:caption-point-y": undefined,
};
/** They mean nothing once their last child is gone. */
const NEED_CHILDREN = /^(calcext:(conditional-formats|sparkline)|table:data-pilot-tables$)/;

/** How an element's references move, and its base cell with them. */
interface Rebasing {
  readonly map: ReferenceMap;
  /** Undefined if the base cell is to stay as it is written. */
  readonly base?: Reference;
}

/** Follows a base cell. One that the edit deletes is replaced, since the references that count from it need one. */
function followBase(base: Reference, edit: StructureEdit, sheet: string | undefined, isName: boolean): Rebasing {
  const own = base.from.sheet?.name ?? sheet;
  // Cells take their conditions along wherever they move, so what is relative to a cell stays as it is.
  if (edit.kind === "move" || edit.kind === "reorder" || edit.kind === "grow" || edit.kind === "permute")
    return { map: following(edit, own, true) };
  const follow = following(edit, own, isName);
  if (isName && (edit.kind === "shift" || edit.kind === "remap")) return { map: follow };

  const moved = following(edit, own)(base);
  if (moved || edit.kind === "rename" || edit.kind === "remap") return { map: follow, base: moved };
  if (edit.kind === "delete") {
    const survivor = edit.order.find((other) => !sameName(other, edit.sheet)) ?? edit.sheet;
    return { map: follow, base: referenceTo(survivor, areaOf(base), isName) };
  }

  // The base cell goes, so the relative references are first restated from the next cell that stays.
  const restate = translating({ row: 0, column: 0, [edit.axis]: edit.at - edit.count - areaOf(base)[edit.axis] });
  const map: ReferenceMap = (reference) => {
    const restated = restate(reference);
    return restated && follow(restated);
  };
  return { map, base: referenceTo(edit.sheet, { ...areaOf(base), [edit.axis]: edit.at }) };
}

/** Where cells move, those who move them see to conditional formats and shapes, and a print range stays in its place. */
function isKeptBy({ kind }: StructureEdit, key: string): boolean {
  if (key === FAR_CORNER || key === "calcext:target-range-address")
    return kind !== "shift" && kind !== "rename" && kind !== "delete";
  return key === "table:print-ranges" && kind === "move";
}

/** Takes one cell for a range, which can grow. */
function asRange(map: ReferenceMap): ReferenceMap {
  return (reference) => {
    const range = reference.to ? reference : { ...reference, to: reference.from };
    const mapped = map(range);
    return mapped === range ? reference : mapped;
  };
}

function followAttribute(key: string, value: string, map: ReferenceMap, edit: StructureEdit): string {
  if (isKeptBy(edit, key)) return value;
  if (FORMULAS.has(key)) return mapFormula(value, map, edit);
  if (ADDRESSES.has(key))
    return mapAddresses(value, edit.kind === "remap" && key.includes("range") ? asRange(map) : map);
  if (key === FAR_CORNER) return mapAddresses(value, (end) => map(end) ?? nearestCell(edit, areaOf(end)));
  if (key === "xlink:href" && value.startsWith("#")) return followLink(value, map, edit);
  return value;
}

/** The attributes of one element that change. An address whose target is gone becomes empty. */
function changesFor(
  { name, attributes }: Markup,
  edit: StructureEdit,
  sheet: string | undefined,
  map?: ReferenceMap,
): AttributeChanges {
  const isName = name === "table:named-range" || name === "table:named-expression";
  const baseKey = BASES.find((key) => key in attributes);
  const base = baseKey ? parseReference(attributes[baseKey] ?? "") : undefined;
  const next: Rebasing = base ? followBase(base, edit, sheet, isName) : { map: map ?? following(edit, sheet, isName) };

  const changes: Record<string, string> = {};
  if (baseKey && next.base && next.base !== base) changes[baseKey] = formatReference(next.base);
  for (const [key, value] of Object.entries(attributes)) {
    const followed = followAttribute(key, value, next.map, edit);
    if (followed !== value) changes[key] = followed;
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

/** Markup from inside a row, with its references adjusted, by `map` if one is given. */
export function followInCell(cell: Markup, edit: StructureEdit, sheet: string, map?: ReferenceMap): Markup {
  return mapElements(cell, (element) => {
    const changes = Object.entries(changesFor(element, edit, sheet, map));
    if (changes.length === 0) return element;
    return withAttributes(element, Object.fromEntries(changes.map(([key, value]) => [key, value || undefined])));
  });
}

function followInTree(element: OdfElement, edit: StructureEdit, outerSheet: string | undefined): void {
  // Recorded changes tell of the past, and rows are done as bytes.
  const isSheetRow = outerSheet !== undefined && element.name === "table:table-row";
  if (element.name === "table:tracked-changes" || isSheetRow) return;

  const isSheet = element.name === "table:table" && element.parent?.name === "office:spreadsheet";
  const sheet = isSheet ? (element.getRaw("table:name") ?? "") : outerSheet;
  const tag = element.tag();
  if ("axis" in edit && tag.name === "table:database-range") followFields(element, edit);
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
  const isPivotSource = element.name === "table:source-cell-range";
  const isOptional = ruleOf(element.name)?.attributes.get(attribute)?.isRequired === false;
  if (element.name === "table:named-range") {
    const { "table:name": name = "", "table:base-cell-address": base } = element.attributes;
    const broken = markup("table:named-expression", {
      "table:name": name,
      "table:base-cell-address": base,
      "table:expression": "of:=[#REF!]",
    });
    parent?.add(broken, element.node);
  } else if (isOptional && !isPivotSource) {
    element.setRaw(attribute, undefined);
    return true;
  }

  let gone = isPivotSource && parent ? parent : element;
  while (gone.parent && NEED_CHILDREN.test(gone.parent.name) && gone.parent.children().length === 1) gone = gone.parent;
  gone.remove();
  return false;
}

/** Filters and sort keys count their columns from the start of the range. */
function followFields(range: OdfElement, edit: Shift | Reorder): void {
  const target = parseReference(range.getRaw("table:target-range-address") ?? "");
  const axis = range.getRaw("table:orientation") === "column" ? "row" : "column";
  if (!target || edit.axis !== axis || !sameName(target.from.sheet?.name ?? "", edit.sheet)) return;
  const moved = following(edit, undefined)(target);
  if (!moved) return;

  for (const user of ["table:filter-condition", "table:sort-by", "table:subtotal-field"]) {
    for (const element of range.descendants(user)) {
      const index = areaOf(target)[axis] + Number(element.getRaw("table:field-number"));
      const span = followSpan([index, index], edit);
      const isInside = span && contains(areaOf(moved), { ...areaOf(moved), [axis]: span[0], [COUNT_OF[axis]]: 1 });
      if (isInside) element.setRaw("table:field-number", String(span[0] - areaOf(moved)[axis]));
      else removeField(element, range);
    }
  }
}

/** Removes a filter condition or sort key, with what it leaves empty inside its range. */
function removeField(field: OdfElement, range: OdfElement): void {
  let gone = field;
  while (gone.parent && gone.parent !== range && gone.parent.children().length === 1) gone = gone.parent;
  gone.remove();
}

/**
 * A cell's shapes and comment as they are once it lies some way off, on `sheet`. A comment's place counts from the
 * corner of the sheet, so it is left for the office suite to choose anew.
 */
export function withObjectsMoved(cell: Markup, by: Position, sheet: string): Markup {
  const moveCorner: ReferenceMap = (end) => {
    const { row, column } = areaOf(end);
    return referenceTo(sheet, cellArea(row + by.row, column + by.column));
  };
  return mapElements(cell, (element) => {
    if (element.name === "office:annotation") return withAttributes(element, NO_PLACE);
    const corner = element.attributes[FAR_CORNER];
    return corner ? withAttributes(element, { [FAR_CORNER]: mapAddresses(corner, moveCorner) }) : element;
  });
}

/** How a cell of a sheet changes. Cells must be given from the top down. */
function changeInRows(grid: Grid, edit: StructureEdit): (cell: Markup, area: Area) => Markup {
  const { name } = grid;
  const isEdited = sameName(name, edit.sheet);
  if (edit.kind === "grow") {
    // In a formula that is filled down, such as a running sum, a range ends where it does because of the formula's row.
    const shared = new SharedFormulas();
    const above: { row: number; formula: unknown }[] = [];
    return (cell, area) => {
      const { row, column } = area;
      const formula = shared.of(cell.attributes["table:formula"] ?? "", row, column);
      const isFilled = above[column]?.row === row - 1 && above[column].formula === formula;
      above[column] = { row, formula };
      const isInRecord =
        isEdited && row === edit.records.row + edit.records.rowCount - 1 && contains(edit.records, area);
      return followInCell(cell, edit, name, following(edit, name, isFilled || isInRecord));
    };
  }
  if (edit.kind === "permute" && isEdited) {
    return (cell, area) => {
      const distance = contains(edit.area, area) ? (edit.places[area.row - edit.area.row] ?? 0) - area.row : 0;
      const followed = followInCell(cell, edit, name);
      return distance === 0 ? followed : withObjectsMoved(followed, { row: distance, column: 0 }, name);
    };
  }
  if (edit.kind !== "reorder" || !isEdited) return (cell) => followInCell(cell, edit, name);
  return (cell, area) => {
    const distance = indexAfter(area[edit.axis], edit) - area[edit.axis];
    const followed = followInCell(cell, edit, name);
    return distance === 0 ? followed : withObjectsMoved(followed, { row: 0, column: 0, [edit.axis]: distance }, name);
  };
}

function followInRows(grid: Grid, edit: StructureEdit): void {
  grid.editReferring(changeInRows(grid, edit));
}

/** Adjusts the cells, styles, charts and settings of a workbook. Call it before the edit itself is made. */
export function followReferences(book: Workbook, edit: StructureEdit): void {
  for (const grid of book.grids) followInRows(grid, edit);
  followOutsideRows(book, edit);
}

/** `followReferences` for all but the cells. */
export function followOutsideRows(book: Workbook, edit: StructureEdit): void {
  const charts = chartsIn(book.files);
  const roots = [
    book.content.root,
    book.styles.namedContainer,
    ...charts.map((chart) => openPart(chart, "content.xml").root),
  ];
  for (const root of roots) root?.part.unobserved(() => followInTree(root, edit, undefined));
  followInSettings(book.files, edit);
  book.forget();
}

/** Adjusts references as `followReferences` does, but only in one sheet and the given charts. */
export function followWithin(grid: Grid, charts: readonly OdfPackage[], edit: StructureEdit): void {
  followInRows(grid, edit);
  grid.element.part.unobserved(() => followInTree(grid.element, edit, undefined));
  followInCharts(charts, edit);
}

/** Adjusts the addresses in some charts. */
export function followInCharts(charts: readonly OdfPackage[], edit: StructureEdit): void {
  for (const { root } of charts.map((chart) => openPart(chart, "content.xml"))) followInTree(root, edit, undefined);
}
