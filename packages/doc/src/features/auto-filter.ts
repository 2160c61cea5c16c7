import type { OdfElement } from "@odfsmith/dom";
import { type Area, addressOfArea, columnName, parseArea, sameName } from "@odfsmith/formula";
import { childOf, childrenOf, elementsIn, type Markup, markup, OdfError, withAttributes } from "@odfsmith/xml";
import { checkOptions, checkWord } from "../core/options.js";
import { type CellInput, toValue } from "../core/value.js";
import { editTags, visibilityWillChange } from "../sheet/bands.js";
import { type OnSheet, readAddress, storedAddress } from "../sheet/place.js";
import { serialOf } from "../styles/number-format/display.js";
import { columnByHeading, knownCell, withinUsedRows } from "./source-data.js";

/** By operator: whether a cell passes, given how it compares with the value, and both as lower-case text. */
const TESTS = {
  "=": (order: number) => order === 0,
  "!=": (order: number) => order !== 0,
  "<": (order: number) => order < 0,
  "<=": (order: number) => order <= 0,
  ">": (order: number) => order > 0,
  ">=": (order: number) => order >= 0,
  contains: (_: number, text: string, part: string) => text.includes(part),
  "!contains": (_: number, text: string, part: string) => !text.includes(part),
  begins: (_: number, text: string, part: string) => text.startsWith(part),
  "!begins": (_: number, text: string, part: string) => !text.startsWith(part),
  ends: (_: number, text: string, part: string) => text.endsWith(part),
  "!ends": (_: number, text: string, part: string) => !text.endsWith(part),
  empty: (_: number, text: string) => text === "",
  "!empty": (_: number, text: string) => text !== "",
};

/** `column` is a heading in the range's first row, or a column's letters. Text is compared in any case. */
export type FilterCondition = { readonly column: string } & (
  | { readonly operator: keyof typeof TESTS; readonly value?: CellInput }
  /** Any of these, as the cells show them. */
  | { readonly values: readonly (string | number)[] }
);

/** The filter buttons on a table, with the conditions that are set. */
export interface AutoFilter {
  /** With the headings in its first row. */
  readonly range: string;
  /** Rows that fail any of these are hidden. */
  readonly where?: readonly FilterCondition[];
  /** Whether a row needs to pass only one. */
  readonly matchAny?: boolean;
}

/** LibreOffice spells these in its own way, and takes the standard's spelling (part 3, section 19.684) for "=". */
const OFFICE_SPELLINGS: ReadonlyMap<string, string> = new Map([
  ["!contains", "does-not-contain"],
  ["begins", "begins-with"],
  ["!begins", "does-not-begin-with"],
  ["ends", "ends-with"],
  ["!ends", "does-not-end-with"],
]);

const RANGE = "table:target-range-address";
/** With a number after it, LibreOffice's name for a range that is there only for its filter. */
const ANONYMOUS = "__Anonymous_Sheet_DB__";

/** A condition that has been checked: its element, and whether the row of an index passes it. */
interface PreparedCondition {
  readonly element: Markup;
  passes(row: number): boolean;
}

function findRange({ book, grid }: OnSheet): OdfElement | undefined {
  const isOwn = (each: OdfElement): boolean => sameName(readAddress(each.getRaw(RANGE))?.sheet ?? "", grid.name);
  return book.body
    .child("table:database-ranges")
    ?.children()
    .find((each) => isOwn(each) && each.getRaw("table:display-filter-buttons") === "true");
}

function readCondition(condition: Markup, area: Area): FilterCondition {
  const { attributes } = condition;
  const column = columnName(area.column + (Number(attributes["table:field-number"]) || 0));
  const values = childrenOf(condition).map((item) => item.attributes["table:value"] ?? "");
  if (values.length > 0) return { column, values };

  const stored = attributes["table:operator"] ?? "=";
  const operator = ([...OFFICE_SPELLINGS].find(([, each]) => each === stored)?.[0] ?? stored) as keyof typeof TESTS;
  const value = attributes["table:value"] ?? "";
  if (operator.endsWith("empty")) return { column, operator };
  if (attributes["table:data-type"] !== "number") return { column, operator, value };
  // LibreOffice 7.4 saves a condition on a number that it has loaded without the number.
  return value === "" ? { column, operator } : { column, operator, value: Number(value) };
}

/** The sheet's first range that shows filter buttons, with columns given by their letters. */
export function autoFilterOf(sheet: OnSheet): AutoFilter | null {
  const element = findRange(sheet)?.toMarkup();
  const area = readAddress(element?.attributes[RANGE])?.area;
  if (!element || !area) return null;

  const range = addressOfArea(area);
  const filter = childOf(element, "table:filter");
  if (!filter) return { range, where: [] };
  const where = [...elementsIn(filter)]
    .filter(({ name }) => name === "table:filter-condition")
    .map((condition) => readCondition(condition, area));
  return childOf(filter, "table:filter-or") ? { range, where, matchAny: true } : { range, where };
}

function conditionElement(field: number, operator: string, value: string | number, items: Markup[] = []): Markup {
  const attributes = {
    "table:field-number": field,
    "table:value": value,
    "table:operator": OFFICE_SPELLINGS.get(operator) ?? operator,
    "table:data-type": typeof value === "number" ? "number" : undefined,
  };
  return markup("table:filter-condition", attributes, items);
}

/** What cells are compared with. An operator that is a word works on text, whatever the value is. */
function operandOf(operator: string, input: CellInput | undefined, nullDate: number): string | number {
  if (operator.endsWith("empty")) return "";
  const value = toValue(input as CellInput, {});
  const isWord = /^!?[a-z]/.test(operator);
  return isWord || typeof value === "string" ? String(value) : (serialOf(value, nullDate) ?? "");
}

