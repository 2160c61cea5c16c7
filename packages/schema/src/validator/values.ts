/** Matches texts against data, values and lists. */

import { type ValueContext } from "../datatypes/checker.js";
import { ANY_STRING } from "../datatypes/library.js";
import { isBlank, wordsOf } from "../datatypes/white-space.js";
import { allPatterns, type Pattern } from "../grammar/patterns.js";
import type { Derivatives } from "./derivatives.js";
import { Kind, type Matcher, type State } from "./states.js";

/** So many verdicts are remembered for a leaf. Most attributes take few values, and the rest too many to keep. */
const REMEMBERED = 256;

export class Values {
  readonly #states: Derivatives;

  constructor(states: Derivatives) {
    this.#states = states;
  }

  /** For an attribute or a datum. */
  matcherOf(leaf: State): Matcher {
    leaf.matcher ??= this.#make(leaf);
    return leaf.matcher;
  }

  /** Whether a text is all that a state takes. */
  matchesWhole(state: State, text: string, context: ValueContext): boolean {
    return (state.isNullable && isBlank(text)) || this.#past(state, text, context).isNullable;
  }

  #past(state: State, text: string, context: ValueContext): State {
    return this.#states.take(state, this.#states.textStep(state), (leaf) =>
      this.matcherOf(leaf).matches(text, context),
    );
  }

  #make(leaf: State): Matcher {
    const states = this.#states;
    const { source } = leaf;
    const content = source?.kind === "attribute" ? source.content : source;
    const checkers = [...(content ? allPatterns(content) : [])].flatMap((each) =>
      "datatype" in each ? states.checkerOf(each.datatype) : [],
    );
    const isPlainData = content?.kind === "data" && !content.except && !content.also;
    const test =
      leaf.kind === Kind.Attribute && !isPlainData
        ? (text: string, context: ValueContext) => this.matchesWhole(states.contentOf(leaf), text, context)
        : this.#test(content);
    const verdicts = checkers.every(({ isContextFree }) => isContextFree) ? new Map<string, boolean>() : undefined;
    return {
      takesAll: content?.kind === "text" || (isPlainData && checkers[0] === ANY_STRING),
      idKind: content?.kind === "data" ? checkers[0]?.idKind : undefined,
      matches(text, context) {
        let verdict = verdicts?.get(text);
        if (verdict !== undefined) return verdict;
        verdict = test(text, context);
        if (verdicts && verdicts.size < REMEMBERED && text.length < 100) verdicts.set(text, verdict);
        return verdict;
      },
    };
  }

  #test(pattern: Pattern | undefined): Matcher["matches"] {
    const states = this.#states;
    if (pattern?.kind === "list")
      return (text, context) =>
        wordsOf(text).reduce((state, word) => this.#past(state, word, context), states.compile(pattern.content))
          .isNullable;
    if (pattern?.kind !== "data" && pattern?.kind !== "value") return () => false;
    const checker = states.checkerOf(pattern.datatype);
    if (pattern.kind === "data") {
      const [except, also] = [pattern.except, pattern.also].map((inner) => inner && states.compile(inner));
      return (text, context) =>
        checker.refusal(text, context) === undefined &&
        !(except && this.matchesWhole(except, text, context)) &&
        (!also || this.matchesWhole(also, text, context));
    }
    const keyOf = (text: string, context: ValueContext): string => checker.key?.(text, context) ?? text;
    const key = keyOf(pattern.value, { uriOf: (prefix) => pattern.bindings?.[prefix] });
    return (text, context) => checker.refusal(text, context) === undefined && keyOf(text, context) === key;
  }
}
