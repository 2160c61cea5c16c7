import { findPart, type OdfElement, type XmlPart } from "@odfsmith/dom";
import type { OdfPackage } from "@odfsmith/pkg";
import { childrenOf, type Markup, markup, OdfError, shown, withAttributes } from "@odfsmith/xml";
import { localeIn } from "../core/locale.js";
import { AutomaticStyles, stylesByName } from "./automatic.js";
import { type PropertySets, propertySetsOf } from "./properties.js";
import { type DataStyle, ValueFormats } from "./value-formats.js";

/** The family of a style. Data styles, which have none, count as "data". */
function familyOf({ name, attributes }: Markup): string {
  return attributes["style:family"] ?? (name.startsWith("number:") ? "data" : name);
}

/** The name that users see. It is stored only where it differs from the one that references use. */
export function displayNameOf({ attributes }: Markup): string | undefined {
  return attributes["style:display-name"] ?? attributes["style:name"];
}

/** What the names of new automatic styles start with, as in LibreOffice. */
const STEMS: Record<string, string> = { "table-cell": "ce", "table-row": "ro", "table-column": "co", table: "ta" };

/** The styles that a document's content can use: its automatic ones, and the named ones in styles.xml. */
export class StyleSheet {
  readonly automatic: AutomaticStyles;
  readonly values: ValueFormats = new ValueFormats(this);
  readonly content: XmlPart;
  readonly #files: OdfPackage;
  #named: { part: XmlPart; revision: number; all: Markup[]; byName: Map<string, Markup[]> } | undefined;

  constructor(files: OdfPackage, content: XmlPart) {
    this.#files = files;
    this.content = content;
    this.automatic = AutomaticStyles.of(content);
    this.automatic.isReserved = (name) => this.#index()?.byName.has(name) ?? false;
  }

  /** Changes whenever a style that was looked at does. */
  get revision(): number {
    return this.automatic.revision + (this.#named?.part.revision ?? 0);
  }

  /** Only 1.0 and 1.1 may leave it out. */
  get version(): string {
    return this.content.root.getRaw("office:version") ?? "1.1";
  }

  /** The language of the document's text, unless that is not set. */
  get locale(): string | undefined {
    const { mediaType } = this.#files;
    const texts = () => [...this.lineage("paragraph", "Standard"), ...this.lineage("graphic", "standard")];
    return (mediaType.includes("spreadsheet") ? this.lineage("table-cell", "Default") : texts())
      .map((style) => localeIn(propertySetsOf(style).text, "fo"))
      .find(Boolean);
  }

  /** The style that numbers the headings of a text, if there is one. */
  get outline(): Markup | undefined {
    return this.#index()?.all.find(({ name }) => name === "text:outline-style");
  }

  /** The `office:styles` element, if there is one. */
  get namedContainer(): OdfElement | undefined {
    return this.#part()?.root.child("office:styles");
  }

  findAutomatic(family: string, name: string | undefined): Markup | undefined {
    return name ? this.automatic.named(name).find((style) => familyOf(style) === family) : undefined;
  }

  /** `name` is the stored one, and not the one that users see. */
  findNamed(family: string, name: string | undefined): Markup | undefined {
    const styles = name ? this.#index()?.byName.get(name) : undefined;
    return styles?.find((style) => familyOf(style) === family);
  }

  /** The style that content means by a name: an automatic one hides a named one. */
  find(family: string, name: string | undefined): Markup | undefined {
    return this.findAutomatic(family, name) ?? this.findNamed(family, name);
  }

  /** The style, its ancestors and the family's default style, nearest first. */
  lineage(family: string, name: string | undefined): Markup[] {
    const styles: Markup[] = [];
    let style = this.find(family, name);
    // A damaged file may have styles that inherit from each other.
    while (style && !styles.includes(style)) {
      styles.push(style);
      style = this.findNamed(family, style.attributes["style:parent-style-name"]);
    }
    // In LibreOffice, every cell style descends from "Default", whether it says so or not.
    const root = family === "table-cell" && styles.length > 0 ? this.findNamed(family, "Default") : undefined;
    if (root && !styles.includes(root)) styles.push(root);

    const fallback = this.#index()?.all.find(
      (other) => other.name === "style:default-style" && familyOf(other) === family,
    );
    return fallback ? [...styles, fallback] : styles;
  }

