/** The labels of list items and numbered headings (part 3, sections 5.3 and 19.785). */
import { childOf, childrenOf, type Markup } from "@odfsmith/xml";
import { isParagraph } from "../core/inline.js";
import type { StyleSheet } from "../styles/style-sheet.js";
import { numberLabel } from "./number-label.js";

/** What stands before a paragraph. A bullet has no text. */
export type Label =
  { readonly isBullet: true } | { readonly isBullet: false; readonly text: string; readonly number: number };

/** The last number at each level, shared by all lists that go on from each other. */
type Counts = (number | undefined)[];

interface ListContext {
  readonly counts: Counts;
  readonly style: string | undefined;
  /** Counted from 0. */
  readonly level: number;
}

const STYLE = "text:style-name";
/** No office suite has more, and a file may name any. */
const MOST_LEVELS = 32;

const levelIn = (style: Markup | undefined, level: number): Markup | undefined =>
  childrenOf(style).find(({ attributes }) => Number(attributes["text:level"]) === level + 1);
const isNumbered = (level: Markup | undefined): boolean => /style-number$|outline-level-style$/.test(level?.name ?? "");
const levelOf = (stated: string | undefined): number => Math.min(Math.max(Number(stated) || 1, 1), MOST_LEVELS) - 1;

function startOf(style: Markup | undefined, level: number): number {
  const start = Number(levelIn(style, level)?.attributes["text:start-value"] ?? 1);
  return Number.isInteger(start) ? start : 1;
}

function textOfLabel(style: Markup | undefined, counts: Counts, level: number): string {
  const { attributes } = levelIn(style, level) as Markup;
  const numberAt = (at: number): string => {
    const definition = levelIn(style, at);
    const format = { "style:num-format": "", ...definition?.attributes };
    return isNumbered(definition) ? numberLabel(counts[at] ?? startOf(style, at), format) : "";
  };
  const pattern = attributes["loext:num-list-format"];
  if (pattern !== undefined && attributes["style:num-format"])
    return pattern.replace(/%(\d+)%/g, (_, number: string) => numberAt(Number(number) - 1));

  const shown = Math.min(levelOf(attributes["text:display-levels"]), level) + 1;
  const numbers = Array.from({ length: shown }, (_, index) => numberAt(level - shown + 1 + index));
  const middle = attributes["style:num-format"] ? numbers.filter(Boolean).join(".") : "";
  return (attributes["style:num-prefix"] ?? "") + middle + (attributes["style:num-suffix"] ?? "");
}

/** For lists that count all their levels in one series: the last number that each has given. */
const lastInSeries = new WeakMap<Counts, number>();

/** Counts one item, and gives its label, if it has one. */
function count(
  style: Markup | undefined,
  counts: Counts,
  level: number,
  restart: string | undefined,
): Label | undefined {
  // A level that was left out counts as if it had one item.
  for (let above = 0; above < level; above++) counts[above] ??= startOf(style, above);
  const isSeries = style?.attributes["text:consecutive-numbering"] === "true";
  const last = isSeries ? lastInSeries.get(counts) : counts[level];
  const next = (last ?? startOf(style, level) - 1) + 1;
  const number = /^\d+$/.test(restart ?? "") ? Number(restart) : next;
  counts.splice(level, counts.length, number);
  lastInSeries.set(counts, number);
  if (!isNumbered(levelIn(style, level))) return { isBullet: true };
  const text = textOfLabel(style, counts, level);
  return text.trim() ? { isBullet: false, text, number } : undefined;
}

class Numberer {
  readonly labels = new Map<Markup, Label>();
  readonly #styles: StyleSheet;
  readonly #outline: Markup | undefined;
  readonly #chapters: Counts = [];
  readonly #byId = new Map<string, Counts>();
  readonly #byStyle = new Map<string | undefined, Counts>();

  constructor(styles: StyleSheet) {
    this.#styles = styles;
    this.#outline = styles.outline;
  }

  visit(element: Markup): void {
    const { name } = element;
    if (name === "text:list") this.#list(element, undefined);
    else if (name === "text:numbered-paragraph") this.#numberedParagraph(element);
    else if (name !== "text:tracked-changes") {
      if (name === "text:h") this.#heading(element);
      this.#visitChildren(element);
    }
  }

