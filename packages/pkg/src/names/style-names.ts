import { type Markup, mapElements, withAttributes } from "@odfsmith/xml";

const NEVER_AUTOMATIC = /^style:(?:parent-style-name|next-style-name|font-style-name)/;

/** Whether an attribute may name automatic styles: one, or several parted by spaces. */
export function isStyleReference(attribute: string): boolean {
  // This runs for every attribute, and the last letter rules out most.
  const last = attribute.length - 1;
  if (attribute[last] !== "e" && attribute[last] !== "s") return false;
  return (
    /(?:style-name|class-names|page-layout-name|style-override)$/.test(attribute) && !NEVER_AUTOMATIC.test(attribute)
  );
}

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
