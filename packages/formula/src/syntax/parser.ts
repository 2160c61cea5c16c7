/** The one parser of formulas (part 4, section 5). It climbs the ranks of the operators. */
import { storedFunctionName } from "./function-names.js";
import { sameName, unquote } from "./reference.js";
import { type Syntax, scan, type Token } from "./scanner.js";
import type { Expression, Operator, ReferenceNode } from "./tree.js";

/** Brackets, calls and signs inside one another. Excel allows 64. */
export const MAX_NESTING = 100;

/** From the loosest to the tightest. Signs and "%" bind between these and the reference operators. */
const VALUE_RANKS: readonly (readonly string[])[] = [
  ["=", "<>", "<", "<=", ">", ">="],
  ["&"],
  ["+", "-"],
  ["*", "/"],
  ["^"],
];
const REFERENCE_RANKS: readonly (readonly string[])[] = [["~"], ["!", "!!"], [":"]];
const MISSING: Expression = { kind: "missing" };

const ERROR_CODES = { pair: 508, noOperator: 509, noOperand: 510, array: 539 } as const;

interface FaultKind {
  readonly isTooDeep?: boolean;
  readonly errorCode?: number | undefined;
}

/** Why a text is no formula. */
export class SyntaxFault {
  /** It goes on from "the formula", as in "ends with an operator". */
  readonly cause: string;
  /** The offset in the text. */
  readonly at: number;
  readonly isTooDeep: boolean;
  /** LibreOffice's number for the error, if no program that we know of could make sense of the text. */
  readonly errorCode: number | undefined;

  constructor(cause: string, at: number, { isTooDeep = false, errorCode }: FaultKind = {}) {
    this.errorCode = errorCode;
    this.cause = cause;
    this.at = at;
    this.isTooDeep = isTooDeep;
  }
}

/** A formula as it was read. With a fault, its root is "unparsed". */
export interface Parsed {
  readonly root: Expression;
  readonly fault: SyntaxFault | undefined;
  readonly tokens: readonly Token[];
  /** How OpenFormula spells those tokens whose meaning depends on where they stand, such as a comma. */
  readonly meanings: ReadonlyMap<Token, string>;
}

/** What the tokens alone do not tell. */
export interface Dialect {
  readonly syntax: Syntax;
  /** Whether ";" parts the rows of an inline array, as in Excel, and not its columns. */
  readonly hasExcelArrays: boolean;
  /** Whether functions go by the names that people type, and not by OpenFormula's. */
  readonly hasTypedNames: boolean;
}

function leafOf(token: Token): Expression | undefined {
  const { start, end } = token;
  if (token.kind === "reference")
    return { kind: "reference", reference: token.reference, notation: token.notation, start, end };
  if (token.kind === "name") return { kind: "name", name: token.name, sheet: token.sheet, start, end };
  return token.kind === "external" ? { kind: "external" } : undefined;
}

/** "[.A1]:[.A5]" as one range, so that it shrinks like "[.A1:.A5]" when one of its ends is deleted. */
function joinedCells(first: Expression, last: Expression): ReferenceNode | undefined {
  if (first.kind !== "reference" || last.kind !== "reference" || last.start !== first.end + 1) return undefined;
  if (first.reference.to || last.reference.to) return undefined;
  const from = first.reference.from;
  const to = last.reference.from;
  if (!sameName(from.sheet?.name ?? "", to.sheet?.name ?? "")) return undefined;
  return { ...first, reference: { from, to }, end: last.end };
}

function errorSpelledBy(text: string): string {
  if (text.startsWith("[")) return "#REF!";
  return /^#[A-Za-z]+$/.test(text) ? "#NAME?" : text;
}

function endsRange(token: Token | undefined): boolean {
  return token !== undefined && (["reference", "name", "label"].includes(token.kind) || token.text === ")");
}

