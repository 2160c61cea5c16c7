import { asBytes, joinBytes, utf8 } from "./bytes.js";
import { OdfError } from "./error.js";

/** The XML declaration, if any, lies within this many bytes. */
const HEAD = 256;

const UTF8_MARK = "\xef\xbb\xbf";

/** The encoding that a byte-order mark gives, if there is one. */
function markedEncoding(bytes: Uint8Array): string | undefined {
  const start = asBytes(bytes).toString("latin1", 0, UTF8_MARK.length);
  if (start.startsWith("\xff\xfe")) return "utf-16le";
  if (start.startsWith("\xfe\xff")) return "utf-16be";
  return start === UTF8_MARK ? "utf-8" : undefined;
}

/** Most text starts with a Latin character, of whose two bytes in UTF-16 one is zero. */
function guessedEncoding(bytes: Uint8Array): string {
  if (bytes[1] === 0) return "utf-16le";
  return bytes[0] === 0 ? "utf-16be" : "utf-8";
}

/** The encoding that a byte-order mark, or else the first characters, or else the declaration gives. */
function detect(head: Uint8Array): string {
  const marked = markedEncoding(head);
  if (marked) return marked;

  const start = asBytes(head).toString("latin1", 0, HEAD);
  if (start.startsWith("<\0")) return "utf-16le";
  if (start.startsWith("\0<")) return "utf-16be";
  const declared = /^<\?xml\s[^>]*?encoding\s*=\s*["']([\w.-]+)["']/.exec(start)?.[1];
  // A declaration that can be read as ASCII is not in UTF-16, whatever it says.
  return declared === undefined || /^utf-?(8|16)/i.test(declared) ? "utf-8" : declared;
}

type Decoder = InstanceType<typeof TextDecoder>;

function decoderFor(encoding: string, place: string): Decoder {
  try {
    return new TextDecoder(encoding, { fatal: true });
  } catch (cause) {
    throw new OdfError("unsupported", `${place}: the encoding "${encoding}" is not known`, { cause });
  }
}

/** Always as a stream: otherwise some Node releases decode windows-1252 as Latin-1. */
function decodeChunk(decoder: Decoder, bytes: Uint8Array, final: boolean): string {
  return decoder.decode(bytes, { stream: true }) + (final ? decoder.decode() : "");
}

/** Turns the chunks of an XML document in any encoding into UTF-8 without a byte-order mark. */
export class Transcoder {
  readonly #place: string;
  /** What has come while the encoding is not known yet. */
  #head: Uint8Array | undefined = new Uint8Array();
  #decoder: Decoder | undefined;

  constructor(place: string) {
    this.#place = place;
  }

  /** Gives nothing until enough has come to tell the encoding. UTF-8 passes through unchecked, for the tokenizer. */
  convert(chunk: Uint8Array, final: boolean): Uint8Array {
    let bytes = chunk;
    if (this.#head) {
      if (this.#head.length > 0) bytes = joinBytes([this.#head, chunk]);
      if (bytes.length < HEAD && !final) {
        this.#head = bytes;
        return new Uint8Array();
      }
      this.#head = undefined;
      const encoding = detect(bytes);
      if (encoding !== "utf-8") this.#decoder = decoderFor(encoding, this.#place);
      if (markedEncoding(bytes) === "utf-8") bytes = bytes.subarray(UTF8_MARK.length);
    }

    if (!this.#decoder) return bytes;
    try {
      return utf8(decodeChunk(this.#decoder, bytes, final));
    } catch (cause) {
      throw new OdfError("malformed-xml", `${this.#place}: the bytes are not valid ${this.#decoder.encoding}`, {
        cause,
      });
    }
  }
}

/**
 * Decodes a text file that is not XML: by its byte-order mark, else as `encoding`, else as the UTF-16
 * or UTF-8 that it looks like. If that fails, the error says on which line, and gives the `remedy`.
 */
export function decodeText(bytes: Uint8Array, place: string, encoding: string | undefined, remedy: string): string {
  const decoder = decoderFor(markedEncoding(bytes) ?? encoding ?? guessedEncoding(bytes), place);
  try {
    return decodeChunk(decoder, bytes, true);
  } catch (cause) {
    const lenient = new TextDecoder(decoder.encoding).decode(bytes);
    const line = lenient.slice(0, lenient.indexOf("\ufffd")).split("\n").length;
    throw new OdfError(
      "invalid-value",
      `${place}:${line}: the text is not ${decoder.encoding.toUpperCase()}; ${remedy}`,
      { cause },
    );
  }
}
