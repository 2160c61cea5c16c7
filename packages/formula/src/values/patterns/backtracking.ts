/** Runs what re2js cannot, such as lookahead and backreferences, by trying one way after another under a limit. */
import { Unsure } from "../scalar.js";
import type { Parsed } from "./parser.js";
import { WORD_CHARACTERS } from "./sets.js";
import type { Anchor, CharacterSet, Look, Node, Repeat, Spans } from "./tree.js";
import { widthAt } from "./wildcards.js";

/** The most steps for all the matches in one text. */
const MAX_STEPS = 3_000_000;
const LINE_BREAK = /[\n\v\f\r\x85\u2028\u2029]/;
const WORD: CharacterSet = { kind: "set", source: `[${WORD_CHARACTERS}]`, ignoresCase: false };
/** These belong to the character before them. */
const COMBINING: CharacterSet = { kind: "set", source: "[\\p{Grapheme_Extend}\\p{Cf}]", ignoresCase: false };

type Task =
  | Node
  | { readonly kind: "close"; readonly index: number; readonly start: number }
  | { readonly kind: "again"; readonly repeat: Repeat; readonly count: number; readonly start: number };

/** What is left to match. */
interface Tasks {
  readonly task: Task;
  readonly next: Tasks | undefined;
}

/** One way of matching. */
interface Thread {
  tasks: Tasks | undefined;
  position: number;
  spans: Spans;
}

/** Each of these native expressions matches a single character, and so cannot be slow. */
const testers = new WeakMap<CharacterSet, RegExp>();

/** For a search that is given up. */
export function tooSlow(): Unsure {
  return new Unsure("has a regular expression that takes too long to match");
}

/** The search of one text. */
export class Backtracker {
  readonly #parsed: Parsed;
  readonly #text: string;
  #steps = 0;

  constructor(parsed: Parsed, text: string) {
    this.#parsed = parsed;
    this.#text = text;
  }

  /** The first match from a place on. */
  find(from: number): Spans | undefined {
    const { root, groupCount } = this.#parsed;
    const spans = new Array<number>(2 * groupCount + 2).fill(-1);
    for (let start = from; start <= this.#text.length; start += widthAt(this.#text, start)) {
      const thread = this.#run({ kind: "group", body: root, index: 0 }, start, spans);
      if (thread) return thread.spans;
    }
    return undefined;
  }

  #spend(steps: number): void {
    this.#steps += steps;
    if (this.#steps > MAX_STEPS) throw tooSlow();
  }

