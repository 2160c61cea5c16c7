/**
 * Which part of an embedded document its frame shows. An office suite stretches that part to fill
 * the frame, so the two must have the same size for the content to look right.
 */
import { findPart } from "@odfsmith/dom";
import { kindOf, type OdfPackage } from "@odfsmith/pkg";
import { type Length, millimetres } from "../core/length.js";
import { setSetting, VIEW_SETTINGS } from "../core/settings.js";

/** The size of a frame on the page. */
export interface Size {
  readonly width: Length;
  readonly height: Length;
}

const centimetres = (size: number): Length => `${Math.round(size * 10) / 100}cm`;

/** The page of a document's first master page, in millimetres. */
function pageOf(files: OdfPackage): { width: number; height: number; left: number; right: number; top: number } {
  const root = findPart(files, "styles.xml")?.root;
  const name = root?.child("office:master-styles")?.child("style:master-page")?.getRaw("style:page-layout-name");
  const layouts = root?.child("office:automatic-styles")?.children("style:page-layout");
  const page = layouts?.find((layout) => layout.getRaw("style:name") === name)?.child("style:page-layout-properties");
  const size = (attribute: string, otherwise: number): number => {
    const found = millimetres(page?.getRaw(attribute));
    return Number.isNaN(found) ? otherwise : found;
  };
  const margin = (side: string): number => size(`fo:margin-${side}`, size("fo:margin", 20));
  return {
    width: size("fo:page-width", 210),
    height: size("fo:page-height", 297),
    left: margin("left"),
    right: margin("right"),
    top: margin("top"),
  };
}

/** The frame that suits a document when none is asked for. */
export function naturalSize(files: OdfPackage): Size {
  const kind = kindOf(files.mediaType);
  const page = pageOf(files);
  if (kind === "text") return { width: centimetres(page.width - page.left - page.right), height: "7cm" };
  if (kind === "presentation" || kind === "drawing")
    return { width: "12cm", height: centimetres((120 * page.height) / page.width) };
  return kind === "formula" ? { width: "4cm", height: "1.5cm" } : { width: "12cm", height: "7cm" };
}

/** Makes an embedded text or spreadsheet show its top left corner at natural size. Other kinds scale. */
export function fitViewport(files: OdfPackage, size: Size): void {
  const kind = kindOf(files.mediaType);
  if (kind !== "text" && kind !== "spreadsheet") return;
  const page = pageOf(files);
  // Writer lays its pages out 5 mm from the edge of its canvas.
  const left = kind === "text" ? page.left + 5 : 0;
  const top = kind === "text" ? page.top + 5 : 0;
  const area = { Top: top, Left: left, Width: millimetres(size.width), Height: millimetres(size.height) };

  // The settings are in hundredths of a millimetre.
  for (const [side, length] of Object.entries(area)) {
    const name = `${kind === "text" ? "ViewArea" : "VisibleArea"}${side}`;
    setSetting(files, [["set", VIEW_SETTINGS]], name, Math.round(length * 100), kind === "text" ? "long" : "int");
  }
}
