/** What the style of a slide or page says about it. */
import type { OdfElement } from "@odfsmith/dom";
import type { Markup } from "@odfsmith/xml";
import { propertySetsOf, withProperties } from "../styles/properties.js";
import type { StyleSheet } from "../styles/style-sheet.js";

const FAMILY = "drawing-page";
const STYLE = "draw:style-name";

/** A property of a page, such as "presentation:visibility". */
export function pageProperty(page: Markup, name: string, styles: StyleSheet): string | undefined {
  const sets = styles.lineage(FAMILY, page.attributes[STYLE]).map((style) => propertySetsOf(style)[FAMILY]);
  return sets.map((set) => set?.[name]).find((value) => value !== undefined);
}

/** Whether a slide show passes the page over. */
export function isHiddenPage(page: Markup, styles: StyleSheet): boolean {
  return pageProperty(page, "presentation:visibility", styles) === "hidden";
}

/** Gives a page a style like its own, but for some properties. `undefined` takes one away. */
export function setPageProperties(
  page: OdfElement,
  properties: Record<string, string | undefined>,
  styles: StyleSheet,
): void {
  page.setRaw(
    STYLE,
    styles.derive(FAMILY, page.getRaw(STYLE), (style) => withProperties(style, FAMILY, properties)),
  );
}
