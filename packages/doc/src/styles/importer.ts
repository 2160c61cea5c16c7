/** Brings the styles that some content uses into another document. Equal ones are shared, and clashing ones renamed. */
import { findPart, type OdfElement } from "@odfsmith/dom";
import { isStyleReference, type OdfPackage } from "@odfsmith/pkg";
import { childrenOf, type Markup, mapElements, withAttributes } from "@odfsmith/xml";
import { ensurePart } from "../core/parts.js";
import { AutomaticStyles } from "./automatic.js";
import { meaningOf } from "./meaning.js";
import { propertySetsOf, withProperties } from "./properties.js";
import { displayNameOf } from "./style-sheet.js";

/** Whose automatic styles an element sees. A named style sees none. */
type Home = "content.xml" | "styles.xml" | "named";

/** A list of things that go by names which people see. */
interface Shelf {
  readonly container: "office:styles" | "office:master-styles";
  readonly prefix: "style" | "draw";
  readonly home: Home;
}

const STYLES: Shelf = { container: "office:styles", prefix: "style", home: "named" };
const FILLS: Shelf = { container: "office:styles", prefix: "draw", home: "named" };
const MASTERS: Shelf = { container: "office:master-styles", prefix: "style", home: "styles.xml" };

const FILL_REFERENCE = /^draw:(fill-(image|gradient|hatch)-name|opacity-name|marker-(start|end)|stroke-dash)$/;
const FONT_REFERENCE = /^style:font-name(-asian|-complex)?$/;
const MASTER_REFERENCE = /:master-page-name$/;
const DISPLAYED_REFERENCE = /^calcext:(apply-style-name|style)$/;

const kindOf = ({ name, attributes }: Markup): string => `${name} ${attributes["style:family"]}`;

function meaningWithoutName(element: Markup, prefix: string): string {
  const unnamed = withAttributes(element, { [`${prefix}:name`]: undefined, [`${prefix}:display-name`]: undefined });
  return meaningOf(unnamed, () => undefined);
}

/** For one copy from one document to another, while the first does not change. */
export class StyleImporter {
  readonly #from: OdfPackage;
  readonly #to: OdfPackage;
  readonly #fit: (element: Markup) => Markup;
  /** By kind and old name, the name in the other document. */
  readonly #names = new Map<string, string>();

  /** `fit` adjusts whatever else an element refers to, such as files. It is given each element, those of styles too. */
  constructor(from: OdfPackage, to: OdfPackage, fit: (element: Markup) => Markup) {
    this.#from = from;
    this.#to = to;
    this.#fit = fit;
  }

  /** An element as the other document needs it. The styles that it uses are added there. */
  adopt(root: Markup, home: Home = "content.xml"): Markup {
    return mapElements(root, (element) => {
      let adopted = element;
      for (const [key, value] of Object.entries(element.attributes)) {
        const renamed = this.#reference(element, key, value, home);
        if (renamed !== value) adopted = withAttributes(adopted, { [key]: renamed });
      }
      return this.#fit(adopted);
    });
  }

  /** The name that a named style has in the other document. */
  namedStyle(name: string): string {
    return this.#fromShelf(STYLES, name);
  }

  /** The name that a master page has in the other document. */
  masterPage(name: string): string {
    return this.#fromShelf(MASTERS, name);
  }

  #reference(element: Markup, key: string, value: string, home: Home): string {
    if (!/name|style|marker|dash/.test(key) || value === "") return value;
    if (DISPLAYED_REFERENCE.test(key)) return this.#displayedStyle(value);
    const isNext = key === "style:next-style-name";
    if (MASTER_REFERENCE.test(key) || (isNext && element.name === "style:master-page")) return this.masterPage(value);
    if (isNext || key === "style:parent-style-name") return this.namedStyle(value);
    if (FILL_REFERENCE.test(key)) return this.#fromShelf(FILLS, value);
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

