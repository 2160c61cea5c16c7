import { Byte, type Bytes, decodeDecimal, decodeUtf8, utf8 } from "../bytes.js";
import {
  isNcName,
  isSpace,
  NAME_BYTE,
  normalizeLineEnds,
  PLAIN_TEXT,
  PLAIN_VALUE,
  resolveReferences,
} from "../characters.js";
import { shown } from "../error.js";
import { type Limits, NO_LIMITS } from "../limits.js";
import { faultInDeclaration, intern, Scope, type Vocabulary } from "./names.js";
import { checkDeclaration, findDoctypeEnd } from "./prolog.js";
import { Pattern, rememberGuess, Spelling } from "./spelling.js";
import { ByteWindow, NEED_MORE } from "./window.js";

/** What `Tokenizer.next` has read. `End` is the end of the document or fragment. */
export enum Token {
  End,
  Open,
  Close,
  /** Character data or a CDATA section. */
  Text,
  /** A comment, processing instruction or document type declaration. */
  Aside,
}

/** What must be done to the bytes of a text or value to get its string. `References` includes `LineEnds`. */
enum Decoding {
  None,
  References,
  LineEnds,
}

/** How many values of one attribute `attributeWord` remembers. */
const MAX_WORDS = 12;
/** How many names are remembered, so that a file which makes them up cannot fill the memory. */
const MAX_SPELLINGS = 10_000;
/** With more attributes than this, comparing each pair of names costs more than a set. */
const FEW_ATTRIBUTES = 32;
/** A run of up to this many spaces does not count towards the limit. */
const FREE_SPACES = 100;
const CDATA_START = "<![CDATA[";

/**
 * A strict, namespace-aware pull parser over UTF-8 bytes. It checks every well-formedness
 * constraint as it passes, but makes a string only when asked for one. An empty-element tag gives
 * `Open`, then `Close`.
 *
 * Every byte of every part passes through here. So the scanning loops stay tight, and what is known
 * of a tag is kept in arrays that are used again, with no object for each token or attribute.
 */
export class Tokenizer extends ByteWindow {
  /** The canonical name of the element just opened or closed. */
  name = "";
  /** Where in `bytes` the current token starts. It ends at `position`. */
  start = 0;
  /** Elements open, the one just opened included. */
  depth = 0;
  scope: Scope;
  /** Of the last start tag, namespace declarations included. */
  attributeCount = 0;

  readonly #spellings = new Map<string, Spelling>();
  readonly #document = new Spelling("", utf8(""));
  /** This and the next two are by depth, and are stale from `depth` on. */
  readonly #open: Spelling[] = [];
  readonly #openNames: string[] = [];
  readonly #outerScopes: Scope[] = [];
  readonly #attributes: Spelling[] = [];
  readonly #attributeNames: string[] = [];
  /** Start, end and decoding of each attribute's value. */
  readonly #values: number[] = [];
  #selfClosed = false;
  #textStart = 0;
  #textEnd = 0;
  #textDecoding = Decoding.None;
  #hasLineFeed = false;
  #sawRoot = false;
  #sawDoctype = false;
  #isFragment = false;
  readonly #spaces: Vocabulary["spaces"];
  /** The spaces counted so far, and up to which byte, since a step may be read twice. */
  #spaceCount = 0;
  #countedTo = -1;

  constructor(vocabulary: Vocabulary, place: string, limits: Limits = NO_LIMITS) {
    super(place, limits);
    this.#spaces = limits === NO_LIMITS ? undefined : vocabulary.spaces;
    this.scope = new Scope(vocabulary);
  }

  /** Starts over on element content that stands where `scope` is in force. */
  readFragment(scope: Scope, bytes: Bytes, start = 0, end = bytes.length): this {
    this.show(bytes, start, end);
    this.final = true;
    this.#isFragment = true;
    this.#selfClosed = false;
    this.scope = scope;
    this.depth = 0;
    this.#spaceCount = 0;
    this.#countedTo = -1;
    return this;
  }

