import type { OdfElement } from "@odfsmith/dom";
import { emitWarning } from "@odfsmith/pkg";
import { type Markup, markup, OdfError, withAttributes } from "@odfsmith/xml";
import { type ChartLook, insertChart, prepareChartContent } from "../content/chart-content.js";
import { embeddedLink, objectAt } from "../content/frame.js";
import { inspectPicture } from "../content/pictures.js";
import type { RichText } from "../content/rich-text.js";
import { bodyOf } from "../core/body.js";
import { findByName } from "../core/find-by-name.js";
import { checkPlace, type Length, lengthOf, millimetres } from "../core/length.js";
import { checkOptions, checkWord } from "../core/options.js";
import { ensurePart } from "../core/parts.js";
import { type CellInput, checkText } from "../core/value.js";
import { withoutOrphans } from "../embedding/orphans.js";
import { copyPage } from "../slides/copy-page.js";
import { type Box, boxAttributes, boxOf, fittedInto } from "../slides/geometry.js";
import { MASTER, masterOrFirst, pageBoxOf, storedMasterName } from "../slides/masters.js";
import { FIGURES, newShapeStyle, newSlideTable, ROW_HEIGHT } from "../slides/new-shapes.js";
import {
  checkPageName,
  followPageName,
  movePage,
  PAGE,
  pageAfter,
  renamePage,
  renumberPages,
} from "../slides/pages.js";
import { IS_EMPTY, masterBox, ROLE } from "../slides/placeholders.js";
import { SHAPE_FORMAT_KEYS, type ShapeFormat } from "../slides/shape-format.js";
import { displayNameOf } from "../styles/style-sheet.js";
import { checkAttached, type StoryHome } from "../text/editing.js";
import type { ParagraphFormat, TextStyles } from "../text/text-styles.js";
import { chartSourceOf } from "./chart-data.js";
import type { OdfDocument } from "./document.js";
import { checkTable, drawnParagraphs } from "./new-blocks.js";
import type { Range } from "./range.js";
import { boxFrom, SHAPE_OPTIONS, Shape, type ShapeOptions, shapesIn } from "./shape.js";

/** Where a copy of a slide or page goes. */
export interface PageCopyOptions {
  /** By default, it goes to the end; in its own document, right after the original. */
  readonly index?: number;
  /** One of the other document's master pages, whose looks it then takes. By default, its own comes along. */
  readonly master?: string;
  /** Hears what the other document has no place for. By default, Node prints a warning. */
  readonly onWarning?: (message: string) => void;
}

/** The options of a new shape that has text. */
type WithText = ShapeOptions & ShapeFormat & { readonly textFormat?: ParagraphFormat };

const FIGURE: Pick<Box, "width" | "height"> = { width: 50, height: 30 };

/** The body of a presentation or drawing. The rows of its tables may still be bytes, and are made elements. */
export function pagesHome(document: OdfDocument): StoryHome {
  const element = bodyOf(document.content, document.kind);
  if (!expanded.has(element)) document.content.expand(element.node);
  expanded.add(element);
  return { element, styles: document.textStyles() };
}

const expanded = new WeakSet<OdfElement>();

/** A page of a drawing, and all that a slide has in common with one. It is live. */
export class Page {
  readonly element: OdfElement;
  /** @internal */
  readonly document: OdfDocument;

  /** @internal */
  constructor(element: OdfElement, document: OdfDocument) {
    this.element = element;
    this.document = document;
  }

  /** Its place in its document, from 0. */
  get index(): number {
    checkAttached(this.element);
    const all: OdfElement[] = pagesHome(this.document).element.children(PAGE);
    return all.indexOf(this.element);
  }

  /** What an office suite's navigator calls it. Assigning keeps the links and shows that lead to it. */
  get name(): string | undefined {
    return this.element.getRaw("draw:name");
  }

  set name(name: string) {
    const { element: body } = pagesHome(this.document);
    const old = this.name;
    if (checkPageName(body, name, this.element) === old) return;
    followPageName(body, old, name);
    if (old === undefined) this.element.setRaw("draw:name", name);
    else renamePage(body, old, name);
  }

  /** The name of its master page. */
  get master(): string | undefined {
    const master = this.masterMarkup;
    return master && displayNameOf(master);
  }

  /** From back to front. Those in a group are in its `shapes`. */
  get shapes(): Shape[] {
    return shapesIn(this.element, this.document);
  }

  /** The first shape of a name, in groups too. Throws if there is none. */
  shape(name: string): Shape {
    const withInner = (shape: Shape): Shape[] => [shape, ...shape.shapes.flatMap(withInner)];
    return findByName("shape", this.shapes.flatMap(withInner), name);
  }

