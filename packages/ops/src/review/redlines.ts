/** Compares the paragraphs of two documents word by word. */
import type { OdfDocument } from "@odfsmith/doc";
import { type Gap, gapsBetween, matchesOutside, pairByLikeness } from "../align/sequence.js";
import { WORD } from "../diff/text/inline.js";
import { paragraphsIn } from "./outline.js";
import type { Note, Piece, Redline, State } from "./section.js";

const wordsOf = (text = ""): string[] => text.match(WORD) ?? [];

function piecesOf(old: readonly string[], now: readonly string[]): Piece[] {
  const gaps: Gap[] = [];
  for (const gap of gapsBetween(old, now)) {
    const last = gaps.at(-1);
    // Changes with only a space between them read as one.
    if (last && !old.slice(last.fromEnd, gap.from).join("").trim())
      gaps[gaps.length - 1] = { ...gap, from: last.from, to: last.to };
    else gaps.push(gap);
  }

  const piece = (state: State, words: readonly string[]): Piece => ({ state, text: words.join("") });
  return [
    ...gaps.flatMap((gap, index) => [
      piece("same", old.slice(gaps[index - 1]?.fromEnd ?? 0, gap.from)),
      piece("removed", old.slice(gap.from, gap.fromEnd)),
      piece("added", now.slice(gap.to, gap.toEnd)),
    ]),
    piece("same", old.slice(gaps.at(-1)?.fromEnd ?? 0)),
  ].filter(({ text }) => text);
}

/** Likeness is judged by so many characters at the start of a paragraph. */
const SAMPLE_LENGTH = 2000;

/** Paragraphs in different places must have more than this share of their words in common to be the same one. */
const LEAST_SHARE = 0.2;

/** Gives the share of words that an old and a new paragraph have in common, or -1 if they cannot be a pair. */
function likenessBetween(old: readonly Note[], now: readonly Note[]): (from: number, to: number) => number {
  const sets = new Map<string | undefined, Set<string>>();
  const setOf = (text: string | undefined): Set<string> => {
    const set = sets.get(text) ?? new Set(text?.slice(0, SAMPLE_LENGTH).split(/\s+/));
    sets.set(text, set);
    return set;
  };
  return (from, to) => {
    const oldWords = setOf(old[from]?.text);
    const words = setOf(now[to]?.text);
    const share = [...oldWords].filter((word) => words.has(word)).length / Math.max(oldWords.size, words.size);
    return share > LEAST_SHARE || old[from]?.place === now[to]?.place ? share : -1;
  };
}

/** `at` is the index in the new version that they sort by. */
function wholeParagraphs(state: State, paragraphs: readonly Note[], at: number): (Redline & { at: number })[] {
  return paragraphs.map(({ place, text }) => ({ at, place, pieces: [{ state, text: text || "¶" }] }));
}

/** The paragraphs that differ. A removed one has the place that it had, and an empty one shows as "¶". */
export function redlinesOf(a: OdfDocument, b: OdfDocument): Redline[] {
  const old = paragraphsIn(a);
  const now = paragraphsIn(b);
  const likeness = likenessBetween(old, now);
  const changed = gapsBetween(
    old.map(({ text }) => text),
    now.map(({ text }) => text),
  );

  return changed.flatMap((gap) => {
    const rest = pairByLikeness(gap, likeness);
    const unpaired = rest.flatMap(({ from, fromEnd, to, toEnd }) => [
      ...wholeParagraphs("removed", old.slice(from, fromEnd), to),
      ...wholeParagraphs("added", now.slice(to, toEnd), to),
    ]);
    const paired = [...matchesOutside(rest, gap)].map(([from, to]) => ({
      at: to,
      place: now[to]?.place ?? "",
      pieces: piecesOf(wordsOf(old[from]?.text), wordsOf(now[to]?.text)),
    }));
    return [...unpaired, ...paired]
      .sort((first, second) => first.at - second.at)
      .filter(({ pieces }) => pieces.some(({ state }) => state !== "same"));
  });
}
