/** What a schema says of each element, in a form that is easy to generate code from. */
import {
  combine,
  type Datatype,
  type ElementPattern,
  type Grammar,
  hasWildcard,
  type Name,
  namesIn,
  type Pattern,
} from "./grammar.js";

/** What an attribute, or an element with a simple value, may hold: any of the words, or any of the datatypes. */
export interface ValueModel {
  readonly words: readonly string[];
  readonly datatypes: readonly Datatype[];
  /** Whether other text is allowed too: any text, a list, or nothing. */
  readonly isOpen: boolean;
}

export interface AttributeModel {
  readonly name: Name;
  readonly isRequired: boolean;
  readonly value: ValueModel;
}

export interface ChildModel {
  readonly name: Name;
  readonly isRequired: boolean;
  readonly mayRepeat: boolean;
  /** Children with a lower number come first. Those with the same have no fixed order. */
  readonly order: number;
}

/** All definitions of one element name, seen as one. Lists are sorted by name. */
export interface ElementModel {
  readonly name: Name;
  readonly attributes: readonly AttributeModel[];
  readonly children: readonly ChildModel[];
  readonly allowsText: boolean;
  /** Whether a wildcard allows children that are not listed. */
  readonly allowsOtherChildren: boolean;
}

export interface SchemaModel {
  readonly elements: readonly ElementModel[];
}

/** How often a name may occur. Counts stop at 2. */
interface Occurrence {
  readonly name: Name;
  readonly isAttribute: boolean;
  readonly least: number;
  readonly most: number;
}

const keyOf = ({ uri, local }: Name): string => `${uri} ${local}`;
const byName = (a: { name: Name }, b: { name: Name }): number => (keyOf(a.name) < keyOf(b.name) ? -1 : 1);

function partsOf(pattern: Pattern): readonly Pattern[] {
  return "members" in pattern ? pattern.members : pattern.kind === "oneOrMore" ? [pattern.content] : [];
}

/** The pattern and all within it, down to the next elements, attributes and values. */
function reach(pattern: Pattern): Set<Pattern> {
  const found = new Set([pattern]);
  for (const each of found) for (const part of partsOf(each)) found.add(part);
  return found;
}

export function buildModel({ start }: Grammar): SchemaModel {
  const elements = new Set<ElementPattern>();
  const collect = (content: Pattern): void => {
    for (const pattern of reach(content)) if (pattern.kind === "element") elements.add(pattern);
  };
  collect(start);
  const definitions = new Map<string, { name: Name; contents: Pattern[] }>();
  for (const element of elements) {
    collect(element.content);
    for (const name of namesIn(element.name)) {
      definitions.set(keyOf(name), {
        name,
        contents: [...(definitions.get(keyOf(name))?.contents ?? []), element.content],
      });
    }
  }
  const count = occurrenceCounter();
  const describe = (name: Name, content: Pattern): ElementModel => {
    const patterns = [...reach(content)];
    const occurrences = [...count(content).values()].sort(byName);
    const order = orderOfChildren(patterns, count);
    return {
      name,
      attributes: occurrences
        .filter(({ isAttribute }) => isAttribute)
        .map(({ name, least }) => ({ name, isRequired: least > 0, value: valueOfAttribute(name, patterns) })),
      children: occurrences
        .filter(({ isAttribute }) => !isAttribute)
        .map(({ name, least, most }) => ({
          name,
          isRequired: least > 0,
          mayRepeat: most > 1,
          order: order.get(keyOf(name)) ?? 0,
        })),
      allowsText: patterns.some(({ kind }) => ["text", "data", "value", "list"].includes(kind)),
      allowsOtherChildren: patterns.some((pattern) => pattern.kind === "element" && hasWildcard(pattern.name)),
    };
  };
  return {
    elements: [...definitions.values()]
      .sort(byName)
      .map(({ name, contents }) => describe(name, combine("choice", contents))),
  };
}

type Counter = (pattern: Pattern) => ReadonlyMap<string, Occurrence>;

function occurrenceCounter(): Counter {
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
function orderOfChildren(patterns: readonly Pattern[], count: Counter): Map<string, number> {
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

function valueOfAttribute(name: Name, patterns: readonly Pattern[]): ValueModel {
  const contents = patterns.flatMap((pattern) =>
    pattern.kind === "attribute" && namesIn(pattern.name).some((other) => keyOf(other) === keyOf(name))
      ? [pattern.content]
      : [],
  );
  const leaves = [...reach(combine("choice", contents))];
  return {
    words: [...new Set(leaves.flatMap((leaf) => (leaf.kind === "value" ? [leaf.value] : [])))].sort(),
    datatypes: leaves.flatMap((leaf) => (leaf.kind === "data" ? [leaf.datatype] : [])),
    isOpen: leaves.some(({ kind }) => kind === "text" || kind === "list" || kind === "empty"),
  };
}
