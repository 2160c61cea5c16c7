/** What floats over a sheet: pictures, charts, tables, documents and shapes. */
import { Mark, type OdfElement } from "@odfsmith/dom";
import { createPackage, kindOf, mediaTypeOf, type OdfVersion, resolveLink } from "@odfsmith/pkg";
import { childrenOf, type Markup, markup, OdfError } from "@odfsmith/xml";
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
import { addressOf, cellArea, type Position, parseAddress } from "../core/address.js";
import { blankPackage } from "../core/blank.js";
import { checkLength } from "../core/length.js";
import { checkOptions } from "../core/options.js";
import { writePart } from "../core/parts.js";
import { type CellInput, checkText } from "../core/value.js";
import { withoutOrphans } from "../embedding/orphans.js";
import { withObject } from "../sheet/cell-content.js";
import type { OnSheet } from "../sheet/place.js";
import { CHART_OPTIONS, type Chart, prepareChart, readChart } from "./charts.js";
import { prepareTable } from "./framed-table.js";

/** The place, size and names of something that floats over a sheet. */
export interface DrawingOptions extends FrameOptions {
  /** The cell that holds the top left corner, and that it moves with. A1 by default. */
  readonly at?: string;
  /** Says in words what it shows. */
  readonly description?: string;
}

const OPTIONS = [...FRAME_OPTIONS, "at", "description"] as const;
const isDrawing = ({ name }: { name: string }): boolean => /^(draw|dr3d):/.test(name);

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

  get kind(): "picture" | "chart" | "document" | "table" | "shape" {
    const { path } = this;
    if (this.#element.child("table:table")) return "table";
    if (!this.#element.child("draw:object") || !path) return this.#element.child("draw:image") ? "picture" : "shape";
    return kindOf(this.#sheet.book.files.mediaTypeOf(`${path}/`)) === "chart" ? "chart" : "document";
  }

  /** Where its picture or sub-document lies in the package. */
  get path(): string | undefined {
    const href = (this.#element.child("draw:object") ?? this.#element.child("draw:image"))?.getRaw("xlink:href");
    return href ? resolveLink("", href)?.replace(/\/$/, "") : undefined;
  }

  /** Its place, size and names. `at` is absent for one that is fixed to the page. */
  get options(): DrawingOptions {
    const { "draw:name": name, "svg:width": width, "svg:height": height } = this.#element.attributes;
    const at = this.#sheet.grid.positionOf(this.#element.parent);
    const all = { at: at && addressOf(at), name, width, height, description: this.#element.child("svg:desc")?.text };
    return Object.fromEntries(Object.entries(all).filter(([, value]) => value !== undefined));
  }

  /** For a chart. Assigning makes the chart anew, in the same frame. */
  get chart(): Chart | undefined {
    return this.kind === "chart" ? readChart(this.#sheet.book.files.subDocument(this.path ?? "")) : undefined;
  }

  set chart(chart: Chart) {
    if (this.kind !== "chart") throw new OdfError("wrong-kind", `this is a ${this.kind}, not a chart`);
    const { files } = this.#sheet.book;
    const { ranges, write } = prepareChart(this.#sheet, chart);
    write(files.subDocument(this.path ?? ""), this.#size());
    this.#element.child("draw:object")?.setRaw("draw:notify-on-update-of-ranges", ranges);
    // The preview shows the old chart.
    withoutOrphans(files, () => this.#element.child("draw:image")?.remove());
  }

  /** For a table: the text of its cells. Assigning replaces them all. */
  get values(): string[][] | undefined {
    const table = this.#element.child("table:table")?.toMarkup();
    return (
      table &&
      childrenOf(table, "table:table-row").map((row) =>
        childrenOf(row).map((cell) => plainTextOf(childrenOf(cell, "text:p"))),
      )
    );
  }

  set values(rows: readonly (readonly CellInput[])[]) {
    const table = this.#element.child("table:table");
    if (!table) throw new OdfError("wrong-kind", `this is a ${this.kind}, not a table`);
    const { files, options } = this.#sheet.book;
    const { element, write } = prepareTable(rows, options);
    table.become(element);
    if (this.#element.child("draw:object")) write(files.subDocument(this.path ?? ""), this.#size());
  }

  /** Moves, resizes or renames it. What is not given stays. */
  update(options: DrawingOptions): void {
    const { at, width, height, name, description } = checkOptions("a drawing", options, OPTIONS);
    const position = at === undefined ? at : parseAddress(at);
    const sizes = {
      "svg:width": width && checkLength("width", width),
      "svg:height": height && checkLength("height", height),
    };
    const [named, described] = [name, description].map((text) => (text === undefined ? text : checkText(text, {})));
    for (const [key, value] of Object.entries({ ...sizes, "draw:name": named }))
      if (value !== undefined) this.#element.setRaw(key, value);
    if (described !== undefined) this.#element.ensure("svg:desc").replaceChildren([described]);
    // A far corner that is tied to a cell would overrule the new size or place.
    if (position || width || height)
      for (const key of ["table:end-cell-address", "table:end-x", "table:end-y"]) this.#element.setRaw(key, undefined);
    if ((width || height) && this.kind === "document")
      fitViewport(this.#sheet.book.files.subDocument(this.path ?? ""), this.#size());
    if (!position) return;
    const moved = this.#element.toMarkup();
    this.#detach();
    this.#element = anchor(this.#sheet, position, moved);
  }

  /** Also removes its picture or sub-document, unless something else shows it. */
  remove(): void {
    withoutOrphans(this.#sheet.book.files, () => this.#detach());
  }

  #size(): Size {
    return { width: "12cm", height: "7cm", ...this.options };
  }

  #detach(): void {
    const { parent } = this.#element;
    this.#element.remove();
    if (parent?.name === "table:shapes" && parent.children().length === 0) parent.remove();
  }
}

export function drawingsOf(sheet: OnSheet): Drawing[] {
  const { grid } = sheet;
  const cells = grid.blocks(Mark.Object).filter(({ cell }) => childrenOf(cell).some(isDrawing));
  const holders: (OdfElement | undefined)[] = [
    grid.element.child("table:shapes"),
    ...cells.map(({ row, column }) => grid.elementAt(row, column)),
  ];
  const elements = holders.flatMap((holder) => holder?.children().filter(isDrawing) ?? []);
  return elements.map((element) => new Drawing(sheet, (element.name === "draw:a" && element.children()[0]) || element));
}

/** Puts a frame at the top left corner of a cell. */
export function putInCell({ grid }: OnSheet, { row, column }: Position, frame: Markup): void {
  const placed =
    "svg:width" in frame.attributes
      ? { ...frame, attributes: { ...frame.attributes, "svg:x": "0cm", "svg:y": "0cm" } }
      : frame;
  grid.edit(cellArea(row, column), (cell) => withObject(cell, placed));
}

function anchor(sheet: OnSheet, position: Position, frame: Markup): OdfElement {
  putInCell(sheet, position, frame);
  const cell = sheet.grid.elementAt(position.row, position.column);
  return cell.children().findLast(isDrawing) ?? cell;
}

/** Checks the options, and only then makes the content. */
function addFrame(sheet: OnSheet, options: DrawingOptions, natural: Size, content: (size: Size) => Markup[]): Drawing {
  const { at = "A1", description } = checkOptions("a drawing", options, OPTIONS);
  sheet.grid.checkPresent();
  const [position, attributes] = [parseAddress(at), frameAttributes(options, natural)];
  const text = description !== undefined && markup("svg:desc", {}, [checkText(description, {})]);
  const size = { width: options.width ?? natural.width, height: options.height ?? natural.height };
  const frame = markup("draw:frame", { "draw:style-name": frameStyle(sheet.book.content), ...attributes }, [
    ...content(size),
    text,
  ]);
  return new Drawing(sheet, anchor(sheet, position, frame));
}

export function addPicture(sheet: OnSheet, bytes: Uint8Array, options: DrawingOptions): Drawing {
  const picture = inspectPicture(bytes);
  frameAttributes(options, picture.size({}));
  return addFrame(sheet, options, picture.size(options), () => [
    markup("draw:image", embeddedLink(picture.store(sheet.book.files))),
  ]);
}

export function addChart(sheet: OnSheet, options: Chart & DrawingOptions): Drawing {
  const { type, range, title, legend, ...rest } = checkOptions("a chart", options, [...CHART_OPTIONS, ...OPTIONS]);
  const { ranges, write } = prepareChart(sheet, { type, range, title, legend });
  return addFrame(sheet, rest, { width: "12cm", height: "7cm" }, (size) => {
    const { files } = sheet.book;
    const chart = createPackage(mediaTypeOf("chart"), { version: versionOf(sheet) });
    write(chart, size);
    writePart(chart, "styles.xml", []);
    const object = objectAt(files.insert(chart).name);
    return [{ ...object, attributes: { ...object.attributes, "draw:notify-on-update-of-ranges": ranges } }];
  });
}

export function addTable(sheet: OnSheet, rows: readonly (readonly CellInput[])[], options: DrawingOptions): Drawing {
  const { naturalSize, element, write } = prepareTable(rows, sheet.book.options);
  return addFrame(sheet, options, naturalSize, (size) => {
    const copy = blankPackage("spreadsheet", { version: versionOf(sheet) });
    write(copy, size);
    return [objectAt(sheet.book.files.insert(copy).name), element];
  });
}

function versionOf({ book }: OnSheet): OdfVersion | undefined {
  return /^1\.[0-4]$/.test(book.files.version ?? "") ? (book.files.version as OdfVersion) : undefined;
}
