/** The rules on the zip, `mimetype` and the manifest. They go by the file as it is stored, before any repair. */
import {
  bytesOf,
  isSignatureFile,
  kindOf,
  MANIFEST,
  MIMETYPE,
  ODF,
  type OdfPackage,
  resolvePath,
  type StoredPackage,
} from "@odfsmith/pkg";
import { asBytes, childrenOf, type Markup, parseDocumentMarkup, shown } from "@odfsmith/xml";
import type { Report } from "./rules.js";

/** Where the data of a first entry named "mimetype" starts, if it has no extra field. */
const MIMETYPE_OFFSET = 38;

const IN_MANIFEST = { part: MANIFEST };
const IN_MIMETYPE = { part: MIMETYPE };

/** The attributes of the manifest's entries, by their paths as written. */
type Listed = ReadonlyMap<string, Readonly<Record<string, string>>>;

const listedType = (listed: Listed, path: string): string | undefined => listed.get(path)?.["manifest:media-type"];

/** Throws if the manifest or `mimetype` cannot be read. */
export function checkPackage(
  files: OdfPackage,
  { records, mimetype, manifest }: StoredPackage,
  strict: boolean,
  report: Report,
): void {
  const paths = records.map(({ name }) => name).filter((name) => !name.endsWith("/"));
  checkMimetypeEntry(records, report);
  if (!files.has("content.xml") && !files.has("styles.xml")) {
    report("content-missing", { part: "" }, "the package has neither content.xml nor styles.xml");
  }
  if (strict) checkMetaInf(paths, report);
  if (!manifest?.size) {
    report("manifest-missing", IN_MANIFEST, "the package has no manifest");
    return;
  }

  const listed = checkEntries(parseDocumentMarkup(bytesOf(manifest), ODF, MANIFEST, files.limits), paths, report);
  if (mimetype) checkRootEntry(asBytes(bytesOf(mimetype)).toString(), listed, report);
  for (const path of paths) checkListing(files, path, listed, report);
  checkVersions(files, listed, report);
}

function checkMimetypeEntry(records: StoredPackage["records"], report: Report): void {
  const record = records.find(({ name }) => name === MIMETYPE);
  if (!record) {
    report("mimetype-missing", IN_MIMETYPE, 'the package has no file "mimetype" at its root');
    return;
  }

  if (records.some(({ offset }) => offset < record.offset)) {
    report("mimetype-entry", IN_MIMETYPE, "it must be the first entry of the zip");
  } else if (record.offset !== MIMETYPE_OFFSET) {
    report("mimetype-entry", IN_MIMETYPE, "its header must have no extra field");
  }
  if (record.method !== 0) report("mimetype-entry", IN_MIMETYPE, "it must not be compressed");
}

function checkMetaInf(paths: readonly string[], report: Report): void {
  for (const part of paths) {
    const isExtra = part.startsWith("META-INF/") && part !== MANIFEST && !isSignatureFile(part);
    if (isExtra) report("meta-inf-extra", { part }, "META-INF may hold only the manifest and signatures");
  }
}

/** Reports the entries that the manifest should not have, and returns all that it has. */
function checkEntries(manifest: Markup, paths: readonly string[], report: Report): Listed {
  const listed = new Map<string, Markup["attributes"]>();
  const stored = new Set(paths);
  for (const { attributes } of childrenOf(manifest, "manifest:file-entry")) {
    const path = attributes["manifest:full-path"];
    if (path === undefined) continue;
    if (listed.has(path)) {
      report("manifest-duplicate", IN_MANIFEST, `${shown(path)} is listed twice`);
    } else if (path === MIMETYPE || path === MANIFEST) {
      report("manifest-self", IN_MANIFEST, `${shown(path)} must not be listed`);
    } else if (!path.endsWith("/") && !stored.has(path)) {
      report("manifest-dangling", IN_MANIFEST, `${shown(path)} is listed, but is not in the package`);
    }
    listed.set(path, attributes);
  }
  return listed;
}

function checkRootEntry(mimetype: string, listed: Listed, report: Report): void {
  const type = listedType(listed, "/");
  if (!listed.has("/")) {
    report("manifest-root", IN_MANIFEST, 'there is no entry for "/", the document itself');
  } else if (mimetype !== type) {
    report("mimetype-mismatch", IN_MIMETYPE, `it holds ${shown(mimetype)}, but the manifest says ${shown(type)}`);
  }
}

/** A file must be listed. A standard part must be listed as XML, and its folder as a document. */
function checkListing(files: OdfPackage, path: string, listed: Listed, report: Report): void {
  if (path === MIMETYPE || path.startsWith("META-INF/")) return;
  // Only a standard part gets a folder here.
  const folder = /^(.*\/|)(?:content|styles|meta|settings)\.xml$/.exec(path)?.[1];
  const type = listedType(listed, path);

  if (!listed.has(path)) {
    report("manifest-unlisted", IN_MANIFEST, `${shown(path)} is in the package, but is not listed`);
  } else if (folder !== undefined && files.has(resolvePath(path) || path) && !/[/+]xml$/.test(type ?? "")) {
    report("media-type", IN_MANIFEST, `${shown(path)} is listed as ${shown(type)}, not as "text/xml"`);
  }

  const isSubDocument = folder && path.endsWith("content.xml") && kindOf(files.mediaTypeOf(folder));
  if (isSubDocument && !kindOf(listedType(listed, folder) ?? "")) {
    report(
      "media-type",
      IN_MANIFEST,
      `the sub-document ${shown(folder)} is not listed with the media type of a document`,
    );
  }
}

function checkVersions(files: OdfPackage, listed: Listed, report: Report): void {
  for (const [path, { "manifest:version": version }] of listed) {
    if (!version) continue;
    const document = path === "/" ? files : files.subDocuments.find((child) => `${child.path}/` === path);
    const own = document?.declaredVersion;
    if (own && own !== version) {
      report(
        "version-mismatch",
        IN_MANIFEST,
        `${shown(path)} is listed as version ${version}, but its content.xml is of ${own}`,
      );
    }
  }
}
