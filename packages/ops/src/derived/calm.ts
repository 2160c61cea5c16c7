/** Gives a new version's elements the old spelling wherever people would see no difference, so that a diff has only edits. */

import { AutomaticStyles, Item, Meaning, Runs } from "@odfsmith/doc/inside";
import type { XmlPart } from "@odfsmith/dom";
import { childrenOf, type Markup, withAttributes } from "@odfsmith/xml";
import { matchBlocks } from "../align/blocks.js";
import { NONE } from "../align/matching.js";
import { gapsBetween, matchesOutside, wholeOf } from "../align/sequence.js";
import { blockOf } from "./blocks.js";
import { isRounding } from "./noise.js";
import { View } from "./view.js";

/** The order of their children says nothing. New ones go last, where operations put them. */
const UNORDERED =
  /^(office:(styles|meta)|config:config-item-(set|map-named)|table:(named-expressions|database-ranges))$/;

/** Each letter of a paragraph by itself. */
function lettersOf(paragraph: Markup): Item[] {
  return new Item("paragraph", paragraph).children.items.flatMap((item) =>
    item.kind === "text" ? [...item.text].map((letter) => Item.text(letter, item.chain)) : item,
  );
}

function paragraphOf(tag: Markup, letters: readonly Item[]): Markup {
  const runs: Item[] = [];
  for (const item of letters) {
    const last = runs.at(-1);
    if (item.kind === "text" && last?.kind === "text" && last.chain === item.chain) last.text += item.text;
    else runs.push(item);
  }
  const paragraph = new Item("paragraph", { ...tag, children: [] });
  paragraph.edit().splice(0, 0, runs);
  return paragraph.toMarkup();
}

/** Calms the elements of one part. What it gives uses the new version's automatic styles. */
export class Calmer {
  readonly old: View;
  readonly now: View;
  readonly #oldStyles: AutomaticStyles;
  readonly #styles: AutomaticStyles;
  readonly #chains = new Map<readonly Markup[], readonly Markup[]>();

  constructor(old: XmlPart, now: XmlPart) {
    this.old = new View(old);
    this.now = new View(now);
    this.#oldStyles = AutomaticStyles.of(old);
    this.#styles = AutomaticStyles.of(now);
  }

  /** An element that people see as `now`, and that is spelled like `old` as far as that goes. */
  element(old: Markup, now: Markup): Markup {
    if (Meaning.meaningOf(old, this.#oldStyles.meaning) === Meaning.meaningOf(now, this.#styles.meaning)) return now;
    if (this.old.key(old) === this.now.key(now)) return this.#adopt(old);
    const tag = this.tag(old, now);
    if (Runs.isParagraph(old) && Runs.isParagraph(now)) return this.#paragraph(old, tag);
    if (Meaning.holdsText(now) && now.children.length > 0) return tag;
    return { ...tag, children: this.children(old, childrenOf(old), now, childrenOf(now)) };
  }

  /** `now` with the old spelling of each attribute that means the same, or nothing. Its children stay. */
  tag(old: Markup, now: Markup): Markup {
    if (old.name !== now.name) return now;
    const oldKeys = this.old.attributeKeys(old);
    const keys = this.now.attributeKeys(now);
    const isAlike = (key: string): boolean => !key.startsWith("xmlns") && oldKeys.get(key) === keys.get(key);
    const alike = Object.keys({ ...old.attributes, ...now.attributes }).filter(isAlike);
    const { attributes } = this.#adopt({ ...old, children: [] });
    const calmed = withAttributes(now, Object.fromEntries(alike.map((key) => [key, attributes[key]])));
    // What is noise may depend on another attribute, which may have changed.
    const isSame = this.now.key({ ...calmed, children: [] }) === this.now.key({ ...now, children: [] });
    const rounded = Object.entries(old.attributes).filter(([key, value]) =>
      isRounding(key, value, now.attributes[key]),
    );
    return withAttributes(isSame ? calmed : now, Object.fromEntries(rounded));
  }

  /** The children of `parent`, with what is derived as the old version has it. */
  children(oldParent: Markup, oldChildren: readonly Markup[], parent: Markup, children: readonly Markup[]): Markup[] {
    const old = oldChildren.filter((child) => !this.old.isDerived(child, oldParent));
    const now = children.filter((child) => !this.now.isDerived(child, parent));
    const { sources } = matchBlocks({
      old: old.map((child) => blockOf(child, this.old.key(child))),
      now: now.map((child) => blockOf(child, this.now.key(child))),
    });
    const calmed = now.map((child, index) =>
      sources[index] === NONE ? child : this.element(old[sources[index] as number] as Markup, child),
    );

    if (UNORDERED.test(parent.name)) {
      const ranks = new Map(
        calmed.map((child, index) => [child, sources[index] === NONE ? old.length : (sources[index] as number)]),
      );
      calmed.sort((a, b) => (ranks.get(a) as number) - (ranks.get(b) as number));
    }

    // A picture of a sub-document, or a copy of a chart's data, is renewed only if its original has changed.
    const isRenewed = ({ name }: Markup): boolean => name === "draw:image" || name === "table:table";
    for (const [index, child] of children.entries())
      if (!now.includes(child) && isRenewed(child)) calmed.splice(index, 0, child);
    for (const [index, child] of oldChildren.entries())
      if (!old.includes(child) && !isRenewed(child)) calmed.splice(index, 0, this.#adopt(child));
    return calmed;
  }

  #adopt(element: Markup): Markup {
    return this.#styles.adopter(this.#oldStyles.usedBy([element]))(element);
  }

  #adoptChain(chain: readonly Markup[]): readonly Markup[] {
    const adopted = this.#chains.get(chain) ?? chain.map((tag) => this.#adopt({ ...tag, children: [] }));
    this.#chains.set(chain, adopted);
    return adopted;
  }

  /** A letter that stays keeps its spans, and a new one takes those of the letter before it, if they look the same. */
  #paragraph(oldParagraph: Markup, paragraph: Markup): Markup {
    const old = lettersOf(oldParagraph);
    const now = lettersOf(paragraph);
    const keysOf = (letters: readonly Item[]): string[] => letters.map(({ text, tag }) => text || tag.name);
    const gaps = gapsBetween(keysOf(old), keysOf(now));
    const sources = new Map([...matchesOutside(gaps, wholeOf(old, now))].map(([from, to]) => [to, old[from] as Item]));
    const keys = new Map<readonly Markup[], string>();
    const keyOf = (view: View, { chain }: Item): string => {
      if (!keys.has(chain)) keys.set(chain, view.chainKey(chain));
      return keys.get(chain) as string;
    };

    let model = old[0];
    const letters = now.map((item, index) => {
      const source = sources.get(index);
      model = source ?? model;
      const chain =
        model && keyOf(this.old, model) === keyOf(this.now, item) ? this.#adoptChain(model.chain) : item.chain;
      if (item.kind === "text") return Item.text(item.text, chain);
      return new Item(item.kind, source ? this.element(source.tag, item.tag) : item.tag, chain);
    });
    return paragraphOf(paragraph, letters);
  }
}
