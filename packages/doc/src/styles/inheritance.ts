/** What a style gets from its document without saying so, and must say once it is in another. */
import { kindOf, type OdfPackage } from "@odfsmith/pkg";
import { childOf, childrenOf, type Markup, markup, withAttributes } from "@odfsmith/xml";
import { lengthOf, millimetres } from "../core/length.js";
import { type PropertySets, propertySetsOf, withProperties } from "./properties.js";
import { entriesOf, onShelf, STYLES } from "./shelves.js";

const PARENT = "style:parent-style-name";

/** The style of a paragraph in a text that names none. */
export const STANDARD = "Standard";

/** In millimetres. */
const LEAST_TAB_DISTANCE = 5;
const SAME_DISTANCE = 0.05;
const WIDEST_TEXT = 260;

const each = (names: readonly string[], value: string): Record<string, string> =>
  Object.fromEntries(names.map((name) => [name, value]));

/** What office suites assume where not even a default style says anything. */
const ASSUMED: PropertySets = {
  paragraph: {
    ...each(
      ["top", "bottom", "left", "right"].map((side) => `fo:margin-${side}`),
      "0cm",
    ),
    ...each(["fo:keep-with-next", "fo:keep-together"], "auto"),
    ...each(["fo:orphans", "fo:widows"], "0"),
    "fo:text-indent": "0cm",
    "fo:line-height": "100%",
    "fo:text-align": "start",
    "fo:background-color": "transparent",
    "fo:border": "none",
    "fo:padding": "0cm",
  },
  text: {
    ...each(["fo:font-weight", "fo:font-style", "fo:font-variant", "fo:letter-spacing"], "normal"),
    ...each(["fo:text-transform", "style:text-underline-style", "style:text-line-through-style"], "none"),
    ...each(["style:letter-kerning", "fo:hyphenate"], "false"),
    "fo:font-size": "12pt",
  },
};

/** The defaults of the first document, with what is assumed there for all that only the second has a default for. */
function defaultsBeside(
  from: PropertySets,
  to: PropertySets,
  family: string | undefined,
  isText: boolean,
): PropertySets {
  if (isText && family === "graphic" && to.graphic?.["svg:stroke-color"])
    return { ...from, graphic: { "svg:stroke-color": "#000000", ...from.graphic } };
  if (family !== "paragraph") return from;
  const filled = (set: string): Record<string, string> => {
    const assumed = Object.entries(ASSUMED[set] ?? {}).filter(([key]) => to[set]?.[key] !== undefined);
    return { ...Object.fromEntries(assumed), ...from[set] };
  };
  const hasFont = (sets: PropertySets): boolean =>
    Boolean(sets.text?.["style:font-name"] ?? sets.text?.["fo:font-family"]);
  const font: Record<string, string> = hasFont(to) && !hasFont(from) ? { "fo:font-family": "'Times New Roman'" } : {};
  const color: Record<string, string> =
    to.text?.["fo:color"] && !from.text?.["fo:color"] ? { "style:use-window-font-color": "true" } : {};
  return { ...from, paragraph: filled("paragraph"), text: { ...font, ...color, ...filled("text") } };
}

/** Properties that stand for one another. A style that has one does not inherit the other. */
const RIVALS = [
  ["style:font-name", "fo:font-family"],
  ["fo:color", "style:use-window-font-color"],
  ["fo:line-height", "style:line-height-at-least", "style:line-spacing"],
];

function isSetIn(own: Readonly<Record<string, string>> = {}, key: string): boolean {
  const shorthand = key.replace(/-(top|bottom|left|right)$/, "");
  return [key, shorthand, ...(RIVALS.find((group) => group.includes(key)) ?? [])].some((name) => name in own);
}

/** The named styles of a name. A text has "Standard" even if its file leaves it out. */
export function namedStylesIn(files: OdfPackage, name: string): readonly Markup[] {
  const styles = onShelf(files, STYLES, name);
  const isImplied = styles.length === 0 && name === STANDARD && kindOf(files.mediaType) === "text";
  return isImplied ? [markup("style:style", { "style:name": name, "style:family": "paragraph" })] : styles;
}