  /**
   * Calls `step` until it returns false, and then returns true; or until the input runs out, and
   * then returns false. A step that is cut short starts again after the next `feed`, so it must
   * read all its tokens before it has any effect, and not read past the end of its parent.
   */
  run(step: () => boolean): boolean {
    let { position, depth, scope } = this;
    let sawRoot = this.#sawRoot;
    try {
      while (step()) {
        ({ position, depth, scope } = this);
        sawRoot = this.#sawRoot;
      }
      return true;
    } catch (signal) {
      if (signal !== NEED_MORE) throw signal;
      Object.assign(this, { position, depth, scope });
      this.#sawRoot = sawRoot;
      return false;
    }
  }

  /** Throws at the first fault. Where more input may come, call it only within `run`. */
  next(): Token {
    if (this.#selfClosed) {
      this.#selfClosed = false;
      return this.#leave();
    }
    const at = this.position;
    if (at >= this.limit) return this.#finish();
    this.start = at;
    if (this.bytes[at] !== Byte.Less) return this.#characters(at);
    const second = this.bytes[at + 1];
    if (second === Byte.Slash) return this.#endTag(at + 2);
    if (second === Byte.Exclamation || second === Byte.Question) return this.#aside(at);
    return this.#startTag(at + 1);
  }

  /** After `Open`: passes the element's content and its end. */
  skip(): void {
    const depth = this.depth;
    while (this.depth >= depth) this.next();
  }

