/** Writes a filled story straight into the XML of its file, which a copy of a template then never has to parse. */

import type { OdfElement } from "@odfsmith/dom";
import { type FileData, SharedStart } from "@odfsmith/pkg";
import { type Content, isMarkup, type Markup, openingOf, Scope, spellTag, utf8, writeMarkup } from "@odfsmith/xml";

/** The XML of one file around its story. */
export class Mould {
  readonly #before: SharedStart;
  readonly #after: string;
  readonly #scope: Scope;
  /** The tags of the template's own elements, by their attributes, which every filling shares. */
  readonly #tags = new WeakMap<Markup["attributes"], { name: string; opening: string; closing: string }>();

  private constructor(before: string, after: string, scope: Scope) {
    this.#before = new SharedStart(utf8(before));
    this.#after = after;
    this.#scope = scope;
  }

  /** Undefined for a file whose story cannot be told from the rest as text. */
  static of(story: OdfElement): Mould | undefined {
    const whole = story.part.toString();
    const [before, after, ...more] = whole.split(story.toString());
    const isUtf8 = !/^[^>]*encoding=["'](?!utf-8)/i.test(whole);
    const scope = story.parent && story.part.tree.scopeOf(story.parent.node);
    if (before === undefined || after === undefined || more.length > 0 || !isUtf8 || !scope) return undefined;
    // A scope of its own, so that a missing prefix is declared where it is needed, and not in the template.
    return new Mould(before, after, new Scope(scope.vocabulary, [...scope.bindings()]));
  }

  /** The whole file, with another story. */
  cast(story: Markup): FileData {
    return this.#before.followedBy(utf8(this.#write(story) + this.#after));
  }

  #write(content: Content): string {
    if (!isMarkup(content)) return writeMarkup(content, this.#scope);
    let tags = this.#tags.get(content.attributes);
    if (tags?.name !== content.name) {
      const spelled = spellTag(content, this.#scope);
      if (spelled.scope !== this.#scope) return writeMarkup(content, this.#scope);
      tags = { name: content.name, opening: openingOf(spelled), closing: `</${spelled.name}>` };
      this.#tags.set(content.attributes, tags);
    }
    if (content.children.length === 0) return `${tags.opening}/>`;
    let xml = `${tags.opening}>`;
    for (const child of content.children) xml += this.#write(child);
    return xml + tags.closing;
  }
}
