/** The levels of new list styles. */
import { type Markup, markup } from "@odfsmith/xml";

/** How many levels of lists and headings office suites have. */
export const MAX_LEVEL = 10;

const BULLETS = ["•", "◦", "▪"];

function levels(isNumbered: boolean, propertiesOf: (index: number) => Markup[]): Markup[] {
  return Array.from({ length: MAX_LEVEL }, (_, index) => {
    const label = isNumbered
      ? { "style:num-format": "1", "style:num-suffix": "." }
      : { "text:bullet-char": BULLETS[index % BULLETS.length] };
    const name = `text:list-level-style-${isNumbered ? "number" : "bullet"}`;
    return markup(name, { "text:level": index + 1, ...label }, propertiesOf(index));
  });
}

/** For a text: each level is a quarter of an inch further in. */
export function listLevels(isNumbered: boolean): Markup[] {
  return levels(isNumbered, (index) => {
    const alignment = {
      "text:label-followed-by": "listtab",
      "fo:text-indent": "-0.25in",
      "fo:margin-left": `${(index + 2) / 4}in`,
    };
    const mode = { "text:list-level-position-and-space-mode": "label-alignment" };
    return [markup("style:list-level-properties", mode, [markup("style:list-level-label-alignment", alignment)])];
  });
}

/** For a shape, in which office suites know only the older way to indent. */
export function drawnListLevels(isNumbered: boolean): Markup[] {
  return levels(isNumbered, (index) => [
    markup("style:list-level-properties", { "text:space-before": `${index}cm`, "text:min-label-width": "0.9cm" }),
    markup("style:text-properties", { "style:use-window-font-color": true, "fo:font-size": "100%" }),
  ]);
}
