/** Text with formats and links, to and from paragraphs. */
import { CUSTOMARY } from "@odfsmith/dom";
import {
  type Content,
  isMarkup,
  type Markup,
  markup,
  OdfError,
  shown,
  Tokenizer,
  utf8,
  writeMarkup,
} from "@odfsmith/xml";
import { checkOptions, checkWord } from "../core/options.js";
import { inlineContent, readCellParagraph } from "../core/paragraphs.js";
import { checkText, type TextOptions } from "../core/value.js";
import type { AutomaticStyles } from "../styles/automatic.js";
import type { TextFormat } from "../styles/formats.js";
import { formatter, type PropertySets, readFormat, TEXT_PROPERTIES } from "../styles/properties.js";

const FIELDS = {
  page: "text:page-number",
  pages: "text:page-count",
  date: "text:date",
  time: "text:time",
  sheet: "text:sheet-name",
  file: "text:file-name",
  title: "text:title",
} as const;

/** A stretch of text that has one format, and at most one link. */
export interface TextRun extends TextFormat {
  readonly text?: string;
  /** A URL, the path of a file relative to the document, or a place in it, such as "#Prices.B2". */
  readonly link?: string;
  /** Text that the office suite fills in. */
  readonly field?: keyof typeof FIELDS;
}

/** Runs of text, one after another. A line feed starts a new paragraph. */
export type RichText = string | readonly (string | TextRun)[];