  /** A box that grows with its text. A line feed starts a paragraph. */
  addTextBox(text: RichText, options: WithText = {}): Shape {
    const { place, format, textFormat } = splitOptions("a text box", options);
    const box = boxFrom(place, { ...this.#contentBox(), height: ROW_HEIGHT });
    const paragraphs = drawnParagraphs(text, textFormat, this.#styles);
    const style = newShapeStyle("text", format, this.#styles, box.height);
    return this.#add(markup("draw:frame", boxAttributes(box), [markup("draw:text-box", {}, paragraphs)]), style, place);
  }

  /** A rectangle or an ellipse, with its text in the middle. */
  addShape(kind: "rectangle" | "ellipse", options: WithText & { readonly text?: RichText } = {}): Shape {
    const { text = "", ...rest } = checkOptions("a shape", options, ["text", ...TEXT_OPTIONS]);
    const { place, format, textFormat } = splitOptions("a shape", rest);
    const geometry = FIGURES[checkWord("the kind of shape", kind, ["rectangle", "ellipse"])];
    const box = boxFrom(place, { ...this.#contentBox(), ...FIGURE });
    const paragraphs = drawnParagraphs(text, { align: "center", ...textFormat }, this.#styles);
    return this.#add(
      markup("draw:custom-shape", boxAttributes(box), [...paragraphs, geometry]),
      newShapeStyle("figure", format, this.#styles),
      place,
    );
  }

  /** A straight line between two points. */
  addLine(
    from: { x: Length; y: Length },
    to: { x: Length; y: Length },
    options: Pick<ShapeFormat, "line" | "lineWidth"> & Pick<ShapeOptions, "name" | "description"> = {},
  ): Shape {
    const { name, description, ...format } = checkOptions("a line", options, [
      "line",
      "lineWidth",
      "name",
      "description",
    ]);
    const ends = [from, to].flatMap((point, index) => {
      checkOptions("a point", point, ["x", "y"]);
      return (["x", "y"] as const).map((axis) => [`svg:${axis}${index + 1}`, lengthOf(checkPlace(axis, point[axis]))]);
    });
    return this.#add(markup("draw:line", Object.fromEntries(ends)), newShapeStyle("line", format, this.#styles), {
      name,
      description,
    });
  }

  /** One given side keeps its proportions. By default, it lies in the middle, and is shrunk if it would not fit. */
  addPicture(bytes: Uint8Array, options: ShapeOptions = {}): Shape {
    checkOptions("a picture", options, SHAPE_OPTIONS);
    const picture = inspectPicture(bytes);
    const room = boxFrom(options, this.#contentBox());
    const size = picture.size(options);
    const natural = { width: millimetres(size.width), height: millimetres(size.height) };
    const isShrunk = !options.width && !options.height && (natural.width > room.width || natural.height > room.height);
    const { width, height } = isShrunk ? fittedInto(room, natural) : natural;
    const content = this.#contentBox();
    const box = boxFrom(options, {
      width,
      height,
      x: content.x + (content.width - width) / 2,
      y: content.y + (content.height - height) / 2,
    });
    return this.#addFrame(box, options, () => markup("draw:image", embeddedLink(picture.store(this.document.package))));
  }

  /** A table with thin lines. `widths` are relative. Header rows are bold and shaded. */
  addTable(
    rows: readonly (readonly (RichText | number | null)[])[],
    options: ShapeOptions & { readonly headerRows?: number; readonly widths?: readonly number[] } = {},
  ): Shape {
    const {
      headerRows = 0,
      widths,
      ...place
    } = checkOptions("a table", options, ["headerRows", "widths", ...SHAPE_OPTIONS]);
    const shares = checkTable(rows, headerRows, widths);
    const box = boxFrom(place, { ...this.#contentBox(), height: rows.length * ROW_HEIGHT });
    const total = shares.reduce((sum, share) => sum + share, 0);
    const cellOf = (value: RichText | number | null = ""): Markup[] =>
      drawnParagraphs(typeof value === "number" ? String(value) : (value ?? ""), {}, this.#styles);
    const cells = rows.map((row) => shares.map((_, column) => cellOf(row[column])));
    const sizes = shares.map((share) => (box.width * share) / total);
    return this.#addFrame(box, place, () =>
      newSlideTable(cells, sizes, headerRows, box.height / rows.length, this.#styles),
    );
  }

  /**
   * A chart that holds a copy of its data: rows, or a range of any spreadsheet. The categories are in the first
   * column, and a series, with its name on top, is in each further one.
   */
  addChart(options: ChartLook & ShapeOptions & { readonly data: Range | readonly (readonly CellInput[])[] }): Shape {
    const { data, type, title, legend, ...place } = checkOptions("a chart", options, [
      "data",
      "type",
      "title",
      "legend",
      ...SHAPE_OPTIONS,
    ]);
    const write = prepareChartContent(
      { type, title, legend },
      chartSourceOf(data, this.#styles.options),
      this.#styles.options,
    );
    const box = boxFrom(place, this.#contentBox());
    return this.#addFrame(box, place, () =>
      objectAt(insertChart(this.document.package, write, { width: lengthOf(box.width), height: lengthOf(box.height) })),
    );
  }

  /** Gives it another index. */
  moveTo(index: number): void {
    checkAttached(this.element);
    movePage(this.element, pagesHome(this.document).element, index);
  }

  /** Copies it, with all that it needs, into a document of its kind. It is scaled as a whole if that has another size. */
  copyTo(target: OdfDocument, options: PageCopyOptions = {}): this {
    const {
      index,
      master,
      onWarning = emitWarning,
    } = checkOptions("copyTo", options, ["index", "master", "onWarning"]);
    if (target?.kind !== this.document.kind) {
      throw new OdfError("wrong-kind", `this can be copied only into a ${this.document.kind}; is an await missing?`);
    }
    checkAttached(this.element);
    const to = pagesHome(target);
    const next = pageAfter(to.element, index ?? (target === this.document ? this.index + 1 : undefined));
    const stored = master === undefined ? undefined : storedMasterName(target.package, master);
    // An automatic style must not hide a named one, which the styles of each part see to.
    target.textStyles(ensurePart(target.package, "styles.xml"));
    const copy = copyPage(this.element, pagesHome(this.document), to, { next, master: stored, onWarning });
    return pageFor(copy, target, this.constructor as new (element: OdfElement, document: OdfDocument) => this);
  }

  /** Takes it out, with the files that only it used. Its master page stays. */
  remove(): void {
    checkAttached(this.element);
    const { element: body } = pagesHome(this.document);
    followPageName(body, this.name, undefined);
    const hasFiles = this.element.query(".//*[@xlink:href]").length > 0;
    if (hasFiles) withoutOrphans(this.document.package, () => this.element.remove());
    else this.element.remove();
    renumberPages(body);
  }

  /** @internal */
  get masterMarkup(): Markup | undefined {
    return masterOrFirst(this.document.package, this.element.getRaw(MASTER));
  }

  get #styles(): TextStyles {
    return this.document.textStyles();
  }

  /** The first place for content that is still empty. */
  #vacancy(): OdfElement | undefined {
    return this.element
      .children()
      .find(
        (shape) =>
          shape.getRaw(IS_EMPTY) === "true" && /^(outline|object|graphic|chart|table)$/.test(shape.getRaw(ROLE) ?? ""),
      );
  }

  /** Where content goes by default. */
  #contentBox(): Box {
    const vacancy = this.#vacancy();
    if (vacancy) return boxOf(vacancy.tag());
    if (this.document.kind === "presentation") return masterBox("outline", this.masterMarkup, this.#styles);
    const { width, height } = pageBoxOf(this.document.package, this.masterMarkup);
    return { x: width / 10, y: height / 10, width: width * 0.8, height: Math.min(height * 0.8, width / 2) };
  }

  /** What has no place of its own takes that of the empty frame, as in an office suite. */
  #addFrame(box: Box, place: ShapeOptions, content: () => Markup): Shape {
    checkAttached(this.element);
    for (const text of [place.name, place.description]) if (text !== undefined) checkText(text, {});
    const frame = markup("draw:frame", boxAttributes(box), [content()]);
    if (place.x === undefined && place.y === undefined) this.#vacancy()?.remove();
    return this.#add(frame, newShapeStyle("frame", {}, this.#styles), place);
  }

  #add(shape: Markup, style: string, { name, description }: ShapeOptions): Shape {
    checkAttached(this.element);
    for (const text of [name, description]) if (text !== undefined) checkText(text, {});
    const element = this.element.add(withAttributes(shape, { "draw:style-name": style, "draw:layer": "layout" }));
    return new Shape(element, this.document).update({ name, description });
  }
}

const pages = new WeakMap<OdfElement, Page>();

/** The one object for a page's element, so that users can compare them. */
export function pageFor<Own extends Page>(
  element: OdfElement,
  document: OdfDocument,
  Class: new (element: OdfElement, document: OdfDocument) => Own,
): Own {
  const page = (pages.get(element) as Own | undefined) ?? new Class(element, document);
  pages.set(element, page);
  return page;
}

const TEXT_OPTIONS = [...SHAPE_OPTIONS, ...SHAPE_FORMAT_KEYS, "textFormat"] as const;

function splitOptions(
  what: string,
  options: WithText,
): { place: ShapeOptions; format: ShapeFormat; textFormat: ParagraphFormat } {
  const { fill, line, lineWidth, verticalAlign, textFormat = {}, ...place } = checkOptions(what, options, TEXT_OPTIONS);
  return { place, format: { fill, line, lineWidth, verticalAlign }, textFormat };
}
