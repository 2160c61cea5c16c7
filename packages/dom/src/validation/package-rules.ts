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
import { asBytes, childrenOf, parseDocumentMarkup, shown } from "@odfsmith/xml";
import type { Report } from "./rules.js";

/** Where the data of a first entry named "mimetype" starts, if it has no extra field. */
const MIMETYPE_OFFSET = 38;

export function checkPackage(
  files: OdfPackage,
  { records, mimetype, manifest }: StoredPackage,
  strict: boolean,
  report: Report,
): void {
  const [inManifest, inMimetype] = [{ part: MANIFEST }, { part: MIMETYPE }];
  const record = records.find(({ name }) => name === MIMETYPE);
  if (!record) report("mimetype-missing", inMimetype, 'the package has no file "mimetype" at its root');
  else if (records.some(({ offset }) => offset < record.offset))
    report("mimetype-entry", inMimetype, "it must be the first entry of the zip");
  else if (record.offset !== MIMETYPE_OFFSET)
    report("mimetype-entry", inMimetype, "its header must have no extra field");
  if (record && record.method !== 0) report("mimetype-entry", inMimetype, "it must not be compressed");
  if (!files.has("content.xml") && !files.has("styles.xml"))
    report("content-missing", { part: "" }, "the package has neither content.xml nor styles.xml");
  const paths = records.map(({ name }) => name).filter((name) => !name.endsWith("/"));
  for (const part of strict ? paths : []) {
    if (part.startsWith("META-INF/") && part !== MANIFEST && !isSignatureFile(part))
      report("meta-inf-extra", { part }, "META-INF may hold only the manifest and signatures");
  }
  if (!manifest?.size) {
    report("manifest-missing", inManifest, "the package has no manifest");
    return;
  }

  const listed = new Map<string, Readonly<Record<string, string>>>();
  const stored = new Set(paths);
  for (const { attributes } of childrenOf(
    parseDocumentMarkup(bytesOf(manifest), ODF, MANIFEST, files.limits),
    "manifest:file-entry",
  )) {
    const path = attributes["manifest:full-path"];
    if (path === undefined) continue;
    if (listed.has(path)) report("manifest-duplicate", inManifest, `${shown(path)} is listed twice`);
    else if (path === MIMETYPE || path === MANIFEST)
      report("manifest-self", inManifest, `${shown(path)} must not be listed`);
    else if (!path.endsWith("/") && !stored.has(path))
      report("manifest-dangling", inManifest, `${shown(path)} is listed, but is not in the package`);
    listed.set(path, attributes);
  }
  const typeOf = (path: string): string | undefined => listed.get(path)?.["manifest:media-type"];
  const declared = mimetype && asBytes(bytesOf(mimetype)).toString();
  if (!listed.has("/") && mimetype)
    report("manifest-root", inManifest, 'there is no entry for "/", the document itself');
  else if (declared !== undefined && declared !== typeOf("/"))
    report("mimetype-mismatch", inMimetype, `it holds ${shown(declared)}, but the manifest says ${shown(typeOf("/"))}`);
  for (const path of paths) {
    if (path === MIMETYPE || path.startsWith("META-INF/")) continue;
    const folder = /^(.*\/|)(?:content|styles|meta|settings)\.xml$/.exec(path)?.[1];
    if (!listed.has(path))
      report("manifest-unlisted", inManifest, `${shown(path)} is in the package, but is not listed`);
    else if (folder !== undefined && files.has(resolvePath(path) || path) && !/[/+]xml$/.test(typeOf(path) ?? ""))
      report("media-type", inManifest, `${shown(path)} is listed as ${shown(typeOf(path))}, not as "text/xml"`);
    if (folder && path.endsWith("content.xml") && kindOf(files.mediaTypeOf(folder)) && !kindOf(typeOf(folder) ?? ""))
      report(
        "media-type",
        inManifest,
        `the sub-document ${shown(folder)} is not listed with the media type of a document`,
      );
  }
  for (const [path, { "manifest:version": version }] of listed) {
    const document = path === "/" ? files : files.subDocuments.find((child) => `${child.path}/` === path);
    const own = version && document?.declaredVersion;
    if (own && own !== version)
      report(
        "version-mismatch",
        inManifest,
        `${shown(path)} is listed as version ${version}, but its content.xml is of ${own}`,
      );
  }
}
