/** Merges elements, attribute by attribute and child by child. What it gives uses our automatic styles. */

import { AutomaticStyles, Meaning, Runs } from "@odfsmith/doc/inside";
import type { XmlPart } from "@odfsmith/dom";
import { isStyleReference } from "@odfsmith/pkg";
import { childrenOf, type Markup, markup, textOf, withAttributes } from "@odfsmith/xml";
import { isRounding } from "../../derived/noise.js";
import { isBareStyle, type Links, View } from "../../derived/view.js";
import type { Conflicts } from "../conflict.js";
import { mapSides, SIDES, type Sides, winnerOf } from "../sides.js";
import { mergeChildren } from "./children.js";
import { mergeInline } from "./inline.js";

/** Each side counts these anew for what it adds, which is no edit of the rest. */
const COUNTED = new Set(["draw:z-index", "text:continue-list"]);

/** What tells who saved last, and with what. Where the sides differ, that is no conflict. */
const SAVE_RECORDS = /^(meta:(generator|creation-date)|dc:creator|style:font-face)$/;

/** What a `Merger` needs to know of the documents around its parts. */
export interface Surroundings {
  readonly links: Sides<Links>;
  readonly conflicts: Conflicts;
  /** Whether a comment can stand in a paragraph. */
  readonly commentsInText: boolean;
  /** Gives the addresses that take in what both sides made of some addresses, if there are such. */
  uniteRanges(values: Sides<string>): string | undefined;
}

/** Merges the markup of one part, and adds what it cannot settle to `conflicts`. */
export class Merger {
  readonly views: Sides<View>;
  readonly conflicts: Conflicts;
  readonly commentsInText: boolean;
  readonly #styles: AutomaticStyles;
  readonly #surroundings: Surroundings;

  constructor(parts: Sides<XmlPart | undefined> & { ours: XmlPart }, surroundings: Surroundings) {
    this.views = mapSides(parts, (part, side) => new View(part, surroundings.links[side], COUNTED));
    this.#styles = AutomaticStyles.of(parts.ours);
    this.#surroundings = surroundings;
    this.conflicts = surroundings.conflicts;
    this.commentsInText = surroundings.commentsInText;
  }

  /** One of their elements, fit for our part. */
  adopt(element: Markup): Markup {
    const { theirs } = this.views;
    const used = (theirs.styles?.usedBy([element]) ?? []).map((style) => theirs.relinked(style));
    return this.#styles.adopter(used)(theirs.relinked(element));
  }

