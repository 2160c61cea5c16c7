/** The validation of one document. After a fault it goes on as if the least had been mended, so that one fault is one problem. */
import { declaredPrefix, type Scope, shown, Token, type Tokenizer } from "@odfsmith/xml";
import type { ValueContext } from "../datatypes/checker.js";
import { isBlank, wordsOf } from "../datatypes/white-space.js";
import { type Name, namesIn } from "../grammar/patterns.js";
import { type Derivatives, leavesOf } from "./derivatives.js";
import { allowsOthers, explainValue, listed, missingIn, namesNext, nearest } from "./messages.js";
import { type Place, Position } from "./position.js";
import { type Entry, Kind, type State } from "./states.js";
import type { KnownName, Learnt, Validator } from "./validator.js";

export interface SchemaProblem extends Place {
  /** "id" for an ID that is there twice, or a reference to none. */
  readonly rule: "schema" | "id";
  readonly message: string;
}

export interface RunOptions {
  report(problem: SchemaProblem): void;
  readonly unparsedEntities?: readonly string[];
  /** Whether a name that the schema does not define is passed over where it is not allowed. */
  isForeign?(name: Name): boolean;
  /** Whether only the tags of a foreign element are passed over, where text may come. Otherwise its content is too. */
  keepsForeignContent?(position: Position): boolean;
}

const ALWAYS = (): boolean => true;

export class Run {
  readonly position: Position;
  readonly #tokens: Tokenizer;
  readonly #options: RunOptions;
  readonly #learnt: Learnt;
  readonly #states: Derivatives;
  readonly #context: ValueContext;
  readonly #names = new Map<string, KnownName | null>();
  #state: State;
  /** For each open element that is not skipped; undefined where only its tags are passed over. */
  readonly #entries: (Entry | undefined)[] = [];
  /** The depth of the element that is being skipped, or 0. */
  #skipping = 0;
  /** The text since the last tag. Where no datum may come, "x" stands for any that is not blank. */
  #text = "";
  /** In force for that text, while it is checked; the tokenizer has moved on by then. */
  #textScope: Scope | undefined;
  #hasChildren = false;
  #attribute = 0;
  #value: string | undefined;
  readonly #ids = new Set<string>();
  readonly #references = new Map<string, Place>();

  constructor(validator: Validator, tokens: Tokenizer, options: RunOptions) {
    this.#tokens = tokens;
    this.#options = options;
    this.position = new Position(tokens);
    this.#learnt = validator.begin();
    this.#states = this.#learnt.states;
    this.#state = this.#learnt.start;
    this.#context = {
      uriOf: (prefix) => (this.#textScope ?? tokens.scope).uriOf(prefix),
      unparsedEntities: options.unparsedEntities,
    };
  }

  /** Whether the current token is in an element that is passed over. */
  get isSkipping(): boolean {
    return this.#skipping > 0;
  }

