/** Merges an XML part into ours. The rows of sheets are not its business. */
import type { OdfElement } from "@odfsmith/dom";
import { elementsIn, type Markup, mapElements, markup, withAttributes } from "@odfsmith/xml";
import { successor } from "../operations/xml/elements.js";
import { isSheet, isTextBody, visibleChildren, visibleMarkup } from "../operations/xml/outline.js";
import { mergeChildren, SHEET } from "./children.js";
import { mapSides, type Sides } from "./conflict.js";
import type { Merger } from "./merger.js";

/** These may hold rows or text that are still bytes, so they are entered one by one, and never taken whole. */
const isEntered = (element: OdfElement): boolean =>
  element.name === "office:body" || element.name === "office:spreadsheet" || isSheet(element) || isTextBody(element);
const standIn = (element: OdfElement): Markup =>
  markup(element.name, { "table:name": isSheet(element) ? element.getRaw("table:name") : undefined });

/** Each side's ids were its own. One that is now there twice stays on the first, and a list goes on from the last if its own has gone. */
function withSoundIds(body: Markup): Markup {
  const ids = new Set([...elementsIn(body)].map(({ attributes }) => attributes["xml:id"]));
  const seen = new Set<string>();
  return mapElements(body, (element) => {
    const { "xml:id": id, "text:continue-list": continued } = element.attributes;
    const isSecond = id !== undefined && seen.size === seen.add(id).size;
    const own = isSecond
      ? withAttributes(element, { "xml:id": undefined, "text:id": undefined, "draw:id": undefined })
      : element;
    return continued === undefined || ids.has(continued)
      ? own
      : withAttributes(own, { "text:continue-list": undefined, "text:continue-numbering": true });
  });
}

/** Makes their changes to an element in ours, in place. An element that a side lacks counts as empty. */
export function mergeElement(
  merger: Merger,
  elements: Sides<OdfElement | undefined> & { ours: OdfElement },
  place: string,
): void {
  const { ours } = elements;
  const none = markup(ours.name);
  if (isTextBody(ours)) {
    const { markup: own, checkIn } = ours.checkOut();
    const merged = merger.element(
      { base: elements.base?.checkOut().markup ?? none, ours: own, theirs: elements.theirs?.checkOut().markup ?? none },
      place,
    );
    if (merged !== own) checkIn(withSoundIds(merged));
    return;
  }
  // A root's version is the document's, and is merged with that.
  const tag = ours.parent
    ? merger.tag(
        mapSides(elements, (element) => element?.tag() ?? none),
        place,
      )
    : ours.tag();
  for (const name of Object.keys({ ...ours.attributes, ...tag.attributes })) {
    if (!name.startsWith("xmlns") && tag.attributes[name] !== ours.getRaw(name))
      ours.setRaw(name, tag.attributes[name]);
  }
  const children = mapSides(elements, (element) => (element ? visibleChildren(element) : []));
  const lists = mapSides(children, (list) =>
    list.map((child) => (isEntered(child) ? standIn(child) : visibleMarkup(child))),
  );
  const nodes = new Map(lists.ours.map((each, index) => [each, children.ours[index]]));
  const merged = mergeChildren(merger, isSheet(ours) ? SHEET : ours.name, lists, place);
  let next: OdfElement | undefined;
  for (const element of merged.toReversed()) {
    next = nodes.get(element) ?? ours.add(element, successor(ours, next, element.name));
    nodes.delete(element);
  }
  for (const old of nodes.values()) old?.remove();
  for (const child of visibleChildren(ours).filter(isEntered)) {
    const key = JSON.stringify(standIn(child));
    const partners = mapSides(children, (list) =>
      list.find((other) => isEntered(other) && JSON.stringify(standIn(other)) === key),
    );
    mergeElement(
      merger,
      { ...partners, ours: child },
      `${place}/${child.name}${isSheet(child) ? `[${child.getRaw("table:name")}]` : ""}`,
    );
  }
}
