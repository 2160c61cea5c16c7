/** The `attrs` of operations, and the change that they make to a bag. */
import { CUSTOMARY } from "@odfsmith/dom";
import { located, type Markup, markup, OdfError, shown, storableText } from "@odfsmith/xml";
import * as v from "valibot";
import { type Bag, ELEMENT_NAME, FAMILIES, parseStored, STYLE_ID, type Stored } from "./bag.js";
import { SHORT_NAMES, shortNameOf } from "./short-names.js";

/**
 * Properties by family, under short or qualified names. `null` takes one away. `element` has the
 * element's own attributes, and `style` those of its automatic style.
 */
export interface Attrs {
  readonly styleId?: string | null;
  readonly [family: string]: unknown;
}

/** Checks only `styleId`. The families are checked as they are applied. */
export const ATTRS: v.GenericSchema<Attrs> = v.looseObject({ styleId: v.optional(v.nullable(v.string())) });

/** The properties of one family, which are none if it is missing or null. Throws if it is no object. */
export function familyIn(attrs: Attrs | undefined, family: string): Readonly<Record<string, unknown>> {
  const own = attrs?.[family] ?? {};
  if (typeof own === "object") return own as Record<string, unknown>;
  throw new OdfError("invalid-changes", `attrs.${family} must be an object, not ${shown(own)}`);
}

/** A copy with more properties in one family. With none to add, no empty family is made. */
export function withFamily(attrs: Attrs, family: string, more: Readonly<Record<string, unknown>>): Attrs {
  if (Object.keys(more).length === 0) return attrs;
  return { ...attrs, [family]: { ...familyIn(attrs, family), ...more } };
}

/** Fits markup that uses an operation's automatic styles to the document. */
type Adopt = (element: Markup) => Markup;

/** What qualified names say, by the key in a bag. Undefined takes the key away. */
type Qualified = ReadonlyMap<string, Stored | undefined>;

/**
 * Changes a bag. A qualified name wins over each short name that reads its key. Short names that ODF has
 * nothing for, which the Toolkit's files are full of, are passed over. A value of the wrong type throws.
 */
export function applyAttrs(bag: Bag, attrs: Attrs | undefined, adopt: Adopt): void {
  if (!attrs) return;

  const qualified = qualifiedIn(attrs, adopt);
  for (const family of Object.keys(attrs)) {
    if (Object.hasOwn(SHORT_NAMES, family)) applyShortNames(bag, attrs, family, qualified);
  }
  for (const [key, value] of qualified) {
    if (value !== undefined) bag.set(key, value);
    else if (key !== ELEMENT_NAME) bag.delete(key);
  }

  const styleId = styleIdIn(attrs);
  if (typeof styleId === "string" && styleId) bag.set(STYLE_ID, storableText(styleId));
  else if (styleId !== undefined) bag.delete(STYLE_ID);
}

function isQualified(family: string, name: string): boolean {
  return /[:{]/.test(name) || family === "element" || family === "style";
}

function qualifiedIn(attrs: Attrs, adopt: Adopt): Qualified {
  const qualified = new Map<string, Stored | undefined>();
  for (const family of ["element", "style", ...Object.keys(FAMILIES)]) {
    if (family === "style" && typeof attrs.style !== "object") continue;
    for (const [name, value] of Object.entries(familyIn(attrs, family))) {
      if (!isQualified(family, name)) continue;
      qualified.set(`${family}/${name}`, value === null ? undefined : storedValue(family, name, value, adopt));
    }
  }
  return qualified;
}

function storedValue(family: string, name: string, value: unknown, adopt: Adopt): Stored {
  if (typeof value === "object") {
    throw new OdfError("invalid-changes", `attrs.${family}[${shown(name)}] must be a string`);
  }
  const stored = parseStored(name, storableText(String(value)));
  // This is called for its refusal of a name that could not be written.
  CUSTOMARY.vocabulary.expand(`${family}/${name}` === ELEMENT_NAME ? String(value) : name);

  if (typeof stored !== "string") return stored.map(adopt);
  const adopted = adopt(markup("style:style", { [name]: stored }));
  return adopted.attributes[name] ?? stored;
}

function applyShortNames(bag: Bag, attrs: Attrs, family: string, qualified: Qualified): void {
  // Nulls go first, because two short names may stand for one attribute.
  const entries = Object.entries(familyIn(attrs, family));
  entries.sort(([, a], [, b]) => Number(a !== null) - Number(b !== null));

  for (const [name, value] of entries) {
    const short = shortNameOf(family, name);
    if (!short || value === undefined || short.keys.some((key) => qualified.has(key))) continue;
    try {
      short.write(typeof value === "string" ? storableText(value) : value, bag);
    } catch (error) {
      throw located(error, `attrs.${family}.${name}`);
    }
  }
}

/** Older files of the Toolkit have the style in a family. */
function styleIdIn(attrs: Attrs): unknown {
  const inFamilies = ["paragraph", "table", "character"].map((family) => familyIn(attrs, family).style);
  return [attrs.styleId, ...inFamilies].find((each) => each !== undefined);
}
