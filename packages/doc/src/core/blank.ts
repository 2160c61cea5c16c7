/** The files of a new document. */
import { createPackage, type DocumentKind, mediaTypeOf, ODF, type OdfPackage, type OdfVersion } from "@odfsmith/pkg";
import { type AttributeChanges, markup, writeDocumentMarkup } from "@odfsmith/xml";
import { parseLocale } from "./locale.js";
import { writePart } from "./parts.js";
import type { TextOptions } from "./value.js";

/** Options of a new document. */
export interface CreateOptions extends TextOptions {
  /** "1.3" by default. */
  readonly version?: OdfVersion;
  /** The language of the text and of number formats, such as "de-CH". "en-US" by default. */
  readonly locale?: string;
}

const GENERATOR = "odfsmith";

/** Where paper is US Letter, and not A4. */
const LETTER_COUNTRIES = ["US", "CA", "MX", "CL", "CO", "PH", "VE"];
const LETTER = { "fo:page-width": "8.5in", "fo:page-height": "11in" };
const A4 = { "fo:page-width": "21cm", "fo:page-height": "29.7cm" };

/** The size of the paper that is usual in a country. */
export const paperOf = (country: string | undefined): AttributeChanges =>
  LETTER_COUNTRIES.includes(country ?? "") ? LETTER : A4;

/** The style that all others of a new document build on. Its master page has the same name. */
const BASE_STYLES = {
  spreadsheet: { family: "table-cell", name: "Default", fontFamily: "'Liberation Sans'", fontSize: "10pt" },
  text: { family: "paragraph", name: "Standard", fontFamily: "'Liberation Serif'", fontSize: "12pt" },
};

/** The namespaces that a new content.xml declares, besides `office`. */
export const CONTENT_PREFIXES = ["style", "text", "table", "draw", "fo", "xlink", "number", "svg", "of"];

/** Writes a content.xml that has nothing in it. That of a formula is MathML. */
export function writeEmptyContent(files: OdfPackage, kind: DocumentKind): void {
  if (kind === "formula") {
    const root = markup("math:math", { xmlns: ODF.uris.get("math") });
    files.write("content.xml", writeDocumentMarkup(root, ODF), "text/xml");
    return;
  }
  const body = markup("office:body", {}, [markup(`office:${kind}`)]);
  writePart(files, "content.xml", [markup("office:automatic-styles"), body], CONTENT_PREFIXES);
}

/**
 * The content of a sheet's master page that has no header and no footer. Where this is left unsaid, LibreOffice saves
 * the page with both switched on but without a height, and from then on prints it blank.
 */
export const NO_BANDS = ["style:header", "style:footer"].map((name) => markup(name, { "style:display": false }));

/** Everything but content.xml. */
export function blankPackage(kind: "spreadsheet" | "text", { version, locale = "en-US" }: CreateOptions): OdfPackage {
  const files = createPackage(mediaTypeOf(kind), { version });
  const { language, country } = parseLocale(locale);
  const { family, name: base, fontFamily, fontSize } = BASE_STYLES[kind];
  const paper = paperOf(country);
  const margins: AttributeChanges = Object.fromEntries(
    ["top", "bottom", "left", "right"].map((side) => [`fo:margin-${side}`, "2cm"]),
  );
  const font = {
    "fo:font-family": fontFamily,
    "fo:font-size": fontSize,
    "fo:language": language,
    "fo:country": country,
  };

  writePart(files, "styles.xml", [
    markup("office:styles", {}, [
      markup("style:default-style", { "style:family": family }, [markup("style:text-properties", font)]),
      markup("style:style", { "style:name": base, "style:family": family }),
    ]),
    markup("office:automatic-styles", {}, [
      markup("style:page-layout", { "style:name": "pm1" }, [
        markup("style:page-layout-properties", { ...paper, ...margins }),
      ]),
    ]),
    markup("office:master-styles", {}, [
      markup(
        "style:master-page",
        { "style:name": base, "style:page-layout-name": "pm1" },
        kind === "text" ? [] : NO_BANDS,
      ),
    ]),
  ]);
  writeNewMetadata(files);
  return files;
}

/** Writes the meta.xml of a new document. */
export function writeNewMetadata(files: OdfPackage): void {
  writePart(files, "meta.xml", [
    markup("office:meta", {}, [
      markup("meta:generator", {}, [GENERATOR]),
      markup("meta:creation-date", {}, [new Date().toISOString().replace(/\.\d+/, "")]),
    ]),
  ]);
}
