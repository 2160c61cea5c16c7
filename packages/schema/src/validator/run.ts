/** The validation of one document. After a fault it goes on as if the least had been mended, so that one fault is one problem. */
import { declaredPrefix, type Scope, shown, Token, type Tokenizer } from "@odfsmith/xml";
import type { ValueContext } from "../datatypes/checker.js";
import { isBlank, wordsOf } from "../datatypes/white-space.js";
import type { Name } from "../grammar/patterns.js";
import { type Derivatives, leavesOf } from "./derivatives.js";
import {
  alternativesTo,
  explainValue,
  missingAttributes,
  missingChildren,
  missingFirst,
  namesNext,
} from "./messages.js";
import { type Place, Position } from "./position.js";
import { type Entry, Kind, type State, type Step } from "./states.js";
import type { KnownName, Learnt, Validator } from "./validator.js";

/** A way in which a well-formed document breaks its schema. */
export interface SchemaProblem extends Place {
  /** "id" for an ID that is there twice, or a reference to none. */
  readonly rule: "schema" | "id";
  readonly message: string;
}

interface RunOptions {
  report(problem: SchemaProblem): void;
  readonly unparsedEntities?: readonly string[];
  /** Whether a name that the schema does not define is passed over where it is not allowed. */
  isForeign?(name: Name): boolean;
  /** Whether only the tags of a foreign element are passed over, where text may come. Otherwise its content is too. */
  keepsForeignContent?(position: Position): boolean;
}

/** So many of a document's names are remembered as it spells them. */
const MAX_NAMES = 10_000;

const ALWAYS = (): boolean => true;

