/** Tells from its content what a file is, when its name or its own labels do not. */
import { type Bytes, OdfError, openRoot, Token, XmlInput } from "@odfsmith/xml";
import { isDocumentKind, mediaTypeOf } from "../names/media-types.js";
import { ODF } from "../names/namespaces.js";
import { bytesOf, type FileData } from "./file-data.js";

function notOdf(what: string, canConvert = true): OdfError {
  const remedy = canConvert ? "; an office suite can save it as one" : "";
  return new OdfError("not-odf", `this is ${what}, not an OpenDocument file${remedy}`);
}

/** The refusal for a file that starts with `head` and is not a zip. */
export function refuseNonZip(head: Bytes): OdfError {
  const start = head.toString("latin1");
  // Enough to recognise ASCII in UTF-16 too.
  const text = start.replace(/^(\xef\xbb\xbf|\xff\xfe|\xfe\xff)/, "").replaceAll("\0", "");

  if (start === "") return notOdf("an empty file", false);
  if (start.startsWith("\xd0\xcf\x11\xe0")) return notOdf("a binary or encrypted Microsoft Office file (.xls, .doc)");
  if (start.startsWith("%PDF")) return notOdf("a PDF", false);
  if (start.startsWith("{\\rtf")) return notOdf("an RTF document");
  if (/^\s*</.test(text) && text.includes("opendocument:xmlns:office"))
    return notOdf("one XML part of a document", false);
  if (/^\s*<(!doctype\s+html|html|table)/i.test(text)) return notOdf("an HTML page");
  if (/^\s*</.test(text)) return notOdf("an XML file", false);
  if (/[^\t\n\r -\xff]/.test(text))
    return new OdfError("not-odf", "this is not a zip file, so not an OpenDocument file");
  return notOdf(/[,;\t]/.test(text) ? "CSV or other plain text" : "plain text");
}

/** The refusal for a zip that holds `paths` and no document. */
export function refuseForeignZip(paths: ReadonlySet<string>, mediaType: string): OdfError {
  if (paths.has("xl/workbook.xml") || paths.has("xl/workbook.bin")) return notOdf("an Excel workbook (.xlsx)");
  if (paths.has("word/document.xml")) return notOdf("a Word document (.docx)");
  if (paths.has("ppt/presentation.xml")) return notOdf("a PowerPoint presentation (.pptx)");
  if (mediaType.startsWith("application/vnd.sun.xml")) return notOdf("an OpenOffice.org 1 document");
  return notOdf(mediaType ? `a zip of type ${mediaType.slice(0, 80)}` : "a zip without a document in it", false);
}

/** The `office:version` of a part's root, for which its start is enough. */
export function sniffVersion(data: FileData, place: string): string | undefined {
  const input = new XmlInput(ODF, place);
  const { tokens } = input;
  if (data.size === 0) return undefined;
  const isInHead = input.push(data.head(), () => tokens.next() !== Token.Open);
  return (isInHead ? tokens : openRoot(bytesOf(data), ODF, place)).attribute("office:version");
}

/** The media type and version that a content.xml implies. */
export function sniffContent(content: Uint8Array, place: string): { mediaType?: string; version?: string } {
  const tokens = openRoot(content, ODF, place);
  if (tokens.name === "math:math") return { mediaType: mediaTypeOf("formula") };
  const version = tokens.attribute("office:version");

  let inBody = false;
  for (let token = tokens.next(); token !== Token.End; token = tokens.next()) {
    if (token !== Token.Open) continue;
    const word = tokens.name.replace("office:", "");
    if (inBody && isDocumentKind(word)) return { mediaType: mediaTypeOf(word), version };
    if (word === "body") inBody = true;
    else tokens.skip();
  }
  return { version };
}

/** How the files of each format start, by extension. */
const PICTURES = {
  png: /^\x89PNG/,
  jpg: /^\xff\xd8\xff/,
  gif: /^GIF8/,
  webp: /^RIFF.{4}WEBP/s,
  bmp: /^BM/,
  tif: /^(II\*|MM.\*)/s,
  pdf: /^%PDF/,
  svm: /^VCLMTF/,
  wmf: /^\xd7\xcd\xc6\x9a/,
  emf: /^.{40} EMF/s,
  svg: /<svg[\s>]/,
};

/** With its dot; empty for an unknown format. */
export function pictureExtension(bytes: Bytes): string {
  const head = bytes.toString("latin1", 0, 1024);
  const [extension] = Object.entries(PICTURES).find(([, pattern]) => pattern.test(head)) ?? [];
  return extension ? `.${extension}` : "";
}
