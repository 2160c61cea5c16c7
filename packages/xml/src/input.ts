import { Transcoder } from "./encoding.js";
import { OdfError } from "./error.js";
import type { Vocabulary } from "./names.js";
import { Token, Tokenizer } from "./tokenizer.js";

/** Brings a document, whole or in chunks and in any encoding, to a tokenizer. */
export class XmlInput {
  readonly tokens: Tokenizer;
  readonly #transcoder: Transcoder;
  readonly #reuse: boolean;
  #waiting: Uint8Array[] = [];
  #waitingSize = 0;

  /** With `reuse`, memory stays constant, but the tokenizer's bytes are good only until the next `write`. */
  constructor(vocabulary: Vocabulary, place: string, { reuse = false } = {}) {
    this.tokens = new Tokenizer(vocabulary, place);
    this.#transcoder = new Transcoder(place);
    this.#reuse = reuse;
  }

  /** Adds a chunk, and says whether it is worth running the tokenizer again. */
  write(chunk: Uint8Array, final = false): boolean {
    const bytes = this.#transcoder.convert(chunk, final);
    this.#waiting.push(bytes);
    this.#waitingSize += bytes.length;
    // A step that was cut short starts over, so waiting for twice the input keeps long ones linear.
    if (!final && this.#waitingSize <= this.tokens.bytes.length - this.tokens.position) return false;
    this.tokens.feed(this.#waiting, final, this.#reuse);
    this.#waiting = [];
    this.#waitingSize = 0;
    return true;
  }

  /** Runs `step`, as `Tokenizer.run` does, over a whole document. */
  read(chunks: Iterable<Uint8Array>, step: () => boolean): void {
    for (const chunk of chunks) if (this.write(chunk) && this.tokens.run(step)) return;
    this.write(new Uint8Array(), true);
    this.tokens.run(step);
  }

  async readAsync(chunks: AsyncIterable<Uint8Array>, step: () => boolean): Promise<void> {
    for await (const chunk of chunks) if (this.write(chunk) && this.tokens.run(step)) return;
    this.read([], step);
  }
}

/** A tokenizer that stands just after the start tag of a whole document's root. */
export function openRoot(bytes: Uint8Array, vocabulary: Vocabulary, place: string): Tokenizer {
  const input = new XmlInput(vocabulary, place);
  input.write(bytes, true);
  for (let token = input.tokens.next(); token !== Token.End; token = input.tokens.next()) {
    if (token === Token.Open) return input.tokens;
  }
  throw new OdfError("malformed-xml", `${place}: there is no root element`);
}
