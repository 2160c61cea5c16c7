/** Searching a text for what a document spells: plain text, wildcards, or a regular expression in ICU's syntax. */
import { RegularExpression } from "./patterns/regular-expression.js";
import { Wildcards } from "./patterns/wildcards.js";
import { FormulaError } from "./scalar.js";
import type { Settings } from "./settings.js";

export type { Match, RegularExpression } from "./patterns/regular-expression.js";

/** What criteria, lookups and SEARCH look for. Both methods throw `Unsure` if the search would take too long. */
export interface Pattern {
  /** Where the first match from `from` on starts, in UTF-16 units, or -1. */
  indexIn(text: string, from?: number): number;
  /** Whether it matches all of the text. */
  matchesWhole(text: string): boolean;
}

/** How many compiled patterns are kept. */
const CACHE_SIZE = 256;
const NO_MATCH: Pattern = { indexIn: () => -1, matchesWhole: () => false };

const expressions = new Map<string, RegularExpression | FormulaError>();

function compiled(source: string, ignoresCase: boolean, hasWordEdges: boolean): RegularExpression | FormulaError {
  const key = `${Number(ignoresCase)}${Number(hasWordEdges)}${source}`;
  let expression = expressions.get(key);
  if (!expression) {
    expression = RegularExpression.compile(source, { ignoresCase, hasWordEdges });
    if (expressions.size >= CACHE_SIZE) expressions.clear();
    expressions.set(key, expression);
  }
  return expression;
}

/** A regular expression, whatever the settings are, as REGEX takes it. One that is malformed throws Err:502. */
export function regularExpression(source: string, ignoresCase: boolean): RegularExpression {
  const expression = compiled(source, ignoresCase, false);
  if (expression instanceof FormulaError) throw expression;
  return expression;
}

/** Whether a text stands for itself alone. As in LibreOffice, no single character but "." is a regular expression. */
export function isPlainText(source: string, syntax: Settings["patterns"]): boolean {
  if (syntax === "wildcards") return !/[*?~]/.test(source);
  return syntax === "none" || (source.length === 1 && source !== ".") || !/[?*+.[\]^$\\<>()|]/.test(source);
}

/** As LibreOffice searches cells: it passes over empty matches before the end, and only the first match can be whole. */
function searching(expression: RegularExpression): Pattern {
  const first = (text: string, from: number): { start: number; end: number } | undefined => {
    for (const match of expression.findAll(text, from)) {
      if (match.end > match.start || match.start === text.length) return match;
    }
    return undefined;
  };
  return {
    indexIn: (text, from = 0) => first(text, from)?.start ?? -1,
    matchesWhole(text) {
      const match = first(text, 0);
      return match?.start === 0 && match.end === text.length;
    },
  };
}

/** What a text means under a document's `settings.patterns`. A malformed regular expression matches nothing. */
export function patternOf(source: string, syntax: Settings["patterns"], ignoresCase: boolean): Pattern {
  if (isPlainText(source, syntax)) return Wildcards.plain(source, ignoresCase);
  if (syntax === "wildcards") return Wildcards.parse(source, ignoresCase);
  const expression = compiled(source, ignoresCase, true);
  return expression instanceof FormulaError ? NO_MATCH : searching(expression);
}
