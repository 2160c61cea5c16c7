import { findPart, type OdfElement, type XmlPart } from "@odfsmith/dom";
import { isStyleReference, renameStyles } from "@odfsmith/pkg";
import { elementsIn, isNcName, type Markup, withAttributes } from "@odfsmith/xml";
import { meaningOf, type StyleMeanings } from "./meaning.js";
import { mapStyleNames, namesUsedIn, noting, renameInPart } from "./rename.js";

const NAME = "style:name";
const instances = new WeakMap<XmlPart, AutomaticStyles>();

const unnamed = (style: Markup): Markup => withAttributes(style, { [NAME]: undefined });

const isDataStyle = ({ name }: { name: string }): boolean => name.startsWith("number:");

/** The names of the data styles that a document has outside a part's automatic styles. */
function dataStylesBeside({ files, path }: XmlPart): Set<string | undefined> {
  const rootOf = (name: string): OdfElement | undefined => files && findPart(files, name)?.root;
  const containers = [
    rootOf("styles.xml")?.child("office:styles"),
    rootOf(path === "styles.xml" ? "content.xml" : "styles.xml")?.child("office:automatic-styles"),
  ];
  const styles = containers.flatMap((container) => container?.children().filter(isDataStyle) ?? []);
  return new Set(styles.map((style) => style.getRaw(NAME)));
}

/** The styles in a container, by name. Styles of different families may share one. */
export function stylesByName(styles: Iterable<Markup>): Map<string, Markup[]> {
  const byName = new Map<string, Markup[]>();
  for (const style of styles) {
    const name = style.attributes[NAME];
    if (name !== undefined) byName.set(name, [...(byName.get(name) ?? []), style]);
  }
  return byName;
}

function meaningOfStyles(styles: readonly Markup[], others: StyleMeanings): string {
  const meanings = styles.map((style) => meaningOf(unnamed(style), others));
  return `{${meanings.sort().join("")}}`;
}

function meaningsOf(byName: ReadonlyMap<string, readonly Markup[]>): StyleMeanings {
  const known = new Map<string, string>();
  const meaning: StyleMeanings = (name) => {
    const styles = byName.get(name);
    if (styles && !known.has(name)) {
      // Stands in while the meaning is worked out, in case the style leads back to itself.
      known.set(name, "{}");
      known.set(name, meaningOfStyles(styles, meaning));
    }
    return known.get(name);
  };
  return meaning;
}

/**
 * The name that each old style goes on under once `wanted` are there: that of a wanted style that means the same, or
 * else a free one. `displaced` has those of the second kind. Neither map has the styles that keep their names.
 */
function heirsOf(
  oldMeanings: ReadonlyMap<string, string>,
  wanted: ReadonlyMap<string, readonly Markup[]>,
  mentioned: ReadonlySet<string>,
): { renamed: Map<string, string>; displaced: Map<string, string> } {
  const newMeaning = meaningsOf(wanted);
  const equals = new Map([...wanted.keys()].reverse().map((name) => [newMeaning(name), name]));
  const isTaken = (name: string): boolean => wanted.has(name) || oldMeanings.has(name) || mentioned.has(name);

  const renamed = new Map<string, string>();
  const displaced = new Map<string, string>();
  for (const [name, meaning] of oldMeanings) {
    if (newMeaning(name) === meaning) continue;
    let heir = equals.get(meaning);
    if (heir === undefined) {
      let count = 1;
      while (isTaken(`${name}_${count}`)) count++;
      heir = `${name}_${count}`;
      displaced.set(name, heir);
    }
    renamed.set(name, heir);
  }
  return { renamed, displaced };
}

/** The automatic styles of one part. Their names mean nothing, so equal ones are shared. */
export class AutomaticStyles {
  readonly #part: XmlPart;
  #container: OdfElement | undefined;
  #revision = -1;
  #byName = new Map<string, Markup[]>();
  #meanings = meaningsOf(this.#byName);
  #byMeaning: Map<string, string> | undefined;
  readonly #vacated = new Set<string>();
  readonly #counters = new Map<string, number>();
  /** Whether a name is taken by a style elsewhere, which an automatic one would hide. */
  isReserved: (name: string) => boolean = () => false;

  /** Set by someone who holds the part's content apart from it, and must first put it back. */
  beforeRename: ((name: string) => void) | undefined;

