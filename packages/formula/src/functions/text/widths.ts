/** Between the full-width and the half-width forms of ASCII and katakana (sections 6.20.2 and 6.20.11). */
import { define } from "../../evaluator/definition.js";
import { TEXT } from "../../evaluator/parameters.js";

/** From an ASCII character to its full-width form. */
const ASCII_OFFSET = 0xfee0;

/** The half-width characters whose full-width forms are not those that Unicode relates them to. */
const EXCEPTIONS: Readonly<Record<string, string>> = { '"': "”", "'": "’", "\\": "￥", "`": "‘", ﾞ: "゛", ﾟ: "゜" };

/** A half-width character, with the sound mark that it may take. */
const NARROW = /[ｶ-ﾄﾊ-ﾎ]ﾞ|[ﾊ-ﾎ]ﾟ|[!-~｡-ﾟ]/g;

function widened(narrow: string): string {
  const unit = narrow.charCodeAt(0);
  return EXCEPTIONS[narrow] ?? (unit < 0x80 ? String.fromCharCode(unit + ASCII_OFFSET) : narrow.normalize("NFKC"));
}

let narrowForms: Map<string, string> | undefined;

function allNarrowForms(): Map<string, string> {
  const forms = new Map([["―", "ｰ"]]);
  for (let unit = 0x21; unit <= 0x7e; unit++)
    forms.set(String.fromCharCode(unit + ASCII_OFFSET), String.fromCharCode(unit));
  const kana = Array.from({ length: 0x3f }, (_, index) => String.fromCharCode(0xff61 + index));
  const candidates = [...Object.keys(EXCEPTIONS), ...kana.flatMap((each) => [each, `${each}ﾞ`, `${each}ﾟ`])];
  for (const narrow of candidates) if (narrow.match(NARROW)?.[0] === narrow) forms.set(widened(narrow), narrow);
  return forms;
}

function narrowed(wide: string): string {
  narrowForms ??= allNarrowForms();
  return narrowForms.get(wide) ?? wide;
}

/** The functions of this file. */
export const WIDTH_FUNCTIONS = [
  define("ASC", [TEXT], (text) => text.replace(/[\u2015-\uffe5]/g, narrowed)),
  define("JIS", [TEXT], (text) => text.replace(NARROW, widened)),
];
