/** The difference between two texts as tracked changes. Accepting them gives the new text, and rejecting them the old. */
import { type OdfDocument, TextDocument } from "@odfsmith/doc";
import { AutomaticStyles, Parts, Runs } from "@odfsmith/doc/inside";
import { isCell, type OdfElement, ROW, ROW_WRAPPERS } from "@odfsmith/dom";
import {
  type Content,
  elementsIn,
  isMarkup,
  type Markup,
  mapElements,
  markup,
  OdfError,
  withAttributes,
} from "@odfsmith/xml";
import { matchBlocks } from "../align/blocks.js";
import type { Matching } from "../align/matching.js";
import { applyAttrs } from "../attrs/attrs.js";
import { bagOf, STYLINGS, tagOf } from "../attrs/bag.js";
import { blockOf, textIn } from "../derived/blocks.js";

const WRAPPERS =
  /^text:(list(-item|-header)?|section|numbered-paragraph|index-(body|title)|table-of-content|[a-z]+-index|bibliography)$/;

/** The paragraphs and tables of a story, or the rows of a table, at whatever depth of lists and sections. */
function blocksIn(parent: OdfElement): OdfElement[] {
  return parent.children().flatMap((child) => {
    if (WRAPPERS.test(child.name) || ROW_WRAPPERS.has(child.name)) return blocksIn(child);
    return Runs.isParagraph(child) || child.name === "table:table" || child.name === ROW ? child : [];
  });
}

const cellsIn = (row: OdfElement): OdfElement[] => row.children().filter(({ name }) => isCell(name));
const widthOf = (table: OdfElement): number => cellsIn(blocksIn(table)[0] ?? table).length;

/** A tracked change cannot say that something moved, or that a table has other columns. Those go, and come anew. */
function match(old: readonly OdfElement[], now: readonly OdfElement[]): Matching {
  const blocksOf = (list: readonly OdfElement[]) =>
    list.map((element) => {
      const own = element.toMarkup();
      const block = blockOf(own, textIn(own));
      return element.name === "table:table"
        ? { ...block, kind: `table ${widthOf(element)}`, key: `${widthOf(element)} ${block.key}` }
        : block;
    });
  const matching = matchBlocks({ old: blocksOf(old), now: blocksOf(now) });
  for (const [from] of matching.moved()) matching.release(from);
  return matching;
}

class Redliner {
  readonly #tracker: Runs.Tracker;
  readonly #old: OdfDocument;
  readonly #now: OdfDocument;

  constructor(old: OdfDocument, now: OdfDocument, author: string) {
    this.#old = old;
    this.#now = now;
    this.#tracker = new Runs.Tracker(author, undefined, [Parts.bodyOf(now.content, "text").checkOut().markup]);
  }

  story(old: OdfElement, now: OdfElement): void {
    const before = blocksIn(old);
    const after = blocksIn(now);
    const matching = match(before, after);
    for (const [from, to] of matching.pairs()) this.#pair(before[from] as OdfElement, after[to] as OdfElement);
    for (const { from, fromEnd, to, toEnd } of matching.gaps()) {
      const gone = before.slice(from, fromEnd);
      const added = after.slice(to, toEnd);
      if (now.name === "table:table") this.#rows(gone, added, now, after[toEnd]);
      else this.#blocks(gone, added, now, { previous: after[to - 1], next: after[toEnd] });
    }
  }

