/** The files of a new presentation or drawing. */

import { createPackage, mediaTypeOf, type OdfPackage } from "@odfsmith/pkg";
import { type AttributeChanges, type Markup, markup } from "@odfsmith/xml";
import { type CreateOptions, paperOf, writeNewMetadata } from "../core/blank.js";
import { lengthOf } from "../core/length.js";
import { parseLocale } from "../core/locale.js";
import { writePart } from "../core/parts.js";
import { drawnListLevels } from "../text/list-levels.js";
import { boxAttributes } from "./geometry.js";
import { WIDE_SCREEN } from "./masters.js";
import { PADDING } from "./new-shapes.js";
import { usualBox } from "./placeholders.js";

/** LibreOffice takes the styles of a master to be those whose names start with the master's. */
const MASTER_NAME = "Default";
const OUTLINE_SIZES = [24, 20, 18, 16, 16, 16, 16, 16, 16];
const BARE = { "draw:stroke": "none", "draw:fill": "none" };
const FONT = { "fo:font-family": "'Liberation Sans'" };

const graphic = (attributes: AttributeChanges, children?: Markup[]): Markup =>
  markup("style:graphic-properties", attributes, children);
const paragraph = (attributes: AttributeChanges): Markup => markup("style:paragraph-properties", attributes);
const text = (size: number, attributes: AttributeChanges = {}): Markup =>
  markup("style:text-properties", { ...FONT, "fo:font-size": `${size}pt`, ...attributes });

function masterStyle(role: string, sets: Markup[], parent?: string): Markup {
  const attributes = { "style:name": `${MASTER_NAME}-${role}`, "style:family": "presentation" };
  return markup(
    "style:style",
    { ...attributes, "style:parent-style-name": parent && `${MASTER_NAME}-${parent}` },
    sets,
  );
}

function masterStyles(): Markup[] {
  const fixed = { ...BARE, "draw:auto-grow-height": false };
  const middle = graphic({ ...fixed, "draw:textarea-vertical-align": "middle" });
  const bullets = markup("text:list-style", { "style:name": `${MASTER_NAME}-outline1` }, drawnListLevels(false));
  const outlines = OUTLINE_SIZES.map((size, index) => {
    const own = [paragraph({ "fo:margin-top": index === 0 ? "0.4cm" : "0.2cm" }), text(size)];
    return index === 0
      ? masterStyle("outline1", [graphic(fixed, [bullets]), ...own])
      : masterStyle(`outline${index + 1}`, own, `outline${index}`);
  });
  return [
    masterStyle("background", [graphic(BARE)]),
    masterStyle("backgroundobjects", [graphic(fixed), text(12)]),
    masterStyle("notes", [graphic(BARE), text(14)]),
    ...outlines,
    masterStyle("subtitle", [middle, paragraph({ "fo:text-align": "center" }), text(24)]),
    masterStyle("title", [middle, paragraph({ "fo:text-align": "center" }), text(36, { "fo:font-weight": "bold" })]),
  ];
}

function placeholder(role: string, style: string, content: Markup[] = []): Markup {
  const attributes = {
    "presentation:style-name": `${MASTER_NAME}-${style}`,
    "draw:layer": "backgroundobjects",
    "presentation:class": role,
  };
  const isEmpty = content.length === 0 || undefined;
  const box = boxAttributes(usualBox(role, WIDE_SCREEN));
  return markup("draw:frame", { ...attributes, ...box, "presentation:placeholder": isEmpty }, [
    markup("draw:text-box", {}, content),
  ]);
}

function masterFrames(): Markup[] {
  const line = (style: string, field: Markup): Markup[] => [markup("text:p", { "text:style-name": style }, [field])];
  return [
    placeholder("title", "title"),
    placeholder("outline", "outline1"),
    placeholder("footer", "backgroundobjects", line("MP1", markup("presentation:footer"))),
    placeholder("page-number", "backgroundobjects", line("MP2", markup("text:page-number", {}, ["<number>"]))),
  ];
}

const STANDARD = {
  "draw:stroke": "solid",
  "svg:stroke-color": "#3465a4",
  "draw:fill": "solid",
  "draw:fill-color": "#729fcf",
  ...PADDING,
};

const aligned = (name: string, side: string): Markup =>
  markup("style:style", { "style:name": name, "style:family": "paragraph" }, [paragraph({ "fo:text-align": side })]);

/** All but content.xml. */
export function blankDeck(kind: "presentation" | "drawing", { version, locale = "en-US" }: CreateOptions): OdfPackage {
  const files = createPackage(mediaTypeOf(kind), { version });
  const isDeck = kind === "presentation";
  const { language, country } = parseLocale(locale);
  const screen = { "fo:page-width": lengthOf(WIDE_SCREEN.width), "fo:page-height": lengthOf(WIDE_SCREEN.height) };
  const margins = Object.fromEntries(
    ["top", "bottom", "left", "right"].map((side) => [`fo:margin-${side}`, isDeck ? "0cm" : "1cm"]),
  );
  const page = {
    ...(isDeck ? screen : paperOf(country)),
    ...margins,
    "style:print-orientation": isDeck ? "landscape" : "portrait",
  };
  const layers = ["layout", "background", "backgroundobjects", "controls", "measurelines"].map((name) =>
    markup("draw:layer", { "draw:name": name }),
  );

  writePart(files, "styles.xml", [
    markup("office:styles", {}, [
      markup("style:default-style", { "style:family": "graphic" }, [
        text(18, { "fo:language": language, "fo:country": country }),
      ]),
      markup("style:style", { "style:name": "standard", "style:family": "graphic" }, [graphic(STANDARD), text(18)]),
      ...(isDeck ? masterStyles() : []),
    ]),
    markup("office:automatic-styles", {}, [
      markup("style:page-layout", { "style:name": "PM1" }, [markup("style:page-layout-properties", page)]),
      ...(isDeck ? [aligned("MP1", "center"), aligned("MP2", "end")] : []),
    ]),
    markup("office:master-styles", {}, [
      markup("draw:layer-set", {}, layers),
      markup(
        "style:master-page",
        { "style:name": MASTER_NAME, "style:page-layout-name": "PM1" },
        isDeck ? masterFrames() : [],
      ),
    ]),
  ]);
  writeNewMetadata(files);
  return files;
}