  /** Takes the token that the tokenizer has just read. */
  take(token: Token): void {
    const tokens = this.#tokens;
    if (token === Token.Open) {
      if (this.#skipping === 0) this.#open();
      else this.position.open(tokens.name);
    } else if (token === Token.Close) {
      if (this.#skipping === 0) this.#close();
      else if (this.#skipping === this.position.depth) this.#skipping = 0;
      this.position.close();
    } else if (token === Token.Text && this.#skipping === 0) {
      if (this.#states.textStep(this.#state).leaves.length > 0) {
        this.#text += tokens.text();
        this.#textScope = tokens.scope;
      } else if (this.#text === "" && !tokens.isBlank() && (tokens.isPlainText() || !isBlank(tokens.text())))
        this.#text = "x";
    } else if (token === Token.End) {
      for (const [id, place] of this.#references)
        if (!this.#ids.has(id))
          this.#options.report({ rule: "id", ...place, message: `no element has the ID ${shown(id)}` });
    }
  }

  place(): Place {
    return this.position.place((name) => this.#spell(name));
  }

  #report(message: string, rule: SchemaProblem["rule"] = "schema"): void {
    this.#options.report({ rule, ...this.place(), message });
  }

  /** With a customary prefix, or else the document's. */
  #spell(name: string | Name): string {
    const { scope } = this.#tokens;
    const canonical = typeof name === "string" ? name : scope.vocabulary.name(name.uri, name.local);
    return (canonical.startsWith("{") && scope.spellElement(canonical)) || canonical;
  }

  /** Null for a namespace declaration. */
  #known(name: string): KnownName | null {
    let known = this.#names.get(name);
    if (known !== undefined) return known;
    known = declaredPrefix(name) === undefined ? this.#learnt.known(this.#tokens.scope.vocabulary.expand(name)) : null;
    if (this.#names.size < 10_000) this.#names.set(name, known);
    return known;
  }

  #isForeign(name: KnownName): boolean {
    return !name.isDefined && (this.#options.isForeign?.(name) ?? false);
  }

  get #element(): string {
    return `<${this.#spell(this.position.names[this.position.depth - 1] ?? "")}>`;
  }

  #open(): void {
    const [tokens, states] = [this.#tokens, this.#states];
    const name = this.#known(tokens.name) ?? this.#learnt.known({ uri: "", local: tokens.name });
    if (this.#isForeign(name) && !states.enter(this.#state, name) && this.position.depth > 0) {
      const isKept = leavesOf(this.#state, Kind.Text).size > 0 && this.#options.keepsForeignContent?.(this.position);
      this.position.open(tokens.name);
      if (isKept) this.#entries.push(undefined);
      else this.#skipping = this.position.depth;
      return;
    }
    if (this.#text !== "") this.#takeText(false);
    this.position.open(tokens.name);
    const entry = states.enter(this.#state, name) ?? this.#misplaced(name);
    this.#hasChildren = !entry;
    if (!entry) {
      this.#skipping = this.position.depth;
      return;
    }
    this.#entries.push(entry);
    this.#state = entry.content;
    for (this.#attribute = 0; this.#attribute < tokens.attributeCount; this.#attribute++) this.#takeAttribute();
    const closed = states.close(this.#state);
    if (closed === states.notAllowed) {
      const missing = this.#missing(
        Kind.Attribute,
        (state) => states.close(state) !== states.notAllowed,
        (text) => text,
      );
      this.#report(`${this.#element} lacks the attribute ${missing}`);
    }
    this.#state = closed === states.notAllowed ? states.close(this.#state, true) : closed;
  }

  #missing(kind: Kind, isDone: (state: State) => boolean, quote: (name: string) => string): string {
    const { leaves, isChoice } = missingIn(this.#state, kind, isDone);
    const spelled = leaves.map(
      ({ names }) => listed((names ? namesIn(names) : []).map((name) => quote(this.#spell(name)))) || "of any name",
    );
    return listed([...new Set(spelled)], isChoice ? "or" : "and");
  }

  /** What may come instead, and the name that was most likely meant. */
  #alternatives(found: string, kind: Kind, isDefined: boolean): { advice: string; meant: Name | undefined } {
    const names = new Map(namesNext(this.#state, kind).map((name) => [this.#spell(name), name]));
    // A name that is right elsewhere is no slip of the pen.
    const slip = isDefined ? undefined : nearest(found, names.keys());
    const quote = (name: string): string => (kind === Kind.Element ? `<${name}>` : name);
    const all = [
      ...[...names.keys()].sort().map(quote),
      ...(allowsOthers(this.#state, kind) ? ["some of other namespaces"] : []),
    ];
    const allowed =
      all.length > 0
        ? `allowed here: ${listed(all)}`
        : `no further ${kind === Kind.Element ? "element" : "attribute"} is`;
    return {
      advice: slip ? `did you mean ${quote(slip)}? ${allowed.replace("a", "A")}` : allowed,
      meant: slip ? names.get(slip) : undefined,
    };
  }

  /** Reports an element that may not come, and gives how to go on in it; undefined to skip it. */
  #misplaced(name: KnownName): Entry | undefined {
    const states = this.#states;
    const early = states.enterEarly(this.#state, name);
    if (early) {
      const first = [...new Set(namesNext(this.#state, Kind.Element).map((each) => `<${this.#spell(each)}>`))];
      const { leaves, isChoice } = missingIn(this.#state, Kind.Element, ({ isNullable }) => isNullable);
      const [needed] = !isChoice && leaves[0]?.names ? namesIn(leaves[0].names) : [];
      this.#report(
        `${needed ? `<${this.#spell(needed)}>` : listed(first) || "a value"} is missing before ${this.#element}`,
      );
      return early;
    }
    const { advice, meant } = this.#alternatives(this.#spell(this.#tokens.name), Kind.Element, name.isDefined);
    const { names, depth } = this.position;
    this.#report(
      `${this.#element} is not allowed ${depth > 1 ? `here in <${this.#spell(names[depth - 2] ?? "")}>` : "as the root"}; ${advice}`,
    );
    // It may stand in the place of one that must come, which is then not missing too.
    const required = this.#state.isNullable ? [] : namesNext(this.#state, Kind.Element);
    const rests = (meant ? [meant] : required).flatMap(
      (other) => states.enter(this.#state, this.#learnt.known(other))?.rests ?? [],
    );
    this.#state = states.choiceOf([this.#state, ...rests]);
    const content = this.#learnt.anyContentOf(name);
    return content === states.notAllowed ? undefined : { content, rests: [this.#state] };
  }

  readonly #matchesAttribute = (leaf: State): boolean => {
    const { takesAll, matches } = this.#learnt.values.matcherOf(leaf);
    if (takesAll) return true;
    this.#value ??= this.#tokens.attributeWord(this.#attribute);
    return matches(this.#value, this.#context);
  };

  #takeAttribute(): void {
    const states = this.#states;
    const spelled = this.#tokens.attributeName(this.#attribute);
    const name = this.#known(spelled);
    if (!name) return;
    const state = this.#state;
    const step = states.attributeStep(state, name);
    this.#value = undefined;
    const next = states.take(state, step, this.#matchesAttribute);
    if (next !== states.notAllowed) {
      this.#state = next;
      if (step.leaves[0]?.matcher?.idKind) this.#noteIds(step.leaves[0], this.#tokens.attributeValue(this.#attribute));
    } else if (step.leaves.length > 0) {
      const value = this.#tokens.attributeValue(this.#attribute);
      this.#report(`${this.#spell(spelled)} cannot be ${shown(value)}: ${this.#explain(step.leaves, value)}`);
      this.#forgive(states.take(state, step, ALWAYS));
    } else if (!this.#isForeign(name)) {
      const { advice, meant } = this.#alternatives(this.#spell(spelled), Kind.Attribute, name.isDefined);
      this.#report(`the attribute ${this.#spell(spelled)} is not allowed on ${this.#element}; ${advice}`);
      if (meant) this.#forgive(states.take(state, states.attributeStep(state, this.#learnt.known(meant)), ALWAYS));
    }
  }

  /** Goes on both as if the fault were mended and as if it were left out. */
  #forgive(mended: State): void {
    this.#state = this.#states.choice(this.#state, mended);
  }

  #explain(leaves: readonly State[], text: string): string {
    return explainValue(
      this.#states,
      leaves.flatMap(({ source }) => source ?? []),
      text,
      this.#context,
    );
  }

  #noteIds({ matcher }: State, text: string): void {
    for (const id of wordsOf(text)) {
      if (matcher?.idKind === "ID" && this.#ids.has(id))
        this.#report(`another element has the ID ${shown(id)} too`, "id");
      if (matcher?.idKind === "ID") this.#ids.add(id);
      else if (!this.#ids.has(id) && !this.#references.has(id)) this.#references.set(id, this.place());
    }
  }

  readonly #matchesText = (leaf: State): boolean =>
    this.#learnt.values.matcherOf(leaf).matches(this.#text, this.#context);

  /** White space counts only as the whole content of an element, and there it may also count as nothing. */
  #takeText(isWhole: boolean): void {
    const [states, state, text] = [this.#states, this.#state, this.#text];
    const step = states.textStep(state);
    const isSpace = text === "" || (step.leaves.length > 0 && isBlank(text));
    if (!isSpace || (isWhole && step.leaves.length > 0)) {
      const next = states.take(state, step, this.#matchesText);
      this.#state = isSpace ? states.choice(state, next) : next;
      if (next === states.notAllowed && !(isSpace && state.isNullable)) {
        this.#state = state;
        this.#report(
          step.leaves.length > 0
            ? `${this.#element} cannot hold ${shown(text)}: ${this.#explain(step.leaves, text)}`
            : `text is not allowed here in ${this.#element}`,
        );
        this.#forgive(states.take(state, step, ALWAYS));
      } else if (step.leaves.length === 1 && step.leaves[0]?.matcher?.idKind) this.#noteIds(step.leaves[0], text);
    }
    this.#text = "";
    this.#textScope = undefined;
  }

  #close(): void {
    const entry = this.#entries.pop();
    if (!entry) return;
    this.#takeText(!this.#hasChildren);
    if (!this.#state.isNullable) {
      const missing = this.#missing(
        Kind.Element,
        ({ isNullable }) => isNullable,
        (name) => `<${name}>`,
      );
      this.#report(missing ? `${missing} is missing in ${this.#element}` : `${this.#element} lacks its value`);
    }
    this.#state = this.#states.leave(this.#state, entry);
    this.#hasChildren = true;
  }
}
