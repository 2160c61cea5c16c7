/** All the text of a document, paragraph by paragraph or row by row, with names for the places. */
import { type OdfDocument, Spreadsheet } from "@odfsmith/doc";
import { CellContent, type Grid, Item, Parts, Runs } from "@odfsmith/doc/inside";
import { addressOf, quoteSheet } from "@odfsmith/formula";
import { childrenOf, type Markup } from "@odfsmith/xml";
import { cellsOf } from "../basics/stretches.js";
import type { Note } from "./section.js";
import { spellContent } from "./words.js";

/** The elements that add a word to the place of the text in them. */
const INNER: Readonly<Record<string, string>> = {
  "office:annotation": "comment",
  "text:note": "note",
  "presentation:notes": "notes",
};

/** A frame shows as its name, so that adding or deleting one is seen. */
const labelOf = ({ tag }: Item): string => `[${tag.attributes["draw:name"] ?? tag.name.replace(/^\w+:/, "")}]`;

/** Comments and other containers add nothing to their paragraph, since their own paragraphs follow it. */
function spellInline(item: Item): string {
  if (item.kind === "drawing") return labelOf(item);
  return item.isContainer ? "" : Runs.plainText(item);
}

function* textInTable(table: Item): Generator<Note> {
  const name = quoteSheet(table.tag.attributes["table:name"] ?? "Table");
  let row = 0;
  for (const rowItem of table.children.counted) {
    let column = 0;
    for (const cell of rowItem.children.counted) {
      yield* textIn(cell, `${name}!${addressOf({ row, column })}`);
      column += cell.width * Number(cell.tag.attributes["table:number-columns-spanned"] ?? 1);
    }
    row += rowItem.width;
  }
}

/** Each paragraph in an item, at any depth, before those inside it. */
function* textIn(item: Item, place: string): Generator<Note> {
  const { kind, tag } = item;
  // What a tracked change has deleted is no part of the text.
  if (tag.name === "text:tracked-changes") return;
  if (kind === "table") {
    yield* textInTable(item);
    return;
  }

  const container = item.isContainer ? item : new Item("story", tag);
  const { items } = container.children;
  if (kind === "paragraph") yield { place, text: items.map(spellInline).join("") };

  const inner = INNER[tag.name] ? `${place} ${INNER[tag.name]}`.trim() : place;
  for (const own of items) if (own.tag.children.length > 0 || own.kind === "paragraph") yield* textIn(own, inner);
}

/** Blocks of a text are counted as the positions of changes are. */
export function paragraphsIn(document: OdfDocument): Note[] {
  const { kind } = document;
  if (kind === "spreadsheet" || kind === "formula" || !document.package.has("content.xml")) return [];
  const body = Parts.bodyOf(document.content, kind).checkOut().markup;
  const storyIn = (element: Markup, place: string): Note[] => [...textIn(new Item("story", element), place)];
  if (kind === "presentation" || kind === "drawing")
    return childrenOf(body, "draw:page").flatMap((page, index) =>
      // Every shape has an empty paragraph, if it has no other.
      storyIn(page, `${kind === "drawing" ? "Page" : "Slide"} ${index + 1}`).filter(({ text }) => text),
    );

  let position = 0;
  const blocks = new Item("story", body).children.items.flatMap((item) => {
    position += item.width;
    const place = item.width > 0 ? `¶${position}` : "";
    const paragraphs = [...textIn(item, place)];
    return item.kind === "drawing" ? [{ place, text: labelOf(item) }, ...paragraphs] : paragraphs;
  });
  const regions = Parts.mastersOf(document).flatMap((master) =>
    childrenOf(master.toMarkup()).flatMap((region) =>
      storyIn(region, `${region.name.replace(/^\w+:/, "")} (${master.getRaw("style:name")})`),
    ),
  );
  return [...blocks, ...regions];
}

/** A longer run of equal cells is given once, with its length. */
const LONGEST_RUN = 20;

function spellRun(cell: Markup, repeat: number): string {
  const spelled = spellContent(CellContent.contentOf(cell)).replace(/^\(empty\)$/, "");
  return repeat > LONGEST_RUN ? `${spelled} ×${repeat}` : new Array(repeat).fill(spelled).join("\t");
}

function* outlineOfSheet(grid: Grid): Generator<string> {
  yield `[${grid.name}]`;
  for (const row of grid.rows.runs) {
    const { width } = row.summary;
    if (width === 0) continue;
    const cells = cellsOf(row).filter(({ first }) => first < width);
    const spelled = cells.map(({ cell, repeat }) => spellRun(cell, repeat));
    const line = spelled.join("\t").trimEnd();
    if (line) yield row.repeat > 1 ? `${line} (${row.repeat} rows)` : line;
  }
}

/** Lines for tools that compare text. They have no numbers, which an insertion would change all the way down. */
export function* outlineOf(document: OdfDocument): Generator<string> {
  for (const { text } of paragraphsIn(document)) yield text;
  if (document instanceof Spreadsheet) for (const grid of document.workbook.grids) yield* outlineOfSheet(grid);
  for (const child of document.subDocuments) {
    yield `[${child.path}]`;
    yield* outlineOf(child);
  }
}
