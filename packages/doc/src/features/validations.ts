import { childOf, childrenOf, type Markup, markup, OdfError, withAttributes } from "@odfsmith/xml";
import { plainTextOf } from "../content/rich-text.js";
import { cellArea } from "../core/address.js";
import { checkFlag, checkOptions, checkWord, withoutUndefined } from "../core/options.js";
import { paragraphsOf } from "../core/paragraphs.js";
import { checkText, isoDate } from "../core/value.js";
import { parseReference } from "../formula/reference.js";
import { type OnArea, readAddress, resolveRange, storedAddress, userAddress } from "../sheet/place.js";
import type { Workbook } from "../sheet/workbook.js";
import {
  type Comparison,
  conditionAt,
  expressionOf,
  type Operand,
  readComparison,
  readOperand,
  splitArguments,
  writeComparison,
  writeOperand,
} from "./conditions.js";

interface Message {
  readonly title?: string;
  readonly text?: string;
}

type Rule =
  | { readonly type: "list"; readonly values: readonly (string | number)[] }
  /** A range such as "Lists!A1:A9", or a formula that gives the list. */
  | { readonly type: "list"; readonly source: string }
  | ({ readonly type: "whole" | "decimal" | "date" | "time" | "length" } & Comparison)
  | { readonly type: "formula"; readonly formula: string }
  /** Accepts all, and is there for its help. */
  | { readonly type: "any" };

/** What people may type into a cell. It binds an office suite, and not this library. */
export type Validation = Rule & {
  /** True by default. */
  readonly allowEmpty?: boolean;
  /** Shown while the cell is selected. */
  readonly help?: Message;
  /** Shown for a wrong entry. Only "stop", the default, refuses it; "none" shows nothing. */
  readonly error?: Message & { readonly action?: "stop" | "warning" | "information" | "none" };
};

const NAME = "table:content-validation-name";
const TESTS = { whole: "whole-number", decimal: "decimal-number", date: "date", time: "time" } as const;

function conditionOf(rule: Rule, { book, grid }: OnArea): string | undefined {
  const { nullDate } = book.styles.values;
  checkWord("type", rule.type, ["list", "whole", "decimal", "date", "time", "length", "formula", "any"]);
  switch (rule.type) {
    case "any":
      return undefined;
    case "formula":
      return `is-true-formula(${expressionOf(rule.formula)})`;
    case "length":
      return writeComparison(rule, "cell-content-text-length", nullDate);
    case "list": {
      const { values, source } = { values: undefined, source: undefined, ...rule };
      if (Array.isArray(values) && values.length > 0)
        return `cell-content-is-in-list(${values.map((value) => writeOperand(value, nullDate)).join(";")})`;
      if (typeof source !== "string") throw new OdfError("invalid-argument", "a list needs values or a source");
      return `cell-content-is-in-list(${/^(of:)?=/.test(source) ? expressionOf(source) : `[${storedAddress(resolveRange(book, source, grid), true)}]`})`;
    }
    default:
      return `cell-content-is-${TESTS[rule.type]}() and ${writeComparison(rule, "cell-content", nullDate)}`;
  }
}

function readRule(condition: string, where: OnArea): Rule {
  const [, name, inner = ""] = /^(cell-content-is-in-list|is-true-formula)\((.*)\)$/s.exec(condition) ?? [];
  if (name === "is-true-formula") return { type: "formula", formula: `of:=${inner}` };
  if (name) {
    const values = splitArguments(inner, ";").map(readOperand);
    if (values.every((value) => typeof value !== "object")) return { type: "list", values };
    const range = parseReference(inner.slice(1, -1)) && readAddress(inner.slice(1, -1));
    return { type: "list", source: range ? userAddress(range.sheet || where.grid.name, range.area) : `of:=${inner}` };
  }
  const [, test, rest = ""] = /^(?:cell-content-is-([\w-]+)\(\)\s+and\s+)?(.*)$/s.exec(condition) ?? [];
  const comparison = readComparison(rest);
  const type =
    (Object.keys(TESTS) as (keyof typeof TESTS)[]).find((key) => TESTS[key] === test) ??
    (rest.includes("text-length") ? "length" : "decimal");
  const typed = (operand: Operand | undefined): Operand | undefined => {
    if (typeof operand !== "number" || (type !== "date" && type !== "time") || Math.abs(operand) > 3e6) return operand;
    const seconds = Math.round(operand * 86_400);
    if (type === "date") return { type, value: isoDate(new Date(where.book.styles.values.nullDate + seconds * 1000)) };
    return seconds < 0
      ? operand
      : { type, value: `PT${Math.floor(seconds / 3600)}H${Math.floor(seconds / 60) % 60}M${seconds % 60}S` };
  };
  return comparison
    ? withoutUndefined({ type, ...comparison, value: typed(comparison.value) ?? 0, to: typed(comparison.to) })
    : { type: "any" };
}