/**
 * Its caller reads the tokens, and hands over each with `take`. Problems are reported as they are found, except that
 * references to missing IDs wait for the end.
 */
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
  /** The index and the value of the attribute at hand. They are fields so that no closure is made for each. */
  #attribute = 0;
  #value: string | undefined;
  readonly #ids = new Set<string>();
  /** By ID: where it was first referred to, if that was before it was defined. */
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
    } else if (token === Token.Text) {
      if (this.#skipping === 0) this.#collectText();
    } else if (token === Token.End) this.#checkReferences();
  }

  /** Where the current token is. */
  place(): Place {
    return this.position.place(this.#spell);
  }

  /** Comments and CDATA sections split a text into tokens, so it is checked only at the next tag. */
  #collectText(): void {
    const tokens = this.#tokens;
    if (this.#states.textStep(this.#state).leaves.length > 0) {
      this.#text += tokens.text();
      this.#textScope = tokens.scope;
    } else if (this.#text === "" && !tokens.isBlank()) {
      // Only text that is not plain can turn out blank once it is decoded.
      if (tokens.isPlainText() || !isBlank(tokens.text())) this.#text = "x";
    }
  }

  #checkReferences(): void {
    for (const [id, place] of this.#references) {
      if (this.#ids.has(id)) continue;
      this.#options.report({ rule: "id", ...place, message: `no element has the ID ${shown(id)}` });
    }
  }

  #report(message: string, rule: SchemaProblem["rule"] = "schema"): void {
    this.#options.report({ rule, ...this.place(), message });
  }

  /** With a customary prefix, or else the document's. */
  readonly #spell = (name: string | Name): string => {
    const { scope } = this.#tokens;
    const canonical = typeof name === "string" ? name : scope.vocabulary.name(name.uri, name.local);
    if (!canonical.startsWith("{")) return canonical;
    return scope.spellElement(canonical) || canonical;
  };

  /** Null for a namespace declaration. */
  #known(name: string): KnownName | null {
    let known = this.#names.get(name);
    if (known !== undefined) return known;
    known = declaredPrefix(name) === undefined ? this.#learnt.known(this.#tokens.scope.vocabulary.expand(name)) : null;
    if (this.#names.size < MAX_NAMES) this.#names.set(name, known);
    return known;
  }

  #isForeign(name: KnownName): boolean {
    return !name.isDefined && (this.#options.isForeign?.(name) ?? false);
  }

  get #element(): string {
    return `<${this.#spell(this.position.names[this.position.depth - 1] ?? "")}>`;
  }

  #open(): void {
    const tokens = this.#tokens;
    const states = this.#states;
    const name = this.#known(tokens.name) ?? this.#learnt.known({ uri: "", local: tokens.name });
    if (this.#isForeign(name) && !states.enter(this.#state, name) && this.position.depth > 0) {
      this.#openForeign();
      return;
    }

    if (this.#text !== "") this.#takeText("part");
    this.position.open(tokens.name);
    const entry = states.enter(this.#state, name) ?? this.#misplaced(name);
    // What is skipped is a child of the element that stays current.
    this.#hasChildren = !entry;
    if (!entry) {
      this.#skipping = this.position.depth;
      return;
    }

    this.#entries.push(entry);
    this.#state = entry.content;
    for (this.#attribute = 0; this.#attribute < tokens.attributeCount; this.#attribute++) this.#takeAttribute();
    this.#endAttributes();
  }

  #openForeign(): void {
    const allowsText = leavesOf(this.#state, Kind.Text).size > 0;
    const keepsContent = allowsText && this.#options.keepsForeignContent?.(this.position);
    this.position.open(this.#tokens.name);
    if (keepsContent) this.#entries.push(undefined);
    else this.#skipping = this.position.depth;
  }

  #endAttributes(): void {
    const states = this.#states;
    const closed = states.close(this.#state);
    if (closed !== states.notAllowed) {
      this.#state = closed;
      return;
    }
    this.#report(`${this.#element} lacks the attribute ${missingAttributes(states, this.#state, this.#spell)}`);
    this.#state = states.closeAnyway(this.#state);
  }

  /** Reports an element that may not come, and gives how to go on in it; undefined to skip it. */
  #misplaced(name: KnownName): Entry | undefined {
    const states = this.#states;
    const early = states.enterEarly(this.#state, name);
    if (early) {
      this.#report(`${missingFirst(this.#state, this.#spell)} is missing before ${this.#element}`);
      return early;
    }

    const intruder = { kind: Kind.Element, spelled: this.#spell(this.#tokens.name), isDefined: name.isDefined };
    const { advice, meant } = alternativesTo(intruder, this.#state, this.#spell);
    const { names, depth } = this.position;
    const where = depth > 1 ? `here in <${this.#spell(names[depth - 2] ?? "")}>` : "as the root";
    this.#report(`${this.#element} is not allowed ${where}; ${advice}`);

    // It may stand in the place of one that must come, which is then not missing too.
    const required = this.#state.isNullable ? [] : namesNext(this.#state, Kind.Element);
    const replaced = meant ? [meant] : required;
    const rests = replaced.flatMap((other) => states.enter(this.#state, this.#learnt.known(other))?.rests ?? []);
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
    } else if (!this.#isForeign(name)) this.#strayAttribute(this.#spell(spelled), name);
  }

  #strayAttribute(spelled: string, { isDefined }: KnownName): void {
    const state = this.#state;
    const { advice, meant } = alternativesTo({ kind: Kind.Attribute, spelled, isDefined }, state, this.#spell);
    this.#report(`the attribute ${spelled} is not allowed on ${this.#element}; ${advice}`);
    if (!meant) return;
    const step = this.#states.attributeStep(state, this.#learnt.known(meant));
    this.#forgive(this.#states.take(state, step, ALWAYS));
  }

  /** Goes on both as if the fault were mended and as if it were left out. */
  #forgive(mended: State): void {
    this.#state = this.#states.choice(this.#state, mended);
  }

  #explain(leaves: readonly State[], text: string): string {
    const patterns = leaves.flatMap(({ source }) => source ?? []);
    return explainValue(this.#states, patterns, text, this.#context);
  }

  #noteIds({ matcher }: State, text: string): void {
    for (const id of wordsOf(text)) {
      if (matcher?.idKind === "ID") {
        if (this.#ids.has(id)) this.#report(`another element has the ID ${shown(id)} too`, "id");
        this.#ids.add(id);
      } else if (!this.#ids.has(id) && !this.#references.has(id)) this.#references.set(id, this.place());
    }
  }

  readonly #matchesText = (leaf: State): boolean =>
    this.#learnt.values.matcherOf(leaf).matches(this.#text, this.#context);

  /** Checks the text since the last tag, which is the whole content of its element, or a part beside children. */
  #takeText(extent: "whole" | "part"): void {
    const step = this.#states.textStep(this.#state);
    const expectsDatum = step.leaves.length > 0;
    const isSpace = this.#text === "" || (expectsDatum && isBlank(this.#text));
    // White space counts only as the whole content of an element.
    if (!isSpace || (expectsDatum && extent === "whole")) this.#matchText(step, isSpace);
    this.#text = "";
    this.#textScope = undefined;
  }

  /** White space may match a datum, and may also count as nothing. */
  #matchText(step: Step, isSpace: boolean): void {
    const states = this.#states;
    const state = this.#state;
    const text = this.#text;
    const next = states.take(state, step, this.#matchesText);
    if (next !== states.notAllowed || (isSpace && state.isNullable)) {
      this.#state = isSpace ? states.choice(state, next) : next;
      if (step.leaves.length === 1 && step.leaves[0]?.matcher?.idKind) this.#noteIds(step.leaves[0], text);
      return;
    }

    if (step.leaves.length === 0) this.#report(`text is not allowed here in ${this.#element}`);
    else this.#report(`${this.#element} cannot hold ${shown(text)}: ${this.#explain(step.leaves, text)}`);
    this.#forgive(states.take(state, step, ALWAYS));
  }

  #close(): void {
    const entry = this.#entries.pop();
    if (!entry) return;
    this.#takeText(this.#hasChildren ? "part" : "whole");
    if (!this.#state.isNullable) {
      const missing = missingChildren(this.#state, this.#spell);
      this.#report(missing ? `${missing} is missing in ${this.#element}` : `${this.#element} lacks its value`);
    }
    this.#state = this.#states.leave(this.#state, entry);
    this.#hasChildren = true;
  }
}
