/** Matches texts against data, values and lists. */

import type { ValueContext } from "../datatypes/checker.js";
import { ANY_STRING } from "../datatypes/library.js";
import { isBlank, wordsOf } from "../datatypes/white-space.js";
import { allPatterns, type Pattern } from "../grammar/patterns.js";
import type { Derivatives } from "./derivatives.js";
import { Kind, type Matcher, type State } from "./states.js";

/** So many verdicts are remembered for a leaf. Most attributes take few values, and the rest too many to keep. */
const REMEMBERED = 256;
/** Texts of this length or more are not remembered. */
const LONG_TEXT = 100;

/** Makes a matcher for each leaf when it is first needed, and keeps it on the leaf. */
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
    const parts = content ? [...allPatterns(content)] : [];
    const checkers = parts.filter((part) => "datatype" in part).map(({ datatype }) => states.checkerOf(datatype));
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
        if (verdicts && verdicts.size < REMEMBERED && text.length < LONG_TEXT) verdicts.set(text, verdict);
        return verdict;
      },
    };
  }

  #test(pattern: Pattern | undefined): Matcher["matches"] {
    switch (pattern?.kind) {
      case "list":
        return this.#listTest(pattern.content);
      case "data":
        return this.#dataTest(pattern);
      case "value":
        return this.#valueTest(pattern);
      default:
        return () => false;
    }
  }

  #listTest(items: Pattern): Matcher["matches"] {
    return (text, context) => {
      let state = this.#states.compile(items);
      for (const word of wordsOf(text)) state = this.#past(state, word, context);
      return state.isNullable;
    };
  }

  #dataTest(pattern: Extract<Pattern, { kind: "data" }>): Matcher["matches"] {
    const checker = this.#states.checkerOf(pattern.datatype);
    const except = pattern.except && this.#states.compile(pattern.except);
    const also = pattern.also && this.#states.compile(pattern.also);
    return (text, context) => {
      if (checker.refusal(text, context) !== undefined) return false;
      if (except && this.matchesWhole(except, text, context)) return false;
      return !also || this.matchesWhole(also, text, context);
    };
  }

  #valueTest(pattern: Extract<Pattern, { kind: "value" }>): Matcher["matches"] {
    const checker = this.#states.checkerOf(pattern.datatype);
    const keyOf = (text: string, context: ValueContext): string => checker.key?.(text, context) ?? text;
    const key = keyOf(pattern.value, { uriOf: (prefix) => pattern.bindings?.[prefix] });
    return (text, context) => checker.refusal(text, context) === undefined && keyOf(text, context) === key;
  }
}
