/** The calculation settings of a document (part 3, section 9.4.1). */
import type { Settings } from "@odfsmith/formula/engine";
import type { Workbook } from "../sheet/workbook.js";

const MILLISECONDS_IN_DAY = 86_400_000;

/** The settings as the engine takes them. */
export function settingsOf(book: Workbook): Settings {
  const element = book.body.child("table:calculation-settings");
  const flag = (name: string, fallback: boolean): boolean => {
    const stated = element?.getRaw(`table:${name}`);
    return stated === undefined ? fallback : stated === "true";
  };
  const iteration = element?.child("table:iteration");
  const withoutWildcards = flag("use-regular-expressions", true) ? "regular-expressions" : "none";
  return {
    caseSensitive: flag("case-sensitive", true),
    precisionAsShown: flag("precision-as-shown", false),
    matchWholeCell: flag("search-criteria-must-apply-to-whole-cell", true),
    findLabels: flag("automatic-find-labels", true),
    patterns: flag("use-wildcards", false) ? "wildcards" : withoutWildcards,
    nullDay: Math.floor(book.styles.values.nullDate / MILLISECONDS_IN_DAY),
    nullYear: Number(element?.getRaw("table:null-year") ?? 1930),
    iteration:
      iteration?.getRaw("table:status") === "enable"
        ? {
            steps: Number(iteration.getRaw("table:steps") ?? 100),
            minimumChange: Number(iteration.getRaw("table:minimum-difference") ?? 0.001),
          }
        : undefined,
    locale: book.styles.locale ?? "en-US",
  };
}
