import { findPart, openPart, type XmlPart } from "@odfsmith/dom";
import { ODF, type OdfPackage } from "@odfsmith/pkg";
import { type Markup, markup, writeDocumentMarkup } from "@odfsmith/xml";

/** content.xml is last, since a part that is added takes its version from it. */
export const STANDARD_PARTS = ["styles.xml", "meta.xml", "settings.xml", "content.xml"] as const;
/** The path of one of the XML files that make up a document. */
export type StandardPart = (typeof STANDARD_PARTS)[number];

/** Adds one of the four standard parts, or writes over it. */
export function writePart(
  files: OdfPackage,
  path: StandardPart,
  children: readonly Markup[],
  prefixes: readonly string[] = [],
): void {
  const declarations = Object.fromEntries(
    ["office", ...prefixes].map((prefix) => [`xmlns:${prefix}`, ODF.uris.get(prefix)]),
  );
  const root = markup(
    `office:document-${path.replace(".xml", "")}`,
    { ...declarations, "office:version": files.version },
    children,
  );
  files.write(path, writeDocumentMarkup(root, ODF), "text/xml");
}

/** A standard part, which is added if its writer left it out. */
export function ensurePart(files: OdfPackage, path: StandardPart): XmlPart {
  if (!findPart(files, path)) writePart(files, path, []);
  return openPart(files, path);
}
