/** The `attrs` that turn one bag into another. */
import type { AutomaticStyles, StyleMeanings } from "@odfsmith/doc/inside";
import { type Markup, markup, OdfError } from "@odfsmith/xml";
import { toXml } from "../basics/carried.js";
import { type Attrs, applyAttrs } from "./attrs.js";
import { type Bag, meaningOfStored, STYLE_ID, splitKey, styleIdOf } from "./bag.js";
import type { ShortName } from "./names/short-name.js";
import { readersOf } from "./short-names.js";

/** The `attrs` of an operation, with what it must carry for them. */
export interface Difference {
  readonly attrs: Attrs;
  /** Markup that names the automatic styles which the attributes use. */
  readonly uses: readonly Markup[];
}

/** Two bags, each with the meanings of its own automatic styles, and the keys in which they differ. */
interface Comparison {
  readonly old: Bag;
  readonly wanted: Bag;
  readonly ours: StyleMeanings;
  readonly theirs: StyleMeanings;
  readonly changed: readonly string[];
}

/** Attrs that are still being put together. */
type Draft = Record<string, Record<string, unknown>>;

function give(draft: Draft, family: string, name: string, value: unknown): void {
  draft[family] = { ...draft[family], [name]: value };
}

/**
 * What turns one bag into another; undefined if they mean the same. A short name of the `families` is given
 * wherever there is one, and the qualified names too where it alone would not give the same back.
 */
export function difference(
  old: Bag,
  wanted: Bag,
  ours: StyleMeanings,
  theirs: StyleMeanings,
  families: readonly string[],
): Difference | undefined {
  const keys = new Set([...old.keys(), ...wanted.keys()]);
  const changed = [...keys].filter(
    (key) => meaningOfStored(key, old.get(key), ours) !== meaningOfStored(key, wanted.get(key), theirs),
  );
  if (changed.length === 0) return undefined;

  const comparison = { old, wanted, ours, theirs, changed };
  const draft = byShortNames(comparison, families);
  const uses = addQualifiedNames(draft, comparison);
  const attrs = changed.includes(STYLE_ID) ? { styleId: styleIdOf(wanted) ?? null, ...draft } : draft;
  return { attrs, uses };
}

function byShortNames({ old, wanted, changed }: Comparison, families: readonly string[]): Draft {
  const draft: Draft = {};
  for (const { family, name, short } of new Set(changed.flatMap(readersOf))) {
    if (!families.includes(family)) continue;
    const value = short.read(wanted);
    if (value === undefined) {
      if (short.read(old) !== undefined) give(draft, family, name, null);
    } else if (canWrite(short, value)) {
      give(draft, family, name, value);
    }
  }
  return draft;
}

/** A file may hold what a short name reads but would refuse, such as the colour "#f00". Qualified names carry that. */
function canWrite(short: ShortName, value: unknown): boolean {
  try {
    short.write(value, new Map());
    return true;
  } catch (error) {
    if (error instanceof OdfError) return false;
    throw error;
  }
}

/**
 * Adds qualified names until the draft gives the wanted bag, and returns the markup that they use. A qualified
 * name silences the short names that read it, which may leave more to say, so this takes several rounds.
 */
function addQualifiedNames(draft: Draft, comparison: Comparison): Markup[] {
  const uses: Markup[] = [];
  const given = new Set([STYLE_ID]);
  for (;;) {
    const wrong = wrongAfter(draft, comparison, given);
    if (wrong.length === 0) return uses;

    // What a short name wrote in passing needs no word once the changed attributes behind it have one.
    const causes = wrong.filter((key) => comparison.changed.includes(key));
    const next = causes.length > 0 ? causes : wrong;
    for (const key of next) {
      const { group, name } = splitKey(key);
      const value = comparison.wanted.get(key);
      given.add(key);
      if (typeof value === "object") {
        give(draft, group, name, value.map(toXml).join(""));
        uses.push(...value);
      } else {
        give(draft, group, name, value ?? null);
        uses.push(markup("style:style", { [name]: value }));
      }
    }
  }
}

/** Tries the draft on a copy of the old bag. Returns the keys that come out wrong, but for those already given. */
function wrongAfter(draft: Draft, comparison: Comparison, given: ReadonlySet<string>): string[] {
  const { old, wanted, ours, theirs, changed } = comparison;
  const trial = new Map(old);
  applyAttrs(trial, draft, (element) => element);

  const isRight = (key: string): boolean => {
    const value = trial.get(key);
    const isChanged = changed.includes(key);
    // The same name may stand for different automatic styles on the two sides.
    if (isChanged && value === old.get(key)) return false;
    return meaningOfStored(key, value, isChanged ? theirs : ours) === meaningOfStored(key, wanted.get(key), theirs);
  };
  const isWrong = (key: string): boolean => !given.has(key) && !isRight(key);
  const wrong = [...new Set([...trial.keys(), ...changed])].filter(isWrong);
  if (wrong.length > 0) return wrong;

  // A short name may also have taken away what should stay. That comes last, as silencing it often brings that back.
  return [...old.keys()].filter((key) => !trial.has(key) && isWrong(key));
}

/** `key` must be equal only for equal bags and families. `bags` is called only the first time that a key comes. */
export type Differ = (
  key: string,
  bags: () => [old: Bag, wanted: Bag],
  families: readonly string[],
) => Difference | undefined;

/** `difference` between the styles of two parts, remembered, since documents use the same few again and again. */
export function differ(ours: AutomaticStyles, theirs: AutomaticStyles): Differ {
  const known = new Map<string, Difference | undefined>();
  return (key, bags, families) => {
    if (!known.has(key)) known.set(key, difference(...bags(), ours.meaning, theirs.meaning, families));
    return known.get(key);
  };
}
