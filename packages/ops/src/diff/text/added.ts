/** The operations that add an item. */
import { type Item, relativeGridOf } from "@odfsmith/doc";
import { ROWS_REPEATED } from "@odfsmith/dom";
import { childOf, isMarkup, type Markup, markup, textOf, withAttributes } from "@odfsmith/xml";
import { type Attrs, withFamily } from "../../attrs/attrs.js";
import { toXml } from "../../basics/carried.js";
import { typeOfField } from "../../operations/text/content.js";
import { imageUrlOf, listAttrsOf } from "../../operations/text/formats.js";
import type { Emitted, Path, StoryDiff } from "./story.js";

/** Adds an item that is not text, with all that is in it. */
export function addItem(story: StoryDiff, start: Path, item: Item, previous?: Item): void {
  const { kind, tag, width } = item;
  const attrsFor = (name: string, attributes = {}, own = tag): { attrs?: Attrs; uses: readonly Markup[] } => {
    const found = story.tagDifference({ kind, tag: markup(name, attributes) }, { tag: own });
    return { attrs: found?.attrs, uses: found?.uses ?? [] };
  };
  const emit = (change: Emitted, { attrs, uses }: { attrs?: Attrs; uses: readonly Markup[] }): void =>
    story.emit({ ...change, ...(attrs && Object.keys(attrs).length > 0 && { attrs }) }, uses);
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
    const tableGrid = relativeGridOf(item, story.part.theirs);
    emit(
      { name: "addTable", start },
      { attrs: withFamily(attrs, "table", tableGrid.length <= 256 ? { tableGrid } : {}), uses },
    );
  } else if (kind === "row" || kind === "cell") {
    // A run is made as one row or cell, filled, and only then repeated.
    const single = withAttributes(tag, {
      [kind === "row" ? ROWS_REPEATED : "table:number-columns-repeated"]: undefined,
    });
    emit(
      {
        name: kind === "row" ? "addRows" : "addCells",
        start,
        ...story.nameFor(item),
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
    const id = `cmt${name ?? `CmtId${story.part.comments++}`}`;
    const facts = Object.entries({ author: "dc:creator", date: "dc:date" }).flatMap(([key, own]) =>
      childOf(tag, own) ? [[key, textOf(childOf(tag, own))]] : [],
    );
    emit(
      { name: "addNote", start, id, ...Object.fromEntries(facts) },
      attrsFor(tag.name, { "office:name": /^CmtId\d+$/.test(name ?? "") ? undefined : name }),
    );
    story.comment(id).compareChildren([], item);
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
    if (tag.children.some(isMarkup)) story.emit({ ...field, xml: toXml(tag) }, [tag]);
    else emit(field, attrsFor(tag.name));
  } else emit({ name: kind === "tab" ? "addTab" : "addLineBreak", start }, attrsFor(tag.name));
  if (item.isContainer) story.compareChildren(start, item);
  if (width > 1) story.compareTag(start, item);
}
