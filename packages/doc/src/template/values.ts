/** Checks what the data has for a tag, and brings it into the form in which it is written. */

import { remembered } from "@odfsmith/formula/locales";
import { type Content, OdfError, shown } from "@odfsmith/xml";
import { inspectPicture, type Picture } from "../content/pictures.js";
import { prepareRichText, type RichText } from "../content/rich-text.js";
import { isSafeLink } from "../content/safe-link.js";
import type { Size } from "../content/viewport.js";
import { checkLength } from "../core/length.js";
import { checkOptions } from "../core/options.js";
import { type CellInput, type CellValue, checkText, parseDate, type TextOptions, toValue } from "../core/value.js";
import type { AutomaticStyles } from "../styles/automatic.js";
import { defaultCode } from "../styles/default-formats.js";
import { display } from "../styles/number-format/display.js";
import { englishCode } from "../styles/number-format/typed-codes.js";
import { type ParsedMarkdown, parseMarkdown, pictureBytes } from "../text/markdown/source.js";
import { Entered } from "./data.js";
import type { Tag } from "./tags.js";

/** A checked value. */
export type Value =
  | { readonly kind: "plain"; readonly value: CellValue; readonly text?: string }
  | { readonly kind: "rich"; readonly lines: (styles: AutomaticStyles) => Content[][] }
  | { readonly kind: "markdown"; readonly parsed: ParsedMarkdown }
  | { readonly kind: "picture"; readonly picture: Picture; readonly size: Partial<Size> };

/** What values are checked by. `pictures` is the folder from which they may name files. */
export interface ValueOptions extends TextOptions {
  readonly pictures?: string | URL | undefined;
}

/** What shows nothing. */
export const NOTHING: Value = { kind: "plain", value: null };

const refuse = (cause: string): never => {
  throw new OdfError("invalid-value", cause);
};

/** Throws for a link that would run code when it is followed. */
export function checkLink(link: string): string {
  return typeof link !== "string" || isSafeLink(link) ? link : refuse(`the link ${shown(link)} would run code`);
}

/** JSON has no dates, and databases give decimals as text. So text that is to go through a format is read. */
export function typedFrom(text: string): CellValue {
  if (/^-?\d{1,15}(\.\d+)?$/.test(text)) return Number(text);
  const date = text.replace(" ", "T").replace(/(T\d\d:\d\d)$/, "$1:00");
  if (!Number.isNaN(parseDate(date))) return { type: "date", value: date };
  const [, hours, minutes, seconds = "00"] = /^(\d+):([0-5]\d)(?::([0-5]\d))?$/.exec(text) ?? [];
  return hours ? { type: "time", value: `PT${hours}H${minutes}M${seconds}S` } : text;
}

function plainValue(given: unknown, { format }: Tag, options: TextOptions): Value {
  if (given instanceof Entered) return { kind: "plain", value: given.value, text: checkText(given.text, options) };
  if (typeof given === "function") refuse("it is a function, and a template runs no code");
  if (Array.isArray(given)) refuse("it is a list, which needs a section");
  const isRecord =
    typeof given === "object" && given !== null && !(given instanceof Date) && !Object.hasOwn(given, "type");
  if (isRecord)
    refuse("it is an object; name one of its keys, or give { richText }, { markdown }, { link } or { picture }");

  const value = toValue((given ?? null) as CellInput, options);
  if (typeof value !== "string" || !format || format.includes("@")) return { kind: "plain", value };
  const typed = value === "" ? null : typedFrom(value);
  return typeof typed === "string"
    ? refuse(`${shown(value)} is neither a number nor an ISO date`)
    : { kind: "plain", value: typed };
}

async function pictureValue(given: unknown, { use, host }: Tag, { pictures }: ValueOptions): Promise<Value> {
  const isBare = given instanceof Uint8Array || typeof given === "string";
  const own = (isBare ? { picture: given } : given) as { picture: Uint8Array | string } & Partial<Size>;
  const { picture, ...size } = checkOptions("a picture", own, ["picture", "width", "height"]);
  if (use !== "picture" && (use !== "text" || host.kind !== "text"))
    refuse("a picture needs a frame that is named like the tag");
  for (const [side, length] of Object.entries(size)) checkLength(side, length);
  const bytes = typeof picture === "string" ? await pictureBytes(picture, pictures) : picture;
  return { kind: "picture", picture: inspectPicture(bytes), size };
}

