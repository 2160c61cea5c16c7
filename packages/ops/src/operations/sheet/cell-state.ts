/** A cell taken apart into its content and the rest, so that each can be compared by meaning. */
import type { CellValue } from "@odfsmith/doc";
import { CellContent, Meaning, type Workbook } from "@odfsmith/doc/inside";
import { type Content, isMarkup, type Markup, markup, withAttributes } from "@odfsmith/xml";

/** The parts of a cell that a diff compares one by one. */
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

function shellOf(cell: Markup): Markup {
  const attributes = Object.entries(cell.attributes).filter(
    ([name]) => !CellContent.VALUE_ATTRIBUTES.has(name) && name !== "table:formula",
  );
  const isPlain = cell.children.filter(CellContent.isCellText).every(isPlainParagraph);
  const children = cell.children.filter((child) => isMarkup(child) && !(isPlain && CellContent.isCellText(child)));
  return markup(cell.name, Object.fromEntries(attributes), children);
}

function lookOf(book: Workbook, shell: Markup, inherited: string | undefined): string {
  const style = shell.attributes["table:style-name"] || inherited;
  const idleSpans = Object.entries(shell.attributes).filter(
    ([name, value]) => /^table:number-\w+-spanned$/.test(name) && value === "1",
  );
  const effective = withAttributes(shell, {
    ...Object.fromEntries(idleSpans.map(([name]) => [name, undefined])),
    "table:style-name": style === "Default" ? undefined : style,
  });
  // The comment and the shapes come in any order with the text.
  const children = effective.children.toSorted(
    (a, b) => Number(CellContent.isCellText(a)) - Number(CellContent.isCellText(b)),
  );
  return Meaning.meaningOf({ ...effective, children }, book.styles.automatic.meaning);
}

/** It is "none" for a value that is stored without a type. */
function oddTypeOf({ attributes }: Markup, value: CellValue, formula: string | null): string | undefined {
  const type = attributes["office:value-type"];
  const isErrorConstant = formula === null && "table:formula" in attributes;
  const isTextOrEmpty = value === null || typeof value === "string";
  const isOdd = isErrorConstant || (isTextOrEmpty && type !== "string");
  if (!isOdd) return undefined;

  const storesValue = (value !== null && !isErrorConstant) || "office:string-value" in attributes;
  return type ?? (storesValue ? "none" : undefined);
}

/** `inherited` is the style that the cell has from its row or column. */
export function stateOf(book: Workbook, cell: Markup, inherited: string | undefined): CellState {
  const content = CellContent.contentOf(cell);
  const shell = shellOf(cell);
  const look = lookOf(book, shell, inherited);
  return { ...content, shell, look, oddType: oddTypeOf(cell, content.value, content.formula) };
}

/** Whether two cells store and show the same, whatever their looks. */
export function sameContent(a: CellState, b: CellState): boolean {
  return (
    a.formula === b.formula && a.text === b.text && a.oddType === b.oddType && CellContent.sameValue(a.value, b.value)
  );
}
