/** Converts between the values in operations and the text of attributes. */
import { Meaning } from "@odfsmith/doc/inside";
import { OdfError, shown } from "@odfsmith/xml";

/** One kind of value, both ways. */
export interface Codec {
  /** Gives undefined for text that no value stands for. */
  read(text: string): unknown;
  /** Gives undefined for a value that is stored by leaving the attribute out. Throws for one of the wrong kind. */
  write(value: unknown): string | undefined;
}

/** Throws the error for a value that is not what is `wanted`, such as "a number". */
export function refuse(value: unknown, wanted: string): never {
  throw new OdfError("invalid-changes", `${shown(value)} is not ${wanted}`);
}

/** The fields of an object. Anything else is refused. */
export function record(value: unknown): Record<string, unknown> {
  return typeof value === "object" && value !== null ? { ...value } : refuse(value, "an object");
}

const MAX_NUMBER = 1e15;

/** A number, which may come as a string, as the Toolkit writes some. Anything else is refused, and so is a huge one. */
export function number(value: unknown): number {
  const isNumeric = typeof value === "number" || /^-?\d+(\.\d+)?$/.test(String(value));
  return isNumeric && Math.abs(Number(value)) < MAX_NUMBER ? Number(value) : refuse(value, "a number");
}

/** Refuses anything but a string. */
export function string(value: unknown): string {
  return typeof value === "string" ? value : refuse(value, "a string");
}

/** Adding 0 turns -0, which JSON cannot hold, into 0. */
function unlessNaN(value: number): number | undefined {
  return Number.isNaN(value) ? undefined : value + 0;
}

/** Makes a half round up even where floating point has left it a little short. */
const ROUNDING_SLACK = 1e-6;
const MILLIMETRES_PER_INCH = 25.4;
const CENTIPOINTS_PER_INCH = 7200;

/** Any string, as it is. */
export const TEXT: Codec = { read: (text) => text, write: string };

/** Whole hundredths of a millimetre, which are written as centimetres. "auto" leaves the attribute out. */
export const LENGTH: Codec = {
  read: (text) => unlessNaN(Math.round(Meaning.millimetres(text) * 100 + ROUNDING_SLACK)),
  write: (value) => (value === "auto" ? undefined : `${Math.round(number(value)) / 1000}cm`),
};

/** A count or an index. */
export const INTEGER: Codec = {
  read: (text) => unlessNaN(Number(text)),
  write: (value) => String(number(value)),
};

/** A length in points, read to two decimals. */
export const POINTS: Codec = {
  read(text) {
    const inches = Meaning.millimetres(text) / MILLIMETRES_PER_INCH;
    return unlessNaN(Math.round(inches * CENTIPOINTS_PER_INCH) / 100);
  },
  write: (value) => `${number(value)}pt`,
};

/**
 * `{ type: "rgb", value }` with six hex digits, or those digits alone. A colour of any other type is written as
 * its `fallbackValue`, or else as transparent, which reads as `{ type: "auto" }`.
 */
export const COLOR: Codec = {
  read: (text) => (text.startsWith("#") ? { type: "rgb", value: text.slice(1) } : { type: "auto" }),
  write(given) {
    const color: Record<string, unknown> = typeof given === "string" ? { type: "rgb", value: given } : record(given);
    const isRgb = color.type === "rgb";
    const digits = isRgb && color.fallbackValue === undefined ? color.value : color.fallbackValue;
    if (typeof digits === "string" && /^[\da-f]{6}$/i.test(digits)) return `#${digits}`;
    return isRgb ? refuse(given, "a colour") : "transparent";
  },
};

/**
 * By value, its stored words; the first is written. With `otherwise`, any other word reads as that. A flag may
 * also be given as a string, as the Toolkit writes some.
 */
export function words(pairs: readonly (readonly [value: unknown, ...stored: string[]])[], otherwise?: unknown): Codec {
  return {
    read(text) {
      const pair = pairs.find(([, ...stored]) => stored.includes(text));
      return pair?.[0] ?? otherwise;
    },
    write(value) {
      const pair = pairs.find(([own]) => own === value || String(own) === value);
      if (pair) return pair[1];
      return refuse(value, pairs.map(([own]) => shown(own)).join(" or "));
    },
  };
}

/** A flag that is stored as "true" or "false". */
export const BOOLEAN = words([
  [true, "true"],
  [false, "false"],
]);

const LINE_STYLES = words([
  ["single", "solid"],
  ["double", "double"],
  ["dotted", "dotted"],
  ["dashed", "dashed"],
  ["none", "none", "hidden"],
]);

/** `{ style, width, color }`, stored as in "0.002cm solid #000000". A style that ODF lacks is written as solid. */
export const BORDER: Codec = {
  read(text) {
    const parts = text.trim().split(/\s+/);
    const style = parts.map(LINE_STYLES.read).find(Boolean) ?? "single";
    if (style === "none") return { style };

    const color = parts.find((part) => part.startsWith("#"));
    const width = parts.map(LENGTH.read).find((each) => each !== undefined);
    return { ...(color && { color: COLOR.read(color) }), style, ...(width !== undefined && { width }) };
  },
  write(value) {
    const { style = "single", width = 2, color = {} } = record(value);
    if (style === "none") return "none";

    const line = ["none", "double", "dotted", "dashed"].includes(String(style)) ? style : "solid";
    return `${LENGTH.write(width)} ${line} ${COLOR.write(color)?.replace("transparent", "#000000")}`;
  },
};
