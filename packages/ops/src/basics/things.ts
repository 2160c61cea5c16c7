/** Elements as plain JSON, for the operations that carry a whole thing, such as a slide or a validation. */
import { Meaning, Runs } from "@odfsmith/doc/inside";
import { type Content, declaredPrefix, isMarkup, type Markup, markup, OdfError, shown } from "@odfsmith/xml";
import * as v from "valibot";
import { fromXml, toXml } from "./carried.js";

/**
 * An element. Its attributes are its fields: those of its own namespace in camel case, and others under their
 * qualified names.
 */
export interface Thing {
  /** Such as "table:help-message". */
  readonly kind: string;
  readonly content?: readonly (string | Thing)[];
  readonly [field: string]: string | readonly (string | Thing)[] | undefined;
}

/** The fields are checked as the thing is made. */
export const THING = v.looseObject({ kind: v.string() }) as v.GenericSchema<Thing>;
/** A list of things. */
export const THINGS = v.array(THING);
/** The field of `WithFormats`. */
export const FORMATS = { formats: v.optional(THINGS) };

const prefixOf = (name: string): string => /^\w+:/.exec(name)?.[0] ?? "";

function fieldFor(key: string, prefix: string): string {
  const local = key.slice(prefix.length);
  const isOwn = prefix !== "" && key.startsWith(prefix) && /^[a-z]+(-[a-z]+)*$/.test(local);
  if (!isOwn || local === "kind" || local === "content")
    return key.includes(":") || key.includes("{") ? key : `:${key}`;
  return local.replace(/-(.)/g, (_, letter: string) => letter.toUpperCase());
}

function keyFor(field: string, prefix: string): string {
  if (field.startsWith(":")) return field.slice(1);
  return /[:{]/.test(field) ? field : prefix + field.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
}

/** White space that only indents, and comments, are left out. */
export function toThing(element: Markup): Thing {
  const prefix = prefixOf(element.name);
  const hasText = Runs.isParagraph(element) || Meaning.holdsText(element);
  const content = element.children.flatMap((child): (string | Thing)[] => {
    if (isMarkup(child)) return [toThing(child)];
    return typeof child === "string" && hasText ? [child] : [];
  });
  const fields = Object.entries(element.attributes).map(([key, value]) => [
    declaredPrefix(key) === undefined ? fieldFor(key, prefix) : key,
    value,
  ]);
  return { kind: element.name, ...Object.fromEntries(fields), ...(content.length > 0 && { content }) };
}

function unchecked(thing: unknown): Content {
  if (typeof thing === "string") return thing;
  const { kind, content = [], ...fields } = Object(thing) as Record<string, unknown>;
  if (
    typeof kind !== "string" ||
    !Array.isArray(content) ||
    Object.values(fields).some((value) => typeof value !== "string")
  )
    throw new OdfError(
      "invalid-changes",
      `${shown(thing)} needs a "kind", texts for its fields, and a list for its "content"`,
    );
  const attributes = Object.entries(fields).map(([field, value]) => [keyFor(field, prefixOf(kind)), value]);
  return markup(kind, Object.fromEntries(attributes), content.map(unchecked));
}

/** It goes through the same checks as XML. Refuses a thing whose kind does not match. */
export function fromThing(thing: Thing, kinds: RegExp): Markup {
  if (!kinds.test(thing.kind))
    throw new OdfError("invalid-changes", `a thing of the kind ${shown(thing.kind)} cannot stand there`);
  return fromXml(toXml(unchecked(thing) as Markup));
}
