/** A regular expression from a document. It runs in linear time where re2js can run it, and else under a limit. */
import { FormulaError, Unsure } from "../scalar.js";
import { Backtracker, tooSlow } from "./backtracking.js";
import { compileLinear, type Linear } from "./linear.js";
import { type Dialect, type Parsed, parseExpression } from "./parser.js";
import type { Spans } from "./tree.js";
import { widthAt } from "./wildcards.js";

/** The most UTF-16 units in the source of a regular expression. */
const MAX_SOURCE_LENGTH = 10_000;
/** The most steps that re2js may need for one text. */
const MAX_LINEAR_STEPS = 100_000_000;

/** Places count UTF-16 units from 0. */
export interface Match {
  readonly start: number;
  readonly end: number;
  /** All that matched, and then the text of each group. It is undefined for a group that took no part. */
  readonly groups: readonly (string | undefined)[];
}

function matchOf(spans: Spans, text: string): Match {
  const groups: (string | undefined)[] = [];
  for (let index = 0; index < spans.length; index += 2)
    groups.push(spans[index] === -1 ? undefined : text.slice(spans[index], spans[index + 1]));
  return { start: spans[0] ?? 0, end: spans[1] ?? 0, groups };
}

/** Its searches throw `Unsure` if they would take too long. */
export class RegularExpression {
  /** How many capturing groups it has. */
  readonly groupCount: number;
  /** The number of each group that has a name. */
  readonly groupNames: ReadonlyMap<string, number>;
  readonly #parsed: Parsed;
  readonly #linear: Linear | undefined;

  private constructor(parsed: Parsed) {
    this.groupCount = parsed.groupCount;
    this.groupNames = parsed.groupNames;
    this.#parsed = parsed;
    this.#linear = compileLinear(parsed);
  }

  /** Returns Err:502 for a source that is malformed. */
  static compile(source: string, dialect: Dialect): RegularExpression | FormulaError {
    if (source.length > MAX_SOURCE_LENGTH)
      throw new Unsure(`has a regular expression of more than ${MAX_SOURCE_LENGTH} characters`);
    try {
      return new RegularExpression(parseExpression(source, dialect));
    } catch (thrown) {
      if (thrown instanceof FormulaError) return thrown;
      throw thrown;
    }
  }

  /** The matches from a place on, empty ones too, as they are asked for. They do not overlap. */
  *findAll(text: string, from = 0): Generator<Match, void> {
    const find = this.#finder(text);
    for (let position = from; position <= text.length; ) {
      const spans = find(position);
      if (!spans) return;
      const match = matchOf(spans, text);
      yield match;
      position = match.end > match.start ? match.end : match.end + widthAt(text, match.end);
    }
  }

  #finder(text: string): (from: number) => Spans | undefined {
    const linear = this.#linear;
    if (!linear?.suits(text)) {
      const backtracker = new Backtracker(this.#parsed, text);
      return (from) => backtracker.find(from);
    }
    // Each search is linear, but may read to the end of the text: so very many of them in a long text are not.
    let steps = text.length * linear.size;
    return (from) => {
      if (steps > MAX_LINEAR_STEPS) throw tooSlow();
      steps += text.length - from;
      return linear.find(text, from);
    };
  }
}