  /** The data style of a cell style, its own or inherited. */
  dataStyleOf(cellStyle: string | undefined): DataStyle | undefined {
    const owner = this.lineage("table-cell", cellStyle).find(({ attributes }) => attributes["style:data-style-name"]);
    // A named style cannot see the automatic ones.
    const isAutomatic = owner === this.findAutomatic("table-cell", cellStyle);
    const find = (name: string | undefined): Markup | undefined =>
      isAutomatic ? (this.find("data", name) ?? this.#headerDataStyle(name)) : this.findNamed("data", name);
    const style = find(owner?.attributes["style:data-style-name"]);
    return style && { style, find };
  }

  /** A style's properties, with the font's family in place of a reference to its declaration. */
  propertiesOf(style: Markup): PropertySets {
    const sets = propertySetsOf(style);
    const font = sets.text?.["style:font-name"];
    if (font === undefined) return sets;
    const faces = [this.content, this.#part()].flatMap(
      (part) => part?.root.child("office:font-face-decls")?.children() ?? [],
    );
    const family = faces.find((face) => face.getRaw("style:name") === font)?.getRaw("svg:font-family") ?? font;
    return { ...sets, text: { ...sets.text, "fo:font-family": family } };
  }

  /** The named styles of a family, by the names that users see. */
  named(family: string): Map<string, Markup> {
    const styles =
      this.#index()?.all.filter((style) => style.name === "style:style" && familyOf(style) === family) ?? [];
    return new Map(styles.map((style) => [displayNameOf(style) ?? "", style]));
  }

  /** The stored name of the named cell style that users know as `name`. */
  namedCellStyle(name: string): string {
    return this.storedName("table-cell", name);
  }

  /** The stored name of a named style, given that or the name that users see. Throws `not-found` if there is none. */
  protected storedName(family: "table-cell" | "paragraph", name: string): string {
    const known = this.named(family);
    const stored = (known.get(name) ?? this.findNamed(family, name))?.attributes["style:name"];
    if (stored !== undefined) return stored;

    const kind = family === "table-cell" ? "cell" : family;
    const names = [...known.keys()].map(shown).join(", ") || "none";
    throw new OdfError("not-found", `there is no ${kind} style ${shown(name)}; there are: ${names}`);
  }

  /** The name of an automatic style that is like the style `base`, but for what `change` does. */
  derive(family: string, base: string | undefined, change: (style: Markup) => Markup): string {
    const own = this.findAutomatic(family, base);
    const usual = family === "table-cell" ? "Default" : undefined;
    const parent = own ? undefined : this.findNamed(family, base ?? usual)?.attributes["style:name"];
    const style = own ?? markup("style:style", { "style:family": family, "style:parent-style-name": parent });
    return this.automatic.share(
      change(withAttributes(style, { "style:name": undefined })),
      STEMS[family] ?? family.charAt(0).toUpperCase(),
    );
  }

  /** LibreOffice writes a number format that cells share with a header's field only in styles.xml. */
  #headerDataStyle(name: string | undefined): Markup | undefined {
    const part = this.#part();
    return part && name
      ? AutomaticStyles.of(part)
          .named(name)
          .find((style) => familyOf(style) === "data")
      : undefined;
  }

  #part(): XmlPart | undefined {
    return findPart(this.#files, "styles.xml");
  }

  #index(): { all: Markup[]; byName: Map<string, Markup[]> } | undefined {
    const known = this.#named;
    if (known && !known.part.isDetached && known.revision === known.part.revision) return known;
    const part = this.#part();
    const all = childrenOf(this.namedContainer?.toMarkup());
    this.#named = part && { part, revision: part.revision, all, byName: stylesByName(all) };
    return this.#named;
  }
}
