/** One version's XML as people see it: by meaning, and without what an office suite changes with every save. */

import { AutomaticStyles, Meaning, type StyleMeanings } from "@odfsmith/doc/inside";
import type { XmlPart } from "@odfsmith/dom";
import { isStyleReference, resolveLink } from "@odfsmith/pkg";
import {
  type Content,
  childrenOf,
  declaredPrefix,
  isMarkup,
  type Markup,
  mapElements,
  withAttributes,
} from "@odfsmith/xml";
import { fontsOf, isFontUse } from "./fonts.js";
import {
  automaticLayoutOf,
  hasCopiedData,
  isComputed,
  isLeftToRight,
  isNoise,
  isPreview,
  isSaveRecord,
} from "./noise.js";

/** What a version's links come to in a merge. */
export interface Links {
  /** The files that have been given another path. */
  readonly moved: ReadonlyMap<string, string>;
  /** Those that this side changed and the other deleted, which makes whatever shows them changed too. */
  readonly changed: ReadonlySet<string>;
}

const NO_LINKS: Links = { moved: new Map(), changed: new Set() };

/** Whether a style says nothing but its name, family and parent. */
export const isBareStyle = ({ attributes, children }: Markup): boolean =>
  children.length === 0 && Object.keys(attributes).every((key) => /^style:(name|family|parent-style-name)$/.test(key));

const without = (element: Markup, keys: readonly string[]): Markup =>
  keys.length > 0 ? withAttributes(element, Object.fromEntries(keys.map((key) => [key, undefined]))) : element;

const isEmptySet = ({ name, attributes, children }: Markup): boolean =>
  name.endsWith("-properties") && children.length === 0 && Object.keys(attributes).length === 0;

/** Gives the keys by which one version's markup is compared with another's. */
export class View {
  readonly styles: AutomaticStyles | undefined;
  readonly #links: Links;
  readonly #ignored: ReadonlySet<string>;
  readonly #part: XmlPart | undefined;
  readonly #fonts: ReadonlyMap<string, string>;
  readonly #keys = new WeakMap<Markup, string>();
  readonly #meanings = new Map<string, string>();

  /** `ignored` are further attributes that do not count. */
  constructor(part: XmlPart | undefined, links = NO_LINKS, ignored: ReadonlySet<string> = new Set()) {
    this.styles = part && AutomaticStyles.of(part);
    this.#part = part;
    this.#fonts = fontsOf(part);
    this.#links = links;
    this.#ignored = ignored;
  }

  /** An automatic style that says nothing but noise means its parent, or nothing. */
  readonly meaning: StyleMeanings = (name) => {
    const styles = this.styles?.named(name) ?? [];
    if (styles.length > 0 && !this.#meanings.has(name)) {
      // Stands in while the meaning is found, in case the style leads back to itself.
      this.#meanings.set(name, "{}");
      this.#meanings.set(
        name,
        styles
          .map((style) => this.#meaningOfStyle(style))
          .sort()
          .join(""),
      );
    }
    return this.#meanings.get(name);
  };

  /** A style without its name and its noise. */
  quietStyle(style: Markup): Markup {
    const quiet = withAttributes(this.quiet(style), { "style:name": undefined });
    return { ...quiet, children: childrenOf(quiet) };
  }

  /** An element without noise, at any depth. */
  quiet(element: Markup): Markup {
    return mapElements(element, (each) => {
      const own = without(each, this.noiseOf(each));
      if (isComputed(each)) return { ...own, children: [] };
      const isKept = (child: Content): boolean => !isMarkup(child) || !this.isDerived(child, each);
      return own.children.every(isKept) ? own : { ...own, children: own.children.filter(isKept) };
    });
  }

