/** What floats over a sheet: pictures, charts, tables, documents and shapes. */
import { Mark, type OdfElement } from "@odfsmith/dom";
import { addressOf, cellArea, type Position, parseAddress } from "@odfsmith/formula";
import { kindOf, type OdfPackage } from "@odfsmith/pkg";
import { childrenOf, type Markup, markup, OdfError } from "@odfsmith/xml";
import { insertChart, writableVersion } from "../content/chart-content.js";
import {
  embeddedLink,
  FRAME_OPTIONS,
  type FrameOptions,
  frameAttributes,
  frameStyle,
  objectAt,
} from "../content/frame.js";
import { inspectPicture } from "../content/pictures.js";
import { plainTextOf } from "../content/rich-text.js";
import { fitViewport, type Size } from "../content/viewport.js";
import { blankPackage } from "../core/blank.js";
import { checkLength, type Length, millimetres } from "../core/length.js";
import { checkOptions, withoutUndefined } from "../core/options.js";
import { type CellInput, checkText } from "../core/value.js";
import { pathOfLink } from "../embedding/links.js";
import { withoutOrphans } from "../embedding/orphans.js";
import { withObject } from "../sheet/cell-content.js";
import type { OnSheet } from "../sheet/place.js";
import { CHART_OPTIONS, type Chart, prepareChart, readChart } from "./charts.js";
import { prepareTable } from "./framed-table.js";

/** The place, size and names of something that floats over a sheet. */
export interface DrawingOptions extends FrameOptions {
  /** The cell that holds the top left corner, and that it moves with. A1 by default. */
  readonly at?: string;
  /** How far the top left corner lies to the right of that of its cell, and below it. Both are 0 by default. */
  readonly x?: Length;
  readonly y?: Length;
  /** Says in words what it shows. */
  readonly description?: string;
}

const OPTIONS = [...FRAME_OPTIONS, "at", "x", "y", "description"] as const;
const DEFAULT_SIZE: Size = { width: "12cm", height: "7cm" };
/** The attributes that tie a frame's far corner to a cell. */
const FAR_CORNER = ["table:end-cell-address", "table:end-x", "table:end-y"];

const isDrawing = ({ name }: { name: string }): boolean => /^(draw|dr3d):/.test(name);

function offsetAttributes({ x, y }: DrawingOptions): Record<string, string | undefined> {
  return withoutUndefined({ "svg:x": x && checkLength("x", x, true), "svg:y": y && checkLength("y", y, true) });
}

/** Something that floats over a sheet. It is live. */
export class Drawing {
  readonly #sheet: OnSheet;
  #element: OdfElement;

  /** @internal */
  constructor(sheet: OnSheet, element: OdfElement) {
    this.#sheet = sheet;
    this.#element = element;
  }

  /** The frame or shape. */
  get element(): OdfElement {
    return this.#element;
  }