  private constructor(part: XmlPart) {
    this.#part = part;
  }

  /** There is one for each part, so that all who add styles to it know of each other's. */
  static of(part: XmlPart): AutomaticStyles {
    const styles = instances.get(part) ?? new AutomaticStyles(part);
    instances.set(part, styles);
    return styles;
  }

  get revision(): number {
    this.#index();
    return this.#revision;
  }

  get names(): Iterable<string> {
    return this.#index().keys();
  }

  /** The styles of a name, of whatever family. Empty if there is none. */
  named(name: string): readonly Markup[] {
    return this.#index().get(name) ?? [];
  }

  readonly meaning: StyleMeanings = (name) => {
    this.#index();
    return this.#meanings(name);
  };

  /**
   * The name of a style like this one, which is added, as `stem` and a number, if there is none. A `preferred`
   * name is used if it can be.
   */
  share(style: Markup, stem: string, preferred?: string): string {
    return this.#share([style], stem, preferred);
  }

  /** `share` for styles of different families that go by one name. */
  shareAll(styles: readonly Markup[], stem: string): string {
    return this.#share(styles, stem);
  }

  /** Whether an earlier style means the same. */
  isDuplicate(name: string): boolean {
    const meaning = this.meaning(name);
    return meaning !== undefined && this.#firstNames().get(meaning) !== name;
  }

  /** The definitions of the automatic styles that some elements use, directly or not. */
  usedBy(elements: readonly Markup[]): Markup[] {
    const used = new Set<Markup>();
    const visit = (root: Markup): void => {
      for (const { attributes } of elementsIn(root)) {
        for (const [key, value] of Object.entries(attributes)) {
          if (!isStyleReference(key)) continue;
          for (const style of value.split(" ").flatMap((name) => this.named(name))) used.add(style);
        }
      }
    };
    for (const element of elements) visit(element);
    // This also visits the styles that are added on the way.
    for (const style of used) visit(style);
    return [...used];
  }

