/** The operations on the content of text documents. */
import {
  chainAt,
  chainForNew,
  deleteColumns,
  deleteItems,
  deleteRows,
  gridOf,
  Item,
  insertCellsBeside,
  insertRows,
  meaningOf,
  mergeParagraphs,
  newCell,
  type OdfDocument,
  plainText,
  positionalText,
  rechain,
  type Sequence,
  setGrid,
  splitParagraph,
  textItems,
} from "@odfsmith/doc";
import { COLUMNS_REPEATED, ruleOf, withCount } from "@odfsmith/dom";
import { isNcName, type Markup, markup, OdfError, shown, storableText } from "@odfsmith/xml";
import * as v from "valibot";
import { ATTRS, type Attrs, familyIn } from "../attrs/attrs.js";
import { checksum, mismatch, type Operation, type Operations, POSITIVE, type Run, STYLES } from "../operation.js";
import { fromXml } from "../xml/carried.js";
import type { ContentChange, TableChange, TextChange, Wrap } from "./changes.js";
import {
  type Adopt,
  applyChildAttrs,
  applyListAttrs,
  formattedChain,
  formattedTag,
  openedBy,
  rewrap,
  tagKey,
} from "./formats.js";
import { type Story, TextSession } from "./session.js";

type Positioned = ContentChange | TableChange;

/** Where an operation works. */
interface Site {
  readonly session: TextSession;
  readonly story: Story;
  /** The items from the story's root down to the parent. */
  readonly line: readonly Item[];
  readonly parent: Item;
  readonly siblings: Sequence;
  /** Counted from 0. */
  readonly position: number;
  readonly adopt: Adopt;
  /** Whether the operation carries automatic styles, which give its attributes a meaning of their own. */
  readonly hasStyles: boolean;
}

export function sessionOf(document: OdfDocument, run: Run): TextSession {
  const session = run.sessions.get(document) ?? new TextSession(document, run.isUnversioned);
  run.sessions.set(document, session);
  return session;
}

function locate(session: TextSession, change: Positioned, path = change.start): Site {
  const story = session.story(change.context ?? change.target);
  const line = [...story.ancestors, story.root];
  for (const item of line) item.edit();
  let parent = story.root;
  for (const position of path.slice(0, -1)) {
    parent = parent.children.single(position - 1);
    if (!parent.isContainer)
      throw new OdfError("invalid-address", `the ${parent.kind} on the way to [${path}] has nothing inside it`);
    parent.edit();
    line.push(parent);
  }
  let adopt: Adopt | undefined;
  const lazyAdopt: Adopt = (element) => {
    adopt ??= session.adopter(story, change);
    return adopt(element);
  };
  return {
    session,
    story,
    line,
    parent,
    siblings: parent.children,
    position: (path.at(-1) ?? 1) - 1,
    adopt: lazyAdopt,
    hasStyles: change.styles !== undefined,
  };
}

/** The position after the last of a range, counted from 0. */
function endOf(site: Site, { start, end = start }: { start: readonly number[]; end?: readonly number[] }): number {
  const last = end.at(-1) ?? 0;
  if (
    end.length !== start.length ||
    start.slice(0, -1).some((position, depth) => position !== end[depth]) ||
    last <= site.position
  ) {
    throw new OdfError("invalid-changes", `the end [${end}] must follow the start [${start}] in the same parent`);
  }
  // The Toolkit's editor may select the end of a paragraph too.
  const mayHaveEnd = site.session.isLenient && site.parent.kind === "paragraph" && last > site.position + 1;
  if (mayHaveEnd && last === site.siblings.length + 1) return last - 1;
  if (!site.siblings.at(last - 1))
    throw new OdfError("invalid-address", `there is nothing at [${end}]; the last there is ${site.siblings.length}`);
  return last;
}

/** What `was` says of some positions. */
export function describeRange(parent: Item, from: number, to: number): string {
  const items = parent.children.items.slice(...parent.children.span(from, to));
  const text =
    parent.kind === "paragraph"
      ? positionalText(items)
      : items
          .filter(({ kind }) => kind !== "other")
          .map(plainText)
          .join("\n");
  return text.length > 200 ? `crc32:${checksum(text)}` : text;
}

