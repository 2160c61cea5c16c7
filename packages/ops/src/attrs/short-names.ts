import { childrenOf, type Markup, markup } from "@odfsmith/xml";
import { type Bag, ELEMENT_NAME } from "./bag.js";
import {
  BOOLEAN,
  COLOR,
  type Codec,
  INTEGER,
  LENGTH,
  number,
  POINTS,
  put,
  record,
  refuse,
  type ShortName,
  SIDES,
  several,
  simple,
  string,
  TEXT,
  textIn,
  words,
} from "./codecs.js";

const capital = (word: string): string => word.charAt(0).toUpperCase() + word.slice(1);
const bySide = (stem: string, make: (side: string) => ShortName): Record<string, ShortName> =>
  Object.fromEntries(SIDES.map((side) => [stem + capital(side), make(side)]));
const sided =
  (group: string, name: string, codec = LENGTH) =>
  (side: string): ShortName =>
    simple(`${group}/fo:${name}-${side}`, codec, `${group}/fo:${name}`);

const LINE_STYLES = words([
  ["single", "solid"],
  ["double", "double"],
  ["dotted", "dotted"],
  ["dashed", "dashed"],
  ["none", "none", "hidden"],
]);
const BORDER: Codec = {
  read(text) {
    const parts = text.trim().split(/\s+/);
    const style = parts.map(LINE_STYLES.read).find(Boolean) ?? "single";
    const [color, width] = [
      parts.find((part) => part.startsWith("#")),
      parts.map(LENGTH.read).find((each) => each !== undefined),
    ];
    return style === "none"
      ? { style }
      : { ...(color && { color: COLOR.read(color) }), style, ...(width !== undefined && { width }) };
  },
  write(value) {
    const { style = "single", width = 2, color = {} } = record(value);
    const line = ["none", "double", "dotted", "dashed"].includes(String(style)) ? style : "solid";
    return style === "none"
      ? "none"
      : `${LENGTH.write(width)} ${line} ${COLOR.write(color)?.replace("transparent", "#000000")}`;
  },
};

/** Borders, whose `space` is the padding on their side, and the padding by itself. */
function boxed(group: string): Record<string, ShortName> {
  const border = (side: string): ShortName => {
    const [line, padding] = [sided(group, "border", BORDER)(side), sided(group, "padding")(side)];
    return {
      keys: line.keys,
      read(bag) {
        const [own, space] = [line.read(bag), padding.read(bag)];
        // The Toolkit gives a cell's padding only by itself.
        return own && space !== undefined && group !== "cell" ? { ...own, space } : own;
      },
      write(value, bag) {
        line.write(value, bag);
        const { space } = value === null ? { space: undefined } : record(value);
        if (space !== undefined && space !== padding.read(bag)) padding.write(space, bag);
      },
    };
  };
  return { ...bySide("border", border), ...bySide("padding", sided(group, "padding")) };
}

const margins = (group: string): Record<string, ShortName> => ({
  ...bySide("margin", sided(group, "margin")),
  indentLeft: sided(group, "margin")("left"),
  indentRight: sided(group, "margin")("right"),
});
const fillColor = (group: string): ShortName => simple(`${group}/fo:background-color`, COLOR);
const pageBreaks = (group: string): Record<string, ShortName> => {
  const codec: Codec = {
    read: (text) => text === "page" || undefined,
    write: (value) => (BOOLEAN.write(value) === "true" ? "page" : undefined),
  };
  return {
    pageBreakBefore: simple(`${group}/fo:break-before`, codec),
    pageBreakAfter: simple(`${group}/fo:break-after`, codec),
  };
};

/** A property of Western text, and its twins for Asian and complex scripts. */
function inAllScripts(name: string, prefix: string, attribute: string, codec: Codec): Record<string, ShortName> {
  return {
    [name]: simple(`character/${prefix}:${attribute}`, codec),
    [`${name}Asian`]: simple(`character/style:${attribute}-asian`, codec),
    [`${name}Complex`]: simple(`character/style:${attribute}-complex`, codec),
  };
}

