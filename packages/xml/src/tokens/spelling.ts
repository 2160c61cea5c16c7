import type { Bytes } from "../bytes.js";
import { declaredPrefix, intern, type Scope } from "./names.js";

/** A run of bytes that can be recognised again eight at a time. */
export class Pattern {
  readonly text: string;
  readonly length: number;
  readonly #bytes: Uint8Array;
  /** Doubles are equal only if their bits are, bar zeros (no name has NULs) and NaNs (a mere miss). */
  readonly #words: Float64Array;

  constructor(text: string, bytes: Uint8Array) {
    this.text = text;
    this.length = bytes.length;
    this.#bytes = Uint8Array.from(bytes);

    // The last word overlaps the one before it, so that none reaches past the end.
    const view = new DataView(this.#bytes.buffer);
    const wordCount = this.length < 8 ? 0 : Math.ceil(this.length / 8);
    const wordAt = (word: number): number => view.getFloat64(Math.min(word * 8, this.length - 8), true);
    this.#words = Float64Array.from({ length: wordCount }, (_, word) => wordAt(word));
  }

  /** The caller makes sure that `length` bytes follow `at`. */
  isAt(bytes: Bytes, view: DataView, at: number): boolean {
    const length = this.length;
    if (length < 8) {
      const own = this.#bytes;
      for (let index = 0; index < length; index++) if (bytes[at + index] !== own[index]) return false;
      return true;
    }
    const words = this.#words;
    let word = 0;
    for (let offset = 0; offset < length - 8; offset += 8) {
      if (view.getFloat64(at + offset, true) !== words[word++]) return false;
    }
    return view.getFloat64(at + length - 8, true) === words[word];
  }
}

/**
 * A name as one file spells it. Office XML is very regular, so each spelling remembers which names
 * came after it, and the tokenizer tries those before it scans and looks up a name.
 */
export class Spelling {
  readonly pattern: Pattern;
  readonly prefix: string;
  readonly local: string;
  /** The prefix that it binds, if it is a namespace declaration. */
  readonly declares: string | undefined;
  /** The elements that were met directly inside this one. */
  readonly children: Spelling[] = [];
  /** An element's first attributes, or the attributes that follow an attribute. */
  readonly followers: Spelling[] = [];
  /** Values met for this attribute, if someone asked for them as words. */
  readonly words: Pattern[] = [];
  /** As an attribute, it is in no namespace that a scope decides. */
  readonly #isFixed: boolean;
  #scope: Scope | undefined;
  #name = "";

  constructor(text: string, bytes: Uint8Array) {
    this.pattern = new Pattern(text, bytes);
    const colon = text.indexOf(":");
    this.prefix = text.slice(0, Math.max(colon, 0));
    this.local = text.slice(colon + 1);
    this.declares = declaredPrefix(text);
    this.#isFixed = this.prefix === "" || this.declares !== undefined;
  }

  /** The canonical name, or undefined if the prefix is not bound. */
  resolve(scope: Scope, isAttribute: boolean): string | undefined {
    if (isAttribute && this.#isFixed) return this.pattern.text;
    if (scope === this.#scope) return this.#name;
    const uri = scope.uriOf(this.prefix);
    if (uri === undefined) return undefined;
    this.#scope = scope;
    this.#name = intern(scope.vocabulary.name(uri, this.local));
    return this.#name;
  }
}

const MAX_GUESSES = 8;

/** Adds to a short list of guesses. Once it is full, the last place takes turns. */
export function rememberGuess<T>(guesses: T[], guess: T): T {
  guesses[Math.min(guesses.length, MAX_GUESSES - 1)] = guess;
  return guess;
}
