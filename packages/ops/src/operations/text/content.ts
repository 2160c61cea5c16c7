/** The operations on the content of text documents. */

import { Item, Lists, Runs, TextTable } from "@odfsmith/doc/inside";
import { ruleOf } from "@odfsmith/dom";
import { isNcName, type Markup, markup, OdfError, shown, storableText } from "@odfsmith/xml";
import * as v from "valibot";
import { familyIn } from "../../attrs/attrs.js";
import { fromXml } from "../../basics/carried.js";
import { fromThing, THING, type Thing } from "../../basics/things.js";
import { type Line, shownByContent, spellAttrs } from "../line.js";
import { mismatch, type Operations } from "../operation.js";
import { formattedChain, openedBy, rewrap } from "./formats.js";
import { addBlock, addInline, chainWith, prepareFormat } from "./placing.js";
import type { Formatted, InStory, Named, Wrap } from "./shapes.js";
import { FORMATTED, IN_STORY, INDEX, POSITION, TEXT, textSchema, WRAP } from "./shapes.js";
import {
  BLOCK_HOLDERS,
  checkRange,
  checksumOfItems,
  endOf,
  expectParent,
  inStory,
  lineAt,
  locate,
  type Site,
} from "./site.js";

interface OfRange {
  /** The last component, which has the same parent. */
  readonly end?: readonly number[];
  /** The text that is there, with U+FFFC for each object, or a checksum of a long one. */
  readonly was?: string;
}

interface OfField extends Formatted {
  readonly type?: string;
  readonly representation?: string;
}

/** An operation at a position in a text, other than those on tables. */
export type ContentChange =
  | Named<"delete", InStory & OfRange>
  | Named<"move", InStory & OfRange & { readonly to: readonly number[] }>
  | Named<"format", Formatted & OfRange>
  | Named<"addParagraph" | "addTab", Formatted>
  | Named<"splitParagraph" | "mergeParagraph", InStory>
  /** Ends the spans and links before a position, but for the first `keep`, and begins equal ones. */
  | Named<"splitSpans", InStory & { readonly keep: number }>
  | Named<"addText", Formatted & { readonly text: string }>
  | Named<"addLineBreak", Formatted & { readonly type?: "textWrapping" | "page" | "column" }>
  | Named<"updateField", OfField>
  /** `xml` is the whole field, if there are elements in it. */
  | Named<"addField", OfField & { readonly xml?: string }>
  | Named<"addDrawing", Formatted & { readonly type?: string }>
  | Named<"addNote", Formatted & { readonly id: string; readonly author?: string; readonly date?: string }>
  | Named<"addNoteSelection", Formatted & { readonly id: string }>
  /** Replaces the elements that positions do not count, such as bookmarks and footnotes, just before a position. */
  | Named<
      "setXml",
      InStory & { readonly elements: readonly { readonly xml: string; readonly wrap?: Wrap }[]; readonly was?: string }
    >
  /** `setXml` with things. */
  | Named<
      "setMarks",
      InStory & { readonly marks: readonly { readonly mark: Thing; readonly wrap?: Wrap }[]; readonly was?: string }
    >;

type Own<Name extends ContentChange["name"]> = Extract<ContentChange, { name: Name }>;

const RANGE = { end: v.optional(POSITION), was: TEXT };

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

/** The Toolkit's type for a field is its element's local name. */
export const typeOfField = ({ name }: Markup): string => name.slice(name.indexOf(":") + 1);

/** The Toolkit numbers comments that have no name. */
const commentName = (id: string): string | undefined =>
  /^cmtCmtId\d+$/.test(id) ? undefined : storableText(id.replace(/^cmt/, ""));

function deleteRange(change: Own<"delete">, site: Site): void {
  const { parent, siblings, position } = site;
  const end = endOf(site, change);
  checkRange(site, end, change.was);
  if (parent.kind === "table") {
    TextTable.deleteRows(parent, position, end - position);
    return;
  }

  const deleted = Runs.deleteItems(parent, position, end);
  // Positions do not count footnotes and bookmarks, so deleting positions does not reach them.
  const kept = deleted.filter(({ kind }) => kind === "other" && parent.kind === "paragraph");
  siblings.splice(siblings.indexOf(position), 0, kept);
}

