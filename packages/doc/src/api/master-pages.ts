/** Master pages, which users know as page styles. They hold the headers and footers. */

import { findPart, type OdfElement } from "@odfsmith/dom";
import { markup } from "@odfsmith/xml";
import { ensurePart } from "../core/parts.js";
import { AutomaticStyles } from "../styles/automatic.js";
import type { OdfDocument } from "./document.js";

/** What follows "style:header" or "style:footer" in the name of the element for each kind of page. */
export const HEADER_SUFFIXES = { default: "", even: "-left", first: "-first" } as const;

/** The master pages in the order of the file; none if it has no styles.xml. */
export function mastersOf(document: OdfDocument): OdfElement[] {
  const container = findPart(document.package, "styles.xml")?.root.child("office:master-styles");
  return container?.children("style:master-page") ?? [];
}

/** The master page that is meant where none is named: "Standard", or else the first. */
export function mainMaster(document: OdfDocument): OdfElement | undefined {
  const masters = mastersOf(document);
  return masters.find((each) => each.getRaw("style:name") === "Standard") ?? masters[0];
}

/** Finds a master page by its stored name, or by the one that people see. */
export function masterNamed(document: OdfDocument, name: string): OdfElement | undefined {
  return mastersOf(document).find(
    (each) => each.getRaw("style:name") === name || each.getRaw("style:display-name") === name,
  );
}

/** The master page of a stored name. A missing one is added, with the page layout of the first. */
export function ensureMaster(document: OdfDocument, name: string): OdfElement {
  const found = mastersOf(document).find((each) => each.getRaw("style:name") === name);
  if (found) return found;

  const part = ensurePart(document.package, "styles.xml");
  const layout =
    mastersOf(document)[0]?.getRaw("style:page-layout-name") ??
    AutomaticStyles.of(part).share(markup("style:page-layout"), "pm");
  const master = markup("style:master-page", { "style:name": name, "style:page-layout-name": layout });
  return part.root.ensure("office:master-styles").add(master);
}