  /** A frame that holds none of the other four is a "shape" too. */
  get kind(): "picture" | "chart" | "document" | "table" | "shape" {
    const { path } = this;
    if (this.#element.child("table:table")) return "table";
    if (!this.#element.child("draw:object") || !path) return this.#element.child("draw:image") ? "picture" : "shape";
    return kindOf(this.#sheet.book.files.mediaTypeOf(`${path}/`)) === "chart" ? "chart" : "document";
  }

  /** Where its picture or sub-document lies in the package. */
  get path(): string | undefined {
    const href = (this.#element.child("draw:object") ?? this.#element.child("draw:image"))?.getRaw("xlink:href");
    return pathOfLink(href);
  }

  /** Its place, size and names. `at` is absent for one that is fixed to the page. */
  get options(): DrawingOptions {
    const { "draw:name": name, "svg:width": width, "svg:height": height } = this.#element.attributes;
    const at = this.#sheet.grid.positionOf(this.#element.parent);
    const description = this.#element.child("svg:desc")?.text;
    const offset = (key: string): string | undefined =>
      millimetres(this.#element.getRaw(key)) ? this.#element.getRaw(key) : undefined;
    const x = offset("svg:x");
    const y = offset("svg:y");
    return withoutUndefined({ at: at && addressOf(at), x, y, name, width, height, description }) as DrawingOptions;
  }

  /** For a chart. Assigning makes the chart anew, in the same frame. */
  get chart(): Chart | undefined {
    return this.kind === "chart" ? readChart(this.#subDocument()) : undefined;
  }

  set chart(chart: Chart) {
    if (this.kind !== "chart") throw new OdfError("wrong-kind", `this is a ${this.kind}, not a chart`);
    const { files } = this.#sheet.book;
    const { ranges, write } = prepareChart(this.#sheet, chart);
    write(this.#subDocument(), this.#size());
    this.#element.child("draw:object")?.setRaw("draw:notify-on-update-of-ranges", ranges);
    // The preview shows the old chart.
    withoutOrphans(files, () => this.#element.child("draw:image")?.remove());
  }

  /** For a table: the text of its cells. Assigning replaces them all. */
  get values(): string[][] | undefined {
    const table = this.#element.child("table:table")?.toMarkup();
    if (!table) return undefined;
    return childrenOf(table, "table:table-row").map((row) =>
      childrenOf(row).map((cell) => plainTextOf(childrenOf(cell, "text:p"))),
    );
  }

  set values(rows: readonly (readonly CellInput[])[]) {
    const table = this.#element.child("table:table");
    if (!table) throw new OdfError("wrong-kind", `this is a ${this.kind}, not a table`);
    const { element, write } = prepareTable(rows, this.#sheet.book.options);
    table.become(element);
    if (this.#element.child("draw:object")) write(this.#subDocument(), this.#size());
  }

  /** Moves, resizes or renames it. What is not given stays. */
  update(options: DrawingOptions): void {
    const { at, width, height, name, description } = checkOptions("a drawing", options, OPTIONS);
    const position = at === undefined ? at : parseAddress(at);
    const attributes = withoutUndefined({
      "svg:width": width && checkLength("width", width),
      "svg:height": height && checkLength("height", height),
      "draw:name": name === undefined ? undefined : checkText(name, {}),
    });
    const offset = offsetAttributes(options);
    if (description !== undefined) checkText(description, {});

    for (const [key, value] of Object.entries(attributes)) this.#element.setRaw(key, value);
    if (description !== undefined) this.#element.ensure("svg:desc").replaceChildren([description]);
    const isResized = Boolean(width || height);
    if (position || isResized || Object.keys(offset).length > 0) {
      // A far corner that is tied to a cell would overrule the new size or place.
      for (const key of FAR_CORNER) this.#element.setRaw(key, undefined);
    }
    if (isResized && this.kind === "document") fitViewport(this.#subDocument(), this.#size());

    if (position) {
      const moved = this.#element.toMarkup();
      this.#detach();
      this.#element = anchor(this.#sheet, position, moved);
    }
    for (const [key, value] of Object.entries(offset)) this.#element.setRaw(key, value);
  }

  /** Also removes its picture or sub-document, unless something else shows it. */
  remove(): void {
    withoutOrphans(this.#sheet.book.files, () => this.#detach());
  }

  #subDocument(): OdfPackage {
    return this.#sheet.book.files.subDocument(this.path ?? "");
  }

  #size(): Size {
    return { ...DEFAULT_SIZE, ...this.options };
  }

  #detach(): void {
    const { parent } = this.#element;
    this.#element.remove();
    if (parent?.name === "table:shapes" && parent.children().length === 0) parent.remove();
  }
}

/** First those that are fixed to the page, then those in cells. A link stands for the frame or shape in it. */
export function drawingsOf(sheet: OnSheet): Drawing[] {
  const { grid } = sheet;
  const cells = grid.blocks(Mark.Object).filter(({ cell }) => childrenOf(cell).some(isDrawing));
  const holders: (OdfElement | undefined)[] = [
    grid.element.child("table:shapes"),
    ...cells.map(({ row, column }) => grid.elementAt(row, column)),
  ];
  const elements = holders.flatMap((holder) => holder?.children().filter(isDrawing) ?? []);
  return elements.map((element) => {
    const linked = element.name === "draw:a" ? element.children()[0] : undefined;
    return new Drawing(sheet, linked ?? element);
  });
}

/** Puts a frame at the top left corner of a cell. */
export function putInCell({ grid }: OnSheet, { row, column }: Position, frame: Markup): void {
  const placed =
    "svg:width" in frame.attributes
      ? { ...frame, attributes: { ...frame.attributes, "svg:x": "0cm", "svg:y": "0cm" } }
      : frame;
  grid.edit(cellArea(row, column), (cell) => withObject(cell, placed));
}

/** Like `putInCell`, and returns the frame's element. */
function anchor(sheet: OnSheet, position: Position, frame: Markup): OdfElement {
  putInCell(sheet, position, frame);
  const cell = sheet.grid.elementAt(position.row, position.column);
  return cell.children().findLast(isDrawing) ?? cell;
}

/** Checks the options, and only then makes the content. */
function addFrame(sheet: OnSheet, options: DrawingOptions, natural: Size, content: (size: Size) => Markup[]): Drawing {
  const { at = "A1", description } = checkOptions("a drawing", options, OPTIONS);
  sheet.grid.checkPresent();
  const position = parseAddress(at);
  const attributes = frameAttributes(options, natural);
  const offset = offsetAttributes(options);
  const text = description !== undefined && markup("svg:desc", {}, [checkText(description, {})]);

  const size = { width: options.width ?? natural.width, height: options.height ?? natural.height };
  const frame = markup("draw:frame", { "draw:style-name": frameStyle(sheet.book.content), ...attributes }, [
    ...content(size),
    text,
  ]);
  const element = anchor(sheet, position, frame);
  for (const [key, value] of Object.entries(offset)) element.setRaw(key, value);
  return new Drawing(sheet, element);
}

/** Stores a picture file in the package, and shows it. One given side keeps its proportions. */
export function addPicture(sheet: OnSheet, bytes: Uint8Array, options: DrawingOptions): Drawing {
  const picture = inspectPicture(bytes);
  // This checks the given lengths, before the picture is scaled by them.
  frameAttributes(options, picture.size({}));
  return addFrame(sheet, options, picture.size(options), () => [
    markup("draw:image", embeddedLink(picture.store(sheet.book.files))),
  ]);
}

/** Adds a chart as a sub-document, with the ranges whose changes make an office suite redraw it. */
export function addChart(sheet: OnSheet, options: Chart & DrawingOptions): Drawing {
  const { type, range, title, legend, ...rest } = checkOptions("a chart", options, [...CHART_OPTIONS, ...OPTIONS]);
  const { ranges, write } = prepareChart(sheet, { type, range, title, legend });
  return addFrame(sheet, rest, DEFAULT_SIZE, (size) => {
    const object = objectAt(insertChart(sheet.book.files, write, size));
    return [{ ...object, attributes: { ...object.attributes, "draw:notify-on-update-of-ranges": ranges } }];
  });
}

/** Adds a frame that holds a table twice, for the reason that framed-table.ts gives. */
export function addTable(sheet: OnSheet, rows: readonly (readonly CellInput[])[], options: DrawingOptions): Drawing {
  const { naturalSize, element, write } = prepareTable(rows, sheet.book.options);
  return addFrame(sheet, options, naturalSize, (size) => {
    const copy = blankPackage("spreadsheet", { version: writableVersion(sheet.book.files) });
    write(copy, size);
    return [objectAt(sheet.book.files.insert(copy).name), element];
  });
}
