/** Some programs leave deleted text in its paragraph, between two marks. It is kept from being read, found or replaced. */
import type { OdfElement } from "@odfsmith/dom";
import { childrenOf, type Markup, markup } from "@odfsmith/xml";
import { isParagraph } from "../../core/inline.js";
import { inlineContent } from "../../core/paragraphs.js";
import { Item } from "../model/item.js";
import { CHANGE_ID, regionsIn, storyAround, trackedIn } from "./regions.js";

/** Follows the marks of such deletions through a story. */
export class Concealer {
  readonly #ids: ReadonlySet<string>;
  readonly #open: Set<string>;

  constructor(ids: ReadonlySet<string>, open: Iterable<string> = []) {
    this.#ids = ids;
    this.#open = new Set(open);
  }

  /** Undefined if the records have no such deletion. */
  static for(tracked: Markup): Concealer | undefined {
    const inline = [...regionsIn(tracked).values()].filter(
      ({ type, deleted }) => type === "deletion" && deleted.length === 0,
    );
    return inline.length > 0 ? new Concealer(new Set(inline.map(({ id }) => id))) : undefined;
  }

  /** One that goes on from here by itself. */
  fork(): Concealer {
    return new Concealer(this.#ids, this.#open);
  }

  /** Takes note of the next element. */
  pass({ name, attributes }: Markup): void {
    const id = attributes[CHANGE_ID];
    if (id === undefined || !this.#ids.has(id)) return;
    if (name === "text:change-start") this.#open.add(id);
    else this.#open.delete(id);
  }

  /** Turns what is deleted in the next paragraph into items that positions do not count. */
  conceal({ children }: Item): void {
    for (const [index, item] of [...children.items].entries()) {
      this.pass(item.tag);
      if (this.#open.size === 0 || item.kind === "other") continue;
      const content = item.kind === "text" ? inlineContent(item.text) : [item.tag];
      children.splice(index, 1, [new Item("other", markup("text:span", {}, content), item.chain)]);
    }
  }
}

const byRecords = new WeakMap<OdfElement, { revision: number; concealer: Concealer | undefined }>();
const byStory = new WeakMap<OdfElement, { revision: number; atStart: Map<OdfElement, Concealer> }>();

function statesIn(story: OdfElement, concealer: Concealer): Map<OdfElement, Concealer> {
  const atStart = new Map<OdfElement, Concealer>();
  const visit = (element: OdfElement): void => {
    if (isParagraph(element)) atStart.set(element, concealer.fork());
    else if (element.name.startsWith("text:change-")) concealer.pass(element.tag());
    for (const child of element.children()) visit(child);
  };
  visit(story);
  return atStart;
}

/** What conceals the deleted text of a paragraph in a document, if it can have any. */
export function concealerFor(paragraph: OdfElement): Concealer | undefined {
  const story = storyAround(paragraph);
  const tracked = trackedIn(story);
  if (!story || !tracked) return undefined;
  if (byRecords.get(tracked)?.revision !== tracked.revision) {
    // Records that hold their deleted text are the usual kind, and a long list of them need not be read whole.
    const isBare = (region: OdfElement): boolean => region.child("text:deletion")?.children().length === 1;
    const bare = tracked
      .children()
      .filter(isBare)
      .map((region) => region.toMarkup());
    byRecords.set(tracked, { revision: tracked.revision, concealer: Concealer.for(markup(tracked.name, {}, bare)) });
  }
  const concealer = byRecords.get(tracked)?.concealer;
  if (!concealer) return undefined;
  if (byStory.get(story)?.revision !== story.revision)
    byStory.set(story, { revision: story.revision, atStart: statesIn(story, concealer.fork()) });
  return byStory.get(story)?.atStart.get(paragraph)?.fork();
}

/** Whether the records of a story have any such deletion. */
export function hasInlineDeletions(story: Markup): boolean {
  return childrenOf(story, "text:tracked-changes").some((tracked) => Concealer.for(tracked));
}
