import type { Datatype } from "../grammar/patterns.js";
import type { SchemaModel } from "../model/model.js";
import { type Alternative, declarationsOf, type Scalar } from "./declarations.js";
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

function scalarOf(type: Scalar, facets: Datatype["facets"]): Json {
  const keywords = type === "string" ? STRING_FACETS : /^(number|integer)$/.test(type) ? NUMBER_FACETS : undefined;
  const bounds = facets.flatMap(([name, value]) =>
    Number.isFinite(Number(value)) ? (keywords?.get(name) ?? []).map((keyword) => [keyword, Number(value)]) : [],
  );
  const patterns = facets.flatMap(
    ([name, value]) => (name === "pattern" && type === "string" && toEcmaScript(value)) || [],
  );
  const matching = patterns.map((pattern) => ({ type, pattern }));
  return { type, ...Object.fromEntries(bounds), ...(matching.length > 1 ? { allOf: matching } : matching[0]) };
}

/** `base` is where the definitions will stand. */
function schemasOf(model: SchemaModel, base: string): { definitions: Json; document: Json } {
  // OpenAPI allows only ASCII in the names of components.
  const keyOf = (id: string): string =>
    id.replace(/\W/gu, (character) => `-${character.codePointAt(0)?.toString(16)}-`);
  const anyOf = (members: readonly Json[]): Json =>
    members.length > 1 ? { anyOf: members } : (members[0] ?? { not: {} });
  const spell = (type: readonly Alternative[], description?: string): Json => {
    const members = type.map((own): Json => {
      if (own.kind === "declared") return { $ref: `${base}/${keyOf(own.id)}` };
      if (own.kind === "words") return { type: "string", enum: own.words };
      return own.kind === "scalar" ? scalarOf(own.scalar, own.facets) : { type: "array", items: spell(own.items) };
    });
    return { description, ...anyOf(members) };
  };
  const object = (properties: [string, Json][], required: string[], isOpen: boolean): Json => ({
    type: "object",
    properties: Object.fromEntries(properties),
    ...(required.length > 0 && { required }),
    ...(!isOpen && { additionalProperties: false }),
  });
  const { aliases, records, roots } = declarationsOf(model);
  const definitions = Object.fromEntries([
    ...aliases.map(({ id, documentation, type }) => [keyOf(id), spell(type, documentation)]),
    ...records.map(({ id, documentation, fields, isOpen }) => {
      const properties = fields.map(({ key, type, source }): [string, Json] => [
        key,
        spell(type, source.documentation),
      ]);
      const required = fields.filter(({ isRequired }) => isRequired).map(({ key }) => key);
      return [keyOf(id), { description: documentation, ...object(properties, required, isOpen) }];
    }),
  ]);
  const document = {
    ...object(
      roots.map(({ key, type }) => [key, spell(type)]),
      [],
      false,
    ),
    minProperties: 1,
    maxProperties: 1,
  };
  return { definitions, document: roots.length > 0 ? document : {} };
}

const asFile = (path: string, value: Json) => [{ path, text: `${JSON.stringify(value, null, 2)}\n` }];

export const jsonSchema: Template = (model) => {
  const { definitions, document } = schemasOf(model, "#/$defs");
  return asFile("schema.json", {
    $schema: "https://json-schema.org/draft/2020-12/schema",
    ...document,
    $defs: definitions,
  });
};

export const openApi: Template = (model) =>
  asFile("openapi.json", {
    openapi: "3.1.0",
    info: { title: "Schemas", version: "1" },
    components: { schemas: schemasOf(model, "#/components/schemas").definitions },
  });