  /**
   * Gives a function that fits elements from elsewhere to this part. `theirs` are the automatic
   * styles that they use, `aliases` gives those that are here already, and any other name means a named style.
   */
  adopter(theirs: readonly Markup[], aliases?: ReadonlyMap<string, string>): (element: Markup) => Markup {
    const definitions = stylesByName(theirs);
    const names = new Map<string, string>();
    const rename = (name: string): string => {
      const styles = definitions.get(name);
      if (styles && !names.has(name)) {
        // Stands in while the style is adopted, in case it leads back to itself.
        names.set(name, name);
        names.set(name, this.#share(styles.map(adopt), /^[A-Za-z]+/.exec(name)?.[0] ?? "s", name));
      }
      return names.get(name) ?? aliases?.get(name) ?? name;
    };
    const adopt = (element: Markup): Markup => renameStyles(element, rename);

    const reserve = (name: string): string => {
      if (!definitions.has(name) && !aliases?.has(name)) this.vacate(name);
      return name;
    };
    for (const style of theirs) renameStyles(style, reserve);
    return (element) => {
      const size = this.#vacated.size;
      renameStyles(element, reserve);
      if (this.#vacated.size > size) names.clear();
      return adopt(element);
    };
  }

  /** Removes the styles that nothing uses, and that build on a style or number format which is not there. */
  dropBroken(isDefined: (name: string) => boolean): void {
    const isBroken = (style: OdfElement): boolean =>
      ["style:parent-style-name", "style:data-style-name"]
        .flatMap((key) => style.getRaw(key) ?? [])
        .some((name) => !this.#index().has(name) && !isDefined(name));
    const broken = (this.#part.root.child("office:automatic-styles")?.children() ?? []).filter(isBroken);
    const used = broken.length > 0 ? namesUsedIn(this.#part) : new Set();
    for (const style of broken) if (!used.has(style.getRaw(NAME) ?? "")) style.remove();
  }

  /** Keeps a name for a named style. An automatic style that would hide it gets another. */
  vacate(name: string): void {
    this.#vacated.add(name);
    if (!this.#index().has(name)) return;
    this.beforeRename?.(name);
    const free = this.#freeName(`${name}_`);
    for (const style of this.#container?.children() ?? []) if (style.getRaw(NAME) === name) style.setRaw(NAME, free);
    renameInPart(this.#part, name, free);
  }

  /**
   * Puts these styles first, in order and under their names, and leaves the part's meaning as it is: what used
   * an old style uses an equal new one, or else the old under another name. Returns a function that removes
   * all others that nothing uses by then.
   */
  replaceAll(styles: readonly Markup[]): () => void {
    const old = new Map(this.#index());
    const meanings = new Map([...old.keys()].map((name) => [name, this.meaning(name) ?? ""]));
    // A name that stands for a named style here is not to be hidden.
    const used = namesUsedIn(this.#part);
    const given = styles.filter(({ attributes: { [NAME]: name = "" } }) => old.has(name) || !used.has(name));
    const wanted = stylesByName(given);
    const container = this.#part.root.ensure("office:automatic-styles");
    for (const style of container.children()) style.remove();
    const mentioned = new Set(used);
    for (const style of given) renameStyles(style, noting(mentioned));

    const { renamed, displaced } = heirsOf(meanings, wanted, mentioned);
    const rename = (name: string): string => renamed.get(name) ?? name;
    if (renamed.size > 0) mapStyleNames(this.#part, rename);
    const kept = [...displaced].flatMap(([name, free]) =>
      (old.get(name) ?? []).map((style) => withAttributes(renameStyles(style, rename), { [NAME]: free })),
    );
    for (const style of [...given, ...kept]) container.add(style, null);
    return () => this.#removeUnused((name) => !wanted.has(name));
  }

  #removeUnused(mayGo: (name: string) => boolean): void {
    // A style that goes may have been the only user of another.
    while ([...this.names].some(mayGo)) {
      const used = namesUsedIn(this.#part);
      const unused = (this.#container?.children() ?? []).filter((style) => {
        const name = style.getRaw(NAME);
        return name !== undefined && mayGo(name) && !used.has(name);
      });
      if (unused.length === 0) return;
      for (const style of unused) style.remove();
    }
  }

  /** For each meaning, the name of the first style that has it. */
  #firstNames(): Map<string, string> {
    const byName = this.#index();
    this.#byMeaning ??= new Map([...byName.keys()].reverse().map((name) => [this.meaning(name) ?? "", name]));
    return this.#byMeaning;
  }

  #isTaken(name: string): boolean {
    return this.#byName.has(name) || this.#vacated.has(name) || this.isReserved(name);
  }

  #freeName(stem: string, avoided?: ReadonlySet<string | undefined>): string {
    let count = this.#counters.get(stem) ?? 1;
    while (this.#isTaken(stem + count) || avoided?.has(stem + count)) count++;
    this.#counters.set(stem, count);
    return stem + count;
  }

  #share(styles: readonly Markup[], stem: string, preferred?: string): string {
    const byName = this.#index();
    const byMeaning = this.#firstNames();
    const meaning = meaningOfStyles(styles, this.meaning);
    const known = byMeaning.get(meaning);
    if (preferred !== undefined && this.meaning(preferred) === meaning) return preferred;
    if (known !== undefined && preferred === undefined) return known;

    // LibreOffice keeps the data styles of both parts in one table, and takes the first of a name.
    const avoided = styles.some(isDataStyle) ? dataStylesBeside(this.#part) : undefined;
    const isFree =
      preferred !== undefined && isNcName(preferred) && !this.#isTaken(preferred) && !avoided?.has(preferred);
    if (known !== undefined && !isFree) return known;

    const name = isFree ? preferred : this.#freeName(stem, avoided);
    const named = styles.map((style) => ({ ...style, attributes: { [NAME]: name, ...unnamed(style).attributes } }));
    this.#container ??= this.#part.root.ensure("office:automatic-styles");
    for (const style of named) this.#container.add(style, null);
    this.#revision = this.#container.revision;
    byName.set(name, named);
    byMeaning.set(meaning, known ?? name);
    return name;
  }

  #index(): Map<string, Markup[]> {
    if (!this.#container?.node.parentNode) this.#container = this.#part.root.child("office:automatic-styles");
    // Having no container differs from every revision, and from the -1 of not having looked yet.
    const revision = this.#container?.revision ?? -2;
    if (revision !== this.#revision) {
      this.#revision = revision;
      this.#byName = stylesByName(this.#container?.children().map((style) => style.toMarkup()) ?? []);
      this.#meanings = meaningsOf(this.#byName);
      this.#byMeaning = undefined;
    }
    return this.#byName;
  }
}