function readMessage(element: Markup | undefined): Message {
  return withoutUndefined({
    title: element?.attributes["table:title"],
    text: plainTextOf(childrenOf(element, "text:p")) || undefined,
  });
}

export function validationAt(where: OnArea): Validation | null {
  const { book, grid, area } = where;
  const name = grid.cell(area.row, area.column).attributes[NAME];
  const element = book.body
    .child("table:content-validations")
    ?.children()
    .find((each) => each.getRaw("table:name") === name)
    ?.toMarkup();
  if (!element) return null;
  const {
    "table:condition": condition = "",
    "table:base-cell-address": base,
    "table:allow-empty-cell": allowEmpty,
  } = element.attributes;
  const [help, error] = [readMessage(childOf(element, "table:help-message")), childOf(element, "table:error-message")];
  const action =
    error?.attributes["table:display"] === "true" ? (error.attributes["table:message-type"] ?? "stop") : "none";
  return {
    ...readRule(conditionAt(condition, base, area), where),
    allowEmpty: allowEmpty !== "false",
    ...(Object.keys(help).length > 0 && { help }),
    error: { ...readMessage(error), action: action as "stop" },
  };
}

function validationElement(validation: Validation, where: OnArea): Markup {
  const keys = ["type", "values", "source", "operator", "value", "to", "formula", "allowEmpty", "help", "error"];
  const { allowEmpty = true, help, error = {} } = checkOptions("a validation", validation, keys as "type"[]);
  const action = checkWord("error.action", error.action ?? "stop", ["stop", "warning", "information", "none"]);
  const message = (
    name: string,
    { title, text }: Message,
    more: Record<string, string | boolean | undefined>,
  ): Markup =>
    markup(
      `table:${name}-message`,
      { "table:title": title && checkText(title, {}), ...more },
      text ? paragraphsOf(checkText(text, {})) : [],
    );
  const condition = conditionOf(validation, where);
  const attributes = {
    "table:condition": condition && `of:${condition}`,
    "table:allow-empty-cell": checkFlag("allowEmpty", allowEmpty),
    "table:base-cell-address": storedAddress({ grid: where.grid, area: cellArea(where.area.row, where.area.column) }),
  };
  return markup("table:content-validation", attributes, [
    help && message("help", checkOptions("help", help, ["title", "text"]), { "table:display": true }),
    message("error", checkOptions("error", error, ["title", "text", "action"]), {
      "table:display": action !== "none",
      "table:message-type": action === "none" ? undefined : action,
    }),
  ]);
}

/** Removes those of some validations that no cell has any more. Excel would offer to repair an empty list of them. */
function removeUnused(book: Workbook, names: ReadonlySet<string | undefined>): void {
  const container = book.body.child("table:content-validations");
  const rows = book.grids.flatMap((grid) => grid.rows.runs);
  for (const element of container?.children() ?? []) {
    const name = element.getRaw("table:name") ?? "";
    const isUsed = (): boolean =>
      !/^\w+$/.test(name) || rows.some((row) => [`"${name}"`, `'${name}'`].some((text) => row.bytes().includes(text)));
    if (names.has(name) && !isUsed()) element.remove();
  }
  if (container?.children().length === 0) container.remove();
}

export function setValidation(where: OnArea, validation: Validation | null): void {
  const { book, grid, area } = where;
  grid.checkPresent();
  let name: string | undefined;
  if (validation !== null) {
    const element = validationElement(validation, where);
    const container = book.body.ensure("table:content-validations");
    const taken = new Set(container.children().map((each) => each.getRaw("table:name")));
    for (let count = taken.size + 1; name === undefined || taken.has(name); count++) name = `val${count}`;
    container.add({ ...element, attributes: { "table:name": name, ...element.attributes } });
  }
  const replaced = new Set<string | undefined>();
  const change = (cell: Markup): Markup => {
    if (cell.attributes[NAME] === name) return cell;
    replaced.add(cell.attributes[NAME]);
    return withAttributes(cell, { [NAME]: name });
  };
  if (name) grid.edit(area, change);
  else grid.editExisting(area, change, "validation-name");
  if ([...replaced].some(Boolean)) removeUnused(book, replaced);
}
