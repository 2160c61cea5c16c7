/** Says what a state allows, in words. */
import { shown } from "@odfsmith/xml";
import { distance } from "fastest-levenshtein";
import type { ValueContext } from "../datatypes/checker.js";
import { hasWildcard, type Name, namesIn, type Pattern } from "../grammar/patterns.js";
import { type Derivatives, leavesOf } from "./derivatives.js";
import { Kind, type State } from "./states.js";

const MAX_LISTED = 12;
/** No slip is looked for in a longer text, as comparing takes time. */
const LONGEST_SLIP = 200;
const MAX_EDITS = 3;

/** Such as "a, b or c". A long list ends in "or 7 more", and an empty one gives "". */
function listed(items: readonly string[], word = "or"): string {
  if (items.length > MAX_LISTED + 1)
    return `${items.slice(0, MAX_LISTED).join(", ")} ${word} ${items.length - MAX_LISTED} more`;
  return items.length > 1 ? `${items.slice(0, -1).join(", ")} ${word} ${items.at(-1)}` : (items[0] ?? "");
}

/** The candidate that `found` is most likely a slip for, if any is close. */
export function nearest(found: string, candidates: Iterable<string>): string | undefined {
  if (found.length > LONGEST_SLIP) return undefined;
  const localOf = (name: string): string => name.replace(/^.*[:}]/s, "");
  // One edit in three characters still counts as close.
  const mostEdits = Math.min(Math.ceil(localOf(found).length / 3), MAX_EDITS);

  let best: string | undefined;
  let least = mostEdits + 1;
  for (const candidate of candidates) {
    // A wrong prefix is one slip, however long it is.
    const cost = localOf(candidate) === localOf(found) ? 1 : distance(found.toLowerCase(), candidate.toLowerCase());
    if (cost < least && candidate !== found) {
      best = candidate;
      least = cost;
    }
  }
  return best;
}

/** The names of the elements or attributes that may come next. */
export function namesNext(state: State, kind: Kind): Name[] {
  return [...leavesOf(state, kind)].flatMap(({ names }) => (names ? namesIn(names) : []));
}

/** Whether a wildcard allows more to come next than `namesNext` gives. */
function allowsOthers(state: State, kind: Kind): boolean {
  return [...leavesOf(state, kind)].some(({ names }) => names && hasWildcard(names));
}

/** Leaves that must all come, or with `isChoice` the first that each alternative lacks, of which one must. */
interface Missing {
  readonly leaves: readonly State[];
  readonly isChoice: boolean;
}

/** The elements or attributes that a state lacks. `isDone` says whether a part of it lacks none. */
function missingIn(state: State, kind: Kind, isDone: (state: State) => boolean): Missing {
  if (isDone(state) || state.a === state) return { leaves: state.kind === kind ? [state] : [], isChoice: false };
  const a = missingIn(state.a, kind, isDone);
  if (state.kind === Kind.After || state.kind === Kind.OneOrMore) return a;
  const b = missingIn(state.b, kind, isDone);
  return state.kind === Kind.Choice ? missingInEither(a, b) : missingInBoth(a, b);
}

/** A mix of "and" and "or" would be hard to read, so then only the first part is told. */
function missingInBoth(a: Missing, b: Missing): Missing {
  if (a.isChoice || b.isChoice) return a.leaves.length > 0 ? a : b;
  return { leaves: [...a.leaves, ...b.leaves], isChoice: false };
}

/** What both alternatives lack is missing for certain, and so is told in preference. */
function missingInEither(a: Missing, b: Missing): Missing {
  if (!a.isChoice && !b.isChoice) {
    const keyOf = ({ names }: State): string => JSON.stringify(names);
    const common = a.leaves.filter((leaf) => b.leaves.some((other) => keyOf(other) === keyOf(leaf)));
    if (common.length > 0) return { leaves: common, isChoice: false };
  }
  const firstsOf = ({ leaves, isChoice }: Missing) => (isChoice ? leaves : leaves.slice(0, 1));
  return { leaves: [...firstsOf(a), ...firstsOf(b)], isChoice: true };
}

/** Why a text matches none of some patterns, and what would. */
export function explainValue(
  states: Derivatives,
  patterns: readonly Pattern[],
  text: string,
  context: ValueContext,
): string {
  const words = new Set<string>();
  const kinds = new Set<string>();
  const reasons = new Set<string>();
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

  const clauses = [...reasons];
  const others = [...[...words].sort().map(shown), ...kinds];
  if (others.length > 0) clauses.push(`${reasons.size > 0 ? "also allowed" : "allowed"}: ${listed(others)}`);
  const slip = nearest(text, words);
  if (slip !== undefined) clauses.push(`did you mean ${shown(slip)}?`);
  return clauses.join("; ");
}

/** Gives a name as the document's reader would know it. */
type Spell = (name: Name) => string;

const quoted = (name: string, kind: Kind): string => (kind === Kind.Element ? `<${name}>` : name);
const isComplete = ({ isNullable }: State): boolean => isNullable;

function spellMissing({ leaves, isChoice }: Missing, spell: Spell): string {
  const spelled = leaves.map(({ names, kind }) => {
    const own = names ? namesIn(names) : [];
    return listed(own.map((name) => quoted(spell(name), kind))) || "of any name";
  });
  return listed([...new Set(spelled)], isChoice ? "or" : "and");
}

/** The attributes that a start tag lacks, such as "a and b". */
export function missingAttributes(states: Derivatives, state: State, spell: Spell): string {
  const hasAll = (part: State): boolean => states.close(part) !== states.notAllowed;
  return spellMissing(missingIn(state, Kind.Attribute, hasAll), spell);
}

/** The children that an element lacks at its end, such as "<a> or <b>". It is empty if what it lacks is a value. */
export function missingChildren(state: State, spell: Spell): string {
  return spellMissing(missingIn(state, Kind.Element, isComplete), spell);
}

/** What should have come before an element that is early: the first that must, or else all that may. */
export function missingFirst(state: State, spell: Spell): string {
  const { leaves, isChoice } = missingIn(state, Kind.Element, isComplete);
  const names = isChoice ? undefined : leaves[0]?.names;
  const needed = names && namesIn(names)[0];
  if (needed) return `<${spell(needed)}>`;

  const next = namesNext(state, Kind.Element).map((name) => `<${spell(name)}>`);
  return listed([...new Set(next)]) || "a value";
}

/** An element or attribute that may not come. */
interface Intruder {
  readonly kind: Kind;
  readonly spelled: string;
  /** Whether the schema has its name anywhere. */
  readonly isDefined: boolean;
}

/** What may come instead, and the name that was most likely meant. */
export function alternativesTo(
  { kind, spelled, isDefined }: Intruder,
  state: State,
  spell: Spell,
): { advice: string; meant?: Name } {
  const names = new Map(namesNext(state, kind).map((name) => [spell(name), name]));
  const all = [...names.keys()].sort().map((name) => quoted(name, kind));
  if (allowsOthers(state, kind)) all.push("some of other namespaces");
  if (all.length === 0) return { advice: `no further ${kind === Kind.Element ? "element" : "attribute"} is` };

  // A name that is right elsewhere is no slip of the pen.
  const slip = isDefined ? undefined : nearest(spelled, names.keys());
  if (!slip) return { advice: `allowed here: ${listed(all)}` };
  return { advice: `did you mean ${quoted(slip, kind)}? Allowed here: ${listed(all)}`, meant: names.get(slip) };
}
