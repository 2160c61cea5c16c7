/** From format codes as people type them, in their locale and in either office suite, to the one spelling that we work with. */
import type { Token } from "numfmt";
import { loadNumfmt } from "../../lazy.cjs";
import { localeDataOf } from "./locale-data.js";

/** What has no meaning as a separator or a keyword: quoted and escaped text, and what stands in brackets. */
const INERT = /"[^"]*"|[\\_*].|\[[^\]]*\]/g;
const CONDITION = /(\[[<>=][^\]]*\])/;
/** With a comma before fewer or more than three digits, or a point or space before three: "0,00", "#.##0" or "# ##0". */
const LOCAL_DIGITS =
  /[#0?s],(?:[#0?]{1,2}|[#0?]{4,})(?![#0?,.])|#[. \u00a0\u202f'’]##[#0](?![#0?])|[#0]\.[#0]{3},[#0?]/i;
const ENGLISH_WORDS = /AM\/PM|A\/P|General|Boolean/gi;
/** LibreOffice's names for what Excel spells otherwise, or lacks. */
const OFFICE_KEYWORDS: Readonly<Record<string, string>> = { NN: "ddd", NNN: "dddd", NNNN: 'dddd", "' };
/** The system's own date and time. The rest of such a code says what those were where it was written. */
const SYSTEM_FORMAT = /\[\$-(?:F[48]00|x-sys(?:date|time))\]/gi;

/** Changes what is not inert in a code. */
function mapActive(code: string, change: (active: string) => string): string {
  let result = "";
  let from = 0;
  for (const { 0: inert, index } of code.matchAll(INERT)) {
    result += change(code.slice(from, index)) + inert;
    from = index + inert.length;
  }
  return result + change(code.slice(from));
}

/** Whether a code has what can only be meant in the locale's own spelling. One that reads as English is English. */
function isLocal(code: string, locale: string): boolean {
  const active = code.replace(INERT, (inert) => (CONDITION.test(inert) ? inert : "")).replace(ENGLISH_WORDS, "");
  const { decimal, group } = localeDataOf(locale);
  if (group !== "," && (decimal === "," ? LOCAL_DIGITS : /#['’]##/).test(active)) return true;
  const numfmt = loadNumfmt();
  if (!numfmt.isValidFormat(withOfficeKeywords(code))) return true;
  const hasDigits = /[#?]|(?<![s0][.,]|0)0/i.test(active);
  return (
    !hasDigits &&
    /[^\P{L}dmyhsqwn]/iu.test(active) &&
    /[a-z]/i.test(numfmt.delocalize(active.replace(/[dmyhsqwn]/gi, ""), locale).replace(/"[^"]*"/g, ""))
  );
}

function withOfficeKeywords(code: string): string {
  return mapActive(code.replace(SYSTEM_FORMAT, ""), (active) =>
    active.replace(/(?<![a-z])N{2,4}(?![a-z])/gi, (keyword) => OFFICE_KEYWORDS[keyword.toUpperCase()] ?? keyword),
  );
}

/** A code with a decimal point and English letters. */
export function englishCode(code: string, locale: string | undefined): string {
  if (locale === undefined || /^en\b/.test(locale) || !isLocal(code, locale)) return withOfficeKeywords(code);
  const numfmt = loadNumfmt();
  const { decimal, group } = localeDataOf(locale);
  const standIn = group === "." ? "de" : "fr";
  const spelling = numfmt.getLocale(locale)?.decimal === decimal || decimal !== "," ? locale : standIn;
  // In a date, a comma is only a comma.
  const pieces = mapActive(code, (active) => active.replace(/(?<![#?0])[,.](?![#?0])/g, "\\$&")).split(CONDITION);
  const translated = pieces.map((piece, index) =>
    index % 2 ? piece.replace(decimal, ".") : piece && numfmt.delocalize(piece, spelling),
  );
  return withOfficeKeywords(translated.join(""));
}

/** The tokens of an English code. In a date, the quarter and the week are parts too, as LibreOffice has them. */
export function tokensOf(code: string): Token[] {
  const tokens: Token[] = [];
  const all = loadNumfmt().tokenize(code);
  const hasDigits =
    all.some(({ type }) => type === "HASH" || type === "GENERAL" || type === "TEXT") ||
    /(?<![s0][.]|0)0/i.test(code.replace(INERT, ""));
  for (const token of all) {
    const last = tokens.at(-1);
    if (token.type !== "CHAR" || !/^[QW]$/i.test(token.value) || hasDigits) tokens.push(token);
    else if (last?.type === "DATETIME" && last.value === token.value)
      tokens.splice(-1, 1, { ...last, value: last.value + token.value, raw: last.raw + token.raw });
    else tokens.push({ ...token, type: "DATETIME" });
  }
  return tokens;
}