  /** Whether an element follows from others, or tells only of the last save. */
  isDerived(element: Markup, parent: Markup): boolean {
    if (element.name === "table:table") return hasCopiedData(parent, this.#part);
    // Points without a style only count the values of their series.
    if (element.name === "chart:data-point")
      return childrenOf(parent, element.name).every(
        ({ attributes, children }) => !attributes["chart:style-name"] && children.length === 0,
      );
    return (
      isSaveRecord(element) || isPreview(element) || isEmptySet(element) || element.name.endsWith(":coordinate-region")
    );
  }

  /** The attributes of an element that do not count. */
  noiseOf(element: Markup): string[] {
    const { attributes } = element;
    const layout = automaticLayoutOf(element, this.styles?.named(attributes["chart:style-name"] ?? "")[0]);
    const isStyleless = (key: string): boolean => isStyleReference(key) && this.meaning(attributes[key] ?? "") === "";
    const isUsualDirection = (key: string): boolean =>
      key === "style:writing-mode" &&
      /^(lr-tb|lr|page)$/.test(attributes[key] ?? "") &&
      !!this.#part &&
      isLeftToRight(this.#part);
    return Object.keys(attributes).filter(
      (key) =>
        this.#ignored.has(key) ||
        layout.includes(key) ||
        isNoise(element, key) ||
        isStyleless(key) ||
        isUsualDirection(key),
    );
  }

  /** An element whose links lead to where their files are now. */
  relinked(element: Markup): Markup {
    return this.#mapLinks(element, (path) => this.#links.moved.get(path));
  }

  /** Equal for elements that mean the same, in whichever version. */
  key(element: Markup): string {
    const key = this.#keys.get(element) ?? Meaning.meaningOf(this.#withFonts(this.#marked(element)), this.meaning);
    this.#keys.set(element, key);
    return key;
  }

  /** The same without formatting, and blind to the attributes of all but links and values. */
  substance(element: Markup): string {
    const isFormat = (key: string): boolean => key !== "xlink:href" && key !== "text:c" && !key.endsWith("value");
    const bare = mapElements(this.#marked(element), (each) =>
      without(each, Object.keys(each.attributes).filter(isFormat)),
    );
    return Meaning.meaningOf(bare, this.meaning);
  }

  /** The meaning of each attribute that is not noise. */
  attributeKeys(element: Markup): Map<string, string> {
    const { attributes } = this.#withFonts(this.relinked(without({ ...element, children: [] }, this.noiseOf(element))));
    const entries = Object.entries(attributes).filter(([name]) => declaredPrefix(name) === undefined);
    return new Map(entries.map(([name, value]) => [name, Meaning.meaningOfAttribute(name, value, this.meaning)]));
  }

  /** Equal for spans, links and lists around something that mean the same. */
  chainKey(chain: readonly Markup[]): string {
    const tags = chain.map((tag) => without({ ...tag, children: [] }, this.noiseOf(tag)));
    const isTelling = ({ name, attributes }: Markup): boolean =>
      name !== "text:span" || Object.keys(attributes).length > 0;
    return Meaning.meaningOfChain(tags.filter(isTelling), this.meaning);
  }

  #meaningOfStyle(style: Markup): string {
    const quiet = this.quietStyle(style);
    if (!isBareStyle(quiet) || quiet.name !== "style:style")
      return `{${Meaning.meaningOf(this.#withFonts(quiet), this.meaning)}}`;
    const parent = quiet.attributes["style:parent-style-name"];
    return parent === undefined ? "" : JSON.stringify(parent);
  }

  /** With what each font is, in place of its name. */
  #withFonts(element: Markup): Markup {
    return mapElements(element, (each) => {
      if (each.name !== "style:text-properties") return each;
      const uses = Object.entries(each.attributes).filter(([key]) => isFontUse(key));
      return withAttributes(each, Object.fromEntries(uses.map(([key, name]) => [key, this.#fonts.get(name) ?? name])));
    });
  }

  #marked(element: Markup): Markup {
    const { moved, changed } = this.#links;
    return this.#mapLinks(this.quiet(element), (path) => (changed.has(path) ? `${path} changed` : moved.get(path)));
  }

  #mapLinks(element: Markup, change: (path: string) => string | undefined): Markup {
    if (this.#links.moved.size + this.#links.changed.size === 0) return element;
    return mapElements(element, (each) => {
      const href = each.attributes["xlink:href"];
      const path = href && change(resolveLink("", href)?.replace(/\/$/, "") ?? "");
      return path ? withAttributes(each, { "xlink:href": href.startsWith("./") ? `./${path}` : path }) : each;
    });
  }
}
