/** Patterns as the validator holds them: binary and shared, so that equal ones are one object and can remember their derivatives. */
import type { DatatypeChecker, ValueContext } from "../datatypes/checker.js";
import type { Datatype, NameClass, Pattern } from "../grammar/patterns.js";

export enum Kind {
  Empty,
  NotAllowed,
  Text,
  Choice,
  Group,
  Interleave,
  OneOrMore,
  /** `a` is what is left of an element's content; `b` is an `Exit`, which tells how its parent goes on. */
  After,
  Exit,
  Element,
  Attribute,
  /** Data, a value or a list. */
  Datum,
}

/** What an element's start leads to. */
export interface Entry {
  readonly content: State;
  /** How the parent may go on, by the number of the exit. */
  readonly rests: readonly State[];
}

/** What an attribute or a text leads to, which depends on the leaves that it matches. */
export interface Step {
  readonly leaves: readonly State[];
  /** By the leaves that matched: as bits, or as a string where they are many. */
  readonly next: Map<number | string, State>;
}

export interface Matcher {
  /** If so, the text need not even be decoded. */
  readonly takesAll: boolean;
  readonly idKind: DatatypeChecker["idKind"];
  matches(text: string, context: ValueContext): boolean;
}

export class State {
  readonly id: number;
  readonly kind: Kind;
  readonly isNullable: boolean;
  a: State;
  b: State;
  /** For a leaf: the pattern that it stands for. */
  source: Pattern | undefined;
  matcher: Matcher | undefined;
  /** For an exit. */
  number = 0;
  opens: Map<object, (readonly [content: State, rest: State])[]> | undefined;
  entries: Map<object, Entry | undefined> | undefined;
  attributeSteps: Map<object, Step> | undefined;
  textStep: Step | undefined;
  closed: State | undefined;
  exits: readonly number[] | undefined;

  constructor(id: number, kind: Kind, isNullable: boolean, a?: State, b?: State) {
    this.id = id;
    this.kind = kind;
    this.isNullable = isNullable;
    this.a = a ?? this;
    this.b = b ?? this;
  }

  get names(): NameClass | undefined {
    return this.source && "name" in this.source ? this.source.name : undefined;
  }
}

export class States {
  readonly #shared = new Map<string, State>();
  readonly #compiled = new Map<Pattern, State>();
  readonly #exits: State[] = [];
  readonly checkerOf: (datatype: Datatype) => DatatypeChecker;
  count = 0;
  readonly empty = this.#make(Kind.Empty, true);
  readonly notAllowed = this.#make(Kind.NotAllowed, false);
  readonly text = this.#make(Kind.Text, true);

  constructor(checkerOf: States["checkerOf"]) {
    this.checkerOf = checkerOf;
  }

  choice(a: State, b: State): State {
    if (a === this.notAllowed || a === b) return b;
    if (b === this.notAllowed) return a;
    return this.#shared.get(`${Kind.Choice} ${a.id} ${b.id}`) ?? this.#newChoice(a, b);
  }

  choiceOf(states: readonly State[]): State {
    return balanced([...new Set(states)], (a, b) => this.choice(a, b)) ?? this.notAllowed;
  }

  /** A group or an interleave. */
  both(kind: Kind, a: State, b: State): State {
    if (a === this.notAllowed || b === this.notAllowed) return this.notAllowed;
    return a === this.empty ? b : b === this.empty ? a : this.#share(kind, a.isNullable && b.isNullable, a, b);
  }

  oneOrMore(a: State): State {
    return a === this.notAllowed || a === this.empty || a.kind === Kind.OneOrMore
      ? a
      : this.#share(Kind.OneOrMore, a.isNullable, a, a);
  }

  after(a: State, exit: State): State {
    return a === this.notAllowed ? a : this.#share(Kind.After, a.isNullable, a, exit);
  }

  exit(number: number): State {
    this.#exits[number] ??= Object.assign(this.#make(Kind.Exit, false), { number });
    return this.#exits[number];
  }

  /** The content of an element, attribute or list is compiled when it is first needed. */
  compile(pattern: Pattern): State {
    const state = this.#compiled.get(pattern) ?? this.#compile(pattern);
    this.#compiled.set(pattern, state);
    return state;
  }

  contentOf({ source }: State): State {
    return source && "content" in source ? this.compile(source.content) : this.notAllowed;
  }

  #compile(pattern: Pattern): State {
    switch (pattern.kind) {
      case "empty":
      case "notAllowed":
      case "text":
        return this[pattern.kind];
      case "choice":
        return this.choiceOf(pattern.members.map((member) => this.compile(member)));
      case "group":
      case "interleave": {
        const kind = pattern.kind === "group" ? Kind.Group : Kind.Interleave;
        return (
          balanced(
            pattern.members.map((member) => this.compile(member)),
            (a, b) => this.both(kind, a, b),
          ) ?? this.empty
        );
      }
      case "oneOrMore":
        return this.oneOrMore(this.compile(pattern.content));
      default: {
        const kind =
          pattern.kind === "element" ? Kind.Element : pattern.kind === "attribute" ? Kind.Attribute : Kind.Datum;
        return Object.assign(this.#make(kind, false), { source: pattern });
      }
    }
  }

  /** Alternatives that are there twice would make states without end. */
  #newChoice(a: State, b: State): State {
    const present = new Set(alternativesOf(a));
    const without = (state: State): State => {
      if (state.kind !== Kind.Choice) return present.has(state) ? this.notAllowed : state;
      const [left, right] = [without(state.a), without(state.b)];
      return left === state.a && right === state.b ? state : this.choice(left, right);
    };
    const rest = without(b);
    const result = rest === this.notAllowed ? a : this.#share(Kind.Choice, a.isNullable || rest.isNullable, a, rest);
    this.#shared.set(`${Kind.Choice} ${a.id} ${b.id}`, result);
    return result;
  }

  #make(kind: Kind, isNullable: boolean, a?: State, b?: State): State {
    return new State(this.count++, kind, isNullable, a, b);
  }

  #share(kind: Kind, isNullable: boolean, a: State, b: State): State {
    const key = `${kind} ${a.id} ${b.id}`;
    const state = this.#shared.get(key) ?? this.#make(kind, isNullable, a, b);
    this.#shared.set(key, state);
    return state;
  }
}

export function alternativesOf(state: State, found: State[] = []): State[] {
  if (state.kind === Kind.Choice) alternativesOf(state.b, alternativesOf(state.a, found));
  else found.push(state);
  return found;
}

/** Joins by halves, so that recursion over the result stays shallow. */
function balanced(states: readonly State[], join: (a: State, b: State) => State): State | undefined {
  if (states.length < 2) return states[0];
  const [a, b] = [
    balanced(states.slice(0, states.length >> 1), join),
    balanced(states.slice(states.length >> 1), join),
  ];
  return a && b && join(a, b);
}
