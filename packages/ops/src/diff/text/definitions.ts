/** Compares what a text document defines for its content to use: fonts, named styles and the layout of the page. */
import type { OdfDocument } from "@odfsmith/doc";
import { findPart } from "@odfsmith/dom";
import { childrenOf, type Markup } from "@odfsmith/xml";
import { type Bag, bagOfStyle, STYLE_ID } from "../../attrs/bag.js";
import { LENGTH } from "../../attrs/codecs.js";
import { difference } from "../../attrs/difference.js";
import { SHORT_NAMES } from "../../attrs/short-names.js";
import { defaultStyleId, FONT_ATTRIBUTES, mainLayout, STYLE_TYPES } from "../../operations/text/definitions.js";
import type { Recorder } from "../recorder.js";

const NO_STYLES = (): undefined => undefined;
const STYLE_FAMILIES = Object.keys(SHORT_NAMES).filter((family) => family !== "field" && family !== "page");
const DISPLAY_NAME = "style/style:display-name";

function keyWithValue(table: Readonly<Record<string, string>>, value: string | undefined): string | undefined {
  return Object.keys(table).find((key) => table[key] === value);
}

function fontsOf(document: OdfDocument): Map<string | undefined, Markup> {
  const faces = childrenOf(document.content.root.child("office:font-face-decls")?.toMarkup());
  return new Map(faces.map((face) => [face.attributes["style:name"], face]));
}

/** Adds the new fonts. Those that changed or went are left to the comparison of XML. */
export function diffFonts(recorder: Recorder, ours: OdfDocument, theirs: OdfDocument): void {
  const old = fontsOf(ours);
  for (const [fontName, { attributes }] of fontsOf(theirs)) {
    if (fontName === undefined || old.has(fontName)) continue;

    const entries = Object.entries(attributes)
      .filter(([name]) => name !== "style:name" && !name.startsWith("xmlns"))
      .map(([name, value]) => [keyWithValue(FONT_ATTRIBUTES, name) ?? name, value]);
    recorder.make({ name: "addFontDecl", fontName, attrs: Object.fromEntries(entries) });
  }
}

interface NamedStyle {
  readonly type: string;
  readonly styleId: string;
  readonly bag: Bag;
}

function idOfStyle({ name, attributes }: Markup, type: string): string | undefined {
  if (name === "style:default-style") return defaultStyleId(type);
  return name === "style:style" ? attributes["style:name"] : undefined;
}

/** The styles of the families that operations know, by type and id. */
function namedStylesOf(document: OdfDocument): Map<string, NamedStyle> {
  const container = findPart(document.package, "styles.xml")?.root.child("office:styles");
  const styles = new Map<string, NamedStyle>();
  for (const style of childrenOf(container?.toMarkup())) {
    const type = keyWithValue(STYLE_TYPES, style.attributes["style:family"]);
    if (!type) continue;
    const styleId = idOfStyle(style, type);
    if (styleId) styles.set(`${type} ${styleId}`, { type, styleId, bag: bagOfStyle(style) });
  }
  return styles;
}

function filtered(bag: Bag, isKept: (key: string) => boolean): Bag {
  return new Map([...bag].filter(([key]) => isKept(key)));
}

/** The fields of `addStyle` or `changeStyle`, of which there are none for equal styles. */
function changedFields(old: Bag, wanted: Bag): Record<string, unknown> {
  const fields: Record<string, unknown> = {};
  if (old.get(DISPLAY_NAME) !== wanted.get(DISPLAY_NAME)) fields.styleName = wanted.get(DISPLAY_NAME) ?? null;
  if (old.get(STYLE_ID) !== wanted.get(STYLE_ID)) fields.parent = wanted.get(STYLE_ID) ?? null;

  const propertiesIn = (bag: Bag): Bag => filtered(bag, (key) => key !== STYLE_ID && key !== DISPLAY_NAME);
  const found = difference(propertiesIn(old), propertiesIn(wanted), NO_STYLES, NO_STYLES, STYLE_FAMILIES);
  if (found) fields.attrs = found.attrs;
  return fields;
}

/** Deletes, adds and changes named and default styles. */
export function diffNamedStyles(recorder: Recorder, ours: OdfDocument, theirs: OdfDocument): void {
  const old = namedStylesOf(ours);
  const wanted = namedStylesOf(theirs);
  for (const [key, { type, styleId }] of old) {
    if (!wanted.has(key)) recorder.make({ name: "deleteStyle", type, styleId });
  }

  for (const [key, { type, styleId, bag }] of wanted) {
    const fields = changedFields(old.get(key)?.bag ?? new Map(), bag);
    if (!old.has(key)) {
      const isDefault = styleId === defaultStyleId(type);
      recorder.make({ name: "addStyle", type, styleId, ...(isDefault && { default: true }), ...fields });
    } else if (Object.keys(fields).length > 0) {
      recorder.make({ name: "changeStyle", type, styleId, ...fields });
    }
  }
}

function pageOf(layout: Markup | undefined): Bag {
  return layout ? filtered(bagOfStyle(layout), (key) => key.startsWith("page/")) : new Map();
}

function defaultTabStopOf(document: OdfDocument): unknown {
  const style = namedStylesOf(document).get(`paragraph ${defaultStyleId("paragraph")}`);
  return LENGTH.read(String(style?.bag.get("paragraph/style:tab-stop-distance")));
}

/** Compares the page of the main master. Where that has another name, it is left to the comparison of XML. */
export function diffLayout(recorder: Recorder, ours: OdfDocument, theirs: OdfDocument): void {
  const old = mainLayout(ours);
  const wanted = mainLayout(theirs);
  const masterName = old?.master.getRaw("style:name") ?? "Standard";
  if (!wanted || wanted.master.getRaw("style:name") !== masterName) return;

  const found = difference(pageOf(old?.layout), pageOf(wanted.layout), NO_STYLES, NO_STYLES, ["page"]);
  if (!found) return;

  const defaultTabStop = old ? undefined : defaultTabStopOf(theirs);
  const attrs = defaultTabStop === undefined ? found.attrs : { document: { defaultTabStop }, ...found.attrs };
  recorder.make({ name: "documentLayout", attrs });
}
