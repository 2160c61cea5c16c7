/** The master pages of a presentation or drawing, and the size that they give to its pages. */
import { findPart } from "@odfsmith/dom";
import type { OdfPackage } from "@odfsmith/pkg";
import { childOf, type Markup } from "@odfsmith/xml";
import { findByName } from "../core/find-by-name.js";
import { millimetres } from "../core/length.js";
import { AutomaticStyles } from "../styles/automatic.js";
import { entriesOf, MASTERS } from "../styles/shelves.js";
import { displayNameOf } from "../styles/style-sheet.js";
import type { Box } from "./geometry.js";

/** The attribute by which a page names its master. */
export const MASTER = "draw:master-page-name";
/** The attribute by which a master names its size and margins. */
export const PAGE_LAYOUT = "style:page-layout-name";
/** In millimetres, the size of LibreOffice's slides, and of ours. */
export const WIDE_SCREEN: Box = { x: 0, y: 0, width: 280, height: 157.5 };

/** In the order of the file. */
export function mastersIn(files: OdfPackage): Markup[] {
  return entriesOf(files, MASTERS).filter(({ name }) => name === "style:master-page");
}

/** The master of a stored name, or else the first. */
export function masterOrFirst(files: OdfPackage, name: string | undefined): Markup | undefined {
  const masters = mastersIn(files);
  return masters.find(({ attributes }) => attributes["style:name"] === name) ?? masters[0];
}

/** The stored name of the master that people know by a name. Throws if there is none. */
export function storedMasterName(files: OdfPackage, name: string): string {
  const masters = mastersIn(files).map((master) => ({
    name: displayNameOf(master),
    stored: master.attributes["style:name"] ?? "",
  }));
  return (masters.find(({ stored }) => stored === name) ?? findByName("master page", masters, name)).stored;
}

/** The whole of a page that has this master. */
export function pageBoxOf(files: OdfPackage, master: Markup | undefined): Box {
  const part = findPart(files, "styles.xml");
  const layouts = part ? AutomaticStyles.of(part).named(master?.attributes[PAGE_LAYOUT] ?? "") : [];
  const page = childOf(layouts[0], "style:page-layout-properties")?.attributes ?? {};
  const width = millimetres(page["fo:page-width"]);
  const height = millimetres(page["fo:page-height"]);
  return width > 0 && height > 0 ? { x: 0, y: 0, width, height } : WIDE_SCREEN;
}
