/** The formulas and conditions of fields, in LibreOffice Writer's syntax: arithmetic, comparisons and logic. */

/** Undefined stands for what cannot be known. */
export type Result = number | string | undefined;

const TOKEN = /"[^"]*"|\d+(?:\.\d+)?|[\p{L}_][\p{L}\p{N}_.]*|[=!<>]=|&&|\|\||\S/gu;
const WORDS: Readonly<Record<string, string>> = {
  EQ: "==",
  NEQ: "!=",
  LEQ: "<=",
  GEQ: ">=",
  AND: "&&",
  OR: "||",
  NOT: "!",
  MUL: "*",
  DIV: "/",
};
/** From the loosest to the tightest. */
const RANKS = [["||"], ["&&"], ["==", "!=", "<", ">", "<=", ">="], ["+", "-"], ["*", "/"]];
const LONGEST = 500;

const OPERATIONS: Readonly<Record<string, (a: number, b: number) => number | boolean>> = {
  "||": (a, b) => Boolean(a || b),
  "&&": (a, b) => Boolean(a && b),
  "<": (a, b) => a < b,
  ">": (a, b) => a > b,
  "<=": (a, b) => a <= b,
  ">=": (a, b) => a >= b,
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": (a, b) => a / b,
};

function operate(operator: string, left: Result, right: Result): Result {
  if (left === undefined || typeof left !== typeof right) return undefined;
  if (operator === "==" || operator === "!=") return Number((left === right) === (operator === "=="));
  if (typeof left !== "number" || typeof right !== "number") return undefined;
  const result = Number(OPERATIONS[operator]?.(left, right));
  return Number.isFinite(result) ? result : undefined;
}

/** The words of a formula, without its namespace. */
export const tokensOf = (formula: string): string[] => formula.replace(/^\w+:/, "").match(TOKEN) ?? [];

/** `lookUp` gives the value of a variable or user field. */
export function evaluate(formula: string, lookUp: (name: string) => Result): Result {
  const tokens = tokensOf(formula).map((token) => WORDS[token.toUpperCase()] ?? token);
  if (tokens.length > LONGEST) return undefined;
  const operand = (): Result => {
    const token = tokens.shift() ?? "";
    if (token === "!") return operate("==", operand(), 0);
    if (token === "-") return operate("-", 0, operand());
    if (token === "(") {
      const inner = expression(0);
      return tokens.shift() === ")" ? inner : undefined;
    }
    if (/^(true|false)$/i.test(token)) return Number(token.toLowerCase() === "true");
    if (token.startsWith('"')) return token.slice(1, -1);
    return /^\d/.test(token) ? Number(token) : lookUp(token);
  };
  const expression = (rank: number): Result => {
    const operators = RANKS[rank];
    if (!operators) return operand();
    let result = expression(rank + 1);
    while (operators.includes(tokens[0] ?? "")) result = operate(tokens.shift() ?? "", result, expression(rank + 1));
    return result;
  };
  const result = expression(0);
  return tokens.length === 0 ? result : undefined;
}
