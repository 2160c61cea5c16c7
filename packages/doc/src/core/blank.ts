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

const LETTER_COUNTRIES = ["US", "CA", "MX", "CL", "CO", "PH", "VE"];
export const CONTENT_PREFIXES = ["style", "text", "table", "draw", "fo", "xlink", "number", "svg", "of"];

/** Writes a content.xml that has nothing in it. That of a formula is MathML. */
export function writeEmptyContent(files: OdfPackage, kind: DocumentKind): void {
  if (kind === "formula")
    files.write(
      "content.xml",
      writeDocumentMarkup(markup("math:math", { xmlns: ODF.uris.get("math") }), ODF),
      "text/xml",
    );
  else
    writePart(
      files,
      "content.xml",
      [markup("office:automatic-styles"), markup("office:body", {}, [markup(`office:${kind}`)])],
      CONTENT_PREFIXES,
    );
}

/** Everything but content.xml. */
export function blankPackage(kind: "spreadsheet" | "text", { version, locale = "en-US" }: CreateOptions): OdfPackage {
  const files = createPackage(mediaTypeOf(kind), { version });
  const { language, country } = parseLocale(locale);
  const isSheet = kind === "spreadsheet";
  const [family, base] = isSheet ? ["table-cell", "Default"] : ["paragraph", "Standard"];
  const [width, height] = LETTER_COUNTRIES.includes(country ?? "") ? ["8.5in", "11in"] : ["21cm", "29.7cm"];
  const margins: AttributeChanges = Object.fromEntries(
    ["top", "bottom", "left", "right"].map((side) => [`fo:margin-${side}`, "2cm"]),
  );
  const font = {
    "fo:font-family": isSheet ? "'Liberation Sans'" : "'Liberation Serif'",
    "fo:font-size": isSheet ? "10pt" : "12pt",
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
        markup("style:page-layout-properties", { "fo:page-width": width, "fo:page-height": height, ...margins }),
      ]),
    ]),
    markup("office:master-styles", {}, [
      markup("style:master-page", { "style:name": base, "style:page-layout-name": "pm1" }),
    ]),
  ]);
  writePart(files, "meta.xml", [
    markup("office:meta", {}, [
      markup("meta:generator", {}, [GENERATOR]),
      markup("meta:creation-date", {}, [new Date().toISOString().replace(/\.\d+/, "")]),
    ]),
  ]);
  return files;
}
