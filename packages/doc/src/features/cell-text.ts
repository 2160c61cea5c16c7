/** Rich text and comments in cells. */

import { resolveLink } from "@odfsmith/pkg";
import { childOf, childrenOf, isMarkup, type Markup, markup, textOf, withAttributes } from "@odfsmith/xml";
import type { CellComment } from "../content/comment.js";
import { embeddedLink } from "../content/frame.js";
import { inspectPicture } from "../content/pictures.js";
import {
  plainTextOf,
  prepareRichText,
  type RichText,
  readRichText,
  type TextRun,
  toParagraphs,
} from "../content/rich-text.js";
import { checkLength, type Length } from "../core/length.js";
import { checkFlag, checkOptions, withoutUndefined } from "../core/options.js";
import { ensurePart } from "../core/parts.js";
import { checkText, dateTimeText } from "../core/value.js";
import { offsetOf } from "../sheet/bands.js";
import { isCellText } from "../sheet/cell-content.js";
import type { OnArea } from "../sheet/place.js";
import type { Workbook } from "../sheet/workbook.js";
import { writeArea } from "../sheet/write.js";
import { checkColor } from "../styles/color.js";
import { type PropertySets } from "../styles/properties.js";

const COMMENT = "office:annotation";

const propertiesOf = (book: Workbook, family: string, name: string | undefined): PropertySets[] =>
  book.styles
    .lineage(family, name)
    .flatMap((style) => (style.name === "style:style" ? [book.styles.propertiesOf(style)] : []));

export function richTextIn(book: Workbook, holder: Markup): (string | TextRun)[] {
  return readRichText(childrenOf(holder, "text:p"), (name) => propertiesOf(book, "text", name));
}

export function setRichText({ book, grid, area }: OnArea, rich: RichText): void {
  const build = prepareRichText(rich, book.options);
  book.matrices.replacedBy(grid, area);
  const paragraphs = toParagraphs(build(book.styles.automatic));
  writeArea(book, grid, area, { value: plainTextOf(paragraphs) });
  grid.edit(area, (cell) => ({
    ...cell,
    children: [...cell.children.filter((child) => !isCellText(child)), ...paragraphs],
  }));
}

export function readComment({ book, grid, area }: OnArea): CellComment | null {
  const note = childOf(grid.cell(area.row, area.column), COMMENT);
  if (!note) return null;
  const runs = richTextIn(book, note);
  const look: Record<string, string | undefined> = Object.assign(
    {},
    ...propertiesOf(book, "graphic", note.attributes["draw:style-name"])
      .map((sets) => sets.graphic)
      .reverse(),
  );
  const image = book.styles.namedContainer
    ?.children("draw:fill-image")
    .find((each) => each.getRaw("draw:name") === look["draw:fill-image-name"]);
  const path = look["draw:fill"] === "bitmap" ? resolveLink("", image?.getRaw("xlink:href") ?? "") : undefined;
  const comment = {
    text: runs.every((run) => typeof run === "string") ? runs.join("") : runs,
    author: textOf(childOf(note, "dc:creator")) || undefined,
    date: textOf(childOf(note, "dc:date")) || undefined,
    visible: note.attributes["office:display"] === "true",
    width: note.attributes["svg:width"] as Length | undefined,
    height: note.attributes["svg:height"] as Length | undefined,
    background: look["draw:fill"] === "solid" ? look["draw:fill-color"] : undefined,
    picture: path && book.files.has(path) ? book.files.read(path) : undefined,
  };
  return withoutUndefined(comment);
}

/** Declares a picture as a fill, and returns the name that styles know it by. */
function fillImage(book: Workbook, path: string): string {
  const name = `fill-${path.replace(/\W/g, "").slice(8, 24)}`;
  const container = ensurePart(book.files, "styles.xml").root.ensure("office:styles");
  const isDeclared = container.children("draw:fill-image").some((each) => each.getRaw("draw:name") === name);
  if (!isDeclared) container.add(markup("draw:fill-image", { "draw:name": name, ...embeddedLink(path) }));
  return name;
}

function commentElement(book: Workbook, given: CellComment): Markup {
  const keys = ["text", "author", "date", "visible", "width", "height", "background", "picture"] as const;
  const {
    text,
    author,
    date,
    visible = false,
    width,
    height,
    background = "#ffffc0",
    picture,
  } = checkOptions("a comment", given, keys);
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
  const fill = image
    ? {
        "draw:fill": "bitmap",
        "draw:fill-image-name": fillImage(book, image.store(book.files)),
        "style:repeat": "stretch",
      }
    : { "draw:fill": "solid", "draw:fill-color": color };
  const properties = markup("style:graphic-properties", {
    ...fill,
    "draw:auto-grow-height": height === undefined && !image,
    "draw:auto-grow-width": false,
    "fo:min-height": size.height,
    "fo:padding": "0.1cm",
    "draw:shadow-offset-x": "0.05cm",
    "draw:shadow-offset-y": "0.05cm",
  });
  const style = book.styles.automatic.share(markup("style:style", { "style:family": "graphic" }, [properties]), "gr");
  const font = markup("style:text-properties", { "fo:font-family": "'Liberation Sans'", "fo:font-size": "10pt" });
  const textStyle = book.styles.automatic.share(markup("style:style", { "style:family": "paragraph" }, [font]), "P");
  const paragraphs = toParagraphs(build(book.styles.automatic)).map((each) =>
    withAttributes(each, { "text:style-name": textStyle }),
  );
  return markup(COMMENT, { ...attributes, "draw:style-name": style, "draw:text-style-name": textStyle }, [
    ...facts,
    ...paragraphs,
  ]);
}

export function withComment(cell: Markup, note: Markup | undefined): Markup {
  const others = cell.children.filter((child) => !isMarkup(child) || child.name !== COMMENT);
  if (!note && others.length === cell.children.length) return cell;
  const source = others.filter((child) => isMarkup(child) && child.name === "table:cell-range-source");
  return markup(cell.name, cell.attributes, [...source, note, ...others.filter((child) => !source.includes(child))]);
}

export function setComment({ book, grid, area }: OnArea, comment: CellComment | string | null): void {
  if (comment === null) {
    grid.editExisting(area, (cell) => withComment(cell, undefined));
    return;
  }
  const note = commentElement(book, typeof comment === "string" ? { text: comment } : comment);
  // A comment that shows needs a place: beside its cell, and pointing at it.
  const corner = offsetOf({ book, grid }, { row: area.row, column: area.column + 1 });
  const place = {
    "svg:x": `${(corner.x + 5).toFixed(1)}mm`,
    "svg:y": `${corner.y.toFixed(1)}mm`,
    "draw:caption-point-x": "-5mm",
    "draw:caption-point-y": "1mm",
  };
  grid.edit(area, (cell) => withComment(cell, { ...note, attributes: { ...note.attributes, ...place } }));
}
