/** The schema at run time: the generated tables, decoded one element at a time. */
import { type Markup, markup, OdfError, shown, storableText } from "@odfsmith/xml";
import { ATTRIBUTES, CHILDREN, ELEMENTS } from "./generated/tables.js";

type AttributeValue = string | number | boolean;

/** What the schema allows in one attribute of one element. */
interface AttributeRule {
  /** "string", "word", "boolean", or an XSD number type. */
  readonly type: string;
  /** Allowed besides the type's own values. */
  readonly words: readonly string[];
  readonly isRequired: boolean;
}

interface ChildRule {
  /** A child comes after all of a lower order. Those of one order may mix. */
  readonly order: number;
  readonly mayRepeat: boolean;
}

interface ElementRule {
  readonly attributes: ReadonlyMap<string, AttributeRule>;
  readonly children: ReadonlyMap<string, ChildRule>;
  readonly allowsText: boolean;
}

const decoded = new Map<string, ElementRule>();

/** Undefined for an element that ODF does not define. */
export function ruleOf(name: string): ElementRule | undefined {
  const known = decoded.get(name);
  if (known || !Object.hasOwn(ELEMENTS, name)) return known;

  const [attributes = "", children, text] = ELEMENTS[name]?.split(";") ?? [];
  const rule = {
    attributes: decodeAttributes(attributes),
    children: decodeChildren(CHILDREN[Number(children)] ?? ""),
    allowsText: text === "text",
  };
  decoded.set(name, rule);
  return rule;
}

/** From indexes into `ATTRIBUTES`, of which a "!" marks the required ones. */
function decodeAttributes(indexes: string): Map<string, AttributeRule> {
  const attributes = new Map<string, AttributeRule>();
  for (const index of indexes.split(" ").filter(Boolean)) {
    const [name = "", type = "", ...words] = ATTRIBUTES[Number.parseInt(index, 10)]?.split("|") ?? [];
    attributes.set(name, { type, words, isRequired: index.endsWith("!") });
  }
  return attributes;
}

/** From groups of names, in order and parted by commas. A "*" marks a child that may repeat. */
function decodeChildren(groups: string): Map<string, ChildRule> {
  const children = new Map<string, ChildRule>();
  for (const [order, group] of groups.split(",").entries()) {
    for (const child of group.split(" ").filter(Boolean)) {
      children.set(child.replace("*", ""), { order, mayRepeat: child.endsWith("*") });
    }
  }
  return children;
}

/** By number type: what to call it, and which numbers it has. */
const NUMBERS: Partial<Record<string, { description: string; has(value: number): boolean }>> = {
  double: { description: "a finite number", has: Number.isFinite },
  decimal: { description: "a finite number", has: Number.isFinite },
  integer: { description: "a whole number", has: Number.isSafeInteger },
  nonNegativeInteger: {
    description: "a whole number from 0",
    has: (value) => Number.isSafeInteger(value) && value >= 0,
  },
  positiveInteger: { description: "a whole number from 1", has: (value) => Number.isSafeInteger(value) && value >= 1 },
};

/** The values of a type, in words. */
function describeType(type: string): (string | undefined)[] {
  if (type === "string") return ["a string"];
  if (type === "boolean") return ["true", "false"];
  return type === "word" ? [] : [NUMBERS[type]?.description];
}

function refusal(name: string, rule: AttributeRule, value: unknown, remedy = ""): OdfError {
  const allowed = [...describeType(rule.type), ...rule.words.map(shown)].join(" or ");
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

/** The text to store for a typed value. Throws "invalid-value", with what is allowed, for one that the rule refuses. */
function formatAttribute(name: string, rule: AttributeRule, value: unknown): string {
  if (typeof value === "string" && (rule.type === "string" || rule.words.includes(value))) return storableText(value);
  if (typeof value === "boolean" && rule.type === "boolean") return String(value);
  if (typeof value !== "number" || !NUMBERS[rule.type]?.has(value)) throw refusal(name, rule, value);

  const text = String(value);
  // Only doubles may have an exponent.
  if (rule.type === "double" || !text.includes("e")) return text;
  return value.toLocaleString("en-US", { useGrouping: false, maximumSignificantDigits: 17 });
}

/** `formatAttribute` by names. Refuses an attribute that the element cannot have, and `undefined` for a required one. */
export function checkedAttribute(element: string, attribute: string, value: unknown): string | undefined {
  const rule = ruleOf(element)?.attributes.get(attribute);
  if (!rule) {
    throw new OdfError(
      "invalid-argument",
      `${element} has no attribute ${shown(attribute)}; setRaw sets any attribute`,
    );
  }
  if (value !== undefined) return formatAttribute(attribute, rule, value);
  if (rule.isRequired) throw new OdfError("invalid-value", `${element} requires the attribute ${attribute}`);
  return undefined;
}

/** An empty element from typed attributes, among which all the required ones must be. */
export function checkedTag(name: string, given: Readonly<Record<string, unknown>>): Markup {
  // A required attribute that is missing gets a key too, so that it is checked, and refused.
  const values = { ...given };
  for (const [key, { isRequired }] of ruleOf(name)?.attributes ?? []) if (isRequired) values[key] ??= undefined;
  const attributes = Object.entries(values).map(([key, value]) => [key, checkedAttribute(name, key, value)]);
  return markup(name, Object.fromEntries(attributes));
}
