/** The tokens of RELAX NG's compact syntax. */
import { OdfError, shown } from "@odfsmith/xml";

export interface Lexeme {
  /** A "word" may be a keyword; an "identifier" was escaped, and is none. */
  readonly kind: "word" | "identifier" | "prefixed" | "wildcard" | "literal" | "symbol" | "end";
  readonly text: string;
  /** The "##" comments before it. */
  readonly documentation?: string;
  fail(cause: string): never;
}

const NAME = "[\\p{L}_][\\p{L}\\p{M}\\p{N}_.\\u00b7-]*";
const LEXEME = new RegExp(
  `(?<space>\\s+)|##+ ?(?<note>.*)|(?<comment>#.*)|(?<quote>"""|'''|"|')|(?<wildcard>${NAME}):\\*|(?<prefixed>${NAME}:${NAME})|\\\\(?<identifier>${NAME})|(?<word>${NAME})|(?<symbol>[|&]=|>>|[={}()[\\],&|?*+~-])`,
  "uy",
);
/** Stand for escaped line ends, which do not end a line. XML has neither character. */
const [ESCAPED_LF, ESCAPED_CR] = ["\x01", "\x02"];

export function lex(given: string, place: string): Lexeme[] {
  const source = given.replace(/\r\n?/g, "\n").replace(/\\x+\{([\da-f]{1,6})\}/gi, (whole, digits: string) => {
    const code = Number.parseInt(digits, 16);
    return code === 10 ? ESCAPED_LF : code === 13 ? ESCAPED_CR : code > 0x10ffff ? whole : String.fromCodePoint(code);
  });
  const failAt =
    (offset: number) =>
    (cause: string): never => {
      const lines = source.slice(0, offset).split("\n");
      throw new OdfError("invalid-schema", `${place}:${lines.length}:${(lines.at(-1)?.length ?? 0) + 1}: ${cause}`);
    };
  const lexemes: Lexeme[] = [];
  let notes: string[] = [];
  for (let at = 0; at < source.length; ) {
    const fail = failAt(at);
    LEXEME.lastIndex = at;
    const groups = LEXEME.exec(source)?.groups ?? fail(`${shown(source[at])} is not expected here`);
    at = LEXEME.lastIndex;
    const { note, quote } = groups;
    if (note !== undefined) notes.push(note);
    const kind = quote
      ? "literal"
      : (["word", "symbol", "prefixed", "wildcard", "identifier"] as const).find((each) => groups[each] !== undefined);
    if (!kind) continue;
    let text = groups[kind] ?? "";
    if (quote) {
      const end = source.indexOf(quote, at);
      text = source.slice(at, end);
      if (end < 0 || (quote.length === 1 && text.includes("\n"))) fail("the literal does not end");
      text = text.replaceAll(ESCAPED_LF, "\n").replaceAll(ESCAPED_CR, "\r");
      at = end + quote.length;
    }
    lexemes.push({ kind, text, fail, documentation: notes.length > 0 ? notes.join("\n").trim() : undefined });
    notes = [];
  }
  return [...lexemes, { kind: "end", text: "the end of the file", fail: failAt(source.length) }];
}
