/** The restrictions on a simplified schema (RELAX NG, section 7). */

import {
  allPatterns,
  contains,
  hasWildcard,
  innerPatterns,
  type Name,
  type NameClass,
  nameKey,
  type Pattern,
} from "../grammar/patterns.js";
import { remembered } from "../support/collections.js";

type Kind = Pattern["kind"];
/** Refuses at the place where a pattern, or else the next one, was written. */
type Fail = (cause: string, ...patterns: Pattern[]) => never;

/** By what a pattern is inside of: what it cannot be. */
const FORBIDDEN = {
  "an attribute": ["element", "attribute"],
  "a group or interleave that repeats": ["attribute"],
  "a list": ["list", "element", "attribute", "text", "interleave"],
  "the except of data": ["attribute", "element", "text", "list", "group", "interleave", "oneOrMore", "empty"],
  "the start": ["attribute", "data", "value", "text", "list", "group", "interleave", "oneOrMore", "empty"],
} satisfies Record<string, Kind[]>;
type Context = keyof typeof FORBIDDEN | "oneOrMore";

/** So many of the patterns around a fault are searched for one whose place is known. */
const ANCESTORS_KEPT = 20;

/** Stands for the names and namespaces that no class spells out. No real one has a space. */
const ANY_OTHER = " ";

/** Refuses a grammar that breaks one of the restrictions, through `fail`. */
export function checkRestrictions(start: Pattern, fail: Fail): void {
  const checker = new Checker(fail);
  checker.checkPaths(start, ["the start"], []);
  for (const pattern of allPatterns(start)) {
    if (pattern.kind !== "element") continue;
    checker.checkPaths(pattern.content, [], [pattern]);
    checker.checkContent(pattern.content, pattern);
  }
}

/** What the content of an element has directly. */
interface Facts {
  readonly contentType: "empty" | "complex" | "simple";
  readonly attributes: readonly NameClass[];
  readonly elements: readonly NameClass[];
  readonly hasText: boolean;
}

const NOTHING: Facts = { contentType: "empty", attributes: [], elements: [], hasText: false };

/** Patterns are shared, so it remembers what it has checked. */
class Checker {
  readonly #fail: Fail;
  /** By pattern: the lists of contexts in which it has been checked. */
  readonly #visited = new Map<Pattern, Set<string>>();
  readonly #facts = new Map<Pattern, Facts>();

  constructor(fail: Fail) {
    this.#fail = fail;
  }

  /** The prohibited paths of section 7.1. `ancestors` has the nearest first. */
  checkPaths(pattern: Pattern, contexts: readonly Context[], ancestors: readonly Pattern[]): void {
    const seen = remembered(this.#visited, pattern, () => new Set<string>());
    if (seen.has(String(contexts))) return;
    seen.add(String(contexts));

    const { kind } = pattern;
    for (const context of contexts) {
      if (context !== "oneOrMore" && (FORBIDDEN[context] as Kind[]).includes(kind))
        this.#fail(`<${kind}> is not allowed in ${context}`, pattern, ...ancestors);
    }
    if (kind === "attribute" && hasWildcard(pattern.name) && !contexts.includes("oneOrMore"))
      this.#fail("an attribute with a wildcard must be in oneOrMore", pattern);

    const entered = contextWithin(kind, contexts);
    const inner = entered && !contexts.includes(entered) ? [...contexts, entered] : contexts;
    const lineage = [pattern, ...ancestors.slice(0, ANCESTORS_KEPT)];
    for (const part of innerPatterns(pattern)) this.checkPaths(part, inner, lineage);
  }

  /** What may stand side by side in an element, by sections 7.2 to 7.4. */
  checkContent(pattern: Pattern, element: Pattern): Facts {
    return remembered(this.#facts, pattern, () => this.#gather(pattern, element));
  }

  #gather(pattern: Pattern, element: Pattern): Facts {
    const { kind } = pattern;
    if (kind === "element") return { ...NOTHING, contentType: "complex", elements: [pattern.name] };
    if (kind === "text") return { ...NOTHING, contentType: "complex", hasText: true };
    if (kind === "data" || kind === "value" || kind === "list") return { ...NOTHING, contentType: "simple" };

    const parts = innerPatterns(pattern).map((part) => this.checkContent(part, element));
    if (kind === "attribute") return { ...NOTHING, attributes: [pattern.name] };

    const clash = clashBetween(kind, parts);
    if (clash) this.#fail(clash, pattern, element);

    const types = contentTypesOf(parts);
    return {
      contentType: types.includes("simple") ? "simple" : (types[0] ?? "empty"),
      attributes: [...new Set(parts.flatMap(({ attributes }) => attributes))],
      elements: [...new Set(parts.flatMap(({ elements }) => elements))],
      hasText: parts.some(({ hasText }) => hasText),
    };
  }
}

/** The context that a pattern adds for its parts, if any. */
function contextWithin(kind: Kind, around: readonly Context[]): Context | undefined {
  switch (kind) {
    case "attribute":
      return "an attribute";
    case "list":
      return "a list";
    case "data":
      return "the except of data";
    case "oneOrMore":
      return "oneOrMore";
    case "group":
    case "interleave":
      return around.includes("oneOrMore") ? "a group or interleave that repeats" : undefined;
    default:
      return undefined;
  }
}

function contentTypesOf(parts: readonly Facts[]): Facts["contentType"][] {
  return parts.map(({ contentType }) => contentType).filter((type) => type !== "empty");
}

/** Why the parts of a pattern cannot stand together; undefined if they can. */
function clashBetween(kind: Kind, parts: readonly Facts[]): string | undefined {
  if (kind === "choice") return undefined;

  const types = contentTypesOf(parts);
  if (types.includes("simple") && (types.length > 1 || kind === "oneOrMore"))
    return "data cannot repeat or stand beside other content, except in a list";

  const attribute = sharedName(parts.map(({ attributes }) => attributes));
  if (attribute) return `the attribute ${attribute} is allowed twice`;
  if (kind !== "interleave") return undefined;

  const child = sharedName(parts.map(({ elements }) => elements));
  if (child) return `${child} is on two sides of an interleave`;
  const withText = parts.filter(({ hasText }) => hasText);
  return withText.length > 1 ? "text is on two sides of an interleave" : undefined;
}

/** Names that between them tell whether two classes overlap: if they do, they share one of their samples. */
function samples(names: NameClass): Name[] {
  if (names.kind === "choice") return names.members.flatMap(samples);
  if (names.kind === "name") return [names];
  const other = { uri: names.kind === "nsName" ? names.uri : ANY_OTHER, local: ANY_OTHER };
  return names.except ? [other, ...samples(names.except)] : [other];
}

/** A name that two of the lists of classes have, if there is one. */
function sharedName(lists: readonly (readonly NameClass[])[]): string | undefined {
  // What the earlier lists have. Single names are by far the most, so they are looked up and not searched.
  const singles = new Map<string, Name>();
  const others: NameClass[] = [];
  const isEarlier = (name: Name): boolean =>
    singles.has(nameKey(name)) || others.some((other) => contains(other, name));

  for (const list of lists) {
    for (const names of list) {
      const candidates =
        names.kind === "name" ? [names] : [...samples(names), ...singles.values(), ...others.flatMap(samples)];
      const shared = candidates.find((name) => contains(names, name) && isEarlier(name));
      if (shared) return shared.local === ANY_OTHER ? "a wildcard" : nameKey(shared);
    }
    for (const names of list) {
      if (names.kind === "name") singles.set(nameKey(names), names);
      else others.push(names);
    }
  }
  return undefined;
}
