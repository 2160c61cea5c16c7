import { spellReference, tokenizeStored } from "./tokens.js";

/** A stored formula for people to read: "=SUM(Rates!A1:A3)". */
export function displayFormula(stored: string): string {
  const spelled = tokenizeStored(stored).tokens.map((token) =>
    token.kind === "reference" ? spellReference(token.reference, "a1") : token.text,
  );
  return `=${spelled.join("").replace(/^=/, "")}`;
}
