import { Token, type Tokenizer } from "@odfsmith/xml";
import { isCell } from "./cells.js";
import { asCount } from "./runs.js";

/** What a row has in it, so that work on the few rows that matter need not read the others. */
export enum Mark {
  Formula = 1,
  /** A merged cell or the origin of a matrix. */
  Span = 2,
  /** A shape, comment, link or anything else that is not just text. */
  Object = 4,
  /** A formula that may have no result. */
  Uncalculated = 8,
}

/** What one reading of a row leaves behind, for those who may skip it. */
export interface Summary {
  /** `Mark` bits. */
  marks: number;
  /** No cell from this column on has a value, text or formula. */
  width: number;
}

/**
 * After a row's `Open`: reads to its end. Opening a sheet runs this over every cell, so it is one tight loop that
 * makes no strings.
 */
export function summarize(tokens: Tokenizer, into: Summary): void {
  const depth = tokens.depth;
  let marks = 0;
  let width = 0;
  let column = 0;
  while (tokens.depth >= depth) {
    if (tokens.next() !== Token.Open) continue;

    // Level 1 is a cell, and level 2 is what stands directly in one.
    const level = tokens.depth - depth;
    if (level === 2) {
      width = column;
      if (tokens.name !== "text:p") marks |= Mark.Object;
    } else if (level > 2 && tokens.name !== "text:span" && tokens.name !== "text:s") marks |= Mark.Object;
    if (level !== 1 || !isCell(tokens.name)) continue;

    let repeat = 1;
    let isFilled = false;
    let hasFormula = false;
    let hasValue = false;
    for (let index = 0; index < tokens.attributeCount; index++) {
      switch (tokens.attributeName(index)) {
        case "office:value-type":
        case "calcext:value-type":
          isFilled = true;
          break;
        case "office:value":
          hasValue = true;
          break;
        // The most common attribute is spared the test at the end.
        case "table:style-name":
          break;
        case "table:number-columns-repeated":
          repeat = asCount(tokens.attributeNumber(index));
          break;
        case "table:formula":
          hasFormula = true;
          break;
        case "table:number-columns-spanned":
        case "table:number-rows-spanned":
        case "table:number-matrix-columns-spanned":
        case "table:number-matrix-rows-spanned":
          marks |= Mark.Span;
          break;
        default:
          hasValue ||= tokens.attributeName(index).startsWith("office:");
      }
    }
    column += repeat;
    if (isFilled || hasValue || hasFormula) width = column;
    if (hasFormula) marks |= hasValue ? Mark.Formula : Mark.Formula | Mark.Uncalculated;
  }
  into.marks = marks;
  into.width = width;
}
