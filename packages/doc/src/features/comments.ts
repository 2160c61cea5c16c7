/** Comments on cells. */

import { resolveLink } from "@odfsmith/pkg";
import { type AttributeChanges, childOf, isMarkup, type Markup, markup, textOf, withAttributes } from "@odfsmith/xml";
import type { CellComment } from "../content/comment.js";
import { embeddedLink } from "../content/frame.js";
import { inspectPicture } from "../content/pictures.js";
import { prepareRichText, toParagraphs } from "../content/rich-text.js";
import { checkLength, type Length, millimetres } from "../core/length.js";
import { checkFlag, checkOptions, withoutUndefined } from "../core/options.js";
import { ensurePart } from "../core/parts.js";
import { checkText, dateTimeText } from "../core/value.js";
import { offsetOf } from "../sheet/bands.js";
import type { OnArea } from "../sheet/place.js";
import type { Workbook } from "../sheet/workbook.js";
import { checkColor } from "../styles/color.js";
import { propertiesOf, richTextIn } from "./cell-text.js";

const COMMENT = "office:annotation";
const KEYS = ["text", "author", "date", "visible", "x", "y", "width", "height", "background", "picture"] as const;
const PALE_YELLOW = "#ffffc0";

/** The colour or picture that a comment's style fills it with. */
function readFill(book: Workbook, style: string | undefined): Pick<CellComment, "background" | "picture"> {
  const nearestLast = propertiesOf(book, "graphic", style).toReversed();
  const look: Record<string, string | undefined> = Object.assign({}, ...nearestLast.map((sets) => sets.graphic));
  if (look["draw:fill"] === "solid") return { background: look["draw:fill-color"] };
  if (look["draw:fill"] !== "bitmap") return {};

  const image = book.styles.namedContainer
    ?.children("draw:fill-image")
    .find((each) => each.getRaw("draw:name") === look["draw:fill-image-name"]);
  const path = resolveLink("", image?.getRaw("xlink:href") ?? "");
  return path && book.files.has(path) ? { picture: book.files.read(path) } : {};
}

/** The comment on an area's first cell. Its text is a string unless some of it has a format or link. */
export function readComment({ book, grid, area }: OnArea): CellComment | null {
  const note = childOf(grid.cell(area.row, area.column), COMMENT);
  if (!note) return null;

  const runs = richTextIn(book, note);
  return withoutUndefined({
    text: runs.every((run) => typeof run === "string") ? runs.join("") : runs,
    author: textOf(childOf(note, "dc:creator")) || undefined,
    date: textOf(childOf(note, "dc:date")) || undefined,
    visible: note.attributes["office:display"] === "true",
    width: note.attributes["svg:width"] as Length | undefined,
    height: note.attributes["svg:height"] as Length | undefined,
    ...readFill(book, note.attributes["draw:style-name"]),
  });
}

/** Declares a picture as a fill, and returns the name that styles know it by. */
function fillImage(book: Workbook, path: string): string {
  const name = `fill-${path.replace(/\W/g, "").slice(8, 24)}`;
  const container = ensurePart(book.files, "styles.xml").root.ensure("office:styles");
  const isDeclared = container.children("draw:fill-image").some((each) => each.getRaw("draw:name") === name);
  if (!isDeclared) container.add(markup("draw:fill-image", { "draw:name": name, ...embeddedLink(path) }));
  return name;
}

function pictureFill(book: Workbook, path: string): AttributeChanges {
  return { "draw:fill": "bitmap", "draw:fill-image-name": fillImage(book, path), "style:repeat": "stretch" };
}

function boxStyle(book: Workbook, fill: AttributeChanges, height: { least: Length; grows: boolean }): string {
  const properties = markup("style:graphic-properties", {
    ...fill,
    "draw:auto-grow-height": height.grows,
    "draw:auto-grow-width": false,
    "fo:min-height": height.least,
    "fo:padding": "0.1cm",
    "draw:shadow-offset-x": "0.05cm",
    "draw:shadow-offset-y": "0.05cm",
  });
  return book.styles.automatic.share(markup("style:style", { "style:family": "graphic" }, [properties]), "gr");
}

