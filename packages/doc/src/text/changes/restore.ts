/** Puts deleted content back where its mark stands (part 3, section 5.5.4). */
import { childrenOf, type Markup, mapElements, markup, withAttributes } from "@odfsmith/xml";
import { isParagraph } from "../../core/inline.js";
import { Item, isBlockWrapper } from "../model/item.js";
import { CHANGE_ID, type Region } from "./regions.js";

type Regions = ReadonlyMap<string, Region>;

const regionAt = ({ tag }: Item, regions: Regions): Region | undefined =>
  tag.name === "text:change" ? regions.get(tag.attributes[CHANGE_ID] ?? "") : undefined;

/** Whether a mark of these regions lies in an element's own blocks, and not deeper, as in a table or note. */
function holdsMark(element: Markup, regions: Regions): boolean {
  return childrenOf(element).some((child) => {
    if (child.name === "text:change") return regions.has(child.attributes[CHANGE_ID] ?? "");
    const isPassed = isParagraph(child) || isBlockWrapper(child.name) || /^text:(span|a|meta)$/.test(child.name);
    return isPassed && holdsMark(child, regions);
  });
}

/** What was deleted while its insertion was still tracked comes back as that insertion. */
function blocksOf({ id, deleted, earlier }: Region): Item[] {
  const blocks = [...new Item("story", markup("text:deletion", {}, deleted)).children.items];
  const paragraphs = blocks.filter(({ kind }) => kind === "paragraph");
  const mark = (name: string): Item[] => [new Item("other", markup(name, { [CHANGE_ID]: id }))];
  const last = paragraphs.at(-1);
  if (earlier && last) {
    paragraphs[0]?.edit().splice(0, 0, mark("text:change-start"));
    last.edit().splice(last.children.items.length, 0, mark("text:change-end"));
  }
  return blocks;
}

/** The deleted blocks have copies of the lists that they were in. Those of a neighbour take their place. */
function joinLists(blocks: readonly Item[], own: Item, neighbour: Item, isSameItem: boolean): void {
  const isList = ({ name }: Markup): boolean => name.startsWith("text:list");
  const outer = neighbour.chain.filter((tag) => !isList(tag));
  const theirs = neighbour.chain.filter(isList);
  const twins = new Map<Markup, Markup | undefined>();
  const lists = own.chain.filter(isList);
  const count = isSameItem ? lists.length : lists.length - 1;
  if (lists[0]?.attributes["text:style-name"] === theirs[0]?.attributes["text:style-name"] || isSameItem)
    for (const [depth, tag] of lists.slice(0, count).entries()) twins.set(tag, theirs[depth]);
  for (const block of blocks) {
    const inner = block.chain.filter((tag) => !outer.includes(tag)).map((tag) => twins.get(tag) ?? tag);
    block.chain = [...outer, ...inner];
  }
}

/** Splits a paragraph at the mark with the index `at`, and gives the blocks that take its place. */
function restoreInline(paragraph: Item, at: number, region: Region, previous: Item | undefined): Item[] {
  const blocks = blocksOf(region);
  const content = paragraph.edit();
  const after = content.splice(at, content.items.length - at).slice(1);
  const first = blocks[0]?.kind === "paragraph" ? blocks[0] : undefined;
  const append = (target: Item, items: readonly Item[]): unknown =>
    target.edit().splice(target.children.items.length, 0, items);
  if (first && blocks.length === 1) {
    append(paragraph, [...first.children.items, ...after]);
    return [paragraph];
  }

  const last = blocks.at(-1)?.kind === "paragraph" ? blocks.pop() : undefined;
  if (content.length === 0) {
    // Whole paragraphs were deleted before this one, which kept its own format.
    if (first) first.edit().splice(0, 0, content.splice(0, at));
    append(paragraph, [...(last?.children.items ?? []), ...after]);
    const isAfterList = previous?.chain.some(({ name }) => name === "text:list") ?? false;
    if (blocks[0]) joinLists(blocks, blocks[0], previous && isAfterList ? previous : paragraph, false);
    return [...blocks, paragraph];
  }

  const tail =
    last ?? new Item("paragraph", withAttributes({ ...paragraph.tag, children: [] }, { "xml:id": undefined }));
  append(paragraph, first?.children.items ?? []);
  append(tail, after);
  const rest = [...blocks.slice(first ? 1 : 0), tail];
  joinLists(rest, first ?? tail, paragraph, true);
  return [paragraph, ...rest];
}

function restoreIn(container: Markup, regions: Regions): Markup {
  const story = new Item("story", container);
  const blocks = story.edit();
  for (let index = 0; index < blocks.items.length; index++) {
    const block = blocks.items[index] as Item;
    const between = regionAt(block, regions);
    const inline = block.kind === "paragraph" ? block.children.items : [];
    const at = inline.findIndex((item) => regionAt(item, regions));
    const within = inline[at] && regionAt(inline[at], regions);
    if (between) {
      const restored = blocksOf(between);
      for (const each of restored) each.chain = [...block.chain, ...each.chain];
      blocks.splice(index, 1, restored);
    } else if (within) {
      // The paragraph may have further marks, so it is looked at again.
      blocks.splice(index, 1, restoreInline(block, at, within, blocks.items[index - 1]));
      index--;
    }
  }
  return story.toMarkup();
}

/** A story with the deletions of these regions undone. Deleted content must not hold its own mark. */
export function restoreDeleted(story: Markup, regions: Regions): Markup {
  const isContainer = (element: Markup): boolean =>
    element.name === story.name ||
    /^(text:(note-body|deletion)|table:table-cell|office:annotation|draw:(?!frame$|a$))/.test(element.name);
  return mapElements(story, (element) =>
    isContainer(element) && holdsMark(element, regions) ? restoreIn(element, regions) : element,
  );
}
