/** Merges elements, attribute by attribute and child by child. What it gives uses our automatic styles. */
import { AutomaticStyles, Meaning, Runs } from "@odfsmith/doc/inside";
import type { XmlPart } from "@odfsmith/dom";
import { isStyleReference } from "@odfsmith/pkg";
import { childrenOf, type Markup, markup, textOf, withAttributes } from "@odfsmith/xml";
import { mergeChildren } from "./children.js";
import { type Conflicts, mapSides, SIDES, type Sides, winnerOf } from "./conflict.js";
import { mergeInline } from "./inline.js";
import { isBareStyle, type Links, View } from "./view.js";

/** What an office suite writes of itself and of the machine. Where the sides differ, that is no conflict. */
function isSaveRecord({ name, attributes }: Markup): boolean {
  return (
    /^(meta:(generator|print-date|printed-by|creation-date)|dc:creator|style:font-face)$/.test(name) ||
    /^(Rsid|Printer)/.test(attributes["config:name"] ?? "")
  );
}

/** Merges the markup of one part, and adds what it cannot settle to `conflicts`. */
export class Merger {
  readonly views: Sides<View>;
  readonly conflicts: Conflicts;
  /** Whether a comment can stand in a paragraph. */
  readonly commentsInText: boolean;
  readonly #styles: AutomaticStyles;

  constructor(
    parts: Sides<XmlPart | undefined> & { ours: XmlPart },
    links: Sides<Links>,
    conflicts: Conflicts,
    commentsInText: boolean,
  ) {
    this.views = mapSides(parts, (part, side) => new View(part && AutomaticStyles.of(part), links[side]));
    this.#styles = AutomaticStyles.of(parts.ours);
    this.conflicts = conflicts;
    this.commentsInText = commentsInText;
  }

  keysOf(elements: Sides<Markup>): Sides<string> {
    return mapSides(elements, (element, side) => this.views[side].key(element));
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
    const winner = winnerOf(this.keysOf(elements));
    if (winner) return winner === "ours" ? ours : this.adopt(theirs);
    if (isSaveRecord(ours) && !place.includes("annotation")) return ours;
    const tag = this.tag(elements, place);
    if (Runs.isParagraph(ours)) return { ...tag, children: mergeInline(this, elements, place) };
    if (!SIDES.some((side) => elements[side].children.length > 0 && Meaning.holdsText(elements[side])))
      return {
        ...tag,
        children: mergeChildren(
          this,
          ours.name,
          mapSides(elements, (each) => childrenOf(each)),
          place,
        ),
      };
    const contents = mapSides(elements, ({ children }) => markup("text:span", {}, children));
    const content = winnerOf(this.keysOf(contents));
    if (!content) this.conflicts.add("element", place, mapSides(contents, textOf));
    return { ...tag, children: content === "theirs" ? this.adopt(contents.theirs).children : ours.children };
  }

  /** The name and attributes, without children. */
  tag(elements: Sides<Markup>, place: string): Markup {
    const { ours, theirs } = elements;
    const keys = mapSides(elements, (element, side) => this.views[side].attributeKeys(element));
    const name = winnerOf(mapSides(elements, (element) => element.name));
    const [changes, disputed]: [Record<string, string | undefined>, string[]] = [{}, []];
    for (const attribute of new Set([...keys.base.keys(), ...keys.theirs.keys()])) {
      const winner = winnerOf(mapSides(keys, (own) => own.get(attribute)));
      const style =
        !winner && isStyleReference(attribute)
          ? this.#style(
              mapSides(elements, ({ attributes }) => attributes[attribute]),
              place,
            )
          : undefined;
      if (winner === "theirs")
        changes[attribute] = this.adopt(markup(theirs.name, { [attribute]: theirs.attributes[attribute] })).attributes[
          attribute
        ];
      else if (style) changes[attribute] = style.name;
      else if (!winner) disputed.push(attribute);
    }
    // Half of another kind of element would not be valid.
    const isWhole = !name || (disputed.length > 0 && ours.name !== theirs.name);
    if (isWhole || disputed.length > 0) {
      const shown = isWhole ? [...disputed, ...Object.keys(changes)] : disputed;
      this.conflicts.add(
        "properties",
        place,
        mapSides(elements, (element) => ({
          ...(isWhole && { element: element.name }),
          ...Object.fromEntries(shown.map((key) => [key, element.attributes[key] ?? null])),
        })),
      );
    }
    return withAttributes(
      { name: elements[name === "theirs" && !isWhole ? name : "ours"].name, attributes: ours.attributes, children: [] },
      isWhole ? {} : changes,
    );
  }

  /** Merges the styles that each side names, property by property. Undefined if they are not of one kind. */
  #style(names: Sides<string | undefined>, place: string): { name: string | undefined } | undefined {
    const automatic = mapSides(names, (name, side) => this.views[side].styles?.named(name ?? "")[0]);
    const model = automatic.ours ?? automatic.theirs;
    if (!model || SIDES.some((side) => (automatic[side]?.name ?? "style:style") !== model.name)) return undefined;
    const family = model.attributes["style:family"];
    const styles = mapSides(automatic, (style, side) =>
      style
        ? this.views[side].quietStyle(style)
        : markup(model.name, { "style:family": family, "style:parent-style-name": names[side] }),
    );
    // The parts of a number format mean something only together.
    if (model.name.startsWith("number:")) return undefined;
    const merged = this.element(styles, place);
    if (isBareStyle(merged) && merged.name === "style:style")
      return { name: merged.attributes["style:parent-style-name"] };
    return { name: this.#styles.share(merged, /^[A-Za-z]+/.exec(model.attributes["style:name"] ?? "")?.[0] ?? "s") };
  }
}
