/** What XML 1.0 allows: byte classes for the tokenizer, and checks and escapes for strings. */
import { Byte, type Bytes } from "./bytes.js";
import { OdfError } from "./error.js";

const isPrintable = (byte: number): boolean => byte >= Byte.Space && byte < Byte.NonAscii;

/** A table with 1 for each byte that passes the test, and 0 for the others. */
function byteClass(test: (byte: number, character: string) => boolean): Uint8Array {
  return Uint8Array.from({ length: 256 }, (_, byte) => Number(test(byte, String.fromCharCode(byte))));
}

/** Bytes that need no second look in character data. */
export const PLAIN_TEXT = byteClass(
  (byte, character) => byte === Byte.Tab || (isPrintable(byte) && !"<&]".includes(character)),
);
/** Bytes that need no second look in an attribute value. */
export const PLAIN_VALUE = byteClass((byte, character) => isPrintable(byte) && !"<&\"'".includes(character));
/** Bytes that may be part of a name. Names are checked in full once, when first met. */
export const NAME_BYTE = byteClass((byte, character) => byte >= Byte.NonAscii || /[\w.:-]/.test(character));

/** XML has only four white space characters, far fewer than Unicode. */
export function isSpace(byte: number): boolean {
  return byte === Byte.Space || byte === Byte.LineFeed || byte === Byte.Tab || byte === Byte.Return;
}

const NAME_START =
  "A-Z_a-z\\xC0-\\xD6\\xD8-\\xF6\\xF8-\\u02FF\\u0370-\\u037D\\u037F-\\u1FFF\\u200C-\\u200D\\u2070-\\u218F" +
  "\\u2C00-\\u2FEF\\u3001-\\uD7FF\\uF900-\\uFDCF\\uFDF0-\\uFFFD\\u{10000}-\\u{EFFFF}";
const NAME_REST = `\\u0300-\\u036F${NAME_START}\\-.0-9\\xB7\\u203F\\u2040`;
const NC_NAME = new RegExp(`^[${NAME_START}][${NAME_REST}]*$`, "u");

/** Whether `name` is an XML name without a colon. */
export function isNcName(name: string): boolean {
  return NC_NAME.test(name);
}

/** The length of the UTF-8 sequence at `at`, or 0 if it is not an XML character beyond ASCII. */
export function sequenceLength(bytes: Bytes, at: number): number {
  const first = bytes[at] ?? 0;
  const second = bytes[at + 1] ?? 0;
  if (first < 0xc2 || (second & 0xc0) !== 0x80) return 0;
  if (first < 0xe0) return 2;

  const third = bytes[at + 2] ?? 0;
  if ((third & 0xc0) !== 0x80) return 0;
  if (first < 0xf0) {
    const code = ((first & 0x0f) << 12) | ((second & 0x3f) << 6) | (third & 0x3f);
    // A smaller code has a shorter sequence, and UTF-8 allows only the shortest.
    return code >= 0x800 && isXmlCharacter(code) ? 3 : 0;
  }

  const plane = ((first & 0x0f) << 2) | ((second & 0x30) >> 4);
  return plane >= 1 && plane <= 16 && ((bytes[at + 3] ?? 0) & 0xc0) === 0x80 ? 4 : 0;
}

function isXmlCharacter(code: number): boolean {
  if (code < 0x20) return isSpace(code);
  return code < 0xd800 || (code >= 0xe000 && code <= 0xfffd) || (code >= 0x10000 && code <= 0x10ffff);
}

const ENTITIES = new Map(Object.entries({ amp: "&", lt: "<", gt: ">", quot: '"', apos: "'" }));

/** What the reference `&body;` stands for, if it is a predefined entity or a legal character. */
export function resolveReference(body: string): string | undefined {
  if (body[0] !== "#") return ENTITIES.get(body);
  if (!/^#(?:\d+|x[\da-fA-F]+)$/.test(body)) return undefined;
  const code = body[1] === "x" ? Number.parseInt(body.slice(2), 16) : Number(body.slice(1));
  return isXmlCharacter(code) ? String.fromCodePoint(code) : undefined;
}

/** Resolves the references in text that the tokenizer has checked. */
export function resolveReferences(text: string): string {
  let result = "";
  let from = 0;
  for (let at = text.indexOf("&"); at >= 0; at = text.indexOf("&", from)) {
    const end = text.indexOf(";", at);
    result += text.slice(from, at) + resolveReference(text.slice(at + 1, end));
    from = end + 1;
  }
  return result + text.slice(from);
}

/** Turns CR LF, and a CR alone, into LF, as every XML parser must. */
export function normalizeLineEnds(text: string): string {
  return text.includes("\r") ? text.replace(/\r\n?/g, "\n") : text;
}

const ILLEGAL = /[^\t\n\r -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/u;
/** A quicker test that most text passes. */
const UNUSUAL = /[^ -\ud7ff]/;
const EACH_ILLEGAL = new RegExp(ILLEGAL, "gu");

/** For messages, such as "U+001B". */
export function codePointName(code: number): string {
  return `U+${code.toString(16).toUpperCase().padStart(4, "0")}`;
}

/**
 * Returns `text` if XML can hold it. Otherwise puts `replacement` in place of each control
 * character and lone surrogate or, without one, refuses.
 */
export function storableText(text: string, replacement?: string): string {
  const found = UNUSUAL.test(text) && ILLEGAL.exec(text);
  if (!found) return text;
  if (replacement !== undefined) return storableText(text.replace(EACH_ILLEGAL, () => replacement));

  const character = codePointName(found[0].charCodeAt(0));
  throw new OdfError(
    "invalid-value",
    `the text has ${character} at index ${found.index}, which XML cannot hold; remove it or use the replaceInvalidCharacters option`,
  );
}

const ESCAPES: Record<string, string> = {
  "&": "&amp;",
  "<": "&lt;",
  ">": "&gt;",
  '"': "&quot;",
  "\t": "&#9;",
  "\n": "&#10;",
  "\r": "&#13;",
};
const escaped = (character: string): string => ESCAPES[character] ?? character;
/** Anything but the characters that are the same in text and in attribute values. */
const NEEDS_CARE = /[^ !#-%'-;=?-\ud7ff]/;

/** Refuses characters that XML cannot hold. */
export function escapeText(text: string): string {
  return NEEDS_CARE.test(text) ? storableText(text).replace(/[&<>\r]/g, escaped) : text;
}

/** For a value in double quotes. Refuses characters that XML cannot hold. */
export function escapeAttribute(value: string): string {
  return NEEDS_CARE.test(value) ? storableText(value).replace(/[&<>"\t\n\r]/g, escaped) : value;
}
