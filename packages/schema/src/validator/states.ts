/** Patterns as the validator holds them: binary and shared, so that equal ones are one object and can remember their derivatives. */
import type { DatatypeChecker, ValueContext } from "../datatypes/checker.js";
import type { Datatype, NameClass, Pattern } from "../grammar/patterns.js";

/** The kinds of pattern, and two that only the validator has. */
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

/** Tells whether a text is what an attribute or a datum asks for. */
export interface Matcher {
  /** If so, the text need not even be decoded. */
  readonly takesAll: boolean;
  readonly idKind: DatatypeChecker["idKind"];
  matches(text: string, context: ValueContext): boolean;
}

/** One way to take an element: what it must hold, and what must follow it. */
export interface Opening {
  readonly content: State;
  readonly rest: State;
}

/** What may still come. All kinds have the same fields, so that the hot paths see objects of one shape. */
export class State {
  readonly id: number;
  readonly kind: Kind;
  /** Whether it matches nothing at all, so that the content may end here. */
  readonly isNullable: boolean;
  /** Its two parts. A leaf has itself as both, and a `OneOrMore` has its content as both. */
  readonly a: State;
  readonly b: State;
  /** For a leaf: the pattern that it stands for. */
  source: Pattern | undefined;
  matcher: Matcher | undefined;
  /** For an exit. */
  number = 0;

  // The derivatives that have been worked out. The maps are by the object of a name.
  opens: Map<object, Opening[]> | undefined;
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

  /** For an element or an attribute. */
  get names(): NameClass | undefined {
    return this.source && "name" in this.source ? this.source.name : undefined;
  }
}

/** Makes states. Each method simplifies as it goes, and gives the same object for the same parts. */
export class States {
  readonly #shared = new Map<string, State>();
  readonly #compiled = new Map<Pattern, State>();
  readonly #exits: State[] = [];
  readonly checkerOf: (datatype: Datatype) => DatatypeChecker;
  /** How many things have been learnt. It also numbers the states. */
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
    if (a === this.empty) return b;
    if (b === this.empty) return a;
    return this.#share(kind, a.isNullable && b.isNullable, a, b);
  }

  oneOrMore(a: State): State {
    if (a === this.notAllowed || a === this.empty || a.kind === Kind.OneOrMore) return a;
    return this.#share(Kind.OneOrMore, a.isNullable, a, a);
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
    let state = this.#compiled.get(pattern);
    if (!state) {
      state = this.#compile(pattern);
      this.#compiled.set(pattern, state);
    }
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
        const members = pattern.members.map((member) => this.compile(member));
        return balanced(members, (a, b) => this.both(kind, a, b)) ?? this.empty;
      }
      case "oneOrMore":
        return this.oneOrMore(this.compile(pattern.content));
      case "element":
        return this.#leaf(Kind.Element, pattern);
      case "attribute":
        return this.#leaf(Kind.Attribute, pattern);
      default:
        return this.#leaf(Kind.Datum, pattern);
    }
  }

  #leaf(kind: Kind, source: Pattern): State {
    const leaf = this.#make(kind, false);
    leaf.source = source;
    return leaf;
  }

  /** Alternatives that are there twice would make states without end. */
  #newChoice(a: State, b: State): State {
    const present = new Set(alternativesOf(a));
    const without = (state: State): State => {
      if (state.kind !== Kind.Choice) return present.has(state) ? this.notAllowed : state;
      const left = without(state.a);
      const right = without(state.b);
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

/** The members of a tree of choices. Any other state is its own only alternative. */
export function alternativesOf(state: State, found: State[] = []): State[] {
  if (state.kind === Kind.Choice) alternativesOf(state.b, alternativesOf(state.a, found));
  else found.push(state);
  return found;
}

/** Joins by halves, so that recursion over the result stays shallow. */
function balanced(states: readonly State[], join: (a: State, b: State) => State): State | undefined {
  if (states.length < 2) return states[0];
  const half = states.length >> 1;
  const a = balanced(states.slice(0, half), join);
  const b = balanced(states.slice(half), join);
  return a && b && join(a, b);
}
