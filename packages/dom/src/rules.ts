/** The schema at run time: the generated tables, decoded one element at a time. */
import { OdfError, shown, storableText } from "@odfsmith/xml";
import { ATTRIBUTES, CHILDREN, ELEMENTS } from "./generated/tables.js";

export type AttributeValue = string | number | boolean;

export interface AttributeRule {
  /** "string", "word", "boolean", or an XSD number type. */
  readonly type: string;
  /** Allowed besides the type's own values. */
  readonly words: readonly string[];
  readonly isRequired: boolean;
}

export interface ChildRule {
  readonly order: number;
  readonly mayRepeat: boolean;
}

export interface ElementRule {
  readonly attributes: ReadonlyMap<string, AttributeRule>;
  readonly children: ReadonlyMap<string, ChildRule>;
  readonly allowsText: boolean;
}

const decoded = new Map<string, ElementRule>();

/** Undefined for an element that ODF does not define. */
export function ruleOf(name: string): ElementRule | undefined {
  let rule = decoded.get(name);
  if (rule || !Object.hasOwn(ELEMENTS, name)) return rule;
  const [own = "", inner, text] = ELEMENTS[name]?.split(";") ?? [];
  const attributes = new Map<string, AttributeRule>();
  for (const index of own.split(" ").filter(Boolean)) {
    const [attribute = "", type = "", ...words] = ATTRIBUTES[Number.parseInt(index, 10)]?.split("|") ?? [];
    attributes.set(attribute, { type, words, isRequired: index.endsWith("!") });
  }
  const children = new Map<string, ChildRule>();
  for (const [order, level] of (CHILDREN[Number(inner)] ?? "").split(",").entries()) {
    for (const child of level.split(" ").filter(Boolean)) {
      children.set(child.replace("*", ""), { order, mayRepeat: child.endsWith("*") });
    }
  }
  rule = { attributes, children, allowsText: text === "text" };
  decoded.set(name, rule);
  return rule;
}

/** By number type: what to call it, and which numbers it has. */
const NUMBERS: Partial<Record<string, readonly [description: string, has: (value: number) => boolean]>> = {
  double: ["a finite number", Number.isFinite],
  decimal: ["a finite number", Number.isFinite],
  integer: ["a whole number", Number.isSafeInteger],
  nonNegativeInteger: ["a whole number from 0", (value) => Number.isSafeInteger(value) && value >= 0],
  positiveInteger: ["a whole number from 1", (value) => Number.isSafeInteger(value) && value >= 1],
};

function refusal(name: string, rule: AttributeRule, value: unknown, remedy = ""): OdfError {
  const base = { string: ["a string"], boolean: ["true", "false"], word: [] }[rule.type] ?? [NUMBERS[rule.type]?.[0]];
  const allowed = [...base, ...rule.words.map(shown)].join(" or ");
  return new OdfError("invalid-value", `${name} must be ${allowed}, not ${shown(value)}${remedy}`);
}

/** A word that the schema lacks is returned as it is, since office suites add their own. */
export function parseAttribute(name: string, rule: AttributeRule | undefined, text: string): AttributeValue {
  if (!rule || rule.type === "string" || rule.type === "word" || rule.words.includes(text)) return text;
  const trimmed = text.trim();
  if (rule.type === "boolean") {
    if (/^(true|false|1|0)$/.test(trimmed)) return trimmed === "true" || trimmed === "1";
  } else if (/^([+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?|-?INF|NaN)$/i.test(trimmed)) {
    return Number(trimmed.replace("INF", "Infinity"));
  }
  throw refusal(name, rule, text, "; getRaw gives it as it is stored");
}

export function formatAttribute(name: string, rule: AttributeRule, value: unknown): string {
  if (typeof value === "string" && (rule.type === "string" || rule.words.includes(value))) return storableText(value);
  if (typeof value === "boolean" && rule.type === "boolean") return String(value);
  if (typeof value !== "number" || !NUMBERS[rule.type]?.[1](value)) throw refusal(name, rule, value);
  const text = String(value);
  // Only doubles may have an exponent.
  if (rule.type === "double" || !text.includes("e")) return text;
  return value.toLocaleString("en-US", { useGrouping: false, maximumSignificantDigits: 17 });
}
