/** The view of a part that the XML operations have: without what is no difference, and without the cells of sheets. */
import { AutomaticStyles, COLUMN, COLUMN_WRAPPERS, isLinkCache, meaningOf } from "@odfsmith/doc";
import { type OdfElement, ROW, ROW_WRAPPERS } from "@odfsmith/dom";
import { isElement, type Markup, OdfError, shown } from "@odfsmith/xml";

const SAVE_NOISE = new Set(["dc:date", "meta:document-statistic", "meta:editing-cycles", "meta:editing-duration"]);

export function isSheet(element: OdfElement): boolean {
  return (
    element.name === "table:table" &&
    element.parent?.name === "office:spreadsheet" &&
    !isLinkCache(element.getRaw("table:name"))
  );
}

export function isGridElement(name: string): boolean {
  return name === ROW || name === COLUMN || ROW_WRAPPERS.has(name) || COLUMN_WRAPPERS.has(name);
}

function isHidden(element: OdfElement): boolean {
  const { name, parent } = element;
  if (name === "text:soft-page-break" || name === "office:automatic-styles")
    return !parent?.parent || name === "text:soft-page-break";
  if (name === "config:config-item-set") return element.getRaw("config:name") === "ooo:view-settings";
  if (parent?.name === "office:meta") return SAVE_NOISE.has(name);
  return isGridElement(name) && parent !== undefined && isSheet(parent);
}

export function visibleChildren(element: OdfElement): OdfElement[] {
  return (isSheet(element) ? element.loadedChildren() : element.children()).filter((child) => !isHidden(child));
}

export function visibleMarkup(element: OdfElement): Markup {
  const { part } = element;
  for (const table of tablesIn(element)) {
    if (!isSheet(table)) part.deferred.expand(table.node);
  }
  return part.tree.markupOf(element.node, (node) =>
    (isElement(node) ? isHidden(part.wrap(node)) : part.deferred.rowsIn(node)) ? "" : undefined,
  );
}

export function visibleMeaning(element: OdfElement): string {
  return meaningOf(visibleMarkup(element), AutomaticStyles.of(element.part).meaning);
}

/** The path step of a child: its name, and its number among those of that name where that is not 1. */
export function stepsOf(children: readonly OdfElement[]): string[] {
  const counts = new Map<string, number>();
  return children.map(({ name }) => {
    const count = (counts.get(name) ?? 0) + 1;
    counts.set(name, count);
    return count > 1 ? `/${name}[${count}]` : `/${name}`;
  });
}

export function findByPath(root: OdfElement, path: string): OdfElement {
  let element: OdfElement | undefined = root;
  const steps = [...path.matchAll(/\/((?:\{[^}]*\})?[^/[]+)(?:\[(\d+)\])?/g)];
  for (const [, name, count = 1] of steps) {
    element = element && visibleChildren(element).filter((child) => child.name === name)[Number(count) - 1];
  }
  if (element && (steps.map(([step]) => step).join("") || "/") === path) return element;
  throw new OdfError("not-found", `${root.part.path} has no element at ${shown(path)}`);
}

/** The tables in an element that may have rows as bytes. */
function tablesIn(element: OdfElement): OdfElement[] {
  if (element.name === "table:table") return [element];
  return /^office:(document-content|body|spreadsheet)$/.test(element.name)
    ? element.loadedChildren().flatMap(tablesIn)
    : [];
}
