import { cellArea } from "@odfsmith/formula";
import { type AttributeChanges, childOf, childrenOf, type Markup, markup, withAttributes } from "@odfsmith/xml";
import { plainTextOf } from "../content/rich-text.js";
import { checkFlag, checkOptions, checkWord, withoutUndefined } from "../core/options.js";
import { paragraphsOf } from "../core/paragraphs.js";
import { checkText } from "../core/value.js";
import { type OnArea, storedAddress } from "../sheet/place.js";
import type { Workbook } from "../sheet/workbook.js";
import { conditionAt } from "./conditions.js";

import { conditionOf, type Rule, readRule } from "./validation-rules.js";

interface Message {
  readonly title?: string;
  readonly text?: string;
}

/** What people may type into a cell. It binds an office suite, and not this library. */
export type Validation = Rule & {
  /** True by default. */
  readonly allowEmpty?: boolean;
  /** Shown while the cell is selected. */
  readonly help?: Message;
  /** Shown for a wrong entry. Only "stop", the default, refuses it; "none" shows nothing. */
  readonly error?: Message & { readonly action?: "stop" | "warning" | "information" | "none" };
};

/** The attribute by which a cell names its validation. */
export const VALIDATION_NAME = "table:content-validation-name";
const CONTAINER = "table:content-validations";
const KEYS = ["type", "values", "source", "operator", "value", "to", "formula", "allowEmpty", "help", "error"];

function readMessage(element: Markup | undefined): Message {
  return withoutUndefined({
    title: element?.attributes["table:title"],
    text: plainTextOf(childrenOf(element, "text:p")) || undefined,
  });
}

/** The element of a validation, by the name that cells know it by. */
export function validationNamed(book: Workbook, name: string | undefined): Markup | undefined {
  const all = book.body.child(CONTAINER)?.children();
  return all?.find((each) => each.getRaw("table:name") === name)?.toMarkup();
}

/** The validation of an area's first cell, with its relative references as they are for that cell. */
export function validationAt(where: OnArea): Validation | null {
  const { book, grid, area } = where;
  const element = validationNamed(book, grid.cell(area.row, area.column).attributes[VALIDATION_NAME]);
  if (!element) return null;

  const {
    "table:condition": condition = "",
    "table:base-cell-address": base,
    "table:allow-empty-cell": allowEmpty,
  } = element.attributes;
  const help = readMessage(childOf(element, "table:help-message"));
  const error = childOf(element, "table:error-message");
  const showsError = error?.attributes["table:display"] === "true";
  const action = showsError ? (error.attributes["table:message-type"] ?? "stop") : "none";
  return {
    ...readRule(conditionAt(condition, base, area), where),
    allowEmpty: allowEmpty !== "false",
    ...(Object.keys(help).length > 0 && { help }),
    error: { ...readMessage(error), action: action as "stop" },
  };
}

function messageElement(kind: "help" | "error", { title, text }: Message, attributes: AttributeChanges): Markup {
  const titled = { "table:title": title && checkText(title, {}), ...attributes };
  return markup(`table:${kind}-message`, titled, text ? paragraphsOf(checkText(text, {})) : []);
}

function validationElement(validation: Validation, where: OnArea): Markup {
  const { allowEmpty = true, help, error = {} } = checkOptions("a validation", validation, KEYS as "type"[]);
  const action = checkWord("error.action", error.action ?? "stop", ["stop", "warning", "information", "none"]);
  const condition = conditionOf(validation, where);

  const attributes = {
    "table:condition": condition && `of:${condition}`,
    "table:allow-empty-cell": checkFlag("allowEmpty", allowEmpty),
    "table:base-cell-address": storedAddress({ grid: where.grid, area: cellArea(where.area.row, where.area.column) }),
  };
  return markup("table:content-validation", attributes, [
    help && messageElement("help", checkOptions("help", help, ["title", "text"]), { "table:display": true }),
    messageElement("error", checkOptions("error", error, ["title", "text", "action"]), {
      "table:display": action !== "none",
      "table:message-type": action === "none" ? undefined : action,
    }),
  ]);
}

/** Removes those of some validations that no cell has any more. Excel would offer to repair an empty list of them. */
function removeUnused(book: Workbook, names: ReadonlySet<string | undefined>): void {
  const container = book.body.child(CONTAINER);
  const rows = book.grids.flatMap((grid) => grid.rows.runs);
  // Searching the bytes spares parsing the rows. An unusual name might be spelled with escapes, so it counts as used.
  const mayBeUsed = (name: string): boolean =>
    !/^\w+$/.test(name) || rows.some((row) => [`"${name}"`, `'${name}'`].some((text) => row.bytes().includes(text)));

  for (const element of container?.children() ?? []) {
    const name = element.getRaw("table:name") ?? "";
    if (names.has(name) && !mayBeUsed(name)) element.remove();
  }
  if (container?.children().length === 0) container.remove();
}

/** Adds a validation to the document's list, and returns the name that it got. */
export function declareValidation(book: Workbook, element: Markup): string {
  const container = book.body.ensure(CONTAINER);
  const taken = new Set(container.children().map((each) => each.getRaw("table:name")));
  let count = taken.size + 1;
  while (taken.has(`val${count}`)) count++;

  const name = `val${count}`;
  container.add({ ...element, attributes: { "table:name": name, ...element.attributes } });
  return name;
}

/** Gives every cell of an area a validation, or for `null`, none. Those that it leaves without cells are removed. */
export function setValidation(where: OnArea, validation: Validation | null): void {
  const { book, grid, area } = where;
  grid.checkPresent();
  const name = validation === null ? undefined : declareValidation(book, validationElement(validation, where));

  const replaced = new Set<string | undefined>();
  const change = (cell: Markup): Markup => {
    if (cell.attributes[VALIDATION_NAME] === name) return cell;
    replaced.add(cell.attributes[VALIDATION_NAME]);
    return withAttributes(cell, { [VALIDATION_NAME]: name });
  };
  if (name) grid.edit(area, change);
  else grid.editExisting(area, change, "validation-name");
  if ([...replaced].some(Boolean)) removeUnused(book, replaced);
}
