/** The `attrs` of operations: the difference between two bags, and the change that it makes to one. */
import type { AutomaticStyles, StyleMeanings } from "@odfsmith/doc";
import { CUSTOMARY } from "@odfsmith/dom";
import { located, type Markup, markup, OdfError, shown, storableText } from "@odfsmith/xml";
import * as v from "valibot";
import { toXml } from "../basics/carried.js";
import { type Bag, ELEMENT_NAME, FAMILIES, meaningOfStored, parseStored, STYLE_ID, type Stored } from "./bag.js";
import type { ShortName } from "./codecs.js";
import { SHORT_NAMES, SYNONYMS } from "./short-names.js";

/**
 * Properties by family, under short or qualified names. `null` takes one away. `element` has the
 * element's own attributes, and `style` those of its automatic style.
 */
export interface Attrs {
  readonly styleId?: string | null;
  readonly [family: string]: unknown;
}

export const ATTRS: v.GenericSchema<Attrs> = v.looseObject({ styleId: v.optional(v.nullable(v.string())) });

export function familyIn(attrs: Attrs | undefined, family: string): Readonly<Record<string, unknown>> {
  const own = attrs?.[family];
  if (own === undefined || own === null || typeof own === "object") return (own ?? {}) as Record<string, unknown>;
  throw new OdfError("invalid-changes", `attrs.${family} must be an object, not ${shown(own)}`);
}

export function withFamily(attrs: Attrs, family: string, more: Readonly<Record<string, unknown>>): Attrs {
  return Object.keys(more).length > 0 ? { ...attrs, [family]: { ...familyIn(attrs, family), ...more } } : attrs;
}

/** By key: the short names that read it. */
let readers: Map<string, { family: string; name: string; short: ShortName }[]> | undefined;

function readersOf(key: string): readonly { family: string; name: string; short: ShortName }[] {
  if (!readers) {
    readers = new Map();
    for (const [family, names] of Object.entries(SHORT_NAMES)) {
      for (const [name, short] of Object.entries(names))
        for (const own of short.keys) readers.set(own, [...(readers.get(own) ?? []), { family, name, short }]);
    }
  }
  return readers.get(key) ?? [];
}

export interface Difference {
  readonly attrs: Attrs;
  /** Markup that names the automatic styles which the attributes use. */
  readonly uses: readonly Markup[];
}

/**
 * What turns one bag into another; undefined if they mean the same. A short name is given wherever
 * there is one, and the qualified names too where it alone would not give the same back.
 */
export function difference(
  old: Bag,
  wanted: Bag,
  ours: StyleMeanings,
  theirs: StyleMeanings,
  families: readonly string[],
): Difference | undefined {
  const changed = [...new Set([...old.keys(), ...wanted.keys()])].filter(
    (key) => meaningOfStored(key, old.get(key), ours) !== meaningOfStored(key, wanted.get(key), theirs),
  );
  if (changed.length === 0) return undefined;
  const groups: Record<string, Record<string, unknown>> = {};
  const give = (family: string, name: string, value: unknown): void => {
    groups[family] = { ...groups[family], [name]: value };
  };
  const shorts = [
    ...new Set(
      changed
        .flatMap(readersOf)
        .filter(({ family }) => families.includes(family))
        .map(({ family, name }) => `${family}.${name}`),
    ),
  ];
  for (const [family = "", name = ""] of shorts.map((each) => each.split("."))) {
    const short = SHORT_NAMES[family]?.[name];
    const [before, after] = [short?.read(old), short?.read(wanted)];
    if (after !== undefined || before !== undefined) give(family, name, after ?? null);
  }

  // A qualified name silences the short names that read it, which may leave more to say, so this is repeated.
  const uses: Markup[] = [];
  const qualified = new Set<string>();
  const sameAs = (trial: Bag, key: string): boolean =>
    meaningOfStored(key, trial.get(key), changed.includes(key) ? theirs : ours) ===
    meaningOfStored(key, wanted.get(key), theirs);
  for (;;) {
    const trial = new Map(old);
    applyAttrs(trial, groups, (element) => element);
    const wrong = [...new Set([...trial.keys(), ...changed])].filter(
      (key) =>
        key !== STYLE_ID &&
        !qualified.has(key) &&
        !(sameAs(trial, key) && (!changed.includes(key) || trial.get(key) !== old.get(key))),
    );
    if (wrong.length === 0) break;
    // What a short name wrote in passing needs no word once the changed attributes behind it have one.
    const causes = wrong.filter((key) => changed.includes(key));
    for (const key of causes.length > 0 ? causes : wrong) {
      const [value, slash] = [wanted.get(key), key.indexOf("/")];
      qualified.add(key);
      give(
        key.slice(0, slash),
        key.slice(slash + 1),
        typeof value === "object" ? value.map(toXml).join("") : (value ?? null),
      );
      uses.push(...(typeof value === "object" ? value : [markup("style:style", { [key.slice(slash + 1)]: value })]));
    }
  }
  return {
    attrs: {
      ...(changed.includes(STYLE_ID) && { styleId: (wanted.get(STYLE_ID) as string | undefined) ?? null }),
      ...groups,
    },
    uses,
  };
}

