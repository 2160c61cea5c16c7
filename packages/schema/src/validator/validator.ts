import { checkerMaker, type DatatypeLibraries } from "../datatypes/library.js";
import { allPatterns, type Name, type NameClass, nameKey, namesIn, type Pattern } from "../grammar/patterns.js";
import { Derivatives } from "./derivatives.js";
import type { State } from "./states.js";
import { Values } from "./values.js";

/** What has been learnt is let go of between documents once it has grown to so many states. */
const MAX_STATES = 500_000;

/** Those that it excludes too. */
function mentionedIn(names: NameClass): Name[] {
  if (names.kind === "choice") return names.members.flatMap(mentionedIn);
  return names.kind === "name" ? [names] : names.except ? mentionedIn(names.except) : [];
}

export interface KnownName extends Name {
  /** Whether the schema spells it out anywhere. */
  readonly isDefined: boolean;
}

/** A grammar, with all that validating has learnt of it. It serves any number of documents, also at once. */
export class Validator {
  readonly #start: Pattern;
  readonly #checkerOf: ReturnType<typeof checkerMaker>;
  /** By key: the contents of the elements of that name. Attributes have none. */
  readonly #definitions = new Map<string, Pattern[]>();
  #learnt: Learnt | undefined;

  constructor(start: Pattern, libraries?: DatatypeLibraries) {
    this.#start = start;
    this.#checkerOf = checkerMaker(libraries);
    for (const pattern of allPatterns(start)) {
      for (const key of "name" in pattern ? mentionedIn(pattern.name).map(nameKey) : []) {
        const contents = this.#definitions.get(key) ?? [];
        if (pattern.kind === "element" && namesIn(pattern.name).some((name) => nameKey(name) === key))
          contents.push(pattern.content);
        this.#definitions.set(key, contents);
      }
    }
  }

  /** For one document. */
  begin(): Learnt {
    if (!this.#learnt || this.#learnt.states.count > MAX_STATES)
      this.#learnt = new Learnt(this.#start, new Derivatives(this.#checkerOf), this.#definitions);
    return this.#learnt;
  }
}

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
    const known = this.#names.get(nameKey(own)) ?? own;
    if (known === own) this.states.count++;
    this.#names.set(nameKey(own), known);
    return known;
  }

  /** What an element of that name may hold anywhere. */
  anyContentOf(name: Name): State {
    return this.states.choiceOf(
      (this.#definitions.get(nameKey(name)) ?? []).map((content) => this.states.compile(content)),
    );
  }
}
