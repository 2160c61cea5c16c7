/** Copies a document from one place in a package to another, so that its links still lead where they did. */
import { asBytes, mapElements, parseDocumentMarkup, withAttributes, writeDocumentMarkup } from "@odfsmith/xml";
import { type Archive, Entry } from "./archive/archive.js";
import { bytesOf, PlainData } from "./archive/file-data.js";
import { placeIn } from "./archive/reading.js";
import { ODF } from "./names/namespaces.js";
import { folderOf, resolveLink } from "./names/paths.js";

const depthOf = (folder: string): number => folder.split("/").length - 1;

/** The entries inside the document in the folder `from`, by the paths that they get in the folder `to`. */
export function transplant(archive: Archive, from: string, to: string): Map<string, Entry> {
  const own = new Map<string, Entry>();
  for (const [path, entry] of archive.entries) {
    const inner = path.slice(from.length);
    // Signatures are made for one package, and hold in no other.
    if (!path.startsWith(from) || !inner || /^META-INF\/($|.*signatures)/.test(inner)) continue;
    own.set(inner, new Entry(entry.listing, entry.data));
  }

  const borrowed = new Map<string, string>();
  /** Takes along a file of the outer document. */
  const borrow = (path: string, entry: Entry): string => {
    let inner = borrowed.get(path) ?? path;
    for (let count = 2; !borrowed.has(path) && own.has(inner); count++)
      inner = path.replace(/(\.\w+)?$/, `-${count}$1`);
    borrowed.set(path, inner);
    own.set(inner, new Entry(entry.listing, entry.data));
    return inner;
  };
  const relink = (folder: string, href: string): string => {
    if (!/^\.\.\/./.test(href) || resolveLink(folder, href) !== undefined) return href;
    const target = resolveLink(from + folder, href);
    if (target === undefined)
      return "../".repeat(depthOf(to)) + href.replace(new RegExp(`^(\\.\\./){${depthOf(from)}}`), "");
    const entry = archive.entries.get(target);
    return entry?.data ? "../".repeat(depthOf(folder)) + encodeURI(borrow(target, entry)) : href;
  };

  for (const [path, { data, listing }] of [...own]) {
    if (!data || !/(^|\/)(content|styles)\.xml$/.test(path)) continue;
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
