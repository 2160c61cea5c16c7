/** What is left of a pattern after each event, by James Clark's algorithm. Results are remembered on the states. */

import { contains, type Name } from "../grammar/patterns.js";
import { remembered } from "../support/collections.js";
import { alternativesOf, type Entry, Kind, type Opening, type State, States, type Step } from "./states.js";

/** The matches of up to so many leaves fit into the bits of a small integer. */
const MAX_BITS = 30;

/** The leaves of a kind that may come next. Attributes may come in any order. */
export function leavesOf(state: State, kind: Kind, found = new Set<State>(), seen = new Set<State>()): Set<State> {
  if (state.kind === kind) return found.add(state);
  if (state.a === state || seen.has(state)) return found;
  seen.add(state);
  leavesOf(state.a, kind, found, seen);
  const mustWait = state.kind === Kind.Group && kind !== Kind.Attribute && !state.a.isNullable;
  return mustWait ? found : leavesOf(state.b, kind, found, seen);
}

/** The steps of the automaton. They run for every token, and mostly find an answer that they gave before. */
export class Derivatives extends States {
  /** Undefined if no element of that name may come. `name` must be the same object each time. */
  enter(state: State, name: Name): Entry | undefined {
    state.entries ??= new Map();
    const known = state.entries.get(name);
    if (known || state.entries.has(name)) return known;
    const entry = this.#entryOf(this.#opens(state, name, "next"));
    state.entries.set(name, entry);
    return entry;
  }

  /** `enter`, as if all that must come before the element had. */
  enterEarly(state: State, name: Name): Entry | undefined {
    return this.#entryOf(this.#opens(state, name, "later"));
  }

  /** How the parent goes on after an element whose content has come to `state`. If that is not complete, in any way. */
  leave(state: State, { rests }: Entry): State {
    if (rests.length === 1 && rests[0]) return rests[0];
    state.exits ??= exitsOf(state);
    let rest = this.notAllowed;
    for (const exit of state.exits) rest = this.choice(rest, rests[exit] ?? this.notAllowed);
    return rest;
  }

  /** Its leaves are the attributes of that name that may still come. */
  attributeStep(state: State, name: Name): Step {
    state.attributeSteps ??= new Map();
    let step = state.attributeSteps.get(name);
    if (!step) {
      const leaves = [...leavesOf(state, Kind.Attribute)].filter(({ names }) => names && contains(names, name));
      step = { leaves, next: new Map() };
      state.attributeSteps.set(name, step);
    }
    return step;
  }

  /** Its leaves are the data, values and lists that may come next. Where there are none, the text need not be read. */
  textStep(state: State): Step {
    state.textStep ??= { leaves: [...leavesOf(state, Kind.Datum)], next: new Map() };
    return state.textStep;
  }

  /** The state after an attribute, or a text, that matches those of the step's leaves for which `matches` holds. */
  take(state: State, step: Step, matches: (leaf: State) => boolean): State {
    const key = matchKey(step.leaves, matches);
    let result = step.next.get(key);
    if (!result) {
      result = this.#past(state, matchedBy(key, step.leaves), step === state.textStep ? "text" : "attribute");
      step.next.set(key, result);
    }
    return result;
  }

  /** After the last attribute. It is `notAllowed` if one is missing. */
  close(state: State): State {
    state.closed ??= this.#withoutAttributes(state);
    return state.closed;
  }

  /** `close`, as if the attributes that are missing had been given. */
  closeAnyway(state: State): State {
    const { kind, a, b } = state;
    if (kind === Kind.Attribute) return this.empty;
    if (a === state || state.closed === state) return state;
    return this.#rebuild(kind, this.closeAnyway(a), this.closeAnyway(b));
  }

