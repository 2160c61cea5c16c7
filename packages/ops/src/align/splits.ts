/** Recognises a paragraph that was split, or with the versions swapped, paragraphs that were joined. */
import { shareOfSmaller, wordingOf, wordsIn } from "./likeness.js";
import { gapsBetween, matchesOutside, wholeOf } from "./sequence.js";

/** A text that the other version has in several parts. */
export interface Split {
  /** Its index among the wholes. */
  readonly whole: number;
  /** The index of each part, and the place in the whole where it starts. The first starts at 0. */
  readonly parts: readonly { readonly index: number; readonly start: number }[];
}

/** So much of each part must be found in the whole, in order, and so much of the whole in the parts. */
const LEAST_SHARE = 0.6;
/** With more pairs of texts to try than this, none is taken for split. */
const MOST_PAIRS = 250_000;

const keysOf = (text: string): string[] => wordsIn(text).map(([word]) => word.toLowerCase());

/** For each word of `part` that is in `whole` too, in order, its index there. */
function placesIn(whole: readonly string[], part: readonly string[]): Map<number, number> {
  return new Map(matchesOutside(gapsBetween(part, whole), wholeOf(part, whole)));
}

/** The words of a whole that one part takes. */
interface Claim {
  readonly index: number;
  readonly first: number;
  readonly last: number;
  readonly count: number;
}

/** The stretch of the whole, as long as the part, that has the most of it. */
function claimOf(whole: readonly string[], part: readonly string[], index: number): Claim | undefined {
  const votes = new Map<number, number>();
  for (const [at, word] of part.entries())
    for (let place = whole.indexOf(word); place >= 0; place = whole.indexOf(word, place + 1))
      votes.set(place - at, (votes.get(place - at) ?? 0) + 1);
  const [start = 0] = [...votes].sort((a, b) => b[1] - a[1])[0] ?? [];

  // Words may have been added or taken out, so the stretch reaches a little further at both ends.
  const slack = votes.get(start) === part.length ? 0 : Math.ceil(part.length / 4);
  const from = Math.max(start - slack, 0);
  const places = placesIn(whole.slice(from, start + part.length + slack), part);
  const exact = part.flatMap((word, at) => (whole[start + at] === word ? start + at : []));
  const found = exact.length >= places.size ? exact : [...places.values()].map((place) => from + place);
  if (found.length < LEAST_SHARE * part.length) return undefined;
  const first = found === exact ? Math.max(start, 0) : (found[0] as number);
  return { index, first, last: found.at(-1) as number, count: found.length };
}

/** The largest claims that do not overlap, in the order of the whole. */
function disjoint(claims: readonly Claim[]): Claim[] {
  const taken: Claim[] = [];
  for (const claim of claims.toSorted((a, b) => b.count - a.count))
    if (taken.every(({ first, last }) => claim.last < first || claim.first > last)) taken.push(claim);
  return taken.sort((a, b) => a.first - b.first);
}

/** A part starts with its first word, and with the signs before that which it has too. */
function startOf(whole: string, part: string, word: number): number {
  const start = wordsIn(whole)[word]?.index ?? 0;
  const lead = part.slice(0, wordsIn(part)[0]?.index);
  return whole.endsWith(lead, start) ? start - lead.length : start;
}

/** Give only the texts that the other version does not have as they are. */
export function splitsOf(wholes: readonly string[], parts: readonly string[]): Split[] {
  if (parts.length < 2 || wholes.length * parts.length > MOST_PAIRS) return [];
  const wordings = wholes.map(wordingOf);
  const words = wholes.map(keysOf);
  const claims = wholes.map((): Claim[] => []);
  for (const [index, part] of parts.entries()) {
    const own = wordingOf(part);
    const shares = wordings.map((whole) =>
      shareOfSmaller(own.words, whole.words) >= LEAST_SHARE
        ? shareOfSmaller(own.clues, whole.clues) * Math.min(whole.clues.size / own.clues.size, 1)
        : 0,
    );
    const most = Math.max(0, ...shares);
    const best = shares.indexOf(most);
    const claim = most > 0 ? claimOf(words[best] ?? [], keysOf(part), index) : undefined;
    if (claim) claims[best]?.push(claim);
  }

  return claims.flatMap((all, whole) => {
    const taken = disjoint(all);
    const count = taken.reduce((sum, claim) => sum + claim.count, 0);
    if (taken.length < 2 || count < LEAST_SHARE * (words[whole]?.length ?? 0)) return [];
    const startAt = ({ index, first }: Claim): number => startOf(wholes[whole] ?? "", parts[index] ?? "", first);
    return { whole, parts: taken.map((claim, at) => ({ index: claim.index, start: at === 0 ? 0 : startAt(claim) })) };
  });
}