/** `to` counts as if the range were gone already. */
function moveRange(change: Own<"move">, site: Site): void {
  const end = endOf(site, change);
  checkRange(site, end, change.was);
  const items = Runs.deleteItems(site.parent, site.position, end);

  const target = locate(site.session, change, change.to);
  const areBlocks = BLOCK_HOLDERS.some((kind) => kind === site.parent.kind);
  const possibleParents = areBlocks ? BLOCK_HOLDERS : [site.parent.kind];
  expectParent(target, ...possibleParents);

  const index = target.siblings.indexOf(target.position);
  if (target.parent.kind !== "paragraph")
    for (const item of items) item.chain = Lists.chainForNew(target.parent, index);
  target.siblings.splice(index, 0, items);
}

/** Blocks, and a lone object in a paragraph, get the format on their own elements. Text gets it through spans. */
function formatRange(change: Own<"format">, site: Site): void {
  const { parent, siblings, position, adopt } = site;
  const to = endOf(site, change);
  checkRange(site, to, change.was);

  const [start, end] = siblings.span(position, to);
  const items = siblings.items.slice(start, end);
  const lone = items.length === 1 ? items[0] : undefined;
  const isOnElements = parent.kind !== "paragraph" || (lone !== undefined && lone.kind !== "text");
  const formats = items.map((item) =>
    isOnElements && item.kind !== "other" ? prepareFormat(site, item, change) : undefined,
  );

  if (parent.kind === "paragraph") {
    const opened = change.wrap && openedBy(change.wrap, adopt);
    const formatted = (chain: readonly Markup[]): readonly Markup[] =>
      lone?.isContainer ? chain : chainWith(site, chain, change.attrs ?? undefined);
    const chains = new Map(items.map(({ chain }) => [chain, opened ?? formatted(chain)]));
    Runs.rechain(parent, position, to, (chain) => chains.get(chain) ?? chain);
  }
  for (const [offset, format] of formats.entries()) format?.(start + offset);
}

/** The marks by which LibreOffice tells editing sessions apart, and nothing else. */
const ONLY_SESSION_MARKS = /^((no )?officeooo:[\w-]*rsid( \w+)?(, |$))+$/;

function formatLine(change: Own<"format">): Line | undefined {
  const format = spellAttrs(change.attrs);
  if (!format && change.wrap) return { ...lineAt(change, "lists, sections or spans set"), isVague: true };
  if (!format || ONLY_SESSION_MARKS.test(format)) return undefined;
  const words = change.end && change.was ? ` of ${JSON.stringify(change.was)}` : "";
  return lineAt(change, `format${words}: ${format}`);
}

/** The element that has the format at a position, in the lists, links and spans around it. */
function formattedAt({ siblings, position }: Site): Markup[] {
  const item = siblings.at(position);
  const own = !item || item.kind === "text" ? [] : [item.tag];
  return [...own, ...(item?.chain.toReversed() ?? [])].map((tag) => ({ ...tag, children: [] }));
}

function updateField(change: Own<"updateField">, site: Site): void {
  const field = site.siblings.single(site.position);
  if (field.kind !== "field") throw new OdfError("invalid-address", `there is a ${field.kind} there, not a field`);

  const { name, children } = fieldTag(change.type ?? typeOfField(field.tag), change.representation ?? "");
  const tag = {
    name,
    attributes: name === field.tag.name ? field.tag.attributes : {},
    children: change.representation === undefined ? field.tag.children : children,
  };
  const chain = formattedChain(field.chain, change.attrs ?? undefined, site.story.styles, site.adopt);
  const format = prepareFormat(site, { kind: "field", tag }, change);
  format(site.siblings.indexOf(site.position));
  field.chain = chain;
}

