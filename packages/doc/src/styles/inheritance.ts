/** What a style gets from its document without saying so, and must say once it is in another. */
import { kindOf, type OdfPackage } from "@odfsmith/pkg";
import { type Markup, markup, withAttributes } from "@odfsmith/xml";
import { type PropertySets, propertySetsOf, withProperties } from "./properties.js";
import { entriesOf, onShelf, STYLES } from "./shelves.js";

const PARENT = "style:parent-style-name";

/** The style of a paragraph in a text that names none. */
export const STANDARD = "Standard";

/** The named styles of a name. A text has "Standard" even if its file leaves it out. */
export function namedStylesIn(files: OdfPackage, name: string): readonly Markup[] {
  const styles = onShelf(files, STYLES, name);
  const isImplied = styles.length === 0 && name === STANDARD && kindOf(files.mediaType) === "text";
  return isImplied ? [markup("style:style", { "style:name": name, "style:family": "paragraph" })] : styles;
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
  if (style.name !== "style:style" || style.attributes[PARENT]) return style;
  const family = style.attributes["style:family"];
  const theirs = defaultsIn(to, family);
  const own = propertySetsOf(style);
  let result = style;
  for (const [set, properties = {}] of Object.entries(defaultsIn(from, family))) {
    const isNeeded = ([key, value]: [string, string]): boolean => theirs[set]?.[key] !== value && !own[set]?.[key];
    const needed = Object.entries(properties).filter(isNeeded);
    if (needed.length > 0) result = withProperties(result, set, Object.fromEntries(needed));
  }
  return result;
}
