/** Documents as text, Markdown and HTML. */
import { DrawingDocument, type OdfDocument, Presentation, Spreadsheet, TextDocument } from "@odfsmith/doc";
import { OdfError } from "@odfsmith/xml";

/** What a document can be written as, besides OpenDocument. */
export type ExportFormat = "text" | "markdown" | "html";

const EXTENSIONS: readonly { pattern: RegExp; format: ExportFormat }[] = [
  { pattern: /\.txt$/i, format: "text" },
  { pattern: /\.(md|markdown)$/i, format: "markdown" },
  { pattern: /\.html?$/i, format: "html" },
];

/** The format that the name of a file asks for, if it is one of those. */
export function exportFormatOf(file: string): ExportFormat | undefined {
  return EXTENSIONS.find(({ pattern }) => pattern.test(file))?.format;
}

/** Refuses a document that is not read from start to end. */
export function withText(document: OdfDocument): TextDocument | Presentation | DrawingDocument {
  if (document instanceof TextDocument || document instanceof Presentation || document instanceof DrawingDocument)
    return document;
  const hint = document instanceof Spreadsheet ? '; "odf cat" prints its cells as a table, CSV or JSON' : "";
  throw new OdfError(
    "wrong-kind",
    `this is a ${document.kind}, not a text document, a presentation or a drawing${hint}`,
  );
}

/** The whole document in a format. */
export function exported(document: OdfDocument, format: ExportFormat): string {
  if (format === "html") return (document instanceof Spreadsheet ? document : withText(document)).toHtml();
  return format === "markdown" ? withText(document).toMarkdown() : withText(document).toText();
}
