/** Brings the styles that some content uses into another document. Equal ones are shared, and clashing ones renamed. */
import { findPart, type OdfElement } from "@odfsmith/dom";
import { isStyleReference, kindOf, type OdfPackage } from "@odfsmith/pkg";
import { isMarkup, type Markup, mapElements, withAttributes } from "@odfsmith/xml";
import { isParagraph } from "../core/inline.js";
import { ensurePart } from "../core/parts.js";
import { AutomaticStyles } from "./automatic.js";
import { isImpliedIn, LINK_STYLE, namedStylesIn, STANDARD, withCellParent, withDefaults } from "./inheritance.js";
import { meaningOf } from "./meaning.js";
import { asListStyle, outlineOf } from "./outline.js";
import { entriesOf, FILLS, type Home, MASTERS, onShelf, type Shelf, STYLES, shelve, TEMPLATES } from "./shelves.js";
import { displayNameOf } from "./style-sheet.js";

/** How content crosses, apart from its styles. Each function is given one element, and not those in it. */
export interface ImportRules {
  /** Adjusts what an element means, such as its formulas. It is given the elements of styles too. */
  fit(element: Markup): Markup;
  /** Gives an element ids, names and files of its own. It is spared those that the other document has already. */
  separate(element: Markup): Markup;
  /** An element of a document without all that `separate` changes, to compare it by. */
  essence(element: Markup, files: OdfPackage): Markup;
  /** Whether a named style or master page of the other document is used even where it differs. */
  readonly targetWins?: boolean | undefined;
  /** Named styles and master pages whose names there are settled already, and that the caller brings. */
  readonly settled?:
    | { readonly styles: ReadonlyMap<string, string>; readonly masters: ReadonlyMap<string, string> }
    | undefined;
}

const FILL_REFERENCE = /^draw:(fill-(image|gradient|hatch)-name|opacity-name|marker-(start|end)|stroke-dash)$/;
const FONT_REFERENCE = /^style:font-name(-asian|-complex)?$/;
const MASTER_REFERENCE = /:master-page-name$/;
const DISPLAYED_REFERENCE = /^calcext:(apply-style-name|style)$/;
/** What holds paragraphs that take their looks from a drawing's style, and not from a paragraph style. */
const DRAWN_TEXT = /^(draw:(?!frame$|text-box$|a$)|office:annotation$)/;
const OUTLINE_LEVEL = "style:default-outline-level";

const kindOfEntry = ({ name, attributes }: Markup): string => `${name} ${attributes["style:family"]}`;

/** What the entries of shelves mean. */
const prints = new WeakMap<Markup, string>();

/** Which number the master pages of one name have, by what they mean, and the first number that was not looked at. */
interface Numbers {
  readonly byPrint: Map<string, number>;
  next: number;
}

const masterNumbers = new WeakMap<OdfPackage, Map<string, Numbers>>();

const numberedName = (name: string, count: number): string => (count === 1 ? name : `${name}_20_${count}`);

/** For one copy from one document to another, while the first does not change. */
export class StyleImporter {
  readonly #from: OdfPackage;
  readonly #to: OdfPackage;
  readonly #rules: ImportRules;
  readonly #isText: boolean;
  /** By kind and old name, the name in the other document. */
  readonly #names = new Map<string, string>();

  constructor(from: OdfPackage, to: OdfPackage, rules: ImportRules) {
    this.#from = from;
    this.#to = to;
    this.#rules = rules;
    this.#isText = kindOf(from.mediaType) === "text";
  }

  /** An element as the other document needs it. The styles that it uses are added there. */
  adopt(root: Markup, home: Home = "content.xml"): Markup {
    return this.separated(this.restyle(root, home));
  }

