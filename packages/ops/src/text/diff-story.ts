/** Compares two stories, making each operation on the working copy as it goes, from the start to the end. */
import {
  type AutomaticStyles,
  chainAt,
  type Item,
  meaningOf,
  meaningOfChain,
  plainText,
  positionalText,
  relativeGridOf,
} from "@odfsmith/doc";
import { ROWS_REPEATED } from "@odfsmith/dom";
import { childOf, isMarkup, type Markup, markup, textOf, withAttributes } from "@odfsmith/xml";
import { type Attrs, type Difference, differ, withFamily } from "../attrs/attrs.js";
import { bagOf } from "../attrs/bag.js";
import type { Recorder } from "../recorder.js";
import { type Gap, gapsBetween, matchesOutside, pairByLikeness } from "../sequence.js";
import { toXml } from "../xml/carried.js";
import type { ContentChange, TableChange, Wrap } from "./changes.js";
import { checksumOfItems, describeRange, typeOfField } from "./content.js";
import { bagOfChain, FAMILIES_OF, imageUrlOf, linkIn, listAttrsOf, stylingOf, tagKey } from "./formats.js";
import { definitionOf } from "./list-styles.js";

type Path = readonly number[];
type Emitted = ContentChange | TableChange;

/** What all stories of one part share. */
export class PartDiff {
  readonly recorder: Recorder;
  readonly ours: AutomaticStyles;
  readonly theirs: AutomaticStyles;
  readonly differ: ReturnType<typeof differ>;
  /** The automatic list styles that operations have defined. */
  readonly listStyles = new Set<string>();
  /** How many comments without a name have been given an id. */
  comments = 0;

  constructor(recorder: Recorder, ours: AutomaticStyles, theirs: AutomaticStyles) {
    this.recorder = recorder;
    this.ours = ours;
    this.theirs = theirs;
    this.differ = differ(ours, theirs);
  }
}

const WORD = /[\p{L}\p{N}\p{M}]+|\s+|./gsu;

function wordsOf(item: Item): Set<string> {
  return new Set(plainText(item).slice(0, 2000).split(/\s+/));
}

export class StoryDiff {
  readonly #part: PartDiff;
  readonly #context: string;
  readonly #root: () => Item;

  /** `root` gives the working copy's story, whose items are made anew when a style has to be renamed. */
  constructor(part: PartDiff, context: string, root: () => Item) {
    this.#part = part;
    this.#context = context;
    this.#root = root;
  }

  /** Makes the content of the container at `path` that of `wanted`. */
  compareChildren(path: Path, wanted: Item): void {
    if (wanted.kind === "paragraph") this.#compareInline(path, wanted);
    else this.#compareBlocks(path, wanted);
  }

  #at(path: Path): Item {
    return path.reduce((item, position) => item.children.at(position - 1) ?? item, this.#root());
  }