const TAB_STOPS = "paragraph/style:tab-stops";
/** The Toolkit measures tab stops from the margin of the page, and ODF from the indent. */
const indentIn = (bag: Bag): number => Number(LENGTH.read(textIn(bag, "paragraph/fo:margin-left") ?? "") ?? 0);
const tabStops: ShortName = {
  keys: [TAB_STOPS],
  read(bag) {
    const stored = bag.get(TAB_STOPS);
    const stop = ({ attributes }: Markup) => {
      const [value, leader] = [attributes["style:type"]?.replace("char", "decimal"), attributes["style:leader-text"]];
      const fillChar = leader && { ".": "dot", "-": "hyphen", _: "underscore" }[leader];
      return {
        ...(fillChar && { fillChar }),
        pos: Number(LENGTH.read(attributes["style:position"] ?? "") ?? 0) + indentIn(bag),
        ...(value && { value }),
      };
    };
    return typeof stored === "object" ? childrenOf(stored[0]).map(stop) : undefined;
  },
  write(given, bag) {
    const stop = (each: unknown): Markup => {
      const { pos, value, fillChar } = record(each);
      const leader = { dot: ["dotted", "."], hyphen: ["dash", "-"], underscore: ["solid", "_"] }[String(fillChar)];
      const type =
        value === "decimal"
          ? { "style:type": "char", "style:char": "." }
          : { "style:type": /^(left|center|right)$/.exec(String(value))?.[0] };
      return markup("style:tab-stop", {
        "style:position": LENGTH.write(number(pos) - indentIn(bag)),
        ...type,
        "style:leader-style": leader?.[0],
        "style:leader-text": leader?.[1],
      });
    };
    put(
      bag,
      TAB_STOPS,
      given === null
        ? undefined
        : [markup("style:tab-stops", {}, (Array.isArray(given) ? given : refuse(given, "an array")).map(stop))],
    );
  },
};

const OUTLINE = "element/text:outline-level";
const outlineLevel: ShortName = {
  keys: [OUTLINE, ELEMENT_NAME, "style/style:default-outline-level"],
  read: (bag) =>
    Number(
      bag.has(ELEMENT_NAME)
        ? bag.get(ELEMENT_NAME) === "text:h" && bag.get(OUTLINE)
        : bag.get("style/style:default-outline-level"),
    ) || undefined,
  write(value, bag) {
    const level = value !== null && number(value) >= 1 ? String(value) : undefined;
    if (!bag.has(ELEMENT_NAME)) return put(bag, "style/style:default-outline-level", level);
    if (!/^text:[ph]$/.test(String(bag.get(ELEMENT_NAME)))) return;
    bag.set(ELEMENT_NAME, level ? "text:h" : "text:p");
    put(bag, OUTLINE, level);
  },
};

function crop(index: number): ShortName {
  const key = "drawing/fo:clip";
  const sidesIn = (bag: Bag): string[] | undefined =>
    /^rect\((.*)\)$/
      .exec(textIn(bag, key) ?? "")?.[1]
      ?.trim()
      .split(/[\s,]+/);
  return {
    keys: [key],
    read: (bag) => sidesIn(bag) && LENGTH.read(sidesIn(bag)?.[index] ?? ""),
    write: (value, bag) =>
      put(
        bag,
        key,
        `rect(${(sidesIn(bag) ?? ["0cm", "0cm", "0cm", "0cm"]).with(index, LENGTH.write(value ?? 0) ?? "0cm").join(", ")})`,
      ),
  };
}

const WRAP = "drawing/style:wrap";
const WRAP_SIDES = words([
  ["both", "parallel"],
  ["left", "left"],
  ["right", "right"],
  ["largest", "biggest", "dynamic"],
]);
const flip = (word: string): ShortName => {
  const key = "drawing/style:mirror";
  const others = (bag: Bag): string[] =>
    (textIn(bag, key) ?? "").split(" ").filter((each) => each && each !== "none" && !each.startsWith(word));
  return {
    keys: [key],
    read: (bag) => textIn(bag, key)?.includes(word),
    write: (value, bag) => put(bag, key, [...others(bag), ...(value ? [word] : [])].join(" ") || "none"),
  };
};
const element = (name: string, codec = TEXT): ShortName => simple(`element/${name}`, codec);