  #withoutAttributes(state: State): State {
    const { kind, a, b } = state;
    if (kind === Kind.Attribute) return this.notAllowed;
    return a === state ? state : this.#rebuild(kind, this.close(a), this.close(b));
  }

  #rebuild(kind: Kind, a: State, b: State): State {
    if (kind === Kind.Choice) return this.choice(a, b);
    if (kind === Kind.After) return this.after(a, b);
    return kind === Kind.OneOrMore ? this.oneOrMore(a) : this.both(kind, a, b);
  }

  /** What is left of a repetition of which `rest` is left in this round. */
  #thenAgain(rest: State, repetition: State): State {
    return this.both(Kind.Group, rest, this.choice(repetition, this.empty));
  }

  /** The derivative for a text or an attribute that matches some leaves. Shared parts are visited once. */
  #past(start: State, matched: ReadonlySet<State>, event: "text" | "attribute"): State {
    const known = new Map<State, State>();
    const past = (state: State): State => {
      if (state.a !== state) return remembered(known, state, () => pastParts(state));
      if (matched.has(state)) return this.empty;
      return event === "text" && state.kind === Kind.Text ? state : this.notAllowed;
    };
    const pastParts = (state: State): State => {
      const { kind, a, b } = state;
      if (kind === Kind.Choice) return this.choice(past(a), past(b));
      if (kind === Kind.After) return this.after(past(a), b);
      if (kind === Kind.OneOrMore) return this.#thenAgain(past(a), state);

      // To attributes, a group is an interleave. A text can go to its second part only by leaving out the first.
      let inSecond = this.notAllowed;
      if (kind === Kind.Interleave || event === "attribute") inSecond = this.both(kind, a, past(b));
      else if (a.isNullable) inSecond = past(b);
      return this.choice(this.both(kind, past(a), b), inSecond);
    };
    return past(start);
  }

  /** The ways to take an element: as the next one, or also as a later one, passing over what must come before it. */
  #opens(state: State, name: Name, when: "next" | "later"): Opening[] {
    if (state.a === state) {
      const { kind, names } = state;
      const isMatch = kind === Kind.Element && names && contains(names, name);
      return isMatch ? [{ content: this.contentOf(state), rest: this.empty }] : [];
    }

    // Choices of elements are many and cheap; it is what lies around them that is worth remembering.
    if (when === "later" || state.kind === Kind.Choice) return this.#opensInParts(state, name, when);
    state.opens ??= new Map();
    return remembered(state.opens, name, () => this.#opensInParts(state, name, when));
  }

  #opensInParts(state: State, name: Name, when: "next" | "later"): Opening[] {
    const { kind, a, b } = state;
    if (kind === Kind.Choice) return [...this.#opens(a, name, when), ...this.#opens(b, name, when)];

    const within = (part: State, follow: (rest: State) => State): Opening[] =>
      this.#opens(part, name, when).map(({ content, rest }) => ({ content, rest: follow(rest) }));
    if (kind === Kind.After) return within(a, (rest) => this.after(rest, b));
    if (kind === Kind.OneOrMore) return within(a, (rest) => this.#thenAgain(rest, state));

    let inSecond: Opening[] = [];
    if (kind === Kind.Interleave) inSecond = within(b, (rest) => this.both(kind, a, rest));
    else if (a.isNullable || when === "later") inSecond = this.#opens(b, name, when);
    return [...within(a, (rest) => this.both(kind, rest, b)), ...inSecond];
  }

  /** Ways with the same content are one, and so are ways with the same rest. Mostly one is left, and needs no exit. */
  #entryOf(openings: readonly Opening[]): Entry | undefined {
    const addChoice = (choices: Map<State, State>, key: State, alternative: State): void => {
      choices.set(key, this.choice(choices.get(key) ?? this.notAllowed, alternative));
    };
    const restsByContent = new Map<State, State>();
    for (const { content, rest } of openings) {
      if (content !== this.notAllowed) addChoice(restsByContent, content, rest);
    }
    const contentsByRest = new Map<State, State>();
    for (const [content, rest] of restsByContent) addChoice(contentsByRest, rest, content);

    const rests = [...contentsByRest.keys()];
    const contents = [...contentsByRest.values()];
    if (contents.length < 2) return contents[0] && { content: contents[0], rests };
    const marked = contents.map((content, index) => this.after(content, this.exit(index)));
    return { content: this.choiceOf(marked), rests };
  }
}

/** The exits of the ways that are complete, or of all ways if none is. */
function exitsOf(state: State): number[] {
  const ways = alternativesOf(state).filter(({ kind }) => kind === Kind.After);
  const taken = state.isNullable ? ways.filter(({ isNullable }) => isNullable) : ways;
  return taken.map((way) => way.b.number);
}

/** Which of the leaves match: as bits, or as a string of digits where they are many. */
function matchKey(leaves: readonly State[], matches: (leaf: State) => boolean): number | string {
  if (leaves.length > MAX_BITS) return leaves.map((leaf) => Number(matches(leaf))).join("");
  let bits = 0;
  for (let index = 0; index < leaves.length; index++) {
    if (matches(leaves[index] as State)) bits |= 1 << index;
  }
  return bits;
}

function matchedBy(key: number | string, leaves: readonly State[]): Set<State> {
  return new Set(leaves.filter((_, index) => (typeof key === "string" ? key[index] === "1" : key & (1 << index))));
}
