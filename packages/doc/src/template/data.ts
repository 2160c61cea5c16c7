/** Looking keys up in the data. Only own properties count, so nothing comes from a prototype. */

import { distance } from "fastest-levenshtein";
import type { CellValue } from "../core/value.js";
import { spellingOf } from "./tags.js";

/** The data of a section's copy, and that of the sections around it. */
export interface Scope {
  readonly data: unknown;
  readonly outer: Scope | undefined;
}

/** What a key gives that the data does not have. */
export const MISSING = Symbol("missing");

/** A value that was read from text, as a field of CSV is. It shows as it was typed, unless a format says otherwise. */
export class Entered {
  readonly value: CellValue;
  readonly text: string;

  constructor(value: CellValue, text: string) {
    this.value = value;
    this.text = text;
  }
}

const MAX_LISTED = 8;

function keysOf(data: unknown): string[] {
  if (data instanceof Map) return [...data.keys()].filter((key) => typeof key === "string");
  const hasKeys = typeof data === "object" && data !== null && !Array.isArray(data) && !ArrayBuffer.isView(data);
  return hasKeys ? Object.keys(data) : [];
}

function exactly(data: unknown, key: string): unknown {
  if (data instanceof Map) return data.has(key) ? data.get(key) : MISSING;
  if (typeof data !== "object" || data === null || data instanceof Entered || !Object.hasOwn(data, key)) return MISSING;
  return (data as Record<string, unknown>)[key];
}

function property(data: unknown, key: string): unknown {
  const found = exactly(data, key);
  if (found !== MISSING || /^[\w.]*$/.test(key)) return found;
  const alike = keysOf(data).find((each) => spellingOf(each) === spellingOf(key));
  return alike === undefined ? MISSING : exactly(data, alike);
}

/** How far a key with dots leads, from the innermost scope that has its start. `rest` is what was not found. */
function follow(scope: Scope, key: string): { data: unknown; rest: string[] } {
  const [first = "", ...steps] = key.split(".");
  for (let own: Scope | undefined = scope; own; own = own.outer) {
    // A heading such as "No." is one key.
    const whole = property(own.data, key);
    if (whole !== MISSING) return { data: whole, rest: [] };
    let data = steps.length > 0 ? property(own.data, first) : MISSING;
    if (data === MISSING) continue;
    for (const [index, step] of steps.entries()) {
      // Nothing has nothing in it, which is no mistake of the template.
      if (data === null || data === undefined) break;
      const inner = property(data, step);
      if (inner === MISSING) return { data, rest: steps.slice(index) };
      data = inner;
    }
    return { data, rest: [] };
  }
  return { data: MISSING, rest: [first, ...steps] };
}

/** The value of a key, or `MISSING`. */
export function lookUp(scope: Scope, key: string): unknown {
  if (key === ".") return scope.data;
  const nearest = exactly(scope.data, key);
  if (nearest !== MISSING) return nearest;
  const { data, rest } = follow(scope, key);
  return rest.length > 0 ? MISSING : data;
}

/** Why a key is missing, with the nearest one that the data has. */
export function whyMissing(scope: Scope, key: string): string {
  const { data, rest } = follow(scope, key);
  const known = new Set(data === MISSING ? [] : keysOf(data));
  if (data === MISSING)
    for (let own: Scope | undefined = scope; own; own = own.outer) for (const each of keysOf(own.data)) known.add(each);

  const wanted = rest[0] ?? key;
  const costOf = (each: string): number => distance(each.toLowerCase(), wanted.toLowerCase());
  const [nearest, ...others] = [...known].sort((a, b) => costOf(a) - costOf(b));
  if (nearest === undefined) return "the data has no such key";
  const steps = key.split(".");
  const suggested = JSON.stringify(steps.with(steps.length - rest.length, nearest).join("."));
  if (costOf(nearest) <= Math.max(2, wanted.length / 2)) return `the data has no such key; did you mean ${suggested}?`;
  const listed = others.slice(0, MAX_LISTED).map((each) => `, ${JSON.stringify(each)}`);
  return `the data has no such key; the nearest are ${suggested}${listed.join("")}`;
}

/** The data of each copy of a section. False, 0, empty text, nothing and an empty list give none. */
export function copiesFor(value: unknown): unknown[] {
  if (!value || value === MISSING || (value instanceof Entered && !value.value)) return [];
  const isList =
    typeof value === "object" && Symbol.iterator in value && !(value instanceof Map) && !ArrayBuffer.isView(value);
  return isList ? [...(value as Iterable<unknown>)] : [value];
}
