/** The pieces from which the short names of all families are built. */
import { type Bag, put, textIn } from "../bag.js";
import { BOOLEAN, BORDER, COLOR, type Codec, LENGTH, record, TEXT } from "../codecs.js";

/** A property as operations name it, such as `bold`, in terms of the keys of a bag. */
export interface ShortName {
  /** The keys that it reads. Where an operation gives any of them by its qualified name, the short name only informs. */
  readonly keys: readonly string[];
  /** Gives undefined where the bag does not say. */
  read(bag: Bag): unknown;
  /** `null` takes it away. */
  write(value: unknown, bag: Bag): void;
}

/** The short names of one family. Their order is the order in which a diff gives those that read the same key. */
export type ShortNames = Readonly<Record<string, ShortName>>;

const SIDES = ["top", "bottom", "left", "right"];

/** One attribute. */
export function simple(key: string, codec: Codec): ShortName {
  return {
    keys: [key],
    read(bag) {
      const text = textIn(bag, key);
      return text === undefined ? undefined : codec.read(text);
    },
    write: (value, bag) => put(bag, key, value === null ? undefined : codec.write(value)),
  };
}

/** An attribute of the element itself. */
export function element(name: string, codec = TEXT): ShortName {
  return simple(`element/${name}`, codec);
}

/** Several attributes of one group. `read` takes their texts and `write` gives them, in the order of `names`. */
export function several(
  group: string,
  names: readonly string[],
  read: (...texts: (string | undefined)[]) => unknown,
  write: (value: unknown) => readonly (string | undefined)[],
): ShortName {
  const keys = names.map((name) => `${group}/${name}`);
  return {
    keys,
    read(bag) {
      if (!keys.some((key) => bag.has(key))) return undefined;
      return read(...keys.map((key) => textIn(bag, key)));
    },
    write(value, bag) {
      const texts = value === null ? [] : write(value);
      for (const [index, key] of keys.entries()) put(bag, key, texts[index]);
    },
  };
}

/** Replaces a shorthand such as `fo:margin` by an attribute for each side that has none. */
function spellOut(bag: Bag, shorthand: string): void {
  const value = bag.get(shorthand);
  bag.delete(shorthand);
  if (!value) return;
  for (const side of SIDES) {
    if (!bag.has(`${shorthand}-${side}`)) bag.set(`${shorthand}-${side}`, value);
  }
}

/** One side of a margin, padding or border, which a shorthand may give for all four. Writing keeps the other sides. */
function oneSide(group: string, property: string, side: string, codec = LENGTH): ShortName {
  const shorthand = `${group}/fo:${property}`;
  const key = `${shorthand}-${side}`;
  return {
    keys: [key, shorthand],
    read(bag) {
      const text = textIn(bag, key) ?? textIn(bag, shorthand);
      return text === undefined ? undefined : codec.read(text);
    },
    write(value, bag) {
      spellOut(bag, shorthand);
      put(bag, key, value === null ? undefined : codec.write(value));
    },
  };
}

function bySide(stem: string, make: (side: string) => ShortName): ShortNames {
  const capital = (word: string): string => word.charAt(0).toUpperCase() + word.slice(1);
  return Object.fromEntries(SIDES.map((side) => [stem + capital(side), make(side)]));
}

/** A length for each side: `marginTop`, `marginBottom` and so on. */
export function lengthsBySide(group: string, property: "margin" | "padding"): ShortNames {
  return bySide(property, (side) => oneSide(group, property, side));
}

/** The four margins, of which the left and the right are also called indents. */
export function margins(group: string): ShortNames {
  return {
    ...lengthsBySide(group, "margin"),
    indentLeft: oneSide(group, "margin", "left"),
    indentRight: oneSide(group, "margin", "right"),
  };
}

function border(group: string, side: string): ShortName {
  const line = oneSide(group, "border", side, BORDER);
  const padding = oneSide(group, "padding", side);
  return {
    keys: line.keys,
    read(bag) {
      const own = line.read(bag);
      // The Toolkit gives a cell's padding only by itself.
      if (!own || group === "cell") return own;
      const space = padding.read(bag);
      return space === undefined ? own : { ...own, space };
    },
    write(value, bag) {
      line.write(value, bag);
      if (value === null) return;
      const { space } = record(value);
      if (space !== undefined && space !== padding.read(bag)) padding.write(space, bag);
    },
  };
}

/** Borders, whose `space` is the padding on their side, and the padding by itself. */
export function boxed(group: string): ShortNames {
  return { ...bySide("border", (side) => border(group, side)), ...lengthsBySide(group, "padding") };
}

/** The colour of the background. */
export function fillColor(group: string): ShortName {
  return simple(`${group}/fo:background-color`, COLOR);
}

const PAGE_BREAK: Codec = {
  read: (text) => (text === "page" ? true : undefined),
  write: (value) => (BOOLEAN.write(value) === "true" ? "page" : undefined),
};

/** Flags for a page break before and after. Other breaks, such as those of columns, have no short name. */
export function pageBreaks(group: string): ShortNames {
  return {
    pageBreakBefore: simple(`${group}/fo:break-before`, PAGE_BREAK),
    pageBreakAfter: simple(`${group}/fo:break-after`, PAGE_BREAK),
  };
}
