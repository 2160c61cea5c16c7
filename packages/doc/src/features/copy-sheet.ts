import { Mark } from "@odfsmith/dom";
import { crc32, kindOf, type OdfPackage } from "@odfsmith/pkg";
import { isElement, type Markup, mapElements, type Node, withAttributes } from "@odfsmith/xml";
import { pathOfLink } from "../embedding/links.js";
import { followWithin } from "../sheet/follow.js";
import type { Grid } from "../sheet/grid.js";
import type { OnSheet } from "../sheet/place.js";
import { addGrid } from "../sheet/sheet-list.js";

/** Attributes that are, or refer to, an id, which must be unique in the document. */
const IDS = /^(xml:id|(draw|form|text):id|draw:(control|start-shape|end-shape|caption-id)|form:for)$/;

/** Makes the elements of a copy independent of their originals: ids get a suffix, and objects are copied. */
class Renewer {
  /** The copies of charts made so far. */
  readonly charts: OdfPackage[] = [];
  readonly #files: OdfPackage;
  readonly #suffix: string;

  constructor(files: OdfPackage, suffix: string) {
    this.#files = files;
    this.#suffix = suffix;
  }

  readonly renew = (element: Markup): Markup => {
    const files = this.#files;
    const ids = Object.entries(element.attributes).filter(([key]) => IDS.test(key));
    const changes: Record<string, string> = Object.fromEntries(ids.map(([key, id]) => [key, id + this.#suffix]));

    const path = element.name === "draw:object" && pathOfLink(element.attributes["xlink:href"]);
    if (path && files.has(`${path}/content.xml`)) {
      const child = files.insert(files.subDocument(path));
      changes["xlink:href"] = `./${child.name}`;
      if (kindOf(child.mediaType) === "chart") this.charts.push(files.subDocument(child.name));
    }
    return Object.keys(changes).length > 0 ? withAttributes(element, changes) : element;
  };
}

/** References to the sheet itself become references to the copy, and its embedded objects are copied too. */
export function copySheet({ book, grid }: OnSheet, name: string, index = book.grids.indexOf(grid) + 1): Grid {
  grid.checkPresent();
  const copy = addGrid(book, name, index);
  book.results.sheetsWillChange(true);
  const { part, node } = copy.element;
  const { tree, deferred } = part;
  const { renew, charts } = new Renewer(book.files, `-${crc32(`${name} ${part.revision}`).toString(36)}`);

  const copyChildren = (from: Node, to: Node): void => {
    for (let child = from.firstChild; child; child = child.nextSibling) {
      if (deferred.copyRows(child, deferred, to)) continue;
      if (isElement(child)) copyChildren(child, tree.create(renew(tree.tagOf(child)), to));
      else tree.append(to, tree.document.importNode(child, false));
    }
  };
  part.touch(node);
  while (node.firstChild) tree.remove(node.firstChild);
  tree.setAttributes(node, withAttributes(renew(grid.element.tag()), { "table:name": name }));
  copyChildren(grid.element.node, node);
  copy.isNew = grid.isNew;

  // The rows were copied as bytes, so the objects in their cells are still those of the original.
  copy.editMarked(Mark.Object, (cell) => mapElements(cell, renew));
  followWithin(copy, charts, { kind: "rename", sheet: grid.name, to: name });
  book.forget();
  book.results.sheetsWillChange(false);
  return copy;
}
