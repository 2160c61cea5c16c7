/** The one place where this package relies on Node's `Buffer`. */

export type Bytes = Buffer;

/** A view, not a copy. */
export function asBytes(data: Uint8Array): Bytes {
  return Buffer.isBuffer(data) ? data : Buffer.from(data.buffer, data.byteOffset, data.byteLength);
}

export function utf8(text: string): Bytes {
  return Buffer.from(text, "utf8");
}

/** Uninitialised memory: the caller fills all that it will read. */
export function allocate(size: number): Bytes {
  return Buffer.allocUnsafe(size);
}

export function joinBytes(pieces: readonly Uint8Array[]): Bytes {
  const [only] = pieces;
  return only && pieces.length === 1 ? asBytes(only) : Buffer.concat(pieces);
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
    if ((a | b | c | d) > 0x7f) return bytes.toString("utf8", start, end);
    text += char(a, b, c, d);
  }
  for (; at < end; at++) {
    const byte = bytes[at] ?? 0;
    if (byte > 0x7f) return bytes.toString("utf8", start, end);
    text += char(byte);
  }
  return text;
}

const POWERS_OF_TEN = Array.from({ length: 16 }, (_, power) => Number(`1e${power}`));

/** A plain decimal of up to 15 digits, which one division gives exactly; NaN for any other spelling. */
export function decodeDecimal(bytes: Bytes, start: number, end: number): number {
  const negative = bytes[start] === 0x2d;
  let digits = 0;
  let point = -1;
  let whole = 0;
  for (let at = negative ? start + 1 : start; at < end; at++) {
    const digit = (bytes[at] ?? 0) - 0x30;
    if (digit >= 0 && digit <= 9) {
      whole = whole * 10 + digit;
      digits++;
    } else if (digit === -2 && point < 0) point = digits;
    else return Number.NaN;
  }
  if (digits === 0 || digits > 15) return Number.NaN;
  const value = point < 0 ? whole : whole / (POWERS_OF_TEN[digits - point] ?? 1);
  return negative ? 0 - value : value;
}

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
    if (this.#text.length > 1 << 16) this.#flush();
  }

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
