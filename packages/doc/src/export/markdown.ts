/** A flow as Markdown: CommonMark, with GitHub's tables, footnotes and strikethrough. */
import type { Block, Flow, FlowItem, FlowParagraph, FlowTable } from "./flow.js";
import { inlineMarkdown } from "./markdown-inline.js";
import { textOfInlines } from "./plain-text.js";

const INDENT = "    ";
const DEEPEST_HEADING = 6;
/** Ends a list, so that the next one starts with its own number. */
const LIST_BREAK = "\n\n<!-- -->\n\n";

/** What would begin a list, a rule or a code block at the start of a line. */
const guarded = (line: string): string =>
  line
    .replace(/^[ \t]+/, "")
    .replace(/^([-+=:])/, "\\$1")
    .replace(/^(\d+)([.)])(?!\S)/, "$1\\$2");

const indented = (text: string, indent: string): string => text.replace(/\n(?=.)/g, `\n${indent}`);
const labelled = (label: string | undefined, { inlines }: FlowParagraph) =>
  label ? [{ kind: "text", text: `${label.trim()} `, look: {} } as const, ...inlines] : inlines;

function paragraph(block: FlowParagraph, label = block.label): string {
  const text = inlineMarkdown(labelled(label, block), false).trim();
  if (block.level && text)
    return `${"#".repeat(Math.min(block.level, DEEPEST_HEADING))} ${text.replace(/\s*\n\s*/g, " ")}`;
  if (block.role === "rule" && !text) return "***";
  return text.split("\n").map(guarded).join("\\\n");
}