/** By the Toolkit's type. A drawing of any other type is a frame. */
const DRAWING_ELEMENTS = new Map([
  ["group", "draw:g"],
  ["connector", "draw:connector"],
  ["horizontal_line", "draw:line"],
]);

function addDrawing(change: Own<"addDrawing">, site: Site): void {
  const tag = markup(DRAWING_ELEMENTS.get(change.type ?? "") ?? "draw:frame");
  if (site.parent.kind === "paragraph") {
    addInline(site, (chain) => [new Item("drawing", tag, chain)], change);
    return;
  }
  expectParent(site, ...BLOCK_HOLDERS);
  addBlock(site, new Item("drawing", tag), change);
}

/** Later operations reach the comment's text with its `id` as their `context`. */
function addComment(change: Own<"addNote">, site: Site): void {
  const { id, author, date } = change;
  const facts: Markup[] = [];
  if (author !== undefined) facts.push(markup("dc:creator", {}, [storableText(author)]));
  if (date !== undefined) facts.push(markup("dc:date", {}, [storableText(date)]));

  const tag = markup("office:annotation", { "office:name": commentName(id) }, facts);
  const [root] = addInline(site, (chain) => [new Item("comment", tag, chain)], change);
  if (root) site.session.register(id, { ...site.story, root, ancestors: site.line });
}

function replaceUncounted(change: Own<"setXml" | "setMarks">, { siblings, position, adopt, story }: Site): void {
  const { was } = change;
  const elements =
    change.name === "setXml"
      ? change.elements.map(({ xml, wrap }) => ({ element: fromXml(xml), wrap }))
      : change.marks.map(({ mark, wrap }) => ({ element: fromThing(mark, /./), wrap }));
  const added = elements.map(({ element, wrap = {} }) => ({
    item: new Item("other", adopt(element)),
    keep: wrap.keep ?? 0,
    opened: openedBy(wrap, adopt),
  }));

  const start = siblings.indexBefore(position);
  const old = siblings.items.slice(start, siblings.indexOf(position));
  if (was !== undefined && was !== checksumOfItems(old, story))
    throw mismatch("the elements there are not as expected");

  const items = added.map(({ item }) => item);
  siblings.splice(start, old.length, items);
  for (const [offset, { keep, opened }] of added.entries()) rewrap(siblings, start + offset, keep, opened);
}

const ON_MARKS = {
  edit: replaceUncounted,
  line: (change: InStory): Line => ({ ...lineAt(change, "bookmarks, notes or other marks set"), isVague: true }),
  subject: ({ siblings, position }: Site): Markup[] =>
    siblings.items.slice(siblings.indexBefore(position), siblings.indexOf(position)).map(({ tag }) => tag),
};

