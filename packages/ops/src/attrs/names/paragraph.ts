import { childrenOf, type Markup, markup } from "@odfsmith/xml";
import { type Bag, ELEMENT_NAME, put, textIn } from "../bag.js";
import { BOOLEAN, LENGTH, number, record, refuse, TEXT, words } from "../codecs.js";
import {
  boxed,
  fillColor,
  margins,
  pageBreaks,
  type ShortName,
  type ShortNames,
  several,
  simple,
} from "./short-name.js";

const ALIGNMENT = words([
  ["left", "start", "left"],
  ["center", "center"],
  ["right", "end", "right"],
  ["justify", "justify"],
]);

const lineHeight = several(
  "paragraph",
  ["fo:line-height", "style:line-height-at-least", "style:line-spacing"],
  (height, least, leading) => {
    if (height?.endsWith("%") || height === "normal") {
      return { type: "percent", value: Number.parseFloat(height) || 100 };
    }
    const value = LENGTH.read(height ?? least ?? leading ?? "");
    if (height) return { type: "fixed", value };
    return { type: least ? "atLeast" : "leading", value };
  },
  (given) => {
    const { type, value } = record(given);
    if (type === "normal") return ["normal"];
    if (type === "percent") return [`${number(value)}%`];
    return ["fixed", "atLeast", "leading"].map((own) => (own === type ? LENGTH.write(value) : undefined));
  },
);

const TAB_STOPS = "paragraph/style:tab-stops";

/** What may fill the space before a tab stop. */
const LEADERS = [
  { fillChar: "dot", style: "dotted", text: "." },
  { fillChar: "hyphen", style: "dash", text: "-" },
  { fillChar: "underscore", style: "solid", text: "_" },
];

function lengthOrZero(text = ""): number {
  return Number(LENGTH.read(text) ?? 0);
}

/** The Toolkit measures tab stops from the margin of the page, and ODF from the indent. */
function indentIn(bag: Bag): number {
  return lengthOrZero(textIn(bag, "paragraph/fo:margin-left"));
}

function readTabStop({ attributes }: Markup, indent: number): Record<string, unknown> {
  const leader = LEADERS.find(({ text }) => text === attributes["style:leader-text"]);
  const pos = lengthOrZero(attributes["style:position"]) + indent;
  const value = attributes["style:type"]?.replace("char", "decimal");
  return { ...(leader && { fillChar: leader.fillChar }), pos, ...(value && { value }) };
}

function tabTypeAttributes(value: unknown): Record<string, string> {
  if (value === "decimal") return { "style:type": "char", "style:char": "." };
  const type = String(value);
  return ["left", "center", "right"].includes(type) ? { "style:type": type } : {};
}

function writeTabStop(given: unknown, indent: number): Markup {
  const { pos, value, fillChar } = record(given);
  const leader = LEADERS.find((each) => each.fillChar === String(fillChar));
  return markup("style:tab-stop", {
    "style:position": LENGTH.write(number(pos) - indent),
    ...tabTypeAttributes(value),
    "style:leader-style": leader?.style,
    "style:leader-text": leader?.text,
  });
}

const tabStops: ShortName = {
  keys: [TAB_STOPS],
  read(bag) {
    const stored = bag.get(TAB_STOPS);
    if (typeof stored !== "object") return undefined;
    return childrenOf(stored[0]).map((stop) => readTabStop(stop, indentIn(bag)));
  },
  write(given, bag) {
    if (given === null) return put(bag, TAB_STOPS, undefined);
    if (!Array.isArray(given)) refuse(given, "an array");
    const stops = given.map((stop) => writeTabStop(stop, indentIn(bag)));
    bag.set(TAB_STOPS, [markup("style:tab-stops", {}, stops)]);
  },
};

const HEADING_LEVEL = "element/text:outline-level";
const STYLE_LEVEL = "style/style:default-outline-level";

/** On an element, a level makes a paragraph a heading. In a style alone, it is the level that the style gives. */
const outlineLevel: ShortName = {
  keys: [HEADING_LEVEL, ELEMENT_NAME, STYLE_LEVEL],
  read(bag) {
    const name = textIn(bag, ELEMENT_NAME);
    if (name !== undefined && name !== "text:h") return undefined;
    const level = bag.get(name === undefined ? STYLE_LEVEL : HEADING_LEVEL);
    return Number(level) || undefined;
  },
  write(value, bag) {
    const level = value !== null && number(value) >= 1 ? String(value) : undefined;
    const name = textIn(bag, ELEMENT_NAME);
    if (name === undefined) {
      put(bag, STYLE_LEVEL, level);
    } else if (name === "text:p" || name === "text:h") {
      bag.set(ELEMENT_NAME, level ? "text:h" : "text:p");
      put(bag, HEADING_LEVEL, level);
    }
  },
};

/** The short names for paragraphs and headings, but for their lists, which are elements around them. */
export const PARAGRAPH: ShortNames = {
  alignment: simple("paragraph/fo:text-align", ALIGNMENT),
  lineHeight,
  ...margins("paragraph"),
  ...boxed("paragraph"),
  ...pageBreaks("paragraph"),
  indentFirstLine: simple("paragraph/fo:text-indent", LENGTH),
  fillColor: fillColor("paragraph"),
  contextualSpacing: simple("paragraph/style:contextual-spacing", BOOLEAN),
  tabStops,
  outlineLevel,
  nextStyleId: simple("style/style:next-style-name", TEXT),
};