const isQualified = (family: string, name: string): boolean =>
  /[:{]/.test(name) || family === "element" || family === "style";

/**
 * Changes a bag. `adopt` fits markup that uses the operation's automatic styles to the document. Short
 * names that ODF has nothing for, which the Toolkit's files are full of, are passed over.
 */
export function applyAttrs(bag: Bag, attrs: Attrs | undefined, adopt: (element: Markup) => Markup): void {
  if (!attrs) return;
  const exact = new Map<string, Stored | undefined>();
  for (const family of ["element", "style", ...Object.keys(FAMILIES)]) {
    for (const [name, value] of Object.entries(
      family === "style" && typeof attrs.style !== "object" ? {} : familyIn(attrs, family),
    )) {
      if (isQualified(family, name))
        exact.set(`${family}/${name}`, value === null ? undefined : storedValue(family, name, value, adopt));
    }
  }
  for (const family of Object.keys(attrs).filter((key) => Object.hasOwn(SHORT_NAMES, key))) {
    // Nulls go first, because two short names may stand for one attribute.
    for (const [given, value] of Object.entries(familyIn(attrs, family)).sort(
      (a, b) => Number(a[1] !== null) - Number(b[1] !== null),
    )) {
      const name = SYNONYMS[`${family}.${given}`] ?? given;
      const short = Object.hasOwn(SHORT_NAMES[family] ?? {}, name) ? SHORT_NAMES[family]?.[name] : undefined;
      try {
        if (short && value !== undefined && !short.keys.some((key) => exact.has(key)))
          short.write(typeof value === "string" ? storableText(value) : value, bag);
      } catch (error) {
        throw located(error, `attrs.${family}.${given}`);
      }
    }
  }
  for (const [key, value] of exact) {
    if (value !== undefined) bag.set(key, value);
    else if (key !== ELEMENT_NAME) bag.delete(key);
  }
  // Older files of the Toolkit have the style in the family.
  const styleId = [
    attrs.styleId,
    ...["paragraph", "table", "character"].map((family) => familyIn(attrs, family).style),
  ].find((each) => each !== undefined);
  if (typeof styleId === "string" && styleId) bag.set(STYLE_ID, storableText(styleId));
  else if (styleId !== undefined) bag.delete(STYLE_ID);
}

function storedValue(family: string, name: string, value: unknown, adopt: (element: Markup) => Markup): Stored {
  if (typeof value === "object")
    throw new OdfError("invalid-changes", `attrs.${family}[${shown(name)}] must be a string`);
  const stored = parseStored(name, storableText(String(value)));
  CUSTOMARY.vocabulary.expand(`${family}/${name}` === ELEMENT_NAME ? String(value) : name);
  return typeof stored === "string"
    ? (adopt(markup("style:style", { [name]: stored })).attributes[name] ?? stored)
    : stored.map(adopt);
}

/** `difference` between the styles of two parts, remembered, since documents use the same few again and again. */
export function differ(
  ours: AutomaticStyles,
  theirs: AutomaticStyles,
): (key: string, bags: () => [Bag, Bag], families: readonly string[]) => Difference | undefined {
  const known = new Map<string, Difference | undefined>();
  return (key, bags, families) => {
    if (!known.has(key)) known.set(key, difference(...bags(), ours.meaning, theirs.meaning, families));
    return known.get(key);
  };
}
