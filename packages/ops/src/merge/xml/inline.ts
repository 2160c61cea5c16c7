/** Merges a paragraph word by word, and the format of each character. */
import { Item, Runs } from "@odfsmith/doc/inside";
import { type Content, type Markup, markup } from "@odfsmith/xml";
import { type Gap, gapsBetween, matchesOutside } from "../../align/sequence.js";
import { WORD } from "../../diff/text/inline.js";
import { EDITORS, type Editor, mapSides, type Sides, winnerOf } from "../sides.js";
import type { ElementMerger as Merger } from "./element-merger.js";

type Chain = readonly Markup[];

/** A word, a space or a sign as an item for each character, or one element. */
interface Word {
  readonly key: string;
  readonly items: readonly Item[];
}

function wordsOf(paragraph: Markup): Word[] {
  const words: Word[] = [];
  let characters: Item[] = [];
  const flush = (): void => {
    let at = 0;
    for (const [key] of characters
      .map(({ text }) => text)
      .join("")
      .matchAll(WORD)) {
      const end = at + [...key].length;
      words.push({ key, items: characters.slice(at, end) });
      at = end;
    }
    characters = [];
  };
  for (const item of new Item("paragraph", paragraph).children.items) {
    const { name, attributes } = item.tag;
    if (item.kind === "text") for (const character of item.text) characters.push(Item.text(character, item.chain));
    else {
      flush();
      const label =
        attributes["text:name"] ?? attributes["text:change-id"] ?? attributes["office:name"] ?? attributes["text:id"];
      words.push({ key: `\0${name} ${label ?? ""}`, items: [item] });
    }
  }
  flush();
  return words;
}

/** Changes of both sides that touch the same words, or one change alone. */
interface Cluster {
  from: number;
  fromEnd: number;
  readonly gaps: Record<Editor, Gap[]>;
}

function clustersOf(gaps: Record<Editor, readonly Gap[]>): Cluster[] {
  const all = EDITORS.flatMap((side) => gaps[side].map((gap) => ({ side, gap })));
  const clusters: Cluster[] = [];
  for (const { side, gap } of all.sort((a, b) => a.gap.from - b.gap.from || a.gap.fromEnd - b.gap.fromEnd)) {
    let last = clusters.at(-1);
    if (!last || !(gap.from < last.fromEnd || (gap.fromEnd === last.fromEnd && gap.from === last.from))) {
      last = { from: gap.from, fromEnd: gap.fromEnd, gaps: { ours: [], theirs: [] } };
      clusters.push(last);
    }
    last.fromEnd = Math.max(last.fromEnd, gap.fromEnd);
    last.gaps[side].push(gap);
  }
  return clusters;
}

class InlineMerge {
  readonly items: Item[] = [];
  readonly #merger: Merger;
  readonly #place: string;
  readonly #words: Sides<readonly Word[]>;
  readonly #gaps: Record<Editor, Gap[]>;
  /** By index in the base: the same word on each side, where it is still there. */
  readonly #kept: Record<Editor, Map<number, number>>;
  readonly #chains = new Map<string, Chain>();
  readonly #chainKeys = new Map<Chain, string>();

  constructor(merger: Merger, paragraphs: Sides<Markup>, place: string) {
    this.#merger = merger;
    this.#place = place;
    this.#words = mapSides(paragraphs, wordsOf);
    const keys = mapSides(this.#words, (words) => words.map(({ key }) => key));
    this.#gaps = { ours: gapsBetween(keys.base, keys.ours), theirs: gapsBetween(keys.base, keys.theirs) };
    const kept = (side: Editor) =>
      new Map(
        matchesOutside(this.#gaps[side], { from: 0, fromEnd: keys.base.length, to: 0, toEnd: keys[side].length }),
      );
    this.#kept = { ours: kept("ours"), theirs: kept("theirs") };
  }

  run(): void {
    let done = 0;
    for (const cluster of clustersOf(this.#gaps)) {
      for (; done < cluster.from; done++) this.#showing(() => this.#keep(done));
      this.#showing(() => this.#change(cluster));
      done = cluster.fromEnd;
    }
    for (; done < this.#words.base.length; done++) this.#showing(() => this.#keep(done));
  }

  /** Puts a comment after what `action` adds, if it meets a conflict. */
  #showing(action: () => void): void {
    const { conflicts, commentsInText } = this.#merger;
    const count = conflicts.count;
    action();
    const comment =
      commentsInText && conflicts.count > count && !this.#place.includes("annotation") && conflicts.comment(count);
    if (comment) this.items.push(new Item("comment", comment));
  }

  #itemsAt(side: Editor, index: number): readonly Item[] {
    return this.#words[side][this.#kept[side].get(index) ?? -1]?.items ?? [];
  }

  #keep(index: number): void {
    const own = this.#itemsAt("ours", index);
    const other = this.#itemsAt("theirs", index);
    for (const [at, base] of (this.#words.base[index]?.items ?? []).entries())
      this.#mergeItem({ base, ours: own[at] ?? base, theirs: other[at] ?? base });
  }

  #mergeItem(items: Sides<Item>): void {
    const { kind, text, tag } = items.ours;
    const chain = this.#mergeChain(mapSides(items, (item) => item.chain));
    this.items.push(
      kind === "text"
        ? Item.text(text, chain)
        : new Item(
            kind,
            this.#merger.element(
              mapSides(items, (item) => item.tag),
              `${this.#place}/${tag.name}`,
            ),
            chain,
          ),
    );
  }

  #chainKey(chain: Chain, side: keyof Sides<Chain>): string {
    const key = this.#chainKeys.get(chain) ?? this.#merger.views[side].chainKey(chain);
    this.#chainKeys.set(chain, key);
    return key;
  }

