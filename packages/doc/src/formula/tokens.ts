/** The tokenizer of formulas, for OpenFormula and for the A1 style that people type and Excel stores. */
import { columnIndex, MAX_ROWS, SHEET_SIZE } from "../core/address.js";
import {
  type Corner,
  formatCell,
  formatReference,
  parseReference,
  QUOTED,
  quoteSheet,
  type Reference,
  unquote,
} from "./reference.js";

/** "open" is OpenFormula, as files store it, and "a1" is what users type. */
export type Syntax = "open" | "a1";

type PlainKind = "space" | "string" | "number" | "error" | "function" | "label" | "external" | "symbol" | "unknown";

/** The texts of the tokens make up the formula exactly. */
export type FormulaToken =
  | { readonly kind: PlainKind; readonly text: string }
  | { readonly kind: "reference"; readonly text: string; readonly reference: Reference }
  | { readonly kind: "name"; readonly text: string; readonly name: string; readonly sheet?: string };

type Rule = readonly [pattern: () => RegExp, token: PlainKind | ((match: RegExpExecArray) => FormulaToken | undefined)];

/** Patterns with Unicode classes are slow to make, so they are made on first use. */
function sticky(source: string): () => RegExp {
  let pattern: RegExp | undefined;
  return () => {
    pattern ??= new RegExp(source, "uy");
    return pattern;
  };
}

const WORD = "[\\p{L}_\\\\][\\p{L}\\p{N}\\p{M}_]*";
const DOTTED_WORD = "[\\p{L}_\\\\][\\p{L}\\p{N}\\p{M}_.]*";

const FIRST: readonly Rule[] = [
  [sticky('"(?:[^"]|"")*"'), "string"],
  [sticky("\\s+"), "space"],
];
const NUMBER: Rule = [sticky("(?:\\d+\\.?\\d*|\\.\\d+)(?:[eE][+-]?\\d+)?"), "number"];
const FUNCTION: Rule = [sticky(`${DOTTED_WORD}(?=\\s*\\()`), "function"];
const LAST: readonly Rule[] = [
  [sticky("#[A-Za-z0-9]+(?:[!?]|/(?:[A-Za-z]|[0-9][!?]))"), "error"],
  [sticky(QUOTED), "label"],
  [sticky("<>|<=|>=|[-+*/^&%=<>(){};,|~!:]"), "symbol"],
  [sticky("[^]"), "unknown"],
];

const name = ([text, sheet, own = ""]: RegExpExecArray): FormulaToken => ({
  kind: "name",
  text,
  name: unquote(own),
  sheet: sheet && unquote(sheet),
});

const OPEN_RULES: readonly Rule[] = [
  [
    sticky(`\\[((?:${QUOTED}|[^\\]'])*)\\]`),
    ([text, inner = ""]) => {
      const reference = parseReference(inner);
      if (reference) return { kind: "reference", text, reference };
      return { kind: inner.includes("#REF!") ? "error" : inner.includes("'#") ? "external" : "unknown", text };
    },
  ],
  ...FIRST,
  NUMBER,
  FUNCTION,
  [sticky(`${QUOTED}#(?:\\$?(?:${QUOTED}|${WORD})\\.)?(?:\\$\\$)?(?:${QUOTED}|${DOTTED_WORD})`), "external"],
  [sticky(`(?:\\$?(${QUOTED}|(?<=\\$)${WORD})\\.)?(?:\\$\\$)?(${DOTTED_WORD}|(?<=\\$\\$)${QUOTED})`), name],
  ...LAST,
];

/** "Sheet1!" and "Sheet1:Sheet3!" as Excel has them, or "$Sheet1." as LibreOffice does. "A1:" starts no span of sheets. */
const SHEET = `(?:(${QUOTED}|(?![A-Za-z]{1,3}\\d+:)[\\p{L}\\p{N}_.]+(?::[\\p{L}\\p{N}_.]+)?)!|\\$?(${QUOTED}|${WORD})\\.)`;
const A1_CORNER = `${SHEET}?(?:(\\$?)([A-Za-z]{1,3}))?(?:(\\$?)([1-9]\\d*))?`;
const A1_END = "(?![\\p{L}\\p{N}_(!.])";

