/** Parses a regular expression in ICU's syntax, which LibreOffice uses. It throws Err:502 for one that is malformed. */
import { Errors } from "../scalar.js";
import {
  LINE_BREAKS,
  MAX_NESTING,
  Reader,
  readCharacter,
  readEscapedSet,
  readQuoted,
  readSet,
  spell,
  unsupported,
  WORD_CHARACTERS,
} from "./sets.js";
import { type Anchor, lengthsOf, type Node } from "./tree.js";

/** How a source is to be read. */
export interface Dialect {
  readonly ignoresCase: boolean;
  /** Whether "\<" and "\>" are the start and end of a word, as in LibreOffice's searches. */
  readonly hasWordEdges: boolean;
}

/** A whole regular expression. */
export interface Parsed {
  readonly root: Node;
  readonly groupCount: number;
  readonly groupNames: ReadonlyMap<string, number>;
}

const ESCAPED_ANCHORS: Readonly<Record<string, Anchor>> = {
  A: "textStart",
  B: "noWordEdge",
  b: "wordEdge",
  Z: "end",
  z: "textEnd",
};

const exactly = (source: string): Node => ({ kind: "set", source, ignoresCase: false });
const sequence = (...items: Node[]): Node => ({ kind: "sequence", items });
const anchor = (anchor: Anchor): Node => ({ kind: "anchor", anchor });

/** One character of a set, or both of CR LF. */
function withLineBreak(source: string): Node {
  const pair = sequence(exactly(`[${spell(13)}]`), exactly(`[${spell(10)}]`));
  return { kind: "atomic", body: { kind: "choice", items: [pair, exactly(source)] } };
}

function wordEdge(isStart: boolean): Node {
  const body = exactly(`[${WORD_CHARACTERS}]`);
  return sequence(anchor("wordEdge"), { kind: "look", body, isNegated: false, reach: isStart ? undefined : 1 });
}

class Parser {
  readonly #reader: Reader;
  readonly #hasWordEdges: boolean;
  readonly #groupNames = new Map<string, number>();
  /** The letters of the flags that are on. */
  #flags: string;
  #groupCount = 0;
  #highestReference = 0;
  #depth = 0;

  constructor(source: string, { ignoresCase, hasWordEdges }: Dialect) {
    this.#reader = new Reader(source);
    this.#hasWordEdges = hasWordEdges;
    this.#flags = ignoresCase ? "i" : "";
  }

