/** Shows values by a format code, as TEXT does. */
import { wordsOf } from "../../../values/locale-words.js";
import { type Conventions, conventionsOf } from "../../../values/locales.js";
import { numberToText } from "../../../values/number-to-text.js";
import { checkTextLength, Errors } from "../../../values/scalar.js";
import type { Settings } from "../../../values/settings.js";
import { compileDate } from "./dates.js";
import { compileDigits } from "./digits.js";
import { type Condition, type Section, scan, type Token, unknownCode } from "./scanner.js";

const MAX_CODE_LENGTH = 255;
/** How many compiled codes are kept. */
const CACHE_SIZE = 256;

/** A compiled format code. */
export interface FormatCode {
  showNumber(value: number, settings: Settings): string;
  showText(text: string): string;
}

type Show = FormatCode["showNumber"];

const COMPARISONS: Readonly<Record<string, (value: number, limit: number) => boolean>> = {
  "<": (value, limit) => value < limit,
  "<=": (value, limit) => value <= limit,
  ">": (value, limit) => value > limit,
  ">=": (value, limit) => value >= limit,
  "=": (value, limit) => value === limit,
  "<>": (value, limit) => value !== limit,
};

const isForText = ({ tokens }: Section): boolean => tokens.some(({ name }) => name === "@");

/** The tokens as texts, with `shown` for each one of a name. */
function filledIn(tokens: readonly Token[], name: string, shown: string): string {
  checkTextLength(tokens.filter((token) => token.name === name).length * shown.length);
  return tokens.map((token) => (token.name === name ? shown : token.text)).join("");
}

function general(value: number, settings: Settings): string {
  const size = Math.abs(value);
  if (size >= 1e15 || (size > 0 && size < 1e-4)) throw unknownCode("General for a very large or very small number");
  return numberToText(value, settings);
}

function compileSection({ tokens, conventions: named }: Section, conventions: Conventions): Show {
  const keywords = tokens.filter(({ kind }) => kind === "keyword" || kind === "elapsed").map(({ name }) => name);
  const hasDigits = tokens.some(({ name }) => /^[0#?]$/.test(name));
  if (keywords.includes("GENERAL") || keywords.includes("BOOLEAN")) {
    if (keywords.length > 1 || hasDigits || named) throw unknownCode("General or BOOLEAN among other parts");
    if (keywords[0] === "BOOLEAN")
      return (value) => filledIn(tokens, "BOOLEAN", wordsOf(conventions).logical[Number(value !== 0)] ?? "");
    return (value, settings) =>
      (value < 0 ? "-" : "") + filledIn(tokens, "GENERAL", general(Math.abs(value), settings));
  }
  if (keywords.length > 0) return compileDate(tokens, named ?? conventions);
  if (!hasDigits) return () => tokens.map(({ text }) => text).join("");
  if (named && named.tag !== conventions.tag) throw unknownCode("the digits of another locale");

  const showDigits = compileDigits(tokens, conventions);
  return (value) => {
    const shown = showDigits(Math.abs(value));
    // What is rounded to 0 has no sign.
    return value < 0 && shown !== showDigits(0) ? `-${shown}` : shown;
  };
}

/** The conditions of the sections for numbers: those that they state, or else the usual ones. */
function conditionsOf(sections: readonly Section[]): (Condition | undefined)[] {
  const [first, second] = sections.map(({ condition }) => condition);
  if (sections.length === 1) return [first];
  if (sections.length === 2) return [first ?? { operator: ">=", limit: 0 }, second];
  return [first ?? { operator: ">", limit: 0 }, second ?? { operator: "<", limit: 0 }, undefined];
}

/** Whether a section is for negative numbers alone, so that it shows their sign in its own way. */
function showsOwnSign(index: number, [first, second]: readonly (Condition | undefined)[]): boolean {
  if (first?.limit !== 0 || (second && second.limit !== 0)) return false;
  if (index === 0) return first.operator === "<" || first.operator === "<=";
  return index === 1 && first.operator.startsWith(">") && (!second || second.operator === "<");
}

function compile(code: string, conventions: Conventions): FormatCode {
  if (code.length > MAX_CODE_LENGTH) throw unknownCode(`more than ${MAX_CODE_LENGTH} characters`);
  const sections = scan(code, conventions);
  const forText = sections[3] ?? sections.slice(-1).find(isForText);
  const forNumbers = sections.slice(0, 3).filter((section) => section !== forText);
  if (forNumbers.some(isForText) || forText?.tokens.some(({ kind }) => kind === "keyword"))
    throw unknownCode("@ among the parts for numbers");
  if (sections.slice(2).some(({ condition }) => condition)) throw Errors.argument;
  const shows = forNumbers.map((section) => compileSection(section, conventions));
  const conditions = conditionsOf(forNumbers);

  return {
    showText: (text) => (forText ? filledIn(forText.tokens, "@", text) : text),
    showNumber(value, settings) {
      if (code === "") return "";
      const index = conditions.findIndex((each) => !each || COMPARISONS[each.operator]?.(value, each.limit));
      return (shows[index] ?? general)(
        shows[index] && showsOwnSign(index, conditions) ? Math.abs(value) : value,
        settings,
      );
    },
  };
}

const compiled = new Map<string, FormatCode>();

/** It throws Err:502 for a code that is malformed, and `Unsure` for one whose effect is not known. */
export function formatCode(code: string, locale: string): FormatCode {
  const key = `${locale} ${code}`;
  let found = compiled.get(key);
  if (!found) {
    found = compile(code, conventionsOf(locale));
    if (compiled.size >= CACHE_SIZE) compiled.clear();
    compiled.set(key, found);
  }
  return found;
}
