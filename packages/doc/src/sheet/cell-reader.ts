import { asCount, CUSTOMARY } from "@odfsmith/dom";
import { type Markup, type Scope, Token, Tokenizer, utf8, writeMarkup } from "@odfsmith/xml";
import { readCellParagraph } from "../core/paragraphs.js";
import { type CellValue, STANDARD_ERROR } from "../core/value.js";

/** LibreOffice stores any number that a logical format shows in this attribute. One other than 0 and 1 stays a number. */
function logicalValue(text: string): boolean | number {
  const number = Number(text);
  if (!Number.isFinite(number)) return /^\s*true\s*$/i.test(text);
  return number === 0 || number === 1 ? number === 1 : number;
}

/** Decodes cells from tokens: the only code that does, for streams and open documents alike. */
export class CellReader {
  value: CellValue = null;
  /** `value`, but for the results that only their text tells. Change files record this one. */
  stated: CellValue = null;
  formula: string | null = null;
  /** Filled only if asked for, or needed for the value. */
  text = "";
  repeat = 1;

  get isEmpty(): boolean {
    return this.value === null && this.formula === null;
  }

  /** After a cell's `Open`: reads to its end, and overwrites the fields. */
  // biome-ignore lint/complexity/noExcessiveLinesPerFunction: It runs for every cell, so the attributes stay in locals.
  read(tokens: Tokenizer, wantsText = false): this {
    let type = "";
    let officeType = "";
    let number = Number.NaN;
    let hasNumber = false;
    let date: string | undefined;
    let time: string | undefined;
    let truth: string | undefined;
    let string: string | undefined;
    let currency: string | undefined;
    let formula: string | null = null;
    let hasExtendedType = false;
    this.repeat = 1;
    for (let index = 0; index < tokens.attributeCount; index++) {
      switch (tokens.attributeName(index)) {
        case "office:value-type":
          officeType = tokens.attributeWord(index);
          break;
        case "calcext:value-type":
          hasExtendedType = true;
          // Only "error" says more than the standard attribute does, so most words need no decoding.
          if (tokens.attributeLength(index) === "error".length) type = tokens.attributeWord(index);
          break;
        case "office:value":
          number = tokens.attributeNumber(index);
          hasNumber = true;
          break;
        // It is on most cells, and is named here to spare it the comparisons below.
        case "table:style-name":
          break;
        case "table:number-columns-repeated":
          this.repeat = asCount(tokens.attributeNumber(index));
          break;
        case "office:date-value":
          date = tokens.attributeValue(index).trim();
          break;
        case "table:formula":
          formula = tokens.scope.readValue("table:formula", tokens.attributeValue(index)) || null;
          break;
        case "office:time-value":
          time = tokens.attributeValue(index).trim();
          break;
        case "office:boolean-value":
          truth = tokens.attributeWord(index);
          break;
        case "office:string-value":
          string = tokens.attributeValue(index);
          break;
        case "office:currency":
          currency = tokens.attributeWord(index);
      }
    }
    if (type !== "error") type = officeType;

    let value: CellValue = null;
    if (type === "float" || type === "percentage" || type === "currency" || (type === "" && hasNumber)) {
      if (!Number.isFinite(number)) value = hasNumber ? { type: "error", value: "#NUM!" } : null;
      else if (type === "percentage") value = { type, value: number };
      else if (type === "currency")
        value = currency === undefined ? { type, value: number } : { type, value: number, currency };
      else value = number;
    } else if (type === "string") value = string ?? null;
    else if (type === "date") value = date ? { type, value: date } : null;
    else if (type === "time") value = time ? { type, value: time } : null;
    else if (type === "boolean" && (truth !== undefined || hasNumber)) {
      value = truth === undefined ? number !== 0 : logicalValue(truth);
    }

    // LibreOffice gives a text result an empty string value, and the result as content.
    const mayHideResult = formula !== null && !hasExtendedType && (value === null || value === 0);
    const scope = mayHideResult ? tokens.scope : undefined;
    let content: string | undefined;
    if (value === null || value === "" || wantsText || mayHideResult) {
      content = readContent(tokens);
      const text = content ?? "";
      this.text = text;
      if (type === "error") value = { type, value: text || string || "#VALUE!" };
      else if (value === null || value === "") value = text || (type === "string" ? "" : null);
    } else tokens.skip();

    // An error constant has no other spelling before ODF 1.4, so it is a value and not a formula.
    if (formula?.startsWith("of:=#") && STANDARD_ERROR.test(formula.slice(4))) {
      value = { type: "error", value: formula.slice(4) };
      formula = null;
    }
    this.stated = value;
    this.value = scope && formula && content !== undefined ? resultShown(value, content, scope) : value;
    this.formula = formula;
    return this;
  }
}

/** Such as "#DIV/0!" or "Err:502", in the language of the program that saved it. */
const ERROR_TEXT = /^(#[\p{L}\d/¡¿.]+[!?]?|\p{L}+ ?:5\d\d)$/u;

/**
 * The result of a formula whose attributes do not tell all. OpenOffice and Excel store an error as 0 with the error as
 * its text. LibreOffice, which declares `calcext`, stores "" as an empty paragraph without a type.
 */
function resultShown(stated: CellValue, text: string, scope: Scope): CellValue {
  if (stated === 0 && ERROR_TEXT.test(text)) return { type: "error", value: text };
  return stated === null && scope.uriOf("calcext") !== undefined ? "" : stated;
}

/** The paragraphs of a cell, one to a line, or undefined if it has none. Comments and shapes are no part of it. */
function readContent(tokens: Tokenizer): string | undefined {
  const depth = tokens.depth;
  let text: string | undefined;
  for (let token = tokens.next(); tokens.depth >= depth; token = tokens.next()) {
    if (token !== Token.Open) continue;
    const { name } = tokens;
    if (name === "text:p" || name === "text:h") {
      const line = readCellParagraph(tokens);
      text = text === undefined ? line : `${text}\n${line}`;
    } else if (!name.startsWith("text:") || name === "text:number") tokens.skip();
  }
  return text;
}

// These serve every call of `contentOf`, which copies what it needs before it returns.
const reader = new CellReader();
const tokens = new Tokenizer(CUSTOMARY.vocabulary, "a cell");

/** What a cell that is markup holds, with the value that its attributes state. */
export function contentOf(cell: Markup): Pick<CellReader, "value" | "formula" | "text"> {
  if (cell.children.length === 0 && Object.keys(cell.attributes).every((name) => name === "table:style-name")) {
    return { value: null, formula: null, text: "" };
  }
  tokens.readFragment(CUSTOMARY, utf8(writeMarkup(cell, CUSTOMARY))).next();
  const { stated, formula, text } = reader.read(tokens, true);
  return { value: stated, formula, text };
}