function checkRange(site: Site, to: number, was: string | undefined): void {
  const found = was === undefined ? was : describeRange(site.parent, site.position, to);
  if (found !== was) throw mismatch(`the text there is ${shown(found)}, not ${shown(was)}`);
}

export function checksumOfItems(items: readonly Item[], { styles }: Pick<Story, "styles">): string {
  return checksum(items.map(({ tag }) => meaningOf(tag, styles.meaning)).join(""));
}

function expectParent({ parent }: Site, ...kinds: Item["kind"][]): void {
  if (!kinds.includes(parent.kind))
    throw new OdfError("invalid-address", `the position is in a ${parent.kind}, where this cannot be`);
}

const BLOCK_HOLDERS = ["story", "cell", "drawing", "comment"] as const;
/** A diff gives the same `attrs` object again and again. */
function remembered(
  site: Site,
  attrs: Attrs,
  kind: string,
  tags: readonly Markup[],
  make: () => readonly Markup[],
): readonly Markup[] {
  const { known } = site.session;
  const own = known.get(attrs) ?? new Map<string, readonly Markup[]>();
  const key = `${site.story.part.path} ${kind}${tags.map(tagKey)}`;
  const result = own.get(key) ?? make();
  known.set(attrs, own.set(key, result));
  return result;
}

function tagWith(site: Site, item: Pick<Item, "kind" | "tag">, attrs: Attrs | undefined): Markup {
  const make = (): Markup[] => [formattedTag(item, attrs, site.story.styles, site.adopt)];
  const [tag = item.tag] = attrs && !site.hasStyles ? remembered(site, attrs, item.kind, [item.tag], make) : make();
  return attrs ? { ...tag, children: item.tag.children } : tag;
}

function chainWith(site: Site, chain: readonly Markup[], attrs: Attrs | undefined): readonly Markup[] {
  const make = (): readonly Markup[] => formattedChain(chain, attrs, site.story.styles, site.adopt);
  return !attrs ? chain : site.hasStyles ? make() : remembered(site, attrs, "chain", chain, make);
}

type Formatted = { readonly attrs?: Attrs | null; readonly wrap?: Wrap; readonly automaticName?: string };

/** Settles all styles, and gives the function that formats the item at an index. */
function prepareFormat(
  site: Site,
  item: Pick<Item, "kind" | "tag">,
  { attrs: given, wrap, automaticName }: Formatted,
): (index: number) => void {
  const { story, siblings, adopt } = site;
  const attrs = given ?? undefined;
  const tag =
    automaticName === undefined
      ? tagWith(site, item, attrs)
      : formattedTag(item, attrs, story.styles, adopt, automaticName);
  const opened = wrap && openedBy(wrap, adopt);
  return (index) => {
    const own = siblings.items[index];
    if (!own) return;
    siblings.rewind(index);
    if (tag !== own.tag) own.tag = tag;
    applyChildAttrs(own, attrs, story.styles, (element) => new Item("other", element));
    if (site.parent.kind === "paragraph") return;
    if (opened) rewrap(siblings, index, wrap?.keep ?? 0, opened);
    else if (own.kind === "paragraph")
      applyListAttrs(siblings, index, attrs, (id) => site.session.aliasesIn(story.part).get(id) ?? id);
  };
}

/** Adds one item that is not in a paragraph. */
function addBlock(site: Site, item: Item, change: Formatted): void {
  const format = prepareFormat(site, item, change);
  const index = site.siblings.indexOf(site.position);
  item.chain = change.wrap ? [] : chainForNew(site.parent, index);
  site.siblings.splice(index, 0, [item]);
  format(index);
}

/** Adds items to a paragraph. One that has a style of its own takes `attrs` for that; for others, they are those of the text. */
function addInline(site: Site, make: (chain: readonly Markup[]) => Item[], change: Formatted): Item[] {
  expectParent(site, "paragraph");
  const { siblings, position, adopt } = site;
  const [first] = make([]);
  const inherited = chainAt(site.parent, position);
  const chain = change.wrap
    ? openedBy(change.wrap, adopt)
    : first?.isContainer
      ? inherited
      : chainWith(site, inherited, change.attrs ?? undefined);
  const items = make(chain);
  const format = items[0] && items[0].kind !== "text" ? prepareFormat(site, items[0], change) : undefined;
  const index = siblings.indexOf(position);
  siblings.splice(index, 0, items);
  format?.(index);
  return items;
}

