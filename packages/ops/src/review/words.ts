/** The phrases that the sections of a review share. */

import type { CellValue } from "@odfsmith/doc";
import { displayFormula } from "@odfsmith/formula";
import { counted } from "../operations/line.js";

/** Such as ["3 cells changed"], or no phrase if the count is 0. */
export function tally(count: number, noun: string, verb = ""): string[] {
  return count > 0 ? [`${counted(count, noun)} ${verb}`.trim()] : [];
}

/** Text is quoted, so that "10" is told from 10. */
export function spellContent({ value, formula }: { value: CellValue; formula: string | null }): string {
  if (formula !== null) return displayFormula(formula);
  if (value === null) return "(empty)";
  if (typeof value === "string") return JSON.stringify(value);
  if (typeof value !== "object") return String(value).toUpperCase();
  if (value.type === "percentage") return `${Number((value.value * 100).toPrecision(15))}%`;
  return value.type === "currency" && value.currency ? `${value.value} ${value.currency}` : String(value.value);
}
