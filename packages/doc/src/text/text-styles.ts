/** The formats of paragraphs, and the styles that new headings, lists, notes and tables need. */

import type { OdfElement, XmlPart } from "@odfsmith/dom";
import { kindOf, type OdfPackage } from "@odfsmith/pkg";
import { childrenOf, type Markup, markup, OdfError, shown, withAttributes } from "@odfsmith/xml";
import { checkLength, type Length } from "../core/length.js";
import { checkFlag, checkOptions } from "../core/options.js";
import { ensurePart } from "../core/parts.js";
import { checkText, type TextOptions } from "../core/value.js";
import type { TextFormat } from "../styles/formats.js";
import { CELL_PROPERTIES, formatter, type Properties, readFormat, TEXT_PROPERTIES } from "../styles/properties.js";
import { storedStyleName } from "../styles/rename.js";
import { displayNameOf, StyleSheet } from "../styles/style-sheet.js";
import { drawnListLevels, listLevels } from "./list-levels.js";

/** How a paragraph looks. In a format that is given, what is left out stays, and `null` takes a property away. */
export interface ParagraphFormat extends TextFormat {
  /** The named style that all else is on top of. */
  readonly style?: string | null;
  readonly align?: "left" | "center" | "right" | "justify" | null;
  readonly indent?: Length | null;
  readonly spaceBefore?: Length | null;
  readonly spaceAfter?: Length | null;
  readonly background?: string | null;
  readonly pageBreakBefore?: boolean | null;
  readonly keepWithNext?: boolean | null;
}

type Own = Omit<ParagraphFormat, "style">;

const space = (attribute: string): Properties<Own>["spaceBefore"] => ({
  set: "paragraph",
  owns: [attribute],
  write: (length, key) => ({ [attribute]: checkLength(key, length, true) }),
  read: (attributes) => attributes[attribute] as Length | undefined,
});
const flag = (attribute: string, on: string): Properties<Own>["keepWithNext"] => ({
  set: "paragraph",
  owns: [attribute],
  write: (value, key) => ({ [attribute]: checkFlag(key, value) ? on : "auto" }),
  read: (attributes) => (attribute in attributes ? attributes[attribute] === on : undefined),
});

const PROPERTIES: Properties<Own> = {
  ...TEXT_PROPERTIES,
  align: CELL_PROPERTIES.align,
  indent: CELL_PROPERTIES.indent,
  background: { ...CELL_PROPERTIES.background, set: "paragraph" },
  spaceBefore: space("fo:margin-top"),
  spaceAfter: space("fo:margin-bottom"),
  pageBreakBefore: flag("fo:break-before", "page"),
  keepWithNext: flag("fo:keep-with-next", "always"),
};

/** The keys of `ParagraphFormat`, for `checkOptions`. */
export const PARAGRAPH_KEYS = ["style", ...(Object.keys(PROPERTIES) as (keyof Own)[])] as const;

const HEADING_SIZES = [20, 16, 14];

/** What a heading of a level, counted from 1, looks like where its document does not say. */
export function headingFormat(level: number): ParagraphFormat {
  const fontSize = HEADING_SIZES[level - 1] ?? 12;
  return { bold: true, fontSize, spaceBefore: "0.4cm", spaceAfter: "0.2cm", keepWithNext: true };
}

/** The styles of one part of a text document. */
export class TextStyles extends StyleSheet {
  readonly files: OdfPackage;
  readonly options: TextOptions;
  /** Whether the text lies in the shapes of slides or drawings, where office suites have no named paragraph styles. */
  readonly isDrawn: boolean;

  constructor(files: OdfPackage, part: XmlPart, options: TextOptions) {
    super(files, part);
    this.files = files;
    this.options = options;
    this.isDrawn = /^(presentation|drawing)$/.test(kindOf(files.mediaType) ?? "");
  }

  /** Refuses what an office suite would drop from the text of a shape. */
  checkHolds(what: string): void {
    if (this.isDrawn) throw new OdfError("unsupported", `the text of a shape cannot hold ${what}`);
  }

  /** Checks a format, and gives the function from the style that a paragraph has to the one that it gets. */
  restyler(format: ParagraphFormat): (old: string | undefined) => string | undefined {
    const { style, ...own } = checkOptions("a paragraph format", format, PARAGRAPH_KEYS);
    const change = formatter(PROPERTIES, own);
    const parent = typeof style === "string" ? this.storedName("paragraph", style) : undefined;
    return (old) => {
      const automatic = this.findAutomatic("paragraph", old);
      const base = automatic ?? markup("style:style", { "style:family": "paragraph", "style:parent-style-name": old });
      const next = change(style === undefined ? base : withAttributes(base, { "style:parent-style-name": parent }));
      return automatic || next.children.length > 0
        ? this.automatic.share(next, "P")
        : next.attributes["style:parent-style-name"];
    };
  }

  /** All that a paragraph style comes to, with what it inherits. `style` is its nearest named style. */
  formatOf(name: string | undefined): ParagraphFormat {
    const lineage = this.lineage("paragraph", name);
    const named = lineage.find((each) => each.name === "style:style" && each !== this.findAutomatic("paragraph", name));
    const style = named && displayNameOf(named);
    const sets = lineage.map((each) => this.propertiesOf(each));
    return { ...(style && { style }), ...readFormat(PROPERTIES, sets) };
  }

