/** The pieces of a paragraph as Markdown. Where CommonMark would not take a delimiter for one, a tag stands in. */
import type { Inline, Look } from "./flow.js";

interface Mark {
  /** Equal for the pieces that one pair of delimiters can go around. Nothing for a piece without the mark. */
  of(look: Look): unknown;
  readonly tag: string;
  readonly delimiter?: string;
}

const LINK: Mark = { of: ({ link }) => link, tag: "a" };
const MARKS: readonly Mark[] = [
  LINK,
  { of: ({ bold }) => bold, tag: "strong", delimiter: "**" },
  { of: ({ italic }) => italic, tag: "em", delimiter: "*" },
  { of: ({ strikethrough }) => strikethrough, tag: "del", delimiter: "~~" },
  { of: ({ position }) => position === "superscript", tag: "sup" },
  { of: ({ position }) => position === "subscript", tag: "sub" },
];

/** A stretch with its outermost mark, if it has one. */
interface Stretch {
  readonly text: string;
  readonly mark?: Mark;
}

const escaped = (text: string): string => text.replace(/[\\`*_[\]<>|~&#$]/g, "\\$&");
const isWord = (character: string | undefined): boolean =>
  character !== undefined && !/[\s\p{P}\p{S}]/u.test(character);
const firstOf = (text: string): string | undefined => /^./su.exec(text)?.[0];
const lastOf = (text: string): string | undefined => [...text.slice(-2)].at(-1);

function destination(link: string): string {
  return link.replace(/[\s()<>\\|]|&(?=#?\w+;)/g, (character) => {
    if (character === "(" || character === ")") return `\\${character}`;
    return character === "&" ? "&amp;" : encodeURIComponent(character);
  });
}

function codeSpan(text: string, isInCell: boolean): string {
  const [, before = "", core = "", after = ""] = /^(\s*)(.*?)(\s*)$/s.exec(text) ?? [];
  if (!core) return text;
  if (core.includes("\n"))
    return text
      .split("\n")
      .map((line) => codeSpan(line, isInCell))
      .join("\n");
  const fence = "`".repeat(Math.max(0, ...(core.match(/`+/g) ?? []).map(({ length }) => length)) + 1);
  const padded = /^`|`$/.test(core) ? ` ${core} ` : core;
  return before + fence + (isInCell ? padded.replaceAll("|", "\\|") : padded) + fence + after;
}

/** The pieces that have no marks left. Code that stands side by side is one span. */
function leaves(inlines: readonly Inline[], isInCell: boolean): string {
  let text = "";
  let code = "";
  for (const inline of [...inlines, undefined]) {
    if (inline?.kind === "formula" || (inline?.kind === "text" && inline.look.isCode)) {
      code += inline.text;
      continue;
    }
    text += codeSpan(code, isInCell);
    code = "";
    if (inline?.kind === "text") text += escaped(inline.text);
    else if (inline?.kind === "note") text = `${text}[^${inline.number}]`;
    else if (inline?.kind === "picture" && inline.source)
      text += `![${escaped(inline.description)}](${destination(inline.source)})`;
  }
  // What follows a note's mark must not make a link or a definition of it.
  return text.replace(/(?<=(?<!\\)\[\^\d+\])[(:]/g, "\\$&");
}

/** At each place, the mark that reaches farthest goes outside. */
function stretchesOf(inlines: readonly Inline[], marks: readonly Mark[], isInCell: boolean): Stretch[] {
  const stretches: Stretch[] = [];
  const endOf = (start: number, goesOn: (look: Look) => boolean): number => {
    let end = start;
    while (inlines[end] && goesOn((inlines[end] as Inline).look)) end++;
    return end;
  };
  for (let start = 0; start < inlines.length; ) {
    const { look } = inlines[start] as Inline;
    const reaches = marks.map((mark) =>
      mark.of(look) ? endOf(start, (other) => mark.of(other) === mark.of(look)) : start,
    );
    const farthest = Math.max(start, ...reaches);
    const mark = farthest > start ? marks[reaches.indexOf(farthest)] : undefined;
    const end = mark ? farthest : endOf(start, (other) => !marks.some((each) => each.of(other)));
    const own = inlines.slice(start, end);
    const text = mark
      ? write(
          own,
          marks.filter((each) => each !== mark),
          isInCell,
        )
      : leaves(own, isInCell);
    if (mark === LINK) stretches.push({ text: `[${text}](${destination(look.link ?? "")})` });
    else {
      // Emphasis cannot begin or end with a space.
      const [, before = "", core = "", after = ""] = /^(\s*)(.*?)(\s*)$/s.exec(text) ?? [];
      stretches.push({ text: before }, { text: core, mark }, { text: after });
    }
    start = end;
  }
  return stretches.filter(({ text }) => text !== "");
}

function write(inlines: readonly Inline[], marks: readonly Mark[], isInCell: boolean): string {
  const stretches = stretchesOf(inlines, marks, isInCell);
  let line = "";
  for (const [index, { text, mark }] of stretches.entries()) {
    if (!mark) {
      // An exclamation mark would turn the link after it into a picture.
      line = (line.endsWith("!") && text.startsWith("[") ? `${line.slice(0, -1)}\\!` : line) + text;
      continue;
    }
    const next = stretches[index + 1];
    const opens = !/[*~]$/.test(line) && (isWord(firstOf(text)) || !isWord(lastOf(line)));
    const closes = isWord(lastOf(text)) || next?.mark !== undefined || !isWord(firstOf(next?.text ?? ""));
    // Stars that touch a word on both sides could pair with those inside them.
    const touchesWord = isWord(lastOf(line)) || isWord(firstOf(next?.text ?? ""));
    // So could a run of stars at either end, where further ones lie between.
    const isTangled = /^\*|\*$/.test(text) && (text.match(/\*+/g)?.length ?? 0) > 2;
    const isClear = !isTangled && !(touchesWord && /(?<!\\)\*/.test(text));
    const { delimiter, tag } = mark;
    line += delimiter && opens && closes && isClear ? delimiter + text + delimiter : `<${tag}>${text}</${tag}>`;
  }
  return line;
}

/** Line breaks are line feeds, and the starts of lines are not guarded yet. */
export function inlineMarkdown(inlines: readonly Inline[], isInCell: boolean): string {
  const shown = inlines.filter(({ kind }) => kind !== "anchor");
  return write(shown, MARKS, isInCell);
}
