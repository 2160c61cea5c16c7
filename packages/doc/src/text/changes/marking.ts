/** Marks how an edited paragraph differs from what it was, word by word. */
import type { Markup } from "@odfsmith/xml";
import { loadDiff } from "../../lazy.cjs";
import { Item } from "../model/item.js";
import { bareCopy, CHANGE_ID, changeMark } from "./regions.js";

/** Keeps the records of one author's changes. */
export interface Recorder {
  /** Adds the record of an insertion or a deletion, and gives its id. */
  record(name: string, content: readonly Markup[]): string;
  /** The ids of the author's insertions. As in office suites, deleting what those hold leaves no trace. */
  readonly insertions: ReadonlySet<string>;
  /** Hears of one of them that has no text left. */
  withdraw(id: string): void;
}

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

const idOf = ({ attributes }: Markup): string => attributes[CHANGE_ID] ?? "";

/** The letters within some insertions, which may have begun in an earlier paragraph. */
function insertedLetters(letters: readonly Item[], insertions: ReadonlySet<string>): Set<Item> {
  const idsAt = (name: string): string[] =>
    letters.filter(({ tag }) => tag.name === name && insertions.has(idOf(tag))).map(({ tag }) => idOf(tag));
  const starts = idsAt("text:change-start");
  const open = new Set(idsAt("text:change-end").filter((id) => !starts.includes(id)));
  const inserted = new Set<Item>();
  for (const item of letters) {
    if (item.tag.name === "text:change-start" && insertions.has(idOf(item.tag))) open.add(idOf(item.tag));
    else if (item.tag.name === "text:change-end") open.delete(idOf(item.tag));
    else if (open.size > 0) inserted.add(item);
  }
  return inserted;
}

function withoutEmptyInsertions(marks: readonly Markup[], recorder: Recorder): Markup[] {
  const kept: Markup[] = [];
  for (const mark of marks) {
    const last = kept.at(-1);
    if (last && idOf(last) === idOf(mark) && recorder.insertions.has(idOf(mark))) {
      kept.pop();
      recorder.withdraw(idOf(mark));
    } else kept.push(mark);
  }
  return kept;
}

/** A deletion is cut at each earlier mark, so that every piece comes back on its own side of it. */
function deletionMarks(letters: readonly Item[], earlier: Marks, markFor: (piece: Item[]) => Markup[]): Markup[] {
  const marks: Markup[] = [];
  let start = 0;
  for (let end = 1; end <= letters.length; end++) {
    if (end < letters.length && earlier.before(letters[end]).length === 0) continue;
    marks.push(...earlier.before(letters[start]), ...markFor(letters.slice(start, end)));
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
export function withDifferencesMarked(old: Markup, changed: Markup, recorder: Recorder): Markup {
  const oldLetters = lettersOf(old);
  const newLetters = lettersOf(changed).filter((item) => !isChangeMark(item));
  const before = oldLetters.filter(isCompared);
  const after = newLetters.filter(isCompared);
  const earlier = Marks.of(oldLetters);
  const own = insertedLetters(oldLetters, recorder.insertions);
  const deletionOf = (piece: Item[]): Markup[] => {
    if (own.has(piece[0] as Item)) return [];
    return [changeMark("text:change", recorder.record("text:deletion", [paragraphWith(bareCopy(old), piece)]))];
  };

  const marks = new Marks();
  let from = 0;
  let to = 0;
  for (const { added, removed, value } of differencesOf(unitsOf(before), unitsOf(after))) {
    const count = value.reduce((sum, { items }) => sum + items.length, 0);
    if (removed) marks.add(after[to], deletionMarks(before.slice(from, from + count), earlier, deletionOf));
    else if (added) {
      const id = recorder.record("text:insertion", []);
      const passed = takePassed(earlier.before(before[from]), from > 0 && from === before.length);
      marks.add(after[to], [...passed, changeMark("text:change-start", id)]);
      marks.add(after[to + count], [changeMark("text:change-end", id)]);
    } else for (let step = 0; step < count; step++) marks.add(after[to + step], earlier.before(before[from + step]));
    if (!added) from += count;
    if (!removed) to += count;
  }
  marks.add(undefined, earlier.before(undefined));

  const itemsBefore = (letter: Item | undefined): Item[] =>
    withoutEmptyInsertions(marks.before(letter), recorder).map((mark) => new Item("other", mark));
  const marked = [...newLetters.flatMap((letter) => [...itemsBefore(letter), letter]), ...itemsBefore(undefined)];
  return oldLetters.some(isChangeMark) || marked.some(isChangeMark) ? paragraphWith(changed, marked) : changed;
}
