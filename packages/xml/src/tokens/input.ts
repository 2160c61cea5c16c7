import { Transcoder } from "../encoding.js";
import { DEFAULT_LIMITS } from "../limits.js";
import type { Vocabulary } from "./names.js";
import { Token, Tokenizer } from "./tokenizer.js";

/** So much of a chunk is joined to what was left of the one before. The rest is then read where it lies. */
const SEAM = 1 << 14;

/** Brings a document, whole or in chunks and in any encoding, to a tokenizer. */
export class XmlInput {
  readonly tokens: Tokenizer;
  readonly #transcoder: Transcoder;
  #waiting: Uint8Array[] = [];
  #waitingSize = 0;

  constructor(vocabulary: Vocabulary, place: string, limits = DEFAULT_LIMITS) {
    this.tokens = new Tokenizer(vocabulary, place, limits);
    this.#transcoder = new Transcoder(place);
  }

  /** Adds a chunk, and runs `step` over it as `Tokenizer.run` does. Returns whether the steps are done. */
  push(chunk: Uint8Array, step: () => boolean, final = false): boolean {
    const bytes = this.#transcoder.convert(chunk, final);
    if (final || bytes.length < 4 * SEAM) return this.#run(bytes, step, final);
    return this.#run(bytes.subarray(0, SEAM), step, false) || this.#run(bytes.subarray(SEAM), step, false);
  }

  /** Runs `step` over a whole document, or what is left of it. */
  read(chunks: readonly Uint8Array[], step: () => boolean): void {
    for (const chunk of chunks.slice(0, -1)) if (this.push(chunk, step)) return;
    this.push(chunks.at(-1) ?? new Uint8Array(), step, true);
  }

  /** As `read`. It takes no more chunks once the steps are done. */
  async readAsync(chunks: AsyncIterable<Uint8Array>, step: () => boolean): Promise<void> {
    for await (const chunk of chunks) if (this.push(chunk, step)) return;
    this.read([], step);
  }

  #run(bytes: Uint8Array, step: () => boolean, final: boolean): boolean {
    const { tokens } = this;
    this.#waiting.push(bytes);
    this.#waitingSize += bytes.length;
    // A step that was cut short starts over, so waiting for twice the input keeps long ones linear.
    if (!final && this.#waitingSize <= tokens.bytes.length - tokens.position) return false;
    tokens.feed(this.#waiting, final);
    this.#waiting = [];
    this.#waitingSize = 0;
    return tokens.run(step);
  }
}

/** A tokenizer that stands just after the start tag of a whole document's root. */
export function openRoot(bytes: Uint8Array, vocabulary: Vocabulary, place: string, limits = DEFAULT_LIMITS): Tokenizer {
  const input = new XmlInput(vocabulary, place, limits);
  input.read([bytes], () => input.tokens.next() !== Token.Open);
  return input.tokens;
}
