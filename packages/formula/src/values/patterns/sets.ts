/** Reads ICU's characters and sets of characters, and spells them as JavaScript does under the flag "v". */
import { Errors, Unsure } from "../scalar.js";

/** The most groups or sets inside one another. */
export const MAX_NESTING = 100;
/** What ICU takes for a line break, without brackets. */
export const LINE_BREAKS = "\\u{a}-\\u{d}\\u{85}\\u{2028}\\u{2029}";
/** What ICU's "\w" matches, without brackets. */
export const WORD_CHARACTERS = "\\p{Alphabetic}\\p{M}\\p{Nd}\\p{Pc}\\u{200c}\\u{200d}";

const ESCAPED_SETS = new Map([
  ["d", "\\p{Nd}"],
  ["h", "\\u{9}\\p{Zs}"],
  ["s", "\\p{White_Space}"],
  ["v", LINE_BREAKS],
  ["w", WORD_CHARACTERS],
]);
const CONTROLS = new Map(Object.entries({ a: 7, e: 27, f: 12, n: 10, r: 13, t: 9 }));
const NAMED_SETS = new Map([
  ["alnum", "\\p{Alphabetic}\\p{Nd}"],
  ["alpha", "\\p{Alphabetic}"],
  ["ascii", "\\u{0}-\\u{7f}"],
  ["blank", "\\u{9}\\p{Zs}"],
  ["cntrl", "\\p{Cc}"],
  ["digit", "\\p{Nd}"],
  ["graph", "[^\\p{White_Space}\\p{Cc}\\p{Cs}\\p{Cn}]"],
  ["lower", "\\p{Lowercase}"],
  ["print", "[^\\p{Zl}\\p{Zp}\\p{Cc}\\p{Cs}\\p{Cn}]"],
  ["punct", "\\p{P}"],
  ["space", "\\p{White_Space}"],
  ["upper", "\\p{Uppercase}"],
  ["word", WORD_CHARACTERS],
  ["xdigit", "\\p{Nd}\\p{Hex_Digit}"],
]);

/** A place in the source of a regular expression. */
export class Reader {
  position = 0;
  readonly source: string;

  constructor(source: string) {
    this.source = source;
  }

  get isAtEnd(): boolean {
    return this.position >= this.source.length;
  }

  /** Moves past a text, if that comes next. */
  skip(text: string): boolean {
    if (!this.source.startsWith(text, this.position)) return false;
    this.position += text.length;
    return true;
  }

  /** Moves past what a sticky expression matches, if that comes next. */
  take(token: RegExp): RegExpExecArray | null {
    token.lastIndex = this.position;
    const match = token.exec(this.source);
    if (match) this.position = token.lastIndex;
    return match;
  }

  /** Moves past one character, and returns its code. */
  next(): number {
    const code = this.source.codePointAt(this.position);
    if (code === undefined) throw Errors.argument;
    this.position += code > 0xffff ? 2 : 1;
    return code;
  }
}

/** One character, as a member of a set. */
export function spell(code: number): string {
  return `\\u{${code.toString(16)}}`;
}

/** For what ICU has and we lack. */
export function unsupported(what: string): Unsure {
  return new Unsure(`has a regular expression with ${what}, which is not supported`);
}

function isProperty(source: string): boolean {
  try {
    return new RegExp(source, "u").unicode;
  } catch {
    return false;
  }
}

/** ICU takes the names of properties in any letter case, and those of scripts without "Script=". */
function namedSet(name: string): string {
  const known = NAMED_SETS.get(name.toLowerCase());
  if (known) return known;
  const capitalized = name.toLowerCase().replace(/(?<![a-z])[a-z]/g, (letter) => letter.toUpperCase());
  const spellings = [name, capitalized, `Script=${capitalized}`].map((each) => `\\p{${each.replaceAll(" ", "_")}}`);
  const found = spellings.find(isProperty);
  if (!found) throw unsupported(`the property ${name}`);
  return found;
}