  /** The first way in which a node matches at a place, and stops at `end` if that is given. */
  #run(node: Node, position: number, spans: Spans, end?: number): Thread | undefined {
    const waiting: Thread[] = [{ tasks: { task: node, next: undefined }, position, spans }];
    for (let thread = waiting.pop(); thread; thread = waiting.pop()) {
      let isAlive = true;
      while (isAlive && thread.tasks) {
        this.#spend(1);
        const { task, next } = thread.tasks;
        thread.tasks = next;
        isAlive = this.#step(task, thread, waiting);
      }
      if (isAlive && (end === undefined || thread.position === end)) return thread;
    }
    return undefined;
  }

  /** Does one task, and says whether the thread goes on. Other ways of doing it are added to `waiting`. */
  #step(task: Task, thread: Thread, waiting: Thread[]): boolean {
    const { tasks: next, position, spans } = thread;
    switch (task.kind) {
      case "set":
        thread.position += widthAt(this.#text, position);
        return this.#isIn(task, position);
      case "anchor":
        return this.#isAt(task.anchor, position);
      case "sequence":
        this.#spend(task.items.length);
        thread.tasks = task.items.reduceRight<Tasks | undefined>((rest, item) => ({ task: item, next: rest }), next);
        return true;
      case "choice":
        this.#spend(task.items.length);
        for (const item of task.items.toReversed()) waiting.push({ tasks: { task: item, next }, position, spans });
        return false;
      case "group":
        thread.tasks = { task: task.body, next: { task: { kind: "close", index: task.index, start: position }, next } };
        return true;
      case "close":
        this.#spend(spans.length >> 3);
        thread.spans = spans.toSpliced(2 * task.index, 2, task.start, position);
        return true;
      case "repeat":
        return this.#repeat(task, 0, thread, waiting);
      case "again":
        // A turn that matched nothing ends a loop that has no other end.
        if (task.start === position && task.count >= task.repeat.least && !Number.isFinite(task.repeat.most))
          return true;
        return this.#repeat(task.repeat, task.count, thread, waiting);
      case "atomic": {
        const inner = this.#run(task.body, position, spans);
        if (inner) Object.assign(thread, { position: inner.position, spans: inner.spans });
        return inner !== undefined;
      }
      case "look":
        return this.#look(task, thread);
      case "backreference":
        return this.#matchAgain(task.index, task.ignoresCase, thread);
    }
  }

  #repeat(repeat: Repeat, count: number, thread: Thread, waiting: Thread[]): boolean {
    if (count >= repeat.most) return true;
    const { tasks: next, position, spans } = thread;
    const again: Task = { kind: "again", repeat, count: count + 1, start: position };
    const more: Tasks = { task: repeat.body, next: { task: again, next } };
    const isOptional = count >= repeat.least;
    if (isOptional) waiting.push({ tasks: repeat.isLazy ? more : next, position, spans });
    if (!isOptional || !repeat.isLazy) thread.tasks = more;
    return true;
  }

  #look({ body, reach, isNegated }: Look, thread: Thread): boolean {
    const { position, spans } = thread;
    let inner = this.#run(body, position, spans, reach === undefined ? undefined : position);
    let start = position;
    for (let distance = 0; !inner && distance < (reach ?? 0) && start > 0; distance++) {
      start = this.#before(start);
      inner = this.#run(body, start, spans, position);
    }
    if (inner) thread.spans = inner.spans;
    return (inner === undefined) === isNegated;
  }

  #matchAgain(group: number, ignoresCase: boolean, thread: Thread): boolean {
    const start = thread.spans[2 * group] ?? -1;
    const wanted = this.#text.slice(start, thread.spans[2 * group + 1]);
    const found = this.#text.slice(thread.position, thread.position + wanted.length);
    this.#spend(wanted.length >> 3);
    thread.position += wanted.length;
    return start >= 0 && (ignoresCase ? wanted.toUpperCase() === found.toUpperCase() : wanted === found);
  }

  #before(position: number): number {
    return position - widthAt(this.#text, position - 2);
  }

  #isIn(set: CharacterSet, position: number): boolean {
    let tester = testers.get(set);
    if (!tester) {
      tester = new RegExp(set.source, set.ignoresCase ? "viy" : "vy");
      testers.set(set, tester);
    }
    tester.lastIndex = position;
    return tester.test(this.#text);
  }

  #isAt(anchor: Anchor, position: number): boolean {
    const text = this.#text;
    if (anchor === "textStart") return position === 0;
    if (anchor === "textEnd") return position === text.length;
    if (anchor === "wordEdge" || anchor === "noWordEdge") return this.#isWordEdge(position) === (anchor === "wordEdge");
    if (text[position - 1] === "\r" && text[position] === "\n") return false;
    if (anchor === "lineStart")
      return position === 0 || (position < text.length && LINE_BREAK.test(text.charAt(position - 1)));
    if (!LINE_BREAK.test(text.charAt(position))) return position === text.length;
    return anchor === "lineEnd" || position + (text.startsWith("\r\n", position) ? 2 : 1) === text.length;
  }

  #isWordEdge(position: number): boolean {
    if (this.#isIn(COMBINING, position)) return false;
    let before = this.#before(position);
    for (; before > 0 && this.#isIn(COMBINING, before); before = this.#before(before)) this.#spend(1);
    return this.#isIn(WORD, position) !== (before >= 0 && this.#isIn(WORD, before));
  }
}