export const SHORT_NAMES: Readonly<Record<string, Readonly<Record<string, ShortName>>>> = {
  character: {
    ...inAllScripts(
      "bold",
      "fo",
      "font-weight",
      words(
        [
          [true, "bold", "600", "700", "800", "900"],
          [false, "normal"],
        ],
        false,
      ),
    ),
    ...inAllScripts(
      "italic",
      "fo",
      "font-style",
      words([
        [true, "italic", "oblique"],
        [false, "normal"],
      ]),
    ),
    ...inAllScripts("fontSize", "fo", "font-size", POINTS),
    ...inAllScripts("fontName", "style", "font-name", TEXT),
    underline: simple(
      "character/style:text-underline-style",
      words(
        [
          [true, "solid"],
          [false, "none"],
        ],
        true,
      ),
    ),
    strike: several(
      "character",
      ["style:text-line-through-style", "style:text-line-through-type"],
      (style, type) => (style === "none" || type === "none" ? "none" : type === "double" ? type : style && "single"),
      (value) => [string(value) === "none" ? "none" : "solid", value === "double" ? value : undefined],
    ),
    color: several(
      "character",
      ["fo:color", "style:use-window-font-color"],
      (color, isAutomatic) => (isAutomatic === "true" ? { type: "auto" } : color && COLOR.read(color)),
      (value) => (COLOR.write(value) === "transparent" ? [undefined, "true"] : [COLOR.write(value)]),
    ),
    fillColor: fillColor("character"),
    language: several(
      "character",
      ["fo:language", "fo:country"],
      (language, country) => language && (country && country !== "none" ? `${language}-${country}` : language),
      (value) => string(value).split("-"),
    ),
    vertAlign: simple("character/style:text-position", {
      read: (text) => (/^(sub|-)/.test(text) ? "sub" : /^0%/.test(text) ? "baseline" : "super"),
      write: words([
        ["baseline", "0% 100%"],
        ["sub", "sub 58%"],
        ["super", "super 58%"],
      ]).write,
    }),
    letterSpacing: simple("character/fo:letter-spacing", {
      read: (text) => (text === "normal" ? text : LENGTH.read(text)),
      write: (value) => (value === "normal" ? value : LENGTH.write(value)),
    }),
    caps: several(
      "character",
      ["fo:text-transform", "fo:font-variant"],
      (transform, variant) => (transform === "uppercase" ? "all" : variant === "small-caps" ? "small" : "none"),
      (value) => [value === "all" ? "uppercase" : "none", value === "small" ? "small-caps" : "normal"],
    ),
  },
  paragraph: {
    alignment: simple(
      "paragraph/fo:text-align",
      words([
        ["left", "start", "left"],
        ["center", "center"],
        ["right", "end", "right"],
        ["justify", "justify"],
      ]),
    ),
    lineHeight: several(
      "paragraph",
      ["fo:line-height", "style:line-height-at-least", "style:line-spacing"],
      (height, least, leading) => {
        if (height?.endsWith("%") || height === "normal")
          return { type: "percent", value: Number.parseFloat(height) || 100 };
        return {
          type: height ? "fixed" : least ? "atLeast" : "leading",
          value: LENGTH.read(height ?? least ?? leading ?? ""),
        };
      },
      (given) => {
        const { type, value } = record(given);
        if (type === "normal" || type === "percent") return [type === "normal" ? type : `${number(value)}%`];
        return ["fixed", "atLeast", "leading"].map((own) => (own === type ? LENGTH.write(value) : undefined));
      },
    ),
    ...margins("paragraph"),
    ...boxed("paragraph"),
    ...pageBreaks("paragraph"),
    indentFirstLine: simple("paragraph/fo:text-indent", LENGTH),
    fillColor: fillColor("paragraph"),
    contextualSpacing: simple("paragraph/style:contextual-spacing", BOOLEAN),
    tabStops,
    outlineLevel,
    nextStyleId: simple("style/style:next-style-name", TEXT),
  },
  table: {
    width: simple("table/style:width", LENGTH),
    fillColor: fillColor("table"),
    ...margins("table"),
    ...pageBreaks("table"),
  },
  column: { width: simple("column/style:column-width", LENGTH) },
  row: {
    height: several(
      "row",
      ["style:min-row-height", "style:row-height"],
      (least, fixed) => LENGTH.read(fixed ?? least ?? ""),
      (value) => [LENGTH.write(value)],
    ),
    fillColor: fillColor("row"),
  },
  cell: {
    ...boxed("cell"),
    fillColor: fillColor("cell"),
    alignVert: simple("cell/style:vertical-align", {
      read: TEXT.read,
      write: (value) => string(value).replace("center", "middle") || undefined,
    }),
    gridSpan: element("table:number-columns-spanned", INTEGER),
    rowSpan: element("table:number-rows-spanned", INTEGER),
  },
  drawing: {
    name: element("draw:name"),
    width: element("svg:width", LENGTH),
    height: element("svg:height", LENGTH),
    anchorHorOffset: element("svg:x", LENGTH),
    anchorVertOffset: element("svg:y", LENGTH),
    left: element("svg:x", LENGTH),
    top: element("svg:y", LENGTH),
    inline: element(
      "text:anchor-type",
      words(
        [
          [true, "as-char"],
          [false, "paragraph"],
        ],
        false,
      ),
    ),
    anchorLayerOrder: element("draw:z-index", INTEGER),
    anchorPageNumber: element("text:anchor-page-number", INTEGER),
    anchorHorAlign: simple(
      "drawing/style:horizontal-pos",
      words([
        ["offset", "from-left", "from-inside"],
        ...["left", "center", "right", "inside", "outside"].map((word) => [word, word] as const),
      ]),
    ),
    anchorVertAlign: simple(
      "drawing/style:vertical-pos",
      words([
        ["offset", "from-top"],
        ["top", "top"],
        ["center", "middle"],
        ["bottom", "bottom", "below"],
      ]),
    ),
    anchorHorBase: simple(
      "drawing/style:horizontal-rel",
      words([
        ["column", "paragraph", "paragraph-content"],
        ["page", "page"],
        ["margin", "page-content"],
        ["character", "char"],
        ["leftMargin", "page-start-margin"],
        ["rightMargin", "page-end-margin"],
      ]),
    ),
    anchorVertBase: simple(
      "drawing/style:vertical-rel",
      words([
        ["paragraph", "paragraph", "paragraph-content"],
        ["page", "page"],
        ["margin", "page-content"],
        ["line", "line", "char"],
      ]),
    ),
    anchorBehindDoc: simple(
      "drawing/style:run-through",
      words([
        [true, "background"],
        [false, "foreground"],
      ]),
    ),
    textWrapMode: {
      keys: [WRAP],
      read: (bag) =>
        bag.has(WRAP)
          ? bag.get(WRAP) === "none"
            ? "topAndBottom"
            : bag.get(WRAP) === "run-through"
              ? "through"
              : "square"
          : undefined,
      write(value, bag) {
        const side = WRAP_SIDES.read(textIn(bag, WRAP) ?? "") ? textIn(bag, WRAP) : "parallel";
        put(
          bag,
          WRAP,
          value === null
            ? undefined
            : value === "topAndBottom"
              ? "none"
              : value === "through" || value === "none"
                ? "run-through"
                : side,
        );
      },
    },
    textWrapSide: {
      keys: [WRAP],
      read: (bag) => WRAP_SIDES.read(textIn(bag, WRAP) ?? ""),
      write: (value, bag) =>
        put(
          bag,
          WRAP,
          value === null || /^(none|run-through)$/.test(textIn(bag, WRAP) ?? "")
            ? bag.get(WRAP)
            : WRAP_SIDES.write(value),
        ),
    },
    flipH: flip("horizontal"),
    flipV: flip("vertical"),
    ...margins("drawing"),
  },
  image: { cropTop: crop(0), cropRight: crop(1), cropBottom: crop(2), cropLeft: crop(3) },
  fill: {
    type: simple(
      "drawing/draw:fill",
      words([
        ["none", "none"],
        ["solid", "solid"],
        ["gradient", "gradient"],
        ["bitmap", "bitmap"],
        ["pattern", "hatch"],
      ]),
    ),
    color: simple("drawing/draw:fill-color", COLOR),
  },
  line: {
    type: simple(
      "drawing/draw:stroke",
      words([
        ["none", "none"],
        ["solid", "solid", "dash"],
      ]),
    ),
    color: simple("drawing/svg:stroke-color", COLOR),
    width: simple("drawing/svg:stroke-width", LENGTH),
  },
  shape: {
    ...bySide("padding", sided("drawing", "padding")),
    autoResizeHeight: simple("drawing/draw:auto-grow-height", BOOLEAN),
  },
  page: {
    width: simple("page/fo:page-width", LENGTH),
    height: simple("page/fo:page-height", LENGTH),
    printOrientation: simple("page/style:print-orientation", TEXT),
    ...bySide("margin", sided("page", "margin")),
  },
  field: {
    name: element("text:name"),
    fixed: element("text:fixed", { read: BOOLEAN.read, write: (value) => String(String(value) === "true") }),
    display: element("text:display"),
    description: element("text:description"),
    condition: element("text:condition"),
    formula: element("text:formula"),
    refName: element("text:ref-name"),
    refFormat: element("text:reference-format"),
    dateValue: element("text:date-value"),
    pageNumFormat: element("style:num-format"),
    placeHolderType: element("text:placeholder-type"),
    valueType: element("office:value-type"),
    stringValue: element("office:string-value"),
  },
};

/** Other spellings that are read, and never written. */
export const SYNONYMS: Readonly<Record<string, string>> = {
  "cell.columnSpan": "gridSpan",
  "character.fontNameEastAsia": "fontNameAsian",
  "page.orientation": "printOrientation",
};
