/** From a formula as a user gives it to the formula that is stored. */
import { OdfError, shown, storableText } from "@odfsmith/xml";
import { storedFunctionName } from "./function-names.js";
import { type FormulaToken, spellName, spellReference, tokenize } from "./tokens.js";

const CLOSING: Record<string, string> = { "(": ")", "{": "}" };

/**
 * Takes A1 style ("=SUM(A1:B2, Rates!A1)") or OpenFormula ("=SUM([.A1:.B2])", with or without
 * "of:"). A formula in another stored syntax ("msoxl:=...") stays as it is.
 */
export function toStoredFormula(input: string): string {
  const refuse = (cause: string): never => {
    throw new OdfError("invalid-formula", `the formula ${shown(input)} ${cause}`);
  };
  if (typeof input !== "string") refuse("is not a string");
  const [, prefix, expression = ""] = /^\s*(?:([A-Za-z][\w.-]*):(?==))?=?(.*)$/s.exec(storableText(input)) ?? [];
  if (prefix !== undefined && prefix !== "of") return input.trim();
  const asOpen = tokenize(expression, "open");
  const isBracketed = ({ kind, text }: FormulaToken, index: number): boolean =>
    kind !== "unknown" && text.startsWith("[") && asOpen[index + 1]?.kind !== "name";
  const isOpen = prefix === "of" || asOpen.some(isBracketed);
  const tokens = isOpen ? asOpen : tokenize(expression, "a1");
  if (tokens.every(({ kind }) => kind === "space")) refuse("is empty; assign null to remove a formula");

  const open: { symbol: string; isCall: boolean }[] = [];
  const spelled = tokens.map((token, index) => {
    const { kind, text } = token;
    if (kind === "unknown" && prefix === undefined) {
      refuse(`"'`.includes(text) ? `lacks a closing ${text}` : `has ${shown(text)}, which is not understood there`);
    }
    if (kind === "external" && !isOpen)
      refuse(`refers to another file; write that in OpenFormula, as ['file:///a.ods'#Sheet1.A1]`);
    if (kind === "symbol" && text in CLOSING)
      open.push({
        symbol: text,
        isCall: tokens[index - (tokens[index - 1]?.kind === "space" ? 2 : 1)]?.kind === "function",
      });
    if (kind === "symbol" && ")}".includes(text) && CLOSING[open.pop()?.symbol ?? ""] !== text)
      refuse(`has a "${text}" too many`);
    if (prefix === "of") return text;
    if (!isOpen) return fromA1(token, index, tokens, open.at(-1), refuse);
    return text === "," ? ";" : text;
  });
  if (open[0]) refuse(`lacks a "${CLOSING[open[0].symbol]}"`);
  if (/^[-+*/^&=<>,;:]/.test(tokens.findLast(({ kind }) => kind !== "space")?.text ?? ""))
    refuse("ends with an operator");
  return `of:=${spelled.join("")}`;
}

function fromA1(
  token: FormulaToken,
  index: number,
  tokens: readonly FormulaToken[],
  within: { symbol: string; isCall: boolean } | undefined,
  refuse: (cause: string) => never,
): string {
  const isRange = (other: FormulaToken | undefined): boolean => other?.kind === "reference" || other?.kind === "name";
  switch (token.kind) {
    case "reference":
      return spellReference(token.reference, "open");
    case "function":
      return storedFunctionName(token.text);
    case "error":
      return token.text.toUpperCase();
    case "name":
      return /^(true|false)$/i.test(token.text)
        ? `${token.text.toUpperCase()}()`
        : spellName(token.name, token.sheet, "open");
    case "space":
      return isRange(tokens[index - 1]) && isRange(tokens[index + 1]) ? "!" : token.text;
    case "symbol":
      if (within?.symbol === "{")
        return token.text === ","
          ? ";"
          : token.text === ";" && !tokens.some(({ text }) => text === "|")
            ? "|"
            : token.text;
      if (token.text !== ",") return token.text;
      if (within?.isCall) return ";";
      return tokens[index - 1]?.kind === "number" ? refuse("has a decimal comma; write a point") : "~";
    default:
      return token.text;
  }
}
