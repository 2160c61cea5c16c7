/** The first half of the parser: it cuts a formula into tokens. It never fails, and loses no character. */
import { columnIndex, MAX_ROWS, SHEET_SIZE } from "./address.js";
import { type Corner, parseReference, QUOTED, type Reference, unquote } from "./reference.js";

/** OpenFormula, or the A1 style that people type and Excel stores. Each also reads the other's references. */
export type Syntax = "open" | "a1";

/** How a reference is written: "[Data.A1]", "Data!A1" or "Data.A1". */
export type Notation = "brackets" | "bang" | "dot";

/** Where something stands in the text of a formula. `end` is the offset after it. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

type PlainKind = "space" | "string" | "number" | "error" | "function" | "label" | "external" | "symbol" | "unknown";

type Lexeme = { readonly text: string } & (
  | { readonly kind: PlainKind }
  | { readonly kind: "reference"; readonly reference: Reference; readonly notation: Notation }
  | { readonly kind: "name"; readonly name: string; readonly sheet: string | undefined }
);

/** What cannot be read becomes a token of the kind "unknown". */
export type Token = Lexeme & Span;

/** Patterns with Unicode classes are slow to make, so each is made on first use. */
function sticky(source: string): (text: string, at: number) => RegExpExecArray | null {
  let pattern: RegExp | undefined;
  return (text, at) => {
    pattern ??= new RegExp(source, "uy");
    pattern.lastIndex = at;
    return pattern.exec(text);
  };
}

const WORD = "[\\p{L}_\\\\][\\p{L}\\p{N}\\p{M}_]*";
const DOTTED_WORD = "[\\p{L}_\\\\][\\p{L}\\p{N}\\p{M}_.]*";
/** "Sheet1!" and "Sheet1:Sheet3!" as Excel has them, or "$Sheet1." as LibreOffice does. "A1:" starts no span of sheets. */
const SHEET = `(?:(${QUOTED}|(?!\\$?[A-Za-z]{1,3}\\$?\\d+:)[\\p{L}\\p{N}_.]+(?::[\\p{L}\\p{N}_.]+)?)!|\\$?(${QUOTED}|${WORD})\\.)`;
const CORNER = `${SHEET}?(?:(\\$?)([A-Za-z]{1,3}))?(?:(\\$?)([1-9]\\d*))?`;
const GROUPS_IN_CORNER = 6;
const END_OF_WORD = "(?![\\p{L}\\p{N}_(.])";

const readString = sticky('"[^"]*(?:""[^"]*)*"');
const readSpace = sticky("\\s+");
const readNumber = sticky("(?:\\d+\\.?\\d*|\\.\\d+)(?:[eE][+-]?\\d+)?");
const readError = sticky("#[A-Za-z0-9]+(?:[!?]|/(?:[A-Za-z]|[0-9][!?]))|Err:\\d{3}");
/** LibreOffice keeps a mistyped error, such as "#null", as it is. */
const readMistypedError = sticky("#[A-Za-z]+");
const readSymbol = sticky("<>|<=|>=|!!|[-+*/^&%=<>(){};,|~!:]");
const readBrackets = sticky(`\\[((?:${QUOTED}|[^\\]'])*)\\]`);
const readQuoted = sticky(QUOTED);
/** "A1 (B1)" is an intersection, and LOG10 is the one function that looks like a cell. */
const readFunction = sticky(`${DOTTED_WORD}(?=\\()|(?![A-Za-z]{1,3}\\d+\\s)${DOTTED_WORD}(?=\\s+\\()|LOG10(?=\\s+\\()`);
const readBareRange = sticky(`${CORNER}:${CORNER}${END_OF_WORD}`);
const readBareCell = sticky(`${CORNER}${END_OF_WORD}`);
const readOpenExternal = sticky(
  `${QUOTED}#(?:\\$?(?:${QUOTED}|${WORD})\\.)?(?:\\$\\$)?(?:${QUOTED}|[$\\p{L}\\p{N}_.:]+)`,
);
const readExcelExternal = sticky(
  `(?:'[^']*\\[(?:[^']|'')*'|\\[[^\\].]*(?:\\.[A-Za-z]{3,4})?\\][\\p{L}\\p{N}_.]*)![$\\w:]+`,
);
const readOpenName = sticky(`(?:\\$?(${QUOTED}|(?<=\\$)${WORD})\\.)?(?:\\$\\$)?(${DOTTED_WORD}|(?<=\\$\\$)${QUOTED})`);
const readExcelName = sticky(`(${QUOTED}|${DOTTED_WORD})!(${DOTTED_WORD})`);

/** Sheets had this many columns for long, so files of that time have names such as "VAT1", which now look like cells. */
const OLD_COLUMN_COUNT = 1024;

function plain(kind: PlainKind, match: RegExpExecArray | null): Lexeme | undefined {
  return match ? { kind, text: match[0] } : undefined;
}

