/** Plain text and wildcards. They need no engine: what lies between two "*" is best matched as early as it can be. */
import { Unsure } from "../scalar.js";

/** What lies between two "*": texts, with a "?" between each two. */
type Segment = readonly string[];

/** The most characters that a search with "?" may have to compare. */
const MAX_COMPARISONS = 100_000_000;

/** Lower case, with every character in its place. */
function foldInPlace(text: string): string {
  if (!/[İΣς]/.test(text)) return text.toLowerCase();
  return text
    .replace(/[Σς]/g, "σ")
    .split("İ")
    .map((part) => part.toLowerCase())
    .join("İ");
}

/** How many UTF-16 units the character at a place has. */
export function widthAt(text: string, index: number): number {
  return (text.codePointAt(index) ?? 0) > 0xffff ? 2 : 1;
}

/** Where a segment ends if it starts at `start`, or -1. */
function endOf(segment: Segment, text: string, start: number): number {
  let position = start;
  for (let index = 0; index < segment.length; index++) {
    if (index > 0) position += widthAt(text, position);
    const part = segment[index] ?? "";
    if (position > text.length || !text.startsWith(part, position)) return -1;
    position += part.length;
  }
  return position;
}

/** Where a segment first matches, or -1. */
function startOf(segment: Segment, text: string, from: number): number {
  const head = segment[0] ?? "";
  if (segment.length === 1) return from > text.length ? -1 : text.indexOf(head, from);
  for (let start = from; start < text.length; start += widthAt(text, start)) {
    start = text.indexOf(head, start);
    if (start < 0 || endOf(segment, text, start) >= 0) return start;
  }
  return -1;
}

/** Whether a segment matches the end of a text, from `from` on. */
function endsWith(segment: Segment, text: string, from: number): boolean {
  let position = text.length;
  for (let index = segment.length - 1; index >= 0; index--) {
    position -= segment[index]?.length ?? 0;
    if (index > 0) position -= widthAt(text, position - 2);
  }
  return position >= from && endOf(segment, text, position) === text.length;
}

/** "?" is any character, "*" any run of them, and "~" makes the next of these three plain. */
export class Wildcards {
  readonly #segments: readonly Segment[];
  readonly #ignoresCase: boolean;
  /** The most characters that are compared for each character of a text. */
  readonly #cost: number;

  private constructor(segments: readonly Segment[], ignoresCase: boolean, cost: number) {
    this.#segments = segments;
    this.#ignoresCase = ignoresCase;
    this.#cost = cost;
  }

  /** A text in which no character is special. */
  static plain(source: string, ignoresCase: boolean): Wildcards {
    return new Wildcards([[ignoresCase ? foldInPlace(source) : source]], ignoresCase, 0);
  }

  static parse(source: string, ignoresCase: boolean): Wildcards {
    const segments: Segment[] = [];
    let segment: string[] = [];
    let part = "";
    for (const [token] of (ignoresCase ? foldInPlace(source) : source).matchAll(/~[*?~]|[^*?~]+|./g)) {
      if (token !== "*" && token !== "?") {
        part += token.length === 2 && token[0] === "~" ? token[1] : token;
        continue;
      }
      segment.push(part);
      part = "";
      if (token === "?") continue;
      segments.push(segment);
      segment = [];
    }
    segments.push([...segment, part]);
    return new Wildcards(segments, ignoresCase, source.includes("?") ? source.length : 0);
  }

  indexIn(original: string, from = 0): number {
    const text = this.#prepared(original);
    const first = this.#segments[0] ?? [];
    const start = startOf(first, text, from);
    return start >= 0 && this.#skip(text, endOf(first, text, start), this.#segments.length) >= 0 ? start : -1;
  }

  matchesWhole(original: string): boolean {
    const text = this.#prepared(original);
    const last = this.#segments.length - 1;
    const afterFirst = endOf(this.#segments[0] ?? [], text, 0);
    if (last === 0 || afterFirst < 0) return afterFirst === text.length;
    const position = this.#skip(text, afterFirst, last);
    return position >= 0 && endsWith(this.#segments[last] ?? [], text, position);
  }

  #prepared(text: string): string {
    if (text.length * this.#cost > MAX_COMPARISONS) throw new Unsure("has wildcards that take too long to match");
    return this.#ignoresCase ? foldInPlace(text) : text;
  }

  /** Matches the segments from the second up to `end`, and returns where they stop, or -1. */
  #skip(text: string, from: number, end: number): number {
    let position = from;
    for (let index = 1; index < end; index++) {
      const segment = this.#segments[index] ?? [];
      const start = startOf(segment, text, position);
      if (start < 0) return -1;
      position = endOf(segment, text, start);
    }
    return position;
  }
}
