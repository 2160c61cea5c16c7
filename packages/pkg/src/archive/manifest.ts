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

export const MANIFEST = "META-INF/manifest.xml";
export const MIMETYPE = "mimetype";

const ENTRY = "manifest:file-entry";

export interface Manifest {
  /** The root element without its file entries. */
  readonly root: Markup;
  /** By normalised path; the package itself has the empty one. */
  readonly listings: ReadonlyMap<string, Markup>;
  /** False if it lists a path twice, or by another spelling than the normal one. */
  readonly isTidy: boolean;
}

export function parseManifest(bytes: Uint8Array, place: string, limits: Limits): Manifest {
  const root = parseDocumentMarkup(bytes, ODF, place, limits);
  const listings = new Map<string, Markup>();
  const count = childrenOf(root).length;
  checkLimit(limits, "entries", count - 1, `${place}: it has ${count} entries`);
  let isTidy = root.name === "manifest:manifest";
  for (const listing of childrenOf(root, ENTRY)) {
    const written = listing.attributes["manifest:full-path"] ?? "..";
    const path = resolvePath(written);
    if (path === undefined || listings.has(path) || written !== (path || "/")) isTidy = false;
    if (path !== undefined && !listings.has(path)) listings.set(path, listing);
  }
  if (root.name === "{http://openoffice.org/2001/manifest}manifest") return { root: emptyManifest(), listings, isTidy };
  if (root.name !== "manifest:manifest") throw new OdfError("damaged-package", `${place}: this is not a manifest`);
  return { root: { ...root, children: childrenOf(root).filter(({ name }) => name !== ENTRY) }, listings, isTidy };
}

/** The manifest has had a version since ODF 1.2. */
export function manifestVersion(version: string | undefined): string | undefined {
  return Number(version) >= 1.2 ? version : undefined;
}

export function emptyManifest(version?: string): Markup {
  return markup("manifest:manifest", { "manifest:version": manifestVersion(version) });
}

export function listing(mediaType: string, version?: string): Markup {
  return markup(ENTRY, { "manifest:full-path": "", "manifest:version": version, "manifest:media-type": mediaType });
}

export function mediaTypeIn(entry: Markup | undefined): string {
  return entry?.attributes["manifest:media-type"] ?? "";
}

export function writeManifest(root: Markup, listings: Iterable<readonly [path: string, listing: Markup]>): Uint8Array {
  const entries = [...listings].map(([path, entry]) => withAttributes(entry, { "manifest:full-path": path || "/" }));
  const children = [...root.children, ...entries].flatMap((child) => ["\n ", child]);
  return writeDocumentMarkup({ ...root, children: [...children, "\n"] }, ODF);
}
