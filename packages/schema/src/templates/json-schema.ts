import type { Datatype } from "../grammar/patterns.js";
import type { SchemaModel } from "../model/model.js";
import { type Alternative, declarationsOf, type RecordDeclaration, type Scalar } from "./declarations.js";
import type { Template } from "./template.js";

type Json = Record<string, unknown>;

const NUMBER_FACETS = new Map([
  ["minInclusive", ["minimum"]],
  ["maxInclusive", ["maximum"]],
  ["minExclusive", ["exclusiveMinimum"]],
  ["maxExclusive", ["exclusiveMaximum"]],
]);
const STRING_FACETS = new Map([
  ["length", ["minLength", "maxLength"]],
  ["minLength", ["minLength"]],
  ["maxLength", ["maxLength"]],
]);

/** By type: the keywords that each facet becomes. */
const KEYWORDS: Partial<Record<Scalar, ReadonlyMap<string, readonly string[]>>> = {
  string: STRING_FACETS,
  number: NUMBER_FACETS,
  integer: NUMBER_FACETS,
};

/** Undefined for a pattern that uses what ECMAScript lacks, or reads otherwise. */
function toEcmaScript(pattern: string): string | undefined {
  if (/\\[iIcCwWS]|\\[pP]\{Is|-\[/.test(pattern)) return undefined;
  const escapes: Record<string, string> = { "\\d": "\\p{Nd}", "\\D": "\\P{Nd}", "\\-": "\\x2d" };
  const unescaped = (text: string): string => text.replace(/\\./gs, (own) => escapes[own] ?? own);
  // Outside a class, "^" and "$" are plain characters in XSD.
  const body = pattern.replace(/\[(?:\\.|[^\]\\])*]|\\.|[$^]/gs, (own) =>
    own.length > 1 ? unescaped(own) : `\\${own}`,
  );
  try {
    return new RegExp(`^(?:${body})$`, "u").source;
  } catch {
    return undefined;
  }
}

/** Facets that JSON Schema cannot express are left out, so the result may allow more than the schema. */
function scalarOf(type: Scalar, facets: Datatype["facets"]): Json {
  const schema: Json = { type };
  const patterns: Json[] = [];
  for (const [name, value] of facets) {
    if (Number.isFinite(Number(value))) {
      for (const keyword of KEYWORDS[type]?.get(name) ?? []) schema[keyword] = Number(value);
    }
    const pattern = name === "pattern" && type === "string" ? toEcmaScript(value) : undefined;
    if (pattern) patterns.push({ type, pattern });
  }
  return patterns.length > 1 ? { ...schema, allOf: patterns } : { ...schema, ...patterns[0] };
}

/** OpenAPI allows only ASCII in the names of components. */
function keyOf(id: string): string {
  return id.replace(/\W/gu, (character) => `-${character.codePointAt(0)?.toString(16)}-`);
}

/** `base` is where the definitions will stand. A type with no alternatives allows nothing. */
function spell(type: readonly Alternative[], base: string): Json {
  const members = type.map((own): Json => {
    if (own.kind === "declared") return { $ref: `${base}/${keyOf(own.id)}` };
    if (own.kind === "words") return { type: "string", enum: own.words };
    if (own.kind === "scalar") return scalarOf(own.scalar, own.facets);
    return { type: "array", items: spell(own.items, base) };
  });
  return members.length > 1 ? { anyOf: members } : (members[0] ?? { not: {} });
}

function objectOf({ documentation, fields, isOpen }: RecordDeclaration, base: string): Json {
  const properties = fields.map(({ key, type, source }) => [
    key,
    { description: source.documentation, ...spell(type, base) },
  ]);
  const required = fields.filter(({ isRequired }) => isRequired).map(({ key }) => key);

  const schema: Json = { description: documentation, type: "object", properties: Object.fromEntries(properties) };
  if (required.length > 0) schema.required = required;
  if (!isOpen) schema.additionalProperties = false;
  return schema;
}

function schemasOf(model: SchemaModel, base: string): { definitions: Json; document: Json } {
  const { aliases, records, roots } = declarationsOf(model);
  const definitions: Json = {};
  for (const { id, documentation, type } of aliases)
    definitions[keyOf(id)] = { description: documentation, ...spell(type, base) };
  for (const record of records) definitions[keyOf(record.id)] = objectOf(record, base);
  if (roots.length === 0) return { definitions, document: {} };

  // A document is an object with one key, the name of its root.
  const properties = Object.fromEntries(roots.map(({ key, type }) => [key, spell(type, base)]));
  const document = { type: "object", properties, additionalProperties: false, minProperties: 1, maxProperties: 1 };
  return { definitions, document };
}

const asFile = (path: string, value: Json) => [{ path, text: `${JSON.stringify(value, null, 2)}\n` }];

/** A JSON Schema of draft 2020-12 for whole documents. */
export const jsonSchema: Template = (model) => {
  const { definitions, document } = schemasOf(model, "#/$defs");
  return asFile("schema.json", {
    $schema: "https://json-schema.org/draft/2020-12/schema",
    ...document,
    $defs: definitions,
  });
};

/** The definitions of `jsonSchema` as the components of an OpenAPI 3.1 document, which has no paths. */
export const openApi: Template = (model) =>
  asFile("openapi.json", {
    openapi: "3.1.0",
    info: { title: "Schemas", version: "1" },
    components: { schemas: schemasOf(model, "#/components/schemas").definitions },
  });
