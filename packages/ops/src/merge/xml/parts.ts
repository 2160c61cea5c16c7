/** Merges an XML part into ours. The rows of sheets are not its business. */
import type { OdfElement } from "@odfsmith/dom";
import { type Markup, markup } from "@odfsmith/xml";
import { successor } from "../../operations/xml/elements.js";
import { isSheet, isTextBody, visibleChildren, visibleMarkup } from "../../operations/xml/outline.js";
import { mapSides, type Sides } from "../sides.js";
import type { Merger } from "./merger.js";
import { mergeByName } from "./named.js";
import { withUniqueIds } from "./unique.js";

type Elements = Sides<OdfElement | undefined> & { ours: OdfElement };

const hasPages = ({ name }: OdfElement): boolean => name === "office:presentation" || name === "office:drawing";

/** These may hold rows or text that are still bytes, so they are entered one by one, and never taken whole. */
const isEntered = (element: OdfElement): boolean =>
  element.name === "office:body" ||
  element.name === "office:spreadsheet" ||
  isSheet(element) ||
  isTextBody(element) ||
  hasPages(element);

const standIn = (element: OdfElement): Markup =>
  markup(element.name, { "table:name": isSheet(element) ? element.getRaw("table:name") : undefined });

function mergeBody(merger: Merger, elements: Elements, place: string): void {
  const { ours } = elements;
  const markupOf = (body: OdfElement | undefined): Markup => {
    if (!body) return markup(ours.name);
    return hasPages(body) ? visibleMarkup(body) : body.checkOut().markup;
  };
  const bodies = mapSides(elements, markupOf);
  const merged = merger.element(bodies, place);
  if (merged !== bodies.ours) ours.checkOut().checkIn(withUniqueIds(merged));
}

function mergeAttributes(merger: Merger, elements: Elements, place: string): void {
  const { ours } = elements;
  const { attributes } = merger.tag(
    mapSides(elements, (element) => element?.tag() ?? markup(ours.name)),
    place,
  );
  for (const name of Object.keys({ ...ours.attributes, ...attributes }))
    if (!name.startsWith("xmlns") && attributes[name] !== ours.getRaw(name)) ours.setRaw(name, attributes[name]);
}

/** Makes their changes to an element in ours, in place. An element that a side lacks counts as empty. */
export function mergeElement(merger: Merger, elements: Elements, place: string): void {
  const { ours } = elements;
  if (isTextBody(ours) || hasPages(ours)) {
    mergeBody(merger, elements, place);
    return;
  }
  // A root's version is the document's, and is merged with that.
  if (ours.parent) mergeAttributes(merger, elements, place);

  const children = mapSides(elements, (element) => (element ? visibleChildren(element) : []));
  const lists = mapSides(children, (list) =>
    list.map((child) => (isEntered(child) ? standIn(child) : visibleMarkup(child))),
  );
  const nodes = new Map(lists.ours.map((each, index) => [each, children.ours[index]]));
  let next: OdfElement | undefined;
  for (const element of mergeByName(merger, ours.name, lists, place).toReversed()) {
    next = nodes.get(element) ?? ours.add(element, successor(ours, next, element.name));
    nodes.delete(element);
  }
  for (const old of nodes.values()) old?.remove();

  for (const child of visibleChildren(ours).filter(isEntered)) {
    const key = JSON.stringify(standIn(child));
    const partners = mapSides(children, (list) =>
      list.find((other) => isEntered(other) && JSON.stringify(standIn(other)) === key),
    );
    const label = isSheet(child) ? `[${child.getRaw("table:name")}]` : "";
    mergeElement(merger, { ...partners, ours: child }, `${place}/${child.name}${label}`);
  }
}