  /** The current text, or the markup of the current aside. */
  text(): string {
    const text = decodeUtf8(this.bytes, this.#textStart, this.#textEnd);
    if (this.#textDecoding === Decoding.None) return text;
    const normal = normalizeLineEnds(text);
    return this.#textDecoding === Decoding.References ? resolveReferences(normal) : normal;
  }

  /** Whether a line of the file ends within the current text, outside CDATA. */
  hasLineFeed(): boolean {
    return this.#hasLineFeed;
  }

  /** Whether the current text is written as white space alone. */
  isBlank(): boolean {
    return this.bytes[this.start] !== Byte.Less && this.skipSpace(this.start) >= this.position;
  }

  /** Whether the current text is written without references and CDATA. */
  isPlainText(): boolean {
    return this.#textDecoding === Decoding.None;
  }

  /** The name of the element just opened, as the file writes it. */
  spelledName(): string {
    return this.#open[this.depth - 1]?.pattern.text ?? "";
  }

  /** Canonical. Attributes count from 0, and can be read until the next start tag. */
  attributeName(index: number): string {
    return this.#attributeNames[index] ?? "";
  }

  spelledAttributeName(index: number): string {
    return this.#attributes[index]?.pattern.text ?? "";
  }

  /** With references resolved, and literal tabs and line ends turned into spaces. */
  attributeValue(index: number): string {
    const values = this.#values;
    const text = decodeUtf8(this.bytes, values[index * 3] ?? 0, values[index * 3 + 1] ?? 0);
    return values[index * 3 + 2] === Decoding.None ? text : resolveReferences(text.replace(/\r\n|[\t\n\r]/g, " "));
  }

  /** How many bytes the value is written with. */
  attributeLength(index: number): number {
    return (this.#values[index * 3 + 1] ?? 0) - (this.#values[index * 3] ?? 0);
  }

  /** The value of an attribute that takes few values, without making a new string each time. */
  attributeWord(index: number): string {
    const start = this.#values[index * 3] ?? 0;
    const length = this.attributeLength(index);
    const { words } = this.#attributes[index] ?? this.#document;
    for (const word of words) if (word.length === length && word.isAt(this.bytes, this.view, start)) return word.text;
    const text = this.attributeValue(index);
    if (words.length >= MAX_WORDS) return text;
    words.push(new Pattern(intern(text), this.bytes.subarray(start, start + length)));
    return text;
  }

  /** The value as a decimal number, or NaN. */
  attributeNumber(index: number): number {
    const plain = decodeDecimal(this.bytes, this.#values[index * 3] ?? 0, this.#values[index * 3 + 1] ?? 0);
    if (!Number.isNaN(plain)) return plain;
    const text = this.attributeValue(index);
    return /^\s*[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?\s*$/i.test(text) ? Number(text) : Number.NaN;
  }

  /** By canonical name; undefined if the last start tag lacks it. */
  attribute(name: string): string | undefined {
    for (let index = 0; index < this.attributeCount; index++) {
      if (this.#attributeNames[index] === name) return this.attributeValue(index);
    }
    return undefined;
  }

  #finish(): Token {
    if (!this.final) throw NEED_MORE;
    if (this.depth > 0 || !(this.#sawRoot || this.#isFragment)) this.fail("the XML ends too early", this.position);
    return Token.End;
  }

  #characters(from: number): Token {
    if (this.depth === 0 && !this.#isFragment) return this.#outsideRoot(from);
    const bytes = this.bytes;
    let decoding = Decoding.None;
    let hasLineFeed = false;
    let at = from;
    for (;;) {
      let byte = bytes[at] ?? 0;
      while (PLAIN_TEXT[byte] === 1) byte = bytes[++at] ?? 0;
      if (byte === Byte.Less || at >= this.limit) break;
      if (byte === Byte.LineFeed || byte === Byte.Return) hasLineFeed = true;
      if (byte === Byte.Ampersand || byte === Byte.Return) decoding = Decoding.References;
      if (byte === Byte.Ampersand) at = this.passReference(at);
      else if (byte !== Byte.CloseBracket) at = this.passCharacter(at);
      else if (bytes[++at] === Byte.CloseBracket && bytes[at + 1] === Byte.Greater)
        this.fail('"]]>" is not allowed in text', at - 1);
    }

    this.checkLength(from, at);
    this.#textStart = from;
    this.#textEnd = at;
    this.position = at;
    this.#textDecoding = decoding;
    this.#hasLineFeed = hasLineFeed;
    return Token.Text;
  }

  #outsideRoot(from: number): Token {
    let at = from;
    while (at < this.limit && isSpace(this.bytes[at] ?? 0)) at++;
    if (at < this.limit && this.bytes[at] !== Byte.Less) this.fail("there is text outside the root element", at);
    this.position = at;
    return this.next();
  }

  #startTag(from: number): Token {
    const { bytes, depth } = this;
    const parent = (depth > 0 && this.#open[depth - 1]) || this.#document;
    const element = this.#spellingAt(from, parent.children);
    let previous = element;
    let at = from + element.pattern.length;
    let count = 0;
    let declares = false;
    for (;;) {
      let byte = bytes[at] ?? 0;
      const beforeSpace = at;
      while (isSpace(byte)) byte = bytes[++at] ?? 0;
      if (byte === Byte.Greater) break;
      if (byte === Byte.Slash) {
        if (bytes[++at] !== Byte.Greater) this.fail('">" must follow "/" in a tag', at);
        this.#selfClosed = true;
        break;
      }
      if (at === beforeSpace) this.fail(`a space, ">" or "/>" is missing in the tag <${element.pattern.text}>`, at);
      previous = this.#spellingAt(at, previous.followers);
      if (previous.declares !== undefined) declares = true;
      this.#attributes[count] = previous;
      at = this.#value(at + previous.pattern.length, count++);
    }

    this.position = at + 1;
    this.attributeCount = count;
    if (depth === 0 || depth >= this.limits.xmlDepth) this.#checkDepth();
    this.checkLength(this.start, at);

    this.#outerScopes[depth] = this.scope;
    if (declares) this.#declare();
    this.#open[depth] = element;
    const name = element.resolve(this.scope, false) ?? this.#unbound(element);
    this.name = name;
    this.#openNames[depth] = name;
    this.depth = depth + 1;
    this.#resolveAttributes();
    if (this.#spaces !== undefined && this.name === this.#spaces.element) this.#countSpaces(this.#spaces.attribute);
    return Token.Open;
  }

  #countSpaces(attribute: string): void {
    const count = Number(this.attribute(attribute));
    if (!(count > FREE_SPACES) || this.consumed + this.start <= this.#countedTo) return;
    this.#countedTo = this.consumed + this.start;
    this.#spaceCount += count;
    if (this.#spaceCount > this.limits.repeatedSpaces)
      this.exceed("repeatedSpaces", `${this.name} stands for ${this.#spaceCount} spaces`, this.start);
  }

  /** Reads `="value"` and returns the offset after it. */
  #value(from: number, index: number): number {
    const bytes = this.bytes;
    let at = from;
    let quote = Byte.Quote;
    if (bytes[at++] !== Byte.Equals || bytes[at] !== quote) {
      at = this.skipSpace(from);
      if (bytes[at] !== Byte.Equals) this.fail('"=" must follow the name of an attribute', at);
      at = this.skipSpace(at + 1);
      quote = bytes[at] ?? 0;
      if (quote !== Byte.Quote && quote !== Byte.Apostrophe)
        this.fail("the value of an attribute must be in quotes", at);
    }

    const start = ++at;
    let decoding = Decoding.None;
    for (;;) {
      let byte = bytes[at] ?? 0;
      while (PLAIN_VALUE[byte] === 1) byte = bytes[++at] ?? 0;
      if (byte === quote) break;
      if (byte === Byte.Less) this.fail('"<" is not allowed in an attribute value; is a quote missing?', at);
      if (byte === Byte.Ampersand || byte < Byte.Space) decoding = Decoding.References;
      if (byte === Byte.Ampersand) at = this.passReference(at);
      else at = byte === Byte.Quote || byte === Byte.Apostrophe ? at + 1 : this.passCharacter(at);
    }

    const values = this.#values;
    values[index * 3] = start;
    values[index * 3 + 1] = at;
    values[index * 3 + 2] = decoding;
    return at + 1;
  }

  /** For a start tag that is outermost, or too deep. */
  #checkDepth(): void {
    if (this.depth > 0) this.exceed("xmlDepth", `elements nest ${this.depth + 1} deep`, this.start);
    if (this.#sawRoot && !this.#isFragment) this.fail("there is a second root element", this.start);
    this.#sawRoot = true;
  }

  /** Enters the scope that the current tag's namespace declarations make. */
  #declare(): void {
    const bindings: [string, string][] = [];
    for (let index = 0; index < this.attributeCount; index++) {
      const prefix = this.#attributes[index]?.declares;
      if (prefix === undefined) continue;
      const uri = this.attributeValue(index);
      const fault = faultInDeclaration(prefix, uri);
      if (fault) this.fail(fault, this.start);
      bindings.push([prefix, uri]);
    }
    this.scope = new Scope(this.scope, bindings);
  }

  #resolveAttributes(): void {
    const { attributeCount, scope } = this;
    const names = this.#attributeNames;
    const seen = attributeCount > FEW_ATTRIBUTES ? new Set<string>() : undefined;
    for (let index = 0; index < attributeCount; index++) {
      const attribute = this.#attributes[index] ?? this.#document;
      const name = attribute.resolve(scope, true) ?? this.#unbound(attribute);
      let repeated = false;
      if (seen) repeated = seen.add(name).size <= index;
      else for (let other = 0; other < index; other++) if (names[other] === name) repeated = true;
      if (repeated) this.fail(`the attribute ${attribute.pattern.text} is given twice`, this.start);
      names[index] = name;
    }
  }

  #unbound(name: Spelling): never {
    this.fail(`the prefix of ${name.pattern.text} is not bound to a namespace`, this.start);
  }

  /** Tries the names that stood in this place before, and only then scans one. */
  #spellingAt(at: number, guesses: Spelling[]): Spelling {
    for (let index = 0; index < guesses.length; index++) {
      const guess = guesses[index];
      if (guess && this.#isNameAt(guess, at)) return guess;
    }
    return rememberGuess(guesses, this.#scanName(at));
  }

  #isNameAt({ pattern }: Spelling, at: number): boolean {
    const bytes = this.bytes;
    const end = at + pattern.length;
    return end < bytes.length && NAME_BYTE[bytes[end] ?? 0] === 0 && pattern.isAt(bytes, this.view, at);
  }

  #scanName(from: number): Spelling {
    const bytes = this.bytes;
    let end = from;
    for (let byte = bytes[end] ?? 0; NAME_BYTE[byte]; byte = bytes[end] ?? 0) {
      end = byte < Byte.NonAscii ? end + 1 : this.passCharacter(end);
    }
    const text = bytes.toString("utf8", from, end);
    let spelling = this.#spellings.get(text);
    if (spelling) return spelling;

    const parts = text.split(":");
    if (end >= bytes.length || parts.length > 2 || !parts.every(isNcName)) {
      this.fail(text ? `${shown(text)} is not an XML name` : "a name is missing", end >= bytes.length ? end : from);
    }
    spelling = new Spelling(intern(text), bytes.subarray(from, end));
    if (this.#spellings.size < MAX_SPELLINGS) this.#spellings.set(text, spelling);
    return spelling;
  }

  #endTag(from: number): Token {
    const element = this.depth > 0 ? this.#open[this.depth - 1] : undefined;
    if (!element || !this.#isNameAt(element, from)) {
      const found = `</${this.#scanName(from).pattern.text}>`;
      const cut = from + found.length - 3 >= this.bytes.length;
      const cause = element ? `does not match the open element <${element.pattern.text}>` : "has no start tag";
      // The guess can miss on bytes that happen to spell NaN, so the names decide.
      if (cut || found !== `</${element?.pattern.text}>`) this.fail(`${found} ${cause}`, cut ? Infinity : this.start);
    }

    let at = from + (element?.pattern.length ?? 0);
    if (this.bytes[at] !== Byte.Greater) at = this.skipSpace(at);
    if (this.bytes[at] !== Byte.Greater) this.fail('">" is missing in an end tag', at);
    this.position = at + 1;
    return this.#leave();
  }

  #leave(): Token {
    const depth = --this.depth;
    this.name = this.#openNames[depth] ?? "";
    this.scope = this.#outerScopes[depth] ?? this.scope;
    return Token.Close;
  }

  /** Reads whatever starts with "<!" or "<?". */
  #aside(from: number): Token {
    const opening = this.bytes.toString("latin1", from, from + CDATA_START.length);
    const inContent = this.depth > 0 || this.#isFragment;
    this.#textDecoding = Decoding.LineEnds;
    this.#hasLineFeed = false;

    if (opening === CDATA_START && inContent) return this.#cdata(from + CDATA_START.length);
    if (opening.startsWith("<!--")) return this.#comment(from);
    if (opening.startsWith("<?")) return this.#instruction(from);
    if (opening === "<!DOCTYPE" && !inContent && !this.#sawRoot && !this.#sawDoctype) return this.#doctype(from);
    const isCut = from + opening.length >= this.bytes.length;
    this.fail("this declaration is not allowed here", isCut ? Infinity : from);
  }

  #cdata(textStart: number): Token {
    this.#textStart = textStart;
    this.#textEnd = this.passUntil("]]>", textStart);
    this.position = this.#textEnd + "]]>".length;
    return Token.Text;
  }

  #comment(from: number): Token {
    const textStart = from + "<!--".length;
    const textEnd = this.passUntil("-->", textStart);
    const dashes = this.bytes.indexOf("--", textStart, "latin1");
    if (dashes < textEnd) this.fail('"--" is not allowed in a comment', dashes);
    return this.#endAside(from, textEnd + "-->".length);
  }

  /** The XML declaration looks like a processing instruction, but gives no token. */
  #instruction(from: number): Token {
    const targetStart = from + "<?".length;
    const dataEnd = this.passUntil("?>", targetStart);
    const end = dataEnd + "?>".length;

    const { pattern, prefix } = this.#scanName(targetStart);
    const targetEnd = targetStart + pattern.length;
    const isWholeName = targetEnd === dataEnd || isSpace(this.bytes[targetEnd] ?? 0);
    if (prefix || !isWholeName) this.fail("the target is no name", from);
    if (pattern.text.toLowerCase() !== "xml") return this.#endAside(from, end);

    const isFirst = this.consumed + from === 0 && !this.#isFragment;
    checkDeclaration(this, from, end, isFirst);
    this.position = end;
    return this.next();
  }

  #doctype(from: number): Token {
    const end = findDoctypeEnd(this, from, this.passUntil(">", from));
    this.#sawDoctype = true;
    return this.#endAside(from, end);
  }

  #endAside(from: number, end: number): Token {
    this.#textStart = from;
    this.#textEnd = end;
    this.position = end;
    return Token.Aside;
  }
}
