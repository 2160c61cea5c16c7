/** What an office suite writes by itself, and changes without anybody having edited it. */

import { Meaning } from "@odfsmith/doc/inside";
import { findPart, type XmlPart } from "@odfsmith/dom";
import { kindOf } from "@odfsmith/pkg";
import { childOf, childrenOf, elementsIn, type Markup, textOf } from "@odfsmith/xml";

/** Marks of editing sessions, and records of the last layout. */
const ANYWHERE = new Set(["officeooo:rsid", "officeooo:paragraph-rsid", "text:use-soft-page-breaks"]);

const GEOMETRY = ["svg:x", "svg:y", "svg:width", "svg:height"];

/** By element: ids that are made up with each save, and what is worked out anew. */
const BY_ELEMENT: ReadonlyMap<string, readonly string[]> = new Map([
  ["text:list", ["xml:id"]],
  ["meta:template", ["xlink:href"]],
  ["draw:page-thumbnail", ["draw:page-number"]],
  ["chart:coordinate-region", GEOMETRY],
  ["chartooo:coordinate-region", GEOMETRY],
]);

/** By attribute: the value that it has anyway, and that an office suite spells out in one save and not in the next. */
const DEFAULTS: Readonly<Record<string, string>> = {
  "draw:background-size": "full",
  "loext:opacity": "100%",
  "loext:color-lum-mod": "100%",
  "loext:color-lum-off": "0%",
  "loext:hyphenation-no-caps": "false",
  "loext:hyphenation-no-last-word": "false",
  "loext:hyphenation-word-char-count": "no-limit",
  "loext:hyphenation-zone": "no-limit",
  "style:footnote-max-height": "0cm",
  "style:layout-grid-mode": "none",
};

const COMPUTED_FIELD =
  /^text:(date|time|page-(number|count)|\w+-count|file-name|sheet-name|modification-\w+|editing-\w+|print-\w+|note-citation)$/;

/** Whether what an element shows is worked out whenever the document is laid out. */
export function isComputed({ name, attributes }: Markup): boolean {
  if (name === "text:note-citation") return attributes["text:label"] === undefined;
  return COMPUTED_FIELD.test(name) && attributes["text:fixed"] !== "true";
}

/** Whether a page has only the name that its number gives it. */
export const isNumberedPage = ({ name, attributes }: Markup): boolean =>
  name === "draw:page" && /^page\d+$/.test(attributes["draw:name"] ?? "");

function isWorkedOut(element: Markup, key: string): boolean {
  const { name, attributes } = element;
  if (key === "table:default-cell-style-name") return name === "table:table-column" && attributes[key] === "Default";
  if (key === "style:column-width")
    return /^(0\.889in|2\.258cm)$/.test(attributes[key] ?? "") && !("style:rel-column-width" in attributes);
  if (key === "fo:break-before") return /^style:table-(row|column)-/.test(name) && attributes[key] === "auto";
  if (key === "style:use-optimal-row-height") return attributes[key] === "true";
  if (key === "style:row-height") return attributes["style:use-optimal-row-height"] === "true";
  if (key === "table:cell-range-address" && name === "chart:plot-area")
    return childrenOf(element, "chart:series").some((series) => "chart:values-cell-range-address" in series.attributes);
  if (key === "draw:name") return isNumberedPage(element);
  if (key.startsWith("style:layout-grid-")) return (attributes["style:layout-grid-mode"] ?? "none") === "none";
  if (key === "loext:num-list-format") return attributes[key] === usualListFormat(element);
  return key.endsWith("-value") && isComputed(element);
}

/** What LibreOffice's pattern for a list's label is, if it says no more than the standard attributes do. */
function usualListFormat({ attributes }: Markup): string {
  const level = Number(attributes["text:level"]);
  const count = Math.min(Number(attributes["text:display-levels"] ?? 1), level) || 0;
  const numbers = Array.from({ length: Math.min(count, 10) }, (_, index) => `%${level - count + 1 + index}%`);
  return (attributes["style:num-prefix"] ?? "") + numbers.join(".") + (attributes["style:num-suffix"] ?? "");
}