/** The members of a set such as "\d" or "\p{L}", if one comes next. */
export function readEscapedSet(reader: Reader): string | undefined {
  const [, letter, p, name] = reader.take(/\\(?:([dhsvw])|(p)\{([\w =-]{1,80})\})/iy) ?? [];
  const mark = letter ?? p;
  if (!mark) return undefined;
  const members = name ? namedSet(name) : ESCAPED_SETS.get(mark.toLowerCase());
  return mark === mark.toLowerCase() ? members : `[^${members}]`;
}

/** The code of the next character, which may be escaped. */
export function readCharacter(reader: Reader): number {
  if (!reader.skip("\\")) return reader.next();
  const hex = reader.take(/x\{([\dA-Fa-f]{1,8})\}|x([\dA-Fa-f]{1,2})|u([\dA-Fa-f]{4})|U([\dA-Fa-f]{8})/y);
  if (hex) {
    const code = Number.parseInt(hex.slice(1).join(""), 16);
    if (code > 0x10ffff) throw Errors.argument;
    const low = code >> 10 === 0x36 ? reader.take(/\\u([Dd][C-Fc-f][\dA-Fa-f]{2})/y)?.[1] : undefined;
    return low ? (String.fromCharCode(code, Number.parseInt(low, 16)).codePointAt(0) ?? code) : code;
  }
  const octal = reader.take(/0(?:[0-3][0-7]{2}|[0-7]{1,2})/y);
  if (octal) return Number.parseInt(octal[0], 8);
  if (reader.skip("N{")) throw unsupported("the name of a character");
  if (reader.take(/[0NPUpux]/y)) throw Errors.argument;
  if (reader.skip("c")) return reader.next() & 0x1f;
  const code = reader.next();
  return CONTROLS.get(String.fromCodePoint(code)) ?? code;
}

/** The members of a set such as "[:alpha:]", if one comes next. */
function readPosixSet(reader: Reader): string | undefined {
  const [, negation, name] = reader.take(/\[:(\^?)([\w =-]{1,80}):\]/y) ?? [];
  if (!name) return undefined;
  return negation ? `[^${namedSet(name)}]` : namedSet(name);
}

/** The characters between "\Q" and "\E", if that comes next. */
export function readQuoted(reader: Reader): number[] | undefined {
  if (!reader.skip("\\Q")) return undefined;
  const codes: number[] = [];
  while (!reader.isAtEnd && !reader.skip("\\E")) codes.push(reader.next());
  return codes;
}

function readMember(reader: Reader, skipsSpace: boolean, depth: number): string {
  const set = readEscapedSet(reader) ?? readPosixSet(reader) ?? readSet(reader, skipsSpace, depth + 1);
  if (set) return set;
  const quoted = readQuoted(reader);
  if (quoted) return quoted.map(spell).join("");
  const first = readCharacter(reader);
  if (!reader.take(/-(?![[\]-])/y)) return spell(first);
  const last = readCharacter(reader);
  if (last < first) throw Errors.argument;
  return `${spell(first)}-${spell(last)}`;
}

/** A set in brackets, if one comes next. */
export function readSet(reader: Reader, skipsSpace: boolean, depth = 0): string | undefined {
  const posix = readPosixSet(reader);
  if (posix) return `[${posix}]`;
  if (!reader.skip("[")) return undefined;
  if (depth > MAX_NESTING) throw Errors.argument;
  const negation = reader.skip("^") ? "^" : "";
  // The left side of a difference or an intersection, with its operator.
  let left = "";
  let members = "";
  const body = (): string => (left ? `${left}[${members}]` : members);
  for (let operators = 0; ; ) {
    if (skipsSpace) reader.take(/\s+/y);
    if (members && reader.skip("]")) return `[${negation}${body()}]`;
    // After a set, one "-" or "&" before another set is an operator too.
    const operator = members ? reader.take(/--|&&|(?<=[^\\]\])[-&](?=\[)/y)?.[0] : undefined;
    if (!operator) members += readMember(reader, skipsSpace, depth);
    else if (++operators > MAX_NESTING) throw Errors.argument;
    else {
      left = `[${body()}]${operator.startsWith("-") ? "--" : "&&"}`;
      members = "";
    }
  }
}