  /** Our very object, where ours stands as it is. */
  element(elements: Sides<Markup>, place: string): Markup {
    const { ours, theirs } = elements;
    const winner = winnerOf(this.#keysOf(elements));
    if (winner) return winner === "ours" ? ours : this.adopt(theirs);
    if (SAVE_RECORDS.test(ours.name) && !/annotation|change-info/.test(place)) return ours;

    const tag = this.tag(elements, place);
    if (Runs.isParagraph(ours)) return { ...tag, children: mergeInline(this, elements, place) };
    const holdsText = (element: Markup): boolean => element.children.length > 0 && Meaning.holdsText(element);
    if (!SIDES.some((side) => holdsText(elements[side]))) return { ...tag, children: this.#children(elements, place) };

    const contents = mapSides(elements, ({ children }) => markup("text:span", {}, children));
    const content = winnerOf(this.#keysOf(contents));
    if (!content) this.conflicts.add("element", place, mapSides(contents, textOf));
    return { ...tag, children: content === "theirs" ? this.adopt(contents.theirs).children : ours.children };
  }

  /** The name and attributes, without children. */
  tag(elements: Sides<Markup>, place: string): Markup {
    const { ours, theirs } = elements;
    const keys = mapSides(elements, (element, side) => this.views[side].attributeKeys(element));
    const changes: Record<string, string | undefined> = {};
    const disputed: string[] = [];
    for (const key of new Set([...keys.base.keys(), ...keys.theirs.keys()])) {
      const winner = winnerOf(mapSides(keys, (own) => own.get(key)));
      const values = mapSides(elements, ({ attributes }) => attributes[key]);
      const united = winner ? undefined : this.#unite(key, values, place);
      if (winner === "theirs") changes[key] = this.adopt(markup(theirs.name, { [key]: values.theirs })).attributes[key];
      else if (united) changes[key] = united.value;
      else if (!winner) disputed.push(key);
    }

    const namer = winnerOf(mapSides(elements, ({ name }) => name));
    // Half of another kind of element would not be valid.
    if (!namer || (disputed.length > 0 && ours.name !== theirs.name)) {
      this.#dispute(elements, [...disputed, ...Object.keys(changes)], place);
      return { ...ours, children: [] };
    }
    if (disputed.length > 0) this.#dispute(elements, disputed, place);
    return withAttributes({ name: elements[namer].name, attributes: ours.attributes, children: [] }, changes);
  }

  #keysOf(elements: Sides<Markup>): Sides<string> {
    return mapSides(elements, (element, side) => this.views[side].key(element));
  }

  /** What is derived stays as we have it. */
  #children(elements: Sides<Markup>, place: string): Markup[] {
    const { ours } = elements;
    const lists = mapSides(elements, (parent, side) =>
      childrenOf(parent).filter((child) => !this.views[side].isDerived(child, parent)),
    );
    const merged = mergeChildren(this, ours.name, lists, place);
    const children = childrenOf(ours);
    for (const [index, child] of children.entries()) {
      const isStale = child.name === "draw:image" || child.name.endsWith("-properties");
      const at = index === children.length - 1 ? merged.length : index;
      if (this.views.ours.isDerived(child, ours) && !isStale) merged.splice(at, 0, child);
    }
    return merged;
  }

  #dispute(elements: Sides<Markup>, keys: readonly string[], place: string): void {
    const hasOtherName = elements.ours.name !== elements.theirs.name;
    const values = mapSides(elements, ({ name, attributes }) => ({
      ...(hasOtherName && { element: name }),
      ...Object.fromEntries(keys.map((key) => [key, attributes[key] ?? null])),
    }));
    this.conflicts.add("properties", place, values);
  }

  /** A value that has both sides' changes of an attribute in it. */
  #unite(key: string, values: Sides<string | undefined>, place: string): { value: string | undefined } | undefined {
    if (isStyleReference(key)) return this.#style(values, place);
    const { base, ours, theirs } = values;
    if (isRounding(key, base, theirs)) return { value: ours };
    if (isRounding(key, base, ours)) return { value: theirs };
    const isAddress = /address|ranges?$/.test(key) && base !== undefined && ours !== undefined && theirs !== undefined;
    const value = isAddress ? this.#surroundings.uniteRanges({ base, ours, theirs }) : undefined;
    return value === undefined ? undefined : { value };
  }

  /** Merges the styles that each side names, property by property. Undefined if they are not of one kind. */
  #style(names: Sides<string | undefined>, place: string): { value: string | undefined } | undefined {
    const automatic = mapSides(names, (name, side) => this.views[side].styles?.named(name ?? "")[0]);
    const model = automatic.ours ?? automatic.theirs;
    if (!model || SIDES.some((side) => (automatic[side]?.name ?? "style:style") !== model.name)) return undefined;
    // The parts of a number format mean something only together.
    if (model.name.startsWith("number:")) return undefined;

    const bare = (parent: string | undefined): Markup =>
      markup(model.name, { "style:family": model.attributes["style:family"], "style:parent-style-name": parent });
    const styles = mapSides(automatic, (style, side) =>
      style ? this.views[side].quietStyle(style) : bare(names[side]),
    );
    const merged = this.element(styles, place);
    if (isBareStyle(merged) && merged.name === "style:style")
      return { value: merged.attributes["style:parent-style-name"] };
    return { value: this.#styles.share(merged, /^[A-Za-z]+/.exec(model.attributes["style:name"] ?? "")?.[0] ?? "s") };
  }
}
