/** Splits a format code, as TEXT takes it in a locale, into sections and tokens that are the same in every locale. */
import { type Conventions, conventionsOf } from "../../../values/locales.js";
import { Errors, Unsure } from "../../../values/scalar.js";
import { COLOUR, keywordsOf, LOCALES_BY_NUMBER } from "./keywords.js";

/**
 * - "literal": shown as it is.
 * - "symbol": a digit, one of `# ? % / @ E+ E-`, or "." and "," for the decimal and the group separator.
 * - "keyword": by its English name.
 * - "elapsed": a keyword in brackets, as in "[HH]".
 */
export interface Token {
  readonly kind: "literal" | "symbol" | "keyword" | "elapsed";
  readonly name: string;
  /** What it shows where it has no meaning, as a "." in a date. */
  readonly text: string;
}

/** Which numbers a section is for. */
export interface Condition {
  readonly operator: string;
  readonly limit: number;
}

/** What stands between two semicolons. */
export interface Section {
  readonly tokens: Token[];
  condition?: Condition;
  /** The locale that it names for itself. */
  conventions?: Conventions;
}

/** To be thrown for a code that LibreOffice may take, but whose effect there we do not know. */
export function unknownCode(part: string): Unsure {
  return new Unsure(`has a format code with ${part}, which is not supported`);
}

const literal = (text: string): Token => ({ kind: "literal", name: "", text });

function keywordAt(code: string, conventions: Conventions): Token | undefined {
  const found = keywordsOf(conventions).find(([spelt]) => code.slice(0, spelt.length).toUpperCase() === spelt);
  return found && { kind: "keyword", name: found[1], text: code.slice(0, found[0].length) };
}

function addBracket(content: string, section: Section, conventions: Conventions): void {
  const [, operator, limit = ""] = /^(<[=>]?|>=?|=) *(-?[\d.,]+)$/.exec(content) ?? [];
  const [, symbol, number = ""] = /^\$([^-]*)(?:-0*([\da-f]+))?$/i.exec(content) ?? [];
  const keyword = keywordAt(content, conventions);
  if (operator) {
    section.condition = { operator, limit: Number(limit.replace(conventions.decimal, ".")) };
    if (Number.isNaN(section.condition.limit)) throw unknownCode(`[${content}]`);
  } else if (symbol && number.length <= 4) section.tokens.push(literal(symbol));
  else if (symbol === "" && LOCALES_BY_NUMBER[number.toUpperCase()])
    section.conventions = conventionsOf(LOCALES_BY_NUMBER[number.toUpperCase()] ?? "");
  else if (keyword?.text === content && /^(HH?|MM?|SS?)$/.test(keyword.name))
    section.tokens.push({ ...keyword, kind: "elapsed" });
  else if (!COLOUR.test(content.toUpperCase())) throw unknownCode(`[${content}]`);
}

/** "_" leaves as much room as the next character takes. In a text, that is one space for a narrow character. */
function roomFor(character: string): string {
  if (/[ !"'(),\-./:;I[\\\]`fijlrt{|}]/.test(character)) return " ";
  if (/[\d$*+€]/.test(character)) return character === "€" ? "  " : "  ";
  throw unknownCode(`_${character}`);
}

/** The token that a rest of a code begins with, and how long it is there. */
function nextToken(rest: string, previous: Token | undefined, conventions: Conventions): [Token, number] {
  const [first = "", second = ""] = rest;
  const symbol = (name: string, length = 1): [Token, number] => [
    { kind: "symbol", name, text: rest.slice(0, length) },
    length,
  ];
  if (first === '"') {
    const end = rest.indexOf('"', 1);
    if (end < 0) throw unknownCode("a quotation mark that is not closed");
    return [literal(rest.slice(1, end)), end + 1];
  }
  if ("\\_*".includes(first)) {
    if (second === "") throw unknownCode(`${first} at its end`);
    const shown = first === "\\" ? second : "";
    return [literal(first === "_" ? roomFor(second) : shown), 1 + second.length];
  }

  const followsDigit = previous?.kind === "symbol" && /[0#?.]/.test(previous.name);
  if (followsDigit && /^e[-+]/i.test(rest)) return symbol(`E${second}`, 2);
  if (followsDigit && /^e[0#]/i.test(rest)) return symbol("E-");
  if (first === conventions.decimal) return symbol(".");
  const isSpaceInNumber = conventions.group === "\u00a0" && followsDigit && /^ [0#]/.test(rest);
  if (first === conventions.group || isSpaceInNumber) return symbol(",");
  if (/[\d#?%/@]/.test(first)) return symbol(first);
  if (rest.startsWith(conventions.currency)) return [literal(conventions.currency), conventions.currency.length];
  const token = keywordAt(rest, conventions) ?? literal(first);
  return [token, token.text.length];
}

/** It throws Err:502 for a code that is malformed. */
export function scan(code: string, conventions: Conventions): Section[] {
  let section: Section = { tokens: [] };
  const sections = [section];
  for (let index = 0; index < code.length; ) {
    if (code[index] === ";") {
      section = { tokens: [] };
      sections.push(section);
      index++;
    } else if (code[index] === "[") {
      const end = code.indexOf("]", index);
      if (end < 0) throw Errors.argument;
      addBracket(code.slice(index + 1, end), section, conventions);
      index = end + 1;
    } else {
      const [token, length] = nextToken(code.slice(index), section.tokens.at(-1), conventions);
      section.tokens.push(token);
      index += length;
    }
  }
  return sections;
}
