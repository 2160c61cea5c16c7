/** Accepts and rejects tracked changes in the markup of a story. */
import { ROW } from "@odfsmith/dom";
import {
  type Content,
  childOf,
  childrenOf,
  elementsIn,
  isMarkup,
  type Markup,
  mapElements,
  OdfError,
  shown,
  textOf,
} from "@odfsmith/xml";
import { propertySetsOf } from "../../styles/properties.js";
import type { StyleSheet } from "../../styles/style-sheet.js";
import { cutRanges } from "./cut.js";
import { CHANGE_ID, idOfRegion, idsMarkedIn, type Region, regionsIn, TRACKED, withoutRegions } from "./regions.js";
import { restoreDeleted } from "./restore.js";

const keysOf = (regions: readonly Region[]): Set<string> => new Set(regions.map(({ id }) => `text:change ${id}`));

function withoutMarks(story: Markup, ids: ReadonlySet<string>): Markup {
  const goes = (child: Content): boolean => isMarkup(child) && ids.has(child.attributes[CHANGE_ID] ?? "\0");
  return mapElements(story, (element) =>
    element.children.some(goes) ? { ...element, children: element.children.filter((child) => !goes(child)) } : element,
  );
}

/** A file does not say what the format was. Like LibreOffice, this takes away all that was applied by hand. */
function withoutDirectFormats(story: Markup, ids: ReadonlySet<string>, styles: StyleSheet): Markup {
  const open = new Set<string>();
  const visit = (element: Markup): Content[] => {
    const id = element.attributes[CHANGE_ID] ?? "";
    if (ids.has(id) && element.name === "text:change-start") open.add(id);
    else open.delete(id);
    const wasOpen = open.size > 0;
    const children = element.children.flatMap((child) => (isMarkup(child) ? visit(child) : child));
    const isDirect =
      element.name === "text:span" && styles.findAutomatic("text", element.attributes["text:style-name"]);
    if (isDirect && wasOpen && open.size > 0) return children;
    return [children.every((child, index) => child === element.children[index]) ? element : { ...element, children }];
  };
  return ids.size > 0 ? (visit(story)[0] as Markup) : story;
}

/** LibreOffice tracks a whole row through the changes of its text, and a flag in its style. */
function trackedRows(story: Markup, ids: ReadonlySet<string>, styles: StyleSheet): Set<object> {
  const rows = new Set<object>();
  for (const element of elementsIn(story)) {
    const style =
      element.name === ROW ? styles.findAutomatic("table-row", element.attributes["table:style-name"]) : undefined;
    const isTracked = style && propertySetsOf(style)["table-row"]?.["loext:text-changes-only"] === "false";
    if (isTracked && [...idsMarkedIn(element)].some((id) => ids.has(id))) rows.add(element.attributes);
  }
  return rows;
}

function withoutEmptyRows(story: Markup, rows: ReadonlySet<object>): Markup {
  const goes = (child: Content): boolean => {
    if (!isMarkup(child)) return false;
    if (rows.has(child.attributes)) return textOf(child).trim() === "" && idsMarkedIn(child).size === 0;
    const needsRows = child.name === "table:table" || child.name === "table:table-header-rows";
    return needsRows && ![...elementsIn(child)].some(({ name }) => name === ROW);
  };
  if (rows.size === 0) return story;
  return mapElements(story, (element) =>
    element.children.some(goes) ? { ...element, children: element.children.filter((child) => !goes(child)) } : element,
  );
}

/** Settles some regions, of which `going` are those whose content is not to stay. */
function settle(story: Markup, settled: readonly Region[], going: readonly Region[], styles: StyleSheet): Markup {
  const ids = new Set(settled.map(({ id }) => id));
  const rows = trackedRows(story, new Set(going.map(({ id }) => id)), styles);
  const marked = idsMarkedIn(story);
  const cut = withoutRegions(withoutMarks(cutRanges(story, keysOf(going)), ids), (id) => ids.has(id));
  // A change that lay within what has gone is gone too.
  const left = idsMarkedIn(cut);
  return withoutEmptyRows(
    withoutRegions(cut, (id) => marked.has(id) && !left.has(id)),
    rows,
  );
}

function regionsOf(story: Markup, ids: ReadonlySet<string> | undefined): Region[] {
  return [...regionsIn(childOf(story, TRACKED)).values()].filter(({ id }) => ids?.has(id) ?? true);
}

/** A story with the changes of some ids accepted, or with all. */
export function accepted(story: Markup, styles: StyleSheet, ids?: ReadonlySet<string>): Markup {
  const regions = regionsOf(story, ids);
  if (regions.length === 0) return story;
  return settle(
    story,
    regions,
    regions.filter(({ type }) => type === "deletion"),
    styles,
  );
}

/** Deleted content may hold the marks of other deletions, but not in a circle. */
function checkNoCircle(regions: ReadonlyMap<string, Region>): void {
  const seen = new Set<string>();
  for (const { deleted } of regions.values()) {
    const marks = deleted.flatMap((block) => [...elementsIn(block)]).filter(({ name }) => name === "text:change");
    for (const { attributes } of marks) seen.add(attributes[CHANGE_ID] ?? "");
  }
  const leadsBack = (id: string, path: readonly string[]): boolean =>
    path.includes(id) ||
    (regions.get(id)?.deleted ?? []).some((block) =>
      [...idsMarkedIn(block)].some((inner) => seen.has(inner) && leadsBack(inner, [...path, id])),
    );
  const circular = [...seen].find((id) => leadsBack(id, []));
  if (circular !== undefined)
    throw new OdfError("invalid-value", `the tracked deletion ${shown(circular)} holds its own mark`);
}

/** The record of a deletion becomes that of the insertion below it. */
function withEarlierOnly(story: Markup, regions: ReadonlyMap<string, Region>): Markup {
  const tracked = childOf(story, TRACKED) as Markup;
  const children = childrenOf(tracked).map((element) => {
    const earlier = regions.get(idOfRegion(element))?.earlier;
    return earlier ? { ...element, children: [earlier] } : element;
  });
  return { ...story, children: story.children.map((child) => (child === tracked ? { ...tracked, children } : child)) };
}

/** A story with the changes of some ids rejected, or with all. */
export function rejected(story: Markup, styles: StyleSheet, ids?: ReadonlySet<string>): Markup {
  const regions = regionsOf(story, ids);
  if (regions.length === 0) return story;
  const deletions = new Map(regions.filter(({ type }) => type === "deletion").map((region) => [region.id, region]));
  checkNoCircle(deletions);
  const stored = new Map([...deletions].filter(([, { deleted }]) => deleted.length > 0));
  const restored = withEarlierOnly(restoreDeleted(story, stored), deletions);

  const formats = new Set(regions.filter(({ type }) => type === "format").map(({ id }) => id));
  const settled = regions.filter(({ id, earlier }) => !(earlier && deletions.has(id)));
  const insertions = settled.filter(({ type }) => type === "insertion");
  const result = settle(withoutDirectFormats(restored, formats, styles), settled, insertions, styles);
  return ids || settled.length === regions.length ? result : rejected(result, styles);
}
