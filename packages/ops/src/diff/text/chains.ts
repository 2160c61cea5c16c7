/** Compares the chains of spans and links around the text of two paragraphs. */
import { type Item, Meaning, Runs } from "@odfsmith/doc/inside";
import type { Markup } from "@odfsmith/xml";
import { type Attrs, withFamily } from "../../attrs/attrs.js";
import type { Difference } from "../../attrs/difference.js";
import { toXml } from "../../basics/carried.js";
import { bagOfChain, linkIn, tagKey } from "../../operations/text/formats.js";
import { describeRange } from "../../operations/text/site.js";
import type { ChainFormat, ChainFormats, Path, StoryDiff } from "./story.js";

/** What turns the spans and link of some text into others, as far as short and qualified names can. */
function chainDifference(story: StoryDiff, old: readonly Markup[], wanted: readonly Markup[]): Difference | undefined {
  const { ours, theirs, differ } = story.part;
  const key = `${old.map(tagKey)} to ${wanted.map(tagKey)}`;
  const found = differ(key, () => [bagOfChain(old, ours), bagOfChain(wanted, theirs)], ["character"]);

  const url = linkIn(wanted);
  const link = url === linkIn(old) ? {} : { url: url ?? null };
  const { element: _, ...attrs } = withFamily(found?.attrs ?? {}, "character", link);
  return Object.keys(attrs).length > 0 ? { attrs, uses: found?.uses ?? [] } : undefined;
}

/** New text from `from` up to `to` that is all in one format gets it at once, where it would not inherit it. */
export function attrsForText(story: StoryDiff, path: Path, wanted: Item, from: number, to: number): { attrs?: Attrs } {
  const chain = wanted.children.at(from)?.chain;
  if (!chain || wanted.children.at(to - 1)?.chain !== chain) return {};

  const found = chainDifference(story, Runs.chainAt(story.at(path), from), chain);
  if (!found || story.part.theirs.usedBy(found.uses).length > 0) return {};
  return { attrs: found.attrs };
}

/** Gathers `format` operations, and joins equal ones that meet. */
class Ranges {
  readonly #all: { from: number; to: number; format: ChainFormat }[] = [];

  add(from: number, to: number, format: ChainFormat | undefined): void {
    const last = this.#all.at(-1);
    if (last?.to === from && JSON.stringify(last.format.fields) === JSON.stringify(format?.fields)) last.to = to;
    else if (format) this.#all.push({ from, to, format });
  }

  /** In a new paragraph, the operations do not say what text they expect. */
  emit(story: StoryDiff, path: Path, isNew: boolean): void {
    for (const { from, to, format } of this.#all) {
      const range = { start: [...path, from + 1], end: [...path, to] };
      const context = isNew ? {} : { was: describeRange(story.at(path), from, to) };
      story.emit({ name: "format", ...range, ...format.fields, ...context }, format.uses);
    }
  }
}

function keyOf(chain: readonly Markup[]): string {
  // Most chains are one span, whose key then need not be copied.
  return chain.length === 1 && chain[0] ? tagKey(chain[0]) : chain.map(tagKey).join();
}

/** Positions from `from` up to `to`, which lie in one item on each side. */
interface Stretch {
  readonly from: number;
  readonly to: number;
  readonly old: Item;
  readonly next: Item;
}

/** Where the chains of the working copy's paragraph mean something else than the wanted ones. */
function differingStretches(story: StoryDiff, path: Path, wanted: Item): Stretch[] {
  const { ours, theirs } = story.part;
  const { children } = story.at(path);
  const stretches: Stretch[] = [];
  let from = 0;
  for (;;) {
    const old = children.at(from);
    const next = wanted.children.at(from);
    if (!old || !next) return stretches;

    const to = Math.min(children.endOf(from), wanted.children.endOf(from));
    const isPlain = old.chain.length === 0 && next.chain.length === 0;
    if (
      !isPlain &&
      Meaning.meaningOfChain(old.chain, ours.meaning) !== Meaning.meaningOfChain(next.chain, theirs.meaning)
    ) {
      stretches.push({ from, to, old, next });
    }
    from = to;
  }
}

function formatByAttrs(story: StoryDiff, { old, next }: Stretch): ChainFormat | undefined {
  if (next.isContainer) return undefined;
  const found = chainDifference(story, old.chain, next.chain);
  return found && { fields: { attrs: found.attrs }, uses: found.uses };
}

function formatByXml({ next }: Stretch): ChainFormat {
  const open = next.chain.map((tag) => ({ ...tag, children: [] }));
  return { fields: { wrap: { open: open.map(toXml) } }, uses: open };
}

/**
 * Gives the text its spans and links: by attributes, and then as XML where those did not do. What a new paragraph
 * needed is remembered for `knownFormats`.
 */
export function compareChains(story: StoryDiff, path: Path, wanted: Item, isNew: boolean): void {
  const { chainFormats } = story.part;
  const differing = differingStretches(story, path, wanted);
  if (differing.length === 0) return;

  const byAttrs = new Ranges();
  for (const stretch of differing) {
    const format = formatByAttrs(story, stretch);
    byAttrs.add(stretch.from, stretch.to, format);
    if (isNew && !stretch.next.isContainer) chainFormats.set(keyOf(stretch.next.chain), { byAttrs: format });
  }
  byAttrs.emit(story, path, isNew);

  const byXml = new Ranges();
  for (const stretch of differingStretches(story, path, wanted)) {
    const format = formatByXml(stretch);
    byXml.add(stretch.from, stretch.to, format);
    if (isNew && !stretch.next.isContainer) {
      const key = keyOf(stretch.next.chain);
      chainFormats.set(key, { ...chainFormats.get(key), byXml: format });
    }
  }
  byXml.emit(story, path, isNew);
}

const NO_FORMATS: ChainFormats = {};

/**
 * The formats for a new paragraph, in the order to emit them, from what earlier paragraphs have shown.
 * It is undefined if the paragraph has a container, or a chain that none of them had.
 */
export function knownFormats(story: StoryDiff, wanted: Item): Ranges[] | undefined {
  const byAttrs = new Ranges();
  const byXml = new Ranges();
  let position = 0;
  for (const { chain, width, isContainer } of wanted.children.items) {
    const formats = chain.length === 0 || width === 0 ? NO_FORMATS : story.part.chainFormats.get(keyOf(chain));
    if (!formats || isContainer) return undefined;

    byAttrs.add(position, position + width, formats.byAttrs);
    byXml.add(position, position + width, formats.byXml);
    position += width;
  }
  return [byAttrs, byXml];
}

/** Equal spans side by side are no difference, but LibreOffice keeps them apart. So a rewrite parts them too. */
export function splitSpans(story: StoryDiff, path: Path, wanted: Item): void {
  const { meaning } = story.part.theirs;
  let position = 0;
  let previous: readonly Markup[] = [];
  for (const { chain, width } of wanted.children.items) {
    const keep = chain.findIndex((tag, depth) => tag !== previous[depth]);
    const opened = chain[keep];
    const closed = previous[keep];
    if (
      opened &&
      closed &&
      width > 0 &&
      Meaning.meaningOfTag(opened, meaning) === Meaning.meaningOfTag(closed, meaning)
    ) {
      story.emit({ name: "splitSpans", start: [...path, position + 1], keep });
    }
    position += width;
    previous = chain;
  }
}
