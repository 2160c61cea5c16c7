/** One side's XML as a merge compares it: by meaning, and without what an office suite changes with every save. */
import { type AutomaticStyles, Meaning, type StyleMeanings } from "@odfsmith/doc/inside";
import { isStyleReference, resolveLink } from "@odfsmith/pkg";
import { childrenOf, declaredPrefix, type Markup, mapElements, withAttributes } from "@odfsmith/xml";

const NOISY_ATTRIBUTES = new Set([
  "officeooo:rsid",
  "officeooo:paragraph-rsid",
  "draw:z-index",
  "text:use-soft-page-breaks",
]);
/** By element: made-up ids, and what is worked out anew. */
const NOISE_OF: ReadonlyMap<string, readonly string[]> = new Map([
  ["text:list", ["xml:id", "text:continue-list"]],
  ["text:note", ["text:id"]],
  ["office:annotation", ["office:name"]],
  ["office:annotation-end", ["office:name"]],
]);
const COMPUTED =
  /^text:(date|time|page-(number|count)|\w+-count|file-name|sheet-name|modification-\w+|editing-\w+|print-\w+|note-citation)$/;

function withoutNoise(element: Markup, isStyleless: (name: string) => boolean): Markup {
  const { name, attributes } = element;
  const isComputed = COMPUTED.test(name) && attributes["text:fixed"] !== "true";
  const noise = Object.keys(attributes).filter(
    (key) =>
      NOISY_ATTRIBUTES.has(key) ||
      NOISE_OF.get(name)?.includes(key) ||
      (isComputed && key.endsWith("-value")) ||
      (key === "style:row-height" && attributes["style:use-optimal-row-height"] === "true") ||
      (isStyleReference(key) && isStyleless(attributes[key] ?? "")),
  );
  const quiet =
    noise.length > 0 ? withAttributes(element, Object.fromEntries(noise.map((key) => [key, undefined]))) : element;
  return isComputed ? { ...quiet, children: [] } : quiet;
}

/** What a side's links come to. */
export interface Links {
  /** The files that have been given another path. */
  readonly moved: ReadonlyMap<string, string>;
  /** Those that this side changed and the other deleted, which makes whatever shows them changed too. */
  readonly changed: ReadonlySet<string>;
}

/** Whether a style says nothing but its name, family and parent. */
export const isBareStyle = ({ attributes, children }: Markup): boolean =>
  children.length === 0 && Object.keys(attributes).every((key) => /^style:(name|family|parent-style-name)$/.test(key));

/** Gives the keys by which one side's markup is compared with the others'. */
export class View {
  readonly styles: AutomaticStyles | undefined;
  readonly #links: Links;
  readonly #keys = new WeakMap<Markup, string>();
  readonly #meanings = new Map<string, string>();

  constructor(styles: AutomaticStyles | undefined, links: Links) {
    this.styles = styles;
    this.#links = links;
  }

  /** An automatic style that says nothing but noise means its parent, or nothing. */
  readonly meaning: StyleMeanings = (name) => {
    const styles = this.styles?.named(name) ?? [];
    if (styles.length > 0 && !this.#meanings.has(name)) {
      this.#meanings.set(name, "{}");
      const meanings = styles.map((style) => {
        const quiet = this.quietStyle(style);
        const parent = quiet.attributes["style:parent-style-name"];
        return !isBareStyle(quiet) || quiet.name !== "style:style"
          ? `{${Meaning.meaningOf(quiet, this.meaning)}}`
          : parent === undefined
            ? ""
            : JSON.stringify(parent);
      });
      this.#meanings.set(name, meanings.sort().join(""));
    }
    return this.#meanings.get(name);
  };

  quietStyle(style: Markup): Markup {
    const quiet = withAttributes(this.quiet(style), { "style:name": undefined });
    return {
      ...quiet,
      children: childrenOf(quiet).filter((set) => set.children.length > 0 || Object.keys(set.attributes).length > 0),
    };
  }

  quiet(element: Markup): Markup {
    return mapElements(element, (each) => withoutNoise(each, (name) => this.meaning(name) === ""));
  }

  relinked(element: Markup): Markup {
    return this.#mapLinks(element, (path) => this.#links.moved.get(path));
  }

  /** Equal for elements that mean the same, on whichever side. */
  key(element: Markup): string {
    let key = this.#keys.get(element);
    if (key === undefined) {
      const { moved, changed } = this.#links;
      key = Meaning.meaningOf(
        this.#mapLinks(this.quiet(element), (path) => (changed.has(path) ? `${path} changed` : moved.get(path))),
        this.meaning,
      );
      this.#keys.set(element, key);
    }
    return key;
  }

  /** The same without formatting, and blind to the attributes of all but links. */
  substance(element: Markup): string {
    const bare = mapElements(
      this.#mapLinks(this.quiet(element), (path) => (this.#links.changed.has(path) ? `${path} changed` : undefined)),
      (each) => ({
        ...each,
        attributes: Object.fromEntries(
          Object.entries(each.attributes).filter(
            ([key]) => key === "xlink:href" || key === "text:c" || key.endsWith("value"),
          ),
        ),
      }),
    );
    return Meaning.meaningOf(bare, this.meaning);
  }

  /** The meaning of each attribute that is not noise. */
  attributeKeys(element: Markup): Map<string, string> {
    const entries = Object.entries(this.relinked(this.quiet({ ...element, children: [] })).attributes).filter(
      ([name]) => declaredPrefix(name) === undefined,
    );
    return new Map(entries.map(([name, value]) => [name, Meaning.meaningOfAttribute(name, value, this.meaning)]));
  }

  chainKey(chain: readonly Markup[]): string {
    const tags = chain.map((tag) => this.quiet({ ...tag, children: [] }));
    return Meaning.meaningOfChain(
      tags.filter(({ name, attributes }) => name !== "text:span" || Object.keys(attributes).length > 0),
      this.meaning,
    );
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
