/** A story as plain text or Markdown (CommonMark, with GitHub's tables, footnotes and strikethrough). */
import { childOf, type Markup, textOf } from "@odfsmith/xml";
import { readLink } from "../content/rich-text.js";
import type { RepeatBudget } from "../core/repeats.js";
import { readFormat, TEXT_PROPERTIES } from "../styles/properties.js";
import { textGrid } from "./model/grid.js";
import { Item } from "./model/item.js";
import { type ListPlace, listPlaceOf } from "./model/lists.js";
import { plainText } from "./model/runs.js";
import type { TextStyles } from "./text-styles.js";

/** What a story is rendered as, and what is gathered on the way. */
interface Rendering {
  readonly styles: TextStyles;
  readonly isMarkdown: boolean;
  readonly budget: RepeatBudget;
  /** What parts two blocks. */
  readonly gap: string;
  /** The text of the notes so far, which are listed at the end. */
  readonly notes: string[];
}

/** Adjacent text with the same emphasis and link. `marks` are those that open the emphasis. */
interface Run {
  text: string;
  readonly marks: string;
  readonly href: string | undefined;
}

const INDENT = "    ";
const DEEPEST_HEADING = 6;

const escaped = (text: string): string => text.replace(/[\\`*_[\]<>|~&#$]/g, "\\$&");
/** What would begin a list, a rule or a code block at the start of a line. */
const guarded = (line: string): string =>
  line
    .replace(/^[ \t]+/, "")
    .replace(/^([-+=])/, "\\$1")
    .replace(/^(\d+)([.)])(?!\S)/, "$1\\$2");

/** Undefined for a link that a browser would run. */
function destination(href: string): string | undefined {
  if (/^(javascript|vbscript|data|vnd\.sun\.star\.script|macro):/i.test(href.replace(/[\p{Cc}\s]/gu, "")))
    return undefined;
  return readLink(href).replace(/[\s()<>\\|]|&(?=#?\w+;)/g, (character) => {
    if (character === "(" || character === ")") return `\\${character}`;
    return character === "&" ? "&amp;" : encodeURIComponent(character);
  });
}

function marksOf(chain: readonly Markup[], styles: TextStyles): string {
  const spans = chain.filter(({ name }) => name === "text:span").reverse();
  const lineage = spans.flatMap(({ attributes }) => styles.lineage("text", attributes["text:style-name"]));
  const sets = lineage.map((style) => styles.propertiesOf(style));
  const { bold, italic, strikethrough } = readFormat(TEXT_PROPERTIES, sets);
  return `${bold ? "**" : ""}${italic ? "*" : ""}${strikethrough ? "~~" : ""}`;
}

function linkOf(chain: readonly Markup[]): string | undefined {
  return chain.findLast(({ name }) => name.endsWith(":a"))?.attributes["xlink:href"];
}

/** Empty in plain text, and for a drawing that is no picture or only the preview of an object. */
function picture({ tag }: Item, { isMarkdown }: Rendering): string {
  const href = childOf(tag, "draw:image")?.attributes["xlink:href"];
  if (!isMarkdown || !href || childOf(tag, "draw:object")) return "";
  const target = destination(href);
  if (!target) return "";

  const description = textOf(childOf(tag, "svg:desc") ?? childOf(tag, "svg:title")).replace(/\s+/g, " ");
  return `![${escaped(description)}](${target})`;
}

/** Adds a note to the list, and returns the mark that refers to it. */
function note(body: Markup, rendering: Rendering): string {
  const { notes, isMarkdown } = rendering;
  // It takes its number before any note inside it does.
  const number = notes.push("");
  const text = blocks(new Item("story", body), rendering);
  notes[number - 1] = isMarkdown ? text.replaceAll("\n", `\n${INDENT}`) : text;
  return isMarkdown ? `[^${number}]` : `[${number}]`;
}

function piece(item: Item, rendering: Rendering): string {
  const body = item.tag.name === "text:note" ? childOf(item.tag, "text:note-body") : undefined;
  if (body) return note(body, rendering);
  if (item.kind === "drawing") return picture(item, rendering);
  if (item.isContainer) return "";
  return rendering.isMarkdown ? escaped(plainText(item)) : plainText(item);
}

function runsOf(paragraph: Item, rendering: Rendering): Run[] {
  const { isMarkdown, styles } = rendering;
  const runs: Run[] = [];
  for (const item of paragraph.children.items) {
    const text = piece(item, rendering);
    const marks = isMarkdown ? marksOf(item.chain, styles) : "";
    const href = isMarkdown ? linkOf(item.chain) : undefined;
    const last = runs.at(-1);
    if (last?.marks === marks && last.href === href) last.text += text;
    else if (text) runs.push({ text, marks, href });
  }
  return runs;
}

function marked({ text, marks, href }: Run): string {
  const closing = [...marks].reverse().join("");
  // Emphasis cannot begin or end with a space.
  const own = marks ? text.replace(/\S(.*\S)?/gs, (core) => marks + core + closing) : text;
  const target = href && destination(href);
  return target ? `[${own}](${target})` : own;
}

function inline(paragraph: Item, rendering: Rendering): string {
  let text = "";
  for (const next of runsOf(paragraph, rendering).map(marked)) {
    // An exclamation mark would turn the link after it into a picture.
    if (text.endsWith("!") && next.startsWith("[")) text = `${text.slice(0, -1)}\\!`;
    text += next;
  }
  return rendering.isMarkdown ? text.trim().split("\n").map(guarded).join("\\\n") : text;
}

function heading({ tag }: Item, text: string): string {
  const level = Math.min(Number(tag.attributes["text:outline-level"]) || 1, DEEPEST_HEADING);
  return `${"#".repeat(level)} ${text.replaceAll("\\\n", " ")}`;
}

function table(item: Item, rendering: Rendering): string {
  const { isMarkdown, budget } = rendering;
  const lineBreak = isMarkdown ? "<br>" : " ";
  const textOfCell = (cell: Item): string => blocks(cell, rendering, { isInCell: true }).replace(/\\?\n+/g, lineBreak);
  const rows = textGrid(item, textOfCell, budget);
  if (!isMarkdown) return rows.map((row) => row.join("\t")).join("\n");

  const lines = rows.map((row) => `| ${row.join(" | ")} |`);
  return lines.toSpliced(1, 0, `|${" --- |".repeat(rows[0]?.length ?? 0)}`).join("\n");
}

/** Markdown has no table in a table, so in a cell, one is a line for each row. */
function innerTable(item: Item, rendering: Rendering): string {
  const rows = textGrid(item, (cell) => blocks(cell, rendering, { isInCell: true }), rendering.budget);
  return rows.map((row) => row.join(" ")).join("\n");
}

/** A list item with its indent and label. `counts` has the last number at each level, and is brought up to date. */
function listItem(text: string, place: ListPlace, counts: (number | undefined)[], styles: TextStyles): string {
  const { level, isUnlabelled, listAttributes = {} } = place;
  const goesOn = listAttributes["text:continue-numbering"] === "true" || listAttributes["text:continue-list"];
  counts.splice(place.startsList && !goesOn ? 0 : level + 1);

  let label: string;
  if (isUnlabelled) label = counts[level] === undefined ? "" : INDENT;
  else {
    const numbering = styles.numbering(place.style, level);
    const first = Number(numbering?.attributes["text:start-value"] ?? 1);
    counts[level] = place.startValue ?? (counts[level] ?? first - 1) + 1;
    label = numbering ? `${counts[level]}. ` : "- ";
  }

  // Markdown reads a level that has no item above it as code.
  const indent = INDENT.repeat(counts.slice(0, level).filter((count) => count !== undefined).length);
  return indent + label + text.replaceAll("\n", `\n${indent}${INDENT}`);
}

/** The drawings that a block is or holds. Their own text follows the block. */
function framesOf(block: Item): readonly Item[] {
  const candidates = block.kind === "paragraph" ? block.children.items : [block];
  return candidates.filter(({ kind }) => kind === "drawing");
}

function blocks(parent: Item, rendering: Rendering, { isInCell = false } = {}): string {
  const { isMarkdown, gap } = rendering;
  const parts: string[] = [];
  const add = (block: string, separator = gap): void => {
    if (isMarkdown && !block) return;
    parts.push(parts.length > 0 ? separator + block : block);
  };

  const counts: (number | undefined)[] = [];
  const addParagraph = (item: Item, place: ListPlace | undefined): void => {
    const text = inline(item, rendering);
    if (item.tag.name === "text:h") add(isMarkdown && text && !isInCell ? heading(item, text) : text);
    else if (!place) add(text);
    else add(listItem(text, place, counts, rendering.styles), place.startsList || place.isUnlabelled ? gap : "\n");
  };

  let previous: Item | undefined;
  for (const item of parent.children.counted) {
    if (item.kind === "paragraph") addParagraph(item, listPlaceOf(item, previous));
    else if (item.kind === "table") add(isInCell ? innerTable(item, rendering) : table(item, rendering));
    else if (item.kind === "drawing" && isMarkdown) add(picture(item, rendering));

    for (const frame of framesOf(item)) {
      const inner = blocks(frame, rendering, { isInCell });
      if (inner.trim()) add(inner);
    }
    previous = item;
  }
  return parts.join("");
}

/** The text of a story, then its notes, and a final line feed. Repeated cells of tables count against `budget`. */
export function render(root: Item, styles: TextStyles, isMarkdown: boolean, budget: RepeatBudget): string {
  const gap = isMarkdown ? "\n\n" : "\n";
  const notes: string[] = [];
  const body = blocks(root, { styles, isMarkdown, budget, gap, notes });
  if (notes.length === 0) return `${body}\n`;

  const listed = notes.map((text, index) => (isMarkdown ? `[^${index + 1}]: ${text}` : `[${index + 1}] ${text}`));
  return `${body}\n\n${listed.join(gap)}\n`;
}