  #emit(change: Emitted, uses: readonly Markup[] = []): void {
    const { recorder, theirs, listStyles } = this.#part;
    const where = this.#context ? { context: this.#context } : {};
    const used = uses.length > 0 ? theirs.usedBy(uses) : [];
    const carried = (all: readonly Markup[]) => (all.length > 0 ? { styles: all.map(toXml) } : {});
    // List styles are long and much used, so each is given once, unless it shares its name with another style.
    const isOnce = ({ name, attributes }: Markup): boolean =>
      name === "text:list-style" && theirs.named(attributes["style:name"] ?? "").length === 1;
    for (const style of used.filter(isOnce)) {
      const listStyleId = style.attributes["style:name"] ?? "";
      if (listStyles.size === listStyles.add(listStyleId).size) continue;
      const xml = toXml(withAttributes(style, { "style:name": undefined }));
      recorder.make({
        name: "addListStyle",
        listStyleId,
        listDefinition: definitionOf(style),
        xml,
        ...carried(theirs.usedBy([style])),
        ...where,
      });
    }
    recorder.make({ ...change, ...carried(used.filter((style) => !isOnce(style))), ...where });
  }

  #tagDifference(old: Pick<Item, "kind" | "tag">, { tag }: Pick<Item, "tag">): Difference | undefined {
    const { ours, theirs } = this.#part;
    const styling = stylingOf(old);
    return this.#part.differ(
      `${old.kind}${tagKey(old.tag)}${tagKey(tag)}`,
      () => [bagOf(old.tag, styling, ours), bagOf(tag, styling, theirs)],
      FAMILIES_OF[old.kind] ?? [],
    );
  }

  #compareTag(path: Path, wanted: Item): void {
    const found = this.#tagDifference(this.#at(path), wanted);
    if (found) this.#emit({ name: "format", start: path, attrs: found.attrs }, found.uses);
  }

  #delete(path: Path, from: number, count: number): void {
    const end = count > 1 ? { end: [...path, from + count] } : {};
    this.#emit({
      name: "delete",
      start: [...path, from + 1],
      ...end,
      was: describeRange(this.#at(path), from, from + count),
    });
  }

  /** Adds an item that is not text, with all that is in it. */
  #add(start: Path, item: Item, previous?: Item): void {
    const { kind, tag, width } = item;
    const attrsFor = (name: string, attributes = {}, own = tag): { attrs?: Attrs; uses: readonly Markup[] } => {
      const found = this.#tagDifference({ kind, tag: markup(name, attributes) }, { tag: own });
      return { attrs: found?.attrs, uses: found?.uses ?? [] };
    };
    const emit = (change: Emitted, { attrs, uses }: { attrs?: Attrs; uses: readonly Markup[] }): void =>
      this.#emit({ ...change, ...(attrs && Object.keys(attrs).length > 0 && { attrs }) }, uses);
    if (kind === "paragraph") {
      const { attrs = {}, uses } = attrsFor("text:p");
      const list = listAttrsOf(item, previous);
      const listStyle =
        typeof list.listStyleId === "string" ? [markup("text:list", { "text:style-name": list.listStyleId })] : [];
      emit(
        { name: "addParagraph", start },
        { attrs: withFamily(attrs, "paragraph", list), uses: [...uses, ...listStyle] },
      );
    } else if (kind === "table") {
      const { attrs = {}, uses } = attrsFor(tag.name);
      const tableGrid = relativeGridOf(item, this.#part.theirs);
      emit(
        { name: "addTable", start },
        { attrs: withFamily(attrs, "table", tableGrid.length <= 256 ? { tableGrid } : {}), uses },
      );
    } else if (kind === "row" || kind === "cell") {
      const [{ theirs }, style = ""] = [this.#part, tag.attributes["table:style-name"]];
      // A run is made as one row or cell, filled, and only then repeated.
      const single = withAttributes(tag, {
        [kind === "row" ? ROWS_REPEATED : "table:number-columns-repeated"]: undefined,
      });
      emit(
        {
          name: kind === "row" ? "addRows" : "addCells",
          start,
          ...(theirs.isDuplicate(style) && { automaticName: style }),
        },
        attrsFor(tag.name, {}, width > 1 ? single : tag),
      );
    } else if (kind === "drawing") {
      const imageUrl = imageUrlOf(item);
      const { attrs = {}, uses } = attrsFor(tag.name === "draw:g" ? tag.name : "draw:frame");
      const type =
        tag.name === "draw:g"
          ? "group"
          : childOf(tag, "draw:object")
            ? "ole"
            : childOf(tag, "draw:image")
              ? "image"
              : "shape";
      emit(
        { name: "addDrawing", start, type },
        { attrs: withFamily(attrs, "image", imageUrl && type === "image" ? { imageUrl } : {}), uses },
      );
    } else if (kind === "comment") {
      const name = tag.attributes["office:name"];
      const id = `cmt${name ?? `CmtId${this.#part.comments++}`}`;
      const facts = Object.entries({ author: "dc:creator", date: "dc:date" }).flatMap(([key, own]) =>
        childOf(tag, own) ? [[key, textOf(childOf(tag, own))]] : [],
      );
      emit(
        { name: "addNote", start, id, ...Object.fromEntries(facts) },
        attrsFor(tag.name, { "office:name": /^CmtId\d+$/.test(name ?? "") ? undefined : name }),
      );
      const session = this.#part.recorder.text();
      new StoryDiff(this.#part, id, () => session.story(id).root).compareChildren([], item);
      return;
    } else if (kind === "commentEnd") {
      const name = tag.attributes["office:name"] ?? "";
      emit({ name: "addNoteSelection", start, id: `cmt${name}` }, attrsFor(tag.name, { "office:name": name }));
    } else if (kind === "field") {
      const field = {
        name: "addField",
        start,
        type: typeOfField(tag),
        representation: textOf(tag),
      } as const;
      if (tag.children.some(isMarkup)) this.#emit({ ...field, xml: toXml(tag) }, [tag]);
      else emit(field, attrsFor(tag.name));
    } else emit({ name: kind === "tab" ? "addTab" : "addLineBreak", start }, attrsFor(tag.name));
    if (item.isContainer) this.compareChildren(start, item);
    if (width > 1) this.#compareTag(start, item);
  }

  #compareBlocks(path: Path, wanted: Item): void {
    const { ours, theirs } = this.#part;
    const [old, next] = [this.#at(path).children.counted, wanted.children.counted];
    const keysOf = (items: readonly Item[], styles: AutomaticStyles): string[] =>
      items.map((item) => meaningOf(item.toMarkup(), styles.meaning));
    const words = new Map<Item | undefined, Set<string>>();
    const likeness = (from: number, to: number): number => {
      const [a, b] = [old[from], next[to]];
      if (!a || a.kind !== b?.kind || a.width > 1 || b.width > 1 || (a.kind === "drawing" && a.tag.name !== b.tag.name))
        return -1;
      const [own = new Set(), other = new Set()] = [a, b].map(
        (item) => words.get(item) ?? words.set(item, wordsOf(item)).get(item),
      );
      return [...own].filter((word) => other.has(word)).length / Math.max(own.size, other.size);
    };
    const whole = { from: 0, fromEnd: old.length, to: 0, toEnd: next.length };
    const changed = old.length > 0 && next.length > 0 ? gapsBetween(keysOf(old, ours), keysOf(next, theirs)) : [whole];
    const sum = (items: readonly Item[], from: number, to: number): number =>
      items.slice(from, to).reduce((total, { width }) => total + width, 0);
    const paired: [position: number, item: Item][] = [];
    let [position, done] = [0, 0];
    const passTo = (to: number): void => {
      position += sum(next, done, to);
      done = to;
    };
    for (const gap of changed) {
      const rest = pairByLikeness(gap, likeness);
      const steps = [
        ...rest,
        ...[...matchesOutside(rest, gap)].map(([from, to]) => ({ from, fromEnd: from, to, toEnd: to, isPair: true })),
      ];
      for (const step of steps.sort((a, b) => a.to - b.to || a.from - b.from)) {
        passTo(step.to);
        const item = next[step.to];
        if ("isPair" in step && item) paired.push([position, item]);
        if (step.fromEnd > step.from) this.#delete(path, position, sum(old, step.from, step.fromEnd));
        for (const added of next.slice(step.to, step.toEnd)) {
          this.#add([...path, position + 1], added, next[done - 1]);
          if (old.length === 0) this.#compareSurroundings(path, wanted, position, position + 1);
          passTo(done + 1);
        }
      }
    }
    for (const [at, item] of paired) {
      this.#compareTag([...path, at + 1], item);
      this.compareChildren([...path, at + 1], item);
    }
    // Adding and deleting rows makes spans grow and shrink, which the wanted table may not have done.
    const isReshaped =
      wanted.kind === "table" && old.length > 0 && changed.length > 0 && /-rows-spanned/.test(keysOf(old, ours).join());
    for (let at = 0, row = wanted.children.at(0); isReshaped && row; at += row.width, row = wanted.children.at(at)) {
      if (row.width === 1) this.compareChildren([...path, at + 1], row);
    }
    this.#compareSurroundings(path, wanted, old.length === 0 ? wanted.children.length : 0, wanted.children.length + 1);
  }

  /** How an item's chain follows from that of the item before it. In a paragraph, each stands alone. */
  #wrapOf(items: readonly Item[], index: number, isInline: boolean): { keep: number; open: readonly Markup[] } {
    const [previous, own = []] = [isInline ? undefined : items[index - 1]?.chain, items[index]?.chain];
    let keep = 0;
    while (keep < own.length && previous?.[keep] === own[keep]) keep++;
    return { keep, open: own.slice(keep).map((tag) => ({ ...tag, children: [] })) };
  }

  /** For the positions from `from` up to `to`: the uncounted elements before each, and the lists and sections around it. */
  #compareSurroundings(path: Path, wanted: Item, from: number, to: number): void {
    const { ours, theirs } = this.#part;
    const isInline = wanted.kind === "paragraph";
    const describe = (items: readonly Item[], index: number, styles: AutomaticStyles): string => {
      const { keep, open } = this.#wrapOf(items, index, isInline);
      return `${keep}${meaningOfChain(open, styles.meaning)}`;
    };
    const others = (parent: Item, position: number, styles: AutomaticStyles) => {
      const { children } = parent;
      const [start, end] = [children.indexBefore(position), children.indexOf(position)];
      const indexes = Array.from({ length: end - start }, (_, offset) => start + offset);
      const items = children.items.slice(start, end);
      return {
        indexes,
        items,
        end,
        key: items
          .map(({ tag }, offset) => describe(children.items, start + offset, styles) + meaningOf(tag, styles.meaning))
          .join(),
      };
    };
    const wrapFor = (index: number): { wrap: Wrap; uses: readonly Markup[] } => {
      const { keep, open } = this.#wrapOf(wanted.children.items, index, isInline);
      return { wrap: { ...(keep > 0 && { keep }), ...(open.length > 0 && { open: open.map(toXml) }) }, uses: open };
    };
    for (const position of isInline ? marksIn(this.#at(path), wanted) : startsIn(wanted, from, to)) {
      const start = [...path, position + 1];
      const [old, next] = [others(this.#at(path), position, ours), others(wanted, position, theirs)];
      if (old.key !== next.key) {
        const wraps = next.indexes.map(wrapFor);
        const elements = next.items.map(({ tag }, at) => ({
          xml: toXml(tag),
          ...(Object.keys(wraps[at]?.wrap ?? {}).length > 0 && { wrap: wraps[at]?.wrap }),
        }));
        const was = old.items.length > 0 ? { was: checksumOfItems(old.items, { styles: ours }) } : {};
        this.#emit({ name: "setXml", start, elements, ...was }, [
          ...next.items.map(({ tag }) => tag),
          ...wraps.flatMap(({ uses }) => uses),
        ]);
      }
      const item = isInline ? undefined : wanted.children.items[next.end];
      const own = this.#at(path).children;
      if (
        !item ||
        describe(own.items, own.indexOf(position), ours) === describe(wanted.children.items, next.end, theirs)
      )
        continue;
      const { wrap, uses } = wrapFor(next.end);
      this.#emit(
        { name: "format", start, ...(item.width > 1 && { end: [...path, position + item.width] }), wrap },
        uses,
      );
    }
  }

  #compareInline(path: Path, wanted: Item): void {
    const { ours, theirs } = this.#part;
    const isNew = this.#at(path).children.length === 0;
    const tokensOf = (paragraph: Item, styles: AutomaticStyles) => {
      const [keys, starts]: [string[], number[]] = [[], []];
      const text = positionalText(paragraph.children.items);
      for (const { 0: word, index } of isNew ? text.matchAll(/[^\t\n\ufffc]+|./gs) : text.matchAll(WORD)) {
        for (const [offset, piece] of (/[\t\n]/.test(word) ? [...word] : [word]).entries()) {
          const item = paragraph.children.at(index + offset);
          const isEntered = item?.kind === "drawing";
          keys.push(
            !item || item.kind === "text" || isNew
              ? piece
              : `\0${isEntered ? item.tag.name : meaningOf(item.toMarkup(), styles.meaning)}`,
          );
          starts.push(index + offset);
        }
      }
      return { keys, starts: [...starts, text.length], text };
    };
    const [old, next] = [tokensOf(this.#at(path), ours), tokensOf(wanted, theirs)];
    const gaps = joinedGaps(gapsBetween(old.keys, next.keys), old.keys);
    for (const { from, fromEnd, to, toEnd } of gaps) {
      const [first = 0, end = 0] = [next.starts[to], next.starts[toEnd]];
      for (let at = first; at < end; ) {
        const item = wanted.children.at(at);
        let stop = at + 1;
        while (item?.kind === "text" && stop < end && wanted.children.at(stop)?.kind === "text")
          stop = Math.min(nextStart(wanted, stop), end);
        if (item?.kind === "text")
          this.#emit({
            name: "addText",
            start: [...path, at + 1],
            text: next.text.slice(at, stop),
            ...(!isNew && this.#attrsForText(path, at, wanted, stop)),
          });
        else if (item) this.#add([...path, at + 1], item);
        at = stop;
      }
      if (fromEnd > from) this.#delete(path, end, (old.starts[fromEnd] ?? 0) - (old.starts[from] ?? 0));
    }
    for (const [, to] of isNew
      ? []
      : matchesOutside(gaps, { from: 0, fromEnd: old.keys.length, to: 0, toEnd: next.keys.length })) {
      const at = next.starts[to] ?? 0;
      const item = wanted.children.at(at);
      if (item?.kind !== "drawing") continue;
      this.#compareTag([...path, at + 1], item);
      this.compareChildren([...path, at + 1], item);
    }
    this.#compareChains(path, wanted, isNew);
    this.#compareSurroundings(path, wanted, 0, 0);
  }

  /** What turns the spans and link of some text into others, if short and qualified names can. */
  #chainDifference(old: readonly Markup[], wanted: readonly Markup[]): Difference | undefined {
    const { ours, theirs } = this.#part;
    const key = `${old.map(tagKey)} to ${wanted.map(tagKey)}`;
    const found = this.#part.differ(key, () => [bagOfChain(old, ours), bagOfChain(wanted, theirs)], ["character"]);
    const url = linkIn(wanted);
    const { element: _, ...attrs } = withFamily(
      found?.attrs ?? {},
      "character",
      url === linkIn(old) ? {} : { url: url ?? null },
    );
    return Object.keys(attrs).length > 0 ? { attrs, uses: found?.uses ?? [] } : undefined;
  }

  /** New text that is all in one format gets it at once, where it would not inherit it. */
  #attrsForText(path: Path, from: number, wanted: Item, to: number): { attrs?: Attrs } {
    const { chain = [] } = wanted.children.at(from) ?? {};
    const found =
      wanted.children.at(to - 1)?.chain === chain
        ? this.#chainDifference(chainAt(this.#at(path), from), chain)
        : undefined;
    return found && this.#part.theirs.usedBy(found.uses).length === 0 ? { attrs: found.attrs } : {};
  }

  #compareChains(path: Path, wanted: Item, isNew: boolean): void {
    const { ours, theirs } = this.#part;
    const pass = (
      fieldsFor: (old: Item, next: Item) => { fields: object; uses: readonly Markup[] } | undefined,
    ): boolean => {
      const ranges: { from: number; to: number; key: string; fields: object; uses: readonly Markup[] }[] = [];
      const paragraph = this.#at(path);
      let isDifferent = false;
      for (
        let at = 0, old = paragraph.children.at(0), next = wanted.children.at(0);
        old && next;
        old = paragraph.children.at(at), next = wanted.children.at(at)
      ) {
        const [from, to] = [at, Math.min(nextStart(paragraph, at), nextStart(wanted, at))];
        at = to;
        if (
          old.chain.length + next.chain.length === 0 ||
          meaningOfChain(old.chain, ours.meaning) === meaningOfChain(next.chain, theirs.meaning)
        )
          continue;
        isDifferent = true;
        const found = fieldsFor(old, next);
        const [key, last] = [JSON.stringify(found?.fields), ranges.at(-1)];
        if (last?.to === from && last.key === key) last.to = to;
        else if (found) ranges.push({ from, to, key, ...found });
      }
      for (const { from, to, fields, uses } of ranges) {
        const was = isNew ? {} : { was: describeRange(this.#at(path), from, to) };
        this.#emit({ name: "format", start: [...path, from + 1], end: [...path, to], ...fields, ...was }, uses);
      }
      return isDifferent;
    };
    const byAttrs = (old: Item, next: Item) => {
      const found = next.isContainer ? undefined : this.#chainDifference(old.chain, next.chain);
      return found && { fields: { attrs: found.attrs }, uses: found.uses };
    };
    const byXml = (_: Item, { chain }: Item) => {
      const open = chain.map((tag) => ({ ...tag, children: [] }));
      return { fields: { wrap: { open: open.map(toXml) } }, uses: open };
    };
    if (pass(byAttrs)) pass(byXml);
  }
}

/** The position after the item that has `position`. */
function nextStart({ children }: Item, position: number): number {
  return children.startOf(position) + (children.at(position)?.width ?? 1);
}

function* startsIn(parent: Item, from: number, to: number): Generator<number> {
  for (let position = from; position < to; position = nextStart(parent, position)) yield position;
}

/** The positions before which either paragraph has something uncounted. */
function marksIn(...paragraphs: Item[]): number[] {
  const found = new Set<number>();
  for (const { children } of paragraphs)
    children.items.reduce(
      (position, { kind, width }) => (kind === "other" && found.add(position) ? position : position + width),
      0,
    );
  return [...found].sort((a, b) => a - b);
}

/** Changes that only a space parts are one change. */
function joinedGaps(gaps: readonly Gap[], keys: readonly string[]): Gap[] {
  const joined: Gap[] = [];
  for (const gap of gaps) {
    const last = joined.at(-1);
    if (last && gap.from === last.fromEnd + 1 && keys[last.fromEnd] === " ")
      joined[joined.length - 1] = { ...last, fromEnd: gap.fromEnd, toEnd: gap.toEnd };
    else joined.push(gap);
  }
  return joined;
}
