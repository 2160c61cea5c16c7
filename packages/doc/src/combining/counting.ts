/** Keeps the lists, headings and captions of an appended text from counting on from those before it. */
import { isMarkup, type Markup, markup, withAttributes } from "@odfsmith/xml";
import { withProperties } from "../styles/properties.js";
import { MAX_LEVEL } from "../text/list-levels.js";
import { labelsIn } from "../text/numbering.js";
import type { TextStyles } from "../text/text-styles.js";

const STYLE = "text:style-name";
const LIST_STYLE = "style:list-style-name";

/** Maps elements in the order of the text. What `change` replaces is not entered, unless it says so by returning undefined. */
function mapInOrder(element: Markup, change: (element: Markup) => Markup | undefined): Markup {
  const changed = change(element);
  if (changed) return changed;
  const children = element.children.map((child) => (isMarkup(child) ? mapInOrder(child, change) : child));
  return children.every((child, index) => child === element.children[index]) ? element : { ...element, children };
}

/** The first list of each style has nothing to go on from in its own text. */
export function withFreshLists(story: Markup): Markup {
  const seen = new Set<string | undefined>();
  return mapInOrder(story, (element) => {
    if (element.name !== "text:list") return undefined;
    const isFirst = !seen.has(element.attributes[STYLE]);
    seen.add(element.attributes[STYLE]);
    return isFirst ? withAttributes(element, { "text:continue-numbering": undefined }) : element;
  });
}

/** The first caption of each kind says that it is the first. */
export function withFreshCaptions(story: Markup): Markup {
  const seen = new Set<string | undefined>();
  return mapInOrder(story, (element) => {
    if (element.name === "text:tracked-changes") return element;
    if (element.name !== "text:sequence") return undefined;
    const { "text:name": name, "text:formula": formula = "ooow:+1" } = element.attributes;
    const isFirst = !seen.has(name) && /\+\s*1$/.test(formula);
    seen.add(name);
    return isFirst ? withAttributes(element, { "text:formula": `${/^\w+:/.exec(formula)?.[0] ?? ""}1` }) : element;
  });
}

/** Whether the outline style of a text gives any heading a number. */
export function numbersHeadings({ outline }: TextStyles): boolean {
  return outline?.children.some((level) => isMarkup(level) && level.attributes["style:num-format"]) ?? false;
}

/** The headings that the outline style numbers, by their place among all headings that lie in no list. */
export function numberedHeadings(story: Markup, styles: TextStyles): boolean[] {
  const labels = numbersHeadings(styles) ? labelsIn(story, styles) : undefined;
  const numbered: boolean[] = [];
  mapHeadings(story, (heading) => {
    numbered.push(labels?.has(heading) ?? false);
    return heading;
  });
  return numbered;
}

function mapHeadings(story: Markup, change: (heading: Markup) => Markup): Markup {
  return mapInOrder(story, (element) => {
    if (element.name === "text:h") return change(element);
    return /^text:(list|numbered-paragraph|tracked-changes)$/.test(element.name) ? element : undefined;
  });
}

/** The paragraph with a list style of its own. The indents that its named styles give stay on top of the list's. */
function withListStyle(paragraph: Markup, listStyle: string, styles: TextStyles): Markup {
  const old = paragraph.attributes[STYLE];
  const lineage = styles.lineage("paragraph", old).filter(({ name }) => name === "style:style");
  const listed = lineage.findIndex(
    ({ attributes }) => attributes[LIST_STYLE] || attributes["style:default-outline-level"],
  );
  const sets = lineage.slice(0, listed < 0 ? 1 : listed + 1).map((style) => styles.propertiesOf(style).paragraph);
  const indents = ["fo:margin-left", "fo:text-indent"].map((key) => [key, sets.find((set) => set?.[key])?.[key]]);
  const change = (style: Markup): Markup =>
    withAttributes(listStyle ? withProperties(style, "paragraph", Object.fromEntries(indents)) : style, {
      [LIST_STYLE]: listStyle,
    });
  return withAttributes(paragraph, { [STYLE]: styles.derive("paragraph", old, change) });
}

/** How the headings of an appended text are to be numbered in the document that it is now in. */
export interface HeadingPlan {
  /** From `numberedHeadings`. */
  readonly numbered: readonly boolean[];
  /** The list style that numbers them. Without one, the document's own outline does. */
  readonly listStyle: string | undefined;
  /** An id for the list that they make, if the document's version has such. */
  readonly listId: string | undefined;
}

/** A document has one outline, so headings that count by themselves become the items of a list. */
export function withHeadingNumbers(
  story: Markup,
  { numbered, listStyle, listId }: HeadingPlan,
  styles: TextStyles,
): Markup {
  const hasOutline = numbersHeadings(styles);
  let index = 0;
  let isFirst = true;
  return mapHeadings(story, (heading) => {
    if (!numbered[index++]) return hasOutline ? withListStyle(heading, "", styles) : heading;
    if (listStyle === undefined)
      return withListStyle(heading, styles.outline?.attributes["style:name"] ?? "Outline", styles);

    const { attributes } = heading;
    const start = attributes["text:restart-numbering"] === "true" ? (attributes["text:start-value"] ?? 1) : undefined;
    let item = markup("text:list-item", { "text:start-value": start }, [withListStyle(heading, listStyle, styles)]);
    const depth = Math.min(Number(attributes["text:outline-level"]) || 1, MAX_LEVEL);
    for (let level = 1; level < depth; level++)
      item = markup("text:list-item", {}, [markup("text:list", { "text:continue-numbering": true }, [item])]);
    const goingOn = listId ? { "text:continue-list": listId } : { "text:continue-numbering": true };
    const list = markup("text:list", { [STYLE]: listStyle, ...(isFirst ? { "xml:id": listId } : goingOn) }, [item]);
    isFirst = false;
    return list;
  });
}
