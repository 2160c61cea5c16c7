/** Makes markup from the parts of a template and their values. */

import { CELL } from "@odfsmith/dom";
import {
  type Content,
  childrenOf,
  elementsIn,
  isMarkup,
  type Markup,
  markup,
  textOf,
  withAttributes,
} from "@odfsmith/xml";
import { isParagraph } from "../core/inline.js";
import { inlineContent } from "../core/paragraphs.js";
import type { CellValue } from "../core/value.js";
import type { Rename } from "../embedding/names.js";
import { attributesOfValue } from "../text/fields/field-value.js";
import { blocksOfMarkdown } from "../text/markdown/blocks.js";
import { inlineOfTokens } from "../text/markdown/inline.js";
import { Item } from "../text/model/item.js";
import { textItems } from "../text/model/runs.js";
import type { TextStyles } from "../text/text-styles.js";
import { type Filling, filledLink, filledText } from "./binding.js";
import { inlinePicture, withPicture } from "./frames.js";
import { Layout, rowsIn, someIn } from "./layout.js";
import type { Branch, DocumentPlan, Part, Section, Shell, Slot } from "./plan.js";
import { followRows } from "./text-tables.js";
import { GONE_PARAGRAPH, isEmptied, isNamed, withBreaksPassedOn, withFreshNames } from "./tidying.js";
import { hasBlocks, shownText, type Value } from "./values.js";

/** The document that is being filled. */
export interface Target {
  /** Asking for them parses the file, which most fillings can be spared. */
  styles(): TextStyles;
  readonly isSheet: boolean;
  /** Gives a name that nothing else has. */
  readonly claim: Rename;
  /** Sees to it that a sub-document is filled, and returns its name. It is copied if it is shown again. */
  show(document: DocumentPlan, filling: Filling): string;
}

const LINE_BREAK = markup("text:line-break");

/** Remembers what `find` says of each part. */
function known<Key extends object>(find: (key: Key) => boolean): (key: Key) => boolean {
  const answers = new WeakMap<Key, boolean>();
  return (key) => {
    if (!answers.has(key)) answers.set(key, find(key));
    return answers.get(key) === true;
  };
}

function hasElement(parts: readonly Part[], test: (element: Markup) => boolean): boolean {
  return someIn(parts, (part) => {
    if (part.kind === "branch") return test(part.element) || part.picture !== undefined;
    return part.kind === "fixed" && isMarkup(part.content) && [...elementsIn(part.content)].some(test);
  });
}

/** Whether the copies of a part need names of their own. */
export const hasNames = known((part: Part) => hasElement([part], isNamed));

const dependsOnRows = known(({ element }: Branch) =>
  [...elementsIn(element)].some(
    ({ attributes }) => attributes["table:formula"] || Number(attributes["table:number-rows-spanned"]) > 1,
  ),
);

/** A table with formulas does, and so does the data of a chart. */
const needsNumbers = known(
  ({ element }: Branch) =>
    element.attributes["table:name"] === "local-table" ||
    [...elementsIn(element)].some(({ attributes }) => attributes["table:formula"]),
);

/** A tag with its value, if it has one. */
export interface Filled {
  readonly slot: Slot;
  readonly value: Value | undefined;
}

/** The text of a cell or paragraph once its sections are filled: each tag, and undefined for anything else that shows. */
function textIn(parts: readonly Part[], filling: Filling): (Filled | undefined)[] {
  return parts.flatMap((part) => {
    if (part.kind === "section") return (filling.copies.get(part) ?? []).flatMap((copy) => textIn(part.parts, copy));
    if (part.kind === "slot") return [{ slot: part, value: filling.values.get(part.tag) }];
    if (part.kind === "branch") return isParagraph(part.element) ? textIn(part.parts, filling) : [];
    return textOf(part.content).trim() !== "" && (!isMarkup(part.content) || part.content.name.startsWith("text:"))
      ? [undefined]
      : [];
  });
}

/** The tag that is all the text that a cell comes to hold. */
export function soleTagOf({ parts }: Branch, filling: Filling): Filled | undefined {
  const [only, ...others] = textIn(parts, filling);
  return others.length === 0 ? only : undefined;
}

