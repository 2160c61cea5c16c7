/** The records of tracked changes, and the marks that tie them to the text (part 3, section 5.5). */
import type { OdfElement } from "@odfsmith/dom";
import { childrenOf, isMarkup, type Markup, markup } from "@odfsmith/xml";

/** The element that holds the records of a story. */
export const TRACKED = "text:tracked-changes";
/** The attribute by which a mark names its record. */
export const CHANGE_ID = "text:change-id";

/** What a tracked change did. */
export type ChangeType = "insertion" | "deletion" | "format";

const TYPES: Readonly<Record<string, ChangeType>> = {
  "text:insertion": "insertion",
  "text:deletion": "deletion",
  "text:format-change": "format",
};

/** One record. */
export interface Region {
  readonly id: string;
  readonly type: ChangeType;
  /** The element with the author and date, and with what was deleted. */
  readonly change: Markup;
  /** The blocks that were deleted. None if they are still in the text, between two marks. */
  readonly deleted: readonly Markup[];
  /** The change that had inserted what was then deleted, if it was still open. */
  readonly earlier: Markup | undefined;
}

/** The id of a `text:changed-region`. */
export const idOfRegion = ({ attributes }: Markup): string => attributes["text:id"] ?? attributes["xml:id"] ?? "";

/** The records in a `text:tracked-changes`, by their ids. */
export function regionsIn(tracked: Markup | undefined): Map<string, Region> {
  const regions = new Map<string, Region>();
  for (const element of childrenOf(tracked, "text:changed-region")) {
    const [change, earlier] = childrenOf(element).filter(({ name }) => Object.hasOwn(TYPES, name));
    if (!change) continue;
    const type = TYPES[change.name] as ChangeType;
    const deleted = childrenOf(change).filter(({ name }) => type === "deletion" && name !== "office:change-info");
    const id = idOfRegion(element);
    regions.set(id, { id, type, change, deleted, earlier });
  }
  return regions;
}

/** The ids of the changes that have a mark within an element. */
export function idsMarkedIn(element: Markup, ids = new Set<string>()): Set<string> {
  const id = element.attributes[CHANGE_ID];
  if (id !== undefined) ids.add(id);
  for (const child of element.children) if (isMarkup(child)) idsMarkedIn(child, ids);
  return ids;
}

/** A story without the records of some ids. */
export function withoutRegions(story: Markup, goes: (id: string) => boolean): Markup {
  const children = story.children.map((child) => {
    if (!isMarkup(child) || child.name !== TRACKED) return child;
    return { ...child, children: childrenOf(child).filter((region) => !goes(idOfRegion(region))) };
  });
  return { ...story, children };
}

/** The body, header or footer that an element lies in, if that can have tracked changes. */
export function storyAround(element: OdfElement): OdfElement | undefined {
  let story: OdfElement | undefined = element;
  while (story && !/^(office:text|style:(header|footer)(-left|-first)?)$/.test(story.name)) story = story.parent;
  return story;
}

/** Only the forms may come before the records, so that a long story need not be searched. */
export function trackedIn(story: OdfElement | undefined): OdfElement | undefined {
  for (let node = story?.node.firstChild; story && node; node = node.nextSibling) {
    if (node.nodeType !== node.ELEMENT_NODE) continue;
    const child = story.part.wrap(node as OdfElement["node"]);
    if (child.name !== "office:forms") return child.name === TRACKED ? child : undefined;
  }
  return undefined;
}

/** The start, the end or the place of a change in the text. */
export const changeMark = (name: string, id: string): Markup => markup(name, { [CHANGE_ID]: id });

/** An empty element like another, without what must be unique, as the record of a deletion holds it. */
export function bareCopy({ name, attributes }: Markup): Markup {
  return markup(name, { ...attributes, "xml:id": undefined, "text:id": undefined });
}
