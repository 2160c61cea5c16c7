const PREFIX = "application/vnd.oasis.opendocument.";

/** What a document holds. A template or master document is of the kind of its content. */
export type DocumentKind =
  "text" | "spreadsheet" | "presentation" | "drawing" | "chart" | "image" | "formula" | "database";

/** By kind: the word in its media type, and its file extension. */
const KINDS: Readonly<Record<DocumentKind, readonly [word: string, extension: string]>> = {
  text: ["text", "odt"],
  spreadsheet: ["spreadsheet", "ods"],
  presentation: ["presentation", "odp"],
  drawing: ["graphics", "odg"],
  chart: ["chart", "odc"],
  image: ["image", "odi"],
  formula: ["formula", "odf"],
  database: ["base", "odb"],
};

export function isDocumentKind(word: string): word is DocumentKind {
  return Object.hasOwn(KINDS, word);
}

export function mediaTypeOf(kind: DocumentKind): string {
  return PREFIX + KINDS[kind][0];
}

export function extensionOf(kind: DocumentKind): string {
  return KINDS[kind][1];
}

/** Undefined for a media type that is not OpenDocument's. */
export function kindOf(mediaType: string): DocumentKind | undefined {
  const word = /^application\/(?:x-)?vnd\.oasis\.opendocument\.([a-z]+)/.exec(mediaType)?.[1];
  return Object.keys(KINDS)
    .filter(isDocumentKind)
    .find((kind) => kind === word || KINDS[kind][0] === word);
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

export function guessMediaType(path: string): string {
  return BY_EXTENSION.get(path.slice(path.lastIndexOf(".") + 1).toLowerCase()) ?? "application/octet-stream";
}
