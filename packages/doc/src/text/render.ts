/** A story as plain text or Markdown (CommonMark, with GitHub's tables, footnotes and strikethrough). */
import { childOf, type Markup, textOf } from "@odfsmith/xml";
import { readLink } from "../content/rich-text.js";
import type { RepeatBudget } from "../core/repeats.js";
import { readFormat, TEXT_PROPERTIES } from "../styles/properties.js";
import { textGrid } from "./model/grid.js";
import { Item } from "./model/item.js";
import { listPlaceOf } from "./model/lists.js";
import { plainText } from "./model/runs.js";
import type { TextStyles } from "./text-styles.js";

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
  return readLink(href).replace(/[\s()<>\\|]|&(?=#?\w+;)/g, (character) =>
    /[()]/.test(character) ? `\\${character}` : character === "&" ? "&amp;" : encodeURIComponent(character),
  );
}

export function render(root: Item, styles: TextStyles, isMarkdown: boolean, budget: RepeatBudget): string {
  const notes: string[] = [];
  const gap = isMarkdown ? "\n\n" : "\n";

  function marksOf(chain: readonly Markup[]): string {
    const spans = chain.filter(({ name }) => name === "text:span").reverse();
    const lineage = spans.flatMap(({ attributes }) => styles.lineage("text", attributes["text:style-name"]));
    const { bold, italic, strikethrough } = readFormat(
      TEXT_PROPERTIES,
      lineage.map((style) => styles.propertiesOf(style)),
    );
    return `${bold ? "**" : ""}${italic ? "*" : ""}${strikethrough ? "~~" : ""}`;
  }

  function picture({ tag }: Item): string {
    const href = childOf(tag, "draw:image")?.attributes["xlink:href"];
    const target = isMarkdown && href && !childOf(tag, "draw:object") ? destination(href) : undefined;
    return target
      ? `![${escaped(textOf(childOf(tag, "svg:desc") ?? childOf(tag, "svg:title")).replace(/\s+/g, " "))}](${target})`
      : "";
  }

  function piece(item: Item, frames: Item[]): string {
    const body = item.tag.name === "text:note" ? childOf(item.tag, "text:note-body") : undefined;
    if (body) {
      const number = notes.push("");
      notes[number - 1] = blocks(new Item("story", body)).replaceAll("\n", isMarkdown ? "\n    " : "\n");
      return isMarkdown ? `[^${number}]` : `[${number}]`;
    }
    if (item.kind === "drawing") frames.push(item);
    if (item.isContainer) return item.kind === "drawing" ? picture(item) : "";
    return isMarkdown ? escaped(plainText(item)) : plainText(item);
  }

  function inline(paragraph: Item, frames: Item[]): string {
    const runs: { text: string; marks: string; href: string | undefined }[] = [];
    for (const item of paragraph.children.items) {
      const [text, last] = [piece(item, frames), runs.at(-1)];
      const marks = isMarkdown ? marksOf(item.chain) : "";
      const href = isMarkdown
        ? item.chain.findLast(({ name }) => name.endsWith(":a"))?.attributes["xlink:href"]
        : undefined;
      if (last?.marks === marks && last.href === href) last.text += text;
      else if (text) runs.push({ text, marks, href });
    }
    const marked = runs.map(({ text, marks, href }) => {
      // Emphasis cannot begin or end with a space.
      const own = marks ? text.replace(/\S(.*\S)?/gs, (core) => marks + core + [...marks].reverse().join("")) : text;
      const target = href && destination(href);
      return target ? `[${own}](${target})` : own;
    });
    const text = marked.reduce(
      (all, next) => (all.endsWith("!") && next.startsWith("[") ? `${all.slice(0, -1)}\\!${next}` : all + next),
      "",
    );
    return isMarkdown ? text.trim().split("\n").map(guarded).join("\\\n") : text;
  }

  function table(item: Item): string {
    const rows = textGrid(item, (cell) => blocks(cell, true).replace(/\\?\n+/g, isMarkdown ? "<br>" : " "), budget);
    if (!isMarkdown) return rows.map((row) => row.join("\t")).join("\n");
    const lines = rows.map((row) => `| ${row.join(" | ")} |`);
    return lines.toSpliced(1, 0, `|${" --- |".repeat(rows[0]?.length ?? 0)}`).join("\n");
  }

  /** Markdown has no table in a table, so in a cell, one is a line for each row. */
  function blocks(parent: Item, isInCell = false): string {
    let [text, counts]: [string, number[]] = ["", []];
    let [previous, count]: [Item | undefined, number] = [undefined, 0];
    const add = (block: string, separator = gap): void => {
      if (block || !isMarkdown) text += (count++ > 0 ? separator : "") + block;
    };
    for (const item of parent.children.counted) {
      const frames = item.kind === "drawing" ? [item] : [];
      if (item.kind === "table")
        add(
          isInCell
            ? textGrid(item, (cell) => blocks(cell, true), budget)
                .map((row) => row.join(" "))
                .join("\n")
            : table(item),
        );
      else if (item.kind === "drawing" && picture(item)) add(picture(item));
      else if (item.kind === "paragraph") {
        const [own, place] = [inline(item, frames), listPlaceOf(item, previous)];
        const level = Math.min(Number(item.tag.attributes["text:outline-level"]) || 1, 6);
        if (item.tag.name === "text:h")
          add(isMarkdown && own && !isInCell ? `${"#".repeat(level)} ${own.replaceAll("\\\n", " ")}` : own);
        else if (!place) add(own);
        else {
          const { "text:continue-numbering": goesOn, "text:continue-list": continued } = place.listAttributes ?? {};
          counts = place.startsList && goesOn !== "true" && !continued ? [] : counts.slice(0, place.level + 1);
          const numbering = styles.numbering(place.style, place.level);
          const first = Number(numbering?.attributes["text:start-value"] ?? 1);
          if (!place.isUnlabelled) counts[place.level] = place.startValue ?? (counts[place.level] ?? first - 1) + 1;
          // Markdown reads a level that has no item above it as code.
          const indent = "    ".repeat(counts.slice(0, place.level).filter((each) => each !== undefined).length);
          const label = place.isUnlabelled
            ? "    ".repeat(Number(counts[place.level] !== undefined))
            : numbering
              ? `${counts[place.level]}. `
              : "- ";
          add(
            indent + label + own.replaceAll("\n", `\n${indent}    `),
            place.startsList || place.isUnlabelled ? gap : "\n",
          );
        }
      }
      for (const inner of frames.map((frame) => blocks(frame, isInCell))) if (inner.trim()) add(inner);
      previous = item;
    }
    return text;
  }

  const body = blocks(root);
  const listed = notes.map((note, index) => (isMarkdown ? `[^${index + 1}]: ${note}` : `[${index + 1}] ${note}`));
  return `${[body, ...(listed.length > 0 ? [listed.join(gap)] : [])].join("\n\n")}\n`;
}