  parse(): Parsed {
    const root = this.#choice();
    if (!this.#reader.isAtEnd || this.#highestReference > this.#groupCount) throw Errors.argument;
    return { root, groupCount: this.#groupCount, groupNames: this.#groupNames };
  }

  #choice(): Node {
    const items = [this.#sequence()];
    while (this.#reader.skip("|")) items.push(this.#sequence());
    return { kind: "choice", items };
  }

  #sequence(): Node {
    const reader = this.#reader;
    const items: Node[] = [];
    for (this.#skipComments(); !reader.take(/$|(?=[|)])/y); this.#skipComments()) {
      const flags = reader.take(/\(\?([dimsuwx-]+)\)/y)?.[1];
      if (flags) {
        this.#setFlags(flags);
        continue;
      }
      const atoms = readQuoted(reader)?.map((code) => this.#set(`[${spell(code)}]`)) ?? [this.#atom()];
      for (const [index, atom] of atoms.entries()) items.push(index === atoms.length - 1 ? this.#repeated(atom) : atom);
    }
    return { kind: "sequence", items };
  }

  #skipComments(): void {
    const comment = this.#flags.includes("x") ? /\s+|#.*|\(\?#[^)]*\)/y : /\(\?#[^)]*\)/y;
    while (this.#reader.take(comment));
  }

  #setFlags(letters: string): void {
    const [on = "", ...off] = letters.split("-");
    if (/[dw]/.test(on)) throw unsupported('the flag "d" or "w"');
    this.#flags = [..."imsx"].filter((flag) => (this.#flags + on).includes(flag) && !off.join().includes(flag)).join();
  }

  #repeated(body: Node): Node {
    this.#skipComments();
    const match = this.#reader.take(/(?:([*+?])|\{(\d{1,8})(,?)(\d{0,8})\})([?+]?)/y);
    if (!match) return body;
    const [, sign, from, comma, to, mode] = match;
    const least = sign ? Number(sign === "+") : Number(from);
    let most = to ? Number(to) : Number.POSITIVE_INFINITY;
    if (sign === "?") most = 1;
    else if (!sign && !comma) most = least;
    if (most < least || body.kind === "look") throw Errors.argument;
    const repeat: Node = { kind: "repeat", body, least, most, isLazy: mode === "?" };
    return mode === "+" ? { kind: "atomic", body: repeat } : repeat;
  }

  #set(source: string): Node {
    return { kind: "set", source, ignoresCase: this.#flags.includes("i") };
  }

  #atom(): Node {
    const reader = this.#reader;
    const flags = this.#flags;
    if (reader.take(/[*+?{}]/y)) throw Errors.argument;
    if (reader.skip("(")) return this.#group();
    if (reader.skip("^")) return anchor(flags.includes("m") ? "lineStart" : "textStart");
    if (reader.skip("$")) return anchor(flags.includes("m") ? "lineEnd" : "end");
    if (reader.skip("."))
      return flags.includes("s") ? withLineBreak(`[${spell(0)}-${spell(0x10ffff)}]`) : exactly(`[^${LINE_BREAKS}]`);
    const members = readEscapedSet(reader);
    if (members) return this.#set(members.startsWith("[") ? members : `[${members}]`);
    return this.#escape() ?? this.#set(readSet(reader, flags.includes("x")) ?? `[${spell(readCharacter(reader))}]`);
  }

  /** An escape that stands for no single character, if one comes next. */
  #escape(): Node | undefined {
    const reader = this.#reader;
    const place = ESCAPED_ANCHORS[reader.take(/\\([ABbZz])/y)?.[1] ?? ""];
    if (place) return anchor(place);
    if (reader.skip("\\R")) return withLineBreak(`[${LINE_BREAKS}]`);
    const lacking = reader.take(/\\[GX]/y);
    if (lacking) throw unsupported(lacking[0]);
    const edge = this.#hasWordEdges ? reader.take(/\\([<>])/y) : null;
    if (edge) return wordEdge(edge[1] === "<");

    const [reference, digit, name] = reader.take(/\\(?:([1-9])|k<(\w*)>)/y) ?? [];
    if (!reference) return undefined;
    let index = digit ? Number(digit) : this.#groupNames.get(name ?? "");
    if (!index) throw Errors.argument;
    // A further digit belongs to the number while there are more groups than that.
    while (digit && index < this.#groupCount && reader.take(/(?=\d)/y)) index = index * 10 + reader.next() - 48;
    this.#highestReference = Math.max(this.#highestReference, index);
    return { kind: "backreference", index, ignoresCase: this.#flags.includes("i") };
  }

  /** What follows "(". */
  #group(): Node {
    const [, look, atomic, flags, name] =
      this.#reader.take(/\?(?:(<?[=!])|(>)|([dimsuwx-]*):|<([A-Za-z][A-Za-z\d]*)>)/y) ?? [];
    const index = look || atomic || flags !== undefined ? 0 : ++this.#groupCount;
    if (++this.#depth > MAX_NESTING || (name && this.#groupNames.has(name))) throw Errors.argument;
    if (name) this.#groupNames.set(name, index);
    const outerFlags = this.#flags;
    if (flags) this.#setFlags(flags);
    const body = this.#choice();
    if (!this.#reader.skip(")")) throw Errors.argument;
    this.#flags = outerFlags;
    this.#depth--;

    if (index > 0) return { kind: "group", body, index };
    if (!look) return atomic ? { kind: "atomic", body } : body;
    const reach = look.startsWith("<") ? lengthsOf(body).most : undefined;
    if (reach === Number.POSITIVE_INFINITY) throw Errors.argument;
    return { kind: "look", body, isNegated: look.endsWith("!"), reach };
  }
}

/** Throws Err:502 for a source that is malformed, and `Unsure` for one that needs what we lack. */
export function parseExpression(source: string, dialect: Dialect): Parsed {
  return new Parser(source, dialect).parse();
}