/** Whether Markdown is more than paragraphs, which can run on in another. */
export const hasBlocks = ({ blocks }: ParsedMarkdown): boolean =>
  blocks.some(({ token }) => token.type !== "paragraph_open");

async function markdownValue(
  given: { markdown: string },
  { host, isAlone }: Tag,
  options: ValueOptions,
): Promise<Value> {
  const parsed = await parseMarkdown(checkOptions("Markdown", given, ["markdown"]).markdown, options.pictures, options);
  if (host.kind !== "text" && parsed.needs.length > 0)
    refuse(`the Markdown has ${parsed.needs[0]}, which only a text can hold`);
  if (hasBlocks(parsed) && host.kind === "spreadsheet")
    refuse("the Markdown has more than paragraphs, which a sheet cannot hold");
  if ((hasBlocks(parsed) || parsed.needs.length > 0) && !isAlone)
    refuse("this Markdown needs a paragraph that holds only the tag");
  return { kind: "markdown", parsed };
}

function richValue(given: object, options: TextOptions): Value {
  let runs: RichText;
  if (Object.hasOwn(given, "link")) {
    const { link, text = link } = checkOptions("a link", given as { link: string; text?: string }, ["link", "text"]);
    runs = [{ link, text }];
  } else runs = checkOptions("rich text", given as { richText: RichText }, ["richText"]).richText;
  const lines = prepareRichText(runs, options);
  if (typeof runs !== "string") for (const run of runs) if (typeof run !== "string" && run.link) checkLink(run.link);
  return { kind: "rich", lines };
}

/** Throws or rejects with the reason if the value does not suit the tag. */
export function valueFor(given: unknown, tag: Tag, options: ValueOptions): Value | Promise<Value> {
  if (typeof given !== "object" && tag.use !== "picture") return plainValue(given, tag, options);
  const has = (key: string): boolean => typeof given === "object" && given !== null && Object.hasOwn(given, key);
  if (tag.use === "picture" && !given) return NOTHING;
  if (tag.use === "picture" || given instanceof Uint8Array || has("picture")) return pictureValue(given, tag, options);
  if (!has("markdown") && !has("richText") && !has("link")) return plainValue(given, tag, options);
  if (tag.use !== "text" || tag.format) refuse("only plain text can stand there");
  return has("markdown")
    ? markdownValue(given as { markdown: string }, tag, options)
    : richValue(given as object, options);
}

const dateFormatOf = remembered((key: string) => {
  const [locale, hasTime] = key.split(" ");
  const time = hasTime === "true" ? ({ hour: "numeric", minute: "2-digit" } as const) : {};
  return new Intl.DateTimeFormat(locale, {
    year: "numeric",
    month: "2-digit",
    day: "2-digit",
    ...time,
    timeZone: "UTC",
  });
});

const codesOf = new WeakMap<Tag, string>();

/** What a value shows, through the tag's format and in the document's locale. */
export function shownText({ value, text }: Extract<Value, { kind: "plain" }>, tag: Tag): string {
  const { locale } = tag.host;
  if (text !== undefined && !tag.format) return text;
  if (value === null || (typeof value === "string" && !tag.format)) return value ?? "";
  if (tag.format) {
    if (!codesOf.has(tag)) codesOf.set(tag, englishCode(tag.format, locale));
    return display(value, { code: codesOf.get(tag) ?? "", locale });
  }
  if (typeof value !== "object" || value.type !== "date" || !locale || tag.use === "link")
    return display(value, {
      code: defaultCode(value, {}) ?? "General",
      locale: tag.use === "link" ? undefined : locale,
    });
  return dateFormatOf(`${locale} ${/T(?!00:00:00)/.test(value.value)}`).format(parseDate(value.value));
}