/** The text of a paragraph that has nothing else, as most have. */
function plainLine(parts: readonly Part[], { values }: Filling): string | undefined {
  let line = "";
  for (const part of parts) {
    if (part.kind === "section" || part.chain.length > 0) return undefined;
    const value = part.kind === "slot" ? values.get(part.tag) : undefined;
    if (part.kind === "slot" && value?.kind === "plain") line += shownText(value, part.tag);
    else if (part.kind === "fixed" && typeof part.content === "string") line += part.content;
    else return undefined;
  }
  return /[\r\n]/.test(line) ? undefined : line;
}

const needsBlocks = (value: Value | undefined): boolean =>
  value?.kind === "markdown" && (hasBlocks(value.parsed) || value.parsed.needs.length > 0);

/** The content of a paragraph as items, within a chain. */
function itemsOf(content: readonly Content[], outer: readonly Markup[]): Item[] {
  const items = new Item("paragraph", markup("text:p", {}, content)).children.items;
  for (const item of items) {
    // A link cannot hold another.
    const isLinked = item.chain.some(({ name }) => name === "text:a");
    item.chain = [...outer.filter(({ name }) => !isLinked || name !== "text:a"), ...item.chain];
  }
  return [...items];
}

/** Writes the parts of one file of a document. */
export class Writer {
  /** Whether it has written blocks of Markdown, whose notes have no numbers yet. */
  hasMadeBlocks = false;
  readonly #target: Target;
  /** Whether the table at hand has formulas, which need numbers that are typed. */
  #isCalculated = false;

  constructor(target: Target) {
    this.#target = target;
  }

