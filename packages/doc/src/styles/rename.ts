import type { OdfElement, XmlPart } from "@odfsmith/dom";
import { type Markup, mapElements, withAttributes } from "@odfsmith/xml";
import { isStyleReference } from "./meaning.js";

/** Maps every name in an element that may be an automatic style's. */
export function renameStyles(root: Markup, rename: (name: string) => string): Markup {
  return mapElements(root, (element) => {
    let result = element;
    for (const [key, value] of Object.entries(element.attributes)) {
      if (!isStyleReference(key)) continue;
      const renamed = key.endsWith("names") ? value.split(" ").map(rename).join(" ") : rename(value);
      if (renamed !== value) result = withAttributes(result, { [key]: renamed });
    }
    return result;
  });
}

/** Makes all that uses the style `from` use `to`. */
export function renameInPart(part: XmlPart, from: string, to: string): void {
  const renamed = (element: Markup): Markup => renameStyles(element, (name) => (name === from ? to : name));
  const visit = (element: OdfElement): void => {
    const tag = element.tag();
    const { attributes } = renamed(tag);
    if (attributes !== tag.attributes)
      for (const [key, value] of Object.entries(attributes))
        if (value !== tag.attributes[key]) element.setRaw(key, value);
    for (const child of element.loadedChildren()) visit(child);
  };
  visit(part.root);
  for (const row of part.deferred.below(part.tree.document)) {
    if (!row.bytes().includes(from)) continue;
    row.setTag(renamed(row.tag));
    row.edit((cells) => {
      for (const run of cells.runs) if (run.repeat > 0) cells.replace(run, renamed(cells.markup(run)));
    });
  }
}