function a1Corner([bang, dotted, columnDollar, letters, rowDollar, digits]: readonly (string | undefined)[]): Corner {
  const sheet = bang ?? dotted;
  return {
    sheet: sheet === undefined ? undefined : { name: unquote(sheet), isAbsolute: true },
    column: letters === undefined ? undefined : { index: columnIndex(letters), isAbsolute: columnDollar === "$" },
    row: digits === undefined ? undefined : { index: Number(digits) - 1, isAbsolute: rowDollar === "$" },
  };
}

function a1Reference(match: RegExpExecArray): FormulaToken | undefined {
  let from = a1Corner(match.slice(1, 7));
  let to = match.length > 7 ? a1Corner(match.slice(7)) : undefined;
  const fits = (end: Corner): boolean =>
    (end.column?.index ?? 0) < SHEET_SIZE.column && (end.row?.index ?? 0) < MAX_ROWS;
  const isWhole = to
    ? !from.row === !to.row && !from.column === !to.column && (from.row ?? from.column)
    : from.row && from.column;
  if (!isWhole || !fits(from) || !fits(to ?? from)) return undefined;
  const [first = "", last] = match[1] ? unquote(match[1]).split(":") : [];
  if (last !== undefined) {
    to = { ...(to ?? from), sheet: { name: last, isAbsolute: true } };
    from = { ...from, sheet: { name: first, isAbsolute: true } };
  }
  return to?.sheet && !from.sheet ? undefined : { kind: "reference", text: match[0], reference: { from, to } };
}

const A1_RULES: readonly Rule[] = [
  ...FIRST,
  [sticky(`(?:'[^']*\\[(?:[^']|'')*'|\\[[^\\]]*\\][\\p{L}\\p{N}_.]*)![$\\w:]+`), "external"],
  [sticky(`${A1_CORNER}:${A1_CORNER}${A1_END}`), a1Reference],
  [sticky(`${A1_CORNER}${A1_END}`), a1Reference],
  NUMBER,
  FUNCTION,
  [sticky(`(?:(${QUOTED}|${DOTTED_WORD})!)?(${DOTTED_WORD})`), name],
  ...LAST,
];

/** Never fails: what it cannot read becomes `unknown` tokens. */
export function tokenize(expression: string, syntax: Syntax): FormulaToken[] {
  const rules = syntax === "open" ? OPEN_RULES : A1_RULES;
  const tokens: FormulaToken[] = [];
  for (let at = 0; at < expression.length; ) {
    for (const [patternOf, make] of rules) {
      const pattern = patternOf();
      pattern.lastIndex = at;
      const match = pattern.exec(expression);
      const token = match?.[0] && (typeof make === "string" ? { kind: make, text: match[0] } : make(match));
      if (!token) continue;
      tokens.push(token);
      at += token.text.length;
      break;
    }
  }
  return tokens;
}

/** A stored formula or condition: its namespace prefix, with the colon, and the rest as tokens. */
export function tokenizeStored(stored: string): { prefix: string; syntax: Syntax; tokens: FormulaToken[] } {
  const prefix = /^[\w.-]+:/.exec(stored)?.[0] ?? "";
  const syntax = prefix === "msoxl:" || (stored.startsWith("=") && !stored.includes("[")) ? "a1" : "open";
  return { prefix, syntax, tokens: tokenize(stored.slice(prefix.length), syntax) };
}

/** `undefined` is a reference whose target is gone. */
export function spellReference(reference: Reference | undefined, syntax: Syntax): string {
  if (syntax === "open") return `[${reference ? formatReference(reference) : "#REF!"}]`;
  if (!reference) return "#REF!";
  const { from, to } = reference;
  const sheets = [...new Set([from.sheet?.name, to?.sheet?.name])].filter((sheet) => sheet !== undefined);
  const isPlain = sheets.every((sheet) => quoteSheet(sheet) === sheet && !/^[A-Z]{1,3}\d+$/i.test(sheet));
  const where = isPlain ? sheets.join(":") : `'${sheets.join(":").replaceAll("'", "''")}'`;
  return (where && `${where}!`) + formatCell(from) + (to ? `:${formatCell(to)}` : "");
}

/** A defined name as a formula has it, with its sheet if one is given. */
export function spellName(own: string, sheet: string | undefined, syntax: Syntax): string {
  if (sheet === undefined) return own;
  return syntax === "open" ? `$'${sheet.replaceAll("'", "''")}'.${own}` : `${quoteSheet(sheet)}!${own}`;
}