function bracketed(match: RegExpExecArray | null): Lexeme | undefined {
  if (!match) return undefined;
  const [text, inner = ""] = match;
  const reference = parseReference(inner);
  if (reference) return { kind: "reference", text, reference, notation: "brackets" };
  if (inner.includes("'#") && !inner.includes("'#REF!")) return { kind: "external", text };
  return { kind: inner.includes("#REF!") ? "error" : "unknown", text };
}

function cornerOf(groups: readonly (string | undefined)[]): Corner {
  const [bang, dotted, columnDollar, letters, rowDollar, digits] = groups;
  const sheet = bang ?? dotted;
  return {
    sheet: sheet === undefined ? undefined : { name: unquote(sheet), isAbsolute: true },
    column: letters === undefined ? undefined : { index: columnIndex(letters), isAbsolute: columnDollar === "$" },
    row: digits === undefined ? undefined : { index: Number(digits) - 1, isAbsolute: rowDollar === "$" },
  };
}

/** Whether both ends are cells, both are columns or both are rows, and all lie on a sheet. */
function isComplete({ from, to }: Reference): boolean {
  const fits = (end: Corner): boolean =>
    (end.column?.index ?? 0) < SHEET_SIZE.column && (end.row?.index ?? 0) < MAX_ROWS;
  if (!to) return Boolean(from.row && from.column) && fits(from);
  const isAlike = !from.row === !to.row && !from.column === !to.column;
  return isAlike && Boolean(from.row ?? from.column) && fits(from) && fits(to) && !(to.sheet && !from.sheet);
}

/** In OpenFormula only brackets make a reference certain, so whatever may be a name is one. */
function isCertain({ from, to = from }: Reference, text: string): boolean {
  if (text.includes("!")) return false;
  if (/[$.]/.test(text)) return true;
  return [from, to].every(({ row, column }) => row && column && column.index < OLD_COLUMN_COUNT);
}

function bare(match: RegExpExecArray | null, syntax: Syntax): Lexeme | undefined {
  if (!match?.[0]) return undefined;
  let from = cornerOf(match.slice(1));
  let to = match.length > 1 + GROUPS_IN_CORNER ? cornerOf(match.slice(1 + GROUPS_IN_CORNER)) : undefined;
  // "A2:A" runs to the end of the column.
  if (from.row && from.column && to?.column && !to.row && syntax === "a1")
    to = { ...to, row: { index: SHEET_SIZE.row - 1, isAbsolute: true } };
  if (!isComplete({ from, to })) return undefined;
  if (syntax === "open" && !isCertain({ from, to }, match[0])) return undefined;

  const [first = "", last] = match[1] ? unquote(match[1]).split(":") : [];
  if (last !== undefined) {
    to = { ...(to ?? from), sheet: { name: last, isAbsolute: true } };
    from = { ...from, sheet: { name: first, isAbsolute: true } };
  }
  const notation = syntax === "open" || match[2] !== undefined ? "dot" : "bang";
  return { kind: "reference", text: match[0], reference: { from, to }, notation };
}

function named(match: RegExpExecArray | null): Lexeme | undefined {
  if (!match) return undefined;
  const [text, sheet, name = ""] = match;
  return { kind: "name", text, name: unquote(name), sheet: sheet && unquote(sheet) };
}

/** Whatever starts with a letter, a digit, a dollar sign or an apostrophe. The order of the tries matters. */
function readWord(text: string, at: number, syntax: Syntax): Lexeme | undefined {
  const isA1 = syntax === "a1";
  return (
    plain("function", readFunction(text, at)) ??
    plain("error", readError(text, at)) ??
    plain("external", readOpenExternal(text, at)) ??
    bare(readBareRange(text, at), syntax) ??
    bare(readBareCell(text, at), syntax) ??
    plain("number", readNumber(text, at)) ??
    (isA1 ? named(readExcelName(text, at)) : undefined) ??
    named(readOpenName(text, at)) ??
    plain("label", readQuoted(text, at)) ??
    (isA1 ? undefined : plain("error", readMistypedError(text, at)))
  );
}

function readLexeme(text: string, at: number, syntax: Syntax): Lexeme | undefined {
  const first = text.charAt(at);
  const external = syntax === "a1" && "['".includes(first) ? plain("external", readExcelExternal(text, at)) : undefined;
  if (external) return external;
  if (first === "[") return bracketed(readBrackets(text, at));
  if (first === '"') return plain("string", readString(text, at));
  if (syntax === "open" && /[\d.]/.test(first)) return plain("number", readNumber(text, at));
  return plain("symbol", readSymbol(text, at)) ?? plain("space", readSpace(text, at)) ?? readWord(text, at, syntax);
}

/** The tokens of `text` from the offset `from` on. Their texts, joined, are that text again. */
export function scan(text: string, syntax: Syntax, from = 0): Token[] {
  const tokens: Token[] = [];
  for (let start = from; start < text.length; ) {
    const lexeme = readLexeme(text, start, syntax) ?? {
      kind: "unknown",
      text: String.fromCodePoint(text.codePointAt(start) ?? 0),
    };
    const end = start + lexeme.text.length;
    tokens.push(Object.assign(lexeme, { start, end }));
    start = end;
  }
  return tokens;
}
