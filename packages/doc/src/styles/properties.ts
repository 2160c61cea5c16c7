/** The one table between the properties of formats and the attributes of styles. */

import { ruleOf } from "@odfsmith/dom";
import { type AttributeChanges, childOf, childrenOf, type Markup, markup, storableText } from "@odfsmith/xml";
import { checkLength, type Length, millimetres } from "../core/length.js";
import { checkFlag, checkOptions, checkWord, refuseOption } from "../core/options.js";
import { checkColor } from "./color.js";
import type { Border, CellFormat, TextFormat } from "./formats.js";

type Attributes = Readonly<Record<string, string>>;

/** The attributes of a style's properties, by element: "text" for `style:text-properties`. */
export type PropertySets = Readonly<Partial<Record<string, Attributes>>>;

interface Property<Value> {
  readonly set: string;
  /** The attributes that it is stored in, or that would override it. They all go when it is set. */
  readonly owns: readonly string[];
  /** Checks the value. `key` names it in the error. */
  write(value: Value, key: string, present: Attributes): AttributeChanges;
  read(attributes: Attributes): Value | undefined;
}

/** For each key of a format, how it is written to a style and read from one. */
export type Properties<Format> = { readonly [Key in keyof Format]-?: Property<NonNullable<Format[Key]>> };

/** An attribute for Western text, and its two twins for Asian and complex scripts. */
const inAllScripts = (name: string): string[] => [`fo:${name}`, `style:${name}-asian`, `style:${name}-complex`];
const each = (names: readonly string[], value: string): AttributeChanges =>
  Object.fromEntries(names.map((name) => [name, value]));

/** A property that one attribute, and any twins, hold as the same text. */
function plain<Value>(
  set: string,
  owns: readonly string[],
  write: (value: Value, key: string) => string,
  read: (text: string) => Value | undefined,
): Property<Value> {
  return {
    set,
    owns,
    write: (value, key) => each(owns, write(value, key)),
    read(attributes) {
      const text = attributes[owns[0] ?? ""];
      return text === undefined ? undefined : read(text);
    },
  };
}

const flag = (
  set: string,
  owns: readonly string[],
  on: string,
  off: string,
  isOn = (text: string) => text !== off,
): Property<boolean> => plain(set, owns, (value, key) => (checkFlag(key, value) ? on : off), isOn);

function choice<Word extends string>(
  set: string,
  attribute: string,
  stored: Readonly<Record<Word, string>>,
  read?: (text: string) => Word | undefined,
): Property<Word> {
  const words = Object.keys(stored) as Word[];
  return plain(
    set,
    [attribute],
    (value, key) => stored[checkWord(key, value, words)],
    (text) => words.find((word) => stored[word] === text || word === text) ?? read?.(text),
  );
}

/** The property, but also owning attributes that it never writes. */
const owning = <Value>(property: Property<Value>, ...more: string[]): Property<Value> => ({
  ...property,
  owns: [...property.owns, ...more],
});

/** A position is a word, or by how many percent the text is raised. */
function readPosition(text: string): NonNullable<TextFormat["position"]> {
  if (/^(sub|-)/.test(text)) return "subscript";
  return text.startsWith("0%") ? "normal" : "superscript";
}

function writeFont(name: string, key: string): string {
  if (typeof name !== "string" || !name) return refuseOption(key, "the name of a font", name);
  return storableText(/^\w+$/.test(name) ? name : `'${name}'`);
}

