/** Says what a state allows, in words. */
import { shown } from "@odfsmith/xml";
import { distance } from "fastest-levenshtein";
import type { ValueContext } from "../datatypes/checker.js";
import { hasWildcard, type Name, namesIn, type Pattern } from "../grammar/patterns.js";
import { type Derivatives, leavesOf } from "./derivatives.js";
import { Kind, type State } from "./states.js";

const MAX_LISTED = 12;

export function listed(items: readonly string[], word = "or"): string {
  if (items.length > MAX_LISTED + 1)
    return `${items.slice(0, MAX_LISTED).join(", ")} ${word} ${items.length - MAX_LISTED} more`;
  return items.length > 1 ? `${items.slice(0, -1).join(", ")} ${word} ${items.at(-1)}` : (items[0] ?? "");
}

/** The candidate that `found` is most likely a slip for, if any is close. */
export function nearest(found: string, candidates: Iterable<string>): string | undefined {
  const local = (name: string): string => name.replace(/^.*[:}]/s, "");
  let best: string | undefined;
  let least = found.length > 200 ? 0 : Math.min(Math.ceil(local(found).length / 3), 3) + 1;
  for (const candidate of candidates) {
    const cost = local(candidate) === local(found) ? 1 : distance(found.toLowerCase(), candidate.toLowerCase());
    if (cost < least && candidate !== found) [best, least] = [candidate, cost];
  }
  return best;
}

/** The names of the elements or attributes that may come next. */
export function namesNext(state: State, kind: Kind): Name[] {
  return [...leavesOf(state, kind)].flatMap(({ names }) => (names ? namesIn(names) : []));
}

export function allowsOthers(state: State, kind: Kind): boolean {
  return [...leavesOf(state, kind)].some(({ names }) => names && hasWildcard(names));
}

/**
 * The leaves that must come, unless `isDone` holds. Where only one of several must, `isChoice` is set, and
 * they are the first that each alternative lacks.
 */
export function missingIn(
  state: State,
  kind: Kind,
  isDone: (state: State) => boolean,
): { leaves: State[]; isChoice: boolean } {
  const keyOf = ({ names }: State): string => JSON.stringify(names);
  const visit = (own: State): ReturnType<typeof missingIn> => {
    if (isDone(own) || own.a === own) return { leaves: own.kind === kind ? [own] : [], isChoice: false };
    const a = visit(own.a);
    if (own.kind === Kind.After || own.kind === Kind.OneOrMore) return a;
    const b = visit(own.b);
    const [first, second] = a.leaves.length > 0 ? [a, b] : [b, a];
    if (own.kind !== Kind.Choice)
      return first.isChoice || second.isChoice ? first : { leaves: [...a.leaves, ...b.leaves], isChoice: false };
    const common =
      a.isChoice || b.isChoice ? [] : a.leaves.filter((leaf) => b.leaves.some((other) => keyOf(other) === keyOf(leaf)));
    const firsts = [a, b].flatMap(({ leaves, isChoice }) => (isChoice ? leaves : leaves.slice(0, 1)));
    return common.length > 0 ? { leaves: common, isChoice: false } : { leaves: firsts, isChoice: true };
  };
  return visit(state);
}

/** Why a text matches none of some patterns, and what would. */
export function explainValue(
  states: Derivatives,
  patterns: readonly Pattern[],
  text: string,
  context: ValueContext,
): string {
  const [words, kinds, reasons] = [new Set<string>(), new Set<string>(), new Set<string>()];
  const visit = (pattern: Pattern): void => {
    if (pattern.kind === "value") words.add(pattern.value);
    else if (pattern.kind === "empty") kinds.add("nothing");
    else if (pattern.kind === "list") kinds.add("a list of the right items");
    else if (pattern.kind === "attribute") visit(pattern.content);
    else if ("members" in pattern) pattern.members.forEach(visit);
    else if (pattern.kind === "data") {
      const reason = states.checkerOf(pattern.datatype).refusal(text, context);
      if (reason || !pattern.also) reasons.add(reason ?? "it is excluded");
      else visit(pattern.also);
    }
  };
  patterns.forEach(visit);
  const others = [...[...words].sort().map(shown), ...kinds];
  const slip = nearest(text, words);
  const clauses = [
    ...reasons,
    ...(others.length > 0 ? [`${reasons.size > 0 ? "also allowed" : "allowed"}: ${listed(others)}`] : []),
  ];
  return `${clauses.join("; ")}${slip === undefined ? "" : `; did you mean ${shown(slip)}?`}`;
}
