/** Parses Markdown, and loads its pictures. Nothing here changes a document. */
import { readFileWithin } from "@odfsmith/pkg";
import { fromBase64, located, OdfError, shown } from "@odfsmith/xml";
import type { Token } from "markdown-it";
import { inspectPicture, type Picture } from "../../content/pictures.js";
import { checkText, type TextOptions } from "../../core/value.js";
import { loadMarkdown } from "../../lazy.cjs";

/** A token with those between it and its closing one. */
export interface Branch {
  readonly token: Token;
  readonly branches: Branch[];
}

/** Markdown that is ready to be put into a document. */
export interface ParsedMarkdown {
  readonly blocks: readonly Branch[];
  /** By their sources. One on the network is not among them. */
  readonly pictures: ReadonlyMap<string, Picture>;
  /** What its links to places in itself lead to, such as "first-steps". */
  readonly anchors: ReadonlySet<string>;
  /** What it has that only a text document can hold, such as "a table". */
  readonly needs: readonly string[];
}

/** YAML at the very top, as site generators have it. */
const FRONT_MATTER = /^---\r?\n[\w-]+:.*\r?\n(?:(?:[\w-]+:|[ \t#-]).*\r?\n|\r?\n)*?---\r?\n/;

const NEEDS = new Map([
  ["table_open", "a table"],
  ["footnote_ref", "a note"],
  ["image", "a picture"],
]);

function treeOf(tokens: readonly Token[]): Branch[] {
  const root: Branch[] = [];
  const open = [root];
  for (const token of tokens) {
    const branch: Branch = { token, branches: [] };
    if (token.nesting < 0) open.pop();
    else open.at(-1)?.push(branch);
    if (token.nesting > 0) open.push(branch.branches);
  }
  return root;
}

/** A link as it was typed. markdown-it has escaped it. */
export function unescaped(link: string): string {
  try {
    return decodeURIComponent(link);
  } catch {
    return link;
  }
}

/** The bytes in a data URL, or in a file within `folder`. */
export async function pictureBytes(source: string, folder: string | URL | undefined): Promise<Uint8Array> {
  const data = /^data:[^,]*;base64,(.*)$/is.exec(source)?.[1];
  if (data !== undefined) return fromBase64(unescaped(data)) ?? new Uint8Array();
  if (folder === undefined)
    throw new OdfError("invalid-argument", "no folder is allowed for pictures; give one as `pictures`");
  return readFileWithin(folder, unescaped(source));
}

/** Rejects if a picture is missing, is none, or lies outside `folder`. */
export async function parseMarkdown(
  markdown: string,
  folder: string | URL | undefined,
  options: TextOptions,
): Promise<ParsedMarkdown> {
  const source = checkText(markdown, options)
    .replace(/^\ufeff/, "")
    .replace(FRONT_MATTER, "");
  const tokens = loadMarkdown().parse(source, {});
  const inline = tokens.flatMap(({ children }) => children ?? []);
  for (const { content } of inline) checkText(content, options);

  const pictures = new Map<string, Picture>();
  for (const path of new Set(
    inline.filter(({ type }) => type === "image").map((image) => String(image.attrGet("src"))),
  )) {
    if (/^(https?:|ftp:)?\/\//i.test(path) || path === "") continue;
    try {
      pictures.set(path, inspectPicture(await pictureBytes(path, folder)));
    } catch (error) {
      throw located(error, `the picture ${shown(unescaped(path))}`);
    }
  }
  const needs = [...tokens, ...inline].flatMap(({ type }) => NEEDS.get(type) ?? []);
  const links = inline.map((token) => String(token.attrGet("href") ?? "")).filter((href) => href.startsWith("#"));
  return { needs, blocks: treeOf(tokens), pictures, anchors: new Set(links.map((href) => unescaped(href.slice(1)))) };
}
