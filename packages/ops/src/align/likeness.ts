/** How alike two sets are: what both have, as a share of the larger one. Two empty sets give 0. */
export function shareInCommon<Value>(a: ReadonlySet<Value>, b: ReadonlySet<Value>): number {
  let common = 0;
  for (const value of a) if (b.has(value)) common++;
  return common / Math.max(a.size, b.size, 1);
}

/** A text is judged by so many of its first characters. */
const SAMPLED_LENGTH = 4000;

/** What a text is recognised by. */
export interface Wording {
  readonly words: ReadonlySet<string>;
  /** Its words, and each two that follow one another. Unrelated texts share many words, but few such pairs. */
  readonly clues: ReadonlySet<string>;
}

/** Scripts without spaces count by the character. */
const WORDS = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}]|[\p{L}\p{N}\p{M}]+/gu;

/** The words of a text, with their places. Signs and spaces do not count. */
export const wordsIn = (text: string): RegExpExecArray[] => [...text.matchAll(WORDS)];

/** Letter case does not count. */
export function wordingOf(text: string): Wording {
  const words = text.slice(0, SAMPLED_LENGTH).toLowerCase().match(WORDS) ?? [];
  const pairs = words.slice(1).map((word, index) => `${words[index]} ${word}`);
  return { words: new Set(words), clues: new Set([...words, ...pairs]) };
}

/** What both have, as a share of the smaller set. It is high where one text was only added to, or cut. */
export function shareOfSmaller<Value>(a: ReadonlySet<Value>, b: ReadonlySet<Value>): number {
  return (shareInCommon(a, b) * Math.max(a.size, b.size)) / Math.max(Math.min(a.size, b.size), 1);
}

/** Gives what `make` gives, and asks it once for each index. */
export function remembering<Value>(make: (index: number) => Value): (index: number) => Value {
  const known = new Map<number, Value>();
  return (index) => {
    const value = known.get(index) ?? make(index);
    known.set(index, value);
    return value;
  };
}
