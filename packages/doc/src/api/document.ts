import { findPart, openPart, type XmlPart } from "@odfsmith/dom";
import { type DocumentKind, kindOf, type OdfPackage } from "@odfsmith/pkg";
import { type Markup, markup, OdfError, shown } from "@odfsmith/xml";
import { type SaveOptions, saveCalculated } from "../calculation/before-saving.js";
import { FRAME_OPTIONS, frameAttributes, frameStyle, objectAt } from "../content/frame.js";
import { fitViewport, naturalSize } from "../content/viewport.js";
import { bodyOf } from "../core/body.js";
import { checkOptions } from "../core/options.js";
import { type Settings, settingsAt } from "../core/settings.js";
import type { TextOptions } from "../core/value.js";
import { removeFrames } from "../embedding/links.js";
import { withoutOrphans } from "../embedding/orphans.js";
import { RdfMetadata } from "../rdf/rdf.js";
import type { Workbook } from "../sheet/workbook.js";
import { type FillOptions, TemplatePlan } from "../template/template.js";
import { type Replacement, Replacer } from "../text/replace.js";
import { TextStyles } from "../text/text-styles.js";
import { type Metadata, metadataOf } from "./metadata.js";
import type { Placement } from "./placement.js";

/** What all documents of one file share. */
export interface DocumentContext {
  readonly options: TextOptions;
  /** The one document, of the class that fits its kind, for a package. */
  documentOf(files: OdfPackage): OdfDocument;
}

/** A document whose tags have been read. */
export interface Template<Document extends OdfDocument = OdfDocument> {
  /** Data of the shape that the tags ask for, with empty values. Throws if a tag or section is malformed. */
  readonly example: Record<string, unknown>;
  /** A filled copy of the document. */
  fill(data: object, options?: FillOptions): Promise<Document>;
}

/** Any OpenDocument file, or a document embedded in one. What is not edited is saved as it was. */
export class OdfDocument {
  /** Its files. */
  readonly package: OdfPackage;
  readonly kind: DocumentKind;
  readonly metadata: Metadata;
  /** @internal */
  readonly context: DocumentContext;
  readonly #textStyles = new WeakMap<XmlPart, TextStyles>();

  /** @internal */
  constructor(files: OdfPackage, context: DocumentContext) {
    this.package = files;
    this.context = context;
    this.kind = kindOf(files.mediaType) ?? "text";
    this.metadata = metadataOf(files);
  }

  get mediaType(): string {
    return this.package.mediaType;
  }

  /** The ODF version, such as "1.3". Editing never changes it. */
  get version(): string | undefined {
    return this.package.version;
  }

  /** Where it lies in the outermost file, such as "Object 1"; empty for that file itself. */
  get path(): string {
    return this.package.path;
  }

  /** The document's own settings, such as those of printing and compatibility. */
  get settings(): Settings {
    return settingsAt(this.package, () => [["set", "ooo:configuration-settings"]]);
  }

  /** Whether it is a template, such as an .ots. `save` makes one from the other. */
  get isTemplate(): boolean {
    return this.mediaType.endsWith("-template");
  }

  /** Its RDF metadata. `base` is the IRI that stands for the document. The RDF library is loaded on first use. */
  rdf(base = "odf://document/"): RdfMetadata {
    return new RdfMetadata(this.package, base);
  }

  /** content.xml as elements. */
  get content(): XmlPart {
    return this.part("content.xml");
  }

  /** Any XML file of the document as elements. */
  part(path: string): XmlPart {
    return openPart(this.package, path);
  }

  /** The documents directly inside this one. Each is a full document, and edits to it are saved with this one. */
  get subDocuments(): OdfDocument[] {
    return this.package.subDocuments.map((files) => this.context.documentOf(files));
  }

  /** The sub-document at a path such as "Object 1" or "Object 1/Object 2". */
  subDocument(path: string): OdfDocument {
    return this.context.documentOf(this.package.subDocument(path));
  }

  /** Copies a document into this one and shows it in a frame. Returns the copy, which can be edited in place. */
  embed<Child extends OdfDocument>(child: Child, placement: Placement = {}): Child {
    if (!(child instanceof OdfDocument)) {
      throw new OdfError("invalid-argument", "only a document can be embedded; is an await missing?");
    }
    const place = this.placer(placement);
    const natural = naturalSize(child.package);
    const attributes = frameAttributes(placement, natural);

    const files = this.package.insert(child.package);
    // LibreOffice shows nothing for an object that is a template.
    if (child.isTemplate) files.relabel(child.mediaType.replace(/-template$/, ""), child.version);
    fitViewport(files, { width: placement.width ?? natural.width, height: placement.height ?? natural.height });
    place(markup("draw:frame", { "draw:style-name": frameStyle(this.content), ...attributes }, [objectAt(files.name)]));
    const copy = this.context.documentOf(files) as Child;
    copy.takeOverEdits(child);
    return copy;
  }