const FIELD_KEYS = Object.keys(FIELDS) as (keyof typeof FIELDS)[];
const KEYS = [...(Object.keys(TEXT_PROPERTIES) as (keyof TextFormat)[]), "text", "link", "field"] as const;
const isRelative = (link: string): boolean => !/^([a-z][\w+.-]+:|[/#])/i.test(link);

/** Links count from inside the package, so a file beside the document is one level up. */
export function storedLink(link: string): string {
  if (typeof link !== "string" || link === "") throw new OdfError("invalid-value", `${shown(link)} is not a link`);
  const path = checkText(link, {}).replace(/^[a-z]:[\\/].*/is, (windows) => `file:///${windows.replaceAll("\\", "/")}`);
  // Users may write "#Prices!B2" for what files store as "#Prices.B2".
  const target = isRelative(path) ? `../${path}` : path.replace(/^(#.*)!(?=[$\w:]+$)/, "$1.");

  const hasIpv6Host = /^\w+:\/\/\[/.test(path);
  return target.replace(/[ "<>\\^`{|}[\]]|%(?![\da-f]{2})/gi, (character) =>
    hasIpv6Host && "[]".includes(character) ? character : encodeURIComponent(character),
  );
}

/** A stored link as users write it: a relative path counts from the document, and has its spaces back. */
export function readLink(href: string): string {
  return /^(\.\.\/|#)/.test(href) ? href.replace(/^\.\.\//, "").replaceAll("%20", " ") : href;
}

/** The automatic text style that puts a format on top of `base`; undefined if nothing is left of it. */
export function textStyle(styles: AutomaticStyles, change: (style: Markup) => Markup): string | undefined {
  const style = change(markup("style:style", { "style:family": "text" }));
  return style.children.length > 0 ? styles.share(style, "T") : undefined;
}

/** A run that has been checked. `field` is the name of its element, and `change` puts its format on a style. */
interface CheckedRun {
  readonly text: string;
  readonly href: string | undefined;
  readonly field: string | undefined;
  readonly change: (style: Markup) => Markup;
}

function checkRun(given: string | TextRun, options: TextOptions): CheckedRun {
  const run: TextRun = typeof given === "string" ? { text: given } : checkOptions("a run of text", given, KEYS);
  const { text = "", link, field, ...format } = run;
  return {
    field: field === undefined ? undefined : FIELDS[checkWord("field", field, FIELD_KEYS)],
    text: checkText(text, options),
    href: link === undefined ? undefined : storedLink(link),
    change: formatter(TEXT_PROPERTIES, format),
  };
}

function contentOfLine(line: string, { href, field }: CheckedRun, style: string | undefined): Content[] {
  let content = field ? [markup(field, {}, [line])] : inlineContent(line);
  if (content.length === 0) return content;
  // LibreOffice drops elements inside a link in a cell, so the span goes outside.
  if (href) content = [markup("text:a", { "xlink:type": "simple", "xlink:href": href }, content)];
  if (style) content = [markup("text:span", { "text:style-name": style }, content)];
  return content;
}

/** Checks rich text, changing nothing, and gives the function that makes the content of each of its lines. */
export function prepareRichText(rich: RichText, options: TextOptions): (styles: AutomaticStyles) => Content[][] {
  if (typeof rich !== "string" && !Array.isArray(rich))
    throw new OdfError("invalid-value", `${shown(rich)} is neither a string nor an array of runs`);
  const runs = (typeof rich === "string" ? [rich] : rich).map((given) => checkRun(given, options));

  return (styles) => {
    const lines: Content[][] = [[]];
    for (const run of runs) {
      const style = textStyle(styles, run.change);
      const ownLines = run.field ? [run.text] : run.text.split("\n");
      for (const [index, line] of ownLines.entries()) {
        if (index > 0) lines.push([]);
        lines.at(-1)?.push(...contentOfLine(line, run, style));
      }
    }
    return lines;
  };
}

/** A paragraph without a style for each of the lines that `prepareRichText` makes. */
export function toParagraphs(lines: readonly Content[][]): Markup[] {
  return lines.map((children) => markup("text:p", {}, children));
}

const tokens = new Tokenizer(CUSTOMARY.vocabulary, "text");

function plainText(content: readonly Content[]): string {
  tokens.readFragment(CUSTOMARY, utf8(writeMarkup(markup("text:p", {}, content), CUSTOMARY))).next();
  return readCellParagraph(tokens);
}

/** Adds a run, or joins it to the last if only their texts differ. Fields are never joined. */
function addRun(runs: TextRun[], { text = "", ...format }: TextRun): void {
  const { text: before, ...previous } = runs.at(-1) ?? {};
  const joins = before !== undefined && !format.field && JSON.stringify(previous) === JSON.stringify(format);
  if (joins) runs[runs.length - 1] = { text: before + text, ...format };
  else if (text) runs.push({ text, ...format });
  else if (format.field) runs.push(format);
}

/** `lineageOf` gives the properties of a text style and its ancestors. Plain runs come as strings. */
export function readRichText(
  paragraphs: readonly Markup[],
  lineageOf: (style: string | undefined) => PropertySets[],
): (string | TextRun)[] {
  const runs: TextRun[] = [];
  const visit = (content: Content, outer: TextRun): void => {
    const field = isMarkup(content) && FIELD_KEYS.find((key) => FIELDS[key] === content.name);
    if (field) addRun(runs, { ...outer, field });
    else if (isMarkup(content) && (content.name === "text:span" || content.name === "text:a")) {
      const href = content.attributes["xlink:href"];
      const own =
        href === undefined
          ? readFormat(TEXT_PROPERTIES, lineageOf(content.attributes["text:style-name"]))
          : { link: readLink(href) };
      for (const child of content.children) visit(child, { ...outer, ...own });
    } else addRun(runs, { ...outer, text: plainText([content]) });
  };

  for (const [index, paragraph] of paragraphs.entries()) {
    if (index > 0) addRun(runs, { text: "\n" });
    for (const child of paragraph.children) visit(child, {});
  }
  return runs.map((run) => (Object.keys(run).join() === "text" ? (run.text ?? "") : run));
}

/** The text of some paragraphs as a spreadsheet reads it, with a line feed between them. */
export function plainTextOf(paragraphs: readonly Markup[]): string {
  return paragraphs.map(({ children }) => plainText(children)).join("\n");
}
