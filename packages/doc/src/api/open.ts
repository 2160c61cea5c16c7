import { loadPart, scanPart } from "@odfsmith/dom";
import {
  createPackage,
  type DocumentKind,
  kindOf,
  mediaTypeOf,
  ODF,
  type OdfPackage,
  OPEN_OPTIONS,
  type OpenOptions,
  openPackage,
  type Source,
} from "@odfsmith/pkg";
import { OdfError, shown, Token, XmlInput } from "@odfsmith/xml";
import { blankPackage, type CreateOptions, writeEmptyContent } from "../core/blank.js";
import { bodyOf } from "../core/body.js";
import { checkKind } from "../core/kind.js";
import { checkOptions } from "../core/options.js";
import type { TextOptions } from "../core/value.js";
import { hasWildcards } from "../sheet/calculation-settings.js";
import { supplySheet } from "../sheet/sheet-list.js";
import { blankDeck } from "../slides/blank-deck.js";
import { type DocumentContext, OdfDocument } from "./document.js";
import { DrawingDocument, Presentation } from "./presentation.js";
import { Spreadsheet } from "./spreadsheet.js";
import { TextDocument } from "./text-document.js";

/** Options of opening a document. They go on holding for its edits. */
export interface DocumentOptions extends OpenOptions, TextOptions {}

function classFor(kind: DocumentKind | undefined): typeof OdfDocument {
  if (kind === "spreadsheet") return Spreadsheet;
  if (kind === "text") return TextDocument;
  if (kind === "presentation") return Presentation;
  if (kind === "drawing") return DrawingDocument;
  return OdfDocument;
}

function contextFor(options: TextOptions): DocumentContext {
  const documents = new WeakMap<OdfPackage, OdfDocument>();
  return {
    options: { replaceInvalidCharacters: options.replaceInvalidCharacters },
    documentOf(files) {
      const Class = classFor(kindOf(files.mediaType));
      const document = documents.get(files) ?? new Class(files, this);
      documents.set(files, document);
      return document;
    },
  };
}

async function open(source: Source, options: DocumentOptions, wanted?: DocumentKind): Promise<OdfDocument> {
  checkOptions("opening", options, [...OPEN_OPTIONS, "replaceInvalidCharacters"]);
  const files = await openPackage(source, options);
  const kind = checkKind(files, wanted);

  if (kind === "spreadsheet") {
    const content = await loadPart(files, "content.xml", options);
    supplySheet(bodyOf(content, kind));
  } else {
    // Damage is reported now, but nodes are made only when someone needs them.
    const input = new XmlInput(ODF, files.place("content.xml"), files.limits);
    await scanPart(files, "content.xml", options, input, () => input.tokens.next() !== Token.End);
  }
  return contextFor(options).documentOf(files);
}

/** Opens an ODF file of any kind. The result is of the class for that kind, such as `Spreadsheet`. */
export function openDocument(source: Source, options: DocumentOptions = {}): Promise<OdfDocument> {
  return open(source, options);
}

/** Opens an .ods or .ots file, and refuses any other kind. */
export function openSpreadsheet(source: Source, options: DocumentOptions = {}): Promise<Spreadsheet> {
  return open(source, options, "spreadsheet") as Promise<Spreadsheet>;
}

/** Opens an .odt or .ott file, and refuses any other kind. */
export function openText(source: Source, options: DocumentOptions = {}): Promise<TextDocument> {
  return open(source, options, "text") as Promise<TextDocument>;
}

/** Opens an .odp or .otp file, and refuses any other kind. */
export function openPresentation(source: Source, options: DocumentOptions = {}): Promise<Presentation> {
  return open(source, options, "presentation") as Promise<Presentation>;
}

/** Opens an .odg or .otg file, and refuses any other kind. */
export function openDrawing(source: Source, options: DocumentOptions = {}): Promise<DrawingDocument> {
  return open(source, options, "drawing") as Promise<DrawingDocument>;
}

function create(kind: "spreadsheet" | "text" | "presentation" | "drawing", options: CreateOptions): OdfDocument {
  checkOptions("a new document", options, ["version", "locale", "replaceInvalidCharacters"]);
  const files = kind === "spreadsheet" || kind === "text" ? blankPackage(kind, options) : blankDeck(kind, options);
  writeEmptyContent(files, kind);
  return contextFor(options).documentOf(files);
}

/** A document of any kind that has nothing, not even styles. */
export function emptyDocument(mediaType: string): OdfDocument {
  const kind = kindOf(mediaType);
  if (!kind) throw new OdfError("not-odf", `${shown(mediaType)} is not the media type of an OpenDocument file`);
  const files = createPackage(mediaTypeOf(kind));
  writeEmptyContent(files, kind);
  return contextFor({}).documentOf(files);
}

/** A new spreadsheet. It has no sheet until one is added. */
export function createSpreadsheet(options: CreateOptions = {}): Spreadsheet {
  const book = create("spreadsheet", options) as Spreadsheet;
  book.calculationSettings = { patterns: hasWildcards(options.version ?? "1.3") ? "wildcards" : "none" };
  if (options.locale !== undefined) book.workbook.styles.values.defaults = { locale: options.locale };
  return book;
}

/** A new, empty text document. */
export function createText(options: CreateOptions = {}): TextDocument {
  return create("text", options) as TextDocument;
}

/** A new presentation for a wide screen, with one plain master page. It has no slide until one is added. */
export function createPresentation(options: CreateOptions = {}): Presentation {
  return create("presentation", options) as Presentation;
}

/** A new drawing. It has no page until one is added. */
export function createDrawing(options: CreateOptions = {}): DrawingDocument {
  return create("drawing", options) as DrawingDocument;
}