  /** Adds a named paragraph style, or puts a format on top of the one of that name. Returns its stored name. */
  define(name: string, format: ParagraphFormat): string {
    const { style: base, ...own } = checkOptions("a paragraph format", format, PARAGRAPH_KEYS);
    if (!checkText(name, {})) throw new OdfError("invalid-argument", "a style needs a name");
    const old = this.named("paragraph").get(name);
    const stored = old?.attributes["style:name"] ?? this.#freeName(name);
    const parent = this.#parentFor(old, base);
    if (old && this.lineage("paragraph", parent).includes(old))
      throw new OdfError("invalid-argument", `the style ${shown(name)} would inherit from itself`);

    const fresh = markup("style:style", {
      "style:name": stored,
      "style:display-name": stored === name ? undefined : name,
      "style:family": "paragraph",
    });
    const style = withAttributes(formatter(PROPERTIES, own)(old ?? fresh), { "style:parent-style-name": parent });

    const container: OdfElement = ensurePart(this.files, "styles.xml").root.ensure("office:styles");
    const element = container
      .children("style:style")
      .find((each) => each.getRaw("style:name") === stored && each.getRaw("style:family") === "paragraph");
    if (element) element.become(style);
    else container.add(style);
    return stored;
  }

  /** The stored name of one of the styles that office suites have, which is added with `format` if it is missing. */
  builtIn(name: string, format: ParagraphFormat): string {
    if (this.isDrawn) {
      const { style: _, ...own } = format;
      return this.automatic.share(
        formatter(PROPERTIES, own)(markup("style:style", { "style:family": "paragraph" })),
        "P",
      );
    }
    const present = this.findNamed("paragraph", storedStyleName(name)) ?? this.named("paragraph").get(name);
    return present?.attributes["style:name"] ?? this.define(name, format);
  }

  /** `builtIn` for a style of characters. */
  builtInText(name: string, format: TextFormat): string {
    const style = markup("style:style", { "style:family": "text" });
    return this.#ensureNamed(name, formatter(TEXT_PROPERTIES, format)(style));
  }

  /** The stored name of the style of an empty paragraph that is a line across the page. */
  rule(): string {
    const line = { "fo:border-bottom": "0.5pt solid #808080", "fo:margin-bottom": "0.4cm" };
    const sets = [
      markup("style:paragraph-properties", line),
      markup("style:text-properties", { "fo:font-size": "6pt" }),
    ];
    return this.#ensureNamed("Horizontal Line", markup("style:style", { "style:family": "paragraph" }, sets));
  }

  #ensureNamed(name: string, style: Markup): string {
    const family = style.attributes["style:family"] ?? "";
    if (this.isDrawn) return this.automatic.share(style, family === "text" ? "T" : "P");
    const present = this.findNamed(family, storedStyleName(name)) ?? this.named(family).get(name);
    if (present) return present.attributes["style:name"] ?? name;
    const stored = this.#freeName(name);
    const names = { "style:name": stored, "style:display-name": stored === name ? undefined : name };
    ensurePart(this.files, "styles.xml").root.ensure("office:styles").add(withAttributes(style, names));
    return stored;
  }

  /** The stored name of the style for headings of a level, counted from 1. It is added if it is missing. */
  heading(level: number): string {
    return this.builtIn(`Heading ${level}`, headingFormat(level));
  }

  /** The name of an automatic list style, whose levels are each a quarter of an inch further in. */
  list(isNumbered: boolean): string {
    const levels = this.isDrawn ? drawnListLevels(isNumbered) : listLevels(isNumbered);
    return this.automatic.share(markup("text:list-style", {}, levels), "L");
  }

  /** The definition of a list's level, counted from 0, if that level has numbers. */
  numbering(listStyle: string | undefined, level: number): Markup | undefined {
    const own = childrenOf(this.find("text:list-style", listStyle)).find(
      ({ attributes }) => Number(attributes["text:level"]) === level + 1,
    );
    return own?.name === "text:list-level-style-number" && own.attributes["style:num-format"] ? own : undefined;
  }

  /** The style of a family that has just one set of properties. */
  plain(family: string, stem: string, properties: Record<string, string>): string {
    return this.automatic.share(
      markup("style:style", { "style:family": family }, [markup(`style:${family}-properties`, properties)]),
      stem,
    );
  }

  #freeName(name: string): string {
    let stored = storedStyleName(name);
    while (this.automatic.named(stored).length > 0 || this.findNamed("paragraph", stored)) stored += "_";
    return stored;
  }

  /** Without a `base`, a style that exists keeps its parent, and a new one builds on "Standard" if there is one. */
  #parentFor(old: Markup | undefined, base: string | null | undefined): string | undefined {
    if (typeof base === "string") return this.storedName("paragraph", base);
    if (base === null) return undefined;
    if (old) return old.attributes["style:parent-style-name"];
    return this.findNamed("paragraph", "Standard") ? "Standard" : undefined;
  }
}