function prepareCondition(sheet: OnSheet, area: Area, condition: FilterCondition): PreparedCondition {
  checkOptions("a filter condition", condition, ["column", "operator", "value", "values"] as "column"[]);
  const column = columnByHeading(sheet, area, condition.column, { orLetters: true });
  const field = column - area.column;

  if ("values" in condition) {
    const texts = Array.isArray(condition.values) ? condition.values.map((value) => String(toValue(value, {}))) : [];
    const [first] = texts;
    if (first === undefined) throw new OdfError("invalid-value", "a filter needs at least one of the values to show");
    const wanted = new Set(texts.map((text) => text.toLowerCase()));
    const items = texts.map((text) => markup("table:filter-set-item", { "table:value": text }));
    return {
      element: conditionElement(field, "=", first, items),
      passes: (row) => wanted.has(knownCell(sheet, row, column).text.toLowerCase()),
    };
  }

  const { nullDate } = sheet.book.styles.values;
  const operator = checkWord("operator", condition.operator, Object.keys(TESTS) as (keyof typeof TESTS)[]);
  const value = operandOf(operator, condition.value, nullDate);
  const part = String(value).toLowerCase();
  return {
    element: conditionElement(field, operator, value),
    passes(row) {
      const cell = knownCell(sheet, row, column);
      const text = cell.text.toLowerCase();
      // Against a number, a cell without one has the order NaN, which passes only "!=".
      const order =
        typeof value === "number"
          ? (serialOf(cell.value, nullDate) ?? Number.NaN) - value
          : text.localeCompare(part, "en");
      return TESTS[operator](order, text, part);
    },
  };
}

/** The runs of rows below the headings that do not pass. */
function failingRows(area: Area, passes: (row: number) => boolean): { first: number; count: number }[] {
  const runs: { first: number; count: number }[] = [];
  for (let row = area.row + 1; row < area.row + area.rowCount; row++) {
    if (passes(row)) continue;
    const last = runs.at(-1);
    if (last && last.first + last.count === row) last.count++;
    else runs.push({ first: row, count: 1 });
  }
  return runs;
}

/** Shows the rows that a filter hid. Those that someone hid by hand stay hidden. */
function showFiltered(sheet: OnSheet, { row: first, rowCount: count }: Area): void {
  const isFiltered = (tag: Markup): boolean => tag.attributes["table:visibility"] === "filter";
  if (!sheet.grid.rows.within(first, count).some(({ tag }) => isFiltered(tag))) return;
  editTags({ ...sheet, axis: "row", first, count }, (tag) =>
    isFiltered(tag) ? withAttributes(tag, { "table:visibility": undefined }) : tag,
  );
}

function removeFilter(sheet: OnSheet): void {
  const old = findRange(sheet);
  visibilityWillChange(sheet);
  if (!old) return;

  const area = readAddress(old.getRaw(RANGE))?.area;
  if (area) showFiltered(sheet, area);
  old.child("table:filter")?.remove();
  // A range with a name of its own may be used by formulas, so it stays.
  if (old.getRaw("table:name")?.startsWith("__Anonymous")) old.remove();
  else old.setRaw("table:display-filter-buttons", undefined);
}

function addRange({ book, grid }: OnSheet, area: Area, filter: Markup | false): void {
  const container: OdfElement = book.body.ensure("table:database-ranges");
  let number = book.grids.indexOf(grid);
  while (container.children().some((each) => each.getRaw("table:name") === ANONYMOUS + number)) number++;

  const attributes = {
    "table:name": ANONYMOUS + number,
    [RANGE]: storedAddress({ grid, area }),
    "table:display-filter-buttons": true,
  };
  container.add(markup("table:database-range", attributes, [filter]));
}

/** Gives the copy of a sheet the filter of the original. Its rows are hidden already. */
export function copyAutoFilter(from: OnSheet, to: OnSheet): void {
  const element = findRange(from)?.toMarkup();
  const area = readAddress(element?.attributes[RANGE])?.area;
  if (area) addRange(to, area, childOf(element, "table:filter") ?? false);
}

/** Office suites do not filter when they open a file, so the rows are hidden here. */
export function setAutoFilter(sheet: OnSheet, filter: AutoFilter | null): void {
  const { grid } = sheet;
  grid.checkPresent();
  if (filter === null) {
    removeFilter(sheet);
    return;
  }

  // The rows are tested first, as a cell that cannot be tested must leave the old filter in place.
  const { range, where = [], matchAny } = checkOptions("an autofilter", filter, ["range", "where", "matchAny"]);
  const used = withinUsedRows(grid, parseArea(range ?? ""));
  const area = { ...used, rowCount: Math.max(used.rowCount, 1) };
  const conditions = where.map((condition) => prepareCondition(sheet, area, condition));
  const passes = (row: number): boolean =>
    matchAny ? conditions.some((each) => each.passes(row)) : conditions.every((each) => each.passes(row));
  const hidden = conditions.length > 0 ? failingRows(area, passes) : [];

  removeFilter(sheet);
  for (const run of hidden) {
    editTags({ ...sheet, axis: "row", ...run }, (tag) => withAttributes(tag, { "table:visibility": "filter" }));
  }
  const elements = conditions.map(({ element }) => element);
  const tests = markup(matchAny ? "table:filter-or" : "table:filter-and", {}, elements);
  addRange(sheet, area, conditions.length > 0 && markup("table:filter", {}, [tests]));
}