function fieldTag(type: string, representation: string): Markup {
  if (type === "fieldmark") return markup("field:fieldmark");
  const name = `text:${type}`;
  if (
    !isNcName(type) ||
    !ruleOf("text:p")?.children.has(name) ||
    /^(span|a|s|tab|line-break|note|meta|ruby)$/.test(type)
  ) {
    throw new OdfError("invalid-changes", `${shown(type)} is not a type of field`);
  }
  return markup(name, {}, [storableText(representation)]);
}

export const typeOfField = ({ name }: Markup): string => name.slice(name.indexOf(":") + 1);

/** The Toolkit numbers comments that have no name. */
const commentName = (id: string): string | undefined =>
  /^cmtCmtId\d+$/.test(id) ? undefined : storableText(id.replace(/^cmt/, ""));

const POSITION = v.pipe(v.array(POSITIVE), v.minLength(1));
const INDEX = v.pipe(v.number(), v.integer(), v.minValue(0));
const TEXT = v.optional(v.string());
const WRAP = v.optional(v.strictObject({ keep: v.optional(INDEX), open: v.optional(v.array(v.string())) }));
const IN_STORY = { start: POSITION, context: TEXT, target: TEXT, styles: STYLES };
const FORMATTED = { ...IN_STORY, attrs: v.optional(v.nullable(ATTRS)), wrap: WRAP, automaticName: TEXT };
const RANGE = { end: v.optional(POSITION), was: TEXT };

/** The Toolkit's files have further fields, such as sequence numbers, so unknown ones are passed over. */
export function textSchema<const Name extends string, const Entries extends v.ObjectEntries>(
  name: Name,
  entries: Entries,
) {
  return v.object({ name: v.literal(name), document: TEXT, ...entries });
}

function operation<Own extends Positioned>(
  schema: v.GenericSchema<Own>,
  edit: (change: Own, site: Site) => void,
): Operation<Own> {
  return {
    schema,
    isOnText: true,
    apply(change, document, run) {
      const session = sessionOf(document, run);
      session.attempt(() => edit(change, locate(session, change)));
      return undefined;
    },
  };
}

function tableAt({ siblings, position }: Site): Item {
  const table = siblings.single(position);
  if (table.kind !== "table") throw new OdfError("invalid-address", `there is a ${table.kind} there, not a table`);
  return table;
}

