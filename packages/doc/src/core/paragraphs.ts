/** Plain text to and from paragraphs, whose white space has elements of its own. */
import { type Content, type Markup, markup, pushContent, Token, type Tokenizer } from "@odfsmith/xml";

const TAB = markup("text:tab");
const LINE_BREAK = markup("text:line-break");

/** Whether a paragraph can hold this text as it is. */
export function isPlainLine(text: string): boolean {
  return !/^ | $| {2}|[\t\n\r]/.test(text);
}

/** Text as the content of a paragraph or span. Only a single space between words is written as one. */
export function inlineContent(text: string): Content[] {
  if (isPlainLine(text)) return text ? [text] : [];

  // Words are at the even indexes, and the white space between them is at the odd ones.
  const pieces = text.split(/(\t|\n| +)/);
  const content: Content[] = [];
  for (const [index, piece] of pieces.entries()) {
    if (piece === "\t") content.push(TAB);
    else if (piece === "\n") content.push(LINE_BREAK);
    else if (index % 2 === 0) pushContent(content, piece);
    else {
      const isBetweenWords = Boolean(pieces[index - 1] && pieces[index + 1]);
      const count = isBetweenWords ? piece.length - 1 : piece.length;
      if (isBetweenWords) pushContent(content, " ");
      if (count > 0) content.push(markup("text:s", { "text:c": count > 1 ? count : undefined }));
    }
  }
  return content;
}

/** A paragraph for each line. */
export function paragraphsOf(text: string, attributes: Readonly<Record<string, string>> = {}): Markup[] {
  return text.split("\n").map((line) => ({ name: "text:p", attributes, children: inlineContent(line) }));
}

/** Stands for indentation until the paragraph is complete. XML cannot hold this character. */
const INDENT = "\0";

/**
 * After a paragraph's `Open`: its text, as a spreadsheet reads it. Spreadsheets write and expect
 * literal spaces where section 6.1.2 would collapse them, so only the white space that a pretty
 * printer adds (a line break and its indentation) collapses.
 */
export function readCellParagraph(tokens: Tokenizer): string {
  const depth = tokens.depth;
  let text = "";
  let isIndented = false;
  for (let token = tokens.next(); tokens.depth >= depth; token = tokens.next()) {
    if (token === Token.Text) {
      const piece = tokens.text();
      const hasBreak = tokens.hasLineFeed();
      isIndented ||= hasBreak;
      text += hasBreak ? piece.replace(/(?<![ \t\n])[ \t\n]*\n[ \t]+/g, INDENT) : piece;
    } else if (token === Token.Open) text += readInline(tokens);
  }
  if (!isIndented) return text;
  // Indentation is nothing at either end, and one space elsewhere.
  return text.replace(/^\0+|(?<!\0)\0+$/g, "").replace(/\0+/g, " ");
}

/** After `Open`: what an element adds by itself. One whose content is not running text is skipped. */
function readInline(tokens: Tokenizer): string {
  const { name } = tokens;
  if (name === "text:tab") return "\t";
  if (name === "text:line-break") return "\n";
  if (name === "text:s") {
    const count = Number(tokens.attribute("text:c") ?? 1);
    return " ".repeat(count >= 0 ? count : 1);
  }
  if (/^(?:office:|draw:|dr3d:|text:(?:ruby-text|note|script)$)/.test(name)) tokens.skip();
  return "";
}
