/** The tokens of RELAX NG's compact syntax. */
import { OdfError, shown } from "@odfsmith/xml";

/** The text of a literal is without its quotes, and that of a wildcard is its prefix. */
export interface Lexeme {
  /** A "word" may be a keyword; an "identifier" was escaped, and is none. */
  readonly kind: "word" | "identifier" | "prefixed" | "wildcard" | "literal" | "symbol" | "end";
  readonly text: string;
  /** The "##" comments before it. */
  readonly documentation?: string;
  fail(cause: string): never;
}

const NAME = "[\\p{L}_][\\p{L}\\p{M}\\p{N}_.\\u00b7-]*";
/** The first alternative that matches wins. Of a literal, it matches only the opening quote. */
const LEXEME = new RegExp(
  [
    "(?<space>\\s+)",
    "##+ ?(?<note>.*)",
    "(?<comment>#.*)",
    `(?<literal>"""|'''|"|')`,
    `(?<wildcard>${NAME}):\\*`,
    `(?<prefixed>${NAME}:${NAME})`,
    `\\\\(?<identifier>${NAME})`,
    `(?<word>${NAME})`,
    "(?<symbol>[|&]=|>>|[={}()[\\],&|?*+~-])",
  ].join("|"),
  "uy",
);
const KINDS = ["word", "symbol", "literal", "prefixed", "wildcard", "identifier"] as const;

/** These stand for escaped line ends, which do not end a line. XML has neither character. */
const ESCAPED_LF = "\x01";
const ESCAPED_CR = "\x02";
const LAST_CODE_POINT = 0x10ffff;

/** An escape such as `\x{41}` may stand anywhere, so they are all replaced before the text is split. */
function unescaped(source: string): string {
  return source.replace(/\\x+\{([\da-f]{1,6})\}/gi, (whole, digits: string) => {
    const code = Number.parseInt(digits, 16);
    if (code > LAST_CODE_POINT) return whole;
    const character = String.fromCodePoint(code);
    if (character === "\n") return ESCAPED_LF;
    return character === "\r" ? ESCAPED_CR : character;
  });
}

/** Splits a file, which errors call `place`. The last lexeme is always of the kind "end". */
export function lex(given: string, place: string): Lexeme[] {
  const source = unescaped(given.replace(/\r\n?/g, "\n"));
  const failAt =
    (offset: number) =>
    (cause: string): never => {
      const lines = source.slice(0, offset).split("\n");
      const column = (lines.at(-1)?.length ?? 0) + 1;
      throw new OdfError("invalid-schema", `${place}:${lines.length}:${column}: ${cause}`);
    };

  const lexemes: Lexeme[] = [];
  let notes: string[] = [];
  let at = 0;
  while (at < source.length) {
    const fail = failAt(at);
    LEXEME.lastIndex = at;
    const groups = LEXEME.exec(source)?.groups ?? fail(`${shown(source[at])} is not expected here`);
    at = LEXEME.lastIndex;

    if (groups.note !== undefined) notes.push(groups.note);
    const kind = KINDS.find((each) => groups[each] !== undefined);
    if (!kind) continue;

    let text = groups[kind] ?? "";
    if (kind === "literal") {
      const quote = text;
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
