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

export interface TextRun extends TextFormat {
  readonly text?: string;
  /** A URL, the path of a file relative to the document, or a place in it, such as "#Prices.B2". */
  readonly link?: string;
  /** Text that the office suite fills in. */
  readonly field?: keyof typeof FIELDS;
}

/** Runs of text, one after another. A line feed starts a new paragraph. */
export type RichText = string | readonly (string | TextRun)[];

const KEYS = [...(Object.keys(TEXT_PROPERTIES) as (keyof TextFormat)[]), "text", "link", "field"] as const;
const isRelative = (link: string): boolean => !/^([a-z][\w+.-]+:|[/#])/i.test(link);

/** Links count from inside the package, so a file beside the document is one level up. */
export function storedLink(link: string): string {
  if (typeof link !== "string" || link === "") throw new OdfError("invalid-value", `${shown(link)} is not a link`);
  const path = checkText(link, {}).replace(/^[a-z]:[\\/].*/is, (windows) => `file:///${windows.replaceAll("\\", "/")}`);
  return (isRelative(path) ? `../${path}` : path.replace(/^(#.*)!(?=[$\w:]+$)/, "$1.")).replace(
    /[ "<>\\^`{|}[\]]|%(?![\da-f]{2})/gi,
    (character) => (/^\w+:\/\/\[/.test(path) && "[]".includes(character) ? character : encodeURIComponent(character)),
  );
}

export function readLink(href: string): string {
  return /^(\.\.\/|#)/.test(href) ? href.replace(/^\.\.\//, "").replaceAll("%20", " ") : href;
}

/** The automatic text style that puts a format on top of `base`; undefined if nothing is left of it. */
export function textStyle(styles: AutomaticStyles, change: (style: Markup) => Markup): string | undefined {
  const style = change(markup("style:style", { "style:family": "text" }));
  return style.children.length > 0 ? styles.share(style, "T") : undefined;
}

/** Checks rich text, changing nothing, and gives the function that makes the content of each of its lines. */
export function prepareRichText(rich: RichText, options: TextOptions): (styles: AutomaticStyles) => Content[][] {
  if (typeof rich !== "string" && !Array.isArray(rich))
    throw new OdfError("invalid-value", `${shown(rich)} is neither a string nor an array of runs`);
  const runs = (typeof rich === "string" ? [rich] : rich).map((given) => {
    const {
      text = "",
      link,
      field,
      ...format
    }: TextRun = typeof given === "string" ? { text: given } : checkOptions("a run of text", given, KEYS);
    const name =
      field === undefined ? field : FIELDS[checkWord("field", field, Object.keys(FIELDS) as (keyof typeof FIELDS)[])];
    return {
      text: checkText(text, options),
      href: link === undefined ? link : storedLink(link),
      name,
      change: formatter(TEXT_PROPERTIES, format),
    };
  });
  return (styles) => {
    const lines: Content[][] = [[]];
    for (const { text, href, name, change } of runs) {
      const style = textStyle(styles, change);
      for (const [index, line] of (name ? [text] : text.split("\n")).entries()) {
        if (index > 0) lines.push([]);
        let content = name ? [markup(name, {}, [line])] : inlineContent(line);
        // LibreOffice drops elements inside a link in a cell, so the span goes outside.
        if (href && content.length > 0)
          content = [markup("text:a", { "xlink:type": "simple", "xlink:href": href }, content)];
        if (style && content.length > 0) content = [markup("text:span", { "text:style-name": style }, content)];
        lines.at(-1)?.push(...content);
      }
    }
    return lines;
  };
}

export function toParagraphs(lines: readonly Content[][]): Markup[] {
  return lines.map((children) => markup("text:p", {}, children));
}

const tokens = new Tokenizer(CUSTOMARY.vocabulary, "text");

function plainText(content: readonly Content[]): string {
  tokens.readFragment(CUSTOMARY, utf8(writeMarkup(markup("text:p", {}, content), CUSTOMARY))).next();
  return readCellParagraph(tokens);
}

/** `lineageOf` gives the properties of a text style and its ancestors. Plain runs come as strings. */
export function readRichText(
  paragraphs: readonly Markup[],
  lineageOf: (style: string | undefined) => PropertySets[],
): (string | TextRun)[] {
  const runs: TextRun[] = [];
  const add = ({ text = "", ...rest }: TextRun): void => {
    const { text: before, ...previous } = runs.at(-1) ?? {};
    if (before !== undefined && !rest.field && JSON.stringify(previous) === JSON.stringify(rest))
      runs[runs.length - 1] = { text: before + text, ...rest };
    else if (text || rest.field) runs.push(text ? { text, ...rest } : rest);
  };
  const visit = (content: Content, outer: TextRun): void => {
    const field =
      isMarkup(content) && (Object.keys(FIELDS) as (keyof typeof FIELDS)[]).find((key) => FIELDS[key] === content.name);
    if (field) add({ ...outer, field });
    else if (isMarkup(content) && (content.name === "text:span" || content.name === "text:a")) {
      const href = content.attributes["xlink:href"];
      const own =
        href === undefined
          ? readFormat(TEXT_PROPERTIES, lineageOf(content.attributes["text:style-name"]))
          : { link: readLink(href) };
      for (const child of content.children) visit(child, { ...outer, ...own });
    } else add({ ...outer, text: plainText([content]) });
  };
  for (const [index, paragraph] of paragraphs.entries()) {
    if (index > 0) add({ text: "\n" });
    for (const child of paragraph.children) visit(child, {});
  }
  return runs.map((run) => (Object.keys(run).join() === "text" ? (run.text ?? "") : run));
}

export function plainTextOf(paragraphs: readonly Markup[]): string {
  return paragraphs.map(({ children }) => plainText(children)).join("\n");
}
