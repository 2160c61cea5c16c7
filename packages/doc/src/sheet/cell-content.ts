/** What a value or formula does to a cell's markup. All else in the cell stays. */
import { type AttributeChanges, type Content, childOf, isMarkup, type Markup, markup, setOwn } from "@odfsmith/xml";
import { paragraphsOf } from "../core/paragraphs.js";
import { type CellValue, STANDARD_ERROR } from "../core/value.js";

/** On the first cell of a matrix formula: how many rows its result fills. */
export const MATRIX_ROWS = "table:number-matrix-rows-spanned";
/** On the first cell of a matrix formula: how many columns its result fills. */
export const MATRIX_COLUMNS = "table:number-matrix-columns-spanned";
/** On the first cell of a merged area: the attribute for its size along each axis. */
export const SPANNED = { row: "table:number-rows-spanned", column: "table:number-columns-spanned" } as const;

/** The attributes that hold a value. */
export const VALUE_ATTRIBUTES: ReadonlySet<string> = new Set([
  "office:value-type",
  "office:value",
  "office:currency",
  "office:date-value",
  "office:time-value",
  "office:boolean-value",
  "office:string-value",
  "calcext:value-type",
]);

/** All that writing to a cell replaces. */
interface CellContent {
  readonly value: CellValue;
  /** As stored, with its prefix. `value` is then its result. */
  readonly formula?: string | null;
  /** Whether it is the result of a matrix formula, of whose cells only the first has the formula. */
  readonly isResult?: boolean;
  /** What the cell shows. */
  readonly text: string;
}

/** Whether a child of a cell is part of its text. */
export function isCellText(child: Content): boolean {
  return typeof child === "string" || (isMarkup(child) && child.name.startsWith("text:"));
}

/** The `office:value-type` of a value, or "error", which only `calcext:value-type` can say. */
function typeOf(value: NonNullable<CellValue>): string {
  if (typeof value === "object") return value.type;
  return typeof value === "number" ? "float" : typeof value;
}

/** Without `calcext:value-type`, unless the value cannot be told without it. */
function valueAttributes({ value, formula, text, isResult }: CellContent): AttributeChanges {
  if (value === null) return {};
  const type = typeOf(value);
  if (typeof value === "number") return { "office:value-type": type, "office:value": value };
  if (typeof value === "boolean") return { "office:value-type": type, "office:boolean-value": value };
  if (typeof value === "string") {
    const isShownAsItIs = !formula && text === value && !value.includes("\r");
    return { "office:value-type": type, "office:string-value": isShownAsItIs ? undefined : value };
  }
  switch (value.type) {
    case "date":
    case "time":
      return { "office:value-type": type, [`office:${type}-value`]: value.value };
    case "error":
      // The error constant is what office suites show as an error, and is valid in every version.
      if (!formula && !isResult && STANDARD_ERROR.test(value.value)) return { "table:formula": `of:=${value.value}` };
      return { "office:value-type": "string", "office:string-value": "", "calcext:value-type": type };
    default:
      return {
        "office:value-type": type,
        "office:currency": value.type === "currency" ? value.currency : undefined,
        "office:value": value.value,
      };
  }
}

/** The cell with other content. Its style, span, validation, comment and shapes stay. */
export function withContent(cell: Markup, content: CellContent): Markup {
  const { value, formula } = content;
  const attributes: Record<string, AttributeChanges[string]> = {};
  for (const name in cell.attributes) {
    const isContent = VALUE_ATTRIBUTES.has(name) || name === "table:formula";
    const isLostMatrix = !formula && (name === MATRIX_ROWS || name === MATRIX_COLUMNS);
    if (!isContent && !isLostMatrix) setOwn(attributes, name, cell.attributes[name]);
  }

  if (formula) attributes["table:formula"] = formula;
  Object.assign(attributes, valueAttributes(content));
  if (value !== null && "calcext:value-type" in cell.attributes && attributes["office:value-type"]) {
    attributes["calcext:value-type"] = typeOf(value);
  }

  // In a paragraph, LibreOffice would take a carriage return for one more line break. The value keeps it.
  const text = content.text.replace(/\r\n?/g, "\n");
  const style = childOf(cell, "text:p")?.attributes["text:style-name"];
  const paragraphs = value === null ? [] : paragraphsOf(text, style ? { "text:style-name": style } : undefined);
  return markup(cell.name, attributes, [...cell.children.filter((child) => !isCellText(child)), ...paragraphs]);
}

/** Adds a shape before the text, where office suites put it. */
export function withObject(cell: Markup, object: Markup): Markup {
  return {
    ...cell,
    children: [...cell.children.filter((child) => !isCellText(child)), object, ...cell.children.filter(isCellText)],
  };
}

/** A formula cell, or a cell of a matrix, that an office suite will have to calculate. */
export function withoutResult(cell: Markup): Markup {
  return withContent(cell, { value: null, formula: cell.attributes["table:formula"], text: "" });
}