export const CONTENT_OPERATIONS: Operations<Extract<TextChange, Positioned>> = {
  delete: operation(textSchema("delete", { ...IN_STORY, ...RANGE }), (change, site) => {
    const to = endOf(site, change);
    checkRange(site, to, change.was);
    if (site.parent.kind === "table") deleteRows(site.parent, site.position, to - site.position);
    else {
      const kept = deleteItems(site.parent, site.position, to).filter(
        ({ kind }) => kind === "other" && site.parent.kind === "paragraph",
      );
      // Positions do not count footnotes and bookmarks, so deleting positions does not reach them.
      site.siblings.splice(site.siblings.indexOf(site.position), 0, kept);
    }
  }),
  move: operation(textSchema("move", { ...IN_STORY, ...RANGE, to: POSITION }), (change, site) => {
    const end = endOf(site, change);
    checkRange(site, end, change.was);
    const items = deleteItems(site.parent, site.position, end);
    const target = locate(site.session, change, change.to);
    expectParent(
      target,
      ...(BLOCK_HOLDERS.some((kind) => kind === site.parent.kind) ? BLOCK_HOLDERS : [site.parent.kind]),
    );
    const index = target.siblings.indexOf(target.position);
    if (target.parent.kind !== "paragraph") for (const item of items) item.chain = chainForNew(target.parent, index);
    target.siblings.splice(index, 0, items);
  }),
  format: operation(textSchema("format", { ...FORMATTED, ...RANGE }), (change, site) => {
    const { parent, siblings, position, adopt } = site;
    const to = endOf(site, change);
    checkRange(site, to, change.was);
    const [start, end] = siblings.span(position, to);
    const attrs = change.attrs ?? undefined;
    const items = siblings.items.slice(start, end);
    const isObject = parent.kind === "paragraph" && items.length === 1 && items[0]?.isContainer;
    const own = parent.kind !== "paragraph" || (items.length === 1 && items[0]?.kind !== "text");
    const formats = items.map((item) => (own && item.kind !== "other" ? prepareFormat(site, item, change) : undefined));
    if (parent.kind === "paragraph") {
      const opened = change.wrap && openedBy(change.wrap, adopt);
      const chains = new Map(
        items.map(({ chain }) => [chain, opened ?? (isObject ? chain : chainWith(site, chain, attrs))]),
      );
      rechain(parent, position, to, (chain) => chains.get(chain) ?? chain);
    }
    for (const [offset, format] of formats.entries()) format?.(start + offset);
  }),
  addParagraph: operation(textSchema("addParagraph", FORMATTED), (change, site) => {
    expectParent(site, ...BLOCK_HOLDERS);
    addBlock(site, new Item("paragraph", markup("text:p")), change);
  }),
  splitParagraph: operation(textSchema("splitParagraph", IN_STORY), (change, site) => {
    expectParent(site, "paragraph");
    const outer = locate(site.session, change, change.start.slice(0, -1));
    const rest = splitParagraph(site.parent, site.position, site.story.styles);
    outer.siblings.splice(outer.siblings.indexOf(outer.position) + 1, 0, [rest]);
  }),
  mergeParagraph: operation(textSchema("mergeParagraph", IN_STORY), (_, site) =>
    mergeParagraphs(site.parent, site.position),
  ),
  addText: operation(textSchema("addText", { ...FORMATTED, text: v.string() }), (change, site) => {
    addInline(site, (chain) => textItems(storableText(change.text), chain), change);
  }),
  addTab: operation(
    textSchema("addTab", FORMATTED),
    (change, site) => void addInline(site, (chain) => textItems("\t", chain), change),
  ),
  addLineBreak: operation(
    textSchema("addLineBreak", { ...FORMATTED, type: v.optional(v.picklist(["textWrapping", "page", "column"])) }),
    (change, site) => {
      if (change.type && change.type !== "textWrapping") {
        throw new OdfError(
          "unsupported",
          `ODF has no ${change.type} break inside a paragraph; split it, and give the second pageBreakBefore`,
        );
      }
      addInline(site, (chain) => textItems("\n", chain), change);
    },
  ),
  addField: operation(
    textSchema("addField", { ...FORMATTED, type: TEXT, representation: TEXT, xml: TEXT }),
    (change, site) => {
      const tag = fieldTag(
        change.type ?? String(familyIn(change.attrs ?? undefined, "field").type ?? "text-input"),
        change.representation ?? "",
      );
      const whole = change.xml === undefined ? tag : site.adopt(fromXml(change.xml, [tag.name]));
      addInline(site, (chain) => [new Item("field", whole, chain)], change);
    },
  ),
  updateField: operation(
    textSchema("updateField", { ...FORMATTED, type: TEXT, representation: TEXT }),
    (change, site) => {
      const field = site.siblings.single(site.position);
      if (field.kind !== "field") throw new OdfError("invalid-address", `there is a ${field.kind} there, not a field`);
      const { name, children } = fieldTag(change.type ?? typeOfField(field.tag), change.representation ?? "");
      const tag = {
        name,
        attributes: name === field.tag.name ? field.tag.attributes : {},
        children: change.representation === undefined ? field.tag.children : children,
      };
      const chain = formattedChain(field.chain, change.attrs ?? undefined, site.story.styles, site.adopt);
      prepareFormat(site, { kind: "field", tag }, change)(site.siblings.indexOf(site.position));
      field.chain = chain;
    },
  ),
  addDrawing: operation(textSchema("addDrawing", { ...FORMATTED, type: TEXT }), (change, site) => {
    const name =
      { group: "draw:g", connector: "draw:connector", horizontal_line: "draw:line" }[change.type ?? ""] ?? "draw:frame";
    const make = (chain: readonly Markup[]): Item[] => [new Item("drawing", markup(name), chain)];
    if (site.parent.kind === "paragraph") addInline(site, make, change);
    else {
      expectParent(site, ...BLOCK_HOLDERS);
      addBlock(site, new Item("drawing", markup(name)), change);
    }
  }),
  addNote: operation(
    textSchema("addNote", { ...FORMATTED, id: v.string(), author: TEXT, date: TEXT }),
    (change, site) => {
      const { id, author, date } = change;
      const facts = [
        author !== undefined && markup("dc:creator", {}, [storableText(author)]),
        date !== undefined && markup("dc:date", {}, [storableText(date)]),
      ];
      const [root] = addInline(
        site,
        (chain) => [new Item("comment", markup("office:annotation", { "office:name": commentName(id) }, facts), chain)],
        change,
      );
      if (root) site.session.register(id, { ...site.story, root, ancestors: site.line });
    },
  ),
  addNoteSelection: operation(textSchema("addNoteSelection", { ...FORMATTED, id: v.string() }), (change, site) => {
    const tag = markup("office:annotation-end", { "office:name": storableText(change.id.replace(/^cmt/, "")) });
    addInline(site, (chain) => [new Item("commentEnd", tag, chain)], change);
  }),
  setXml: operation(
    textSchema("setXml", {
      ...IN_STORY,
      elements: v.array(v.strictObject({ xml: v.string(), wrap: WRAP })),
      was: TEXT,
    }),
    (change, site) => {
      const { siblings, position, adopt } = site;
      const added = change.elements.map(({ xml, wrap = {} }) => ({
        item: new Item("other", adopt(fromXml(xml))),
        keep: wrap.keep ?? 0,
        opened: openedBy(wrap, adopt),
      }));
      const start = siblings.indexBefore(position);
      const count = siblings.indexOf(position) - start;
      if (
        change.was !== undefined &&
        change.was !== checksumOfItems(siblings.items.slice(start, start + count), site.story)
      ) {
        throw mismatch("the elements there are not as expected");
      }
      siblings.splice(
        start,
        count,
        added.map(({ item }) => item),
      );
      for (const [offset, { keep, opened }] of added.entries()) rewrap(siblings, start + offset, keep, opened);
    },
  ),
  addTable: operation(textSchema("addTable", FORMATTED), (change, site) => {
    expectParent(site, ...BLOCK_HOLDERS);
    addBlock(site, new Item("table", markup("table:table")), change);
  }),
  addRows: operation(
    textSchema("addRows", {
      ...FORMATTED,
      count: v.optional(POSITIVE),
      insertDefaultCells: v.optional(v.boolean()),
      addDefaultCells: v.optional(v.boolean()),
      referenceRow: v.optional(INDEX),
    }),
    (change, site) => {
      expectParent(site, "table");
      // The styles are settled first, on a row like any other.
      prepareFormat(site, { kind: "row", tag: markup("table:table-row") }, change);
      const like = change.referenceRow ?? (change.insertDefaultCells || change.addDefaultCells ? "grid" : undefined);
      const row = insertRows(site.parent, site.position, change.count ?? 1, like);
      prepareFormat(site, row, change)(site.siblings.indexOf(site.position));
    },
  ),
  addCells: operation(textSchema("addCells", { ...FORMATTED, count: v.optional(POSITIVE) }), (change, site) => {
    expectParent(site, "row");
    addBlock(site, new Item("cell", withCount(newCell().tag, COLUMNS_REPEATED, change.count ?? 1)), change);
  }),
  addColumn: operation(
    textSchema("addColumn", {
      ...IN_STORY,
      gridPosition: INDEX,
      tableGrid: v.array(v.number()),
      insertMode: v.optional(v.picklist(["before", "behind"])),
    }),
    ({ gridPosition, tableGrid, insertMode }, site) => {
      if (gridPosition >= tableGrid.length)
        throw new OdfError("invalid-address", `the grid has only ${tableGrid.length} columns`);
      insertCellsBeside(tableAt(site), gridPosition, insertMode === "behind");
      setGrid(tableAt(site), tableGrid, site.story.styles);
    },
  ),
  deleteColumns: operation(
    textSchema("deleteColumns", { ...IN_STORY, startGrid: INDEX, endGrid: v.optional(INDEX) }),
    ({ startGrid, endGrid = startGrid }, site) => {
      const [table, count] = [tableAt(site), endGrid - startGrid + 1];
      if (count < 1) throw new OdfError("invalid-changes", "endGrid is before startGrid");
      const grid = gridOf(table, site.story.styles);
      deleteColumns(table, startGrid, count);
      setGrid(table, grid.toSpliced(startGrid, count), site.story.styles);
    },
  ),
};
