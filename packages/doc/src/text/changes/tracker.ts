/** Records edits as tracked changes. */
import type { OdfElement } from "@odfsmith/dom";
import type { OdfPackage } from "@odfsmith/pkg";
import { elementsIn, type Markup, markup, OdfError, withAttributes } from "@odfsmith/xml";
import { isParagraph } from "../../core/inline.js";
import { loadDiff } from "../../lazy.cjs";
import { Item, isBlockWrapper } from "../model/item.js";
import { CHANGE_ID, storyAround, TRACKED, trackedIn } from "./regions.js";

/** By document, who edits it while its changes are tracked. */
export const TRACKERS = new WeakMap<OdfPackage, Tracker>();

/** Undefined while the changes in an element's document are not tracked. */
export const trackerOf = ({ part }: OdfElement): Tracker | undefined => part.files && TRACKERS.get(part.files);

/** Refuses an edit that the standard has no tracked change for. */
export function refuseIfTracked(element: OdfElement, edit: string): void {
  if (trackerOf(element)) throw new OdfError("unsupported", `${edit} cannot be tracked; do it with tracking off`);
}

/** Beyond so many differing words, a paragraph counts as rewritten. */
const MOST_EDITS = 500;

const mark = (name: string, id: string): Markup => markup(name, { [CHANGE_ID]: id });
const isComment = ({ kind }: Item): boolean => kind === "comment" || kind === "commentEnd";
/** Marks and comments are no text, so adding or removing one is no change. */
const isCompared = (item: Item): boolean =>
  !isComment(item) && (item.kind !== "other" || item.tag.name === "text:note");

/** The items of a paragraph, with each word and each sign by itself. */
function wordsOf(paragraph: Markup): Item[] {
  return new Item("paragraph", paragraph).children.items.flatMap((item) =>
    item.kind === "text"
      ? (item.text.match(/[\p{L}\p{N}\p{M}]+|./gsu) ?? []).map((word) => Item.text(word, item.chain))
      : item,
  );
}

function paragraphWith(tag: Markup, items: readonly Item[]): Markup {
  const paragraph = new Item("paragraph", { ...tag, children: [] });
  paragraph.edit().splice(0, 0, items);
  return paragraph.toMarkup();
}

const lettersOf = (items: readonly Item[]): Item[] =>
  items.flatMap((item) =>
    item.kind === "text" ? [...item.text].map((letter) => Item.text(letter, item.chain)) : item,
  );

/** The words to compare. One that a change of format runs through is still one word. */
function unitsOf(words: readonly Item[]): { key: string; items: Item[] }[] {
  const units: { key: string; items: Item[] }[] = [];
  const isWord = (text: string): boolean => /^[\p{L}\p{N}\p{M}]+$/u.test(text);
  for (const item of words.filter(isCompared)) {
    const last = units.at(-1);
    const key = item.kind === "text" ? item.text : JSON.stringify(item.tag);
    if (last && isWord(last.key) && isWord(key)) {
      last.key += key;
      last.items.push(item);
    } else units.push({ key, items: [item] });
  }
  return units;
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

/** One author's edits of one document. */
export class Tracker {
  readonly author: string;
  /** Undefined for the time of each edit. */
  readonly date: string | undefined;
  readonly #taken: Set<string>;
  #count = 0;

  /** `roots` are those of the parts, whose ids new changes must not take. */
  constructor(author: string, date: string | undefined, roots: readonly Markup[]) {
    this.author = author;
    this.date = date;
    const elements = roots.flatMap((root) => [...elementsIn(root)]);
    this.#taken = new Set(elements.flatMap(({ attributes }) => attributes["xml:id"] ?? attributes["text:id"] ?? []));
  }

  /** A paragraph's new markup, with marks for how its text differs from the old. The records are added to `records`. */
  compare(old: Markup, changed: Markup, records: Markup[]): Markup {
    const words = wordsOf(changed);
    const before = unitsOf(wordsOf(old));
    const after = unitsOf(words);
    const parts = loadDiff().diffArrays(before, after, {
      comparator: (a, b) => a.key === b.key,
      maxEditLength: MOST_EDITS,
    }) ?? [
      { removed: true, added: false, value: before },
      { removed: false, added: true, value: after },
    ];

    // By the item that they stand before, or for the ends of insertions, after.
    const leading = new Map<Item | undefined, Markup[]>();
    const trailing = new Map<Item | undefined, Markup>();
    let index = 0;
    for (const { added, removed, value } of parts.filter((part) => part.value.length > 0)) {
      const next = after[index]?.items[0];
      const lead = (element: Markup): unknown => leading.set(next, [...(leading.get(next) ?? []), element]);
      if (!removed) index += value.length;
      if (removed) {
        const gone = paragraphWith(bareCopy(old), lettersOf(value.flatMap(({ items }) => items)));
        lead(mark("text:change", this.#record("text:deletion", [gone], records)));
      } else if (added) {
        const id = this.#record("text:insertion", [], records);
        lead(mark("text:change-start", id));
        trailing.set(after[index - 1]?.items.at(-1), mark("text:change-end", id));
      }
    }
    if (leading.size === 0) return changed;
    const asItems = (marks: readonly (Markup | undefined)[] = []): Item[] =>
      marks.flatMap((each) => (each ? new Item("other", each) : []));
    const marked = words.flatMap((item) => [...asItems(leading.get(item)), item, ...asItems([trailing.get(item)])]);
    return paragraphWith(changed, [...marked, ...asItems(leading.get(undefined))]);
  }

  /** Adds records to the story around an element. */
  store(element: OdfElement, records: readonly Markup[]): void {
    const story = storyAround(element);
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
    const start = mark("text:change-start", id);
    const end = mark("text:change-end", id);
    const next = paragraphOrNone(neighbourOf(last, "nextSibling"));
    const previous = paragraphOrNone(neighbourOf(first, "previousSibling"));
    const top = paragraphOrNone(edgeOf(first, 0));
    const bottom = paragraphOrNone(edgeOf(last, -1));
    if (!next && previous && bottom) {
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
    first.add(mark("text:change-start", id), null);
    second.add(mark("text:change-end", id), second.node.firstChild);
  }

  /** Call before a block is removed. It leaves a mark, and keeps the block in the record. */
  removing(block: OdfElement): void {
    let gone = block.toMarkup();
    let outermost = block;
    for (let around = block.parent; around?.name.startsWith("text:list"); around = around.parent) {
      gone = { ...bareCopy(around.tag()), children: [gone] };
      outermost = around;
    }
    const next = paragraphOrNone(neighbourOf(block, "nextSibling"));
    const previous = paragraphOrNone(neighbourOf(block, "previousSibling"));
    const record = (blocks: Markup[]): Markup => mark("text:change", this.#add(block, "text:deletion", blocks));
    if (next) next.add(record([gone, bareCopy(next.tag())]), next.node.firstChild);
    else if (previous && isParagraph(block) && previous.text !== "")
      previous.add(record([bareCopy(previous.tag()), gone]), null);
    else outermost.parent?.add(record([gone]), outermost.node.nextSibling);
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

/** An empty element like another, without what must be unique. */
function bareCopy({ name, attributes }: Markup): Markup {
  return markup(name, { ...attributes, "xml:id": undefined, "text:id": undefined });
}