  /** Takes a sub-document out of the document that holds it, with the frames that show it. */
  remove(): void {
    const { parent } = this.package;
    if (!parent) throw new OdfError("invalid-argument", "only a sub-document can be removed");
    const path = this.package.name;
    this.package.checkPresent();
    withoutOrphans(parent, () => removeFrames(parent, path));
    if (parent.has(`${path}/`)) parent.remove(path);
  }

  /**
   * Replaces every match in the text, even across changes of format, and returns their number. The new text
   * is formatted like the start of the old. Numbers, formulas and sub-documents stay as they are.
   */
  replace(pattern: string | RegExp, replacement: Replacement): number {
    const replacer = new Replacer(pattern, replacement, this.context.options);
    const masters = findPart(this.package, "styles.xml")?.root.child("office:master-styles");

    // Every replacement is worked out before any is made, so that a refused one changes nothing.
    const edits = this.prepareReplacing(replacer);
    // A header or footer keeps the records of its own tracked changes.
    for (const master of masters?.children() ?? [])
      edits.push(...master.children().map((each) => replacer.prepare(each)));
    for (const edit of edits) edit();
    return replacer.count;
  }

  /**
   * Puts data in place of the tags, such as `{{name}}`, and repeats or omits the sections. A spreadsheet is then
   * calculated. If anything is wrong, the error lists all of it, and the document stays as it was.
   */
  async fill(data: object, options: FillOptions = {}): Promise<void> {
    await new TemplatePlan(this).fill(this, data, options);
  }

  /** Reads the tags once, for filling many copies. Later edits of this document do not reach them. */
  toTemplate(): Template<this> {
    const source = this.fork();
    // A copy is read, so that the source stays bytes, which are quick to copy.
    const plan = new TemplatePlan(source.fork(), { isPrepared: true });
    return {
      get example() {
        return plan.example;
      },
      async fill(data, options = {}) {
        const copy = source.fork();
        await plan.fill(copy, data, options);
        return copy;
      },
    };
  }

  /** @internal Gives the functions that make the replacements in the body. */
  prepareReplacing(replacer: Replacer): (() => void)[] {
    const body = bodyOf(this.content, this.kind);
    // The rows of a table in a drawing or chart may still be bytes.
    if (this.kind !== "text") this.content.expand(body.node);
    return [replacer.prepare(body)];
  }

  /**
   * Writes the file, with results for the formulas that edits have left without. The path holds its old content until
   * the new one is complete. A sub-document becomes a file of its own.
   */
  save(path: string | { readonly href: string }, options: SaveOptions = {}): Promise<void> {
    return saveCalculated<OdfDocument, void>(this, options, (document, rest) => document.package.save(path, rest));
  }

  /** The bytes that `save` would write, in memory. */
  toBytes(options: SaveOptions = {}): Promise<Uint8Array> {
    return saveCalculated<OdfDocument, Uint8Array>(this, options, (document, rest) => document.package.toBytes(rest));
  }

  /** @internal Its own workbook and those of its sub-documents, if they have been edited. */
  editedWorkbooks(): Workbook[] {
    return this.subDocuments.flatMap((child) => child.editedWorkbooks());
  }

  /** @internal For a fresh copy of `original`: saving it is to calculate what saving that would. */
  takeOverEdits(original: OdfDocument): void {
    for (const child of original.subDocuments) {
      // A document that is embedded in itself has one more than its copy.
      const isCopied = child.editedWorkbooks().length > 0 && this.package.has(`${child.package.name}/content.xml`);
      if (isCopied) this.subDocument(child.package.name).takeOverEdits(child);
    }
  }

  /** @internal The styles that the paragraphs of a part can use. */
  textStyles(part: XmlPart = this.content): TextStyles {
    const styles = this.#textStyles.get(part) ?? new TextStyles(this.package, part, this.context.options);
    this.#textStyles.set(part, styles);
    return styles;
  }

  /** @internal An independent copy that shares all bytes. */
  fork(): this {
    const copy = this.context.documentOf(this.package.fork()) as this;
    copy.takeOverEdits(this);
    return copy;
  }

  /** @internal Checks a placement, and returns what puts a frame there. */
  placer(placement: Placement): (frame: Markup) => void {
    if (this.kind !== "presentation" && this.kind !== "drawing") {
      throw new OdfError("wrong-kind", `a ${this.kind} document has no place for a frame`);
    }
    const { page = 0 } = checkOptions("the placement", placement, ["page", ...FRAME_OPTIONS]);
    const pages = bodyOf(this.content, this.kind).children("draw:page");
    const target = pages[page];
    if (!target) throw new OdfError("not-found", `there is no page at index ${shown(page)}; there are ${pages.length}`);
    return (frame) => target.add({ ...frame, attributes: { ...frame.attributes, "svg:x": "2cm", "svg:y": "2cm" } });
  }
}