function startsRange({ kind, text }: Token): boolean {
  return ["reference", "name", "label", "function"].includes(kind) || text === "(";
}

/** Whether another program may read two adjacent tokens as one. Whatever begins with "#" is an error anyway. */
function mayBeOneWord(first: Token | undefined, second: Token): boolean {
  return first?.kind !== "error" && first?.kind !== "symbol" && first?.kind !== "string" && second.kind !== "string";
}

class Parser {
  readonly meanings = new Map<Token, string>();
  readonly #tokens: readonly Token[];
  readonly #dialect: Dialect;
  readonly #end: number;
  #index = 0;
  #depth = 0;

  constructor(tokens: readonly Token[], dialect: Dialect, end: number) {
    this.#tokens = tokens;
    this.#dialect = dialect;
    this.#end = end;
  }

  formula(): Expression {
    if (!this.#peek()) throw new SyntaxFault("is empty; assign null to remove a formula", this.#end);
    const root = this.#list();
    const rest = this.#peek();
    if (rest) throw this.#unexpected(rest, this.#codeForSurplus(rest));
    return root;
  }

  /** The next token that is no space. */
  #peek(): Token | undefined {
    const token = this.#tokens[this.#index];
    return token?.kind === "space" ? this.#tokens[this.#index + 1] : token;
  }

  #take(): Token | undefined {
    if (this.#tokens[this.#index]?.kind === "space") this.#index++;
    return this.#tokens[this.#index++];
  }

