/** Each side chose its names and ids by itself. This makes them unique again in the merged body. */
import { elementsIn, type Markup, mapElements, withAttributes } from "@odfsmith/xml";
import { isNumberedPage } from "../../derived/noise.js";

/** By element, the attribute whose value an office suite chooses, and wants only once. */
const UNIQUE = new Map([
  ["table:table", "table:name"],
  ["text:section", "text:name"],
  ["draw:frame", "draw:name"],
]);

/** An id that is there twice stays on the first, and a list goes on from the last if its own has gone. */
function withSoundIds(body: Markup): Markup {
  const ids = new Set([...elementsIn(body)].map(({ attributes }) => attributes["xml:id"]));
  const seen = new Set<string>();
  return mapElements(body, (element) => {
    const { "xml:id": id, "text:continue-list": continued } = element.attributes;
    const isSecond = id !== undefined && seen.has(id);
    if (id !== undefined) seen.add(id);
    const own = isSecond
      ? withAttributes(element, { "xml:id": undefined, "text:id": undefined, "draw:id": undefined })
      : element;
    if (continued === undefined || (ids.has(continued) && seen.has(continued))) return own;
    return withAttributes(own, { "text:continue-list": undefined, "text:continue-numbering": true });
  });
}

function withUniqueNames(body: Markup): Markup {
  const keyOf = ({ name, attributes }: Markup): string | undefined => {
    const own = attributes[UNIQUE.get(name) ?? ""];
    return own && `${name} ${own}`;
  };
  const taken = new Set([...elementsIn(body)].map(keyOf));
  const seen = new Set<string>();
  return mapElements(body, (element) => {
    const key = keyOf(element);
    if (!key) return element;
    if (!seen.has(key)) {
      seen.add(key);
      return element;
    }
    let count = 2;
    while (taken.has(`${key}_${count}`)) count++;
    taken.add(`${key}_${count}`);
    return withAttributes(element, {
      [UNIQUE.get(element.name) ?? ""]: `${key.slice(element.name.length + 1)}_${count}`,
    });
  });
}

function withPagesNumbered(body: Markup): Markup {
  let number = 1;
  // Children come before their parents, so the count rises once a page is done.
  return mapElements(body, (element) => {
    if (element.name === "draw:page-thumbnail" && "draw:page-number" in element.attributes)
      return withAttributes(element, { "draw:page-number": number });
    if (element.name !== "draw:page") return element;
    number++;
    return isNumberedPage(element) ? withAttributes(element, { "draw:name": `page${number - 1}` }) : element;
  });
}

/** The body of a text, a presentation or a drawing, with each id and name once. */
export function withUniqueIds(body: Markup): Markup {
  return withSoundIds(body.name === "office:text" ? withUniqueNames(body) : withPagesNumbered(body));
}
