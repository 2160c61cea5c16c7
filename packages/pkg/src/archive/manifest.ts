/** META-INF/manifest.xml, to and from the entries of an archive. */
import {
  checkLimit,
  childrenOf,
  type Limits,
  type Markup,
  markup,
  OdfError,
  parseDocumentMarkup,
  withAttributes,
  writeDocumentMarkup,
} from "@odfsmith/xml";
import { ODF } from "../names/namespaces.js";
import { resolvePath } from "../names/paths.js";

/** The path of the file that lists all others. Only the outermost package has one. */
export const MANIFEST = "META-INF/manifest.xml";
/** The path of the file that holds the package's media type, and comes first in the zip. */
export const MIMETYPE = "mimetype";

const ENTRY = "manifest:file-entry";
const OPEN_OFFICE_1_ROOT = "{http://openoffice.org/2001/manifest}manifest";

/** A manifest as it was read, before any repair. */
export interface Manifest {
  /** The root element without its file entries. */
  readonly root: Markup;
  /** By normalised path; the package itself has the empty one. */
  readonly listings: ReadonlyMap<string, Markup>;
  /** False if it lists a path twice, or by another spelling than the normal one. */
  readonly isTidy: boolean;
}

/** Of two entries for one path, the first counts. Throws "damaged-package" for XML that is no manifest. */
export function parseManifest(bytes: Uint8Array, place: string, limits: Limits): Manifest {
  const root = parseDocumentMarkup(bytes, ODF, place, limits);
  const count = childrenOf(root).length;
  // One entry is for the package itself.
  checkLimit(limits, "entries", count - 1, `${place}: it has ${count} entries`);

  const listings = new Map<string, Markup>();
  let isTidy = root.name === "manifest:manifest";
  for (const listing of childrenOf(root, ENTRY)) {
    // An entry without a path is passed over, like one that leads out of the package.
    const written = listing.attributes["manifest:full-path"] ?? "..";
    const path = resolvePath(written);
    if (path === undefined || listings.has(path) || written !== (path || "/")) isTidy = false;
    if (path !== undefined && !listings.has(path)) listings.set(path, listing);
  }

  if (root.name === OPEN_OFFICE_1_ROOT) return { root: emptyManifest(), listings, isTidy };
  if (root.name !== "manifest:manifest") throw new OdfError("damaged-package", `${place}: this is not a manifest`);
  return { root: { ...root, children: childrenOf(root).filter(({ name }) => name !== ENTRY) }, listings, isTidy };
}

/** The manifest has had a version since ODF 1.2. */
export function manifestVersion(version: string | undefined): string | undefined {
  return Number(version) >= 1.2 ? version : undefined;
}

/** The root element for a package of that ODF version. */
export function emptyManifest(version?: string): Markup {
  return markup("manifest:manifest", { "manifest:version": manifestVersion(version) });
}

/** A manifest entry. Its path is filled in when the manifest is written. */
export function listing(mediaType: string, version?: string): Markup {
  return markup(ENTRY, { "manifest:full-path": "", "manifest:version": version, "manifest:media-type": mediaType });
}

/** Empty where there is no entry, or the entry gives no media type. */
export function mediaTypeIn(entry: Markup | undefined): string {
  return entry?.attributes["manifest:media-type"] ?? "";
}

/** The bytes of a manifest, with an entry on each line. The empty path is written as "/". */
export function writeManifest(root: Markup, listings: Iterable<readonly [path: string, listing: Markup]>): Uint8Array {
  const entries = [...listings].map(([path, entry]) => withAttributes(entry, { "manifest:full-path": path || "/" }));
  const children = [...root.children, ...entries].flatMap((child) => ["\n ", child]);
  return writeDocumentMarkup({ ...root, children: [...children, "\n"] }, ODF);
}
