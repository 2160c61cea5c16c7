/** Marks how an edited paragraph differs from what it was, word by word. */
import type { Markup } from "@odfsmith/xml";
import { loadDiff } from "../../lazy.cjs";
import { Item } from "../model/item.js";
import { bareCopy, changeMark } from "./regions.js";

/** Keeps the record of an insertion or a deletion, and gives its id. */
type Recorder = (name: string, content: readonly Markup[]) => string;

/** A word, or one sign or object. */
interface Unit {
  key: string;
  readonly items: Item[];
}

/** Beyond so many differing words, a paragraph counts as rewritten. */
const MOST_EDITS = 500;

const isChangeMark = ({ tag }: Item): boolean => /^text:change(-start|-end)?$/.test(tag.name);
/** Marks and comments are no text, so adding or removing one is no change. */
const isCompared = ({ kind, tag }: Item): boolean =>
  kind !== "comment" && kind !== "commentEnd" && (kind !== "other" || tag.name === "text:note");
const isWord = (text: string): boolean => /^[\p{L}\p{N}\p{M}]+$/u.test(text);

/** The items of a paragraph, with each letter by itself. */
function lettersOf(paragraph: Markup): Item[] {
  return new Item("paragraph", paragraph).children.items.flatMap((item) =>
    item.kind === "text" ? [...item.text].map((letter) => Item.text(letter, item.chain)) : item,
  );
}

/** Neighbouring letters become runs again, so that their spaces are spelled as usual. */
function paragraphWith(tag: Markup, letters: readonly Item[]): Markup {
  const runs: Item[] = [];
  for (const item of letters) {
    const last = runs.at(-1);
    if (item.kind !== "text") runs.push(item);
    else if (last?.kind === "text" && last.chain === item.chain) last.text += item.text;
    else runs.push(Item.text(item.text, item.chain));
  }
  const paragraph = new Item("paragraph", { ...tag, children: [] });
  paragraph.edit().splice(0, 0, runs);
  return paragraph.toMarkup();
}

/** A word that a change of format runs through is still one word. */
function unitsOf(letters: readonly Item[]): Unit[] {
  const units: Unit[] = [];
  let isInWord = false;
  for (const item of letters.filter(isCompared)) {
    const last = units.at(-1);
    const key = item.kind === "text" ? item.text : JSON.stringify(item.tag);
    if (last && isInWord && isWord(key)) {
      last.key += key;
      last.items.push(item);
    } else units.push({ key, items: [item] });
    isInWord = isWord(key);
  }
  return units;
}

/** The marks of changes by the letter that they stand before. Those at the end stand before `undefined`. */
class Marks {
  readonly #lists = new Map<Item | undefined, Markup[]>();

  static of(letters: readonly Item[]): Marks {
    const marks = new Marks();
    let waiting: Markup[] = [];
    for (const item of letters) {
      if (isChangeMark(item)) waiting.push(item.tag);
      if (!isCompared(item)) continue;
      marks.add(item, waiting);
      waiting = [];
    }
    marks.add(undefined, waiting);
    return marks;
  }

  before(letter: Item | undefined): Markup[] {
    return this.#lists.get(letter) ?? [];
  }

  add(letter: Item | undefined, marks: readonly Markup[]): void {
    if (marks.length > 0) this.#lists.set(letter, [...this.before(letter), ...marks]);
  }
}

/** A deletion is cut at each earlier mark, so that every piece comes back on its own side of it. */
function deletionMarks(old: Markup, letters: readonly Item[], earlier: Marks, record: Recorder): Markup[] {
  const marks: Markup[] = [];
  let start = 0;
  for (let end = 1; end <= letters.length; end++) {
    if (end < letters.length && earlier.before(letters[end]).length === 0) continue;
    const gone = paragraphWith(bareCopy(old), letters.slice(start, end));
    marks.push(...earlier.before(letters[start]), changeMark("text:change", record("text:deletion", [gone])));
    start = end;
  }
  return marks;
}

/** Takes out the earlier marks at a place that new text goes after: those of what lies before it. */
function takePassed(marks: Markup[], isAtEnd: boolean): Markup[] {
  const isPassed = ({ name }: Markup): boolean => name === "text:change-end" || (name === "text:change" && !isAtEnd);
  return marks.splice(0, marks.findLastIndex(isPassed) + 1);
}

function differencesOf(before: Unit[], after: Unit[]): { added: boolean; removed: boolean; value: Unit[] }[] {
  const options = { comparator: (a: Unit, b: Unit) => a.key === b.key, maxEditLength: MOST_EDITS };
  const parts = loadDiff().diffArrays(before, after, options) ?? [
    { removed: true, added: false, value: before },
    { removed: false, added: true, value: after },
  ];
  return parts.filter(({ value }) => value.length > 0);
}

/** The marks of earlier changes keep their places in the old text, wherever the edit has left them. */
export function withDifferencesMarked(old: Markup, changed: Markup, record: Recorder): Markup {
  const oldLetters = lettersOf(old);
  const newLetters = lettersOf(changed).filter((item) => !isChangeMark(item));
  const before = oldLetters.filter(isCompared);
  const after = newLetters.filter(isCompared);
  const earlier = Marks.of(oldLetters);
  const marks = new Marks();
  let from = 0;
  let to = 0;
  for (const { added, removed, value } of differencesOf(unitsOf(before), unitsOf(after))) {
    const count = value.reduce((sum, { items }) => sum + items.length, 0);
    if (removed) marks.add(after[to], deletionMarks(old, before.slice(from, from + count), earlier, record));
    else if (added) {
      const id = record("text:insertion", []);
      const passed = takePassed(earlier.before(before[from]), from > 0 && from === before.length);
      marks.add(after[to], [...passed, changeMark("text:change-start", id)]);
      marks.add(after[to + count], [changeMark("text:change-end", id)]);
    } else for (let step = 0; step < count; step++) marks.add(after[to + step], earlier.before(before[from + step]));
    if (!added) from += count;
    if (!removed) to += count;
  }
  marks.add(undefined, earlier.before(undefined));

  const itemsBefore = (letter: Item | undefined): Item[] => marks.before(letter).map((mark) => new Item("other", mark));
  const marked = [...newLetters.flatMap((letter) => [...itemsBefore(letter), letter]), ...itemsBefore(undefined)];
  return marked.some(isChangeMark) ? paragraphWith(changed, marked) : changed;
}
