import { OdfError, shown } from "@odfsmith/xml";

const PREFIX = "application/vnd.oasis.opendocument.";

/** What a document holds. A template or master document is of the kind of its content. */
export type DocumentKind =
  "text" | "spreadsheet" | "presentation" | "drawing" | "chart" | "image" | "formula" | "database";

/** By kind: the word in its media type, and its file extension. */
const KINDS: Readonly<Record<DocumentKind, { word: string; extension: string }>> = {
  text: { word: "text", extension: "odt" },
  spreadsheet: { word: "spreadsheet", extension: "ods" },
  presentation: { word: "presentation", extension: "odp" },
  drawing: { word: "graphics", extension: "odg" },
  chart: { word: "chart", extension: "odc" },
  image: { word: "image", extension: "odi" },
  formula: { word: "formula", extension: "odf" },
  database: { word: "base", extension: "odb" },
};

/** A kind is also the local name of the element inside `office:body`, where there is a body. */
export function isDocumentKind(word: string): word is DocumentKind {
  return Object.hasOwn(KINDS, word);
}

/** That of an ordinary document of the kind, and not of a template. */
export function mediaTypeOf(kind: DocumentKind): string {
  return PREFIX + KINDS[kind].word;
}

/** Without a dot, and for an ordinary zipped document. */
export function extensionOf(kind: DocumentKind): string {
  return KINDS[kind].extension;
}

/** Undefined for a media type that is not OpenDocument's. */
export function kindOf(mediaType: string): DocumentKind | undefined {
  const word = /^application\/(?:x-)?vnd\.oasis\.opendocument\.([a-z]+)/.exec(mediaType)?.[1];
  return Object.keys(KINDS)
    .filter(isDocumentKind)
    .find((kind) => kind === word || KINDS[kind].word === word);
}

const BY_EXTENSION = new Map(
  Object.entries({
    xml: "text/xml",
    rdf: "application/rdf+xml",
    png: "image/png",
    jpg: "image/jpeg",
    jpeg: "image/jpeg",
    gif: "image/gif",
    svg: "image/svg+xml",
    webp: "image/webp",
    bmp: "image/bmp",
    tif: "image/tiff",
    tiff: "image/tiff",
    pdf: "application/pdf",
    json: "application/json",
    txt: "text/plain",
    csv: "text/csv",
  }),
);

/** By the extension; "application/octet-stream" for one that is not known. */
export function guessMediaType(path: string): string {
  return BY_EXTENSION.get(path.slice(path.lastIndexOf(".") + 1).toLowerCase()) ?? "application/octet-stream";
}

/** The media type of the template for a document, or of the document for a template. */
export function asTemplate(mediaType: string, isTemplate: boolean): string {
  const plain = mediaType.replace(/-template$/, "");
  if (!isTemplate || plain.endsWith("-web")) return plain;
  if (kindOf(plain) && kindOf(plain) !== "database") return `${plain}-template`;
  throw new OdfError("wrong-kind", `there is no template for ${shown(mediaType)}`);
}

/** What the extension of a path says, if it is one of ODF's. */
export function formatOf(path: string): { extension: string; isFlat: boolean; isTemplate: boolean } | undefined {
  const extension = /\.(f?o[dt][tspgcifm])$/i.exec(path)?.[1]?.toLowerCase();
  return extension ? { extension, isFlat: extension[0] === "f", isTemplate: extension.at(-2) === "t" } : undefined;
}
