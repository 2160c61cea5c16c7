/** Compares the paragraphs of two documents word by word. */
import type { OdfDocument } from "@odfsmith/doc";
import { type Gap, gapsBetween, matchesOutside, pairByLikeness } from "../align/sequence.js";
import { WORD } from "../diff/text/inline.js";
import { paragraphsIn } from "./outline.js";
import type { Piece, Redline, State } from "./section.js";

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

/** A removed paragraph has the place that it had, and an empty one shows as "¶". */
export function redlinesOf(a: OdfDocument, b: OdfDocument): Redline[] {
  const [old, now] = [paragraphsIn(a), paragraphsIn(b)];
  const sets = new Map<string | undefined, Set<string>>();
  const setOf = (text: string | undefined): Set<string> => {
    const set = sets.get(text) ?? new Set(text?.slice(0, 2000).split(/\s+/));
    sets.set(text, set);
    return set;
  };
  const likeness = (from: number, to: number): number => {
    const [own, other] = [setOf(old[from]?.text), setOf(now[to]?.text)];
    const share = [...own].filter((word) => other.has(word)).length / Math.max(own.size, other.size);
    return share > 0.2 || old[from]?.place === now[to]?.place ? share : -1;
  };
  const changed = gapsBetween(
    old.map(({ text }) => text),
    now.map(({ text }) => text),
  );
  return changed.flatMap((gap) => {
    const rest = pairByLikeness(gap, likeness);
    const alone = (state: State, paragraphs: typeof old, at: number) =>
      paragraphs.map(({ place, text }) => ({ at, place, pieces: [{ state, text: text || "¶" }] }));
    const paired = [...matchesOutside(rest, gap)].map(([from, to]) => ({
      at: to,
      place: now[to]?.place ?? "",
      pieces: piecesOf(wordsOf(old[from]?.text), wordsOf(now[to]?.text)),
    }));
    return rest
      .flatMap(({ from, fromEnd, to, toEnd }) => [
        ...alone("removed", old.slice(from, fromEnd), to),
        ...alone("added", now.slice(to, toEnd), to),
      ])
      .concat(paired)
      .sort((first, second) => first.at - second.at)
      .filter(({ pieces }) => pieces.some(({ state }) => state !== "same"));
  });
}
