/** A flow as plain text. */
import type { Block, Flow, FlowItem, Inline } from "./flow.js";

const INDENT = "    ";

function textOfPiece(inline: Inline): string {
  if (inline.kind === "note") return `[${inline.number}]`;
  return inline.kind === "text" || inline.kind === "formula" ? inline.text : "";
}

/** Some pieces of a paragraph, without their formats. */
export const textOfInlines = (inlines: readonly Inline[]): string => inlines.map(textOfPiece).join("");

function linesOfItem({ label, blocks }: FlowItem): string[] {
  const indented = linesOf(blocks)
    .flatMap((line) => line.split("\n"))
    .map((line) => INDENT + line);
  if (!label) return indented;
  return indented.with(0, `${label.isBullet ? "-" : label.text.trim()} ${indented[0]?.slice(INDENT.length) ?? ""}`);
}

function linesOf(blocks: readonly Block[]): string[] {
  return blocks.flatMap((block, index) => {
    if (block.kind === "paragraph") return (block.label ? `${block.label.trim()} ` : "") + textOfInlines(block.inlines);
    if (block.kind === "list") return block.items.flatMap(linesOfItem);
    if (block.kind === "table")
      return block.rows.map((row) =>
        row
          .map((cell) =>
            linesOf(cell?.blocks ?? [])
              .join("\n")
              .replace(/\n+/g, " "),
          )
          .join("\t"),
      );
    const heading = block.kind === "section" ? `--- ${block.name} ---` : `${block.name}:`;
    return [...(index > 0 ? [""] : []), heading, ...linesOf(block.blocks)];
  });
}

/** A line for each paragraph and row, then the notes, and a final line feed. */
export function toPlainText({ blocks, notes }: Flow): string {
  const listed = notes.map((note, index) => `[${index + 1}] ${linesOf(note).join("\n")}`);
  const body = linesOf(blocks).join("\n");
  return notes.length > 0 ? `${body}\n\n${listed.join("\n")}\n` : `${body}\n`;
}
