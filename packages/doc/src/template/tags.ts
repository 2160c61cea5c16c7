/** The tags of a template, as people type them into an office suite. */
import { OdfError } from "@odfsmith/xml";

/** "#" and "^" open a section, "/" closes one, and "!" is a remark. */
export type Role = "value" | "#" | "^" | "/" | "!";

/** What can stand in a tag's place: any text, text without formats, a link's target, or a picture. */
export type Use = "text" | "plain" | "link" | "picture";

/** One tag. */
export interface Tag {
  /** Counts the tags in the order in which they are read. */
  readonly id: number;
  readonly role: Role;
  readonly key: string;
  /** A number format's code. */
  readonly format: string | undefined;
  /** As it was typed. */
  readonly source: string;
  readonly place: string;
  readonly use: Use;
  /** The kind of document that it stands in, and that one's locale. */
  readonly host: { readonly kind: string; readonly locale: string | undefined };
  /** Whether it stays as it is if the data lacks its key, as a placeholder does. */
  readonly isOptional: boolean;
  /** Whether its paragraph holds nothing else, but for the tags of sections. */
  isAlone: boolean;
}

/** Plain text with tags in it. */
export type Pattern = readonly (string | Tag)[];

/** Finds a tag, or else two opening braces that start none. Three braces mean the same as two. */
export const TAG = /\{\{\{([^{}]*)\}\}\}|\{\{([^{}]*)\}\}|\{\{(?!\{)/g;

/** What people cannot see, and what stands for an object such as a comment. */
const INVISIBLE = /[\u00ad\u200b-\u200f\u2060\ufeff\ufffc]/g;

/** Takes back what autocorrect does to spaces and quotes. */
function asTyped(text: string): string {
  return text
    .replace(INVISIBLE, "")
    .replace(/«[\u00a0\u202f]?|[\u00a0\u202f]?»|[“”„‟]/g, '"')
    .replace(/[‘’‚‛]/g, "'")
    .replace(/\s/g, " ");
}

/** Equal for keys that differ only by what autocorrect does. */
export function spellingOf(key: string): string {
  return asTyped(key)
    .replace(/[\u2010-\u2015\u2212-]+/g, "-")
    .normalize();
}

/** Reads what stands between the braces. */
export function readTag(inside: string): Pick<Tag, "role" | "key" | "format"> {
  const [, sign = "", name = "", code] = /^ *([#^/!&>=]?)([^|]*)(?:\|(.*))?$/s.exec(asTyped(inside)) ?? [];
  const role = sign === "" || sign === "&" ? "value" : sign;
  const key = name.trim();
  if (role === "!") return { role, key, format: undefined };
  if (role === ">" || role === "=")
    throw new OdfError("unsupported", "partials and other delimiters are not supported");
  if (key === "") throw new OdfError("invalid-value", "it has no key");
  if (role !== "value" && code !== undefined) throw new OdfError("invalid-value", "a section takes no format");
  return { role: role as Role, key, format: code?.trim().replace(/[\u2010-\u2015\u2212]/g, "-") || undefined };
}