  #takeSymbol(symbols: readonly string[]): Token | undefined {
    const token = this.#peek();
    return token?.kind === "symbol" && symbols.includes(token.text) ? this.#take() : undefined;
  }

  #close(opening: Token, closing: string): void {
    if (this.#takeSymbol([closing])) return;
    const token = this.#peek();
    if (!token) throw new SyntaxFault(`lacks a "${closing}"`, opening.start);
    throw this.#unexpected(token, this.#codeForSurplus(token));
  }

  /** The error for a token that stands where an operator should, unless some dialect may allow it there. */
  #codeForSurplus(token: Token): number | undefined {
    const before = this.#tokens[this.#index - 1];
    const isSpaced = before?.end !== token.start;
    if (token.kind === "symbol") return token.text === ")" ? ERROR_CODES.pair : undefined;
    // Excel intersects ranges with a space, and a sheet's name that begins with a digit is cut like a number.
    const isCertain = isSpaced ? !endsRange(before) || !startsRange(token) : !mayBeOneWord(before, token);
    if (!isCertain) return undefined;
    return token.kind === "name" && this.#depth > 0 ? ERROR_CODES.pair : ERROR_CODES.noOperator;
  }

  #unexpected({ text, start }: Token, code?: number): SyntaxFault {
    const errorCode = this.#tokens.some(({ kind }) => kind === "unknown") ? undefined : code;
    if (text === '"' || text === "'") return new SyntaxFault(`lacks a closing ${text}`, start);
    if (text === ")" || text === "}")
      return new SyntaxFault(`has a "${text}" too many, or too soon`, start, { errorCode });
    return new SyntaxFault(`has ${JSON.stringify(text)}, which is not understood there`, start, { errorCode });
  }

  #nested(opening: Token, read: () => Expression): Expression {
    if (++this.#depth > MAX_NESTING)
      throw new SyntaxFault(`nests deeper than ${MAX_NESTING}`, opening.start, { isTooDeep: true });
    const inner = read();
    this.#depth--;
    return inner;
  }

  /** Outside a call, a comma is Excel's union, and so is the semicolon of its other locales. */
  #list(): Expression {
    const first = this.#values(0);
    const operands = [first];
    const separators = this.#depth > 0 && this.#dialect.syntax === "a1" ? [",", ";"] : [","];
    for (let comma = this.#takeSymbol(separators); comma; comma = this.#takeSymbol(separators)) {
      if (this.#tokens[this.#index - 2]?.kind === "number")
        throw comma.text === ","
          ? new SyntaxFault("has a decimal comma; write a point", comma.start)
          : this.#unexpected(comma);
      this.meanings.set(comma, "~");
      operands.push(this.#values(0));
    }
    return operands.length === 1 ? first : { kind: "infix", operators: operands.slice(1).map(() => "~"), operands };
  }

  #values(rank: number): Expression {
    const symbols = VALUE_RANKS[rank];
    if (!symbols) return this.#percent();
    return this.#chain(
      () => this.#values(rank + 1),
      () => this.#takeSymbol(symbols)?.text,
    );
  }

  #chain(readOperand: () => Expression, readOperator: () => string | undefined): Expression {
    const first = readOperand();
    let operator = readOperator();
    if (!operator) return first;
    const operands = [first];
    const operators: Operator[] = [];
    for (; operator; operator = readOperator()) {
      operators.push(operator as Operator);
      operands.push(readOperand());
    }
    const [, second] = operands;
    const isRange = second && operands.length === 2 && operators[0] === ":";
    return (isRange && joinedCells(first, second)) || { kind: "infix", operators, operands };
  }

  #percent(): Expression {
    let node = this.#signed();
    for (let count = 1; this.#takeSymbol(["%"]); count++) {
      if (count + this.#depth > MAX_NESTING)
        throw new SyntaxFault(`nests deeper than ${MAX_NESTING}`, this.#end, { isTooDeep: true });
      node = { kind: "percent", operands: [node] };
    }
    return node;
  }

  /** A plus sign converts nothing (section 6.4.15), so it leaves no node. */
  #signed(): Expression {
    const sign = this.#takeSymbol(["+", "-"]);
    if (!sign) return this.#references(0);
    const operand = this.#nested(sign, () => this.#signed());
    if (sign.text === "+") return operand;
    return operand.kind === "number"
      ? { kind: "number", value: 0 - operand.value }
      : { kind: "negation", operands: [operand] };
  }

  #references(rank: number): Expression {
    const symbols = REFERENCE_RANKS[rank];
    if (!symbols) return this.#operand();
    return this.#chain(
      () => this.#references(rank + 1),
      () => this.#takeSymbol(symbols)?.text ?? (symbols.includes("!") ? this.#takeIntersectingSpace() : undefined),
    );
  }

  /** A space between two labels is their intersection, and in A1 style so is one between any two ranges. */
  #takeIntersectingSpace(): string | undefined {
    const space = this.#tokens[this.#index];
    const before = this.#tokens[this.#index - 1];
    const after = this.#tokens[this.#index + 1];
    if (space?.kind !== "space" || !before || !after || !endsRange(before) || !startsRange(after)) return undefined;
    const mayBeLabels = [before, after].every(({ kind }) => kind === "label" || kind === "name");
    if (this.#dialect.syntax !== "a1" && !mayBeLabels) return undefined;
    const operator = before.kind === "label" && after.kind === "label" ? "!!" : "!";
    this.meanings.set(space, operator);
    this.#index++;
    return operator;
  }

  #operand(): Expression {
    const token = this.#take();
    if (!token) throw new SyntaxFault("ends with an operator", this.#end);
    const { kind, text } = token;
    if (kind === "number") return { kind, value: Number(text) };
    if (kind === "string") return { kind: "text", value: text.slice(1, -1).replaceAll('""', '"') };
    if (kind === "label") return { kind, value: unquote(text) };
    if (kind === "error") return { kind, value: errorSpelledBy(text) };
    if (kind === "function") return this.#nested(token, () => this.#call(token));
    if (kind === "name" && /^(true|false)$/i.test(text)) return { kind: "logical", value: /^t/i.test(text) };
    if (text === "(") return this.#nested(token, () => this.#group(token));
    if (text === "{") return this.#nested(token, () => this.#array(token));
    const leaf = leafOf(token);
    if (!leaf) throw this.#unexpected(token, /^[*/^&=<>]/.test(text) ? ERROR_CODES.noOperand : undefined);
    return leaf;
  }

  #group(opening: Token): Expression {
    const inner = this.#list();
    this.#close(opening, ")");
    return inner;
  }

  #call(token: Token): Expression {
    const name = this.#dialect.hasTypedNames ? storedFunctionName(token.text) : token.text.toUpperCase();
    const opening = this.#take() ?? token;
    const operands: Expression[] = [];
    if (this.#takeSymbol([")"])) return { kind: "call", name, operands };
    for (;;) {
      const next = this.#peek();
      const isLeftOut = !next || (next.kind === "symbol" && ";,)".includes(next.text));
      operands.push(isLeftOut ? MISSING : this.#values(0));
      const separator = this.#takeSymbol([";", ","]);
      if (!separator) break;
      this.meanings.set(separator, ";");
    }
    this.#close(opening, ")");
    return { kind: "call", name, operands };
  }

  #array(opening: Token): Expression {
    const rowSeparator = this.#dialect.hasExcelArrays ? ";" : "|";
    const operands: Expression[] = [];
    let columnCount = 0;
    let rowStart = 0;
    for (;;) {
      const next = this.#peek();
      const isLeftOut = next?.kind === "symbol" && ";,|}".includes(next.text);
      // LibreOffice reads no calls in an array, so TRUE keeps its bare form there.
      if (next?.kind === "name")
        this.meanings.set(next, /^(true|false)$/i.test(next.text) ? next.text.toUpperCase() : next.text);
      operands.push(isLeftOut ? MISSING : this.#values(0));
      const separator = this.#takeSymbol([";", ",", "|"]);
      if (separator) this.meanings.set(separator, separator.text === rowSeparator ? "|" : ";");
      if (separator && separator.text !== rowSeparator) continue;

      columnCount ||= operands.length;
      if (operands.length - rowStart !== columnCount)
        throw new SyntaxFault("has an array whose rows differ in length", opening.start, {
          errorCode: ERROR_CODES.array,
        });
      rowStart = operands.length;
      if (!separator) break;
    }
    this.#close(opening, "}");
    return { kind: "array", columnCount, operands };
  }
}

