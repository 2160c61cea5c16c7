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

type Kind = Pattern["kind"];
/** Refuses at the place where a pattern, or else the next one, was written. */
export type Fail = (cause: string, ...patterns: Pattern[]) => never;

/** By what a pattern is inside of: what it cannot be. */
const FORBIDDEN = {
  "an attribute": ["element", "attribute"],
  "a group or interleave that repeats": ["attribute"],
  "a list": ["list", "element", "attribute", "text", "interleave"],
  "the except of data": ["attribute", "element", "text", "list", "group", "interleave", "oneOrMore", "empty"],
  "the start": ["attribute", "data", "value", "text", "list", "group", "interleave", "oneOrMore", "empty"],
} satisfies Record<string, Kind[]>;
type Context = keyof typeof FORBIDDEN | "oneOrMore";

/** Names that between them tell whether two classes overlap. No real name has a space. */
function samples(names: NameClass): Name[] {
  if (names.kind === "choice") return names.members.flatMap(samples);
  if (names.kind === "name") return [names];
  return [
    { uri: names.kind === "nsName" ? names.uri : " ", local: " " },
    ...(names.except ? samples(names.except) : []),
  ];
}

/** A name that two of the lists of classes have, if there is one. */
function sharedName(lists: readonly (readonly NameClass[])[]): string | undefined {
  const [plain, others] = [new Map<string, Name>(), [] as NameClass[]];
  for (const list of lists) {
    for (const names of list) {
      if (names.kind === "name" && plain.has(nameKey(names))) return nameKey(names);
      const candidates =
        names.kind === "name" ? [names] : [...samples(names), ...plain.values(), ...others.flatMap(samples)];
      const shared = candidates.find(
        (name) => contains(names, name) && (plain.has(nameKey(name)) || others.some((other) => contains(other, name))),
      );
      if (shared) return shared.local === " " ? "a wildcard" : nameKey(shared);
    }
    for (const names of list) {
      if (names.kind === "name") plain.set(nameKey(names), names);
      else others.push(names);
    }
  }
  return undefined;
}

interface Facts {
  readonly contentType: "empty" | "complex" | "simple";
  readonly attributes: readonly NameClass[];
  readonly elements: readonly NameClass[];
  readonly hasText: boolean;
}

const NOTHING: Facts = { contentType: "empty", attributes: [], elements: [], hasText: false };

export function checkRestrictions(start: Pattern, fail: Fail): void {
  const visited = new Map<Pattern, Set<string>>();
  function checkPaths(pattern: Pattern, contexts: readonly Context[], line: readonly Pattern[]): void {
    const seen = visited.get(pattern) ?? new Set();
    if (seen.has(String(contexts))) return;
    visited.set(pattern, seen.add(String(contexts)));
    const { kind } = pattern;
    for (const context of contexts) {
      if (context !== "oneOrMore" && (FORBIDDEN[context] as Kind[]).includes(kind))
        fail(`<${kind}> is not allowed in ${context}`, pattern, ...line);
    }
    const repeats = contexts.includes("oneOrMore");
    if (kind === "attribute" && hasWildcard(pattern.name) && !repeats)
      fail("an attribute with a wildcard must be in oneOrMore", pattern);
    const grouping = repeats ? "a group or interleave that repeats" : undefined;
    const entered: Partial<Record<Kind, Context>> = {
      attribute: "an attribute",
      list: "a list",
      data: "the except of data",
      oneOrMore: "oneOrMore",
      group: grouping,
      interleave: grouping,
    };
    const inner = entered[kind] && !contexts.includes(entered[kind]) ? [...contexts, entered[kind]] : contexts;
    for (const part of innerPatterns(pattern)) checkPaths(part, inner, [pattern, ...line.slice(0, 20)]);
  }

  const known = new Map<Pattern, Facts>();
  function factsOf(pattern: Pattern, element: Pattern): Facts {
    const facts = known.get(pattern) ?? gather(pattern, element);
    known.set(pattern, facts);
    return facts;
  }

  function gather(pattern: Pattern, element: Pattern): Facts {
    const { kind } = pattern;
    if (kind === "element") return { ...NOTHING, contentType: "complex", elements: [pattern.name] };
    if (kind === "text") return { ...NOTHING, contentType: "complex", hasText: true };
    if (kind === "data" || kind === "value" || kind === "list") return { ...NOTHING, contentType: "simple" };
    const parts = innerPatterns(pattern).map((part) => factsOf(part, element));
    if (kind === "attribute") return { ...NOTHING, attributes: [pattern.name] };
    const refuse = (cause: string): never => fail(cause, pattern, element);
    const types = parts.map(({ contentType }) => contentType).filter((type) => type !== "empty");
    if (kind !== "choice" && types.includes("simple") && (types.length > 1 || kind === "oneOrMore"))
      refuse("data cannot repeat or stand beside other content, except in a list");
    const attribute = kind !== "choice" && sharedName(parts.map(({ attributes }) => attributes));
    if (attribute) refuse(`the attribute ${attribute} is allowed twice`);
    const child =
      kind === "interleave" &&
      (sharedName(parts.map(({ elements }) => elements)) ??
        (parts.filter(({ hasText }) => hasText).length > 1 && "text"));
    if (child) refuse(`${child} is on two sides of an interleave`);
    return {
      contentType: types.includes("simple") ? "simple" : (types[0] ?? "empty"),
      attributes: [...new Set(parts.flatMap(({ attributes }) => attributes))],
      elements: [...new Set(parts.flatMap(({ elements }) => elements))],
      hasText: parts.some(({ hasText }) => hasText),
    };
  }

  checkPaths(start, ["the start"], []);
  for (const pattern of allPatterns(start)) {
    if (pattern.kind !== "element") continue;
    checkPaths(pattern.content, [], [pattern]);
    factsOf(pattern.content, pattern);
  }
}
