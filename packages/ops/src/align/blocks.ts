/** Recognises what is known by its words: paragraphs, list items, the rows and columns of tables, slides and shapes. */
import { remembering, shareInCommon, shareOfSmaller, type Wording, wordingOf } from "./likeness.js";
import { type Keys, type Likeness, Matching, type Versions } from "./matching.js";

/** One item, as far as recognising it needs. */
export interface Block {
  /** Only blocks of one kind can be the same. */
  readonly kind: string;
  /** Equal for blocks that are equal in all. */
  readonly key: string;
  /** A name that stays with it, if it has one. */
  readonly name?: string | undefined;
  text(): string;
}

/** A block that is found in another place must be so alike. */
const LEAST_IF_MOVED = 0.5;
/** A block in its old place is surely the same if so much of the shorter wording is in the longer. */
const LEAST_IF_SURE = 0.45;
/** In a text of so few words, a single edit breaks most pairs of words. */
const FEW_WORDS = 6;

function isSurelySame(a: Wording, b: Wording): boolean {
  const count = Math.min(a.words.size, b.words.size);
  if (count <= 1 || Math.max(a.words.size, b.words.size) <= 2) return true;
  if (count <= FEW_WORDS && shareInCommon(a.words, b.words) >= 0.5) return true;
  return shareOfSmaller(a.clues, b.clues) >= LEAST_IF_SURE;
}

function keysBy({ old, now }: Versions<readonly Block[]>, keyOf: (block: Block) => string | undefined): Keys {
  return { old: (index) => keyOf(old[index] as Block), now: (index) => keyOf(now[index] as Block) };
}

/** Blocks that stand in one place and have little in common are paired too, as unsure. */
export function matchBlocks(blocks: Versions<readonly Block[]>): Matching {
  const { old, now } = blocks;
  const matching = new Matching(old.length, now.length);
  const wordings = {
    old: remembering((index) => wordingOf(old[index]?.text() ?? "")),
    now: remembering((index) => wordingOf(now[index]?.text() ?? "")),
  };
  const likeness: Likeness = (from, to) =>
    old[from]?.kind === now[to]?.kind ? shareInCommon(wordings.old(from).clues, wordings.now(to).clues) : -1;
  const isSure = (from: number, to: number): boolean => isSurelySame(wordings.old(from), wordings.now(to));

  // An empty paragraph is like any other, so it is known by its place alone.
  const isBlank = (block: Block): boolean => block.kind === "paragraph" && !block.text().trim();
  const equal = keysBy(blocks, ({ key }) => key);
  matching.matchUnique(equal, (from) => !isBlank(old[from] as Block));
  matching.matchInOrder(equal);
  matching.matchUnique(keysBy(blocks, ({ kind, text }) => (text().trim() ? `${kind} ${text()}` : undefined)));
  matching.matchUnique(
    keysBy(blocks, ({ kind, name }) => name && `${kind} ${name}`),
    isSure,
  );
  matching.matchEqual(keysBy(blocks, (block) => (isBlank(block) ? undefined : block.key)));

  const clues = {
    old: (index: number) => wordings.old(index).clues,
    now: (index: number) => wordings.now(index).clues,
  };
  matching.matchAlike(clues, likeness, LEAST_IF_MOVED);
  const hasSameName = (from: number, to: number): boolean =>
    old[from]?.name !== undefined && old[from]?.name === now[to]?.name && old[from]?.kind === now[to]?.kind;
  const inPlace = matching.matchInPlace((from, to) => (hasSameName(from, to) ? 1 : likeness(from, to)));
  for (const [from, to] of inPlace) if (!isSure(from, to)) matching.unsure.add(from);
  return matching;
}
