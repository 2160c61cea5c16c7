/** The lists in styles.xml whose entries go by names that people see: styles, fills, table templates and master pages. */
import { findPart, type OdfElement } from "@odfsmith/dom";
import type { OdfPackage } from "@odfsmith/pkg";
import type { Markup } from "@odfsmith/xml";
import { ensurePart } from "../core/parts.js";

/** Whose automatic styles an element sees. A named style sees none. */
export type Home = "content.xml" | "styles.xml" | "named";

/** One such list. */
export interface Shelf {
  readonly container: "office:styles" | "office:master-styles";
  /** That of the attributes for the name. */
  readonly prefix: "style" | "draw" | "table";
  readonly home: Home;
}

/** Named styles of all families, with those of lists and numbers. */
export const STYLES: Shelf = { container: "office:styles", prefix: "style", home: "named" };
/** Gradients, hatches, fill pictures, dashes and arrowheads. */
export const FILLS: Shelf = { container: "office:styles", prefix: "draw", home: "named" };
/** The designs of tables on slides. */
export const TEMPLATES: Shelf = { container: "office:styles", prefix: "table", home: "named" };
/** Master pages, which are the page styles of texts and sheets. */
export const MASTERS: Shelf = { container: "office:master-styles", prefix: "style", home: "styles.xml" };

interface Index {
  revision: number;
  readonly all: Markup[];
  readonly byName: Map<string, Markup[]>;
}

const indexes = new WeakMap<OdfElement, Index>();

function enter(index: Index, entry: Markup): void {
  index.all.push(entry);
  for (const prefix of ["style", "draw", "table"]) {
    const name = entry.attributes[`${prefix}:name`];
    const key = `${prefix} ${name}`;
    if (name !== undefined) index.byName.set(key, [...(index.byName.get(key) ?? []), entry]);
  }
}

function indexOf(files: OdfPackage, shelf: Shelf): Index | undefined {
  const container = findPart(files, "styles.xml")?.root.child(shelf.container);
  const known = container && indexes.get(container);
  if (!container || known?.revision === container.revision) return known;
  const index: Index = { revision: container.revision, all: [], byName: new Map() };
  for (const child of container.children()) enter(index, child.toMarkup());
  indexes.set(container, index);
  return index;
}

/** All that lies in a shelf's container. An entry is the same object for as long as nobody else edits the container. */
export function entriesOf(files: OdfPackage, shelf: Shelf): readonly Markup[] {
  return indexOf(files, shelf)?.all ?? [];
}

/** The entries of a stored name. Styles of different families may share one. */
export function onShelf(files: OdfPackage, shelf: Shelf, name: string): readonly Markup[] {
  return indexOf(files, shelf)?.byName.get(`${shelf.prefix} ${name}`) ?? [];
}

/** Adds an entry, without the shelf being read anew afterwards. */
export function shelve(files: OdfPackage, shelf: Shelf, entry: Markup): void {
  const container = ensurePart(files, "styles.xml").root.ensure(shelf.container);
  const index = indexOf(files, shelf) as Index;
  container.add(entry);
  enter(index, entry);
  index.revision = container.revision;
}
