/** Letter case, the codes of characters, and encodings. */
import { define } from "../../evaluator/definition.js";
import { INTEGER, NUMBER, SETTINGS, TEXT } from "../../evaluator/parameters.js";
import { Errors, type Scalar, Unsure } from "../../values/scalar.js";
import type { Settings } from "../../values/settings.js";

/** The characters from 128 to 159 in Windows-1252. All its others have their numbers in Unicode. */
const WINDOWS_1252 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";
const WESTERN_LANGUAGE = /^(af|ca|da|de|en|es|eu|fi|fo|fr|ga|gl|id|is|it|ms|nb|nl|nn|no|pt|sv|sw)(-|$)/;

const hasDotlessI = ({ locale }: Settings): boolean => /^(tr|az)(-|$)/.test(locale);

/** As in LibreOffice, "ß" has a capital of its own. */
function upper(text: string, settings: Settings): string {
  const kept = text.replaceAll("ß", "ẞ");
  return hasDotlessI(settings) ? kept.toLocaleUpperCase("tr") : kept.toUpperCase();
}

function lower(text: string, settings: Settings): string {
  return hasDotlessI(settings) ? text.toLocaleLowerCase("tr") : text.toLowerCase();
}

function proper(text: string, settings: Settings): string {
  return text.replace(/(\p{L})[\p{L}\p{M}]*/gu, (word, first: string) => {
    return upper(first, settings) + lower(word, settings).slice(lower(first, settings).length);
  });
}

function unknownCodePage(): Unsure {
  return new Unsure("uses CHAR or CODE beyond ASCII, which depends on the system; UNICHAR and UNICODE do not");
}

/** Beyond ASCII, the code page is that of Windows for western languages, so that CODE undoes CHAR (section 6.20.3). */
function character(value: number, { locale }: Settings): Scalar {
  if (value < 0 || value >= 256) return Errors.argument;
  const number = Math.trunc(value);
  if (number >= 128 && !WESTERN_LANGUAGE.test(locale)) throw unknownCodePage();
  return WINDOWS_1252[number - 128] ?? String.fromCharCode(number);
}

function code(text: string, { locale }: Settings): number {
  const unit = text === "" ? 0 : text.charCodeAt(0);
  if (unit < 128) return unit;
  const index = WINDOWS_1252.indexOf(text.charAt(0));
  if (!WESTERN_LANGUAGE.test(locale) || (index < 0 && (unit < 160 || unit > 255))) throw unknownCodePage();
  return index < 0 ? unit : 128 + index;
}

function unicodeCharacter(point: number): Scalar {
  const isSurrogate = point >= 0xd800 && point <= 0xdfff;
  return point < 0 || point > 0x10ffff || isSurrogate ? Errors.argument : String.fromCodePoint(point);
}

/** As in LibreOffice, "." and "~" are escaped too. */
function encodeUrl(text: string): Scalar {
  if (text === "") return Errors.value;
  const escaped = (byte: number): string => `%${byte.toString(16).toUpperCase().padStart(2, "0")}`;
  const encoder = new TextEncoder();
  return text.replace(/[^\w-]+/g, (others) => Array.from(encoder.encode(others), escaped).join(""));
}

function rot13(text: string): string {
  return text.replace(/[a-z]/gi, (letter) =>
    String.fromCharCode(letter.charCodeAt(0) + (letter.toLowerCase() < "n" ? 13 : -13)),
  );
}

/** The functions of this file. */
export const LETTER_FUNCTIONS = [
  define("CHAR", [NUMBER, SETTINGS], character),
  define("CODE", [TEXT, SETTINGS], code),
  define("ENCODEURL", [TEXT], encodeUrl),
  define("LOWER", [TEXT, SETTINGS], lower),
  define("PROPER", [TEXT, SETTINGS], proper),
  define("ROT13", [TEXT], rot13),
  define("UNICHAR", [INTEGER], unicodeCharacter),
  define("UNICODE", [TEXT], (text) => text.codePointAt(0) ?? Errors.parameterList),
  define("UPPER", [TEXT, SETTINGS], upper),
];
