import { parseStored } from "./parser.js";
import { spellReference } from "./spelling.js";

/** A stored formula for people to read: "=SUM(Rates!A1:A3)". */
export function displayFormula(stored: string): string {
  const spelled = parseStored(stored).tokens.map((token) =>
    token.kind === "reference" ? spellReference(token.reference, "bang") : token.text,
  );
  return `=${spelled.join("")}`;
}
