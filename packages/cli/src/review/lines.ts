/** A review as lines for a terminal. */
import type { Piece, Section } from "@odfsmith/ops";
import { type Paint, printable } from "../terminal.js";

/** So many characters of unchanged text stand on each side of a change. */
const CONTEXT = 40;

function shortened(text: string, isFirst: boolean, isLast: boolean): string {
  const characters = [...text];
  if (characters.length <= CONTEXT * (isFirst || isLast ? 1.25 : 2.5)) return text;
  const head = characters
    .slice(0, CONTEXT)
    .join("")
    .replace(/(?<=\S) +\S*$/, "");
  const tail = characters
    .slice(-CONTEXT)
    .join("")
    .replace(/^\S* +(?=\S)/, "");
  return `${isFirst ? "" : `${head} `}…${isLast ? "" : ` ${tail}`}`;
}

/** The marks are those of `git diff --word-diff`. */
function inContext(pieces: readonly Piece[], paint: Paint): string {
  const spelled = pieces.map(({ state, text }, index) => {
    if (state === "same") return printable(shortened(text, index === 0, index === pieces.length - 1));
    return state === "added" ? paint("green", `{+${printable(text)}+}`) : paint("red", `[-${printable(text)}-]`);
  });
  return spelled.join("");
}

export function asLines(sections: readonly Section[], paint: Paint): string {
  const line = (place: string, text: string): string => `${paint("cyan", printable(place))}  ${text}\n`;
  return sections
    .flatMap(({ notes, cells, redlines }) => [
      ...redlines.map(({ place, pieces }) => line(place, inContext(pieces, paint))),
      ...[...notes, ...cells].map(({ place, text }) => line(place, printable(text))),
    ])
    .join("");
}

export function asStat(sections: readonly Section[], paint: Paint): string {
  return sections
    .map(({ title, counts }) => `${paint("cyan", printable(title))}  ${printable(counts.join(", "))}\n`)
    .join("");
}
