/** The phrases that the lines of operations share. */
import type { Attrs } from "../attrs/attrs.js";

/** An operation as people read it. */
export interface Line {
  /** For an operation on a sheet, a range in that sheet, or "" for all of it. */
  readonly place: string;
  readonly text: string;
  /** Whether a review is to tell how the operation's subject differs afterwards, in place of the text. */
  readonly isVague?: true;
}

/** The line of an operation that says only what it sets. The old and new values are those of its subject. */
export const setting = (place: string, what: string): Line => ({ place, text: `${what} set`, isVague: true });

/** The `line` of an operation whose effect a review shows by comparing the old and new words or values. */
export const shownByContent = (): undefined => undefined;

/** The `line` of an operation that has no place of its own, and always reads the same. */
export const inDocument = (text: string) => (): Line => ({ place: "Document", text });

/** Such as "1 row" and "2 rows". */
export const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? "" : "s"}`;

/** "boldAsian" goes without saying beside "bold". */
function isTwin(name: string, all: object): boolean {
  const plainName = name.replace(/(Asian|Complex)$/, "");
  return plainName !== name && Object.hasOwn(all, plainName);
}

function spellProperty(name: string, value: unknown): string {
  if (value === null || value === false) return `no ${name}`;
  if (value === true) return name;
  const { type, value: color } = Object(value) as { type?: unknown; value?: unknown };
  if (type === "rgb") return `${name} #${color}`;
  return `${name} ${typeof value === "object" ? JSON.stringify(value) : value}`;
}

function spellFamily(family: string, properties: unknown): string[] {
  if (!properties || typeof properties !== "object")
    return [spellProperty(family === "styleId" ? "style" : family, properties)];
  return Object.entries(properties)
    .filter(([name]) => !isTwin(name, properties))
    .map(([name, value]) => spellProperty(name, value));
}

/** Such as "bold, fontSize 12, no color". */
export function spellAttrs(attrs: Attrs | null | undefined): string {
  return Object.entries(attrs ?? {})
    .flatMap(([family, properties]) => spellFamily(family, properties))
    .join(", ");
}
