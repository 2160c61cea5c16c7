/** Records edits as tracked changes. */
import type { OdfElement } from "@odfsmith/dom";
import type { OdfPackage } from "@odfsmith/pkg";
import { childOf, elementsIn, type Markup, markup, OdfError, textOf, withAttributes } from "@odfsmith/xml";
import { isParagraph } from "../../core/inline.js";
import { isBlockWrapper } from "../model/item.js";
import { withDifferencesMarked } from "./marking.js";
import { bareCopy, CHANGE_ID, changeMark, idOfRegion, regionsIn, storyAround, TRACKED, trackedIn } from "./regions.js";

/** By document, who edits it while its changes are tracked. */
export const TRACKERS = new WeakMap<OdfPackage, Tracker>();

/** Undefined while the changes in an element's document are not tracked. */
export const trackerOf = ({ part }: OdfElement): Tracker | undefined => part.files && TRACKERS.get(part.files);

/** Refuses an edit that the standard has no tracked change for. */
export function refuseIfTracked(element: OdfElement, edit: string): void {
  if (trackerOf(element)) throw new OdfError("unsupported", `${edit} cannot be tracked; do it with tracking off`);
}

/** The nearest block before or after another in the same run of blocks, with lists and sections passed through. */
function neighbourOf(block: OdfElement, direction: "previousSibling" | "nextSibling"): OdfElement | undefined {
  for (let node = block.node[direction]; node; node = node[direction]) {
    if (node.nodeType !== node.ELEMENT_NODE) continue;
    const found = edgeOf(block.part.wrap(node as OdfElement["node"]), direction === "nextSibling" ? 0 : -1);
    if (found) return found;
  }
  return block.parent?.name.startsWith("text:list") ? neighbourOf(block.parent, direction) : undefined;
}

/** The first or last paragraph or table of a block. */
function edgeOf(block: OdfElement, index: 0 | -1): OdfElement | undefined {
  if (isParagraph(block) || block.name === "table:table") return block;
  const inner = isBlockWrapper(block.name) ? block.children().flatMap((child) => edgeOf(child, index) ?? []) : [];
  return inner.at(index);
}

const paragraphOrNone = (block: OdfElement | undefined): OdfElement | undefined =>
  block && isParagraph(block) ? block : undefined;

/** The mark of a change that is the very first or last thing in a paragraph. */
function edgeMarkOf(block: OdfElement | undefined, index: 0 | -1): OdfElement | undefined {
  const edge = paragraphOrNone(block)?.children().at(index);
  const beyond = index === 0 ? edge?.node.previousSibling : edge?.node.nextSibling;
  return edge?.name.startsWith("text:change") && !beyond ? edge : undefined;
}

/** One author's edits of one document. */
export class Tracker {
  readonly author: string;
  /** Undefined for the time of each edit. */
  readonly date: string | undefined;
  readonly #taken: Set<string>;
  readonly #insertions = new Set<string>();
  /** Insertions that have lost all their text, and whose records go with the next `store`. */
  readonly #withdrawn = new Set<string>();
  #count = 0;

  /** `roots` are those of the parts, whose ids new changes must not take. */
  constructor(author: string, date: string | undefined, roots: readonly Markup[]) {
    this.author = author;
    this.date = date;
    const elements = roots.flatMap((root) => [...elementsIn(root)]);
    this.#taken = new Set(elements.flatMap(({ attributes }) => attributes["xml:id"] ?? attributes["text:id"] ?? []));
    for (const tracked of elements.filter(({ name }) => name === TRACKED)) {
      for (const { id, type, change } of regionsIn(tracked).values()) {
        const creator = childOf(childOf(change, "office:change-info"), "dc:creator");
        if (type === "insertion" && creator && textOf(creator) === author) this.#insertions.add(id);
      }
    }
  }

  /** A paragraph's new markup, with marks for how its text differs from the old. The records are added to `records`. */
  compare(old: Markup, changed: Markup, records: Markup[]): Markup {
    return withDifferencesMarked(old, changed, {
      record: (name, content) => this.#record(name, content, records),
      insertions: this.#insertions,
      withdraw: (id) => this.#withdrawn.add(id),
    });
  }

