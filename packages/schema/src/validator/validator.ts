import { type CheckerOf, checkerMaker, type DatatypeLibraries } from "../datatypes/library.js";
import { allPatterns, type Name, type NameClass, nameKey, namesIn, type Pattern } from "../grammar/patterns.js";
import { remembered } from "../support/collections.js";
import { Derivatives } from "./derivatives.js";
import type { State } from "./states.js";
import { Values } from "./values.js";

/** What has been learnt is let go of between documents once it has grown to so many states. */
const MAX_STATES = 500_000;

/** Those that it excludes too. */
function mentionedIn(names: NameClass): Name[] {
  if (names.kind === "choice") return names.members.flatMap(mentionedIn);
  if (names.kind === "name") return [names];
  return names.except ? mentionedIn(names.except) : [];
}

/** There is one such object for each name, so that states can remember their derivatives by it. */
export interface KnownName extends Name {
  /** Whether the schema spells it out anywhere. */
  readonly isDefined: boolean;
}

/** A grammar, with all that validating has learnt of it. It serves any number of documents, also at once. */
export class Validator {
  readonly #start: Pattern;
  readonly #checkerOf: CheckerOf;
  /** By key: the contents of the elements of that name. Attributes have none. */
  readonly #definitions = new Map<string, Pattern[]>();
  #learnt: Learnt | undefined;

  constructor(start: Pattern, libraries?: DatatypeLibraries) {
    this.#start = start;
    this.#checkerOf = checkerMaker(libraries);
    for (const pattern of allPatterns(start)) {
      if (!("name" in pattern)) continue;
      for (const name of mentionedIn(pattern.name)) remembered(this.#definitions, nameKey(name), () => []);
      if (pattern.kind !== "element") continue;
      for (const name of namesIn(pattern.name)) this.#definitions.get(nameKey(name))?.push(pattern.content);
    }
  }

  /** For one document. */
  begin(): Learnt {
    if (!this.#learnt || this.#learnt.states.count > MAX_STATES)
      this.#learnt = new Learnt(this.#start, new Derivatives(this.#checkerOf), this.#definitions);
    return this.#learnt;
  }
}

/** The states and names met so far. A run keeps the one that it began with, even if the validator starts afresh. */
export class Learnt {
  readonly states: Derivatives;
  readonly values: Values;
  readonly start: State;
  readonly #definitions: ReadonlyMap<string, readonly Pattern[]>;
  readonly #names = new Map<string, KnownName>();

  constructor(start: Pattern, states: Derivatives, definitions: ReadonlyMap<string, readonly Pattern[]>) {
    this.states = states;
    this.values = new Values(states);
    this.start = states.compile(start);
    this.#definitions = definitions;
  }

  /** The one object for a name. All that the schema does not know in one namespace are alike to it, and share one. */
  known(name: Name): KnownName {
    const isDefined = this.#definitions.has(nameKey(name));
    const own = { uri: name.uri, local: isDefined ? name.local : " ", isDefined };
    return remembered(this.#names, nameKey(own), () => {
      // Names count towards `MAX_STATES`, since documents may bring ever new namespaces.
      this.states.count++;
      return own;
    });
  }

  /** What an element of that name may hold anywhere. */
  anyContentOf(name: Name): State {
    const contents = this.#definitions.get(nameKey(name)) ?? [];
    return this.states.choiceOf(contents.map((content) => this.states.compile(content)));
  }
}