  /** What a part outside a paragraph comes to. */
  write(part: Part, filling: Filling): Content[] {
    if (part.kind === "fixed") return [part.content];
    if (part.kind === "branch") return this.#branch(part, filling);
    if (part.kind === "slot") return [];
    return (filling.copies.get(part) ?? []).flatMap((copy, index) => {
      const content = part.parts.flatMap((child) => this.write(child, copy));
      return index > 0 && hasNames(part)
        ? withFreshNames(markup("copy", {}, content), this.#target.claim).children
        : content;
    });
  }

  #branch(branch: Branch, filling: Filling): Markup[] {
    const { element, text, picture, document } = branch;
    const shell = this.#shell(branch, filling) ?? element;
    if (text) return [markup(shell.name, shell.attributes, [filledText(text, filling)])];
    if (document) {
      const name = this.#target.show(document, filling);
      return [name === document.name ? shell : withAttributes(shell, { "xlink:href": `./${name}` })];
    }
    if (isParagraph(element) || element.name.endsWith(":content-control")) return this.#paragraph(branch, filling);
    if (element.name === "table:table") return this.#table(branch, filling);

    const filled = { name: shell.name, attributes: shell.attributes, children: this.#blocks(branch, filling) };
    const value = picture && filling.values.get(picture);
    if (value) return value.kind === "picture" ? [withPicture(filled, value, picture.key, this.#target.styles())] : [];
    if (element.name === CELL) return [this.#cell(filled, branch, filling)];
    return isEmptied(filled) ? [] : [filled];
  }

  #blocks({ parts }: Branch, filling: Filling): Content[] {
    const blocks: Content[] = [];
    for (const part of parts) {
      if (part.kind === "fixed") blocks.push(part.content);
      else for (const block of this.write(part, filling)) blocks.push(block);
    }
    const hasGone = blocks.some((block) => isMarkup(block) && block.name === GONE_PARAGRAPH);
    return hasGone ? withBreaksPassedOn(blocks, this.#target.styles) : blocks;
  }

  #table(table: Branch, filling: Filling): Markup[] {
    const wasCalculated = this.#isCalculated;
    this.#isCalculated = needsNumbers(table);
    const filled = { ...table.element, children: this.#blocks(table, filling) };
    this.#isCalculated = wasCalculated;
    if (isEmptied(filled)) return [];
    return [
      dependsOnRows(table) && rowsIn(table.parts).length > 0
        ? followRows(filled, new Layout(table.parts, filling))
        : filled,
    ];
  }

  /** A stored value would win over the new text. */
  #cell(cell: Markup, branch: Branch, filling: Filling): Markup {
    const value = this.#isCalculated ? soleTagOf(branch, filling)?.value : undefined;
    const typed: CellValue = value?.kind === "plain" ? value.value : null;
    if (typed !== null && typeof typed !== "string") return withAttributes(cell, attributesOfValue(typed));
    const isText = branch.parts.some((part) => part.kind !== "fixed") && "office:string-value" in cell.attributes;
    return isText && !cell.attributes["table:formula"]
      ? withAttributes(cell, { "office:string-value": undefined })
      : cell;
  }

  /** Undefined for a link that leads nowhere. */
  #shell({ element, patterns }: Shell, filling: Filling): Markup | undefined {
    let filled = element;
    for (const { attribute, pattern } of patterns) {
      const isLink = attribute === "xlink:href";
      const text = isLink ? filledLink(pattern, filling) : this.#target.claim("page", filledText(pattern, filling));
      if (text === undefined) return undefined;
      filled = withAttributes(filled, { [attribute]: text });
    }
    return filled;
  }

  #paragraph({ element, parts }: Branch, filling: Filling): Markup[] {
    const plain = plainLine(parts, filling);
    if (plain !== undefined)
      return [{ name: element.name, attributes: element.attributes, children: inlineContent(plain) }];
    const tags = textIn(parts, filling);
    if (!tags.some((each) => needsBlocks(each?.value)))
      return this.#lines(
        element,
        parts.flatMap((part) => this.#items(part, filling)),
      );

    // Such Markdown has a paragraph to itself, which it takes the place of.
    this.hasMadeBlocks = true;
    const { styles, claim } = this.#target;
    return tags.flatMap((each) => {
      if (each?.value?.kind !== "markdown")
        return each?.value ? this.#lines(element, this.#value(each.value, each.slot, [])) : [];
      return childrenOf(withFreshNames(markup("copy", {}, blocksOfMarkdown(each.value.parsed, styles())), claim));
    });
  }

  #lines(element: Markup, items: readonly Item[]): Markup[] {
    const lines: Item[][] = [[]];
    // A spreadsheet shows no line break within a paragraph.
    for (const item of items) {
      if (this.#target.isSheet && item.tag.name === LINE_BREAK.name) lines.push([]);
      else lines.at(-1)?.push(item);
    }
    return lines.map((line) => {
      const paragraph = new Item("paragraph", { ...element, children: [] });
      paragraph.edit().splice(0, 0, line);
      return paragraph.toMarkup();
    });
  }

  #items(part: Part, filling: Filling): Item[] {
    if (part.kind === "section") return this.#copiesInLine(part, filling);
    const chain = part.chain.flatMap((shell) => this.#shell(shell, filling) ?? []);
    if (part.kind === "branch") return this.#branch(part, filling).map((element) => new Item("field", element, chain));
    if (part.kind === "fixed") {
      if (isMarkup(part.content)) return [new Item(part.isMark ? "other" : "field", part.content, chain)];
      return [Item.text(String(part.content), chain)];
    }
    const value = filling.values.get(part.tag);
    if (value) return this.#value(value, part, chain);
    return part.original ? [new Item("field", part.original, chain)] : textItems(part.tag.source, chain);
  }

  #copiesInLine(section: Section, filling: Filling): Item[] {
    return (filling.copies.get(section) ?? []).flatMap((copy, index) => {
      const items = section.parts.flatMap((child) => this.#items(child, copy));
      if (index === 0 || !hasNames(section)) return items;
      const objects = items.filter(({ kind }) => kind !== "text");
      const holders = objects.map(({ tag }) => markup("holder", {}, [tag]));
      const fresh = childrenOf(withFreshNames(markup("copy", {}, holders), this.#target.claim));
      return items.flatMap((item) => {
        if (item.kind === "text") return item;
        return childrenOf(fresh[objects.indexOf(item)]).map((element) => new Item(item.kind, element, item.chain));
      });
    });
  }

  #value(value: Value, { tag }: Slot, chain: readonly Markup[]): Item[] {
    if (value.kind === "plain") return textItems(shownText(value, tag), chain);
    const styles = this.#target.styles();
    if (value.kind === "picture") return [new Item("field", inlinePicture(value, styles), chain)];
    const around = { styles, note: () => markup("text:span"), picture: () => undefined };
    const lines =
      value.kind === "rich"
        ? value.lines(styles.automatic)
        : value.parsed.blocks.map(({ branches }) => inlineOfTokens(branches[0]?.token.children ?? null, around));
    return lines.flatMap((line, index) => [
      ...(index > 0 ? [new Item("break", LINE_BREAK, chain)] : []),
      ...itemsOf(line, chain),
    ]);
  }
}