  /** Adds records to the story around an element. */
  store(element: OdfElement, records: readonly Markup[]): void {
    const story = storyAround(element);
    if (story && this.#withdrawn.size > 0) {
      for (const region of trackedIn(story)?.children() ?? [])
        if (this.#withdrawn.delete(idOfRegion(region.tag()))) region.remove();
    }
    if (!story || records.length === 0) return;
    const forms = story.name === "office:text" ? story.child("office:forms") : undefined;
    const tracked =
      trackedIn(story) ?? story.add(markup(TRACKED), forms ? forms.node.nextSibling : story.node.firstChild);
    // An id must be unique in its part, and ODF 1.2 brought a second attribute for it.
    const isOld = Number(story.part.files?.version ?? 1.1) < 1.2;
    for (const record of records) tracked.add(isOld ? withAttributes(record, { "xml:id": undefined }) : record, null);
  }

  /** Marks blocks that have just been added side by side, with the break between them and a paragraph beside them. */
  inserted(first: OdfElement, last: OdfElement = first): void {
    const id = this.#add(first, "text:insertion", []);
    const start = changeMark("text:change-start", id);
    const end = changeMark("text:change-end", id);
    const next = paragraphOrNone(neighbourOf(last, "nextSibling"));
    const previous = paragraphOrNone(neighbourOf(first, "previousSibling"));
    const top = paragraphOrNone(edgeOf(first, 0));
    const bottom = paragraphOrNone(edgeOf(last, -1));
    if (previous && bottom) {
      previous.add(start, null);
      bottom.add(end, null);
      return;
    }
    if (top) top.add(start, top.node.firstChild);
    else first.parent?.add(start, first.node);
    if (next) next.add(end, next.node.firstChild);
    else last.parent?.add(end, last.node.nextSibling);
  }

  /** Marks the break between a paragraph and the one that was split off it. */
  split(first: OdfElement, second: OdfElement): void {
    const id = this.#add(first, "text:insertion", []);
    first.add(changeMark("text:change-start", id), null);
    second.add(changeMark("text:change-end", id), second.node.firstChild);
  }

  /** Call before a block is removed. It leaves a mark, and keeps the block in the record. */
  removing(block: OdfElement): void {
    if (this.#withdrawBlock(block)) return;
    let gone = block.toMarkup();
    let outermost = block;
    for (let around = block.parent; around?.name.startsWith("text:list"); around = around.parent) {
      gone = { ...bareCopy(around.tag()), children: [gone] };
      outermost = around;
    }
    const next = paragraphOrNone(neighbourOf(block, "nextSibling"));
    const previous = paragraphOrNone(neighbourOf(block, "previousSibling"));
    const record = (blocks: Markup[]): Markup => changeMark("text:change", this.#add(block, "text:deletion", blocks));
    if (next) next.add(record([gone, bareCopy(next.tag())]), next.node.firstChild);
    else if (previous && isParagraph(block) && previous.text !== "")
      previous.add(record([bareCopy(previous.tag()), gone]), null);
    else outermost.parent?.add(record([gone]), outermost.node.nextSibling);
  }

  /** If the author has added a paragraph, its insertion is taken back and no deletion is recorded. */
  #withdrawBlock(block: OdfElement): boolean {
    const marks = [...elementsIn(block.toMarkup())].filter(({ attributes }) => CHANGE_ID in attributes);
    if (!isParagraph(block) || !marks.every(({ attributes }) => this.#insertions.has(attributes[CHANGE_ID] ?? "")))
      return false;
    const pairs = [
      { start: edgeMarkOf(neighbourOf(block, "previousSibling"), -1), end: edgeMarkOf(block, -1) },
      { start: edgeMarkOf(block, 0), end: edgeMarkOf(neighbourOf(block, "nextSibling"), 0) },
    ];
    for (const { start, end } of pairs) {
      const id = start?.getRaw(CHANGE_ID);
      if (start?.name !== "text:change-start" || id === undefined || id !== end?.getRaw(CHANGE_ID)) continue;
      start.remove();
      end.remove();
      this.#withdrawn.add(id);
      this.store(block, []);
      return true;
    }
    return false;
  }

  #add(element: OdfElement, name: string, content: readonly Markup[]): string {
    const records: Markup[] = [];
    const id = this.#record(name, content, records);
    this.store(element, records);
    return id;
  }

  #record(name: string, content: readonly Markup[], records: Markup[]): string {
    do this.#count++;
    while (this.#taken.has(`change${this.#count}`));
    const id = `change${this.#count}`;
    if (name === "text:insertion") this.#insertions.add(id);
    const date = this.date ?? new Date().toISOString().replace(/\..*/, "");
    const info = markup("office:change-info", {}, [
      markup("dc:creator", {}, [this.author]),
      markup("dc:date", {}, [date]),
    ]);
    records.push(
      markup("text:changed-region", { "xml:id": id, "text:id": id }, [markup(name, {}, [info, ...content])]),
    );
    return id;
  }
}