  /** What `adopt` does after `restyle`. */
  separated(root: Markup): Markup {
    return mapElements(root, this.#rules.separate);
  }

  /** `adopt` for an element that may turn out to be in the other document already. It is not separated. */
  restyle(element: Markup, home: Home, isInText = this.#isText): Markup {
    const holdsText = isInText && !DRAWN_TEXT.test(element.name);
    const children = element.children.map((child) => (isMarkup(child) ? this.restyle(child, home, holdsText) : child));
    // A heading that names no style has that of its level.
    const hasParagraphStyle =
      isInText && isParagraph(element) && (element.name === "text:p" || "text:style-name" in element.attributes);
    const changes: Record<string, string | undefined> = {};
    for (const [key, value] of Object.entries(element.attributes)) {
      const renamed =
        hasParagraphStyle && key === "text:style-name" ? value : this.#reference(element, key, value, home);
      if (renamed !== value) changes[key] = renamed;
    }
    const isPlainLink = isInText && element.name === "text:a" && !element.attributes["text:style-name"];
    if (isPlainLink && this.namedStyle(LINK_STYLE) !== LINK_STYLE)
      changes["text:style-name"] = this.namedStyle(LINK_STYLE);
    if (hasParagraphStyle)
      changes["text:style-name"] = this.#paragraphStyle(element.attributes["text:style-name"], home);

    const isSame = children.every((child, index) => child === element.children[index]);
    const filled = isSame ? element : { ...element, children };
    return this.#rules.fit(Object.keys(changes).length > 0 ? withAttributes(filled, changes) : filled);
  }

  /** Whether an entry that has been through `restyle` means the same as one of the other document's. */
  isLike(restyled: Markup, present: Markup, shelf: Shelf): boolean {
    return this.#printOf(restyled, this.#from, shelf) === this.#printOf(present, this.#to, shelf);
  }

  /** The name that a named style has in the other document. */
  namedStyle(name: string): string {
    return this.#rules.settled?.styles.get(name) ?? this.#outlineStyle(name) ?? this.#fromShelf(STYLES, name);
  }

  /** The name that a master page has in the other document. */
  masterPage(name: string): string {
    return this.#rules.settled?.masters.get(name) ?? this.#fromShelf(MASTERS, name);
  }

  /** The name of a list style in the other document that numbers like the outline of this one. */
  outlineAsList(outline: Markup): string {
    const style = asListStyle(outline);
    return this.#fromShelf(STYLES, style.attributes["style:name"] ?? "", [style]);
  }

  #reference(element: Markup, key: string, value: string, home: Home): string {
    if (!/name|style|marker|dash/.test(key) || value === "") return value;
    if (DISPLAYED_REFERENCE.test(key)) return this.#displayedStyle(value);
    const isNext = key === "style:next-style-name";
    if (MASTER_REFERENCE.test(key) || (isNext && element.name === "style:master-page")) return this.masterPage(value);
    if (isNext || key === "style:parent-style-name") return this.namedStyle(value);
    if (FILL_REFERENCE.test(key)) return this.#fromShelf(FILLS, value);
    if (key === "table:template-name" && !this.#isText) return this.#fromShelf(TEMPLATES, value);
    if (FONT_REFERENCE.test(key)) return this.#font(value, home === "named" ? "styles.xml" : home);
    if (!isStyleReference(key)) return value;
    return (key.endsWith("names") ? value.split(" ") : [value]).map((name) => this.#style(name, home)).join(" ");
  }

  /** The old name stands in while `find` runs, in case a style leads back to itself. */
  #once(kind: string, name: string, find: () => string): string {
    const key = `${kind} ${name}`;
    if (!this.#names.has(key)) this.#names.set(key, name).set(key, find());
    return this.#names.get(key) ?? name;
  }

  #automatic(name: string, home: Home): readonly Markup[] {
    const part = findPart(this.#from, home);
    return part ? AutomaticStyles.of(part).named(name) : [];
  }

  #share(styles: readonly Markup[], name: string, home: Exclude<Home, "named">): string {
    const adopted = styles.map((style) => this.adopt(style, home));
    return AutomaticStyles.of(ensurePart(this.#to, home)).shareAll(adopted, /^[A-Za-z]+/.exec(name)?.[0] ?? "s");
  }

  #style(name: string, home: Home): string {
    if (home === "named") return this.namedStyle(name);
    return this.#once(home, name, () => {
      const own = this.#automatic(name, home);
      // LibreOffice writes a number format that cells share with a header's field only in styles.xml.
      const styles =
        own.length > 0 || onShelf(this.#from, STYLES, name).length > 0 ? own : this.#automatic(name, "styles.xml");
      if (styles.length === 0) return this.namedStyle(name);
      // The formats of text lie on top of those of what holds it, and not on the defaults.
      const isLayer = ({ attributes }: Markup): boolean => /^(paragraph|text)$/.test(attributes["style:family"] ?? "");
      return this.#share(
        styles.map((style) => (isLayer(style) ? style : this.#spelledOut(style))),
        name,
        home,
      );
    });
  }

  /** In a text, a paragraph without a named style has "Standard", which may get another name. */
  #paragraphStyle(name: string | undefined, home: Home): string | undefined {
    if (!name || home === "named")
      return name || this.namedStyle(STANDARD) !== STANDARD ? this.namedStyle(name || STANDARD) : name;
    const orphan = this.#automatic(name, home).find(
      ({ attributes }) => attributes["style:family"] === "paragraph" && !attributes["style:parent-style-name"],
    );
    if (!orphan) return this.#style(name, home);
    return this.#once(`paragraph ${home}`, name, () =>
      this.#share([withAttributes(orphan, { "style:parent-style-name": STANDARD })], name, home),
    );
  }

  /** A document has one outline style, so one that differs crosses as a list style. */
  #outlineStyle(name: string): string | undefined {
    const outline = this.#isText ? outlineOf(this.#from) : undefined;
    if (!outline || name !== (outline.attributes["style:name"] ?? "Outline")) return undefined;
    const theirs = outlineOf(this.#to);
    const isShared = theirs && (this.#rules.targetWins || this.isLike(this.restyle(outline, "named"), theirs, STYLES));
    return isShared ? (theirs.attributes["style:name"] ?? "Outline") : this.outlineAsList(outline);
  }

  #spelledOut(style: Markup): Markup {
    const adopted = withCellParent(style, this.#from);
    return this.#rules.targetWins ? adopted : withDefaults(adopted, this.#from, this.#to);
  }

  #displayedStyle(shownAs: string): string {
    const stored = entriesOf(this.#from, STYLES).find((style) => displayNameOf(style) === shownAs)?.attributes[
      "style:name"
    ];
    const [adopted] = stored === undefined ? [] : onShelf(this.#to, STYLES, this.namedStyle(stored));
    return (adopted && displayNameOf(adopted)) ?? shownAs;
  }

  #printOf(entry: Markup, files: OdfPackage, { prefix, home }: Shelf): string {
    const known = prints.get(entry);
    if (known !== undefined) return known;
    const { "style:name": name, "style:next-style-name": next } = entry.attributes;
    // Which style follows a paragraph's matters only to someone who types.
    const follower = entry.name === "style:master-page" && next !== name ? next : undefined;
    const ignored = {
      [`${prefix}:name`]: undefined,
      [`${prefix}:display-name`]: undefined,
      [OUTLINE_LEVEL]: undefined,
    };
    const bare = mapElements(withAttributes(entry, { ...ignored, "style:next-style-name": follower }), (element) =>
      this.#rules.essence(element, files),
    );
    const part = home === "named" ? undefined : findPart(this.#to, home);
    const print = meaningOf(bare, part ? AutomaticStyles.of(part).meaning : () => undefined);
    prints.set(entry, print);
    return print;
  }

  /** Takes the first of "Name", "Name 2" and so on that is free, or that means the same already. */
  #fromShelf(shelf: Shelf, name: string, given?: readonly Markup[]): string {
    return this.#once(shelf.container + shelf.prefix, name, () => {
      const entries = given ?? (shelf === STYLES ? namedStylesIn(this.#from, name) : onShelf(this.#from, shelf, name));
      const likeIn = (candidate: string, entry: Markup): Markup | undefined =>
        onShelf(this.#to, shelf, candidate).find((each) => kindOfEntry(each) === kindOfEntry(entry));
      const isTheirs = (entry: Markup): boolean =>
        this.#rules.targetWins === true && shelf !== FILLS && !!likeIn(name, entry);
      const group = entries
        .filter((entry) => !isTheirs(entry))
        .map((entry) => ({
          entry: { ...this.restyle(this.#withoutFollower(this.#spelledOut(entry)), shelf.home) },
          next: entry.attributes["style:next-style-name"],
        }));
      const first = shelf === MASTERS && group[0] ? this.#firstMasterNumber(name, group[0].entry) : 1;
      for (let count = first; group.length > 0; count++) {
        const candidate = numberedName(name, count);
        const differs = ({ entry }: { entry: Markup }): boolean => {
          const present = likeIn(candidate, entry);
          return present
            ? !this.isLike(entry, present, shelf)
            : count === 1 && !this.#rules.targetWins && isImpliedIn(this.#to, entry);
        };
        if (group.some(differs) || (shelf === STYLES && this.#isAutomaticThere(candidate))) continue;

        this.#names.set(`${shelf.container}${shelf.prefix} ${name}`, candidate);
        for (const { entry, next } of group)
          if (!likeIn(candidate, entry)) this.#add(shelf, numbered(entry, shelf, count), next);
        return candidate;
      }
      return name;
    });
  }

  /** Passes over the master pages that are known to differ, of which a thousand letters may each bring one. */
  #firstMasterNumber(name: string, entry: Markup): number {
    const byName = masterNumbers.get(this.#to) ?? new Map<string, Numbers>();
    const known = byName.get(name) ?? { byPrint: new Map<string, number>(), next: 1 };
    masterNumbers.set(this.#to, byName.set(name, known));
    for (;;) {
      const [present] = onShelf(this.#to, MASTERS, numberedName(name, known.next));
      if (!present) return known.byPrint.get(this.#printOf(entry, this.#from, MASTERS)) ?? known.next;
      const print = this.#printOf(present, this.#to, MASTERS);
      if (!known.byPrint.has(print)) known.byPrint.set(print, known.next);
      known.next++;
    }
  }

  #withoutFollower(entry: Markup): Markup {
    const { "style:name": name, "style:next-style-name": next } = entry.attributes;
    const matters = entry.name === "style:master-page" && next !== name;
    return matters ? entry : withAttributes(entry, { "style:next-style-name": undefined });
  }

  #add(shelf: Shelf, entry: Markup, next: string | undefined): void {
    const level = entry.attributes[OUTLINE_LEVEL];
    // LibreOffice numbers the headings of only one style for each level, which must stay the one that it is.
    const isLevelTaken =
      level && entriesOf(this.#to, STYLES).some(({ attributes }) => attributes[OUTLINE_LEVEL] === level);
    const own = withAttributes(this.separated(entry), isLevelTaken ? { [OUTLINE_LEVEL]: undefined } : {});
    const follower = shelf === STYLES && next ? this.#knownStyle(next) : own.attributes["style:next-style-name"];
    shelve(this.#to, shelf, withAttributes(own, { "style:next-style-name": follower }));
  }

  /** The name that a style has in the other document, if it is there. This brings none. */
  #knownStyle(name: string): string | undefined {
    const known = this.#names.get(`${STYLES.container}${STYLES.prefix} ${name}`) ?? name;
    return onShelf(this.#to, STYLES, known).length > 0 ? known : undefined;
  }

  #isAutomaticThere(name: string): boolean {
    return ["content.xml", "styles.xml"].some((path) => {
      const part = findPart(this.#to, path);
      return part !== undefined && AutomaticStyles.of(part).named(name).length > 0;
    });
  }

  #font(name: string, path: "content.xml" | "styles.xml"): string {
    return this.#once(`font ${path}`, name, () => {
      const faceIn = (files: OdfPackage, part: string, wanted: string): OdfElement | undefined =>
        findPart(files, part)
          ?.root.child("office:font-face-decls")
          ?.children()
          .find((face) => face.getRaw("style:name") === wanted);
      const face = (faceIn(this.#from, "content.xml", name) ?? faceIn(this.#from, "styles.xml", name))?.toMarkup();
      const familyOf = (family = ""): string => family.replaceAll("'", "");
      for (let count = 1; face; count++) {
        const candidate = count === 1 ? name : `${name}${count}`;
        const present = faceIn(this.#to, path, candidate);
        const named = withAttributes(this.adopt(face), { "style:name": candidate });
        if (!present) ensurePart(this.#to, path).root.ensure("office:font-face-decls").add(named);
        if (!present || familyOf(present.getRaw("svg:font-family")) === familyOf(face.attributes["svg:font-family"]))
          return candidate;
      }
      return name;
    });
  }
}

/** An entry under the name "Name 2", "Name 3" and so on. The first keeps its name. */
export function numbered(entry: Markup, { prefix }: Shelf, count: number): Markup {
  if (count === 1) return entry;
  const name = entry.attributes[`${prefix}:name`];
  const shownAs = `${entry.attributes[`${prefix}:display-name`] ?? name} ${count}`;
  const displayed = prefix === "table" ? {} : { [`${prefix}:display-name`]: shownAs };
  return withAttributes(entry, { [`${prefix}:name`]: `${name}_20_${count}`, ...displayed });
}