/** The style of a link in a text that names none. */
export const LINK_STYLE = "Internet_20_link";

/** Whether adding a style or master page of this name would change what a text already shows without naming it. */
export function isImpliedIn(files: OdfPackage, { name, attributes, children }: Markup): boolean {
  const isImplied = /^(Standard|Internet_20_link|(Foot|End)note(_20_(Symbol|anchor))?)$/.test(
    attributes["style:name"] ?? "",
  );
  return isImplied && kindOf(files.mediaType) === "text" && (children.length > 0 || name === "style:master-page");
}

/** A text has one distance between tabs, so another one becomes tab stops. */
function withTabStops(style: Markup, from: PropertySets, to: PropertySets): Markup {
  const distanceIn = ({ paragraph }: PropertySets): number =>
    millimetres(paragraph?.["style:tab-stop-distance"] ?? "1.25cm");
  const distance = distanceIn(from);
  const old = childOf(style, "style:paragraph-properties") ?? markup("style:paragraph-properties");
  const hasStops = childrenOf(childOf(old, "style:tab-stops")).length > 0;
  if (hasStops || !(distance >= LEAST_TAB_DISTANCE) || Math.abs(distance - distanceIn(to)) < SAME_DISTANCE)
    return style;

  const count = Math.floor(WIDEST_TEXT / distance);
  const stops = Array.from({ length: count }, (_, index) =>
    markup("style:tab-stop", { "style:position": lengthOf(distance * (index + 1)) }),
  );
  const others = childrenOf(old).filter(({ name }) => name !== "style:tab-stops");
  const properties = { ...old, children: [markup("style:tab-stops", {}, stops), ...others] };
  return withProperties(
    { ...style, children: [...style.children.filter((child) => child !== old), properties] },
    "paragraph",
    {},
  );
}

/** A cell style of a sheet without a parent inherits from "Default", which may get another name. */
export function withCellParent(style: Markup, files: OdfPackage): Markup {
  const { attributes } = style;
  const isOrphan =
    attributes["style:family"] === "table-cell" && !attributes[PARENT] && attributes["style:name"] !== "Default";
  const hasDefault =
    isOrphan && kindOf(files.mediaType) === "spreadsheet" && onShelf(files, STYLES, "Default").length > 0;
  return hasDefault ? withAttributes(style, { [PARENT]: "Default" }) : style;
}

function defaultsIn(files: OdfPackage, family: string | undefined): PropertySets {
  const isWanted = ({ name, attributes }: Markup): boolean =>
    name === "style:default-style" && attributes["style:family"] === family;
  const found = entriesOf(files, STYLES).find(isWanted);
  return found ? propertySetsOf(found) : {};
}

/** A style without a parent takes along what it got from its document's defaults, where those of the other differ. */
export function withDefaults(style: Markup, from: OdfPackage, to: OdfPackage): Markup {
  const parent = style.attributes[PARENT];
  if (style.name !== "style:style" || (parent && namedStylesIn(from, parent).length > 0)) return style;
  const family = style.attributes["style:family"];
  const theirs = defaultsIn(to, family);
  const own = propertySetsOf(style);
  const isText = kindOf(from.mediaType) === "text";
  let result = isText && family === "paragraph" ? withTabStops(style, defaultsIn(from, family), theirs) : style;
  for (const [set, properties = {}] of Object.entries(
    defaultsBeside(defaultsIn(from, family), theirs, family, isText),
  )) {
    const isNeeded = ([key, value]: [string, string]): boolean =>
      theirs[set]?.[key] !== value && !isSetIn(own[set], key);
    const needed = Object.entries(properties).filter(isNeeded);
    if (needed.length > 0) result = withProperties(result, set, Object.fromEntries(needed));
  }
  return result;
}
