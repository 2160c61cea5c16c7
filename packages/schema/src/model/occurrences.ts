/** How often, and in which order, the children and attributes in a pattern may occur. */
import { nameKey as keyOf, type Name, namesIn, type Pattern } from "../grammar/patterns.js";

/** Counts stop at 2. */
interface Occurrence {
  readonly name: Name;
  readonly isAttribute: boolean;
  readonly least: number;
  readonly most: number;
}

function partsOf(pattern: Pattern): readonly Pattern[] {
  return "members" in pattern ? pattern.members : pattern.kind === "oneOrMore" ? [pattern.content] : [];
}

/** The pattern and all within it, in the order of the schema, down to the next elements, attributes and values. */
export function reach(pattern: Pattern, found = new Set<Pattern>()): Set<Pattern> {
  if (found.has(pattern)) return found;
  found.add(pattern);
  for (const part of partsOf(pattern)) reach(part, found);
  return found;
}

type Counter = (pattern: Pattern) => ReadonlyMap<string, Occurrence>;

export function occurrenceCounter(): Counter {
  const known = new Map<Pattern, Map<string, Occurrence>>();
  return function count(pattern) {
    let result = known.get(pattern);
    if (result) return result;
    result = new Map();
    known.set(pattern, result);
    if (pattern.kind === "element" || pattern.kind === "attribute") {
      const isAttribute = pattern.kind === "attribute";
      const least = pattern.name.kind === "name" ? 1 : 0;
      for (const name of namesIn(pattern.name))
        result.set(`${isAttribute ? "@" : ""}${keyOf(name)}`, { name, isAttribute, least, most: 1 });
    }
    const parts = partsOf(pattern).map(count);
    for (const [key, occurrence] of new Map(parts.flatMap((part) => [...part]))) {
      const bound = (which: "least" | "most"): number => {
        const counts = parts.map((part) => part.get(key)?.[which] ?? 0);
        if (pattern.kind === "choice") return which === "least" ? Math.min(...counts) : Math.max(...counts);
        return pattern.kind === "oneOrMore" && which === "most"
          ? 2
          : Math.min(
              counts.reduce((a, b) => a + b),
              2,
            );
      };
      result.set(key, { ...occurrence, least: bound("least"), most: bound("most") });
    }
    return result;
  };
}

/** Numbers each child by how many others can only come before it. */
export function orderOfChildren(patterns: readonly Pattern[], count: Counter): Map<string, number> {
  const after = new Map<string, Set<string>>();
  const namesOf = (pattern: Pattern): string[] => [...count(pattern).keys()].filter((key) => !key.startsWith("@"));
  const allow = (earlier: readonly string[], later: readonly string[]): void => {
    for (const key of earlier) {
      const set = after.get(key) ?? new Set();
      for (const other of later) set.add(other);
      after.set(key, set);
    }
  };
  for (const pattern of patterns) {
    if (pattern.kind === "choice") continue;
    const parts = partsOf(pattern).map(namesOf);
    for (const [index, part] of parts.entries()) {
      if (pattern.kind === "oneOrMore") allow(part, part);
      else allow(part, parts.filter((_, other) => (pattern.kind === "group" ? other > index : other !== index)).flat());
    }
  }
  for (const [middle, beyond] of after) {
    for (const set of after.values()) if (set.has(middle)) for (const key of beyond) set.add(key);
  }
  const earlierCounts = [...after.keys()].map((key) => {
    const earlier = [...after].filter(([other, set]) => set.has(key) && !after.get(key)?.has(other));
    return [key, earlier.length] as const;
  });
  const levels = [...new Set(earlierCounts.map(([, earlier]) => earlier))].sort((a, b) => a - b);
  return new Map(earlierCounts.map(([key, earlier]) => [key, levels.indexOf(earlier)]));
}
