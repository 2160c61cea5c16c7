/** Finds the tags in markup, however an office suite has cut them into spans. */
import { ROW, ROW_WRAPPERS } from "@odfsmith/dom";
import { columnName } from "@odfsmith/formula";
import { type Content, childOf, childrenOf, isMarkup, type Markup, textOf } from "@odfsmith/xml";
import { isParagraph } from "../core/inline.js";
import { pathOfLink } from "../embedding/links.js";
import { toDataStyles } from "../styles/number-format/to-style.js";
import { Item } from "../text/model/item.js";
import { positionalText } from "../text/model/runs.js";
import { type Branch, type DocumentPlan, NO_SHELLS, type Part, type Shell } from "./plan.js";
import type { Problems } from "./problems.js";
import { type Pattern, readTag, TAG, type Tag, type Use } from "./tags.js";

/** What all the readers of one template share. */
export interface Reading {
  readonly problems: Problems;
  /** The ids of tags that are to be taken for text. */
  readonly ignored: ReadonlySet<number>;
  /** Whether braces that are no tag are text, and no mistake. */
  readonly isLenient: boolean;
  tagCount: number;
}

/** Braces mean something else in these, or they only repeat text from elsewhere. */
const PASSED_OVER =
  /^(text:(tracked-changes|script|index-body)|office:(binary-data|scripts|forms|document)|math:.*|dc:creator)$/;
const PLACES = /^(?:style:(header|footer)|text:(note)$|office:(annotation)$|style:(master)-page)/;
const TABLE = "table:table";

const fixed = (content: Content): Part => ({ kind: "fixed", content, chain: NO_SHELLS });
const isFixed = (part: Part): boolean =>
  part.kind === "fixed" && part.chain.every(({ patterns }) => patterns.length === 0);

/** Reads the markup of one document into parts. Sections are still pairs of slots. */
export class Reader {
  /** Whether a table of contents or another index lists text with tags. */
  hasTaggedIndex = false;
  /** Not so for the chart of a sheet, whose table is only a copy of cells. */
  readsTables = true;
  readonly #reading: Reading;
  readonly #host: Tag["host"];
  readonly #planOf: (path: string, place: string) => DocumentPlan | undefined;
  readonly #counts = new Map<string, number>();

  /** `planOf` reads the sub-document at a path. */
  constructor(reading: Reading, host: Tag["host"], planOf: (path: string, place: string) => DocumentPlan | undefined) {
    this.#reading = reading;
    this.#host = host;
    this.#planOf = planOf;
  }

  /** `place` is where the element is, for messages. */
  read(element: Markup, place: string): Part {
    if (PASSED_OVER.test(element.name) || (element.name === TABLE && !this.readsTables)) {
      this.hasTaggedIndex ||= element.name === "text:index-body" && textOf(element).includes("{{");
      return fixed(element);
    }
    const own = this.#placeOf(element, place);
    const branch: Branch = {
      kind: "branch",
      ...this.#shell(element, own),
      chain: NO_SHELLS,
      parts: [],
      ...this.#contents(element, own),
    };
    const hasTags = branch.patterns.length > 0 || branch.text || branch.picture || branch.document;
    return hasTags || !branch.parts.every(isFixed) ? branch : fixed(element);
  }

  /** A row of a table, whose cells are named after `table`. */
  row(element: Markup, row: number, table: string): Part {
    let column = 0;
    const parts = element.children.map((cell) => {
      if (!isMarkup(cell)) return fixed(cell);
      const part = this.read(cell, `${table}!${columnName(column)}${row + 1}`);
      column += Number(cell.attributes["table:number-columns-repeated"]) || 1;
      return part;
    });
    return parts.every(isFixed)
      ? { kind: "fixed", content: element, chain: NO_SHELLS, row }
      : { kind: "branch", element, patterns: [], chain: NO_SHELLS, parts, row };
  }

  /** Plain text, in which a section has no place. */
  pattern(text: string, place: string, use: Use, isOptional = false): Pattern {
    const pieces: (string | Tag)[] = [];
    let copied = 0;
    for (const match of text.matchAll(TAG)) {
      const tag = this.#tag(match, place, use, isOptional);
      if (!tag) continue;
      pieces.push(text.slice(copied, match.index));
      copied = match.index + match[0].length;
      if (tag.role === "value") pieces.push(tag);
      else if (tag.role !== "!" && !isOptional) this.#reading.problems.add(tag, "a section cannot stand there");
    }
    return [...pieces, text.slice(copied)];
  }

