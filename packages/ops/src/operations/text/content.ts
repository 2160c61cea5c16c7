/** The operations on the content of text documents. */
import {
  chainForNew,
  deleteItems,
  deleteRows,
  Item,
  mergeParagraphs,
  rechain,
  splitParagraph,
  textItems,
} from "@odfsmith/doc";
import { ruleOf } from "@odfsmith/dom";
import { isNcName, type Markup, markup, OdfError, shown, storableText } from "@odfsmith/xml";
import * as v from "valibot";
import { familyIn } from "../../attrs/attrs.js";
import { fromXml } from "../../basics/carried.js";
import { mismatch, type Operations } from "../operation.js";
import type { ContentChange } from "./changes.js";
import { formattedChain, openedBy, rewrap } from "./formats.js";
import { addBlock, addInline, chainWith, prepareFormat } from "./placing.js";
import {
  BLOCK_HOLDERS,
  checkRange,
  checksumOfItems,
  endOf,
  expectParent,
  FORMATTED,
  IN_STORY,
  INDEX,
  locate,
  operation,
  POSITION,
  RANGE,
  TEXT,
  textSchema,
  WRAP,
} from "./site.js";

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

export const CONTENT_OPERATIONS: Operations<ContentChange> = {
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
  splitSpans: operation(textSchema("splitSpans", { ...IN_STORY, keep: INDEX }), ({ keep }, site) => {
    expectParent(site, "paragraph");
    const item = site.siblings.items[site.siblings.indexOf(site.position)];
    if (item) item.maxShared = keep;
  }),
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
};
