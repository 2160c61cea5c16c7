/** All the text of a document, paragraph by paragraph or row by row, with names for the places. */
import {
  addressOf,
  bodyOf,
  contentOf,
  Item,
  mastersOf,
  type OdfDocument,
  plainText,
  quoteSheet,
  Spreadsheet,
} from "@odfsmith/doc";
import { childrenOf, type Markup } from "@odfsmith/xml";
import { cellsOf } from "../basics/stretches.js";
import type { Note } from "./section.js";
import { spellContent } from "./words.js";

const INNER: Readonly<Record<string, string>> = {
  "office:annotation": "comment",
  "text:note": "note",
  "presentation:notes": "notes",
  "text:tracked-changes": "tracked changes",
};

/** A frame shows as its name, so that adding or deleting one is seen. */
const labelOf = ({ tag }: Item): string => `[${tag.attributes["draw:name"] ?? tag.name.replace(/^\w+:/, "")}]`;

function* textIn(item: Item, place: string): Generator<Note> {
  const { kind, tag } = item;
  const inner = INNER[tag.name] ? `${place} ${INNER[tag.name]}`.trim() : place;
  if (kind === "table") {
    let row = 0;
    for (const own of item.children.counted) {
      let column = 0;
      for (const cell of own.children.counted) {
        yield* textIn(cell, `${quoteSheet(tag.attributes["table:name"] ?? "Table")}!${addressOf({ row, column })}`);
        column += cell.width * Number(cell.tag.attributes["table:number-columns-spanned"] ?? 1);
      }
      row += own.width;
    }
    return;
  }
  const { items } = (item.isContainer ? item : new Item("story", tag)).children;
  if (kind === "paragraph") {
    const spell = (own: Item): string =>
      own.kind === "drawing" ? labelOf(own) : own.isContainer ? "" : plainText(own);
    yield { place, text: items.map(spell).join("") };
  }
  for (const own of items) if (own.tag.children.length > 0 || own.kind === "paragraph") yield* textIn(own, inner);
}

/** Blocks of a text are counted as the positions of changes are. */
export function paragraphsIn(document: OdfDocument): Note[] {
  const { kind } = document;
  if (kind === "spreadsheet" || kind === "formula" || !document.package.has("content.xml")) return [];
  const body = bodyOf(document.content, kind).checkOut().markup;
  const storyIn = (element: Markup, place: string): Note[] => [...textIn(new Item("story", element), place)];
  if (kind === "presentation" || kind === "drawing")
    return childrenOf(body, "draw:page").flatMap((page, index) =>
      storyIn(page, `${kind === "drawing" ? "Page" : "Slide"} ${index + 1}`),
    );
  let position = 0;
  const blocks = new Item("story", body).children.items.flatMap((item) => {
    position += item.width;
    const place = item.width > 0 ? `¶${position}` : "";
    return [...(item.kind === "drawing" ? [{ place, text: labelOf(item) }] : []), ...textIn(item, place)];
  });
  const regions = mastersOf(document).flatMap((master) =>
    childrenOf(master.toMarkup()).flatMap((region) =>
      storyIn(region, `${region.name.replace(/^\w+:/, "")} (${master.getRaw("style:name")})`),
    ),
  );
  return [...blocks, ...regions];
}

/** Lines for tools that compare text. They have no numbers, which an insertion would change all the way down. */
export function* outlineOf(document: OdfDocument): Generator<string> {
  for (const { text } of paragraphsIn(document)) yield text;
  for (const grid of document instanceof Spreadsheet ? document.workbook.grids : []) {
    yield `[${grid.name}]`;
    for (const row of grid.rows.runs.filter(({ summary }) => summary.width > 0)) {
      const cells = cellsOf(row)
        .filter(({ first }) => first < row.summary.width)
        .map(({ cell, repeat }) => {
          const spelled = spellContent(contentOf(cell)).replace(/^\(empty\)$/, "");
          return repeat > 20 ? `${spelled} ×${repeat}` : new Array(repeat).fill(spelled).join("\t");
        });
      const line = cells.join("\t").trimEnd();
      if (line) yield row.repeat > 1 ? `${line} (${row.repeat} rows)` : line;
    }
  }
  for (const child of document.subDocuments) {
    yield `[${child.path}]`;
    yield* outlineOf(child);
  }
}