/** Whether an attribute of an element says nothing that a person has chosen. */
export function isNoise(element: Markup, key: string): boolean {
  if (ANYWHERE.has(key) || BY_ELEMENT.get(element.name)?.includes(key)) return true;
  return (Object.hasOwn(DEFAULTS, key) && DEFAULTS[key] === element.attributes[key]) || isWorkedOut(element, key);
}

/** The attributes that say where a part of a chart lies, if its style has it laid out automatically. */
export function automaticLayoutOf({ name }: Markup, style: Markup | undefined): readonly string[] {
  if (!/^chart:(plot-area|legend|title|subtitle|footer)$/.test(name)) return [];
  const flags = style && [...elementsIn(style)].find((each) => each.name === "style:chart-properties")?.attributes;
  return flags?.["chart:auto-position"] === "true" ? GEOMETRY : [];
}

/** What an office suite writes of itself and of the machine. */
export function isSaveRecord(element: Markup): boolean {
  const { name, attributes } = element;
  // LibreOffice notes for each sheet the name that macros know it by, which at first is its own.
  if (name === "config:config-item-map-entry") {
    const [only, other] = childrenOf(element);
    return !other && only?.attributes["config:name"] === "CodeName" && textOf(only) === attributes["config:name"];
  }
  if (name === "config:config-item") return /^(Rsid|Printer(Name|Setup|Paper))/.test(attributes["config:name"] ?? "");
  return /^meta:(print-date|printed-by)$/.test(name);
}

/** Whether a file is one that an office suite makes anew, such as the picture of a sub-document. */
export const isCache = (path: string): boolean =>
  /^(Thumbnails\/|Configurations2\/|ObjectReplacements\/|layout-cache$)/.test(path);

/** Whether a chart takes its data from the spreadsheet around it, so that its own table is only a copy. */
export function hasCopiedData(chart: Markup, part: XmlPart | undefined): boolean {
  const host = part?.files?.parent;
  if (chart.name !== "chart:chart" || !host || kindOf(host.mediaType) !== "spreadsheet") return false;
  const series = childrenOf(childOf(chart, "chart:plot-area"), "chart:series");
  const addresses = series.flatMap(({ attributes }) => attributes["chart:values-cell-range-address"] ?? []);
  return chart.attributes["xlink:href"] !== "." && addresses.some((address) => !address.startsWith("local-table"));
}

/** Whether an element shows the picture that an office suite has made of its neighbour. */
export function isPreview({ name, attributes }: Markup): boolean {
  return (
    name === "draw:image" &&
    /^(\.\/)?(ObjectReplacements\/|Pictures\/TablePreview)/.test(attributes["xlink:href"] ?? "")
  );
}

const NUMBER = /-?\d+(?:\.\d+)?(?:e-?\d+)?/gi;
/** In millimetres. An office suite counts in hundredths of them, and rounds with each save. */
const ROUNDING = 0.0151;

/** Whether two values of an attribute differ only by the rounding of a save. */
export function isRounding(key: string, old: string | undefined, now: string | undefined): boolean {
  if (old === undefined || now === undefined) return false;
  if (GEOMETRY.includes(key)) return Math.abs(Meaning.millimetres(old) - Meaning.millimetres(now)) < ROUNDING;
  const rounded = (value: string): string => value.replace(NUMBER, (number) => Number(number).toFixed(9));
  return /^(dr3d:|draw:transform$)/.test(key) && rounded(old) === rounded(now);
}

const directions = new WeakMap<XmlPart, boolean>();

/** Whether no style that a part sees has text run otherwise than from left to right. Then saying so says nothing. */
export function isLeftToRight(part: XmlPart): boolean {
  const known = directions.get(part);
  if (known !== undefined) return known;
  const styles = [part.root.child("office:automatic-styles"), part.files && findPart(part.files, "styles.xml")?.root];
  const elements = styles.flatMap((each) => (each ? [...elementsIn(each.toMarkup())] : []));
  const isPlain = !elements.some(({ attributes }) => /^(rl|tb|bt)/.test(attributes["style:writing-mode"] ?? ""));
  directions.set(part, isPlain);
  return isPlain;
}
