import type { OdfElement } from "@odfsmith/dom";
import { kindOf } from "@odfsmith/pkg";
import { childrenOf, type Markup, markup, OdfError } from "@odfsmith/xml";
import { embeddedLink } from "../content/frame.js";
import { inspectPicture } from "../content/pictures.js";
import type { RichText } from "../content/rich-text.js";
import { checkLength, checkPlace, type Length, lengthOf, millimetres } from "../core/length.js";
import { checkOptions } from "../core/options.js";
import { checkText } from "../core/value.js";
import { pathOfLink } from "../embedding/links.js";
import { withoutOrphans } from "../embedding/orphans.js";
import { disconnect, reroute } from "../slides/connections.js";
import {
  type Box,
  boxOf,
  fittedInto,
  holdsShapes,
  isShape,
  type Mapping,
  mappedAttributes,
  mappingBetween,
} from "../slides/geometry.js";
import { TEXT_PADDING } from "../slides/new-shapes.js";
import { IS_EMPTY, ROLE, refill, textHolderOf } from "../slides/placeholders.js";
import {
  formatOfShape,
  SHAPE_FORMAT_KEYS,
  type ShapeFormat,
  shapeFormatter,
  styleKindOf,
} from "../slides/shape-format.js";
import { withProperties } from "../styles/properties.js";
import { checkAttached, linesOfText } from "../text/editing.js";
import type { OdfDocument } from "./document.js";
import { Story, Table } from "./story.js";

/** The place, size and names of a shape. */
export interface ShapeOptions {
  /** From the left edge of the page to that of the shape. */
  readonly x?: Length;
  readonly y?: Length;
  readonly width?: Length;
  readonly height?: Length;
  /** What an office suite's navigator calls it. */
  readonly name?: string;
  /** Says in words what it shows. */
  readonly description?: string;
}

/** The keys of `ShapeOptions`. */
export const SHAPE_OPTIONS = ["x", "y", "width", "height", "name", "description"] as const;

/** A box with the sides that are given in place of its own. */
export function boxFrom({ x, y, width, height }: ShapeOptions, box: Box): Box {
  return {
    x: x === undefined ? box.x : checkPlace("x", x),
    y: y === undefined ? box.y : checkPlace("y", y),
    width: width === undefined ? box.width : millimetres(checkLength("width", width)),
    height: height === undefined ? box.height : millimetres(checkLength("height", height)),
  };
}

type Kind = "text" | "picture" | "table" | "chart" | "document" | "rectangle" | "ellipse" | "line" | "group" | "other";

/** By the name of an element, or the type of a custom shape. */
const KINDS = new Map<string | undefined, Kind>([
  ["draw:g", "group"],
  ...["draw:rect", "rectangle", "ooxml-rect"].map((name) => [name, "rectangle"] as const),
  ...["draw:ellipse", "draw:circle", "ellipse", "ooxml-ellipse"].map((name) => [name, "ellipse"] as const),
  ...["draw:line", "draw:connector"].map((name) => [name, "line"] as const),
]);

/** The shapes of a page or group, from back to front. A link stands for the shape in it. */
export function shapesIn(parent: OdfElement, document: OdfDocument): Shape[] {
  return parent
    .children()
    .filter(isShape)
    .flatMap((child) => (child.name === "draw:a" ? shapesIn(child, document) : new Shape(child, document)));
}

/** Something on a slide or on a drawing's page. It is live. */
export class Shape {
  readonly element: OdfElement;
  readonly #document: OdfDocument;

  /** @internal */
  constructor(element: OdfElement, document: OdfDocument) {
    this.element = element;
    this.#document = document;
  }

  get kind(): Kind {
    const { element } = this;
    if (element.name !== "draw:frame")
      return KINDS.get(element.child("draw:enhanced-geometry")?.getRaw("draw:type") ?? element.name) ?? "other";
    if (element.child("table:table")) return "table";
    if (element.child("draw:text-box")) return "text";
    if (element.child("draw:object")) return this.document?.kind === "chart" ? "chart" : "document";
    return element.children()[0]?.name === "draw:image" ? "picture" : "other";
  }

  get name(): string | undefined {
    return this.element.getRaw("draw:name");
  }

  get description(): string | undefined {
    return this.element.child("svg:desc")?.text;
  }

  /** What it is to its slide's layout, such as "title" or "outline". */
  get role(): string | undefined {
    return this.element.getRaw(ROLE);
  }

  /** Its place and size. Those of a turned shape are the corner that it is turned around, and its size before. */
  get box(): Required<Pick<ShapeOptions, "x" | "y" | "width" | "height">> {
    const { x, y, width, height } = boxOf(this.element.toMarkup());
    return { x: lengthOf(x), y: lengthOf(y), width: lengthOf(width), height: lengthOf(height) };
  }

