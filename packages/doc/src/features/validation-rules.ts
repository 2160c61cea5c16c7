/** What a validation accepts, to and from the condition that the file stores. */

import { parseReference } from "@odfsmith/formula";
import { OdfError } from "@odfsmith/xml";
import { checkWord, withoutUndefined } from "../core/options.js";
import { isoDate } from "../core/value.js";
import { type OnArea, readAddress, resolveRange, storedAddress, userAddress } from "../sheet/place.js";
import {
  type Comparison,
  expressionOf,
  type Operand,
  readComparison,
  readOperand,
  splitArguments,
  writeComparison,
  writeOperand,
} from "./conditions.js";

/** The test that an entry must pass. */
export type Rule =
  | { readonly type: "list"; readonly values: readonly (string | number)[] }
  /** A range such as "Lists!A1:A9", or a formula that gives the list. */
  | { readonly type: "list"; readonly source: string }
  | ({ readonly type: "whole" | "decimal" | "date" | "time" | "length" } & Comparison)
  | { readonly type: "formula"; readonly formula: string }
  /** Accepts all, and is there for its help. */
  | { readonly type: "any" };

type ListRule = Extract<Rule, { type: "list" }>;

/** By type: what follows "cell-content-is-" in its condition. */
const TESTS = { whole: "whole-number", decimal: "decimal-number", date: "date", time: "time" } as const;
const SECONDS_PER_DAY = 86_400;
/** A little past the year 9999. A larger operand is left as a number. */
const MAX_DAYS = 3e6;

function writeList(rule: ListRule, { book, grid }: OnArea): string {
  const { values, source } = { values: undefined, source: undefined, ...rule };
  if (Array.isArray(values) && values.length > 0) {
    return values.map((value) => writeOperand(value, book.styles.values.nullDate)).join(";");
  }
  if (typeof source !== "string") throw new OdfError("invalid-argument", "a list needs values or a source");
  if (/^(of:)?=/.test(source)) return expressionOf(source);
  return `[${storedAddress(resolveRange(book, source, grid), true)}]`;
}

/** Checks a rule, and gives its condition without the prefix. A rule that accepts all has none. */
export function conditionOf(rule: Rule, where: OnArea): string | undefined {
  const { nullDate } = where.book.styles.values;
  checkWord("type", rule.type, ["list", "whole", "decimal", "date", "time", "length", "formula", "any"]);
  switch (rule.type) {
    case "any":
      return undefined;
    case "formula":
      return `is-true-formula(${expressionOf(rule.formula)})`;
    case "length":
      return writeComparison(rule, "cell-content-text-length", nullDate);
    case "list":
      return `cell-content-is-in-list(${writeList(rule, where)})`;
    default:
      return `cell-content-is-${TESTS[rule.type]}() and ${writeComparison(rule, "cell-content", nullDate)}`;
  }
}

function readList(list: string, { grid }: OnArea): ListRule {
  const values = splitArguments(list, ";").map(readOperand);
  if (values.every((value) => typeof value !== "object")) return { type: "list", values };

  const unbracketed = list.slice(1, -1);
  const range = parseReference(unbracketed) && readAddress(unbracketed);
  return { type: "list", source: range ? userAddress(range.sheet || grid.name, range.area) : `of:=${list}` };
}

/** Dates and times are stored as numbers of days. This turns such a number back into what it stands for. */
function typed(operand: Operand, type: Rule["type"], nullDate: number): Operand {
  if (typeof operand !== "number" || Math.abs(operand) > MAX_DAYS) return operand;
  const seconds = Math.round(operand * SECONDS_PER_DAY);
  if (type === "date") return { type, value: isoDate(new Date(nullDate + seconds * 1000)) };
  if (type !== "time" || seconds < 0) return operand;
  return { type, value: `PT${Math.floor(seconds / 3600)}H${Math.floor(seconds / 60) % 60}M${seconds % 60}S` };
}

/** The rule for a condition without its prefix. One that is empty or not understood reads as "any". */
export function readRule(condition: string, where: OnArea): Rule {
  const [, name, inner = ""] = /^(cell-content-is-in-list|is-true-formula)\((.*)\)$/s.exec(condition) ?? [];
  if (name === "is-true-formula") return { type: "formula", formula: `of:=${inner}` };
  if (name) return readList(inner, where);

  const [, test, rest = ""] = /^(?:cell-content-is-([\w-]+)\(\)\s+and\s+)?(.*)$/s.exec(condition) ?? [];
  const comparison = readComparison(rest);
  if (!comparison) return { type: "any" };

  const tested = (Object.keys(TESTS) as (keyof typeof TESTS)[]).find((key) => TESTS[key] === test);
  const type = tested ?? (rest.includes("text-length") ? "length" : "decimal");
  const { nullDate } = where.book.styles.values;
  const { operator, value, to } = comparison;
  return withoutUndefined({
    type,
    operator,
    value: typed(value, type, nullDate),
    to: to === undefined ? undefined : typed(to, type, nullDate),
  });
}
