/** A cell taken apart into its content and the rest, so that each can be compared by meaning. */
import {
  type CellValue,
  contentOf,
  isCellText,
  meaningOf,
  sameValue,
  VALUE_ATTRIBUTES,
  type Workbook,
} from "@odfsmith/doc";
import { type Content, isMarkup, type Markup, markup, withAttributes } from "@odfsmith/xml";

export interface CellState {
  readonly value: CellValue;
  readonly formula: string | null;
  readonly text: string;
  /** The cell without value, formula and plain text. Formatted text stays. */
  readonly shell: Markup;
  /** The meaning of the shell, with the style that the cell has in effect. */
  readonly look: string;
  /** The stored type, where it is not the one that the value would be written with. */
  readonly oddType: string | undefined;
}

function isPlainParagraph(child: Content): boolean {
  if (!isMarkup(child)) return true;
  const isPlain = (inner: Content): boolean => !isMarkup(inner) || inner.name === "text:s" || inner.name === "text:tab";
  return child.name === "text:p" && Object.keys(child.attributes).length === 0 && child.children.every(isPlain);
}

export function stateOf(book: Workbook, cell: Markup, inherited: string | undefined): CellState {
  const attributes = Object.entries(cell.attributes).filter(
    ([name]) => !VALUE_ATTRIBUTES.has(name) && name !== "table:formula",
  );
  const isPlain = cell.children.filter(isCellText).every(isPlainParagraph);
  const shell = markup(
    cell.name,
    Object.fromEntries(attributes),
    cell.children.filter((child) => isMarkup(child) && !(isPlain && isCellText(child))),
  );
  const style = cell.attributes["table:style-name"] || inherited;
  const spans = Object.entries(shell.attributes).filter(
    ([name, value]) => /^table:number-\w+-spanned$/.test(name) && value === "1",
  );
  const effective = withAttributes(shell, {
    ...Object.fromEntries(spans.map(([name]) => [name, undefined])),
    "table:style-name": style === "Default" ? undefined : style,
  });
  // The comment and the shapes come in any order with the text.
  const children = effective.children.toSorted((a, b) => Number(isCellText(a)) - Number(isCellText(b)));
  const content = contentOf(cell);
  const type = cell.attributes["office:value-type"];
  const { value, formula } = content;
  const isErrorConstant = formula === null && "table:formula" in cell.attributes;
  const isOdd = isErrorConstant || (type !== "string" && (value === null || typeof value === "string"));
  return {
    ...content,
    shell,
    look: meaningOf({ ...effective, children }, book.styles.automatic.meaning),
    oddType: isOdd
      ? (type ??
        ((value !== null && !isErrorConstant) || "office:string-value" in cell.attributes ? "none" : undefined))
      : undefined,
  };
}

export function sameContent(a: CellState, b: CellState): boolean {
  return a.formula === b.formula && a.text === b.text && a.oddType === b.oddType && sameValue(a.value, b.value);
}