  #visitChildren(element: Markup): void {
    for (const child of childrenOf(element)) this.visit(child);
  }

  #isOutline(name: string | undefined): boolean {
    return name !== undefined && name === (this.#outline?.attributes["style:name"] ?? "Outline");
  }

  #listStyle(name: string | undefined): Markup | undefined {
    return this.#styles.find("text:list-style", name) ?? (this.#isOutline(name) ? this.#outline : undefined);
  }

  /** The list style that a paragraph's own style asks for. An empty name asks for none. */
  #listStyleOf(paragraph: Markup | undefined): string | undefined {
    const lineage = this.#styles.lineage("paragraph", paragraph?.attributes[STYLE]);
    return lineage.find(({ attributes }) => "style:list-style-name" in attributes)?.attributes["style:list-style-name"];
  }

  #countsFor({ attributes }: Markup, style: string | undefined): Counts {
    const goesOn = attributes["text:continue-numbering"] === "true" ? this.#byStyle.get(style) : undefined;
    const own = this.#isOutline(style) ? this.#chapters : [];
    const counts = this.#byId.get(attributes["text:continue-list"] ?? "") ?? goesOn ?? own;
    if (attributes["xml:id"]) this.#byId.set(attributes["xml:id"], counts);
    this.#byStyle.set(style, counts);
    return counts;
  }

  #list(list: Markup, outer: ListContext | undefined): void {
    const style = list.attributes[STYLE] ?? outer?.style;
    const context = { counts: outer?.counts ?? this.#countsFor(list, style), style, level: (outer?.level ?? -1) + 1 };
    for (const item of childrenOf(list)) this.#item(item, context);
  }

  #item(item: Markup, context: ListContext): void {
    const blocks = childrenOf(item).filter((child) => isParagraph(child) || child.name === "text:list");
    const [first] = blocks;
    if (item.name === "text:list-item" && first && isParagraph(first)) {
      const name = item.attributes["text:style-override"] ?? context.style ?? this.#listStyleOf(first);
      this.#label(
        first,
        count(this.#listStyle(name), context.counts, context.level, item.attributes["text:start-value"]),
      );
    }
    let hasList = false;
    for (const block of blocks) {
      if (isParagraph(block)) this.#visitChildren(block);
      else {
        if (hasList && block.attributes["text:continue-numbering"] !== "true") context.counts.splice(context.level + 1);
        hasList = true;
        this.#list(block, context);
      }
    }
  }

  #numberedParagraph(element: Markup): void {
    const { attributes } = element;
    const paragraph = childOf(element, "text:p") ?? childOf(element, "text:h");
    const id = attributes["text:list-id"] ?? "";
    const counts = this.#byId.get(id) ?? [];
    this.#byId.set(id, counts);
    if (!paragraph) return;
    const style = this.#listStyle(attributes[STYLE] ?? this.#listStyleOf(paragraph));
    this.#label(paragraph, count(style, counts, levelOf(attributes["text:level"]), attributes["text:start-value"]));
    this.#visitChildren(paragraph);
  }

  #heading(heading: Markup): void {
    const { attributes } = heading;
    const own = this.#listStyleOf(heading);
    if (!this.#outline || attributes["text:is-list-header"] === "true") return;
    if (own !== undefined && !this.#isOutline(own)) return;
    const level = levelOf(attributes["text:outline-level"]);
    const restarts = attributes["text:restart-numbering"] === "true";
    const restart = restarts ? (attributes["text:start-value"] ?? String(startOf(this.#outline, level))) : undefined;
    const label = count(this.#outline, this.#chapters, level, restart);
    if (!label?.isBullet) this.#label(heading, label);
  }

  #label(paragraph: Markup, label: Label | undefined): void {
    if (label) this.labels.set(paragraph, label);
  }
}

/** The label of each paragraph within `root` that has one. */
export function labelsIn(root: Markup, styles: StyleSheet): ReadonlyMap<Markup, Label> {
  const numberer = new Numberer(styles);
  numberer.visit(root);
  return numberer.labels;
}
