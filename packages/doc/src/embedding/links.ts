/** Finds and removes what shows a file or sub-document in a document. */
import { findPart, Mark, type OdfElement, type XmlPart } from "@odfsmith/dom";
import { type OdfPackage, resolveLink } from "@odfsmith/pkg";
import { type Content, childOf, childrenOf, elementsIn, isMarkup, type Markup, mapElements } from "@odfsmith/xml";
import { Grid } from "../sheet/grid.js";

/** The path in the package that a link names, without a final slash. Undefined for a link that leads elsewhere. */
export function pathOfLink(href: string | undefined): string | undefined {
  return href ? resolveLink("", href)?.replace(/\/$/, "") : undefined;
}

const targetOf = ({ attributes }: Markup): string | undefined => pathOfLink(attributes["xlink:href"]);

function partsOf(files: OdfPackage): XmlPart[] {
  return ["content.xml", "styles.xml"].flatMap((path) => findPart(files, path) ?? []);
}

/** For their cells only: the workbook's own grids know the names and columns. */
function gridsOf(part: XmlPart): Grid[] {
  const tables = part.root.child("office:body")?.child("office:spreadsheet")?.children("table:table");
  return tables?.map((table) => new Grid(table)) ?? [];
}

/** The paths in the package that a document links to. */
export function linkedPaths(files: OdfPackage): Set<string> {
  const paths = new Set<string>();
  for (const part of partsOf(files)) {
    const cells = gridsOf(part).flatMap((grid) => grid.blocks(Mark.Object, "href").map(({ cell }) => cell));
    for (const root of [part.root.toMarkup(), ...cells]) {
      for (const element of elementsIn(root)) {
        const path = targetOf(element);
        if (path) paths.add(path);
      }
    }
  }
  return paths;
}

const isFrameOrLink = ({ name }: { name: string }): boolean => name === "draw:frame" || name === "draw:a";

/** Whether an element is a frame that shows the sub-document at `path`, or a link around such a frame. */
function shows(element: Markup, path: string): boolean {
  if (!isFrameOrLink(element)) return false;
  return childrenOf(element).some((child) => {
    if (child.name === "draw:object") return targetOf(child) === path;
    return element.name === "draw:a" && shows(child, path);
  });
}

function withoutFrames(element: Markup, path: string): Markup {
  // A link keeps its frame, so that its own parent finds it and takes both out.
  if (element.name === "draw:a") return element;
  const children = element.children.filter((child) => !(isMarkup(child) && shows(child, path)));
  return children.length < element.children.length ? { ...element, children } : element;
}

function removeLoadedFrames(element: OdfElement, path: string): void {
  if (isFrameOrLink(element) && shows(element.toMarkup(), path)) {
    // The schema does not allow an empty list of shapes.
    const { parent } = element;
    if (parent?.name === "table:shapes" && parent.children().length === 1) parent.remove();
    else element.remove();
    return;
  }
  for (const child of element.loadedChildren()) removeLoadedFrames(child, path);
}

/** Removes the frames that show the sub-document at `path`, from rows that are still bytes too. */
export function removeFrames(files: OdfPackage, path: string): void {
  const prune = (cell: Markup): Markup => mapElements(cell, (element) => withoutFrames(element, path));
  for (const part of partsOf(files)) {
    for (const grid of gridsOf(part)) grid.editMarked(Mark.Object, prune, "href");
    removeLoadedFrames(part.root, path);
  }
}

/** Whether an element is a frame that holds a picture of one of the sub-documents at `paths`. */
function hasPreview(frame: Markup, paths: ReadonlySet<string>): boolean {
  const isShown = (object: Markup): boolean => paths.has(targetOf(object) ?? "");
  return (
    frame.name === "draw:frame" && childrenOf(frame, "draw:object").some(isShown) && !!childOf(frame, "draw:image")
  );
}

function removeLoadedPreviews(element: OdfElement, paths: ReadonlySet<string>): void {
  if (element.name === "draw:frame" && hasPreview(element.toMarkup(), paths)) {
    for (const image of element.children("draw:image")) image.remove();
  }
  for (const child of element.loadedChildren()) removeLoadedPreviews(child, paths);
}

/** Takes the pictures that stand in for the sub-documents at `paths` out of their frames. */
export function removePreviews(files: OdfPackage, paths: ReadonlySet<string>): void {
  const isPicture = (child: Content): boolean => isMarkup(child) && child.name === "draw:image";
  const withoutPreview = (element: Markup): Markup =>
    hasPreview(element, paths)
      ? { ...element, children: element.children.filter((child) => !isPicture(child)) }
      : element;
  for (const part of partsOf(files)) {
    for (const grid of gridsOf(part)) grid.editMarked(Mark.Object, (cell) => mapElements(cell, withoutPreview), "href");
    removeLoadedPreviews(part.root, paths);
  }
}