/** Only those whose effect a redline cannot show have a line. */
export const CONTENT_OPERATIONS: Operations<ContentChange> = {
  delete: inStory({
    schema: textSchema("delete", { ...IN_STORY, ...RANGE }),
    edit: deleteRange,
    line: shownByContent,
  }),

  move: inStory({
    schema: textSchema("move", { ...IN_STORY, ...RANGE, to: POSITION }),
    edit: moveRange,
    line: shownByContent,
  }),

  format: inStory({
    schema: textSchema("format", { ...FORMATTED, ...RANGE }),
    edit: formatRange,
    line: formatLine,
    subject: formattedAt,
  }),

  addParagraph: inStory({
    schema: textSchema("addParagraph", FORMATTED),
    edit(change, site) {
      expectParent(site, ...BLOCK_HOLDERS);
      addBlock(site, new Item("paragraph", markup("text:p")), change);
    },
    line: shownByContent,
  }),

  splitParagraph: inStory({
    schema: textSchema("splitParagraph", IN_STORY),
    edit(change, site) {
      expectParent(site, "paragraph");
      const outer = locate(site.session, change, change.start.slice(0, -1));
      const rest = Runs.splitParagraph(site.parent, site.position, site.story.styles);
      outer.siblings.splice(outer.siblings.indexOf(outer.position) + 1, 0, [rest]);
    },
    line: (change) => lineAt(change, `split after character ${(change.start.at(-1) ?? 1) - 1}`),
  }),

  mergeParagraph: inStory({
    schema: textSchema("mergeParagraph", IN_STORY),
    edit: (_, site) => Runs.mergeParagraphs(site.parent, site.position),
    line: (change) => lineAt(change, "joined with the next paragraph"),
  }),

  splitSpans: inStory({
    schema: textSchema("splitSpans", { ...IN_STORY, keep: INDEX }),
    edit({ keep }, site) {
      expectParent(site, "paragraph");
      const item = site.siblings.items[site.siblings.indexOf(site.position)];
      if (item) item.maxShared = keep;
    },
    line: () => undefined,
  }),

  addText: inStory({
    schema: textSchema("addText", { ...FORMATTED, text: v.string() }),
    edit: (change, site) => addInline(site, (chain) => Runs.textItems(storableText(change.text), chain), change),
    line: shownByContent,
  }),

  addTab: inStory({
    schema: textSchema("addTab", FORMATTED),
    edit: (change, site) => addInline(site, (chain) => Runs.textItems("\t", chain), change),
    line: shownByContent,
  }),

  addLineBreak: inStory({
    schema: textSchema("addLineBreak", {
      ...FORMATTED,
      type: v.optional(v.picklist(["textWrapping", "page", "column"])),
    }),
    edit(change, site) {
      if (change.type && change.type !== "textWrapping") {
        throw new OdfError(
          "unsupported",
          `ODF has no ${change.type} break inside a paragraph; split it, and give the second pageBreakBefore`,
        );
      }
      addInline(site, (chain) => Runs.textItems("\n", chain), change);
    },
    line: shownByContent,
  }),

  addField: inStory({
    schema: textSchema("addField", { ...FORMATTED, type: TEXT, representation: TEXT, xml: TEXT }),
    edit(change, site) {
      const type = change.type ?? String(familyIn(change.attrs ?? undefined, "field").type ?? "text-input");
      const tag = fieldTag(type, change.representation ?? "");
      const whole = change.xml === undefined ? tag : site.adopt(fromXml(change.xml, [tag.name]));
      addInline(site, (chain) => [new Item("field", whole, chain)], change);
    },
    line: shownByContent,
  }),

  updateField: inStory({
    schema: textSchema("updateField", { ...FORMATTED, type: TEXT, representation: TEXT }),
    edit: updateField,
    line: shownByContent,
  }),

  addDrawing: inStory({
    schema: textSchema("addDrawing", { ...FORMATTED, type: TEXT }),
    edit: addDrawing,
    line: shownByContent,
  }),

  addNote: inStory({
    schema: textSchema("addNote", { ...FORMATTED, id: v.string(), author: TEXT, date: TEXT }),
    edit: addComment,
    line: shownByContent,
  }),

  addNoteSelection: inStory({
    schema: textSchema("addNoteSelection", { ...FORMATTED, id: v.string() }),
    edit(change, site) {
      const tag = markup("office:annotation-end", { "office:name": storableText(change.id.replace(/^cmt/, "")) });
      addInline(site, (chain) => [new Item("commentEnd", tag, chain)], change);
    },
    line: shownByContent,
  }),

  setXml: inStory<Own<"setXml">>({
    schema: textSchema("setXml", {
      ...IN_STORY,
      elements: v.array(v.strictObject({ xml: v.string(), wrap: WRAP })),
      was: TEXT,
    }),
    ...ON_MARKS,
  }),

  setMarks: {
    ...inStory<Own<"setMarks">>({
      schema: textSchema("setMarks", {
        ...IN_STORY,
        marks: v.array(v.strictObject({ mark: THING, wrap: WRAP })),
        was: TEXT,
      }),
      ...ON_MARKS,
    }),
    since: 2,
  },
};
