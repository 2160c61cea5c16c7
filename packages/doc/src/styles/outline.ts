/** The style that numbers the headings of a text. */
import type { OdfPackage } from "@odfsmith/pkg";
import { childrenOf, type Markup, markup } from "@odfsmith/xml";
import { entriesOf, STYLES } from "./shelves.js";

/** Undefined if the document has none. */
export function outlineOf(files: OdfPackage): Markup | undefined {
  return entriesOf(files, STYLES).find(({ name }) => name === "text:outline-style");
}

/** A named list style with the same levels. */
export function asListStyle(outline: Markup): Markup {
  const levels = childrenOf(outline).map((level) => ({ ...level, name: "text:list-level-style-number" }));
  return markup(
    "text:list-style",
    { "style:name": "Heading_20_numbers", "style:display-name": "Heading numbers" },
    levels,
  );
}
