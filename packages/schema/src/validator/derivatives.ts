/** What is left of a pattern after each event, by James Clark's algorithm. Results are remembered on the states. */
import { contains, type Name } from "../grammar/patterns.js";
import { alternativesOf, type Entry, Kind, type State, States, type Step } from "./states.js";

type Opening = readonly [content: State, rest: State];

/** The leaves of a kind that may come next. Attributes may come in any order. */
export function leavesOf(state: State, kind: Kind, found = new Set<State>(), seen = new Set<State>()): Set<State> {
  if (state.kind === kind) return found.add(state);
  if (state.a === state || seen.has(state)) return found;
  seen.add(state);
  leavesOf(state.a, kind, found, seen);
  return state.kind === Kind.Group && kind !== Kind.Attribute && !state.a.isNullable
    ? found
    : leavesOf(state.b, kind, found, seen);
}

export class Derivatives extends States {
  /** Undefined if no element of that name may come. `name` must be the same object each time. */
  enter(state: State, name: Name): Entry | undefined {
    state.entries ??= new Map();
    const known = state.entries.get(name);
    if (known || state.entries.has(name)) return known;
    const entry = this.#entryOf(this.#opens(state, name, false));
    state.entries.set(name, entry);
    return entry;
  }

  /** `enter`, as if all that must come before the element had. */
  enterEarly(state: State, name: Name): Entry | undefined {
    return this.#entryOf(this.#opens(state, name, true));
  }

  /** How the parent goes on after an element whose content has come to `state`. If that is not complete, in any way. */
  leave(state: State, { rests }: Entry): State {
    if (rests.length === 1 && rests[0]) return rests[0];
    state.exits ??= alternativesOf(state).flatMap((each) =>
      each.kind === Kind.After && (each.isNullable || !state.isNullable) ? each.b.number : [],
    );
    return state.exits.reduce((all, exit) => this.choice(all, rests[exit] ?? this.notAllowed), this.notAllowed);
  }

  attributeStep(state: State, name: Name): Step {
    state.attributeSteps ??= new Map();
    let step = state.attributeSteps.get(name);
    if (!step) {
      step = {
        leaves: [...leavesOf(state, Kind.Attribute)].filter(({ names }) => names && contains(names, name)),
        next: new Map(),
      };
      state.attributeSteps.set(name, step);
    }
    return step;
  }

  textStep(state: State): Step {
    state.textStep ??= { leaves: [...leavesOf(state, Kind.Datum)], next: new Map() };
    return state.textStep;
  }

  /** The state after an attribute, or a text, that matches those of the step's leaves for which `matches` holds. */
  take(state: State, step: Step, matches: (leaf: State) => boolean): State {
    const { leaves, next } = step;
    let key: number | string = 0;
    if (leaves.length > 30) key = leaves.map((leaf) => Number(matches(leaf))).join("");
    else for (let index = 0; index < leaves.length; index++) if (matches(leaves[index] ?? state)) key |= 1 << index;
    let result = next.get(key);
    if (!result) {
      const matched = new Set(
        leaves.filter((_, index) => (typeof key === "string" ? key[index] === "1" : key & (1 << index))),
      );
      result = this.#past(state, matched, step === state.textStep, new Map());
      next.set(key, result);
    }
    return result;
  }

  /** After the last attribute. With `forgives`, those that are missing are taken as given. */
  close(state: State, forgives = false): State {
    if (state.closed && (!forgives || state.closed === state)) return state.closed;
    const { kind, a, b } = state;
    let result = state;
    if (kind === Kind.Attribute) result = forgives ? this.empty : this.notAllowed;
    else if (a !== state) result = this.#rebuild(kind, this.close(a, forgives), this.close(b, forgives));
    if (!forgives) state.closed = result;
    return result;
  }

  #rebuild(kind: Kind, a: State, b: State): State {
    if (kind === Kind.Choice) return this.choice(a, b);
    return kind === Kind.After ? this.after(a, b) : kind === Kind.OneOrMore ? this.oneOrMore(a) : this.both(kind, a, b);
  }

  #past(state: State, matched: ReadonlySet<State>, isText: boolean, known: Map<State, State>): State {
    const { kind, a, b } = state;
    if (a === state) return matched.has(state) ? this.empty : isText && kind === Kind.Text ? state : this.notAllowed;
    const past = (inner: State): State => this.#past(inner, matched, isText, known);
    let result = known.get(state);
    if (result) return result;
    if (kind === Kind.Choice) result = this.choice(past(a), past(b));
    else if (kind === Kind.After) result = this.after(past(a), b);
    else if (kind === Kind.OneOrMore) result = this.both(Kind.Group, past(a), this.choice(state, this.empty));
    else {
      const second =
        kind === Kind.Group && isText ? (a.isNullable ? past(b) : this.notAllowed) : this.both(kind, a, past(b));
      result = this.choice(this.both(kind, past(a), b), second);
    }
    known.set(state, result);
    return result;
  }

  #opens(state: State, name: Name, isEarly: boolean): Opening[] {
    const { kind, a, b, names } = state;
    if (a === state)
      return kind === Kind.Element && names && contains(names, name) ? [[this.contentOf(state), this.empty]] : [];
    let result = isEarly ? undefined : state.opens?.get(name);
    if (result) return result;
    const then = (inner: State, follow: (rest: State) => State = (rest) => rest): Opening[] =>
      this.#opens(inner, name, isEarly).map(([content, rest]) => [content, follow(rest)]);
    if (kind === Kind.Choice) result = [...then(a), ...then(b)];
    else if (kind === Kind.After) result = then(a, (rest) => this.after(rest, b));
    else if (kind === Kind.OneOrMore)
      result = then(a, (rest) => this.both(Kind.Group, rest, this.choice(state, this.empty)));
    else {
      const second =
        kind === Kind.Interleave ? then(b, (rest) => this.both(kind, a, rest)) : a.isNullable || isEarly ? then(b) : [];
      result = [...then(a, (rest) => this.both(kind, rest, b)), ...second];
    }
    // Choices of elements are many and cheap; it is what lies around them that is worth remembering.
    if (!isEarly && kind !== Kind.Choice) state.opens = (state.opens ?? new Map()).set(name, result);
    return result;
  }

  /** Ways with the same content are one, and so are ways with the same rest. Mostly one is left, and needs no exit. */
  #entryOf(openings: readonly Opening[]): Entry | undefined {
    const joined = (pairs: Iterable<readonly [State, State]>): [State, State][] => {
      const byFirst = new Map<State, State>();
      for (const [first, second] of pairs)
        byFirst.set(first, this.choice(byFirst.get(first) ?? this.notAllowed, second));
      return [...byFirst].map(([first, second]) => [second, first]);
    };
    const ways = joined(joined(openings.filter(([content]) => content !== this.notAllowed)));
    const rests = ways.map(([, rest]) => rest);
    if (ways.length < 2) return ways[0] && { content: ways[0][0], rests };
    return { content: this.choiceOf(ways.map(([content], index) => this.after(content, this.exit(index)))), rests };
  }
}