  #style(name: string, home: Home): string {
    if (home === "named") return this.namedStyle(name);
    return this.#once(home, name, () => {
      const automaticIn = (path: string): readonly Markup[] => {
        const part = findPart(this.#from, path);
        return part ? AutomaticStyles.of(part).named(name) : [];
      };
      // LibreOffice writes a number format that cells share with a header's field only in styles.xml.
      const isNamed = automaticIn(home).length === 0 && this.#onShelf(this.#from, STYLES, name).length > 0;
      const styles = automaticIn(home).length > 0 ? automaticIn(home) : automaticIn("styles.xml");
      if (isNamed || styles.length === 0) return this.namedStyle(name);
      const adopted = styles.map((style) => this.adopt(this.#withDefaults(this.#withParent(style)), home));
      return AutomaticStyles.of(ensurePart(this.#to, home)).shareAll(adopted, /^[A-Za-z]+/.exec(name)?.[0] ?? "s");
    });
  }

  /** A cell style without a parent inherits from "Default", which may get another name. */
  #withParent(style: Markup): Markup {
    const isOrphan = style.attributes["style:family"] === "table-cell" && !style.attributes["style:parent-style-name"];
    const hasDefault =
      isOrphan &&
      style.attributes["style:name"] !== "Default" &&
      this.#onShelf(this.#from, STYLES, "Default").length > 0;
    return hasDefault ? withAttributes(style, { "style:parent-style-name": "Default" }) : style;
  }

  #displayedStyle(shownAs: string): string {
    const all = childrenOf(containerIn(this.#from, STYLES)?.toMarkup());
    const stored = all.find((style) => displayNameOf(style) === shownAs)?.attributes["style:name"];
    const [adopted] = stored === undefined ? [] : this.#onShelf(this.#to, STYLES, this.namedStyle(stored));
    return (adopted && displayNameOf(adopted)) ?? shownAs;
  }

  #onShelf(files: OdfPackage, shelf: Shelf, name: string): Markup[] {
    const all = containerIn(files, shelf)?.children() ?? [];
    return all.filter((each) => each.getRaw(`${shelf.prefix}:name`) === name).map((each) => each.toMarkup());
  }

  /** Takes the first of "Name", "Name 2" and so on that is free, or that means the same already. */
  #fromShelf(shelf: Shelf, name: string): string {
    const { container, prefix, home } = shelf;
    return this.#once(container + prefix, name, () => {
      const group = this.#onShelf(this.#from, shelf, name).map((each) =>
        this.adopt(this.#withDefaults(this.#withParent(each)), home),
      );
      for (let count = 1; group.length > 0; count++) {
        const candidate = count === 1 ? name : `${name}_20_${count}`;
        const present = new Map(this.#onShelf(this.#to, shelf, candidate).map((each) => [kindOf(each), each]));
        const differs = (each: Markup): boolean =>
          meaningWithoutName(present.get(kindOf(each)) ?? each, prefix) !== meaningWithoutName(each, prefix);
        if (group.some(differs) || (shelf === STYLES && this.#isAutomaticThere(candidate))) continue;

        for (const each of group.filter((style) => !present.has(kindOf(style)))) {
          const shownAs = `${each.attributes[`${prefix}:display-name`] ?? name} ${count}`;
          const names = count === 1 ? {} : { [`${prefix}:name`]: candidate, [`${prefix}:display-name`]: shownAs };
          ensurePart(this.#to, "styles.xml").root.ensure(container).add(withAttributes(each, names));
        }
        return candidate;
      }
      return name;
    });
  }

  #isAutomaticThere(name: string): boolean {
    return ["content.xml", "styles.xml"].some((path) => {
      const part = findPart(this.#to, path);
      return part !== undefined && AutomaticStyles.of(part).named(name).length > 0;
    });
  }

  /** A style without a parent takes along what it got from its document's defaults, where those of the other differ. */
  #withDefaults(style: Markup): Markup {
    if (style.name !== "style:style" || style.attributes["style:parent-style-name"]) return style;
    const family = style.attributes["style:family"];
    const defaultsIn = (files: OdfPackage) => {
      const all = containerIn(files, STYLES)?.children("style:default-style");
      const found = all?.find((each) => each.getRaw("style:family") === family);
      return found ? propertySetsOf(found.toMarkup()) : {};
    };
    const theirs = defaultsIn(this.#to);
    const own = propertySetsOf(style);
    let result = style;
    for (const [set, properties = {}] of Object.entries(defaultsIn(this.#from))) {
      const isNeeded = ([key, value]: [string, string]): boolean => theirs[set]?.[key] !== value && !own[set]?.[key];
      const needed = Object.entries(properties).filter(isNeeded);
      if (needed.length > 0) result = withProperties(result, set, Object.fromEntries(needed));
    }
    return result;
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

function containerIn(files: OdfPackage, { container }: Shelf): OdfElement | undefined {
  return findPart(files, "styles.xml")?.root.child(container);
}