  #adoptChain(chain: Chain): Chain {
    const key = this.#chainKey(chain, "theirs");
    const adopted = this.#chains.get(key) ?? chain.map((tag) => this.#merger.adopt({ ...tag, children: [] }));
    this.#chains.set(key, adopted);
    return adopted;
  }

  /** The link and the span are merged apart, and the span property by property. */
  #mergeChain(chains: Sides<Chain>): Chain {
    const keys = mapSides(chains, (chain, side) => this.#chainKey(chain, side));
    const winner = winnerOf(keys);
    if (winner) return winner === "ours" ? chains.ours : this.#adoptChain(chains.theirs);
    const known = this.#chains.get(JSON.stringify(keys));
    if (known) return known;
    // The innermost span is the one that an edit changes.
    const spans = mapSides(chains, (chain) => chain.findLast(({ name }) => name === "text:span"));
    const outer = mapSides(chains, (chain, side) => chain.filter((tag) => tag !== spans[side]));
    const around = winnerOf(mapSides(outer, (chain, side) => this.#chainKey(chain, side)));
    if (!around)
      this.#merger.conflicts.add(
        "properties",
        this.#place,
        mapSides(outer, (chain) => Object.assign({}, ...chain.map(({ attributes }) => attributes))),
      );
    const span = this.#merger.tag(
      mapSides(spans, (tag) => tag ?? markup("text:span")),
      this.#place,
    );
    const merged = [
      ...(around === "theirs" ? this.#adoptChain(outer.theirs) : outer.ours),
      ...(Object.keys(span.attributes).length > 0 ? [span] : []),
    ];
    this.#chains.set(JSON.stringify(keys), merged);
    return merged;
  }

  /** What a side has in the place of a cluster's words. */
  #versionOf({ from, fromEnd, gaps }: Cluster, side: Editor): Item[] {
    const items: Item[] = [];
    let done = from;
    const keepUpTo = (end: number): void => {
      for (; done < end; done++) items.push(...this.#itemsAt(side, done));
    };
    for (const gap of gaps[side]) {
      keepUpTo(gap.from);
      for (const word of this.#words[side].slice(gap.to, gap.toEnd)) for (const item of word.items) items.push(item);
      done = gap.fromEnd;
    }
    keepUpTo(fromEnd);
    return items;
  }

  #change(cluster: Cluster): void {
    const merger = this.#merger;
    const versions = {
      base: this.#words.base.slice(cluster.from, cluster.fromEnd).flatMap(({ items }) => items),
      ours: this.#versionOf(cluster, "ours"),
      theirs: this.#versionOf(cluster, "theirs"),
    };
    const { ours, theirs, base } = versions;
    const keys = mapSides(versions, (items, side) =>
      items.map(({ kind, text, tag }) => (kind === "text" ? text : `\0${merger.views[side].key(tag)}`)).join(""),
    );
    const adopted = (): Item[] =>
      theirs.map(({ kind, text, tag, chain }) =>
        kind === "text"
          ? Item.text(text, this.#adoptChain(chain))
          : new Item(kind, merger.adopt(tag), this.#adoptChain(chain)),
      );
    const add = (items: readonly Item[]): void => {
      for (const item of items) this.items.push(item);
    };
    if (keys.ours === keys.theirs) {
      // Both made the same edit, though maybe not in the same format.
      for (const [at, own] of ours.entries()) {
        const plain = new Item(own.kind, markup(own.tag.name), base[0]?.chain);
        this.#mergeItem({ base: plain, ours: own, theirs: theirs[at] ?? own });
      }
    } else if (winnerOf(keys)) add(winnerOf(keys) === "ours" ? ours : adopted());
    else if (base.length === 0 && [ours, theirs].some((items) => items.every(({ kind }) => kind !== "text")))
      add(keys.ours < keys.theirs ? [...ours, ...adopted()] : [...adopted(), ...ours]);
    else {
      merger.conflicts.add("text", this.#place, mapSides(versions, Runs.positionalText));
      add(ours);
    }
  }
}

/** The content of a paragraph with the edits of both sides, merged word by word. */
export function mergeInline(merger: Merger, paragraphs: Sides<Markup>, place: string): readonly Content[] {
  const merge = new InlineMerge(merger, paragraphs, place);
  merge.run();
  // Characters with one format are one text again.
  const joined: Item[] = [];
  for (const item of merge.items) {
    const last = joined.at(-1);
    if (item.kind === "text" && last?.kind === "text" && last.chain === item.chain) last.text += item.text;
    else joined.push(item.kind === "text" ? Item.text(item.text, item.chain) : item);
  }
  const paragraph = new Item("paragraph", markup("text:p"));
  paragraph.edit().splice(0, 0, joined);
  return paragraph.toMarkup().children;
}