/** The properties of characters, which cells, paragraphs and runs of text all have. */
export const TEXT_PROPERTIES: Properties<TextFormat> = {
  font: {
    set: "text",
    owns: [
      "fo:font-family",
      "style:font-name",
      "style:font-family-generic",
      "style:font-pitch",
      "style:font-style-name",
      "style:font-charset",
    ],
    write: (name, key) => ({ "fo:font-family": writeFont(name, key) }),
    read: (attributes) => attributes["fo:font-family"]?.replace(/^(['"])(.*)\1$/, "$2"),
  },
  fontSize: plain(
    "text",
    inAllScripts("font-size"),
    (size, key) =>
      typeof size === "number" && size >= 0.1 && size < 1000
        ? `${size}pt`
        : refuseOption(key, "a number of points", size),
    (text) => Math.round((millimetres(text) / 25.4) * 7200) / 100 || undefined,
  ),
  bold: flag("text", inAllScripts("font-weight"), "bold", "normal", (text) => text === "bold" || Number(text) >= 600),
  italic: flag("text", inAllScripts("font-style"), "italic", "normal"),
  underline: owning(flag("text", ["style:text-underline-style"], "solid", "none"), "style:text-underline-type"),
  strikethrough: owning(
    flag("text", ["style:text-line-through-style"], "solid", "none"),
    "style:text-line-through-type",
  ),
  position: choice(
    "text",
    "style:text-position",
    { normal: "0% 100%", superscript: "super 58%", subscript: "sub 58%" },
    readPosition,
  ),
  color: owning(
    plain<string>(
      "text",
      ["fo:color"],
      (color, key) => checkColor(key, color),
      (text) => text.toLowerCase(),
    ),
    "style:use-window-font-color",
  ),
};

const LINE_STYLES = ["solid", "dashed", "dotted", "double", "groove", "ridge", "inset", "outset"] as const;

function writeBorder(border: Border, key: string): string {
  if (border === false) return "none";
  const {
    width = "0.75pt",
    style = "solid",
    color = "#000000",
  } = border === true ? {} : checkOptions(key, border, ["width", "style", "color"]);
  const line = checkWord(`${key}.style`, style, LINE_STYLES);
  return `${checkLength(`${key}.width`, width)} ${line} ${checkColor(`${key}.color`, color)}`;
}

function readBorderWidth(parts: readonly string[]): Length {
  const length = parts.find((part) => millimetres(part) > 0);
  if (length) return length as Length;
  if (parts.includes("thick")) return "2.5pt";
  return parts.includes("medium") ? "1.75pt" : "0.75pt";
}

/** Files have more kinds of line than formats do, so each reads as the nearest. */
function readBorderStyle(parts: readonly string[]): (typeof LINE_STYLES)[number] {
  const word = parts.find((part) => /^[a-z-]+$/.test(part) && !/^(thin|medium|thick)$/.test(part)) ?? "";
  if (word.startsWith("double")) return "double";
  if (word.includes("dash")) return "dashed";
  return LINE_STYLES.find((style) => style === word) ?? "solid";
}

/** A border is a width, a kind of line and a colour, in any order. */
function readBorder(text: string): Border {
  const parts = text.trim().split(/\s+/);
  if (parts.includes("none") || parts.includes("hidden")) return false;
  return {
    width: readBorderWidth(parts),
    style: readBorderStyle(parts),
    color: parts.find((part) => part.startsWith("#"))?.toLowerCase() ?? "#000000",
  };
}

function readDegrees(angle: string): number {
  const number = Number.parseFloat(angle);
  if (angle.endsWith("grad")) return number * 0.9;
  return angle.endsWith("rad") ? number * (180 / Math.PI) : number;
}

/** The sides of a box, as the names of border and margin attributes end. */
export const SIDES = ["top", "bottom", "left", "right"] as const;
const side = (name: string): Property<Border> =>
  owning(plain("table-cell", [`fo:border-${name}`], writeBorder, readBorder), `style:border-line-width-${name}`);

/** One of the two words that `style:cell-protect` can list. */
function protection(word: string): Property<boolean> {
  const wordsIn = (text = "protected"): string[] =>
    text === "hidden-and-protected" ? ["protected", "formula-hidden"] : text.split(" ");
  return {
    set: "table-cell",
    owns: ["style:cell-protect"],
    write(value, key, present) {
      const isOn = (other: string): boolean =>
        other === word ? checkFlag(key, value) : wordsIn(present["style:cell-protect"]).includes(other);
      return { "style:cell-protect": ["protected", "formula-hidden"].filter(isOn).join(" ") || "none" };
    },
    read: ({ "style:cell-protect": text }) => (text === undefined ? text : wordsIn(text).includes(word)),
  };
}

/** The keys of a cell format that each stand for one property of its style. */
type CellProperties = Omit<CellFormat, "style" | "border" | "numberFormat" | "locale">;

/** The properties of cells, with those of their text. */
export const CELL_PROPERTIES: Properties<CellProperties> = {
  ...TEXT_PROPERTIES,
  background: plain(
    "table-cell",
    ["fo:background-color"],
    (color, key) => (color === "transparent" ? color : checkColor(key, color)),
    (text) => text.toLowerCase(),
  ),
  borderTop: side("top"),
  borderBottom: side("bottom"),
  borderLeft: side("left"),
  borderRight: side("right"),
  align: choice("paragraph", "fo:text-align", { left: "start", center: "center", right: "end", justify: "justify" }),
  verticalAlign: choice("table-cell", "style:vertical-align", { top: "top", middle: "middle", bottom: "bottom" }),
  indent: plain<Length>(
    "paragraph",
    ["fo:margin-left"],
    (length, key) => checkLength(key, length, true),
    (text) => (millimetres(text) > 0 ? (text as Length) : undefined),
  ),
  wrap: flag("table-cell", ["fo:wrap-option"], "wrap", "no-wrap"),
  shrinkToFit: flag("table-cell", ["style:shrink-to-fit"], "true", "false"),
  rotation: plain(
    "table-cell",
    ["style:rotation-angle"],
    (angle, key) =>
      Number.isFinite(angle)
        ? String(((Math.round(angle) % 360) + 360) % 360)
        : refuseOption(key, "a number of degrees", angle),
    readDegrees,
  ),
  locked: protection("protected"),
  formulaHidden: protection("formula-hidden"),
};

/** "fo:border" as its four sides, so that each can be set and inherited by itself. */
function withSides(attributes: Attributes): Attributes {
  const result = { ...attributes };
  for (const shorthand of ["fo:border", "style:border-line-width"]) {
    const value = result[shorthand];
    if (value === undefined) continue;
    for (const name of SIDES) result[`${shorthand}-${name}`] ??= value;
    delete result[shorthand];
  }
  return result;
}

/** A style's own properties, without inherited ones. A cell's border comes as its four sides. */
export function propertySetsOf(style: Markup): PropertySets {
  const sets = childrenOf(style).flatMap(({ name, attributes }) => {
    const set = /^style:(.+)-properties$/.exec(name)?.[1];
    return set ? [[set, set === "table-cell" ? withSides(attributes) : attributes] as const] : [];
  });
  return Object.fromEntries(sets);
}

/** The style with some attributes of one of its property elements changed. An element left empty goes. */
export function withProperties(style: Markup, set: string, changes: AttributeChanges): Markup {
  const name = `style:${set}-properties`;
  const old = childOf(style, name);
  const isBorder = Object.keys(changes).some((key) => key.startsWith("fo:border-"));
  const element = markup(
    name,
    { ...(isBorder ? withSides(old?.attributes ?? {}) : old?.attributes), ...changes },
    old?.children,
  );
  const isEmpty = element.children.length === 0 && Object.keys(element.attributes).length === 0;
  const orderOf = (child: Markup): number => ruleOf(style.name)?.children.get(child.name)?.order ?? 0;
  const children = childrenOf(style).filter((child) => child !== old);
  if (!isEmpty) children.push(element);
  return { ...style, children: children.sort((a, b) => orderOf(a) - orderOf(b)) };
}

/** Checks a format, and gives the function that puts it on a style. Keys that the table lacks are passed over. */
export function formatter<Format extends object>(table: Properties<Format>, format: Format): (style: Markup) => Markup {
  const given = (Object.keys(table) as (keyof Format & string)[]).filter((key) => format[key] !== undefined);
  const apply = (base: Markup): Markup =>
    given.reduce((style, key) => {
      const { set, owns, write } = table[key];
      const value = format[key];
      const written = value === null || value === undefined ? {} : write(value, key, propertySetsOf(style)[set] ?? {});
      return withProperties(style, set, { ...Object.fromEntries(owns.map((name) => [name, undefined])), ...written });
    }, base);
  // A trial on an empty style refuses a bad value before anything is changed.
  apply(markup("style:style"));
  return apply;
}

/** The format that some styles give together. The first that has a property wins. */
export function readFormat<Format>(table: Properties<Format>, styles: readonly PropertySets[]): Format {
  const entries = (Object.keys(table) as (keyof Format)[]).flatMap((key) => {
    const { set, owns, read } = table[key];
    // An attribute that merely overrides the property counts only if a value can be read beside it.
    const owner = styles.find((sets) =>
      owns.some((name) => sets[set]?.[name] !== undefined && (read(sets[set]) !== undefined || name === owns[0])),
    );
    const value = owner && read(owner[set] ?? {});
    return value === undefined ? [] : [[key, value]];
  });
  return Object.fromEntries(entries);
}