  #pair(old: OdfElement, now: OdfElement): void {
    if (now.name === "table:table") this.story(old, now);
    else if (now.name === ROW)
      for (const [index, cell] of cellsIn(now).entries()) this.story(cellsIn(old)[index] ?? cell, cell);
    else this.#mark(this.#adopted(old, now), now);
  }

  #mark(old: Markup, now: OdfElement, text = now.toMarkup()): void {
    const records: Markup[] = [];
    const marked = this.#tracker.compare(old, text, records);
    if (records.length > 0) now.become(marked);
    this.#tracker.store(now, records);
  }

  #blocks(
    gone: readonly OdfElement[],
    added: readonly OdfElement[],
    story: OdfElement,
    around: { previous?: OdfElement; next?: OdfElement },
  ): void {
    const paragraphs = added.filter(Runs.isParagraph);
    for (const table of added.filter((each) => !paragraphs.includes(each)))
      this.#rows([], blocksIn(table), table, undefined);
    // A deleted table stays in its place, with all its rows marked, so it parts the deleted paragraphs around it.
    let next = added[0] ?? around.next;
    const restored = gone.toReversed().map((block) => {
      next = this.#putBefore(this.#adopted(block, story), block, story, next);
      return next;
    });
    for (const paragraph of paragraphs) this.#tracker.inserted(paragraph);
    for (const block of restored) {
      if (block.name === "table:table") for (const row of blocksIn(block)) this.#markRow(row, "deleted");
      else this.#remove(block);
    }
  }

  /** Puts an old block back for a moment, in a copy of its list if it was in one. */
  #putBefore(block: Markup, old: OdfElement, story: OdfElement, next: OdfElement | undefined): OdfElement {
    let top = next;
    while (top?.parent?.name.startsWith("text:list")) top = top.parent;
    const item = next?.parent?.name === "text:list-item" ? next.parent : undefined;
    const isAmidList = item !== undefined && blocksIn(top ?? story)[0] !== next;
    if (item && Runs.isParagraph(block) && (isAmidList || old.parent?.name === "text:list-item"))
      return item.parent?.add(markup("text:list-item", {}, [block]), item.node).children()[0] as OdfElement;

    let wrapped = block;
    for (let around = old.parent; around?.name.startsWith("text:list"); around = around.parent)
      wrapped = { ...this.#adopted(around, story, around.tag()), children: [wrapped] };
    const element = (top?.parent ?? story).add(wrapped, top?.node ?? null);
    return wrapped === block ? element : (blocksIn(element)[0] as OdfElement);
  }

  #remove(block: OdfElement): void {
    this.#tracker.removing(block);
    let gone = block;
    while (gone.parent?.name.startsWith("text:list") && gone.parent.children().length === 1) gone = gone.parent;
    gone.remove();
  }

  #rows(
    gone: readonly OdfElement[],
    added: readonly OdfElement[],
    table: OdfElement,
    next: OdfElement | undefined,
  ): void {
    const before = added[0] ?? next;
    for (const row of gone)
      this.#markRow((before?.parent ?? table).add(this.#adopted(row, table), before?.node ?? null), "deleted");
    for (const row of added) this.#markRow(row, "inserted");
  }

  /** LibreOffice tracks a row through its text, and a flag in its style. An empty row gets a joiner for a text. */
  #markRow(row: OdfElement, fate: "inserted" | "deleted"): void {
    const styles = AutomaticStyles.of(row.part);
    const bag = bagOf(row.tag(), STYLINGS.row, styles);
    applyAttrs(bag, { row: { "loext:text-changes-only": "false" } }, (element) => element);
    row.setRaw("table:style-name", tagOf(bag, STYLINGS.row, styles).attributes["table:style-name"]);
    const paragraphs = row.descendants("text:p");
    if (textIn(row.toMarkup()) === "") paragraphs[0]?.replaceChildren(["\u200d"]);
    for (const paragraph of [...paragraphs, ...row.descendants("text:h")]) {
      const own = paragraph.toMarkup();
      if (fate === "inserted") this.#mark({ ...own, children: [] }, paragraph);
      else this.#mark(own, paragraph, { ...own, children: [] });
    }
  }

  /** An old element with its styles and pictures, and without the ids and marks that the new text may have too. */
  #adopted(old: OdfElement, place: OdfElement, element = old.toMarkup()): Markup {
    for (const { name, attributes } of elementsIn(element)) {
      const path = name === "draw:image" ? (attributes["xlink:href"] ?? "") : "";
      const files = { old: this.#old.package, now: this.#now.package };
      if (/^Pictures\/./.test(path) && files.old.has(path) && !files.now.has(path))
        files.now.put(path, files.old.data(path), files.old.mediaTypeOf(path));
    }
    const isMark = (child: Content): boolean =>
      isMarkup(child) && /^text:(bookmark|reference-mark)(-start|-end)?$|^office:annotation/.test(child.name);
    const bare = mapElements(element, (each) =>
      withAttributes({ ...each, children: each.children.filter((child) => !isMark(child)) }, { "xml:id": undefined }),
    );
    return AutomaticStyles.of(place.part).adopter(AutomaticStyles.of(old.part).usedBy([bare]))(bare);
  }
}

function settled(document: OdfDocument): TextDocument {
  if (!(document instanceof TextDocument))
    throw new OdfError("wrong-kind", `only texts have tracked changes, and this is a ${document.kind} document`);
  const copy = document.fork();
  copy.acceptChanges();
  return copy;
}

/** Changes that either text tracks already count as accepted. Formats, headers and footers are those of the new text. */
export function trackedDiff(a: OdfDocument, b: OdfDocument, author: string): OdfDocument {
  const old = settled(a);
  const now = settled(b);
  const bodyOf = (document: OdfDocument): OdfElement => {
    const body = Parts.bodyOf(document.content, "text");
    for (const table of body.descendants("table:table")) body.part.deferred.expand(table.node);
    return body;
  };
  new Redliner(old, now, author).story(bodyOf(old), bodyOf(now));
  return now;
}