function fenced(lines: readonly FlowParagraph[]): string {
  const text = lines.map(({ inlines }) => textOfInlines(inlines)).join("\n");
  const fence = "`".repeat((text.match(/`+/g) ?? []).reduce((most, { length }) => Math.max(most, length + 1), 3));
  return text.trim() ? `${fence}\n${text}\n${fence}` : "";
}

/** A cell has no blocks in Markdown, so each paragraph, item and inner row is a line. */
function linesInCell(blocks: readonly Block[], label?: string): string[] {
  return blocks.flatMap((block, index) => {
    if (block.kind === "paragraph")
      return inlineMarkdown(labelled(index === 0 ? (label ?? block.label) : block.label, block), true)
        .trim()
        .split("\n");
    if (block.kind === "list")
      return block.items.flatMap((item) =>
        linesInCell(item.blocks, item.label && (item.label.isBullet ? "-" : item.label.text)),
      );
    if (block.kind === "table")
      return block.rows.map((row) => row.flatMap((cell) => linesInCell(cell?.blocks ?? [])).join(" "));
    return linesInCell(block.blocks);
  });
}

function table({ rows }: FlowTable): string {
  const lines = rows.map(
    (row) =>
      `| ${row
        .map((cell) =>
          linesInCell(cell?.blocks ?? [])
            .filter(Boolean)
            .join("<br>"),
        )
        .join(" | ")} |`,
  );
  const rules = (rows[0] ?? []).map((_, column) => {
    const first = rows.at(-1)?.[column]?.blocks[0];
    const align = first?.kind === "paragraph" ? first.align : undefined;
    return { right: "--:", center: ":-:" }[align ?? ""] ?? "---";
  });
  return rules.length > 0 ? lines.toSpliced(1, 0, `| ${rules.join(" | ")} |`).join("\n") : "";
}

/** Markdown counts only in digits. Any other label stands after a bullet. */
function markerOf({ label }: FlowItem): { marker: string; number?: number; extra?: string } {
  if (!label || label.isBullet) return { marker: "-" };
  const [, digits, sign] = /^(\d{1,9})([.)]?)$/.exec(label.text.trim()) ?? [];
  return digits && Number(digits) === label.number
    ? { marker: label.number + (sign || "."), number: label.number }
    : { marker: "-", extra: label.text };
}

function list(items: readonly FlowItem[]): string {
  let text = "";
  let previous: ReturnType<typeof markerOf> | undefined;
  let indent = "";
  for (const item of items) {
    if (!item.label) {
      // It goes on from the item above, or stands by itself.
      const own = blocksOf(item.blocks);
      if (own) text += text ? `\n\n${indent}${indented(own, indent)}` : own;
      continue;
    }
    const own = markerOf(item);
    const jumps = own.number !== undefined && previous?.number !== undefined && own.number !== previous.number + 1;
    if (text) text += jumps || !previous ? LIST_BREAK : "\n";
    indent = " ".repeat(Math.max(INDENT.length, own.marker.length + 1));
    text += `${own.marker} ${indented(blocksOf(item.blocks, { label: own.extra, isInItem: true }), indent)}`.trimEnd();
    previous = own;
  }
  return text;
}

const roleOf = (block: Block | undefined): FlowParagraph["role"] =>
  block?.kind === "paragraph" ? block.role : undefined;

/** Lines of code and paragraphs of a quotation belong together. */
function groupsOf(blocks: readonly Block[]): Block[][] {
  const groups: Block[][] = [];
  for (const block of blocks) {
    const last = groups.at(-1);
    const role = roleOf(block);
    if (last && role && role !== "rule" && role === roleOf(last[0])) last.push(block);
    else groups.push([block]);
  }
  return groups;
}

function group(blocks: readonly Block[], label: string | undefined): string {
  const [first] = blocks as [Block];
  if (first.kind === "list") return list(first.items);
  if (first.kind === "table") return table(first);
  if (first.kind === "section") return blocksOf(first.blocks);
  if (first.kind !== "paragraph") return quoted(`${first.name}:\n\n${blocksOf(first.blocks)}`);
  const paragraphs = blocks as FlowParagraph[];
  if (first.role === "code" && !label) return fenced(paragraphs);
  const text = paragraphs
    .map((each, index) => paragraph(each, index === 0 ? label : undefined))
    .filter(Boolean)
    .join("\n\n");
  return first.role === "quote" && text ? quoted(text) : text;
}

const quoted = (text: string): string =>
  text
    .split("\n")
    .map((line) => `> ${line}`.trimEnd())
    .join("\n");

/** A list of numbers ends one of bullets by itself, and the other way round. */
function wouldJoin(above: readonly FlowItem[], below: readonly FlowItem[]): boolean {
  const last = above.findLast(({ label }) => label);
  const first = below[0];
  if (!last || !first?.label) return true;
  return (markerOf(last).number === undefined) === (markerOf(first).number === undefined);
}

function gapBetween(above: Block, below: Block, text: string, isInItem: boolean): string {
  if (below.kind === "section") return "\n\n---\n\n";
  if (below.kind !== "list") return "\n\n";
  if (above.kind === "list") return wouldJoin(above.items, below.items) ? LIST_BREAK : "\n\n";
  // Only a list that starts with a bullet or a 1 can follow a paragraph at once.
  return isInItem && above.kind === "paragraph" && /^(-|1[.)]) \S/.test(text) ? "\n" : "\n\n";
}

function blocksOf(
  blocks: readonly Block[],
  { label, isInItem = false }: { label?: string; isInItem?: boolean } = {},
): string {
  let result = "";
  let above: Block | undefined;
  for (const [index, each] of groupsOf(blocks).entries()) {
    const text = group(each, index === 0 ? label : undefined);
    if (!text) continue;
    const gap = above ? gapBetween(above, each[0] as Block, text, isInItem) : "";
    // An item whose first paragraph is empty keeps its marker to itself.
    result += (!above && isInItem && index > 0 ? "\n" : gap) + text;
    above = each[0];
  }
  return result;
}

/** The blocks, then the notes, and a final line feed. */
export function toMarkdown({ blocks, notes }: Flow): string {
  const listed = notes.map((note, index) => `[^${index + 1}]: ${indented(blocksOf(note), INDENT)}`);
  return `${[blocksOf(blocks), ...listed].join("\n\n")}\n`;
}
