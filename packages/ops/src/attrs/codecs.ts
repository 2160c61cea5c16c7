/** The pieces from which short names are built. */
import { millimetres } from "@odfsmith/doc";
import { OdfError, shown } from "@odfsmith/xml";
import type { Bag, Stored } from "./bag.js";

export interface ShortName {
  /** The keys that it reads. Where an operation gives any of them by its qualified name, the short name only informs. */
  readonly keys: readonly string[];
  read(bag: Bag): unknown;
  /** `null` takes it away. */
  write(value: unknown, bag: Bag): void;
}

export interface Codec {
  read(text: string): unknown;
  write(value: unknown): string | undefined;
}

export function refuse(value: unknown, wanted: string): never {
  throw new OdfError("invalid-changes", `${shown(value)} is not ${wanted}`);
}

export const record = (value: unknown): Record<string, unknown> =>
  typeof value === "object" && value ? { ...value } : refuse(value, "an object");
/** The Toolkit writes some numbers and flags as strings. */
export const number = (value: unknown): number =>
  (typeof value === "number" || /^-?\d+(\.\d+)?$/.test(String(value))) && Math.abs(Number(value)) < 1e15
    ? Number(value)
    : refuse(value, "a number");
export const string = (value: unknown): string => (typeof value === "string" ? value : refuse(value, "a string"));
const orNothing = (value: number): number | undefined => (Number.isNaN(value) ? undefined : value + 0);

export const TEXT: Codec = { read: (text) => text, write: string };
export const LENGTH: Codec = {
  read: (text) => orNothing(Math.round(millimetres(text) * 100 + 1e-6)),
  write: (value) => (value === "auto" ? undefined : `${Math.round(number(value)) / 1000}cm`),
};
export const INTEGER: Codec = { read: (text) => orNothing(Number(text)), write: (value) => String(number(value)) };
export const POINTS: Codec = {
  read: (text) => orNothing(Math.round((millimetres(text) / 25.4) * 7200) / 100),
  write: (value) => `${number(value)}pt`,
};
export const COLOR: Codec = {
  read: (text) => (text.startsWith("#") ? { type: "rgb", value: text.slice(1) } : { type: "auto" }),
  write(given) {
    const {
      type,
      value,
      fallbackValue = type === "rgb" && value,
    } = typeof given === "string" ? { type: "rgb", value: given } : record(given);
    return typeof fallbackValue === "string" && /^[\da-f]{6}$/i.test(fallbackValue)
      ? `#${fallbackValue}`
      : type === "rgb"
        ? refuse(given, "a colour")
        : "transparent";
  },
};

/** By value, its stored words; the first is written. With `otherwise`, any other word reads as that. */
export function words(pairs: readonly (readonly [value: unknown, ...stored: string[]])[], otherwise?: unknown): Codec {
  return {
    read: (text) => pairs.find(([, ...stored]) => stored.includes(text))?.[0] ?? otherwise,
    write: (value) =>
      (pairs.find(([own]) => own === value || String(own) === value) ??
        refuse(value, pairs.map(([own]) => shown(own)).join(" or ")))[1],
  };
}

export const BOOLEAN = words([
  [true, "true"],
  [false, "false"],
]);
export const textIn = (bag: Bag, key: string): string | undefined =>
  typeof bag.get(key) === "string" ? (bag.get(key) as string) : undefined;

export function put(bag: Bag, key: string, value: Stored | undefined): void {
  if (value === undefined) bag.delete(key);
  else bag.set(key, value);
}

/** One attribute, which may also be given by a shorthand. */
export function simple(key: string, codec: Codec, shorthand?: string): ShortName {
  return {
    keys: shorthand ? [key, shorthand] : [key],
    read(bag) {
      const text = textIn(bag, key) ?? (shorthand && textIn(bag, shorthand));
      return text === undefined ? text : codec.read(text);
    },
    write(value, bag) {
      const all = shorthand && bag.get(shorthand);
      for (const side of all ? SIDES : []) if (!bag.has(`${shorthand}-${side}`)) put(bag, `${shorthand}-${side}`, all);
      if (shorthand) bag.delete(shorthand);
      put(bag, key, value === null ? undefined : codec.write(value));
    },
  };
}

/** Several attributes of one group, as a function of the value. */
export function several(
  group: string,
  names: readonly string[],
  read: (...texts: (string | undefined)[]) => unknown,
  write: (value: unknown) => readonly (string | undefined)[],
): ShortName {
  const keys = names.map((name) => (name.includes("/") ? name : `${group}/${name}`));
  return {
    keys,
    read: (bag) => (keys.some((key) => bag.has(key)) ? read(...keys.map((key) => textIn(bag, key))) : undefined),
    write(value, bag) {
      const texts = value === null ? [] : write(value);
      for (const [index, key] of keys.entries()) put(bag, key, texts[index]);
    },
  };
}

export const SIDES = ["top", "bottom", "left", "right"];
