/** What a copy into another book leaves behind, told in a few warnings. */
import { openPart } from "@odfsmith/dom";
import { parseReference, type Reference, splitAddresses } from "@odfsmith/formula";
import type { OdfPackage } from "@odfsmith/pkg";
import { type CalculationSettings, readSettings } from "../sheet/calculation-settings.js";
import type { Workbook } from "../sheet/workbook.js";

const NAMED_IN_WARNING = 3;
const SEARCHES = /(?:(?:SUM|COUNT|AVERAGE|MAX|MIN)IFS?|LOOKUP|MATCH|SEARCH|\bD(?:SUM|COUNTA?|GET|MAX|MIN|AVERAGE))\(/i;

/** For each setting, the formulas that it may concern. */
const CONCERNED: Partial<Record<keyof CalculationSettings, RegExp>> = {
  patterns: SEARCHES,
  matchWholeCell: SEARCHES,
  caseSensitive: /=.*[=<>]\s*"|=.*"\s*[=<>]/,
  precisionAsShown: /./,
  nullDate: /./,
};

/** The settings in which two books differ. */
export function differingSettings(from: Workbook, to: Workbook): (keyof CalculationSettings)[] {
  const ours = readSettings(from.body);
  const theirs = readSettings(to.body);
  const keys = Object.keys(ours) as (keyof CalculationSettings)[];
  return keys.filter((key) => JSON.stringify(ours[key]) !== JSON.stringify(theirs[key]));
}

/** Gathers what refers to cells that stay behind. */
export class Leftovers {
  /** By what stays behind, the things that refer to it. */
  readonly #users = new Map<string, Set<string>>();
  readonly #settings = new Set<string>();

  add(user: string, behind: string): void {
    this.#users.set(behind, (this.#users.get(behind) ?? new Set<string>()).add(user));
  }

  /** Notes which settings the formula depends on. */
  noteFormula(formula: string): void {
    for (const [key, pattern] of Object.entries(CONCERNED))
      if (!this.#settings.has(key) && pattern.test(formula)) this.#settings.add(key);
  }

  /** `behind` tells what a reference reads that stays behind. */
  noteChart(chart: OdfPackage, behind: (reference: Reference) => string | undefined): void {
    for (const series of openPart(chart, "content.xml").root.descendants("chart:series")) {
      for (const address of splitAddresses(series.getRaw("chart:values-cell-range-address") ?? "")) {
        const reference = address.startsWith("local-table") ? undefined : parseReference(address);
        const left = reference && behind(reference);
        if (left) this.add("a chart", left);
      }
    }
  }

  warnings(from: Workbook, to: Workbook): string[] {
    const warnings = [...this.#users].map(([behind, users]) => {
      const named = [...users].slice(0, NAMED_IN_WARNING).join(", ");
      const more = users.size > NAMED_IN_WARNING ? ` and ${users.size - NAMED_IN_WARNING} more` : "";
      return `the copy lacks ${behind}, which ${named}${more} ${users.size === 1 ? "refers" : "refer"} to`;
    });
    const settings = differingSettings(from, to).filter((key) => this.#settings.has(key));
    if (settings.length > 0)
      warnings.push(`the copied formulas may give other results, because the books differ in ${settings.join(", ")}`);
    return warnings;
  }
}