  #contents(element: Markup, place: string): Partial<Branch> {
    const { name, attributes, children } = element;
    if (isParagraph(element) || name.endsWith(":content-control")) return { parts: this.#inline(element, place) };
    if (name === TABLE) return { parts: this.#rows(element, { name: attributes["table:name"] ?? place, count: 0 }) };
    if (name === "draw:object") return { document: this.#planOf(pathOfLink(attributes["xlink:href"]) ?? "", place) };
    if (children.length > 0 && !children.some(isMarkup)) {
      // A field only shows text from elsewhere, whose tags may be meant for another scope.
      const text = this.pattern(textOf(element), place, "plain", name.startsWith("text:"));
      return text.length > 1 ? { text } : {};
    }
    const isResult = (child: Markup): boolean => "table:formula" in attributes && isParagraph(child);
    const parts = children.map((child) =>
      isMarkup(child) && !isResult(child) ? this.read(child, place) : fixed(child),
    );
    return { parts, picture: this.#picture(element, place) };
  }

  /** What wraps rows is always a branch, so that every row has its index. */
  #rows(parent: Markup, table: { readonly name: string; count: number }): Part[] {
    const parts = parent.children.map((child): Part => {
      if (!isMarkup(child)) return fixed(child);
      if (child.name === ROW) return this.row(child, table.count++, table.name);
      if (!ROW_WRAPPERS.has(child.name)) return fixed(child);
      return { kind: "branch", element: child, patterns: [], chain: NO_SHELLS, parts: this.#rows(child, table) };
    });
    const hasTags = (part: Part): boolean =>
      part.kind === "branch" && (part.row !== undefined || part.parts.some(hasTags));
    return parent.name !== TABLE || parts.some(hasTags) ? parts : [];
  }

  #placeOf({ name, attributes }: Markup, outer: string): string {
    const numbered = (word: string): string => {
      const count = (this.#counts.get(outer + word) ?? 0) + 1;
      this.#counts.set(outer + word, count);
      return `${word} ${count}`;
    };
    const within = (own: string): string => (outer ? `${outer}, ${own}` : own);
    if (name === "draw:page") return within(numbered(this.#host.kind === "presentation" ? "slide" : "page"));
    if (isParagraph({ name })) return outer.includes("!") ? outer : within(numbered("paragraph"));
    const word = PLACES.exec(name)?.slice(1).find(Boolean);
    if (word === "master") return within(`page style ${attributes["style:display-name"] ?? attributes["style:name"]}`);
    return word ? within(word.replace("annotation", "comment")) : outer;
  }

  #picture(frame: Markup, place: string): Tag | undefined {
    if (frame.name !== "draw:frame" || childrenOf(frame)[0] !== childOf(frame, "draw:image")) return undefined;
    return this.pattern(frame.attributes["draw:name"] ?? "", place, "picture").find(
      (piece) => typeof piece !== "string",
    );
  }

  #shell(element: Markup, place: string): Shell {
    const isPage = element.name === "draw:page";
    if (!isPage && !/^(text|draw):a$/.test(element.name)) return { element, patterns: [] };
    const attribute = isPage ? "draw:name" : "xlink:href";
    // An office suite escapes the braces in a link, and what stands between them.
    const text = (element.attributes[attribute] ?? "").replace(/%7B%7B.*?%7D%7D/gi, (tag) =>
      tag.replace(/(%[\da-f]{2})+/gi, (bytes) => new URLSearchParams(`=${bytes}`).get("") ?? bytes),
    );
    const pattern = this.pattern(text, place, isPage ? "plain" : "link");
    return { element, patterns: pattern.length > 1 ? [{ attribute, pattern }] : [] };
  }

  /** Undefined for what stays text. */
  #tag(match: RegExpExecArray, place: string, use: Use, isOptional: boolean): Tag | undefined {
    const { problems, ignored, isLenient } = this.#reading;
    const id = this.#reading.tagCount++;
    const inside = match[1] ?? match[2];
    if (inside === undefined && !isLenient && !isOptional)
      problems.add(
        { place, source: match.input.slice(match.index, match.index + 20) },
        "the tag has no closing braces",
      );
    if (inside === undefined || ignored.has(id)) return undefined;
    const source = match[0].replaceAll("\ufffc", "");
    try {
      const read = readTag(inside);
      if (read.format) toDataStyles(read.format, this.#host.locale, undefined);
      return { id, ...read, source, place, use, host: this.#host, isOptional, isAlone: false };
    } catch (error) {
      if (!isOptional) problems.caught({ place, source }, error);
      return undefined;
    }
  }

  #inline(element: Markup, place: string): Part[] {
    const paragraph = new Item("paragraph", element);
    paragraph.isLiteral = this.#host.kind === "spreadsheet" && place.includes("!");
    const text = positionalText(paragraph.children.items);
    const tags = new Map<number, Tag>();
    const spans: { from: number; to: number }[] = [];
    for (const match of text.matchAll(TAG)) {
      const tag = this.#tag(match, place, "text", false);
      if (!tag) continue;
      tags.set(match.index, tag);
      spans.push({ from: match.index, to: match.index + match[0].length });
    }
    const [value, ...others] = [...tags.values()].filter(({ role }) => role === "value");
    if (value && others.length === 0) value.isAlone = text.replace(TAG, "").trim() === "";
    for (const { from, to } of spans) paragraph.edit().span(from, to);

    const shells = new Map<Markup, Shell>();
    const parts: Part[] = [];
    let position = 0;
    for (const item of paragraph.children.items) {
      for (const wrapper of item.chain) if (!shells.has(wrapper)) shells.set(wrapper, this.#shell(wrapper, place));
      const chain = item.chain.map((wrapper) => shells.get(wrapper) as Shell);
      const tag = item.kind === "text" ? tags.get(position) : undefined;
      const isInTag = spans.some(({ from, to }) => position >= from && position < to);
      if (tag) parts.push({ kind: "slot", tag, chain });
      else if (!isInTag || !/^(text|tab|break)$/.test(item.kind)) parts.push(this.#item(item, chain, place));
      position += item.width;
    }
    return parts;
  }

  #item(item: Item, chain: readonly Shell[], place: string): Part {
    if (item.kind === "text") return { kind: "fixed", content: item.text, chain };
    const element = item.tag;
    if (element.name === "text:placeholder") {
      const key = textOf(element)
        .replace(/^<|>$/g, "")
        .replace(/^\{\{|\}\}$/g, "");
      const tag = this.pattern(`{{${key}}}`, place, "text", true).find((piece) => typeof piece !== "string");
      if (tag) return { kind: "slot", tag, chain, original: element };
    }
    const part = this.read(element, place);
    if (part.kind === "fixed") return { ...part, chain, isMark: item.kind === "other" };
    return part.kind === "branch" ? { ...part, chain } : part;
  }
}