/** Parses tokens that `scan` gave. It never throws: a text that is no formula gives a `fault`. */
export function parseTokens(tokens: readonly Token[], dialect: Dialect): Parsed {
  const parser = new Parser(tokens, dialect, tokens.at(-1)?.end ?? 0);
  try {
    return { root: parser.formula(), fault: undefined, tokens, meanings: parser.meanings };
  } catch (fault) {
    if (!(fault instanceof SyntaxFault)) throw fault;
    const operands = tokens.flatMap((token) => leafOf(token) ?? []);
    return { root: { kind: "unparsed", operands }, fault, tokens, meanings: parser.meanings };
  }
}

/** A formula or condition as a file stores it. */
export interface ParsedStored extends Parsed {
  /** Such as "of", or "" if there is none. */
  readonly prefix: string;
  readonly syntax: Syntax;
}

/** Parses a stored formula or condition. Offsets count from the start of its prefix. */
export function parseStored(stored: string): ParsedStored {
  const [intro = "", prefix = ""] = /^(?:([\w.-]+):(?![$A-Z]{1,4}\$?\d))?\s*={0,2}/.exec(stored) ?? [];
  const isExcel = prefix === "msoxl";
  const isUnmarked = prefix === "" && stored.startsWith("=") && !stored.includes("[");
  const syntax = isExcel || isUnmarked ? "a1" : "open";
  const tokens = scan(stored, syntax, intro.length);
  const hasExcelArrays = isExcel || (isUnmarked && !tokens.some(({ text }) => text === "|"));
  return { ...parseTokens(tokens, { syntax, hasExcelArrays, hasTypedNames: prefix !== "of" }), prefix, syntax };
}
