/** How often, and in which order, the children and attributes in a pattern may occur. */
import { nameKey, namesIn, type Pattern } from "../grammar/patterns.js";
import { remembered } from "../support/collections.js";

/** Counts stop here: all that matters is whether something repeats. */
export const MANY = 2;

interface Occurrence {
  readonly least: number;
  readonly most: number;
}

/** By the key of a name, with "@" before that of an attribute. */
type Occurrences = ReadonlyMap<string, Occurrence>;
type Counter = (pattern: Pattern) => Occurrences;

const NEVER: Occurrence = { least: 0, most: 0 };

function partsOf(pattern: Pattern): readonly Pattern[] {
  if ("members" in pattern) return pattern.members;
  return pattern.kind === "oneOrMore" ? [pattern.content] : [];
}

/** The pattern and all within it, in the order of the schema, down to the next elements, attributes and values. */
export function reach(pattern: Pattern, found = new Set<Pattern>()): Set<Pattern> {
  if (found.has(pattern)) return found;
  found.add(pattern);
  for (const part of partsOf(pattern)) reach(part, found);
  return found;
}

/** Gives a function that tells how often each name may occur in a pattern, and remembers its answers. */
export function occurrenceCounter(): Counter {
  const known = new Map<Pattern, Occurrences>();
  const count: Counter = (pattern) => remembered(known, pattern, () => occurrencesIn(pattern, count));
  return count;
}

function occurrencesIn(pattern: Pattern, count: Counter): Occurrences {
  if (pattern.kind === "element" || pattern.kind === "attribute") {
    const mark = pattern.kind === "attribute" ? "@" : "";
    // Where there is a choice of names, none of them is needed.
    const least = pattern.name.kind === "name" ? 1 : 0;
    return new Map(namesIn(pattern.name).map((name) => [mark + nameKey(name), { least, most: 1 }]));
  }

  const parts = partsOf(pattern).map(count);
  const occurrences = new Map<string, Occurrence>();
  for (const key of new Set(parts.flatMap((part) => [...part.keys()]))) {
    const inParts = parts.map((part) => part.get(key) ?? NEVER);
    occurrences.set(key, together(pattern.kind, inParts));
  }
  return occurrences;
}

/** How often a name occurs in a pattern of some kind, given how often it does in each part. */
function together(kind: Pattern["kind"], parts: readonly Occurrence[]): Occurrence {
  const leasts = parts.map(({ least }) => least);
  const mosts = parts.map(({ most }) => most);
  if (kind === "choice") return { least: Math.min(...leasts), most: Math.max(...mosts) };
  return { least: total(leasts), most: kind === "oneOrMore" ? MANY : total(mosts) };
}

function total(counts: readonly number[]): number {
  const sum = counts.reduce((a, b) => a + b);
  return Math.min(sum, MANY);
}

/** Numbers each child by how many others can only come before it. The numbers count from 0, and have no gaps. */
export function orderOfChildren(patterns: readonly Pattern[], count: Counter): Map<string, number> {
  const followers = followersIn(patterns, count);
  const earlierCounts = new Map<string, number>();
  for (const [key, later] of followers) {
    const earlier = [...followers].filter(([other, following]) => following.has(key) && !later.has(other));
    earlierCounts.set(key, earlier.length);
  }

  const levels = [...new Set(earlierCounts.values())].sort((a, b) => a - b);
  return new Map([...earlierCounts].map(([key, earlier]) => [key, levels.indexOf(earlier)]));
}

/** By child: those that may come after it, or after one that may. */
function followersIn(patterns: readonly Pattern[], count: Counter): Map<string, Set<string>> {
  const followers = new Map<string, Set<string>>();
  const childrenIn = (pattern: Pattern): string[] => [...count(pattern).keys()].filter((key) => !key.startsWith("@"));
  const allow = (earlier: readonly string[], later: readonly string[]): void => {
    for (const key of earlier) {
      const following = remembered(followers, key, () => new Set<string>());
      for (const other of later) following.add(other);
    }
  };

  for (const pattern of patterns) {
    if (pattern.kind === "choice") continue;
    const parts = partsOf(pattern).map(childrenIn);
    for (const [index, part] of parts.entries()) {
      if (pattern.kind === "oneOrMore") allow(part, part);
      else if (pattern.kind === "group") allow(part, parts.slice(index + 1).flat());
      else allow(part, parts.toSpliced(index, 1).flat());
    }
  }

  // Warshall's algorithm for the transitive closure.
  for (const [middle, beyond] of followers) {
    for (const following of followers.values()) {
      if (!following.has(middle)) continue;
      for (const key of beyond) following.add(key);
    }
  }
  return followers;
}
