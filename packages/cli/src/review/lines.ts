/** A review as lines for a terminal. */
import type { Piece, Section } from "@odfsmith/ops";
import { type Paint, printable } from "../terminal.js";

/** So many characters of unchanged text stand on each side of a change. */
const CONTEXT = 40;

/** Cuts unchanged text down to what is next to a change. No change stands before the first piece, or after the last. */
function shortened(text: string, { isFirst, isLast }: { isFirst: boolean; isLast: boolean }): string {
  const characters = [...text];
  const keptEnds = isFirst || isLast ? 1 : 2;
  // A cut has to save enough to be worth its mark.
  if (characters.length <= CONTEXT * keptEnds * 1.25) return text;

  const head = characters.slice(0, CONTEXT).join("");
  const tail = characters.slice(-CONTEXT).join("");
  // The word at each cut may be half of one, so it goes too.
  const before = isFirst ? "" : `${head.replace(/(?<=\S) +\S*$/, "")} `;
  const after = isLast ? "" : ` ${tail.replace(/^\S* +(?=\S)/, "")}`;
  return `${before}…${after}`;
}

/** The marks are those of `git diff --word-diff`. */
function inContext(pieces: readonly Piece[], paint: Paint): string {
  const spelled = pieces.map(({ state, text }, index) => {
    if (state === "added") return paint("green", `{+${printable(text)}+}`);
    if (state === "removed") return paint("red", `[-${printable(text)}-]`);
    return printable(
      shortened(text, { isFirst: index === 0 && pieces.length > 1, isLast: index === pieces.length - 1 }),
    );
  });
  return spelled.join("");
}

/** A line for each difference, led by its place. Empty if there is none. */
export function asLines(sections: readonly Section[], paint: Paint): string {
  const line = (place: string, text: string): string => `${paint("cyan", printable(place))}  ${text}\n`;
  return sections
    .flatMap(({ notes, cells, redlines }) => [
      ...redlines.map(({ place, pieces, from }) =>
        line(place, (from ? `moved from ${printable(from)}: ` : "") + inContext(pieces, paint)),
      ),
      ...[...notes, ...cells].map(({ place, text }) => line(place, printable(text))),
    ])
    .join("");
}

/** A line for each section, which says only how much has changed in it. */
export function asStat(sections: readonly Section[], paint: Paint): string {
  return sections
    .map(({ title, counts }) => `${paint("cyan", printable(title))}  ${printable(counts.join(", "))}\n`)
    .join("");
}
