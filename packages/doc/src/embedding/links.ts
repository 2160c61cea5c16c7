/** Finds and removes what shows a file or sub-document in a document. */
import { findPart, Mark, type OdfElement, type XmlPart } from "@odfsmith/dom";
import { type OdfPackage, resolveLink } from "@odfsmith/pkg";
import { childrenOf, elementsIn, isMarkup, type Markup, mapElements } from "@odfsmith/xml";
import { Grid } from "../sheet/grid.js";

function targetOf({ attributes }: Markup): string | undefined {
  const href = attributes["xlink:href"];
  return href ? resolveLink("", href)?.replace(/\/$/, "") : undefined;
}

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
    for (const root of [part.root.toMarkup(), ...cells])
      for (const element of elementsIn(root)) paths.add(targetOf(element) ?? "");
  }
  paths.delete("");
  return paths;
}

/** Removes the frames that show the sub-document at `path`. */
export function removeFrames(files: OdfPackage, path: string): void {
  const shows = (element: Markup): boolean =>
    (element.name === "draw:frame" || element.name === "draw:a") &&
    childrenOf(element).some(
      (child) =>
        (child.name === "draw:object" && targetOf(child) === path) || (element.name === "draw:a" && shows(child)),
    );
  const prune = (element: Markup): Markup => {
    const children = element.children.filter(
      (child) => !(isMarkup(child) && shows(child) && element.name !== "draw:a"),
    );
    return children.length < element.children.length ? { ...element, children } : element;
  };
  const visit = (element: OdfElement): void => {
    const { parent } = element;
    if ((element.name === "draw:frame" || element.name === "draw:a") && shows(element.toMarkup())) {
      // The schema does not allow an empty list of shapes.
      (parent?.name === "table:shapes" && parent.children().length === 1 ? parent : element).remove();
    } else for (const child of element.loadedChildren()) visit(child);
  };
  for (const part of partsOf(files)) {
    for (const grid of gridsOf(part)) grid.editMarked(Mark.Object, (cell) => mapElements(cell, prune), "href");
    visit(part.root);
  }
}
