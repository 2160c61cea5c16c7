/** Writes a filled story straight into the XML of its file, which a copy of a template then never has to parse. */

import type { OdfElement } from "@odfsmith/dom";
import { type FileData, SharedStart } from "@odfsmith/pkg";
import { type Content, isMarkup, type Markup, openingOf, Scope, spellTag, utf8, writeMarkup } from "@odfsmith/xml";

/** How an element is spelled. */
interface Tags {
  readonly name: string;
  readonly empty: string;
  readonly start: string;
  readonly end: string;
}

/** The XML of one file around its story. */
export class Mould {
  readonly #before: SharedStart;
  readonly #after: string;
  readonly #scope: Scope;
  /** The tags of the template's own elements, by their attributes, which every filling shares. */
  readonly #tags = new WeakMap<Markup["attributes"], Tags>();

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
    const pieces: string[] = [];
    this.#write(story, pieces);
    return this.#before.followedBy(utf8(pieces.join("") + this.#after));
  }

  #write(content: Content, pieces: string[]): void {
    const tags = isMarkup(content) && this.#tagsOf(content);
    if (!tags) pieces.push(writeMarkup(content, this.#scope));
    else if (content.children.length === 0) pieces.push(tags.empty);
    else {
      pieces.push(tags.start);
      for (const child of content.children) this.#write(child, pieces);
      pieces.push(tags.end);
    }
  }

  /** Undefined for an element that declares a prefix, whose content is spelled in another scope. */
  #tagsOf(element: Markup): Tags | undefined {
    const known = this.#tags.get(element.attributes);
    if (known?.name === element.name) return known;
    const spelled = spellTag(element, this.#scope);
    if (spelled.scope !== this.#scope) return undefined;
    const opening = openingOf(spelled);
    const tags = { name: element.name, empty: `${opening}/>`, start: `${opening}>`, end: `</${spelled.name}>` };
    this.#tags.set(element.attributes, tags);
    return tags;
  }
}
