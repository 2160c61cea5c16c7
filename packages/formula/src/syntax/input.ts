/** From a formula as a user gives it to the formula that is stored. */
import { OdfError, shown, storableText } from "@odfsmith/xml";
import { storedFunctionName } from "./function-names.js";
import { parseTokens, SyntaxFault } from "./parser.js";
import { scan, type Token } from "./scanner.js";
import { spellName, spellReference } from "./spelling.js";

/** How many characters an error shows on each side of the place. */
const EXCERPT = 20;

function refusal(input: string, { cause, at }: SyntaxFault): OdfError {
  const before = (at > EXCERPT ? "…" : "") + input.slice(Math.max(at - EXCERPT, 0), at);
  const after = input.slice(at, at + EXCERPT) + (at + EXCERPT < input.length ? "…" : "");
  const place = `at character ${at + 1}: ${shown(`${before}▶${after}`)}`;
  return new OdfError("invalid-formula", `the formula ${shown(input)} ${cause} (${place})`);
}

/** Whether a semicolon parts the arguments of a call, as it does where the comma is the decimal separator. */
function hasSemicolons(tokens: readonly Token[]): boolean {
  let isInArray = false;
  for (const { text } of tokens) {
    if (text === "{" || text === "}") isInArray = text === "{";
    if (text === ";" && !isInArray) return true;
  }
  return false;
}

/** Joins "1", "," and "5" into one number. In an array, a comma goes on parting the columns. */
function withDecimalCommas(tokens: readonly Token[]): Token[] {
  const joined: Token[] = [];
  let isInArray = false;
  for (const token of tokens) {
    if (token.text === "{" || token.text === "}") isInArray = token.text === "{";
    const whole = joined.at(-2);
    const isFraction =
      !isInArray && token.kind === "number" && joined.at(-1)?.text === "," && !token.text.includes(".");
    if (isFraction && whole?.kind === "number" && /^\d+$/.test(whole.text)) {
      joined.splice(-2, 2, { kind: "number", text: `${whole.text}.${token.text}`, start: whole.start, end: token.end });
    } else joined.push(token);
  }
  return joined;
}

/** A token of a typed formula, as OpenFormula spells it. */
function spell(token: Token, hasTypedNames: (name: string) => boolean): string {
  const { text } = token;
  switch (token.kind) {
    case "reference":
      return token.notation === "brackets" ? text : spellReference(token.reference, "brackets");
    case "function":
      return hasTypedNames(text) ? storedFunctionName(text) : text;
    case "error":
      return text.startsWith("#") ? text.toUpperCase() : text;
    case "name":
      if (/^(true|false)$/i.test(text)) return `${text.toUpperCase()}()`;
      return text.includes("!") ? spellName(token.name, token.sheet, "open") : text;
    default:
      return text;
  }
}

function fromTyped(input: string, from: number): string {
  const scanned = scan(input, "a1", from);
  const tokens = hasSemicolons(scanned) ? withDecimalCommas(scanned) : scanned;
  const isOpen = tokens.some(({ kind, text }) => kind !== "unknown" && /^\[.*\]$/s.test(text));
  const hasExcelArrays = !isOpen && !tokens.some(({ text }) => text === "|");
  const { fault, meanings } = parseTokens(tokens, { syntax: "a1", hasExcelArrays, hasTypedNames: true });

  const excelLink = tokens.find(({ kind, text }) => kind === "external" && !text.includes("'#"));
  const remedy = "write that in OpenFormula, as ['file:///a.ods'#Sheet1.A1]";
  if (excelLink) throw refusal(input, new SyntaxFault(`refers to another file; ${remedy}`, excelLink.start));
  if (fault) throw refusal(input, fault);

  // OpenFormula's FDIST and FINV are not the functions that people know by those names.
  const hasTypedNames = (name: string): boolean => !(isOpen && /^F(DIST|INV)$/i.test(name));
  return tokens.map((token) => meanings.get(token) ?? spell(token, hasTypedNames)).join("");
}

/** Files hold formulas that we cannot parse, and those must copy from cell to cell. So only a torn one is refused. */
function checkStored(input: string, from: number): void {
  const tokens = scan(input, "open", from).filter(({ kind }) => kind !== "space");
  const count = (symbol: string): number => tokens.filter(({ text }) => text === symbol).length;
  const isBalanced = count("(") === count(")") && count("{") === count("}");
  if (isBalanced && !/^[-+*/^&=<>,;:]/.test(tokens.at(-1)?.text ?? "=")) return;
  const { fault } = parseTokens(tokens, { syntax: "open", hasExcelArrays: false, hasTypedNames: false });
  if (fault) throw refusal(input, fault);
}

/**
 * Takes A1 style ("=SUM(A1:B2, Rates!A1)") or OpenFormula ("=SUM([.A1:.B2])", with or without
 * "of:"). A formula in another stored syntax ("msoxl:=...") stays as it is.
 */
export function toStoredFormula(input: string): string {
  if (typeof input !== "string") throw new OdfError("invalid-formula", `the formula ${shown(input)} is not a string`);
  const [intro = "", prefix, recalculates = ""] =
    /^\s*(?:([A-Za-z][\w.-]*):(?==))?=?(=?)/.exec(storableText(input)) ?? [];
  if (prefix === undefined) return `of:=${recalculates}${fromTyped(input, intro.length)}`;
  if (prefix !== "of") return input.trim();
  checkStored(input, intro.length);
  return input.trimStart();
}
