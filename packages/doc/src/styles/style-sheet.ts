import { findPart, type OdfElement, type XmlPart } from "@odfsmith/dom";
import type { OdfPackage } from "@odfsmith/pkg";
import { childrenOf, type Markup, markup, withAttributes } from "@odfsmith/xml";
import { AutomaticStyles, stylesByName } from "./automatic.js";

/** The family of a style. Data styles, which have none, count as "data". */
export function familyOf({ name, attributes }: Markup): string {
  return attributes["style:family"] ?? (name.startsWith("number:") ? "data" : name);
}

const STEMS: Record<string, string> = { "table-cell": "ce", "table-row": "ro", "table-column": "co", table: "ta" };

/** The styles that a document's content can use: its automatic ones, and the named ones in styles.xml. */
export class StyleSheet {
  readonly automatic: AutomaticStyles;
  readonly #files: OdfPackage;
  #named: { part: XmlPart; revision: number; all: Markup[]; byName: Map<string, Markup[]> } | undefined;

  constructor(files: OdfPackage, content: XmlPart) {
    this.#files = files;
    this.automatic = AutomaticStyles.of(content);
    this.automatic.isReserved = (name) => this.#index()?.byName.has(name) ?? false;
  }

  /** The `office:styles` element, if there is one. */
  get namedContainer(): OdfElement | undefined {
    return this.#part()?.root.child("office:styles");
  }

  findAutomatic(family: string, name: string | undefined): Markup | undefined {
    return name ? this.automatic.named(name).find((style) => familyOf(style) === family) : undefined;
  }

  findNamed(family: string, name: string | undefined): Markup | undefined {
    return name
      ? this.#index()
          ?.byName.get(name)
          ?.find((style) => familyOf(style) === family)
      : undefined;
  }

  find(family: string, name: string | undefined): Markup | undefined {
    return this.findAutomatic(family, name) ?? this.findNamed(family, name);
  }

  /** The style, its ancestors and the family's default style, nearest first. */
  lineage(family: string, name: string | undefined): Markup[] {
    const styles: Markup[] = [];
    let style = this.find(family, name);
    for (
      ;
      style && !styles.includes(style);
      style = this.findNamed(family, style.attributes["style:parent-style-name"])
    ) {
      styles.push(style);
    }
    const fallback = this.#index()?.all.find(
      (other) => other.name === "style:default-style" && familyOf(other) === family,
    );
    return fallback ? [...styles, fallback] : styles;
  }

  /** The data style of a cell style, its own or inherited. */
  dataStyleOf(cellStyle: string | undefined): Markup | undefined {
    const owner = this.lineage("table-cell", cellStyle).find(({ attributes }) => attributes["style:data-style-name"]);
    return this.find("data", owner?.attributes["style:data-style-name"]);
  }

  /** The name of an automatic style that is like the style `base`, but for what `change` does. */
  derive(family: string, base: string | undefined, change: (style: Markup) => Markup): string {
    const own = this.findAutomatic(family, base);
    const parent = own ? undefined : this.findNamed(family, base)?.attributes["style:name"];
    const style = own ?? markup("style:style", { "style:family": family, "style:parent-style-name": parent });
    return this.automatic.share(
      change(withAttributes(style, { "style:name": undefined })),
      STEMS[family] ?? family.charAt(0).toUpperCase(),
    );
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
