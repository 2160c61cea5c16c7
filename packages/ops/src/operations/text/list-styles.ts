/** List styles to and from the Toolkit's list definitions. */
import { childOf, childrenOf, type Markup, markup, storableText } from "@odfsmith/xml";
import { LENGTH } from "../../attrs/codecs.js";

type Definition = Readonly<Record<string, unknown>>;

/** By the Toolkit's name: ODF's format of numbers. */
const FORMATS: Readonly<Record<string, string>> = {
  decimal: "1",
  lowerRoman: "i",
  upperRoman: "I",
  lowerLetter: "a",
  upperLetter: "A",
  none: "",
};
const ALIGNMENT = "style:list-level-label-alignment";
const LENGTHS = {
  indentLeft: "fo:margin-left",
  indentFirstLine: "fo:text-indent",
  tabStopPosition: "text:list-tab-stop-position",
};

/** A level's number is cut to this, so that a file cannot ask for a label of millions of parts. */
const DEEPEST_LEVEL = 50;

/** The format and the pattern of a level's label, such as "%1.%2)", where "%1" is the number of the first level. */
function labelOf({ name, attributes }: Markup, level: number): { numberFormat: string; levelText?: string } {
  if (name !== "text:list-level-style-number")
    return { numberFormat: "bullet", levelText: attributes["text:bullet-char"] };

  const shownCount = Math.min(Number(attributes["text:display-levels"]) || 1, level);
  const numbers = Array.from({ length: shownCount }, (_, back) => `%${level - back}`).reverse();
  return {
    numberFormat: Object.keys(FORMATS).find((key) => FORMATS[key] === attributes["style:num-format"]) ?? "none",
    levelText: `${attributes["style:num-prefix"] ?? ""}${numbers.join(".")}${attributes["style:num-suffix"] ?? ""}`,
  };
}

function definitionOfLevel(element: Markup, level: number): Definition {
  const { attributes } = element;
  const alignment = childOf(childOf(element, "style:list-level-properties"), ALIGNMENT)?.attributes ?? {};
  const lengths = Object.entries(LENGTHS).map(([key, attribute]) => [key, LENGTH.read(alignment[attribute] ?? "")]);
  const all = {
    ...labelOf(element, level),
    listStartValue: Number(attributes["text:start-value"]) || undefined,
    styleId: attributes["text:style-name"],
    levelPicBulletUri: attributes["xlink:href"],
    ...Object.fromEntries(lengths),
  };
  return Object.fromEntries(Object.entries(all).filter(([, value]) => value !== undefined));
}

/** What the Toolkit can say of a list style, under "listLevel0" and so on. The rest is left out. */
export function definitionOf(style: Markup): Definition {
  const levels = childrenOf(style).map((element) => {
    const level = Math.min(Number(element.attributes["text:level"]) || 1, DEEPEST_LEVEL);
    return [`listLevel${level - 1}`, definitionOfLevel(element, level)];
  });
  return Object.fromEntries(levels);
}

const textIn = (value: unknown): string | undefined => (typeof value === "string" ? storableText(value) : undefined);

function propertiesOf(given: Definition): Markup {
  const lengths = Object.entries(LENGTHS).map(([key, attribute]) => {
    const length = given[key];
    return [attribute, typeof length === "number" ? LENGTH.write(length) : undefined];
  });
  const alignment = markup(ALIGNMENT, {
    "text:label-followed-by": textIn(given.labelFollowedBy) ?? "listtab",
    ...Object.fromEntries(lengths),
  });
  const mode = { "text:list-level-position-and-space-mode": "label-alignment" };
  return markup("style:list-level-properties", mode, [alignment]);
}

/** ODF keeps only what stands before the first number of a label and after the last, and how many there are. */
function numberingOf(given: Definition, label: string): Record<string, string | number | undefined> {
  const parts = label.split(/%\d+/);
  const numberCount = parts.length - 1;
  const suffix = numberCount > 0 ? parts.at(-1) : "";
  const format = String(given.numberFormat);
  const start = given.listStartValue ?? given.levelStart;
  return {
    "style:num-format": Object.hasOwn(FORMATS, format) ? FORMATS[format] : "",
    "style:num-prefix": parts[0] || undefined,
    "style:num-suffix": suffix || undefined,
    "text:display-levels": numberCount > 1 ? numberCount : undefined,
    "text:start-value": typeof start === "number" && start > 1 ? start : undefined,
  };
}

function styleOfLevel(given: Definition, level: number): Markup {
  const children = [propertiesOf(given)];
  const label = textIn(given.levelText) ?? "";
  const picture = textIn(given.levelPicBulletUri);
  if (picture) {
    const link = { "xlink:href": picture, "xlink:type": "simple" };
    return markup("text:list-level-style-image", { "text:level": level, ...link }, children);
  }

  const common = { "text:level": level, "text:style-name": textIn(given.styleId) };
  if (given.numberFormat === "bullet") {
    const [bullet = "•"] = label;
    return markup("text:list-level-style-bullet", { ...common, "text:bullet-char": bullet }, children);
  }
  return markup("text:list-level-style-number", { ...common, ...numberingOf(given, label) }, children);
}

/** The list style, without a name, for the keys "listLevel0" to "listLevel9". Others are passed over. */
export function listStyleOf(definition: Definition): Markup {
  const levels: Markup[] = [];
  for (let index = 0; index <= 9; index++) {
    const given = definition[`listLevel${index}`];
    if (typeof given === "object" && given !== null) levels.push(styleOfLevel({ ...given }, index + 1));
  }
  return markup("text:list-style", {}, levels);
}
