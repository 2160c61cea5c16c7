/** The view of a part that the XML operations have: without what is no difference, and without the cells of sheets and the body of a text. */
import { AutomaticStyles, Meaning, Parts } from "@odfsmith/doc/inside";
import { COLUMN, COLUMN_WRAPPERS, type OdfElement, ROW, ROW_WRAPPERS } from "@odfsmith/dom";
import { isElement, type Markup, OdfError, shown } from "@odfsmith/xml";

/** The fields of the metadata that an office suite changes with every save. */
export const SAVE_NOISE = new Set([
  "dc:date",
  "meta:document-statistic",
  "meta:editing-cycles",
  "meta:editing-duration",
]);

/** Whether a table is a sheet that users see, and not the cache of a link or a table in a text. */
export function isSheet(element: OdfElement): boolean {
  return (
    element.name === "table:table" &&
    element.parent?.name === "office:spreadsheet" &&
    !Parts.isLinkCache(element.getRaw("table:name"))
  );
}

/** Its content has operations of its own, and may still be bytes. */
export function isTextBody(element: OdfElement): boolean {
  return element.name === "office:text" && element.parent?.name === "office:body";
}

/** Whether elements of that name are rows or columns, or wrap them. */
export function isGridElement(name: string): boolean {
  return name === ROW || name === COLUMN || ROW_WRAPPERS.has(name) || COLUMN_WRAPPERS.has(name);
}

/** Whether an element is the set of settings that has the cursor, the zoom and the like. */
export function isViewSettings(element: OdfElement): boolean {
  return element.name === "config:config-item-set" && element.getRaw("config:name") === "ooo:view-settings";
}

function isHidden(element: OdfElement): boolean {
  const { name, parent } = element;
  if (name === "text:soft-page-break") return true;
  if (name === "office:automatic-styles") return !parent?.parent;
  // The visible area of a sub-document is what its frame shows.
  if (isViewSettings(element)) return !element.part.isEmbedded;
  if (parent && isViewSettings(parent)) return !/^(View|Visible)Area/.test(element.getRaw("config:name") ?? "");
  if (parent?.name === "office:meta") return SAVE_NOISE.has(name);
  return isGridElement(name) && parent !== undefined && isSheet(parent);
}

/** The children that paths and `at` count. */
export function visibleChildren(element: OdfElement): OdfElement[] {
  if (isTextBody(element)) return [];
  const children = isSheet(element) ? element.loadedChildren() : element.children();
  return children.filter((child) => !isHidden(child));
}

/** An element with only what is visible in it, at any depth. */
export function visibleMarkup(element: OdfElement): Markup {
  const { part } = element;
  if (isTextBody(element)) return element.tag();
  for (const table of tablesIn(element)) {
    if (!isSheet(table)) part.deferred.expand(table.node);
  }

  // A node is left out for "", and copied as it is for undefined.
  return part.tree.markupOf(element.node, (node) => {
    if (!isElement(node)) return part.deferred.rowsIn(node) ? "" : undefined;
    const inner = part.wrap(node);
    if (isHidden(inner)) return "";
    return isTextBody(inner) ? inner.tag() : undefined;
  });
}

/** Equal for elements whose visible parts differ only in spelling. */
export function visibleMeaning(element: OdfElement): string {
  return Meaning.meaningOf(visibleMarkup(element), AutomaticStyles.of(element.part).meaning);
}

/** The path step of a child: its name, and its number among those of that name where that is not 1. */
export function stepsOf(children: readonly { readonly name: string }[]): string[] {
  const counts = new Map<string, number>();
  return children.map(({ name }) => {
    const count = (counts.get(name) ?? 0) + 1;
    counts.set(name, count);
    return count > 1 ? `/${name}[${count}]` : `/${name}`;
  });
}

/** The element that the steps of `stepsOf` lead to, or `root` for "/". Throws if there is none. */
export function findByPath(root: OdfElement, path: string): OdfElement {
  let element: OdfElement | undefined = root;
  const steps = [...path.matchAll(/\/((?:\{[^}]*\})?[^/[]+)(?:\[(\d+)\])?/g)];
  for (const [, name, count = 1] of steps) {
    element = element && visibleChildren(element).filter((child) => child.name === name)[Number(count) - 1];
  }

  const understood = steps.map(([step]) => step).join("") || "/";
  if (element && understood === path) return element;
  throw new OdfError("not-found", `${root.part.path} has no element at ${shown(path)}`);
}

/** The tables in an element that may have rows as bytes. */
function tablesIn(element: OdfElement): OdfElement[] {
  if (element.name === "table:table") return [element];
  return /^office:(document-content|body|spreadsheet)$/.test(element.name)
    ? element.loadedChildren().flatMap(tablesIn)
    : [];
}
