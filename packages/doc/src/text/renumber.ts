/** The stored numbers of notes and captions. Office suites count them anew, and other readers show them as they are. */
import type { OdfElement } from "@odfsmith/dom";
import { childOf, isMarkup, type Markup, mapElements, textOf } from "@odfsmith/xml";
import type { StyleSheet } from "../styles/style-sheet.js";
import { numberLabel } from "./number-label.js";

const withText = (element: Markup, text: string): Markup =>
  textOf(element) === text ? element : { ...element, children: [text] };

/** Counts through one text, which it may be given piece by piece. */
export class Renumberer {
  readonly #settings: readonly Markup[];
  readonly #counts = new Map<string, number>();
  /** By the name that references use, the old and the new number. */
  readonly #changed = new Map<string, { from: string; to: string }>();
  /** The captions whose numbers have their chapter's in them, or follow a formula. They are left alone. */
  readonly #uncounted = new Set<string>();

  constructor(styles: StyleSheet) {
    this.#settings = styles.namedContainer?.children("text:notes-configuration").map((each) => each.toMarkup()) ?? [];
  }

  /** The next piece with the right numbers, in the references to them too. */
  apply(piece: Markup): Markup {
    this.#changed.clear();
    const counted = this.#visit(piece);
    return this.#changed.size > 0 ? mapElements(counted, (element) => this.#reference(element)) : counted;
  }

  #visit(element: Markup): Markup {
    const { name, attributes } = element;
    if (name === "text:tracked-changes") return element;
    if (name === "text:note") return this.#note(element);
    if (name === "text:sequence") return this.#sequence(element);
    if (name === "text:sequence-decl" && Number(attributes["text:display-outline-level"]) > 0)
      this.#uncounted.add(attributes["text:name"] ?? "");
    if (name === "text:h" && (attributes["text:outline-level"] ?? "1") === "1") this.#counts.delete("footnote chapter");
    const children = element.children.map((child) => (isMarkup(child) ? this.#visit(child) : child));
    return children.every((child, index) => child === element.children[index]) ? element : { ...element, children };
  }

  #next(key: string): number {
    const number = (this.#counts.get(key) ?? 0) + 1;
    this.#counts.set(key, number);
    return number;
  }

  #renumbered(shown: Markup, to: string, name: string): Markup {
    if (textOf(shown) !== to) this.#changed.set(name, { from: textOf(shown), to });
    return withText(shown, to);
  }

  #note(note: Markup): Markup {
    const kind = note.attributes["text:note-class"] ?? "footnote";
    const citation = childOf(note, "text:note-citation");
    if (!citation || "text:label" in citation.attributes) return note;
    const settings = this.#settings.find(({ attributes }) => attributes["text:note-class"] === kind)?.attributes ?? {};
    const scope = settings["text:start-numbering-at"] ?? "document";
    // Only a program that lays pages out knows a number that starts anew on each.
    if (scope === "page" && textOf(citation) !== "") return note;

    // LibreOffice stores how far the first number lies above 1.
    const number = this.#next(`${kind} ${scope}`) + (Number(settings["text:start-value"]) || 0);
    const renewed = this.#renumbered(
      citation,
      numberLabel(number, settings),
      `text:note-ref ${note.attributes["text:id"]}`,
    );
    return renewed === citation
      ? note
      : { ...note, children: note.children.map((each) => (each === citation ? renewed : each)) };
  }

  #sequence(field: Markup): Markup {
    const { "text:name": name = "", "text:formula": stored, "text:ref-name": target } = field.attributes;
    const formula = stored?.replace(/^ooow:|\s/g, "");
    const isNumber = /^\d+$/.test(formula ?? "");
    if (!isNumber && formula !== undefined && formula !== `${name.replace(/\s/g, "")}+1`) this.#uncounted.add(name);
    if (this.#uncounted.has(name)) return field;
    if (isNumber) this.#counts.set(`sequence ${name}`, Number(formula) - 1);
    return this.#renumbered(
      field,
      numberLabel(this.#next(`sequence ${name}`), field.attributes),
      `text:sequence-ref ${target}`,
    );
  }

  #reference(field: Markup): Markup {
    const { "text:ref-name": target, "text:reference-format": format = "text" } = field.attributes;
    const change = target === undefined ? undefined : this.#changed.get(`${field.name} ${target}`);
    if (!change || !["text", "value", "category-and-value"].includes(format)) return field;
    const words = textOf(field).split(/([\p{L}\p{N}]+)/u);
    const index = words.indexOf(change.from);
    return index < 0 ? field : withText(field, words.with(index, change.to).join(""));
  }
}

/** Renews the numbers in all the text of a part. */
export function renumber(styles: StyleSheet): void {
  const body: OdfElement | undefined = styles.content.root.child("office:body")?.child("office:text");
  if (!body) return;
  const { markup, checkIn } = body.checkOut();
  const renewed = new Renumberer(styles).apply(markup);
  if (renewed !== markup) checkIn(renewed);
}
