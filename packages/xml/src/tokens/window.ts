import { allocate, asBytes, Byte, type Bytes, joinBytes } from "../bytes.js";
import { codePointName, isSpace, NAME_BYTE, resolveReference, sequenceLength } from "../characters.js";
import { OdfError, type OdfErrorCode } from "../error.js";
import { type Limits, pastLimit } from "../limits.js";

/** Thrown, and caught again by `Tokenizer.run`, when a token may reach past the bytes at hand. */
export const NEED_MORE = Symbol("need more");

/** Counted from 1. */
interface Location {
  readonly line: number;
  readonly column: number;
}

/** The bytes of a document that are at hand, and where in it they lie. */
export class ByteWindow {
  bytes: Bytes = allocate(0);
  view: DataView = new DataView(new ArrayBuffer(0));
  /** The next byte to read. */
  position = 0;
  /**
   * A token that starts before this offset ends within `bytes`. It is the last "<", which no tag or
   * text can hold, so the scanning loops need no bounds checks of their own.
   */
  protected limit = 0;
  /** Whether no more bytes will come. */
  protected final = false;
  /** How many bytes came before `bytes`. */
  protected consumed = 0;
  /** Of the first of `bytes`. */
  #origin: Location = { line: 1, column: 1 };
  #lastChunk: Uint8Array | undefined;
  /** The last place found, from which the next is counted. */
  #located: (Location & { bytes: Bytes; offset: number }) | undefined;
  /** Names the document in errors. */
  place: string;
  limits: Limits;

  constructor(place: string, limits: Limits) {
    this.limits = limits;
    this.place = place;
  }

  /** Appends input and lets go of all before `position`. Where the input goes on from the last in memory, nothing is copied. */
  feed(chunks: readonly Uint8Array[], final: boolean): void {
    this.#origin = advance(this.#origin, this.bytes.subarray(0, this.position), countBytes);
    this.consumed += this.position;

    const bytes = this.#joined(this.bytes.subarray(this.position), chunks);
    this.#lastChunk = chunks.at(-1);
    this.show(bytes, 0, final ? bytes.length : Math.max(bytes.lastIndexOf(Byte.Less), 0));
    this.final = final;
    this.checkLength(this.limit, bytes.length);
  }

  /** The unread `rest`, and then the chunks. */
  #joined(rest: Bytes, chunks: readonly Uint8Array[]): Bytes {
    const only = chunks.length === 1 ? chunks[0] : undefined;
    const last = this.#lastChunk;
    if (only && last && follows(only, last) && rest.length <= last.length) {
      return asBytes(new Uint8Array(only.buffer, only.byteOffset - rest.length, only.length + rest.length));
    }
    return joinBytes([rest, ...chunks].filter((piece) => piece.length > 0));
  }

  protected show(bytes: Bytes, start: number, limit: number): void {
    if (bytes !== this.bytes) {
      this.bytes = bytes;
      this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    }
    this.position = start;
    this.limit = limit;
  }

  /** Counted from 1. On a line that began in an earlier chunk, that part counts in bytes. */
  locate(offset: number): Location {
    const last = this.#located;
    const from = last?.bytes === this.bytes && last.offset <= offset ? last : { ...this.#origin, offset: 0 };
    const place = advance(from, this.bytes.subarray(from.offset, offset), countCharacters);
    this.#located = { ...place, offset, bytes: this.bytes };
    return place;
  }

  /** Throws, with the line and column. A fault at or past the end of `bytes` is reported as an early end. */
  fail(cause: string, offset: number, code: OdfErrorCode = "malformed-xml"): never {
    const { line, column } = this.locate(offset);
    const what = code === "malformed-xml" && offset >= this.bytes.length ? "the XML ends too early" : cause;
    throw new OdfError(code, `${this.place}:${line}:${column}: ${what}`);
  }

  /** As `fail`, for a limit. */
  exceed(limit: keyof Limits, what: string, offset: number): never {
    this.fail(pastLimit(this.limits, limit, what), offset, "limit-exceeded");
  }

  protected checkLength(start: number, end: number): void {
    if (end - start > this.limits.tokenLength)
      this.exceed("tokenLength", `a tag or text has ${end - start} bytes`, start);
  }

  protected skipSpace(from: number): number {
    let at = from;
    while (isSpace(this.bytes[at] ?? 0)) at++;
    return at;
  }

  /** Checks the reference at `at` and returns the offset after it. */
  protected passReference(at: number): number {
    const bytes = this.bytes;
    // "&amp;" is by far the most common, and is passed without making a string.
    if (bytes[at + 1] === 0x61 && bytes[at + 2] === 0x6d && bytes[at + 3] === 0x70 && bytes[at + 4] === 0x3b) {
      return at + 5;
    }

    let end = bytes[at + 1] === Byte.Hash ? at + 2 : at + 1;
    while (NAME_BYTE[bytes[end] ?? 0]) end++;
    if (bytes[end] !== Byte.Semicolon) this.fail('"&" must be written "&amp;"', at);
    const body = bytes.toString("utf8", at + 1, end);
    if (resolveReference(body) === undefined) {
      this.fail(`"&${body.slice(0, 40)};" is neither a predefined entity nor an XML character`, at);
    }
    return end + 1;
  }

  /** Checks the control or non-ASCII character at `at` and returns the offset after it. */
  protected passCharacter(at: number): number {
    const byte = this.bytes[at] ?? 0;
    if (isSpace(byte)) return at + 1;
    if (byte < Byte.Space) this.fail(`the control character ${codePointName(byte)} is not allowed in XML`, at);
    const length = sequenceLength(this.bytes, at);
    if (length === 0) this.fail("these bytes are not an XML character in UTF-8", at);
    return at + length;
  }

  /** Checks the characters up to `terminator` and returns its offset. */
  protected passUntil(terminator: string, from: number): number {
    const bytes = this.bytes;
    const end = bytes.indexOf(terminator, from, "latin1");
    this.checkLength(from, end < 0 ? bytes.length : end);
    if (end < 0 && !this.final) throw NEED_MORE;
    if (end < 0) this.fail(`"${terminator}" is missing`, bytes.length);

    for (let at = from; at < end; ) {
      const byte = bytes[at] ?? 0;
      at = byte >= Byte.Space && byte < Byte.NonAscii ? at + 1 : this.passCharacter(at);
    }
    return end;
  }
}

function follows(chunk: Uint8Array, previous: Uint8Array): boolean {
  return chunk.buffer === previous.buffer && chunk.byteOffset === previous.byteOffset + previous.length;
}

const countBytes = (bytes: Bytes): number => bytes.length;
/** In UTF-8, every byte of a character but its first has the form 10xxxxxx. */
const countCharacters = (bytes: Bytes): number =>
  bytes.reduce((count, byte) => count + Number((byte & 0xc0) !== 0x80), 0);

/** The location after `passed`. `width` counts the columns of its last line. */
function advance(from: Location, passed: Bytes, width: (bytes: Bytes) => number): Location {
  let { line } = from;
  let lineStart = 0;
  for (let at = passed.indexOf(Byte.LineFeed); at >= 0; at = passed.indexOf(Byte.LineFeed, at + 1)) {
    line++;
    lineStart = at + 1;
  }
  return { line, column: (lineStart ? 1 : from.column) + width(passed.subarray(lineStart)) };
}
