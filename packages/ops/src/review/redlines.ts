/** Compares the paragraphs of two documents word by word. */
import type { OdfDocument } from "@odfsmith/doc";
import { type Block, matchBlocks } from "../align/blocks.js";
import { NONE } from "../align/matching.js";
import { type Gap, gapsBetween } from "../align/sequence.js";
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

const blockOf = ({ text }: Note): Block => ({ kind: "paragraph", key: text, text: () => text });

const whole = (state: State, { place, text }: Note): Redline => ({ place, pieces: [{ state, text: text || "¶" }] });

/** The paragraphs that differ. A removed one has the place that it had, and an empty one shows as "¶". */
export function redlinesOf(a: OdfDocument, b: OdfDocument): Redline[] {
  const old = paragraphsIn(a);
  const now = paragraphsIn(b);
  const matching = matchBlocks({ old: old.map(blockOf), now: now.map(blockOf) });
  // What has little in common is the same paragraph only if it has the same place.
  for (const from of matching.unsure) {
    const partner = now[matching.partners[from] as number];
    if (partner && partner.place !== old[from]?.place && partner.text !== old[from]?.text) matching.release(from);
  }
  const moved = new Set(matching.moved().map(([, to]) => to));
  const removed = new Map(
    matching
      .gaps()
      .map(({ from, fromEnd, to }) => [
        to,
        old.slice(from, fromEnd).filter((_, step) => matching.partners[from + step] === NONE),
      ]),
  );

  return [...now, undefined].flatMap((own, to) => {
    const gone = (removed.get(to) ?? []).map((each) => whole("removed", each));
    const source = old[matching.sources[to] ?? NONE];
    if (!own || (source?.text === own.text && !moved.has(to))) return gone;
    if (!source) return [...gone, whole("added", own)];
    const pieces = piecesOf(wordsOf(source.text), wordsOf(own.text));
    return [...gone, { place: own.place, pieces, ...(moved.has(to) && { from: source.place }) }];
  });
}