function paragraphStyle(book: Workbook): string {
  const font = markup("style:text-properties", { "fo:font-family": "'Liberation Sans'", "fo:font-size": "10pt" });
  return book.styles.automatic.share(markup("style:style", { "style:family": "paragraph" }, [font]), "P");
}

function commentElement(book: Workbook, comment: CellComment): Markup {
  const { text, author, date, visible = false, width, height, background = PALE_YELLOW, picture } = comment;
  const build = prepareRichText(text, book.options);
  const image = picture && inspectPicture(picture);
  const size = image?.size({ width, height }) ?? { width: width ?? "4cm", height: height ?? "2cm" };
  const attributes = {
    "office:display": checkFlag("visible", visible),
    "svg:width": checkLength("width", size.width),
    "svg:height": checkLength("height", size.height),
  };
  const facts = [
    author !== undefined && markup("dc:creator", {}, [checkText(author, book.options)]),
    date !== undefined && markup("dc:date", {}, [dateTimeText(date)]),
  ];
  const color = checkColor("background", background);

  // All is checked by now, so styles and the picture can be added.
  const fill = image ? pictureFill(book, image.store(book.files)) : { "draw:fill": "solid", "draw:fill-color": color };
  const style = boxStyle(book, fill, { least: size.height, grows: height === undefined && !image });
  const textStyle = paragraphStyle(book);
  const paragraphs = toParagraphs(build(book.styles.automatic)).map((each) =>
    withAttributes(each, { "text:style-name": textStyle }),
  );
  const styled = { ...attributes, "draw:style-name": style, "draw:text-style-name": textStyle };
  return markup(COMMENT, styled, [...facts, ...paragraphs]);
}

/** The cell with `note` as its only comment, where the schema wants it, or without one. */
export function withComment(cell: Markup, note: Markup | undefined): Markup {
  const others = cell.children.filter((child) => !isMarkup(child) || child.name !== COMMENT);
  if (!note && others.length === cell.children.length) return cell;
  const source = others.filter((child) => isMarkup(child) && child.name === "table:cell-range-source");
  return markup(cell.name, cell.attributes, [...source, note, ...others.filter((child) => !source.includes(child))]);
}

/** Gives every cell of an area a comment, or for `null`, none. */
export function setComment({ book, grid, area }: OnArea, comment: CellComment | string | null): void {
  if (comment === null) {
    grid.editExisting(area, (cell) => withComment(cell, undefined));
    return;
  }
  const note = placedComment(book, comment, offsetOf({ book, grid }, { row: area.row, column: area.column + 1 }));
  grid.edit(area, (cell) => withComment(cell, note));
}

/** A comment that shows needs a place, and points at `corner`, the top right one of its cell, in millimetres. */
export function placedComment(book: Workbook, given: CellComment | string, corner?: { x: number; y: number }): Markup {
  const comment = typeof given === "string" ? { text: given } : checkOptions("a comment", given, KEYS);
  const [x, y] = (["x", "y"] as const).map((key) => comment[key] && millimetres(checkLength(key, comment[key], true)));
  const note = commentElement(book, comment);
  if (!corner) return withAttributes(note, { "svg:x": comment.x, "svg:y": comment.y });
  const left = x ?? corner.x + 5;
  const top = y ?? corner.y;
  const length = (size: number): string => `${size.toFixed(1)}mm`;
  return withAttributes(note, {
    "svg:x": comment.x ?? length(left),
    "svg:y": comment.y ?? length(top),
    "draw:caption-point-x": length(corner.x - left),
    "draw:caption-point-y": length(corner.y + 1 - top),
  });
}