  /** For a group, the shapes directly in it. */
  get shapes(): Shape[] {
    return this.element.name === "draw:g" ? shapesIn(this.element, this.#document) : [];
  }

  /** Its text, with the interface of a text document's body. A group, table or sub-document has none, and refuses any. */
  readonly body: Story = new Story((purpose) => {
    const element = purpose === "write" ? this.#holder() : textHolderOf(this.element);
    if (!element || (purpose === "read" && this.element.getRaw(IS_EMPTY) === "true")) return undefined;
    if (this.element.getRaw(IS_EMPTY) === "true") {
      refill(this.element, [], this.#document.textStyles());
      this.element.setRaw(IS_EMPTY, undefined);
    }
    return { element, styles: this.#document.textStyles() };
  });

  /** A line for each paragraph. New text is formatted like the start of the old. */
  get text(): string {
    return this.table ? this.table.values.map((row) => row.join("\t")).join("\n") : this.body.text;
  }

  set text(text: RichText) {
    this.#holder();
    const lines = text === "" ? [] : linesOfText(text, this.#document.textStyles());
    refill(
      this.element,
      lines.map((line) => ({ level: 0, text: line })),
      this.#document.textStyles(),
    );
  }

  /** For a table, its rows and cells, with the interface of a table in a text. */
  get table(): Table | undefined {
    const element = this.element.child("table:table");
    return element && new Table(element, this.#document.textStyles());
  }

  /** For a chart or any other embedded document, that document. */
  get document(): OdfDocument | undefined {
    const path = pathOfLink(this.element.child("draw:object")?.getRaw("xlink:href"));
    const isThere = path && kindOf(this.#document.package.mediaTypeOf(`${path}/`));
    return isThere ? this.#document.subDocument(path) : undefined;
  }

  /** For a picture, the bytes of its file, unless it is only linked to. */
  get picture(): Uint8Array | undefined {
    const path = pathOfLink(this.element.child("draw:image")?.getRaw("xlink:href"));
    return this.kind === "picture" && path && this.#document.package.has(path)
      ? this.#document.package.read(path)
      : undefined;
  }

  /** The format in effect, with what its styles give. */
  get effectiveFormat(): ShapeFormat {
    return formatOfShape(this.element.tag(), this.#document.textStyles());
  }

  /** Puts a format on top of the one that it has. That of a group goes to each shape in it. */
  format(format: ShapeFormat): this {
    checkAttached(this.element);
    const change = shapeFormatter(checkOptions("a shape's format", format, SHAPE_FORMAT_KEYS));
    for (const shape of this.shapes) shape.format(format);
    if (!holdsShapes(this.element)) this.#restyle(this.element, change);
    return this;
  }

  /** Moves, resizes or renames it. What is not given stays. */
  update(options: ShapeOptions): this {
    const { name, description, ...sides } = checkOptions("a shape", options, SHAPE_OPTIONS);
    checkAttached(this.element);
    const old = boxOf(this.element.toMarkup());
    const box = boxFrom(sides, old);
    for (const text of [name, description]) if (text !== undefined) checkText(text, {});

    if (name !== undefined) this.element.setRaw("draw:name", name);
    if (description !== undefined) this.element.ensure("svg:desc").replaceChildren([description]);
    if (Object.values(sides).some((side) => side !== undefined)) this.#place(old, box);
    return this;
  }

  /** Shows another picture, as large as fits the old one's place. The old file goes, unless something else shows it. */
  setPicture(bytes: Uint8Array): this {
    checkAttached(this.element);
    if (this.kind !== "picture")
      throw new OdfError("wrong-kind", `this shape is no picture; its kind is "${this.kind}"`);
    const picture = inspectPicture(bytes);
    const { width, height } = picture.size({});
    const files = this.#document.package;
    withoutOrphans(files, () => {
      const [first, ...alternatives] = this.element.children("draw:image");
      const text = childrenOf(first?.toMarkup()).filter(({ name }) => name.startsWith("text:"));
      first?.become(markup("draw:image", embeddedLink(picture.store(files)), text));
      for (const image of alternatives) image.remove();
    });
    this.element.setRaw(IS_EMPTY, undefined);
    this.#restyle(this.element, (style) => withProperties(style, "graphic", { "fo:clip": undefined }));
    const old = boxOf(this.element.tag());
    this.#place(old, fittedInto(old, { width: millimetres(width), height: millimetres(height) }));
    return this;
  }

  /** Takes it out, with its animations and the files that only it used. */
  remove(): void {
    checkAttached(this.element);
    let gone = this.element;
    while (gone.parent && holdsShapes(gone.parent) && gone.parent.children().filter(isShape).length === 1)
      gone = gone.parent;
    disconnect(gone, this.#page());
    const hasFiles = ["draw:image", "draw:object", "draw:plugin"].some((name) => gone.descendants(name).length > 0);
    if (hasFiles) withoutOrphans(this.#document.package, () => gone.remove());
    else gone.remove();
  }

  #page(): OdfElement {
    let page = this.element;
    while (page.parent && page.name !== "draw:page") page = page.parent;
    return page;
  }

  #holder(): OdfElement {
    checkAttached(this.element);
    const element = textHolderOf(this.element);
    if (!element) throw new OdfError("wrong-kind", `a shape of the kind "${this.kind}" has no text of its own`);
    return element;
  }

  #restyle(element: OdfElement, change: (style: Markup) => Markup): void {
    const { key, family } = styleKindOf(element.tag());
    element.setRaw(key, this.#document.textStyles().derive(family, element.getRaw(key), change));
  }

  #place(old: Box, box: Box): void {
    this.#map(this.element, mappingBetween(old, box));
    reroute(this.element, this.#page());
  }

  #map(element: OdfElement, mapping: Mapping): void {
    if (holdsShapes(element)) {
      for (const child of element.children().filter(isShape)) this.#map(child, mapping);
      return;
    }
    for (const [key, value] of Object.entries(mappedAttributes(element.tag(), mapping)))
      element.setRaw(key, value?.toString());
    // Without this, an office suite puts the frame back where its layout has it.
    if (element.getRaw(ROLE)) element.setRaw("presentation:user-transformed", "true");
    if (mapping.scaleY !== 1 && element.child("draw:text-box")) {
      const least = lengthOf(Math.max(boxOf(element.tag()).height - TEXT_PADDING, 0));
      this.#restyle(element, (style) => withProperties(style, "graphic", { "fo:min-height": least }));
    }
  }
}
