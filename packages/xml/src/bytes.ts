/** The one place where this package relies on Node's `Buffer`. */

/** Bytes with the methods for searching and decoding that a plain `Uint8Array` lacks. */
export type Bytes = Buffer;

/** A view, not a copy. */
export function asBytes(data: Uint8Array): Bytes {
  return Buffer.isBuffer(data) ? data : Buffer.from(data.buffer, data.byteOffset, data.byteLength);
}

/** A lone surrogate becomes U+FFFD, so check users' text first. */
export function utf8(text: string): Bytes {
  return Buffer.from(text, "utf8");
}

/** Uninitialised memory: the caller fills all that it will read. */
export function allocate(size: number): Bytes {
  return Buffer.allocUnsafe(size);
}

/** A single piece is not copied, so the result may share its memory. */
export function joinBytes(pieces: readonly Uint8Array[]): Bytes {
  const [only] = pieces;
  return only && pieces.length === 1 ? asBytes(only) : Buffer.concat(pieces);
}

/** The ASCII codes that XML's syntax turns on. The build puts their values in place, so hot loops may use them. */
export enum Byte {
  Tab = 0x09,
  LineFeed = 0x0a,
  Return = 0x0d,
  Space = 0x20,
  Exclamation = 0x21,
  Quote = 0x22,
  Hash = 0x23,
  Ampersand = 0x26,
  Apostrophe = 0x27,
  Minus = 0x2d,
  Point = 0x2e,
  Slash = 0x2f,
  Zero = 0x30,
  Semicolon = 0x3b,
  Less = 0x3c,
  Equals = 0x3d,
  Greater = 0x3e,
  Question = 0x3f,
  CloseBracket = 0x5d,
  /** This byte and all above it are part of a longer UTF-8 sequence. */
  NonAscii = 0x80,
}

const char = String.fromCharCode;

/** Decodes valid UTF-8. Short ASCII, which is most of a sheet, avoids the cost of a native call. */
export function decodeUtf8(bytes: Bytes, start: number, end: number): string {
  if (end - start > 12) return bytes.toString("utf8", start, end);

  let text = "";
  let at = start;
  for (; at + 4 <= end; at += 4) {
    const a = bytes[at] ?? 0;
    const b = bytes[at + 1] ?? 0;
    const c = bytes[at + 2] ?? 0;
    const d = bytes[at + 3] ?? 0;
    if ((a | b | c | d) >= Byte.NonAscii) return bytes.toString("utf8", start, end);
    text += char(a, b, c, d);
  }
  for (; at < end; at++) {
    const byte = bytes[at] ?? 0;
    if (byte >= Byte.NonAscii) return bytes.toString("utf8", start, end);
    text += char(byte);
  }
  return text;
}

const POWERS_OF_TEN = Array.from({ length: 16 }, (_, power) => Number(`1e${power}`));

/** A plain decimal of up to 15 digits, which one division gives exactly; NaN for any other spelling. */
export function decodeDecimal(bytes: Bytes, start: number, end: number): number {
  const negative = bytes[start] === Byte.Minus;
  let digits = 0;
  let point = -1;
  let whole = 0;
  for (let at = negative ? start + 1 : start; at < end; at++) {
    const digit = (bytes[at] ?? 0) - Byte.Zero;
    if (digit >= 0 && digit <= 9) {
      whole = whole * 10 + digit;
      digits++;
    } else if (digit === Byte.Point - Byte.Zero && point < 0) point = digits;
    else return Number.NaN;
  }

  if (digits === 0 || digits > 15) return Number.NaN;
  const value = point < 0 ? whole : whole / (POWERS_OF_TEN[digits - point] ?? 1);
  return negative ? 0 - value : value;
}

/** Text is encoded once it has this many characters, so that no huge string builds up. */
const LONGEST_TEXT = 1 << 16;

/** Collects text and byte ranges as a list of chunks. Long ranges are referred to, not copied. */
export class ChunkList {
  readonly #chunks: Uint8Array[] = [];
  #text = "";
  #source: Bytes | undefined;
  #start = 0;
  #end = 0;

  text(text: string): void {
    if (this.#source) this.#flush();
    this.#text += text;
    if (this.#text.length > LONGEST_TEXT) this.#flush();
  }

  /** Adjacent ranges of one source become one chunk. The source must not change while the chunks are in use. */
  range(source: Bytes, start: number, end: number): void {
    if (source !== this.#source || start !== this.#end) {
      this.#flush();
      this.#source = source;
      this.#start = start;
    }
    this.#end = end;
  }

  finish(): Uint8Array[] {
    this.#flush();
    return this.#chunks;
  }

  #flush(): void {
    if (this.#source) this.#chunks.push(this.#source.subarray(this.#start, this.#end));
    if (this.#text) this.#chunks.push(utf8(this.#text));
    this.#source = undefined;
    this.#text = "";
  }
}

/** Undefined if the text is not Base64. White space is allowed. */
export function fromBase64(text: string): Bytes | undefined {
  const compact = text.replace(/\s+/g, "");
  const isValid = compact.length % 4 !== 1 && !/[^A-Za-z0-9+/]/.test(compact.replace(/={1,2}$/, ""));
  return isValid ? Buffer.from(compact, "base64") : undefined;
}
