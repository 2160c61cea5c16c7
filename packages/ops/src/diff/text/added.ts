/** The operations that add an item. */
import { type Item, TextTable } from "@odfsmith/doc/inside";
import { ROWS_REPEATED } from "@odfsmith/dom";
import { childOf, isMarkup, type Markup, markup, textOf, withAttributes } from "@odfsmith/xml";
import { withFamily } from "../../attrs/attrs.js";
import type { Difference } from "../../attrs/difference.js";
import { toXml } from "../../basics/carried.js";
import { typeOfField } from "../../operations/text/content.js";
import { imageUrlOf } from "../../operations/text/formats.js";
import { listAttrsOf } from "../../operations/text/list-places.js";
import type { Emitted, Path, StoryDiff } from "./story.js";

/** A table with more columns than this does not list their widths in its operation. */
const MAX_GRID_COLUMNS = 256;

/** Adds an item that is not text, with all that is in it. A paragraph's list may go on from the `previous` block. */
export function addItem(story: StoryDiff, start: Path, item: Item, previous?: Item): void {
  // The content of a comment is a story of its own.
  if (item.kind === "comment") {
    addComment(story, start, item);
    return;
  }

  addEmpty(story, start, item, previous);
  if (item.isContainer) story.compareChildren(start, item);
  if (item.width > 1) story.compareTag(start, item);
}

function addEmpty(story: StoryDiff, start: Path, item: Item, previous: Item | undefined): void {
  const { kind } = item;
  if (kind === "paragraph") addParagraph(story, start, item, previous);
  else if (kind === "table") addTable(story, start, item);
  else if (kind === "row" || kind === "cell") addRowOrCell(story, start, item);
  else if (kind === "drawing") addDrawing(story, start, item);
  else if (kind === "commentEnd") addCommentEnd(story, start, item);
  else if (kind === "field") addField(story, start, item);
  else if (kind === "tab") emit(story, { name: "addTab", start }, attrsFor(story, item));
  else emit(story, { name: "addLineBreak", start }, attrsFor(story, item));
}

/** What an item's tag has beyond the `bare` one, which its operation makes by itself. */
function attrsFor(story: StoryDiff, { kind, tag }: Pick<Item, "kind" | "tag">, bare = markup(tag.name)): Difference {
  return story.tagDifference({ kind, tag: bare }, { tag }) ?? { attrs: {}, uses: [] };
}

function emit(story: StoryDiff, change: Emitted, { attrs, uses }: Difference): void {
  const hasAttrs = Object.keys(attrs).length > 0;
  story.emit({ ...change, ...(hasAttrs && { attrs }) }, uses);
}

function addParagraph(story: StoryDiff, start: Path, item: Item, previous: Item | undefined): void {
  const own = attrsFor(story, item, markup("text:p"));
  const list = listAttrsOf(item, previous);
  const uses = [...own.uses];
  if (typeof list.listStyleId === "string") uses.push(markup("text:list", { "text:style-name": list.listStyleId }));
  emit(story, { name: "addParagraph", start }, { attrs: withFamily(own.attrs, "paragraph", list), uses });
}

function addTable(story: StoryDiff, start: Path, item: Item): void {
  const { attrs, uses } = attrsFor(story, item);
  const tableGrid = TextTable.relativeGridOf(item, story.part.theirs);
  const grid = tableGrid.length <= MAX_GRID_COLUMNS ? { tableGrid } : {};
  emit(story, { name: "addTable", start }, { attrs: withFamily(attrs, "table", grid), uses });
}

/** A run is made as one row or cell, filled, and only then repeated. */
function addRowOrCell(story: StoryDiff, start: Path, item: Item): void {
  const { kind } = item;
  const name = kind === "row" ? "addRows" : "addCells";
  const repeated = kind === "row" ? ROWS_REPEATED : "table:number-columns-repeated";
  const tag = item.width > 1 ? withAttributes(item.tag, { [repeated]: undefined }) : item.tag;
  emit(story, { name, start, ...story.nameFor(item) }, attrsFor(story, { kind, tag }));
}

function typeOfDrawing(tag: Markup): "group" | "ole" | "image" | "shape" {
  if (tag.name === "draw:g") return "group";
  if (childOf(tag, "draw:object")) return "ole";
  return childOf(tag, "draw:image") ? "image" : "shape";
}

function addDrawing(story: StoryDiff, start: Path, item: Item): void {
  const type = typeOfDrawing(item.tag);
  const { attrs, uses } = attrsFor(story, item, markup(type === "group" ? "draw:g" : "draw:frame"));
  const imageUrl = imageUrlOf(item);
  const image = type === "image" && imageUrl ? { imageUrl } : {};
  emit(story, { name: "addDrawing", start, type }, { attrs: withFamily(attrs, "image", image), uses });
}

function addComment(story: StoryDiff, start: Path, item: Item): void {
  const { tag } = item;
  const name = tag.attributes["office:name"];
  const id = name === undefined ? story.part.newCommentId() : `cmt${name}`;
  const author = childOf(tag, "dc:creator");
  const date = childOf(tag, "dc:date");
  const facts = { ...(author && { author: textOf(author) }), ...(date && { date: textOf(date) }) };

  // The operation takes the comment's name from its id, unless that looks like the id of a nameless one.
  const looksNameless = /^CmtId\d+$/.test(name ?? "");
  const bare = markup(tag.name, { "office:name": looksNameless ? undefined : name });
  emit(story, { name: "addNote", start, id, ...facts }, attrsFor(story, item, bare));
  story.comment(id).compareChildren([], item);
}

function addCommentEnd(story: StoryDiff, start: Path, item: Item): void {
  const name = item.tag.attributes["office:name"] ?? "";
  const bare = markup(item.tag.name, { "office:name": name });
  emit(story, { name: "addNoteSelection", start, id: `cmt${name}` }, attrsFor(story, item, bare));
}

/** A field with elements in it travels as XML. */
function addField(story: StoryDiff, start: Path, item: Item): void {
  const { tag } = item;
  const field = { name: "addField", start, type: typeOfField(tag), representation: textOf(tag) } as const;
  if (tag.children.some(isMarkup)) story.emit({ ...field, xml: toXml(tag) }, [tag]);
  else emit(story, field, attrsFor(story, item));
}
