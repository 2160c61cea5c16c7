/** Copies a document from one place in a package to another, so that its links still lead where they did. */
import { asBytes, mapElements, parseDocumentMarkup, withAttributes, writeDocumentMarkup } from "@odfsmith/xml";
import { type Archive, Entry } from "./archive/archive.js";
import { bytesOf, PlainData } from "./archive/file-data.js";
import { placeIn } from "./archive/reading.js";
import { ODF } from "./names/namespaces.js";
import { folderOf, resolveLink } from "./names/paths.js";

const depthOf = (folder: string): number => folder.split("/").length - 1;
/** The start of a link that leads from the folder up to the root. */
const climb = (folder: string): string => "../".repeat(depthOf(folder));

/** The entries inside the document in the folder `from`, by the paths that they get in the folder `to`. */
export function transplant(archive: Archive, from: string, to: string): Map<string, Entry> {
  const own = entriesInside(archive, from);
  const relink = relinker(archive, own, from, to);

  for (const [path, { data, listing }] of [...own]) {
    if (!data || !/(^|\/)(content|styles)\.xml$/.test(path)) continue;
    // Only a link that climbs can need a change, and most parts have none.
    const bytes = asBytes(bytesOf(data));
    if (!bytes.includes('="../') && !bytes.includes("='../")) continue;

    const root = parseDocumentMarkup(bytes, ODF, placeIn(archive.origin.name, from + path), archive.origin.limits);
    const relinked = mapElements(root, (element) => {
      const href = element.attributes["xlink:href"];
      const moved = href && relink(folderOf(path), href);
      return moved === href ? element : withAttributes(element, { "xlink:href": moved });
    });
    if (relinked !== root) own.set(path, new Entry(listing, new PlainData([writeDocumentMarkup(relinked, ODF)])));
  }
  return new Map([...own].map(([path, entry]) => [to + path, entry]));
}

/** Copies of the entries, by their paths within the folder. */
function entriesInside(archive: Archive, folder: string): Map<string, Entry> {
  const own = new Map<string, Entry>();
  for (const [path, entry] of archive.entries) {
    if (path === folder || !path.startsWith(folder)) continue;
    const inner = path.slice(folder.length);
    // Signatures are made for one package, and hold in no other.
    if (!/^META-INF\/($|.*signatures)/.test(inner)) own.set(inner, new Entry(entry.listing, entry.data));
  }
  return own;
}

/**
 * Gives the function that rewrites a link from a folder of the moving document. A link out of the package gets
 * the right number of "../" for its new depth. A file of the outer document is taken along, into `own`.
 */
function relinker(
  archive: Archive,
  own: Map<string, Entry>,
  from: string,
  to: string,
): (folder: string, href: string) => string {
  const borrowed = new Map<string, string>();
  const borrow = (path: string, entry: Entry): string => {
    const inner = borrowed.get(path) ?? freePath(path, own);
    borrowed.set(path, inner);
    own.set(inner, new Entry(entry.listing, entry.data));
    return inner;
  };

  return (folder, href) => {
    const leavesDocument = /^\.\.\/./.test(href) && resolveLink(folder, href) === undefined;
    if (!leavesDocument) return href;

    const target = resolveLink(from + folder, href);
    if (target === undefined) {
      const oldClimb = new RegExp(`^(\\.\\./){${depthOf(from)}}`);
      return climb(to) + href.replace(oldClimb, "");
    }
    const entry = archive.entries.get(target);
    return entry?.data ? climb(folder) + encodeURI(borrow(target, entry)) : href;
  };
}

/** The path itself or, if that is taken, the path with a number before its extension. */
function freePath(path: string, taken: ReadonlyMap<string, Entry>): string {
  let free = path;
  for (let count = 2; taken.has(free); count++) free = path.replace(/(\.\w+)?$/, `-${count}$1`);
  return free;
}
