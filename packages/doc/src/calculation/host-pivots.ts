/** Describes the pivot tables of a workbook to the engine (part 3, section 9.6). */
import type { OdfElement } from "@odfsmith/dom";
import { type Axis, type Definition, formatReference, referenceTo } from "@odfsmith/formula";
import type { PivotField, PivotTable } from "@odfsmith/formula/engine";
import { childOf, childrenOf, type Markup } from "@odfsmith/xml";
import { readAddress } from "../sheet/place.js";

type Names = ReadonlyMap<string, Definition>;

const ROLES: readonly PivotField["role"][] = ["row", "column", "page", "data"];

/** A grand total of the rows stands at the end of each, so it sums over the column fields, and the other way round. */
const GRAND_TOTALS = new Map<string, readonly Axis[]>([
  ["none", []],
  ["row", ["column"]],
  ["column", ["row"]],
]);

function inLevel(field: Markup, container: string): readonly Markup[] {
  const found = childOf(childOf(field, "table:data-pilot-level"), container);
  return found ? childrenOf(found) : [];
}

function fieldOf(field: Markup): PivotField[] {
  const { attributes } = field;
  const role = ROLES.find((each) => each === attributes["table:orientation"]);
  if (!role || attributes["table:is-data-layout-field"] === "true") return [];
  const hidden = inLevel(field, "table:data-pilot-members").filter(
    (member) => member.attributes["table:display"] === "false",
  );
  const described = {
    name: attributes["table:source-field-name"] ?? "",
    caption: attributes["tableooo:display-name"] ?? attributes["table:display-name"],
    role,
    function: attributes["table:function"] ?? "auto",
    subtotals: inLevel(field, "table:data-pilot-subtotals").map((each) => each.attributes["table:function"] ?? "auto"),
    hiddenMembers: hidden.map((member) => member.attributes["table:name"] ?? ""),
    selectedMember: attributes["table:selected-page"],
  };
  return [described];
}

function complicationOfField(field: Markup): string | undefined {
  if (childOf(field, "table:data-pilot-groups")) return "groups its members";
  if (field.attributes["table:orientation"] === "hidden") return undefined;
  const reference = childOf(field, "table:data-pilot-field-reference")?.attributes["table:type"] ?? "none";
  if (reference !== "none") return "shows its values relative to others";
  const display = childOf(childOf(field, "table:data-pilot-level"), "table:data-pilot-display-info");
  if (display?.attributes["table:enabled"] === "true") return "shows only its top or bottom members";
  const members = inLevel(field, "table:data-pilot-members");
  const isCollapsed = members.some(({ attributes }) => attributes["table:show-details"] === "false");
  return isCollapsed ? "has collapsed members" : undefined;
}

function complicationOf(table: Markup, fields: readonly Markup[]): string | undefined {
  if (childOf(childOf(table, "table:source-cell-range"), "table:filter")) return "filters its source";
  if (table.attributes["table:identify-categories"] === "true") return "fills in empty categories";
  return fields.map(complicationOfField).find(Boolean);
}

/** LibreOffice can take the source from a name, and then the address only tells where that once was. */
function sourceOf(table: Markup, names: Names): Definition | undefined {
  const { "table:name": name, "table:cell-range-address": address } =
    childOf(table, "table:source-cell-range")?.attributes ?? {};
  const named = name === undefined ? undefined : names.get(name.toUpperCase());
  const place = readAddress(address);
  if (named || !place) return named;
  return { formula: `of:=[${formatReference(referenceTo(place.sheet, place.area, true))}]`, base: place.area };
}

/** The pivot tables of a spreadsheet element, whose book has the names `names`. */
export function pivotTablesIn(body: OdfElement, names: Names): PivotTable[] {
  const elements = body.child("table:data-pilot-tables")?.children() ?? [];
  return elements.flatMap((element) => {
    const table = element.toMarkup();
    const target = readAddress(table.attributes["table:target-range-address"]);
    if (!target) return [];
    const fields = childrenOf(table, "table:data-pilot-field");
    return {
      target,
      source: sourceOf(table, names),
      fields: fields.flatMap(fieldOf),
      grandTotals: GRAND_TOTALS.get(table.attributes["table:grand-total"] ?? "") ?? ["row", "column"],
      complication: complicationOf(table, fields),
    };
  });
}
